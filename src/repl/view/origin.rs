//! How the answer to `:why` is drawn.

use crate::engine::TextCopy;
use crate::repl::style;
use crate::session::{OriginKind, OutputOrigin, OutputPlace};
use crate::source::{Diagnostic, Sources, count, one_line, shorten};

/// A longer list is given by its two ends.
const MAX_COPIES_LISTED: usize = 20;

pub fn origin(origin: &OutputOrigin, sources: &Sources) -> String {
    let subject = character(origin.place);
    let mut text = match origin.source {
        Some((kind, span)) => {
            let title = match kind {
                OriginKind::Written => "was written here",
                OriginKind::Computed => "was computed here",
                OriginKind::Library => "was made by the prelude, for this call",
                OriginKind::Instruction => "was output by the 903, here",
            };
            Diagnostic::render_note(
                &format!("{subject} {title}"),
                span,
                sources,
                style::of_output(),
            )
        }
        None => format!("the origin of {subject} is not known\n"),
    };
    if origin
        .source
        .is_some_and(|(kind, _)| kind != OriginKind::Instruction)
    {
        text += &copies(&origin.copies, sources);
    }
    if origin.is_incomplete {
        text += "  (the text was copied too often for the later calls to be recorded)\n";
    }
    if !origin.calls.is_empty() {
        text += match origin.was_deferred {
            true => "it was diverted during, innermost first:\n",
            false => "it came out during, innermost first:\n",
        };
        text.extend(origin.calls.iter().map(|line| line.render(sources)));
    }
    text
}

pub fn character(place: OutputPlace) -> String {
    let character = one_line(&place.character.to_string());
    format!("`{character}` at {}:{}", place.line, place.column)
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
