//! The constructions being performed, and the pieces of text being scanned for them.

use super::alphabet::trimmed;
use super::definition::{Definition, Meaning};
use super::environment::Depth;
use super::operating::Stage;
use super::scanner::Mark;
use super::text::Text;
use super::values::Sink;
use crate::source::Span;
use std::num::NonZeroI64;
use std::ops::Range;
use std::rc::Rc;

/// A macro call or an insert that has all its delimiters.
#[derive(Clone, Debug)]
pub struct Call {
    pub definition: Rc<Definition>,
    /// Its delimiters, name first, among the stack's marks.
    pub marks: Range<usize>,
    /// Where its temporary variables start among the stack's.
    pub temporaries: usize,
    /// How many calls of macros had been made, this one included.
    pub number: i64,
    /// The calls of substitution macros in progress, this one included.
    pub nesting: u32,
    /// How long the values and the output were when it was entered.
    pub values: usize,
    pub output: u64,
    /// For an operation macro or an insert, the argument being evaluated: its number, the start of its value, and
    /// what it is for.
    pub argument: u8,
    pub operand: usize,
    pub stage: Stage,
}

/// What a piece of text is. Calls are named by their levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Source,
    Replacement,
    /// An argument that its own operation macro or insert is evaluating.
    Operand,
    Argument {
        level: u32,
        number: u32,
    },
    Delimiter {
        level: u32,
        number: u32,
    },
}

/// A forward search for a label.
#[derive(Clone, Copy, Debug)]
pub struct Seek {
    pub label: NonZeroI64,
    /// Where the MCGO that began it starts.
    pub from: usize,
}

/// A piece of text being scanned. Every piece is part of the source text or of a running macro's replacement.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub role: Role,
    /// The call whose replacement the piece is part of; none for the source text.
    pub home: Option<u32>,
    /// The call whose arguments and temporary variables it sees.
    pub owner: Option<u32>,
    pub start: usize,
    pub at: usize,
    pub end: usize,
    pub depth: Depth,
    /// Whether the layer at `depth` is this piece's own.
    pub has_layer: bool,
    /// Where its labels start among the stack's.
    pub labels: usize,
    pub seeks: Option<Seek>,
    pub sink: Sink,
}

/// The call at each level stands in the text of the cursor at that level, and is scanning that of the next.
#[derive(Clone, Debug)]
pub struct Stack {
    pub calls: Vec<Call>,
    pub cursors: Vec<Cursor>,
    pub marks: Vec<Mark>,
    pub temporaries: Vec<i64>,
    /// Each label, and the place after it. Those of one cursor are in order.
    pub labels: Vec<(i64, usize)>,
    /// As much of the source text as has been read and may still be wanted.
    pub source: Text,
    /// The level of the source text's cursor. The calls below it are a stopped run's, which the text may look into.
    pub floor: usize,
}

impl Default for Stack {
    fn default() -> Self {
        let source = Cursor {
            role: Role::Source,
            home: None,
            owner: None,
            start: 0,
            at: 0,
            end: 0,
            depth: Depth::default(),
            has_layer: true,
            labels: 0,
            seeks: None,
            sink: Sink::Output,
        };
        let (calls, marks, temporaries, labels) = Default::default();
        Self {
            calls,
            cursors: vec![source],
            marks,
            temporaries,
            labels,
            source: Text::default(),
            floor: 0,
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
        cursor
            .home
            .map_or(source, |home| &calls[home as usize].definition.replacement)
    }

    /// The text in which the call at `level` stands.
    #[inline]
    pub fn text_at(&self, level: usize) -> &Text {
        self.text(&self.cursors[level])
    }

    #[inline(always)]
    pub fn delimiters(&self, level: usize) -> &[Mark] {
        &self.marks[self.calls[level].marks.clone()]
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

    pub fn title(&self, level: usize) -> &str {
        &self.calls[level].definition.titles[self.delimiters(level)[0].branch as usize]
    }

    /// Where the temporary variables of the call at `level` are.
    #[inline]
    pub fn temporaries_of(&self, level: usize) -> Range<usize> {
        let call = &self.calls[level];
        let count = if let Meaning::Macro { temporaries, .. } = call.definition.meaning {
            temporaries
        } else {
            0
        };
        call.temporaries..call.temporaries + count as usize
    }

    /// The call and the number of the argument that the piece at `level` is, if it is one.
    pub fn argument_scanned(&self, level: usize) -> Option<(usize, usize)> {
        match self.cursors[level].role {
            Role::Operand => Some((level - 1, self.calls[level - 1].argument.into())),
            Role::Argument { level, number } => Some((level as usize, number as usize)),
            _ => None,
        }
    }

    /// A cursor for part of the call at `level`, which sees what the text around that call sees.
    #[inline]
    pub fn cursor_within(
        &self,
        level: usize,
        range: Range<usize>,
        role: Role,
        sink: Sink,
    ) -> Cursor {
        let Cursor {
            home, owner, depth, ..
        } = self.cursors[level];
        let (Range { start, end }, labels) = (range, self.labels.len());
        Cursor {
            role,
            home,
            owner,
            start,
            at: start,
            end,
            depth,
            has_layer: false,
            labels,
            seeks: None,
            sink,
        }
    }

    /// The place after a label of the newest piece, or else where in `labels` it would go.
    #[inline]
    pub fn find_label(&self, label: i64) -> Result<usize, usize> {
        let first = self.cursor().labels;
        let found = self.labels[first..].binary_search_by_key(&label, |&(label, _)| label);
        found
            .map(|index| self.labels[first + index].1)
            .map_err(|index| first + index)
    }

    #[inline]
    pub fn pop_call(&mut self) {
        if let Some(call) = self.calls.pop() {
            self.marks.truncate(call.marks.start);
            self.temporaries.truncate(call.temporaries);
        }
    }

    /// Empties the source text, but for any that calls below the floor stand in.
    pub fn restart_source(&mut self) {
        self.marks
            .truncate(self.calls.last().map_or(0, |call| call.marks.end));
        if self.floor == 0 {
            self.source.truncate(0);
        }
        let end = self.source.len();
        let cursor = self.cursor_mut();
        (cursor.start, cursor.at, cursor.end, cursor.seeks) = (end, end, end, None);
    }

    #[inline]
    pub fn memory_size(&self) -> usize {
        self.calls.len() * size_of::<(Call, Cursor)>()
            + size_of_val(&self.marks[..])
            + size_of_val(&self.temporaries[..])
            + size_of_val(&self.labels[..])
            + self.source.len()
    }
}
