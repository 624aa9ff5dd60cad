//! The stack of calls that have been entered.

use super::{Call, Collecting, Items, Start};
use crate::engine::Observer;
use crate::languages::gpm::block::BLOCK;
use crate::languages::gpm::definition::Definition;
use crate::languages::gpm::input::Input;
use crate::languages::gpm::inspect::Deed;
use crate::languages::gpm::marks::Marks;
use crate::languages::gpm::pile::{Pile, block_at};
use crate::languages::gpm::text::{Text, View};
use crate::source::{MAX_PIECES, Piece, Position, Span};
use std::ops::Range;
use std::rc::Rc;

/// The text that an entered call is evaluating.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Body {
    /// A built-in that evaluates nothing, or has not yet chosen what.
    #[default]
    Nothing,
    /// One of the call's own items.
    Item,
    /// The same, in another chain.
    Within,
    /// One of [`Entered::definitions`].
    Macro(u32),
    /// The same, by its plan.
    Planned(u32),
    /// One of [`Entered::inputs`].
    Input(u32),
}

/// An entered call.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub call: Call,
    pub body: Body,
    /// The point of scan, and the end of the text.
    pub at: u32,
    pub end: u32,
    /// The next stroke of its plan.
    pub stroke: u32,
    /// How many calls were open when it was entered.
    pub calls_outside: u32,
    /// Where its result starts, as the outflow counts.
    pub result_from: u32,
}

impl Frame {
    #[inline(always)]
    pub fn evaluate(&mut self, body: Body, range: Range<usize>) {
        (self.body, self.at, self.end) = (body, range.start as u32, range.end as u32);
    }

    pub fn unread(&self) -> Range<usize> {
        self.at as usize..self.end as usize
    }

    #[inline(always)]
    pub fn reads_source(&self) -> bool {
        matches!(self.body, Body::Input(_))
    }
}

/// The calls that have been entered. The outermost frame is no call: it reads the source.
#[derive(Clone, Default)]
pub struct Entered {
    pub text: Text,
    /// Each frame has one more than it has items, to end the last.
    starts: Pile<Start>,
    pub outer: Pile<Frame>,
    pub top: Frame,
    pub definitions: Vec<Rc<Definition>>,
    pub inputs: Vec<Input>,
}

impl Entered {
    /// Moves `call`, the innermost open one, here, as a new top frame. `dropped` bytes of output have left the other stack.
    #[inline(always)]
    pub fn enter(&mut self, collecting: &mut Collecting, call: Call, dropped: u32) {
        self.outer.put(std::array::from_ref(&self.top), 1);
        collecting.calls.truncate(collecting.calls.len() - 1);
        let (first_item, first_piece) = (call.first_item as usize, call.first_piece as usize);
        let from = collecting.starts.padded()[first_item].offset();
        self.top = Frame {
            call: Call {
                first_item: self.starts.len() as u32,
                first_piece: self.text.pieces.len() as u32,
                ..call
            },
            calls_outside: collecting.calls.len() as u32,
            result_from: dropped.wrapping_add(from as u32),
            ..Frame::default()
        };

        let Collecting { text, starts, .. } = collecting;
        let shift = (self.text.len() as u32).wrapping_sub(from as u32);
        self.starts
            .extend_with::<8>(starts.padded(), first_item..starts.len(), |start| {
                start.moved(shift)
            });
        starts.truncate(first_item);
        if text.pieces.len() > first_piece && self.text.pieces.len() < MAX_PIECES {
            let moved = |piece: Piece| Piece {
                at: piece.at.wrapping_add(shift),
                ..piece
            };
            self.text.pieces.extend_with::<4>(
                text.pieces.padded(),
                first_piece..text.pieces.len(),
                moved,
            );
        }
        self.text
            .bytes
            .extend_with::<64>(text.bytes.padded(), from..text.len(), |byte| byte);
        text.truncate(from, first_piece);
    }

    #[inline(always)]
    pub fn leave(&mut self) {
        let Call {
            first_item,
            first_piece,
            ..
        } = self.top.call;
        self.text.truncate(
            self.starts.padded()[first_item as usize].offset(),
            first_piece as usize,
        );
        self.starts.truncate(first_item as usize);
        match self.top.body {
            Body::Macro(_) | Body::Planned(_) => drop(self.definitions.pop()),
            Body::Input(_) => drop(self.inputs.pop()),
            _ => {}
        }
        self.top = *self.outer.pop();
    }

    /// Makes the top frame evaluate a macro's text.
    #[inline(always)]
    pub fn run(&mut self, definition: &Rc<Definition>, by_plan: bool) {
        let index = self.definitions.len() as u32;
        self.top.evaluate(
            if by_plan {
                Body::Planned(index)
            } else {
                Body::Macro(index)
            },
            definition.range(),
        );
        self.definitions.push(definition.clone());
    }

    pub fn definition_of(&self, frame: &Frame) -> Option<&Definition> {
        match frame.body {
            Body::Macro(index) | Body::Planned(index) => Some(&self.definitions[index as usize]),
            _ => None,
        }
    }

    /// Appends an item of the top frame to the other stack, unless it is not [short and plain](Items::short_and_plain).
    #[inline(always)]
    pub fn give_short_item(
        &self,
        number: usize,
        to: &mut Collecting,
        marks: &Marks,
        observer: &mut impl Observer,
    ) -> bool {
        let Some(item) = self.top_items().short_and_plain(number) else {
            return false;
        };
        if self.top_has_origins() {
            self.copy_item_origins(number, to.text.len(), &mut to.text.pieces, marks, observer);
        }
        to.text.bytes.put::<BLOCK>(
            block_at(self.text.bytes.padded(), item.start),
            item.end - item.start,
        );
        true
    }

    #[inline(always)]
    pub fn top_has_origins(&self) -> bool {
        self.text.pieces.len() > self.top.call.first_piece as usize
    }

    /// Adds the origins of an item of the top frame, for a copy of it at offset `at`.
    #[inline(never)]
    pub fn copy_item_origins(
        &self,
        number: usize,
        at: usize,
        to: &mut Pile<Piece>,
        marks: &Marks,
        observer: &mut impl Observer,
    ) {
        let carry = self.carrying(Deed::Item(number), marks, observer);
        to.add_copies(
            at,
            self.top_view().pieces,
            self.top_items().range(number),
            carry,
        );
    }

    /// Makes the top frame read `input`.
    pub fn read(&mut self, input: Input) {
        self.top
            .evaluate(Body::Input(self.inputs.len() as u32), 0..input.text.len());
        self.inputs.push(input);
    }

    #[inline(always)]
    pub fn size(&self) -> usize {
        self.text.len()
            + self.starts.len() * size_of::<Start>()
            + self.outer.len() * size_of::<Frame>()
    }

    /// Frame 0 reads the source, and the top is frame `outer.len()`.
    pub fn frame(&self, index: usize) -> &Frame {
        self.outer.get(index).unwrap_or(&self.top)
    }

    #[inline(always)]
    pub fn text_of<'a>(&'a self, frame: &'a Frame) -> View<'a> {
        match frame.body {
            Body::Macro(index) | Body::Planned(index) => self.definitions[index as usize].view(),
            Body::Input(index) => self.inputs[index as usize].text.view(),
            _ => self.text.view(),
        }
    }

    /// The stack's text, with the origins of the top frame's items only.
    #[inline(always)]
    pub fn top_view(&self) -> View<'_> {
        View {
            pieces: &self.text.pieces[self.top.call.first_piece as usize..],
            ..self.text.view()
        }
    }

    #[inline(always)]
    pub fn top_items(&self) -> Items<'_> {
        let starts = &self.starts.padded()[self.top.call.first_item as usize..self.starts.len()];
        Items::of(self.text.bytes.padded(), starts)
    }

    pub fn items(&self, index: usize) -> Items<'_> {
        if index == self.outer.len() {
            return self.top_items();
        }
        let (first, end) = (
            self.frame(index).call.first_item,
            self.frame(index + 1).call.first_item,
        );
        Items::of(
            self.text.bytes.padded(),
            &self.starts[first as usize..end as usize],
        )
    }

    /// Where the call that made frame `index` was written.
    pub fn called_at(&self, index: usize) -> Option<Span> {
        let caller = self.outer.get(index.checked_sub(1)?)?;
        self.span(
            caller,
            self.frame(index).call.mark_at as usize..caller.at as usize,
        )
    }

    pub fn top_called_at(&self) -> Option<Span> {
        self.called_at(self.outer.len())
    }

    /// Where the top frame's call mark was written.
    #[inline(always)]
    pub fn top_call_origin(&self) -> Option<Position> {
        self.text_of(self.outer.last()?)
            .origin(self.top.call.mark_at as usize)
    }

    /// Where a stretch of the text that `frame` is evaluating was written.
    pub fn span(&self, frame: &Frame, range: Range<usize>) -> Option<Span> {
        let text = self.text_of(frame);
        let first = text.origin(range.start)?;
        Some(
            text.origin(range.end.saturating_sub(1))
                .map_or(Span::at(first), |last| Span::between(first, last)),
        )
    }
}
