//! `gpm903 test`: it runs scripts, and the examples in libraries, and counts their expectations.

mod examples;
mod search;

use super::ReplError;
use super::context::Mode;
use super::printer::Printer;
use super::script::{Results, Script};
use crate::session::Options;
use search::TestFile;
use std::path::{Path, PathBuf};

/// With `updates`, a file that `:expect-file` names is rewritten if it differs.
pub fn run_tests(paths: &[PathBuf], options: &Options, updates: bool) -> Result<(), ReplError> {
    let printer = Printer::new()?;
    let (mut passed, mut failed) = (0, 0);
    for file in search::test_files(paths, &options.decoding)? {
        let results = match file {
            TestFile::Script(path) => run_script(&path, options.clone(), updates),
            TestFile::Library(path) => examples::run(&path, options.clone()),
        };
        let results = results.or_else(|error| {
            let failures = vec![error.into_message()?];
            Ok::<_, ReplError>(Results {
                passed: 0,
                failures,
            })
        })?;
        for failure in &results.failures {
            printer.eprint(&format!("{failure}\n"))?;
        }
        (passed, failed) = (passed + results.passed, failed + results.failures.len());
    }
    printer.print(&format!("{passed} passed, {failed} failed"))?;
    match failed {
        0 => Ok(()),
        _ => Err(ReplError::Fault(String::new())),
    }
}

/// A failure that is not an expectation's counts as one, and ends the script.
fn run_script(path: &Path, options: Options, updates: bool) -> Result<Results, ReplError> {
    let mut script = Script::open(path, options, Mode::Test { updates })?;
    if let Err(error) = script.run() {
        let (message, place) = (error.into_message()?, script.place());
        let failure = format!("{message}{place}: the script was stopped here\n");
        script.results.failures.push(failure);
    }
    Ok(script.results)
}
