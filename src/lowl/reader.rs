//! Reads the statements of a program, and of the files that it includes.

use super::MAX_ERRORS;
use super::parser::{LineParser, Value};
use super::statement::Statement;
use crate::source::{Diagnostic, ReadError, SourceId, Sources, Span};
use std::ops::ControlFlow;

/// Ten times as long as a program that fills the first module of the store.
const MAX_PROGRAM_BYTES: usize = 1 << 20;

const MAX_INCLUDE_DEPTH: usize = 16;

/// Holds a program's text, and finds the files that it includes.
pub trait Includer {
    fn sources(&mut self) -> &mut Sources;

    /// Adds, whole, the file that the text of `from` calls `name`.
    fn include(&mut self, name: &str, from: SourceId) -> Result<SourceId, ReadError>;
}

/// Reads as far as PRGEN, since the period tapes have stray text after it.
pub fn read(files: &mut dyn Includer, source: SourceId) -> Result<Vec<Statement>, Vec<Diagnostic>> {
    let mut reader = Reader {
        files,
        statements: Vec::new(),
        errors: Vec::new(),
        bytes_left: MAX_PROGRAM_BYTES,
    };
    let _ = reader.read_file(source, 0);
    match reader.errors.is_empty() {
        true => Ok(reader.statements),
        false => Err(reader.errors),
    }
}

struct Reader<'a> {
    files: &'a mut dyn Includer,
    statements: Vec<Statement>,
    errors: Vec<Diagnostic>,
    bytes_left: usize,
}

impl Reader<'_> {
    fn read_file(&mut self, source: SourceId, depth: usize) -> ControlFlow<()> {
        let text = &*self.files.sources().text(source);
        if text.len() > self.bytes_left {
            let limit = text.floor_char_boundary(self.bytes_left);
            let title = format!(
                "a LOWL program may be at most {} MiB long",
                MAX_PROGRAM_BYTES >> 20
            );
            let past = Span::new(source, limit..limit);
            return self.give_up(Diagnostic::error(title).at(past, "the limit is reached here"));
        }
        self.bytes_left -= text.len();
        let parser = LineParser { source, text };
        for line in text.split(['\n', '\r']) {
            match parser.parse(line) {
                Ok(all) => all
                    .into_iter()
                    .try_for_each(|raw| self.take(Statement::check(raw), depth))?,
                Err(error) => self.take(Err(error), depth)?,
            }
        }
        ControlFlow::Continue(())
    }

    fn take(&mut self, statement: Result<Statement, Diagnostic>, depth: usize) -> ControlFlow<()> {
        match statement {
            Ok(statement) if statement.is("INCLUDE") => return self.include(&statement, depth),
            Ok(statement) => self.statements.push(statement),
            Err(error) => self.errors.push(error),
        }
        let has_ended = self.statements.last().is_some_and(|last| last.is("PRGEN"));
        match has_ended || self.errors.len() > MAX_ERRORS {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    fn include(&mut self, statement: &Statement, depth: usize) -> ControlFlow<()> {
        let error = |title| Diagnostic::error(title).at(statement.span, "");
        if depth == MAX_INCLUDE_DEPTH {
            let title = format!("INCLUDE is nested more than {MAX_INCLUDE_DEPTH} deep");
            return self.give_up(error(title).note("a file may be including itself"));
        }
        let name = match &statement.arguments[0].value {
            Value::Text(name) => name,
            _ => "",
        };
        match self.files.include(name, statement.span.start.source()) {
            Ok(source) => self.read_file(source, depth + 1),
            Err(cause) => self.take(Err(error(cause.to_string())), depth),
        }
    }

    fn give_up(&mut self, error: Diagnostic) -> ControlFlow<()> {
        self.errors.push(error);
        ControlFlow::Break(())
    }
}
