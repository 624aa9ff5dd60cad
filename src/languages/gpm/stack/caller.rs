//! Finding the macro whose text holds a call, for ARG and its kin.

use super::entered::Entered;
use crate::languages::gpm::chain::{Creator, Definition};
use crate::source::{Position, Span};

impl Entered {
    /// The frame of the macro whose text holds the top frame's call.
    ///
    /// A call in a quoted branch is made by whichever macro evaluates the branch, so the origin of its mark decides.
    /// One that no running macro holds belongs to the innermost of the user's.
    pub fn holder(&self, written_at: impl Fn(Position) -> Position) -> Option<usize> {
        let caller = self.depth() - 1;
        if self.definition_of(self.frame(caller)).is_some() {
            return Some(caller);
        }
        let macros = (1..=caller)
            .rev()
            .take_while(|&index| !self.frame(index).reads_source())
            .filter_map(|index| Some((index, self.definition_of(self.frame(index))?)));
        let call = self.top_call_origin().map(&written_at);
        let holds_call = |definition: &Definition| {
            definition.pieces().iter().any(|piece| {
                let (start, len) = (written_at(piece.origin), piece.len);
                call.is_some_and(|call| Span { start, len }.contains(call))
            })
        };
        let mut users = macros.filter(|(_, it)| it.creator != Creator::LibraryCall);
        let holder = users.clone().find(|(_, it)| holds_call(it));
        let holder = holder.or_else(|| users.find(|(_, it)| it.creator == Creator::User));
        holder.map(|(index, _)| index)
    }
}
