//! The part of the input's buffer that lies below the input, as it is filled from the top.

use crate::languages::m4::text::{QuotePair, Slice};

/// Each push gives `None` if there is no room for it.
pub struct FreeSpace<'a>(pub(super) &'a mut [u8]);

impl FreeSpace<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) -> Option<()> {
        self.0
            .split_off_mut(self.len().checked_sub(bytes.len())?..)?
            .copy_from_slice(bytes);
        Some(())
    }

    #[inline(always)]
    pub fn push_in_quotes(&mut self, slice: Slice, quotes: QuotePair) -> Option<()> {
        self.push(&[quotes.close])?;
        self.push_slice(slice)?;
        self.push(&[quotes.open])
    }

    #[inline(always)]
    pub fn push_slice(&mut self, slice: Slice) -> Option<()> {
        // A copy of a fixed size needs no call, and what it spills is still free.
        match (slice.last_block(), self.0.last_chunk_mut()) {
            (Some(from), Some(to)) => {
                *to = *from;
                self.0.split_off_mut(self.len() - slice.len()..).map(drop)
            }
            _ => self.push(slice.bytes()),
        }
    }
}
