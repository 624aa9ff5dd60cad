//! The 903.

use crate::at_entry;
use crate::common::Folder;
use crate::editor::Editor;
use serde_json::json;

const DOUBLE: &str = "\
START  4 N
       11 TWICE
       8 TWICE+1
       5 N
       8 ;+0
TWICE  +0
       1 N
       0 TWICE
       /8 1
N      +21
%
";

#[test]
fn registers_and_words_are_shown_set_and_watched() {
    let mut editor = at_entry(Folder::empty().with("a.sir", DOUBLE), "a.sir");
    editor.set_breakpoints("a.sir", json!([{"line": 8, "condition": "A=42"}]));
    assert_eq!(editor.go("continue"), "breakpoint");
    assert_eq!(
        editor.stack(),
        [
            "15 TWICE+2: 0 13 at a.sir:8:8",
            "9 START+1: 11 13 at a.sir:2:8"
        ]
    );
    let [(first, registers), (second, words)] = editor.scopes(0).try_into().unwrap();
    assert_eq!([first, second], ["Registers", "Labelled words"]);
    assert_eq!(editor.values(&registers)[0], "A = 42  &000052");
    assert_eq!(editor.values(&words)[2], "N = 21  &000025");
    assert_eq!(editor.evaluate("hover", 0, "N"), "21");

    let change = |value| json!({"variablesReference": registers, "name": "A", "value": value});
    assert_eq!(
        editor.ask("setVariable", change("-1  &000052"))["value"],
        "-1  &777777"
    );
    assert!(
        editor
            .refusal("setVariable", change("300000"))
            .contains("18 bits")
    );
    let info = editor.ask(
        "dataBreakpointInfo",
        json!({"variablesReference": words, "name": "N"}),
    );
    editor.ask(
        "setDataBreakpoints",
        json!({"breakpoints": [{"dataId": info["dataId"]}]}),
    );
    assert_eq!(editor.go("continue"), "data breakpoint");
    assert_eq!(editor.evaluate("watch", 0, "N"), "-1");
    editor.go("stepBack");
    assert_eq!(editor.evaluate("watch", 0, "N"), "21");
}

#[test]
fn a_program_reads_lines_from_the_console() {
    let arguments = json!({"program": "scripts/lowl/factors.lwl"});
    let mut editor = Editor::launch(Folder::with_shipped_files(), arguments);
    assert_eq!(editor.go("configurationDone"), "pause");
    editor.type_line("12");
    assert_eq!(editor.stop(), "pause");
    assert_eq!(editor.output("stdout"), "Number? 12 = 2 x 2 x 3\nNumber? ");
    assert_eq!(editor.go("continue"), "exit 0");
}

#[test]
fn macros_are_followed_into_the_program_that_they_wrote() {
    let text = "$DEF,LOAD,<4 +?1>;!\n$LOAD,5;\n1 +1\n8 ;+0\n%\n";
    let arguments = json!({"command": "asm --expand a.gpm"});
    let mut editor = Editor::launch(Folder::empty().with("a.gpm", text), arguments);
    editor.set_breakpoints("a.gpm", json!([{"line": 2}, {"line": 4}]));
    editor.go("configurationDone");
    assert_eq!(editor.top(), "LOAD <5> at a.gpm:2:1");
    editor.go("continue");
    assert_eq!(editor.top(), "8: 4 11 at a.gpm:2:1");
    editor.go("continue");
    assert_eq!(
        [editor.top(), editor.type_line("A")],
        ["10: 8 10 at a.gpm:4:1", "6"]
    );
    editor.go("restart");
    assert_eq!(editor.top(), "LOAD <5> at a.gpm:2:1");
}
