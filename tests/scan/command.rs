//! The command line, the store, the tape and the tools.

use super::common::{Folder, project};
use super::titles;
use rstest::rstest;

const COUNT: &str = "10 AT END\n20 PRINT L2, \" words, \", L4, \" lines\"\n";

fn folder() -> Folder {
    Folder::empty()
        .with("p.scan", COUNT)
        .with("a.txt", "one two")
        .with("b.txt", "three\r\nfour\r\n")
}

/// Each statement takes eight words.
fn statements(count: usize) -> String {
    (1..=count)
        .map(|number| format!("{number} PRINT 1\n"))
        .collect()
}

#[test]
fn the_files_of_a_text_are_read_in_turn() {
    let run = folder().pipe(&["scan", "p.scan", "a.txt", "-", "b.txt"], "typed\n");
    assert_eq!(run.output(), "5 words, 4 lines\n");
}

#[rstest]
#[case(&["none.scan"], "cannot read none.scan: no such file or folder")]
#[case(&["p.scan", "a.txt", "none"], "cannot read none: no such file or folder")]
#[case(&["-"], "standard input cannot be both the program and the text; name a file")]
fn a_file_that_cannot_be_read_is_refused_before_the_run(
    #[case] files: &[&str],
    #[case] cause: &str,
) {
    let run = folder().run(&[&["scan"], files].concat());
    assert_eq!(
        (run.status, &*run.stdout, run.stderr),
        (2, "", format!("error: {cause}\n"))
    );
}

#[test]
fn a_run_stops_at_the_step_limit() {
    let message = folder()
        .run(&["scan", "p.scan", "a.txt", "--max-steps", "9000"])
        .message(1);
    assert!(
        message.starts_with("error: ") && message.contains("9000"),
        "{message}"
    );
}

#[test]
fn a_program_of_3000_words_fits_in_8k_and_a_larger_needs_more_store() {
    let folder = Folder::empty()
        .with("a.scan", statements(375))
        .with("b.scan", statements(1000));
    assert_eq!(folder.run(&["scan", "a.scan"]).output(), "1\n".repeat(375));
    let message = folder.run(&["scan", "b.scan"]).message(1);
    assert!(
        matches!(titles(&message)[..], [title, _] if title.ends_with(": the store is full")),
        "{message}"
    );
    assert_eq!(
        folder.run(&["scan", "b.scan", "--store", "16K"]).output(),
        "1\n".repeat(1000)
    );
}

#[test]
fn a_full_store_can_still_be_run_listed_and_edited() {
    let deepest = format!("1 PRINT {}N1\n", "-".repeat(290));
    let rest: String = statements(1000).split_inclusive('\n').skip(1).collect();
    let run = Folder::empty().pipe(&["scan"], format!("{deepest}{rest}2\n3 STOP\nRUN\nTEXT\n"));
    assert!(
        run.stdout
            .starts_with(&format!("0\n{deepest}3 STOP\n4 PRINT 1\n")),
        "{}",
        run.stdout
    );
    let listed = run.stdout.lines().count() - 1;
    assert_eq!(
        listed + run.stderr.matches("the store is full").count(),
        999
    );
}

#[rstest]
#[case::job("JOB\n10 AT END\n20 PRINT L2\n<! halt !>one two\n<! halt !>")]
#[case::commands("PROG\n10 AT END\n20 PRINT L2\n<! halt !>RUN\none two<! halt !>QUIT\n")]
fn its_tape_boots(#[case] input: &str) {
    let folder = Folder::empty().with("input.900", input);
    folder
        .run(&["scan", "--emit", "tape", "-o", "scan.bin"])
        .output();
    assert_eq!(
        folder
            .run(&["sim", "--boot", "scan.bin", "--reader", "input.900"])
            .output(),
        "2\n"
    );
}

#[test]
fn it_is_a_lowl_program_like_any_other() {
    let source = project().join("prelude/scan.lwl");
    let run = Folder::empty().pipe(
        &["lowl", source.to_str().unwrap()],
        "10 PRINT 6*7\n20 LET\nRUN\n",
    );
    assert_eq!((run.status, &*run.stdout), (1, "42\n"));
    let messages = "20 LET\nerror: statement 20: expected a number, a character or a variable\n\
        error: the program has reported an error\n";
    assert!(run.stderr.starts_with(messages), "{}", run.stderr);
}

#[rstest]
#[case(&["scan", "p.scan", "a.txt", "b.txt"], ":break ENDTEXT\n:continue\n:print WORDS\n:continue\n", "4\n4 words, 3 lines\n")]
#[case(&["p.scan"], ":continue\na typed line\n:continue\n", "3 words, 1 lines\n")]
fn the_debugger_steps_its_lowl(#[case] job: &[&str], #[case] script: &str, #[case] expected: &str) {
    let output = folder().pipe(&[&["debug"], job].concat(), script).output();
    assert!(output.contains(expected), "{output}");
}

#[test]
fn a_breakpoint_on_a_statement_is_refused_with_the_reason() {
    let run = folder().pipe(&["debug", "p.scan"], ":break p.scan:1\n");
    let message = run.message(2);
    assert!(
        message.contains("SCAN's statements cannot be stepped"),
        "{message}"
    );
}

#[test]
fn a_tool_fails_when_the_command_would() {
    let folder = folder().with("bad.scan", "10 PRINT 1/0\n");
    assert!(
        folder
            .run(&["profile", "scan", "p.scan", "a.txt"])
            .output()
            .contains("MDLINE")
    );
    let message = folder
        .run(&["check", "scan", "bad.scan", "a.txt"])
        .message(1);
    assert!(
        message.contains("the program has reported an error"),
        "{message}"
    );
}
