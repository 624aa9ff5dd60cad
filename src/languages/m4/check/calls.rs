//! Arguments that are not what they were written to be.

use super::{SPLIT_ARGUMENT, SURPLUS_ARGUMENT, UNQUOTED_NAME};
use crate::languages::m4::M4;
use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::context::Context;
use crate::languages::m4::state::{Arguments, Body, CallFrame, CallSite, Stage, Template};
use crate::languages::m4::text::{lossy, words};
use crate::source::{Diagnostic, Position, Span, count, shorten};

/// What has been seen of each open call.
#[derive(Clone, Default)]
pub struct Checker(Vec<Notes>);

#[derive(Clone, Default)]
struct Notes {
    commas: Vec<Comma>,
    /// Whether some of its arguments came from a list, which may be as long as it likes.
    has_list: bool,
    /// A call with no arguments that is the whole of its first argument.
    bare_name: Option<CallSite>,
}

/// One that ends an argument.
#[derive(Clone)]
struct Comma {
    origin: Position,
    /// The call in the arguments whose result it was in.
    given_by: Option<CallSite>,
}

impl Checker {
    /// One with no origin of its own was made by `$@` or the like.
    pub fn note_comma(&mut self, origin: Option<Position>, given_by: Option<&CallSite>) {
        match (self.0.last_mut(), origin.filter(|it| !it.is_pinned())) {
            (Some(notes), Some(origin)) => notes.commas.push(Comma {
                origin,
                given_by: given_by.cloned(),
            }),
            (Some(notes), None) => notes.has_list = true,
            (None, _) => {}
        }
    }
}

impl M4 {
    /// A name has been read, and its call opened.
    pub(in crate::languages::m4) fn note_call(&mut self, has_arguments: bool) {
        if let [.., outer, inner] = &self.calls[..]
            && let Some(notes) = self.checker.0.last_mut()
            && !has_arguments
            && self.frames.details.top().is_some_and(|it| !it.is_computed)
            && inner.level == outer.level + 1
            && inner.mark.has_same_items(outer.mark)
            && inner.mark.text_len() == outer.argument.start
            && matches!(self.input.ready(), [b',' | b')', ..])
        {
            notes.bare_name = self.frames.site(inner.level);
        }
        self.checker.0.push(Notes::default());
    }

    /// The innermost open call has been entered.
    #[inline(never)]
    pub(in crate::languages::m4) fn check_call(&mut self, cx: &mut Context) {
        let (Some(notes), Some(call)) = (self.checker.0.pop(), self.calls.last()) else {
            return;
        };
        let arguments = self.arguments.since(call.mark);
        if let Some(name) = &notes.bare_name {
            self.check_name(name, arguments, cx);
        }
        if !notes.has_list {
            self.check_count(&notes.commas, arguments, cx);
        }
    }

    fn check_name(&self, bare: &CallSite, arguments: Arguments, cx: &mut Context) {
        let (frame, value) = (self.frames.top(), arguments.get(1).slice.bytes());
        let defines = match frame.definition.builtin() {
            Some(Builtin::Define | Builtin::Pushdef) => true,
            Some(Builtin::Undefine | Builtin::Popdef | Builtin::Ifdef | Builtin::Defn) => false,
            Some(Builtin::Dumpdef | Builtin::Traceon | Builtin::Traceoff) => false,
            _ => return,
        };
        // Macros often hold the names of others, so inside one only an absurd name is suspect.
        let is_in_macro =
            |it: &CallFrame| it.stage == Stage::Reading && it.definition.template().is_some();
        let is_suspect = value.first().is_none_or(u8::is_ascii_digit)
            || !self.frames.iter().rev().skip(1).any(is_in_macro)
                && (defines || self.symbols.get(value).is_none());
        if is_suspect && value != &*bare.definition.name {
            let (name, caller) = (&bare.definition.name, lossy(&frame.definition.name));
            let warning = Diagnostic::warning(format!(
                "{} is expanded before {caller} sees it",
                lossy(name)
            ))
            .at(
                bare.called_at,
                format!("{caller} is given <{}>", shorten(&lossy(value), 40)),
            )
            .help(format!(
                "write {} to mean the name itself",
                self.in_quotes(name)
            ));
            self.warn_of(&UNQUOTED_NAME, warning, cx);
        }
    }

    /// Whether a macro is one parameter in quotes, and so is there to pick it from a list.
    fn is_selector(&self, template: &Template) -> bool {
        let (text, quotes) = (template.text.bytes(), self.syntax.quotes());
        let inside = text
            .strip_prefix(&quotes.open[..])
            .and_then(|it| it.strip_suffix(&quotes.close[..]));
        matches!(inside, Some([b'$', b'1'..=b'9']))
    }

    fn check_count(&self, commas: &[Comma], arguments: Arguments, cx: &mut Context) {
        let (frame, given) = (self.frames.top(), arguments.len());
        let wanted = match &frame.definition.body {
            Body::Builtin(Builtin::Ifelse) => Some(given - usize::from(given % 3 == 2)),
            Body::Builtin(builtin) => Some(*builtin.signature().arguments.end()),
            Body::Text(template) if self.is_selector(template) => None,
            // A macro that takes no arguments may be there to be traced, or to drop them, unless it is a constant.
            Body::Text(template) => {
                let text = template.text.bytes();
                let is_constant = || {
                    !text.is_empty()
                        && words(text).all(|word| self.symbols.get(&text[word]).is_none())
                };
                self.last_used(template)
                    .filter(|&last| last > 0 || is_constant())
            }
        };
        let (Some(wanted), Some(call)) = (wanted, self.frames.last_call()) else {
            return;
        };
        let Some(surplus) = arguments
            .iter()
            .skip(wanted)
            .find(|it| !it.slice.is_empty())
        else {
            return;
        };
        // A call whose name or bracket was put together is meant to suit any macro.
        if call.len as usize <= frame.definition.name.len() {
            return;
        }
        let name = lossy(&frame.definition.name);
        let sum = format!(
            "{name} uses {}, and is given {given}",
            count(wanted, "argument")
        );
        let stray = commas
            .iter()
            .find(|it| it.given_by.is_some() || !call.contains(it.origin));
        if let Some(Comma { origin, given_by }) = stray {
            let (place, label) = match given_by {
                Some(inner) => (
                    inner.called_at,
                    format!("{} gives a comma", lossy(&inner.definition.name)),
                ),
                None => (
                    Some(call),
                    "a parameter in this call brings in a comma".into(),
                ),
            };
            let warning = Diagnostic::warning(format!("an argument of {name} is split in two"))
                .at(place, label)
                .at(Span::at(*origin), "this comma")
                .note(sum)
                .help(
                    "put quotes around the argument, or around the text with the comma".to_owned(),
                );
            self.warn_of(&SPLIT_ARGUMENT, warning, cx);
        } else if frame.definition.template().is_some() {
            let help = match wanted {
                0 => format!(
                    "write {name}{}(…) if the brackets are plain text",
                    self.in_quotes(b"")
                ),
                _ => "if a comma is part of an argument, put quotes around the argument".into(),
            };
            let text = shorten(&lossy(surplus.slice.bytes()), 40);
            let warning = Diagnostic::warning(sum)
                .at(call, format!("<{text}> is dropped"))
                .help(help);
            self.warn_of(&SURPLUS_ARGUMENT, warning, cx);
        }
    }
}
