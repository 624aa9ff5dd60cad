//! The compiled code is that of chapter 3 of Brown's supplement. LIN is two words, and the other sizes are one.

use super::compiled;
use rstest::rstest;

#[rstest]
#[case::assignment("10 LET N1 = L7+3", "7/10 11 4/N1 2/L7 0/3 22 31")]
// The paper has 4 before C1, and calls it a value. By its table, the value of a character is 3.
// 12 is 5*LIN+2*LCH, 4 is LIN+LIN, and 0 ends a chain.
#[case::at(
    r#"10 AT "A", C1, "+", "PIG-""#,
    "7/10 23 9/12 A NL 8/4 3/C1 8/0 1/+ 9/0 P I G SP 6/4"
)]
// The paper has ADDR3 for the dope vector of A, and calls 2/L1 an address.
#[case::print(
    r#"10 PRINT "XY", A1 TO AN3, L1+3"#,
    "7/10 23 18 46 X Y NL 4/A1 5/ADDRA 2/N3 28 30 2/L1 0/3 22 41 44"
)]
fn the_worked_examples_are_stored_word_for_word(#[case] statement: &str, #[case] code: &str) {
    assert_eq!(
        compiled(&format!("{statement}\n")),
        format!("{code}\n7/0\n")
    );
}

#[rstest]
#[case(";c", "16 43 c NL")]
#[case("STOP", "20")]
#[case("GOTO 0", "17")]
#[case("GOTO 10", "10/10 @0")]
#[case("WARN C2, N1 TO NN2,", "19 3/C2 42 4/N1 5/ADDRN 2/N2 27 29 16 44")]
#[case(
    "LET CN1 = -(NN2-AL1)/2*3",
    "5/ADDRC 2/N1 28 40 5/ADDRN 2/N2 25 5/ADDRA 2/L1 26 21 45 39 0/2 23 0/3 24 32"
)]
#[case(
    "IF 1=2 THEN IF 1<2 THEN IF 1 LE 2 THEN STOP",
    "0/1 0/2 33 0/1 0/2 34 0/1 0/2 35 20"
)]
#[case(
    "IF 1>2 THEN IF 1 GE 2 THEN IF 1 NE 2 THEN STOP",
    "0/1 0/2 36 0/1 0/2 37 0/1 0/2 38 20"
)]
fn every_other_operation_has_its_code(#[case] statement: &str, #[case] body: &str) {
    let code = compiled(&format!("10 {statement}\n"));
    let first_line = code.lines().next().unwrap();
    assert_eq!(first_line.splitn(3, ' ').nth(2), Some(body));
}

#[test]
fn the_chains_run_through_the_program_after_it_is_edited() {
    let code = compiled("30 AT \"B\", 2\n20 AT \"GONE\", 9\n10 AT 1, \"A\"\n20 GOTO 30\n");
    let expected = "\
7/10 13 8/23 0/1 9/15 A NL 6/2
7/20 6 10/30 @19
7/30 13 9/0 B NL 8/0 0/2 6/2
7/0
";
    assert_eq!(code, expected);
}
