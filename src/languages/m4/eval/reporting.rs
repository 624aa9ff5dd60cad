//! Giving a message to its audience: as GNU's line, as a fault with a trace back, or as both.

use crate::engine::{Channel, Fault, Host, TraceLine};
use crate::languages::m4::context::Context;
use crate::languages::m4::message::{Fatal, Message, Result};
use crate::languages::m4::state::Location;
use crate::languages::m4::text::lossy;
use crate::languages::m4::{Audience, M4, Phase, Strictness};
use crate::source::{Diagnostic, Span, count, shorten};
use std::io;

/// A message may quote a whole argument.
const MAX_TITLE_CHARS: usize = 300;

impl M4 {
    /// Says what `-E` makes an error of.
    #[cold]
    pub(in crate::languages::m4) fn warn(&mut self, message: Message, cx: &mut Context) -> Result {
        match self.settings.strictness {
            Strictness::Stop => Err(message.into()),
            Strictness::Fail => self.fail(message, cx),
            Strictness::Continue => self.tell(message, true, cx),
        }
    }

    /// Says what makes the run a failure, though it goes on.
    #[cold]
    pub(in crate::languages::m4) fn fail(&mut self, message: Message, cx: &mut Context) -> Result {
        self.exit_status = 1;
        self.tell(message, false, cx)
    }

    pub(in crate::languages::m4) fn tell(
        &mut self,
        message: Message,
        is_warning: bool,
        cx: &mut Context,
    ) -> Result {
        let diagnostic = self.say(&message, cx.host)?;
        // One excerpt is enough for the lines that one call draws.
        if self.is_inspected() || self.audience == Audience::Terminal && self.unreported.is_empty()
        {
            self.unreported.push(Diagnostic {
                is_warning,
                ..diagnostic
            });
        }
        match self.phase == Phase::Apply {
            true => Ok(()),
            false => self.report_messages(cx),
        }
    }

    /// A built-in holds the arguments that a trace back shows, so its messages wait until it is done.
    pub(super) fn report_messages(&mut self, cx: &mut Context) -> Result {
        for diagnostic in std::mem::take(&mut self.unreported) {
            self.flush(cx.host)?;
            let fault = self.fault(diagnostic, cx.host);
            cx.host.report(&fault)?;
        }
        Ok(())
    }

    /// Says why the run cannot go on.
    pub(in crate::languages::m4) fn diagnose(
        &mut self,
        fatal: Fatal,
        host: &mut dyn Host,
    ) -> io::Result<Fault> {
        let message = match fatal {
            Fatal::Message(message) => message,
            Fatal::StackFull => {
                let size = self.limits.stack_size();
                let text = format!(
                    "stack overflow: calls, text and definitions need more than {size} (--stack)"
                );
                Message::new(&[text.as_bytes()])
                    .help("a macro that names itself needs quotes, or a case that ends it")
            }
            Fatal::OutOfSteps => {
                let steps = count(self.limits.steps, "step");
                Message::new(&[format!("still running after {steps} (--max-steps)").as_bytes()])
            }
        };
        self.exit_status = self.exit_status.max(1);
        let diagnostic = self.say(&message, host)?;
        Ok(self.fault(diagnostic, host))
    }

    /// Writes GNU's line, unless the debugger is to show the diagnostic in its place.
    fn say(&mut self, message: &Message, host: &mut dyn Host) -> io::Result<Diagnostic> {
        let location = message.location.unwrap_or_else(|| self.current_location());
        if !self.is_inspected() {
            let mut line = [&self.settings.program[..], b":"].concat();
            if location.line > 0 {
                line.extend(self.files.name(location.file));
                line.extend(format!(":{}:", location.line).as_bytes());
            }
            self.write_aside(
                Channel::Monitor,
                &[&line, &b" "[..], &message.text, b"\n"].concat(),
                host,
            )?;
        }
        let text = lossy(&message.text);
        let title = text
            .strip_prefix("Warning: ")
            .or(text.strip_prefix("ERROR: "));
        let call = self
            .frames
            .last()
            .filter(|frame| frame.location == location);
        let place = message.place.or_else(|| {
            call.filter(|_| message.label.is_empty())
                .and(self.frames.last_call())
        });
        let word = match call {
            Some(frame) if message.rest_of_line.is_empty() => &frame.definition.name,
            _ => &message.rest_of_line[..],
        };
        let place = place.or_else(|| self.find_in_line(location, word, host));
        Ok(
            Diagnostic::error(shorten(title.unwrap_or(&text), MAX_TITLE_CHARS))
                .at(place, message.label)
                .help(message.help.map(String::from)),
        )
    }

    fn current_location(&mut self) -> Location {
        match self.frames.last() {
            Some(frame) => frame.location,
            None => std::iter::repeat_with(|| self.input.locate(self.input.height(), 0))
                .flatten()
                .next()
                .unwrap_or_default(),
        }
    }

    fn fault(&self, diagnostic: Diagnostic, host: &mut dyn Host) -> Fault {
        let mut fault = Fault::new(diagnostic, self);
        for line in &mut fault.trace {
            if let TraceLine::Frame(level, shown) = line
                && shown.called_at.is_none()
            {
                let frame = &self.frames[*level];
                shown.called_at = self.find_in_line(frame.location, &frame.definition.name, host);
            }
        }
        fault
    }

    /// A batch run keeps no origins. At a terminal it points to `word` in its line, or else to the whole line.
    fn find_in_line(&self, location: Location, word: &[u8], host: &mut dyn Host) -> Option<Span> {
        if self.audience != Audience::Terminal || location.line == 0 {
            return None;
        }
        let source = host
            .open(&lossy(self.files.name(location.file)), None)
            .ok()?;
        let line = host
            .sources()
            .lines(source)
            .nth(location.line as usize - 1)?;
        let mut matches = memchr::memmem::find_iter(line.text.as_bytes(), word);
        let range = match (matches.next(), matches.next()) {
            (Some(at), None) if !word.is_empty() => at..at + word.len(),
            (Some(_), _) if !word.is_empty() && line.text.as_bytes().ends_with(word) => {
                line.text.len() - word.len()..line.text.len()
            }
            _ => line.text.len() - line.text.trim_start().len()..line.text.len(),
        };
        Some(Span {
            start: line.start.advance(range.start),
            len: range.len() as u32,
        })
    }
}
