//! Making, ending, copying and calling definitions.

use super::Builtin;
use crate::engine::{Change, CopyKind};
use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::eval::Call;
use crate::languages::m4::message::{Message, Result};
use crate::languages::m4::regex::Captures;
use crate::languages::m4::state::{Body, Location, Value};
use crate::languages::m4::text::{Text, lossy};

impl Call<'_, '_> {
    /// `define` or `pushdef`.
    pub(super) fn define(&mut self, builtin: Builtin) -> Result {
        if self.arguments.get(1).builtin.is_some() {
            return self.warn_of_bad_name();
        }
        let (name, value) = (self.text(1), self.arguments.get(2));
        let body = match value.builtin {
            Some(builtin) => Body::Builtin(builtin),
            None => {
                self.m4
                    .warn_of_sequences(name, value.slice.bytes(), self.location, self.cx)?;
                let mut text = value.slice.to_text();
                self.note_storage(&mut text, || format!("stored it in {}", lossy(name)));
                Body::text(text)
            }
        };
        // A library's own macro for defining is of less interest than where the name was written.
        let written = self
            .arguments
            .get(1)
            .slice
            .origin()
            .filter(|it| !it.is_pinned());
        let at = written.or(self.called_at().map(|it| it.start));
        let change = match builtin {
            Builtin::Pushdef => self.m4.symbols.push(self.arguments.key(1), body, at),
            _ => self.m4.symbols.define(self.arguments.key(1), body, at),
        };
        self.cx.watcher.changed(name, change);
        Ok(())
    }

    pub(super) fn note_storage(&mut self, text: &mut Text, how: impl Fn() -> String) {
        if self.cx.tracks_text {
            let copy = self.copier(how);
            text.relabel(|origin, len| {
                self.cx
                    .watcher
                    .copied(origin, len, CopyKind::Storage, &copy)
            });
        }
    }

    fn warn_of_bad_name(&mut self) -> Result {
        self.warn(&[b"Warning: ", self.name, b": invalid macro name ignored"])
    }

    /// Ends at most so many definitions of each name.
    pub(super) fn undefine(&mut self, most: usize) -> Result {
        for number in 1..=self.arguments.len() {
            if self.m4.symbols.pop(self.arguments.key(number), most) {
                self.cx.watcher.changed(self.text(number), Change::Ended);
            }
        }
        Ok(())
    }

    pub(super) fn defn(&mut self) -> Result {
        if self.arguments.len() > 1 {
            for name in self.texts() {
                match self.m4.symbols.get(name).and_then(|it| it.builtin()) {
                    Some(Builtin::Unsupported) => self.warn_of_unsupported(name)?,
                    Some(_) => {
                        self.warn(&[b"Warning: cannot concatenate builtin `", name, b"'"])?
                    }
                    None => {}
                }
            }
        }
        for number in (1..=self.arguments.len()).rev() {
            let name = self.text(number);
            let Some(definition) = self.m4.symbols.get(self.arguments.key(number)).cloned() else {
                continue;
            };
            match &definition.body {
                Body::Text(template) => self.give_in_quotes(|call| {
                    call.give_slice(template.text.whole(), || {
                        format!("took it from {}", lossy(name))
                    })
                })?,
                _ if self.arguments.len() > 1 => {}
                Body::Builtin(Builtin::Unsupported) => self.warn_of_unsupported(name)?,
                &Body::Builtin(builtin) => {
                    if let Some(call) = self.m4.calls.last_mut() {
                        call.argument.value = Value::Builtin(builtin);
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn warn_of_unsupported(&mut self, name: &[u8]) -> Result {
        self.warn(&[
            b"builtin `",
            name,
            b"' requested by frozen file is not supported",
        ])
    }

    /// `indir` or `builtin`. Either may name the other, any number of times.
    pub(super) fn call_by_name(&mut self, mut builtin: Builtin) -> Result {
        let (mut name, mut arguments) = (self.name, self.arguments);
        loop {
            if arguments.get(1).builtin.is_some() {
                return self.with(name, arguments, |call| call.warn_of_bad_name());
            }
            (name, arguments) = (arguments.get(1).slice.bytes(), arguments.rest());
            builtin = if builtin == Builtin::Original {
                match Builtin::named(name) {
                    Some(builtin) => builtin,
                    None => return self.warn(&[b"undefined builtin `", name, b"'"]),
                }
            } else {
                let Some(definition) = self.m4.symbols.get(name).cloned() else {
                    return self.warn(&[b"undefined macro `", name, b"'"]);
                };
                match &definition.body {
                    &Body::Builtin(builtin) => builtin,
                    Body::Text(template) => {
                        return self.with(name, arguments, |call| call.substitute(template));
                    }
                }
            };
            if !matches!(builtin, Builtin::Indir | Builtin::Original) || !arguments.starts_flat() {
                return self.with(name, arguments, |call| call.apply_builtin(builtin));
            }
        }
    }
}

impl M4 {
    /// For `--warn-macro-sequence`.
    #[inline]
    pub(in crate::languages::m4) fn warn_of_sequences(
        &mut self,
        name: &[u8],
        text: &[u8],
        location: Location,
        cx: &mut Context,
    ) -> Result {
        let Some(regex) = self.settings.suspect_sequence.clone() else {
            return Ok(());
        };
        let (mut captures, mut from) = (Captures::default(), 0);
        while from < text.len() && regex.find_at(text, from, &mut captures)? {
            let found = captures.get(0).unwrap_or(from..from);
            from = found.end + usize::from(found.is_empty());
            if !found.is_empty() {
                let text = [
                    b"Warning: definition of `",
                    name,
                    b"' contains sequence `",
                    &text[found],
                    b"'",
                ];
                self.warn(Message::new(&text).at(location), cx)?;
            }
        }
        Ok(())
    }
}
