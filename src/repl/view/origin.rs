//! How the answer to `:why` is drawn.

use crate::engine::TextCopy;
use crate::session::{OriginKind, OutputOrigin};
use crate::source::{Diagnostic, Sources, count, one_line, shorten};
use crate::terminal;

/// A longer list is given by its two ends.
const MAX_COPIES_LISTED: usize = 20;

pub fn origin(origin: &OutputOrigin, line: usize, sources: &Sources) -> String {
    let character = one_line(&origin.character.to_string());
    let subject = format!("`{character}` at {line}:{}", origin.column);
    let Some((kind, span)) = origin.source else {
        return format!("the origin of {subject} was not kept");
    };
    let title = match kind {
        OriginKind::Written => format!("{subject} was written here"),
        OriginKind::Computed => format!("{subject} was computed here"),
        OriginKind::Library => format!("{subject} was made by the prelude, for this call"),
    };
    let mut text = Diagnostic::render_note(&title, span, sources, terminal::output_in_colour());
    text += &copies(&origin.copies, sources);
    if origin.is_incomplete {
        text += "  (the text was copied too often for the later calls to be recorded)\n";
    }
    text
}

fn copies(copies: &[TextCopy], sources: &Sources) -> String {
    let line = |copy: &TextCopy| {
        let place = copy.called_at.and_then(|call| sources.locate(call.start));
        let place = place.map_or(String::new(), |place| format!(", called at {place},"));
        let (name, how) = (shorten(&copy.name, 32), shorten(&copy.how, 80));
        format!("  {name}{place} {how}\n")
    };
    let lines = |copies: &[TextCopy]| copies.iter().map(line).collect::<String>();
    let end = MAX_COPIES_LISTED / 2;
    match copies.len() {
        0 => "and went straight to the output\n".into(),
        1..=MAX_COPIES_LISTED => format!("and was carried by, in order:\n{}", lines(copies)),
        len => format!(
            "and was carried by, in order:\n{}  … {} …\n{}",
            lines(&copies[..end]),
            count(len - 2 * end, "more call"),
            lines(&copies[len - end..])
        ),
    }
}
