//! What scans of replacement text have found, so that a macro's text is read once and not at every call.

use super::definition::Definition;
use super::environment::Stamp;
use super::scanner::Mark;
use foldhash::HashMap;
use smallvec::SmallVec;
use std::rc::{Rc, Weak};

const MOST_FINDINGS: usize = 1 << 14;
const MOST_MARKS: usize = 16;

/// A scan of part of a macro's replacement, with all that its result depends on but for S6.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Question {
    /// Another definition may come to have this address, but never under the same stamp.
    pub text: *const Definition,
    pub at: usize,
    pub end: usize,
    pub stamp: Stamp,
}

/// The first construction that a scan comes to.
pub struct Finding {
    question: Question,
    pub start: usize,
    pub resume: usize,
    /// Leads nowhere if the scan came to the end instead.
    pub definition: Weak<Definition>,
    pub marks: SmallVec<[Mark; 4]>,
}

/// Nothing but speed depends on this, so a checkpoint goes without.
#[derive(Default)]
pub struct Memo(HashMap<(*const Definition, usize), Finding>);

impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Memo {
    #[inline]
    pub fn answer(&self, question: Question) -> Option<&Finding> {
        self.0
            .get(&(question.text, question.at))
            .filter(|finding| finding.question == question)
    }

    pub fn found(
        &mut self,
        question: Question,
        start: usize,
        resume: usize,
        definition: &Rc<Definition>,
        marks: &[Mark],
    ) {
        if marks.len() <= MOST_MARKS {
            self.keep(Finding {
                question,
                start,
                resume,
                definition: Rc::downgrade(definition),
                marks: marks.into(),
            });
        }
    }

    pub fn found_nothing(&mut self, question: Question) {
        let (start, resume) = (question.end, question.end);
        self.keep(Finding {
            question,
            start,
            resume,
            definition: Weak::new(),
            marks: SmallVec::new(),
        });
    }

    fn keep(&mut self, finding: Finding) {
        if self.0.len() == MOST_FINDINGS {
            self.0.clear();
        }
        self.0
            .insert((finding.question.text, finding.question.at), finding);
    }
}
