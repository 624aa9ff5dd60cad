//! `gpm903 scan`.

mod conversation;
mod keyboard;
mod operator;
mod places;
mod text;

use super::Error;
use super::job::Job;
use super::sim::print_statistics;
use super::translation::TranslationArguments;
use crate::files;
use crate::lowl::scan::BuiltIn;
use crate::session::Action;
use crate::source::Sources;
use crate::terminal::Progress;
use operator::Operator;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use text::Text;

#[derive(clap::Args)]
pub struct Arguments {
    /// A SCAN program. Without one, statements and the commands PROG, RUN, TEXT and QUIT are read from standard input
    #[arg(id = "input", value_name = "PROGRAM")]
    program: Option<PathBuf>,

    /// The files of the text, in place of standard input
    #[arg(value_name = "TEXT")]
    texts: Vec<PathBuf>,

    #[command(flatten)]
    translation: TranslationArguments,
}

impl Arguments {
    pub fn job(&self) -> Job {
        let files = self.program.iter().chain(&self.texts).cloned();
        self.translation.job([Action::LoadScan(files.collect())])
    }
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let (translation, mut sources) = (&arguments.translation, Sources::default());
    let mut scan = BuiltIn(&mut sources);
    let source = scan.main_file();
    let Some(executable) = translation.translate(&mut scan, source)? else {
        return Ok(());
    };
    let decoding = translation.encoding.decoding();
    let dump = translation.dump.prepare(&decoding)?;
    let mut operator = Operator::new(&executable, sources, decoding, translation.max_steps)?;
    let outcome = match &arguments.program {
        Some(program) => run_program(&mut operator, program, &arguments.texts),
        None => conversation::hold(&mut operator),
    };
    let machine = operator.into_machine();
    if translation.stats {
        print_statistics(&machine);
    }
    dump.finish(outcome, &machine, [executable])
}

fn run_program(operator: &mut Operator, program: &Path, texts: &[PathBuf]) -> Result<(), Error> {
    let standard_input = ["-".into()];
    let texts = if texts.is_empty() {
        &standard_input
    } else {
        texts
    };
    let reads_standard_input = texts.iter().any(|it| it == "-");
    if program == "-" && reads_standard_input {
        return Err(Error::Usage(
            "standard input cannot be both the program and the text; name a file".into(),
        ));
    }
    operator.results.ensure_not_input(texts)?;
    let mut text = Text::open(texts, &operator.decoding)?;
    let program = files::read_source(&mut operator.sources, program, &operator.decoding)?;
    operator.compile_file(program)?;
    if operator.errors() == 0 {
        if !(reads_standard_input && io::stdin().is_terminal()) {
            operator.progress = Progress::start("scanning");
        }
        operator.command("RUN")?;
        operator.scan_text(|| Ok(text.next_input()?))?;
    }
    outcome(operator)
}

/// The errors have been printed already.
fn outcome(operator: &Operator) -> Result<(), Error> {
    match operator.errors() {
        0 => Ok(()),
        _ => Err(Error::Fault(String::new())),
    }
}
