//! The built-ins that run commands, make files and end the process.

use crate::engine::{Channel, CommandResult, Exit, Reply, Request, RunState};
use crate::languages::m4::Strictness;
use crate::languages::m4::eval::Call;
use crate::languages::m4::message::{Halt, Message, Result};
use std::rc::Rc;

/// What a shell exits with when it cannot run a command.
const NOT_RUN: i32 = 127;

impl Call<'_, '_> {
    pub(super) fn syscmd(&mut self) -> Result {
        let result = self.run_command(None)?;
        self.m4
            .write_undiverted(&result.output, self.own_origin(), self.cx);
        Ok(())
    }

    pub(super) fn esyscmd(&mut self) -> Result {
        let output = &self.run_command(Some(self.m4.limits.stack))?.output;
        self.check_len(output.len())?;
        self.give_computed(&output[..memchr::memchr(0, output).unwrap_or(output.len())])
    }

    fn run_command(&mut self, max_output: Option<usize>) -> Result<Rc<CommandResult>> {
        let command = self.text(1);
        self.m4.flush(self.cx.host)?;
        self.m4.give_back_standard_input(self.cx)?;
        let request = Request::Run {
            command: command.into(),
            max_output,
        };
        let result = match self.m4.ask(request, command, self.cx)? {
            Reply::Ran(result) => result,
            reply => {
                let message =
                    Message::about_file("cannot run command", command, &reply.into_cause());
                self.m4.warn(message, self.cx)?;
                Rc::new(CommandResult {
                    status: NOT_RUN,
                    ..CommandResult::default()
                })
            }
        };
        if !result.messages.is_empty() {
            self.m4
                .write_aside(Channel::Monitor, &result.messages, self.cx.host)?;
        }
        self.m4.command_status = result.status;
        Ok(result)
    }

    pub(super) fn mkstemp(&mut self) -> Result {
        let template = self.text(1);
        let stem = &template[..template.len() - trailing_xs(template).min(Request::RANDOM_CHARS)];
        match self
            .m4
            .ask(Request::CreateTemporary(stem.into()), template, self.cx)?
        {
            Reply::Bytes(name, _) => self.give_name(&name),
            reply => {
                let mut message =
                    Message::about_file(": cannot create tempfile", template, &reply.into_cause());
                message.text.splice(..0, self.name.iter().copied());
                // Even -E -E goes on after this.
                match self.m4.settings.strictness {
                    Strictness::Continue => self.m4.warn(message, self.cx),
                    _ => self.m4.fail(message, self.cx),
                }
            }
        }
    }

    /// The traditional one, which only puts the process's number in place of the Xs.
    pub(super) fn maketemp(&mut self) -> Result {
        self.warn(&[b"recommend using mkstemp instead"])?;
        let template = self.text(1);
        let Reply::Bytes(id, _) = self.m4.ask(Request::ProcessId, template, self.cx)? else {
            return Ok(());
        };
        let width = trailing_xs(template.get(1..).unwrap_or_default());
        let digits = &id[id.len().saturating_sub(width)..];
        let zeros = b"0".repeat(width - digits.len());
        self.give_computed(&[&template[..template.len() - width], &zeros, digits].concat())
    }

    pub(super) fn m4exit(&mut self) -> Result {
        let status = match self
            .number_or(1, 0)?
            .map(|it| u8::try_from(it).map_err(|_| it))
        {
            Some(Ok(status)) => status,
            Some(Err(status)) => {
                self.warn(&[format!("exit status out of range: `{status}'").as_bytes()])?;
                1
            }
            None => 1,
        };
        self.m4.give_back_standard_input(self.cx)?;
        if status > 0 {
            self.m4.exit_status = status;
            if self.m4.is_inspected() {
                return Err(Message::new(&[
                    format!("the program exits with status {status}").as_bytes()
                ])
                .into());
            }
        }
        Err(Halt(Box::new(Exit::Done(RunState::Finished))))
    }
}

fn trailing_xs(template: &[u8]) -> usize {
    template
        .iter()
        .rev()
        .take_while(|&&byte| byte == b'X')
        .count()
}
