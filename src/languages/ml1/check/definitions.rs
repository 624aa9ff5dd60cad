//! Mistakes in definitions.

use super::lints::{
    EMPTY_REPLACEMENT, NAME_CLASH, UNBRACKETED_NAME, UNBRACKETED_TEXT, UNUSED_DEFINITION,
};
use super::{Check, show};
use crate::engine::Warning;
use crate::languages::ml1::environment::{Kind, Locality, Operation, Semantics, SkipOptions};
use crate::languages::ml1::recognition::Found;
use crate::languages::ml1::state::{EditStage, PieceKind, Stage};
use crate::source::Diagnostic;

impl Check<'_> {
    /// The newest call may stand, with no brackets round it, in an argument of a definition.
    pub(super) fn call_in_definition(&self) -> Option<Warning> {
        let (top, stack) = (self.stack.top(), self.stack);
        let cursor = Some(stack.cursors[top]).filter(|it| it.kind == PieceKind::Operand)?;
        let is_performed_too_soon = || match stack.call().definition.semantics {
            Semantics::Operation(operation) => {
                !matches!(operation, Operation::Length | Operation::Substring)
            }
            // In a macro's text, an insert may well mean that macro's own argument.
            Semantics::Insert { .. } => {
                let flag = self.argument(1).and_then(|it| it.first());
                cursor.scope_level.is_none() && flag.is_some_and(|it| b"ABDWTL".contains(it))
            }
            _ => false,
        };
        let is_macro = matches!(stack.call().definition.semantics, Semantics::Macro { .. });
        match stack.calls[top - 1].stage {
            Stage::Edit(EditStage::Structure(..)) if is_macro => self.warn(
                &UNBRACKETED_NAME,
                format!(
                    "{} is called in the structure of a definition",
                    stack.describe_call(top)
                ),
                "its value is what will be defined",
                "to mean the name itself, put it in literal brackets".into(),
            ),
            Stage::Edit(EditStage::Replacement(..)) if is_performed_too_soon() => self.warn(
                &UNBRACKETED_TEXT,
                format!(
                    "{} is performed as a macro is defined",
                    stack.describe_call(top)
                ),
                "this is done now, and not at each call",
                "put the replacement text in literal brackets".into(),
            ),
            _ => None,
        }
    }

    /// Checks a skip that starts at `start` of the newest piece.
    pub fn skip(&self, options: SkipOptions, start: usize) -> Option<Warning> {
        let before = &self.scanner.text[..start];
        let indent = before
            .iter()
            .rev()
            .take_while(|it| b" \t".contains(it))
            .count();
        let above = before[..start - indent].strip_suffix(b"\n")?;
        let line = above.rsplit(|&byte| byte == b'\n').next()?.trim_ascii();
        let is_cut_off = options == SkipOptions::LITERAL_BRACKETS
            && line.starts_with(b"MCDEF")
            && (line.ends_with(b" AS") || line.ends_with(b" SSAS"));
        is_cut_off.then_some(())?;
        let span = self.stack.text(self.stack.cursor()).span(start..start + 1);
        let diagnostic = Diagnostic::warning("the macro above has no replacement text")
            .at(
                span,
                "the newline has ended the definition, so this is ordinary text",
            )
            .help("open the brackets on the line of AS".to_owned());
        Some(Warning {
            lint: &EMPTY_REPLACEMENT,
            diagnostic,
        })
    }

    pub(super) fn name_clash(&self) -> Option<Warning> {
        let structure = self.values.operand(self.stack.call());
        let mut atoms = self
            .scanner
            .alphabet
            .atoms(structure)
            .filter(|it| *it != b" ");
        let name = atoms.next().filter(|it| Operation::is_name(it))?;
        let is_longer = atoms.next().is_some_and(|it| it.starts_with(b"WITH"));
        (!is_longer).then_some(())?;
        self.warn(
            &NAME_CLASH,
            format!("this definition hides the operation macro {}", show(name)),
            "the newer name wins",
            "choose another name".into(),
        )
    }

    pub(super) fn unused_definition(&self) -> Option<Warning> {
        let (operation, cursor) = (self.operation()?, self.stack.cursor());
        let Operation::Define(kind, Locality::Local) = operation else {
            return None;
        };
        let mode = self.scanner.environment.mode(cursor.depth);
        let is_unused = cursor.kind == PieceKind::Replacement
            && kind != Kind::Stop
            && matches!(self.scanner.find(cursor.at, mode, None), Found::Stop(_));
        is_unused.then_some(())?;
        self.warn(
            &UNUSED_DEFINITION,
            "this definition ends before it can be used".into(),
            "it lasts only to the end of the replacement text",
            format!("{}G makes one that lasts", operation.name()),
        )
    }
}
