//! `:help`.

use super::table::{self, Area, COMMANDS, Command, SHORT_FORMS};
use super::{chains, manual};
use crate::engine::{Link, MacroEngine, Scope};
use crate::languages::Language;
use crate::languages::gpm::{Description, Example, LIBRARIES, Library};
use crate::repl::context::Context;
use crate::repl::error::{CommandResult, did_you_mean, usage};
use crate::repl::style::{self, columns};
use crate::session::Session;
use crate::source::{escape, nearest, shorten};
use crate::terminal;
use colored::Colorize;

const MAX_PROSE_WIDTH: usize = 76;

/// The columns before a command's summary.
const USAGE_WIDTH: usize = 28;

/// A narrower terminal has each summary under its command.
const MIN_TABLE_WIDTH: usize = 64;

/// A macro's form, prose and examples. `spell` gives an example as the user would type it.
fn macro_page(about: &Description, language: &Language, spell: impl Fn(&str) -> String) -> String {
    let example = |Example { call, result, .. }: &Example| {
        let result: String = result.lines().map(|line| format!("  {line}\n")).collect();
        format!(
            "\n  {} {}\n{}",
            "gpm>".dimmed(),
            escape(&spell(call)),
            escape(&result)
        )
    };
    let prose = textwrap::indent(&textwrap::fill(&escape(&about.prose), prose_width()), "  ");
    format!(
        "{}\n{prose}\n{}",
        escape(&language.form_of_call(about)).bold(),
        about.examples.iter().map(example).collect::<String>()
    )
}

fn respell(text: &str, language: &Language) -> String {
    let marks = language.marks();
    marks.map_or(text.to_owned(), |marks| marks.respell(text))
}

/// The page of the user's macro, if the definition in force has a description.
fn users_page(name: &str, links: &[Link], session: &Session) -> Option<String> {
    let link = links.iter().find(|it| it.name == name && it.is_users())?;
    let page = macro_page(
        session.descriptions().of(link)?,
        session.language(),
        str::to_owned,
    );
    let place = link.defined_at.and_then(|at| session.sources().locate(at));
    Some(page + &place.map_or(String::new(), |it| format!("\nIt is defined at {it}\n")))
}

pub fn help(context: &mut Context, topic: &str) -> CommandResult {
    if topic.is_empty() {
        return context.print(overview());
    }
    let language = context.session.language();
    let links = context.session.links();
    let users = users_page(topic, &links, context.session);
    if let Some(page) = users.or_else(|| page(topic, &links, language)) {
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
        let builtin = language.describe_builtin(topic);
        let builtin = builtin.map(|about| macro_page(&about, language, str::to_owned));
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
        let entry = library
            .descriptions()
            .into_iter()
            .find(|it| it.name == name)?;
        Some((library, entry))
    });
    let (library, entry) = having.min_by_key(|(library, _)| !language.has_loaded(library))?;
    let mut page = macro_page(&entry, language, |call| respell(call, language));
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
    let entries = library.descriptions();
    let rows: Vec<_> = entries
        .iter()
        .map(|entry| [format!("  {}", entry.name), entry.hint()])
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
        language
            .describe_builtin(name)
            .map(|description| description.hint())
            .unwrap_or_default()
    };
    columns(
        &links
            .map(|link| [format!("  {}", link.name), hint(&link.name)])
            .collect::<Vec<_>>(),
    )
}
