//! `:expect` and its kin.

use crate::files;
use crate::repl::comparison::{MAX_QUOTED, mismatch};
use crate::repl::context::{Context, Mode};
use crate::repl::error::{CommandResult, ReplError, usage};
use crate::repl::style;
use crate::source::{Decoding, Diagnostic, Span, escape, shorten};

const WRONG_OUTPUT: &str = "the last output is not as expected";

pub fn output(context: &mut Context, expected: &str) -> CommandResult {
    if without_last_newline(context.session.last_output()) == expected {
        return Ok(());
    }
    compare(context, expected, &with_newlines(expected))
}

pub fn file(context: &mut Context, name: &str) -> CommandResult {
    let path = context.path_beside_script(name);
    let path = Some(context.input_path(name))
        .filter(|it| it.exists() && !path.exists())
        .unwrap_or(path);
    let updates = context.mode == Mode::Test { updates: true };
    let shown = escape(&path.to_string_lossy()).into_owned();
    if !path.exists() && !updates {
        return usage(format!(
            "there is no {shown}; gpm903 test --update writes it"
        ));
    }
    let expected = files::read_text(&path, &Decoding::default()).map_err(ReplError::from);
    let result = match expected {
        Ok(text) => compare(context, name, without_last_newline(&text)),
        Err(error) => Err(error.into()),
    };
    if result.is_ok() || !updates {
        return result;
    }
    let output = context.session.last_output().to_owned();
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder)?;
    }
    context.session.write_file(&path, &output)?;
    Ok(context.printer.announce(&format!("updated {shown}"))?)
}

pub fn fault(context: &mut Context, expected: &str) -> CommandResult {
    let label = match &context.printer.record().faults[..] {
        faults if faults.iter().any(|it| says(it, expected)) => return Ok(()),
        [] => "there was no fault".into(),
        [first, ..] => format!("the fault was `{}`", shorten(&summary(first), MAX_QUOTED)),
    };
    fail(
        context,
        "the last line did not fail as expected",
        expected,
        label,
    )
}

pub fn note(context: &mut Context, expected: &str) -> CommandResult {
    let is_in = |notes: &str| notes.contains(expected) || notes.contains(&with_newlines(expected));
    let label = match &*context.printer.record().notes {
        "" => "there was no note".into(),
        notes if is_in(notes) => return Ok(()),
        notes => format!("it wrote `{}`", shorten(notes.trim_end(), MAX_QUOTED)),
    };
    fail(
        context,
        "the last line did not write the expected note",
        expected,
        label,
    )
}

fn says(fault: &Diagnostic, text: &str) -> bool {
    summary(fault).contains(text) || fault.words().any(|words| words.contains(text))
}

/// The title and the first label.
fn summary(fault: &Diagnostic) -> String {
    let parts = fault.words().take(2).filter(|words| !words.is_empty());
    parts.collect::<Vec<_>>().join(": ")
}

fn compare(context: &mut Context, argument: &str, expected: &str) -> CommandResult {
    if without_last_newline(context.session.last_output()) == expected {
        return Ok(());
    }
    let place = place_of(context, argument);
    let texts = [
        expected,
        without_last_newline(context.session.last_output()),
    ];
    Err(ReplError::Fault(mismatch(
        WRONG_OUTPUT,
        place,
        texts,
        context.session.sources(),
    ))
    .into())
}

fn fail(context: &mut Context, title: &str, argument: &str, label: String) -> CommandResult {
    let message = Diagnostic::error(title).at(place_of(context, argument), label);
    Err(ReplError::Fault(message.render(context.session.sources(), style::of_messages())).into())
}

fn place_of(context: &mut Context, argument: &str) -> Span {
    let entry = context.entry.text();
    let start = entry.rfind(argument).unwrap_or_default();
    Span::new(context.source_of(entry), start..start + argument.len())
}

fn with_newlines(typed: &str) -> String {
    typed.replace("\\n", "\n")
}

fn without_last_newline(text: &str) -> &str {
    text.strip_suffix('\n').unwrap_or(text)
}
