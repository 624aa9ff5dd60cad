//! A macro's text, which is split at its parameters when it is first called.

use super::CompiledPart;
use crate::languages::m4::text::{Text, count};
use std::cell::OnceCell;
use std::ops::Range;

/// A longer text might take too much room if it were compiled.
const MAX_COMPILED_BYTES: usize = 1 << 16;

pub struct Template {
    pub text: Text,
    parts: OnceCell<Box<[Part]>>,
    compiled: OnceCell<Vec<CompiledPart>>,
}

/// Some text, and the parameter after it.
#[derive(Clone, Copy)]
pub struct Part {
    start: u32,
    end: u32,
    pub parameter: Parameter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// `$1` and so on. At the end of the text it is one that no call has.
    Argument(u32),
    Other(Special),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    /// `$0`
    Name,
    /// `$#`
    Count,
    /// `$*`
    Joined,
    /// `$@`
    Quoted,
}

impl Template {
    pub fn new(text: Text) -> Self {
        Self {
            text,
            parts: OnceCell::new(),
            compiled: OnceCell::new(),
        }
    }

    #[inline(always)]
    pub fn parts(&self, is_traditional: bool) -> &[Part] {
        self.parts.get_or_init(|| {
            let mut parts = Vec::new();
            self.split(is_traditional, |part| parts.push(part));
            parts.into()
        })
    }

    /// Whether it is short and has no `$`. Such a text is often replaced before it could repay compiling.
    #[inline(always)]
    pub fn is_variable(&self) -> bool {
        const MAX_BYTES: usize = 8;
        self.text.len() <= MAX_BYTES && self.text.bytes().iter().all(|&it| it != b'$')
    }

    /// Its parts for the macro `name`, unless its text is very long.
    #[inline(always)]
    pub fn compiled(&self, name: &[u8], is_traditional: bool) -> Option<&[CompiledPart]> {
        match self.compiled.get() {
            Some(parts) => Some(parts),
            None => self.compile(name, is_traditional),
        }
    }

    #[cold]
    fn compile(&self, name: &[u8], is_traditional: bool) -> Option<&[CompiledPart]> {
        let text = Some(self.text.bytes()).filter(|it| it.len() <= MAX_COMPILED_BYTES)?;
        let mut parts = Vec::with_capacity(count(text, text.len(), b'$') + 1);
        self.split(is_traditional, |part| {
            parts.push(CompiledPart::new(part, text, name))
        });
        Some(self.compiled.get_or_init(|| parts))
    }

    fn split(&self, is_traditional: bool, mut visit: impl FnMut(Part)) {
        let (text, mut done) = (self.text.bytes(), 0);
        for dollar in memchr::memchr_iter(b'$', text) {
            if let Some((parameter, len)) = Parameter::parse(&text[dollar..], is_traditional) {
                visit(Part::new(done..dollar, parameter));
                done = dollar + len;
            }
        }
        if done < text.len() {
            visit(Part::new(done..text.len(), Parameter::NONE));
        }
    }
}

impl Part {
    fn new(text: Range<usize>, parameter: Parameter) -> Self {
        Self {
            start: text.start as u32,
            end: text.end as u32,
            parameter,
        }
    }

    #[inline(always)]
    pub fn text(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Parameter {
    pub const NONE: Self = Self::Argument(u32::MAX);

    /// The one that `text` starts with, and its length. Traditional m4 takes one digit after a `$`.
    #[inline]
    fn parse(text: &[u8], is_traditional: bool) -> Option<(Self, usize)> {
        let (number, len) = match text {
            [b'$', b'#', ..] => return Some((Self::Other(Special::Count), 2)),
            [b'$', b'*', ..] => return Some((Self::Other(Special::Joined), 2)),
            [b'$', b'@', ..] => return Some((Self::Other(Special::Quoted), 2)),
            [b'$', first @ b'0'..=b'9', rest @ ..] => rest
                .iter()
                .take_while(|it| it.is_ascii_digit() && !is_traditional)
                .fold((u32::from(first - b'0'), 2), |(number, len), digit| {
                    let number = number.saturating_mul(10);
                    (number.saturating_add((digit - b'0').into()), len + 1)
                }),
            _ => return None,
        };
        match number {
            0 => Some((Self::Other(Special::Name), len)),
            _ => Some((Self::Argument(number), len)),
        }
    }
}
