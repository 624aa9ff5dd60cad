//! `gpm903 sim`.

mod actions;
mod console;
mod keyboard;
mod operator;
mod plan;
mod plot;
mod programs;
mod punch;

pub use console::{Console, POLL_INTERVAL, Reader, catch_ctrl_c, print_statistics, take_ctrl_c};

use super::dump::DumpArgument;
use super::encoding::EncodingArgument;
use super::job::Job;
use super::{Error, limits};
use crate::session::Options;
use crate::terminal;
use actions::Actions;
use operator::Operator;
use plan::Plan;
use plot::PlotFile;
use punch::{Punch, PunchFile};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Keep what is punched and not torn off in FILE, whose extension gives its format, instead of printing it
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,

    /// Keep what the plotter draws
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,

    /// Stop with a fault after N instructions in all
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Report the instructions obeyed, the time a real 903 would have taken, and the dynamic stop
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    dump: DumpArgument,

    #[command(flatten)]
    encoding: EncodingArgument,

    #[command(flatten)]
    actions: Actions,
}

impl Arguments {
    pub fn job(&self) -> Job {
        let options = Options {
            limits: limits::of_machine(self.max_steps),
            decoding: self.encoding.decoding(),
            ..Options::default()
        };
        let mut actions = Vec::from_iter(self.dump.action());
        actions.extend(self.actions.for_session());
        Job { options, actions }
    }
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let decoding = arguments.encoding.decoding();
    let mut plan = Plan::new(&arguments.actions.0, &decoding)?;
    plan.inputs.extend(arguments.dump.path().map(PathBuf::from));
    let dump = arguments.dump.prepare(&decoding)?;
    let last_tape = arguments
        .punch
        .as_deref()
        .map(PunchFile::create)
        .transpose()?;
    let plot = arguments
        .plot
        .as_deref()
        .map(PlotFile::create)
        .transpose()?;
    let last_output = last_tape.iter().map(|tape| &tape.output);
    plan.check_outputs(last_output.chain(plot.iter().map(|plot| &plot.output)))?;

    let punch = Punch::new(plan.tear_offs, last_tape);
    if punch.has_file() || plot.is_some() {
        console::catch_ctrl_c();
    }
    let mut console = Console::new(punch, arguments.max_steps, decoding)?;
    let mut operator = Operator::new(plan.programs);
    let outcome = operator.run(plan.steps, &mut console);
    let tape_saved = console.finish();
    let plot_saved = plot::save(&operator.machine.devices.plotter, plot);
    if arguments.stats {
        if let Ok(Some(stop)) = outcome {
            terminal::eprint(&format!("{stop}\n"));
        }
        print_statistics(&operator.machine);
    }
    let outcome = tape_saved.and(plot_saved).and(outcome.map(drop));
    dump.finish(outcome, &operator.machine, operator.programs())
}

/// Prints a warning or a note on a line of its own.
fn print_message(message: &str) {
    terminal::end_line();
    terminal::eprint(&format!("{message}\n"));
}
