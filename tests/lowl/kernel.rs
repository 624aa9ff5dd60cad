//! Each statement of the kernel.

use super::{lowl, program, punched};
use rstest::rstest;

#[rstest]
#[case::load_and_store("LAL 7 | STV U | LAL 0 | LAV U | STV V,P | SHOW | LAV V | SHOW", "7 7")]
#[case::literals("LAL 7 | AAL 5 | SAL 20 | SHOW | LAL -3 | SHOW", "-8 -3")]
#[case::variables(
    "LAL 7 | STV U | LAL 2 | STV V | LAV U | SAV V | SAV V | AAV U | SHOW",
    "10"
)]
#[case::wrapping(
    "LAL 131071 | AAL 1 | SHOW | LAL 131071 | STV U | LAV U | AAV U | SHOW",
    "-131072 -2"
)]
#[case::multiply(
    "LAL 9 | STV U | LAV U | MULTL 7 | SHOW | LAL 0 | SAV U | MULTL 2 | SHOW",
    "63 -18"
)]
#[case::multiply_by_little(
    "LAL 9 | STV U | LAV U | MULTL 0 | SHOW | LAV U | MULTL 1 | SHOW",
    "0 9"
)]
#[case::and(
    "LAL 12 | STV U | LAL 10 | ANDV U | SHOW | LAV U | ANDL 6 | ALIGN | SHOW",
    "8 4"
)]
#[case::bump(
    "BUMP U,0 | BUMP U,1 | BUMP U,2 | BUMP U,40 | LAV U | SHOW | CLEAR U | LAV U | SHOW",
    "43 0"
)]
#[case::indirect(
    "LAA V,D | STV PT | LAL 5 | STI PT,P | SHOW | LAV V | SHOW | BUMP V,1 | LAI PT | SHOW",
    "5 5 6"
)]
#[case::of(
    "LAL OF(3*LNM+2*LCH) | SHOW | LAL OF(LHV-LICH) | SHOW | LAL -OF(LIN - 5*LFN) | SHOW",
    "5 31 3"
)]
#[case::stacks(
    "LAL 1 | BSTK | LAL 2 | BSTK | UNSTK U | UNSTK V | LAV U | SHOW | LAV V | SHOW",
    "2 1"
)]
#[case::forwards(
    "LAV FFPT | STV PT | LAL 8 | FSTK | LCN SPREP | CFSTK | LAI PT | SHOW | LAV FFPT | SAV PT | SHOW",
    "8 2"
)]
#[case::goadd(
    "BUMP U,1 | GOADD U | GO END | GO ONE | GO END | [ONE] RMESS 'one'",
    "one"
)]
#[case::any_case_and_length(
    "dcl Quite | DCL QUITELONG | DCL QUITELOUD | BUMP QUITELONG,2 | LAV QUITELOUD | SHOW",
    "0"
)]
fn statements(#[case] body: &str, #[case] expected: &str) {
    assert_eq!(punched("", body, ""), expected);
}

#[rstest]
#[case::equ(
    "EQU SAME,U",
    "LAV U | BUMP SAME,1 | LAV U | SHOW | LAA SAME,D | STV PT | LAI PT | SHOW",
    "1 1"
)]
#[case::ident("IDENT TEN,10", "LAL TEN | AAL OF(2*TEN) | SHOW", "30")]
#[case::con(
    "[T] CON 4 | CON -OF(2*LNM)",
    "LAA T,C | STV PT | LBV PT | LAM 1 | SHOW | LAI PT | SHOW",
    "-2 4"
)]
#[case::index(
    "CON 1 | CON 2 | [T] CON 3",
    "LAA T,C | STV PT | LBV PT | SBL 2 | LAM 1 | SHOW",
    "2"
)]
#[case::add_to_index(
    "[T] CON 1 | CON 2",
    "LAA T,C | STV PT | BUMP U,1 | LBV PT | ABV U | LAM 0 | SHOW",
    "2"
)]
#[case::take_from_index(
    "CON 1 | [T] CON 2",
    "LAA T,C | STV PT | BUMP U,1 | LBV PT | SBV U | LAM 0 | SHOW",
    "1"
)]
#[case::str(
    "[T] STR 'a$'",
    "LAA T,C | STV PT | LCI PT | GOSUB MDOUCH | LBV PT | LCM 1 | GOSUB MDOUCH",
    "a\n"
)]
#[case::nch(
    "[T] NCH QUTREP",
    "LAA T,C | STV PT | LCI PT | GOSUB MDOUCH | LCN TABREP | GOSUB MDOUCH",
    "\"\t"
)]
fn declarations_and_tables(#[case] declarations: &str, #[case] body: &str, #[case] expected: &str) {
    assert_eq!(punched(declarations, body, ""), expected);
}

/// Each branch in turn prints its name if it is taken.
fn branches_taken(declarations: &str, comparison: &str) -> String {
    let try_one = |name| {
        format!(
            "{comparison} | GO{name} Y{name} | GO N{name} | [Y{name}] RMESS '{name} ' | [N{name}]"
        )
    };
    punched(
        declarations,
        &["EQ", "NE", "GE", "GR", "LE", "LT"]
            .map(try_one)
            .join(" | "),
        "",
    )
}

const LESS: &str = "NE LE LT";
const EQUAL: &str = "EQ GE LE";
const GREATER: &str = "NE GE GR";

#[rstest]
#[case(0, 0, EQUAL)]
#[case(1, 0, GREATER)]
#[case(-1, 0, LESS)]
#[case(5, 6, LESS)]
#[case(-5, -6, GREATER)]
#[case(131071, 131071, EQUAL)]
#[case(100000, -100000, GREATER)]
#[case(-100000, 100000, LESS)]
fn numbers_are_compared_without_overflow(
    #[case] left: i32,
    #[case] right: i32,
    #[case] expected: &str,
    #[values("CAL RIGHT", "CAV V", "CAI PT")] comparison: &str,
) {
    let comparison =
        format!("LAA V,D | STV PT | LAL RIGHT | STV V | LAL {left} | STV U | LAV U | {comparison}");
    assert_eq!(
        branches_taken(&format!("IDENT RIGHT,{right}"), &comparison),
        expected
    );
}

#[rstest]
#[case("LAV FFPT | CAV LFPT,A", LESS)]
#[case("LAV LFPT | CAV FFPT,A", GREATER)]
#[case("LAA FFPT,D | STV PT | LAV FFPT | CAI PT,A", EQUAL)]
#[case("LAA T,C | STV PT | LCI PT | CCL '<'", EQUAL)]
#[case("LAA T,C | STV PT | LCI PT | CCN SPREP", GREATER)]
#[case("LAA T,C | STV PT | LCN NLREP | CCI PT", LESS)]
fn addresses_and_characters_are_compared(#[case] comparison: &str, #[case] expected: &str) {
    assert_eq!(branches_taken("[T] STR '<'", comparison), expected);
}

#[test]
fn characters_are_classed() {
    let body = "GOSUB MDREAD | GO END | STC U | GOPC SIGN | LCV U | GOND LETTER | GOSUB MDOUNM | GO BEGIN \
                | [SIGN] RMESS '.' | GO BEGIN | [LETTER] RMESS 'L' | GO BEGIN";
    assert_eq!(punched("", body, " /059:@AZ[`az{"), "..059..LL..LL.");
}

#[rstest]
#[case("LAA T,C | STV DSTPT | AAL 1 | STV SRCPT | LAL 3 | FMOVE", "bcdd")]
#[case("LAA T,C | STV SRCPT | AAL 1 | STV DSTPT | LAL 3 | BMOVE", "aabc")]
#[case("LAA T,C | STV SRCPT | AAL 1 | STV DSTPT | LAL 3 | FMOVE", "aaaa")]
#[case(
    "LAA T,C | STV SRCPT | AAL 1 | STV DSTPT | LAL 0 | FMOVE | LAL 0 | BMOVE",
    "abcd"
)]
fn blocks_are_moved(#[case] movement: &str, #[case] expected: &str) {
    let print = [0, 1, 2, 3]
        .map(|place| format!("LBV PT | LCM {place} | GOSUB MDOUCH"))
        .join(" | ");
    assert_eq!(
        punched(
            "[T] STR 'abcd'",
            &format!("{movement} | LAA T,C | STV PT | {print}"),
            ""
        ),
        expected
    );
}

#[test]
fn a_subroutine_takes_a_parameter_and_chooses_an_exit() {
    let subroutine = "SUBR SIGN,PARNM,3 | CAL 0 | GOLT S1 | LAV PARNM | CAL 0 | GOEQ S2 | EXIT 3,SIGN \
                      | [S1] EXIT 1,SIGN | [S2] EXIT 2,SIGN";
    let body = "LAL -1 | STV U | [LOOP] LAV U | BUMP U,1 | GOSUB SIGN | GO LESS | GO ZERO | RMESS '+' | GO END \
                | [LESS] RMESS '-' | GO LOOP | [ZERO] RMESS '0' | GO LOOP";
    assert_eq!(punched(subroutine, body, ""), "-0+");
}

#[test]
fn a_subroutine_may_be_left_by_a_jump() {
    let body = "GOSUB AWAY | RMESS 'returned' | [OUT] CSS | RMESS 'out'";
    assert_eq!(
        punched("SUBR AWAY,X,1 | GO OUT,0,E,X | EXIT 1,AWAY", body, ""),
        "out"
    );
}

#[rstest]
fn the_stacks_meet_at_erlso(
    #[values("FSTK", "BSTK", "CFSTK", "FUNCT 16", "FUNCTV U", "INST 1")] push: &str,
) {
    let body = format!(
        "LAV FFPT | AAL 6 | STV LFPT | [MORE] LAL 0 | {push} | GO MORE | [ERLSO] LAV LFPT | SAV FFPT | SHOW"
    );
    assert_eq!(punched("", &body, ""), "0");
}

#[test]
fn a_message_may_hold_any_character() {
    let text: String = (' '..='~')
        .filter(|character| !"'$".contains(*character))
        .chain("\taZ_z".chars())
        .collect();
    let source = program(
        "",
        "MESS '' | MESS 'TEXT$' | MESS '$$' | LCN QUTREP | GOSUB MDERCH",
    )
    .replace("TEXT", &text);
    let run = lowl(&source, &[], "");
    assert_eq!(
        (run.status, run.stdout, run.stderr),
        (0, String::new(), format!("{text}\n\n\n\""))
    );
}

#[rstest]
#[case::a_through_others("LAL 5 | LCN SPREP | LBV U | CLEAR V | RMESS '.' | SHOW", ".5")]
#[case::c_through_comparisons(
    "LCN TABREP | CCL 'A' | GOEQ END | CCN SPREP | GOEQ END | GOSUB MDOUCH",
    "\t"
)]
#[case::b_used_twice(
    "LAA U,D | STV PT | BUMP V,1 | LBV PT | LAM 0 | SHOW | LAM 1 | SHOW",
    "0 1"
)]
#[case::two_branches(
    "LAL 3 | CAL 4 | GOEQ END | GOGR END | [L] GOLT YES | GO END | [YES] SHOW",
    "3"
)]
fn the_registers_are_separate(#[case] body: &str, #[case] expected: &str) {
    assert_eq!(punched("", body, ""), expected);
}
