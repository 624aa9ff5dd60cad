//! Running the examples in a library's descriptions.

use crate::languages::gpm::{Description, Example, Library};
use crate::repl::ReplError;
use crate::repl::comparison::mismatch;
use crate::repl::printer::Printer;
use crate::repl::script::Results;
use crate::session::{self, Options, Outcome, Session, SessionError};
use crate::source::{SourceId, Sources, Span, escape};
use std::path::Path;

/// Each example starts from the library as it is just after loading.
pub fn run(path: &Path, options: Options) -> Result<Results, ReplError> {
    let mut session = Printer::new()?.quiet(true).start_session(options)?;
    let (file, examples) = load(path, &mut session)
        .map_err(|error| ReplError::from_session(error, session.sources()))?;
    let mut results = Results::default();
    results
        .failures
        .extend(stray_examples(file, &examples, session.sources()));
    for example in &examples {
        if let Err(error) = session.run_example(example, file).and_then(into_result) {
            let error = ReplError::from_session(error, session.sources());
            results.failures.push(error.into_message()?);
            continue;
        }
        // White space at the end of a line of source is too easily lost to be part of a result.
        let texts = [example.result.trim_end(), session.last_output().trim_end()];
        if texts[0] == texts[1] {
            results.passed += 1;
        } else {
            let place = Span::new(file, example.at..example.at + example.call.len());
            let title = "the example does not give its result";
            results
                .failures
                .push(mismatch(title, place, texts, session.sources()));
        }
    }
    Ok(results)
}

/// A file of the prelude has a layout of its own, so the copy that is built in is loaded.
fn load(path: &Path, session: &mut Session) -> session::Result<(SourceId, Vec<Example>)> {
    let file = session.read_file(path)?;
    let text = session.sources().text(file);
    let library = Library::of_file(&text);
    let descriptions = match library {
        Some(library) => {
            session.use_library(library.name)?;
            let program = library.example_program();
            if !program.is_empty() {
                let sir = session.add_expression(&program);
                session.assemble_text(sir)?;
            }
            Description::all_in_prelude(&text)
        }
        None => session.language().descriptions_in(&text),
    };
    let examples: Vec<_> = descriptions
        .into_iter()
        .flat_map(|it| it.examples)
        .collect();
    if !examples.is_empty() && library.is_none() {
        into_result(session.load(path)?)?;
    }
    Ok((file, examples))
}

fn into_result(outcome: Outcome) -> session::Result<()> {
    match outcome {
        Outcome::Failed {
            fault: Some(fault), ..
        } => Err(SessionError::Fault(fault)),
        _ => Ok(()),
    }
}

pub fn looks_like_example(line: &str) -> bool {
    line.trim_start().starts_with("## > ")
}

/// The failure for the first line that looks like an example, but is not where one is sought.
fn stray_examples(file: SourceId, examples: &[Example], sources: &Sources) -> Option<String> {
    let mut lines = sources.lines(file).filter(|it| looks_like_example(it.text));
    let stray = lines.find(|line| {
        let start = line.start.offset() as usize;
        let next = examples.partition_point(|it| it.at < start);
        examples
            .get(next)
            .is_none_or(|it| it.at > start + line.text.len())
    })?;
    Some(format!(
        "error: {}:{}: this example is not inside a REM, so it cannot be run\n",
        escape(sources.name(file)),
        stray.number
    ))
}
