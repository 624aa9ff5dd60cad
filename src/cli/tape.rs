//! `gpm903 tape`.

use super::Error;
use crate::elliott::tape::{Format, draw};
use crate::files::{self, Output};
use crate::source::{ReadError, count, escape};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Draw the holes of a tape
    Show {
        /// A .raw, .bin, .rlb, .900, .903 or .920 file, or plain text
        tape: PathBuf,
    },
    /// Copy a tape into another format, or say what that format cannot hold
    Convert {
        /// A .raw, .bin, .rlb, .900, .903 or .920 file, or plain text
        from: PathBuf,
        /// The file to write, whose extension gives the format
        to: PathBuf,
    },
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    match arguments.command {
        Command::Show { tape } => show(&files::read_tape(&tape)?),
        Command::Convert { from, to } => convert(&from, &to),
    }
}

fn show(rows: &[u8]) -> Result<(), Error> {
    let mut output = BufWriter::new(Output::create(None)?);
    writeln!(output, "{}", count(rows.len(), "row"))?;
    draw(rows).try_for_each(|segment| write!(output, "\n{segment}"))?;
    Ok(output.flush()?)
}

fn convert(from: &Path, to: &Path) -> Result<(), Error> {
    let display_name = |path: &Path| escape(&path.to_string_lossy()).into_owned();
    let unknown_format = || {
        Error::Usage(format!(
            "{} must end in .raw, .bin, .rlb, .900, .903, .920 or .txt",
            display_name(to)
        ))
    };
    let target = Format::named(to).ok_or_else(unknown_format)?;
    let mut output = Output::create(Some(to))?;
    output.ensure_not_input([from])?;
    let bytes = files::read_bytes(from)?;
    let format = Format::of_input(from, &bytes);
    format.read(&bytes).map_err(|error| ReadError {
        name: from.display().to_string(),
        cause: error.to_string(),
    })?;
    let lossy = |error| {
        Error::Fault(format!(
            "error: cannot convert {}: {error}\n",
            display_name(from)
        ))
    };
    output.write_all(&format.convert(&bytes, target).map_err(lossy)?)?;
    Ok(output.commit()?)
}
