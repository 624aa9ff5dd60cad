//! From offsets in bytes to the offsets that a script uses.

pub struct Utf16Offsets {
    /// Where each character that is not ASCII starts and ends in bytes, and ends in UTF-16.
    wide: Vec<(usize, usize, usize)>,
    len: usize,
}

impl Utf16Offsets {
    pub fn new(text: &str) -> Self {
        let (mut wide, mut units) = (Vec::new(), 0);
        for (start, character) in text.char_indices() {
            units += character.len_utf16();
            if !character.is_ascii() {
                wide.push((start, start + character.len_utf8(), units));
            }
        }
        let len = text.len();
        Self { wide, len }
    }

    /// An offset inside a character is taken to its end, and one past the text to the text's end.
    pub fn of(&self, offset: usize) -> usize {
        let offset = offset.min(self.len);
        let before = self.wide.partition_point(|&(start, ..)| start < offset);
        let last = self.wide[..before].last();
        last.map_or(offset, |&(_, end, units)| {
            units + offset.saturating_sub(end)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_offset_falls_inside_a_character() {
        let offsets = Utf16Offsets::new("aé😀b");
        let all: Vec<_> = (0..10).map(|it| offsets.of(it)).collect();
        assert_eq!(all, [0, 1, 2, 2, 4, 4, 4, 4, 5, 5]);
    }
}
