//! The flags, the forms of file, and the terminal.

use super::common::{BINARY, Folder, project};
use super::{lowl, program};
use rstest::rstest;

const COPY: &str = "GOSUB MDREAD | GO END | GOSUB MDOUCH | GO BEGIN";

/// It needs every call that pass one can add, and quotes of GPM in a string.
fn awkward() -> String {
    program(
        "IDENT TWO,2",
        "LAL -OF(TWO+1) | RMESS '<a>>,;?!' | [QUIET] CAL 0 | GOEQ QUIET | SHOW | GO END | CON 0",
    )
}

#[test]
fn each_stage_can_be_carried_on_by_the_other_commands() {
    let folder = Folder::empty().with("a.lwl", awkward());
    for (stage, file) in [("gpm", "a.gpm"), ("sir", "a.sir"), ("tape", "a.bin")] {
        folder
            .run(&["lowl", "a.lwl", "--emit", stage, "-o", file])
            .output();
    }
    assert!(
        folder
            .read("a.sir")
            .starts_with(&folder.run(&["expand", "a.gpm"]).output())
    );
    for command in [
        &["lowl", "a.lwl"][..],
        &["lowl", "a.gpm"],
        &["sim", "--load", "a.sir"],
        &["sim", "--boot", "a.bin"],
    ] {
        assert_eq!(folder.run(command).output(), "<a>>,;?!-3 ");
    }
}

#[test]
fn the_punch_has_parity_and_a_return_before_each_newline() {
    let folder = Folder::empty().with("a.lwl", program("", "RMESS 'AC$'"));
    folder
        .run(&["lowl", "a.lwl", "--emit", "tape", "-o", "a.raw"])
        .output();
    folder
        .run(&["sim", "--boot", "a.raw", "--punch", "out.raw"])
        .output();
    assert_eq!(
        std::fs::read(folder.path("out.raw")).unwrap(),
        [65, 195, 141, 10]
    );
}

#[test]
fn a_processed_tape_is_read() {
    let tape = ";;\n :PRGST,<'OLD'>;\n :NB,<'A; B'>;\n:LABEL,T; :STR,<'<'>;\n:LABEL,BEGIN; :LAL,:OF,2*LNM+LCH,3;;\n \
                :GOSUB,MDOUNM,X; :RMESS,' A,B;$';\n :GOSUB,MDQUIT,X;\n :PRGEN;\n)\n<! halt !>";
    assert_eq!(
        Folder::empty()
            .with("old.900", tape)
            .run(&["lowl", "old.900"])
            .output(),
        "3 A,B;\n"
    );
}

#[rstest]
#[case::tabs(|text: String| text.replace(' ', "\t").into_bytes())]
#[case::crlf(|text: String| text.replace('\n', "\r\n").into_bytes())]
#[case::no_final_newline(|text: String| text.trim_end().into())]
#[case::marked(|text: String| format!("\u{feff}{text}").into_bytes())]
#[case::utf16(|text: String| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect())]
#[case::windows(|text: String| [b"NB 'caf\xe9'\n", text.as_bytes()].concat())]
fn the_form_of_the_file_does_not_matter(#[case] save: fn(String) -> Vec<u8>) {
    let folder = Folder::empty().with("é a.lwl", save(program("", "LAL 42 | GOSUB MDOUNM")));
    assert_eq!(folder.run(&["lowl", "é a.lwl"]).output(), "42");
}

#[rstest]
#[case("in.txt", "one\r\ntwo", "one\ntwo")]
#[case("in.900", "one<! halt !>two", "one")]
#[case("in.txt", "one<! halt !>two", "one")]
#[case("in.gpm", "one<! halt !>two", "one<! halt !>two")]
#[case("in.920", "one two", "one two")]
#[case("-", "", "piped")]
fn input_names_what_the_reader_holds(
    #[case] name: &str,
    #[case] text: &str,
    #[case] expected: &str,
) {
    let folder = Folder::empty()
        .with("a.lwl", program("", COPY))
        .with(name, text);
    assert_eq!(
        folder
            .pipe(&["lowl", "a.lwl", "--input", name], "piped")
            .output(),
        expected
    );
}

#[test]
fn input_that_the_903_cannot_read_is_refused() {
    let expected = "error: cannot read <stdin>: line 2: the teleprinter has no key for `é`\n";
    assert_eq!(
        lowl(&program("", COPY), &[], "tea\ncafé\n").message(2),
        expected
    );
}

#[rstest]
#[case(b"tea\ncaf\xe9\n", "line 2: 900 telecode cannot represent `é`")]
#[case(
    b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0",
    "this is a binary file, not text"
)]
fn an_input_file_that_the_903_cannot_read_is_refused(#[case] bytes: &[u8], #[case] cause: &str) {
    let folder = Folder::empty()
        .with("a.lwl", program("", COPY))
        .with("in", bytes);
    assert_eq!(
        folder
            .run(&["lowl", "a.lwl", "--input", "in", "--encoding", "latin1"])
            .message(2),
        format!("error: cannot read in: {cause}\n")
    );
}

#[test]
fn stats_gives_the_sizes_and_the_time() {
    let expected = "18 words of code and 1 of run-time, 19 in all\n\
                    8153 words left for the stacks, and 0 reserved above them\n\
                    8 instructions, 0.000191 s of simulated time\n";
    assert_eq!(
        lowl(&program("", "CSS"), &["--stats"], "").message(0),
        expected
    );
}

#[rstest]
#[case("8K", 8180)]
#[case("16K", 16383)]
#[case("64K", 65535)]
fn the_stacks_have_all_of_the_store(#[case] store: &str, #[case] top: i32) {
    let body = "LAV LFPT | SHOW | LAV FFPT | STV PT | [FILL] LAV FFPT | FSTK | GO FILL \
                | [ERLSO] LBV PT | SBL 0 | ABV U | LAM 0 | CAV PT,A | GONE END | BUMP PT,1 | LAV PT | CAV FFPT,A | GOLT ERLSO \
                | LAV PT | SHOW";
    assert_eq!(
        lowl(&program("", body), &["--store", store], "").output(),
        format!("{top} {top} ")
    );
}

#[test]
fn a_larger_store_holds_a_larger_area() {
    let source = program(
        "RCS BIG,OF(9000*LNM)",
        "LAA BIG,D | AAL 8999 | STV PT | LAL 5 | STI PT | LBV PT | LAM 0 | SHOW",
    );
    assert_eq!(lowl(&source, &["--store", "16K"], "").output(), "5 ");
}

#[test]
fn a_failed_translation_and_the_program_itself_are_not_overwritten() {
    let folder = Folder::empty()
        .with("a.lwl", "nonsense")
        .with("a.sir", "old");
    folder
        .run(&["lowl", "a.lwl", "--emit", "sir", "-o", "a.sir"])
        .message(1);
    let message = folder
        .run(&["lowl", "a.lwl", "--emit", "sir", "-o", "a.lwl"])
        .message(2);
    assert_eq!(
        (message.as_str(), folder.read("a.sir").as_str()),
        ("error: cannot write a.lwl: it is also an input\n", "old")
    );
}

#[cfg(unix)]
#[test]
fn a_conversation_works_at_a_terminal() {
    let mut command = std::process::Command::new(BINARY);
    command
        .arg("lowl")
        .arg(project().join("scripts/lowl/factors.lwl"))
        .env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    for (number, answer) in [("6", "6 = 2 x 3"), ("49", "49 = 7 x 7")] {
        terminal.exp_string("Number? ").unwrap();
        terminal.send_line(number).unwrap();
        terminal.exp_string(answer).unwrap();
    }
    terminal.exp_string("Number? ").unwrap();
    terminal.send_control('d').unwrap();
    assert_eq!(terminal.exp_eof().unwrap(), "\r\n");
}
