//! The texts being read, and the calls that they belong to.

use super::call::Call;
use super::cursor::Cursor;
use super::text::is_blank;
use crate::source::Span;
use foldhash::HashSet;

#[derive(Clone, Default)]
pub struct Stack {
    pub cursors: Vec<Cursor>,
    pub calls: Vec<Call>,
    /// The names of the texts being inserted, which may not call themselves.
    active: HashSet<String>,
    call_bytes: usize,
}

impl Stack {
    pub fn push(&mut self, call: Call) {
        if call.parameters().is_some() {
            self.active.insert(call.name.clone());
        }
        self.call_bytes += call.bytes();
        self.calls.push(call);
    }

    pub fn pop(&mut self) -> Option<Call> {
        let call = self.calls.pop()?;
        if call.parameters().is_some() {
            self.active.remove(&call.name);
        }
        self.call_bytes -= call.bytes();
        Some(call)
    }

    pub fn is_active(&self, name: &str) -> bool {
        self.active.contains(name)
    }

    pub fn bytes(&self) -> usize {
        self.call_bytes + size_of_val(&self.cursors[..])
    }

    /// Where the run is: at the newest call or, with none, at the point of scan.
    pub fn location(&self) -> Option<Span> {
        let point_of_scan = self
            .cursors
            .last()
            .map(|cursor| Span::at(cursor.rest.span().start));
        self.calls
            .last()
            .map(|call| call.called_at)
            .or(point_of_scan)
    }

    /// The cursor being read. There is one whenever the engine is scanning.
    pub fn top(&mut self) -> &mut Cursor {
        let newest = self.cursors.len() - 1;
        &mut self.cursors[newest]
    }

    /// The next character that is not blank, and its cursor, if the top cursor had only `rest`
    /// left. The line may go on in the texts beneath. `None` at the end of the line.
    pub fn next_on_line(&self, rest: &str) -> Option<(usize, char)> {
        let top = self.cursors.len() - 1;
        for (index, cursor) in self.cursors.iter().enumerate().rev() {
            match (if index == top { rest } else { &cursor.rest })
                .chars()
                .find(|&character| !is_blank(character))
            {
                Some(character) => return (character != '\n').then_some((index, character)),
                None if cursor.ends_line => break,
                None => {}
            }
        }
        None
    }
}
