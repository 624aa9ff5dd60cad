//! Every command of the debugger at a pseudo-terminal, wide and narrow.

use crate::common::{BINARY, Folder, from_terminal};
use crate::{assert_has, project};
use rexpect::session::PtySession;
use rstest::rstest;
use std::process::Command;
use unicode_width::UnicodeWidthStr;

/// The line editor sends these as it starts to read, and when it has its line.
const READY: &str = "\x1b[?2004h";
const TAKEN: &str = "\x1b[?2004l";

/// Runs the program under a shell, in which `"$0"` names it.
fn terminal(folder: &Folder, columns: usize, line: &str) -> PtySession {
    let mut command = Command::new("sh");
    command
        .args([
            "-c",
            &format!("stty cols {columns} rows 50; {line}"),
            BINARY,
        ])
        .current_dir(folder.path(""))
        .envs([("TERM", "xterm"), ("NO_COLOR", "1")])
        .env("XDG_STATE_HOME", folder.path("state"));
    rexpect::session::spawn_command(command, Some(60_000)).unwrap()
}

fn ask(terminal: &mut PtySession, line: &str) -> String {
    terminal.send(&format!("{line}\r")).unwrap();
    terminal.flush().unwrap();
    terminal.exp_string(TAKEN).unwrap();
    from_terminal(&terminal.exp_string(READY).unwrap())
}

#[rstest]
#[case(
    "a folder with a long name/menu.gpm",
    "$DEF,ROW,<?1=?2>;\n\n\n",
    "$ROW,ITEM,2;\n"
)]
#[case(
    "a folder with a long name/menu.ml1",
    "MCSKIP MT,<>\nMCINS %.\nMCDEF ROW WITHS ( , ) AS <%A1.=%A2.>\n",
    "ROW(ITEM,2)\n"
)]
fn every_command_fits(
    #[case] file: &str,
    #[case] definition: &str,
    #[case] call: &str,
    #[values(80, 40)] columns: usize,
) {
    let call = "\tsome 漢字 prose ".repeat(5) + &call.replace("ITEM", &"a long item ".repeat(12));
    let folder = project().with(file, definition.to_owned() + &call.repeat(9));
    let mut terminal = terminal(&folder, columns, &format!(r#"exec "$0" debug '{file}'"#));
    let mut shown = from_terminal(&terminal.exp_string(READY).unwrap());
    let name = file.rsplit('/').next().unwrap();
    let steps = [
        (":list", "3 |"),
        (":list ROW", "ROW"),
        (":b FILE:4", "1: break"),
        (":tbreak ROW if 1", "temporary"),
        (":display ?1", "1: ?1 ="),
        (":c", "^^^"),
        (":b ROW", "3: break"),
        (":ignore 3 1", "1 hit"),
        (":c 2", "breakpoint 3"),
        (":disable 1 3", ""),
        (":break", "disabled"),
        (":until FILE:10", "enter ROW"),
        (":enable 1", ""),
        (":p ?1", "a long item"),
        (":step", "#"),
        (":up", "ROW"),
        (":down", "#"),
        (":bt", "#0 ROW"),
        (":frame 0", "item 2: 2"),
        (":output", "some"),
        (":find item", "item"),
        (":why 4:99", "came out during"),
        (":tree", "× "),
        (":profile", "steps in all"),
        (":goto 5:99", "has just come out"),
        (":next", "#"),
        (":finish", "gave"),
        (":back", "#"),
        (":reverse", "breakpoint 1"),
        (":env", "ROW"),
        (":show ROW", "ROW"),
        (":restart", "#0 enter"),
        (":help", ":restart"),
        (":help break", "gpm> :break"),
    ];
    for (line, expected) in steps {
        let answer = ask(&mut terminal, &line.replace("FILE", name));
        assert_has(
            &answer.split_whitespace().collect::<Vec<_>>().join(" "),
            expected.trim(),
        );
        assert!(!answer.contains("error"), "{line}: {answer}");
        shown += &answer;
    }
    for line in [
        ":list nosuch/file/with/a/long/name.gpm:1",
        ":p $NO, MCSET P99=1;",
    ] {
        shown += &ask(&mut terminal, line);
    }
    for line in shown.lines() {
        assert!(line.trim().width() <= columns, "{line:?}");
    }
}

#[test]
fn a_fault_at_a_terminal_ends_with_the_line_that_debugs_it() {
    let folder = project().with("my page.gpm", "$NO;");
    let words = "expand -D 'A=$x y' -I inc 'my page.gpm'";
    let shown = terminal(&folder, 80, &format!(r#""$0" {words}"#))
        .exp_eof()
        .unwrap();
    assert!(
        shown.ends_with(&format!("to debug it:\r\n  {BINARY} debug {words}\r\n")),
        "{shown}"
    );
    assert!(
        !folder
            .run(&["expand", "my page.gpm"])
            .message(1)
            .contains("debug")
    );
}

#[test]
fn a_job_may_have_standard_input_while_the_terminal_gives_the_commands() {
    let folder = project();
    let mut terminal = terminal(&folder, 80, r#"exec "$0" debug expand < menu.gpm"#);
    assert_has(&terminal.exp_string(READY).unwrap(), "<stdin>:1:1");
    assert_has(&ask(&mut terminal, ":restart"), "<stdin>:1:1");
    assert_has(&ask(&mut terminal, ":c"), "cake=4");
}
