//! What statements do.

use super::{scan, scan_file};
use rstest::rstest;

#[rstest]
#[case("2+3*4, \" \", (2+3)*4, \" \", 10-3-2, \" \", 100/10/5", "14 20 5 2")]
#[case(
    "7/2, \" \", -7/2, \" \", 7/-2, \" \", -7/-2, \" \", -(7/2), \" \", --7",
    "3 -4 -4 3 -3 7"
)]
#[case(
    "131070+1, \" \", -131070-1, \" \", 362*-362",
    "131071 -131071 -131044"
)]
#[case(r#""a", "", "say ""hi""", "a"+1, ("b"), ";""#, r#"asay "hi"98b;"#)]
#[case("N100, C100, SOS, EOS, END, L21", "01000")]
#[case("", "")]
fn print_shows_values(#[case] elements: &str, #[case] line: &str) {
    assert_eq!(
        scan(&format!("PRINT {elements}"), "").output(),
        format!("{line}\n")
    );
}

#[rstest]
#[case::subscripts(
    "LET N1=2 | LET NN1=3 | LET NNN1=4 | LET N(N3+1)=5 | PRINT N1 TO N5",
    "23405\n"
)]
#[case::characters(
    "LET C1=\"o\" | LET C2=C1-4 | LET N1=C2 | PRINT C1 TO C2, N1",
    "ok107\n"
)]
#[case::empty_ranges("PRINT \"[\", C1 TO CN1, N2 TO N1, \"]\"", "[]\n")]
#[case::open_line("PRINT 1, | PRINT 2 | PRINT 3,", "12\n3\n")]
#[case::stop("PRINT 1 | STOP | PRINT 2", "1\n")]
#[case::looping("LET N1=N1+1 | PRINT N1, | IF N1<3 THEN GO TO 10", "123\n")]
#[case::clauses(
    "IF 1=1 THEN IF 2=3 THEN PRINT 1 | IF -131071<131071 THEN PRINT 2 ; yes",
    "2\n"
)]
#[case::jumps_allowed(
    "LET L21=5000 | LET N1=N1+1 | IF N1 LE 5000 THEN GOTO 20 | PRINT N1",
    "5001\n"
)]
#[case::either_case("let n1=1 | if n1 ge 1 then print n1 to n2", "10\n")]
fn statements_are_obeyed_in_order(#[case] program: &str, #[case] output: &str) {
    assert_eq!(scan(program, "").output(), output);
}

#[rstest]
#[case::whole_words(
    r#"AT "pig", "A1" | PRINT A1 TO AL1"#,
    "Pig pigs pi spig a1 a11 PIG",
    "Pig\na1\nPIG\n"
)]
#[case::prefixes(
    r#"AT "PIG-" | PRINT A1 TO AL1"#,
    "pi pig Pigeon spig",
    "pig\nPigeon\n"
)]
#[case::first_at(r#"AT "A-" | PRINT 1, | AT "AB", "--" | PRINT 2,"#, "ab b a", "121\n")]
#[case::hyphen(r#"AT "-", 10 | PRINT A1+0, " ","#, "a-b\nc", "45 10 10 \n")]
#[case::variable(r#"LET C1="," | AT C1 | PRINT A1, | LET C1=";""#, "a;b,c,d;", ",;\n")]
#[case::goto_zero(r#"AT "--" | IF L1>1 THEN GOTO 0 | PRINT A1,"#, "a bb c", "ac\n")]
#[case::padding(
    r#"AT "--" | PRINT A1 TO A4, L1 | LET A4="!""#,
    "abcde f g",
    "abcd5\nf   1\ng   1\n"
)]
#[case::counts(r#"AT "--" | PRINT L2, L3, L4, L5"#, "a b.\n\nc", "1011\n2012\n3131\n")]
#[case::stop_at_once(r#"AT "--" | PRINT A1 | STOP | AT END | PRINT "end""#, "a b\nc", "a\n")]
#[case::no_text(r#"AT END | PRINT L2, L3, L4"#, "", "000\n")]
fn an_at_takes_control(#[case] program: &str, #[case] text: &str, #[case] output: &str) {
    assert_eq!(scan(program, text).output(), output);
}

#[test]
fn a_sentence_runs_from_its_first_word_to_the_first_stop_after_it() {
    let program = r#"AT SOS | PRINT "<", | AT EOS | PRINT ">", L5, | AT END | PRINT L3 | AT "--", A1 | PRINT A1 TO AL1,"#;
    assert_eq!(
        scan(program, "...Is it?! Yes. So").output(),
        "...<Is it?>2! <Yes.>1 <So\n2\n"
    );
}

#[test]
fn warn_goes_to_standard_error() {
    let run = scan(r#"WARN "a", | PRINT "b" | WARN "error: c""#, "");
    assert_eq!(
        (run.status, &*run.stdout, &*run.stderr),
        (0, "b\n", "aerror: c\n")
    );
}

#[test]
fn a_file_may_have_blank_lines_remarks_and_any_order() {
    let program = "; a remark\n\n  20 PRINT 2\n30 PRINT 3\n010\tPRINT 1\n30\n";
    let run = scan_file(program, "");
    assert_eq!((&*run.stdout, &*run.stderr), ("1\n2\n", ""));
}

#[rstest]
fn a_line_of_any_length_is_read(#[values(510, 511, 512, 513, 1024, 100_000)] length: usize) {
    let line = "abc ".repeat(length)[..length].to_owned();
    let words = line.split_whitespace().count();
    let run = scan(
        r#"AT END | PRINT L2, " ", L4 | AT "--", A1 | PRINT A1 TO AL1,"#,
        &format!("{line}\n{line}"),
    );
    assert_eq!(run.output(), format!("{line}\n{line}\n{} 2\n", 2 * words));
}

#[test]
fn a_word_too_long_for_a_is_counted_and_matched() {
    let text = format!("a\npig{} b", "s".repeat(99_997));
    assert_eq!(
        scan(r#"AT "PIG-", "B" | PRINT L1, " ", L2"#, &text).output(),
        "100000 2\n1 3\n"
    );
    let message = scan(r#"AT "PIG-" | PRINT A1 TO AL1"#, &text).message(1);
    assert!(
        message.contains("subscript 100000 is out of range: A has 1 to 300"),
        "{message}"
    );
    assert!(message.contains("the text was at <stdin>:2"), "{message}");
}

#[test]
fn a_count_that_has_passed_the_largest_number_is_an_error_only_if_it_is_read() {
    let program = r#"AT "B" | LET N1=N1+1 | AT END | PRINT N1 | PRINT L2"#;
    assert_eq!(
        scan(program, &("a ".repeat(131_070) + "b")).output(),
        "1\n131071\n"
    );
    let run = scan(program, &("a ".repeat(131_071) + "b b"));
    assert_eq!(run.stdout, "2\n");
    assert!(
        run.message(1)
            .starts_with("error: statement 50: the count in L2 has passed 131071\n")
    );
}

#[test]
fn other_characters_are_read_as_ascii_with_one_warning() {
    let run = scan(
        r#"AT "CAFE", "NAIVE" | PRINT A1 TO AL1, L2"#,
        "the\n“café”\u{14}naïve £5\n",
    );
    let warning = "warning: <stdin>:2: the 903 has no `“`, so it is read as `\"`, \
        and any other such character as its nearest ASCII\n";
    assert_eq!(
        (run.status, &*run.stdout, &*run.stderr),
        (0, "cafe2\nnaive3\n", warning)
    );
}
