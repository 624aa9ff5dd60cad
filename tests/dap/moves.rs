//! Stepping, pausing and faults.

use crate::common::Folder;
use crate::editor::Editor;
use crate::{ENDLESS, at_entry, table};
use rstest::rstest;
use serde_json::json;

#[test]
fn steps_go_in_over_out_and_back() {
    let mut editor = at_entry(table(), "table.gpm");
    editor.break_at("ROW");
    editor.go("continue");
    for (command, top) in [
        ("stepIn", "CELL <a> at table.gpm:2:11"),
        ("next", "CELL <a>  (gave [a]) at table.gpm:2:11"),
        ("next", "CELL <b> at table.gpm:2:20"),
        ("stepBack", "CELL <a>  (gave [a]) at table.gpm:2:11"),
        ("stepOut", "ROW <a> <b>  (gave [a][b]) at table.gpm:5:1"),
    ] {
        assert_eq!([editor.go(command), editor.top()], ["step", top]);
    }
    assert_eq!(editor.output("stdout"), "A table\n\n[a][b]");
    assert_eq!(editor.go("reverseContinue"), "function breakpoint");
    assert_eq!(editor.top(), "ROW <a> <b> at table.gpm:5:1");
    assert_eq!(editor.go("reverseContinue"), "step");
    assert_eq!(editor.top(), "DEF <CELL> <[?1]> at table.gpm:1:1");
    editor.ask("setFunctionBreakpoints", json!({"breakpoints": []}));
    assert_eq!(editor.go("continue"), "exit 0");
    assert_eq!(editor.output("stdout"), "A table\n\n[a][b]\n[c][d]\n");
}

#[test]
fn a_step_is_of_the_innermost_frame_whichever_the_console_has() {
    let mut editor = at_entry(table(), "table.gpm");
    editor.break_at("CELL");
    editor.go("continue");
    assert_eq!(editor.evaluate("repl", 1, ":print ?2"), "b");
    editor.go("stepOut");
    assert_eq!(editor.top(), "CELL <a>  (gave [a]) at table.gpm:2:11");
}

#[test]
fn a_fault_stops_the_run_and_can_be_left_only_backwards() {
    let folder = Folder::empty().with("a.gpm", "$DEF,A,<x $NOPE,?1;>;\n$A,1;");
    let mut editor = Editor::launch(folder, json!({"program": "a.gpm"}));
    editor.ask("setExceptionBreakpoints", json!({"filters": []}));
    assert_eq!(editor.go("configurationDone"), "exception");
    assert_eq!(
        editor.stack(),
        ["NOPE <1> at a.gpm:1:11", "A <1> at a.gpm:2:1"]
    );
    let title = crate::editor::text(&editor.ask("exceptionInfo", json!({}))["exceptionId"]);
    assert!(
        editor
            .output("stderr")
            .starts_with(&format!("error: {title}\n --> a.gpm:1:11"))
    );
    assert!(editor.refusal("next", json!({})).contains("step back"));
    assert_eq!(editor.go("stepBack"), "step");
    assert_eq!(
        editor.refusal("exceptionInfo", json!({})),
        "the run is not at a fault"
    );
    assert_eq!(editor.go("continue"), "exception");
    assert_eq!(editor.go("continue"), "exit 1");
}

#[test]
fn a_fault_outside_all_calls_has_its_place() {
    let folder = Folder::empty().with("a.gpm", "one\n <two\n");
    let mut editor = Editor::launch(folder, json!({"program": "a.gpm", "stopOnEntry": true}));
    assert_eq!(editor.go("configurationDone"), "exception");
    assert_eq!(editor.stack(), ["(outside all calls) at a.gpm:2:2"]);
}

#[test]
fn a_warning_stops_the_run_unless_its_filter_is_off() {
    let mut editor = at_entry(Folder::empty().with("a.m4", "len(a, b) len(c, d)"), "a.m4");
    assert_eq!(editor.go("continue"), "exception");
    let info = editor.ask("exceptionInfo", json!({}));
    assert_eq!(
        info["exceptionId"],
        "excess arguments to builtin `len' ignored"
    );
    editor.ask("setExceptionBreakpoints", json!({"filters": []}));
    assert_eq!(editor.go("continue"), "exit 0");
    assert_eq!(
        editor.output("stderr").matches("warning: excess").count(),
        2
    );
}

#[test]
fn the_end_may_be_a_stop() {
    let mut editor = at_entry(table(), "table.gpm");
    editor.ask(
        "setExceptionBreakpoints",
        json!({"filters": ["end", "uncaught"]}),
    );
    assert_eq!(editor.go("continue"), "pause");
    assert!(editor.type_line(":why 4:2").contains("--> table.gpm:6:6"));
    let chain = editor.scopes(0).remove(0).1;
    assert_eq!(editor.values(&chain)[1], "CELL = [?1]");
    editor.go("stepBack");
    assert_eq!(editor.top(), "ROW <c> <d>  (gave [c][d]) at table.gpm:6:1");
    assert_eq!(editor.go("continue"), "pause");
    assert_eq!(editor.go("continue"), "exit 0");
}

fn in_endless_run(command: &str) -> Editor {
    let mut editor = at_entry(Folder::empty().with("a.m4", ENDLESS), "a.m4");
    editor.break_at("turn");
    editor.go("continue");
    editor.ask("setFunctionBreakpoints", json!({"breakpoints": []}));
    editor.ask(command, json!({}));
    editor
}

#[rstest]
fn a_long_move_can_be_paused(#[values("continue", "next", "stepOut")] command: &str) {
    let mut editor = in_endless_run(command);
    assert_eq!(editor.go("pause"), "pause");
    assert!(editor.top().starts_with("turn"));
    assert_eq!(editor.go("stepIn"), "step");
}

#[rstest]
fn a_long_move_can_be_restarted(#[values("continue", "stepOut")] command: &str) {
    assert_eq!(in_endless_run(command).go("restart"), "entry");
}

#[rstest]
fn the_editor_may_leave_during_a_long_move(#[values("continue", "stepOut")] command: &str) {
    assert_eq!(in_endless_run(command).close(), Some(0));
    let mut editor = in_endless_run(command);
    editor.ask("disconnect", json!({}));
    assert_eq!(editor.exit_status(), Some(0));
}

#[test]
fn a_breakpoint_may_be_set_during_a_run() {
    let mut editor = in_endless_run("continue");
    assert_eq!(editor.ask("threads", json!({}))["threads"][0]["id"], 1);
    editor.break_at("turn");
    assert_eq!(editor.stop(), "function breakpoint");
}

#[test]
fn a_pause_does_not_make_a_condition_fail() {
    let mut editor = in_endless_run("continue");
    let never = json!([{"name": "turn", "condition": "eval(len(abc) == 2)"}]);
    editor.ask("setFunctionBreakpoints", json!({"breakpoints": never}));
    for _ in 0..20 {
        assert_eq!(editor.go("pause"), "pause");
        editor.ask("continue", json!({}));
    }
}
