//! What the operation macros do. Each evaluates its arguments one at a time, in the manual's order.

use super::Ml1;
use super::alphabet::{Alphabet, characters, trimmed};
use super::definition::{Meaning, Reach};
use super::expression::{self, Lookup, without_spaces};
use super::mistake::{Mistake, Wanted};
use super::operation::{Operation, Relation, UNLESS_BRANCH};
use super::stack::{Role, Seek};
use super::text::Text;
use super::variables::{System, Variable};
use crate::engine::Observer;
use std::num::NonZeroI64;
use std::ops::Range;

/// What the argument being evaluated is for, with what is known from those before it.
#[derive(Clone, Copy, Debug)]
pub enum Stage {
    /// An insert's only argument.
    Element,
    /// What comes before the structure in a definition: options, or a number of temporary variables.
    Options(Meaning, Reach),
    Replacement(Meaning, Reach),
    /// With where the value of the replacement starts among the operands.
    Structure(Meaning, Reach, u32),
    NewSpelling,
    OldSpelling,
    Measured,
    Whole,
    FirstCharacter,
    /// With the length of the whole in bytes and in characters, and the number of the first character.
    LastCharacter {
        bytes: u32,
        length: u32,
        first: u32,
    },
    Target,
    Assigned(Variable),
    Note,
    Left,
    /// With the left side, if it is a number.
    Right(i64),
    Label,
    Permanents,
    Characters,
    CharacterRange(i64),
}

impl Stage {
    #[inline]
    pub fn keeps_text(self) -> bool {
        matches!(
            self,
            Self::Replacement(..) | Self::Whole | Self::Assigned(Variable { flag: b'C', .. })
        )
    }
}

/// What an operation macro or an insert wants next.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    Evaluate(u8, Stage),
    /// To have the piece that it has put on the stack scanned.
    Insert,
    /// To have its operand shown as a note.
    Note,
    /// To have the system variable at this index set.
    Steer(usize, i64),
    /// Nothing: its value has taken the place of its operands.
    Gave,
    Done,
}

impl Ml1 {
    #[inline]
    pub(super) fn begin(&mut self, operation: Operation, observer: &mut impl Observer) -> Next {
        match operation {
            Operation::Define(kind, reach) => self.begin_definition(kind, reach),
            Operation::Forget(kind) => self.forget(kind, observer),
            Operation::Alter => Next::Evaluate(2, Stage::NewSpelling),
            Operation::Length => Next::Evaluate(1, Stage::Measured),
            Operation::Substring => Next::Evaluate(1, Stage::Whole),
            Operation::Set => Next::Evaluate(1, Stage::Target),
            Operation::Note => Next::Evaluate(1, Stage::Note),
            Operation::Go if self.arguments() == 1 => Next::Evaluate(1, Stage::Label),
            Operation::Go => Next::Evaluate(2, Stage::Left),
            Operation::AddPermanents => Next::Evaluate(1, Stage::Permanents),
            Operation::AddCharacters => Next::Evaluate(1, Stage::Characters),
        }
    }

    /// Uses the value of the argument that has just been evaluated.
    #[inline]
    pub(super) fn take_operand(&mut self, observer: &mut impl Observer) -> Result<Next, Mistake> {
        Ok(match self.stack.call().stage {
            Stage::Element => self.insert(observer)?,
            Stage::Options(meaning, reach) => self.take_options(meaning, reach)?,
            Stage::Replacement(meaning, reach) => self.take_replacement(meaning, reach),
            Stage::Structure(meaning, reach, replacement) => {
                self.define(meaning, reach, replacement, observer)?
            }
            Stage::NewSpelling => self
                .single_atom()
                .map(|_| Next::Evaluate(1, Stage::OldSpelling))?,
            Stage::OldSpelling => self.alter()?,
            Stage::Measured => {
                self.give_number(characters(self.operand()).count() as i64, observer)
            }
            Stage::Whole => Next::Evaluate(2, Stage::FirstCharacter),
            Stage::FirstCharacter => {
                let whole = self.earlier_operands();
                let (bytes, length) = (whole.len() as u32, characters(whole).count() as u32);
                let last = |first| {
                    Next::Evaluate(
                        3,
                        Stage::LastCharacter {
                            bytes,
                            length,
                            first,
                        },
                    )
                };
                character_number(self.number()?, length).map_or(Next::Done, last)
            }
            Stage::LastCharacter {
                bytes,
                length,
                first,
            } => match character_number(self.number()?, length) {
                Some(last) if last >= first => {
                    self.give_substring(bytes as usize, first..last + 1, observer)
                }
                _ => Next::Done,
            },
            Stage::Target => {
                let variable = expression::variable(self.operand(), self)?;
                self.place_of(variable)?;
                Next::Evaluate(2, Stage::Assigned(variable))
            }
            Stage::Assigned(variable) => self.assign(variable)?,
            Stage::Note => Next::Note,
            Stage::Left => match self.relation() {
                Relation::InClass | Relation::SameText => Next::Evaluate(3, Stage::Right(0)),
                _ => Next::Evaluate(3, Stage::Right(self.number()?)),
            },
            Stage::Right(left) if self.holds(left)? == (self.branch(1) == UNLESS_BRANCH) => {
                Next::Done
            }
            Stage::Right(_) => Next::Evaluate(1, Stage::Label),
            Stage::Label => self.go()?,
            Stage::Permanents => {
                let count =
                    self.make_room::<i64>(self.number()?, self.variables.permanent.len())?;
                self.variables.permanent.resize(count, 0);
                Next::Done
            }
            Stage::Characters if self.arguments() == 2 => {
                Next::Evaluate(2, Stage::CharacterRange(self.number()?))
            }
            Stage::Characters => self.add_characters(self.number()?, self.variables.range)?,
            Stage::CharacterRange(count) => self.add_characters(count, Some(self.number()?))?,
        })
    }

    #[inline]
    pub(super) fn arguments(&self) -> u8 {
        self.stack.call().marks.len() as u8 - 1
    }

    /// Which of its alternatives a delimiter of the newest call is.
    #[inline]
    pub(super) fn branch(&self, delimiter: usize) -> u32 {
        self.stack.marks[self.stack.call().marks.start + delimiter].branch
    }

    #[inline]
    pub(super) fn operand(&self) -> &[u8] {
        &self.values.operands.bytes[self.stack.call().operand..]
    }

    /// The values of the arguments that the newest call evaluated before its latest.
    #[inline]
    pub(super) fn earlier_operands(&self) -> &[u8] {
        let call = self.stack.call();
        &self.values.operands.bytes[call.values..call.operand]
    }

    #[inline]
    pub(super) fn number(&self) -> Result<i64, Mistake> {
        expression::evaluate(self.operand(), self)
    }

    #[inline]
    fn relation(&self) -> Relation {
        Relation::BRANCHES[self.branch(2) as usize]
    }

    #[inline]
    fn holds(&self, left: i64) -> Result<bool, Mistake> {
        Ok(match self.relation() {
            Relation::AtLeast => left >= self.number()?,
            Relation::Greater => left > self.number()?,
            Relation::EqualNumbers => left == self.number()?,
            Relation::SameText => self.earlier_operands() == self.operand(),
            Relation::InClass => is_in_class(
                self.earlier_operands(),
                self.operand(),
                self.variables.alphabet(),
            )?,
        })
    }

    #[inline]
    fn go(&mut self) -> Result<Next, Mistake> {
        let [b'L', label @ ..] = without_spaces(self.operand()) else {
            return Err(Mistake::IllegalValue(Wanted::Label));
        };
        let number =
            expression::evaluate(label, self).map_err(|mistake| mistake.wanting(Wanted::Label))?;
        let (known, from) = (
            self.stack.find_label(number),
            self.stack.marks[self.stack.call().marks.start].start,
        );
        let cursor = self.stack.cursor_mut();
        match (NonZeroI64::new(number), known) {
            (None, _) if cursor.role != Role::Source => cursor.at = cursor.end,
            (_, Ok(place)) => cursor.at = place,
            (Some(label), _) if number > 0 => cursor.seeks = Some(Seek { label, from }),
            _ => return Err(Mistake::IllegalElement(Variable { flag: b'L', number })),
        }
        Ok(Next::Done)
    }

    /// A variable's index among those of its sort.
    #[inline(always)]
    pub(super) fn place_of(&self, variable: Variable) -> Result<usize, Mistake> {
        let place = match variable.flag {
            b'T' => self.stack.cursor().owner.and_then(|owner| {
                let temporaries = self.stack.temporaries_of(owner as usize);
                variable
                    .index(temporaries.len())
                    .map(|index| temporaries.start + index)
            }),
            b'P' => variable.index(self.variables.permanent.len()),
            b'S' => variable.index(self.variables.system.len()),
            _ => variable.index(self.variables.character.len()),
        };
        place.ok_or(Mistake::IllegalElement(variable))
    }

    #[inline]
    fn assign(&mut self, variable: Variable) -> Result<Next, Mistake> {
        let place = self.place_of(variable)?;
        match variable.flag {
            b'T' => self.stack.temporaries[place] = self.number()?,
            b'P' => self.variables.permanent[place] = self.number()?,
            b'S' => return Ok(Next::Steer(place, self.number()?)),
            _ if Some(characters(self.operand()).count() as i64) > self.variables.range => {
                return Err(Mistake::IllegalValue(Wanted::WithinRange));
            }
            _ => {
                let value = self
                    .values
                    .operands
                    .part(self.stack.call().operand..self.values.operands.len());
                self.variables.characters_held += value.len();
                self.variables.characters_held -=
                    std::mem::replace(&mut self.variables.character[place], value).len();
            }
        }
        Ok(Next::Done)
    }

    fn add_characters(&mut self, count: i64, range: Option<i64>) -> Result<Next, Mistake> {
        if range.is_none_or(|range| {
            range < 0 || self.variables.range.is_some_and(|fixed| fixed != range)
        }) {
            return Err(Mistake::IllegalValue(Wanted::Range));
        }
        let count = self.make_room::<Text>(count, self.variables.character.len())?;
        self.variables.character.resize_with(count, Text::default);
        self.variables.range = range;
        Ok(Next::Done)
    }

    /// How many variables there will be, if `wanted` are asked for where `present` exist and there is room.
    pub(super) fn make_room<T>(&mut self, wanted: i64, present: usize) -> Result<usize, Mistake> {
        let count = usize::try_from(wanted.max(0))
            .unwrap_or(usize::MAX)
            .max(present);
        self.has_room_for((count - present).saturating_mul(size_of::<T>()))
            .then_some(count)
            .ok_or(Mistake::NoRoom)
    }

    /// Gives some characters, counted from 1, of the first `bytes` of the operands.
    fn give_substring(
        &mut self,
        bytes: usize,
        numbers: Range<u32>,
        observer: &mut impl Observer,
    ) -> Next {
        let (start, operands) = (self.stack.call().values, &self.values.operands);
        let offset = |number: u32| {
            characters(&operands.bytes[start..start + bytes]).nth(number as usize - 1)
        };
        let [from, to] =
            [numbers.start, numbers.end].map(|number| start + offset(number).unwrap_or(bytes));
        let substring = operands.part(from..to);
        self.drop_operands();
        let (route, stack) = (self.route(), &self.stack);
        self.values.copy(
            &substring,
            0..substring.len(),
            route,
            observer,
            Some(|| stack.giver("cut it out")),
        );
        Next::Gave
    }
}

impl Lookup for Ml1 {
    #[inline(always)]
    fn value(&self, variable: Variable) -> Result<i64, Mistake> {
        let place = self.place_of(variable)?;
        Ok(match variable.flag {
            b'T' => self.stack.temporaries[place],
            b'P' => self.variables.permanent[place],
            _ if variable.is(System::OutputLine) => self.values.output.position(&self.variables).0,
            _ if variable.is(System::AtLineStart) => self.values.output.position(&self.variables).1,
            _ => self.variables.system[place],
        })
    }
}

/// MCSUB counts from 1 at the start of a text, and back from 0 at its end.
fn character_number(given: i64, length: u32) -> Option<u32> {
    let number = if given > 0 {
        given
    } else {
        i64::from(length) + given
    };
    u32::try_from(number)
        .ok()
        .filter(|number| (1..=length).contains(number))
}

fn is_in_class(text: &[u8], class: &[u8], alphabet: Alphabet) -> Result<bool, Mistake> {
    let is_word = || alphabet.is_word_at(text, 0) && alphabet.atom_end(text, 0) == text.len();
    match class[trimmed(class, 0..class.len())] {
        [b'I'] => Ok(is_word()),
        [b'L'] => Ok(is_word() && !String::from_utf8_lossy(text).contains(char::is_numeric)),
        [b'N'] => {
            let digits = &text[text
                .iter()
                .take_while(|byte| matches!(byte, b'+' | b'-'))
                .count()..];
            Ok(!digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
        }
        _ => Err(Mistake::IllegalValue(Wanted::Class)),
    }
}
