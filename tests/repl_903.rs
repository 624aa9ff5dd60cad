//! The 903 at the prompt.

mod common;

use common::{Folder, Run};
use rstest::rstest;

/// Doubles N three times, in a subroutine.
const DOUBLING: &str = "\
START 0 -3
LOOP  4 1  5 LEFT
      11 TWICE  8 TWICE+1
      0 LEFT  10 1  4 1  9 LOOP
      4 N
END   8 END
TWICE +0  4 N  1 N  5 N  0 TWICE  /8 1
N     +5
LEFT  +0
";

fn folder() -> Folder {
    Folder::empty().with("a.sir", DOUBLING).with("a.txt", "A")
}

fn session(folder: &Folder, lines: &str) -> Run {
    folder.write("s", lines);
    folder.run(&["run", "s"])
}

/// What the commands print, without the lines that quote the source.
fn debugging(commands: &str) -> Vec<String> {
    let output = session(
        &folder(),
        &format!(":asm a.sir\n{}\n", commands.replace("; ", "\n")),
    )
    .output();
    output
        .lines()
        .skip(1)
        .filter(|line| !line.starts_with("   a.sir"))
        .map(str::to_owned)
        .collect()
}

#[rstest]
#[case::run(":run", "dynamic stop at 18 END after 42 instructions, with A=40")]
#[case::the_store_lasts(
    ":run; :run",
    "dynamic stop at 18 END after 42 instructions, with A=320"
)]
#[case::run_from(":run END-1", "dynamic stop at 18 END after 2 instructions, with A=5")]
#[case::next_passes_over_a_call(":step; :step 3; :next", "#0 at 13 LOOP+4: 0 26    A=10 Q=1 B=12")]
#[case::back_goes_into_it(
    ":step; :step 3; :next; :back",
    "#1 at 24 TWICE+5: /8 1    A=10 Q=12 B=12"
)]
#[case::finish(
    ":break TWICE+1; :run; :finish",
    "#0 at 13 LOOP+4: 0 26    A=10 Q=1 B=12"
)]
#[case::a_condition_on_b(":break LOOP if 3=-1; :run", "#0 at 9 LOOP: 4 1    A=-1 Q=9 B=-1")]
#[case::watch_backwards(
    ":run; :watch N; :reverse; :reverse",
    "#1 at 23 TWICE+4: 0 19    A=20 Q=0 B=-2"
)]
#[case::set_a_word(
    ":set N=-1; :run",
    "dynamic stop at 18 END after 42 instructions, with A=-8"
)]
#[case::set_an_order(
    ":set TWICE+2=1 LEFT; :run",
    "dynamic stop at 18 END after 42 instructions, with A=-1"
)]
#[case::set_at_a_stop(
    ":break LOOP; :run; :delete; :set B=-1; :continue",
    "dynamic stop at 18 END after 16 instructions, with A=10"
)]
#[case::mem(":run; :mem N", "   25  N  &000050  +40  0 40")]
#[case::more_store(":set STORE=16K; :mem 9000", " 9000  &000000  +0  0 0")]
#[case::regs(
    ":run; :regs",
    "level 1; 42 instructions; 0.001079 s of simulated time"
)]
fn stepping_and_stopping(#[case] commands: &str, #[case] last_line: &str) {
    assert_eq!(debugging(commands).last().unwrap(), last_line);
}

#[rstest]
#[case(":run", "no program is loaded; :asm one, or give an address")]
#[case(":mem 9000", "address 9000 is outside the store of 8K")]
#[case(":mem 9 8", "8 comes before 9")]
#[case(":set A=999999", "999999 does not fit in 18 bits")]
#[case(":set A=4 +1", "`4 +1` is not a number, a label or one word of SIR")]
#[case(":set STORE=9K", "the store may be 8K, 16K, 24K and so on up to 64K")]
#[case(":boot none.bin", "cannot read none.bin: no such file or folder")]
fn refusals(#[case] command: &str, #[case] message: &str) {
    assert_eq!(
        session(&folder(), command).message(2),
        format!("error: s:1: {message}\n")
    );
}

#[test]
fn a_listing_and_a_stop_name_the_macro_call() {
    let expected = "\
10 N 10 N E 8 E N +0
4 words; :run starts at 8
     8  &240013     10 N  s:2:1  $TWO;
     9  &240013     10 N
    10  &200012  E  8 E
    11  &000000  N  +0
s:2:1
 2 | $TWO; E 8 E N +0
   | ^^^^^
#0 at 8: 10 11    A=0 Q=0 B=0
   <output>:1:1  10 N 10 N E 8 E N +0
   written at s:1:11  $DEF,TWO,<10 N 10 N>;
";
    let output = session(
        &folder(),
        "$DEF,TWO,<10 N 10 N>;\n$TWO; E 8 E N +0\n:asm\n:list\n:step\n",
    )
    .output();
    assert_eq!(output, expected);
}

#[rstest]
#[case::in_assembly("16 0", "E0: a function is from 0 to 15; a number needs a sign")]
#[case::on_the_machine("15 9", "unknown device 9 at 8: 15 9")]
fn a_fault_points_at_the_macro(#[case] order: &str, #[case] title: &str) {
    let message = session(
        &folder(),
        &format!("$DEF,BAD,<{order}>;\n$BAD;\n:asm\n:run\n"),
    )
    .message(1);
    let headings: Vec<_> = message
        .lines()
        .filter(|line| line.contains(':') && !line.contains('|'))
        .take(4)
        .collect();
    assert_eq!(
        headings,
        [
            &format!("error: {title}"),
            " --> s:1:11",
            " ::: s:2:1",
            " ::: <output>:1:1"
        ]
    );
}

#[test]
fn the_reader_keyboard_and_punch() {
    let folder = folder();
    let lines = ":punch out.bin\n:reader a.txt\n:asm 15 2048 15 6144 4 +0 15 2052 15 6144 8 ;+0\n:run\nB\n:tape\n";
    let output = session(&folder, lines).output();
    assert!(
        output.ends_with("1|O |\n2| O|\n3|  |\n4|  |\n5|  |\n6|  |\n7|OO|\n8|  |\n"),
        "{output}"
    );
    assert_eq!(folder.read("out.bin"), "  65  66\n");
}

#[test]
fn a_booted_tape_runs_from_an_address() {
    let folder = folder();
    folder.run(&["asm", "a.sir", "-o", "a.bin"]).output();
    let output = session(&folder, ":boot a.bin\n:run 8\n").output();
    assert_eq!(
        output.lines().last(),
        Some("dynamic stop at 18 after 42 instructions, with A=40")
    );
}

#[test]
fn return_sends_one_code_and_no_key_is_left_for_the_next_run() {
    let lines = ":asm 4 +0 15 2052 5 K 4 +0 15 2052 8 ;+0 K +0\n:run\nB\n:run\nCDE\n:run\nFG\n";
    let output = session(&folder(), lines).output();
    let accumulators: Vec<_> = output
        .lines()
        .filter_map(|it| it.split_once("A="))
        .collect();
    let accumulators: Vec<_> = accumulators.iter().map(|(_, a)| *a).collect();
    assert_eq!(accumulators, ["10", "68", "71"]);
}

#[test]
fn a_plot_is_mentioned_and_written() {
    let folder = folder();
    let lines = ":asm 4 +32 15 4864 4 +1 15 4864 8 ;+0\n:run\n:plot p.svg\n";
    let output = session(&folder, lines).output();
    assert!(
        output.ends_with(":plot FILE.svg keeps the picture\n"),
        "{output}"
    );
    assert!(folder.read("p.svg").contains(r#"points="0,0 1,0""#));
    assert_eq!(
        session(&folder, ":plot q.svg").message(2),
        "error: s:1: the plotter has drawn nothing\n"
    );
}
