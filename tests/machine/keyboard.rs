//! The teleprinter's keyboard, piped and at a terminal.

#[cfg(unix)]
use super::common::BINARY;
use super::{Folder, punched};

const ECHO_A_LINE: &str = "< 4 +63 15 6148 L 4 +0 15 2052 15 6148 1 -10 7 ;+0 8 L";

#[test]
fn the_teleprinter_reads_standard_input() {
    let folder = Folder::empty().with("a.sir", ECHO_A_LINE);
    assert_eq!(
        folder
            .pipe(&["sim", "--load", "a.sir"], "£1 up\r\nunread\n")
            .output(),
        "?#1 up\n"
    );
    let message = folder.pipe(&["sim", "--load", "a.sir"], "é\n").message(2);
    assert_eq!(
        message,
        "error: cannot read <stdin>: line 1: the teleprinter has no key for `é`\n"
    );
}

#[cfg(unix)]
#[test]
fn at_a_terminal_it_prompts_first_and_ctrl_c_keeps_the_tape() {
    let folder = Folder::empty().with("a.sir", "< L 4 +63 15 6148 4 +0 15 2052 15 6144 8 L");
    let mut command = std::process::Command::new(BINARY);
    command
        .current_dir(folder.path(""))
        .args(["sim", "--load", "a.sir", "--punch", "out.raw"]);
    let mut terminal = rexpect::session::spawn_command(command, Some(30_000)).unwrap();
    terminal.exp_string("?").unwrap();
    terminal.send_line("A").unwrap();
    terminal.exp_string("??").unwrap();
    terminal.send_control('c').unwrap();
    terminal
        .exp_string("stopped by Ctrl-C at 11: 15 2052")
        .unwrap();
    assert_eq!(punched(&folder), [65, 10]);
}

#[test]
fn return_sends_one_code_and_a_tape_of_text_has_two() {
    let copy = |device| format!("< L 4 +0 15 {device} 15 6144 1 -46 7 ;+0 8 L");
    let folder = Folder::empty()
        .with("keys.sir", copy(2052))
        .with("tape.sir", copy(2048));
    folder.write("a.txt", "A\nB\r\n.");
    folder
        .pipe(
            &["sim", "--load", "keys.sir", "--punch", "out.raw"],
            folder.read("a.txt"),
        )
        .output();
    assert_eq!(punched(&folder), [65, 10, 66, 10, 46]);
    folder
        .run(&[
            "sim", "--load", "tape.sir", "--reader", "a.txt", "--punch", "out.raw",
        ])
        .output();
    assert_eq!(punched(&folder), [65, 141, 10, 66, 141, 10, 46]);
}

#[cfg(unix)]
#[test]
fn at_a_terminal_ctrl_d_leads_to_the_next_action_and_typing_goes_on() {
    let source = "4 +63 15 6148 15 2052 8 ;+0 GO 4 +33 15 6148 4 +0 15 2052 15 6144 8 ;+0";
    let folder = Folder::empty().with("a.sir", source);
    let mut command = std::process::Command::new(BINARY);
    command
        .current_dir(folder.path(""))
        .args("sim --load a.sir --jump 8 --jump GO --punch out.raw".split(' '));
    let mut terminal = rexpect::session::spawn_command(command, Some(30_000)).unwrap();
    terminal.exp_string("?").unwrap();
    terminal.send_control('d').unwrap();
    terminal.exp_string("!").unwrap();
    terminal.send_line("A").unwrap();
    terminal.exp_eof().unwrap();
    assert_eq!(punched(&folder), [65]);
}
