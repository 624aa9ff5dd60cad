//! The instruction loop. It exits to `Machine` for transfers and faults, which keeps the loop small and fast.

use super::store::StoreView;
use super::{Level, divide};
use crate::elliott::word::{Address, Function, Instruction, Word};
use std::time::Duration;

/// The unit of every instruction time.
pub const TICK: Duration = Duration::from_nanos(100);
pub const TRANSFER_TICKS: u64 = 205;
const MODIFIER_TICKS: u64 = 65;

const MODULE: usize = Address::MODULE as usize;
const ADDRESSES: usize = MODULE * Address::MODULES;

/// Why the loop exited at the instruction that S names.
#[derive(Clone, Copy)]
pub enum Exit {
    Transfer(u16),
    BlockTransfer(u16),
    OutsideStore(Address),
    DynamicStop,
}

/// Addresses are `usize` here, to save widening them from 16 bits at each use.
pub struct Processor<'a> {
    pub store: StoreView<'a>,
    pub level: Level,
    pub a: Word,
    pub q: Word,
    /// A copy of the word in the store, which is kept up to date because programs read it.
    pub s: usize,
    pub ticks: u64,
}

#[inline(always)]
pub fn effective_address(instruction: Instruction, at: usize, b: Word) -> usize {
    let modifier = if instruction.is_modified() {
        b.bits() as usize
    } else {
        0
    };
    (at / MODULE * MODULE + instruction.word().bits() as usize % MODULE + modifier) % ADDRESSES
}

/// A method that runs while S is below `$end`. It is not generic, since `build.rs` places each copy by its name.
macro_rules! instruction_loop {
    ($name:ident, $end:expr) => {
        /// Out of line and on a local copy, so that A, Q and S stay in host registers whatever the caller does.
        #[inline(never)]
        fn $name(&mut self, budget: u64) -> (u64, Option<Exit>) {
            let may_fetch = |s: usize| s < $end;
            let store = self.store.reborrow();
            assert!(store.words.len() >= MODULE);
            let mut local = Processor { store, ..*self };
            let (mut left, mut exit) = (budget, None);
            let mut here = local.s;
            while left > 0 && may_fetch(here) {
                if let Err(cause) = local.step(here) {
                    exit = Some(cause);
                    break;
                }
                here = local.s;
                left -= 1;
            }
            (self.a, self.q, self.s, self.ticks) = (local.a, local.q, here, local.ticks);
            (budget - left, exit)
        }
    };
}

impl Processor<'_> {
    /// Gives the number of instructions completed, which may be short of the budget even with no exit.
    #[inline(always)]
    pub fn run(&mut self, budget: u64) -> (u64, Option<Exit>) {
        if budget == 1 {
            // The debugger runs one instruction at a time, and setting up the loop would cost more than that.
            let here = self.s;
            let exit = self.step(here).inspect_err(|_| self.s = here).err();
            (exit.is_none().into(), exit)
        } else if self.s < MODULE {
            self.run_in_first_module(budget)
        } else {
            self.run_in_any_module(budget)
        }
    }

    // Most programs live in the first module, whose copy of the loop needs no module base and few bounds checks.
    instruction_loop!(run_in_first_module, MODULE);
    instruction_loop!(run_in_any_module, ADDRESSES);

    #[inline(always)]
    fn step(&mut self, here: usize) -> Result<(), Exit> {
        // S is counted before the fetch, so that what is fetched from S itself is never stale.
        self.s = (here + 1) % ADDRESSES;
        self.store.words[self.level.s().index()] = Word::new(self.s as u32);
        let instruction = self.read(here)?.instruction();
        // Each order, modified or not, gets a copy of `execute` to itself, so that one jump decodes it.
        macro_rules! decode {
            ($($order:literal)*) => {
                match instruction.order() {
                    $($order => self.execute::<$order>(instruction, here),)*
                    _ => self.execute::<31>(instruction, here),
                }
            };
        }
        decode!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30)
    }

    #[inline(always)]
    fn execute<const ORDER: u32>(&mut self, fetched: Instruction, here: usize) -> Result<(), Exit> {
        let field = Word::new(fetched.word().bits() % MODULE as u32);
        let (instruction, mut b) = (Instruction::of_order(ORDER, fetched.field()), Word::ZERO);
        if instruction.is_modified() {
            self.ticks += MODIFIER_TICKS;
            self.q = field;
            b = self.store.words[self.level.b().index()];
        }
        let m = effective_address(instruction, here, b);
        match instruction.function() {
            Function::LoadB => {
                self.q = self.read(m)?;
                self.store.words[self.level.b().index()] = self.q;
                self.add_ticks(285)
            }
            Function::Add => {
                self.a = self.a + self.read(m)?;
                self.add_ticks(240)
            }
            Function::NegateAndAdd => {
                self.q = self.read(m)?;
                self.a = self.q - self.a;
                self.add_ticks(270)
            }
            Function::StoreQ => self.write(here, m, Word::new(self.q.bits() >> 1), 235),
            Function::Load => {
                self.a = self.read(m)?;
                self.add_ticks(240)
            }
            Function::Store => self.write(here, m, self.a, 235),
            Function::Collate => {
                self.a = self.a & self.read(m)?;
                self.add_ticks(235)
            }
            Function::JumpIfZero => {
                self.q = field;
                match self.a {
                    Word::ZERO => self.jump(here, m, 265),
                    a => self.add_ticks(if a.is_negative() { 200 } else { 215 }),
                }
            }
            Function::Jump => self.jump(here, m, 240),
            Function::JumpIfNegative => {
                self.q = field;
                if self.a.is_negative() {
                    self.jump(here, m, 260)
                } else {
                    self.add_ticks(200)
                }
            }
            Function::Count => self.write(here, m, self.read(m)? + Word::ONE, 240),
            Function::StoreS => {
                let link = Address(self.s as u16);
                self.write(here, m, Address(link.field()).word(), 316)?;
                self.q = link.module_start().word();
                Ok(())
            }
            Function::Multiply => {
                let product = self.a.signed() * self.read(m)?.signed();
                self.set_double(product << 1 | i64::from(self.a.is_negative()));
                self.add_ticks(765)
            }
            Function::Divide => {
                self.a = divide::quotient(self.a, self.q, self.read(m)?);
                self.q = Word::new(self.a.bits() & !1);
                self.add_ticks(795)
            }
            Function::Shift => self.shift((m % MODULE) as u16),
            Function::Transfer => Err(Exit::Transfer((m % MODULE) as u16)),
        }
    }

    #[inline(always)]
    fn add_ticks(&mut self, ticks: u64) -> Result<(), Exit> {
        self.ticks += ticks;
        Ok(())
    }

    #[inline(always)]
    fn read(&self, address: usize) -> Result<Word, Exit> {
        self.store
            .words
            .get(address)
            .copied()
            .ok_or(Exit::OutsideStore(Address(address as u16)))
    }

    #[inline(always)]
    fn write(&mut self, here: usize, address: usize, word: Word, ticks: u64) -> Result<(), Exit> {
        self.store
            .write(address, word)
            .ok_or(Exit::OutsideStore(Address(address as u16)))?;
        if address == self.level.s().index() {
            std::hint::cold_path();
            return self.jump(here, word.address().index(), ticks);
        }
        self.add_ticks(ticks)
    }

    #[inline(always)]
    fn jump(&mut self, from: usize, to: usize, ticks: u64) -> Result<(), Exit> {
        self.s = to;
        self.ticks += ticks;
        if from == to {
            Err(Exit::DynamicStop)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn shift(&mut self, field: u16) -> Result<(), Exit> {
        const ALL_BITS: u16 = 2 * Word::BITS as u16;
        let right = Address::MODULE - field;
        let (places, shifted) = match field {
            ..2048 => (field, self.double() << field.min(ALL_BITS)),
            6144.. => (right, self.double() >> right.min(ALL_BITS)),
            device => return Err(Exit::BlockTransfer(device)),
        };
        self.set_double(shifted);
        self.add_ticks(220 + 30 * u64::from(places))
    }

    /// A and Q as one signed number of 36 bits.
    #[inline(always)]
    fn double(&self) -> i64 {
        self.a.signed() << Word::BITS | i64::from(self.q.bits())
    }

    #[inline(always)]
    fn set_double(&mut self, value: i64) {
        (self.a, self.q) = (Word::wrapping(value >> Word::BITS), Word::wrapping(value));
    }
}
