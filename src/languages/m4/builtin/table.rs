//! The built-ins, and what is known of each before it is called.

use std::ops::RangeInclusive;

pub struct Signature {
    pub name: &'static str,
    /// Fewer or more draw a warning.
    pub arguments: RangeInclusive<usize>,
    /// Whether its name is plain text unless a bracket follows.
    pub is_blind: bool,
    /// Whether `-G` leaves it out.
    pub is_extension: bool,
    /// Separated by commas.
    pub items: &'static str,
    pub summary: &'static str,
}

const ANY: usize = usize::MAX;
const POSIX: bool = false;
const GNU: bool = true;

macro_rules! builtins {
    ($($variant:ident $name:literal $arguments:expr, $is_extension:ident $items:literal $summary:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin {
            $($variant,)*
            /// One that a frozen file names, and this m4 does not have.
            Unsupported,
        }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        static SIGNATURES: [Signature; Builtin::ALL.len() + 1] = [
            $(signature($name, $arguments, $is_extension, $items, $summary),)*
            signature("placeholder", 0..=ANY, GNU, "", "A built-in from a frozen file, which this m4 does not have"),
        ];
    };
}

builtins! {
    File "__file__" 0..=0, GNU "" "The name of the current input file";
    Line "__line__" 0..=0, GNU "" "The number of the current input line";
    Program "__program__" 0..=0, GNU "" "The name by which m4 was run";
    Original "builtin" 1..=ANY, GNU "name,items…" "Calls a built-in by its original name";
    Changecom "changecom" 0..=2, POSIX "start,end" "Sets what starts and ends a comment";
    Changequote "changequote" 0..=2, POSIX "open,close" "Sets the quotes";
    Debugfile "debugfile" 0..=1, GNU "file" "Says where traces go";
    Debugmode "debugmode" 0..=1, GNU "flags" "Says what traces show";
    Decr "decr" 1..=1, POSIX "number" "One less";
    Define "define" 1..=2, POSIX "name,text" "Replaces the newest definition of a name";
    Defn "defn" 1..=ANY, POSIX "names…" "The definitions, in quotes";
    Divert "divert" 0..=1, POSIX "number" "Holds output back in a diversion; a negative one discards it";
    Divnum "divnum" 0..=0, POSIX "" "The number of the diversion in use";
    Dnl "dnl" 0..=0, POSIX "" "Discards the rest of the line";
    Dumpdef "dumpdef" 0..=ANY, POSIX "names…" "Lists definitions among the traces";
    Errprint "errprint" 1..=ANY, POSIX "texts…" "Writes to standard error";
    Esyscmd "esyscmd" 1..=1, GNU "command" "The output of a shell command";
    Eval "eval" 1..=3, POSIX "expression,radix,width" "The value of an integer expression";
    Format "format" 1..=ANY, GNU "template,values…" "Lays out values as C's printf does";
    Ifdef "ifdef" 2..=3, POSIX "name,then,else" "Chooses by whether a name is defined";
    Ifelse "ifelse" 1..=ANY, POSIX "a,b,then,…,else" "Chooses by whether two texts are the same";
    Include "include" 1..=1, POSIX "file" "The text of a file";
    Incr "incr" 1..=1, POSIX "number" "One more";
    Index "index" 2..=2, POSIX "text,part" "Where a part first is in a text, or -1";
    Indir "indir" 1..=ANY, GNU "name,items…" "Calls a macro whose name need not be a word";
    Len "len" 1..=1, POSIX "text" "The length in bytes";
    M4exit "m4exit" 0..=1, POSIX "status" "Ends the run at once";
    M4wrap "m4wrap" 1..=ANY, POSIX "texts…" "Saves text to be read when the input ends";
    Maketemp "maketemp" 1..=1, POSIX "template" "The older name of mkstemp";
    Mkstemp "mkstemp" 1..=1, POSIX "template" "Makes an empty file, and gives its name";
    Patsubst "patsubst" 2..=3, GNU "text,pattern,replacement" "Replaces each match of a regular expression";
    Popdef "popdef" 1..=ANY, POSIX "names…" "Ends the newest definition of each name";
    Pushdef "pushdef" 1..=2, POSIX "name,text" "Defines a name, and keeps its older definitions";
    Regexp "regexp" 2..=3, GNU "text,pattern,replacement" "Where a regular expression first matches, or a text made from the match";
    Shift "shift" 1..=ANY, POSIX "items…" "All its items but the first, in quotes";
    Sinclude "sinclude" 1..=1, POSIX "file" "The text of a file, if it can be read";
    Substr "substr" 2..=3, POSIX "text,from,length" "Part of a text";
    Syscmd "syscmd" 1..=1, POSIX "command" "Runs a shell command";
    Sysval "sysval" 0..=ANY, POSIX "" "The exit status of the last command";
    Traceoff "traceoff" 0..=ANY, POSIX "names…" "Stops tracing macros";
    Traceon "traceon" 0..=ANY, POSIX "names…" "Traces macros";
    Translit "translit" 2..=3, POSIX "text,from,to" "Changes or deletes characters";
    Undefine "undefine" 1..=ANY, POSIX "names…" "Ends every definition of each name";
    Undivert "undivert" 0..=ANY, POSIX "diversions…" "Outputs diversions or files as they are";
}

const fn signature(
    name: &'static str,
    arguments: RangeInclusive<usize>,
    is_extension: bool,
    items: &'static str,
    summary: &'static str,
) -> Signature {
    Signature {
        name,
        is_blind: *arguments.start() > 0,
        arguments,
        is_extension,
        items,
        summary,
    }
}

impl Builtin {
    #[inline(always)]
    pub fn signature(self) -> &'static Signature {
        &SIGNATURES[self as usize]
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|it| it.signature().name.as_bytes() == name)
    }

    /// How a trace shows it.
    pub fn token(self) -> String {
        format!("<{}>", self.signature().name)
    }

    /// Whether it sees what `defn` gives for a built-in. To any other macro that is empty.
    pub fn takes_builtins(self) -> bool {
        matches!(
            self,
            Self::Define | Self::Pushdef | Self::Indir | Self::Original
        )
    }
}
