//! The engine's state as data: steps, frames and links.

use super::Gpm;
use super::chain::{Chain, Kind, LinkId};
use super::marks::Marks;
use super::run::Next;
use super::stack::{Body, Entered};
use crate::engine::{
    self, Event, EventKind, FrameState, Link, MAX_ITEMS_SHOWN, Observer, Scan, Scope, TextCopy,
    excerpt,
};
use crate::source::{Piece, Position, Span, count};

/// The entry to, or return from, the top frame.
pub struct Step<'a> {
    pub gpm: &'a Gpm,
    pub kind: EventKind,
}

impl Event for Step<'_> {
    fn kind(&self) -> EventKind {
        self.kind
    }

    fn level(&self) -> usize {
        self.gpm.entered.outer.len() + self.gpm.collecting.calls.len() - 1
    }

    fn name(&self) -> &[u8] {
        self.gpm.item(0)
    }

    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        self.gpm.entered.top_items().get(number) == Some(text)
    }

    fn is_hidden(&self) -> bool {
        self.gpm.entered.top.call.from_library
    }

    fn called_at(&self) -> Option<Span> {
        self.gpm.entered.top_called_at()
    }
}

/// What the top frame is doing with some text.
#[derive(Clone, Copy)]
pub enum Deed {
    Text,
    Item(usize),
    Kept,
    Fetched,
    Made,
}

impl Entered {
    fn carrier(&self, deed: Deed, marks: &Marks) -> TextCopy {
        let item = |number| marks.external(excerpt::head(self.top_items().bytes(number)));
        let how = match (deed, &self.top.body) {
            (Deed::Text, Body::Macro(_) | Body::Planned(_)) => "had it in its text".into(),
            (Deed::Text, _) => "evaluated it".into(),
            (Deed::Item(number), _) => format!("was given it in item {number}"),
            (Deed::Kept, _) => format!("kept it as the text of {}", item(1)),
            (Deed::Fetched, _) => format!("took it from the text of {}", item(1)),
            (Deed::Made, _) => "made it".into(),
        };
        TextCopy {
            name: item(0),
            how,
            called_at: self.top_called_at(),
        }
    }

    /// Tells the observer of each piece that the top frame carries. The source is no call, and carries nothing.
    #[inline(always)]
    pub fn carrying(
        &self,
        deed: Deed,
        marks: &Marks,
        observer: &mut impl Observer,
    ) -> impl FnMut(Piece) -> Position {
        move |piece| match self.outer.is_empty() {
            true => piece.origin,
            false => observer.on_copy(piece.origin, piece.len as usize, || {
                self.carrier(deed, marks)
            }),
        }
    }
}

/// Which stack a level lies on, and where.
pub enum Place {
    Entered(usize),
    /// An open call, and the entered frame whose text opened it.
    Collecting {
        call: usize,
        opener: usize,
    },
}

impl Gpm {
    pub(super) fn excerpt(&self, text: &[u8]) -> String {
        self.marks.external(excerpt::head(text))
    }

    pub(super) fn place(&self, level: usize) -> Place {
        // Entered frame `index` has `index - 1` entered calls and `calls_outside` open ones beneath it.
        let height = |index: usize| index + self.entered.frame(index).calls_outside as usize;
        let (mut index, mut beyond) = (0, self.entered.outer.len() + 1);
        while beyond - index > 1 {
            let middle = index.midpoint(beyond);
            if height(middle) <= level + 1 {
                index = middle
            } else {
                beyond = middle
            }
        }
        if height(index) == level + 1 {
            Place::Entered(index)
        } else {
            Place::Collecting {
                call: level - index,
                opener: index,
            }
        }
    }

    pub(super) fn describe_frame(&self, level: usize) -> engine::Frame {
        let with_items = |items: &mut dyn Iterator<Item = &[u8]>| {
            let mut shown = items
                .take(MAX_ITEMS_SHOWN + 1)
                .map(|item| self.excerpt(item));
            engine::Frame {
                name: shown.next().unwrap_or_default(),
                items: shown.collect(),
                ..Default::default()
            }
        };
        match self.place(level) {
            Place::Collecting { call, opener } => {
                let super::stack::Call {
                    mark_at,
                    from_library,
                    ..
                } = self.collecting.calls[call];
                engine::Frame {
                    state: FrameState::Collecting,
                    called_at: self.entered.span(
                        self.entered.frame(opener),
                        mark_at as usize..mark_at as usize + 1,
                    ),
                    hidden: from_library,
                    ..with_items(&mut self.collecting.items(call))
                }
            }
            Place::Entered(index) => {
                let frame = self.entered.frame(index);
                let has_returned = self.next == Next::Leave && index == self.entered.outer.len();
                engine::Frame {
                    state: if has_returned {
                        FrameState::Gave(self.result_since(frame.result_from))
                    } else {
                        FrameState::Entered
                    },
                    scan: self.scan_of(index),
                    called_at: self.entered.called_at(index),
                    defined_at: self
                        .entered
                        .definition_of(frame)
                        .and_then(|definition| definition.defined_at),
                    hidden: frame.call.from_library,
                    ..with_items(&mut self.entered.items(index).iter())
                }
            }
        }
    }

    fn scan_of(&self, index: usize) -> Option<Scan> {
        let (frame, items) = (self.entered.frame(index), self.entered.items(index));
        let (at, end) = (frame.at as usize, frame.end as usize);
        let start = match &frame.body {
            Body::Nothing => return None,
            Body::Item | Body::Within => {
                (0..items.len())
                    .map(|number| items.range(number))
                    .find(|item| item.end == end)?
                    .start
            }
            Body::Macro(_) | Body::Planned(_) | Body::Input(_) => 0,
        };
        let text = self.entered.text_of(frame);
        Some(Scan {
            span: None,
            before: self.marks.external(excerpt::tail(&text.bytes[start..at])),
            after: self.excerpt(&text.bytes[at..end]),
        })
    }

    pub(super) fn locals_at(&self, level: usize) -> Option<LinkId> {
        match self.place(level) {
            Place::Entered(index) => self.entered.frame(index).call.locals,
            Place::Collecting { call, .. } => self.collecting.calls[call].locals,
        }
    }

    pub(super) fn is_within_at(&self, level: usize) -> bool {
        matches!(self.place(level), Place::Entered(index) if matches!(self.entered.frame(index).body, Body::Within))
    }

    /// The links of a chain. Only the first `depth` levels of the stack can own any of them.
    pub(super) fn describe_links(&self, chain: &Chain, depth: usize) -> Vec<Link> {
        let levels = (0..depth)
            .rev()
            .take_while(|&level| !self.is_within_at(level));
        let owners: foldhash::HashMap<LinkId, usize> = levels
            .flat_map(|level| {
                chain
                    .locals(self.locals_at(level))
                    .map(move |id| (id, level))
            })
            .collect();
        let describe = |id: LinkId| {
            let link = &chain[id];
            let definition = &link.definition;
            let scope = match link.kind {
                Kind::Builtin(_) => Scope::BuiltIn,
                Kind::Library => Scope::Library,
                _ => owners
                    .get(&id)
                    .map_or(Scope::Global, |&level| Scope::Local(level)),
            };
            let room = (definition.spare_room() > 0)
                .then(|| format!("room for {}", count(definition.room(), "character")));
            Link {
                name: self.marks.external(definition.name()),
                text: self.marks.external(definition.value()),
                scope,
                defined_at: definition.defined_at,
                traced: link.traced,
                hidden: link.hidden_by.is_some(),
                details: room.into_iter().collect(),
            }
        };
        chain.links().into_iter().map(describe).collect()
    }
}
