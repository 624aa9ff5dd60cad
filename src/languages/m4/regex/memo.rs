//! Which states a search has been in, at each position.

use super::TooComplex;

const MAX_BYTES: usize = 1 << 28;

/// How far the table grows beyond what is needed, so that it does not grow at every byte.
const SPARE_BYTES: usize = 32;

/// A table of bits, with a row for each position from `base` on. It covers only what has been
/// reached, so a short match in a long text costs little.
#[derive(Clone, Debug, Default)]
pub struct Memo {
    bits: Vec<u8>,
    base: usize,
    row_len: usize,
}

impl Memo {
    pub fn reset(&mut self, states: usize) {
        self.bits.clear();
        self.base = 0;
        self.row_len = states.div_ceil(8);
    }

    /// Drops the rows before `position`, once they are half of the table.
    #[inline]
    pub fn forget_before(&mut self, position: usize) {
        let stale = (position - self.base).saturating_mul(self.row_len);
        if stale >= self.bits.len() {
            self.bits.clear();
            self.base = position;
        } else if stale >= self.bits.len() / 2 {
            self.bits.drain(..stale);
            self.base = position;
        }
    }

    /// Notes a visit, and tells whether it is the first.
    #[inline]
    pub fn insert(&mut self, state: usize, position: usize) -> Result<bool, TooComplex> {
        let (index, mask) = self.locate(state, position);
        if index >= self.bits.len() {
            self.grow(index)?;
        }
        let is_new = self.bits[index] & mask == 0;
        self.bits[index] |= mask;
        Ok(is_new)
    }

    pub fn contains(&self, state: usize, position: usize) -> bool {
        let (index, mask) = self.locate(state, position);
        self.bits.get(index).is_some_and(|byte| byte & mask != 0)
    }

    #[inline]
    fn locate(&self, state: usize, position: usize) -> (usize, u8) {
        (
            (position - self.base) * self.row_len + state / 8,
            1 << (state % 8),
        )
    }

    fn grow(&mut self, index: usize) -> Result<(), TooComplex> {
        if index >= MAX_BYTES {
            return Err(TooComplex);
        }
        self.bits.resize(index + SPARE_BYTES, 0);
        Ok(())
    }
}
