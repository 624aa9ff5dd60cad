//! Large jobs finish, and endless ones are stopped.

use crate::{gives, run, run_with};
use rstest::rstest;

const DEEP: usize = 100_000;

#[rstest]
#[case::calls("MCDEF M ; AS <%A1.>\n", "M ", ";")]
#[case::calls_that_define("MCDEF M ; AS <MCDEF v AS 2\n%A1.>\n", "M ", ";")]
#[case::inserts("", "%", ".")]
#[case::operations("", "MCLENG(", ")")]
fn a_deep_nest_is_evaluated(#[case] definitions: &str, #[case] open: &str, #[case] close: &str) {
    gives(
        &format!("{definitions}{}1{}", open.repeat(DEEP), close.repeat(DEEP)),
        "1",
    );
}

#[test]
fn a_deep_structure_is_read() {
    gives(
        &format!(
            "MCDEF {}{}AS <%T1.>\n{}",
            "OPT a ".repeat(DEEP),
            "ALL ".repeat(DEEP),
            "a ".repeat(DEEP)
        ),
        "99999 ",
    );
}

#[test]
fn a_deep_recursion_returns() {
    let sum =
        "MCDEF SUM ; AS <MCSET T2=%A1.\nMCGO L1 IF T2 GR 0\n0 MCGO L0\n%L1.%T2+SUM %T2-1.;.>\n";
    gives(&format!("{sum}SUM {DEEP};"), "5000050000");
}

#[test]
fn a_line_of_any_length_keeps_its_atoms_whole() {
    let (word, gap) = ("é".repeat(DEEP), " ".repeat(DEEP));
    let program = format!(
        "MCDEF ox WITHS ! AS y\nMCDEF SPACES WITH ? AS q\n{}{word}ox! ox{gap}!{gap}.",
        "ox!ox ".repeat(DEEP)
    );
    assert!(run(&program).output() == format!("{}{word}ox! y{gap}.\n", "yox ".repeat(DEEP)));
}

#[test]
fn what_can_never_be_seen_again_takes_no_room() {
    let body =
        "MCDEFG <g> AS %P1.\nMCDEF <l> AS %P1.\nOWN<>MCSET P1=P1+1\nMCGO L1 IF 5000 GR P1\ng l";
    let program = format!("MCDEF OWN AS <MCDEF v%T2. AS 1\n>\nMCDEF LOOP AS <%L1.{body}>\nLOOP");
    assert_eq!(
        run_with(&["--stack", "64K"], &program).output(),
        "4999 4999\n"
    );
}

#[test]
fn runaway_recursion_gets_a_short_message() {
    let messages = run_with(&["--stack", "1M"], "MCDEF R AS <R>\nR\n").message(1);
    let (before, after) = messages.split_once("          … ").unwrap();
    let level = "line 1 of macro R with no arguments  (in.ml1:3:13)";
    assert_eq!(
        before,
        format!(
            "error: Process aborted for lack of storage\n --> in.ml1:3:13\n  |\n3 | MCDEF R AS <R>\n  |             ^\n  \
             |\n  = note: detected in {level}\n{}",
            format!("          called from {level}\n").repeat(4)
        )
    );
    assert_eq!(
        after.trim_start_matches(char::is_numeric),
        format!(
            " more levels …\n          called from {level}\n          called from line 4 of source text  (in.ml1:4:1)\n  \
             = help: the stack holds 1 MiB; look for a recursion that never ends, or allow more with --stack\n"
        )
    );
}

#[rstest]
#[case::handed_down(
    "MCDEF R ; AS <MCSET P1=%A1.\nR %A1.;>\nR 1;",
    "Process aborted for lack of storage"
)]
#[case::doubling(
    "MCDEFG X AS ab\nMCDEF R AS <%L1.MCDEFG <X> AS X X\nMCGO L1\n>\nR",
    "Process aborted for lack of storage"
)]
#[case::unclosed(&format!("MCDEF M ; AS x\n{}", "M ".repeat(DEEP)), "Process aborted for lack of storage")]
#[case::permanents("MCPVAR 9223372036854775807", "Process aborted for lack of storage")]
#[case::characters("MCCVAR 9223372036854775807,1", "Process aborted for lack of storage")]
#[case::temporaries(
    "MCDEF 9223372036854775807 VARS M AS x",
    "Process aborted for lack of storage"
)]
#[case::a_loop("MCDEF R AS <%L1.MCGO L1\n>\nR", "Process aborted after 1000000 steps")]
#[case::a_skip("MCSKIP X N0\nX", "Process aborted in an endless skip")]
#[case::errors(
    "MCDEF R AS <%L1.%A1.MCGO L1\n>\nR",
    "Debugging file lines quota exhausted"
)]
fn an_endless_job_is_stopped(#[case] program: &str, #[case] title: &str) {
    let messages = run_with(&["--stack", "1M", "--max-steps", "1000000"], program).message(1);
    assert_eq!(
        messages.lines().rfind(|line| line.starts_with("error")),
        Some(&*format!("error: {title}"))
    );
}

#[test]
fn a_workspace_raises_the_stack() {
    assert_eq!(run_with(&["--stack", "64K"], "MCPVAR 100000").status, 1);
    assert_eq!(
        run_with(&["--stack", "64K", "-w", "200000"], "MCPVAR 100000").output(),
        ""
    );
}
