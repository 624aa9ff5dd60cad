//! `index`, `substr`, `translit` and `format`.

use crate::languages::m4::eval::Call;
use crate::languages::m4::format::format;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::StackFull;

/// Below this it is quicker to try each place that has the first byte than to prepare a search.
const MIN_PREPARED_BYTES: usize = 256;

/// Where `part` first is in `text`, or -1.
pub fn index(text: &[u8], part: &[u8]) -> i64 {
    let found = match *part {
        [byte] => memchr::memchr(byte, text),
        [first, ..] if text.len() < MIN_PREPARED_BYTES => {
            memchr::memchr_iter(first, text).find(|&at| text[at..].starts_with(part))
        }
        _ => memchr::memmem::find(text, part),
    };
    found.map_or(-1, |at| at as i64)
}

impl Call<'_, '_> {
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
        self.give_made(|call, result| {
            let (text, from, to) = (call.text(1), call.text(2), call.text(3));
            call.m4.translations.apply(text, from, to, result);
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

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::debug::laws::seeded(300))]

        #[test]
        fn index_finds_the_first_place(text in "[ab]{0,400}", part in "[ab]{0,9}") {
            let expected = text.find(&part).map_or(-1, |at| at as i64);
            prop_assert_eq!(index(text.as_bytes(), part.as_bytes()), expected);
        }
    }
}
