//! A stack frame, as data for display.

use crate::source::{Position, Sources, Span, count, escape, shorten};

/// An engine may leave out the items after this many, and cut each text to an [excerpt](super::excerpt).
pub const MAX_ITEMS_SHOWN: usize = 100;

/// A frame's summary has so many items, and so many characters of each.
const SUMMARY_ITEMS: usize = 8;
const SUMMARY_CHARS: usize = 32;

/// How far a call has got.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum FrameState {
    /// Its items are still being read; the last is unfinished.
    Collecting,
    #[default]
    Entered,
    /// It is about to return this.
    Gave(String),
}

/// The text that a frame is evaluating, cut at the point of scan.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scan {
    pub before: String,
    pub after: String,
    /// Where the next character to be scanned was written; at the end of the text, the last one.
    pub span: Option<Span>,
}

/// One call in progress.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    pub name: String,
    /// The items after the name.
    pub items: Vec<String>,
    pub state: FrameState,
    pub scan: Option<Scan>,
    pub called_at: Option<Span>,
    /// Whether the call was put together during the run, and so is not as it stands in the source.
    pub is_computed: bool,
    pub defined_at: Option<Position>,
    /// Internal to a library, and so left out unless the user asks.
    pub hidden: bool,
    /// How many tail calls it has taken the place of.
    pub folded: u64,
    /// Whatever else the language keeps in a frame, a line each, such as delimiters and temporary variables.
    pub details: Vec<String>,
}

impl Frame {
    /// The name and items on one short line.
    pub fn summary(&self) -> String {
        let mut line = shorten(&self.name, SUMMARY_CHARS);
        for item in self.items.iter().take(SUMMARY_ITEMS) {
            line += &format!(" <{}>", shorten(item, SUMMARY_CHARS));
        }
        if self.items.len() > SUMMARY_ITEMS {
            line += " …";
        }
        line
    }

    pub fn is_summary_whole(&self) -> bool {
        let is_short = |item: &String| item.chars().nth(SUMMARY_CHARS).is_none();
        self.items.len() <= SUMMARY_ITEMS && self.items.iter().all(is_short)
    }

    /// The frame's entry as TRACE reports it, in the form of section 2.7 of Thimbleby's report.
    pub fn trace(&self) -> String {
        let items: String = self
            .items
            .iter()
            .map(|item| format!("ARG: ({})\n", escape(item)))
            .collect();
        format!("ENTERED ({})\n{items}", escape(&self.name))
    }

    /// Where the call was made and its macro defined, as far as that is known.
    pub fn locations(&self, sources: &Sources) -> String {
        let place = |verb: &str, position: Option<Position>| {
            Some(format!("{verb} at {}", sources.locate(position?)?))
        };
        let facts = [
            (self.state == FrameState::Collecting).then(|| "not entered".to_owned()),
            place("called", self.called_at.map(|span| span.start)),
            place("defined", self.defined_at),
            self.folding(),
        ];
        facts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    pub fn folding(&self) -> Option<String> {
        (self.folded > 0).then(|| format!("{} folded", count(self.folded, "tail call")))
    }

    /// The frame as a line of a trace back.
    pub fn describe(&self, sources: &Sources) -> String {
        match self.locations(sources) {
            facts if facts.is_empty() => self.summary(),
            facts => format!("{}  ({facts})", self.summary()),
        }
    }
}
