//! The flags of `sim` that act in the order given.

use crate::elliott::machine::{Level, StoreSize};
use crate::session;
use clap::builder::{PathBufValueParser, StringValueParser, TypedValueParser, ValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use std::path::PathBuf;

/// Something that an operator does.
#[derive(Clone)]
pub enum Action {
    Store(StoreSize),
    Load(PathBuf),
    Boot(PathBuf),
    Reader(PathBuf),
    Jump(String),
    Interrupt(Level),
    TearOff(PathBuf),
}

pub struct Actions(pub Vec<Action>);

impl Actions {
    /// The same for the debugger. A trigger acts where [`Operator`](super::Operator) lets it.
    pub fn for_session(&self) -> Vec<session::Action> {
        use session::Action::*;
        let translate = |action: Action| match action {
            Action::Store(size) => vec![FitStore(size)],
            Action::Reader(tape) => vec![LoadReader(tape), Resume],
            Action::Jump(address) => vec![Jump(Some(address))],
            Action::Load(program) => vec![Trigger, AddProgram(program)],
            Action::Boot(tape) => vec![Trigger, Boot(tape)],
            Action::Interrupt(level) => vec![Trigger, Interrupt(level)],
            Action::TearOff(file) => vec![Trigger, TearOff(file)],
        };
        let actions = self.0.iter().cloned().flat_map(translate);
        actions.chain([Trigger]).collect()
    }
}

fn flags() -> [Arg; 7] {
    let flag =
        |name: &'static str, value: &'static str, parser: ValueParser, help: &'static str| {
            let flag = Arg::new(name)
                .long(name)
                .value_name(value)
                .value_parser(parser)
                .help(help);
            flag.action(ArgAction::Append)
                .help_heading("Actions, in the order given")
        };
    let file = |action: fn(PathBuf) -> Action| PathBufValueParser::new().map(action).into();
    let store = |text: &str| text.parse().map(Action::Store);
    let level = |text: &str| {
        let level = Level::INTERRUPTS
            .into_iter()
            .find(|level| level.to_string() == text);
        level
            .map(Action::Interrupt)
            .ok_or("an interrupt calls for level 1, 2 or 3")
    };
    let address = StringValueParser::new().map(Action::Jump);
    [
        flag(
            "store",
            "SIZE",
            store.into(),
            "Fit a store of 8K (as at the start) to 64K words",
        ),
        flag(
            "load",
            "FILE.sir",
            file(Action::Load),
            "Assemble a program into the store",
        ),
        flag(
            "boot",
            "TAPE",
            file(Action::Boot),
            "Read a binary tape under the initial instructions",
        ),
        flag(
            "reader",
            "TAPE",
            file(Action::Reader),
            "Put a tape in the reader, and go on if the machine wants one",
        ),
        flag(
            "jump",
            "ADDRESS",
            address.into(),
            "Run from a number, an &octal number or a label",
        ),
        flag(
            "interrupt",
            "LEVEL",
            level.into(),
            "Interrupt on level 1, 2 or 3, and run on",
        ),
        flag(
            "tear-off",
            "FILE",
            file(Action::TearOff),
            "Keep what has been punched so far, which a later action may read, and start a new tape",
        ),
    ]
}

impl clap::Args for Actions {
    fn augment_args(command: Command) -> Command {
        command.args(flags())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Actions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut actions = Vec::new();
        for flag in flags() {
            let name = flag.get_id().as_str();
            let values = matches
                .get_many::<Action>(name)
                .into_iter()
                .flatten()
                .cloned();
            actions.extend(matches.indices_of(name).into_iter().flatten().zip(values));
        }
        actions.sort_by_key(|(index, _)| *index);
        Ok(Self(
            actions.into_iter().map(|(_, action)| action).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
