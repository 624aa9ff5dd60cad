//! The arguments of the calls that are open, one call's after another's.

use super::{Key, PLACEHOLDER, SharedList};
use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::text::{Slice, Text};
use std::ops::Range;

#[derive(Clone, Copy)]
struct Item {
    start: u32,
    end: u32,
    kind: ItemKind,
}

#[derive(Clone, Copy)]
enum ItemKind {
    Text,
    /// What `defn` gives for a built-in. As text it is empty.
    Builtin(Builtin),
    /// One placeholder, whose list is so many arguments.
    List,
}

/// A shared list, and the offset of its placeholder. Inside an argument it stands for its text.
type Embedded = (usize, SharedList);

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
        for item in arguments.items {
            self.push(
                moved(item.start as usize)..moved(item.end as usize),
                item.kind,
            );
        }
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

/// One call's arguments.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    text: &'a Text,
    items: &'a [Item],
    lists: &'a [Embedded],
    /// Whether some item is several arguments.
    has_elements: bool,
}

/// One argument, or several that are shared.
#[derive(Clone, Copy)]
pub enum Group<'a> {
    One(Argument<'a>),
    Many(&'a SharedList),
}

#[derive(Clone, Copy)]
pub struct Argument<'a> {
    /// It has a placeholder for each list.
    pub slice: Slice<'a>,
    pub builtin: Option<Builtin>,
    lists: &'a [Embedded],
}

impl<'a> Arguments<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        match self.has_elements {
            true => self.count(),
            false => self.items.len(),
        }
    }

    #[inline(never)]
    fn count(self) -> usize {
        self.groups().map(|group| group.len()).sum()
    }

    /// Whether there is no shared list among them or inside them.
    #[inline]
    pub fn is_flat(self) -> bool {
        self.lists.is_empty()
    }

    pub fn has_builtin(self) -> bool {
        self.items
            .iter()
            .any(|it| matches!(it.kind, ItemKind::Builtin(_)))
    }

    pub fn has_elements(self) -> bool {
        self.has_elements
    }

    /// They count from 1. One that is missing is empty.
    #[inline(always)]
    pub fn get(self, number: usize) -> Argument<'a> {
        let found = match self.has_elements {
            true => self.find(number - 1),
            false => self.items.get(number - 1).map(|&it| self.argument(it)),
        };
        found.unwrap_or(Argument::plain(self.text.slice(0..0)))
    }

    #[inline(never)]
    fn find(self, mut index: usize) -> Option<Argument<'a>> {
        for group in self.groups() {
            match group {
                Group::One(argument) if index == 0 => return Some(argument),
                Group::Many(list) if index < list.len() => {
                    return Some(Argument::plain(list.get(index)));
                }
                _ => index -= group.len(),
            }
        }
        None
    }

    /// Where each group is in the stack's text.
    pub fn ranges(self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        self.items
            .iter()
            .map(|item| item.start as usize..item.end as usize)
    }

    /// The same as a slice, if no item is a list.
    #[inline(always)]
    pub fn slice(self, number: usize) -> Slice<'a> {
        let item = self.items.get(number - 1);
        self.text
            .slice(item.map_or(0..0, |item| item.start as usize..item.end as usize))
    }

    #[inline(always)]
    pub fn key(self, number: usize) -> Key<'a> {
        let name = self.slice(number);
        Key::within(name.padded(), name.len())
    }

    /// The number of the argument that follows the first two that are the same, or else of the default.
    #[inline(always)]
    pub fn chosen_by_ifelse(self) -> usize {
        let mut first = 1;
        while first + 2 <= self.items.len() {
            if self.slice(first).is_same(self.slice(first + 1)) {
                return first + 2;
            }
            first += 3;
        }
        first
    }

    /// Whether the first has nothing to do with any list.
    pub fn starts_flat(self) -> bool {
        matches!(self.groups().next(), Some(Group::One(first)) if first.is_flat())
    }

    /// All but the first, which must be flat.
    pub fn rest(self) -> Self {
        Self {
            items: self.items.get(1..).unwrap_or_default(),
            ..self
        }
    }

    #[inline]
    pub fn groups(self) -> impl DoubleEndedIterator<Item = Group<'a>> + ExactSizeIterator {
        (0..self.items.len()).map(move |index| self.group(index))
    }

    #[inline(always)]
    pub fn group(self, index: usize) -> Group<'a> {
        let argument = self.argument(self.items[index]);
        match self.items[index].kind {
            ItemKind::List => Group::Many(&argument.lists[0].1),
            _ => Group::One(argument),
        }
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Argument<'a>> {
        self.groups().flat_map(|group| {
            (0..group.len()).map(move |index| match group {
                Group::One(argument) => argument,
                Group::Many(list) => Argument::plain(list.get(index)),
            })
        })
    }

    #[inline(always)]
    fn argument(self, item: Item) -> Argument<'a> {
        let (start, end) = (item.start as usize, item.end as usize);
        let before = |offset| self.lists.partition_point(|(at, _)| *at < offset);
        Argument {
            slice: self.text.slice(start..end),
            builtin: match item.kind {
                ItemKind::Builtin(builtin) => Some(builtin),
                _ => None,
            },
            lists: match self.is_flat() {
                true => &[],
                false => &self.lists[before(start)..before(end)],
            },
        }
    }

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

impl Group<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Many(list) => list.len(),
        }
    }
}

impl<'a> Argument<'a> {
    #[inline]
    pub fn plain(slice: Slice<'a>) -> Self {
        Self {
            slice,
            builtin: None,
            lists: &[],
        }
    }

    #[inline(always)]
    pub fn is_flat(self) -> bool {
        self.lists.is_empty()
    }

    /// Each list inside it, after the offset of its placeholder in the slice.
    pub fn lists(self) -> impl DoubleEndedIterator<Item = (usize, &'a SharedList)> {
        let lists = self.lists.iter();
        lists.map(move |(at, list)| (at - self.slice.offset(), list))
    }

    pub fn write_to(self, text: &mut Text) {
        let mut done = 0;
        for (at, list) in self.lists() {
            text.append(self.slice.part(done..at));
            text.append(list.to_text().whole());
            done = at + 1;
        }
        text.append(self.slice.part(done..self.slice.len()));
    }

    pub fn to_text(self) -> Text {
        let mut text = Text::default();
        self.write_to(&mut text);
        text
    }
}
