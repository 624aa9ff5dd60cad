//! The characters with which marks are output.
//!
//! A mark is stored by its kind. One from a file that names its own marks is known by its origin,
//! and is output as that file wrote it.

use super::syntax::Marks;
use crate::source::{Piece, Position, SourceId};
use foldhash::HashMap;
use std::rc::Rc;

/// The sources that have been read under other marks than those in force.
#[derive(Clone, Default)]
pub struct Spelling(Rc<HashMap<SourceId, Rc<Marks>>>);

impl Spelling {
    pub fn add(&mut self, source: SourceId, marks: Rc<Marks>) {
        Rc::make_mut(&mut self.0).insert(source, marks);
    }

    #[inline(always)]
    pub fn is_uniform(&self) -> bool {
        self.0.is_empty()
    }

    /// The marks under which the text from `origin` was read.
    pub fn marks_at<'a>(&'a self, origin: Option<Position>, in_force: &'a Marks) -> &'a Marks {
        let own = origin.and_then(|origin| self.0.get(&origin.source()));
        own.map_or(in_force, Rc::as_ref)
    }

    /// Whether any of this text needs its origin to be output rightly.
    pub fn affects(&self, pieces: &[Piece]) -> bool {
        let has_own_marks = |piece: &Piece| self.0.contains_key(&piece.origin.source());
        !self.is_uniform() && pieces.iter().any(has_own_marks)
    }
}
