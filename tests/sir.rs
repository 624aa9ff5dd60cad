//! `gpm903 asm`.

mod common;

use common::{Folder, Run};
use rstest::rstest;

fn assemble(source: &str) -> Run {
    Folder::empty()
        .with("a.sir", source)
        .run(&["asm", "--emit", "words", "a.sir"])
}

/// The words on one line, each as `address:octal`.
fn words(source: &str) -> String {
    assemble(source)
        .output()
        .lines()
        .map(|line| line.replace(' ', ":"))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Each message on a line, with its place.
fn headlines(messages: &str) -> Vec<String> {
    let lines: Vec<_> = messages.lines().collect();
    let places = lines
        .windows(2)
        .filter_map(|pair| Some((pair[0], pair[1].trim().strip_prefix("--> a.sir:")?)));
    places
        .map(|(title, place)| format!("{place} {title}"))
        .collect()
}

#[rstest]
#[case("+5", "000005")]
#[case("-131071", "400001")]
#[case("-131072", "400000")]
#[case("-1.0", "400000")]
#[case("+1<! halt !>", "000001")]
#[case("+.5", "200000")]
#[case("-0.25", "700000")]
#[case("+.999999", "377777")]
#[case("+.012/2", "014220")]
#[case("-12.5/-4", "470000")]
#[case("+3/-2", "300000")]
#[case("&777", "000777")]
#[case("\\ABC", "414243")]
#[case("£a ^", "410001")]
#[case("#A\n", "410000")]
#[case("\\)(\\", "111003")]
#[case("/15 8191", "777777")]
#[case("8 ;-2", "200006")]
#[case("4\n\t100 (on two lines)", "100144")]
#[case("((A TITLE)) (a (comment) +1", "000001")]
fn each_form_of_word(#[case] source: &str, #[case] word: &str) {
    assert_eq!(words(source), format!("8:{word}"));
}

#[rstest]
#[case::nothing("", "")]
#[case::names_ahead("8 END+1 4 N-1 END N=100", "8:200013 9:100143")]
#[case::a_name_ends_the_file("A1B +0 8 A1B", "8:000000 9:200010")]
#[case::six_characters_in_any_case("counter1 8 COUNTER2", "8:200010")]
#[case::block_relative("+0 [] +0 8 3;", "8:000000 9:000000 10:200014")]
#[case::locals("[] L 8 L [] L 8 L", "8:200010 9:200011")]
#[case::unlisted_global("[A] A +0 [] A 8 A", "8:000000 9:200011")]
#[case::sub_global_marked_once("[\"A] 8 A [A] A +0 % [\"A] A 8 A", "8:200011 9:000000 10:200012")]
#[case::literals_by_value(
    "4 +1 1 =/4 1 6 &1 %",
    "8:100013 9:020014 10:140013 11:000001 12:500001"
)]
#[case::no_space_before_a_literal("4+7", "8:100011 9:000007")]
#[case::linked_programs(
    "[F] 4 +1 8 F % [F] F 4 +1 %",
    "8:100012 9:200013 10:000001 11:100014 12:000001"
)]
#[case::the_least_literal(
    "4 -131072 4 &400000 4 N N=-131072",
    "8:100013 9:100013 10:100000 11:400000"
)]
#[case::a_last_program_with_no_end("+1 % A B 8 A", "8:000001 9:200011")]
#[case::globals_after_the_end("[A B] 8 A 8 B % A B", "8:200012 9:200012")]
#[case::skips("+1 >2 +2 >+1 +3", "8:000001 11:000002 13:000003")]
#[case::restore("A +1 ^100 +2 ↑A+20 +3 $ +4", "8:000001 9:000004 28:000003 100:000002")]
#[case::patch_covers_a_reference("A 8 B ^A +1 $ B", "8:000001")]
#[case::skip_clears("+1 +2 ^8 >1", "9:000002")]
#[case::skip_leaves("*0 +1 +2 ^8 >1", "8:000001 9:000002")]
#[case::options("^50 +1 *17 +2 *8 +3", "8:000002 50:000001 8192:000003")]
#[case::a_pool_in_each_module(
    "4 +1 ^\"0 L 4 +1 8 L",
    "8:100011 9:000001 8192:100002 8193:200000 8194:000001"
)]
fn programs(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(words(source), expected);
}

#[rstest]
#[case(
    "16 X",
    "1:1 error: E0: a function is from 0 to 15; a number needs a sign"
)]
#[case(
    "4 =4 X",
    "1:3 error: E0: the address of a quasi-instruction must be an unsigned number"
)]
#[case(
    "4",
    "1:1 error: E1: this function has no address; a number needs a sign"
)]
#[case(
    "4X",
    "1:2 error: E1: a function needs a space and an address after it"
)]
#[case("X+1", "1:2 error: E1: a label needs a space after it")]
#[case("+1+2", "1:3 error: E1: a word needs a space after it")]
#[case("+", "1:1 error: E1: a sign needs digits after it")]
#[case("+1.", "1:1 error: E1: a point needs digits after it")]
#[case("8 ; ", "1:4 error: E1: `;` needs a distance, as in `;+0`")]
#[case("N=M", "1:3 error: E1: `=` needs an integer")]
#[case("]", "1:1 error: E1: `]` cannot stand here")]
#[case("+1 (open\n+2", "1:4 error: E1: this comment has no `)`")]
#[case("[A B\n+2", "1:1 error: E1: this heading has no `]`")]
#[case(
    "&78",
    "1:1 error: E2: an octal group is one to six digits from 0 to 7"
)]
#[case(
    "&1234567",
    "1:1 error: E2: an octal group is one to six digits from 0 to 7"
)]
#[case(
    "\\ABCD",
    "1:1 error: E2: a group has three characters, and a space after them"
)]
#[case("A +1\nA=2", "2:1 error: E3: A is set twice")]
#[case("[A] A % [A] A", "1:13 error: E3: A is set twice")]
#[case("[1A]", "1:2 error: E4: a name in a heading must start with a letter")]
#[case(
    "^8179 +1 +2 +3",
    "1:10 error: E5: word 8180 is one of the initial instructions"
)]
#[case(
    "^1 +1",
    "1:4 error: E5: words 0 and 1 are S and B, and cannot be loaded"
)]
#[case(
    "^65535 +1 +2",
    "1:11 error: E5: the store is full: its last word is 65535"
)]
#[case(
    ">-9",
    "1:1 error: E5: there is no word -1: the store runs from 0 to 65535"
)]
#[case(
    "^16383 4 +1",
    "1:10 error: E5: there is no room for this literal in the module that uses it"
)]
#[case("-131073", "1:2 error: E6: a number must be at least -131072")]
#[case("4 +131072", "1:4 error: E6: a number may be at most 131071")]
#[case("+1.0", "1:1 error: E6: a fraction must lie between -1 and +1")]
#[case::a_last_program_with_no_end(
    "+1 % L 4 L 5 L &9",
    "1:16 error: E2: an octal group is one to six digits from 0 to 7"
)]
#[case::junk_between_programs("+1 % ? %", "1:6 error: E8: `?` has no meaning in SIR")]
#[case(
    "+99999999999999999999",
    "1:2 error: E6: a number may be at most 131071"
)]
#[case("+.1234567", "1:1 error: E6: a fraction may have six digits")]
#[case("+1.5", "1:1 error: E6: a fraction must lie between -1 and +1")]
#[case(
    "4 8192",
    "1:3 error: E6: an address may be at most 8191; B reaches the other modules"
)]
#[case("+1 ?", "1:4 error: E8: `?` has no meaning in SIR")]
#[case("+1\x1b", "1:3 error: E8: `\\x1b` has no meaning in SIR")]
#[case("\\é!x", "1:1 error: E8: a character of this group has no 6-bit code")]
#[case(
    "[A] A [\"A]",
    "1:8 error: EG: A is global, and cannot become sub-global"
)]
#[case("^L L", "1:2 error: EP: L must be set before a patch uses it")]
#[case("8 L", "1:3 error: EU: L is not set in this block")]
#[case("[\"L] 8 L % [\"L] L", "1:8 error: EU: L is not set in this program")]
#[case("[L] 8 L %", "1:7 error: EU: L is not set in any program")]
fn errors(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(headlines(&assemble(source).message(1)), [expected]);
}

#[rstest]
#[case(
    "5 +1",
    "1:1 warning: EL: function 5 takes a literal's address, not its value"
)]
#[case("[A] +1", "1:2 warning: EU: A is listed but never set")]
#[case(
    "4 +1 +2 ^8 +3",
    "1:3 warning: E5: this literal is placed over another word"
)]
#[case(
    "*19 +1",
    "1:1 warning: *19 looks like options for the one-pass assembler"
)]
#[case(
    "*+3 +1",
    "1:1 warning: *3 looks like options for the one-pass assembler"
)]
#[case(
    "*65 +1",
    "1:1 warning: *65 looks like options for the one-pass assembler"
)]
fn warnings(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(headlines(&assemble(source).message(0)), [expected]);
}

#[rstest]
fn two_pass_options_draw_no_warning(#[values(0, 1, 8, 17, 20, 8211)] options: i32) {
    assert_eq!(
        assemble(&format!("*{options} +1 % (the end)")).message(0),
        ""
    );
}

#[rstest]
fn what_follows_the_last_program_is_ignored(
    #[values(
        "***F",
        ")",
        "the end of the tape",
        "Copied in May, side 2 of 3.",
        "3 17 42 100 5"
    )]
    trailer: &str,
) {
    let run = assemble(&format!("+1 % +2 %\n{trailer}"));
    assert_eq!(
        (run.status, run.stdout.as_str()),
        (0, "8 000001\n9 000002\n")
    );
    let titles: Vec<_> = run
        .stderr
        .lines()
        .filter(|line| line.starts_with(['w', 'e']))
        .collect();
    assert_eq!(
        titles,
        ["warning: what follows the last `%` is not a program, and is ignored"]
    );
}

#[test]
fn one_run_reports_every_error_in_order() {
    let expected = "\
error: EU: COUTN is not set in this block
 --> a.sir:1:3
  |
1 | 4 COUTN &9 COUNT +0
  |   ^^^^^
  |
  = help: did you mean COUNT?
error: E2: an octal group is one to six digits from 0 to 7
 --> a.sir:1:9
  |
1 | 4 COUTN &9 COUNT +0
  |         ^^
error: EU: COUNT is not set in this block
 --> a.sir:2:7
  |
2 | [] 10 COUNT
  |       ^^^^^
  |
 ::: a.sir:1:12
  |
1 | 4 COUTN &9 COUNT +0
  |            ----- set here, out of its sight
  |
  = help: blocks share a name only if the heading of each lists it, as in [COUNT]
";
    assert_eq!(
        assemble("4 COUTN &9 COUNT +0\n[] 10 COUNT\n").message(1),
        expected
    );
}

#[rstest]
#[case::errors("? ".repeat(5000), "error: assembly was given up after 1000 errors")]
#[case::unlocated("[] 8 L ".repeat(1500), "error: assembly was given up after 1000 errors")]
#[case::words("^8 >8000 ".repeat(5000), "error: E5: more than 1000000 words and names")]
fn limits(#[case] source: String, #[case] last: &str) {
    assert_eq!(
        assemble(&source)
            .message(1)
            .lines()
            .rfind(|line| line.starts_with("error")),
        Some(last)
    );
}

#[test]
fn a_listing_has_words_labels_comments_and_symbols() {
    let source = "[GO \"N]\nN=-3\n< GO  4   +5 (five)\n/8 N+4\nROOM >2 \\AB\n%\n";
    let expected = "    8  100015  4 13      GO      4 +5         (five)
    9  600001  /8 1              /8 N+4
   10  000000            ROOM    >2
   12  414200  -124800           \\AB
   13  000005  +5                +5           (literal)

4 words, entered at 8

symbols
    8  GO  global
   -3  N  sub-global
   10  ROOM
";
    assert_eq!(Folder::empty().pipe(&["asm"], source).output(), expected);
}

#[rstest]
fn the_last_word_of_a_file_is_listed_whole(
    #[values("+.25", "&777", "8 8191", "8 A1", "4 =4 10", "+1/-10")] word: &str,
) {
    let listing = Folder::empty()
        .pipe(&["asm"], format!("A1 {word}"))
        .output();
    assert!(
        listing
            .lines()
            .next()
            .unwrap()
            .ends_with(&format!("A1      {word}")),
        "{listing}"
    );
}

#[test]
fn files_and_tapes_are_read_as_one_text() {
    let folder = Folder::empty()
        .with("a.903", "↑32 8 L £AB\n<! halt !>")
        .with("b é.sir", "\u{feff}L +1\r\n%");
    assert_eq!(
        folder
            .run(&["asm", "--emit", "words", "a.903", "b é.sir"])
            .output(),
        "32 200042\n33 414200\n34 000001\n"
    );
}

#[test]
fn a_failed_run_leaves_the_output_and_an_input_is_never_replaced() {
    let folder = Folder::empty().with("a.sir", "8 L").with("a.bin", "old");
    folder.run(&["asm", "a.sir", "-o", "a.bin"]).message(1);
    assert_eq!(folder.read("a.bin"), "old");
    let message = folder.run(&["asm", "a.sir", "-o", "a.sir"]).message(2);
    assert_eq!(message, "error: cannot write a.sir: it is also an input\n");
}

#[test]
fn a_tape_cannot_load_the_words_that_start_it() {
    let messages = Folder::empty()
        .with("a.sir", "^8178 +1")
        .run(&["asm", "--emit", "tape", "a.sir"])
        .message(1);
    let expected =
        "1:7 error: E5: a tape cannot load word 8178: it needs 8177 to 8179 to start the program";
    assert_eq!(headlines(&messages), [expected]);
}

#[test]
fn an_error_in_generated_sir_points_at_the_macro() {
    let folder = Folder::empty().with("a.gpm", "$DEF,CLEAR,<4 &8\n5 ?1>;!\n$CLEAR,100;\n");
    let expected = "\
error: E2: an octal group is one to six digits from 0 to 7
 --> a.gpm:1:15
  |
1 | $DEF,CLEAR,<4 &8
  |               ^^
  |
 ::: a.gpm:3:1
  |
3 | $CLEAR,100;
  | ----------- in this call
  |
 ::: <expansion>:1:3
  |
1 | 4 &8
  |   -- the SIR that it wrote
";
    assert_eq!(
        folder.run(&["asm", "--expand", "a.gpm"]).message(1),
        expected
    );
}
