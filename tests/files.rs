//! Every command reads and writes files in the same way.

mod common;

use common::{BINARY, Folder};
use rstest::rstest;
use std::fs::File;
use std::process::{Command, Stdio};

/// The arguments before a file, its extension, a text for it, and what that prints.
type Kind = (
    &'static [&'static str],
    &'static str,
    &'static str,
    &'static str,
);

const KINDS: [Kind; 9] = [
    (
        &["expand"],
        "gpm",
        "$DEF,É,<ça\n>;!\n$É;$LEN,\n;!\n",
        "ça\n1",
    ),
    (&["run"], "repl", "$DEF,É,ça;\n$É;\n:expect ça\n", "ça\n"),
    (
        &["asm", "--emit", "words"],
        "sir",
        "(déjà)\nA 4 A\n8 A\n",
        "8 100010\n9 200010\n",
    ),
    (
        &["sim", "--load"],
        "sir",
        "(déjà)\n< 4 +65  15 6148\n8 ;+0\n",
        "A",
    ),
    (
        &["lowl"],
        "lwl",
        " PRGST 'A'\n[BEGIN] RMESS 'hi$'\n GOSUB MDQUIT,X\n PRGEN\n",
        "hi\n",
    ),
    (&["ml1"], "ml1", "MCDEF É AS ça\nÉ\n", "ça\n"),
    (&["sap"], "sap", "replace É <;30 ça>;\nÉ\n", "30 ça\n"),
    (
        &["expand"],
        "900",
        "$DEF,A,£;<! R !>!\n$A;<! halt !>\n",
        "#",
    ),
    (&["expand"], "bin", "(déjà)\n65\n66\n", "AB"),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[rstest]
#[case::utf8(|text: &str| text.into())]
#[case::byte_order_mark(|text: &str| format!("\u{feff}{text}").into())]
#[case::cr_lf(|text: &str| text.replace('\n', "\r\n").into())]
#[case::cr(|text: &str| text.replace('\n', "\r").into())]
#[case::no_final_newline(|text: &str| text.trim_end().into())]
#[case::windows_1252(|text: &str| text.chars().map(|character| character as u8).collect())]
#[case::utf16_le(|text: &str| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes))]
#[case::utf16_be(|text: &str| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes))]
#[case::utf16_with_no_mark(|text: &str| utf16(text, u16::to_le_bytes))]
fn every_form_of_a_file_gives_the_same_result(#[case] save: fn(&str) -> Vec<u8>) {
    for (arguments, extension, text, printed) in KINDS {
        let name = format!("mes données/un été.{extension}");
        let run = Folder::empty()
            .with(&name, save(text))
            .run(&[arguments, &[&name]].concat());
        assert_eq!(run.output(), printed, "{arguments:?}");
    }
}

#[test]
fn a_guess_is_noted_once_and_encoding_settles_it() {
    for (arguments, extension, text, printed) in KINDS {
        let name = format!("a.{extension}");
        let bytes: Vec<u8> = text.chars().map(|character| character as u8).collect();
        let folder = Folder::empty().with(&name, bytes);
        let note = format!(
            "note: {name} is read as windows-1252, which is a guess; --encoding NAME settles it\n"
        );
        let guessed = folder.run(&[arguments, &[&name]].concat());
        // The numbers of a decimal tape are the same in any code page.
        let needs_guess = !text.is_ascii() && extension != "bin";
        assert_eq!(guessed.message(0), if needs_guess { &note } else { "" });
        let told = folder.run(&[arguments, &[&name, "--encoding", "cp1252"]].concat());
        assert_eq!(
            (&*told.stdout, &*told.stderr),
            (printed, ""),
            "{arguments:?}"
        );
    }
}

#[rstest]
#[case(&["expand"], "$INCLUDE,a;$INCLUDE,a;", "дада")]
#[case(&[], ":load a", "да\n")]
#[case(&[], "$INCLUDE,a;", "да\n")]
#[case(&["ml1", "a"], "", "да")]
fn the_encoding_reaches_every_file(
    #[case] arguments: &[&str],
    #[case] input: &str,
    #[case] output: &str,
) {
    let folder = Folder::empty().with("a", b"\xe4\xe0");
    let run = folder.pipe(
        &[&["--encoding", "windows-1251"], arguments].concat(),
        input,
    );
    assert_eq!(
        (run.stdout.trim_end(), &*run.stderr),
        (output.trim_end(), "")
    );
}

#[test]
fn a_saved_chain_is_utf8_whatever_the_encoding() {
    let folder = Folder::empty();
    folder.pipe(&[], "$DEF,A,да;\n:env write saved").output();
    let run = folder.pipe(&["--encoding", "gbk"], ":load saved\n$A;");
    assert_eq!(run.output(), "да\n");
}

#[test]
fn an_unknown_encoding_is_refused() {
    let message = Folder::empty()
        .run(&["expand", "--encoding", "ebcdic"])
        .message(2);
    assert!(message.contains("such as utf-8"), "{message}");
}

#[test]
fn a_depfile_has_an_empty_rule_for_each_file() {
    let folder = Folder::empty()
        .with("main", "$INCLUDE,<a $#:b>;")
        .with("a $#:b", "");
    let run = folder.run(&["expand", "main", "-o", "out", "--depfile", "out.d"]);
    assert_eq!(run.message(0), "");
    assert_eq!(
        folder.read("out.d"),
        "out: main a\\ $$\\#\\:b\nmain:\na\\ $$\\#\\:b:\n"
    );
}

#[cfg(unix)]
#[rstest]
fn a_name_that_make_would_misread_is_refused(
    #[values("a;b", "a|b", "a\\b", "a=b", "a\tb", "a\nb", "a(b)")] name: &str,
) {
    let folder = Folder::empty().with(name, "text");
    let message = folder
        .run(&["expand", name, "-o", "out", "--depfile", "out.d"])
        .message(2);
    assert!(
        message.starts_with("error: --depfile cannot name a"),
        "{message}"
    );
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}

#[rstest]
#[case("a'b", "ninja may misread the `'`")]
#[case("a%b", "make will stop if it is deleted, because of the `%`")]
fn a_name_that_may_give_trouble_draws_a_warning(#[case] name: &str, #[case] trouble: &str) {
    let run = Folder::empty()
        .with(name, "")
        .run(&["expand", name, "--depfile", "out.d"]);
    assert_eq!(
        run.message(0),
        format!("warning: --depfile names {name}, but {trouble}\n")
    );
}

#[rstest]
#[case(&["--no-prelude", "run", "s"])]
#[case(&["--stack", "1M", "--no-prelude", "--max-steps=9", "run", "s"])]
#[case(&["run", "--no-prelude", "s"])]
fn a_flag_may_come_before_its_command(#[case] arguments: &[&str]) {
    let folder = Folder::empty().with("s", "$DEFINED,ADD;");
    assert_eq!(folder.run(arguments).output(), "0\n");
}

#[test]
fn a_flag_before_a_command_that_lacks_it_is_refused() {
    let message = Folder::empty().run(&["--no-prelude", "expand"]).message(2);
    assert!(message.starts_with("error: unexpected argument '--no-prelude'"));
}

#[rstest]
#[case(":debug nosuch.gpm", "nosuch.gpm: no such file or folder")]
#[case(":debug nosuch", "nosuch: no such file or folder")]
#[case(":debug no such.gpm", "no such.gpm: no such file or folder")]
#[case(":debug folder", "folder: it is a folder")]
#[case(":asm nosuch.sir", "nosuch.sir: no such file or folder")]
fn a_missing_file_is_not_taken_for_text(#[case] line: &str, #[case] cause: &str) {
    let message = Folder::empty()
        .with("folder/a", "")
        .pipe(&[], line)
        .message(2);
    assert_eq!(message, format!("error: <stdin>:1: cannot read {cause}\n"));
}

#[rstest]
#[case("absent", "no such file or folder")]
#[case("folder", "it is a folder")]
#[case("binary", "this is a binary file, not text")]
fn what_cannot_be_read_gets_one_line(#[case] stem: &str, #[case] cause: &str) {
    for (arguments, extension, ..) in KINDS {
        let binary = b"\x7fELF\x02\x01\x01\0\0\0\x03\0>\0\xf0\x80\x01\0";
        let folder = Folder::empty()
            .with(&format!("folder.{extension}/a"), "")
            .with(&format!("binary.{extension}"), binary);
        let name = format!("{stem}.{extension}");
        assert_eq!(
            folder.run(&[arguments, &[&name]].concat()).message(2),
            format!("error: cannot read {name}: {cause}\n")
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gets_one_line() {
    for (arguments, extension, text, _) in KINDS {
        let name = format!("a.{extension}");
        let (folder, full) = (
            Folder::empty().with(&name, text),
            File::create("/dev/full").unwrap(),
        );
        let output = Command::new(BINARY)
            .args(arguments)
            .arg(folder.path(&name))
            .stdout(full)
            .output()
            .unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            message.ends_with("cannot write standard output: the disk is full\n"),
            "{arguments:?}: {message}"
        );
        assert_eq!(
            (output.status.code(), message.lines().count()),
            (Some(2), 1)
        );
    }
}

#[rstest]
#[case(&["expand", "in.raw", "-o", "./in.raw"])]
#[case(&["expand", "in.raw", "--depfile", "in.raw"])]
#[case(&["asm", "in.raw", "-o", "in.raw"])]
#[case(&["sim", "--boot", "in.raw", "--punch", "in.raw"])]
#[case(&["lowl", "in.raw", "--emit", "sir", "-o", "in.raw"])]
#[case(&["ml1", "in.raw", "-o", "in.raw"])]
#[case(&["sap", "in.raw", "-o", "in.raw"])]
#[case(&["tape", "convert", "in.raw", "in.raw"])]
fn an_input_is_never_replaced(#[case] arguments: &[&str]) {
    let folder = Folder::empty().with("in.raw", "<+1>");
    assert!(
        folder
            .run(arguments)
            .message(2)
            .ends_with("in.raw: it is also an input\n")
    );
    assert_eq!(folder.read("in.raw"), "<+1>");
}

#[test]
fn an_included_file_is_never_replaced() {
    let folder = Folder::empty().with("kept", "text");
    let message = folder
        .pipe(&["expand", "-o", "kept"], "$INCLUDE,kept;")
        .message(1);
    assert!(
        message.contains("cannot read kept: it is also an output"),
        "{message}"
    );
    assert_eq!(folder.read("kept"), "text");
}

#[rstest]
fn an_input_is_never_fed_its_own_output(
    #[values("expand", "ml1", "sap", "asm", "run")] command: &str,
) {
    let folder = Folder::empty().with("log", "+1\n");
    let log = File::options()
        .append(true)
        .open(folder.path("log"))
        .unwrap();
    let output = Command::new(BINARY)
        .arg(command)
        .arg(folder.path("log"))
        .stdout(log)
        .output()
        .unwrap();
    assert_eq!(
        output.stderr,
        b"error: cannot write standard output: it is also an input\n"
    );
    assert_eq!(folder.read("log"), "+1\n");
}

#[rstest]
fn a_folder_is_no_output(#[values(".", "absent/")] name: &str) {
    let message = Folder::empty().run(&["expand", "-o", name]).message(2);
    assert_eq!(
        message,
        format!("error: cannot write {name}: it is a folder\n")
    );
}

#[test]
fn two_outputs_never_share_a_file() {
    let message = Folder::empty()
        .run(&["expand", "-o", "out", "--depfile", "./out"])
        .message(2);
    assert_eq!(
        message,
        "error: cannot write ./out: it is named for two outputs\n"
    );
}

#[cfg(unix)]
#[test]
fn the_file_behind_a_stream_is_added_to() {
    let folder = Folder::empty().with("log", "old\n").with("in", "new\n");
    let log = File::options()
        .append(true)
        .open(folder.path("log"))
        .unwrap();
    Command::new(BINARY)
        .args(["expand", "-o", "/dev/stderr"])
        .arg(folder.path("in"))
        .stderr(log)
        .status()
        .unwrap();
    assert_eq!(folder.read("log"), "old\nnew\n");
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through() {
    let folder = Folder::empty();
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    for text in ["made", "replaced"] {
        folder.pipe(&["expand", "-o", "link"], text).output();
        assert_eq!(folder.read("real"), text);
    }
}

#[rstest]
#[case(":load in\n:env write ./in")]
#[case("$INCLUDE,in;\n:env write ./in")]
#[case(":reader in\n:punch ./in")]
fn the_prompt_never_replaces_what_it_has_read(#[case] lines: &str) {
    let folder = Folder::empty().with("in", "$DEF,A,1;");
    assert_eq!(
        folder.pipe(&[], lines).message(2),
        "error: <stdin>:2: cannot write ./in: it is also an input\n"
    );
    assert_eq!(folder.read("in"), "$DEF,A,1;");
}

#[test]
fn a_saved_chain_may_be_saved_again() {
    let folder = Folder::empty();
    folder.pipe(&[], "$DEF,A,1;\n:env write saved").output();
    folder
        .pipe(&[], ":load saved\n$SET,A,2;\n:env write saved")
        .output();
    assert_eq!(folder.pipe(&[], ":load saved\n$A;").output(), "2\n");
}

#[test]
fn a_carriage_return_ends_a_line_of_a_script() {
    assert_eq!(
        Folder::empty().pipe(&[], ":# old\rone\rtwo").output(),
        "one\ntwo\n"
    );
}

#[test]
fn a_failed_run_leaves_its_output_as_it_was() {
    let folder = Folder::empty().with("out", "old");
    folder
        .pipe(
            &["expand", "-o", "out", "--depfile", "out.d"],
            format!("{}$X;", "new\n".repeat(50_000)),
        )
        .message(1);
    assert_eq!(folder.read("out"), "old");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::empty().with("endless", "$USE,core;$FOR,I,1,9999999999,more;");
    let mut command = Command::new(BINARY);
    let mut child = command
        .arg("expand")
        .arg(folder.path("endless"))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[rstest]
#[case(&["completions", "bash"], "--depfile")]
#[case(&["completions", "zsh"], "thimbleby")]
#[case(&["completions", "fish"], "max-steps")]
#[case(&["man"], "depfile")]
#[case(&["man"], "With no command")]
#[case(&["man"], "63 for a frozen file")]
fn the_binary_describes_itself(#[case] arguments: &[&str], #[case] word: &str) {
    assert!(Folder::empty().run(arguments).output().contains(word));
}

#[test]
fn a_file_that_only_mentions_the_heading_is_no_saved_chain() {
    let prose = "See gpm903 chain format 2 for more.\n";
    let folder = Folder::empty().with("notes.gpm", prose);
    assert_eq!(folder.pipe(&[], ":load notes.gpm\n").output(), prose);
}
