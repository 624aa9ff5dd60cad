//! A layout mark that was meant as an exclamation mark.

use super::{Check, ScanPoint};
use crate::engine::Lint;
use crate::languages::gpm::stack::Body;
use crate::languages::gpm::syntax::Builtin;
use crate::languages::gpm::text::{MarkKind, mark};
use crate::source::Diagnostic;

pub const LAYOUT_IN_TEXT: Lint = Lint {
    name: "layout-in-text",
    summary: "a layout mark that eats the ! of ordinary text",
};

/// How far back the start of a sentence is sought.
const MAX_LINE_BYTES: usize = 400;

impl Check<'_> {
    pub(super) fn layout(&mut self, ScanPoint { at, open_calls }: ScanPoint) {
        let top = &self.stacks.entered.top;
        let (before, after) = (&self.text()[..at], &self.text()[at + 1..]);
        let is_second_evaluation = matches!(top.body, Body::Item | Body::Within | Body::Isolated);
        let is_prose = open_calls == 0
            && (ends_in_word(before) || !is_second_evaluation && ends_in_sentence(before));
        let follows_call = matches!(before.last(), None | Some(&mark::END));
        let spaces = after.iter().take_while(|it| b" \t".contains(it)).count();
        let Some(span) = self.span(at..at + 1) else {
            return;
        };
        let (marks, name) = (self.marks_at(span), "this is the layout mark");
        let character = marks.character(MarkKind::Layout);
        let literal = match self.dialect.name_of(Builtin::Char) {
            Some(_) if is_second_evaluation => format!("$CHAR,{};", character as u32),
            _ if is_second_evaluation => "<<!>>".into(),
            _ => "<!>".into(),
        };
        let cure = format!("to keep it, write {}", marks.respell(&literal));
        let (label, help) = match after.get(spaces) {
            Some(b'\n') if spaces == 0 && !is_prose => return,
            Some(b'\n') if spaces == 0 => (
                format!("{name}, so it and the newline are dropped"),
                format!(
                    "{cure}; if it is to join the lines, put {} before it",
                    marks.respell("<>")
                ),
            ),
            Some(b'\n') if follows_call && !is_prose => (
                format!("{name}, but white space follows it, so the lines are not joined"),
                "remove the white space at the end of the line".into(),
            ),
            None if top.reads_source() && !is_prose => return,
            None | Some(&(mark::CALL | mark::END | mark::SEPARATOR))
                if follows_call && !is_prose =>
            {
                return;
            }
            _ => (format!("{name}, so it is dropped"), cure),
        };
        let title = format!("`{character}` is lost from the text");
        self.warn(
            &LAYOUT_IN_TEXT,
            Diagnostic::warning(title).at(span, label).help(help),
        );
    }
}

/// A parameter's letter is not a word.
fn ends_in_word(text: &[u8]) -> bool {
    match *text {
        [.., mark::PARAMETER, _] | [] => false,
        [.., last] => {
            last.is_ascii_alphabetic() || !last.is_ascii() && MarkKind::of(last).is_none()
        }
    }
}

/// Whether the last line starts with a word such as `Dear`, and does not end as a line to be joined would.
fn ends_in_sentence(text: &[u8]) -> bool {
    let tail = &text[text.len().saturating_sub(MAX_LINE_BYTES)..];
    let line = tail.rsplit(|&byte| byte == b'\n').next();
    let [b'A'..=b'Z', rest @ ..] = line.unwrap_or_default().trim_ascii_start() else {
        return false;
    };
    let letters = rest.iter().take_while(|it| it.is_ascii_lowercase()).count();
    letters > 0
        && matches!(rest.get(letters), Some(&(b' ' | b',' | mark::SEPARATOR)))
        && !matches!(
            rest.last(),
            Some(&(b' ' | b'.' | b':' | b',' | mark::SEPARATOR | mark::CLOSE_QUOTE))
        )
}
