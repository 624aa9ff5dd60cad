//! Names that are called by mistake, and names that by mistake are not.

use super::{SPACE_BEFORE_BRACKET, WORD_AS_CALL};
use crate::languages::m4::M4;
use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::context::Context;
use crate::languages::m4::state::{Body, Definition, Parameter, Special, Template};
use crate::languages::m4::text::{Class, lossy, string_len, word_len, words};
use crate::source::{Diagnostic, Span};
use std::ops::Range;

impl M4 {
    /// Looks at the words of the stretch that is next, and at any name that ends it.
    #[inline(never)]
    pub(in crate::languages::m4) fn check_words(
        &self,
        len: usize,
        has_name: bool,
        cx: &mut Context,
    ) {
        let text = self.input.ready();
        let mut at = 0;
        while at < len {
            let (class, rest) = (self.syntax.class(text[at]), &text[at..]);
            at += if class.is(Class::QUOTE) {
                string_len(rest, self.syntax.quotes()).unwrap_or(len)
            } else if class.is(Class::COMMENT) {
                memchr::memchr(self.syntax.comments().close[0], &rest[1..]).map_or(len, |it| it + 2)
            } else if class.is(Class::LETTER) {
                self.check_word(at..at + word_len(rest), cx);
                word_len(rest)
            } else {
                1
            };
        }
        if has_name {
            self.check_word(len..len + word_len(&text[len..]), cx);
        }
    }

    fn check_word(&self, word: Range<usize>, cx: &mut Context) {
        let text = self.input.ready();
        let (before, name, after) = (&text[..word.start], &text[word.clone()], &text[word.end..]);
        let Some((definition, span)) = self
            .symbols
            .get(name)
            .and_then(|it| Some((it, self.span_of(&word)?)))
        else {
            return;
        };
        let (blanks, shown) = (
            after.iter().take_while(|it| b" \t".contains(it)).count(),
            lossy(name),
        );
        if let (1.., [b'(', inside @ ..]) = (blanks, &after[blanks..]) {
            if self.wants_bracket(definition, inside) {
                let outcome = match definition.is_blind() {
                    true => "is not called",
                    false => "is called with no arguments",
                };
                let warning = Diagnostic::warning(format!("{shown} {outcome}"))
                    .at(span, "a space comes between this name and its bracket")
                    .help(format!(
                        "write {shown}(…), or {} if it is plain text",
                        self.in_quotes(name)
                    ));
                self.warn_of(&SPACE_BEFORE_BRACKET, warning, cx);
            }
        } else if !definition.is_blind()
            && is_in_sentence(before, name, after)
            && self.is_odd_in_prose(definition)
        {
            let warning = Diagnostic::warning(format!("the word {shown} is taken for a call"))
                .at(span, "this is a macro's name")
                .help(format!("write {} to keep it as text", self.in_quotes(name)));
            self.warn_of(&WORD_AS_CALL, warning, cx);
        }
    }

    /// Where some of the next bytes were written, if that was in one piece.
    fn span_of(&self, bytes: &Range<usize>) -> Option<Span> {
        let origin = |offset| self.input.origin_at(self.input.height() - offset);
        let span = Span::between(origin(bytes.start)?, origin(bytes.end - 1)?);
        (span.len as usize == bytes.len()).then_some(span)
    }

    /// Whether the text `inside` a bracket is more likely a macro's arguments than an aside.
    fn wants_bracket(&self, definition: &Definition, inside: &[u8]) -> bool {
        let builtin = match &definition.body {
            Body::Text(template) => return self.needs_arguments(template),
            Body::Builtin(builtin) => *builtin,
        };
        let is_quoted = inside
            .first()
            .is_some_and(|&it| self.syntax.class(it).is(Class::QUOTE));
        match builtin {
            _ if *builtin.signature().arguments.end() == 0 => false,
            _ if is_quoted || definition.name.contains(&b'_') => true,
            Builtin::Define => inside.get(word_len(inside)) == Some(&b','),
            Builtin::Eval => inside.first().is_some_and(u8::is_ascii_digit),
            // These are English words, or functions in other languages.
            Builtin::Original
            | Builtin::Format
            | Builtin::Include
            | Builtin::Index
            | Builtin::Len => false,
            Builtin::Mkstemp
            | Builtin::Regexp
            | Builtin::Shift
            | Builtin::Substr
            | Builtin::Sysval => false,
            _ => true,
        }
    }

    /// Whether a macro uses arguments, and does not count them.
    fn needs_arguments(&self, template: &Template) -> bool {
        let parts = template.parts(self.settings.is_traditional);
        let has = |parameter| parts.iter().any(|part| part.parameter == parameter);
        self.last_used(template) != Some(0) && !has(Parameter::Other(Special::Count))
    }

    /// A macro that stands for a constant is meant for prose. One that lacks its arguments, or gives nothing, is not.
    fn is_odd_in_prose(&self, definition: &Definition) -> bool {
        match &definition.body {
            Body::Text(template) => {
                let text = template.text.bytes();
                let is_choice = |word| {
                    self.symbols
                        .get(&text[word])
                        .is_some_and(|it| it.builtin() == Some(Builtin::Ifelse))
                };
                let is_wanted = self.output.number() >= 0 || !self.calls.is_empty();
                is_wanted && self.needs_arguments(template) && !words(text).any(is_choice)
            }
            Body::Builtin(builtin) => {
                !matches!(builtin, Builtin::Dnl | Builtin::Divnum | Builtin::Sysval)
            }
        }
    }
}

/// Whether a name looks like a word with another before it, and another or a stop after it.
fn is_in_sentence(before: &[u8], name: &[u8], after: &[u8]) -> bool {
    let goes_on = match after {
        [b' ', next, ..] => next.is_ascii_alphabetic(),
        [b'.' | b',' | b';' | b':' | b'!' | b'?', next, ..] => next.is_ascii_whitespace(),
        _ => false,
    };
    let follows_word = matches!(before, [.., last, b' '] if last.is_ascii_alphabetic());
    follows_word && goes_on && name.iter().all(u8::is_ascii_lowercase)
}
