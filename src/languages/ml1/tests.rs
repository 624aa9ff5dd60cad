//! ML/I as the debugger sees it: points, variables and frames.

use super::Ml1;
use crate::engine::{
    Engine, Limits, MAX_ITEMS_SHOWN, MacroEngine, MemoryHost, PointKind, Unobserved,
};
use crate::languages::test_points::{BREAK, WATCH, engines_at_stops};
use rstest::rstest;

const PREAMBLE: &str = "MCSKIP MT,<>\nMCINS %.\n";

const fn break_if(item: usize) -> PointKind {
    PointKind::Break {
        condition_item: Some(item),
    }
}

fn started(program: &str) -> (Ml1, MemoryHost) {
    let (mut ml1, mut host) = (Ml1::new(Limits::default()), MemoryHost::default());
    ml1.start(
        host.sources
            .add_text("test", &format!("{PREAMBLE}{program}")),
    );
    (ml1, host)
}

fn finished(program: &str) -> Ml1 {
    let (mut ml1, mut host) = started(program);
    ml1.run(&mut host, &mut Unobserved).unwrap();
    ml1
}

fn stops(program: &str, kind: PointKind, name: &str, item: &str) -> Vec<Ml1> {
    engines_at_stops(started(program), kind, name, item)
}

#[rstest]
#[case::permanent("P1", "MCSET P1=5\nMCSET P2=6\nMCSET P10=7\nMCSET P1=P1+1", &["5", "6"])]
#[case::same_value_again("P1", "MCSET P1=0", &["0"])]
#[case::leading_zero("P010", "MCSET P10=7", &["7"])]
#[case::variable_subscript("P3", "MCSET P1=3\nMCSET P2=1\nMCSET PPP2=9", &["9"])]
#[case::made_later("P1000", "MCPVAR 1000\nMCSET P1000=-1", &["-1"])]
#[case::failed_assignment("P1", "MCSET P1=1/0\nMCSET P1=2", &["2"])]
#[case::temporary("T2", "MCDEF F ; AS <MCSET T2=%A1.\n>\nF 4;F 5;", &["4", "5"])]
#[case::character("C2", "MCCVAR 2,3\nMCSET C1=a\nMCSET C2=long\nMCSET C2=é b", &["é b"])]
#[case::system("S4", "MCSET S4=1", &["1"])]
#[case::system_with_no_meaning("S9", "MCSET S9=3", &["3"])]
#[case::source_line("S2", "MCDEF X AS\nX\n\nX", &["1", "2", "3", "4", "6"])]
#[case::errors("S5", "%P0.%1.%A1.", &["1", "2"])]
#[case::rewound_stream("S10", "MCGO L1 IF P1 EN 1\nMCSET P1=1\nMCSET S10=101\n%L1.", &["101", "1"])]
#[case::message_quota("S12", "MCSET S4=1\nMCNOTE x", &["498"])]
#[case::output_line("S19", "%1.%2.\n%3.\n\n\n%L1.", &["1", "2", "4"])]
#[case::line_start("S24", "%1.%2.\n%L1.", &["14", "15"])]
fn a_watch_sees_each_value(#[case] name: &str, #[case] program: &str, #[case] expected: &[&str]) {
    let stops = stops(program, WATCH, name, "");
    let values: Vec<String> = stops
        .iter()
        .map(|ml1| ml1.variable(name).unwrap())
        .collect();
    assert_eq!(values, expected);
}

#[rstest]
fn what_is_not_a_variable_now_has_no_value(
    #[values("P0", "P11", "S25", "C1", "T1", "P", "MCSET", "é", "")] name: &str,
) {
    assert_eq!(finished("").variable(name), None);
}

#[rstest]
#[case::bracket("B WITH ( )", "B(x)", &["B", "B(", "B (", "B WITH (", "B WITHS("])]
#[case::words("MOVE WITHS TO ;", "MOVE TO x;", &["MOVE TO", "MOVE  TO", "MOVE WITHS TO"])]
#[case::symbols("A WITHS - WITHS B", "A-B", &["A - B", "A-B", "A WITHS - WITHS B"])]
#[case::second_name("OPT UP OR DOWN ALL", "UP DOWN", &["DOWN"])]
#[case::layout("X WITH TAB", "X\t", &["X(TAB)", "X WITH TAB", "X\t"])]
#[case::layout_alone("TAB", "\t", &["(TAB)", "TAB"])]
#[case::control_character("\u{1}", "\u{1}", &["\\x01", "\u{1}"])]
#[case::accented("été", "été ÉTÉ", &["été"])]
fn every_spelling_of_a_name_fires(
    #[case] structure: &str,
    #[case] text: &str,
    #[case] names: &[&str],
) {
    let program = format!("MCDEF {structure} AS x\n{text}");
    for name in names {
        for kind in [BREAK, WATCH] {
            assert_eq!(stops(&program, kind, name, "").len(), 1, "{kind:?} {name}");
            assert_eq!(finished(&program).check_point(kind, name), Ok(()));
        }
    }
}

#[rstest]
#[case::operation(BREAK, "MCSUB", "MCSUB(a,1,1)")]
#[case::operation_with_bracket(BREAK, "MCLENG(", "MCLENG (a)")]
#[case::insert(BREAK, "%", "%1.")]
#[case::after_a_warning(BREAK, "X", "MCDEF X AS x\nMCWARN !\nX !X")]
#[case::extra_letter(BREAK, "A_B WITH (", "MCSET S6=95\nMCDEF A_B WITH ( ) AS x\nA_B()")]
#[case::named_like_a_variable(BREAK, "P01", "MCDEF P01 AS x\nP01")]
#[case::skip(WATCH, "[", "MCSKIP [ ]")]
#[case::warning_marker(WATCH, "!", "MCWARN !")]
#[case::stop_marker(WATCH, "END", "MCSTOP END")]
#[case::redefined_operation(WATCH, "MCNOTE", "MCDEF <MCNOTE> AS x")]
fn every_kind_of_name_fires(#[case] kind: PointKind, #[case] name: &str, #[case] program: &str) {
    assert_eq!(stops(program, kind, name, "").len(), 1);
}

#[rstest]
#[case(1, "a b", 2)]
#[case(1, "ab", 1)]
#[case(2, "f(", 1)]
#[case(2, "", 2)]
#[case(3, "", 0)]
#[case(0, "F(", 3)]
fn a_condition_tests_an_argument(#[case] item: usize, #[case] text: &str, #[case] hits: usize) {
    let program = "MCDEF F WITH ( , ) AS x\nF(a b,)F( a b , )F(ab,f()";
    assert_eq!(stops(program, break_if(item), "F", text).len(), hits);
}

#[rstest]
#[case(WATCH, "S25", "there is no S25; the system variables are S1 to S24")]
#[case(WATCH, "S0", "there is no S0; the system variables are S1 to S24")]
#[case(WATCH, "P0", "there can be no variable P0")]
#[case(
    WATCH,
    "T99999999999999999999",
    "there can be no variable T99999999999999999999"
)]
#[case(
    WATCH,
    "PT2",
    "the subscript of PT2 can change; watch a variable by its number, such as P1"
)]
#[case(WATCH, "p1", "case matters in a name; did you mean P1?")]
#[case(WATCH, "%P1.", "a point takes the name alone, which is %")]
#[case(WATCH, " ", "a point needs a name; a space is written (SPACE)")]
#[case(BREAK, "mcset", "case matters in a name; did you mean MCSET?")]
#[case(
    BREAK,
    "<",
    "< is a skip, which is never entered; it can only be watched"
)]
#[case(
    BREAK,
    "!",
    "! is a warning marker, which is never entered; it can only be watched"
)]
#[case(
    BREAK,
    "END",
    "END is a stop marker, which is never entered; it can only be watched"
)]
#[case(BREAK, "B()", "a point takes the name alone, which is B")]
#[case(BREAK, "SWAP x AND y;", "a point takes the name alone, which is SWAP")]
#[case(BREAK, "Z WITH ( )", "a point takes one name, not a whole structure")]
#[case(
    BREAK,
    "OPT Y OR Z ALL",
    "a point takes one name, not a whole structure"
)]
#[case(break_if(2), "%", "% never has an argument 2")]
#[case(break_if(4), "MCGO", "MCGO never has an argument 4")]
#[case(break_if(1), "MCNODEF", "MCNODEF never has an argument 1")]
fn a_point_that_cannot_fire_is_refused(
    #[case] kind: PointKind,
    #[case] name: &str,
    #[case] reason: &str,
) {
    let ml1 = finished("MCDEF B WITH ( ) AS b\nMCDEF SWAP AND ; AS s\nMCSTOP END\nMCWARN !");
    assert_eq!(ml1.check_point(kind, name), Err(reason.into()));
}

#[rstest]
#[case(WATCH, "S25")]
#[case(WATCH, "<")]
#[case(BREAK, "mcset")]
#[case(BREAK, "S25 LATER")]
#[case(break_if(3), "MCDEF")]
#[case(break_if(9), "S25")]
fn a_point_that_can_fire_is_accepted(#[case] kind: PointKind, #[case] name: &str) {
    let ml1 = finished("MCDEF S25 AS x\nMCDEF mcset AS y");
    assert_eq!(ml1.check_point(kind, name), Ok(()));
}

#[test]
fn items_are_whole() {
    let mut items = vec!["é".repeat(3000)];
    items.extend((0..MAX_ITEMS_SHOWN).map(|number| number.to_string()));
    let program = format!(
        "MCDEF L N1 OPT , N1 OR ; ALL AS x\nL {};",
        items.join(" , ")
    );
    let ml1 = &stops(&program, BREAK, "L", "")[0];
    assert_eq!(ml1.items(0), items);
    assert_eq!(ml1.frame(0).items.len(), MAX_ITEMS_SHOWN);
}

#[test]
fn a_construction_that_filled_the_stack_has_the_items_found_so_far() {
    let mut ml1 = Ml1::new(Limits {
        stack: 1 << 16,
        ..Limits::default()
    });
    let mut host = MemoryHost::default();
    let program = format!("MCDEF L , , ; AS x\nL a,b,{}", "c\n".repeat(1 << 16));
    ml1.start(host.sources.add_text("test", &program));
    assert!(ml1.run(&mut host, &mut Unobserved).is_err());
    assert_eq!(ml1.items(0), ["a", "b"]);
}

/// `rest` is the program from the point of scan of the frame at `level`, on entry to G.
#[rstest]
#[case::start_of_a_text("MCDEF G AS <ab>\nG", 0, Some("ab>\nG"))]
#[case::after_a_call("MCDEF G AS g\nMCDEF F AS <a G!b>\nF", 0, Some("!b>\nF"))]
#[case::end_of_a_text("MCDEF G ¶ AS g\nMCDEF F AS <G¶>\nF", 0, Some("¶>\nF"))]
#[case::an_argument("MCDEF G AS g\nMCDEF F ; AS <%A1.>\nF G+1;", 1, Some("+1;"))]
#[case::empty_text("MCDEF G AS\nG", 0, None)]
fn a_frame_knows_where_its_point_of_scan_was_written(
    #[case] program: &str,
    #[case] level: usize,
    #[case] rest: Option<&str>,
) {
    let scan = stops(program, BREAK, "G", "")[0].frame(level).scan.unwrap();
    let found = scan
        .span
        .map(|span| &program[span.start.offset() as usize - PREAMBLE.len()..]);
    assert_eq!(found, rest);
}
