//! `gpm903 profile`, `check` and `explore`, which run a job with no prompt.

use super::printer::Printer;
use super::{ReplError, view};
use crate::explorer;
use crate::files::{self, Output};
use crate::session::{self, Action, Budget, JobEnding, Options, Session};
use crate::source::count;
use std::io::{self, Write};
use std::path::Path;

/// Prints the profile of a job, and writes its stacks to `folded`. A job that fails still has both.
pub fn run_profile(
    options: Options,
    job: &[Action],
    folded: Option<&Path>,
) -> Result<(), ReplError> {
    let stacks_file = folded.map(|it| Output::create(Some(it))).transpose()?;
    let printer = Printer::new()?;
    let (session, (profile, ending)) = run_job(options, &printer, |session, typing| {
        session.profile_job(job, typing)
    })?;
    if let Some(mut file) = stacks_file {
        file.ensure_not_input(session.inputs())?;
        file.write_all(view::folded_stacks(&profile).as_bytes())?;
        file.commit()?;
        printer.eprint(view::folding_note(&profile).unwrap_or_default())?;
    }
    if folded.is_none_or(|path| path != "-") {
        printer.print(&view::profile(&profile, session.sources()))?;
    }
    result_of(ending, &printer, &session)
}

/// Reports the warnings of a job. It fails if there is any.
pub fn run_check(options: Options, job: &[Action]) -> Result<(), ReplError> {
    let printer = Printer::new()?;
    let (session, ending) = run_job(options, &printer, |session, typing| {
        session.check_job(job, typing)
    })?;
    let has_reported = ending.has_reported;
    result_of(ending, &printer, &session)?;
    match printer.record().warnings {
        0 if has_reported => Err(ReplError::Fault(String::new())),
        0 => Ok(()),
        warnings => Err(ReplError::Fault(format!(
            "{}; --allow NAME accepts those of one kind\n",
            count(warnings, "warning")
        ))),
    }
}

/// Writes the page of a job, whose command line is `command`. A job that fails still has one.
pub fn run_explore(
    options: Options,
    job: &[Action],
    command: &str,
    path: &Path,
) -> Result<(), ReplError> {
    let mut file = Output::create(Some(path))?;
    file.ensure_not_input(job.iter().flat_map(Action::files))?;
    let printer = Printer::new()?;
    let (session, (run, ending)) = run_job(options, &printer, |session, _| {
        session.record_job(job, Budget::default())
    })?;
    file.ensure_not_input(session.inputs())?;
    let page = explorer::page(&run, session.sources(), command)?;
    file.write_all(page.html.as_bytes())?;
    file.commit()?;
    printer.eprint(&page.notes())?;
    let ending = ending.map_err(|error| ReplError::from_session(error, session.sources()))?;
    result_of(ending, &printer, &session)
}

fn run_job<T>(
    options: Options,
    printer: &Printer,
    request: impl FnOnce(&mut Session, &dyn Fn() -> io::Result<String>) -> session::Result<T>,
) -> Result<(Session, T), ReplError> {
    let decoding = options.decoding.clone();
    let mut session = printer.start_session(options)?;
    let typing = || files::read_text(Path::new("-"), &decoding).map_err(io::Error::other);
    printer.begin_entry();
    let result = request(&mut session, &typing);
    printer.end_entry()?;
    let reply = result.map_err(|error| ReplError::from_session(error, session.sources()))?;
    Ok((session, reply))
}

fn result_of(ending: JobEnding, printer: &Printer, session: &Session) -> Result<(), ReplError> {
    match ending.fault {
        Some(fault) => Err(ReplError::Fault(
            printer.render_fault(&fault, session.sources()),
        )),
        None if ending.has_failed => Err(ReplError::Fault(String::new())),
        None => Ok(()),
    }
}
