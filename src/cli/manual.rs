//! `gpm903 completions` and `gpm903 man`, both made from the table of arguments.

use super::Error;
use super::language_command::LanguageCommand;
use crate::files::Output;
use clap::{Command, Subcommand};
use clap_mangen::Man;
use std::io::{self, Write};

const EXIT_STATUS: &str = ".SH \"EXIT STATUS\"\n\
    0 when done, 1 for a fault in the user's program, 2 for wrong usage or a file that cannot be read or written.\n";

pub fn completions(shell: clap_complete::Shell, mut command: Command) -> Result<(), Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "gpm903", &mut script);
    print(&script)
}

/// One page, with a section for each command.
pub fn page(command: Command) -> Result<(), Error> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let (mut page, man) = (Vec::new(), Man::new(command.clone()));
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ] {
        section(&man, &mut page)?;
    }
    command
        .get_subcommands()
        .try_for_each(|command| describe(command, &mut page))?;
    page.extend(EXIT_STATUS.bytes());
    print(&page)
}

fn describe(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let (mut parts, man) = (Vec::new(), Man::new(command.clone()));
    for section in [
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        section(&man, &mut parts)?;
    }
    writeln!(
        page,
        ".SH \"{}\"",
        command.get_bin_name().unwrap_or_default().to_uppercase()
    )?;
    for line in String::from_utf8_lossy(&parts).lines() {
        writeln!(
            page,
            "{}",
            if line.starts_with(".SH") { ".PP" } else { line }
        )?;
    }
    // A tool takes the languages' commands, which have their own sections.
    command
        .get_subcommands()
        .filter(|command| !LanguageCommand::has_subcommand(command.get_name()))
        .try_for_each(|command| describe(command, page))
}

fn print(bytes: &[u8]) -> Result<(), Error> {
    let mut output = Output::create(None)?;
    output.write_all(bytes)?;
    Ok(output.commit()?)
}
