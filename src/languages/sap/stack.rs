//! The texts being read, and the calls that they belong to.

use super::introduction::Introduction;
use super::parameters::{Parameters, shown};
use super::text::{Text, is_blank, spell};
use crate::engine::{Observer, excerpt};
use crate::source::Span;
use foldhash::HashSet;
use std::rc::Rc;

/// A text being read.
#[derive(Clone)]
pub struct Cursor {
    pub whole: Text,
    pub rest: Text,
    /// The parameters that operate in it.
    pub parameters: Option<Rc<Parameters>>,
    /// Whether what follows it starts a new line.
    pub ends_line: bool,
}

impl Cursor {
    pub fn new(text: Text, parameters: Option<Rc<Parameters>>, ends_line: bool) -> Self {
        Self {
            whole: text.clone(),
            rest: text,
            parameters,
            ends_line,
        }
    }

    /// A piece that was taken from it, as it goes on its way.
    pub fn carry(&self, text: Text, observer: &mut impl Observer) -> Text {
        match &self.parameters {
            Some(parameters) => parameters.own(text, observer),
            None => text,
        }
    }
}

#[derive(Clone)]
pub enum Job {
    /// A replacement or a modification.
    Insert(Rc<Introduction>, Rc<Parameters>),
    Introduce(Rc<[Introduction]>),
    /// An identifier that stands alone and has no introduction.
    Ignore,
}

#[derive(Clone)]
pub struct Call {
    pub name: String,
    pub job: Job,
    pub called_at: Span,
    /// How many cursors lie beneath its own.
    pub height: usize,
    /// Where its result starts in the output.
    pub result_from: u64,
}

impl Call {
    pub fn parameters(&self) -> Option<&Rc<Parameters>> {
        if let Job::Insert(_, parameters) = &self.job {
            Some(parameters)
        } else {
            None
        }
    }

    /// Item 1 is the first after the name.
    pub fn item(&self, number: usize) -> Option<String> {
        let Some(index) = number.checked_sub(1) else {
            return Some(self.name.clone());
        };
        match &self.job {
            Job::Insert(_, parameters) => parameters.actuals.get(index).map(shown),
            Job::Introduce(list) => list
                .get(index)
                .map(|entry| spell(excerpt::head(entry.to_string().as_bytes()))),
            Job::Ignore => None,
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + 2 * self.name.len()
            + self.parameters().map_or(0, |parameters| parameters.bytes())
    }
}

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

    /// The cursor being read. There is one whenever the engine is scanning.
    pub fn top(&mut self) -> &mut Cursor {
        let newest = self.cursors.len() - 1;
        &mut self.cursors[newest]
    }

    /// The next character that is not blank, and its cursor, if the top cursor had only `rest` left. The line may go
    /// on in the texts beneath. `None` at the end of the line.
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
