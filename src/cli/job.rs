//! A language's command line, as the tools take it.

use super::{Error, asm, expand, lowl, ml1, sap, sim};
use crate::session::{Action, Options};
use clap::Subcommand;

#[derive(Subcommand)]
pub enum LanguageCommand {
    /// Expand GPM macros
    Expand(expand::Arguments),
    /// Assemble SIR for the Elliott 903
    Asm(asm::Arguments),
    /// Run an Elliott 903
    Sim(sim::Arguments),
    /// Translate a LOWL program, assemble it and run it on the 903
    Lowl(lowl::Arguments),
    /// Expand ML/I macros
    Ml1(ml1::Arguments),
    /// Carry out the REPLACE and MODIFY statements of Elliott 503 assembly code
    Sap(sap::Arguments),
}

/// What a command line asks for, less the files that it would write.
pub struct Job {
    pub options: Options,
    pub actions: Vec<Action>,
}

impl LanguageCommand {
    pub fn run(self) -> Result<(), Error> {
        match self {
            Self::Expand(arguments) => expand::run(arguments),
            Self::Asm(arguments) => asm::run(arguments),
            Self::Sim(arguments) => sim::run(arguments),
            Self::Lowl(arguments) => lowl::run(arguments),
            Self::Ml1(arguments) => ml1::run(arguments),
            Self::Sap(arguments) => sap::run(arguments),
        }
    }

    /// No command loads the core library unless it is asked to, so neither does its job.
    pub fn job(&self) -> Result<Job, Error> {
        let mut job = match self {
            Self::Expand(arguments) => arguments.job(),
            Self::Asm(arguments) => arguments.job(),
            Self::Sim(arguments) => arguments.job(),
            Self::Lowl(arguments) => arguments.job(),
            Self::Ml1(arguments) => arguments.job()?,
            Self::Sap(arguments) => arguments.job()?,
        };
        job.options.no_prelude = true;
        Ok(job)
    }
}

impl Job {
    /// Whether standard input is one of its files.
    pub fn reads_standard_input(&self) -> bool {
        let mut files = self.actions.iter().flat_map(Action::files);
        files.any(|path| path == "-")
    }
}
