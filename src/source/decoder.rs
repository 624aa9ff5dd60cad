//! Text as people save it, turned into UTF-8 with plain newlines a block at a time.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of the start of a file decides whether it is UTF-16, or not text at all.
const SAMPLE: usize = 4096;

/// Why bytes could not be read as text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("this is a binary file, not text")]
    Binary,
    #[error("this is UTF-32; save it as UTF-8")]
    Utf32,
    #[error(
        "line {line} is not {encoding}, though the text before it is; save the whole file as UTF-8"
    )]
    Malformed { line: u64, encoding: &'static str },
}

/// Decodes a stream whose encoding is told by a byte-order mark or, failing that, by its content.
///
/// Without a mark, the first character outside ASCII settles the matter: UTF-8 if it is that, else Windows-1252.
#[derive(Default)]
pub struct Decoder {
    started: bool,
    settled: Option<encoding_rs::Decoder>,
    /// Bytes too few to judge yet.
    undecided: Vec<u8>,
    /// A carriage return, held back in case a line feed follows.
    held_return: bool,
    /// The last byte that was read as Windows-1252.
    previous: u8,
    newlines: u64,
}

/// Whether a byte of decoded text carries on a character, and does not start one.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Decodes a whole file.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let mut text = String::new();
    Decoder::default().feed(bytes, true, &mut text)?;
    Ok(text)
}

impl Decoder {
    /// Appends the text of the next `bytes`; `last` says that no more follow.
    pub fn feed(&mut self, bytes: &[u8], last: bool, text: &mut String) -> Result<(), DecodeError> {
        let start = text.len();
        if std::mem::take(&mut self.held_return) {
            text.push('\r');
        }
        let mut waiting = std::mem::take(&mut self.undecided);
        let well_formed = if waiting.is_empty() {
            self.append(bytes, last, text)?
        } else {
            waiting.extend_from_slice(bytes);
            self.append(&waiting, last, text)?
        };
        self.newlines += memchr::memchr_iter(b'\n', &text.as_bytes()[start..]).count() as u64;
        if !well_formed {
            let encoding = self
                .settled
                .as_ref()
                .map_or(UTF_8, encoding_rs::Decoder::encoding)
                .name();
            return Err(DecodeError::Malformed {
                line: self.newlines + 1,
                encoding,
            });
        }
        if memchr::memchr(b'\r', &text.as_bytes()[start..]).is_some() {
            let fresh = text.split_off(start).replace("\r\n", "\n");
            text.push_str(&fresh);
            self.held_return = !last && fresh.ends_with('\r') && text.pop().is_some();
        }
        Ok(())
    }

    fn append(
        &mut self,
        mut bytes: &[u8],
        last: bool,
        text: &mut String,
    ) -> Result<bool, DecodeError> {
        let too_few = |bytes: &[u8]| bytes.len() < 4 && !last && !bytes.ends_with(b"\n");
        if !self.started {
            if too_few(bytes) {
                self.undecided = bytes.to_vec();
                return Ok(true);
            }
            self.started = true;
            self.settled = sniff(&bytes[..bytes.len().min(SAMPLE)])?
                .map(Encoding::new_decoder_with_bom_removal);
        }
        let decoder = match &mut self.settled {
            Some(decoder) => decoder,
            unsettled => {
                let (ascii, rest) = bytes.split_at(Encoding::ascii_valid_up_to(bytes));
                text.push_str(std::str::from_utf8(ascii).unwrap_or_default());
                if rest.is_empty() || too_few(rest) {
                    self.undecided = rest.to_vec();
                    return Ok(true);
                }
                bytes = rest;
                let encoding = if Encoding::utf8_valid_up_to(rest) > 0 {
                    UTF_8
                } else {
                    WINDOWS_1252
                };
                unsettled.insert(encoding.new_decoder_without_bom_handling())
            }
        };
        let mixed_at = (decoder.encoding() == WINDOWS_1252)
            .then(|| utf8_within(bytes, &mut self.previous))
            .flatten();
        let bytes = &bytes[..mixed_at.unwrap_or(bytes.len())];
        text.reserve(
            decoder
                .max_utf8_buffer_length_without_replacement(bytes.len())
                .unwrap_or_default(),
        );
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, text, last);
        Ok(result == DecoderResult::InputEmpty && mixed_at.is_none())
    }
}

/// Any bytes are Windows-1252, but it spells the UTF-8 of accents and quotation marks as `Ã©` and `â€`, which are seldom meant.
fn utf8_within(bytes: &[u8], previous: &mut u8) -> Option<usize> {
    bytes.iter().position(|&byte| {
        matches!(
            (std::mem::replace(previous, byte), byte),
            (0xC2 | 0xC3, 0x80..0xC0) | (0xE2, 0x80)
        )
    })
}

/// The encoding that the start of a file gives away, if any.
fn sniff(sample: &[u8]) -> Result<Option<&'static Encoding>, DecodeError> {
    if sample.starts_with(b"\xff\xfe\0\0") || sample.starts_with(b"\0\0\xfe\xff") {
        return Err(DecodeError::Utf32);
    }
    if let Some((encoding, _)) = Encoding::for_bom(sample) {
        return Ok(Some(encoding));
    }
    let zeros = |first: usize| {
        sample
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (even, odd, units) = (zeros(0), zeros(1), sample.len() / 2);
    let high_bytes =
        |these: usize, others: usize| units >= 2 && these * 2 > units && others * 50 <= these;
    if high_bytes(odd, even) {
        return Ok(Some(UTF_16LE));
    }
    if high_bytes(even, odd) {
        return Ok(Some(UTF_16BE));
    }
    // Text from paper tape has blanks, bells, erases and halt codes, so only the other controls are suspect.
    let suspect = sample
        .iter()
        .filter(|byte| matches!(byte, 1..=6 | 14..=19 | 21..=25 | 28..=31))
        .count();
    let is_utf8 = Encoding::utf8_valid_up_to(sample) + 3 >= sample.len();
    let tolerated = sample.len() / if is_utf8 { 8 } else { 100 };
    if suspect > tolerated.max(3) || (!is_utf8 && suspect > 0 && even + odd > 0) {
        return Err(DecodeError::Binary);
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    const TEXT: &str = "größe §\nend\n";

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[rstest]
    #[case::utf8(TEXT.into())]
    #[case::utf8_with_mark(format!("\u{feff}{TEXT}").into())]
    #[case::cr_lf(TEXT.replace('\n', "\r\n").into())]
    #[case::windows_1252(b"gr\xf6\xdfe \xa7\r\nend\n".to_vec())]
    #[case::utf16_le(utf16(&format!("\u{feff}{TEXT}"), u16::to_le_bytes))]
    #[case::utf16_be(utf16(&format!("\u{feff}{TEXT}"), u16::to_be_bytes))]
    #[case::utf16_without_mark(utf16(TEXT, u16::to_le_bytes))]
    fn every_form_gives_the_same_text_however_it_is_cut(#[case] bytes: Vec<u8>) {
        assert_eq!(decode(&bytes).unwrap(), TEXT);
        for size in 1..8 {
            let (mut decoder, mut text) = (Decoder::default(), String::new());
            for block in bytes.chunks(size) {
                decoder.feed(block, false, &mut text).unwrap();
            }
            decoder.feed(&[], true, &mut text).unwrap();
            assert_eq!(text, TEXT, "in blocks of {size}");
        }
    }

    #[rstest]
    #[case(
        b"\x7fELF\x02\x01\x01\0\0\0\x03\0>\0\xf0\x80\x01\0",
        DecodeError::Binary
    )]
    #[case(b"\xff\xfe\0\0a\0\0\0", DecodeError::Utf32)]
    #[case(b"\xc3\xa9\n\xe9t\xe9\n", DecodeError::Malformed { line: 2, encoding: "UTF-8" })]
    #[case(b"\xe9t\xe9\n\n\xc3\xa9\n", DecodeError::Malformed { line: 3, encoding: "windows-1252" })]
    fn what_is_not_text_is_refused(#[case] bytes: &[u8], #[case] error: DecodeError) {
        assert_eq!(decode(bytes), Err(error));
    }
}
