//! The letters of `-d` and `debugmode`.

/// In the order of their bits.
const LETTERS: &[u8] = b"acefilpqtx";

/// A set of flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DebugFlags(u16);

#[derive(Clone, Copy)]
pub enum DebugFlag {
    Arguments,
    /// A line for each stage of a call.
    Stages,
    Expansion,
    File,
    InputChanges,
    Line,
    PathSearch,
    Quote,
    TraceAll,
    CallId,
}

impl DebugFlags {
    /// `None` if some letter is no flag.
    pub fn parse(letters: &[u8]) -> Option<Self> {
        let letters = if letters.is_empty() { b"aeq" } else { letters };
        let bits = |letter: &u8| match letter {
            b'V' => Some((1 << LETTERS.len()) - 1),
            _ => Some(1 << LETTERS.iter().position(|it| it == letter)?),
        };
        let add = |all: u16, letter| Some(all | bits(letter)?);
        letters.iter().try_fold(0, add).map(Self)
    }

    /// The same, but a leading `+` or `-` adds to these flags or takes from them.
    pub(super) fn changed_by(self, letters: &[u8]) -> Option<Self> {
        match letters {
            [b'+', rest @ ..] => Some(Self(self.0 | Self::parse(rest)?.0)),
            [b'-', rest @ ..] => Some(Self(self.0 & !Self::parse(rest)?.0)),
            _ => Self::parse(letters),
        }
    }

    #[inline(always)]
    pub(super) fn has(self, flag: DebugFlag) -> bool {
        self.0 >> flag as u16 & 1 == 1
    }
}
