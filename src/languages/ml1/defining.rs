//! The operation macros that change the name environment.

use super::Ml1;
use super::builder::Builder;
use super::definition::{Definition, Kind, Meaning, Reach, SkipOptions};
use super::mistake::{Mistake, Wanted};
use super::operating::{Next, Stage};
use super::operation::SSAS_BRANCH;
use super::representation::{Item, Syntax};
use super::running::telling;
use super::vocabulary::Refusal;
use crate::engine::Observer;
use std::rc::Rc;

/// The most that reading one atom of a structure representation may take, in bytes.
const WEIGHT_PER_ATOM: usize = 256;

impl Ml1 {
    pub(super) fn begin_definition(&self, kind: Kind, reach: Reach) -> Next {
        let (arguments, mut meaning) = (self.arguments(), Meaning::plain(kind));
        if let Meaning::Macro { is_straight, .. } = &mut meaning {
            *is_straight = self.branch(usize::from(arguments) - 1) == SSAS_BRANCH;
        }
        let has_options = arguments > if kind == Kind::Macro { 2 } else { 1 };
        if has_options {
            Next::Evaluate(1, Stage::Options(meaning, reach))
        } else {
            self.after_options(meaning, reach)
        }
    }

    pub(super) fn take_options(
        &mut self,
        mut meaning: Meaning,
        reach: Reach,
    ) -> Result<Next, Mistake> {
        let letters: Vec<u8> = self
            .operand()
            .iter()
            .copied()
            .filter(|&byte| byte != b' ')
            .collect();
        match &mut meaning {
            Meaning::Macro { temporaries, .. } => {
                *temporaries =
                    self.make_room::<i64>(self.number()?, Meaning::LEAST_TEMPORARIES)? as u32;
            }
            Meaning::Insert { is_protected } if letters == b"P" || letters == b"U" => {
                *is_protected = letters == b"P"
            }
            Meaning::Skip(options) => {
                *options = SkipOptions::from_letters(&letters)
                    .ok_or(Mistake::IllegalValue(Wanted::SkipOptions))?;
            }
            _ => return Err(Mistake::IllegalValue(Wanted::InsertOption)),
        }
        Ok(self.after_options(meaning, reach))
    }

    fn after_options(&self, meaning: Meaning, reach: Reach) -> Next {
        let no_replacement = Stage::Structure(meaning, reach, self.values.operands.len() as u32);
        let stage = if meaning.kind() == Kind::Macro {
            Stage::Replacement(meaning, reach)
        } else {
            no_replacement
        };
        Next::Evaluate(self.arguments(), stage)
    }

    pub(super) fn take_replacement(&self, meaning: Meaning, reach: Reach) -> Next {
        Next::Evaluate(
            self.arguments() - 1,
            Stage::Structure(meaning, reach, self.stack.call().operand as u32),
        )
    }

    /// The replacement, if any, lies among the operands from `replacement` up to the structure.
    pub(super) fn define(
        &mut self,
        meaning: Meaning,
        reach: Reach,
        replacement: u32,
        observer: &mut impl Observer,
    ) -> Result<Next, Mistake> {
        let alphabet = self.variables.alphabet();
        let atoms = alphabet
            .atoms(self.operand())
            .filter(|atom| *atom != b" ")
            .count();
        if !self.has_room_for(atoms * WEIGHT_PER_ATOM) {
            return Err(Mistake::NoRoom);
        }
        let syntax = Syntax {
            vocabulary: &self.environment.vocabulary,
            alphabet,
        };
        let structure =
            syntax
                .items(self.operand())
                .and_then(|items| match (meaning.kind(), &items[..]) {
                    (Kind::Macro | Kind::Skip, _)
                    | (Kind::Insert, [Item::Delimiter(_), Item::Delimiter(_)])
                    | (Kind::Warning | Kind::Stop, [Item::Delimiter(_)]) => Builder::build(&items),
                    (Kind::Insert, _) => {
                        Err("an insert has a name and one closing delimiter, and no more")
                    }
                    _ => Err("a marker is one name, with no other delimiter"),
                });
        let definition = Definition {
            replacement: self
                .values
                .operands
                .part(replacement as usize..self.stack.call().operand),
            defined_at: self.stack.span(self.stack.top()).map(|span| span.start),
            ..Definition::new(
                meaning,
                structure.map_err(Mistake::IllegalStructure)?,
                self.operand(),
            )
        };
        let depth = if reach == Reach::Local {
            self.own_layer()
        } else {
            self.stack.cursor().depth
        };
        self.retired += self.environment_mut().define(
            Rc::new(definition),
            reach,
            depth,
            alphabet,
            telling(observer),
        );
        Ok(Next::Done)
    }

    pub(super) fn forget(&mut self, kind: Kind, observer: &mut impl Observer) -> Next {
        let depth = self.own_layer();
        self.environment_mut()
            .forget(kind, depth, telling(observer));
        Next::Done
    }

    pub(super) fn single_atom(&self) -> Result<&[u8], Mistake> {
        let atom = self.variables.alphabet().atoms(self.operand()).next();
        atom.filter(|atom| *atom == self.operand())
            .ok_or(Mistake::IllegalValue(Wanted::Atom))
    }

    pub(super) fn alter(&mut self) -> Result<Next, Mistake> {
        let (old, new) = (
            self.single_atom()?.to_vec(),
            self.earlier_operands().to_vec(),
        );
        let environment = self.environment_mut();
        environment
            .vocabulary
            .alter(&old, &new)
            .map_err(|refusal| match refusal {
                Refusal::NoSuchWord => Mistake::IllegalValue(Wanted::AlterableWord),
                Refusal::UnfitReplacement => Mistake::UnfitAlteration,
            })?;
        environment.respell_operations();
        Ok(Next::Done)
    }
}
