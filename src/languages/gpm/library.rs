//! The prelude: libraries of macros that are built into the program.
//!
//! A library is GPM under the usual marks, read with a freer layout so that it can be laid out for people:
//!
//! - Indentation is dropped, and so are blank lines and lines that start with `#`.
//! - A newline is kept only before an indented line, and not even then if its own line ends with `!`.
//! - A call whose name starts with plain text means the library's macro or the built-in, whatever the user has
//!   defined. A call whose name is wholly computed, such as `$?1;`, means what it would mean to the user.
//! - Lines that start with `##` are a macro's [`Description`]. A private macro has none, and has a dot in its name.
//! - Lines that start with `#|` are SIR, for the examples to read.
//! - An item that a description puts in brackets is optional, and is empty if it is left out.
//! - A library's EVAL has no parameters, so one in the user's text is a fault and never an item of a private macro.

use super::description::Description;
use super::syntax::{Builtin, Dialect, Marks, Reader};
use super::text::{MarkKind, Text, mark};
use crate::source::{Position, SourceId, Sources};

#[derive(Debug)]
pub struct Library {
    pub name: &'static str,
    pub summary: &'static str,
    source: &'static str,
    /// Built-ins that no dialect has, under private names.
    pub(super) builtins: &'static [(&'static str, Builtin)],
}

pub static LIBRARIES: [Library; 5] = [
    Library {
        name: "core",
        summary: "conditions, loops, counters, lists, strings and assertions",
        source: include_str!("../../../prelude/core.gpm"),
        builtins: &[],
    },
    Library {
        name: "calculus",
        summary: "formal differentiation, with tidy results",
        source: include_str!("../../../prelude/calculus.gpm"),
        builtins: &[],
    },
    Library {
        name: "sir",
        summary: "subroutines, control structures and expressions for the 903",
        source: include_str!("../../../prelude/sir.gpm"),
        builtins: &[],
    },
    Library {
        name: "lowl",
        summary: "the statements of LOWL, each of which writes its SIR",
        source: concat!(
            include_str!("../../../prelude/lowl/words.gpm"),
            include_str!("../../../prelude/lowl/accumulator.gpm"),
            include_str!("../../../prelude/lowl/data.gpm"),
            include_str!("../../../prelude/lowl/arithmetic.gpm"),
            include_str!("../../../prelude/lowl/jumps.gpm"),
            include_str!("../../../prelude/lowl/messages.gpm"),
            include_str!("../../../prelude/lowl/extensions.gpm"),
            include_str!("../../../prelude/lowl/program.gpm"),
        ),
        builtins: &[],
    },
    Library {
        name: "unravel",
        summary: "the store of a stopped 903, read as words, tables, records and lists",
        source: include_str!("../../../prelude/unravel.gpm"),
        builtins: &[("unravel.ask", Builtin::AskMachine)],
    },
];

impl Library {
    pub fn unravel() -> &'static Self {
        Self::named("unravel").expect("it is in the table")
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        LIBRARIES.iter().find(|library| library.name == name)
    }

    /// The library of which `file` is the source, or a part of it.
    pub fn of_file(file: &str) -> Option<&'static Self> {
        let has_it = |library: &&Self| library.source.contains(file);
        LIBRARIES
            .iter()
            .find(has_it)
            .filter(|_| file.starts_with("# "))
    }

    pub fn descriptions(&self) -> Vec<Description> {
        Description::all_in_prelude(self.source)
    }

    /// The SIR that its examples need to have in the 903. It is empty if they need none.
    pub fn example_program(&self) -> String {
        let lines = self.source.split_inclusive('\n');
        lines.filter_map(|line| line.strip_prefix("#| ")).collect()
    }

    /// The items that the description of `name` lists, if it has one.
    pub(super) fn items_of(&self, name: &[u8]) -> Option<&'static str> {
        let heading = [b"\n## ", name].concat();
        memchr::memmem::find_iter(self.source.as_bytes(), &heading).find_map(|at| {
            let rest = self.source.get(at + heading.len()..)?.lines().next()?;
            rest.strip_prefix(',').or(rest.is_empty().then_some(rest))
        })
    }

    /// Adds the library's text to `sources`, and returns it in internal form.
    pub(super) fn open(&self, sources: &mut Sources) -> (Text, SourceId) {
        let source = sources.add_once(&format!("<{}>", self.name), self.source);
        (self.translate(source), source)
    }

    fn translate(&self, source: SourceId) -> Text {
        let (marks, mut text) = (Marks::of(Dialect::thimbleby()), Text::default());
        let mut read = |part: &str, at| {
            Reader::default().read(
                part,
                Some(Position::new(source, at as u64)),
                &marks,
                &mut text,
            )
        };
        let (mut start, mut newline_at) = (0, None);
        for line in self.source.split_inclusive('\n') {
            let content = line.trim_start().trim_end_matches(['\r', '\n']);
            let indentation = line.len() - line.trim_start().len();
            if !content.is_empty() && !content.starts_with('#') {
                if let Some(at) = newline_at.filter(|_| indentation > 0) {
                    read("\n", at);
                }
                let joined = content.strip_suffix('!');
                read(joined.unwrap_or(content), start + indentation);
                newline_at = joined.is_none().then_some(start + line.len() - 1);
            }
            start += line.len();
        }
        let bytes = &mut *text.bytes;
        for at in 1..bytes.len() {
            if bytes[at - 1] == mark::CALL && MarkKind::of(bytes[at]).is_none() {
                bytes[at - 1] = mark::LIBRARY_CALL;
            }
        }
        text
    }
}
