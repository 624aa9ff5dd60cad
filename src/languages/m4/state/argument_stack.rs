//! The arguments of the calls that are open, one call's after another's.

use super::arguments::{Argument, Arguments, Embedded, Item, ItemKind};
use super::{PLACEHOLDER, SharedList};
use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::text::Text;
use std::ops::Range;

/// The state of an [`ArgumentStack`] before a call's arguments.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    text: usize,
    items: usize,
    lists: usize,
}

impl Mark {
    pub fn has_same_items(self, other: Self) -> bool {
        self.items == other.items
    }

    pub fn text_len(self) -> usize {
        self.text
    }
}

#[derive(Clone, Default)]
pub struct ArgumentStack {
    /// The unfinished argument is at its end.
    pub text: Text,
    items: Vec<Item>,
    lists: Vec<Embedded>,
    /// What the lists stand for.
    shared_bytes: usize,
}

impl ArgumentStack {
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            text: self.text.len(),
            items: self.items.len(),
            lists: self.lists.len(),
        }
    }

    /// The bytes that count against the stack limit.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.items[..]) + self.shared_bytes
    }

    pub fn memory_size(&self) -> usize {
        self.text.memory_size() + size_of_val(&self.items[..]) + size_of_val(&self.lists[..])
    }

    /// Makes an argument of some of the text, which may be yet to come.
    #[inline(always)]
    pub fn push_text(&mut self, text: Range<usize>) {
        self.push(text, ItemKind::Text);
    }

    pub fn push_builtin(&mut self, at: usize, builtin: Builtin) {
        self.push(at..at, ItemKind::Builtin(builtin));
    }

    /// Makes an argument of each element.
    pub fn push_elements(&mut self, list: SharedList) {
        let start = self.text.len();
        self.embed(list);
        self.push(start..start + 1, ItemKind::List);
    }

    /// Adds a copy of a call's arguments, which shares their lists and has no origins.
    pub fn append(&mut self, arguments: Arguments) {
        let (Some(first), Some(last)) = (arguments.items.first(), arguments.items.last()) else {
            return;
        };
        let (from, to) = (first.start as usize..last.end as usize, self.text.len());
        let moved = |offset: usize| offset - from.start + to;
        self.items.extend(arguments.items.iter().map(|item| Item {
            start: moved(item.start as usize) as u32,
            end: moved(item.end as usize) as u32,
            kind: item.kind,
        }));
        for (at, list) in arguments.lists.iter().filter(|(at, _)| from.contains(at)) {
            self.shared_bytes += list.bytes();
            self.lists.push((moved(*at), list.clone()));
        }
        self.text
            .push_padded(&arguments.text.bytes()[from.start..], from.len());
    }

    /// Adds a list's text to the unfinished argument.
    pub fn embed(&mut self, list: SharedList) {
        self.shared_bytes += list.bytes();
        self.lists.push((self.text.len(), list));
        self.text.push(&[PLACEHOLDER], None);
    }

    #[inline(always)]
    fn push(&mut self, text: Range<usize>, kind: ItemKind) {
        self.items.push(Item {
            start: text.start as u32,
            end: text.end as u32,
            kind,
        });
    }

    #[inline(always)]
    pub fn truncate_text(&mut self, len: usize) {
        self.text.truncate(len);
        if !self.lists.is_empty() {
            self.truncate_lists(len);
        }
    }

    #[inline(never)]
    fn truncate_lists(&mut self, len: usize) {
        while let Some((_, list)) = self.lists.pop_if(|(at, _)| *at >= len) {
            self.shared_bytes -= list.bytes();
        }
    }

    #[inline(always)]
    pub fn truncate(&mut self, mark: Mark) {
        self.truncate_text(mark.text);
        self.items.truncate(mark.items);
    }

    /// The finished arguments from `mark` on.
    #[inline(always)]
    pub fn since(&self, mark: Mark) -> Arguments<'_> {
        match self.has_lists_since(mark) {
            true => self.between(mark, self.mark()),
            false => self.flat_since(mark),
        }
    }

    #[inline(always)]
    pub fn has_lists_since(&self, mark: Mark) -> bool {
        self.lists.len() > mark.lists
    }

    /// The same, if there are no such lists.
    #[inline(always)]
    pub fn flat_since(&self, mark: Mark) -> Arguments<'_> {
        Arguments {
            text: &self.text,
            items: &self.items[mark.items..],
            lists: &[],
            has_elements: false,
        }
    }

    pub fn between(&self, from: Mark, to: Mark) -> Arguments<'_> {
        let (items, lists) = (
            &self.items[from.items..to.items],
            &self.lists[from.lists..to.lists],
        );
        Arguments {
            text: &self.text,
            items,
            lists,
            has_elements: !lists.is_empty()
                && items.iter().any(|it| matches!(it.kind, ItemKind::List)),
        }
    }

    /// The text from `start` up to `to`, which is no argument yet.
    pub fn unfinished(&self, start: usize, to: Mark) -> Argument<'_> {
        let item = Item {
            start: start.min(to.text) as u32,
            end: to.text as u32,
            kind: ItemKind::Text,
        };
        self.between(Mark::default(), to).argument(item)
    }
}

impl Arguments<'_> {
    /// A copy with every list written out.
    pub fn flatten(self) -> ArgumentStack {
        let mut flat = ArgumentStack::default();
        for argument in self.iter() {
            let start = flat.text.len();
            argument.write_to(&mut flat.text);
            flat.push(
                start..flat.text.len(),
                argument.builtin.map_or(ItemKind::Text, ItemKind::Builtin),
            );
        }
        flat
    }
}
