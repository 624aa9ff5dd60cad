//! SCAN with no program: statements and commands from standard input.

use super::keyboard::Keyboard;
use super::operator::Operator;
use super::text::{Input, Line, Text};
use crate::cli::Error;
use crate::cli::sim::catch_ctrl_c;
use crate::files::{self, Output};
use crate::lowl::scan::State;
use crate::source::Position;
use crate::terminal;
use std::path::PathBuf;

const GREETING: &str = "SCAN. Type numbered statements, then RUN; Ctrl-D ends its text. TEXT lists them, and QUIT leaves.\n";

pub fn hold(operator: &mut Operator) -> Result<(), Error> {
    let mut keyboard = Keyboard::new(&operator.decoding)?;
    if keyboard.is_terminal() {
        catch_ctrl_c();
        operator.allows_breaks = true;
        terminal::eprint(GREETING);
    }
    while let Some(state) = operator.state() {
        if state == State::Running {
            operator.scan_text(|| keyboard.read("text> "))?;
            continue;
        }
        let prompt = if state == State::Compiling {
            "prog> "
        } else {
            "scan> "
        };
        match keyboard.read(prompt)? {
            Input::Line(line) => take_line(operator, &mut keyboard, &line)?,
            Input::End => operator.end_data()?,
            Input::Break => {}
        }
    }
    match keyboard.is_terminal() {
        true => Ok(()),
        false => super::outcome(operator),
    }
}

fn take_line(operator: &mut Operator, keyboard: &mut Keyboard, line: &Line) -> Result<(), Error> {
    if let Some(command) = FileCommand::parse(&line.text) {
        return match command.and_then(|command| command.obey(operator, keyboard)) {
            Err(error) if operator.state() != Some(State::Running) => operator.report_error(error),
            result => result,
        };
    }
    let source = operator
        .sources
        .add_lines(&line.file, line.number, &line.text);
    operator.take_line(line, Position::new(source, 0))
}

/// A command that names files, which only the operator can put in the machine.
#[derive(Debug, PartialEq, Eq)]
enum FileCommand {
    Prog {
        from: PathBuf,
    },
    Run {
        from: Option<PathBuf>,
        to: Option<PathBuf>,
    },
    Text {
        to: PathBuf,
    },
}

impl FileCommand {
    /// `None` for any other line.
    fn parse(line: &str) -> Option<Result<Self, Error>> {
        let capitals = line.to_ascii_uppercase();
        let mut first_words = capitals.split_whitespace();
        let name = first_words
            .next()
            .filter(|it| ["PROG", "RUN", "TEXT"].contains(it))?;
        first_words.next().filter(|it| !it.starts_with(';'))?;
        let words = shlex::split(line).unwrap_or_default();
        let (mut from, mut to) = (None, None);
        let is_sound = words
            .get(1..)
            .unwrap_or_default()
            .chunks(2)
            .all(|pair| match pair {
                [_, file] if file == "-" => false,
                [word, file] if word.eq_ignore_ascii_case("FROM") => {
                    from.replace(file.into()).is_none()
                }
                [word, file] if word.eq_ignore_ascii_case("TO") => {
                    to.replace(file.into()).is_none()
                }
                _ => false,
            });
        Some(match (name, from, to) {
            ("PROG", Some(from), None) if is_sound => Ok(Self::Prog { from }),
            ("TEXT", None, Some(to)) if is_sound => Ok(Self::Text { to }),
            ("RUN", from, to) if is_sound && !words.is_empty() => Ok(Self::Run { from, to }),
            _ => Err(Error::Usage(
                "the commands that name files are PROG FROM FILE, RUN [FROM FILE] [TO FILE] and TEXT TO FILE".into(),
            )),
        })
    }

    fn obey(self, operator: &mut Operator, keyboard: &mut Keyboard) -> Result<(), Error> {
        match self {
            Self::Prog { from } => {
                let source = files::read_source(&mut operator.sources, &from, &operator.decoding)?;
                operator.compile_file(source)
            }
            Self::Text { to } => redirect(operator, Output::create(Some(&to))?, |it| {
                it.command("TEXT")
            }),
            Self::Run { from, to } => {
                let results = Output::create(to.as_deref())?;
                results.ensure_not_input(&from)?;
                let mut text = Text::open(from.as_slice(), &operator.decoding)?;
                redirect(operator, results, |operator| {
                    operator.command("RUN")?;
                    operator.scan_text(|| match from {
                        Some(_) => Ok(text.next_input()?),
                        None => keyboard.read("text> "),
                    })
                })
            }
        }
    }
}

/// A file is replaced only by the whole results of a command that went well.
fn redirect(
    operator: &mut Operator,
    results: Output,
    command: impl FnOnce(&mut Operator) -> Result<(), Error>,
) -> Result<(), Error> {
    let (usual, errors) = (
        std::mem::replace(&mut operator.results, results),
        operator.errors(),
    );
    let outcome = command(operator);
    let results = std::mem::replace(&mut operator.results, usual);
    outcome?;
    if operator.errors() == errors && !operator.was_broken() {
        results.commit()?;
    } else if results.path().is_some() {
        terminal::eprint(&format!("note: {} was not written\n", results.name()));
    }
    Ok(())
}
