//! `gpm903 tape`, and tapes as the input of other commands.

mod common;

use common::Folder;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rstest::rstest;

fn convert(from: &str, contents: impl AsRef<[u8]>, to: &str) -> Vec<u8> {
    let folder = Folder::empty().with(from, contents);
    folder.run(&["tape", "convert", from, to]).output();
    std::fs::read(folder.path(to)).unwrap()
}

#[rstest]
#[case("a.BIN", "\u{feff}(a\nheader) 0 1\r\n255(more)7", &[0, 1, 255, 7])]
#[case("a.rlb", "", &[])]
#[case("a.900", "AC\r\n\n", &[65, 195, 141, 10, 141, 10])]
#[case("a.900", "#£½↑←", &[163, 163, 163, 222, 95])]
#[case("a.900", "<! Halt !><! H !><! HALT CODE !><! r !><! bell !><!  50 !>", &[20, 20, 20, 0, 135, 50])]
#[case("a.900", "<! Legible Header O O !>\n<!!>", &[60, 33, 33, 190])]
#[case("a.900", "<! Legible Header O !>\rA", &[65])]
#[case("a.903", "½º’£@↑", &[163, 63, 192, 92, 96, 222])]
#[case("a.920", "A1 \n$<! halt !>", &[65, 33, 144, 18, 126, 99, 156])]
#[case("a.gpm", "<! R !>", &[60, 33, 160, 210, 160, 33, 190])]
#[case("a.txt", "A\n<! HALT !><! R !>", &[65, 141, 10, 20, 0])]
#[case("a.txt", "<! x !>", &[60, 33, 160, 120, 160, 33, 190])]
#[case("a.tape", "\0\x08A", &[0, 8, 65])]
fn the_rows_of_each_format(#[case] name: &str, #[case] contents: &str, #[case] rows: &[u8]) {
    assert_eq!(convert(name, contents, "out.raw"), rows);
}

#[rstest]
#[case("out.bin", &[0, 17, 255], "   0  17 255\n")]
#[case("out.900", &[0, 65, 67, 141, 10, 10, 20], "<! R !>A<! 67 !>\n<! 10 !><! halt !>")]
#[case("out.900", &[60, 33, 60, 65], "<! 60 !>!<A")]
#[case("out.903", &[163, 92, 222], "½£↑")]
#[case("out.920", &[126, 99, 126, 65], "$|A")]
#[case("out.txt", &[65, 141, 10], "A\n")]
fn rows_written_in_each_format(#[case] name: &str, #[case] rows: &[u8], #[case] contents: &str) {
    assert_eq!(
        String::from_utf8(convert("a.raw", rows, name)).unwrap(),
        contents
    );
}

#[test]
fn text_keeps_its_characters_from_one_telecode_to_another() {
    assert_eq!(
        convert("a.900", "[\"A] ^5 $<! R !>\n<! halt !>", "b.920"),
        "[~A] ↑5 $<! R !>\n<! halt !>".as_bytes()
    );
}

#[rstest]
#[case(
    "a.bin",
    "1\n256",
    "b.raw",
    2,
    "cannot read a.bin: line 2: `256` is not a row from 0 to 255"
)]
#[case(
    "a.bin",
    "1 (open",
    "b.raw",
    2,
    "cannot read a.bin: line 1: this comment is never closed"
)]
#[case(
    "a.900",
    "\n\ncafé",
    "b.raw",
    2,
    "cannot read a.900: line 3: 900 telecode cannot represent `é`"
)]
#[case(
    "a.900",
    "<! 300 !>",
    "b.raw",
    2,
    "cannot read a.900: line 1: `<! 300 !>` is not halt, bell, R or a row from 0 to 255"
)]
#[case(
    "a.900",
    "A\n\\",
    "b.920",
    1,
    "cannot convert a.900: line 2: 920 telecode cannot represent `\\`"
)]
#[case(
    "a.900",
    "<! 5 !>",
    "b.920",
    1,
    "cannot convert a.900: line 1: the bare row 5 has no equivalent in 920 telecode"
)]
#[case(
    "a.bin",
    "65 20",
    "b.txt",
    1,
    "cannot convert a.bin: row 2: plain text cannot represent 20, but a .900 file can"
)]
#[case(
    "a.bin",
    "1",
    "b.doc",
    2,
    "b.doc must end in .raw, .bin, .rlb, .900, .903, .920 or .txt"
)]
fn conversion_errors(
    #[case] from: &str,
    #[case] contents: &str,
    #[case] to: &str,
    #[case] status: i32,
    #[case] message: &str,
) {
    let folder = Folder::empty().with(from, contents);
    assert_eq!(
        folder.run(&["tape", "convert", from, to]).message(status),
        format!("error: {message}\n")
    );
    assert!(!folder.path(to).exists());
}

#[test]
fn the_holes_are_drawn_and_long_gaps_are_counted() {
    let rows = [&[0; 20][..], &[255, 9, 9, 1, 0, 128]].concat();
    let expected = "26 rows\n\nrows 1 to 20: blank\n\nrows 21 to 26\n\
                    1|OOOO  |\n2|O     |\n3|O     |\n4|OOO   |\n5|O     |\n6|O     |\n7|O     |\n8|O    O|\n";
    assert_eq!(
        Folder::empty()
            .with("f.raw", rows)
            .run(&["tape", "show", "f.raw"])
            .output(),
        expected
    );
}

#[rstest]
#[case("a.900", "$DEF,A,<?1↑>;<! R !>$A,£;\n".as_bytes(), "#^\n")]
#[case("a.903", "$DEF,A,<º1>;$A,x;".as_bytes(), "x")]
#[case("a.920", "$DEF,A,<?1>;$A,{x};".as_bytes(), "{x}")]
#[case("a.raw", &[0, 0, 65, 255, 195, 141, 10], "AC\n")]
#[case("a.txt", b"<! halt !>", "! halt !")]
#[case("a.bin", b"65 67", "AC")]
fn expand_reads_tapes(#[case] name: &str, #[case] contents: &[u8], #[case] output: &str) {
    assert_eq!(
        Folder::empty()
            .with(name, contents)
            .run(&["expand", name])
            .output(),
        output
    );
}

#[test]
fn a_binary_tape_is_not_text() {
    let message = Folder::empty()
        .with("a.bin", "0 8 64")
        .run(&["asm", "a.bin"])
        .message(2);
    assert_eq!(
        message,
        "error: cannot read a.bin: row 2: 8 is no character of 900 telecode, so this is not a tape of text\n"
    );
}

#[test]
fn line_numbers_count_a_legible_header() {
    let message = Folder::empty()
        .with("a.900", "<! Legible Header O !>\n?")
        .run(&["asm", "a.900"])
        .message(1);
    assert_eq!(
        message,
        "error: E8: `?` has no meaning in SIR\n --> a.900:2:1\n  |\n2 | ?\n  | ^\n"
    );
}

/// Any rows, with plenty of those that make newlines, overstrikes and what looks like an escape.
fn awkward_rows() -> impl Strategy<Value = Vec<u8>> {
    let pieces: [&[u8]; 7] = [
        &[141],
        &[10],
        &[126],
        &[46],
        &[60, 33, 160, 210, 160, 33, 190],
        &[187, 126, 46],
        &[0],
    ];
    let piece = prop_oneof![
        any::<u8>().prop_map(|row| vec![row]),
        prop::sample::select(pieces.map(Vec::from).to_vec())
    ];
    prop::collection::vec(piece, 0..400).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Default::default() })]

    #[test]
    fn each_format_round_trips(rows in awkward_rows()) {
        for name in ["b.bin", "b.rlb", "b.900", "b.903", "b.920"] {
            prop_assert_eq!(&convert(name, convert("a.raw", &rows, name), "c.raw"), &rows, "through {}", name);
        }
    }
}
