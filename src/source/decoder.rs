//! Text as people save it, turned into UTF-8 with plain newlines a block at a time.

use super::newlines::Newlines;
use super::{Decoding, detection, escape};
use encoding_rs::{DecoderResult, Encoding, UTF_8, WINDOWS_1252};

/// How much of the start of a file decides whether it is UTF-16, or not text at all.
const START_BYTES: usize = 4096;

/// How much text, from the first byte outside ASCII, decides its encoding.
const SAMPLE_BYTES: usize = 32 << 10;

/// How much of the ASCII before that byte is kept, since it begins the first word.
const CONTEXT_BYTES: usize = 8;

/// The size of the blocks in which files are read. A shorter one is all that there is for now.
pub const BLOCK_BYTES: usize = 64 << 10;

/// Why bytes could not be read as text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("this is a binary file, not text")]
    Binary,
    #[error("this is UTF-32; save it as UTF-8")]
    Utf32,
    #[error(
        "line {line} has a byte that is not UTF-8, though the text is UTF-8 elsewhere; \
         mend it, or give --encoding"
    )]
    StrayByte { line: u64 },
    #[error("line {line} is not {encoding}; mend it, or give the right --encoding")]
    Malformed { line: u64, encoding: &'static str },
}

/// Decodes a stream. Its encoding comes from a byte-order mark, the user, or else its content.
#[derive(Default)]
pub struct Decoder {
    name: String,
    decoding: Decoding,
    has_started: bool,
    decoder: Option<encoding_rs::Decoder>,
    /// The line of the first byte outside ASCII, if the encoding was judged from there on.
    guessed_at: Option<u64>,
    /// Bytes that are too few to judge yet.
    undecided: Vec<u8>,
    /// The last few bytes that have been decoded.
    context: Vec<u8>,
    newlines: Newlines,
    lines: u64,
}

/// Whether a byte of decoded text carries on a character, and does not start one.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Decodes a whole file, without a word about any guess.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    Decoder::default().decode_all(bytes)
}

impl Decoder {
    pub fn new(name: &str, decoding: &Decoding) -> Self {
        Self {
            name: escape(name).into_owned(),
            decoding: decoding.clone(),
            ..Self::default()
        }
    }

    pub fn decode_all(mut self, bytes: &[u8]) -> Result<String, DecodeError> {
        let mut text = String::new();
        self.feed(bytes, true, &mut text)?;
        Ok(text)
    }

    /// Appends the text of the next `bytes`, as far as it is known.
    pub fn feed(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        text: &mut String,
    ) -> Result<(), DecodeError> {
        // Whoever sent a line by itself may be waiting for the answer to it.
        let cannot_wait = is_last || bytes.len() < BLOCK_BYTES && bytes.ends_with(b"\n");
        let mut joined = std::mem::take(&mut self.undecided);
        let mut bytes = bytes;
        if !joined.is_empty() {
            joined.extend_from_slice(bytes);
            bytes = &joined;
        }
        if !self.has_started {
            if bytes.len() < 4 && !cannot_wait {
                self.undecided = bytes.to_vec();
                return Ok(());
            }
            self.start(&bytes[..bytes.len().min(START_BYTES)])?;
        }
        if self.decoder.is_none() {
            let (ascii, rest) = bytes.split_at(Encoding::ascii_valid_up_to(bytes));
            let start = text.len();
            text.push_str(str::from_utf8(ascii).unwrap_or_default());
            self.end_block(ascii, text, start, is_last && rest.is_empty());
            if rest.is_empty() || rest.len() < SAMPLE_BYTES && !cannot_wait {
                self.undecided = rest.to_vec();
                return Ok(());
            }
            self.choose_encoding(rest);
            bytes = rest;
        }
        self.decode(bytes, is_last, text)
    }

    fn start(&mut self, sample: &[u8]) -> Result<(), DecodeError> {
        self.has_started = true;
        if sample.starts_with(b"\xff\xfe\0\0") || sample.starts_with(b"\0\0\xfe\xff") {
            return Err(DecodeError::Utf32);
        }
        let marked = Encoding::for_bom(sample).map(|(encoding, _)| encoding);
        let given = self.decoding.encoding;
        let encoding = match marked.or(given.filter(|given| !given.is_ascii_compatible())) {
            Some(encoding) => Some(encoding),
            None => detection::check_start(sample)?.inspect(|guess| self.note_guess(guess)),
        };
        self.decoder = encoding.map(Encoding::new_decoder_with_bom_removal);
        Ok(())
    }

    fn choose_encoding(&mut self, bytes: &[u8]) {
        let mut sample = [&self.context, &bytes[..bytes.len().min(SAMPLE_BYTES)]].concat();
        // A character that the end of the sample cuts in two is no evidence against UTF-8.
        if let Err(error) = str::from_utf8(&sample)
            && error.error_len().is_none()
            && bytes.len() >= SAMPLE_BYTES
        {
            sample.truncate(error.valid_up_to());
        }
        let encoding = match self.decoding.encoding {
            Some(given) => {
                if given != UTF_8 && str::from_utf8(&sample).is_ok() && detection::is_utf8(&sample)
                {
                    self.decoding.note(format!(
                        "{} looks like UTF-8, but is read as {}, as --encoding says",
                        self.name,
                        given.name()
                    ));
                }
                given
            }
            None => {
                self.guessed_at = Some(self.lines + self.newlines.held_lines() + 1);
                detection::guess(&sample)
            }
        };
        if self.guessed_at.is_some() && encoding != UTF_8 {
            self.note_guess(encoding);
        }
        self.decoder = Some(encoding.new_decoder_without_bom_handling());
    }

    fn note_guess(&self, encoding: &'static Encoding) {
        self.decoding.note(format!(
            "{} is read as {}, which is a guess; --encoding NAME settles it",
            self.name,
            encoding.name()
        ));
    }

    fn decode(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        text: &mut String,
    ) -> Result<(), DecodeError> {
        let Some(decoder) = &mut self.decoder else {
            return Ok(());
        };
        let (encoding, start) = (decoder.encoding(), text.len());
        if let Some(line) = self.guessed_at.filter(|_| encoding == WINDOWS_1252)
            && detection::has_utf8_pair(self.context.last().copied().unwrap_or_default(), bytes)
        {
            return Err(DecodeError::StrayByte { line });
        }
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        text.reserve(room.unwrap_or_default());
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, text, is_last);
        let is_well_formed = result == DecoderResult::InputEmpty;
        self.end_block(bytes, text, start, is_last || !is_well_formed);
        let (line, name) = (self.lines + 1, encoding.name());
        match is_well_formed {
            true => Ok(()),
            false if encoding == UTF_8 && self.decoding.encoding.is_none() => {
                Err(DecodeError::StrayByte { line })
            }
            false => Err(DecodeError::Malformed {
                line,
                encoding: name,
            }),
        }
    }

    /// Takes account of `bytes`, which have become `text[start..]`.
    fn end_block(&mut self, bytes: &[u8], text: &mut String, start: usize, is_last: bool) {
        self.newlines.convert(text, start, is_last);
        self.lines += bytecount::count(&text.as_bytes()[start..], b'\n') as u64;
        self.context
            .extend(&bytes[bytes.len().saturating_sub(CONTEXT_BYTES)..]);
        self.context
            .drain(..self.context.len().saturating_sub(CONTEXT_BYTES));
    }
}
