//! A piece of text being scanned.

use crate::languages::ml1::environment::Depth;
use std::num::NonZeroI64;

/// What a piece of text is. Calls are named by their levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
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
pub struct LabelSearch {
    pub label: NonZeroI64,
    /// Where the MCGO that began it starts.
    pub from: usize,
}

/// A piece of text being scanned. Every piece is part of the source text or of a running macro's
/// replacement.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub kind: PieceKind,
    /// The call whose replacement the piece is part of; none for the source text.
    pub text_level: Option<u32>,
    /// The call whose arguments and temporary variables it sees.
    pub scope_level: Option<u32>,
    pub start: usize,
    pub at: usize,
    pub end: usize,
    pub depth: Depth,
    /// Whether the layer at `depth` is this piece's own.
    pub has_layer: bool,
    /// Where its labels start among the stack's.
    pub labels: usize,
    pub label_search: Option<LabelSearch>,
    pub sink: Sink,
}

/// Where the value of a piece of text goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sink {
    Output,
    /// An argument of an operation macro or an insert, whose value goes no further.
    Operand,
    /// An operand that may later be scanned or output, and so keeps its origins.
    TrackedOperand,
}
