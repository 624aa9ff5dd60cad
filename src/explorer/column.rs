//! A column of whole numbers, written as the differences between them, which compress far better.

use serde::{Serialize, Serializer};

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
}

impl Serialize for Column {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let before = [&0].into_iter().chain(&self.0);
        serializer.collect_seq(self.0.iter().zip(before).map(|(it, before)| it - before))
    }
}
