//! What a name means.

use super::operation::Operation;
use super::structure::{Choice, Delimiter, Structure};
use super::text::Text;
use crate::source::{Position, shorten};

/// The characters of a name or delimiter that a message shows.
pub const LONGEST_NAME_SHOWN: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Macro,
    Insert,
    Skip,
    Warning,
    Stop,
}

impl Kind {
    pub const COUNT: usize = 5;

    pub fn noun(self) -> &'static str {
        ["macro", "insert", "skip", "warning marker", "stop marker"][self as usize]
    }
}

/// The kinds of name that a scan recognises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const FREE_MODE: Self = Self::NONE
        .with(Kind::Macro)
        .with(Kind::Insert)
        .with(Kind::Skip);
    pub const WARNING_MODE: Self = Self::NONE
        .with(Kind::Warning)
        .with(Kind::Insert)
        .with(Kind::Skip);

    #[inline]
    pub const fn with(self, kind: Kind) -> Self {
        Self(self.0 | 1 << kind as u8)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub fn has(self, kind: Kind) -> bool {
        self.meets(Self::NONE.with(kind))
    }
}

/// Whether a definition outlasts the text that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Local,
    Global,
}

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
pub enum Meaning {
    Macro { temporaries: u32, is_straight: bool },
    Operation(Operation),
    Insert { is_protected: bool },
    Skip(SkipOptions),
    Warning,
    Stop,
}

impl Meaning {
    /// The temporary variables that every macro has.
    pub const LEAST_TEMPORARIES: usize = 3;

    /// What a definition means if it gives no options.
    pub fn plain(kind: Kind) -> Self {
        match kind {
            Kind::Macro => Self::Macro {
                temporaries: Self::LEAST_TEMPORARIES as u32,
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
    pub fn nested(self, outside: Kinds) -> Kinds {
        match self {
            Self::Skip(SkipOptions {
                is_matched: true, ..
            }) => Kinds::NONE.with(Kind::Skip),
            Self::Skip(_)
            | Self::Macro {
                is_straight: true, ..
            } => Kinds::NONE,
            _ => outside,
        }
    }
}

#[derive(Debug)]
pub struct Definition {
    pub meaning: Meaning,
    pub structure: Structure,
    /// The structure as it was written.
    pub representation: Box<[u8]>,
    /// What the debugger calls each of the names.
    pub titles: Box<[String]>,
    /// Only a substitution macro has any.
    pub replacement: Text,
    pub defined_at: Option<Position>,
}

impl Definition {
    pub fn new(meaning: Meaning, structure: Structure, representation: &[u8]) -> Self {
        let titles = structure
            .names()
            .iter()
            .map(|name| name.pattern.title())
            .collect();
        let (representation, replacement) = (representation.into(), Text::default());
        Self {
            meaning,
            structure,
            representation,
            titles,
            replacement,
            defined_at: None,
        }
    }

    /// Its kind and one of its names, as in "macro MCSUB (".
    pub fn describe(&self, branch: u32) -> String {
        let name = self.structure.names()[branch as usize].pattern.spelled();
        format!(
            "{} {}",
            self.meaning.kind().noun(),
            shorten(&name, LONGEST_NAME_SHOWN)
        )
    }

    pub fn is_built_in(&self) -> bool {
        matches!(self.meaning, Meaning::Operation(_))
    }

    /// Roughly the bytes that it holds. Origins are left out, since an observer may ask for more of them.
    pub fn memory_size(&self) -> usize {
        let each_delimiter = size_of::<(Choice, Delimiter)>();
        let delimiters = self
            .structure
            .all_delimiters()
            .map(|delimiter| each_delimiter + delimiter.pattern.len());
        size_of::<Self>()
            + delimiters.sum::<usize>()
            + self.representation.len()
            + self.replacement.len()
    }
}
