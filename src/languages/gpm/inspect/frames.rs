//! The levels of the stack, as frames for display.

use crate::engine::{Frame, FrameState, MAX_ITEMS_SHOWN, Scan, excerpt};
use crate::languages::gpm::chain::Creator;
use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::output::Output;
use crate::languages::gpm::stack::{Body, Place, Stacks};
use crate::languages::gpm::syntax::Marks;
use crate::source::{Span, is_continuation};
use std::ops::Range;

pub struct FrameView<'a> {
    stacks: &'a Stacks,
    environment: &'a Environment,
    marks: &'a Marks,
    output: Output,
    /// Whether the run is paused at the top frame's return.
    has_returned: bool,
}

impl<'a> FrameView<'a> {
    pub fn new(
        stacks: &'a Stacks,
        environment: &'a Environment,
        marks: &'a Marks,
        output: Output,
        has_returned: bool,
    ) -> Self {
        Self {
            stacks,
            environment,
            marks,
            output,
            has_returned,
        }
    }

    /// Without `shows_library`, the frame has none of a library's text or positions.
    pub fn frame(&self, level: usize, shows_library: bool) -> Frame {
        let (place, hidden) = (self.stacks.place(level), self.stacks.is_hidden(level));
        let mut items = self
            .name_and_items(place)
            .take(MAX_ITEMS_SHOWN + 1)
            .map(|item| self.marks.excerpt(item));
        let frame = Frame {
            name: items.next().unwrap_or_default(),
            items: items.collect(),
            hidden,
            ..Frame::default()
        };
        let entered = &self.stacks.entered;
        match place {
            Place::Collecting { call, opener } => {
                let mark_at = self.stacks.collecting.calls[call].mark_at as usize;
                let opener = entered.frame(opener);
                Frame {
                    state: FrameState::Collecting,
                    called_at: entered.span(opener, mark_at..opener.at as usize),
                    ..frame
                }
            }
            Place::Entered(index) => Frame {
                state: self.state(index),
                scan: self.scan(index, shows_library),
                called_at: entered.shown_call(index),
                is_computed: !entered.is_called_by_library(index) && entered.is_computed(index),
                defined_at: entered
                    .definition_of(entered.frame(index))
                    .filter(|definition| shows_library || definition.creator == Creator::User)
                    .and_then(|definition| definition.defined_at),
                ..frame
            },
        }
    }

    /// Every item after the name, whole.
    pub fn items(&self, level: usize) -> Vec<String> {
        let items = self.name_and_items(self.stacks.place(level)).skip(1);
        items.map(|item| self.marks.external(item)).collect()
    }

    pub fn name_and_items(&self, place: Place) -> Box<dyn Iterator<Item = &'a [u8]> + 'a> {
        let Stacks {
            collecting,
            entered,
        } = self.stacks;
        match place {
            Place::Collecting { call, .. } => Box::new(collecting.items(call)),
            Place::Entered(index) if entered.is_quoted_text(index) => {
                Box::new(std::iter::once(entered.shown_name(index)))
            }
            Place::Entered(index) => Box::new(entered.items(index).iter()),
        }
    }

    fn state(&self, index: usize) -> FrameState {
        let Stacks {
            collecting,
            entered,
        } = self.stacks;
        if self.has_returned && index == entered.depth() {
            FrameState::Gave(self.output.result_since(
                entered.top.result_from,
                &collecting.text,
                self.marks,
            ))
        } else {
            FrameState::Entered
        }
    }

    fn scan(&self, index: usize, shows_library: bool) -> Option<Scan> {
        let entered = &self.stacks.entered;
        let frame = entered.frame(index);
        if !shows_library && entered.has_library_text(frame) {
            return None;
        }
        let (Range { start, end }, at) = self.text_and_point(index)?;
        let text = entered.text_of(frame);
        let next = if at < end {
            Some(at)
        } else {
            (start..end).rfind(|&at| !is_continuation(text.bytes[at]))
        };
        let origin = next.and_then(|at| text.origin(at));
        Some(Scan {
            before: self.marks.external(excerpt::tail(&text.bytes[start..at])),
            after: self.marks.excerpt(&text.bytes[at..end]),
            span: origin
                .filter(|&origin| shows_library || !self.environment.is_in_library(origin))
                .map(Span::at),
        })
    }

    /// Where the text that frame `index` evaluates lies, and the point of scan in it.
    fn text_and_point(&self, index: usize) -> Option<(Range<usize>, usize)> {
        let entered = &self.stacks.entered;
        let (frame, items) = (entered.frame(index), entered.items(index));
        let (at, end) = (frame.at as usize, frame.end as usize);
        match frame.body {
            Body::Nothing if entered.is_quoted_text(index) => {
                Some((items.range(1), items.range(1).start))
            }
            Body::Nothing => None,
            Body::Item | Body::Within | Body::Isolated => {
                let mut ranges = (0..items.len()).map(|number| items.range(number));
                Some((ranges.find(|item| item.end == end)?, at))
            }
            Body::Macro(_) | Body::Planned(_) | Body::Input(_) => Some((0..end, at)),
        }
    }
}
