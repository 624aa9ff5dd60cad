//! Every tour in `scripts/` checks itself with `:expect`.

mod common;

use common::Folder;
use rstest::rstest;
use std::path::PathBuf;

#[rstest]
fn tour(#[files("scripts/*.repl")] path: PathBuf) {
    assert!(
        std::fs::read_to_string(&path)
            .unwrap()
            .contains("\n:expect "),
        "it checks nothing"
    );
    let run = Folder::empty().run(&["run", path.to_str().unwrap()]);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
}
