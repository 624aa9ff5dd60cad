//! Looks for a subroutine that can call itself, which LOWL does not allow.

use super::operations::Control;
use super::statement::Statement;
use super::symbols::{SymbolTable, display_name};
use crate::source::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Unvisited,
    InProgress,
    Done,
}

/// It is only a warning, since the call may never be made.
pub fn warning(statements: &[Statement], symbols: &SymbolTable) -> Option<Diagnostic> {
    let mut calls = calls_made(statements, symbols);
    let mut visits = vec![Visit::Unvisited; statements.len()];
    let mut stack: Vec<_> = (0..statements.len())
        .filter(|&index| statements[index].is("SUBR"))
        .rev()
        .collect();
    while let Some(&head) = stack.last() {
        visits[head] = Visit::InProgress;
        match calls[head].pop() {
            Some((call, callee)) if visits[callee] == Visit::InProgress => {
                let title = format!(
                    "{} may be called again before it has returned",
                    display_name(call.name(0))
                );
                let note = "a subroutine has one link, which the second call would overwrite";
                return Some(Diagnostic::warning(title).at(call.span, "").note(note));
            }
            Some((_, callee)) => stack.push(callee),
            None => {
                visits[head] = Visit::Done;
                stack.pop();
            }
        }
    }
    None
}

/// For the head of each subroutine, the calls between it and its last EXIT, each with the head that it enters.
fn calls_made<'a>(
    statements: &'a [Statement],
    symbols: &SymbolTable,
) -> Vec<Vec<(&'a Statement, usize)>> {
    let (mut calls, mut head, mut recent) = (vec![Vec::new(); statements.len()], 0, Vec::new());
    for (index, statement) in statements.iter().enumerate() {
        match statement.control() {
            Control::Entry => (head, recent) = (index, Vec::new()),
            Control::Call => recent.extend(
                symbols
                    .index_of(statement.name(0))
                    .map(|callee| (statement, callee)),
            ),
            Control::Return if symbols.index_of(statement.name(1)) == Some(head) => {
                calls[head].append(&mut recent)
            }
            _ => {}
        }
    }
    calls
}
