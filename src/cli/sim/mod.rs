//! `gpm903 sim`.

mod actions;
mod console;
mod keyboard;
mod operator;

pub use console::{Console, Reader, print_statistics};

use super::Error;
use crate::terminal;
use actions::{Action, Actions};
use operator::Operator;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Keep what is punched in FILE, whose extension gives its format, instead of printing it
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,

    /// Stop with a fault after N instructions in all
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Report the instructions obeyed, the time a real 903 would have taken, and the dynamic stop
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    actions: Actions,
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let Actions(actions) = arguments.actions;
    let mut operator = Operator::prepare(&actions)?;
    let inputs: Vec<_> = actions.iter().filter_map(Action::file).collect();
    let mut console = Console::new(arguments.punch.as_deref(), &inputs, arguments.max_steps)?;
    let outcome = operator.work(&mut console);
    let kept = console.finish();
    if arguments.stats {
        if let Ok(Some(stop)) = outcome {
            terminal::eprint(&format!("{stop}\n"));
        }
        print_statistics(&operator.machine);
    }
    kept.and(outcome.map(drop))
}
