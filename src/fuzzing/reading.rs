//! The decoding of text, and the formats of tapes.

use super::LIMITS;
use crate::elliott::machine::{Machine, StoreSize};
use crate::elliott::tape::{Format, TapeFile};
use crate::source::{Decoder, Decoding, encoding_named};
use std::cell::Cell;
use std::path::Path;
use std::rc::Rc;

const EXACT_FORMATS: [&str; 5] = ["a.raw", "a.bin", "a.900", "a.903", "a.920"];

/// Takes the bytes as a text in several encodings, and as a tape in every format.
pub fn reading(bytes: &[u8]) {
    let was_noted = Rc::new(Cell::new(false));
    let flag = was_noted.clone();
    let guessing = Decoding::new(None, move |_| flag.set(true));
    if let Ok(text) = Decoder::new("file", &guessing).decode_all(bytes)
        && !was_noted.get()
    {
        let is_plain = |it: &&str| !it.contains(['\0', '\r', '\u{feff}']);
        let plain = str::from_utf8(bytes).ok().filter(is_plain);
        assert!(plain.is_none_or(|it| it == text), "changed with no note");
    }
    for name in ["utf-8", "utf-16be", "shift_jis", "iso-2022-jp"] {
        decode_in_blocks(bytes, &Decoding::new(encoding_named(name), |_| {}));
    }
    let format_of = |name| Format::of_input(Path::new(name), bytes);
    let formats = EXACT_FORMATS.into_iter().chain(["a.txt", "a"]);
    let formats: Vec<_> = formats.map(format_of).collect();
    for &format in &formats {
        if let Ok(file) = TapeFile::decode(format, bytes, "file", &Decoding::default()) {
            let _ = (file.text(), file.first_line());
            let _ = file.convert(formats[bytes.len() % formats.len()]);
        }
    }
    for &format in &formats[..EXACT_FORMATS.len()] {
        let file = TapeFile::decode(format, &format.write(bytes), "file", &Decoding::utf8());
        assert_eq!(
            file.and_then(|it| it.rows()),
            Ok(bytes.into()),
            "{format:?}"
        );
    }
    let mut machine = Machine::new(StoreSize::default());
    machine.boot(bytes.to_vec().into());
    machine.run(LIMITS.steps);
}

/// Where the blocks end must make no difference to a text whose encoding is known.
fn decode_in_blocks(bytes: &[u8], decoding: &Decoding) {
    let (mut decoder, mut text) = (Decoder::new("file", decoding), String::new());
    let mut blocks = bytes.chunks(5);
    let fed = blocks.try_for_each(|block| decoder.feed(block, false, &mut text));
    let fed = fed.and_then(|()| decoder.feed(&[], true, &mut text));
    // Zeros may be taken for UTF-16, which is judged from the first block.
    if let (Ok(()), Ok(whole)) = (fed, Decoder::new("file", decoding).decode_all(bytes))
        && !bytes.contains(&0)
    {
        assert_eq!(text, whole);
    }
}
