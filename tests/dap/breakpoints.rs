//! Line, function and data breakpoints.

use crate::common::Folder;
use crate::editor::{Editor, text};
use crate::{at_entry, table};
use rstest::rstest;
use serde_json::{Value, json};

#[test]
fn the_first_step_can_be_hit() {
    let mut editor = Editor::launch(table(), json!({"program": "table.gpm"}));
    let set = editor.set_breakpoints("table.gpm", json!([{"line": 1, "condition": ""}]));
    editor.ask("configurationDone", json!({}));
    assert_eq!(
        editor.event("stopped")["hitBreakpointIds"],
        json!([set[0]["id"]])
    );
    assert_eq!(editor.top(), "DEF <CELL> <[?1]> at table.gpm:1:1");
}

#[test]
fn lines_with_no_call_share_a_point_until_both_are_cleared() {
    let mut editor = at_entry(table(), "table.gpm");
    let set = editor.set_breakpoints("table.gpm", json!([{"line": 3}, {"line": 4}]));
    assert_eq!([&set[0]["line"], &set[1]["line"]], [5, 5]);
    assert_eq!(set[0]["message"], "moved from line 3, which has no call");
    let kept = editor.set_breakpoints("table.gpm", json!([{"line": 4}]));
    assert_eq!(kept, set[1..]);
    assert_eq!(editor.go("continue"), "breakpoint");
    editor.set_breakpoints("table.gpm", json!([]));
    assert_eq!(editor.type_line(":break"), "no points are set");
}

#[test]
fn a_file_may_have_a_breakpoint_before_it_is_included() {
    let folder = table().with("main.gpm", "$DEF,X,;$INCLUDE,table.gpm;");
    let mut editor = at_entry(folder, "main.gpm");
    editor.set_breakpoints("table.gpm", json!([{"line": 6}]));
    editor.set_breakpoints("main.gpm", json!([]));
    assert_eq!(editor.go("continue"), "breakpoint");
    assert_eq!(
        editor.stack(),
        [
            "ROW <c> <d> at table.gpm:6:1",
            "INCLUDE <table.gpm> at main.gpm:1:9"
        ]
    );
}

#[rstest]
#[case(json!({"line": 2, "condition": "1=c"}), "CELL <c>")]
#[case(json!({"line": 2, "condition": "$COND,?1,d,1,0;"}), "CELL <d>")]
#[case(json!({"line": 2, "hitCondition": ">= 2"}), "CELL <b>")]
fn a_condition_picks_the_hit(#[case] breakpoint: Value, #[case] call: &str) {
    let mut editor = at_entry(table(), "table.gpm");
    editor.type_line(":step 4");
    editor.stop();
    editor.set_breakpoints("table.gpm", json!([breakpoint]));
    assert_eq!(editor.go("continue"), "breakpoint");
    assert!(editor.top().starts_with(call), "{}", editor.top());
}

#[test]
fn a_condition_that_fails_stops_and_says_why() {
    let mut editor = at_entry(table(), "table.gpm");
    editor.set_breakpoints("table.gpm", json!([{"line": 5, "condition": "$NOPE;"}]));
    assert_eq!(editor.go("continue"), "breakpoint");
    assert!(
        editor
            .output("console")
            .contains("whose condition failed:\nerror: ")
    );
}

#[rstest]
#[case("table.gpm", json!({"line": 70}), "there is no line table.gpm:70; the last is 6")]
#[case("nowhere.gpm", json!({"line": 1}), "no such file")]
#[case("table.gpm", json!({"line": 5, "logMessage": "here"}), "there are no log points")]
#[case("table.gpm", json!({"line": 5, "hitCondition": "%2"}), "a hit count is the number")]
fn one_that_cannot_act_says_why(#[case] file: &str, #[case] asked: Value, #[case] cause: &str) {
    let mut editor = at_entry(table(), "table.gpm");
    let set = editor.set_breakpoints(file, json!([asked])).remove(0);
    assert_eq!(set["verified"], false);
    assert!(text(&set["message"]).contains(cause), "{set}");
    assert_eq!(editor.go("continue"), "exit 0");
}

#[test]
fn a_misspelt_name_draws_a_hint() {
    let mut editor = at_entry(table(), "table.gpm");
    let set = editor.ask(
        "setFunctionBreakpoints",
        json!({"breakpoints": [{"name": "CEL"}]}),
    );
    assert_eq!(
        set["breakpoints"][0]["message"],
        "not defined yet; did you mean CELL?"
    );
}

#[test]
fn a_definition_can_be_watched_but_not_an_item() {
    let folder = Folder::empty().with("a.gpm", "$DEF,N,1;$DEF,F,<$SET,N,?1;>;$F,2;");
    let mut editor = at_entry(folder, "a.gpm");
    editor.break_at("F");
    editor.go("continue");
    let scopes = editor.scopes(0);
    let [item, name] = [(0, "?1"), (1, "N")].map(|(scope, name)| {
        let variable = json!({"variablesReference": scopes[scope].1, "name": name});
        editor.ask("dataBreakpointInfo", variable)["dataId"].take()
    });
    assert_eq!(item, Value::Null);
    let asked = json!([{"dataId": name}, {"dataId": name, "accessType": "read"}]);
    let set = &editor.ask("setDataBreakpoints", json!({"breakpoints": asked}))["breakpoints"];
    assert_eq!([&set[0]["verified"], &set[1]["verified"]], [true, false]);
    assert_eq!(editor.go("continue"), "data breakpoint");
    assert!(
        editor
            .output("console")
            .ends_with("N is updated, and is now <2>\n")
    );
}

#[test]
fn the_editor_is_told_what_the_console_does_to_its_breakpoints() {
    let mut editor = at_entry(table(), "table.gpm");
    editor.break_at("ROW");
    for (line, is_verified) in [(":disable", false), (":enable", true), (":delete", false)] {
        editor.type_line(line);
        assert_eq!(
            editor.event("breakpoint")["breakpoint"]["verified"],
            is_verified
        );
    }
    editor.break_at("ROW");
    assert_eq!(editor.go("continue"), "function breakpoint");
}
