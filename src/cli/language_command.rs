//! The commands that do a language's job, and that a tool can go in front of.

use super::job::Job;
use super::{Error, asm, expand, lowl, m4, ml1, sap, scan, sim};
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
    /// Analyse a text with a SCAN program on the 903, or hold a conversation
    Scan(scan::Arguments),
    /// Expand m4 macros, as GNU m4 does
    M4(m4::Arguments),
    /// Expand ML/I macros
    Ml1(ml1::Arguments),
    /// Carry out the REPLACE and MODIFY statements of Elliott 503 assembly code
    Sap(sap::Arguments),
}

impl LanguageCommand {
    pub fn run(self) -> Result<(), Error> {
        match self {
            Self::Expand(arguments) => expand::run(arguments),
            Self::Asm(arguments) => asm::run(arguments),
            Self::Sim(arguments) => sim::run(arguments),
            Self::Lowl(arguments) => lowl::run(arguments),
            Self::Scan(arguments) => scan::run(arguments),
            Self::M4(arguments) => arguments.run(),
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
            Self::Scan(arguments) => arguments.job(),
            Self::M4(arguments) => arguments.job()?,
            Self::Ml1(arguments) => arguments.job()?,
            Self::Sap(arguments) => arguments.job()?,
        };
        job.options.no_prelude = true;
        Ok(job)
    }
}
