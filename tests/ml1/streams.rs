//! The flags, streams and system variables of Unix ML/I.

use crate::common::Folder;
use crate::{PREAMBLE, gives, run, run_with};
use rstest::rstest;

const FAULTY: &str = "MCSET P0=1\ntext\n";

#[rstest]
#[case::unselected("one\n", "one\n")]
#[case::reverts_at_the_end("MCSET S10=2\n%S10.\n", "two 2\n1\n")]
#[case::in_mid_line("MCDEF # AS <MCSET S10=2\n>\nä#ö\n", "ätwo 2\nö\n")]
#[case::after_looking_past_a_word("MCDEF READ AS <MCSET S10=2\n>\nREAD,b\n", ",two 2\nb\n")]
#[case::read_once("MCSET S10=2\nMCSET S10=2\nend\n", "two 2\nend\n")]
#[case::rewound("MCSET S10=2\nMCSET S10=102\nend\n", "two 2\ntwo 2\nend\n")]
#[case::never_reverts("MCSET S23=2\nMCSET S10=2\nlost\n", "two 2\n")]
#[case::ended_early("one\nMCSET S10=0\nlost\n", "one\n")]
fn s10_selects_the_input(#[case] first: &str, #[case] expected: &str) {
    let folder = Folder::empty().with("first", format!("{PREAMBLE}{first}"));
    assert_eq!(
        folder.pipe(&["ml1", "first", "-"], "two %S10.").output(),
        expected
    );
}

#[test]
fn a_file_too_long_to_keep_is_rewound() {
    let text = "a line of text that is only here to make the file long\n".repeat(150_000);
    let folder = Folder::empty()
        .with("first", "MCSET S10=2\nMCSET S10=102\n")
        .with("second", &text);
    assert!(folder.run(&["ml1", "first", "second"]).output() == text.repeat(2));
}

#[test]
fn a_stream_that_was_not_given_ends_the_process() {
    let messages = run("MCSET S10=3\nlost\n").message(1);
    assert!(
        messages.starts_with("error: S10 has illegal value, viz \"3\"\n"),
        "{messages}"
    );
    assert!(
        messages.ends_with("= help: this run has 1 input\n"),
        "{messages}"
    );
}

#[test]
fn s16_and_s17_translate_the_input() {
    gives(
        "MCDEF TAB AS <[tab]>\nMCSET S17=9\nMCSET S16=172\na¬b",
        "a[tab]b",
    );
}

#[test]
fn s21_and_s22_select_outputs_and_s20_lists_them_all() {
    let program = "a\nMCSET S20=2\nMCSET S21=6\nb\nMCSET S21=0\nc MCSET S22=1\nd\nMCSET S20=1\ne\n";
    let folder = Folder::empty().with("in", program);
    assert_eq!(
        folder
            .run(&["ml1", "in", "-o", "-", "-o", "2", "-o", "3", "-l", "list"])
            .output(),
        "a\n"
    );
    assert_eq!(
        ["2", "3", "list"].map(|name| folder.read(name)),
        ["b\nd\ne\n", "b\n", "    2.   b\n    3.   c d\ne\n"]
    );
}

#[test]
fn s18_asks_for_statistics_and_constructions() {
    let version = format!("gpm903 {}", env!("CARGO_PKG_VERSION"));
    assert_eq!(
        run_with(
            &["-v", "-d", "-", "-w", "5"],
            "MCDEF OPT a OR b WITHS ( ALL AS c\nMCSTOP NL\nMCSET S18=3\n"
        )
        .output(),
        format!(
            "ML/I, in {version}\n\nAt end of process: 5 lines, 5 calls\n\nVersion {version}\n\nStops are\n(NL)\n\n\
             Macros are\na\nb (\n\nWarnings are\n\nInserts are\n%\n\nSkips are\n<\n"
        )
    );
}

#[test]
fn output_with_errors_in_it_replaces_no_file() {
    let folder = Folder::empty().with("in", FAULTY).with("old", "precious");
    let said = folder
        .run(&["ml1", "in", "-o", "old", "-d", "log"])
        .message(1);
    assert_eq!(said, "note: because of the errors, old is left as it was\n");
    assert_eq!(folder.read("old"), "precious");
    assert!(
        folder
            .read("log")
            .starts_with("error: P0 is illegal macro element\n")
    );
    assert_eq!(
        folder
            .run(&["ml1", "in", "-o", "new", "-d", "log"])
            .message(1),
        ""
    );
    assert_eq!(folder.read("new"), "text\n");
}

#[test]
fn an_aborted_process_writes_no_output_file() {
    let folder = Folder::empty().with("in", "half\nMCSET S10=4\n");
    let said = folder
        .run(&["ml1", "in", "-o", "new", "-d", "log"])
        .message(1);
    assert_eq!(said, "note: because of the errors, new is not written\n");
    assert!(!folder.path("new").exists());
}

#[rstest]
#[case(&["absent"], "cannot read absent: no such file or folder")]
#[case(&["."], "cannot read .: it is a folder")]
#[case(&["binary"], "cannot read binary: this is a binary file, not text")]
#[case(&["in", "-o", "in"], "cannot write in: it is also an input")]
#[case(&["in", "-d", "./in"], "cannot write ./in: it is also an input")]
#[case(&["in", "-o", "x", "-l", "./x"], "cannot write ./x: it is named for two outputs")]
#[case(&["in"; 6], "ML/I takes at most 5 inputs, not 6")]
#[case(&["-oa", "-ob", "-oc", "-od", "-oe"], "ML/I takes at most 4 outputs, not 5")]
fn wrong_usage_gets_one_line(#[case] arguments: &[&str], #[case] cause: &str) {
    let folder = Folder::empty()
        .with("in", "text\n")
        .with("binary", b"\x7fELF\x02\x01\x01\0\0\0\x03\0\xf0\x80\x01");
    assert_eq!(
        folder.run(&[&["ml1"], arguments].concat()).message(2),
        format!("error: {cause}\n")
    );
    assert_eq!(folder.read("in"), "text\n");
}

#[rstest]
#[case::marked_utf8("\u{feff}MCDEF café AS thé\ncafé\n".into())]
#[case::cr_lf_unfinished("MCDEF café AS thé\r\ncafé".into())]
#[case::windows_1252(b"MCDEF caf\xe9 AS th\xe9\ncaf\xe9\n".to_vec())]
#[case::utf16("\u{feff}MCDEF café AS thé\r\ncafé\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect())]
fn every_form_of_a_file_gives_the_same(#[case] bytes: Vec<u8>) {
    assert_eq!(
        Folder::empty()
            .with("à la/carte", bytes)
            .run(&["ml1", "à la/carte"])
            .output(),
        "thé\n"
    );
}
