//! The one table of commands, which the parser, the help and the completer all read.

use super::{
    chains, expect, general, help, machine, output, overview, source, stepping, stopping, values,
};
use crate::repl::context::Context;
use crate::repl::error::{CommandError, CommandResult, ReplError};
use crate::repl::parser;
use crate::source::{nearest, shorten};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    General,
    Chains,
    Source,
    Stepping,
    Frames,
    Stopping,
    Origins,
    Overview,
    Testing,
    Elliott,
}

impl Area {
    pub const ALL: [Self; 10] = [
        Self::General,
        Self::Chains,
        Self::Source,
        Self::Stepping,
        Self::Frames,
        Self::Stopping,
        Self::Origins,
        Self::Overview,
        Self::Testing,
        Self::Elliott,
    ];

    pub fn name(self) -> &'static str {
        [
            "General", "Chains", "Source", "Stepping", "Frames", "Stopping", "Origins", "Overview",
            "Testing", "903",
        ][self as usize]
    }
}

/// What a command's argument is, and so how it is completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Other,
    /// Taken exactly, spaces and all.
    Text,
    Path,
    Macro,
    /// A macro, a label or a file.
    Place,
    Topic,
    Library,
    Dialect,
    Lint,
    Chain,
    Label,
    OneOf(&'static [&'static str]),
}

pub struct Command {
    pub area: Area,
    /// The name, then the form of the argument: in square brackets if it may be left out.
    pub usage: &'static str,
    pub summary: &'static str,
    pub argument: Argument,
    /// Whether an empty line does it again.
    pub repeats: bool,
    action: Action,
}

type Action = fn(&mut Context, &str) -> CommandResult;

const fn row(
    area: Area,
    usage: &'static str,
    argument: Argument,
    action: Action,
    summary: &'static str,
) -> Command {
    Command {
        area,
        usage,
        summary,
        argument,
        repeats: false,
        action,
    }
}

const fn motion(area: Area, usage: &'static str, action: Action, summary: &'static str) -> Command {
    Command {
        repeats: true,
        ..row(area, usage, Argument::Other, action, summary)
    }
}

#[rustfmt::skip]
pub static COMMANDS: &[Command] = {
    use {Area::*, Argument::*};
    &[
        row(General, "help [TOPIC]", Topic, help::help, "List the commands, or describe a command, macro or library"),
        row(General, "load FILE", Path, general::load, "Expand a file, and keep its definitions"),
        row(General, "use LIB", Library, general::use_library, "Load a prelude library"),
        row(General, "dialect [NAME]", Dialect, general::dialect, "Change to another GPM or another language, or list them"),
        row(General, "marks [CHARS]", Other, general::marks, "Change GPM's marks, or show them"),
        row(General, "allow [NAME]", Lint, general::allow, "Stop the warnings of one kind, or list the kinds"),
        row(General, "undo", Other, general::undo, "Take back the last line's effects"),
        row(General, "quit", Other, general::quit, "Leave"),

        row(Chains, "env", Other, chains::env, "Draw the chain of definitions, newest first"),
        row(Chains, "env save NAME", Chain, chains::save, "Name the chain as a value, as CAPTURE does"),
        row(Chains, "env use NAME", Chain, chains::use_saved, "Put a saved chain in force"),
        row(Chains, "env list", Other, chains::list, "List the saved chains"),
        row(Chains, "env diff A [B]", Chain, chains::diff, "Compare two saved chains, or one with the chain in force"),
        row(Chains, "env write FILE", Path, chains::write, "Write the chain as source that :load restores"),
        row(Chains, "show NAME", Macro, chains::show, "Show a definition, and those that it hides"),

        row(Source, "list [PLACE]", Place, source::list, "List the source around the stop, a FILE:LINE or a macro; or the 903's program"),
        row(Source, "restart", Other, source::restart, "Read the files afresh, and stop at the first step with the same points"),

        row(Stepping, "debug [TEXT]", Text, stepping::debug, "Stop at the first step of some text or a file; alone, of the 903's program"),
        motion(Stepping, "step [N]", stepping::step, "Go on one step, or N: an entry, a return or an instruction"),
        motion(Stepping, "next", stepping::next, "Go on one step, passing over any deeper calls"),
        motion(Stepping, "finish", stepping::finish, "Go on until the selected frame returns"),
        motion(Stepping, "continue [N]", stepping::resume, "Go on to the next hit of a point, or the Nth; or to a fault or the end"),
        row(Stepping, "until PLACE", Place, stepping::until, "Go on to a FILE:LINE or a macro"),
        motion(Stepping, "back [N]", stepping::back, "Go back one step, or N, even from a fault or the end"),
        motion(Stepping, "reverse", stepping::reverse, "Go back to the previous breakpoint or watch"),
        row(Stepping, "prelude show|hide", OneOf(&["show", "hide"]), stepping::prelude, "Step into the prelude's macros, or over them"),
        row(Stepping, "abort", Other, stepping::abort, "Drop the stopped run, and all that it has defined"),

        row(Frames, "stack", Other, stepping::stack, "List the frames, innermost first"),
        row(Frames, "frame [N]", Other, stepping::frame, "Select a frame and show it in full"),
        motion(Frames, "up [N]", stepping::up, "Select the frame outside this one"),
        motion(Frames, "down [N]", stepping::down, "Select the frame inside this one"),
        row(Frames, "print TEXT", Text, values::print, "Expand text in the selected frame, where ?1 is its item"),
        row(Frames, "display [TEXT]", Text, values::display, "Print text at every stop; alone, print all such texts"),
        row(Frames, "undisplay [N]", Other, values::undisplay, "Stop printing one, or all"),

        row(Stopping, "break [PLACE [if TEST]]", Place, stopping::set_break, "Stop at a FILE:LINE, a macro or a label; alone, list the points"),
        row(Stopping, "tbreak PLACE [if TEST]", Place, stopping::set_temporary_break, "The same, once"),
        row(Stopping, "watch NAME", Macro, stopping::watch, "Stop when a name is defined, updated or ends, or a variable or word is set"),
        row(Stopping, "delete [N]", Other, stopping::delete, "Delete one point, or all"),
        row(Stopping, "disable [N]", Other, stopping::disable, "Switch off one point, or all"),
        row(Stopping, "enable [N]", Other, stopping::enable, "Switch one on again, or all"),
        row(Stopping, "ignore N COUNT", Other, stopping::ignore, "Pass over the next COUNT hits of a point"),
        row(Stopping, "trace NAME", Macro, stopping::trace, "Report each entry to a macro, as TRACE does"),
        row(Stopping, "untrace NAME", Macro, stopping::untrace, "Stop reporting them, as UNTRACE does"),

        row(Origins, "output [FROM [TO]]", Other, output::output, "Number the lines of the output so far"),
        row(Origins, "find TEXT", Text, output::find, "Search the output"),
        row(Origins, "why LINE[:COLUMN]", Other, output::why, "Say where a character of the last output was written, and what carried it"),
        row(Origins, "goto LINE[:COLUMN]", Other, output::go_to, "Take the run to the step at which a character came out"),

        row(Overview, "tree [DEPTH]", Other, overview::tree, "Draw the calls, with their items and results"),
        row(Overview, "profile [--folded FILE]", Other, overview::profile, "Count each definition's calls, steps and output"),
        row(Overview, "explore FILE", Path, overview::explore, "Write the whole expansion as a web page"),

        row(Testing, "expect [TEXT]", Text, expect::output, "Fail unless the last output is TEXT, in which \\n may stand for a newline"),
        row(Testing, "expect-file FILE", Path, expect::file, "Fail unless the last output is the text of a file"),
        row(Testing, "expect-fault [TEXT]", Other, expect::fault, "Fail unless the line before had a fault that says TEXT"),
        row(Testing, "expect-note [TEXT]", Other, expect::note, "Fail unless the line before wrote a note that says TEXT"),

        row(Elliott, "asm [TEXT]", Text, machine::asm, "Assemble the last output, or some text or a file, into a clear store"),
        row(Elliott, "run [ADDRESS]", Label, machine::run, "Run from an address, or from the program's start"),
        row(Elliott, "regs", Other, machine::regs, "Show the registers"),
        row(Elliott, "mem FROM [TO]", Label, machine::mem, "Show words of the store"),
        row(Elliott, "set PLACE=VALUE", Label, machine::set, "Change A, Q, B, S or a word of the store"),
        row(Elliott, "boot TAPE", Path, machine::boot, "Read a binary tape under the initial instructions"),
        row(Elliott, "reader TAPE", Path, machine::reader, "Put a tape in the reader; in sap, the library tape"),
        row(Elliott, "punch FILE", Path, machine::punch, "Keep what is punched in a file"),
        row(Elliott, "plot FILE", Path, machine::plot, "Write what the plotter has drawn, as SVG"),
        row(Elliott, "tape [TAPE]", Path, machine::tape, "Draw the holes of what has been punched, or of a tape"),
        row(Elliott, "lowl FILE", Path, machine::lowl, "Translate a LOWL program and load it, ready for :run"),
        row(Elliott, "scan [PROGRAM [TEXT…]]", Path, machine::scan, "Load SCAN with a program and its text, ready for :run"),
    ]
};

/// The names that gdb has for the same commands.
pub const SHORT_FORMS: [(&str, &str); 20] = [
    ("b", "break"),
    ("backtrace", "stack"),
    ("bt", "stack"),
    ("c", "continue"),
    ("cont", "continue"),
    ("d", "delete"),
    ("dis", "disable"),
    ("en", "enable"),
    ("f", "frame"),
    ("fin", "finish"),
    ("h", "help"),
    ("l", "list"),
    ("n", "next"),
    ("p", "print"),
    ("q", "quit"),
    ("rc", "reverse"),
    ("s", "step"),
    ("tb", "tbreak"),
    ("u", "until"),
    ("where", "stack"),
];

impl Command {
    /// One word, or two.
    pub fn name(&self) -> &'static str {
        let is_name = |word: &&str| word.bytes().all(|it| it.is_ascii_lowercase() || it == b'-');
        &self.usage[..self
            .usage
            .split(' ')
            .take_while(is_name)
            .map(|word| word.len() + 1)
            .sum::<usize>()
            - 1]
    }

    pub fn run(&self, context: &mut Context, argument: &str) -> CommandResult {
        let argument = if self.argument == Argument::Text {
            argument
        } else {
            argument.trim()
        };
        match self.usage[self.name().len()..].trim_start() {
            "" if !argument.is_empty() => Err(CommandError::WrongForm),
            form if argument.is_empty() && !form.is_empty() && !form.starts_with('[') => {
                Err(CommandError::WrongForm)
            }
            _ => (self.action)(context, argument),
        }
    }
}

pub fn named(name: &str) -> Option<&'static Command> {
    let full = SHORT_FORMS.iter().find(|(short, _)| *short == name);
    let name = full.map_or(name, |(_, full)| full);
    COMMANDS.iter().find(|command| command.name() == name)
}

/// The command that an entry names, and its argument.
pub fn find<'a>(name: &str, argument: &'a str) -> Result<(&'static Command, &'a str), ReplError> {
    let (second, rest) = parser::first_word(argument);
    let both = format!("{name} {second}");
    let has_parts = COMMANDS.iter().any(|command| {
        command
            .name()
            .split_once(' ')
            .is_some_and(|(first, _)| first == name)
    });
    let (name, argument) = if has_parts && !second.is_empty() {
        (&*both, rest)
    } else {
        (name, argument)
    };
    named(name)
        .map(|command| (command, argument))
        .ok_or_else(|| {
            let names = || COMMANDS.iter().map(Command::name);
            let begun = || names().find(|known| name.len() > 1 && known.starts_with(name));
            let hint = nearest(name, names())
                .or_else(begun)
                .map_or(":help lists them".into(), |near| {
                    format!("did you mean :{near}?")
                });
            ReplError::Usage(format!(
                "there is no command :{}; {hint}",
                shorten(name, 40)
            ))
        })
}
