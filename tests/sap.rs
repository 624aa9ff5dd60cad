//! `gpm903 sap`, rule by rule.

mod common;

use common::{Folder, Run};
use rstest::rstest;

const TAPE: &str =
    "SQUARE <n; 30 n : 52 n>\nCLEAR <;\n  06 0\n>;\nPATCH <;04 P>,\nCLEAR <;never>\n";

fn run(program: &str, flags: &[&str], typed: &str) -> Run {
    let folder = Folder::empty().with("p.sap", program).with("lib.sap", TAPE);
    folder.pipe(&[&["sap", "p.sap"], flags].concat(), typed)
}

fn sap(program: &str) -> String {
    run(program, &["--reader", "lib.sap"], "").output()
}

#[rstest]
#[case("")]
#[case(
    "begin\ndata A,\n  B(10),\n  C\n\n\tgo)  30 A\t: 20B   \n  <+1/2>\nK)\n  EXIT\n  EXIT\n   \nend\n"
)]
#[case(
    "data\nTABLE\n30 replace : 40 modify\nreplace) 20 end / 74 <20 A : 30 B>\nend) +5\n30 é ² <\n"
)]
fn untouched_text_keeps_its_layout(#[case] program: &str) {
    assert_eq!(sap(program), program);
}

#[rstest]
#[case::store_by_default("replace A <;B>, C=S <;D>;\n30 A : 20 C\n", "30 B : 20 D\n")]
#[case::whole_identifiers_only(
    "replace A <;7>;\n30 AA : 20 A1\n30 a+A\n",
    "30 AA : 20 A1\n30 a+7\n"
)]
#[case::numbers_stay_apart("replace C <;5>, D <;E>;\n20C:20D\n", "20 5:20E\n")]
#[case::reintroduced("replace A <;1>;\n30 A\nreplace A <;2>;\n30 A\n", "30 1\n30 2\n")]
#[case::withdrawn("replace A <;1>;\nreplace A=Z, B=Z;\n30 A\nA\n", "30 A\n")]
#[case::meaning_at_the_call("replace A <;30 B>, B <;1>;\nA\nreplace B <;2>;\nA\n", "30 1\n30 2\n")]
#[case::alone_and_unknown("30 A\n  PATCH\nMod 17\nF(1, x)\nP, Q\n20 A\n", "30 A\n20 A\n")]
#[case::alone_after_replacement("replace A <;B>;\nA\nA : 30 A\n", "B : 30 B\n")]
#[case::a_blank_in_an_identifier(
    "replace Mod 17 <;04 A>, LOAD <;30>;\nMod 17\nMod17\nLOAD 17\n",
    "04 A\n04 A\n30 17\n"
)]
#[case::as_a_label_or_datum("replace A <;B>;\ndata A(4);\nA) 40 A\n", "data B(4);\nB) 40 B\n")]
#[case::introductions_in_a_text(
    "replace A <;data W;\nreplace B <;30 W>;>;\nB\nA\nB\n",
    "data W;\n30 W\n"
)]
#[case::indirect_self_call("replace A <;B+1>, B <;A+2>;\n30 A : 30 B\n", "30 A+2+1 : 30 B+1+2\n")]
#[case::own_name_alone("replace A <;A>;\nA\n", "A\n")]
#[case::empty_text("replace A <;>;\n  A\n30 B : A\n", "30 B\n")]
#[case::indentation(
    "replace A <;\n    30 X\n    20 Y\n>;\n  A\nL)  A\n",
    "    30 X\n    20 Y\nL)  30 X\n    20 Y\n"
)]
#[case::a_statement_shares_a_line(
    "  REPLACE A <;1>; 30 A\nbegin replace A=Z;\n",
    "  30 1\nbegin\n"
)]
#[case::no_final_newline("replace A <;1>;30 A", "30 1\n")]
fn replacements(#[case] program: &str, #[case] expected: &str) {
    assert_eq!(sap(program), expected);
}

#[rstest]
#[case::three_kinds(
    "replace F <a, b, c; 30 a : 04 b\n20 c>;\nF (-12,\n <+1>, W)\n",
    "30 -12 : 04 <+1>\n20 W\n"
)]
#[case::before_a_replacement("replace n <;9>, F <n; 30 n>;\nF(1) : 20 n\n", "30 1 : 20 9\n")]
#[case::actuals_are_replaced("replace n <;9>, F <p; 30 p>;\nF(n) : F(<+n>)\n", "30 9 : 30 <+9>\n")]
#[case::an_actual_is_no_parameter("replace F <a, b; 30 a : 20 b>;\nF(b, a)\n", "30 b : 20 a\n")]
#[case::not_in_a_nested_call("replace F <p; 30 p : G>, G <;20 p>;\nF(1)\n", "30 1 : 20 p\n")]
#[case::not_in_a_nested_text("replace F <p; replace G <;20 p>;>;\nF(1)\nG\n", "20 p\n")]
#[case::passed_on(
    "replace F <p; G(p) : G(<+p>)\nG(Mod 1)>, G <q; 30 q>;\nF(4)\n",
    "30 4 : 30 <+4>\n30 Mod 1\n"
)]
#[case::as_a_label("replace F <l; l) 40 l>;\nF(here)\n", "here) 40 here\n")]
#[case::as_a_call("replace F <f; f(1)>, G <p; 30 p>;\nF(G)\n", "30 1\n")]
#[case::as_an_introduction("replace F <n; replace n <;7>;>;\nF(K)\n30 K\n", "30 7\n")]
fn parameters(#[case] program: &str, #[case] expected: &str) {
    assert_eq!(sap(program), expected);
}

#[rstest]
#[case::again_and_again(
    "replace SQUARE=R;\nSQUARE(a)\nSQUARE(b)\n",
    "30 a : 52 a\n30 b : 52 b\n"
)]
#[case::tape_order(
    "replace SQUARE=R, CLEAR=R, PATCH=R;\nPATCH, CLEAR, SQUARE(x)\n",
    "30 x : 52 x\n  06 0\n  04 P\n"
)]
#[case::mixed_sources(
    "replace SQUARE=R, PATCH=R, A <;+1>;\n  PATCH, NONE, A, SQUARE(x)\n",
    "  30 x : 52 x\n  +1\n  04 P\n"
)]
#[case::only_if_called("replace ABSENT=R;\n30 A\n", "30 A\n")]
#[case::for_a_modification("modify PATCH)1=R;\nPATCH) 30 A\n", "04 P\n")]
fn the_reader(#[case] program: &str, #[case] expected: &str) {
    assert_eq!(sap(program), expected);
}

#[rstest]
#[case::varying("<;1>\nX <;2>;\n", "30 1\n20 2\n")]
#[case::kept("=\n\n = \n", "30 X\n20 X\n")]
#[case::bare("W+1\n<+1>", "30 W+1\n20 <+1>\n")]
#[case::over_lines("<;1\n04 2>\n=\n", "30 1\n04 2\n20 X\n")]
#[case::cancelled("<;wrong\nstill|<;1>\nno|\n2\n", "30 1\n20 2\n")]
fn the_typewriter(#[case] typed: &str, #[case] stdout: &str) {
    let expected = Run {
        status: 0,
        stdout: stdout.into(),
        stderr: "insert \"X\"\n".repeat(2),
    };
    assert_eq!(run("replace X=T;\n30 X\n20 X\n", &[], typed), expected);
}

#[test]
fn typed_texts_serve_for_parameters_and_modifications() {
    let program = "replace F=T;\nmodify K)1=T, L)1=T;\nF(3)\nK) 30 A\nL) 30 B\n";
    assert_eq!(
        run(program, &[], "<n; 04 n>\n=\n<;+0>\n").output(),
        "04 3\nK) 30 A\n+0\n"
    );
}

#[rstest]
#[case::inserts(
    "L)0 <;04 A>",
    "  L) 20 C : 30 D\n40 L",
    "  L) 04 A\n  20 C : 30 D\n40 L"
)]
#[case::inserts_nothing("L)0 <;>", "L) 20 C", "L) 20 C")]
#[case::inserts_in_a_pair("L)0 <;04 A>", "30 B : L)20 C", "30 B\nL)04 A\n20 C")]
#[case::second_half(
    "L)1 <;M) 04 A : 20 D>",
    "30 B : L)20 C\n40 E",
    "30 B\nM) 04 A : 20 D\n40 E"
)]
#[case::first_half("L)1 <;04 A>", "L)20 C : M) 30 D", "04 A\nM) 30 D")]
#[case::across_words(
    "L)3 <;04 A>",
    "30 B : L)20 C\n\n05 D : 06 E\n40 F",
    "30 B\n04 A\n40 F"
)]
#[case::only_deletes("L)2 <;>", "30 A\n  L)20 C : 30 D\n40 E", "30 A\n40 E")]
#[case::b_line_before("L)1 <;74 V>", "20 W / L)74 U", "20 W / 74 V")]
#[case::b_line_after("L)1 <;20 V>", "L)20 W / 74 U", "20 V / 74 U")]
#[case::b_line_with_no_partner("K)1 <;>, L)1 <;>", "K)20 W / 74 U\n20 W / L)74 U", "74 U\n20 W")]
#[case::whole_words("L)3 <;+0>", "L) +1/3\n-7\n30 <20 A : 30 B>\n+9", "+0\n+9")]
#[case::labels_go_with_it(
    "L)2 <;04 A>",
    "J)\nK) L)\nM) 20 C\nN)\n30 D\nP) 40 E",
    "04 A\nP) 40 E"
)]
#[case::labels_stay_with_it("L)0 <;04 A>", "K) L) M) 20 C", "K) L) 04 A\nM) 20 C")]
#[case::control_names("L)4 <;04 A>", "L) 20 C\nend\nbegin data A,\nB(3); 30 D", "04 A\n30 D")]
#[case::up_to_a_control_name("L)1 <;04 A>", "L) begin data A;", "04 A\ndata A;")]
#[case::keeps_its_own_label("L)1 <;L) 04 A>", "L) 20 C", "L) 04 A")]
#[case::each_time(
    "L)1 <;04 A>",
    "L) 20 C\nL) 20 D\nmodify L)=Z;\nL) 20 E",
    "04 A\n04 A\nL) 20 E"
)]
#[case::in_a_text(
    "L)2 <;04 A>",
    "replace F <;30 B\nL) 20 C>;\nF\n05 D\n40 E",
    "30 B\n04 A\n40 E"
)]
#[case::counts_what_a_call_gives("L)1 <;04 A>", "replace F <;30 B : 20 C>;\nL) F", "04 A\n20 C")]
#[case::a_replaced_label("L)1 <;04 A>", "replace K <;L>;\nK) 20 C", "04 A")]
#[case::within_another("L)1 <;M) 04 A>, M)2 <;05 B>", "L) 20 C\n30 D\n40 E", "05 B\n40 E")]
fn modifications(#[case] list: &str, #[case] program: &str, #[case] expected: &str) {
    assert_eq!(
        sap(&format!("modify {list};\n{program}\n")),
        format!("{expected}\n")
    );
    assert_eq!(
        sap(&format!("modify {list};\n{program}")),
        format!("{expected}\n")
    );
}

#[test]
fn the_trace_shows_each_result() {
    let program = "replace F <p; 30 p : 20 N>, N <;5>;\nmodify L)1 <;F(x)>;\nL) 04 A\nGONE\n";
    assert_eq!(
        run(program, &["--trace"], "").stderr,
        "    p.sap:1:25: N -> 5
  p.sap:2:14: F(x) -> 30 x : 20 5
p.sap:3:1: L)1 -> 30 x : 20 5
p.sap:4:1: GONE is not introduced, and is ignored
"
    );
}

#[test]
fn a_fault_shows_the_call_the_text_and_the_trace_back() {
    let run = run("replace F <a, b; 30 a>, G <;F(1)>;\n20 A\nG\n", &[], "");
    assert_eq!(run.stdout, "20 A\n");
    assert_eq!(
        run.message(1),
        "error: WRONG NUMBER OF PARAMETERS
 --> p.sap:1:29
  |
1 | replace F <a, b; 30 a>, G <;F(1)>;
  |                             ^^^^ F takes 2 parameters, but was given 1
  |
 ::: p.sap:1:11
  |
1 | replace F <a, b; 30 a>, G <;F(1)>;
  |           - its text is here
trace back, innermost first:
  #0 G  (called at p.sap:3:1, defined at p.sap:1:25)
"
    );
}

/// A fault's title, place and label.
fn gist(run: Run) -> String {
    let message = run.message(1);
    let part = |marker| {
        message
            .split_once(marker)
            .unwrap()
            .1
            .lines()
            .next()
            .unwrap()
            .trim_start_matches(['^', ' '])
    };
    format!("{} {} {}", part("error: "), part("--> "), part("^"))
}

#[rstest]
#[case(
    "replace A <;<+1>;\n30 A\n",
    "UNCLOSED BRACKET p.sap:1:11 this `<` has no `>`"
)]
#[case(
    "replace A <p;>;\nA(1\n30 B\n",
    "UNCLOSED BRACKET p.sap:2:2 this `(` has no `)`"
)]
#[case(
    "replace A <p;>;\nA(<+1)\n30 <+1>>\n",
    "UNCLOSED BRACKET p.sap:2:3 this `<` has no `>`"
)]
#[case(
    "replace A <p;>;\nA\n",
    "WRONG NUMBER OF PARAMETERS p.sap:2:1 A takes 1 parameter, but was given 0"
)]
#[case(
    "replace A <;>;\nA(1)\n",
    "WRONG NUMBER OF PARAMETERS p.sap:2:1 A takes 0 parameters, but was given 1"
)]
#[case(
    "modify L)0 <p;>;\nL) +0\n",
    "WRONG NUMBER OF PARAMETERS p.sap:2:1 a label gives no parameters, but the text for L has 1 parameter"
)]
#[case(
    "replace A <p;>;\nA(W+1)\n",
    "BAD PARAMETER p.sap:2:3 a parameter is an integer, an identifier, or a constant in diamond brackets"
)]
#[case(
    "replace A <30 B>;\n",
    "BAD INTRODUCTION p.sap:1:12 a text starts with its formal parameters and a semicolon"
)]
#[case(
    "replace A <p, p;>;\n",
    "BAD INTRODUCTION p.sap:1:15 p is already a parameter of this text"
)]
#[case(
    "replace A=Q;\n",
    "BAD INTRODUCTION p.sap:1:11 expected a source: R, S, T or Z, but found `Q`"
)]
#[case(
    "replace A;\n",
    "BAD INTRODUCTION p.sap:1:10 expected a text in diamond brackets, but found `;`"
)]
#[case(
    "replace",
    "BAD INTRODUCTION p.sap:1:8 expected an identifier, but found the end"
)]
#[case(
    "replace A=R\n30 A\n",
    "BAD INTRODUCTION p.sap:1:12 expected `;` to end the list, or `,` and another identifier"
)]
#[case(
    "modify L <;>;\n",
    "BAD INTRODUCTION p.sap:1:10 expected the `)` of a label, but found `<`"
)]
#[case(
    "modify L) <;>;\n",
    "BAD INTRODUCTION p.sap:1:11 expected the number of instructions to delete, but found `<`"
)]
#[case(
    "replace SQAURE=R;\nSQAURE(1)\n",
    "TEXT NOT FOUND p.sap:2:1 lib.sap has no text for SQAURE"
)]
#[case(
    "replace A=T;\n30 A\n",
    "TEXT NOT FOUND p.sap:2:4 the input ended before a text for A was typed"
)]
#[case(
    "L) +0\nmodify L)0 <;>;\n40 L\n",
    "LABEL NOT FOUND p.sap:2:8 no instruction after this is labelled L)"
)]
#[case(
    "modify K)2 <;>, L)0 <;>;\nK) +0\nL) +0\n",
    "LABEL NOT FOUND p.sap:1:17 no instruction after this is labelled L)"
)]
#[case(
    "modify L)3 <;>;\nL) +0\n",
    "TOO FEW INSTRUCTIONS p.sap:2:1 the program ends with 2 instructions still to delete"
)]
fn faults_are_located(#[case] program: &str, #[case] expected: &str) {
    assert_eq!(gist(run(program, &["--reader", "lib.sap"], "")), expected);
}

#[test]
fn a_source_that_is_absent_or_wrong_is_named() {
    let no_tape = run("replace A=R;\nA\n", &[], "");
    assert_eq!(
        gist(no_tape),
        "TEXT NOT FOUND p.sap:2:1 A is to come from the reader, which has no tape"
    );
    let piped = Folder::empty().pipe(&["sap", "-"], "replace A=T;\nA\n");
    assert_eq!(
        gist(piped),
        "TEXT NOT FOUND <stdin>:2:1 A is to be typed, but standard input is not free for that"
    );
    let bad_tape = run("replace A=R;\nA\n", &["--reader", "-"], "A <;1>\n30 B\n");
    assert_eq!(
        gist(bad_tape),
        "BAD INTRODUCTION <stdin>:2:1 expected the identifier of a text, but found `30`"
    );
    let other = run("replace A=T;\nA\n", &[], "B <;1>\n");
    assert_eq!(
        gist(other),
        "BAD INTRODUCTION <stdin>:1:1 expected the identifier that was asked for, but found `B`"
    );
    assert_eq!(
        run("", &["--reader", "no.sap"], "").message(2),
        "error: cannot read no.sap: no such file or folder\n"
    );
}

/// `count` replacements, each of which calls the next as `call` says.
fn ladder(count: usize, call: &str) -> String {
    let rung = |number| {
        format!(
            "replace A{number} <p; {}>;\n",
            call.replace('#', &format!("A{}", number + 1))
        )
    };
    (0..count).map(rung).collect::<String>() + &format!("replace A{count} <p; 30 p>;\nA0(1)\n")
}

#[test]
fn calls_nest_to_any_depth() {
    assert_eq!(sap(&ladder(50_000, "#(p)")), "30 1\n");
}

#[rstest]
#[case("#(p) : #(p)", ["--max-steps", "1000"], "error: STEP LIMIT")]
#[case("#(<p p>)", ["--stack", "1M"], "error: STACK OVERFLOW")]
fn growth_meets_a_limit(#[case] call: &str, #[case] flags: [&str; 2], #[case] title: &str) {
    assert_eq!(
        run(&ladder(64, call), &flags, "").message(1).lines().next(),
        Some(title)
    );
}

#[test]
fn windows_text_gives_the_same_result() {
    let program = "\u{feff}replace é <;\r\n30 A\r\n>;\r\né\r\nGONE\r\n20 B";
    let utf16: Vec<u8> = program.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        Folder::empty()
            .with("a b.sap", utf16)
            .run(&["sap", "a b.sap"])
            .output(),
        "30 A\n20 B\n"
    );
}

#[test]
fn a_failed_run_leaves_the_output_file_as_it_was() {
    let folder = Folder::empty()
        .with("p.sap", "modify L)0 <;>;\n30 A\n")
        .with("out", "old");
    folder.run(&["sap", "p.sap", "-o", "out"]).message(1);
    assert_eq!(folder.read("out"), "old");
}
