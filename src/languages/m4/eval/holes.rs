//! What happens at a hole in the input: more of a file is read, or a shared list is used.

use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::{Hole, SharedList, Value};
use crate::languages::m4::text::Class;

impl M4 {
    /// Deals with a hole at which a token would start. `false` at the end of the input.
    #[inline(never)]
    pub(super) fn read_hole(&mut self, cx: &mut Context) -> Result<bool> {
        Ok(self.take_list_as_arguments(cx)? || self.fill_hole(cx)?)
    }

    /// Puts text in place of the first hole, or nothing at the end of a file. `false` if there is no hole.
    #[inline(never)]
    pub(super) fn fill_hole(&mut self, cx: &mut Context) -> Result<bool> {
        self.locate(cx)?;
        let (text, more) = match self.input.hole() {
            None => return Ok(false),
            Some(Hole::List(list)) => (list.to_text(), None),
            Some(&Hole::File(file)) => self.read_more(file, cx)?,
        };
        self.frames
            .adjust(self.input.fill_hole(text.whole(), more)?);
        self.check_storage()?;
        Ok(true)
    }

    /// The list that is next, if its text would be read as its elements.
    fn next_list(&self) -> Option<SharedList> {
        let Some(Hole::List(list)) = self.input.hole() else {
            return None;
        };
        let is_usable = self.syntax.plain_pair() == Some(list.quotes());
        (is_usable && !self.calls.is_empty()).then(|| list.clone())
    }

    /// Inside a string, makes the list that is next part of the argument, as it is.
    pub(super) fn embed_list(&mut self) -> bool {
        let Some(list) = self.next_list() else {
            return false;
        };
        self.arguments.embed(list);
        self.input.skip_hole();
        true
    }

    fn take_list_as_arguments(&mut self, cx: &mut Context) -> Result<bool> {
        let Some(list) = self.next_list().filter(|list| list.len() > 2) else {
            return Ok(false);
        };
        let location = self.locate_next(cx)?;
        let Some(call) = self.calls.last_mut().filter(|it| it.argument.brackets == 0) else {
            return Ok(false);
        };
        call.argument_location = location;
        let (argument, stack) = (&mut call.argument, &mut self.arguments);
        // Its ends may be joined to the text on either side.
        let has_start = stack.text.len() > argument.start || argument.value != Value::Text;
        let is_separator = |byte| self.syntax.class(byte) == Class::SEPARATOR;
        let has_end = !self.input.byte_after_hole().is_some_and(is_separator);
        if has_start {
            stack.text.append(list.get(0));
            argument.finish(stack.text.len(), stack.text.len(), stack);
        }
        if let Some(middle) = list.part(usize::from(has_start)..list.len() - usize::from(has_end)) {
            stack.push_elements(middle);
        }
        (argument.start, argument.is_at_start) = (stack.text.len(), false);
        match has_end {
            true => stack.text.append(list.get(list.len() - 1)),
            false => argument.value = Value::Shared,
        }
        self.input.skip_hole();
        if cx.checks {
            self.checker.note_comma(None, None);
        }
        Ok(true)
    }
}
