//! The part of the input's buffer that lies below the input, as it is filled from the top.

use crate::languages::m4::text::{BLOCK_BYTES, QuotePair, Slice};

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

    #[inline(never)]
    pub fn push_number(&mut self, number: i32) -> Option<()> {
        self.push(itoa::Buffer::new().format(number).as_bytes())
    }

    /// Pushes quotes around whatever `push` pushes.
    #[inline(always)]
    pub fn push_in_quotes(
        &mut self,
        quotes: QuotePair,
        push: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.push(&[quotes.close])?;
        push(self)?;
        self.push(&[quotes.open])
    }

    #[inline(always)]
    pub fn push_slice(&mut self, slice: Slice) -> Option<()> {
        if let Some(block) = slice.with_text_before().last_chunk()
            && self.push_end_of(block, slice.len()).is_some()
        {
            return Some(());
        }
        self.push(slice.bytes())
    }

    /// Pushes the last `len` bytes of `block`, if it has so many. A copy of a fixed size needs no
    /// call, and what it spills is still free.
    #[inline(always)]
    pub fn push_end_of(&mut self, block: &[u8; BLOCK_BYTES], len: usize) -> Option<()> {
        if len > BLOCK_BYTES {
            return None;
        }
        *self.0.last_chunk_mut()? = *block;
        self.0.split_off_mut(self.len() - len..).map(drop)
    }
}
