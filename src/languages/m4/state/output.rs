//! The output and its diversions.

use super::Diversion;
use crate::engine::OutputBuffer;
use crate::languages::m4::text::Text;
use std::collections::BTreeMap;
use std::mem;

#[derive(Clone, Default)]
pub struct Output {
    /// Negative discards, and 0 is the output itself.
    number: i32,
    /// The output that the host has yet to be given.
    pub unsent: Text,
    /// The diversion in use, if its number is positive.
    pub current: Diversion,
    others: BTreeMap<i32, Diversion>,
    /// All that has been written to the output or diverted, for the debugger to show.
    pub written: OutputBuffer,
    /// What has been diverted since memory was last found to have room.
    pub unchecked_bytes: usize,
}

impl Output {
    #[inline(always)]
    pub fn number(&self) -> i32 {
        self.number
    }

    pub fn divert(&mut self, number: i32) {
        let old = mem::take(&mut self.current);
        if !old.is_empty() {
            self.others.insert(self.number, old);
        }
        self.current = self.take(number).unwrap_or_default();
        self.number = number;
    }

    /// Removes a diversion that has text, other than the one in use.
    pub fn take(&mut self, number: i32) -> Option<Diversion> {
        self.others.remove(&number)
    }

    /// Removes all such diversions, in order.
    pub fn take_all(&mut self) -> impl Iterator<Item = Diversion> + use<> {
        mem::take(&mut self.others).into_values()
    }

    /// Every diversion that has text, in order.
    pub fn diversions(&self) -> BTreeMap<i32, &Diversion> {
        let others = self.others.iter().map(|(number, it)| (*number, it));
        let all = others.chain([(self.number, &self.current)]);
        all.filter(|(_, it)| !it.is_empty()).collect()
    }

    pub fn memory_size(&self) -> usize {
        let diversions = self.others.values().chain([&self.current]);
        self.written.recent().len() + diversions.map(Diversion::memory_size).sum::<usize>()
    }
}
