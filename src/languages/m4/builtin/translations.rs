//! The work of `translit`.

use std::rc::Rc;

/// What each byte becomes. No argument has a NUL, so that stands for nothing.
type Table = [u8; 256];
const DELETED: u8 = 0;

const MAX_TABLES: usize = 32;

/// Some of the tables that have been used.
#[derive(Clone, Default)]
pub struct Translations(Vec<Translation>);

#[derive(Clone)]
struct Translation {
    from: Box<[u8]>,
    to: Box<[u8]>,
    table: Rc<Table>,
}

impl Translations {
    /// `result` must be empty.
    pub fn apply(&mut self, text: &[u8], from: &[u8], to: &[u8], result: &mut Vec<u8>) {
        if text.is_empty() {
            return;
        }
        let table = &*self.table(from, to);
        result.extend(text.iter().map(|&byte| table[usize::from(byte)]));
        if let Some(first) = memchr::memchr(DELETED, result) {
            // Unlike `retain`, this has no branch to mispredict.
            let (bytes, mut len) = (&mut result[..], first);
            for at in first..bytes.len() {
                let byte = bytes[at];
                bytes[len] = byte;
                len += usize::from(byte != DELETED);
            }
            result.truncate(len);
        }
    }

    fn table(&mut self, from: &[u8], to: &[u8]) -> Rc<Table> {
        let is_same = |it: &&Translation| {
            it.from.first() == from.first() && *it.from == *from && *it.to == *to
        };
        if let Some(known) = self.0.iter().find(is_same) {
            return known.table.clone();
        }
        let table = Rc::new(build_table(from, to));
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

fn build_table(from: &[u8], to: &[u8]) -> Table {
    let (mut table, mut is_set) = (std::array::from_fn(|byte| byte as u8), [false; 256]);
    let replacements = Characters::new(to).chain(std::iter::repeat(DELETED));
    for (byte, replacement) in Characters::new(from).map(usize::from).zip(replacements) {
        if !std::mem::replace(&mut is_set[byte], true) {
            table[byte] = replacement;
        }
    }
    table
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

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::collection::vec;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::debug::laws::seeded(100))]

        #[test]
        fn each_byte_becomes_its_partner(calls in vec(("[a-d]{0,40}", "[a-c]{0,3}", "[xy]{0,2}"), 1..80)) {
            let mut translations = Translations::default();
            for (text, from, to) in calls {
                let partner = |it| from.find(it).map_or(Some(it), |index| to.chars().nth(index));
                let expected: String = text.chars().filter_map(partner).collect();
                let mut result = Vec::new();
                translations.apply(text.as_bytes(), from.as_bytes(), to.as_bytes(), &mut result);
                prop_assert_eq!(result, expected.as_bytes());
            }
        }
    }
}
