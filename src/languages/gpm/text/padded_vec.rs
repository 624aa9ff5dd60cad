//! A vector with spare elements after its end, so that a short copy is one move of a fixed size.

use std::ops::{Deref, DerefMut, Range};

/// How many elements past the end may be read or overwritten.
const PADDING: usize = 64;

/// A long clone gets a round size with room to spare. It can then take the memory of a checkpoint that was a little
/// shorter, and grow without moving. Fresh memory costs several times as much as the copy.
const MIN_ROUNDED_LEN: usize = 1 << 16;

#[derive(Debug, Default)]
pub struct PaddedVec<T> {
    /// At least `SLACK` longer than `len`, once anything has been put in it.
    store: Vec<T>,
    /// A `u32`, so that the compiler can prove that sums of offsets do not overflow.
    len: u32,
}

/// The `N` elements from `at` on.
#[inline(always)]
pub fn block_at<T: Copy, const N: usize>(from: &[T], at: usize) -> &[T; N] {
    from[at..at + N]
        .as_array()
        .expect("the slice has N elements")
}

impl<T: Copy + Default> PaddedVec<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The elements, and the padding after them.
    #[inline(always)]
    pub fn padded(&self) -> &[T] {
        &self.store
    }

    /// Keeps the first `len` elements.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = len as u32;
    }

    /// Appends the first `count` elements of `block`.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, block: &[T; N], count: usize) {
        self.cursor(N).put(block, count);
    }

    #[inline(always)]
    pub fn push(&mut self, element: T) {
        self.put(&[element], 1);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> &T {
        self.len -= 1;
        &self.store[self.len()]
    }

    /// Appends `from[range]`, with `change` applied to each element. Up to `N` are moved at once.
    #[inline(always)]
    pub fn extend_with<const N: usize>(
        &mut self,
        from: &[T],
        range: Range<usize>,
        change: impl Fn(T) -> T,
    ) {
        let count = range.end - range.start;
        if count <= N && range.start + N <= from.len() {
            let mut cursor = self.cursor(N);
            let block: &[T; N] = block_at(from, range.start);
            cursor.put::<N>(&std::array::from_fn(|index| change(block[index])), count);
        } else {
            self.extend(&from[range])
                .iter_mut()
                .for_each(|element| *element = change(*element));
        }
    }

    /// Appends `elements`, and returns the copy.
    #[inline(never)]
    pub fn extend(&mut self, elements: &[T]) -> &mut [T] {
        let len = self.len();
        self.cursor(elements.len()).store[len..][..elements.len()].copy_from_slice(elements);
        self.len += elements.len() as u32;
        &mut self[len..]
    }

    /// Makes room for `count` more elements.
    #[inline(always)]
    pub fn cursor(&mut self, count: usize) -> Cursor<'_, T> {
        let (len, size) = (self.len, self.len() + count + PADDING);
        // With a loop, unlike an `if`, the compiler can drop the bounds check below.
        while size > self.store.len() {
            grow(&mut self.store, size);
        }
        Cursor {
            store: &mut self.store[..size],
            len,
            owner_len: &mut self.len,
        }
    }
}

/// Appends into reserved space. The length stays in a register, and is stored back on drop.
pub struct Cursor<'a, T> {
    store: &'a mut [T],
    len: u32,
    owner_len: &'a mut u32,
}

impl<T: Copy> Cursor<'_, T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    /// Appends the first `count` elements of `block`.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, block: &[T; N], count: usize) {
        let len = self.len();
        self.store[len..len + N].copy_from_slice(block);
        self.len += count as u32;
    }

    /// Appends the start of a block that `fill` writes in place. It says how much.
    #[inline(always)]
    pub fn put_with<const N: usize>(&mut self, fill: impl FnOnce(&mut [T; N]) -> usize) {
        let len = self.len();
        let block = self.store[len..len + N].as_mut_array();
        self.len += fill(block.expect("the slice has N elements")) as u32;
    }
}

impl<T> Drop for Cursor<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.owner_len = self.len;
    }
}

#[cold]
#[inline(never)]
fn grow<T: Copy + Default>(store: &mut Vec<T>, size: usize) {
    store.resize(size + size.min(1 << 20) / 8, T::default());
}

impl<T: Copy> Clone for PaddedVec<T> {
    fn clone(&self) -> Self {
        let used = &self.store[..self.store.len().min(self.len as usize + PADDING)];
        let mut store = Vec::with_capacity(match used.len() {
            len @ ..MIN_ROUNDED_LEN => len,
            len => (len + len / 8).next_multiple_of(len.next_power_of_two() / 4),
        });
        store.extend_from_slice(used);
        Self {
            store,
            len: self.len,
        }
    }
}

impl<T> Deref for PaddedVec<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.store[..self.len as usize]
    }
}

impl<T> DerefMut for PaddedVec<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.store[..self.len as usize]
    }
}
