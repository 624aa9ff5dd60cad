//! m4's flags: GNU's, in the order in which it lists the ambiguous ones, and then our own.

use clap::{Arg, ArgAction};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    ArgLength,
    Debug,
    Define,
    ErrorOutput,
    FatalWarnings,
    Freeze,
    Gnu,
    HashSize,
    Include,
    Interactive,
    OldInteractive,
    NestingLimit,
    Prefix,
    Quiet,
    Reload,
    SyncLines,
    Trace,
    Traditional,
    Undefine,
    DebugFile,
    Diversions,
    SystemV,
    WarnSequence,
    Help,
    Version,
    Stack,
    MaxSteps,
    Sandbox,
}

/// With what the help calls it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    None,
    /// It must be in the same word as the flag.
    Optional(&'static str),
    Required(&'static str),
}

pub struct Flag {
    pub action: Action,
    pub short: Option<char>,
    pub long: Option<&'static str>,
    pub value: Value,
    /// With none, it is left out of the help.
    help: &'static str,
}

const fn flag(
    action: Action,
    short: char,
    long: &'static str,
    value: Value,
    help: &'static str,
) -> Flag {
    Flag {
        action,
        short: if short == ' ' { None } else { Some(short) },
        long: if long.is_empty() { None } else { Some(long) },
        value,
        help,
    }
}

#[rustfmt::skip]
pub const FLAGS: &[Flag] = {
    use Action::*;
    use Value::{None, Optional, Required};
    &[
        flag(ArgLength, 'l', "arglength", Required("N"), "Cut each text in a trace to N bytes"),
        flag(Debug, 'd', "debug", Optional("FLAGS"), "Say what traces show: a arguments, c each stage, e the result, f the file, i changes of input, l the line, p path searches, q quotes, t every call, x call numbers, V all; aeq if none is given"),
        flag(Define, 'D', "define", Required("NAME[=TEXT]"), "Define a macro for the files that follow"),
        flag(ErrorOutput, 'o', "error-output", Required("FILE"), ""),
        flag(FatalWarnings, 'E', "fatal-warnings", None, "Fail if there is a warning; twice, stop at the first"),
        flag(Freeze, 'F', "freeze-state", Required("FILE"), "At the end, save the definitions and diversions in FILE"),
        flag(Gnu, 'g', "gnu", None, "Undo an earlier -G"),
        flag(HashSize, 'H', "hashsize", Required("N"), "Has no effect, since the table of names grows as it must"),
        flag(Include, 'I', "include", Required("FOLDER"), "Look for files here after the current folder, and before those in M4PATH"),
        flag(Interactive, 'i', "interactive", None, "Write output at once, and ignore interrupts"),
        flag(NestingLimit, 'L', "nesting-limit", Required("N"), "Stop if calls in arguments nest more than N deep; 0 is no limit"),
        flag(Prefix, 'P', "prefix-builtins", None, "Start the name of every built-in with m4_"),
        flag(Quiet, 'Q', "quiet", None, "Say nothing when a built-in has too few or too many arguments"),
        flag(Reload, 'R', "reload-state", Required("FILE"), "Start from what -F saved in FILE"),
        flag(Quiet, ' ', "silent", None, ""),
        flag(SyncLines, 's', "synclines", None, "Write #line directives for a C compiler"),
        flag(Trace, 't', "trace", Required("NAME"), "Trace the calls of NAME"),
        flag(Traditional, 'G', "traditional", None, "Leave out GNU's extensions"),
        flag(Undefine, 'U', "undefine", Required("NAME"), "End a macro for the files that follow"),
        flag(DebugFile, ' ', "debugfile", Optional("FILE"), "Append traces to FILE; an empty name discards them"),
        flag(Diversions, 'N', "diversions", Required("N"), ""),
        flag(WarnSequence, ' ', "warn-macro-sequence", Optional("REGEXP"), "Warn of a definition that matches, by default one with ${ or $10"),
        flag(Help, ' ', "help", None, "Print help"),
        flag(Version, ' ', "version", None, "Print the version"),
        flag(OldInteractive, 'e', "", None, ""),
        flag(SystemV, 'B', "", Required("N"), ""),
        flag(SystemV, 'S', "", Required("N"), ""),
        flag(SystemV, 'T', "", Required("N"), ""),
        flag(Stack, ' ', "stack", Required("SIZE"), "Room for calls, unread text and definitions together, such as 64K, 16M or 1G [default: 256M]"),
        flag(MaxSteps, ' ', "max-steps", Required("N"), "Stop with a fault after N steps; a step is an entry to a call or a return from one"),
        flag(Sandbox, ' ', "sandbox", None, "Run no command, and read or write only the files named on the command line"),
    ]
};

impl Flag {
    /// An abbreviation that GNU m4 understands must keep its meaning.
    pub fn is_ours(&self) -> bool {
        matches!(
            self.action,
            Action::Stack | Action::MaxSteps | Action::Sandbox
        )
    }

    /// For the help, the man page and the completions.
    pub fn describe(&self) -> Option<Arg> {
        let long = self.long.filter(|_| !self.help.is_empty())?;
        let arg = Arg::new(long).long(long).short(self.short).help(self.help);
        Some(match self.value {
            _ if self.action == Action::Help => arg.action(ArgAction::Help),
            Value::None => arg.action(ArgAction::SetTrue),
            Value::Optional(name) => arg.value_name(name).num_args(0..=1).require_equals(true),
            Value::Required(name) => arg.value_name(name),
        })
    }
}
