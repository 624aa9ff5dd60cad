//! An atom as one word, which is quick to hash and compare.

use foldhash::quality::FixedState;
use std::hash::BuildHasher;

/// The bytes of a short atom, or the hash of a longer one, which another may share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AtomKey(u64);

impl AtomKey {
    /// No other atom has the key of one that is up to this long.
    pub const MAX_EXACT_LEN: usize = 7;

    #[inline(always)]
    pub fn of(atom: &[u8]) -> Self {
        Self(if atom.len() <= Self::MAX_EXACT_LEN {
            atom.iter().fold(1, |key, &byte| key << 8 | u64::from(byte))
        } else {
            FixedState::default().hash_one(atom) | 1 << 63
        })
    }
}
