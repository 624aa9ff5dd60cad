//! Nothing but messages passes on the protocol's streams, and no message harms the adapter.

use crate::common::Folder;
use crate::editor::{Editor, text};
use crate::{at_entry, table};
use rstest::rstest;
use serde_json::{Value, json};

#[cfg(unix)]
#[test]
fn a_command_of_m4s_runs_once_and_its_output_is_events() {
    let program = "syscmd(`echo out; echo err >&2; cat; echo >> count')errprint(note)len(a)";
    let mut editor = at_entry(Folder::empty().with("a.m4", program), "a.m4");
    editor.break_at("len");
    for command in ["continue", "reverseContinue", "continue", "continue"] {
        editor.go(command);
    }
    assert_eq!(
        [editor.output("stdout"), editor.output("stderr")],
        ["out\n1", "err\nnote"]
    );
    assert_eq!(editor.folder.read("count"), "\n");
}

#[cfg(unix)]
#[test]
fn the_standard_streams_named_as_files_are_not_the_protocols() {
    let mut editor = at_entry(
        Folder::empty().with("a.m4", "define(A, b)include(/dev/stdin)A"),
        "a.m4",
    );
    editor.go("next");
    editor.type_line(":env write /dev/stdout");
    editor.await_output("stdout", "define");
    assert_eq!(editor.go("continue"), "exit 0");
}

#[cfg(unix)]
#[test]
fn the_editor_may_leave_while_a_command_is_running() {
    let program = "errprint(begun)syscmd(`while test -e a.m4; do sleep 1; done')";
    let mut editor = at_entry(Folder::empty().with("a.m4", program), "a.m4");
    editor.ask("continue", json!({}));
    editor.await_output("stderr", "begun");
    editor.ask("disconnect", json!({}));
    assert_eq!(editor.exit_status(), Some(0));
}

#[test]
fn a_long_output_arrives_whole() {
    let text = "é€😀\x1b\n".repeat(50_000);
    let mut editor = Editor::launch(
        Folder::empty().with("a.m4", &text),
        json!({"program": "a.m4"}),
    );
    assert_eq!(editor.go("configurationDone"), "exit 0");
    assert!(editor.output("stdout") == text);
}

#[rstest]
#[case(r#"{"seq": 1}"#, "must start with a header")]
#[case("Content-Length: 99999999999\r\n\r\n{", "up to 16 MiB")]
#[case("Content-Length: 3\r\n\r\n{{{", "not JSON")]
#[case("Content-Length: 4\r\n\r\nnull", "not a request")]
fn a_bad_message_is_answered_at_once(#[case] bytes: &str, #[case] cause: &str) {
    let mut editor = at_entry(table(), "table.gpm");
    editor.write(bytes);
    let response = editor.response();
    assert_eq!(response["success"], false);
    assert!(text(&response["message"]).contains(cause), "{response}");
    assert_eq!(editor.go("continue"), "exit 0");
}

#[test]
fn extreme_arguments_are_answered() {
    let commands = "stackTrace scopes variables source evaluate setVariable dataBreakpointInfo \
        setBreakpoints setFunctionBreakpoints setDataBreakpoints setExceptionBreakpoints launch attach goto";
    let numbers = [
        json!(0),
        json!(1),
        json!(u64::MAX),
        json!(-1),
        json!(0.5),
        Value::Null,
    ];
    let mut editor = at_entry(table(), "table.gpm");
    editor.scopes(0);
    for command in commands.split_whitespace() {
        for n in &numbers {
            let arguments = json!({
                "startFrame": n, "levels": n, "frameId": n, "variablesReference": n, "start": n,
                "count": n, "sourceReference": n, "expression": "?1", "name": "",
                "source": {"path": "table.gpm", "sourceReference": n}, "breakpoints": [{"line": n}],
            });
            editor.send(command, arguments);
            assert_eq!(editor.response()["command"], command);
        }
    }
    assert_eq!(editor.close(), Some(0));
}
