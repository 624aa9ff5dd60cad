//! One link of a chain.

use super::definition::Definition;
use super::template::Template;
use crate::languages::gpm::syntax::Builtin;
use std::num::NonZeroU32;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LinkId(NonZeroU32);

impl LinkId {
    /// Index 0 is never a link, so that an `Option<LinkId>` takes no more space.
    pub(super) fn new(index: usize) -> Option<Self> {
        NonZeroU32::new(index as u32).map(Self)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0.get() as usize
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LinkKind {
    #[default]
    Unused,
    Builtin(Builtin),
    Library,
    User,
}

/// It fills exactly one cache line.
#[derive(Clone, Default)]
#[repr(align(64))]
pub struct Link {
    pub(super) key: u64,
    /// The next name in the same bucket, or the next unused link.
    pub(super) next: Option<LinkId>,
    pub(super) hides: Option<LinkId>,
    pub hidden_by: Option<LinkId>,
    /// The next older link that ends with the same call.
    pub next_local: Option<LinkId>,
    /// Greater for newer links.
    pub(super) serial: u64,
    pub kind: LinkKind,
    pub traced: bool,
    pub definition: Rc<Definition>,
    pub template: Option<Template>,
}
