//! Quotes that were meant as angle brackets.

use super::{Check, ScanPoint};
use crate::engine::Lint;
use crate::languages::gpm::text::{MarkKind, mark};
use crate::source::Diagnostic;
use memchr::memmem;

pub const QUOTES_IN_TEXT: Lint = Lint {
    name: "quotes-in-text",
    summary: "quotes that protect nothing, or that are the brackets of a tag",
};

/// How far from a tag its partner is sought.
const MAX_ELEMENT_BYTES: usize = 4096;

impl Check<'_> {
    pub(super) fn quotes(&mut self, ScanPoint { at, open_calls }: ScanPoint, close_at: usize) {
        let text = self.text();
        let (before, inside, after) = (&text[..at], &text[at + 1..close_at], &text[close_at + 1..]);
        let is_loose = open_calls == 0 && self.stacks.entered.top.reads_source();
        let is_lost = is_opening_tag(inside, after)
            || is_loose && (is_declaration(inside) || protects_nothing(before, inside, after));
        let Some(span) = is_lost.then(|| self.span(at..close_at + 1)).flatten() else {
            return;
        };
        let marks = self.marks_at(span);
        let [open, close] =
            [MarkKind::OpenQuote, MarkKind::CloseQuote].map(|it| marks.character(it));
        let shown = self.show(inside, span);
        let mut help = format!("to keep them, write {open}{open}{shown}{close}{close}");
        if self.dialect.has_extensions() {
            help += "; or give the file other marks, with `gpm903: marks=CHARS` on its first line; or read it with VERBATIM";
        }
        let warning = Diagnostic::warning(format!("`{open}` and `{close}` are lost from the text"))
            .at(span, format!("these are quotes, so this gives `{shown}`"));
        self.warn(&QUOTES_IN_TEXT, warning.help(help));
    }
}

fn tag_name(inside: &[u8]) -> &[u8] {
    &inside[..inside
        .iter()
        .take_while(|it| it.is_ascii_alphanumeric())
        .count()]
}

fn is_opening_tag(inside: &[u8], after: &[u8]) -> bool {
    let name = tag_name(inside);
    let closing = || [&[mark::OPEN_QUOTE, b'/'], name, &[mark::CLOSE_QUOTE]].concat();
    name.first().is_some_and(u8::is_ascii_alphabetic)
        && matches!(inside.get(name.len()), None | Some(b' ' | b'\n'))
        && memmem::find(&after[..after.len().min(MAX_ELEMENT_BYTES)], &closing()).is_some()
}

/// As `<!DOCTYPE html>` and `<!-- this -->` are.
fn is_declaration(inside: &[u8]) -> bool {
    matches!(inside, [mark::LAYOUT, b'-' | b'A'..=b'Z' | b'a'..=b'z', ..])
}

fn protects_nothing(before: &[u8], inside: &[u8], after: &[u8]) -> bool {
    let is_mark = |byte: &u8| MarkKind::of(*byte).is_some();
    // Quotes keep a layout mark from a newline, or from the word before it.
    if inside.trim_ascii().is_empty() || before.last() == Some(&mark::LAYOUT) {
        return inside.is_empty()
            && !before.last().is_some_and(is_mark)
            && !after.first().is_some_and(is_mark);
    }
    // One warning is enough for an element.
    let is_closing_tag = inside.strip_prefix(b"/").is_some_and(|name| {
        let near = &before[before.len().saturating_sub(MAX_ELEMENT_BYTES)..];
        memmem::rfind(near, &[&[mark::OPEN_QUOTE], name].concat()).is_some()
    });
    !inside.iter().any(is_mark) && !is_closing_tag
}
