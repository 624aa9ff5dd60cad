//! What inserts do.

use super::Ml1;
use super::definition::Meaning;
use super::expression::{self, without_spaces};
use super::mistake::{Mistake, Wanted};
use super::operating::Next;
use super::stack::Role;
use super::values::Sink;
use super::variables::Variable;
use crate::engine::Observer;

/// Each so many bytes of the stack let an argument be handed down through one more call.
const STACK_PER_HANDING: usize = 64 << 10;
const FEWEST_HANDINGS: usize = 256;

impl Ml1 {
    /// Acts on the value of an insert's argument.
    #[inline]
    pub(super) fn insert(&mut self, observer: &mut impl Observer) -> Result<Next, Mistake> {
        let element = without_spaces(self.operand());
        let (is_written, flagged) = element
            .strip_prefix(b"W")
            .map_or((false, element), |rest| (true, without_spaces(rest)));
        let number = |text| {
            expression::evaluate(text, self).map_err(|mistake| mistake.wanting(Wanted::Element))
        };
        match (element, flagged) {
            ([b'L', label @ ..], _) => self.place_label(number(label)?),
            ([_, ..], _) if self.stack.cursor().seeks.is_some() => Ok(Next::Done),
            (_, &[flag @ (b'A' | b'B' | b'D'), ref subscript @ ..]) => self.insert_text(
                Variable {
                    flag,
                    number: number(subscript)?,
                },
                is_written,
                observer,
            ),
            ([b'C', ..], _) => {
                let variable = expression::variable(element, self)
                    .map_err(|mistake| mistake.wanting(Wanted::Element))?;
                let text = &self.variables.character[self.place_of(variable)?];
                self.values.operands.truncate(self.stack.call().values);
                let (route, stack) = (self.route(), &self.stack);
                let carrier = || stack.giver(&format!("took it from C{}", variable.number));
                self.values
                    .copy(text, 0..text.len(), route, observer, Some(carrier));
                Ok(Next::Gave)
            }
            _ => Ok(self.give_number(number(element)?, observer)),
        }
    }

    /// Inserts an argument or a delimiter of the macro that the newest piece of text belongs to.
    #[inline]
    fn insert_text(
        &mut self,
        element: Variable,
        is_written: bool,
        observer: &mut impl Observer,
    ) -> Result<Next, Mistake> {
        let illegal = Mistake::IllegalElement(element);
        let (stack, level) = (&self.stack, self.stack.cursor().owner.ok_or(illegal)?);
        let (owner, number) = (
            level as usize,
            u32::try_from(element.number).map_err(|_| illegal)?,
        );
        let (range, role) = match element.flag {
            b'A' => (
                stack.trimmed_argument(owner, number as usize),
                Role::Argument { level, number },
            ),
            b'B' => (
                stack.argument(owner, number as usize),
                Role::Argument { level, number },
            ),
            _ => (
                stack
                    .delimiters(owner)
                    .get(number as usize)
                    .map(|mark| mark.range()),
                Role::Delimiter { level, number },
            ),
        };
        let mut cursor =
            stack.cursor_within(owner, range.ok_or(illegal)?, role, stack.cursor().sink);
        if stack.call().definition.meaning
            == (Meaning::Insert {
                is_protected: false,
            })
        {
            cursor.depth = stack.cursor().depth;
        }
        if (stack.call().nesting - stack.calls[owner].nesting) as usize > self.most_handings() {
            return Err(Mistake::HandedDownTooFar);
        }
        self.drop_operands();
        let range = cursor.at..cursor.end;
        self.stack.cursors.push(cursor);
        if !is_written
            && !self
                .environment
                .is_plain(&self.stack.text(&cursor).bytes[range.clone()], cursor.depth)
        {
            return Ok(Next::Insert);
        }
        self.copy(range, observer);
        self.stack.cursors.pop();
        Ok(Next::Gave)
    }

    /// An argument that is handed down is evaluated anew through every call that it has passed, so a recursion that
    /// does this for ever slows down long before it fills the stack.
    #[inline]
    pub(super) fn most_handings(&self) -> usize {
        (self.limits.stack / STACK_PER_HANDING).max(FEWEST_HANDINGS)
    }

    #[inline]
    fn place_label(&mut self, number: i64) -> Result<Next, Mistake> {
        if number <= 0 {
            return Err(Mistake::IllegalElement(Variable { flag: b'L', number }));
        }
        let cursor = self.stack.cursor_mut();
        cursor.seeks.take_if(|seek| seek.label.get() == number);
        let (place, role) = (cursor.at, cursor.role);
        match self.stack.find_label(number) {
            Ok(known) if known != place => return Err(Mistake::LabelPlacedTwice(number)),
            Err(index) if role != Role::Source => self.stack.labels.insert(index, (number, place)),
            _ => {}
        }
        Ok(Next::Done)
    }

    /// Makes a number the value of the newest call.
    #[inline]
    pub(super) fn give_number<O: Observer>(&mut self, number: i64, observer: &mut O) -> Next {
        self.drop_operands();
        let (route, mut buffer) = (self.route(), itoa::Buffer::new());
        let digits = buffer.format(number).as_bytes();
        let wants_origin = route.sink == Sink::Kept || O::TRACKS_TEXT && route.sink == Sink::Output;
        let span = wants_origin.then(|| self.stack.span(self.stack.top()));
        let mut origin = span.flatten().map(|span| span.start.pinned());
        if O::TRACKS_TEXT {
            origin = origin.map(|origin| {
                observer.on_copy(origin, digits.len(), || self.stack.giver("worked it out"))
            });
        }
        self.values.push(digits, origin, route, observer);
        Next::Gave
    }
}
