//! The 18-bit word of the Elliott 903, and its two readings: as an address and as an instruction.

use std::fmt;
use std::ops::{Add, BitAnd, Neg, Range, Sub};

/// Eighteen bits. Arithmetic is two's complement and wraps. It is displayed as six octal digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(u32);

impl Word {
    pub const BITS: u32 = 18;
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
    pub const LARGEST: i32 = (1 << (Self::BITS - 1)) - 1;

    /// The low eighteen bits.
    pub const fn new(bits: u32) -> Self {
        Self(bits & ((1 << Self::BITS) - 1))
    }

    /// The low eighteen bits.
    pub const fn wrapping(value: i64) -> Self {
        Self::new(value as u32)
    }

    pub const fn bits(self) -> u32 {
        self.0
    }

    pub const fn signed(self) -> i64 {
        (self.0 as i64) << (64 - Self::BITS) >> (64 - Self::BITS)
    }

    pub const fn is_negative(self) -> bool {
        self.0 > Self::LARGEST as u32
    }

    /// The low sixteen bits, which is all that the machine uses of S or B.
    pub const fn address(self) -> Address {
        Address(self.0 as u16)
    }

    pub const fn instruction(self) -> Instruction {
        Instruction(self)
    }
}

impl Add for Word {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.0 + other.0)
    }
}

impl Sub for Word {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.0.wrapping_sub(other.0))
    }
}

impl Neg for Word {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl BitAnd for Word {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:06o}", self.0)
    }
}

/// A place in a store of up to eight modules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub u16);

impl Address {
    /// The words that an instruction can reach without the modifier.
    pub const MODULE: u16 = 8192;
    pub const MODULES: usize = 8;
    /// The words that are wired with the program that reads a binary tape.
    pub const INITIAL_INSTRUCTIONS: Range<Self> = Self(8180)..Self(8192);
    /// Where that program is entered.
    pub const BOOT: Self = Self(8181);

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub const fn word(self) -> Word {
        Word(self.0 as u32)
    }

    /// The distance from the start of its module, which is what an instruction holds.
    pub const fn field(self) -> u16 {
        self.0 % Self::MODULE
    }

    pub const fn module_start(self) -> Self {
        Self(self.0 - self.field())
    }

    pub const fn plus(self, words: u16) -> Self {
        Self(self.0.wrapping_add(words))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The sixteen functions, in the order of their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    LoadB,
    Add,
    NegateAndAdd,
    StoreQ,
    Load,
    Store,
    Collate,
    JumpIfZero,
    Jump,
    JumpIfNegative,
    Count,
    StoreS,
    Multiply,
    Divide,
    Shift,
    Transfer,
}

impl Function {
    /// The function that the low four bits name.
    pub const fn numbered(number: u32) -> Self {
        match number % 16 {
            0 => Self::LoadB,
            1 => Self::Add,
            2 => Self::NegateAndAdd,
            3 => Self::StoreQ,
            4 => Self::Load,
            5 => Self::Store,
            6 => Self::Collate,
            7 => Self::JumpIfZero,
            8 => Self::Jump,
            9 => Self::JumpIfNegative,
            10 => Self::Count,
            11 => Self::StoreS,
            12 => Self::Multiply,
            13 => Self::Divide,
            14 => Self::Shift,
            _ => Self::Transfer,
        }
    }

    /// Whether it takes the word at its address and leaves it as it was.
    pub const fn only_reads(self) -> bool {
        use Function::*;
        matches!(
            self,
            LoadB | Add | NegateAndAdd | Load | Collate | Multiply | Divide
        )
    }
}

/// A word read as a modifier bit, a function and an address field. It is displayed as SIR.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction(Word);

impl Instruction {
    const FIELD_BITS: u32 = 13;

    /// Only the low thirteen bits of `field` count.
    pub const fn new(function: Function, field: u16) -> Self {
        Self::of_order(function as u32, field)
    }

    pub const fn of_order(order: u32, field: u16) -> Self {
        Self(Word::new(
            order << Self::FIELD_BITS | Address(field).field() as u32,
        ))
    }

    /// The modifier bit and the function together, from 0 to 31.
    pub const fn order(self) -> u32 {
        self.0.0 >> Self::FIELD_BITS & 31
    }

    pub const fn modified(self) -> Self {
        Self(Word(self.0.0 | 1 << (Word::BITS - 1)))
    }

    /// The same order with another address, of which only the low thirteen bits count.
    pub const fn with_field(self, field: i32) -> Self {
        Self(Word(
            self.0.0 - self.field() as u32 + Address(field as u16).field() as u32,
        ))
    }

    pub const fn is_modified(self) -> bool {
        self.0.is_negative()
    }

    pub const fn function(self) -> Function {
        Function::numbered(self.order())
    }

    pub const fn field(self) -> u16 {
        self.0.address().field()
    }

    pub const fn word(self) -> Word {
        self.0
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let modifier = if self.is_modified() { "/" } else { "" };
        f.pad(&format!(
            "{modifier}{} {}",
            self.function() as u8,
            self.field()
        ))
    }
}
