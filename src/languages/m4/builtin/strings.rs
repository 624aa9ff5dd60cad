//! `index`, `substr`, `translit` and `format`.

use crate::languages::m4::eval::Call;
use crate::languages::m4::format::format;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::StackFull;
use std::rc::Rc;

/// What each byte becomes. No argument has a NUL, so that stands for nothing.
type Table = [u8; 256];
const DELETED: u8 = 0;

const MAX_TABLES: usize = 32;

/// Some of the tables that `translit` has used.
#[derive(Clone, Default)]
pub struct Translations(Vec<Translation>);

#[derive(Clone)]
struct Translation {
    from: Box<[u8]>,
    to: Box<[u8]>,
    table: Rc<Table>,
}

impl Translations {
    fn table(&mut self, from: &[u8], to: &[u8]) -> Rc<Table> {
        if let Some(known) = self.0.iter().find(|it| *it.from == *from && *it.to == *to) {
            return known.table.clone();
        }
        let (mut table, mut is_set) = (std::array::from_fn(|byte| byte as u8), [false; 256]);
        let replacements = Characters::new(to).chain(std::iter::repeat(DELETED));
        for (byte, replacement) in Characters::new(from).map(usize::from).zip(replacements) {
            if !std::mem::replace(&mut is_set[byte], true) {
                table[byte] = replacement;
            }
        }
        let table = Rc::new(table);
        if from.len() + to.len() <= size_of::<[Table; 2]>() {
            self.0.truncate(MAX_TABLES - 1);
            self.0.push(Translation {
                from: from.into(),
                to: to.into(),
                table: table.clone(),
            });
        }
        table
    }
}

impl Call<'_, '_> {
    pub(super) fn index(&mut self) -> Result {
        let found = match self.text(2) {
            &[byte] => memchr::memchr(byte, self.text(1)),
            part => memchr::memmem::find(self.text(1), part),
        };
        self.give_number(found.map_or(-1, |at| at as i64))
    }

    pub(super) fn substr(&mut self) -> Result {
        let text = self.arguments.get(1).slice;
        let Some(from) = self.number(2)? else {
            return Ok(());
        };
        let Some(len) = self.number_or(3, i32::MAX)? else {
            return Ok(());
        };
        match (usize::try_from(from), usize::try_from(len)) {
            (Ok(from), Ok(len)) if from < text.len() => {
                let part = text.part(from..text.len().min(from + len));
                self.give_slice(part, || "cut it out of item 1".into())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn translit(&mut self) -> Result {
        let table = self.m4.translations.table(self.text(2), self.text(3));
        self.give_made(|call, text| {
            let source = call.text(1);
            text.resize(source.len(), 0);
            let mut len = 0;
            for &byte in source {
                let replacement = table[usize::from(byte)];
                text[len] = replacement;
                len += usize::from(replacement != DELETED);
            }
            text.truncate(len);
            Ok(())
        })
    }

    pub(super) fn format(&mut self) -> Result {
        self.give_made(|call, text| {
            let (mut warnings, max_len) = (Vec::new(), call.m4.limits.stack);
            let mut values = call.texts().skip(1);
            let result = format(call.text(1), &mut values, text, max_len, &mut |it| {
                warnings.push(it)
            });
            for warning in warnings {
                call.warn(&[&warning.message()])?;
            }
            Ok(result.map_err(|_| StackFull)?)
        })
    }
}

/// The bytes of a set such as `a-z_`. A range may run backwards, and start where another ends.
struct Characters<'a> {
    rest: &'a [u8],
    /// The byte that was given last, and the one at which its range ends.
    range: Option<(u8, u8)>,
}

impl<'a> Characters<'a> {
    fn new(rest: &'a [u8]) -> Self {
        Self { rest, range: None }
    }
}

impl Iterator for Characters<'_> {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        loop {
            match (&mut self.range, self.rest) {
                (Some((byte, end)), _) if byte != end => {
                    *byte = if byte < end { *byte + 1 } else { *byte - 1 };
                    return Some(*byte);
                }
                (Some((_, end)), [b'-', last, rest @ ..]) => (*end, self.rest) = (*last, rest),
                (range, &[byte, ref rest @ ..]) => {
                    (*range, self.rest) = (Some((byte, byte)), rest);
                    return Some(byte);
                }
                (_, []) => return None,
            }
        }
    }
}
