//! The Elliott 903, as a value: it does no input or output of its own, so a clone is a checkpoint.

mod devices;
mod divide;
mod levels;
mod plotter;
mod processor;
mod stop;
mod store;

pub use devices::{Emitted, Feed, REEL};
pub use levels::Level;
pub use plotter::Plotter;
pub use stop::{Reason, Stop};
pub use store::StoreSize;

use crate::elliott::word::{Address, Function, Instruction, Word};
use devices::Devices;
use levels::Levels;
use processor::{Exit, Processor, TICK};
use std::ops::RangeInclusive;
use std::time::Duration;
use store::Store;

/// The addresses with which function 15 ends a priority level.
const TERMINATE: RangeInclusive<u16> = 7168..=7183;

/// A processor with its store and devices.
#[derive(Clone)]
pub struct Machine {
    pub a: Word,
    pub q: Word,
    pub devices: Devices,
    store: Store,
    levels: Levels,
    steps: u64,
    ticks: u64,
}

impl Default for Machine {
    fn default() -> Self {
        Self::new(StoreSize::default())
    }
}

impl Machine {
    /// A clear machine on level 1.
    pub fn new(size: StoreSize) -> Self {
        let (a, q, devices, levels, steps, ticks) = Default::default();
        Self {
            a,
            q,
            devices,
            store: Store::new(size),
            levels,
            steps,
            ticks,
        }
    }

    pub fn store_size(&self) -> StoreSize {
        self.store.size()
    }

    /// Adds clear modules or takes modules away.
    pub fn fit_store(&mut self, size: StoreSize) {
        self.store.resize(size);
    }

    /// `None` outside the store.
    pub fn read(&self, address: Address) -> Option<Word> {
        self.store.words.get(address.index()).copied()
    }

    /// Writes as a program would, so the initial instructions stay as they are. The error is an address outside the store.
    pub fn load(
        &mut self,
        words: impl IntoIterator<Item = (Address, Word)>,
    ) -> Result<(), Address> {
        words.into_iter().try_for_each(|(address, word)| {
            self.store
                .view()
                .write(address.index(), word)
                .ok_or(address)
        })
    }

    pub fn level(&self) -> Level {
        self.levels.current()
    }

    /// The address of the next instruction.
    pub fn s(&self) -> Address {
        self.store.words[self.level().s().index()].address()
    }

    pub fn set_s(&mut self, address: Address) {
        self.store.words[self.levels.current().s().index()] = address.word();
    }

    pub fn b(&self) -> Word {
        self.store.words[self.level().b().index()]
    }

    /// `None` if S is outside the store.
    pub fn next_instruction(&self) -> Option<Instruction> {
        self.read(self.s()).map(Word::instruction)
    }

    /// The address that the next instruction will use.
    pub fn effective_address(&self) -> Option<Address> {
        let index =
            processor::effective_address(self.next_instruction()?, self.s().index(), self.b());
        Some(Address(index as u16))
    }

    /// The instructions obeyed so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How long a real 903 would have taken over them.
    pub fn elapsed(&self) -> Duration {
        Duration::from_nanos(self.ticks.saturating_mul(TICK.as_nanos() as u64))
            + Duration::from_micros(self.devices.elapsed_micros)
    }

    /// The JUMP button: the next run starts at `address` on level 1, with the initial instructions in place.
    pub fn jump(&mut self, address: Address) {
        self.levels = Levels::default();
        self.store.map_initial_instructions();
        self.set_s(address);
    }

    /// Makes the next run read `tape` under the initial instructions.
    pub fn boot(&mut self, tape: Feed) {
        self.devices.reader = tape;
        self.jump(Address::BOOT);
    }

    /// Requests an interrupt on `level`, which runs once no higher level is running.
    pub fn interrupt(&mut self, level: Level) {
        self.levels.request(level);
    }

    /// Obeys up to `budget` instructions, and gives `None` if the budget ran out first.
    ///
    /// After a stop S still names the instruction at fault, and running again tries it afresh.
    pub fn run(&mut self, budget: u64) -> Option<Stop> {
        let end = self.steps.saturating_add(budget);
        while self.steps < end {
            let outcome = if self.levels.is_interrupt_pending() {
                self.take_interrupt()
            } else {
                self.advance(end - self.steps)
            };
            if let Err(reason) = outcome {
                return Some(self.stop(reason));
            }
        }
        None
    }

    /// A stop at the next instruction.
    pub fn stop(&self, reason: Reason) -> Stop {
        Stop {
            reason,
            at: self.s(),
            instruction: self.next_instruction(),
        }
    }

    /// Obeys one instruction and takes the interrupt that is waiting.
    #[cold]
    fn take_interrupt(&mut self) -> Result<(), Reason> {
        let function = self.next_instruction().map(Instruction::function);
        match self.advance(1) {
            // Q is restored by a 0 order and a shift, so nothing may come between the two.
            Ok(()) if function == Some(Function::LoadB) => {}
            Ok(()) | Err(Reason::DynamicStop) => self.levels.enter_highest(),
            // A read that is waiting has not begun, and is tried again when its level resumes.
            Err(reason) if reason.is_wait() => self.levels.enter_highest(),
            stop => return stop,
        }
        Ok(())
    }

    /// Runs the processor until the budget is spent or one transfer has been made.
    #[inline(always)]
    fn advance(&mut self, budget: u64) -> Result<(), Reason> {
        let (s, level) = (self.s(), self.level());
        let mut processor = Processor {
            store: self.store.view(),
            level,
            a: self.a,
            q: self.q,
            s: s.index(),
            ticks: self.ticks,
        };
        let (executed, exit) = processor.run(budget);
        let Processor { a, q, s, ticks, .. } = processor;
        (self.a, self.q, self.ticks, self.steps) = (a, q, ticks, self.steps + executed);
        self.set_s(Address(s as u16));
        match exit {
            None => Ok(()),
            Some(Exit::Transfer(device)) => self.transfer(device),
            Some(Exit::BlockTransfer(device)) => Err(Reason::UnknownDevice(device)),
            Some(Exit::OutsideStore(address)) => {
                Err(Reason::OutsideStore(address, self.store_size()))
            }
            Some(Exit::DynamicStop) => {
                self.steps += 1;
                Err(Reason::DynamicStop)
            }
        }
    }

    #[inline(always)]
    fn transfer(&mut self, device: u16) -> Result<(), Reason> {
        let terminates = TERMINATE.contains(&device);
        if !terminates {
            self.a = self.devices.transfer(device, self.a)?;
        }
        self.set_s(self.s().plus(1));
        self.steps += 1;
        self.ticks += processor::TRANSFER_TICKS;
        if terminates {
            self.store.unmap_initial_instructions();
            self.levels.terminate();
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// Any order but a transfer, on a few words that include S and B; or a transfer that works.
    fn instruction() -> impl Strategy<Value = Word> {
        (0..16_u32, 0..40_u16, any::<bool>()).prop_map(|(function, field, is_modified)| {
            match Instruction::new(Function::numbered(function), field) {
                order if function == 15 => order
                    .with_field([2048, 6144, 7168][usize::from(field % 3)])
                    .word(),
                order if is_modified && field % 4 == 0 => order.modified().word(),
                order => order.word(),
            }
        })
    }

    fn state(machine: &Machine) -> impl PartialEq + std::fmt::Debug {
        let Machine {
            a,
            q,
            devices,
            store,
            steps,
            ..
        } = machine;
        (
            a,
            q,
            steps,
            machine.elapsed(),
            machine.level(),
            &devices.emitted,
            devices.reader.unread(),
            &store.words[..64],
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_clone_that_is_stepped_matches_one_that_is_run(words in prop::collection::vec(instruction(), 32), level in 0..3_usize) {
            let mut run = Machine::default();
            run.load((8..).map(Address).zip(words)).unwrap();
            run.devices.reader = vec![1, 130, 7].into();
            run.jump(Address(8));
            run.interrupt(Level::INTERRUPTS[level]);
            let mut stepped = run.clone();
            prop_assert_eq!(run.run(500), (0..500).find_map(|_| stepped.run(1)));
            prop_assert_eq!(state(&run), state(&stepped));
        }
    }

    #[test]
    fn the_effective_address_counts_the_module_and_b() {
        let mut machine = Machine::new("16K".parse().unwrap());
        let load = Instruction::new(Function::Load, 100).modified().word();
        machine
            .load([(Address(1), -Word::ONE), (Address(8200), load)])
            .unwrap();
        machine.jump(Address(8200));
        assert_eq!(machine.effective_address(), Some(Address(8291)));
    }
}
