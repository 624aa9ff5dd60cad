//! SCAN's LOWL, which is built into the program.

use crate::lowl::Includer;
use crate::source::{ReadError, SourceId, Sources};

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../../prelude/", $name)))),*]
    };
}

/// The first includes the others.
const FILES: [(&str, &str); 14] = files![
    "scan.lwl",
    "scan/codes.lwl",
    "scan/variables.lwl",
    "scan/commands.lwl",
    "scan/lexer.lwl",
    "scan/statements.lwl",
    "scan/expressions.lwl",
    "scan/editor.lwl",
    "scan/linker.lwl",
    "scan/interpreter.lwl",
    "scan/scanner.lwl",
    "scan/lister.lwl",
    "scan/streams.lwl",
    "scan/errors.lwl",
];

/// Supplies SCAN's files.
pub struct BuiltIn<'a>(pub &'a mut Sources);

impl BuiltIn<'_> {
    pub fn main_file(&mut self) -> SourceId {
        self.add(FILES[0])
    }

    fn add(&mut self, (name, text): (&str, &str)) -> SourceId {
        self.0.add_unless_known(name, &text.replace('\r', ""))
    }
}

impl Includer for BuiltIn<'_> {
    fn sources(&mut self) -> &mut Sources {
        self.0
    }

    fn include(&mut self, name: &str, _: SourceId) -> Result<SourceId, ReadError> {
        let file = FILES.into_iter().find(|(own, _)| *own == name);
        file.map(|file| self.add(file)).ok_or_else(|| ReadError {
            name: name.to_owned(),
            cause: "it is no part of SCAN".into(),
        })
    }
}
