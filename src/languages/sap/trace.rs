//! The lines that `--trace` prints.

use super::call::{Call, CallKind};
use super::layout::Layout;
use crate::source::{Sources, escape, shorten};

/// How much of a call or result a line shows, and how deep it indents.
const MAX_CHARS: usize = 120;
const MAX_INDENT: usize = 20;

/// The line for `call`, which has just returned to `depth`. A statement has none.
pub fn trace_line(call: &Call, depth: usize, layout: &Layout, sources: &Sources) -> Option<String> {
    let outcome = match &call.kind {
        CallKind::Introduce(_) => return None,
        CallKind::Ignore => " is not introduced, and is ignored".into(),
        CallKind::Insert(introduction, _) => {
            let items = call.item_excerpts(MAX_CHARS);
            let given = match introduction.deletes {
                Some(deleted) => deleted.to_string(),
                None if items.is_empty() => String::new(),
                None => format!("({})", shorten(&items.join(", "), MAX_CHARS)),
            };
            format!(
                "{given} -> {}",
                shorten(&layout.since(call.result_start), MAX_CHARS)
            )
        }
    };
    let location = sources.locate(call.called_at.start);
    let location = location.map_or(String::new(), |location| format!("{location}: "));
    let indentation = "  ".repeat(depth.min(MAX_INDENT));
    let line = format!("{indentation}{location}{}{outcome}", escape(&call.name));
    Some(format!("{}\n", line.trim_end()))
}
