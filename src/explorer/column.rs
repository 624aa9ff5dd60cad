//! The tables of a page, which are columns of whole numbers.
//!
//! The JSON has only each column's length. Its numbers follow in a form that a script reads faster.

use serde::{Serialize, Serializer};
use std::collections::BTreeMap;

pub type Table = BTreeMap<&'static str, Column>;

/// Stands for an index of nothing.
const NONE: i64 = -1;

pub struct Column(Vec<i64>);

impl Column {
    /// The `field` of each row, or -1 for `None`.
    pub fn of<T, N: TryInto<i64>>(
        rows: impl IntoIterator<Item = T>,
        mut field: impl FnMut(T) -> Option<N>,
    ) -> Self {
        let number = |row| field(row).map_or(NONE, |it| it.try_into().unwrap_or(i64::MAX));
        Self(rows.into_iter().map(number).collect())
    }

    /// The sum of `field` over the rows before each, and then over all.
    pub fn starts<T>(rows: impl IntoIterator<Item = T>, field: impl Fn(T) -> usize) -> Self {
        let mut sum = 0;
        let lens = [0].into_iter().chain(rows.into_iter().map(field));
        Self::of(lens, |len| {
            sum += len;
            Some(sum)
        })
    }

    /// Writes the difference of each number from the one before, which compresses far better, as a
    /// varint whose lowest bit is the sign.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        for (number, before) in self.0.iter().zip([&0].into_iter().chain(&self.0)) {
            let mut rest = number.abs_diff(*before) << 1 | u64::from(number < before);
            while rest >= 0x80 {
                bytes.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            bytes.push(rest as u8);
        }
    }
}

impl Serialize for Column {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.len().serialize(serializer)
    }
}
