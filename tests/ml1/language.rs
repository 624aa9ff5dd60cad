//! The rules of the language, each with a program that would tell if it were otherwise.

use crate::gives;
use rstest::rstest;

#[rstest]
#[case::only_whole_atoms("MCDEF ox AS yak\nox box oxen ox1 (ox)ox", "yak box oxen ox1 (yak)yak")]
#[case::letters_of_any_script(
    "MCDEF ox AS yak\nMCDEF § AS par\néox oxé §ox ox§",
    "éox oxé paryak yakpar"
)]
#[case::an_extra_letter(
    "MCDEF ox AS yak\nMCDEF T AS <ox-tail>\nT MCSET S6=45\nT",
    "yak-tail ox-tail"
)]
#[case::with_allows_no_space("MCDEF = WITH = AS eq\n1==2 1= =2", "1eq2 1= =2")]
#[case::withs_allows_any(
    "MCDEF do WITHS it WITHS ! AS ok\ndo it! do   it  ! doit! do\tit!",
    "ok ok doit! do\tit!"
)]
#[case::two_or_more_spaces("MCDEF SPACE WITH SPACES AS _\na b  c     d", "a b_c_d")]
#[case::a_name_over_lines("MCDEF NL WITH NL AS ¶\na\nb\n\nc", "a\nb¶c")]
#[case::a_name_of_many_atoms(
    "MCDEF a WITH - WITH b WITH - WITH c WITH - WITH d WITH - WITH e WITH - AS 1\na-b-c-d-e- a-b-c-d-f-",
    "1 a-b-c-d-f-"
)]
#[case::startlines(
    "MCDEF SL WITH # NL AS <[%A1.]>\nMCSET S1=1\n# x\na # b\nMCLENG(\n)",
    "[x]a # b\n2"
)]
#[case::any_s1_but_zero("MCDEF SL AS +\nMCSET S1=-2\na", "+a")]
fn atoms_and_names(#[case] program: &str, #[case] expected: &str) {
    gives(program, expected);
}

#[rstest]
#[case::optional_part("GET OPT FROM ; OR ; ALL", "GET a; GET a FROM b;", "; FROM;")]
#[case::a_list("GET N1 OPT , N1 OR ; ALL", "GET a,b,c;", ",,;")]
#[case::a_node_after_or("GET OPT = N1 OR N1 + N1 OR ; ALL", "GET a=b=c+d;", "=+;")]
#[case::into_a_list(
    "GET OPT A N2 OR B OPT C ; OR N2 D ; ALL ALL",
    "GET A C D; GET B C;",
    "AD; BC;"
)]
#[case::back_to_the_name("N1 OPT GET N1 OR END ALL", "GET a GET b END", "GETEND")]
#[case::longest_delimiter("GET OPT ; OR ; WITH ; ALL", "GET a;; GET b;", ";; ;")]
#[case::exclusive_before_longest("GET OPT ; N0 OR ; WITH ! ALL", "GET a;!", ";;!")]
fn delimiter_structures(#[case] structure: &str, #[case] calls: &str, #[case] delimiters: &str) {
    let each_delimiter = "MCSET T2=0\n%L1.MCSET T2=T2+1\n%WDT2.MCGO L1 IF T1 GR T2\n";
    gives(
        &format!("MCDEF {structure} AS <{each_delimiter}>\n{calls}"),
        delimiters,
    );
}

#[rstest]
#[case::flags(
    "MCDEF v AS V\nMCDEF M <v> AS <%A1.|%B1.|%WA1.|%WB1.|%D1.|%WD1.>\nM <v> v",
    "v| v |<v>| <v> |V|v"
)]
#[case::by_name("MCDEF M ; AS <%A1.MCSET P1=7\n%A1.>\nM %P1.;", "07")]
#[case::handed_down(
    "MCDEF IN ; AS <(%A1.)>\nMCDEF OUT , ; AS <IN %A2.%T1.;>\nOUT a,b;",
    "(b2)"
)]
#[case::straight_scan("MCDEF M ; AS x\nMCDEF RAW ; SSAS <[%WA1.]>\nRAW M <;>", "[M <]>")]
#[case::initial_temporaries(
    "MCDEF 4 VARS M ; AS <%T1.,%T2.,%T3.,%T4. %A1.>\nM M;;",
    "1,4,1,0 1,5,2,0 "
)]
#[case::one_exclusive_closes_many(
    "MCDEF NOT ; N0 AS <!%A1.>\nMCDEF IS ; AS <(%A1.)>\nIS NOT NOT a; b",
    "(!!a) b"
)]
#[case::exclusive_in_an_operand("MCDEF UP , N0 AS <%A1.%A1.>\nMCSUB(UP ab,2,3)", "ba")]
#[case::exclusive_skip("MCSKIP # NL N0\na # b\nc", "a \nc")]
#[case::outermost_skip_decides("MCSKIP MD,{ }\n{a<b}>{c}d}", "{}")]
#[case::straight_skip_in_a_matched("MCSKIP DT,' '\n<a'>'b>", "a'>'b")]
fn calls_and_skips(#[case] program: &str, #[case] expected: &str) {
    gives(program, expected);
}

#[rstest]
#[case::local_reaches_callees(
    "MCDEF IN AS <v>\nMCDEF OUT AS <MCDEF v AS 1\nIN>\nIN OUT IN",
    "v 1 v"
)]
#[case::local_to_an_argument("MCDEF M ; AS <%A1.v>\nM MCDEF v AS 1\nv ;", "1v")]
#[case::local_to_an_operand("MCLENG(MCDEF v AS 123\nv) v", "3 v")]
#[case::protected_and_not("MCINS U,$.\nMCDEF M ; AS <MCDEF v AS 1\n%A1.$A1.>\nM v;", "v1")]
#[case::protected_text_has_its_own(
    "MCDEF M ; AS <MCDEF v AS 1\n%A1. v w>\nM MCDEF <w> AS 2\nv w;",
    "v 2 1 w"
)]
#[case::global_outlasts("MCDEF M AS <MCDEFG v AS 1\n>\nv M v", "v  1")]
#[case::global_seen_mid_loop(
    "MCDEF M AS <%L1.v MCDEFG <v> AS %P1.\nMCSET P1=P1+1\nMCGO L1 IF 3 GR P1\n>\nM",
    "v 0 1 "
)]
#[case::local_before_global("MCDEF v AS 1\nMCDEFG <v> AS 2\nv MCNODEF v", "1  2")]
#[case::deletion_is_local("MCDEF v AS 1\nMCDEF M AS <MCNODEF v>\nM v", " v 1")]
#[case::deletion_uncovers("MCDEF v AS 1\nMCSKIP <v>\n(v)MCNOSKIP(v)", "()(1)")]
#[case::longer_before_local("MCDEFG v WITH ! AS 1\nMCDEF v AS 2\nv! v", "1 2")]
#[case::delimiter_before_name("MCDEF M to AS <(%A1.)>\nMCDEF to AS 2\nM a to to", "(a) 2")]
#[case::redefined_while_running("MCDEFG M AS <MCDEFG <M> AS 2\n1 M>\nM M", "1 2 2")]
#[case::warning_mode_is_local(
    "MCDEF v AS 1\nMCDEF M ; AS <MCWARN @\nv @ v %A1.>\nM v; v",
    "v 1 1 1"
)]
#[case::global_warning_stays("MCDEF v AS 1\nMCWARNG @\n@MCNOWARN v @v", " v 1")]
#[case::optional_warning("MCDEF v AS 1\nMCSET S3=1\nMCWARN TAB\nv\tv\tw", "v1\tw")]
fn environments(#[case] program: &str, #[case] expected: &str) {
    gives(program, expected);
}

#[rstest]
#[case::substrings(
    "MCSUB(größer,3,4) MCSUB(größer,-1,0) (MCSUB(ab,3,1/0)) MCLENG(größer)",
    "öß er () 6"
)]
#[case::substring_is_not_evaluated("MCDEF b AS x\nMCSUB(abc,2,2)", "b")]
#[case::subscripts("MCPVAR 12\nMCSET P1=12\nMCSET PP1=5\n%P12*PP1.", "25")]
#[case::character_variables(
    "MCCVAR 1,3\nMCSET C1=< é >\nMCCVAR 2\nMCSET C2=MCLENG(%C1.)\n[%C1.%C2.]",
    "[ é 3]"
)]
#[case::character_variable_is_not_evaluated("MCCVAR 1,9\nMCSET C1=v\nMCDEF v AS 1\n%C1.", "v")]
#[case::jump_passes_nested_labels("MCDEF M ; AS x\nMCGO L1\nM %L1.; <%L1.> %A9. a%L1.b", "b")]
#[case::return_from_an_argument("MCDEF M ; AS <%A1.c>\nM a MCGO L0\nb;", "a c")]
#[case::altered_delimiters(
    "MCALTER = TO :\nMCALTER IF TO ?\nMCSET P1:2\nMCGO L1 ? %P1. : 2\nno%L1.yes",
    "yes"
)]
#[case::altered_node_flag("MCALTER N TO 9\nMCDEF M 91 OPT , 91 OR N1 ALL AS <%T1.>\nM,,N1", "3")]
#[case::layout_as_itself("MCALTER TAB TO <\t>\nMCDEF <M\t> AS <(%A1.)>\nM TAB\t", "(TAB)")]
#[case::line_numbers("%S2.\nMCSET S2=70\n%S2. %S19. %S24.\n%S24.", "3\n71 2 14\n15")]
fn operations(#[case] program: &str, #[case] expected: &str) {
    gives(program, expected);
}

#[rstest]
#[case("3 GR 2", true)]
#[case("2 GR 2", false)]
#[case("2 GE 2", true)]
#[case("1+1 EN 02", true)]
#[case("1+1 = 2", false)]
#[case("a b =a b", true)]
#[case("-+7 BC N", true)]
#[case("- BC N", false)]
#[case("été BC L", true)]
#[case("r2 BC L", false)]
#[case("r2 BC I", true)]
#[case("r-2 BC I", false)]
#[case("<> BC I", false)]
fn conditions(#[case] condition: &str, #[case] holds: bool) {
    let program = format!("MCGO L1 IF {condition}\nfalse%L1.MCGO L2 UNLESS {condition}\ntrue%L2.");
    gives(&program, &holds.to_string());
}
