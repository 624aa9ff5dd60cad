//! Splits a command line as GNU's `getopt_long` does, and complains in its words.

use super::flags::{FLAGS, Flag, Value};
use std::ffi::OsString;

pub enum Word<'a> {
    File(&'a [u8]),
    /// With whether it was spelled as a long one.
    Flag {
        flag: &'static Flag,
        is_long: bool,
        value: Option<&'a [u8]>,
    },
}

pub struct Words<'a> {
    rest: &'a [OsString],
    /// What is left of a word of short flags.
    shorts: &'a [u8],
    has_only_files: bool,
}

type Parsed<'a> = Result<Word<'a>, String>;

impl<'a> Words<'a> {
    pub fn new(rest: &'a [OsString]) -> Self {
        Self {
            rest,
            shorts: &[],
            has_only_files: false,
        }
    }

    fn next_word(&mut self) -> Option<&'a [u8]> {
        self.rest
            .split_off_first()
            .map(|word| word.as_encoded_bytes())
    }

    fn short(&mut self, letter: char) -> Parsed<'a> {
        let flag = FLAGS.iter().find(|flag| flag.short == Some(letter));
        let flag = flag.ok_or_else(|| format!("invalid option -- '{letter}'"))?;
        let mut attached = || Some(std::mem::take(&mut self.shorts)).filter(|it| !it.is_empty());
        let value = match flag.value {
            Value::None => None,
            Value::Optional(_) => attached(),
            Value::Required(_) => {
                let value = attached().or_else(|| self.next_word());
                Some(value.ok_or_else(|| format!("option requires an argument -- '{letter}'"))?)
            }
        };
        Ok(Word::Flag {
            flag,
            is_long: false,
            value,
        })
    }

    fn long(&mut self, word: &'a [u8]) -> Parsed<'a> {
        let mut parts = word.splitn(2, |&byte| byte == b'=');
        let (flag, name) = find_long(
            parts.next().unwrap_or_default(),
            &String::from_utf8_lossy(word),
        )?;
        let value = match (flag.value, parts.next()) {
            (Value::None, Some(_)) => {
                return Err(format!("option '--{name}' doesn't allow an argument"));
            }
            (Value::Required(_), None) => Some(
                self.next_word()
                    .ok_or_else(|| format!("option '--{name}' requires an argument"))?,
            ),
            (_, value) => value,
        };
        Ok(Word::Flag {
            flag,
            is_long: true,
            value,
        })
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = Parsed<'a>;

    fn next(&mut self) -> Option<Parsed<'a>> {
        loop {
            if let Some(&letter) = self.shorts.split_off_first() {
                return Some(self.short(letter.into()));
            }
            match self.next_word()? {
                word if self.has_only_files => return Some(Ok(Word::File(word))),
                b"--" => self.has_only_files = true,
                [b'-', b'-', long @ ..] => return Some(self.long(long)),
                [b'-', shorts @ ..] if !shorts.is_empty() => self.shorts = shorts,
                word => return Some(Ok(Word::File(word))),
            }
        }
    }
}

/// The flag whose name is `start`, or else the only one that starts so, with its whole name.
fn find_long(start: &[u8], word: &str) -> Result<(&'static Flag, &'static str), String> {
    let named = FLAGS.iter().filter_map(|flag| Some((flag, flag.long?)));
    let mut matches: Vec<_> = named
        .filter(|(_, name)| name.as_bytes().starts_with(start))
        .collect();
    if matches.iter().any(|(flag, _)| !flag.is_ours()) {
        matches.retain(|(flag, _)| !flag.is_ours());
    }
    let exact = matches.iter().find(|(_, name)| name.len() == start.len());
    match (exact, &matches[..]) {
        (Some(&only), _) | (None, &[only]) => Ok(only),
        (None, []) => Err(format!("unrecognized option '--{word}'")),
        (None, _) => {
            let names: String = matches
                .iter()
                .map(|(_, name)| format!(" '--{name}'"))
                .collect();
            Err(format!(
                "option '--{word}' is ambiguous; possibilities:{names}"
            ))
        }
    }
}
