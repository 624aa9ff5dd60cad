//! Values, hovers and the REPL's commands.

use crate::common::Folder;
use crate::editor::Editor;
use crate::{ENDLESS, at_entry, table};
use rstest::rstest;
use serde_json::json;

fn in_second_cell() -> Editor {
    let mut editor = at_entry(table(), "table.gpm");
    editor.set_breakpoints("table.gpm", json!([{"line": 2, "condition": "1=b"}]));
    editor.go("continue");
    editor
}

#[rstest]
#[case("watch", 0, "?1", "b")]
#[case("watch", 1, "$CELL,?1?2;", "[ab]")]
#[case("repl", 1, "?1", "a")]
#[case("watch", 0, "?2", "refused: there is no item 2; the frame has 1 item")]
#[case("watch", 0, ":quit", ":quit")]
#[case("hover", 1, "?2", "b")]
#[case("hover", 0, "CELL", "[?1]")]
#[case("hover", 0, "$CELL", "[?1]")]
#[case("hover", 0, "table", "refused: that is plain text")]
#[case("repl", 0, ":output", " 1 | A table\n 2 |\n 3 | [a]")]
#[case(
    "repl",
    0,
    ":wyh 3",
    "refused: there is no command :wyh; did you mean :why?"
)]
fn text_has_a_value_in_a_frame(
    #[case] context: &str,
    #[case] frame: usize,
    #[case] expression: &str,
    #[case] expected: &str,
) {
    assert_eq!(
        in_second_cell().evaluate(context, frame, expression),
        expected
    );
}

#[test]
fn a_watch_leaves_the_output_and_the_chain_as_they_were() {
    let mut editor = in_second_cell();
    assert_eq!(editor.evaluate("watch", 0, "$DEF,CELL,no;$CELL;"), "no");
    assert_eq!(editor.evaluate("watch", 0, "$CELL,x;"), "[x]");
    assert!(
        editor
            .type_line(":why 3:2")
            .starts_with("`a` at 3:2 was written here")
    );
    assert_eq!(editor.output("stdout"), "A table\n\n[a]");
}

#[test]
fn a_frame_chosen_at_the_console_lasts() {
    let mut editor = in_second_cell();
    editor.type_line(":up");
    assert_eq!(editor.type_line(":print ?1"), "a");
}

#[rstest]
#[case(":back", "step", "CELL <a>  (gave [a]) at table.gpm:2:11")]
#[case(":goto 4:2", "step", "CELL <c>  (gave [c]) at table.gpm:2:11")]
#[case(":until table.gpm:6", "step", "ROW <c> <d> at table.gpm:6:1")]
#[case(":restart", "step", "DEF <CELL> <[?1]> at table.gpm:1:1")]
#[case(":abort", "step", "(the end) at :0:0")]
#[case(":step x", "step", "CELL <b> at table.gpm:2:20")]
fn the_editor_follows_a_command(#[case] line: &str, #[case] reason: &str, #[case] top: &str) {
    let mut editor = in_second_cell();
    editor.type_line(line);
    assert_eq!([editor.stop(), editor.top()], [reason, top]);
}

#[test]
fn displays_are_output_at_each_stop() {
    let mut editor = in_second_cell();
    assert_eq!(editor.type_line(":display ?1"), "1: ?1 = b");
    editor.go("stepBack");
    assert_eq!(editor.output("console"), "1: ?1 = a\n");
}

#[test]
fn quitting_ends_the_debugging() {
    let mut editor = in_second_cell();
    editor.type_line(":quit");
    assert!(editor.event("terminated").is_null());
}

#[test]
fn a_run_that_the_console_began_can_be_paused() {
    let mut editor = at_entry(Folder::empty().with("a.m4", ENDLESS), "a.m4");
    editor.send(
        "evaluate",
        json!({"expression": ":continue", "context": "repl"}),
    );
    editor.event("continued");
    editor.send("pause", json!({}));
    let commands = [(); 2].map(|()| editor.response()["command"].take());
    assert_eq!(commands, ["evaluate", "pause"]);
    assert_eq!(editor.stop(), "pause");
}

#[test]
fn an_endless_value_is_given_up() {
    let mut editor = at_entry(Folder::empty().with("a.m4", ENDLESS), "a.m4");
    let value = editor.evaluate("watch", 0, "define(`x', `x')x");
    assert_eq!(value, "refused: a value was given up after 5 seconds");
    assert_eq!(editor.evaluate("watch", 0, "incr(1)"), "2");
}
