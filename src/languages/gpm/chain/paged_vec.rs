//! A copy-on-write vector: clones share each page until one of them writes to it.
//!
//! A plain list of the pages is quickest to index, but slow to copy. So a saved vector has them in a tree instead,
//! which shares all but the changed branches with the one saved before.

use archery::RcK;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

/// The tree holds pages in groups, so that restoring is nearly as quick as copying the list.
const PAGES_IN_GROUP: usize = 32;

type Tree<P> = rpds::Vector<Vec<Rc<P>>, RcK>;

#[derive(Clone)]
pub struct PagedVec<T, const PAGE: usize> {
    /// Empty in a saved vector.
    pages: Vec<Rc<[T; PAGE]>>,
    saved: SavedPages<[T; PAGE]>,
}

/// The pages as they were when a vector was last saved.
#[derive(Clone)]
struct SavedPages<P> {
    tree: Tree<P>,
    len: usize,
    /// The groups in which a page has been replaced since.
    stale_groups: Vec<usize>,
}

impl<T: Clone, const PAGE: usize> PagedVec<T, PAGE> {
    pub fn new() -> Self {
        let saved = SavedPages {
            tree: Tree::new_with_ptr_kind(),
            len: 0,
            stale_groups: Vec::new(),
        };
        Self {
            pages: Vec::new(),
            saved,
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
        self.saved.update(&self.pages);
        Self {
            pages: Vec::new(),
            saved: self.saved.clone(),
        }
    }

    pub fn restore(&self) -> Self {
        let mut pages = Vec::with_capacity(self.saved.len);
        self.saved
            .tree
            .iter()
            .for_each(|group| pages.extend_from_slice(group));
        Self {
            pages,
            saved: self.saved.clone(),
        }
    }
}

impl<P: Clone> SavedPages<P> {
    fn update(&mut self, pages: &[Rc<P>]) {
        if self.len < pages.len() {
            self.stale_groups
                .extend(self.len / PAGES_IN_GROUP..pages.len().div_ceil(PAGES_IN_GROUP));
        }
        self.len = pages.len();
        self.stale_groups.sort_unstable();
        self.stale_groups.dedup();
        for index in self.stale_groups.drain(..) {
            let group = pages.chunks(PAGES_IN_GROUP).nth(index).unwrap_or_default();
            match index < self.tree.len() {
                true => _ = self.tree.set_mut(index, group.to_vec()),
                false => self.tree.push_back_mut(group.to_vec()),
            }
        }
    }

    /// Gives the vector its own copy of the page at `index`.
    #[cold]
    #[inline(never)]
    fn unshare(&mut self, page: &mut Rc<P>, index: usize) {
        let group = self.tree.get(index / PAGES_IN_GROUP);
        let saved = group.and_then(|group| group.get(index % PAGES_IN_GROUP));
        if saved.is_some_and(|saved| Rc::ptr_eq(saved, page)) {
            self.stale_groups.push(index / PAGES_IN_GROUP);
        }
        Rc::make_mut(page);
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
        let page = &mut self.pages[index / PAGE];
        if Rc::strong_count(page) > 1 {
            self.saved.unshare(page, index / PAGE);
        }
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
