//! A vector whose copies share their pages until one is written to.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

#[derive(Clone)]
pub struct Paged<T, const PAGE: usize>(Vec<Rc<[T; PAGE]>>);

impl<T: Clone, const PAGE: usize> Paged<T, PAGE> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn len(&self) -> usize {
        self.0.len() * PAGE
    }

    pub fn add_page(&mut self, element: impl FnMut(usize) -> T) {
        self.0.push(Rc::new(std::array::from_fn(element)));
    }

    /// The bytes that a copy takes before anything is written to it.
    pub fn cost_of_copy(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl<T, const PAGE: usize> Index<usize> for Paged<T, PAGE> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        &self.0[index / PAGE][index % PAGE]
    }
}

impl<T: Clone, const PAGE: usize> IndexMut<usize> for Paged<T, PAGE> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut Rc::make_mut(&mut self.0[index / PAGE])[index % PAGE]
    }
}
