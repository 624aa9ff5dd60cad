//! The names that a program defines, and whether it uses each as what it is.

use super::MOST_ERRORS;
use super::parser::{Argument, Value};
use super::statement::Statement;
use super::vocabulary::{ALGEBRA_MDLINE, Control, Operand, Operation, ROUTINES, SIZES};
use crate::source::{Diagnostic, Span, count, nearest, shorten};
use indexmap::IndexMap;

/// Only this much of a name counts in SIR.
const LONGEST_NAME: usize = 6;

/// The run-time and pass two name their own words with this letter.
const RESERVED_INITIAL: char = 'Q';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Variable,
    Constant,
    Label,
    Table,
    Subroutine,
}

impl Kind {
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
    kind: Kind,
    /// The index of the statement that made it.
    place: usize,
    span: Span,
}

#[derive(Default)]
pub struct Names {
    definitions: IndexMap<String, Definition>,
}

impl Names {
    /// Finds the names that are defined, and reports those that are defined again.
    pub fn of(statements: &[Statement], errors: &mut Vec<Diagnostic>) -> Self {
        let (mut names, mut labelled) = (Self::default(), 0);
        for (place, statement) in statements.iter().enumerate() {
            let Some((Operand::NewName, &Argument { span, .. })) = statement.operands().next()
            else {
                continue;
            };
            labelled = past_labels(statements, labelled.max(place));
            let kind = match statement.control() {
                Control::Label
                    if statements
                        .get(labelled)
                        .is_some_and(|it| it.control() == Control::Item) =>
                {
                    Kind::Table
                }
                Control::Label => Kind::Label,
                Control::Entry => Kind::Subroutine,
                _ if statement.is("IDENT") => Kind::Constant,
                _ => Kind::Variable,
            };
            let name = statement.name(0);
            let again =
                || Diagnostic::error(format!("{} is defined twice", shown(name))).at(span, "");
            match names.definitions.get(name) {
                Some(first) => errors.push(again().at(first.span, "also defined here")),
                None if kind == Kind::Constant && SIZES.contains(&name) => {
                    errors.push(again().note("OF defines it"))
                }
                None => {
                    _ = names
                        .definitions
                        .insert(name.to_owned(), Definition { kind, place, span })
                }
            }
        }
        names
    }

    /// The index of the statement that defines a name.
    pub fn place(&self, name: &str) -> Option<usize> {
        self.definitions
            .get(name)
            .map(|definition| definition.place)
    }

    pub fn is_table(&self, name: &str) -> bool {
        self.definitions
            .get(name)
            .is_some_and(|definition| definition.kind == Kind::Table)
    }

    /// The MD routine of that name, unless the program has a subroutine of its own.
    pub fn routine(&self, name: &str) -> Option<&'static Operation> {
        match Operation::routine(name).filter(|_| self.place(name).is_none())? {
            _ if name == ALGEBRA_MDLINE.name && self.place("IBFPT").is_some() => {
                Some(&ALGEBRA_MDLINE)
            }
            routine => Some(routine),
        }
    }

    /// A name that SIR can tell from all the others, if this one will not do.
    pub fn substitute(&self, name: &str) -> Option<String> {
        let index = self.definitions.get_index_of(name)?;
        (name.len() > LONGEST_NAME || name.starts_with(RESERVED_INITIAL))
            .then(|| format!("{RESERVED_INITIAL}{index}"))
    }

    pub fn check(&self, statements: &[Statement], errors: &mut Vec<Diagnostic>) {
        let checked = statements
            .iter()
            .enumerate()
            .map(|(place, _)| self.check_statement(statements, place));
        errors.extend(checked.filter_map(Result::err).take(MOST_ERRORS + 1));
    }

    pub fn check_beginning(&self, start: Span) -> Result<(), Diagnostic> {
        match self.place("BEGIN") {
            Some(_) => self.find("BEGIN", &[Kind::Label], start).map(drop),
            None => Err(
                Diagnostic::error("the program has no label BEGIN at which to start").at(start, ""),
            ),
        }
    }

    fn check_statement(&self, statements: &[Statement], place: usize) -> Result<(), Diagnostic> {
        let statement = &statements[place];
        for (operand, Argument { value, span }) in statement.operands() {
            let (name, kinds): (_, &[_]) = match (operand, value) {
                (Operand::Variable, Value::Name(name)) => (name, &[Kind::Variable]),
                (Operand::OneOf(_), Value::Name(name)) if name == "PARNM" => {
                    (name, &[Kind::Variable])
                }
                (Operand::Label, Value::Name(name)) => (name, &[Kind::Label]),
                (Operand::Place, Value::Name(name)) => (name, &[Kind::Table, Kind::Variable]),
                (Operand::Subroutine, Value::Name(name)) if statement.routine.is_none() => {
                    (name, &[Kind::Subroutine])
                }
                (_, Value::Sum(sum)) => {
                    let is_named = |factor: &&str| {
                        factor.starts_with(char::is_alphabetic) && !SIZES.contains(factor)
                    };
                    let mut named = sum.split(['*', '+', '-']).filter(is_named);
                    named
                        .try_for_each(|name| self.find(name, &[Kind::Constant], *span).map(drop))?;
                    continue;
                }
                _ => continue,
            };
            let definition = self.find(name, kinds, *span)?;
            if statement.is("EQU") && definition.place >= place {
                return Err(Diagnostic::error(format!(
                    "{} must be declared before this EQU",
                    shown(name)
                ))
                .at(*span, ""));
            }
            if statement.is("EXIT") {
                check_exit(statement, &statements[definition.place])?;
            }
        }
        if statement.is("SUBR") && statement.exit() < 1 {
            return Err(
                Diagnostic::error("a subroutine must have at least one exit")
                    .at(statement.span, ""),
            );
        }
        self.check_unnamed(statement)
    }

    /// The variables and labels that a statement uses of its own accord need not exist, but cannot be something else.
    fn check_unnamed(&self, statement: &Statement) -> Result<(), Diagnostic> {
        let Operation {
            variables, labels, ..
        } = statement.behaviour();
        let unnamed = variables.iter().map(|name| (name, Kind::Variable));
        let unnamed = unnamed.chain(labels.iter().map(|name| (name, Kind::Label)));
        let mut defined = unnamed.filter(|(name, _)| self.place(name).is_some());
        defined.try_for_each(|(name, kind)| self.find(name, &[kind], statement.span).map(drop))
    }

    fn find(&self, name: &str, kinds: &[Kind], used_at: Span) -> Result<Definition, Diagnostic> {
        let wanted = kinds[0].noun();
        match self.definitions.get(name) {
            Some(definition) if kinds.contains(&definition.kind) => Ok(*definition),
            Some(Definition { kind, span, .. }) => {
                let title = format!("{} is a {}, not a {wanted}", shown(name), kind.noun());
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
                    .filter(|_| kinds == [Kind::Subroutine])
                    .map(|routine| routine.name);
                let sizes = SIZES.into_iter().filter(|_| kinds == [Kind::Constant]);
                let near = nearest(
                    name,
                    own.map(|(name, _)| name.as_str())
                        .chain(routines)
                        .chain(sizes),
                );
                let error = Diagnostic::error(format!("undefined {wanted} {}", shown(name)))
                    .at(used_at, "");
                Err(error.help(near.map(|near| format!("did you mean {near}?"))))
            }
        }
    }
}

/// The index of the first statement from `place` on that is not a label.
pub fn past_labels(statements: &[Statement], place: usize) -> usize {
    place
        + statements
            .iter()
            .skip(place)
            .take_while(|statement| statement.control() == Control::Label)
            .count()
}

fn check_exit(exit: &Statement, head: &Statement) -> Result<(), Diagnostic> {
    let name = shown(head.name(0));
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

pub fn shown(name: &str) -> String {
    shorten(name, 24)
}
