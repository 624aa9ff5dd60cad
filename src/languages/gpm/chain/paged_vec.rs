//! A copy-on-write vector: clones share each page until one of them writes to it.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

#[derive(Clone)]
pub struct PagedVec<T, const PAGE: usize>(Vec<Rc<[T; PAGE]>>);

impl<T: Clone, const PAGE: usize> PagedVec<T, PAGE> {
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
    pub fn clone_size(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl<T, const PAGE: usize> Index<usize> for PagedVec<T, PAGE> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        &self.0[index / PAGE][index % PAGE]
    }
}

impl<T: Clone, const PAGE: usize> IndexMut<usize> for PagedVec<T, PAGE> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let page = &mut self.0[index / PAGE];
        if Rc::strong_count(page) > 1 {
            unshare(page);
        }
        &mut Rc::get_mut(page).expect("it is not shared")[index % PAGE]
    }
}

#[cold]
fn unshare<T: Clone>(page: &mut Rc<T>) {
    Rc::make_mut(page);
}
