//! A vector tuned for the short copies that a macrogenerator lives on.

use std::ops::{Deref, DerefMut, Range};

/// Elements that may be read past the end, so that a short copy is one move of a fixed size.
const SLACK: usize = 64;

#[derive(Debug, Default)]
pub struct Pile<T> {
    /// At least `SLACK` longer than `len`, once anything has been put in it.
    store: Vec<T>,
    /// Narrow, so that the compiler knows that no sum of offsets overflows.
    len: u32,
}

/// The `N` elements from `at` on.
#[inline(always)]
pub fn block_at<T: Copy, const N: usize>(from: &[T], at: usize) -> &[T; N] {
    from[at..at + N]
        .as_array()
        .expect("the slice has N elements")
}

impl<T: Copy + Default> Pile<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The elements, and the slack after them.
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

    /// Appends `elements`, and gives their copy.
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
        let (len, size) = (self.len, self.len() + count + SLACK);
        // A loop, unlike an `if`, proves the bounds of what follows.
        while size > self.store.len() {
            grow(&mut self.store, size);
        }
        Cursor {
            store: &mut self.store[..size],
            len,
            home: &mut self.len,
        }
    }
}

/// The end of a pile whose room is already made, so that its length can stay in a register.
pub struct Cursor<'a, T> {
    store: &'a mut [T],
    len: u32,
    home: &'a mut u32,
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
}

impl<T> Drop for Cursor<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.home = self.len;
    }
}

#[cold]
#[inline(never)]
fn grow<T: Copy + Default>(store: &mut Vec<T>, size: usize) {
    store.resize(size + size.min(1 << 20) / 8, T::default());
}

impl<T: Copy> Clone for Pile<T> {
    fn clone(&self) -> Self {
        Self {
            store: self.store[..self.store.len().min(self.len as usize + SLACK)].to_vec(),
            len: self.len,
        }
    }
}

impl<T> Deref for Pile<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.store[..self.len as usize]
    }
}

impl<T> DerefMut for Pile<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.store[..self.len as usize]
    }
}
