//! The built-ins that say things aside: `errprint`, `dumpdef`, and those that control traces.

use crate::engine::Channel;
use crate::languages::m4::DebugFlags;
use crate::languages::m4::debug_flags::DebugFlag;
use crate::languages::m4::eval::Call;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::Body;

impl Call<'_, '_> {
    pub(super) fn errprint(&mut self) -> Result {
        let text = self.texts().collect::<Vec<_>>().join(&b' ');
        Ok(self.m4.write_aside(Channel::Monitor, &text, self.cx.host)?)
    }

    pub(super) fn dumpdef(&mut self) -> Result {
        let mut definitions = Vec::new();
        if self.arguments.len() == 0 {
            let symbols = self.m4.symbols.sorted();
            definitions.extend(symbols.iter().map(|it| it.top.clone()));
        }
        for name in self.texts() {
            match self.m4.symbols.get(name) {
                Some(definition) => definitions.push(definition.clone()),
                None => self.warn(&[b"undefined macro `", name, b"'"])?,
            }
        }
        definitions.sort_by(|one, other| one.name.cmp(&other.name));
        for definition in definitions {
            let text = match &definition.body {
                Body::Builtin(builtin) => builtin.token().into(),
                Body::Text(template) if self.m4.tracer.flags.has(DebugFlag::Quote) => {
                    self.m4.syntax.quotes().around(template.text.bytes())
                }
                Body::Text(template) => template.text.bytes().into(),
            };
            let line = [&definition.name, &b":\t"[..], &text, b"\n"].concat();
            self.m4.write_debug(&line, self.cx)?;
        }
        Ok(())
    }

    pub(super) fn set_traced(&mut self, is_traced: bool) -> Result {
        if self.arguments.len() == 0 {
            self.m4.symbols.set_all_traced(is_traced);
        }
        for name in self.texts() {
            self.m4.symbols.set_traced(name, is_traced);
        }
        Ok(())
    }

    pub(super) fn debugmode(&mut self) -> Result {
        let Some(letters) = self.optional(1) else {
            self.m4.tracer.flags = DebugFlags::default();
            return Ok(());
        };
        let Some(flags) = self.m4.tracer.flags.changed_by(letters) else {
            return self.warn(&[b"Debugmode: bad debug flags: `", letters, b"'"]);
        };
        self.m4.tracer.flags = flags;
        // GNU m4 loses the start of this call's own trace.
        self.m4.tracer.line.clear();
        Ok(())
    }

    pub(super) fn debugfile(&mut self) -> Result {
        self.m4
            .set_debug_file(self.optional(1), self.text(1), Some(self.location), self.cx)
    }
}
