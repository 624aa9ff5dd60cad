//! The part of a line that fits a given width.

use super::escape;
use std::ops::Range;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const TAB: &str = "    ";
const ELLIPSIS: char = '…';

/// Text that is safe to print, with a part of it marked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    pub text: String,
    /// In bytes of `text`.
    pub marked: Range<usize>,
}

impl Window {
    /// At most `width` columns of `line`, which include the start of `marked`.
    pub fn new(line: &str, marked: Range<usize>, width: usize) -> Self {
        // A character may take no column, so this is generous. It bounds the work on a long line.
        let reach = width.saturating_mul(16);
        let from = line.floor_char_boundary(marked.start.saturating_sub(reach));
        let to = line.floor_char_boundary(marked.start.saturating_add(reach));
        let end = marked.end.min(to);
        let [before, within, after] = [from..marked.start, marked.start..end, end..to]
            .map(|part| escape(&line[part]).replace('\t', TAB));
        let rest = within.clone() + &after;
        let wanted = within.width().max(width / 3) + 1;
        let room_before = width.saturating_sub(wanted.min(rest.width()));
        let before = Self::tail(&before, room_before.max(width / 4));
        let rest = Self::head(&rest, width.saturating_sub(before.width()));
        let end = before.len() + rest.floor_char_boundary(within.len());
        Self {
            marked: before.len()..end,
            text: before + &rest,
        }
    }

    /// The columns that the marked part takes.
    pub fn columns(&self) -> Range<usize> {
        self.text[..self.marked.start].width()..self.text[..self.marked.end].width()
    }

    /// `text`, or as much of its start as fits with an ellipsis.
    pub fn head(text: &str, width: usize) -> String {
        if text.width() <= width {
            return text.to_owned();
        }
        fitting(text.chars(), width).chain([ELLIPSIS]).collect()
    }

    /// `text`, or as much of its end as fits with an ellipsis.
    pub fn tail(text: &str, width: usize) -> String {
        if text.width() <= width {
            return text.to_owned();
        }
        let len: usize = fitting(text.chars().rev(), width).map(char::len_utf8).sum();
        format!("{ELLIPSIS}{}", &text[text.len() - len..])
    }
}

/// The first of `characters` that leave a column of `width` free.
fn fitting(characters: impl Iterator<Item = char>, width: usize) -> impl Iterator<Item = char> {
    let mut used = 0;
    characters.take_while(move |character| {
        used += character.width().unwrap_or_default();
        used < width
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("a $F; b", 2..5, 20, "a $F; b", 2..5)]
    #[case("\t$F;\x07", 1..4, 20, "    $F;\\x07", 4..7)]
    #[case("0123456789 $F; 0123456789", 11..14, 12, "…56789 $F; …", 7..10)]
    #[case("ab $F,0123456789;", 3..17, 12, "ab $F,01234…", 3..12)]
    #[case("漢字漢字漢字$F;", 18..21, 10, "…字漢字$F;", 7..10)]
    fn the_marked_part_stays_in_view(
        #[case] line: &str,
        #[case] marked: Range<usize>,
        #[case] width: usize,
        #[case] text: &str,
        #[case] columns: Range<usize>,
    ) {
        let window = Window::new(line, marked, width);
        assert_eq!((&*window.text, window.columns()), (text, columns));
    }
}
