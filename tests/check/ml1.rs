use super::{Folder, names_and_places, warnings};
use rstest::rstest;

const START: &str = "MCSKIP MT,<>\nMCINS %.\n";

fn of(text: &str) -> String {
    warnings(&Folder::empty(), &["ml1"], &format!("{START}{text}")).join("; ")
}

#[rstest]
#[case("MCDEF X AS A\nMCDEF X AS B\n", "unbracketed-name 4:7")]
#[case("MCDEF X AS MCSET P1=P1+1\n\n", "unbracketed-text 3:12")]
#[case("MCDEF SETUP AS <MCDEF X AS 1\n>\nSETUP X\n", "unused-definition 3:17")]
#[case("MCDEF JUMP AS\n<B>\nJUMP\n", "empty-replacement 4:1")]
#[case("MCDEF <MCNOTE> AS x\n", "name-clash 3:1")]
#[case("MCALTER UNLESS TO IF\n", "unsafe-alteration 3:1")]
#[case("MCGO L1 IF P1 = P2\n%L1.\n", "variable-as-text 3:1")]
#[case("MCGO L1 UNLESS P1 = 0\n%L1.\n", "variable-as-text 3:1")]
#[case("text\nmcdef X AS 1\n", "lower-case-operation 4:1")]
fn each_mistake_has_its_name_and_place(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(of(text), expected);
}

#[rstest]
#[case("MCDEF X AS A\nMCDEF <X> AS X\nMCDEF Y AS %P1. MCLENG(X)\n")]
#[case("MCDEF LET = NL AS <MCDEFG %A1. AS %A2.\n>\nLET X = 1\nX\n")]
#[case("MCDEF M AS <MCDEF X AS 1\nX>\nM\n")]
#[case("MCDEF NOTHING AS\ntext <here>\n")]
#[case("MCDEF <MCNODEF WITHS EVER> AS x\n")]
#[case("MCALTER UNLESS TO UN\n")]
#[case("MCGO L1 IF P1 EN P2\n%L1.MCGO L2 IF %P1. = 0\n%L2.")]
#[case("Use mcdef, or\nmcdonald\n<\nmcdef>\n")]
fn what_is_meant_draws_no_warning(#[case] text: &str) {
    assert_eq!(of(text), "");
}

#[test]
fn an_insert_outside_brackets_is_explained_as_well_as_reported() {
    let text = format!("{START}MCDEF X ; AS %A1.\n");
    let message = Folder::empty().pipe(&["check", "ml1"], text).message(1);
    assert_eq!(names_and_places(&message), ["unbracketed-text 3:14"]);
}
