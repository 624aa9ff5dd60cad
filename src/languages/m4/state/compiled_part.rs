//! A [`Part`] of a macro's text, in the form that is quickest to write.

use super::{Parameter, Part, Special};
use crate::languages::m4::text::BLOCK_BYTES;
use std::ops::Range;

pub struct CompiledPart {
    /// The block that ends with its text, which is all of most texts. A `$0` that fits is written out here.
    pub last_block: [u8; BLOCK_BYTES],
    pub len: u32,
    start: u32,
    /// That of the argument after the text, counted from 0. Otherwise it is one that no call has.
    pub index: u32,
    /// Any other parameter after the text.
    pub special: Option<Special>,
}

impl CompiledPart {
    pub(super) fn new(part: Part, whole: &[u8], name: &[u8]) -> Self {
        let (text, mut parameter) = (part.text(), part.parameter);
        let mut added: &[u8] = &[];
        if parameter == Parameter::Other(Special::Name) && text.len() + name.len() <= BLOCK_BYTES {
            (added, parameter) = (name, Parameter::NONE);
        }
        let last_block = match whole[..text.end].last_chunk() {
            Some(&block) if added.is_empty() => block,
            _ => block_ending_with(&whole[text.clone()], added),
        };
        Self {
            last_block,
            len: (text.len() + added.len()) as u32,
            start: text.start as u32,
            index: match parameter {
                Parameter::Argument(number) => number - 1,
                Parameter::Other(_) => u32::MAX,
            },
            special: match parameter {
                Parameter::Other(special) => Some(special),
                Parameter::Argument(_) => None,
            },
        }
    }

    /// Where its text is, if that is longer than a block.
    #[inline(always)]
    pub fn text(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

fn block_ending_with(first: &[u8], last: &[u8]) -> [u8; BLOCK_BYTES] {
    let (mut block, middle) = ([0; BLOCK_BYTES], BLOCK_BYTES - last.len());
    block[middle - first.len()..middle].copy_from_slice(first);
    block[middle..].copy_from_slice(last);
    block
}
