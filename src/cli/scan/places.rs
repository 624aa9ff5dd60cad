//! Where in the user's files each of SCAN's errors lies.

use super::text::Line;
use crate::lowl::scan::Report;
use crate::source::{Diagnostic, Position, Span, escape};
use foldhash::HashMap;
use std::rc::Rc;

#[derive(Default)]
pub struct Places {
    /// The line on which each statement was written.
    statements: HashMap<u32, Span>,
    /// The statement or command that was last read.
    line: Option<Span>,
    /// SCAN's columns are those of that line only if it was ASCII.
    is_ascii: bool,
    text: TextPlace,
}

#[derive(Default)]
enum TextPlace {
    #[default]
    NotBegun,
    Line(Rc<str>, u64),
    End,
}

impl Places {
    pub fn start_statement(&mut self, text: &str, start: Position) {
        let offset = start.offset() as usize;
        let line = Span::new(
            start.source(),
            offset..offset + text.trim_end_matches('\n').len(),
        );
        (self.line, self.is_ascii) = (Some(line), text.is_ascii());
        self.forget_text();
    }

    pub fn forget_text(&mut self) {
        self.text = TextPlace::NotBegun;
    }

    /// Takes a line that was compiled. Gives a warning if it replaces another of the same file.
    pub fn end_statement(&mut self, number: u32, text: &str) -> Option<Diagnostic> {
        let line = self.line?;
        if text.trim().parse() == Ok(number) {
            self.statements.remove(&number);
            return None;
        }
        let earlier = self.statements.insert(number, line)?;
        let warning = Diagnostic::warning(format!("statement {number} is written twice"));
        (earlier.start.source() == line.start.source())
            .then(|| warning.at(line, "this is kept").at(earlier, "this is not"))
    }

    pub fn start_text(&mut self, line: &Line) {
        self.text = TextPlace::Line(line.file.clone(), line.number);
    }

    pub fn end_text(&mut self) {
        self.text = TextPlace::End;
    }

    pub fn diagnostic(&self, report: Report) -> Diagnostic {
        let help = "--store 16K, or up to 64K, makes more room";
        let mut message = Diagnostic {
            help: report.is_store_full().then(|| help.into()),
            is_warning: report.is_warning,
            ..Diagnostic::error(report.title)
        };
        if let Some(column) = report.column {
            let place = |line: Span| match self.is_ascii && column > 0 {
                true => Span::at(line.start.advance(column)),
                false => line,
            };
            return message.at(self.line.map(place), "");
        }
        let statement = report.statement.and_then(|it| self.statements.get(&it));
        message = message.at(statement.copied(), "");
        match &self.text {
            TextPlace::NotBegun => message,
            TextPlace::Line(file, line) => {
                message.note(format!("the text was at {}:{line}", escape(file)))
            }
            TextPlace::End => message.note("the text had ended"),
        }
    }
}
