//! `:help`.

use super::table::{self, Area, COMMANDS, Command, SHORT_FORMS};
use super::{chains, manual};
use crate::engine::{Link, MacroEngine, Scope};
use crate::languages::Language;
use crate::languages::gpm::{Entry, LIBRARIES, Library};
use crate::repl::context::Context;
use crate::repl::error::{CommandResult, did_you_mean, usage};
use crate::repl::style::{self, columns};
use crate::source::{nearest, shorten};
use crate::terminal;
use colored::Colorize;

const MAX_PROSE_WIDTH: usize = 76;

/// The columns before a command's summary.
const USAGE_WIDTH: usize = 28;

/// A narrower terminal has each summary under its command.
const MIN_TABLE_WIDTH: usize = 64;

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
        let (items, prose) = language.describe_builtin(name)?;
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
                .marks()
                .map_or(text.to_owned(), |marks| marks.respell(text))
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
        let prose = textwrap::indent(&textwrap::fill(self.prose, prose_width()), "  ");
        format!(
            "{}\n{prose}\n{}",
            form.bold(),
            self.examples.iter().map(example).collect::<String>()
        )
    }
}

pub fn help(context: &mut Context, topic: &str) -> CommandResult {
    if topic.is_empty() {
        return context.print(overview());
    }
    let language = context.session.language();
    let links = language.links(None).unwrap_or_default();
    if let Some(page) = page(topic, &links, language) {
        return context.print(page);
    }
    if context.session.definitions(topic).is_ok() {
        return chains::show(context, topic);
    }
    let macros = links.iter().map(|link| &*link.name);
    let near = nearest(topic, COMMANDS.iter().map(|it| it.name()).chain(macros));
    let hint = near.map_or(String::new(), |name| format!("; {}", did_you_mean(name)));
    usage(format!("there is no help on {}{hint}", shorten(topic, 40)))
}

fn page(topic: &str, links: &[Link], language: &Language) -> Option<String> {
    let is_users = links
        .iter()
        .any(|link| link.name == topic && link.is_users());
    let of_macro = || {
        let builtin = Description::of_builtin(language, topic);
        let builtin = builtin.map(|description| description.page(topic, language));
        builtin
            .or_else(|| library_entry(topic, language))
            .filter(|_| !is_users)
    };
    let of_command = || {
        let name = table::named(topic.trim_start_matches(':'))?.name();
        let prefix = format!("{name} ");
        let forms = listing(|it| it.name() == name || it.name().starts_with(&prefix));
        let explanation = manual::explanation(name, prose_width())?;
        let shorts = SHORT_FORMS.iter().filter(|(_, full)| *full == name);
        let shorts: Vec<_> = shorts.map(|(short, _)| format!(":{short}")).collect();
        Some(match shorts.is_empty() {
            true => format!("{forms}\n{explanation}"),
            false => format!("{forms}  Also {}\n\n{explanation}", shorts.join(", ")),
        })
    };
    let of_area = || {
        let is_named = |area: &Area| area.name().eq_ignore_ascii_case(topic);
        let area = Area::ALL.into_iter().find(is_named)?;
        Some(listing(|command| command.area == area))
    };
    of_macro()
        .or_else(of_command)
        .or_else(of_area)
        .or_else(|| Library::named(topic).map(contents))
        .or_else(|| (topic == "builtins").then(|| builtins(language)))
}

/// Where two libraries have the name, one that is loaded is preferred.
fn library_entry(name: &str, language: &Language) -> Option<String> {
    language.marks()?;
    let having = LIBRARIES.iter().filter_map(|library| {
        let entry = library.entries().into_iter().find(|it| it.name == name)?;
        Some((library, entry))
    });
    let (library, entry) = having.min_by_key(|(library, _)| !language.has_loaded(library))?;
    let mut page = Description::from(&entry).page(name, language);
    if !language.has_loaded(library) {
        page += &format!("\nIt needs :use {}\n", library.name);
    }
    Some(page)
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
         {}At a stop, Enter repeats the last move. gdb's short forms work, such as :b, :bt, :c, :n, :p and :s.\n\
         :help COMMAND gives an example. It also takes a macro, a library ({libraries}) or builtins.",
        Area::ALL.map(area).concat()
    )
}

fn listing(wanted: impl Fn(&Command) -> bool) -> String {
    let commands = COMMANDS.iter().filter(|command| wanted(command));
    let width = terminal::width().unwrap_or(usize::MAX);
    let line = |command: &Command| {
        let usage = format!("  :{}", command.usage);
        let (first, indent) = match width < MIN_TABLE_WIDTH {
            true => (format!("{usage}\n      "), 6),
            false => (format!("{usage:USAGE_WIDTH$} "), USAGE_WIDTH + 1),
        };
        let summary = textwrap::wrap(command.summary, width - indent);
        format!("{first}{}\n", summary.join(&format!("\n{:indent$}", "")))
    };
    commands.map(line).collect()
}

fn prose_width() -> usize {
    MAX_PROSE_WIDTH.min(style::width() - 2)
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
