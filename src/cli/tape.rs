//! `gpm903 tape`.

use super::Error;
use super::encoding::EncodingArgument;
use crate::elliott::tape::{Format, draw};
use crate::files::{self, Output};
use crate::source::{Decoding, count, escape};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,

    #[command(flatten)]
    encoding: EncodingArgument,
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
    let decoding = arguments.encoding.decoding();
    match arguments.command {
        Command::Show { tape } => show(&files::read_tape(&tape, &decoding)?),
        Command::Convert { from, to } => convert(&from, &to, &decoding),
    }
}

fn show(rows: &[u8]) -> Result<(), Error> {
    let mut output = BufWriter::new(Output::create(None)?);
    writeln!(output, "{}", count(rows.len(), "row"))?;
    draw(rows).try_for_each(|segment| write!(output, "\n{segment}"))?;
    Ok(output.flush()?)
}

fn convert(from: &Path, to: &Path, decoding: &Decoding) -> Result<(), Error> {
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
    let file = files::read_tape_file(from, decoding)?;
    // A file that is no tape is unreadable input, which has its own exit status.
    files::tape_rows(from, &file)?;
    let lossy = |error| {
        Error::Fault(format!(
            "error: cannot convert {}: {error}\n",
            display_name(from)
        ))
    };
    output.write_all(&file.convert(target).map_err(lossy)?)?;
    Ok(output.commit()?)
}
