//! Telling the encoding of bytes that do not declare one.

use super::DecodeError;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_4, ISO_8859_13, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250,
    WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258,
};
use std::collections::BTreeSet;

/// The code pages whose text has the shape of Western text: mostly ASCII, with a few accents.
const OTHER_LATIN: [&Encoding; 7] = [
    WINDOWS_1250,
    WINDOWS_1254,
    WINDOWS_1257,
    WINDOWS_1258,
    ISO_8859_2,
    ISO_8859_4,
    ISO_8859_13,
];

/// With fewer different words than this, the detector confuses those with Windows-1252.
const ENOUGH_WORDS: usize = 12;

/// In Windows-1252: `… ‘ ’ “ ” – — ™`, the no-break space, and `« ® »`.
const PUNCTUATION: &[u8] = b"\x85\x91\x92\x93\x94\x96\x97\x99\xa0\xab\xae\xbb";

/// Refuses the start of a file that is not text, and recognises UTF-16 with no byte-order mark.
pub fn check_start(sample: &[u8]) -> Result<Option<&'static Encoding>, DecodeError> {
    let zeros = |first: usize| {
        let bytes = sample.iter().skip(first).step_by(2);
        bytes.filter(|&&byte| byte == 0).count()
    };
    let (even, odd, units) = (zeros(0), zeros(1), sample.len() / 2);
    let are_high_bytes =
        |these: usize, others: usize| units >= 2 && these * 2 > units && others * 50 <= these;
    if are_high_bytes(odd, even) {
        return Ok(Some(UTF_16LE));
    }
    if are_high_bytes(even, odd) {
        return Ok(Some(UTF_16BE));
    }
    // Text from paper tape has blanks, bells, erases and halt codes, so those are not counted.
    let is_control = |byte: &&u8| matches!(byte, 1..=6 | 14..=19 | 21..=25 | 28..=31);
    let controls = sample.iter().filter(is_control).count();
    let is_utf8 = Encoding::utf8_valid_up_to(sample) + 3 >= sample.len();
    let tolerated = sample.len() / if is_utf8 { 8 } else { 100 };
    if controls > tolerated.max(3) || (!is_utf8 && controls > 0 && even + odd > 0) {
        return Err(DecodeError::Binary);
    }
    Ok(None)
}

/// Whether the sample is UTF-8, perhaps with some stray bytes that must be reported.
pub fn is_utf8(sample: &[u8]) -> bool {
    let (mut valid, mut invalid, mut longest_invalid, mut has_accent) = (0, 0, 0, false);
    let mut offset = 0;
    for run in sample.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        let before = &sample[..offset];
        offset += run.len();
        if run[0].is_ascii() || is_letter_and_punctuation(before, run) {
            continue;
        }
        let bad: usize = run.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        (valid, invalid) = (valid + run.len() - bad, invalid + bad);
        match bad {
            0 => has_accent |= matches!(run, [0xC3, ..] | [0xE2, 0x80, ..]),
            _ => longest_invalid = run.len().max(longest_invalid),
        }
    }
    // Some pairs of bytes in any code page are valid UTF-8 by chance, but seldom most of them.
    valid > 0 && valid >= 2 * invalid || has_accent && longest_invalid <= 2
}

/// Whether valid UTF-8 is more likely the end of a word in Windows-1252, as in `JOSÉ’S`.
fn is_letter_and_punctuation(before: &[u8], run: &[u8]) -> bool {
    let fits_word = match (before, run) {
        // The gaps are the lead bytes of Latin, Greek and Cyrillic letters, and of accents.
        ([.., b'A'..=b'Z', b'A'..=b'Z'], [0xC6..=0xCB | 0xD2..=0xDE, _]) => true,
        ([.., b'a'..=b'z'], [0xDF, _] | [0xE0 | 0xE8 | 0xE9, _, _]) => true,
        _ => false,
    };
    fits_word && run[1..].iter().all(|byte| PUNCTUATION.contains(byte))
}

/// The likeliest encoding. Where the evidence is thin it is Windows-1252.
pub fn guess(sample: &[u8]) -> &'static Encoding {
    if is_utf8(sample) {
        return UTF_8;
    }
    if str::from_utf8(sample).is_ok() {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let mut guess = detector.guess(None, Utf8Detection::Deny);
    if OTHER_LATIN.contains(&guess) && accented_words(sample) < ENOUGH_WORDS {
        // The detector's only way to prefer Windows-1252 is to be given a Western domain.
        guess = detector.guess(Some(b"fr"), Utf8Detection::Deny);
    }
    if !OTHER_LATIN.contains(&guess) && has_western_shape(sample) {
        return WINDOWS_1252;
    }
    guess
}

fn accented_words(sample: &[u8]) -> usize {
    let words = sample.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
    let is_accented_word =
        |word: &&[u8]| !word.is_ascii() && word.iter().filter(|byte| byte.is_ascii()).count() >= 2;
    words
        .filter(is_accented_word)
        .collect::<BTreeSet<_>>()
        .len()
}

/// Other scripts have letters outside ASCII side by side, or the lead bytes of Shift JIS.
fn has_western_shape(sample: &[u8]) -> bool {
    let is_letter = |byte: &u8| !byte.is_ascii() && !PUNCTUATION.contains(byte);
    !sample.iter().any(|byte| matches!(byte, 0x81..=0x83))
        && !sample.windows(2).any(|pair| pair.iter().all(is_letter))
}

/// Finds UTF-8 in text that is being read as Windows-1252, which spells it as `Ã©` or `â€`.
pub fn has_utf8_pair(previous: u8, bytes: &[u8]) -> bool {
    let mut pairs = std::iter::once(&previous).chain(bytes).zip(bytes);
    pairs.any(|pair| matches!(pair, (0xC2 | 0xC3, 0x80..0xC0) | (0xE2, 0x80)))
}
