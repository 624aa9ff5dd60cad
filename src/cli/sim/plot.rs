//! Saves the plotter's picture.

use super::print_message;
use crate::cli::Error;
use crate::elliott::machine::Plotter;
use crate::files::Output;
use crate::source::escape;
use std::io::Write;
use std::path::Path;

pub struct PlotFile {
    pub output: Output,
}

impl PlotFile {
    pub fn create(path: &Path) -> Result<Self, Error> {
        Plotter::check_file_name(path).map_err(Error::Usage)?;
        Ok(Self {
            output: Output::create(Some(path))?,
        })
    }
}

/// With no file, says so if a picture is being discarded.
pub fn save(plotter: &Plotter, file: Option<PlotFile>) -> Result<(), Error> {
    let Some(PlotFile { mut output }) = file else {
        if plotter.has_drawn() {
            print_message(
                "note: the program drew on the plotter; --plot FILE.svg keeps the picture",
            );
        }
        return Ok(());
    };
    let name = escape(output.name()).into_owned();
    output.write_all(plotter.svg().as_bytes())?;
    output.commit()?;
    if !plotter.has_drawn() {
        print_message(&format!(
            "warning: the plotter drew nothing, so {name} is blank"
        ));
    } else if plotter.is_truncated() {
        let max = Plotter::MAX_VERTICES;
        print_message(&format!(
            "warning: {name} has only the first {max} points of the picture"
        ));
    }
    Ok(())
}
