//! Errors in a program, and stops in the machine.

use super::{lowl, program};
use rstest::rstest;

/// Each message's title, with the line that it points at first. The first line of a body is line 13.
fn messages(source: &str, flags: &[&str], input: &str) -> String {
    let message = lowl(source, flags, input).message(1);
    let part = |line: &str| match (line.strip_prefix("error: "), line.split_once("--> a.lwl:")) {
        (Some(title), _) => Some(format!("\n{title}")),
        (_, place) => place.map(|(_, place)| format!(" at {place}")),
    };
    message
        .lines()
        .filter_map(part)
        .collect::<String>()
        .trim_start()
        .to_owned()
}

#[test]
fn a_message_shows_the_line_and_a_suggestion() {
    let expected = "\
error: unknown statement GOSBU
  --> a.lwl:13:1
   |
13 | GOSBU MDQUIT,X
   | ^^^^^^^^^^^^^^
   |
   = help: did you mean GOSUB?
";
    assert_eq!(
        lowl(&program("", "GOSBU MDQUIT,X"), &[], "").message(1),
        expected
    );
}

#[rstest]
#[case("LAL", "LAL takes 1 argument, not 0 at 13:1")]
#[case("FSTK U", "FSTK takes 0 arguments, not 1 at 13:1")]
#[case("LAV U,P", "argument 2 of LAV must be R or X at 13:7")]
#[case("LAV 5,X", "argument 1 of LAV must be a variable at 13:5")]
#[case(
    "CCL 'AB'",
    "argument 1 of CCL must be one character in quotes at 13:5"
)]
#[case("LAL 131072", "a number must lie between -131071 and 131071 at 13:5")]
#[case(
    "LAL 99999999999999999999",
    "a number must lie between -131071 and 131071 at 13:5"
)]
#[case("LAL OF(1000*1000)", "1000000 does not fit in a word at 13:1")]
#[case("MESS 'café'", "the 903 cannot print `é` at 13:6")]
#[case("MESS 'open", "expected a closing quote at 13:11")]
#[case("LAL OF(2*)", "expected a number or a name at 13:10")]
#[case("LAL OF(2/LNM)", "expected an operator or `)` at 13:9")]
#[case("LAL 1 2", "expected a comma or the end of the line at 13:7")]
#[case("STV U,", "expected an argument at 13:7")]
#[case("[L LAL 1", "expected `]` at 13:3")]
#[case("* note", "expected a statement at 13:1")]
#[case(":LAL,1", "expected a comma or `;` at 13:7")]
#[case(
    "LAV NONE | GO AWAY",
    "undefined variable NONE at 13:5\nundefined label AWAY at 14:4"
)]
#[case("GOSUB MDNONE", "undefined subroutine MDNONE at 13:7")]
#[case("LAL OF(2*LXY)", "undefined constant LXY at 13:5")]
#[case("DCL U", "U is defined twice at 13:5")]
#[case("[BEGIN] CSS", "BEGIN is defined twice at 13:2")]
#[case("IDENT LNM,4", "LNM is defined twice at 13:7")]
#[case("GO U", "U is a variable, not a label at 13:4")]
#[case("GO T | [T] CON 1", "T is a table, not a label at 13:4")]
#[case("DCL ERLSO | FSTK", "ERLSO is a variable, not a label at 14:1")]
#[case("EQU A,B | DCL B", "B must be declared before this EQU at 13:7")]
#[case("SUBR S,X,0", "a subroutine must have at least one exit at 13:1")]
#[case("SUBR S,X,1 | EXIT 2,S", "S has no exit 2 at 14:1")]
#[case("LINKR S | EXIT 1,S", "S is left by LINKB, not by EXIT at 14:1")]
#[case(
    "GOSUB MDLINE",
    "MDLINE has 2 exits, so a call of it must be followed by 1 GO at 13:1"
)]
#[case("GOADD U", "GOADD must be followed by a table of GOs at 13:1")]
#[case("RCS T,0", "an area must have at least one word at 13:1")]
#[case(
    "GO END | THASH | HASH 'A'",
    "THASH must come once and after every HASH at 15:1"
)]
#[case("PRGST 'AGAIN'", "PRGST may stand only at the start at 13:1")]
fn translation_errors(#[case] body: &str, #[case] expected: &str) {
    assert_eq!(messages(&program("", body), &[], ""), expected);
}

#[rstest]
#[case("", "there is no LOWL program here at 1:1")]
#[case("[BEGIN] CSS\nPRGEN", "a program must start with PRGST at 1:1")]
#[case("PRGST 'A'\n[BEGIN] CSS", "the program ends without PRGEN at 2:9")]
#[case(
    "PRGST 'A'\nPRGEN",
    "the program has no label BEGIN at which to start at 1:1"
)]
fn a_program_must_be_whole(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(messages(source, &[], ""), expected);
}

#[rstest]
#[case(
    "LAL 9000 | STV PT | LAI PT",
    "address 9000 is outside the store of 8K at 21: /4 0 at 15:1"
)]
#[case(
    "LAL 9000 | STV SRCPT | FMOVE",
    "address 9000 is outside the store of 8K at 43: /4 0 at 15:1"
)]
#[case("LAL 1 | DIV U", "division by zero at 14:1")]
#[case(
    "LAL 0 | BSTK | GO BEGIN",
    "the stacks are full, and the program has no label ERLSO at 14:1"
)]
#[case(
    "GOSUB MDLINE | GO END",
    "a line of the input is too long for its buffer at 13:1"
)]
#[case("GO BEGIN", "the program jumps to the same statement for ever at 13:1")]
#[case(
    "BUMP U,1 | GO BEGIN",
    "the step limit of 900000 instructions was reached at 18: 10 9 at 13:1"
)]
#[case("CSS | [T] CON 1", "control ran on into a table at 14:1")]
#[case("CSS | SUBR S,X,1", "control ran on into a subroutine at 14:1")]
#[case("CSS | PRGEN", "control ran on into the end of the program at 14:1")]
fn a_stop_shows_its_statement(#[case] body: &str, #[case] expected: &str) {
    assert_eq!(
        messages(
            &program("", body),
            &["--max-steps", "900000"],
            &"x".repeat(1024)
        ),
        expected
    );
}

#[rstest]
#[case("RCS T,8154", "8K", "a.lwl is too large for the store of 8K by 1 word")]
#[case(
    "RCS T,20000",
    "16K",
    "a.lwl is too large for the store of 16K by 3648 words"
)]
#[case(&["CON 0"; 9000].join(" | "), "16K", "a.lwl is too large for the first 8K of the store by 851 words")]
#[case(
    "RCS T,9000 | SUBR S,X,1 | LAV T",
    "16K",
    "an area this large lies beyond the first 8K: reach it through LAA at 13:1"
)]
fn a_program_that_does_not_fit_says_by_how_much(
    #[case] extra: &str,
    #[case] store: &str,
    #[case] expected: &str,
) {
    assert_eq!(
        messages(&program(extra, "CSS"), &["--store", store], ""),
        expected
    );
}

#[test]
fn a_program_may_fill_the_store() {
    assert!(
        lowl(&program("RCS T,8153", "CSS"), &["--stats"], "")
            .message(0)
            .contains("\n0 words left")
    );
}

#[test]
fn limits() {
    let long_string = program("", &format!("MESS '{}'", "x".repeat(1001)));
    assert_eq!(
        messages(&long_string, &[], ""),
        "a string may have at most 1000 characters at 13:6"
    );
    assert_eq!(
        messages(&"CSS\n".repeat(300_000), &[], ""),
        "a LOWL program may be at most 1 MiB long at 262145:1"
    );
    let long_sum = program("", &format!("LAL OF({}1)", "0+".repeat(500)));
    assert_eq!(
        messages(&long_sum, &[], ""),
        "an argument may have at most 1000 characters at 13:5"
    );
    let heavy =
        "a program may have at most 100000 statements and characters to translate at 100001:1";
    assert_eq!(messages(&"CSS\n".repeat(100_001), &[], ""), heavy);
    let many = messages(&"?\n".repeat(1000), &[], "");
    assert!(
        many.ends_with("expected a statement at 50:1\ntranslation was given up after 50 errors"),
        "{many}"
    );
}

#[test]
fn recursion_is_warned_of() {
    let source = program(
        "SUBR R,X,1 | GOSUB S | EXIT 1,R | SUBR S,X,1 | GOSUB R | EXIT 1,S",
        "CSS",
    );
    let expected = "\
warning: R may be called again before it has returned
  --> a.lwl:15:1
   |
15 | GOSUB R,X
   | ^^^^^^^^^
   |
   = note: a subroutine has one link, which the second call would overwrite
";
    assert_eq!(lowl(&source, &[], "").message(0), expected);
}
