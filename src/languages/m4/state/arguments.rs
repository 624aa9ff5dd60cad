//! One call's arguments, as they lie in an [`ArgumentStack`](super::ArgumentStack).

use super::{Key, SharedList};
use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::text::{Slice, Text};
use std::ops::Range;

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub start: u32,
    pub end: u32,
    pub kind: ItemKind,
}

#[derive(Clone, Copy)]
pub(super) enum ItemKind {
    Text,
    /// What `defn` gives for a built-in. As text it is empty.
    Builtin(Builtin),
    /// One placeholder, whose list is so many arguments.
    List,
}

/// A shared list, and the offset of its placeholder. Inside an argument it stands for its text.
pub(super) type Embedded = (usize, SharedList);

#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub(super) text: &'a Text,
    pub(super) items: &'a [Item],
    pub(super) lists: &'a [Embedded],
    /// Whether some item is several arguments.
    pub(super) has_elements: bool,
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
    pub(super) fn argument(self, item: Item) -> Argument<'a> {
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
