//! COND and LEG, which choose one of their items.

use crate::languages::gpm::mistake::Mistake;
use crate::languages::gpm::stack::Items;

impl Items<'_> {
    #[inline(always)]
    pub(super) fn cond(self) -> Result<usize, Mistake> {
        let default = self.len() - 1;
        if default % 2 == 1 && !self.range(default - 1).is_empty() {
            return Err(Mistake::KeyWithoutResult);
        }
        let value = self.bytes(1);
        // Keys are short and seldom equal, so a loop beats a call to compare memory.
        let matches =
            |key: &[u8]| key.len() == value.len() && key.iter().zip(value).all(|(a, b)| a == b);
        let mut key = 2;
        while key + 1 < default && !matches(self.bytes(key)) {
            key += 2;
        }
        Ok(default.min(key + 1))
    }

    #[inline(always)]
    pub(super) fn leg(self) -> Result<usize, Mistake> {
        Ok((3 + self.number(1)?.signum()) as usize)
    }
}
