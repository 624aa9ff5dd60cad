//! Looks for a subroutine that can call itself, which LOWL does not allow.

use super::names::{Names, shown};
use super::statement::Statement;
use super::vocabulary::Control;
use crate::source::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    NotYet,
    Entered,
    Done,
}

/// It is only a warning, since the call may never be made.
pub fn warning(statements: &[Statement], names: &Names) -> Option<Diagnostic> {
    let mut calls = calls_made(statements, names);
    let mut visits = vec![Visit::NotYet; statements.len()];
    let mut entered: Vec<_> = (0..statements.len())
        .filter(|&place| statements[place].is("SUBR"))
        .rev()
        .collect();
    while let Some(&head) = entered.last() {
        visits[head] = Visit::Entered;
        match calls[head].pop() {
            Some((call, callee)) if visits[callee] == Visit::Entered => {
                let title = format!(
                    "{} may be called again before it has returned",
                    shown(call.name(0))
                );
                let note = "a subroutine has one link, which the second call would overwrite";
                return Some(
                    Diagnostic {
                        is_warning: true,
                        ..Diagnostic::error(title)
                    }
                    .at(call.span, "")
                    .note(note),
                );
            }
            Some((_, callee)) => entered.push(callee),
            None => {
                visits[head] = Visit::Done;
                entered.pop();
            }
        }
    }
    None
}

/// For the head of each subroutine, the calls between it and its last EXIT, each with the head that it enters.
fn calls_made<'a>(statements: &'a [Statement], names: &Names) -> Vec<Vec<(&'a Statement, usize)>> {
    let (mut calls, mut head, mut recent) = (vec![Vec::new(); statements.len()], 0, Vec::new());
    for (place, statement) in statements.iter().enumerate() {
        match statement.control() {
            Control::Entry => (head, recent) = (place, Vec::new()),
            Control::Call => recent.extend(
                names
                    .place(statement.name(0))
                    .map(|callee| (statement, callee)),
            ),
            Control::Return if names.place(statement.name(1)) == Some(head) => {
                calls[head].append(&mut recent)
            }
            _ => {}
        }
    }
    calls
}
