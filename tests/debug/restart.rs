//! `:restart`, with files that are edited while the debugger waits.

use crate::common::{BINARY, Folder};
use crate::{assert_has, places, project};
use std::io::{BufRead, BufReader, PipeReader, Read, Write};
use std::process::{Child, Command, Stdio};

/// A script that is typed a part at a time. Its two streams are read as one.
struct Dialogue {
    child: Child,
    answers: BufReader<PipeReader>,
}

impl Dialogue {
    fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let child = Command::new(BINARY)
            .args(arguments)
            .current_dir(folder.path(""))
            .env_remove("COLUMNS")
            .stdin(Stdio::piped())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn();
        Self {
            child: child.unwrap(),
            answers: BufReader::new(reader),
        }
    }

    fn ask(&mut self, lines: &str) -> String {
        let typing = self.child.stdin.as_mut().unwrap();
        typing
            .write_all(format!("{lines}\n:help quit\n").as_bytes())
            .unwrap();
        let answers = self.answers.by_ref().lines().map(Result::unwrap);
        let answers = answers.take_while(|line| !line.contains("gpm> :quit"));
        let answer: String = answers.map(|line| line + "\n").collect();
        answer.split("  :quit ").next().unwrap().to_owned()
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        self.child.wait().unwrap();
    }
}

#[test]
fn a_job_reads_its_files_afresh_and_keeps_its_points() {
    let folder = project().with("row.gpm", "$DEF,ROW,<?1=?2>;$DEF,OLD,1;!\n");
    let mut dialogue = Dialogue::start(&folder, &["debug", "expand", "-D", "N=7", "menu.gpm"]);
    dialogue.ask(":b menu.gpm:6\n:c\n:c\n:env save before\n$ROW,typed,later;");
    folder.write("row.gpm", "$DEF,ROW,<?2 $N; ?1>;!\n");
    let answer = dialogue.ask(":restart\n:c\n:c\n:env diff before");
    assert_eq!(places(&answer), ["menu.gpm:6:1"]);
    assert_has(&answer, "4 7 cake\n");
    assert_has(&answer, "- OLD");
    assert_eq!(dialogue.ask(":env").matches("ROW ").count(), 1);
}

#[test]
fn what_was_loaded_and_typed_before_is_made_again() {
    let folder = project();
    let mut dialogue = Dialogue::start(&folder, &[]);
    dialogue.ask("$DEF,A,a;\n:load row.gpm\n$NOTE,once;$DEF,B,b;\n$ROW,$A;,$B;;");
    folder.write("row.gpm", "$DEF,ROW,<?2?1>;");
    let answer = dialogue.ask(":restart\n:c");
    assert_has(&answer, "\nba\n");
    assert!(!answer.contains("once"));
    assert_eq!(dialogue.ask(":undo\n:undo\n$ROW,1,2;"), "1=2\n");
}

#[test]
fn a_point_moves_if_its_line_has_lost_its_call() {
    let folder = project();
    let mut dialogue = Dialogue::start(&folder, &["debug", "menu.gpm"]);
    dialogue.ask(":b menu.gpm:4\n:b menu.gpm:6");
    folder.write("menu.gpm", "$INCLUDE,row.gpm;\n\n\n\n$ROW,a,b;\n");
    let answer = dialogue.ask(":restart\n:c");
    assert_has(&answer, "1: break menu.gpm:5  (moved from line 4");
    assert_has(
        &answer,
        "warning: point 2 cannot be hit: there is no line menu.gpm:6",
    );
    assert_eq!(places(&answer), ["menu.gpm:5:1"]);
}

#[test]
fn a_file_that_is_edited_before_it_is_included_keeps_its_point() {
    let folder = project();
    let mut dialogue = Dialogue::start(&folder, &["debug", "menu.gpm"]);
    dialogue.ask(":b row.gpm:1");
    folder.write("row.gpm", " $DEF,ROW,new;");
    let file = std::fs::File::options()
        .write(true)
        .open(folder.path("row.gpm"));
    file.unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    assert_has(&dialogue.ask(":c"), "breakpoint 1\nrow.gpm:1:2");
}

#[test]
fn a_program_is_made_again_from_its_macros() {
    let folder = project().with("p.gpm", "$DEF,GET,<4 +1>;$GET;  8 ;+0\n");
    let mut dialogue = Dialogue::start(&folder, &[]);
    assert_has(&dialogue.ask(":load p.gpm\n:asm\n:run"), "A=1");
    folder.write("p.gpm", "$DEF,GET,<4 +2>;$GET;  8 ;+0\n");
    let answer = dialogue.ask(":restart\n:c");
    assert_has(&answer, "#0 at 8");
    assert_has(&answer, "with A=2");
}

#[test]
fn a_fault_in_an_earlier_file_is_reported() {
    let folder = project();
    let mut dialogue = Dialogue::start(&folder, &[]);
    dialogue.ask(":load row.gpm\n:debug $ROW,a,b;");
    folder.write("row.gpm", "$NO;");
    assert_has(
        &dialogue.ask(":restart"),
        "UNDEFINED MACRO\n --> row.gpm:1:1",
    );
}

#[test]
fn there_may_be_nothing_to_restart() {
    assert_has(
        &project().pipe(&[], ":restart").message(2),
        "there is nothing to restart",
    );
}
