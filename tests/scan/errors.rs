//! Errors in a statement, and in a run.

use super::{scan, scan_file, titles};
use rstest::rstest;

#[rstest]
#[case("PRONT 1", "expected LET, IF, AT, PRINT, WARN, GOTO or STOP", 4)]
#[case("STOP 1", "expected the end of the line", 9)]
#[case("LET N1 1", "expected =", 11)]
#[case("LET N1 =", "expected a number, a character or a variable", 12)]
#[case("LET N1+1 = 2", "expected a variable before this", 13)]
#[case("LET (N1) = 2", "expected a variable before this", 13)]
#[case("LET N = 2", "expected a subscript", 9)]
#[case("LET N0 = 2", "subscript 0 is out of range: N has 1 to 100", 10)]
#[case("LET L22 = 2", "subscript 22 is out of range: L has 1 to 21", 11)]
#[case("LET N1 = (1", "expected )", 15)]
#[case("LET N1 = 1)", "expected the end of the line", 14)]
#[case("LET N1 = 131072", "a number may be at most 131071", 18)]
#[case(
    "LET C1 = \"ab\"",
    "in an expression, quotes must hold one character",
    17
)]
#[case("PRINT \"ab", "expected a closing quote", 13)]
#[case("PRINT 1,,2", "expected a number, a character or a variable", 12)]
#[case("PRINT A1 TO C2", "both ends of a range must be in one array", 16)]
#[case("IF N1 THEN STOP", "expected =, <, LE, >, GE or NE", 10)]
#[case("IF N1 = 1 STOP", "expected THEN", 14)]
#[case("IF N1 = 1 THEN AT 1", "AT cannot follow THEN", 21)]
#[case("GOTO N1", "expected the number of a statement", 9)]
#[case(
    "AT \"A B\"",
    "a pattern is letters and digits, and perhaps a last dash",
    9
)]
#[case("AT \"A", "expected a closing quote", 9)]
fn a_statement_that_is_wrong_is_named(
    #[case] statement: &str,
    #[case] cause: &str,
    #[case] column: usize,
) {
    let run = scan(&format!("{statement} | PRINT 1"), "");
    assert_eq!(run.stdout, "");
    let expected = [
        format!("error: statement 10: {cause}"),
        format!("--> p.scan:1:{column}"),
    ];
    assert_eq!(titles(&run.message(1)), expected);
}

#[rstest]
#[case("PRINT 1/N2", "division by zero")]
#[case("LET NN2 = 1", "subscript 0 is out of range: N has 1 to 100")]
#[case("PRINT C(-N1)", "subscript -101 is out of range: C has 1 to 100")]
#[case("PRINT C1 TO CN1", "subscript 101 is out of range: C has 1 to 100")]
#[case("AT NN1", "subscript 101 is out of range: N has 1 to 100")]
#[case("GOTO 15", "there is no statement 15")]
#[case(
    "GOTO 20",
    "runaway loop: L21 allows 1000 backward jumps between two matches"
)]
#[case("PRINT 131071+1", "overflow: a result has passed 131071")]
#[case("PRINT -131071-1", "overflow: a result has passed 131071")]
#[case("PRINT 512*-256", "overflow: a result has passed 131071")]
#[case("LET C1=134 | PRINT C1", "no character has the code 134")]
fn an_error_in_a_run_names_its_statement(#[case] statements: &str, #[case] cause: &str) {
    let line = 1 + statements.split(" | ").count();
    let message = scan(&format!("LET N1=101 | {statements} | STOP"), "a.").message(1);
    let expected = [
        format!("error: statement {line}0: {cause}"),
        format!("--> p.scan:{line}:1"),
    ];
    assert_eq!(titles(&message), expected);
}

#[test]
fn an_error_follows_the_output_and_says_where_the_text_was() {
    let run = scan(r#"AT "--" | WARN "w", | PRINT 6/(3-L2),"#, "a\nb\nc\nd\n");
    let message = "\
www
error: statement 30: division by zero
 --> p.scan:3:1
  |
3 | 30 PRINT 6/(3-L2),
  | ^^^^^^^^^^^^^^^^^^
  |
  = note: the text was at <stdin>:3
";
    assert_eq!(
        (run.status, &*run.stdout, &*run.stderr),
        (1, "36\n", message)
    );
}

#[test]
fn every_line_at_fault_is_reported() {
    let long = format!(
        "40 PRINT \"{}\"\n50 ;{}\n",
        "x".repeat(300),
        "STOP".repeat(300)
    );
    let message = scan_file(&format!("RUN\n0 STOP\n20 STOP\n20 STOP\n30\n{long}"), "").message(1);
    let titles: Vec<_> = titles(&message).into_iter().step_by(2).collect();
    let expected = [
        "error: a statement must start with its number",
        "error: statements are numbered from 1",
        "warning: statement 20 is written twice",
        "warning: there is no statement 30 to delete",
        "error: statement 40: a statement may have at most 300 characters",
        "error: statement 50: a statement may have at most 300 characters",
    ];
    assert_eq!(titles, expected);
}

#[test]
fn a_file_that_is_no_program_is_given_up() {
    let message = scan_file(&"prose\n".repeat(1000), "").message(1);
    assert!(message.ends_with("error: the program was given up after 20 errors\n"));
    assert_eq!(message.matches("error: ").count(), 21);
}
