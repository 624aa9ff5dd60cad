//! Frames, their sources and their variables.

use crate::common::Folder;
use crate::editor::{Editor, list, text};
use crate::{TABLE, at_entry, table};
use rstest::rstest;
use serde_json::json;

#[test]
fn each_frame_has_its_items_and_its_chain() {
    let text = "$DEF,WHO,world;$DEF,IN,<$WHO;>;$DEF,OUT,<$IN,x,$DEF,WHO,Ada;;>;$OUT,y;";
    let mut editor = at_entry(Folder::empty().with("a.gpm", text), "a.gpm");
    editor.break_at("IN");
    editor.go("continue");
    let [(inner, chain), (outer, outer_chain)] = [0, 1].map(|index| {
        let scopes = editor.scopes(index);
        assert_eq!([&scopes[0].0, &scopes[1].0], ["Items", "Chain"]);
        (editor.values(&scopes[0].1), editor.variables(&scopes[1].1))
    });
    assert_eq!([inner, outer], [vec!["?1 = x", "?2 = "], vec!["?1 = y"]]);
    assert_eq!([&chain[0]["name"], &chain[0]["value"]], ["WHO", "Ada"]);
    assert_eq!(
        [&outer_chain[2]["name"], &outer_chain[2]["value"]],
        ["WHO", "world"]
    );
    assert_eq!(
        editor.values(&chain[0]["variablesReference"]),
        [
            "local to #1, a.gpm:1:48 = Ada",
            "global, a.gpm:1:1, hidden = world"
        ]
    );
    let predefined = editor.variables(&chain[3]["variablesReference"]);
    assert!(predefined.iter().any(|it| it["name"] == "DEF"));

    editor.go("next");
    let stale = json!({"variablesReference": chain[0]["variablesReference"]});
    assert!(
        editor
            .refusal("variables", stale)
            .contains("not one of this stop's")
    );
    let items = editor.scopes(0).remove(0).1;
    assert_eq!(editor.values(&items)[2], "(result) = Ada");
    assert!(
        editor
            .refusal("scopes", json!({"frameId": 99}))
            .contains("no frame")
    );
}

#[test]
fn long_lists_and_values_say_what_is_left() {
    let text = format!("define(F)F({}{})", "x".repeat(10_002), ",y".repeat(599));
    let mut editor = at_entry(Folder::empty().with("a.m4", text), "a.m4");
    editor.break_at("F");
    editor.go("continue");
    let items = editor.scopes(0).remove(0).1;
    let page = editor.variables(&items);
    assert!(crate::editor::text(&page[0]["value"]).ends_with("x… (2 more bytes)"));
    assert_eq!(page[500]["value"], "100 more");
    assert_eq!(
        editor.values(&page[500]["variablesReference"])[99],
        "?600 = y"
    );
}

#[test]
fn a_deep_stack_comes_in_pages() {
    let text = "$DEF,END,;$DEF,DOWN,<$LEG,?1,,<$END;>,<$DOWN,>$BAR,-,?1,1;<;>;.>;$DOWN,900;";
    let mut editor = at_entry(Folder::empty().with("a.gpm", text), "a.gpm");
    editor.break_at("END");
    editor.go("continue");
    assert_eq!(editor.frames().len(), 1000);
    let last = editor.ask("stackTrace", json!({"startFrame": 1802, "levels": 20}));
    assert_eq!(last["totalFrames"], 1803);
    assert_eq!(list(&last["stackFrames"]).len(), 1);
    assert_eq!(last["stackFrames"][0]["name"], "DOWN <900>");
}

#[rstest]
#[case("😀é $DEF,A,\r\nb;".into())]
#[case([0xff, 0xfe].into_iter().chain("😀é $DEF,A,\nb;".encode_utf16().flat_map(u16::to_le_bytes)).collect())]
fn columns_are_in_units_of_utf16(#[case] bytes: Vec<u8>) {
    let mut editor = at_entry(Folder::empty().with("a.gpm", bytes), "a.gpm");
    let frame = editor.frames().remove(0);
    let place = ["line", "column", "endLine", "endColumn"].map(|it| frame[it].clone());
    assert_eq!(place, [1, 5, 2, 3]);
}

#[test]
fn lines_and_columns_may_count_from_0() {
    let mut editor = Editor::connect(table());
    editor.ask(
        "initialize",
        json!({"linesStartAt1": false, "columnsStartAt1": false}),
    );
    editor.ask("launch", json!({"program": "table.gpm"}));
    assert_eq!(
        editor.set_breakpoints("table.gpm", json!([{"line": 5}]))[0]["line"],
        5
    );
    editor.go("configurationDone");
    assert_eq!(editor.top(), "ROW <c> <d> at table.gpm:5:0");
}

#[cfg(unix)]
#[test]
fn a_file_keeps_the_path_that_the_editor_gave_it() {
    let folder = Folder::empty().with("real/table.gpm", TABLE);
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    let path = folder.path("link/table.gpm");
    let mut editor = at_entry(folder, path.to_str().unwrap());
    assert_eq!(editor.frames()[0]["source"]["path"], json!(path));
}

#[test]
fn the_prelude_is_served_by_reference() {
    let folder = Folder::empty().with("a.gpm", "$EQ,a,a;");
    let arguments = json!({"command": "expand --use core a.gpm", "stopOnEntry": true});
    let mut editor = Editor::launch(folder, arguments);
    editor.go("configurationDone");
    let source = editor.ask("loadedSources", json!({}))["sources"][0].take();
    assert!(source["path"].is_null());
    let content = text(
        &editor.ask(
            "source",
            json!({"sourceReference": source["sourceReference"]}),
        )["content"],
    );
    assert_eq!(content, include_str!("../../prelude/core.gpm"));

    let line = content
        .lines()
        .position(|it| it.starts_with("$DEF,EQ,"))
        .unwrap()
        + 1;
    let set = editor.ask(
        "setBreakpoints",
        json!({"source": source, "breakpoints": [{"line": line}]}),
    );
    assert!(text(&set["breakpoints"][0]["message"]).contains(":prelude show"));
    editor.type_line(":prelude show");
    editor.stop();
    assert_eq!(editor.event("breakpoint")["breakpoint"]["verified"], true);
    assert_eq!(editor.go("continue"), "breakpoint");
    let frame = editor.frames().remove(0);
    assert_eq!([&frame["source"], &frame["line"]], [&source, &json!(line)]);
    editor.refusal("source", json!({"sourceReference": 999}));
}
