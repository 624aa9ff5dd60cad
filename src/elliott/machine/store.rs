//! The core store, and the initial instructions that are mapped over the end of its first module.

use crate::elliott::word::{Address, Function, Instruction, Word};
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

const ROM: Range<usize> =
    Address::INITIAL_INSTRUCTIONS.start.index()..Address::INITIAL_INSTRUCTIONS.end.index();

const INITIAL_INSTRUCTIONS: [Instruction; 12] = [
    Instruction::new(Function::Transfer, 8189).modified(), // the constant -3
    Instruction::new(Function::LoadB, 8180),
    Instruction::new(Function::Load, 8189),
    Instruction::new(Function::Transfer, 2048),
    Instruction::new(Function::JumpIfNegative, 8186),
    Instruction::new(Function::Jump, 8183),
    Instruction::new(Function::Transfer, 2048),
    Instruction::new(Function::Store, 8180).modified(),
    Instruction::new(Function::Count, 1),
    Instruction::new(Function::Load, 1),
    Instruction::new(Function::JumpIfNegative, 8182),
    Instruction::new(Function::Jump, 8177),
];

/// From one to eight modules of 8K words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StoreSize {
    modules: usize,
}

impl StoreSize {
    /// The smallest store that has a word at `address`.
    pub fn holding(address: Address) -> Self {
        Self {
            modules: usize::from(address.0 / Address::MODULE) + 1,
        }
    }

    pub fn words(self) -> usize {
        self.modules * usize::from(Address::MODULE)
    }
}

impl Default for StoreSize {
    fn default() -> Self {
        Self { modules: 1 }
    }
}

impl fmt::Display for StoreSize {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}K", self.words() / 1024)
    }
}

impl FromStr for StoreSize {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        (1..=Address::MODULES)
            .map(|modules| Self { modules })
            .find(|size| {
                text.eq_ignore_ascii_case(&size.to_string()) || text == size.words().to_string()
            })
            .ok_or("the store may be 8K, 16K, 24K and so on up to 64K")
    }
}

#[derive(Clone)]
pub struct Store {
    pub words: Vec<Word>,
    /// The store words under the initial instructions, while those are mapped in.
    shadowed: Option<[Word; 12]>,
}

impl Store {
    pub fn new(size: StoreSize) -> Self {
        let mut store = Self {
            words: vec![Word::ZERO; size.words()],
            shadowed: None,
        };
        store.map_initial_instructions();
        store
    }

    pub fn size(&self) -> StoreSize {
        StoreSize {
            modules: self.words.len() / usize::from(Address::MODULE),
        }
    }

    pub fn resize(&mut self, size: StoreSize) {
        self.words.resize(size.words(), Word::ZERO);
        if size == StoreSize::default() {
            self.map_initial_instructions();
        }
    }

    pub fn map_initial_instructions(&mut self) {
        if self.shadowed.is_none() {
            let mut words = INITIAL_INSTRUCTIONS.map(Instruction::word);
            self.words[ROM].swap_with_slice(&mut words);
            self.shadowed = Some(words);
        }
    }

    /// Makes their words ordinary store, which only a machine with more than one module can do.
    pub fn unmap_initial_instructions(&mut self) {
        let is_large = self.size() > StoreSize::default();
        if let Some(words) = self.shadowed.take_if(|_| is_large) {
            self.words[ROM].copy_from_slice(&words);
        }
    }

    pub fn view(&mut self) -> StoreView<'_> {
        StoreView {
            words: &mut self.words,
            read_only: if self.shadowed.is_some() {
                ROM.len()
            } else {
                0
            },
        }
    }
}

/// The store as a program sees it.
pub struct StoreView<'a> {
    pub words: &'a mut [Word],
    /// The length of the read-only range at `ROM.start`: zero when it is unmapped.
    read_only: usize,
}

impl StoreView<'_> {
    pub fn reborrow(&mut self) -> StoreView<'_> {
        StoreView {
            words: self.words,
            read_only: self.read_only,
        }
    }

    /// `None` outside the store.
    #[inline(always)]
    pub fn write(&mut self, address: usize, word: Word) -> Option<()> {
        let cell = self.words.get_mut(address)?;
        if address.wrapping_sub(ROM.start) >= self.read_only {
            *cell = word;
        } else {
            std::hint::cold_path();
        }
        Some(())
    }
}
