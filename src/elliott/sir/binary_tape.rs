//! A program as a tape that loads under the initial instructions.
//!
//! They can read only a block that ends at 8179, and then they jump to 8177. So the tape has three parts: a loader
//! for that block, the program in the loader's format, and a second block that covers the loader and starts the program.

use super::error::ErrorCode;
use super::program::Program;
use crate::elliott::word::Function::{Count, Jump, JumpIfZero, LoadB, Shift, Store, Transfer};
use crate::elliott::word::{Address, Instruction, Word};
use crate::source::Diagnostic;

const RUNOUT: [u8; 30] = [0; 30];

const LOADER_START: Address = Address(8167);
const ENTRY_JUMP: Address = Address(8177);
const LOADER_END: Address = Address::INITIAL_INSTRUCTIONS.start;

const READ: Instruction = Instruction::new(Transfer, 2048);

/// A blank row announces an address, less one; any other row starts a word.
const LOADER: [Instruction; 13] = [
    READ,
    READ,
    READ,
    Instruction::new(JumpIfZero, Address::BOOT.0),
    Instruction::new(Store, 1),
    Instruction::new(Shift, 36), // 8172: clears A
    READ,
    Instruction::new(JumpIfZero, LOADER_START.0),
    READ,
    READ,
    Instruction::new(Store, 1).modified(), // 8177: harmless on entry, when A and B are zero
    Instruction::new(Count, 1),
    Instruction::new(Jump, 8172),
];

/// Marks the start of a word for the initial instructions.
const MARKER: u8 = 8;

/// Keeps the first row of a word from being blank. The loader shifts it out of A.
const NOT_BLANK: u8 = 64;

impl Program {
    /// The error is a word that stands where the tape must put its jump to the program.
    pub fn tape(&self) -> Result<Vec<u8>, Diagnostic> {
        if let Some((address, _)) = self
            .words()
            .find(|(address, _)| (ENTRY_JUMP..LOADER_END).contains(address))
        {
            let explanation = format!(
                "a tape cannot load word {address}: it needs 8177 to 8179 to start the program"
            );
            return Err(ErrorCode::Store.error(explanation, self.cells[&address].span));
        }
        let mut rows = RUNOUT.to_vec();
        block(&LOADER.map(Instruction::word), &mut rows);
        let mut expected = None;
        for (address, word) in self
            .image()
            .filter(|(address, _)| !(LOADER_START..LOADER_END).contains(address))
        {
            if expected.replace(address.plus(1)) != Some(address) {
                rows.push(0);
                rows.extend(split(address.word() - Word::ONE));
            }
            let [high, middle, low] = split(word);
            rows.extend([NOT_BLANK | high, middle, low]);
        }
        rows.extend([0; 4]);
        block(&self.last_block(), &mut rows);
        rows.extend(RUNOUT);
        Ok(rows)
    }

    /// The program's own words where the loader was, then a jump to its entry or a dynamic stop.
    fn last_block(&self) -> Vec<Word> {
        let own = (LOADER_START.0..ENTRY_JUMP.0)
            .map(|address| self.cells.get(&Address(address)).map(|cell| cell.word));
        let start = match self.entry.unwrap_or(ENTRY_JUMP) {
            entry if entry.0 < Address::MODULE => [
                Instruction::new(Jump, entry.0).word(),
                Word::ZERO,
                Word::ZERO,
            ],
            far => [
                Instruction::new(LoadB, 8179).word(),
                Instruction::new(Jump, 0).modified().word(),
                far.word(),
            ],
        };
        own.map(Option::unwrap_or_default).chain(start).collect()
    }
}

/// The initial instructions read three words and obey them; these three set B to read `words` as well.
fn block(words: &[Word], rows: &mut Vec<u8>) {
    let count = -Word::new(words.len() as u32);
    let preamble = [
        Instruction::new(LoadB, 8179).word(),
        Instruction::new(Jump, 8182).word(),
        count,
    ];
    for &word in preamble.iter().chain(words) {
        rows.push(MARKER);
        rows.extend(split(word));
    }
}

fn split(word: Word) -> [u8; 3] {
    [14, 7, 0].map(|places| (word.bits() >> places) as u8 & 0x7f)
}
