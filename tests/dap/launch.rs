//! Launching, ending and restarting.

use crate::common::Folder;
use crate::editor::Editor;
use crate::{TABLE, at_entry, table};
use rstest::rstest;
use serde_json::{Value, json};

const OUTPUT: &str = "A table\n\n[a][b]\n[c][d]\n";

#[rstest]
#[case(json!({"program": "my files/table.gpm"}))]
#[case(json!({"program": "table.gpm", "cwd": "my files"}))]
#[case(json!({"program": "m4", "cwd": "my files"}))]
#[case(json!({"command": ["expand", "-o", "out", "my files/table.gpm"]}))]
#[case(json!({"command": "gpm903 expand 'my files/table.gpm'"}))]
fn a_job_runs_to_its_end_and_writes_no_file(#[case] arguments: Value) {
    let folder = Folder::empty().with("my files/table.gpm", TABLE);
    let mut editor = Editor::launch(folder.with("my files/m4", TABLE), arguments);
    assert_eq!(editor.go("configurationDone"), "exit 0");
    assert_eq!(editor.output("stdout"), OUTPUT);
    assert!(!editor.folder.path("out").exists());
}

#[rstest]
#[case("a.m4", "define(`A', `[$1]')A(x)\n", "A <x> at a.m4:1:20")]
#[case("a.ml1", "MCSKIP MT,<>\nMCDEF A AS <[x]>\nA\n", "A at a.ml1:3:1")]
#[case("a.gpm", "$DEF,A,<[?1]>;$A,x;\n", "A <x> at a.gpm:1:15")]
fn each_language_stops_at_a_macro(#[case] file: &str, #[case] text: &str, #[case] top: &str) {
    let mut editor = at_entry(Folder::empty().with(file, text), file);
    editor.break_at("A");
    assert_eq!(editor.go("continue"), "function breakpoint");
    assert_eq!(editor.top(), top);
    assert_eq!(editor.go("continue"), "exit 0");
    assert_eq!(editor.output("stdout"), "[x]\n");
}

#[rstest]
#[case(json!({}), "give either `program`")]
#[case(json!({"program": "a.gpm", "command": ["expand"]}), "give either `program`")]
#[case(json!({"program": "nowhere.m4"}), "nowhere.m4: no such file")]
#[case(json!({"command": "expand nowhere.gpm"}), "nowhere.gpm: no such file")]
#[case(json!({"program": "table.gpm", "cwd": "nowhere"}), "nowhere: no such file")]
#[case(json!({"program": "table.gpm", "args": ["-D"]}), "there is no `args`")]
#[case(json!({"program": "table.gpm", "env": {"A": "1"}}), "there is no `env`")]
#[case(json!({"program": "tour.repl"}), "`gpm903 run` runs it")]
#[case(json!({"program": "bad.sir", "cwd": "inner"}), "--> bad.sir:1:")]
#[case(json!({"program": 5}), "bad arguments for `launch`")]
#[case(json!({"command": 5}), "a list of strings")]
#[case(json!({"command": []}), "Usage:")]
#[case(json!({"command": "expand 'a"}), "leaves a quote open")]
#[case(json!({"command": ["expnd", "table.gpm"]}), "did you mean expand?")]
#[case(json!({"command": ["expand", "--loud"]}), "unexpected argument '--loud'")]
#[case(json!({"command": ["expand"]}), "would read standard input")]
#[case(json!({"command": ["m4"]}), "would read standard input")]
fn a_bad_launch_is_refused_and_another_may_follow(#[case] arguments: Value, #[case] cause: &str) {
    let mut editor = Editor::initialize(table().with("inner/bad.sir", "4 NOWHERE\n"));
    let message = editor.refusal("launch", arguments);
    assert!(message.contains(cause), "{message}");
    editor.ask("launch", json!({"program": "table.gpm"}));
    assert_eq!(editor.go("configurationDone"), "exit 0");
}

#[test]
fn configuration_may_come_before_the_launch() {
    let mut editor = Editor::initialize(table());
    let set = editor.set_breakpoints("table.gpm", json!([{"line": 3}]));
    assert_eq!(set[0]["verified"], false);
    editor.ask("configurationDone", Value::Null);
    editor.ask("launch", json!({"program": "table.gpm"}));
    let changed = &editor.event("breakpoint")["breakpoint"];
    let facts = [&changed["id"], &changed["verified"], &changed["line"]];
    assert_eq!(facts, [&set[0]["id"], &json!(true), &json!(5)]);
    assert_eq!(editor.stop(), "breakpoint");
}

#[rstest]
#[case("a.gpm", "plain text\n", "exit 0")]
#[case("a.gpm", "$NOWHERE;\n", "exit 1")]
#[case("a.m4", "len(a, b)\n", "exit 0")]
#[case("a.m4", "include(`nowhere')len(a)\n", "exit 1")]
#[case("a.m4", "m4exit(3)\n", "exit 3")]
fn with_no_debugging_nothing_stops(#[case] file: &str, #[case] text: &str, #[case] end: &str) {
    let arguments = json!({"program": file, "noDebug": true, "stopOnEntry": true});
    let mut editor = Editor::launch(Folder::empty().with(file, text), arguments);
    editor.set_breakpoints(file, json!([{"line": 1}]));
    assert_eq!(editor.go("configurationDone"), end);
}

#[test]
fn a_restart_reads_the_files_again_and_keeps_the_points() {
    let mut editor = Editor::launch(table(), json!({"program": "table.gpm"}));
    editor.set_breakpoints("table.gpm", json!([{"line": 5}]));
    assert_eq!(editor.go("configurationDone"), "breakpoint");
    editor.type_line(":break CELL if 1=z");
    editor
        .folder
        .write("table.gpm", TABLE.replace("$ROW,a,b;", "\n$ROW,y,z;"));
    assert_eq!(editor.go("restart"), "breakpoint");
    assert_eq!(editor.event("breakpoint")["breakpoint"]["line"], 6);
    assert_eq!(editor.top(), "ROW <y> <z> at table.gpm:6:1");
    assert_eq!(editor.go("continue"), "function breakpoint");
    assert_eq!(editor.top(), "CELL <z> at table.gpm:2:20");
}

#[test]
fn a_restart_may_bring_other_arguments() {
    let mut editor = at_entry(table().with("b.m4", "define(CELL, x)CELL\n"), "table.gpm");
    editor.break_at("CELL");
    editor.refusal("restart", json!({"arguments": {"program": "nowhere.m4"}}));
    assert_eq!(editor.top(), "DEF <CELL> <[?1]> at table.gpm:1:1");
    editor.ask("restart", json!({"arguments": {"program": "b.m4"}}));
    assert_eq!(editor.stop(), "function breakpoint");
    assert_eq!(editor.top(), "CELL at b.m4:1:16");
}

#[test]
fn a_restart_forgets_the_faults_of_the_last_run() {
    let mut editor = at_entry(Folder::empty().with("a.ml1", "MCSET P1 = 1/0\n"), "a.ml1");
    editor.ask("setExceptionBreakpoints", json!({"filters": []}));
    assert_eq!(editor.go("continue"), "exit 1");
    editor.folder.write("a.ml1", "MCSET P1 = 1\n");
    assert_eq!(editor.go("restart"), "entry");
    assert_eq!(editor.go("continue"), "exit 0");
}

#[rstest]
fn a_request_before_the_launch_is_refused(
    #[values("stackTrace", "continue", "stepBack", "restart", "loadedSources")] command: &str,
) {
    let message = Editor::initialize(table()).refusal(command, json!({}));
    assert_eq!(message, "nothing has been launched");
}
