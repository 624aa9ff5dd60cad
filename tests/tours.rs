//! Every tour in `scripts/` checks itself with `:expect`.

mod common;

use common::{Folder, project, run_trials, trials_of};
use std::path::Path;

fn main() {
    run_trials(trials_of(&project().join("scripts"), "repl", tour));
}

fn tour(path: &Path) {
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.contains("\n:expect "), "it checks nothing");
    let run = Folder::empty().run(&["run", path.to_str().unwrap()]);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
}
