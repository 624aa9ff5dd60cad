//! The text and the calls that the loop has collected. Their sizes are fixed, so that an index needs no check.

use crate::languages::m4::state::{Definition, Key, Location};
use crate::languages::m4::text::BLOCK_BYTES;
use std::ops::Range;
use std::rc::Rc;

pub const TEXT_BYTES: usize = 1 << 14;
const MAX_ITEMS: usize = 1 << 8;

#[derive(Clone)]
pub struct Stack {
    /// It has a spare block at each end, for copies of a fixed size.
    text: [u8; BLOCK_BYTES + TEXT_BYTES + BLOCK_BYTES],
    items: [Item; MAX_ITEMS],
    pub(super) calls: Vec<OpenCall>,
}

/// Where an argument is in the text.
#[derive(Clone, Copy, Default)]
pub(super) struct Item {
    start: u16,
    end: u16,
}

/// How far the stack is filled.
#[derive(Clone, Copy, Default)]
pub(super) struct Top {
    pub text: usize,
    pub items: usize,
}

/// An unfinished argument.
#[derive(Clone, Copy, Default)]
pub(super) struct OpenArgument {
    /// Where it starts in the text.
    pub start: usize,
    /// The brackets that are open in it.
    pub brackets: usize,
}

#[derive(Clone)]
pub(super) struct Call {
    pub definition: Rc<Definition>,
    pub location: Location,
    /// The top of the stack before its arguments.
    pub below: Top,
}

#[derive(Clone)]
pub(super) struct OpenCall {
    pub call: Call,
    /// The argument that it is in.
    pub outer: OpenArgument,
    /// That of its frame, if frames are kept.
    pub level: usize,
    /// Where its unfinished argument began.
    pub argument_location: Location,
}

/// One call's arguments.
#[derive(Clone, Copy)]
pub(super) struct Arguments<'a> {
    stack: &'a Stack,
    pub items: &'a [Item],
}

/// One argument.
#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    stack: &'a Stack,
    item: Item,
}

impl Stack {
    pub(super) const MAX_CALLS: usize = 64;

    #[cold]
    pub(super) fn new() -> Box<Self> {
        Box::new(Self {
            text: [0; _],
            items: [Item::default(); _],
            calls: Vec::new(),
        })
    }

    /// Adds the first `len` bytes of `padded`, if there is room.
    #[inline(always)]
    pub(super) fn push_text(&mut self, top: &mut Top, padded: &[u8], len: usize) -> Option<()> {
        if top.text + len >= TEXT_BYTES {
            return None;
        }
        let space = &mut self.text[BLOCK_BYTES + top.text % TEXT_BYTES..];
        match padded.first_chunk::<BLOCK_BYTES>() {
            Some(block) if len <= BLOCK_BYTES => *space.first_chunk_mut()? = *block,
            _ => space[..len].copy_from_slice(&padded[..len]),
        }
        top.text += len;
        Some(())
    }

    /// Makes an argument of some text, which may be yet to come, if there is room.
    #[inline(always)]
    pub(super) fn push_item(&mut self, top: &mut Top, text: Range<usize>) -> Option<()> {
        *self.items.get_mut(top.items)? = Item {
            start: text.start as u16,
            end: text.end as u16,
        };
        top.items += 1;
        Some(())
    }

    #[inline(always)]
    pub(super) fn arguments(&self, items: Range<usize>) -> Arguments<'_> {
        Arguments {
            stack: self,
            items: &self.items[items],
        }
    }

    pub(super) fn text(&self, text: Range<usize>) -> &[u8] {
        &self.text[BLOCK_BYTES..][text]
    }
}

impl Item {
    #[inline(always)]
    pub fn text(self) -> Range<usize> {
        usize::from(self.start) % TEXT_BYTES..usize::from(self.end) % TEXT_BYTES
    }
}

impl<'a> Arguments<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.items.len()
    }

    /// They count from 0.
    #[inline(always)]
    pub fn at(self, index: usize) -> Option<Argument<'a>> {
        Some(self.argument(*self.items.get(index)?))
    }

    /// They count from 1. One that is missing is empty.
    #[inline(always)]
    pub fn get(self, number: usize) -> Argument<'a> {
        self.at(number - 1)
            .unwrap_or(self.argument(Item::default()))
    }

    /// All but the first.
    #[inline(always)]
    pub fn rest(self) -> Self {
        Self {
            items: self.items.get(1..).unwrap_or_default(),
            ..self
        }
    }

    #[inline(always)]
    pub fn argument(self, item: Item) -> Argument<'a> {
        Argument {
            stack: self.stack,
            item,
        }
    }
}

impl<'a> Argument<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        usize::from(self.item.end - self.item.start)
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        &self.padded()[..self.len()]
    }

    #[inline(always)]
    pub fn key(self) -> Key<'a> {
        Key::within(self.padded(), self.len())
    }

    /// The block that ends where it does.
    #[inline(always)]
    pub fn last_block(self) -> &'a [u8; BLOCK_BYTES] {
        let text = &self.stack.text[self.item.text().end..];
        text.first_chunk().unwrap_or(&[0; _])
    }

    #[inline(always)]
    pub fn is_same(self, other: Self) -> bool {
        self.len() == other.len() && self.key() == other.key()
    }

    #[inline(always)]
    fn padded(self) -> &'a [u8] {
        &self.stack.text[BLOCK_BYTES + self.item.text().start..]
    }
}
