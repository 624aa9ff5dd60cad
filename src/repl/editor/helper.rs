//! Completion, hints and highlighting for the line being typed.

use super::descriptions::descriptions;
use crate::engine::MacroEngine;
use crate::languages::Language;
use crate::languages::gpm::{LIBRARIES, MarkKind};
use crate::repl::commands::table::{self, Argument, COMMANDS, Command};
use crate::repl::parser::{self, Entry};
use crate::repl::style::{highlight, matching_pair};
use crate::session::{Descriptions, Session, lints};
use crate::source::shorten;
use colored::Colorize;
use indexmap::IndexMap;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use rustyline::{Context, Helper};
use std::borrow::Cow;
use std::cell::OnceCell;

pub struct LineHelper {
    language: Language,
    labels: Vec<String>,
    users: Descriptions,
    /// Made on first use, since most lines never ask.
    descriptions: OnceCell<IndexMap<String, String>>,
}

impl LineHelper {
    pub fn new(session: &Session) -> Self {
        Self {
            language: session.selected_language(),
            labels: session.machine().labels(),
            users: session.descriptions(),
            descriptions: OnceCell::new(),
        }
    }

    fn descriptions(&self) -> &IndexMap<String, String> {
        self.descriptions
            .get_or_init(|| descriptions(&self.language, &self.users))
    }

    /// The start of the name that `text` ends in, if it ends in one.
    fn name_start(&self, text: &str) -> Option<usize> {
        let Some(marks) = self.language.marks() else {
            return Some(text.trim_end_matches(char::is_alphanumeric).len());
        };
        let (offset, mark) = text
            .char_indices()
            .rfind(|(_, character)| marks.kind_of(*character).is_some())?;
        (marks.kind_of(mark) == Some(MarkKind::Call)).then(|| offset + mark.len_utf8())
    }

    /// The name of the innermost call that is open at the end of `text`.
    fn open_call<'a>(&self, text: &'a str) -> Option<&'a str> {
        let Some(marks) = self.language.marks() else {
            return Some(&text[self.name_start(text)?..]);
        };
        let mut open = Vec::new();
        for (offset, character) in text.char_indices() {
            match marks.kind_of(character) {
                Some(MarkKind::Call) => open.push(offset + character.len_utf8()),
                Some(MarkKind::End) => drop(open.pop()),
                _ => {}
            }
        }
        text[open.pop()?..]
            .split(|character| marks.kind_of(character).is_some())
            .next()
    }

    fn words_for(&self, argument: Argument) -> Vec<String> {
        let macros = || self.descriptions().keys().cloned();
        let libraries = || LIBRARIES.iter().map(|library| library.name.to_owned());
        match argument {
            Argument::Macro | Argument::Place => macros().chain(self.labels.clone()).collect(),
            Argument::Label => self.labels.clone(),
            Argument::Topic => COMMANDS
                .iter()
                .map(|command| command.name().to_owned())
                .chain(libraries())
                .chain(macros())
                .collect(),
            Argument::Library => libraries().collect(),
            Argument::Dialect => Language::dialects()
                .map(|(name, _)| name.to_owned())
                .collect(),
            Argument::Lint => lints().map(|lint| lint.name.to_owned()).collect(),
            Argument::Chain => self.language.saved_chains(),
            Argument::OneOf(words) => words.iter().map(|&word| word.to_owned()).collect(),
            Argument::Other | Argument::Text | Argument::Path => Vec::new(),
        }
    }

    /// Where the word being typed starts, and all that it might be. `None` if it is a path.
    fn choices(&self, typed: &str) -> Option<(usize, Vec<String>)> {
        let in_text = || {
            Some((
                self.name_start(typed)?,
                self.descriptions().keys().cloned().collect(),
            ))
        };
        let Entry::Command { name, argument } = parser::entry(typed) else {
            return in_text().or(Some((0, Vec::new())));
        };
        let names = || COMMANDS.iter().map(Command::name);
        if names().any(|known| known.starts_with(&typed[1..])) {
            return Some((1, names().map(String::from).collect()));
        }
        let word_start = typed
            .trim_end_matches(|character: char| !character.is_whitespace())
            .len();
        match table::find(name, argument).map_or(Argument::Other, |(command, _)| command.argument) {
            Argument::Path => None,
            Argument::Text => in_text(),
            Argument::Place => {
                let words = self.words_for(Argument::Place);
                let is_begun = words.iter().any(|it| it.starts_with(&typed[word_start..]));
                is_begun.then_some((word_start, words))
            }
            other => Some((word_start, self.words_for(other))),
        }
    }
}

impl Completer for LineHelper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let Some((start, mut words)) = self.choices(&line[..cursor]) else {
            return complete_path(&line[..cursor]);
        };
        words.retain(|word| word.starts_with(&line[start..cursor]));
        words.sort_unstable();
        words.dedup();
        Ok((
            start,
            words
                .into_iter()
                .map(|word| Pair {
                    display: word.clone(),
                    replacement: word,
                })
                .collect(),
        ))
    }
}

/// A path is the whole of its argument, so its spaces need no escape: it is completed as if it were in quotes.
fn complete_path(typed: &str) -> rustyline::Result<(usize, Vec<Pair>)> {
    let path = match parser::entry(typed) {
        Entry::Command { name, argument } => {
            table::find(name, argument).map_or("", |(_, path)| path.trim_start())
        }
        _ => "",
    };
    if path.contains(['\\', '"', '\'']) {
        return FilenameCompleter::new().complete_path(typed, typed.len());
    }
    let (_, paths) = FilenameCompleter::new().complete_path(&format!("'{path}"), path.len() + 1)?;
    Ok((typed.len() - path.len(), paths))
}

/// A hint that explains, and is never inserted.
pub struct Note(String);

impl Hint for Note {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for LineHelper {
    type Hint = Note;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Note> {
        let about = match parser::entry(line) {
            _ if cursor < line.len() => None,
            Entry::Command { name, argument }
                if argument.is_empty() || table::named(name)?.argument != Argument::Text =>
            {
                let (command, _) = table::find(name, argument)
                    .ok()
                    .filter(|(_, rest)| rest.is_empty())?;
                Some(
                    format!(
                        "{}  {}",
                        &command.usage[command.name().len()..],
                        command.summary
                    )
                    .trim_start()
                    .to_owned(),
                )
            }
            Entry::Comment => None,
            _ => self
                .open_call(line)
                .and_then(|name| self.descriptions().get(name))
                .cloned(),
        };
        Some(Note(format!("   {}", shorten(&about?, 100))))
    }
}

impl Highlighter for LineHelper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let (command, text) = match parser::entry(line) {
            Entry::Comment => return line.dimmed().to_string().into(),
            Entry::Command { name, .. } => line.split_at(1 + name.len()),
            Entry::Text(_) => ("", line),
        };
        let marks = self.language.marks();
        let cursor = cursor.checked_sub(command.len());
        let pair = cursor.and_then(|cursor| matching_pair(text, cursor, marks?));
        let text = highlight(text, marks, pair.as_ref().map_or(&[], |pair| pair));
        if command.is_empty() {
            text.into()
        } else {
            format!("{}{text}", command.bold()).into()
        }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        colored::control::SHOULD_COLORIZE.should_colorize()
    }
}

impl Validator for LineHelper {}

impl Helper for LineHelper {}
