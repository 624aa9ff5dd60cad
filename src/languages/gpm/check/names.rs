//! The name that the top frame defines, where it will not mean what it seems to.

use super::Check;
use crate::engine::Lint;
use crate::source::{Diagnostic, Span};

pub const SPACE_IN_NAME: Lint = Lint {
    name: "space-in-name",
    summary: "white space at the start or end of a macro's name",
};

pub const HIDDEN_BUILTIN: Lint = Lint {
    name: "hidden-builtin",
    summary: "a definition that hides a built-in",
};

impl Check<'_> {
    /// A name of nothing but white space is taken to be meant.
    pub(super) fn space_in_name(&mut self) {
        let entered = &self.stacks.entered;
        let (name, range) = (entered.item(1), entered.top_items().range(1));
        let trimmed = name.trim_ascii();
        if trimmed.is_empty() || trimmed.len() == name.len() {
            return;
        }
        let is_whole = |span: &Span| span.len as usize == name.len();
        if let Some(span) = self.span_in_items(range).filter(is_whole) {
            let [name, trimmed] = [name, trimmed].map(|it| self.show(it, span));
            let warning = Diagnostic::warning("white space is part of this name")
                .at(span, format!("the name is `{name}`, and not `{trimmed}`"))
                .help("remove the space; GPM never skips one".to_owned());
            self.warn(&SPACE_IN_NAME, warning);
        }
    }

    pub(super) fn hidden_builtin(&mut self) {
        let name = self.stacks.entered.item(1);
        let is_builtin = |(known, _): &(&str, _)| known.as_bytes() == name;
        if self.dialect.builtins.iter().any(is_builtin)
            && let Some(span) = self.literal_item(1)
        {
            let name = self.show(name, span);
            let warning = Diagnostic::warning(format!("this definition hides the built-in {name}"))
                .at(span, format!("while it lasts, {name} means this macro"))
                .help("choose another name".to_owned());
            self.warn(&HIDDEN_BUILTIN, warning);
        }
    }
}
