//! Encodings and line ends.

use super::{DecodeError, Decoder, Decoding, decode, encoding_named};
use rstest::rstest;
use std::cell::RefCell;
use std::rc::Rc;

const TEXT: &str = "größe §\nend\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn encoded(text: &str, encoding: &str) -> Vec<u8> {
    let (bytes, _, is_lossy) = encoding_named(encoding).unwrap().encode(text);
    assert!(!is_lossy);
    bytes.into()
}

/// The text, and the notes about it.
fn read(bytes: &[u8], encoding: Option<&str>) -> (Result<String, DecodeError>, Vec<String>) {
    let notes = Rc::new(RefCell::new(Vec::new()));
    let sink = notes.clone();
    let decoding = Decoding::new(encoding.and_then(encoding_named), move |note| {
        sink.borrow_mut().push(note.to_owned());
    });
    (Decoder::new("a", &decoding).decode_all(bytes), notes.take())
}

fn in_blocks(bytes: &[u8], size: usize) -> Result<String, DecodeError> {
    let (mut decoder, mut text) = (Decoder::default(), String::new());
    for block in bytes.chunks(size) {
        decoder.feed(block, false, &mut text)?;
    }
    decoder.feed(&[], true, &mut text).map(|()| text)
}

#[rstest]
#[case::utf8(TEXT.into())]
#[case::utf8_with_mark(format!("\u{feff}{TEXT}").into())]
#[case::cr_lf(TEXT.replace('\n', "\r\n").into())]
#[case::cr(TEXT.replace('\n', "\r").into())]
#[case::windows_1252(b"gr\xf6\xdfe \xa7\r\nend\n".to_vec())]
#[case::utf16_le(utf16(&format!("\u{feff}{TEXT}"), u16::to_le_bytes))]
#[case::utf16_be(utf16(&format!("\u{feff}{TEXT}"), u16::to_be_bytes))]
#[case::utf16_cr(utf16(&format!("\u{feff}{}", TEXT.replace('\n', "\r")), u16::to_le_bytes))]
#[case::utf16_without_mark(utf16(TEXT, u16::to_le_bytes))]
fn every_form_gives_the_same_text_however_it_is_cut(#[case] bytes: Vec<u8>) {
    assert_eq!(decode(&bytes).unwrap(), TEXT);
    for size in 1..8 {
        assert_eq!(in_blocks(&bytes, size).unwrap(), TEXT, "blocks of {size}");
    }
}

#[test]
fn a_lone_carriage_return_among_line_feeds_is_no_newline() {
    for size in 1..8 {
        assert_eq!(in_blocks(b"a\rb\rc\nd\r", size).unwrap(), "a\rb\rc\nd\r");
    }
}

#[test]
fn a_long_text_with_carriage_returns_is_not_held_whole() {
    let (mut decoder, mut text) = (Decoder::default(), String::new());
    for _ in 0..300 {
        let block = "a line\r".repeat(1000);
        decoder.feed(block.as_bytes(), false, &mut text).unwrap();
    }
    assert_eq!(text + "\n", "a line\n".repeat(300_000));
}

#[rstest]
#[case("windows-1251", "Привет, мир")]
#[case("KOI8-R", "здравствуйте, это просто текст")]
#[case("GBK", "你好，世界。这是一个测试")]
#[case("Big5", "這是一個測試")]
#[case("Shift_JIS", "日本語")]
#[case("Shift_JIS", "テスト")]
#[case("EUC-JP", "こんにちは世界")]
#[case("EUC-KR", "안녕하세요")]
#[case("windows-1253", "Καλημέρα")]
#[case("windows-1250", "Příliš žluťoučký kůň")]
fn a_code_page_is_guessed_and_the_guess_is_noted(#[case] encoding: &str, #[case] words: &str) {
    let text = format!("$DEF,A,<{words}>;\n");
    let (read, notes) = read(&encoded(&text, encoding), None);
    assert_eq!(read.unwrap(), text);
    assert!(matches!(&notes[..], [note] if note.contains("--encoding")));
}

#[test]
fn western_text_is_windows_1252() {
    let samples = "£|½ £ º ’|«é»|naïve|20°C ±1 µs|œuvre|ø|ì|äöü|São João não|JOSÉ’S|CAFÉ™|\
                   JOSÉ’S café|„groß“|café\u{a0}»|Þórður|§,;<>~";
    let note = "a is read as windows-1252, which is a guess; --encoding NAME settles it";
    for words in samples.split('|') {
        let text = format!("$DEF,A,<{words}>;\n");
        assert_eq!(
            read(&encoded(&text, "cp1252"), None),
            (Ok(text), vec![note.into()])
        );
    }
}

#[test]
fn utf8_needs_no_guess() {
    for text in "é JOSÉ’S Aș Bəli a→b MAXΔ USBВ 5μs 日本 [ɒ] x😀".split(' ') {
        assert_eq!(read(text.as_bytes(), None), (Ok(text.into()), Vec::new()));
    }
}

#[rstest]
#[case("cp1251", "да")]
#[case("cp949", "한글")]
#[case("cp936", "你好")]
#[case("shift-jis", "表")]
#[case("latin-1", "Ã»é")]
#[case("utf8", "JOSɒS")]
fn a_given_encoding_is_obeyed(#[case] encoding: &str, #[case] text: &str) {
    let result = read(&encoded(text, encoding), Some(encoding));
    assert_eq!(result, (Ok(text.into()), Vec::new()));
}

#[test]
fn a_byte_order_mark_overrides_the_given_encoding() {
    let result = read("\u{feff}é".as_bytes(), Some("cp1251"));
    assert_eq!(result, (Ok("é".into()), Vec::new()));
}

#[test]
fn utf8_that_is_read_as_something_else_is_noted() {
    let note = "a looks like UTF-8, but is read as windows-1252, as --encoding says";
    let result = read("é".as_bytes(), Some("cp1252"));
    assert_eq!(result, (Ok("Ã©".into()), vec![note.into()]));
}

#[rstest]
#[case(
    b"\x7fELF\x02\x01\x01\0\0\0\x03\0>\0\xf0\x80\x01\0",
    DecodeError::Binary
)]
#[case(b"\xff\xfe\0\0a\0\0\0", DecodeError::Utf32)]
#[case(b"\xc3\xa9\n\xe9t\xe9\n", DecodeError::StrayByte { line: 2 })]
#[case(b"\xc3\xa9\r\r\xe9t\xe9\r", DecodeError::StrayByte { line: 3 })]
#[case(b"\n\xe9t\xe9\n\n\xc3\xa9\n", DecodeError::StrayByte { line: 2 })]
#[case(b"\xff\n\xd0\xbc\xd0\xb8\xd1\x80\n", DecodeError::StrayByte { line: 1 })]
fn what_is_not_text_is_refused(#[case] bytes: &[u8], #[case] error: DecodeError) {
    assert_eq!(read(bytes, None), (Err(error), Vec::new()));
}

#[test]
fn a_stray_byte_is_blamed_however_far_off_the_utf8_is() {
    let bytes = [
        b"\n\xa0\n",
        "plain\n".repeat(20_000).as_bytes(),
        "é".as_bytes(),
    ]
    .concat();
    let error = DecodeError::StrayByte { line: 2 };
    assert_eq!(in_blocks(&bytes, 16 << 10), Err(error));
}

#[test]
fn text_that_is_not_in_the_given_encoding_is_refused() {
    let (line, encoding) = (2, "UTF-8");
    let error = DecodeError::Malformed { line, encoding };
    assert_eq!(read(b"a\n\xe9\n", Some("utf-8")).0, Err(error));
}

#[test]
fn a_character_cut_by_the_end_of_the_sample_is_still_utf8() {
    let text = format!("м{}😀", "x".repeat((32 << 10) - 5));
    assert_eq!(in_blocks(text.as_bytes(), 16 << 10), Ok(text));
}
