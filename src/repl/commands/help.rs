//! `:help`.

use crate::engine::{MacroEngine, Scope};
use crate::languages::gpm::{Entry, LIBRARIES, Library};
use crate::repl::language::Language;
use crate::repl::style::columns;
use crate::repl::table::{self, Area, COMMANDS, Command};
use crate::repl::{Refusal, Repl};
use crate::source::{nearest, shorten};
use colored::Colorize;

const PROSE_WIDTH: usize = 76;

/// What is said of a built-in or a prelude macro.
pub struct Description<'a> {
    items: &'a str,
    prose: &'a str,
    examples: &'a [(&'static str, String)],
}

impl<'a> From<&'a Entry> for Description<'a> {
    fn from(entry: &'a Entry) -> Self {
        Self {
            items: entry.items,
            prose: &entry.description,
            examples: &entry.examples,
        }
    }
}

impl Description<'_> {
    pub fn of_builtin(language: &Language, name: &str) -> Option<Self> {
        let (items, prose) = language.gpm()?.dialect().describe(name)?;
        Some(Self {
            items,
            prose,
            examples: &[],
        })
    }

    /// The items and the first sentence.
    pub fn hint(&self) -> String {
        let sentence = self
            .prose
            .split_inclusive(". ")
            .next()
            .unwrap_or_default()
            .trim_end();
        if self.items.is_empty() {
            sentence.to_owned()
        } else {
            format!("{}: {sentence}", self.items)
        }
    }

    fn page(&self, name: &str, language: &Language) -> String {
        let spell = |text: &str| {
            language
                .gpm()
                .map_or(text.to_owned(), |gpm| gpm.marks().respell(text))
        };
        let items: String = self
            .items
            .split_terminator(',')
            .map(|item| format!("{}{item}", spell(",")))
            .collect();
        let form = format!("{}{name}{items}{}", spell("$"), spell(";"));
        let example = |(call, result): &(&str, String)| {
            let result: String = result.lines().map(|line| format!("  {line}\n")).collect();
            format!("\n  {} {}\n{result}", "gpm>".dimmed(), spell(call))
        };
        let prose = textwrap::indent(&textwrap::fill(self.prose, PROSE_WIDTH), "  ");
        format!(
            "{}\n{prose}\n{}",
            form.bold(),
            self.examples.iter().map(example).collect::<String>()
        )
    }
}

impl Repl {
    pub(in crate::repl) fn help(&mut self, topic: &str) -> Result<(), Refusal> {
        let page = if topic.is_empty() {
            Some(overview())
        } else {
            self.page(topic)
        };
        match page {
            Some(page) => self.say(page),
            None if self.show(topic).is_ok() => Ok(()),
            None => {
                let links = self.workspace.language.links(None).unwrap_or_default();
                let names = COMMANDS
                    .iter()
                    .map(|command| command.name())
                    .chain(links.iter().map(|link| &*link.name));
                let near = nearest(topic, names)
                    .map(|name| format!("; did you mean {}?", shorten(name, 40)));
                Refusal::usage(format!(
                    "there is no help on {}{}",
                    shorten(topic, 40),
                    near.unwrap_or_default()
                ))
            }
        }
    }

    fn page(&self, topic: &str) -> Option<String> {
        let language = &self.workspace.language;
        let links = language.links(None).unwrap_or_default();
        let is_users = links.iter().any(|link| {
            link.name == topic && matches!(link.scope, Scope::Global | Scope::Local(_))
        });
        let of_macro = || {
            let builtin = Description::of_builtin(language, topic)
                .map(|description| description.page(topic, language));
            builtin
                .or_else(|| self.library_entry(topic))
                .filter(|_| !is_users)
        };
        let of_command = || {
            let name = table::named(topic.trim_start_matches(':'))?.name();
            Some(listing(|command| {
                command.name() == name || command.name().starts_with(&format!("{name} "))
            }))
        };
        let of_area = || {
            let area = Area::ALL
                .into_iter()
                .find(|area| area.name().eq_ignore_ascii_case(topic))?;
            Some(listing(|command| command.area == area))
        };
        let of_library = || Library::named(topic).map(contents);
        let of_builtins = || (topic == "builtins").then(|| builtins(language));
        of_macro()
            .or_else(of_command)
            .or_else(of_area)
            .or_else(of_library)
            .or_else(of_builtins)
    }

    /// A library that is loaded has first claim on a name.
    fn library_entry(&self, name: &str) -> Option<String> {
        let language = &self.workspace.language;
        let is_loaded = |library| language.gpm().is_some_and(|gpm| gpm.has_loaded(library));
        let having = LIBRARIES.iter().filter_map(|library| {
            Some((
                library,
                library
                    .entries()
                    .into_iter()
                    .find(|entry| entry.name == name)?,
            ))
        });
        let (library, entry) = having
            .min_by_key(|(library, _)| !is_loaded(library))
            .filter(|_| language.gpm().is_some())?;
        let needs = if is_loaded(library) {
            String::new()
        } else {
            format!("\nIt needs :use {}\n", library.name)
        };
        Some(Description::from(&entry).page(name, language) + &needs)
    }
}

fn overview() -> String {
    let area = |area: Area| {
        format!(
            "{}\n{}\n",
            area.name().bold(),
            listing(|command| command.area == area)
        )
    };
    let libraries = LIBRARIES.each_ref().map(|library| library.name).join(", ");
    format!(
        "Text is expanded, and continues over lines while a call or quote is open.\n\
         A line that starts with : is a command; :: gives a plain colon, and :# starts a comment.\n\n\
         {}At a stop, Enter repeats the last move. :s, :n, :c, :h and :q are short forms.\n\
         :help also takes the name of a macro, a library ({libraries}) or builtins.",
        Area::ALL.map(area).concat()
    )
}

fn listing(wanted: impl Fn(&Command) -> bool) -> String {
    let commands = COMMANDS.iter().filter(|command| wanted(command));
    commands
        .map(|command| format!("  :{:25} {}\n", command.usage, command.summary))
        .collect()
}

fn contents(library: &Library) -> String {
    let entries = library.entries();
    let rows: Vec<_> = entries
        .iter()
        .map(|entry| [format!("  {}", entry.name), Description::from(entry).hint()])
        .collect();
    format!(
        "{}: {}\n{}",
        library.name.bold(),
        library.summary,
        columns(&rows)
    )
}

fn builtins(language: &Language) -> String {
    let links = language
        .links(None)
        .unwrap_or_default()
        .into_iter()
        .rev()
        .filter(|link| link.scope == Scope::BuiltIn);
    let hint = |name: &str| {
        Description::of_builtin(language, name)
            .map(|description| description.hint())
            .unwrap_or_default()
    };
    columns(
        &links
            .map(|link| [format!("  {}", link.name), hint(&link.name)])
            .collect::<Vec<_>>(),
    )
}
