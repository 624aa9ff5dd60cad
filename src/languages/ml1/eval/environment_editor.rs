//! The operation macros that change the environment: the definitions, the deletions, MCALTER,
//! MCPVAR and MCCVAR.

use super::action::Action;
use super::evaluator::Evaluator;
use crate::engine::Observer;
use crate::languages::ml1::environment::{
    Definition, Depth, Kind, Locality, NameEnvironment, Operation, SSAS_BRANCH, Semantics,
    SkipOptions, VariableStore,
};
use crate::languages::ml1::lexical::Text;
use crate::languages::ml1::state::{
    Cursor, EditStage, Expected, FaultKind, Stack, Stage, StorageLimit, Values, storage_used,
};
use crate::languages::ml1::syntax::{
    AlterError, Item, Structure, StructureBuilder, StructureParser,
};
use std::rc::Rc;

/// An upper bound on the memory that parsing one atom of a structure representation takes.
const MAX_BYTES_PER_ATOM: usize = 256;

/// Runs the newest call, which is one of these macros.
pub struct EnvironmentEditor<'a> {
    stack: &'a mut Stack,
    values: &'a Values,
    variables: &'a mut VariableStore,
    /// Copied on the first write, since checkpoints share it.
    environment: &'a mut Rc<NameEnvironment>,
    storage: &'a mut StorageLimit,
}

fn evaluate(argument: u8, stage: EditStage) -> Action {
    Action::Evaluate(argument, Stage::Edit(stage))
}

impl<'a> EnvironmentEditor<'a> {
    pub fn new(
        stack: &'a mut Stack,
        values: &'a Values,
        variables: &'a mut VariableStore,
        environment: &'a mut Rc<NameEnvironment>,
        storage: &'a mut StorageLimit,
    ) -> Self {
        Self {
            stack,
            values,
            variables,
            environment,
            storage,
        }
    }

    /// The first action of `operation`, if it is one of these macros.
    #[inline(never)]
    pub fn begin(&mut self, operation: Operation, observer: &mut impl Observer) -> Option<Action> {
        Some(match operation {
            Operation::Define(kind, locality) => self.begin_definition(kind, locality),
            Operation::DeleteLocals(kind) => {
                let depth = self.own_layer();
                Rc::make_mut(self.environment).delete_locals(kind, depth, |name, change| {
                    observer.on_change(name.canonical(), change)
                });
                Action::Return
            }
            Operation::Alter => evaluate(2, EditStage::NewSpelling),
            Operation::AddPermanents => evaluate(1, EditStage::PermanentCount),
            Operation::AddCharacters => evaluate(1, EditStage::CharacterCount),
            _ => return None,
        })
    }

    /// Uses the value of the argument that has just been evaluated.
    #[inline(never)]
    pub fn resume(
        &mut self,
        stage: EditStage,
        observer: &mut impl Observer,
    ) -> Result<Action, FaultKind> {
        let arguments = self.stack.argument_count();
        match stage {
            EditStage::Options(semantics, locality) => {
                let semantics = self.with_options(semantics)?;
                Ok(self.after_options(semantics, locality))
            }
            EditStage::Replacement(semantics, locality) => {
                let replacement = self.stack.call().operand as u32;
                Ok(evaluate(
                    arguments - 1,
                    EditStage::Structure(semantics, locality, replacement),
                ))
            }
            EditStage::Structure(semantics, locality, replacement) => {
                self.define(semantics, locality, replacement as usize, observer)
            }
            EditStage::NewSpelling => self
                .single_atom()
                .map(|_| evaluate(1, EditStage::OldSpelling)),
            EditStage::OldSpelling => self.alter(),
            EditStage::PermanentCount => {
                let count = self.reserve::<i64>(self.number()?, self.variables.permanent.len())?;
                self.variables.permanent.resize(count, 0);
                Ok(Action::Return)
            }
            EditStage::CharacterCount if arguments == 2 => {
                Ok(evaluate(2, EditStage::CharacterRange(self.number()?)))
            }
            EditStage::CharacterCount => self.add_characters(self.number()?, self.variables.range),
            EditStage::CharacterRange(count) => self.add_characters(count, Some(self.number()?)),
        }
    }

    fn operand(&self) -> &'a [u8] {
        self.values.operand(self.stack.call())
    }

    fn number(&self) -> Result<i64, FaultKind> {
        Evaluator::new(self.stack, self.variables, &self.values.output).number(self.operand())
    }

    fn begin_definition(&self, kind: Kind, locality: Locality) -> Action {
        let (arguments, mut semantics) = (self.stack.argument_count(), Semantics::plain(kind));
        if let Semantics::Macro { is_straight, .. } = &mut semantics {
            *is_straight = self.stack.branch(usize::from(arguments) - 1) == SSAS_BRANCH;
        }
        let has_options = arguments > if kind == Kind::Macro { 2 } else { 1 };
        if has_options {
            evaluate(1, EditStage::Options(semantics, locality))
        } else {
            self.after_options(semantics, locality)
        }
    }

    /// `semantics` with the options that the operand gives.
    fn with_options(&mut self, mut semantics: Semantics) -> Result<Semantics, FaultKind> {
        let letters: Vec<u8> = self
            .operand()
            .iter()
            .copied()
            .filter(|&byte| byte != b' ')
            .collect();
        match &mut semantics {
            Semantics::Macro { temporaries, .. } => {
                *temporaries =
                    self.reserve::<i64>(self.number()?, Semantics::MIN_TEMPORARIES)? as u32;
            }
            Semantics::Insert { is_protected } if letters == b"P" || letters == b"U" => {
                *is_protected = letters == b"P"
            }
            Semantics::Skip(options) => {
                *options = SkipOptions::from_letters(&letters)
                    .ok_or(FaultKind::IllegalValue(Expected::SkipOptions))?;
            }
            _ => return Err(FaultKind::IllegalValue(Expected::InsertOption)),
        }
        Ok(semantics)
    }

    /// The last argument comes next: a macro's replacement, or any other construction's structure.
    fn after_options(&self, semantics: Semantics, locality: Locality) -> Action {
        let stage = if semantics.kind() == Kind::Macro {
            EditStage::Replacement(semantics, locality)
        } else {
            EditStage::Structure(semantics, locality, self.values.operands.len() as u32)
        };
        evaluate(self.stack.argument_count(), stage)
    }

    /// The replacement, if any, lies among the operands from `replacement` up to the structure.
    fn define(
        &mut self,
        semantics: Semantics,
        locality: Locality,
        replacement: usize,
        observer: &mut impl Observer,
    ) -> Result<Action, FaultKind> {
        let structure = self.parse_structure(semantics.kind())?;
        let definition = Definition {
            replacement: self
                .values
                .operands
                .part(replacement..self.stack.call().operand),
            defined_at: self.stack.span(self.stack.top()).map(|span| span.start),
            ..Definition::new(semantics, structure, self.operand())
        };
        let depth = match locality {
            Locality::Local => self.own_layer(),
            Locality::Global => self.stack.cursor().depth,
        };
        let replaced_bytes = Rc::make_mut(self.environment).define(
            Rc::new(definition),
            locality,
            depth,
            self.variables.alphabet(),
            |name, change| observer.on_change(name.canonical(), change),
        );
        self.storage.add_replaced(replaced_bytes);
        Ok(Action::Return)
    }

    fn parse_structure(&mut self, kind: Kind) -> Result<Structure, FaultKind> {
        let (alphabet, representation) = (self.variables.alphabet(), self.operand());
        let atoms = alphabet.atoms(representation).filter(|atom| *atom != b" ");
        self.ensure_room(atoms.count() * MAX_BYTES_PER_ATOM)?;
        let parser = StructureParser {
            vocabulary: &self.environment.vocabulary,
            alphabet,
        };
        let items = parser
            .items(representation)
            .map_err(FaultKind::IllegalStructure)?;
        let structure = match (kind, &items[..]) {
            (Kind::Macro | Kind::Skip, _)
            | (Kind::Insert, [Item::Delimiter(_), Item::Delimiter(_)])
            | (Kind::Warning | Kind::Stop, [Item::Delimiter(_)]) => StructureBuilder::build(&items),
            (Kind::Insert, _) => Err("an insert has a name and one closing delimiter, and no more"),
            _ => Err("a marker is one name, with no other delimiter"),
        };
        structure.map_err(FaultKind::IllegalStructure)
    }

    /// The layer of the newest piece of text, which is opened when the piece first changes its
    /// local environment.
    fn own_layer(&mut self) -> Depth {
        let Cursor {
            depth, has_layer, ..
        } = *self.stack.cursor();
        if has_layer {
            return depth;
        }
        let level = self.stack.cursors.len() - 2;
        let depth = Rc::make_mut(self.environment).open_layer(depth, level);
        let cursor = self.stack.cursor_mut();
        (cursor.depth, cursor.has_layer) = (depth, true);
        depth
    }

    fn single_atom(&self) -> Result<&'a [u8], FaultKind> {
        let atom = self.variables.alphabet().atoms(self.operand()).next();
        atom.filter(|atom| *atom == self.operand())
            .ok_or(FaultKind::IllegalValue(Expected::Atom))
    }

    fn alter(&mut self) -> Result<Action, FaultKind> {
        let (old, new) = (
            self.single_atom()?,
            self.values.earlier_operands(self.stack.call()),
        );
        let environment = Rc::make_mut(self.environment);
        environment
            .vocabulary
            .alter(old, new)
            .map_err(|error| match error {
                AlterError::NoSuchWord => FaultKind::IllegalValue(Expected::AlterableWord),
                AlterError::IllegalSpelling => FaultKind::IllegalAlteration,
            })?;
        environment.respell_operations();
        Ok(Action::Return)
    }

    fn add_characters(&mut self, count: i64, range: Option<i64>) -> Result<Action, FaultKind> {
        let fixed = self.variables.range;
        if range.is_none_or(|range| range < 0 || fixed.is_some_and(|fixed| fixed != range)) {
            return Err(FaultKind::IllegalValue(Expected::Range));
        }
        let count = self.reserve::<Text>(count, self.variables.character.len())?;
        self.variables.character.resize_with(count, Text::default);
        self.variables.range = range;
        Ok(Action::Return)
    }

    /// The greater of `requested` and `present`, if there is room for that many variables of type
    /// `T`.
    fn reserve<T>(&mut self, requested: i64, present: usize) -> Result<usize, FaultKind> {
        let count = usize::try_from(requested.max(0))
            .unwrap_or(usize::MAX)
            .max(present);
        self.ensure_room((count - present).saturating_mul(size_of::<T>()))?;
        Ok(count)
    }

    fn ensure_room(&mut self, bytes: usize) -> Result<(), FaultKind> {
        let used = storage_used(self.stack, self.values, self.environment, self.variables);
        let is_allowed = self
            .storage
            .allows(used.saturating_add(bytes), &self.stack.calls);
        is_allowed.then_some(()).ok_or(FaultKind::OutOfStorage)
    }
}
