//! Puts a command line's words into the one order that the parser takes.

use super::language_command::LanguageCommand;
use super::{Error, m4};
use crate::elliott::tape::Format;
use crate::source::{escape, nearest};
use clap::{Arg, Command, Subcommand};
use std::ffi::OsString;
use std::path::Path;

const TOOLS: [&str; 4] = ["debug", "profile", "check", "explore"];

/// Moves each command ahead of the flags that come before it, so that it gets them, and gives a
/// tool's file the command that it stands for.
pub fn normalize(mut words: Vec<OsString>, program: &Command) -> Result<Vec<OsString>, Error> {
    let flags: Vec<&Arg> = program.get_arguments().collect();
    move_command_to(1, &mut words, &flags, program);
    let tool = words
        .get(1)
        .filter(|it| TOOLS.iter().any(|tool| it == tool));
    let Some(tool) = tool.and_then(|name| program.find_subcommand(name)) else {
        return Ok(shield_m4(1, words, &[]));
    };
    let (own_flags, leading_flags): (Vec<_>, Vec<_>) =
        tool.get_arguments().partition(|it| it.is_global_set());
    let flags = [flags, own_flags.clone()].concat();
    let leading = take_leading_flags(&mut words, &leading_flags, &flags, tool)?;
    let mut words = normalize_job(words, &flags, &own_flags, tool)?;
    words.splice(2..2, leading);
    Ok(words)
}

/// Removes those of a tool's flags that must stay ahead of its command, which may have flags of
/// the same names. They may be mixed with the `others`. After a file, the first is the tool's.
fn take_leading_flags(
    words: &mut Vec<OsString>,
    leading: &[&Arg],
    others: &[&Arg],
    tool: &Command,
) -> Result<Vec<OsString>, Error> {
    let find = |start| Some(start..end_of_flag(start, words, leading)?.min(words.len()));
    let Some(first) = (2..words.len()).find_map(find) else {
        return Ok(Vec::new());
    };
    let end = end_of_flags(2, words, &[leading, others].concat());
    let command = words.get(end).and_then(|it| tool.find_subcommand(it));
    match command.filter(|_| first.start > end) {
        Some(command) => Err(Error::Usage(format!(
            "{} needs its own {} before `{}`, since the one after is the command's",
            tool.get_name(),
            escape(&words[first.start].to_string_lossy()),
            command.get_name()
        ))),
        None => Ok(words.drain(first).collect()),
    }
}

fn normalize_job(
    mut words: Vec<OsString>,
    flags: &[&Arg],
    own_flags: &[&Arg],
    tool: &Command,
) -> Result<Vec<OsString>, Error> {
    if move_command_to(2, &mut words, flags, tool) {
        return Ok(shield_m4(2, words, own_flags));
    }
    let is_file = |&index: &usize| words.get(index).is_some_and(|it| it == "-" || !is_flag(it));
    let candidates = [end_of_flags(2, &words, flags), words.len().max(3) - 1];
    let Some(index) = candidates.into_iter().find(is_file) else {
        return Ok(words);
    };
    let (command, before) = command_for(Path::new(&words[index]))?;
    words.splice(index..index, before);
    words.insert(2, command.into());
    Ok(shield_m4(2, words, own_flags))
}

/// If the command at `index` is m4, which parses its own words, puts all but a tool's `flags` after a `--`.
fn shield_m4(index: usize, mut words: Vec<OsString>, flags: &[&Arg]) -> Vec<OsString> {
    if words.get(index).is_none_or(|it| it != m4::NAME) || words.iter().any(|it| it == "--help") {
        return words;
    }
    let (rest, mut shielded, mut at) = (words.split_off(index + 1), Vec::new(), 0);
    while at < rest.len() {
        let end = end_of_flags(at, &rest, flags).min(rest.len());
        words.extend_from_slice(&rest[at..end]);
        shielded.extend(rest.get(end).cloned());
        at = end + 1;
    }
    [words, vec!["--".into()], shielded].concat()
}

/// `false` if no command of `parent` follows the flags at `start`.
fn move_command_to(start: usize, words: &mut [OsString], flags: &[&Arg], parent: &Command) -> bool {
    let index = end_of_flags(start, words, flags);
    let is_command = words
        .get(index)
        .is_some_and(|it| parent.find_subcommand(it).is_some());
    if is_command {
        words[start..=index].rotate_right(1);
    }
    is_command
}

/// The index of the first word from `index` on that is not one of `flags` or its value.
fn end_of_flags(mut index: usize, words: &[OsString], flags: &[&Arg]) -> usize {
    while let Some(end) = end_of_flag(index, words, flags) {
        index = end;
    }
    index
}

/// The index after the word at `index` and its value, if it is one of `flags`.
fn end_of_flag(index: usize, words: &[OsString], flags: &[&Arg]) -> Option<usize> {
    let word = words.get(index)?.to_str()?.strip_prefix('-')?;
    let flag = flags.iter().find(|flag| match word.strip_prefix('-') {
        Some(long) => flag.get_long() == long.split('=').next(),
        None => flag.get_short().is_some_and(|it| word.starts_with(it)),
    })?;
    let has_value = word.contains('=') || !word.starts_with('-') && word.len() > 1;
    Some(index + 1 + usize::from(flag.get_action().takes_values() && !has_value))
}

fn is_flag(word: &OsString) -> bool {
    word.as_encoded_bytes().starts_with(b"-")
}

/// The command that a file's extension stands for, and the words that must come before the file.
fn command_for(file: &Path) -> Result<(&'static str, Vec<OsString>), Error> {
    let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
    Ok(match extension.to_str().unwrap_or_default() {
        "m4" | "mc" => (m4::NAME, Vec::new()),
        "ac" => (m4::NAME, m4::autoconf::words_before(file)?),
        "ml1" | "mli" => ("ml1", Vec::new()),
        "sap" => ("sap", Vec::new()),
        "sir" => ("asm", Vec::new()),
        "lwl" | "lowl" => ("lowl", Vec::new()),
        "scan" => ("scan", Vec::new()),
        "" if !file.exists() && file != "-" => return Err(no_such_command(file)),
        _ => match Format::named(file) {
            Some(Format::Raw | Format::Decimal) => ("sim", vec!["--boot".into()]),
            _ => ("expand", Vec::new()),
        },
    })
}

fn no_such_command(word: &Path) -> Error {
    let (word, commands) = (
        word.to_string_lossy(),
        LanguageCommand::augment_subcommands(Command::default()),
    );
    let names: Vec<_> = commands.get_subcommands().map(Command::get_name).collect();
    let hint = match nearest(&word, &names) {
        Some(near) => format!("did you mean {near}?"),
        None => format!("those are {}", names.join(", ")),
    };
    Error::Usage(format!(
        "{} is neither a file nor a language's command; {hint}",
        escape(&word)
    ))
}
