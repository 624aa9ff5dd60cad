//! Reading a pattern, with a stack of the groups that are open.

use super::assertion::Assertion;
use super::builder::{Builder, Fragment, Repeat};
use super::byte_set::ByteSet;
use super::program::{NodeKind, Program};
use super::{RegexError, bracket};
use std::mem;

pub fn parse(pattern: &[u8]) -> Result<Program, RegexError> {
    Parser {
        rest: pattern,
        builder: Builder::new(pattern.len()),
        group: Group::default(),
        outer: Vec::new(),
        closed: 0,
    }
    .parse()
}

/// A bit for each of the groups 1 to 9.
type GroupSet = u16;

/// A group that is being read, or the whole pattern.
#[derive(Default)]
struct Group {
    number: usize,
    /// The alternatives before the current one. An empty one is `None`.
    alternatives: Vec<Option<Fragment>>,
    current: Option<Fragment>,
    closed_before: GroupSet,
    closed_in_alternatives: GroupSet,
}

struct Parser<'a> {
    rest: &'a [u8],
    builder: Builder,
    group: Group,
    outer: Vec<Group>,
    /// The groups that a back reference may name here.
    closed: GroupSet,
}

impl Parser<'_> {
    fn parse(mut self) -> Result<Program, RegexError> {
        while let Some(&byte) = self.rest.split_off_first() {
            match byte {
                b'\\' => self.escape()?,
                b'^' if self.group.current.is_none() => self.assert(Assertion::LineStart),
                b'$' if matches!(self.rest, [] | [b'\\', b')' | b'|', ..]) => {
                    self.assert(Assertion::LineEnd)
                }
                b'.' => self.set(ByteSet::of(b'\n').complement()),
                b'[' => {
                    let set = bracket::parse(&mut self.rest)?;
                    self.set(set);
                }
                // This includes `*`, `+` and `?` where they have nothing to repeat.
                _ => self.atom(NodeKind::Byte(byte)),
            }
        }
        if !self.outer.is_empty() {
            return Err(RegexError::UnmatchedOpen);
        }
        Ok(self
            .builder
            .finish(&self.group.alternatives, self.group.current))
    }

    fn escape(&mut self) -> Result<(), RegexError> {
        match *self
            .rest
            .split_off_first()
            .ok_or(RegexError::TrailingBackslash)?
        {
            b'(' => self.open_group(),
            b'|' => self.next_alternative(),
            b')' => self.close_group()?,
            digit @ b'1'..=b'9' => self.back_reference(usize::from(digit - b'0'))?,
            b'w' => self.set(ByteSet::WORD),
            b'W' => self.set(ByteSet::WORD.complement()),
            b's' => self.set(ByteSet::SPACE),
            b'S' => self.set(ByteSet::SPACE.complement()),
            b'`' => self.assert(Assertion::TextStart),
            b'\'' => self.assert(Assertion::TextEnd),
            b'<' => self.assert(Assertion::WordStart),
            b'>' => self.assert(Assertion::WordEnd),
            b'b' => self.assert(Assertion::WordBoundary),
            b'B' => self.assert(Assertion::NotWordBoundary),
            byte => self.atom(NodeKind::Byte(byte)),
        }
        Ok(())
    }

    fn open_group(&mut self) {
        let group = Group {
            number: self.builder.new_group(),
            closed_before: self.closed,
            ..Group::default()
        };
        self.outer.push(mem::replace(&mut self.group, group));
    }

    fn next_alternative(&mut self) {
        self.group.alternatives.push(self.group.current.take());
        self.group.closed_in_alternatives |=
            mem::replace(&mut self.closed, self.group.closed_before);
    }

    fn close_group(&mut self) -> Result<(), RegexError> {
        let outer = self.outer.pop().ok_or(RegexError::UnmatchedClose)?;
        let group = mem::replace(&mut self.group, outer);
        self.closed |= group.closed_in_alternatives;
        if group.number <= 9 {
            self.closed |= 1 << group.number;
        }
        let fragment = self
            .builder
            .group(group.number, &group.alternatives, group.current);
        self.append_with_repeats(fragment);
        Ok(())
    }

    fn back_reference(&mut self, group: usize) -> Result<(), RegexError> {
        if self.closed & 1 << group == 0 {
            return Err(RegexError::BackReference);
        }
        self.atom(NodeKind::BackReference(group));
        Ok(())
    }

    /// An anchor cannot be repeated.
    fn assert(&mut self, assertion: Assertion) {
        let fragment = self.builder.single(NodeKind::Assert(assertion));
        self.append(fragment);
    }

    fn set(&mut self, set: ByteSet) {
        self.atom(NodeKind::Set(set));
    }

    fn atom(&mut self, kind: NodeKind) {
        let fragment = self.builder.single(kind);
        self.append_with_repeats(fragment);
    }

    fn append_with_repeats(&mut self, mut fragment: Fragment) {
        loop {
            let repeat = match self.rest.first() {
                Some(b'*') => Repeat::ZeroOrMore,
                Some(b'+') => Repeat::OneOrMore,
                Some(b'?') => Repeat::ZeroOrOne,
                _ => return self.append(fragment),
            };
            self.rest = &self.rest[1..];
            fragment = self.builder.repeat(fragment, repeat);
        }
    }

    fn append(&mut self, fragment: Fragment) {
        self.group.current = Some(match self.group.current {
            Some(before) => self.builder.concatenate(before, fragment),
            None => fragment,
        });
    }
}
