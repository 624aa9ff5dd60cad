//! `--tear-off`.

use super::{Folder, sim};
use rstest::rstest;

/// Each entry at 8 punches the next letter. COPY punches a row from the reader, and FAIL punches one and faults.
const LETTERS: &str =
    "10 N 4 N 15 6144 STOP 8 ;+0 COPY 4 +0 15 2048 15 6144 8 ;+0 FAIL 15 6144 15 99 N +66";

/// Each file is given as `name=contents`, and starts as `old`.
#[rstest]
#[case::the_rest_is_printed("--jump 8 --jump 8 --tear-off a --jump 8", 0, "E", "a=CD")]
#[case::the_rest_goes_to_the_punch_file(
    "--jump 8 --tear-off a --jump 8 --tear-off b --jump 8 --punch c",
    0,
    "",
    "a=C b=D c=E"
)]
#[case::a_later_action_reads_the_new_rows(
    "--jump 8 --tear-off a --reader ./a --jump COPY --punch b",
    0,
    "",
    "a=C b=C"
)]
#[case::the_extension_gives_the_format(
    "--jump 8 --tear-off a.900 --reader a.900 --jump COPY",
    0,
    "C",
    "a.900=<!_67_!>"
)]
#[case::a_failed_run_keeps_the_current_tape(
    "--jump 8 --tear-off a --jump 8 --jump FAIL --tear-off b --tear-off c --punch d",
    1,
    "",
    "a=C b=DD c=old d=old"
)]
#[case::a_failed_run_with_no_tape_replaces_nothing("--jump FAIL+1 --tear-off a", 1, "", "a=old")]
fn tapes_are_torn_off(
    #[case] flags: &str,
    #[case] status: i32,
    #[case] printed: &str,
    #[case] files: &str,
) {
    let folder = Folder::empty().with("p.sir", LETTERS);
    let files = || files.split(' ').map(|file| file.split_once('=').unwrap());
    files().for_each(|(name, _)| folder.write(name, "old"));
    let run = folder.run(
        &format!("sim --load p.sir {flags}")
            .split(' ')
            .collect::<Vec<_>>(),
    );
    assert_eq!(
        (run.status, run.stdout.as_str()),
        (status, printed),
        "{}",
        run.stderr
    );
    for (name, contents) in files() {
        assert_eq!(folder.read(name), contents.replace('_', " "), "{name}");
    }
}

#[test]
fn an_empty_or_unfinished_tape_is_reported() {
    let (run, folder) = sim(
        LETTERS,
        "--load a.sir --jump STOP --tear-off t --jump FAIL --tear-off u",
    );
    assert!(run.message(1).starts_with(
        "warning: nothing was punched, so t is empty\nnote: u has the 1 row punched before the run failed\nerror: unknown device 99"
    ));
    assert_eq!(folder.read("t"), "");
}

#[rstest]
#[case::booted("b.raw", "--tear-off t.bin --boot t.bin", "H")]
#[case::loaded("b.txt", "--tear-off t.txt --load t.txt", "H")]
#[case::entered_at_a_label("b.txt", "--tear-off t.900 --load t.900 --jump GO", "A")]
fn a_torn_off_program_is_run(#[case] tape: &str, #[case] flags: &str, #[case] printed: &str) {
    let folder = Folder::empty()
        .with("copy.sir", "< L 4 +0 15 2048 15 6144 8 L")
        .with(
            "b.txt",
            "< 4 +72 OUT 15 6148 8 ;+0 GO 4 +65 8 OUT\n<! halt !>",
        );
    folder.run(&["asm", "b.txt", "-o", "b.raw"]).output();
    let command = format!("sim --load copy.sir --reader {tape} {flags}");
    let run = folder.run(&command.split(' ').collect::<Vec<_>>());
    assert_eq!(
        (run.status, run.stdout.as_str(), run.stderr.as_str()),
        (0, printed, "")
    );
}
