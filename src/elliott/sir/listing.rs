//! The assembly listing.

use super::program::{Cell, CellKind, Program, Scope};
use crate::source::{Sources, count, shorten};

const MAX_SOURCE_WIDTH: usize = 100;

impl Program {
    /// Each word with its address, label and source, then the symbols.
    pub fn listing(&self, sources: &Sources) -> String {
        let labels = self.labels();
        let (mut text, mut last_skip) = (String::new(), None);
        for (address, cell) in &self.cells {
            if cell.kind == CellKind::Cleared && last_skip.replace(cell.span) == Some(cell.span) {
                continue;
            }
            let label = labels.get(address).map_or("", String::as_str);
            let line = format!(
                "{address:5}  {}  {:9} {label:7} {}",
                cell.word,
                disassembly(cell),
                source_text(cell, sources)
            );
            text += &format!("{}\n", line.trim_end());
        }
        let entry = self
            .entry
            .map(|entry| format!(", entered at {entry}"))
            .unwrap_or_default();
        text + &format!("\n{}{entry}\n", count(self.words().count(), "word")) + &self.symbol_table()
    }

    fn symbol_table(&self) -> String {
        let mut symbols: Vec<_> = self.symbols.iter().collect();
        symbols.sort_by_cached_key(|symbol| symbol.name.to_ascii_uppercase());
        let mut text = String::from(if symbols.is_empty() {
            ""
        } else {
            "\nsymbols\n"
        });
        for symbol in symbols {
            let scope = match symbol.scope {
                Scope::Global => "  global",
                Scope::SubGlobal => "  sub-global",
                Scope::Local => "",
            };
            text += &format!("{:5}  {}{scope}\n", symbol.value, symbol.name);
        }
        text
    }
}

fn disassembly(cell: &Cell) -> String {
    match cell.kind {
        CellKind::Instruction => cell.word.instruction().to_string(),
        CellKind::Constant | CellKind::Literal => format!("{:+}", cell.word.signed()),
        CellKind::Cleared => String::new(),
    }
}

/// The word as it was written, with the comment that follows it.
fn source_text(cell: &Cell, sources: &Sources) -> String {
    let text = sources.text(cell.span.start.source());
    let (start, end) = (
        cell.span.start.offset() as usize,
        cell.span.end_offset() as usize,
    );
    let after = text[end..text.floor_char_boundary(end + MAX_SOURCE_WIDTH)]
        .lines()
        .next()
        .unwrap_or_default()
        .trim();
    let comment = match after.split_inclusive(')').next() {
        _ if cell.kind == CellKind::Literal => "(literal)",
        Some(comment) if comment.starts_with('(') => comment,
        _ => "",
    };
    let word = match cell.kind {
        CellKind::Instruction => text[start..end]
            .splitn(2, char::is_whitespace)
            .map(str::trim_start)
            .collect(),
        _ => vec![&text[start..end]],
    };
    format!(
        "{:12} {}",
        shorten(&word.join(" "), MAX_SOURCE_WIDTH),
        shorten(comment, MAX_SOURCE_WIDTH)
    )
}
