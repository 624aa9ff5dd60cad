//! SIR, the assembly language of the Elliott 903, as the two-pass assembler of 1971 understood it.

mod assembler;
mod binary_tape;
mod constant;
mod dictionary;
mod error;
mod layout;
mod listing;
mod options;
mod parser;
mod program;
mod syntax;
mod trailer;

pub use assembler::assemble;
pub use program::{CellKind, Program, Symbol};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::elliott::word::Word;
    use crate::source::Sources;

    #[test]
    fn every_disassembly_reassembles_to_the_same_word() {
        const BATCH_WORDS: u32 = 4096;
        for first in (0..1 << Word::BITS).step_by(BATCH_WORDS as usize) {
            let words = || (first..first + BATCH_WORDS).map(Word::new);
            let mut sources = Sources::default();
            let text: String = words()
                .map(|word| format!("{}\n", word.instruction()))
                .collect();
            let source = sources.add_text("words.sir", &text);
            let program = assemble(&sources, &[source]).unwrap();
            assert!(
                program.words().map(|(_, word)| word).eq(words()),
                "from {first}"
            );
        }
    }
}
