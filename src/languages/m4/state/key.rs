//! A name, in the form that is quickest to look up.

use std::hash::BuildHasher;

const HEAD_BYTES: usize = size_of::<u128>();

#[derive(Clone, Copy)]
pub struct Key<'a> {
    pub name: &'a [u8],
    /// Its first bytes, and then zeros. That is all of most names.
    pub head: u128,
}

impl<'a> Key<'a> {
    #[inline(never)]
    pub fn new(name: &'a [u8]) -> Self {
        let (mut head, len) = ([0; HEAD_BYTES], name.len().min(HEAD_BYTES));
        head[..len].copy_from_slice(&name[..len]);
        Self {
            name,
            head: u128::from_le_bytes(head),
        }
    }

    /// The same for the first `len` bytes of `text`. It is quicker if more follow.
    #[inline(always)]
    pub fn within(text: &'a [u8], len: usize) -> Self {
        const MASKS: [u128; HEAD_BYTES + 1] = {
            let (mut masks, mut len) = ([0; HEAD_BYTES + 1], 1);
            while len <= HEAD_BYTES {
                masks[len] = masks[len - 1] << 8 | 0xFF;
                len += 1;
            }
            masks
        };
        match text.first_chunk() {
            Some(&head) => Self {
                name: &text[..len],
                head: u128::from_le_bytes(head) & MASKS[len.min(HEAD_BYTES)],
            },
            None => Self::new(&text[..len]),
        }
    }

    /// Whether its head is all of it.
    #[inline(always)]
    pub fn is_short(self) -> bool {
        self.name.len() <= HEAD_BYTES
    }

    /// The last bytes of a name that is longer than its head, and no longer than the two together.
    #[inline(always)]
    fn tail(self) -> Option<u128> {
        let tail = self.name.last_chunk().copied().map(u128::from_le_bytes);
        tail.filter(|_| self.name.len() <= 2 * HEAD_BYTES)
    }

    #[inline(always)]
    pub fn hash(self) -> u64 {
        let hasher = foldhash::fast::FixedState::default();
        if self.is_short() {
            return hasher.hash_one(self.head);
        }
        match self.tail() {
            Some(tail) => hasher.hash_one((self.head, tail)),
            None => hasher.hash_one(self.name),
        }
    }
}

impl<'a> From<&'a [u8]> for Key<'a> {
    fn from(name: &'a [u8]) -> Self {
        Self::new(name)
    }
}

impl PartialEq for Key<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        let is_alike = self.head == other.head && self.name.len() == other.name.len();
        let is_rest_alike = || match self.tail() {
            Some(tail) => other.tail() == Some(tail),
            None => self.name == other.name,
        };
        is_alike && (other.is_short() || is_rest_alike())
    }
}
