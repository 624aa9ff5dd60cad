//! Standard input, as the lines of a conversation.

use super::text::{Input, Line, Text};
use crate::cli::Error;
use crate::elliott::tape::HALT;
use crate::source::Decoding;
use crate::terminal;
use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};
use std::collections::VecDeque;
use std::io::{self, IsTerminal};

pub struct Keyboard {
    device: Device,
    /// A paste, or a line with a halt code in it, brings several at once.
    pending: VecDeque<Input>,
}

enum Device {
    Terminal {
        editor: Box<DefaultEditor>,
        lines_read: u64,
    },
    Stream(Box<Text>),
}

impl Keyboard {
    pub fn new(decoding: &Decoding) -> Result<Self, Error> {
        let device = if io::stdin().is_terminal() {
            // The prompt must not go where the results have been redirected.
            let behavior = match io::stdout().is_terminal() {
                true => Behavior::Stdio,
                false => Behavior::PreferTerm,
            };
            let config = Config::builder().behavior(behavior).auto_add_history(true);
            let editor = DefaultEditor::with_config(config.build()).map_err(unusable)?;
            Device::Terminal {
                editor: editor.into(),
                lines_read: 0,
            }
        } else {
            Device::Stream(Text::open(&["-".into()], decoding)?.into())
        };
        Ok(Self {
            device,
            pending: VecDeque::new(),
        })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.device, Device::Terminal { .. })
    }

    /// Only a terminal shows the prompt.
    pub fn read(&mut self, prompt: &str) -> Result<Input, Error> {
        loop {
            if let Some(input) = self.pending.pop_front() {
                return Ok(input);
            }
            match &mut self.device {
                Device::Stream(text) => match text.next_input()? {
                    Input::Line(line) => self.pending.extend(split_at_halts(line)),
                    other => return Ok(other),
                },
                Device::Terminal { editor, lines_read } => {
                    terminal::end_line();
                    let paste = match editor.readline(prompt) {
                        Ok(paste) => paste,
                        Err(ReadlineError::Eof) => return Ok(Input::End),
                        Err(ReadlineError::Interrupted) => return Ok(Input::Break),
                        Err(ReadlineError::Io(error))
                            if error.kind() == io::ErrorKind::InvalidData =>
                        {
                            terminal::eprint(
                                "error: the terminal sent something that is not UTF-8\n",
                            );
                            continue;
                        }
                        Err(error) => return Err(unusable(error)),
                    };
                    for text in paste.strip_suffix('\n').unwrap_or(&paste).split('\n') {
                        *lines_read += 1;
                        self.pending.push_back(Input::Line(Line {
                            text: format!("{text}\n"),
                            file: "<prompt>".into(),
                            number: *lines_read,
                        }));
                    }
                }
            }
        }
    }
}

/// A halt code ends the text of a run, as Ctrl-D does at a terminal.
fn split_at_halts(line: Line) -> Vec<Input> {
    let (mut inputs, mut rest) = (Vec::new(), line.text.as_str());
    let part = |text: String| {
        Input::Line(Line {
            text,
            file: line.file.clone(),
            number: line.number,
        })
    };
    while let Some((before, after)) = rest.split_once(HALT) {
        inputs.extend((!before.is_empty()).then(|| part(format!("{before}\n"))));
        inputs.push(Input::End);
        rest = after;
    }
    inputs.push(part(rest.to_owned()));
    inputs
}

fn unusable(error: ReadlineError) -> Error {
    Error::Usage(format!("cannot use the terminal: {error}"))
}
