//! `gpm903 debug` and `gpm903 profile`, on files.

#[path = "../common/mod.rs"]
mod common;
mod frames;
mod jobs;
mod lines;
mod origins;
mod output;
mod overview;
mod points;
mod restart;
#[cfg(unix)]
mod widths;

use common::{Folder, Run};

/// A file of each language. In the first three, ROW is called on lines 4 to 6.
fn project() -> Folder {
    let gpm = "$INCLUDE,row.gpm;!\nMenu\n\n$ROW,tea,2;\n$ROW,milk,$ROW,a,b;;\n$ROW,cake,4;\n";
    let ml1 = "MCSKIP MT,<>\nMCINS %.\nMCDEF ROW WITHS ( , ) AS <%A1.=%A2.>\n\
               ROW(tea,2)\nROW(milk,ROW(a,b))\nROW(cake,4)\n";
    let sap = "replace ROW <p,q; 30 p : 20 q>;\n30 x\n\nROW(tea,a)\nROW(milk,b)\nROW(cake,c)\n";
    let sir = "START 4 +2  5 N\n(count down)\nLOOP 4 N  1 -1  5 N\n11 SAY  8 SAY+1\n4 N  7 END  8 LOOP\n\
               END 8 END\nSAY +0\n4 +65  15 6148\n0 SAY  /8 1\nN +0\n";
    Folder::with_shipped_files()
        .with("menu.gpm", gpm)
        .with("row.gpm", "$DEF,ROW,<?1=?2>;!\n")
        .with("menu.ml1", ml1)
        .with("menu.sap", sap)
        .with("count.sir", sir)
}

/// Gives `script` to the debugger of a command line.
fn debug(folder: &Folder, line: &str, script: &str) -> Run {
    let words: Vec<_> = ["debug"].into_iter().chain(line.split(' ')).collect();
    folder.pipe(&words, script)
}

/// The lines that give a stop's frame, or a breakpoint's hit.
fn headings(output: &str) -> Vec<&str> {
    let is_heading = |line: &&str| line.starts_with('#') || line.starts_with("breakpoint");
    output.lines().filter(is_heading).collect()
}

/// The `FILE:LINE:COLUMN` of each stop after the first.
fn places(output: &str) -> Vec<&str> {
    let is_place = |line: &&str| !line.contains(' ') && line.matches(':').count() == 2;
    output.lines().filter(is_place).skip(1).collect()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}
