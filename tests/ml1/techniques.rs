//! The techniques of chapter 7 of the manual, each put to a new use. The number is its section.

use crate::{gives, run};

#[test]
fn two_names_change_places_7_3_1() {
    gives(
        "MCDEF port AS <<starboard>>\nMCDEF <starboard> AS <<port>>\nport, starboard",
        "starboard, port",
    );
}

#[test]
fn marked_lines_are_kept_or_dropped_7_3_2() {
    let text = "MCSET S1=1\nDRAFT check this\nno DRAFT here";
    gives(
        &format!("MCSKIP SL WITH DRAFT\n{text}"),
        " check this\nno DRAFT here",
    );
    gives(&format!("MCSKIP SL WITH DRAFT NL\n{text}"), "no DRAFT here");
}

#[test]
fn one_statement_is_instrumented_7_3_3() {
    gives(
        "MCDEF free WITHS buffer AS <audit(<buffer>)>\nfree  buffer; free list",
        "audit(buffer); free list",
    );
}

#[test]
fn a_skip_deletes_a_macro_7_3_4() {
    gives(
        "MCDEF tea AS coffee\ntea\nMCSKIP D,<tea>\ntea",
        "coffee\ntea",
    );
}

#[test]
fn one_argument_is_treated_specially_7_3_5() {
    gives(
        "MCDEF PUT WITH ( , ) AS <MCGO L1 IF %A1. = 0\nmov %A2.,%A1.MCGO L0\n%L1.clr %A2.>\n\
         PUT(5,r1) PUT(0,r2)",
        "mov r1,5 clr r2",
    );
}

#[test]
fn an_argument_is_tested_for_calls_7_3_6() {
    gives(
        "MCINSG U,$.\nMCDEF pi AS 3\nMCDEF KIND ; AS <MCGO L1 IF %A1. = %WA1.\nMCGO L2 IF MCNODEF$A1. = $A1.\n\
         calls MCGO L0\n%L1.plain MCGO L0\n%L2.quotes >\nKIND e;KIND pi;KIND <pi>;",
        "plain calls quotes ",
    );
}

#[test]
fn a_word_is_searched_for_7_3_7() {
    let found = run(
        "MCDEF FIXME AS <MCNOTE <FIXME> on line %S2.\n>\nMCSET S4=1\nMCSET S21=0\na\nb FIXME\n",
    );
    assert_eq!(
        (&*found.stdout, &*found.stderr),
        ("", "\nFIXME on line 8\n")
    );
}

#[test]
fn nested_inserts_serve_as_brackets_7_3_8() {
    gives("MCSET P1=20\n%%P1+4./%2-8.. %P1+4/2-8.", "-4 14");
}

#[test]
fn a_word_is_dropped_from_the_source_only_7_3_9() {
    gives(
        "MCDEF very AS <MCGO L0 IF T3 EN 1\n%WD0.>\nMCDEF best AS <very good>\nvery nice, best",
        " nice, very good",
    );
}

#[test]
fn a_stop_marker_confines_a_missing_delimiter_7_3_10() {
    let result = run("MCDEF EM WITH ( ) AS <*%A1.*>\nMCSTOP NL\nEM(one\nEM(two)\n");
    assert_eq!(result.stdout, "\n*two*\n");
    assert!(
        result
            .message(1)
            .starts_with("error: Delimiter ) of macro EM( in line 5 of current text not found\n")
    );
}

#[test]
fn lines_are_told_apart_by_how_they_start_7_3_11() {
    gives(
        "MCDEF SL WITH SPACES NL AS < (%A1.)>\nMCDEF SL NL AS < [%A1.]>\nMCSKIP SL WITH END\nMCSET S1=1\n\
         fruit\n   plum\n fig\nnuts\nEND",
        " [fruit] (plum) (fig) [nuts]",
    );
}

/// `EACH variable OF first TO last [BY step] DO text DONE`.
const EACH: &str = "MCDEF 5 VARS EACH OF <TO> OPT BY DO OR DO ALL DONE AS <MCSET %A1.=%A2.\nMCSET T4=%A3.\nMCSET T5=1\n\
    MCGO L1 IF T1 EN 4\nMCSET T5=%A4.\n%L1.MCGO L0 IF %%A1.-T4.*T5 GR 0\n%AT1.MCSET %A1.=%A1.+T5\nMCGO L1\n>\n";

#[test]
fn a_loop_runs_in_the_source_text_7_4_1() {
    gives(
        &format!("{EACH}EACH P1 OF 9 TO 1 BY -4 DO (%P1.) DONE"),
        "(9)(5)(1)",
    );
    gives(
        &format!("{EACH}EACH P1 OF 1 TO 3 DO [EACH P2 OF 1 TO P1 DO %P1*P2. DONE] DONE"),
        "[1][24][369]",
    );
}

#[test]
fn a_delimiter_chooses_a_label_7_4_2() {
    gives(
        "MCDEF GO OPT north OR south ALL AS <MCGO L%D1.\n%L1.y+=%A1.MCGO L0\n%L2.y-=%A1.>\n\
         MCDEF north AS 1\nMCDEF south AS 2\nGO 3 south GO 4 north",
        "y-=3 y+=4",
    );
}

#[test]
fn a_call_is_built_with_a_chosen_delimiter_7_4_3() {
    gives(
        "MCDEF TEST OPT above OR below ALL ; AS <%WD1.(%A1.,%A2.)>\n\
         MCDEF UNTIL OPT above OR below ALL ! AS <MCDEF <call> AS <TEST >%WA1. %WD1. %WA2.<;>\nwhile not call>\n\
         UNTIL t below 0!",
        "while not below(t,0)",
    );
}

#[test]
fn an_argument_is_taken_apart_by_another_macro_7_4_4() {
    gives(
        "MCDEF { OPT + } OR * } OR } ALL AS <%A1.MCGO L0 IF T1 EN 1\n %A2. %WD1.>\n\
         MCDEF LET = ; AS <MCDEF <sum> AS <{>%WA2.<}>\nsum %A1. store>\nLET x = {a+b}*c; LET y = d;",
        "a b + c * x store d y store",
    );
}

#[test]
fn an_argument_is_given_a_name_7_4_5() {
    gives(
        "MCDEF GREET ! AS <MCDEF guest AS %A1.\nHello guest, dear guest>\nGREET Ada! guest",
        "Hello Ada, dear Ada guest",
    );
}

#[test]
fn a_change_of_state_is_noticed_and_undone_7_4_6() {
    gives(
        "MCDEF bold AS <MCSET P1=1\n%WD0.>\nMCDEF roman AS <MCSET P1=0\n%WD0.>\n\
         MCDEF ASIDE ; AS <MCSET T2=P1\nroman %A1.MCGO L0 IF T2 EN 0\n bold>\nASIDE a; bold ASIDE b;",
        "roman a bold roman b bold",
    );
}

#[test]
fn text_is_kept_for_later_7_4_7() {
    let keep = "MCDEF FOOT ; AS <MCSET P9=P9+1\nMCDEFG foot%P9. AS %A1.\n[%P9.]>\n";
    let fetch = "MCDEF FETCH ; AS <MCDEF <it> AS %A1.\nit>\n";
    let text = "a FOOT ibid; b FOOT passim;:EACH P1 OF 1 TO P9 DO < >FETCH foot%P1.; DONE";
    gives(
        &format!("{EACH}{keep}{fetch}{text}"),
        "a [1] b [2]: ibid passim",
    );
}

#[test]
fn a_name_means_another_thing_inside_some_macros_7_4_8() {
    gives(
        "MCDEFG dash AS -\nMCDEF <dash> AS —\nMCDEFG CODE AS <MCNODEF<>dash>\ndash CODE dash",
        "— - —",
    );
}

#[test]
fn a_needless_load_is_left_out_7_4_9() {
    gives(
        "MCDEF x AS 1\nMCDEF y AS 2\nMCDEF OPT call OR : ALL AS <MCSET P1=0\n%WD0.>\n\
         MCDEF GET ; AS <MCGO L0 IF P1 EN %A1.\nMCSET P1=%A1.\nld %WA1.;>\nGET x;GET x;GET y;call GET y;",
        "ld x;ld y;call ld y;",
    );
}

#[test]
fn a_macro_defines_a_macro_7_4_10() {
    gives(
        "MCDEF UNIT IS NL AS <MCDEFG %A1. WITH ( ) AS <%>%A2.<*%A1..>\n>\nUNIT dozen IS 12\nUNIT score IS 20\n\
         dozen(3) score(dozen(1))",
        "36 240",
    );
}
