//! The six GPMs, each a row of data.

use super::builtin::Builtin::{self, *};
use crate::languages::gpm::text::Cell;

/// How the number after a parameter mark is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameters {
    Digit,
    DigitOrCapital,
    /// Any character, counting on from `0` in the character code.
    CharacterCode,
    Decimal,
}

impl Parameters {
    /// The parameter number that starts `text`, and its length. `code` gives the character code of a cell.
    #[inline(always)]
    pub fn parse(self, text: &[u8], code: impl Fn(Cell) -> Option<i64>) -> Option<(usize, usize)> {
        match (*text.first()?, self) {
            (b'0'..=b'9', Self::Decimal) => {
                let digits = text.iter().take_while(|byte| byte.is_ascii_digit());
                Some(digits.fold((0, 0), |(number, len): (usize, _), digit| {
                    (
                        number
                            .saturating_mul(10)
                            .saturating_add(usize::from(digit - b'0')),
                        len + 1,
                    )
                }))
            }
            (digit @ b'0'..=b'9', _) => Some((usize::from(digit - b'0'), 1)),
            (letter @ b'A'..=b'Z', Self::DigitOrCapital) => {
                Some((usize::from(letter - b'A') + 10, 1))
            }
            (_, Self::CharacterCode) => {
                let (cell, len) = Cell::first(text)?;
                Some((
                    usize::try_from(code(cell)?.checked_sub(i64::from(b'0'))?).ok()?,
                    len,
                ))
            }
            _ => None,
        }
    }
}

/// What the seventh mark does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// When evaluated, it drops itself and the newlines after it.
    JoinsLines,
    /// When read, it drops the rest of its line, and then any of these characters.
    Comment(&'static str),
}

/// What a mark does where it closes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stray {
    Fault,
    Plain,
    EndsInput,
}

/// One member of the GPM family.
#[derive(Debug)]
pub struct Dialect {
    pub name: &'static str,
    pub summary: &'static str,
    pub(in crate::languages::gpm) marks: &'static str,
    pub(in crate::languages::gpm) builtins: &'static [(&'static str, Builtin)],
    pub(in crate::languages::gpm) parameters: Parameters,
    pub(in crate::languages::gpm) layout: Layout,
    pub(in crate::languages::gpm) stray_close_quote: Stray,
    /// In a macro's text. In the source, a stray end mark is always plain.
    pub(in crate::languages::gpm) stray_end: Stray,
    /// In an item in the source. Outside every call, a parameter mark there is always plain.
    pub(in crate::languages::gpm) stray_parameter: Stray,
    /// Whether an item in which a definition was made can still be substituted.
    pub(in crate::languages::gpm) substitutes_definitions: bool,
    /// Whether BAR takes `.` for multiplication, the star being a mark.
    pub(in crate::languages::gpm) multiplies_with_dot: bool,
}

const THIMBLEBY: Dialect = Dialect {
    name: "thimbleby",
    summary: "Thimbleby's report of May 1976, with extensions",
    marks: "$,;<>?!",
    builtins: &[
        ("DEF", Def),
        ("VAL", Val),
        ("UPDATE", Update),
        ("BAR", Bar),
        ("LEG", Leg),
        ("COND", Cond),
        ("NOTE", Note),
        ("TRACE", Trace),
        ("UNTRACE", Untrace),
        ("SET", Set),
        ("QUOTE", Quote),
        ("EVAL", Eval),
        ("DEFINED", Defined),
        ("LEN", Len),
        ("SUBSTR", Substr),
        ("CODE", Code),
        ("CHAR", Char),
        ("INCLUDE", Include),
        ("USE", Use),
        ("CAPTURE", Capture),
        ("WITHIN", Within),
        ("FAIL", Fail),
        ("VERBATIM", Verbatim),
        ("IMPORT", Import),
        ("REM", Rem),
        ("ARGC", ArgCount),
        ("ARG", Arg),
        ("ARGS", Args),
    ],
    parameters: Parameters::DigitOrCapital,
    layout: Layout::JoinsLines,
    stray_close_quote: Stray::Fault,
    stray_end: Stray::Fault,
    stray_parameter: Stray::Fault,
    substitutes_definitions: false,
    multiplies_with_dot: false,
};

const TGPM: Dialect = Dialect {
    name: "tgpm",
    summary: "Thimbleby's tape of January 1976",
    marks: "[,]<>?!",
    builtins: &[
        ("DEF", Def),
        ("VAL", Val),
        ("UPDATE", Update),
        ("BAR", Bar),
        ("LEG", CopyingLeg),
        ("NOTE", Note),
    ],
    parameters: Parameters::Digit,
    ..THIMBLEBY
};

const GPM10: Dialect = Dialect {
    name: "gpm10",
    summary: "Strachey's program of 1965, on the 900 series",
    marks: "[:]<>?",
    builtins: &[
        ("DEF", Def),
        ("VAL", Val),
        ("UPDATE", Update),
        ("BIN", Bin),
        ("DEC", Dec),
        ("BAR", BinaryBar),
    ],
    parameters: Parameters::CharacterCode,
    stray_close_quote: Stray::Plain,
    ..THIMBLEBY
};

const FRED: Dialect = Dialect {
    name: "fred",
    summary: "another transcription of Strachey's program, of 1971",
    marks: "*,;<>\"",
    parameters: Parameters::Digit,
    stray_close_quote: Stray::EndsInput,
    multiplies_with_dot: true,
    ..GPM10
};

const GPM: Dialect = Dialect {
    name: "gpm",
    summary: "Herbert's gpm10, with comments and padding",
    marks: "[:]<>?\\",
    builtins: &[
        ("DEF", PaddedDef),
        ("VAL", Val),
        ("UPDATE", Update),
        ("BIN", Bin),
        ("DEC", Dec),
        ("BAR", BinaryBar),
    ],
    layout: Layout::Comment(" \t"),
    ..GPM10
};

const BGPM: Dialect = Dialect {
    name: "bgpm",
    summary: "Richards's BCPL macrogenerator",
    marks: "[\\]{}^`",
    builtins: &[
        ("def", PaddedDef),
        ("set", Update),
        ("eval", Expression),
        ("lquote", LeftQuote),
        ("rquote", RightQuote),
        ("eof", Eof),
        ("val", Val),
    ],
    parameters: Parameters::Decimal,
    layout: Layout::Comment(" \t\n\x0c"),
    stray_close_quote: Stray::Plain,
    stray_end: Stray::Plain,
    stray_parameter: Stray::Plain,
    substitutes_definitions: true,
    multiplies_with_dot: false,
};

/// The first is the default.
pub static DIALECTS: [Dialect; 6] = [THIMBLEBY, TGPM, GPM10, FRED, GPM, BGPM];

impl Dialect {
    pub fn thimbleby() -> &'static Self {
        &DIALECTS[0]
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        DIALECTS
            .iter()
            .find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    /// The prelude is written with the extensions, so only a dialect that has them can use it.
    pub fn has_extensions(&self) -> bool {
        self.name_of(Use).is_some()
    }

    /// The items and the effect of the built-in called `name`.
    pub fn describe(&self, name: &str) -> Option<(&'static str, &'static str)> {
        let (_, builtin) = self.builtins.iter().find(|(known, _)| *known == name)?;
        Some(builtin.description())
    }

    pub(in crate::languages::gpm) fn name_of(&self, builtin: Builtin) -> Option<&'static str> {
        self.builtins
            .iter()
            .find(|(_, known)| *known == builtin)
            .map(|(name, _)| *name)
    }
}
