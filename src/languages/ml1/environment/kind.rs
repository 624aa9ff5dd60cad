//! The kinds of construction.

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
pub struct KindSet(u8);

impl KindSet {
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
    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub fn has(self, kind: Kind) -> bool {
        self.intersects(Self::NONE.with(kind))
    }
}
