//! The stack of calls that have been entered.

use super::call::Call;
use super::collecting::Collecting;
use super::frame::{Body, Frame};
use super::input::{Author, Input};
use crate::engine::{Address, Labeller};
use crate::languages::gpm::chain::{Definition, LabelledCopies};
use crate::languages::gpm::signature::Signature;
use crate::languages::gpm::text::{ItemStart, Items, PaddedVec, Text, View, mark};
use crate::source::{MAX_PIECES, Piece, Position, Span, origin_at, pieces_within};
use std::ops::Range;
use std::rc::Rc;

/// The calls that have been entered. The outermost frame is not a call: it reads the source.
#[derive(Clone, Default)]
pub struct Entered {
    text: Text,
    /// Each frame has one more than it has items, to end the last.
    starts: PaddedVec<ItemStart>,
    outer: PaddedVec<Frame>,
    pub top: Frame,
    definitions: Vec<Rc<Definition>>,
    inputs: Vec<Input>,
}

impl Entered {
    /// Moves `call`, the innermost open one, here as the new top frame. `dropped` counts the output that has left `collecting`.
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
    pub fn start_macro(&mut self, definition: &Rc<Definition>, is_planned: bool) {
        let index = self.definitions.len() as u32;
        self.top.evaluate(
            if is_planned {
                Body::Planned(index)
            } else {
                Body::Macro(index)
            },
            definition.range(),
        );
        self.definitions.push(definition.clone());
    }

    /// Adds the optional items that the top frame's call left out, as empty ones.
    #[inline(never)]
    pub fn add_omitted_items(&mut self, signature: Signature) {
        let items = self.top_items();
        for _ in 0..signature.omitted(items.len() - 1) {
            self.text.bytes.push(mark::SEPARATOR);
            self.starts.push(ItemStart::at(self.text.len()));
        }
    }

    /// The definition that the innermost running macro was called by.
    #[inline(always)]
    pub fn last_definition(&self) -> Option<&Definition> {
        self.definitions.last().map(Rc::as_ref)
    }

    #[inline(always)]
    pub fn is_running(&self, definition: &Rc<Definition>) -> bool {
        let is_same = |running| Rc::ptr_eq(running, definition);
        Rc::strong_count(definition) > 1 && self.definitions.iter().any(is_same)
    }

    /// Gives new origins to the items, whose address is `start`, and to the text of each running macro.
    pub fn label(&mut self, start: Address, copies: &LabelledCopies, label: &mut Labeller) {
        let calls = self.outer.iter_mut().chain([&mut self.top]).skip(1);
        let breaks = calls.map(|frame| {
            // A plan would drop the origins.
            if let Body::Planned(index) = frame.body {
                frame.body = Body::Macro(index);
            }
            frame.call.bounds(&self.starts)
        });
        self.text.label(start, breaks, label);
        for running in &mut self.definitions {
            if let Some(copy) = copies.of(running, label) {
                *running = copy;
            }
        }
    }

    /// The sources being read, innermost last.
    pub fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    /// The top frame and its input, if it reads one.
    pub fn top_input(&mut self) -> Option<(&mut Frame, &mut Input)> {
        let input = self.inputs.last_mut().filter(|_| self.top.reads_source())?;
        Some((&mut self.top, input))
    }

    /// Whose source `frame` is reading, if it reads one.
    #[inline(always)]
    pub fn author_of(&self, frame: &Frame) -> Option<Author> {
        match frame.body {
            Body::Input(index) => Some(self.inputs[index as usize].author()),
            _ => None,
        }
    }

    /// The texts that it holds: those of the inputs, and the items.
    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        self.inputs.iter().map(Input::text).chain([&self.text])
    }

    /// The number of entered calls.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// The frame whose text made the top frame's call.
    #[inline(always)]
    pub fn caller(&self) -> Option<&Frame> {
        self.outer.last()
    }

    pub fn definition_of(&self, frame: &Frame) -> Option<&Definition> {
        match frame.body {
            Body::Macro(index) | Body::Planned(index) => Some(&self.definitions[index as usize]),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn top_has_origins(&self) -> bool {
        self.text.pieces.len() > self.top.call.first_piece as usize
    }

    /// Makes the top frame read `input`.
    pub fn start_input(&mut self, input: Input) {
        self.top
            .evaluate(Body::Input(self.inputs.len() as u32), 0..input.text().len());
        self.inputs.push(input);
    }

    #[inline(always)]
    pub fn size(&self) -> usize {
        self.text.len()
            + self.starts.len() * size_of::<ItemStart>()
            + self.outer.len() * size_of::<Frame>()
    }

    /// Frame 0 reads the source, and the top is frame [`depth`](Self::depth).
    pub fn frame(&self, index: usize) -> &Frame {
        self.outer.get(index).unwrap_or(&self.top)
    }

    #[inline(always)]
    pub fn text_of<'a>(&'a self, frame: &'a Frame) -> View<'a> {
        match frame.body {
            Body::Macro(index) | Body::Planned(index) => self.definitions[index as usize].view(),
            Body::Input(index) => self.inputs[index as usize].text().view(),
            _ => self.text.view(),
        }
    }

    /// The stack's text, which is the items of every frame.
    pub fn view(&self) -> View<'_> {
        self.text.view()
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

    /// An item of the top frame, which must exist.
    #[inline(always)]
    pub fn item(&self, number: usize) -> &[u8] {
        self.top_items().bytes(number)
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

    /// Whether the call that made frame `index` is not one unbroken piece of source.
    pub fn is_computed(&self, index: usize) -> bool {
        /// The gap that a mark of several bytes leaves, since it is stored as one.
        const MAX_GAP: usize = 3;
        let caller = self.frame(index - 1);
        let range = self.frame(index).call.mark_at as usize..caller.at as usize;
        let pieces: Vec<_> = pieces_within(self.text_of(caller).pieces, range).collect();
        let follows = |[one, next]: &[Piece; 2]| {
            let end = one.origin.advance((next.at - one.at) as usize);
            (end..=end.advance(MAX_GAP)).contains(&next.origin)
        };
        !caller.reads_source()
            && (pieces.iter().any(|piece| piece.origin.is_pinned())
                || !pieces.array_windows().all(follows))
    }

    /// Where the top frame's call mark was written.
    #[inline(always)]
    pub fn top_call_origin(&self) -> Option<Position> {
        self.origin(self.outer.last()?, self.top.call.mark_at as usize)
    }

    /// Whether the byte at `offset`, in the text that the top frame is evaluating, was written in `source`.
    #[inline(always)]
    pub fn is_written_in(&self, offset: usize, source: &Range<Position>) -> bool {
        self.origin(&self.top, offset)
            .is_some_and(|it| source.contains(&it))
    }

    #[inline(always)]
    fn origin(&self, frame: &Frame, offset: usize) -> Option<Position> {
        let pieces = match frame.body {
            Body::Macro(index) | Body::Planned(index) => self.definitions[index as usize].pieces(),
            Body::Input(index) => &self.inputs[index as usize].text().pieces,
            _ => &self.text.pieces[frame.call.first_piece as usize..],
        };
        origin_at(pieces, offset)
    }

    /// Where part of the text that `frame` is evaluating was written.
    pub fn span(&self, frame: &Frame, range: Range<usize>) -> Option<Span> {
        let text = self.text_of(frame);
        let first = text.origin(range.start)?;
        Some(
            text.origin(range.end.saturating_sub(1))
                .map_or(Span::at(first), |last| Span::between(first, last)),
        )
    }
}
