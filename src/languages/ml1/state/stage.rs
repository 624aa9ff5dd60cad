//! How far an operation macro or an insert has got. Each evaluates its arguments one at a time, in
//! the manual's order.

use crate::languages::ml1::environment::{Locality, Semantics, VariableId};

/// What the argument being evaluated is for, with what is known from the earlier ones.
#[derive(Clone, Copy, Debug)]
pub enum Stage {
    /// An insert's only argument.
    Insert,
    Edit(EditStage),
    Execute(ExecuteStage),
}

/// An argument of an operation macro that changes the environment.
#[derive(Clone, Copy, Debug)]
pub enum EditStage {
    /// What comes before the structure in a definition: options, or a number of temporary
    /// variables.
    Options(Semantics, Locality),
    Replacement(Semantics, Locality),
    /// With where the value of the replacement starts among the operands.
    Structure(Semantics, Locality, u32),
    NewSpelling,
    OldSpelling,
    PermanentCount,
    CharacterCount,
    /// With the number of character variables.
    CharacterRange(i64),
}

/// An argument of MCLENG, MCSUB, MCSET, MCNOTE or MCGO.
#[derive(Clone, Copy, Debug)]
pub enum ExecuteStage {
    LengthText,
    SubstringText,
    FirstCharacter,
    /// With the length of the text in bytes and in characters, and the number of the first
    /// character.
    LastCharacter {
        bytes: u32,
        length: u32,
        first: u32,
    },
    Target,
    Value(VariableId),
    Note,
    Left,
    /// With the left side, if it is a number.
    Right(i64),
    Label,
}

impl Stage {
    /// Whether the value may later be scanned or output, and so must keep its origins.
    #[inline]
    pub fn tracks_origins(self) -> bool {
        matches!(
            self,
            Self::Edit(EditStage::Replacement(..))
                | Self::Execute(
                    ExecuteStage::SubstringText
                        | ExecuteStage::Value(VariableId { flag: b'C', .. })
                )
        )
    }
}
