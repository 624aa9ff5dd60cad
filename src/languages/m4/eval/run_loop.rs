//! From step to step, and from each operand of the command line to the next.

use crate::engine::{Change, EventKind, Host, Observer, RunState};
use crate::languages::m4::context::Context;
use crate::languages::m4::inspect::Step;
use crate::languages::m4::message::{Fatal, Result};
use crate::languages::m4::state::{Body, Key, Location};
use crate::languages::m4::text::Text;
use crate::languages::m4::{M4, Operand, Phase};
use crate::source::{Position, Sources, replace_invalid};

impl M4 {
    pub(in crate::languages::m4) fn run_loop<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState> {
        while let Some(kind) = self.next_step(&mut Context::new(host, observer))? {
            if observer.pauses_at(&Step::new(self, kind)) {
                return Ok(RunState::Paused);
            }
        }
        Ok(RunState::Finished)
    }

    /// `None` at the end of the run. With no one to show the steps to, it goes straight there.
    #[inline(never)]
    fn next_step(&mut self, cx: &mut Context) -> Result<Option<EventKind>> {
        loop {
            match self.phase {
                Phase::Scan => {}
                Phase::Apply => self.apply(cx)?,
                Phase::Leave => self.frames.pop(),
                Phase::Finished | Phase::Failed => return Ok(None),
            }
            self.phase = Phase::Scan;
            let Some(kind) = self.scan(cx)? else {
                if !self.next_input(cx)? {
                    self.phase = Phase::Finished;
                }
                continue;
            };
            self.steps_left = self.steps_left.checked_sub(1).ok_or(Fatal::OutOfSteps)?;
            self.phase = match kind {
                EventKind::Enter => Phase::Apply,
                _ => Phase::Leave,
            };
            if cx.sees_steps {
                return Ok(Some(kind));
            }
        }
    }

    /// Carries out one operand, now that the input is empty. `false` if there are no more.
    #[cold]
    fn next_input(&mut self, cx: &mut Context) -> Result<bool> {
        self.locate_next(cx)?;
        self.frames.drop_read(0);
        if !self.calls.is_empty() {
            return Err(self.unclosed_call().into());
        }
        let Some(operand) = self.operands.pop_front() else {
            return Ok(false);
        };
        match operand {
            Operand::File(name) => self.push_operand_file(&name, cx)?,
            Operand::Source(source) => self.push_source(source, cx)?,
            Operand::Reload(name) => self.reload(&name, cx)?,
            Operand::Define(definition) => self.define_operand(&definition, cx)?,
            Operand::Undefine(name) if self.symbols.pop(Key::new(&name), usize::MAX) => {
                cx.watcher.changed(&name, Change::Ended);
            }
            Operand::Undefine(_) => {}
            Operand::Trace(name) => self.symbols.set_traced(&name, true),
            Operand::SyncLines => {
                self.sync_lines.is_on = true;
                self.syntax.break_at_newlines();
            }
            Operand::DebugFile { path, name } => {
                self.set_debug_file(path.as_deref(), &name, None, cx)?;
            }
            Operand::Unwrap => self.unwrap()?,
            Operand::Undivert => {
                self.divert(0);
                self.undivert_all(cx)?;
            }
        }
        Ok(true)
    }

    fn define_operand(&mut self, definition: &[u8], cx: &mut Context) -> Result {
        let (name, change) = self.define_flag(definition, cx.host.sources());
        cx.watcher.changed(name, change);
        let text = definition.get(name.len() + 1..).unwrap_or_default();
        self.warn_of_sequences(name, text, Location::default(), cx)
    }

    /// Acts on `NAME` or `NAME=TEXT`, and gives the name.
    pub fn define_flag<'a>(
        &mut self,
        definition: &'a [u8],
        sources: &mut Sources,
    ) -> (&'a [u8], Change) {
        let origin = self.is_inspected().then(|| {
            Position::new(
                sources.add_unless_known("<command line>", &replace_invalid(definition)),
                0,
            )
        });
        let whole = Text::new(definition, origin);
        let equals = memchr::memchr(b'=', definition);
        let name = &definition[..equals.unwrap_or(definition.len())];
        let text = whole.slice(equals.map_or(whole.len(), |at| at + 1)..whole.len());
        (
            name,
            self.symbols
                .define(Key::new(name), Body::text(text.to_text()), origin),
        )
    }

    fn unwrap(&mut self) -> Result {
        if !self.wrapped.is_empty() {
            self.operands.push_front(Operand::Unwrap);
        }
        self.wrapped_bytes = 0;
        for (text, location) in std::mem::take(&mut self.wrapped) {
            self.input.begin_result(location);
            self.input.push_slice(text.whole())?;
        }
        Ok(())
    }
}
