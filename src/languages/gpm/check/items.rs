//! An item that its macro never reads.

use super::Check;
use super::separators::Route;
use crate::engine::Lint;
use crate::languages::gpm::chain::{Creator, Definition};
use crate::languages::gpm::syntax::Builtin;
use crate::languages::gpm::text::{MarkKind, mark, skip_quoted};
use crate::source::{Diagnostic, count};
use smallvec::SmallVec;

pub const UNUSED_ITEM: Lint = Lint {
    name: "unused-item",
    summary: "an item that the macro never reads",
};

/// The numbers of some items.
type Numbers = SmallVec<[usize; 8]>;

impl Check<'_> {
    pub(super) fn unused_item(&mut self, builtin: Option<Builtin>) {
        let items = self.stacks.entered.top_items();
        let Some(read) = self.items_read(builtin) else {
            return;
        };
        let last_read = read.iter().copied().max().unwrap_or_default();
        // A macro whose whole text is one parameter is there to pass over the items before it.
        let is_selector = matches!(self.text(), [mark::PARAMETER, _]);
        let is_lost = |&number: &usize| {
            let is_wanted = read.contains(&number) || is_selector && number < last_read;
            let is_blank = items.bytes(number).trim_ascii().is_empty();
            !(is_wanted || is_blank || items.holds_definition(number))
        };
        // A caller that computes the name cannot know which items will be wanted.
        let lost = (1..items.len()).find(is_lost);
        let Some((number, call)) = lost
            .filter(|_| self.literal_item(0).is_some())
            .zip(self.call_span())
        else {
            return;
        };
        let own = self.own_separators();
        let is_split = own.len() + 1 < items.len();
        let foreign = (2..=number)
            .filter_map(|item| self.separator_before(item))
            .find(|it| is_split && !own.contains(&it.start));
        match foreign {
            // The macro picks from a list that another has given.
            _ if is_split && number < last_read => {}
            Some(separator) => {
                self.warn_of_split(separator, Route::MacroText, items.bytes(0), Some(call))
            }
            None => self.warn_of_unused(number, last_read),
        }
    }

    fn warn_of_unused(&mut self, number: usize, last_read: usize) {
        let (entered, Some(call)) = (&self.stacks.entered, self.call_span()) else {
            return;
        };
        let items = entered.top_items();
        let span = self
            .span_in_items(items.range(number))
            .filter(|it| call.contains(it.start))
            .unwrap_or(call);
        let [name, item] = [0, number].map(|it| self.show(items.bytes(it), call));
        let help = match number {
            _ if number < last_read => "leave the item empty, or use it in the macro's text".into(),
            1 => "remove the item, or use it in the macro's text".into(),
            _ => {
                // A comma of prose has a space after it.
                let second = (2..number).find(|&it| items.bytes(it).starts_with(b" "));
                let second = second.unwrap_or(number);
                let both = items.range(second - 1).start..items.range(second).end;
                let marks = self.marks_at(call);
                format!(
                    "if the separator is part of item {}, quote it: {}{}{}",
                    second - 1,
                    marks.character(MarkKind::OpenQuote),
                    self.show(&items.padded()[both], call),
                    marks.character(MarkKind::CloseQuote)
                )
            }
        };
        let label = match number < last_read {
            true => format!("`{item}` is lost"),
            false => format!(
                "`{item}` is lost, since {name} takes {}",
                count(last_read, "item")
            ),
        };
        let warning = Diagnostic::warning(format!("{name} never reads item {number}"));
        self.warn(&UNUSED_ITEM, warning.at(span, label).help(help));
    }

    /// `None` if the top frame's macro may read any item, or is made to ignore some.
    fn items_read(&self, builtin: Option<Builtin>) -> Option<Numbers> {
        let entered = &self.stacks.entered;
        let Some(definition) = entered.definition_of(&entered.top) else {
            return Some((1..=builtin?.max_items()?).collect());
        };
        // A macro with no text is a comment, and one defined in its own call picks from a table.
        let chain = self.environment.chain();
        let mut locals = chain.locals(entered.top.call.locals);
        let is_own = locals.any(|id| chain[id].definition().name() == definition.name());
        match definition.creator {
            Creator::PublicMacro(signature) => Some((1..=signature.total()).collect()),
            Creator::User if !definition.value().is_empty() && !is_own => {
                self.parameters_of(definition)
            }
            _ => None,
        }
    }

    fn parameters_of(&self, definition: &Definition) -> Option<Numbers> {
        let (text, mut at, mut numbers) = (definition.value(), 0, Numbers::new());
        let code = |cell| Some(self.in_force.code(cell));
        while at < text.len() {
            match text[at] {
                mark::OPEN_QUOTE => {
                    (at, _) = skip_quoted(definition.view().bytes, at + 1..text.len(), 1)
                }
                mark::PARAMETER => {
                    let (number, len) = self.dialect.parameters.parse(&text[at + 1..], code)?;
                    numbers.push(number);
                    at += len;
                }
                _ => {}
            }
            at += 1;
        }
        // These work inside quotes too.
        for call in text.split(|&byte| byte == mark::CALL).skip(1) {
            let mut items =
                call.split_inclusive(|&byte| matches!(byte, mark::SEPARATOR | mark::END));
            let mut next_item = || Some(items.next()?.split_last()?.1);
            match next_item() {
                Some(b"ARGC" | b"ARGS") => return None,
                Some(b"ARG") => numbers.push(str::from_utf8(next_item()?).ok()?.parse().ok()?),
                _ => {}
            }
        }
        Some(numbers)
    }
}
