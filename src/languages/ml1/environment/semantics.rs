//! What a construction does, with the options that its definition gave.

use super::kind::{Kind, KindSet};
use super::operation::Operation;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SkipOptions {
    pub is_matched: bool,
    pub copies_text: bool,
    pub copies_delimiters: bool,
}

impl SkipOptions {
    pub const LITERAL_BRACKETS: Self = Self {
        is_matched: true,
        copies_text: true,
        copies_delimiters: false,
    };

    pub fn from_letters(letters: &[u8]) -> Option<Self> {
        let [is_matched, copies_text, copies_delimiters] =
            b"MTD".map(|letter| letters.contains(&letter));
        letters
            .iter()
            .all(|letter| b"MTD".contains(letter))
            .then_some(Self {
                is_matched,
                copies_text,
                copies_delimiters,
            })
    }

    pub fn letters(self) -> String {
        let options =
            "MTD"
                .chars()
                .zip([self.is_matched, self.copies_text, self.copies_delimiters]);
        options
            .filter_map(|(letter, is_on)| is_on.then_some(letter))
            .collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    Macro { temporaries: u32, is_straight: bool },
    Operation(Operation),
    Insert { is_protected: bool },
    Skip(SkipOptions),
    Warning,
    Stop,
}

impl Semantics {
    /// The temporary variables that every macro has.
    pub const MIN_TEMPORARIES: usize = 3;

    /// The semantics of a definition that gives no options.
    pub fn plain(kind: Kind) -> Self {
        match kind {
            Kind::Macro => Self::Macro {
                temporaries: Self::MIN_TEMPORARIES as u32,
                is_straight: false,
            },
            Kind::Insert => Self::Insert { is_protected: true },
            Kind::Skip => Self::Skip(SkipOptions::default()),
            Kind::Warning => Self::Warning,
            Kind::Stop => Self::Stop,
        }
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self {
            Self::Macro { .. } | Self::Operation(_) => Kind::Macro,
            Self::Insert { .. } => Kind::Insert,
            Self::Skip(_) => Kind::Skip,
            Self::Warning => Kind::Warning,
            Self::Stop => Kind::Stop,
        }
    }

    /// What is recognised among the arguments, where `outside` is what is recognised around them.
    #[inline]
    pub fn nested(self, outside: KindSet) -> KindSet {
        match self {
            Self::Skip(SkipOptions {
                is_matched: true, ..
            }) => KindSet::NONE.with(Kind::Skip),
            Self::Skip(_)
            | Self::Macro {
                is_straight: true, ..
            } => KindSet::NONE,
            _ => outside,
        }
    }
}
