//! What was written for the first release still works, and what it stored still opens.
//!
//! Everything in `promises/` was shipped with that release, or passes with it, or was written by it.
//! So when one of these tests fails, it is the program that must change.

mod common;

use common::Folder;
use gpm903::{Elliott903, Error, Expansion, Program, Step, assemble, expand};
use rstest::rstest;

fn promises() -> Folder {
    Folder::copy_of("tests/promises", &[""])
}

#[rstest]
fn its_scripts_pass(
    #[values(
        "tours/bug-hunt",
        "tours/first-steps",
        "tours/generated-bug",
        "tours/lowl",
        "tours/macro-to-903",
        "tours/ml1",
        "tours/report",
        "tours/sap",
        "tours/scopes-and-chains",
        "commands",
        "chains",
        "core",
        "calculus",
        "sir"
    )]
    script: &str,
) {
    promises().run(&["run", &format!("{script}.repl")]).output();
}

/// `flags.txt` has each command line, its standard output, and its status unless that is 0.
#[test]
fn its_command_lines_give_the_same_results() {
    let folder = promises();
    let transcript = format!("\n{}", folder.read("flags.txt"));
    for case in transcript.trim_end().split("\n$ ").skip(1) {
        let (line, expected) = case.split_once('\n').unwrap_or((case, ""));
        let (printed, messages) = match &line.split(' ').collect::<Vec<_>>()[..] {
            ["cat", file] => (folder.read(file), String::new()),
            words => {
                let run = folder.run(&words[1..]);
                let printed = match run.status {
                    0 => run.stdout,
                    status => format!("{}\n[exit {status}]", run.stdout),
                };
                (printed, run.stderr)
            }
        };
        assert_eq!(printed.trim_matches('\n'), expected, "{line}\n{messages}");
    }
}

#[rstest]
fn it_still_describes_itself(
    #[values(
        "-V",
        "--version",
        "-h",
        "--help",
        "help tape show",
        "man",
        "completions bash",
        "completions elvish",
        "completions fish",
        "completions powershell",
        "completions zsh"
    )]
    line: &str,
) {
    let words: Vec<_> = line.split(' ').collect();
    assert!(Folder::empty().run(&words).output().contains("gpm903"));
}

/// Each line of `macros.txt` is a library, and then its names.
#[test]
fn its_macros_are_defined() {
    let folder = promises();
    for line in folder.read("macros.txt").lines() {
        let (library, names) = line.split_once(' ').unwrap();
        let mut text = match library {
            "builtins" => String::new(),
            _ => format!("$USE,{library};"),
        };
        text.extend(
            names
                .split(' ')
                .map(|it| format!("$COND,$DEFINED,{it};,1,,{it} ;")),
        );
        assert_eq!(expand(&text).unwrap(), "", "missing from {library}");
    }
}

// The types are written out, so that a change to one does not compile.

#[test]
fn its_library_expands_and_steps() -> Result<(), Error> {
    let text: String = expand("$DEF,A,<(?1)>;$A,b;")?;
    assert_eq!(text, "(b)");

    let mut expansion = Expansion::in_dialect("bgpm", r"[eval\6*7]")?;
    let entry: Step = expansion.step()?.unwrap();
    let fields: (usize, String, Vec<String>, Option<String>) = {
        let Step {
            level,
            name,
            items,
            result,
            ..
        } = entry.clone();
        (level, name, items, result)
    };
    assert_eq!(fields, (0, "eval".into(), vec!["6*7".into()], None));
    assert_eq!(expansion.step()?.unwrap().result.as_deref(), Some("42"));
    assert_eq!(expansion.back(), Some(entry));
    let output: &str = expansion.finish()?;
    assert_eq!(output, "42");

    let mut expansion = Expansion::new("so far$BAR,/,1,0;");
    let error: Error = expansion.finish().unwrap_err();
    assert_eq!(
        (error.title(), expansion.output()),
        ("INVALID CALL", "so far")
    );
    assert_eq!(error.clone(), error);
    let error: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(error.to_string().starts_with("error: INVALID CALL"));
    Ok(())
}

#[test]
fn its_library_assembles_and_runs() -> Result<(), Error> {
    let program: Program = assemble(include_str!("promises/files/copy.sir"))?;
    let first: Option<(u16, u32)> = program.words().next();
    let next: Option<u16> = program.clone().address_of("NEXT");
    assert_eq!((first, next), (Some((8, 0o100016)), Some(8)));

    let mut machine = Elliott903::new(&program);
    machine.load_reader("Hi. Not this")?;
    machine.run(1000_u64)?;
    let state: (i32, Option<i32>, String) = (
        machine.accumulator(),
        machine.word(15_u16),
        machine.clone().printed(),
    );
    assert_eq!(state, (0, Some(-46), "Hi.".into()));
    Ok(())
}
