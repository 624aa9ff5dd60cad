//! Pass one: from LOWL to macro calls.

use super::flow::Flow;
use super::operations::{Control, DCL, Operand};
use super::parser::{Argument, Value};
use super::reader::{self, Includer};
use super::spills::Spills;
use super::statement::Statement;
use super::symbols::SymbolTable;
use super::{MAX_ERRORS, Translation, recursion};
use crate::source::{Diagnostic, SourceId, Span};
use indexmap::IndexSet;

/// Statements and the characters of their strings and sums, in all. ML/I has under a tenth of this.
const MAX_PROGRAM_COST: usize = 100_000;

/// Checks the program in `source`, which was added whole, and writes it as calls of the library `lowl`.
pub fn pass_one(
    files: &mut dyn Includer,
    source: SourceId,
) -> Result<Translation, Vec<Diagnostic>> {
    let (calls, warnings) = reader::read(files, source)
        .and_then(|statements| translate(statements, source))
        .map_err(sort_and_truncate)?;
    let sources = files.sources();
    let name = sources.name(source).to_owned();
    let source = sources.add_text(&format!("<macro calls for {name}>"), &calls.text);
    Ok(Translation {
        source,
        name,
        warnings,
        parts: calls.parts,
        spellings: calls.spellings,
    })
}

fn translate(
    mut statements: Vec<Statement>,
    source: SourceId,
) -> Result<(Calls, Vec<Diagnostic>), Vec<Diagnostic>> {
    check_cost(&statements).map_err(|error| vec![error])?;
    let mut errors = check_ends(&statements, source);
    // Declarations move to the front, where pass two sees them before any use and control never reaches them.
    statements.sort_by_key(|statement| match statement.control() {
        Control::Declaration => ["PRGST", "IDENT"]
            .iter()
            .position(|name| statement.is(name))
            .unwrap_or(2),
        _ => 3,
    });
    let symbols = SymbolTable::of(&statements, &mut errors);
    for statement in statements
        .iter_mut()
        .filter(|statement| statement.is("GOSUB"))
    {
        statement.routine = symbols.routine(statement.name(0));
    }
    symbols.check(&statements, &mut errors);
    errors.extend(
        statements
            .first()
            .and_then(|first| symbols.check_beginning(first.span).err()),
    );
    if !errors.is_empty() {
        return Err(errors);
    }
    let flow = Flow::of(&statements, &symbols)?;
    Ok((
        Calls::write(&statements, &symbols, &flow),
        recursion::warning(&statements, &symbols)
            .into_iter()
            .collect(),
    ))
}

fn check_cost(statements: &[Statement]) -> Result<(), Diagnostic> {
    let mut cost = 0;
    for statement in statements {
        cost += statement.cost();
        if cost > MAX_PROGRAM_COST {
            let title = format!(
                "a program may have at most {MAX_PROGRAM_COST} statements and characters to translate"
            );
            let note = "each character of a string or of OF counts; the store would be full long before this";
            return Err(Diagnostic::error(title)
                .at(statement.span, "the limit is reached here")
                .note(note));
        }
    }
    Ok(())
}

fn check_ends(statements: &[Statement], source: SourceId) -> Vec<Diagnostic> {
    let error = |title, span: Span| Diagnostic::error(title).at(span, "");
    let (Some(first), Some(last)) = (statements.first(), statements.last()) else {
        return vec![error(
            "there is no LOWL program here",
            Span::new(source, 0..0),
        )];
    };
    let late = statements[1..]
        .iter()
        .filter(|statement| statement.is("PRGST"));
    let mut errors: Vec<_> = late
        .map(|late| error("PRGST may stand only at the start", late.span))
        .collect();
    errors
        .extend((!first.is("PRGST")).then(|| error("a program must start with PRGST", first.span)));
    errors.extend((!last.is("PRGEN")).then(|| error("the program ends without PRGEN", last.span)));
    errors
}

fn sort_and_truncate(mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    errors.sort_by_key(|error| error.places.first().map(|(span, _)| span.start));
    if errors.len() > MAX_ERRORS {
        errors.truncate(MAX_ERRORS);
        errors.push(Diagnostic::error(format!(
            "translation was given up after {MAX_ERRORS} errors"
        )));
    }
    errors
}

#[derive(Default)]
struct Calls {
    text: String,
    parts: Vec<(usize, Option<Span>)>,
    spellings: Vec<(String, String)>,
}

impl Calls {
    fn write(statements: &[Statement], symbols: &SymbolTable, flow: &Flow) -> Self {
        let (mut calls, spills) = (
            Self {
                text: "$USE,lowl;!\n".into(),
                spellings: symbols.spellings(),
                ..Self::default()
            },
            Spills::of(flow),
        );
        let declarations = statements
            .iter()
            .take_while(|statement| statement.control() == Control::Declaration)
            .count();
        for (index, statement) in statements.iter().enumerate() {
            if index == declarations {
                missing_variables(statements, symbols).for_each(|missing| calls.line("", &missing));
            }
            let mut before = String::new();
            let code = spills.code[index];
            let falls_through = flow.nodes[index]
                .falls_from
                .iter()
                .any(|&node| spills.is_reached(node));
            before.extend(code.spill.map(|register| format!("$KEEP,{register:?};")));
            before.extend(
                stray_target(statements, symbols, index)
                    .filter(|_| falls_through)
                    .map(|it| format!("$STRAY,{it};")),
            );
            before.extend(code.reload.map(|register| format!("$RECALL,{register:?};")));
            before.extend(flow.nodes[index].is_entry.then_some("$ENTRY;"));
            calls.line(&before, &for_pass_two(statement, index, symbols, flow));
        }
        calls
    }

    fn line(&mut self, before: &str, statement: &Statement) {
        self.parts.push((self.text.len(), Some(statement.span)));
        self.text += &format!("{before}{statement}!\n");
    }
}

/// Declares the variables that are used but never named, such as FFPT by FSTK.
fn missing_variables(
    statements: &[Statement],
    symbols: &SymbolTable,
) -> impl Iterator<Item = Statement> {
    let used: IndexSet<_> = statements
        .iter()
        .flat_map(|statement| statement.semantics().variables)
        .collect();
    let span = statements[0].span;
    used.into_iter()
        .filter(|name| symbols.index_of(name).is_none())
        .map(move |&name| {
            let arguments = vec![Argument {
                value: Value::Name(name.into()),
                span,
            }];
            Statement {
                operation: &DCL,
                routine: None,
                arguments,
                span,
            }
        })
}

/// Describes the statement at `index`, if falling through into it is a fault.
fn stray_target(
    statements: &[Statement],
    symbols: &SymbolTable,
    index: usize,
) -> Option<&'static str> {
    let statement = &statements[index];
    match statement.control() {
        Control::Label if symbols.is_table(statement.name(0)) => Some("a table"),
        Control::Item => Some("a table"),
        Control::Entry => Some("a subroutine"),
        Control::End => Some("the end of the program"),
        _ => None,
    }
}

/// The statement with names that suit SIR, and with the supplementary arguments that pass two relies on recomputed.
fn for_pass_two(
    statement: &Statement,
    index: usize,
    symbols: &SymbolTable,
    flow: &Flow,
) -> Statement {
    use Operand::*;
    let mut statement = statement.clone();
    let callee = symbols.index_of(statement.name(0));
    let is_constant = statement.is("IDENT");
    for (argument, operand) in statement
        .arguments
        .iter_mut()
        .zip(statement.operation.operands)
    {
        if let (Value::Name(name), NewName | Variable | Label | Place | Subroutine) =
            (&mut argument.value, operand)
            && let Some(sir_name) = symbols.sir_name(name).filter(|_| !is_constant)
        {
            *name = sir_name;
        }
    }
    match statement.operation.control {
        Control::Jump => {
            statement.arguments[3].value =
                Value::Name(flow.nodes[index].table.unwrap_or("X").into())
        }
        Control::Call => {
            let distance = callee.map(|head| Value::Integer(head as i64 - index as i64));
            statement.arguments[1].value = distance.unwrap_or(Value::Name("X".into()));
        }
        _ => {}
    }
    statement
}
