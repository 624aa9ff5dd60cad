//! Output that is held back, in blocks that copies of it share.

use crate::languages::m4::text::Text;
use std::rc::Rc;

const BLOCK_BYTES: usize = 1 << 15;

#[derive(Clone, Default)]
pub struct Diversion {
    full: Vec<Rc<Text>>,
    pub last: Text,
}

impl Diversion {
    pub fn is_empty(&self) -> bool {
        self.full.is_empty() && self.last.is_empty()
    }

    /// What it costs to copy.
    pub fn memory_size(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.full[..]) + self.last.memory_size()
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Text> {
        self.full.iter().map(|it| &**it).chain([&self.last])
    }

    #[inline]
    pub fn is_last_full(&self) -> bool {
        self.last.len() >= BLOCK_BYTES
    }

    /// Starts a new block, and gives the size of the old one.
    pub fn seal(&mut self) -> usize {
        // The copy has no spare capacity, and the original keeps its own for the next block.
        let block = self.last.whole().to_text();
        let size = block.memory_size();
        self.full.extend((size > 0).then(|| Rc::new(block)));
        self.last.truncate(0);
        size
    }

    pub fn append(&mut self, other: Self) {
        if !other.full.is_empty() {
            self.seal();
            self.full.extend(other.full);
        }
        self.last.append(other.last.whole());
    }
}
