//! `gpm903 completions` and `gpm903 man`, both made from the table of arguments.

use super::Error;
use super::language_command::LanguageCommand;
use crate::files::Output;
use clap::{Command, Subcommand};
use clap_mangen::Man;
use std::io::{self, Write};

const DESCRIPTION: &str = ".SH DESCRIPTION\n\
    With no command, gpm903 is a prompt at which each line is expanded as GPM, and :help lists what else it takes.\n\
    Each language has a command that runs it unattended. Put debug, profile, check or explore in front of that \
    command to look into the same job.\n";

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
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    page.extend(DESCRIPTION.bytes());
    man.render_options_section(&mut page)?;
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
    if command.get_after_help().is_some() {
        man.render_extra_section(&mut parts)?;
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
