//! The built-ins that steer the input and the output.

use super::Builtin;
use super::arithmetic::Number;
use crate::languages::m4::eval::Call;
use crate::languages::m4::message::{Message, Result};
use crate::languages::m4::text::{Delimiters, Text};

/// What a wrapped text counts against the stack limit, beside its bytes.
const WRAPPED_OVERHEAD: usize = 96;

impl Call<'_, '_> {
    pub(super) fn dnl(&mut self) -> Result {
        if !self.m4.skip_line(self.cx)? {
            self.m4.locate_next(self.cx)?;
            self.warn(&[b"Warning: end of file treated as newline"])?;
        }
        Ok(())
    }

    pub(super) fn changequote(&mut self) -> Result {
        let quotes = self
            .delimiters(b"'")
            .unwrap_or_else(Delimiters::default_quotes);
        self.m4.syntax.set_quotes(quotes);
        Ok(())
    }

    pub(super) fn changecom(&mut self) -> Result {
        let comments = self
            .delimiters(b"\n")
            .unwrap_or_else(|| Delimiters::new(b"", b""));
        self.m4.syntax.set_comments(comments);
        Ok(())
    }

    /// `None` if there are no arguments.
    fn delimiters(&self, default_close: &[u8]) -> Option<Delimiters> {
        let close = self.optional(2).unwrap_or(default_close);
        Some(Delimiters::closed_by_default(
            self.optional(1)?,
            close,
            default_close,
        ))
    }

    pub(super) fn m4wrap(&mut self) -> Result {
        let most = if self.m4.settings.is_traditional {
            1
        } else {
            usize::MAX
        };
        let mut text = Text::default();
        for (index, argument) in self.arguments.iter().take(most).enumerate() {
            if index > 0 {
                text.push(b" ", self.own_origin());
            }
            text.append(argument.slice);
        }
        self.note_storage(&mut text, || "saved it for the end of the input".into());
        self.m4.wrapped_bytes += WRAPPED_OVERHEAD + text.len();
        self.m4.wrapped.push((text, self.location));
        Ok(())
    }

    /// `include` or `sinclude`.
    pub(super) fn include(&mut self, builtin: Builtin) -> Result {
        let name = self.text(1);
        match self.m4.find_file(name, Some(self.location), self.cx)? {
            Ok((id, file)) => self.m4.push_file(id, file, self.location, self.cx),
            Err(_) if builtin == Builtin::Sinclude => Ok(()),
            Err(cause) => self.fail(Message::about_file("cannot open", name, &cause)),
        }
    }

    pub(super) fn divert(&mut self) -> Result {
        if let Some(number) = self.number_or(1, 0)? {
            self.m4.divert(number);
        }
        Ok(())
    }

    pub(super) fn undivert(&mut self) -> Result {
        if self.arguments.len() == 0 {
            return self.m4.undivert_all(self.cx);
        }
        for text in self.texts().filter(|it| !it.is_empty()) {
            match Number::parse(text).map(|number| self.m4.output.take(number.value)) {
                Some(Some(diversion)) => self.m4.undivert(diversion, self.cx)?,
                Some(None) => {}
                None if self.m4.settings.is_traditional => {
                    self.warn(&[b"non-numeric argument to builtin `", self.name, b"'"])?;
                }
                None => self.undivert_file(text)?,
            }
        }
        Ok(())
    }

    fn undivert_file(&mut self, name: &[u8]) -> Result {
        let mut more = match self.m4.find_file(name, Some(self.location), self.cx)? {
            Ok((_, file)) => Some(file),
            Err(cause) => {
                return self.m4.warn(
                    Message::about_file("cannot undivert", name, &cause),
                    self.cx,
                );
            }
        };
        while let Some(file) = more {
            let text;
            (text, more) = self.m4.read_more(file, self.cx)?;
            self.m4.write_slice(text.whole(), self.cx)?;
        }
        Ok(())
    }
}
