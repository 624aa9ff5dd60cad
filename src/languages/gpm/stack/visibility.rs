//! Which frames are the user's, and which are internal to a library.
//!
//! A call that the user wrote is visible. A call that a library makes is hidden, unless it evaluates the user's
//! quoted text or calls a macro that the user named. Those two are located at the user's call of the library.
//!
//! Origins are not consulted, because a batch run keeps fewer of them and must report the same frames.

use super::call::Call;
use super::entered::Entered;
use super::frame::{Body, Frame};
use super::input::Author;
use crate::languages::gpm::chain::Creator;
use crate::languages::gpm::text::mark;
use crate::source::Span;

/// The name of a frame in which a library evaluates the user's text.
const QUOTED_TEXT: &[u8] = b"quoted text";

impl Entered {
    /// Whether the text that `frame` is evaluating was written in a library.
    pub fn has_library_text(&self, frame: &Frame) -> bool {
        match frame.body {
            Body::Nothing | Body::Isolated => false,
            Body::Item | Body::Within => frame.call.from_library,
            Body::Macro(_) | Body::Planned(_) => self
                .definition_of(frame)
                .is_some_and(|definition| definition.creator.is_library_source()),
            Body::Input(_) => matches!(self.author_of(frame), Some(Author::Library(_))),
        }
    }

    /// Whether `call`, which the text of `opener` began, was written in a library.
    pub fn is_library_call(&self, call: Call, opener: &Frame) -> bool {
        match self.author_of(opener) {
            Some(Author::SavedChain) => false,
            _ => call.from_library || self.has_library_text(opener),
        }
    }

    /// The same, of the call that made frame `index`, which is not 0.
    pub fn is_called_by_library(&self, index: usize) -> bool {
        self.is_library_call(self.frame(index).call, self.frame(index - 1))
    }

    /// Whether frame `index` is a library's EVAL of the user's text, and that text has something to evaluate.
    pub fn is_quoted_text(&self, index: usize) -> bool {
        let items = self.items(index);
        let is_evaluated = |&byte: &u8| byte >= mark::CALL && byte != mark::SEPARATOR;
        self.frame(index).call.from_library
            && items.bytes(0) == b"EVAL"
            && items.get(1).is_some_and(|text| {
                text.iter().any(is_evaluated) && !text.contains(&mark::LIBRARY_CALL)
            })
    }

    pub fn is_hidden(&self, index: usize) -> bool {
        self.is_called_by_library(index)
            && !self.is_quoted_text(index)
            && !self.is_named_by_user(index)
    }

    /// Whether a library's call is of a macro that the user chose, as the one given to MAP is.
    fn is_named_by_user(&self, index: usize) -> bool {
        let (frame, caller) = (self.frame(index), self.frame(index - 1));
        !frame.call.from_library
            && match self.definition_of(frame) {
                Some(definition) => {
                    matches!(definition.creator, Creator::User | Creator::PublicMacro(_))
                }
                // A built-in, or no macro at all: the name is the user's if it is one of the caller's items.
                None => {
                    self.text_of(caller).bytes[frame.call.mark_at as usize + 1] == mark::PARAMETER
                }
            }
    }

    /// The name that frame `index` is shown under.
    pub fn shown_name(&self, index: usize) -> &[u8] {
        if self.is_quoted_text(index) {
            QUOTED_TEXT
        } else {
            self.items(index).bytes(0)
        }
    }

    /// Where frame `index` is shown as called. For a visible frame, that is never in a library.
    pub fn shown_call(&self, index: usize) -> Option<Span> {
        self.called_at(if self.is_hidden(index) {
            index
        } else {
            self.user_call(index)
        })
    }

    /// The innermost frame, from `index` outwards, whose call the user wrote.
    pub fn user_call(&self, index: usize) -> usize {
        (1..=index)
            .rev()
            .find(|&index| !self.is_called_by_library(index))
            .unwrap_or(index)
    }
}
