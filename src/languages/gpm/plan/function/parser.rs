//! A text as a tree of calls.

use super::Slot;
use crate::languages::gpm::plan::token::{Token, tokens};
use crate::languages::gpm::syntax::Dialect;
use crate::languages::gpm::text::{BLOCK, mark};

/// The compiler recurses once for each call that is inside another.
pub const MAX_NESTING: usize = 16;

/// A byte that is known already, or a value that will be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Atom {
    Byte(u8),
    Value(Slot),
}

pub enum Part {
    Atom(Atom),
    Parameter(Slot),
    /// One that is outside all the calls.
    Separator,
    Call(Call),
}

pub struct Call {
    pub items: Vec<Vec<Part>>,
    pub from_library: bool,
}

/// `None` if scanning the text would be a fault, or might depend on its values.
pub fn parse(text: &[Atom], dialect: &Dialect) -> Option<Vec<Part>> {
    if has_layout_before_value(text) {
        return None;
    }
    // A value is plain, so a space can stand for it.
    let bytes = text.iter().map(|atom| atom.byte().unwrap_or(b' '));
    let bytes: Vec<u8> = bytes.chain([0; BLOCK]).collect();
    let (tokens, offsets) = tokens(&bytes, text.len(), dialect)?;

    // Each open call lies with the parts that came before it.
    let (mut parts, mut open) = (Vec::new(), Vec::<(Vec<Part>, Call)>::new());
    for (token, at) in tokens.into_iter().zip(offsets) {
        match token {
            Token::Byte(_) => parts.push(Part::Atom(text[at])),
            Token::Parameter(number) => parts.push(Part::Parameter(number.try_into().ok()?)),
            Token::Open if open.len() == MAX_NESTING => return None,
            Token::Open => {
                let call = Call {
                    items: Vec::new(),
                    from_library: bytes[at] == mark::LIBRARY_CALL,
                };
                open.push((std::mem::take(&mut parts), call));
            }
            Token::Separator => match open.last_mut() {
                Some((_, call)) => call.items.push(std::mem::take(&mut parts)),
                None => parts.push(Part::Separator),
            },
            Token::End => {
                let (before, mut call) = open.pop()?;
                call.items.push(std::mem::replace(&mut parts, before));
                parts.push(Part::Call(call));
            }
        }
    }
    open.is_empty().then_some(parts)
}

/// A layout mark would drop any newlines that start the value, or that follow an empty one.
fn has_layout_before_value(text: &[Atom]) -> bool {
    let seen: Vec<_> = text.iter().filter(|it| it.byte() != Some(b'\n')).collect();
    seen.array_windows()
        .any(|pair| matches!(pair, [Atom::Byte(mark::LAYOUT), Atom::Value(_)]))
}

impl Atom {
    pub fn byte(self) -> Option<u8> {
        match self {
            Self::Byte(byte) => Some(byte),
            Self::Value(_) => None,
        }
    }
}

/// The text of atoms that are all bytes.
pub fn literal(text: &[Atom]) -> Option<Vec<u8>> {
    text.iter().map(|atom| atom.byte()).collect()
}

impl Part {
    /// This part and those inside it.
    pub fn each(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if let Self::Call(call) = self {
            call.items.iter().flatten().for_each(|it| it.each(visit));
        }
    }
}
