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

    #[inline(always)]
    pub fn push_number(&mut self, number: impl itoa::Integer) -> Option<()> {
        self.push_short(itoa::Buffer::new().format(number).as_bytes())
    }

    #[inline(always)]
    pub fn push_in_quotes(&mut self, slice: Slice, quotes: QuotePair) -> Option<()> {
        self.push(&[quotes.close])?;
        self.push_slice(slice)?;
        self.push(&[quotes.open])
    }

    #[inline(always)]
    pub fn push_slice(&mut self, slice: Slice) -> Option<()> {
        // Copies of a fixed size need no call, and what they spill is still free.
        let (source, len) = (slice.with_text_before(), slice.len());
        if len <= BLOCK_BYTES {
            self.copy_end::<BLOCK_BYTES>(source, len)
        } else if len <= 4 * BLOCK_BYTES {
            self.copy_end::<{ 4 * BLOCK_BYTES }>(source, len)
        } else {
            self.push(slice.bytes())
        }
    }

    /// Pushes the last `len` bytes of `source`.
    #[inline(always)]
    fn copy_end<const N: usize>(&mut self, source: &[u8], len: usize) -> Option<()> {
        let (Some(from), Some(to)) = (source.last_chunk::<N>(), self.0.last_chunk_mut()) else {
            return self.push_short(&source[source.len() - len..]);
        };
        *to = *from;
        self.0.split_off_mut(self.len() - len..).map(drop)
    }

    /// The same as [`push`](Self::push), and quicker for a few bytes.
    #[inline(always)]
    pub fn push_short(&mut self, bytes: &[u8]) -> Option<()> {
        let to = self
            .0
            .split_off_mut(self.len().checked_sub(bytes.len())?..)?;
        match bytes.len() {
            0 => {}
            len @ 1..4 => {
                (to[0], to[len / 2], to[len - 1]) = (bytes[0], bytes[len / 2], bytes[len - 1])
            }
            4..8 => copy_both_ends::<4>(bytes, to)?,
            8..16 => copy_both_ends::<8>(bytes, to)?,
            16..=32 => copy_both_ends::<16>(bytes, to)?,
            _ => to.copy_from_slice(bytes),
        }
        Some(())
    }
}

#[inline(always)]
fn copy_both_ends<const N: usize>(from: &[u8], to: &mut [u8]) -> Option<()> {
    *to.first_chunk_mut::<N>()? = *from.first_chunk()?;
    *to.last_chunk_mut::<N>()? = *from.last_chunk()?;
    Some(())
}
