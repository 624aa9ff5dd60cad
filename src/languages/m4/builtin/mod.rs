//! The built-ins, each a method of the [`Call`] that is being carried out.

mod arithmetic;
mod choices;
mod debugging;
mod definitions;
mod input;
mod patterns;
mod strings;
mod system;
mod table;
mod translations;

pub use arithmetic::Number;
pub use choices::chosen_by_ifelse;
pub use patterns::RegexCache;
pub use strings::index;
pub use table::Builtin;
pub use translations::Translations;

use super::eval::Call;
use super::message::{Message, Result};
use super::state::{Arguments, StackFull};

impl<'a> Call<'a, '_> {
    #[inline(always)]
    pub(super) fn apply_builtin(&mut self, builtin: Builtin) -> Result {
        match builtin {
            Builtin::Ifelse => self.ifelse(),
            _ => self.apply_other(builtin),
        }
    }

    fn apply_other(&mut self, builtin: Builtin) -> Result {
        let keeps_lists = || match builtin {
            Builtin::Shift => true,
            Builtin::Ifdef | Builtin::Indir | Builtin::Original => self.arguments.starts_flat(),
            _ => false,
        };
        if !self.arguments.is_flat() && !keeps_lists() {
            return self.apply_flattened(builtin);
        }
        let (count, expected) = (self.arguments.len(), &builtin.signature().arguments);
        if count > *expected.end() {
            self.warn_of_excess()?;
        } else if count < *expected.start() {
            self.warn_of_too_few()?;
            // With only a text, those that work on text give what they can.
            return match builtin {
                Builtin::Index | Builtin::Regexp if count == 1 => self.give_number(0),
                Builtin::Substr | Builtin::Translit | Builtin::Patsubst => self.give_argument(1),
                _ => Ok(()),
            };
        }
        match builtin {
            Builtin::File => {
                self.give_name(&Box::<[u8]>::from(self.m4.files.name(self.location.file)))
            }
            Builtin::Line => self.give_number(self.location.line),
            Builtin::Program => self.give_name(&self.m4.settings.clone().program),
            Builtin::Original | Builtin::Indir => self.call_by_name(builtin),
            Builtin::Changecom => self.changecom(),
            Builtin::Changequote => self.changequote(),
            Builtin::Debugfile => self.debugfile(),
            Builtin::Debugmode => self.debugmode(),
            Builtin::Decr => self.add(-1),
            Builtin::Define | Builtin::Pushdef => self.define(builtin),
            Builtin::Defn => self.defn(),
            Builtin::Divert => self.divert(),
            Builtin::Divnum => self.give_number(self.m4.output.number()),
            Builtin::Dnl => self.dnl(),
            Builtin::Dumpdef => self.dumpdef(),
            Builtin::Errprint => self.errprint(),
            Builtin::Esyscmd => self.esyscmd(),
            Builtin::Eval => self.eval(),
            Builtin::Format => self.format(),
            Builtin::Ifdef => self.ifdef(),
            Builtin::Ifelse => self.ifelse(),
            Builtin::Include | Builtin::Sinclude => self.include(builtin),
            Builtin::Incr => self.add(1),
            Builtin::Index => self.give_number(index(self.text(1), self.text(2))),
            Builtin::Len => self.give_number(self.text(1).len()),
            Builtin::M4exit => self.m4exit(),
            Builtin::M4wrap => self.m4wrap(),
            Builtin::Maketemp if self.m4.settings.is_traditional => self.maketemp(),
            Builtin::Maketemp | Builtin::Mkstemp => self.mkstemp(),
            Builtin::Patsubst => self.patsubst(),
            Builtin::Popdef => self.undefine(1),
            Builtin::Regexp => self.regexp(),
            Builtin::Shift => self.give_quoted(1),
            Builtin::Substr => self.substr(),
            Builtin::Syscmd => self.syscmd(),
            Builtin::Sysval => self.give_number(self.m4.command_status),
            Builtin::Traceoff => self.set_traced(false),
            Builtin::Traceon => self.set_traced(true),
            Builtin::Translit => self.translit(),
            Builtin::Undefine => self.undefine(usize::MAX),
            Builtin::Undivert => self.undivert(),
            Builtin::Unsupported => self.warn_of_unsupported(self.name),
        }
    }

    #[cold]
    fn apply_flattened(&mut self, builtin: Builtin) -> Result {
        let flat = self.arguments.flatten();
        self.with(self.name, flat.since(Default::default()), |call| {
            call.apply_builtin(builtin)
        })
    }

    /// Goes on as a call with another name or other arguments.
    fn with(
        &mut self,
        name: &[u8],
        arguments: Arguments,
        apply: impl FnOnce(&mut Call) -> Result,
    ) -> Result {
        apply(&mut Call {
            m4: self.m4,
            cx: self.cx,
            name,
            arguments,
            location: self.location,
        })
    }

    /// An argument that has no shared list in it. One that is missing is empty.
    #[inline(always)]
    fn text(&self, number: usize) -> &'a [u8] {
        self.arguments.slice(number).bytes()
    }

    fn optional(&self, number: usize) -> Option<&'a [u8]> {
        (number <= self.arguments.len()).then(|| self.text(number))
    }

    fn texts(&self) -> impl DoubleEndedIterator<Item = &'a [u8]> + use<'a> {
        self.arguments.iter().map(|argument| argument.slice.bytes())
    }

    fn give_name(&mut self, name: &[u8]) -> Result {
        self.give_in_quotes(|call| call.give_computed(name))
    }

    /// Gives what `make` writes.
    #[inline]
    fn give_made(&mut self, make: impl FnOnce(&mut Self, &mut Vec<u8>) -> Result) -> Result {
        let mut text = std::mem::take(&mut self.m4.scratch);
        make(self, &mut text)?;
        self.give_computed(&text)?;
        text.clear();
        self.m4.scratch = text;
        Ok(())
    }

    /// Refuses a result that is, or is about to be, `len` bytes long.
    fn check_len(&self, len: usize) -> Result {
        match len > self.m4.limits.stack {
            true => Err(StackFull.into()),
            false => Ok(()),
        }
    }

    #[cold]
    fn warn(&mut self, text: &[&[u8]]) -> Result {
        self.m4.warn(Message::new(text), self.cx)
    }

    /// The same, for what makes the run a failure.
    fn fail(&mut self, message: Message) -> Result {
        self.m4.exit_status = 1;
        self.m4.warn(message, self.cx)
    }

    fn warn_of_excess(&mut self) -> Result {
        self.warn_of_count(&[
            b"Warning: excess arguments to builtin `",
            self.name,
            b"' ignored",
        ])
    }

    fn warn_of_too_few(&mut self) -> Result {
        self.warn_of_count(&[b"Warning: too few arguments to builtin `", self.name, b"'"])
    }

    fn warn_of_count(&mut self, text: &[&[u8]]) -> Result {
        match self.m4.settings.is_quiet {
            true => Ok(()),
            false => self.warn(text),
        }
    }
}
