//! Loading a frozen file.

use super::FORMAT;
use crate::languages::m4::M4;
use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::context::Context;
use crate::languages::m4::message::{Halt, Message, Result};
use crate::languages::m4::state::{Body, FileId, Key, Location, OpenFile, StackFull, Symbols};
use crate::languages::m4::text::{Delimiters, Slice, Text};

const VERSION_MISMATCH: u8 = 63;

impl M4 {
    pub(in crate::languages::m4) fn reload(&mut self, name: &[u8], cx: &mut Context) -> Result {
        let (id, file) = self
            .find_file(name, None, cx)?
            .map_err(|cause| Message::new(&[b"cannot open ", name, b": ", cause.as_bytes()]))?;
        self.files.add_library(id);
        self.symbols = Symbols::default();
        let mut reader = Reader {
            m4: self,
            cx,
            id,
            more: Some(file),
            text: Text::default(),
            at: 0,
            lines_dropped: 0,
        };
        reader.version()?;
        while let Some(letter) = reader.next_directive()? {
            reader.directive(letter)?;
        }
        Ok(())
    }
}

struct Reader<'a, 'cx> {
    m4: &'a mut M4,
    cx: &'a mut Context<'cx>,
    id: FileId,
    more: Option<OpenFile>,
    /// Some of the file, which has been read as far as `at`.
    text: Text,
    at: usize,
    lines_dropped: usize,
}

impl Reader<'_, '_> {
    fn version(&mut self) -> Result {
        if self.next_directive()? != Some(b'V') {
            return Err(self.error("expecting character `V' in frozen file"));
        }
        match self.number()? {
            FORMAT => self.expect(b'\n'),
            ..FORMAT => Err(self.error("ill-formed frozen file, version directive expected")),
            newer => {
                self.m4.exit_status = VERSION_MISMATCH;
                Err(self.error(&format!(
                    "frozen file version {newer} greater than max supported of {FORMAT}"
                )))
            }
        }
    }

    /// Reads the letter that comes after any comments and blank lines.
    fn next_directive(&mut self) -> Result<Option<u8>> {
        loop {
            match self.peek()? {
                Some(b'\n') => self.at += 1,
                Some(b'#') => {
                    while self.peek()?.is_some_and(|byte| byte != b'\n') {
                        self.at += 1;
                    }
                    self.expect(b'\n')?;
                }
                letter => {
                    self.at += usize::from(letter.is_some());
                    return Ok(letter);
                }
            }
        }
    }

    fn directive(&mut self, letter: u8) -> Result {
        if !b"CDFQT".contains(&letter) {
            return Err(self.error("ill-formed frozen file"));
        }
        let is_negative = letter == b'D' && self.peek()? == Some(b'-');
        self.at += usize::from(is_negative);
        let first = self.number()?;
        self.expect(b',')?;
        let second = self.number()?;
        self.expect(b'\n')?;
        if letter == b'D' {
            self.m4.divert(if is_negative {
                -(first as i32)
            } else {
                first as i32
            });
            return self.diversion(second);
        }
        if !self.has(first + second)? {
            // GNU m4 counts the lines of the first text, if that is whole.
            self.at += if self.has(first)? { first } else { 0 };
            return Err(self.premature_end(self.lines_read()));
        }
        let (middle, end) = (self.at + first, self.at + first + second);
        let (first, second) = (
            self.text.slice(self.at..middle),
            self.text.slice(middle..end),
        );
        restore(self.m4, letter, first, second);
        self.at = end;
        self.m4.check_storage()?;
        self.expect(b'\n')
    }

    fn diversion(&mut self, mut len: usize) -> Result {
        let line = self.lines_read();
        while len > 0 {
            if !self.has(1)? {
                return Err(self.premature_end(line));
            }
            let end = self.text.len().min(self.at + len);
            self.m4
                .write_slice(self.text.slice(self.at..end), self.cx)?;
            (len, self.at) = (len - (end - self.at), end);
        }
        self.expect(b'\n')
    }

    fn number(&mut self) -> Result<usize> {
        let mut number: i32 = 0;
        while let Some(digit @ b'0'..=b'9') = self.peek()? {
            let longer = number
                .checked_mul(10)
                .and_then(|it| it.checked_add((digit - b'0').into()));
            number = longer.ok_or_else(|| self.error("integer overflow in frozen file"))?;
            self.at += 1;
        }
        Ok(number as usize)
    }

    fn expect(&mut self, byte: u8) -> Result {
        if self.peek()? != Some(byte) {
            return Err(self.error(match byte {
                b'\n' => "expecting line feed in frozen file",
                _ => "expecting character `,' in frozen file",
            }));
        }
        self.at += 1;
        Ok(())
    }

    #[inline]
    fn peek(&mut self) -> Result<Option<u8>> {
        if self.at == self.text.len() {
            self.read_ahead(1)?;
        }
        Ok(self.text.bytes().get(self.at).copied())
    }

    /// Whether so many more bytes are in the file. If so, they are at hand.
    #[inline]
    fn has(&mut self, len: usize) -> Result<bool> {
        if self.text.len() - self.at < len {
            self.read_ahead(len)?;
        }
        Ok(self.text.len() - self.at >= len)
    }

    /// Reads on until `len` bytes are at hand, or the file ends.
    #[inline(never)]
    fn read_ahead(&mut self, len: usize) -> Result {
        self.lines_dropped = self.lines_read();
        self.text = self.text.slice(self.at..self.text.len()).to_text();
        self.at = 0;
        while let Some(file) = self.more.filter(|_| self.text.len() < len) {
            let block;
            (block, self.more) = self.m4.read_more(file, self.cx)?;
            self.text.append(block.whole());
            if self.text.len() > self.m4.limits.stack.max(1 << 20) {
                return Err(StackFull.into());
            }
        }
        Ok(())
    }

    fn lines_read(&self) -> usize {
        self.lines_dropped + bytecount::count(&self.text.bytes()[..self.at], b'\n')
    }

    fn premature_end(&self, line: usize) -> Halt {
        self.error_on(line, "premature end of frozen file")
    }

    fn error(&self, text: &str) -> Halt {
        self.error_on(self.lines_read() + 1, text)
    }

    fn error_on(&self, line: usize, text: &str) -> Halt {
        let location = Location {
            file: self.id,
            line: line as u32,
        };
        Message::new(&[text.as_bytes()]).at(location).into()
    }
}

fn restore(m4: &mut M4, letter: u8, first: Slice, second: Slice) {
    let delimiters =
        |default| Delimiters::closed_by_default(first.bytes(), second.bytes(), default);
    let body = match letter {
        b'C' => return m4.syntax.set_comments(delimiters(b"\n")),
        b'Q' => return m4.syntax.set_quotes(delimiters(b"'")),
        b'F' => Body::Builtin(Builtin::named(second.bytes()).unwrap_or(Builtin::Unsupported)),
        _ => Body::text(second.to_text()),
    };
    m4.symbols.push(
        Key::within(first.padded(), first.len()),
        body,
        first.origin(),
    );
}
