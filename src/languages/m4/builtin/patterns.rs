//! `regexp` and `patsubst`.

use crate::languages::m4::eval::Call;
use crate::languages::m4::message::Result;
use crate::languages::m4::regex::{Captures, Regex, RegexError};
use foldhash::fast::FixedState;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

const MAX_CACHED: usize = 512;
const MAX_CACHED_PATTERN_BYTES: usize = 4096;

/// Compiled patterns, which every copy of an engine shares.
#[derive(Clone, Default)]
pub struct RegexCache(Rc<RefCell<Compiled>>);

type Compiled = HashMap<Box<[u8]>, Rc<Regex>, FixedState>;

impl RegexCache {
    fn compile(&self, pattern: &[u8]) -> std::result::Result<Rc<Regex>, RegexError> {
        let mut cache = self.0.borrow_mut();
        if let Some(regex) = cache.get(pattern) {
            return Ok(regex.clone());
        }
        let regex = Rc::new(Regex::new(pattern)?);
        if cache.len() == MAX_CACHED {
            cache.clear();
        }
        if pattern.len() <= MAX_CACHED_PATTERN_BYTES {
            cache.insert(pattern.into(), regex.clone());
        }
        Ok(regex)
    }
}

impl Call<'_, '_> {
    pub(super) fn regexp(&mut self) -> Result {
        let Some(regex) = self.compile(b"bad regular expression: `")? else {
            return Ok(());
        };
        let mut captures = Captures::default();
        let is_found = regex.find_at(self.text(1), 0, &mut captures)?;
        match captures.get(0).filter(|_| is_found) {
            found if self.arguments.len() == 2 => {
                self.give_number(found.map_or(-1, |it| it.start as i64))
            }
            Some(_) => self.give_made(|call, result| call.replace(&regex, &captures, result)),
            None => Ok(()),
        }
    }

    pub(super) fn patsubst(&mut self) -> Result {
        let Some(regex) = self.compile(b"bad regular expression `")? else {
            return Ok(());
        };
        self.m4.tracer.shows_empty_result = true;
        self.give_made(|call, result| {
            let (text, mut captures) = (call.text(1), Captures::default());
            let (mut done, mut from) = (0, 0);
            while from <= text.len() && regex.find_at(text, from, &mut captures)? {
                let found = captures.get(0).unwrap_or(from..from);
                result.extend_from_slice(&text[done..found.start]);
                call.replace(&regex, &captures, result)?;
                (done, from) = (found.end, found.end + usize::from(found.is_empty()));
            }
            result.extend_from_slice(&text[done..]);
            Ok(())
        })
    }

    fn compile(&mut self, complaint: &[u8]) -> Result<Option<Rc<Regex>>> {
        let pattern = self.text(2);
        match self.m4.regexes.compile(pattern) {
            Ok(regex) => Ok(Some(regex)),
            Err(error) => {
                let text = [complaint, pattern, b"': ", &error.to_string().into_bytes()];
                self.warn(&text).map(|()| None)
            }
        }
    }

    /// Writes the replacement for one match.
    fn replace(&mut self, regex: &Regex, captures: &Captures, result: &mut Vec<u8>) -> Result {
        let (text, mut rest) = (self.text(1), self.text(3));
        let group = |number| captures.get(number).map_or(&[][..], |range| &text[range]);
        while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
            result.extend_from_slice(&rest[..backslash]);
            rest = &rest[backslash + 1..];
            match rest.split_off_first() {
                None => self.warn(&[b"Warning: trailing \\ ignored in replacement"])?,
                Some(b'&') => result.extend_from_slice(group(0)),
                Some(&digit @ b'0'..=b'9') => {
                    let number = usize::from(digit - b'0');
                    if number == 0 && !std::mem::replace(&mut self.m4.has_warned_of_zero, true) {
                        self.warn(&[
                            b"Warning: \\0 will disappear, use \\& instead in replacements",
                        ])?;
                    } else if number > regex.groups() {
                        self.warn(&[b"Warning: sub-expression ", &[digit], b" not present"])?;
                    }
                    result.extend_from_slice(group(number));
                }
                Some(&byte) => result.push(byte),
            }
            self.check_len(result.len())?;
        }
        result.extend_from_slice(rest);
        self.check_len(result.len())
    }
}
