//! `gpm903 ml1`, as a user runs it.

#[path = "../common/mod.rs"]
mod common;

mod errors;
mod language;
mod limits;
mod points;
mod streams;
mod techniques;

use common::{Folder, Run};

/// Literal brackets and an insert, which nearly every program starts by defining.
const PREAMBLE: &str = "MCSKIP MT,<>\nMCINS %.\n";

/// Runs `program`, which is lines 3 onwards of `in.ml1`.
fn run_with(flags: &[&str], program: &str) -> Run {
    Folder::empty()
        .with("in.ml1", format!("{PREAMBLE}{program}"))
        .run(&[&["ml1", "in.ml1"], flags].concat())
}

fn run(program: &str) -> Run {
    run_with(&[], program)
}

/// Checks the output of a program that has no errors. The newline that ends both is left out.
#[track_caller]
fn gives(program: &str, expected: &str) {
    assert_eq!(run(program).output(), format!("{expected}\n"));
}
