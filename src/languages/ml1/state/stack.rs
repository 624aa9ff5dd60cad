//! The constructions being performed, and the pieces of text being scanned for them.

use super::call::Call;
use super::cursor::{Cursor, PieceKind, Sink};
use super::fault_kind::FaultKind;
use super::storage_limit::max_forwarding_depth;
use crate::engine::Limits;
use crate::languages::ml1::environment::{Depth, DisplayName, Semantics, VariableId};
use crate::languages::ml1::lexical::{Text, trimmed};
use crate::languages::ml1::recognition::DelimiterMatch;
use crate::source::Span;
use std::ops::Range;

/// Source text that has been scanned is dropped once there is this much.
const MAX_STALE_BYTES: usize = 16 * 1024;

/// The call at each level is written in the text of the cursor at that level. The cursor at the
/// next level is the text that it is scanning.
#[derive(Clone, Debug)]
pub struct Stack {
    pub calls: Vec<Call>,
    pub cursors: Vec<Cursor>,
    pub matches: Vec<DelimiterMatch>,
    pub temporaries: Vec<i64>,
    /// Each label, and the place after it. Those of one cursor are in order.
    pub labels: Vec<(i64, usize)>,
    /// As much of the source text as has been read and may still be wanted.
    pub source: Text,
    /// How much of that lies before the outermost construction, and so is not charged for.
    stale_len: usize,
    /// The level of the source text's cursor. It is above 0 in a fork, where the calls below it
    /// belong to the stopped run and supply arguments and variables.
    pub base: usize,
}

impl Default for Stack {
    fn default() -> Self {
        let source = Cursor {
            kind: PieceKind::Source,
            text_level: None,
            scope_level: None,
            start: 0,
            at: 0,
            end: 0,
            depth: Depth::default(),
            has_layer: true,
            labels: 0,
            label_search: None,
            sink: Sink::Output,
        };
        let (calls, matches, temporaries, labels) = Default::default();
        Self {
            calls,
            cursors: vec![source],
            matches,
            temporaries,
            labels,
            source: Text::default(),
            stale_len: 0,
            base: 0,
        }
    }
}

impl Stack {
    #[inline]
    pub fn cursor(&self) -> &Cursor {
        &self.cursors[self.cursors.len() - 1]
    }

    #[inline]
    pub fn cursor_mut(&mut self) -> &mut Cursor {
        let top = self.cursors.len() - 1;
        &mut self.cursors[top]
    }

    /// The level of the newest call.
    #[inline]
    pub fn top(&self) -> usize {
        self.calls.len() - 1
    }

    #[inline]
    pub fn call(&self) -> &Call {
        &self.calls[self.top()]
    }

    #[inline]
    pub fn call_mut(&mut self) -> &mut Call {
        let top = self.top();
        &mut self.calls[top]
    }

    /// The whole text that a cursor's piece is part of.
    #[inline]
    pub fn text(&self, cursor: &Cursor) -> &Text {
        Self::text_among(&self.calls, &self.source, cursor)
    }

    #[inline]
    pub fn text_among<'a>(calls: &'a [Call], source: &'a Text, cursor: &Cursor) -> &'a Text {
        cursor.text_level.map_or(source, |text_level| {
            &calls[text_level as usize].definition.replacement
        })
    }

    /// The text in which the call at `level` stands.
    #[inline]
    pub fn text_at(&self, level: usize) -> &Text {
        self.text(&self.cursors[level])
    }

    #[inline(always)]
    pub fn delimiters(&self, level: usize) -> &[DelimiterMatch] {
        &self.matches[self.calls[level].matches.clone()]
    }

    /// An argument as it is written, with the spaces around it. They count from 1.
    #[inline(always)]
    pub fn argument(&self, level: usize, number: usize) -> Option<Range<usize>> {
        let delimiters = self.delimiters(level);
        Some(delimiters.get(number.checked_sub(1)?)?.end..delimiters.get(number)?.start)
    }

    #[inline(always)]
    pub fn trimmed_argument(&self, level: usize, number: usize) -> Option<Range<usize>> {
        Some(trimmed(
            &self.text_at(level).bytes,
            self.argument(level, number)?,
        ))
    }

    /// From the name to the closing delimiter.
    pub fn extent(&self, level: usize) -> Range<usize> {
        let delimiters = self.delimiters(level);
        delimiters[0].start..delimiters[delimiters.len() - 1].end
    }

    pub fn span(&self, level: usize) -> Option<Span> {
        self.text_at(level).span(self.extent(level))
    }

    pub fn display_name(&self, level: usize) -> &DisplayName {
        &self.calls[level].definition.display_names[self.delimiters(level)[0].branch as usize]
    }

    /// Where the temporary variables of the call at `level` are.
    #[inline]
    pub fn temporaries_of(&self, level: usize) -> Range<usize> {
        let call = &self.calls[level];
        let count = if let Semantics::Macro { temporaries, .. } = call.definition.semantics {
            temporaries
        } else {
            0
        };
        call.temporaries..call.temporaries + count as usize
    }

    /// The call and the number of the argument that the piece at `level` is, if it is one.
    pub fn argument_scanned(&self, level: usize) -> Option<(usize, usize)> {
        match self.cursors[level].kind {
            PieceKind::Operand => Some((level - 1, self.calls[level - 1].argument.into())),
            PieceKind::Argument { level, number } => Some((level as usize, number as usize)),
            _ => None,
        }
    }

    /// A cursor for part of the call at `level`, in the scope of the text around that call.
    #[inline]
    pub fn cursor_within(
        &self,
        level: usize,
        range: Range<usize>,
        kind: PieceKind,
        sink: Sink,
    ) -> Cursor {
        let Cursor {
            text_level,
            scope_level,
            depth,
            ..
        } = self.cursors[level];
        let (Range { start, end }, labels) = (range, self.labels.len());
        Cursor {
            kind,
            text_level,
            scope_level,
            start,
            at: start,
            end,
            depth,
            has_layer: false,
            labels,
            label_search: None,
            sink,
        }
    }

    /// A cursor for an argument or a delimiter of the macro that the newest piece of text belongs to.
    #[inline(always)]
    pub fn inserted_cursor(
        &self,
        element: VariableId,
        is_protected: bool,
        limits: &Limits,
    ) -> Result<Cursor, FaultKind> {
        let illegal = FaultKind::IllegalElement(element);
        let level = self.cursor().scope_level.ok_or(illegal)?;
        let number = u32::try_from(element.number).map_err(|_| illegal)?;
        let (call, index) = (level as usize, number as usize);
        let (range, kind) = match element.flag {
            b'A' => (
                self.trimmed_argument(call, index),
                PieceKind::Argument { level, number },
            ),
            b'B' => (
                self.argument(call, index),
                PieceKind::Argument { level, number },
            ),
            _ => (
                self.delimiters(call).get(index).map(|found| found.range()),
                PieceKind::Delimiter { level, number },
            ),
        };
        let mut cursor = self.cursor_within(call, range.ok_or(illegal)?, kind, self.cursor().sink);
        if !is_protected {
            cursor.depth = self.cursor().depth;
        }
        if (self.call().nesting - self.calls[call].nesting) as usize > max_forwarding_depth(limits)
        {
            return Err(FaultKind::ForwardedTooDeep);
        }
        Ok(cursor)
    }

    #[inline]
    pub fn pop_call(&mut self) {
        if let Some(call) = self.calls.pop() {
            self.matches.truncate(call.matches.start);
            self.temporaries.truncate(call.temporaries);
        }
    }

    /// Empties the source text, unless calls below the base refer to it.
    pub fn restart_source(&mut self) {
        self.matches
            .truncate(self.calls.last().map_or(0, |call| call.matches.end));
        if self.base == 0 {
            self.source.truncate(0);
            self.stale_len = 0;
        }
        let end = self.source.len();
        let cursor = self.cursor_mut();
        (cursor.start, cursor.at, cursor.end, cursor.label_search) = (end, end, end, None);
    }

    #[inline]
    pub fn memory_size(&self) -> usize {
        self.calls.len() * size_of::<(Call, Cursor)>()
            + size_of_val(&self.matches[..])
            + size_of_val(&self.temporaries[..])
            + size_of_val(&self.labels[..])
            + (self.source.len() - self.stale_len)
    }

    /// The kind and name of the call at `level`, as in "macro MCSUB (" or "insert %".
    pub fn describe_call(&self, level: usize) -> String {
        self.calls[level]
            .definition
            .describe(self.delimiters(level)[0].branch)
    }

    /// The number of arguments of the newest call, which is an operation macro.
    #[inline]
    pub fn argument_count(&self) -> u8 {
        self.call().matches.len() as u8 - 1
    }

    /// Which of its alternatives a delimiter of the newest call is.
    #[inline]
    pub fn branch(&self, delimiter: usize) -> u32 {
        self.matches[self.call().matches.start + delimiter].branch
    }

    /// Marks the source text before the point of scan as stale, if no call or jump is in progress.
    /// The message for a missing label quotes the MCGO.
    #[inline]
    pub fn mark_stale_source(&mut self) {
        if let [cursor] = self.cursors[..]
            && cursor.label_search.is_none()
        {
            self.stale_len = cursor.at;
        }
    }

    /// Drops the stale source text, if there is enough of it, and says whether it did.
    #[inline]
    pub fn drop_stale_source(&mut self) -> bool {
        let ([cursor], source) = (&mut self.cursors[..], &mut self.source) else {
            return false;
        };
        let is_stale =
            cursor.at >= MAX_STALE_BYTES.max(source.len() / 2) && cursor.label_search.is_none();
        if is_stale {
            source.drop_front(cursor.at);
            (cursor.at, cursor.end, self.stale_len) = (0, source.len(), 0);
        }
        is_stale
    }

    /// Makes the text of the newest call the source text, so that new input is read in its scope.
    pub fn rebase(&mut self) {
        let base = self.calls.len();
        if self.cursors.len() == base {
            let mut cursor = self.cursor_within(base - 1, 0..0, PieceKind::Source, Sink::Output);
            if matches!(self.call().definition.semantics, Semantics::Macro { .. }) {
                cursor.scope_level = Some(base as u32 - 1);
            }
            self.cursors.push(cursor);
        }
        self.labels.truncate(self.cursor().labels);
        let cursor = self.cursor_mut();
        (cursor.kind, cursor.text_level, cursor.sink) = (PieceKind::Source, None, Sink::Output);
        self.base = base;
    }
}
