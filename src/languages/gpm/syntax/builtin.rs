//! The kinds of built-in macro, and their descriptions.

/// What a built-in does. A dialect gives each of its own a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Def,
    PaddedDef,
    Val,
    Update,
    Set,
    Defined,
    Trace,
    Untrace,
    Note,
    Fail,
    Cond,
    Leg,
    CopyingLeg,
    Eval,
    Bar,
    BinaryBar,
    Bin,
    Dec,
    Expression,
    Quote,
    LeftQuote,
    RightQuote,
    Len,
    Substr,
    Code,
    Char,
    Rem,
    ArgCount,
    Arg,
    Args,
    Include,
    Import,
    Verbatim,
    Use,
    Capture,
    Within,
    Eof,
    /// No dialect has it: it comes with a library.
    AskMachine,
}

impl Builtin {
    /// Its items, separated by commas and in brackets where optional, and what it does.
    pub const fn description(self) -> (&'static str, &'static str) {
        match self {
            Self::Def => (
                "name,text",
                "Defines a macro, until the call whose items are being collected returns.",
            ),
            Self::PaddedDef => (
                "name,text,[padding]",
                "Defines a macro, with room to grow by the padding and its separators.",
            ),
            Self::Val => ("name", "The text of a macro, not evaluated."),
            Self::Update => (
                "name,text",
                "Changes the newest definition in place. The text must fit its room.",
            ),
            Self::Set => (
                "name,text",
                "Changes the newest definition in place, to text of any length.",
            ),
            Self::Defined => ("name", "1 if there is a macro of that name, else 0."),
            Self::Trace => (
                "name",
                "Reports each entry to the present definition of the name.",
            ),
            Self::Untrace => (
                "name",
                "Stops reporting entries to the present definition of the name.",
            ),
            Self::Note => ("text", "Writes the text to the monitor stream."),
            Self::Fail => ("message", "Stops the expansion with a fault."),
            Self::Cond => (
                "value,[key],[result],default",
                "Evaluates the result of the first key equal to the value, else the default.",
            ),
            Self::Leg => (
                "number,less,equal,greater",
                "Evaluates the item that says how the number compares with 0.",
            ),
            Self::CopyingLeg => (
                "number,less,equal,greater",
                "The item that says how the number compares with 0.",
            ),
            Self::Eval => ("text", "Evaluates the text once more."),
            Self::Bar => (
                "operator,n,m",
                "Arithmetic with + - * / or R, for remainder. Division rounds down.",
            ),
            Self::BinaryBar => (
                "operator,n,m",
                "Arithmetic on BIN values with + - * / or R. Division rounds down.",
            ),
            Self::Bin => ("number", "The number as a binary value, for BAR and DEC."),
            Self::Dec => ("value", "A binary value as a decimal number."),
            Self::Expression => (
                "expression",
                "Arithmetic with + - * / % and brackets. Division truncates.",
            ),
            Self::Quote => ("text", "The text inside one more layer of quotes."),
            Self::LeftQuote => ("", "An open quote."),
            Self::RightQuote => ("", "A close quote."),
            Self::Len => ("text", "The number of characters in the text."),
            Self::Substr => (
                "text,from,[count]",
                "Part of the text, counting characters from 1.",
            ),
            Self::Code => ("character", "The character's code point."),
            Self::Char => (
                "code",
                "The character with that code point, as plain text and never as a mark.",
            ),
            Self::Rem => ("[text]", "Nothing: a comment. Quote the text."),
            Self::ArgCount => (
                "",
                "How many items were given to the macro whose text holds this call.",
            ),
            Self::Arg => (
                "n,[default]",
                "Item n of the macro whose text holds this call, or the default if it has none.",
            ),
            Self::Args => (
                "[from]",
                "The items of the macro whose text holds this call, from that one on, as a list.",
            ),
            Self::Include => ("file", "Evaluates a file."),
            Self::Import => (
                "file",
                "Evaluates a file once, keeps its definitions globally, and gives nothing.",
            ),
            Self::Verbatim => ("file", "A file as plain text, with no marks in it."),
            Self::Use => (
                "library",
                "Loads a prelude library, unless it is loaded already.",
            ),
            Self::Capture => ("name", "Names the present chain of definitions as a value."),
            Self::Within => (
                "name,text",
                "Evaluates the text in a captured chain, and leaves both chains as they were.",
            ),
            Self::Eof => ("", "Ends the input."),
            Self::AskMachine => ("question,text", "Asks the host about the stopped machine."),
        }
    }

    /// How many items it must have after its name.
    #[inline(always)]
    pub const fn min_items(self) -> usize {
        use Builtin::*;
        match self {
            LeftQuote | RightQuote | Eof | Rem | ArgCount | Args => 0,
            Def | PaddedDef | Update | Set | Cond | Substr | Within | AskMachine => 2,
            Bar | BinaryBar => 3,
            Leg | CopyingLeg => 4,
            _ => 1,
        }
    }

    /// How many items after its name it can use, if there is a limit.
    pub fn max_items(self) -> Option<usize> {
        let has_limit = !matches!(self, Self::Cond | Self::PaddedDef | Self::Rem);
        has_limit.then(|| self.description().0.split_terminator(',').count())
    }
}

/// A set of built-ins, as a bit mask.
#[derive(Clone, Copy, Debug, Default)]
pub struct BuiltinSet(u64);

impl BuiltinSet {
    #[inline(always)]
    pub fn contains(self, builtin: Builtin) -> bool {
        self.0 & 1 << builtin as u8 != 0
    }

    #[inline(always)]
    pub fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    #[inline(always)]
    pub fn set(&mut self, builtin: Builtin, is_member: bool) {
        self.0 = self.0 & !(1 << builtin as u8) | u64::from(is_member) << builtin as u8;
    }
}
