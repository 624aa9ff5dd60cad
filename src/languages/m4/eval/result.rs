//! Pushing back what a call gives. The last of it is pushed first.

use crate::engine::{CopyKind, TextCopy};
use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::{
    Argument, Arguments, Body, Definition, Group, Location, MIN_SHARED, Parameter, SharedList,
    Special, Template,
};
use crate::languages::m4::text::{QuotePair, Slice, lossy};
use crate::source::{Position, Span};
use std::ops::Range;

/// A call that is being carried out.
pub struct Call<'a, 'cx> {
    pub m4: &'a mut M4,
    pub cx: &'a mut Context<'cx>,
    /// As it was called, which for `indir` is not the name in the frame.
    pub name: &'a [u8],
    pub arguments: Arguments<'a>,
    pub location: Location,
}

impl<'a> Call<'a, '_> {
    #[inline(always)]
    pub fn apply(&mut self, definition: &Definition) -> Result {
        match &definition.body {
            Body::Builtin(builtin) => self.apply_builtin(*builtin),
            Body::Text(template) => self.substitute(template),
        }
    }

    pub fn substitute(&mut self, template: &Template) -> Result {
        for part in template.parts(self.m4.settings.is_traditional).iter().rev() {
            match part.parameter {
                Parameter::NONE => {}
                Parameter::Argument(number) => self.give_argument(number as usize)?,
                Parameter::Other(Special::Name) => self.give_computed(self.name)?,
                Parameter::Other(Special::Count) => self.give_number(self.arguments.len())?,
                Parameter::Other(Special::Joined) => self.give_joined()?,
                Parameter::Other(Special::Quoted) => self.give_quoted(0)?,
            }
            let floor = self.m4.input.height();
            self.m4.input.push_slice(template.text.slice(part.text()))?;
            self.note_copy(floor, CopyKind::Expansion, || "had it in its text".into());
        }
        Ok(())
    }

    pub fn called_at(&self) -> Option<Span> {
        self.m4.frames.last_call()
    }

    /// The origin of text that this call makes.
    #[inline(always)]
    pub fn own_origin(&self) -> Option<Position> {
        Some(self.called_at()?.start.pinned())
    }

    /// Describes a copy that this call makes, if the observer asks.
    pub fn copier<F: Fn() -> String>(&self, how: F) -> impl Fn() -> TextCopy + use<'a, F> {
        let (name, called_at) = (self.name, self.called_at());
        move || TextCopy {
            name: lossy(name),
            how: how(),
            called_at,
        }
    }

    /// Tells the observer of the text that has been pushed above `floor`.
    #[inline(always)]
    pub fn note_copy(&mut self, floor: usize, kind: CopyKind, how: impl Fn() -> String) {
        if self.cx.tracks_text {
            self.relabel(floor, kind, &how);
        }
    }

    #[inline(never)]
    fn relabel(&mut self, floor: usize, kind: CopyKind, how: &dyn Fn() -> String) {
        let by = self.copier(how);
        let copied = |origin, len| self.cx.watcher.copied(origin, len, kind, &by);
        self.m4.input.relabel_above(floor, copied);
    }

    #[inline]
    pub fn give_computed(&mut self, text: &[u8]) -> Result {
        Ok(self.m4.input.push(text, self.own_origin())?)
    }

    pub fn give_number(&mut self, number: impl itoa::Integer) -> Result {
        self.give_computed(itoa::Buffer::new().format(number).as_bytes())
    }

    /// Pushes quotes around whatever `give` pushes.
    #[inline(always)]
    pub fn give_in_quotes(&mut self, give: impl FnOnce(&mut Self) -> Result) -> Result {
        let origin = self.own_origin();
        self.m4.input.push(&self.m4.syntax.quotes().close, origin)?;
        give(self)?;
        Ok(self.m4.input.push(&self.m4.syntax.quotes().open, origin)?)
    }

    #[inline(always)]
    pub fn give_argument(&mut self, number: usize) -> Result {
        let floor = self.m4.input.height();
        self.push_argument(self.arguments.get(number))?;
        self.note_copy(floor, CopyKind::Transfer, || {
            format!("was given it as item {number}")
        });
        Ok(())
    }

    #[inline(always)]
    fn push_argument(&mut self, argument: Argument) -> Result {
        let mut rest = argument.slice;
        if !argument.is_flat() {
            for (at, list) in argument.lists().rev() {
                self.m4.input.push_slice(rest.part(at + 1..rest.len()))?;
                self.m4.input.push_list(list.clone())?;
                rest = rest.part(0..at);
            }
        }
        Ok(self.m4.input.push_slice(rest)?)
    }

    /// `$*`
    fn give_joined(&mut self) -> Result {
        let floor = self.m4.input.height();
        for (index, argument) in self.arguments.iter().rev().enumerate() {
            self.separate(index > 0)?;
            self.push_argument(argument)?;
        }
        self.note_copy(floor, CopyKind::Transfer, || "passed it on in $*".into());
        Ok(())
    }

    #[inline(always)]
    fn separate(&mut self, has_later: bool) -> Result {
        if has_later {
            self.give_computed(b",")?;
        }
        Ok(())
    }

    /// `$@`, less the first `skipped` arguments, which is 0 or 1.
    pub fn give_quoted(&mut self, skipped: usize) -> Result {
        let (floor, arguments) = (self.m4.input.height(), self.arguments);
        let is_first_shared = matches!(arguments.groups().next(), Some(Group::Many(_)));
        let first = if is_first_shared { 0 } else { skipped };
        let mut end = arguments.groups().len();
        while end > first {
            let has_later = self.m4.input.height() > floor || end < arguments.groups().len();
            end = match arguments.group(end - 1) {
                Group::Many(list) => {
                    let start = if end == 1 { skipped } else { 0 };
                    if let Some(list) = list.part(start..list.len()) {
                        self.separate(has_later)?;
                        self.push_list(list)?;
                    }
                    end - 1
                }
                Group::One(_) => {
                    self.separate(has_later)?;
                    self.push_last_arguments(first..end)?
                }
            };
        }
        self.note_copy(floor, CopyKind::Transfer, || {
            "passed it on with its other items".into()
        });
        Ok(())
    }

    /// Pushes one or more groups from the end of `groups`, each of one argument, and gives the index of the first.
    #[inline]
    fn push_last_arguments(&mut self, groups: Range<usize>) -> Result<usize> {
        let arguments = self.arguments;
        let one = |index| match arguments.group(index) {
            Group::One(argument) => Some(argument),
            Group::Many(_) => None,
        };
        let mut len = 1;
        if let Some(pair) = self
            .m4
            .syntax
            .plain_pair()
            .filter(|_| groups.len() >= MIN_SHARED)
        {
            let can_share = |&index: &usize| one(index).is_some_and(|it| is_balanced(it, pair));
            len = groups.clone().rev().take_while(can_share).count().max(1);
            if len >= MIN_SHARED {
                let elements = (groups.end - len..groups.end).filter_map(one);
                let list = SharedList::new(elements.map(|it| it.slice), pair);
                self.m4.input.push_list(list)?;
                return Ok(groups.end - len);
            }
        }
        self.push_each((groups.end - len..groups.end).filter_map(one))?;
        Ok(groups.end - len)
    }

    fn push_list(&mut self, list: SharedList) -> Result {
        if list.len() >= MIN_SHARED && self.m4.syntax.plain_pair() == Some(list.quotes()) {
            return Ok(self.m4.input.push_list(list)?);
        }
        self.push_each(list.iter().map(Argument::plain))
    }

    #[inline(always)]
    fn push_each<'b>(
        &mut self,
        arguments: impl DoubleEndedIterator<Item = Argument<'b>>,
    ) -> Result {
        for (index, argument) in arguments.rev().enumerate() {
            self.separate(index > 0)?;
            self.give_in_quotes(|call| call.push_argument(argument))?;
        }
        Ok(())
    }

    /// Pushes text that was made elsewhere.
    #[inline]
    pub fn give_slice(&mut self, slice: Slice, how: impl Fn() -> String) -> Result {
        let floor = self.m4.input.height();
        self.m4.input.push_slice(slice)?;
        self.note_copy(floor, CopyKind::Transfer, how);
        Ok(())
    }
}

fn is_balanced(argument: Argument, pair: QuotePair) -> bool {
    argument.is_flat() && pair.is_balanced(argument.slice.bytes())
}
