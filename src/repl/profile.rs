//! `gpm903 profile`, which is the REPL's `:profile` with no prompt.

use super::printer::Printer;
use super::{ReplError, style, view};
use crate::files::{self, Output};
use crate::session::{Action, Options, Session};
use crate::source::Sources;
use std::io::{self, Write};
use std::path::Path;

/// Prints the profile of a job, and writes its stacks to `folded`. A job that fails still has both.
pub fn run_profile(
    options: Options,
    job: &[Action],
    folded: Option<&Path>,
) -> Result<(), ReplError> {
    let (printer, decoding) = (Printer::new()?, options.decoding.clone());
    let stacks_file = folded.map(|it| Output::create(Some(it))).transpose()?;
    let mut session = Session::new(options, printer.clone())
        .map_err(|error| ReplError::from_session(error, &Sources::default()))?;
    let typing = || files::read_text(Path::new("-"), &decoding).map_err(io::Error::other);
    printer.begin_entry();
    let result = session.profile_job(job, typing);
    printer.end_entry()?;
    let job = result.map_err(|error| ReplError::from_session(error, session.sources()))?;
    if let Some(mut file) = stacks_file {
        file.ensure_not_input(session.inputs())?;
        file.write_all(view::folded_stacks(&job.profile).as_bytes())?;
        file.commit()?;
        printer.eprint(view::folding_note(&job.profile).unwrap_or_default())?;
    }
    if folded.is_none_or(|path| path != "-") {
        printer.print(&view::profile(&job.profile, session.sources()))?;
    }
    match job.fault {
        Some(fault) => Err(ReplError::Fault(
            fault.render(session.sources(), style::of_messages()),
        )),
        None if job.has_reported => Err(ReplError::Fault(String::new())),
        None => Ok(()),
    }
}
