//! A copy-on-write vector: clones share each page until one of them writes to it.
//!
//! A plain list of the pages is quickest to index, but slow to copy. So a saved vector has them in a tree instead,
//! which shares all but the changed branches with the one saved before.

use archery::RcK;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

#[derive(Clone)]
pub struct PagedVec<T, const PAGE: usize> {
    /// Empty in a saved vector.
    pages: Vec<Rc<[T; PAGE]>>,
    /// The pages as they were when it was last saved.
    saved: rpds::Vector<Rc<[T; PAGE]>, RcK>,
    /// Which of those have been replaced since.
    replaced: Vec<usize>,
}

impl<T: Clone, const PAGE: usize> PagedVec<T, PAGE> {
    pub fn new() -> Self {
        Self::of_tree(rpds::Vector::new_with_ptr_kind())
    }

    fn of_tree(saved: rpds::Vector<Rc<[T; PAGE]>, RcK>) -> Self {
        Self {
            pages: Vec::new(),
            saved,
            replaced: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.pages.len() * PAGE
    }

    pub fn add_page(&mut self, element: impl FnMut(usize) -> T) {
        self.pages.push(Rc::new(std::array::from_fn(element)));
    }

    /// The bytes that a clone takes before anything is written to it.
    pub fn clone_size(&self) -> usize {
        size_of_val(&self.pages[..])
    }

    /// A copy that must be [restored](Self::restore) before it is used. It costs only the pages written since the last.
    pub fn save(&mut self) -> Self {
        for index in self.replaced.drain(..) {
            self.saved.set_mut(index, self.pages[index].clone());
        }
        for page in &self.pages[self.saved.len()..] {
            self.saved.push_back_mut(page.clone());
        }
        Self::of_tree(self.saved.clone())
    }

    pub fn restore(&self) -> Self {
        let mut copy = Self::of_tree(self.saved.clone());
        copy.pages.extend(self.saved.iter().cloned());
        copy
    }

    #[cold]
    #[inline(never)]
    fn unshare(&mut self, index: usize) -> &mut Rc<[T; PAGE]> {
        let page = &mut self.pages[index];
        if self.saved.get(index).is_some_and(|it| Rc::ptr_eq(it, page)) {
            self.replaced.push(index);
        }
        Rc::make_mut(page);
        page
    }
}

impl<T, const PAGE: usize> Index<usize> for PagedVec<T, PAGE> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        &self.pages[index / PAGE][index % PAGE]
    }
}

impl<T: Clone, const PAGE: usize> IndexMut<usize> for PagedVec<T, PAGE> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let page = match Rc::strong_count(&self.pages[index / PAGE]) {
            1 => &mut self.pages[index / PAGE],
            _ => self.unshare(index / PAGE),
        };
        &mut Rc::get_mut(page).expect("it is not shared")[index % PAGE]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::sample::Index;
    use proptest::test_runner::{Config, RngSeed};

    type Paged = PagedVec<u8, 2>;

    fn elements(paged: &Paged) -> Vec<u8> {
        (0..paged.len()).map(|index| paged[index]).collect()
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Config::default() })]

        #[test]
        fn no_write_reaches_a_copy(moves in prop::collection::vec((0..8, any::<Index>(), any::<u8>()), 0..200)) {
            let (mut paged, mut plain) = (Paged::new(), Vec::new());
            let (mut saved, mut clones) = (vec![(paged.save(), Vec::new())], Vec::new());
            for (kind, pick, value) in moves {
                match kind {
                    0 => saved.push((paged.save(), plain.clone())),
                    1 => (paged, plain) = (pick.get(&saved).0.restore(), pick.get(&saved).1.clone()),
                    2 => clones.push((paged.clone(), plain.clone())),
                    4.. if !plain.is_empty() => {
                        let index = pick.index(plain.len());
                        (paged[index], plain[index]) = (value, value);
                    }
                    _ => (0..value % 16).for_each(|_| {
                        paged.add_page(|_| value);
                        plain.extend([value; 2]);
                    }),
                }
            }
            let restored = saved.into_iter().map(|(paged, plain)| (paged.restore(), plain));
            for (paged, plain) in restored.chain(clones).chain([(paged, plain)]) {
                prop_assert_eq!(elements(&paged), plain);
            }
        }
    }
}
