//! `gpm903 sim`.

#[path = "../common/mod.rs"]
mod common;

mod keyboard;
mod plotter;
mod tear_off;

use common::{Folder, Run};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;
use std::collections::BTreeMap;

/// A subroutine that punches A as three rows of six bits.
const SHOW: &str = "
SHOW +0 5 WORD
     14 8180 6 &77 15 6144
     4 WORD 14 8186 6 &77 15 6144
     4 WORD 6 &77 15 6144
     0 SHOW /8 1
WORD +0";

fn sim(source: &str, flags: &str) -> (Run, Folder) {
    let folder = Folder::empty()
        .with("a.sir", source)
        .with("ab.raw", b"AB")
        .with("c.txt", "C");
    let arguments: Vec<_> = ["sim"].into_iter().chain(flags.split(' ')).collect();
    (folder.run(&arguments), folder)
}

fn punched(folder: &Folder) -> Vec<u8> {
    std::fs::read(folder.path("out.raw")).unwrap()
}

fn punched_words(folder: &Folder) -> Vec<u32> {
    punched(folder)
        .chunks(3)
        .map(|rows| rows.iter().fold(0, |word, &row| word << 6 | u32::from(row)))
        .collect()
}

/// Q is seen as function 3 stores it, shifted right one place.
#[rstest]
#[case::load_b("0 +6 4 1", 6, 3)]
#[case::add_wraps("4 -1 1 +3", 2, 0)]
#[case::negate_and_add("4 +3 2 +10", 7, 5)]
#[case::store_q_clears_the_top_bit("0 -1 3 X 4 X", 0o377777, 0o377777)]
#[case::collate("4 &170 6 &55", 0o50, 0)]
#[case::jump_if_zero_sets_q("4 +1 7 100", 1, 50)]
#[case::jump_if_negative_sets_q("4 +1 9 200", 1, 100)]
#[case::jumps_taken("7 ;+2 10 X 4 -1 9 ;+2 10 X 0 +0 4 X", 0, 0)]
#[case::count_wraps("4 -1 5 X 10 X 4 X", 0, 0)]
#[case::store_s("0 +6 11 X 4 X", 34, 0)]
#[case::multiply("4 +.5 12 -.5", 0o700000, 0)]
#[case::multiply_integers("4 -6 12 +7", 0o777777, 0o377726)]
#[case::multiply_marks_a_negative("4 -6 12 +0 14 18", 1, 0)]
#[case::divide("4 +.25 13 +.5", 0o200001, 0o100000)]
#[case::divide_by_a_negative("4 +8 12 +1 13 -2", 0o777773, 0o377775)]
#[case::divide_a_negative("4 -40 12 +1 13 +9", 0o777773, 0o377775)]
#[case::divide_zero_by_a_negative("4 +0 12 +1 13 -9", 0o777777, 0o377777)]
#[case::divide_overflows("4 +100 13 +3", 0o777641, 0o377720)]
#[case::divide_by_zero("4 &252525 13 +0", 0o525253, 0o252525)]
#[case::shift_left_takes_from_q("0 &600000 4 +1 14 2", 7, 0)]
#[case::shift_right_keeps_the_sign("4 -3 14 8191", 0o777776, 0o200000)]
#[case::shift_far("4 -3 14 6144", 0o777777, 0o377777)]
#[case::modifier("0 -1 /4 X+1 /1 8181", 0o777775, 4090)]
#[case::a_modified_shift_starts_with_its_field_in_q("0 +2 4 +0 /14 16", 16, 0)]
#[case::the_last_address_that_ends_a_level("4 =0 35 5 6 15 7183 4 6", 36, 0)]
#[case::s_is_word_0("4 0", 33, 0)]
#[case::storing_s_jumps("4 =8 35 5 0 4 +1", 0o200043, 0)]
#[case::initial_instructions_are_read_only("5 8181 10 8181 4 8181", 8180, 0)]
#[case::reader_shifts_in("15 2048 15 2048", 65 << 7 | 66, 0)]
#[case::plotter("4 +1 15 4864", 1, 0)]
fn functions(#[case] code: &str, #[case] a: u32, #[case] half_q: u32) {
    let source =
        format!("^32 {code} 3 Q 11 SHOW 8 SHOW+1 4 Q 11 SHOW 8 SHOW+1 8 ;+0 X +0 Q +0 {SHOW}");
    let (run, folder) = sim(
        &source,
        "--load a.sir --reader ab.raw --jump 32 --punch out.raw",
    );
    run.output();
    assert_eq!(punched_words(&folder), [a, half_q]);
}

#[rstest]
#[case::a_trigger_starts_it("< 4 +72 15 6148 8 ;+0", "--load a.sir", "H")]
#[case::a_trigger_waits_for_its_tape("< 15 2048 15 6148 8 ;+0", "--load a.sir --reader c.txt", "C")]
#[case::a_jump_replaces_a_trigger("< 4 +72 GO 1 +65 15 6148 8 ;+0", "--load a.sir --jump go", "A")]
#[case::jumps_repeat(
    "10 N 4 N 15 6148 8 ;+0 N +64",
    "--load a.sir --jump 8 --jump &10",
    "AB"
)]
#[case::the_punch_prints_if_it_has_no_file(
    "< 4 +72 15 6144 4 +141 15 6144 4 +10 15 6148 8 ;+0",
    "--load a.sir",
    "H\n"
)]
#[case::a_held_machine_takes_the_next_tape(
    "L 4 +0 15 2048 15 6148 1 -195 9 L 8 ;+0",
    "--load a.sir --reader ab.raw --jump 8 --reader c.txt",
    "ABC"
)]
#[case::a_jump_ends_a_wait_for_the_reader(
    "15 2048 8 ;+0 GO 4 +65 15 6148 8 ;+0",
    "--load a.sir --jump 8 --jump GO",
    "A"
)]
#[case::a_jump_ends_a_wait_for_the_keyboard(
    "15 2052 8 ;+0 GO 4 +65 15 6148 8 ;+0",
    "--load a.sir --jump 8 --jump GO",
    "A"
)]
#[case::a_tape_is_put_in_during_a_wait_for_the_keyboard(
    "15 2052 8 ;+0 GO 15 2048 15 6148 8 ;+0",
    "--load a.sir --jump 8 --reader c.txt --jump GO",
    "C"
)]
#[case::a_wait_outlasts_a_change_of_store(
    "15 2048 0 +9000 /5 0 15 6148 8 ;+0",
    "--load a.sir --jump 8 --store 16K --reader c.txt",
    "C"
)]
#[case::a_tape_after_a_triggered_program_is_not_for_the_one_that_waited(
    "15 2048 8 ;+0 < 15 2048 15 6148 8 ;+0",
    "--load a.sir --jump 8 --load a.sir --reader c.txt",
    "C"
)]
#[case::an_interrupt_is_taken_during_a_wait_and_the_read_is_tried_again(
    "^4 0 THREE +0 0 FOUR $ 15 7168 FOUR 15 2048 15 6148 8 ;+0 THREE 4 +51 15 6148 4 +0 15 7168",
    "--load a.sir --jump 8 --interrupt 3 --reader c.txt",
    "3C"
)]
#[case::a_far_call_leaves_the_module_in_q(
    "0 +8192 /8 0 ^8192 11 L 14 18 14 8185 1 L 15 6148 8 ;+0 L +0",
    "--store 16K --load a.sir --jump 8",
    "A"
)]
#[case::a_large_store_frees_the_initial_instructions(
    "4 =0 11 5 6 15 7168 4 +65 5 8181 4 8181 15 6148 8 ;+0",
    "--store 16K --load a.sir --jump 8",
    "A"
)]
#[case::a_small_store_does_not(
    "4 =0 11 5 6 15 7168 4 +65 5 8181 4 8181 15 6148 8 ;+0",
    "--load a.sir --jump 8",
    "t"
)]
fn runs(#[case] source: &str, #[case] flags: &str, #[case] printed: &str) {
    assert_eq!(sim(source, flags).0.output(), printed);
}

#[test]
fn each_level_has_its_own_s_and_b() {
    let source = "
        ^2 0 TWO +50 0 THREE +1 0 FOUR +52 $
        15 7168
        FOUR 4 7 15 6148 8 ;+0
        THREE /4 TABLE 15 6148 15 7168 8 THREE
        TWO 4 3 15 6148 15 7168 8 TWO
        TABLE +0 +51";
    assert_eq!(
        sim(
            source,
            "--load a.sir --jump 8 --interrupt 3 --interrupt 2 --interrupt 3"
        )
        .0
        .output(),
        "4323"
    );
}

#[rstest]
#[case(
    "15 2048",
    "error: the reader ran off the end of its tape at 10: 15 2048\n --> a.sir:2:1\n  |\n2 | 15 2048\n  | ^^^^^^^\n  |\n  \
     = help: a further --reader would let it go on\n"
)]
#[case(
    "15 2052",
    "error: the teleprinter has no more input at 10: 15 2052\n --> a.sir:2:1\n  |\n2 | 15 2052\n  | ^^^^^^^\n"
)]
#[case(
    "15 99",
    "error: unknown device 99 at 10: 15 99\n --> a.sir:2:1\n  |\n2 | 15 99\n  | ^^^^^\n"
)]
#[case(
    "15 7184",
    "error: unknown device 7184 at 10: 15 7184\n --> a.sir:2:1\n  |\n2 | 15 7184\n  | ^^^^^^^\n"
)]
#[case(
    "14 3000",
    "error: unknown device 3000 at 10: 14 3000\n --> a.sir:2:1\n  |\n2 | 14 3000\n  | ^^^^^^^\n"
)]
#[case(
    "0 +9000 /5 1",
    "error: address 9001 is outside the store of 8K at 11: /5 1\n --> a.sir:2:9\n  |\n2 | 0 +9000 /5 1\n  |         ^^^^\n  |\n  \
     = help: --store 16K has that word\n"
)]
#[case(
    "0 -1 /8 0",
    "error: address 65535 is outside the store of 8K, and the program has jumped or run on to it\n |\n \
     = help: --store 64K has that word\n"
)]
#[case(
    "8 ;+1 8 ;-1",
    "error: the step limit of 9001 instructions was reached at 11: 8 10\n --> a.sir:2:7\n  |\n2 | 8 ;+1 8 ;-1\n  |       ^^^^^\n"
)]
#[case(
    "8 100",
    "error: unknown device 8177 at 8180: /15 8189\n |\n = help: the program ran on to the end of the store; `8 ;+0` would stop it\n"
)]
fn a_stop_names_its_instruction_and_keeps_the_tape(#[case] code: &str, #[case] message: &str) {
    let (run, folder) = sim(
        &format!("4 +7 15 6144\n{code}"),
        "--load a.sir --jump 8 --max-steps 9001 --punch out.raw",
    );
    assert_eq!(run.message(1), message);
    assert_eq!(punched(&folder), [7]);
}

#[rstest]
#[case(
    "--load a.sir",
    2,
    "error: nothing starts the machine: give --jump, --boot, or a program with a `<`\n"
)]
#[case(
    "--load a.sir --jump NOPE",
    2,
    "error: the program has no label NOPE\n"
)]
#[case(
    "--jump 65536",
    2,
    "error: 65536 is not a label or an address from 0 to 65535\n"
)]
#[case(
    "--boot none.bin",
    2,
    "error: cannot read none.bin: no such file or folder\n"
)]
#[case(
    "--boot ab.raw --punch ab.raw",
    2,
    "error: cannot write ab.raw: it is also an input\n"
)]
#[case(
    "--tear-off ab.raw --boot ab.raw",
    2,
    "error: --tear-off ab.raw must come after the --jump, --boot or --load that punches the tape\n"
)]
#[case(
    "--boot ab.raw --tear-off ./ab.raw",
    2,
    "error: cannot write ./ab.raw: it is also an input\n"
)]
#[case(
    "--boot ab.raw --tear-off t.bin --reader t.bin --tear-off ./t.bin",
    2,
    "error: cannot write ./t.bin: it is named for two outputs\n"
)]
#[case(
    "--boot ab.raw --tear-off t.bin --punch t.bin",
    2,
    "error: cannot write t.bin: it is named for two outputs\n"
)]
#[case(
    "--boot ab.raw --reader t.bin --tear-off t.bin",
    2,
    "error: cannot read t.bin: no such file or folder\n"
)]
#[case(
    "--boot ab.raw --punch p --plot p",
    2,
    "error: cannot write p: it is named for two outputs\n"
)]
#[case(
    "--boot ab.raw --plot p.png",
    2,
    "error: p.png must end in .svg, the only format in which a plot is written\n"
)]
#[case(
    "--store 8K --load a.sir --jump 8",
    1,
    "error: a.sir reaches word 9000, outside the store of 8K; put --store 16K first\n"
)]
fn usage_errors(#[case] flags: &str, #[case] status: i32, #[case] message: &str) {
    assert_eq!(
        sim("^9000 +1", &format!("--store 16K {flags}"))
            .0
            .message(status),
        message
    );
}

#[test]
fn statistics_count_the_modifier_shifts_and_devices() {
    let (run, _) = sim("/4 100 14 3 15 6144 7 ;+0", "--load a.sir --jump 8 --stats");
    assert_eq!(
        run.message(0),
        "dynamic stop at 11: 7 11\n4 instructions, 0.009109 s of simulated time\n"
    );
}

#[rstest]
fn a_wait_that_no_action_ends_is_a_fault(
    #[values(
        "--store 16K",
        "--load a.sir",
        "--interrupt 3",
        "--reader c.txt",
        "--tear-off t.raw"
    )]
    action: &str,
) {
    let (run, _) = sim(
        "15 6144 15 2052 8 ;+0",
        &format!("--load a.sir --jump 8 {action}"),
    );
    assert!(
        run.message(1)
            .starts_with("error: the teleprinter has no more input at 9")
    );
}

#[test]
fn a_jump_from_an_unfinished_boot_is_warned_of() {
    assert_eq!(
        sim("8 ;+0", "--load a.sir --boot ab.raw --jump 8")
            .0
            .message(0),
        "warning: the loader was still reading at 8183: the booted tape may be cut short, or not a binary tape\n"
    );
}

#[test]
fn a_booted_tape_starts_itself_and_leaves_its_end_in_the_reader() {
    let folder = Folder::empty().with("a.sir", "^8200 < L 4 +0 15 2048 7 L 15 6148 8 ;+0");
    folder.run(&["asm", "a.sir", "-o", "a.bin"]).output();
    folder.write("a.bin", folder.read("a.bin") + "72");
    assert_eq!(
        folder
            .run(&["sim", "--store", "16K", "--boot", "a.bin"])
            .output(),
        "H"
    );
}

/// Runs of words, most of them near the edges that a loader must mind.
fn scattered_words() -> impl Strategy<Value = BTreeMap<u32, u32>> {
    let address = prop_oneof![
        2..40_u32,
        8160..8177_u32,
        8192..8200_u32,
        200..8000_u32,
        16380..16384_u32
    ];
    prop::collection::btree_map(address, prop_oneof![0..3_u32, 0..1_u32 << 18], 0..60)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Default::default() })]

    #[test]
    fn an_emitted_tape_boots_to_the_assembled_store(words in scattered_words()) {
        let source: String = words.iter().map(|(address, word)| format!("^{address} &{word:o}\n")).collect();
        let dump = format!("^100 L 0 AT /4 0 11 SHOW 8 SHOW+1 10 AT 4 AT 1 -16384 9 L 8 ;+0 AT +0 {SHOW}");
        let folder = Folder::empty().with("a.sir", source).with("dump.sir", dump);
        folder.run(&["asm", "--emit", "tape", "a.sir", "-o", "a.raw"]).output();
        folder.run(&["sim", "--store", "16K", "--boot", "a.raw", "--load", "dump.sir", "--jump", "L", "--punch", "out.raw"]).output();
        let store = punched_words(&folder);
        for address in (2..100).chain(200..8177).chain(8192..16384) {
            prop_assert_eq!(store[address as usize], words.get(&address).copied().unwrap_or(0), "word {}", address);
        }
    }
}
