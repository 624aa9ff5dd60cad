//! The levels of the stack, as frames for display.

use crate::engine::{self, FrameState, MAX_ITEMS_SHOWN, Scan, excerpt};
use crate::languages::gpm::output::Output;
use crate::languages::gpm::stack::{Body, Place, Stacks};
use crate::languages::gpm::syntax::Marks;

pub struct FrameView<'a> {
    stacks: &'a Stacks,
    marks: &'a Marks,
    output: Output,
    /// Whether the run is paused at the top frame's return.
    has_returned: bool,
}

impl<'a> FrameView<'a> {
    pub fn new(stacks: &'a Stacks, marks: &'a Marks, output: Output, has_returned: bool) -> Self {
        Self {
            stacks,
            marks,
            output,
            has_returned,
        }
    }

    pub fn frame(&self, level: usize) -> engine::Frame {
        let with_items = |items: &mut dyn Iterator<Item = &[u8]>| {
            let mut shown = items
                .take(MAX_ITEMS_SHOWN + 1)
                .map(|item| self.marks.excerpt(item));
            engine::Frame {
                name: shown.next().unwrap_or_default(),
                items: shown.collect(),
                ..Default::default()
            }
        };
        match self.stacks.place(level) {
            Place::Collecting { call, opener } => {
                let crate::languages::gpm::stack::Call {
                    mark_at,
                    from_library,
                    ..
                } = self.stacks.collecting.calls[call];
                engine::Frame {
                    state: FrameState::Collecting,
                    called_at: self.stacks.entered.span(
                        self.stacks.entered.frame(opener),
                        mark_at as usize..mark_at as usize + 1,
                    ),
                    hidden: from_library,
                    ..with_items(&mut self.stacks.collecting.items(call))
                }
            }
            Place::Entered(index) => {
                let frame = self.stacks.entered.frame(index);
                let has_returned = self.has_returned && index == self.stacks.entered.depth();
                engine::Frame {
                    state: if has_returned {
                        FrameState::Gave(self.output.result_since(
                            frame.result_from,
                            &self.stacks.collecting.text,
                            self.marks,
                        ))
                    } else {
                        FrameState::Entered
                    },
                    scan: self.scan_of(index),
                    called_at: self.stacks.entered.called_at(index),
                    defined_at: self
                        .stacks
                        .entered
                        .definition_of(frame)
                        .and_then(|definition| definition.defined_at),
                    hidden: frame.call.from_library,
                    ..with_items(&mut self.stacks.entered.items(index).iter())
                }
            }
        }
    }

    fn scan_of(&self, index: usize) -> Option<Scan> {
        let (frame, items) = (
            self.stacks.entered.frame(index),
            self.stacks.entered.items(index),
        );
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
        let text = self.stacks.entered.text_of(frame);
        Some(Scan {
            span: None,
            before: self.marks.external(excerpt::tail(&text.bytes[start..at])),
            after: self.marks.excerpt(&text.bytes[at..end]),
        })
    }
}
