//! The SIR that pass two writes: the special cases of the report's table 3.2, and the savings of its table 3.1.

use super::{lowl, program};
use rstest::rstest;

fn sir(body: &str) -> String {
    lowl(&program("", body), &["--emit", "sir"], "").output()
}

#[rstest]
#[case::bump_by_little("BUMP U,0 | BUMP V,1 | BUMP W,2", "10 V, 10 W, 10 W")]
#[case::nothing_added("LAV U | AAL 0 | SAL 0 | STV V", "4 U, 5 V")]
#[case::times_nothing("LAV U | MULTL 0 | STV V", "4 +0, 5 V")]
#[case::times_one("LAV U | MULTL OF(LNM) | STV V", "4 U, 5 V")]
#[case::times_two("LAV U | MULTL 2 | STV V", "4 U, 1 U, 5 V")]
#[case::zero_after_clear("CLEAR U | CLEAR V | LAL 0 | STV W", "4 +0, 5 U, 5 V, 5 W")]
#[case::reload_after_zero_test("LAV U | CAL 0 | GOEQ END | LAV U,R | STV V", "4 U, 7 END, 5 V")]
#[case::reload_indirect(
    "LAI PT | CAL 0 | GOEQ END | LAI PT,R | STV V",
    "0 PT, /4 0, 7 END, 5 V"
)]
#[case::chain_of_tests(
    "LAV U | CAL 3 | GOEQ END | LAV U,R | CAL 5 | GOEQ END",
    "4 U, 1 -3, 7 END, 1 -2, 7 END"
)]
#[case::subtraction_turned_round("LAV U | SAV V | STV W", "4 V, 2 U, 5 W")]
#[case::sign_left_negative(
    "LAI PT | SAV U | SAV V | AAV W | STV U",
    "0 PT, /4 0, 2 U, 1 V, 2 W, 5 U"
)]
#[case::negation_with_a_constant(
    "LAI PT | SAV U | AAL 4 | SAL 1 | STV V",
    "0 PT, /4 0, 2 U, 2 +3, 5 V"
)]
#[case::modifier_loaded_once(
    "LAI PT | STV U | LBV PT | LAM 1 | STI PT",
    "0 PT, /4 0, 5 U, /4 1, /5 0"
)]
#[case::no_negation_before_a_label(
    "LAI PT | CAV U | GOEQ END | [L] LAV V | STV W",
    "0 PT, /4 0, 2 U, 7 END, L 4 V, 5 W"
)]
#[case::load_after_indirect_store("LAV U | STI PT | LAI PT | STV V", "0 PT, 4 U, /5 0, 5 V")]
#[case::load_after_label(
    "LAV U | CAL 0 | GOLT L | GO END | [L] LAV U | STV V",
    "4 U, 9 L, 8 END, L 5 V"
)]
#[case::load_after_loop_head(
    "LAV U | STV V | [L] LAV V | STV W | CLEAR U | GO L",
    "4 U, 5 V, L 4 V, 5 W, 4 +0, 5 U, 8 L"
)]
#[case::open_routine("UNSTK U", "0 LFPT, /4 0, 5 U, 10 LFPT")]
#[case::shared_exit(
    "GO END | SUBR S,X,1 | EXIT 1,S | EXIT 1,S",
    "8 END, S +0, QX1 0 S, /8 1, 8 QX1"
)]
#[case::message("MESS 'Hi$'", "11 QLINK, 8 QMESS, \\H$I, \\^'")]
fn words(#[case] body: &str, #[case] expected: &str) {
    let sir = sir(body);
    let (_, from_begin) = sir.split_once("\nBEGIN").unwrap();
    let (code, _) = from_begin.split_once("\nEND").unwrap();
    let words: Vec<_> = code
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(words.join(", "), expected);
}

#[rstest]
#[case("CLEAR U", "QQUIT QFREE")]
#[case("LAL 1 | FSTK", "QBACK QLINK QQUIT QFSTK QROOM ERLSO QFREE")]
fn only_the_routines_that_are_used_are_included(#[case] body: &str, #[case] expected: &str) {
    let sir = sir(body);
    let (_, run_time) = sir.split_once("\n\n").unwrap();
    let labelled = run_time
        .lines()
        .filter(|line| line.starts_with(char::is_alphabetic));
    assert_eq!(
        labelled
            .map(|line| line.split(' ').next().unwrap())
            .collect::<Vec<_>>()
            .join(" "),
        expected
    );
}
