//! A message about a place in the source.

use super::sources::Location;
use super::{Position, Sources, Span, Window, escape, one_line};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// How much of a long line is shown on each side of the start of a span, in bytes.
const CONTEXT: usize = 60;

/// What is wrong, where, and what might be done about it. Rendering is separate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostic {
    pub title: String,
    pub is_warning: bool,
    /// The place at fault, then any others that bear on it, each with its label.
    pub places: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
}

/// How a message is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub has_colour: bool,
    /// The columns to which a line of source is cut, if they are known.
    pub width: Option<usize>,
}

impl From<bool> for Style {
    fn from(has_colour: bool) -> Self {
        Self {
            has_colour,
            width: None,
        }
    }
}

impl Diagnostic {
    pub fn error(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ..Self::default()
        }
    }

    pub fn warning(title: impl Into<String>) -> Self {
        Self {
            is_warning: true,
            ..Self::error(title)
        }
    }

    /// Underlines a place. The label of one that is not known becomes a note.
    pub fn at(mut self, span: impl Into<Option<Span>>, label: impl Into<String>) -> Self {
        match (span.into(), label.into()) {
            (Some(span), label) => self.places.push((span, label)),
            (None, label) if label.is_empty() => {}
            (None, label) => self.notes.push(label),
        }
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(self, help: impl Into<Option<String>>) -> Self {
        Self {
            help: help.into(),
            ..self
        }
    }

    /// Where the place at fault starts.
    pub fn position(&self) -> Option<Position> {
        Some(self.places.first()?.0.start)
    }

    /// The message's own words, without the source that it quotes.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let labels = self.places.iter().map(|(_, label)| label);
        let parts = [&self.title].into_iter().chain(labels).chain(&self.notes);
        parts.chain(&self.help).map(String::as_str)
    }

    /// The message, with each place's line underlined, ending in a newline.
    pub fn render(&self, sources: &Sources, style: impl Into<Style>) -> String {
        self.render_as(
            if self.is_warning {
                Level::WARNING
            } else {
                Level::ERROR
            },
            sources,
            style.into(),
        )
    }

    /// A statement about a place where nothing is wrong, rendered likewise.
    pub fn render_note(title: &str, span: Span, sources: &Sources, style: Style) -> String {
        Self::error(title)
            .at(span, "")
            .render_as(Level::NOTE.no_name(), sources, style)
    }

    fn render_as(&self, level: Level, sources: &Sources, style: Style) -> String {
        let renderer = if style.has_colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        }
        .term_width(style.width.unwrap_or_default() + 400);
        let mut group = Group::with_title(level.primary_title(one_line(&self.title)));
        let (mut notes, mut headings) = (Vec::new(), Vec::new());
        for (index, (span, label)) in self.places.iter().enumerate() {
            let Some(excerpt) = sources.excerpt(*span) else {
                notes.extend(Some(label).filter(|label| !label.is_empty()));
                continue;
            };
            let (line, range) = match style.width {
                Some(width) => {
                    let gutter = format!("{} | ", excerpt.location.line).len();
                    let window =
                        Window::new(excerpt.line, excerpt.range, width - gutter.min(width / 2));
                    (window.text, window.marked)
                }
                None => window(excerpt.line, excerpt.range),
            };
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            let label = Some(one_line(label)).filter(|label| !label.is_empty());
            let in_window = Location {
                column: line[..range.start].chars().count() as u64 + 1,
                ..excerpt.location
            };
            headings.push((in_window.to_string(), excerpt.location.to_string()));
            let snippet = Snippet::source(line)
                .path(escape(in_window.name))
                .line_start(in_window.line as usize);
            group = group.element(snippet.annotation(kind.span(range).label(label)));
        }
        let notes = notes
            .into_iter()
            .chain(&self.notes)
            .map(|note| Level::NOTE.message(escape(note)));
        let help = self
            .help
            .iter()
            .map(|help| Level::HELP.message(escape(help)));
        let text = renderer.render(&[group.elements(notes.chain(help))]) + "\n";
        // The renderer knows only a place's column in the window; the reader wants its column in the file.
        headings.iter().fold(text, |text, (shown, real)| {
            text.replacen(&format!("{shown}\n"), &format!("{real}\n"), 1)
        })
    }
}

/// The part of a line around `range`, made safe to print, and where `range` lies in it.
fn window(line: &str, range: std::ops::Range<usize>) -> (String, std::ops::Range<usize>) {
    let from = line.floor_char_boundary(range.start.saturating_sub(CONTEXT));
    let end = line.floor_char_boundary(range.end.min(range.start + CONTEXT));
    let to = line.floor_char_boundary((end + CONTEXT / 3).max(from + 2 * CONTEXT));
    let ellipsis = |is_cut: bool| if is_cut { "..." } else { "" };
    let before = format!("{}{}", ellipsis(from > 0), escape(&line[from..range.start]));
    let marked = escape(&line[range.start..end]);
    let text = format!(
        "{before}{marked}{}{}",
        escape(&line[end..to]),
        ellipsis(to < line.len())
    );
    (text, before.len()..before.len() + marked.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_trimmed_and_keeps_its_column() {
        let mut sources = Sources::default();
        let id = sources.add_text(
            "a.gpm",
            &format!("first\n{}\x07here{}\n", "x".repeat(500), "y".repeat(500)),
        );
        let diagnostic = Diagnostic::error("WRONG")
            .at(Span::new(id, 507..511), "this")
            .help("mend it".to_owned());
        let (before, after, indent) = ("x".repeat(59), "y".repeat(56), " ".repeat(66));
        assert_eq!(
            diagnostic.render(&sources, false),
            format!(
                "error: WRONG\n --> a.gpm:2:502\n  |\n2 | ...{before}\\x07here{after}...\n  | {indent}^^^^ this\n  |\n  = help: mend it\n"
            )
        );
    }
}
