//! `gpm903 scan`, as a user runs it.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod conversation;
mod encodings;
mod errors;
mod language;
mod model;
mod programs;
mod properties;

use common::{Folder, Run};

/// Runs a program, whose statements are separated by `|` and numbered from 10 in tens.
fn scan(statements: &str, text: &str) -> Run {
    let numbered = (1..).zip(statements.split(" | "));
    let lines = numbered.map(|(index, statement)| format!("{index}0 {statement}\n"));
    scan_file(&lines.collect::<String>(), text)
}

fn scan_file(program: &str, text: &str) -> Run {
    let folder = Folder::empty().with("p.scan", program);
    folder.pipe(&["scan", "p.scan"], text)
}

fn converse(lines: &str) -> Run {
    Folder::empty().pipe(&["scan"], lines)
}

/// What `scripts/scan/code.gpm` shows of a program that has been typed.
fn compiled(program: &str) -> String {
    let dump = common::project().join("scripts/scan/code.gpm");
    let run = Folder::empty().pipe(&["scan", "--dump", dump.to_str().unwrap()], program);
    run.message(0)
}

/// The first line of each error and warning, and the place that it points at.
fn titles(messages: &str) -> Vec<&str> {
    let lines = messages.lines().map(str::trim_start);
    let is_wanted = |line: &&str| {
        ["error: ", "warning: ", "--> "]
            .iter()
            .any(|it| line.starts_with(it))
    };
    lines.filter(is_wanted).collect()
}
