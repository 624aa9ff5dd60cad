//! `gpm903 lowl`, as a user runs it.

#[path = "../common/mod.rs"]
mod common;

mod code;
mod command;
mod errors;
mod examples;
mod extensions;
mod include;
mod kernel;
mod model;

use common::{Folder, Run};

/// A whole program, from statements that are separated by `|` and may leave out their supplementary arguments.
///
/// It has the variables U, V, W and PT, then FFPT, LFPT, SRCPT, DSTPT and PARNM. It begins at the first statement
/// of `body`, and ends at END. `SHOW` prints A and a space.
fn program(declarations: &str, body: &str) -> String {
    let variables =
        "DCL U | DCL V | DCL W | DCL PT | DCL FFPT | DCL LFPT | DCL SRCPT | DCL DSTPT | DCL PARNM";
    let whole = format!(
        "PRGST 'TEST' | {variables} | {declarations} | [BEGIN] | {body} | [END] GOSUB MDQUIT | PRGEN"
    );
    let whole = whole.replace("SHOW", "GOSUB MDOUNM | RMESS ' '");
    whole
        .split(" | ")
        .map(|statement| format!("{statement}{}\n", supplement(statement)))
        .collect()
}

fn supplement(statement: &str) -> &'static str {
    match statement
        .rsplit(']')
        .next()
        .unwrap()
        .split_whitespace()
        .next()
        .unwrap_or_default()
    {
        _ if statement.contains(',') => "",
        "GOSUB" | "LAV" | "LAI" | "LCI" | "LCV" | "STV" | "STI" | "STC" | "STCI" | "CAV"
        | "CAI" => ",X",
        "GOADD" => "",
        jump if jump.starts_with("GO") => ",0,X,X",
        _ => "",
    }
}

fn lowl(source: &str, flags: &[&str], input: &str) -> Run {
    Folder::empty()
        .with("a.lwl", source)
        .pipe(&[&["lowl", "a.lwl"], flags].concat(), input)
}

/// What a program punches, without the last space.
#[track_caller]
fn punched(declarations: &str, body: &str, input: &str) -> String {
    let output = lowl(
        &program(declarations, body),
        &["--max-steps", "9000000"],
        input,
    )
    .output();
    output.strip_suffix(' ').unwrap_or(&output).to_owned()
}
