//! `gpm903 dap`, as an editor sees it.

#[path = "../common/mod.rs"]
mod common;

mod breakpoints;
mod console;
mod editor;
mod launch;
mod machine;
mod moves;
mod stack;
mod streams;

use common::Folder;
use editor::Editor;
use serde_json::json;

const TABLE: &str = "\
$DEF,CELL,<[?1]>;!
$DEF,ROW,<$CELL,?1;$CELL,?2;>;!
A table

$ROW,a,b;
$ROW,c,d;
";

/// It outputs a line, and then never ends.
const ENDLESS: &str = "define(`turn', `turn()')begun\nturn\n";

fn table() -> Folder {
    Folder::empty().with("table.gpm", TABLE)
}

/// An editor that is stopped at the first step of `program`.
fn at_entry(folder: Folder, program: &str) -> Editor {
    let mut editor = Editor::launch(folder, json!({"program": program, "stopOnEntry": true}));
    assert_eq!(editor.go("configurationDone"), "entry");
    editor
}
