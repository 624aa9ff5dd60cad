//! The symbol table, and the checks that each name is used as the kind of thing that it is.

use super::MAX_ERRORS;
use super::operations::{ALGEBRA_MDLINE, Control, Operand, Operation, ROUTINES, SIZES};
use super::parser::{Argument, Value};
use super::statement::Statement;
use crate::source::{Diagnostic, Span, count, nearest, shorten};
use indexmap::IndexMap;

/// Only this much of a name counts in SIR.
pub const MAX_SIR_NAME_LENGTH: usize = 6;

/// The run-time and pass two name their own words with this letter.
const RESERVED_INITIAL: char = 'Q';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SymbolKind {
    Variable,
    Constant,
    Label,
    Table,
    Subroutine,
}

impl SymbolKind {
    fn noun(self) -> &'static str {
        match self {
            Self::Variable => "variable",
            Self::Constant => "constant",
            Self::Label => "label",
            Self::Table => "table",
            Self::Subroutine => "subroutine",
        }
    }
}

#[derive(Clone, Copy)]
struct Definition {
    kind: SymbolKind,
    /// The index of the statement that made it.
    index: usize,
    span: Span,
}

#[derive(Default)]
pub struct SymbolTable {
    definitions: IndexMap<String, Definition>,
}

impl SymbolTable {
    /// Finds the names that are defined, and reports those that are defined again.
    pub fn of(statements: &[Statement], errors: &mut Vec<Diagnostic>) -> Self {
        let (mut symbols, mut labelled) = (Self::default(), 0);
        for (index, statement) in statements.iter().enumerate() {
            let Some((Operand::NewName, &Argument { span, .. })) = statement.operands().next()
            else {
                continue;
            };
            labelled = skip_labels(statements, labelled.max(index));
            let kind = match statement.control() {
                Control::Label
                    if statements
                        .get(labelled)
                        .is_some_and(|it| it.control() == Control::Item) =>
                {
                    SymbolKind::Table
                }
                Control::Label => SymbolKind::Label,
                Control::Entry => SymbolKind::Subroutine,
                _ if statement.is("IDENT") => SymbolKind::Constant,
                _ => SymbolKind::Variable,
            };
            let name = statement.name(0);
            let again = || {
                Diagnostic::error(format!("{} is defined twice", display_name(name))).at(span, "")
            };
            match symbols.definitions.get(name) {
                Some(first) => errors.push(again().at(first.span, "also defined here")),
                None if kind == SymbolKind::Constant && SIZES.contains(&name) => {
                    errors.push(again().note("OF defines it"))
                }
                None => {
                    _ = symbols
                        .definitions
                        .insert(name.to_owned(), Definition { kind, index, span })
                }
            }
        }
        symbols
    }

    /// The index of the statement that defines a name.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.definitions
            .get(name)
            .map(|definition| definition.index)
    }

    pub fn is_table(&self, name: &str) -> bool {
        self.definitions
            .get(name)
            .is_some_and(|definition| definition.kind == SymbolKind::Table)
    }

    /// The MD routine of that name, unless the program has a subroutine of its own.
    pub fn routine(&self, name: &str) -> Option<&'static Operation> {
        match Operation::routine(name).filter(|_| self.index_of(name).is_none())? {
            _ if name == ALGEBRA_MDLINE.name && self.index_of("IBFPT").is_some() => {
                Some(&ALGEBRA_MDLINE)
            }
            routine => Some(routine),
        }
    }

    /// A unique name for SIR, if this one is too long or has the reserved initial.
    pub fn sir_name(&self, name: &str) -> Option<String> {
        let index = self.definitions.get_index_of(name)?;
        (name.len() > MAX_SIR_NAME_LENGTH || name.starts_with(RESERVED_INITIAL))
            .then(|| format!("{RESERVED_INITIAL}{index}"))
    }

    /// Each name that SIR has, as the program and as SIR spell it.
    pub fn spellings(&self) -> Vec<(String, String)> {
        let definitions = self.definitions.iter();
        let in_sir = definitions.filter(|(_, it)| it.kind != SymbolKind::Constant);
        in_sir
            .map(|(name, _)| (name.clone(), self.sir_name(name).unwrap_or(name.clone())))
            .collect()
    }

    pub fn check(&self, statements: &[Statement], errors: &mut Vec<Diagnostic>) {
        let checked = statements
            .iter()
            .enumerate()
            .map(|(index, _)| self.check_statement(statements, index));
        errors.extend(checked.filter_map(Result::err).take(MAX_ERRORS + 1));
    }

    pub fn check_beginning(&self, start: Span) -> Result<(), Diagnostic> {
        match self.index_of("BEGIN") {
            Some(_) => self.find("BEGIN", &[SymbolKind::Label], start).map(drop),
            None => Err(
                Diagnostic::error("the program has no label BEGIN at which to start").at(start, ""),
            ),
        }
    }

    fn check_statement(&self, statements: &[Statement], index: usize) -> Result<(), Diagnostic> {
        let statement = &statements[index];
        for (operand, Argument { value, span }) in statement.operands() {
            let (name, kinds): (_, &[_]) = match (operand, value) {
                (Operand::Variable, Value::Name(name)) => (name, &[SymbolKind::Variable]),
                (Operand::OneOf(_), Value::Name(name)) if name == "PARNM" => {
                    (name, &[SymbolKind::Variable])
                }
                (Operand::Label, Value::Name(name)) => (name, &[SymbolKind::Label]),
                (Operand::Place, Value::Name(name)) => {
                    (name, &[SymbolKind::Table, SymbolKind::Variable])
                }
                (Operand::Subroutine, Value::Name(name)) if statement.routine.is_none() => {
                    (name, &[SymbolKind::Subroutine])
                }
                (_, Value::Sum(sum)) => {
                    let is_named = |factor: &&str| {
                        factor.starts_with(char::is_alphabetic) && !SIZES.contains(factor)
                    };
                    let mut named = sum.split(['*', '+', '-']).filter(is_named);
                    named.try_for_each(|name| {
                        self.find(name, &[SymbolKind::Constant], *span).map(drop)
                    })?;
                    continue;
                }
                _ => continue,
            };
            let definition = self.find(name, kinds, *span)?;
            if statement.is("EQU") && definition.index >= index {
                return Err(Diagnostic::error(format!(
                    "{} must be declared before this EQU",
                    display_name(name)
                ))
                .at(*span, ""));
            }
            if statement.is("EXIT") {
                check_exit(statement, &statements[definition.index])?;
            }
        }
        if statement.is("SUBR") && statement.exit() < 1 {
            return Err(
                Diagnostic::error("a subroutine must have at least one exit")
                    .at(statement.span, ""),
            );
        }
        self.check_implicit(statement)
    }

    /// The variables and labels that a statement uses implicitly need not exist, but cannot be something else.
    fn check_implicit(&self, statement: &Statement) -> Result<(), Diagnostic> {
        let Operation {
            variables, labels, ..
        } = statement.semantics();
        let implicit = variables.iter().map(|name| (name, SymbolKind::Variable));
        let implicit = implicit.chain(labels.iter().map(|name| (name, SymbolKind::Label)));
        let mut defined = implicit.filter(|(name, _)| self.index_of(name).is_some());
        defined.try_for_each(|(name, kind)| self.find(name, &[kind], statement.span).map(drop))
    }

    fn find(
        &self,
        name: &str,
        kinds: &[SymbolKind],
        used_at: Span,
    ) -> Result<Definition, Diagnostic> {
        let expected = kinds[0].noun();
        match self.definitions.get(name) {
            Some(definition) if kinds.contains(&definition.kind) => Ok(*definition),
            Some(Definition { kind, span, .. }) => {
                let title = format!(
                    "{} is a {}, not a {expected}",
                    display_name(name),
                    kind.noun()
                );
                Err(Diagnostic::error(title)
                    .at(used_at, "")
                    .at(*span, "defined here"))
            }
            None => {
                let own = self
                    .definitions
                    .iter()
                    .filter(|(_, definition)| kinds.contains(&definition.kind));
                let routines = ROUTINES
                    .iter()
                    .filter(|_| kinds == [SymbolKind::Subroutine])
                    .map(|routine| routine.name);
                let sizes = SIZES
                    .into_iter()
                    .filter(|_| kinds == [SymbolKind::Constant]);
                let near = nearest(
                    name,
                    own.map(|(name, _)| name.as_str())
                        .chain(routines)
                        .chain(sizes),
                );
                let error =
                    Diagnostic::error(format!("undefined {expected} {}", display_name(name)))
                        .at(used_at, "");
                Err(error.help(near.map(|near| format!("did you mean {near}?"))))
            }
        }
    }
}

/// The index of the first statement from `index` on that is not a label.
pub fn skip_labels(statements: &[Statement], index: usize) -> usize {
    index
        + statements
            .iter()
            .skip(index)
            .take_while(|statement| statement.control() == Control::Label)
            .count()
}

fn check_exit(exit: &Statement, head: &Statement) -> Result<(), Diagnostic> {
    let name = display_name(head.name(0));
    let error = |title, label: String| {
        Err(Diagnostic::error(title)
            .at(exit.span, "")
            .at(head.span, label))
    };
    if head.is("LINKR") {
        error(
            format!("{name} is left by LINKB, not by EXIT"),
            "it is a linkroutine".into(),
        )
    } else if !(1..=head.exit()).contains(&exit.exit()) {
        error(
            format!("{name} has no exit {}", exit.exit()),
            format!("declared with {}", count(head.exit(), "exit")),
        )
    } else {
        Ok(())
    }
}

pub fn display_name(name: &str) -> String {
    shorten(name, 24)
}
