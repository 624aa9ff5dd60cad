//! The variables that belong to the whole process.

use super::variable_id::SystemVariable;
use crate::engine::Observer;
use crate::languages::ml1::lexical::{Alphabet, Text};
use std::ops::{Index, IndexMut};

/// The initial value of S12.
pub const MESSAGE_QUOTA: i64 = 500;

/// S1 to S24.
pub const SYSTEM_VARIABLES: usize = 24;

#[derive(Clone, Debug)]
pub struct VariableStore {
    pub permanent: Vec<i64>,
    pub system: [i64; SYSTEM_VARIABLES],
    pub character: Vec<Text>,
    /// The maximum length of a character variable, once MCCVAR has set it.
    pub range: Option<i64>,
    /// The bytes in all the character variables.
    pub character_bytes: usize,
}

impl Default for VariableStore {
    fn default() -> Self {
        let mut new = Self {
            permanent: vec![0; 10],
            system: [0; SYSTEM_VARIABLES],
            character: Vec::new(),
            range: None,
            character_bytes: 0,
        };
        (
            new[SystemVariable::ExtraLetter],
            new[SystemVariable::TranslateFrom],
        ) = (-1, -1);
        (
            new[SystemVariable::OutputStreams],
            new[SystemVariable::AtLineStart],
        ) = (1, 0b1111);
        new
    }
}

impl VariableStore {
    /// Resets what belongs to one reading of the input.
    pub fn restart(&mut self) {
        (
            self[SystemVariable::InputStream],
            self[SystemVariable::RevertStream],
        ) = (1, 1);
        (
            self[SystemVariable::SourceLine],
            self[SystemVariable::MessageQuota],
        ) = (0, MESSAGE_QUOTA);
    }

    /// Sets a system variable on the engine's behalf, and tells the observer if that changes it.
    #[inline]
    pub fn set(&mut self, variable: SystemVariable, value: i64, observer: &mut impl Observer) {
        if std::mem::replace(&mut self[variable], value) != value {
            variable.notify(observer);
        }
    }

    /// Adds to a counter. It saturates, since the program may have set it to anything.
    #[inline]
    pub fn add(&mut self, variable: SystemVariable, amount: i64, observer: &mut impl Observer) {
        self.set(variable, self[variable].saturating_add(amount), observer);
    }

    #[inline]
    pub fn alphabet(&self) -> Alphabet {
        Alphabet::with(self[SystemVariable::ExtraLetter])
    }

    #[inline]
    pub fn memory_size(&self) -> usize {
        size_of_val(&self.permanent[..]) + size_of_val(&self.character[..]) + self.character_bytes
    }
}

impl Index<SystemVariable> for VariableStore {
    type Output = i64;

    #[inline]
    fn index(&self, variable: SystemVariable) -> &i64 {
        &self.system[variable as usize - 1]
    }
}

impl IndexMut<SystemVariable> for VariableStore {
    #[inline]
    fn index_mut(&mut self, variable: SystemVariable) -> &mut i64 {
        &mut self.system[variable as usize - 1]
    }
}
