//! `index`, `substr`, `translit` and `format`.

use crate::languages::m4::eval::Call;
use crate::languages::m4::format::format;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::StackFull;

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
        const KEEP: u16 = 256;
        const DELETE: u16 = 257;
        let mut table = [KEEP; 256];
        let mut replacements = Characters::new(self.text(3));
        for byte in Characters::new(self.text(2)) {
            let (entry, replacement) = (&mut table[usize::from(byte)], replacements.next());
            if *entry == KEEP {
                *entry = replacement.map_or(DELETE, u16::from);
            }
        }
        self.give_made(|call, text| {
            let source = call.text(1);
            text.resize(source.len(), 0);
            let mut len = 0;
            for &byte in source {
                let entry = table[usize::from(byte)];
                text[len] = if entry == KEEP { byte } else { entry as u8 };
                len += usize::from(entry != DELETE);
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
