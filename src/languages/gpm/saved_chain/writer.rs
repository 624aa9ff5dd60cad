//! Writing a chain as source.

use super::heading::Heading;
use crate::languages::gpm::chain::{Chain, Link, LinkKind};
use crate::languages::gpm::syntax::{Builtin, Dialect, HALT_CODE, IGNORED, Layout, Marks, Stray};
use crate::languages::gpm::text::{Cell, MarkKind};
use crate::source::shorten;

/// Source that makes `chain` again, or why there can be none. `marks` are the ones in force.
pub fn write_chain(
    chain: &Chain,
    dialect: &'static Dialect,
    marks: &Marks,
) -> Result<String, String> {
    let ids = chain.links();
    let links: Vec<&Link> = ids.iter().rev().map(|&id| &chain[id]).collect();
    let writer = ChainWriter {
        dialect,
        marks: choose_marks(&links, dialect, marks),
    };
    let about = Heading::text(dialect, &writer.marks);
    let mut lines = vec![writer.call(
        "chain",
        &[&writer.call(writer.def(), &["chain", ""]), &about],
    )];
    lines.extend(
        chain
            .libraries()
            .iter()
            .filter_map(|library| writer.builtin(Builtin::Use, &[library])),
    );
    for link in links {
        let name = || shorten(&marks.external(link.definition().name()), 40);
        let written = writer.link(link).ok_or_else(|| {
            format!(
                "`{}` holds text that the {} dialect has no way to write",
                name(),
                dialect.name
            )
        })?;
        lines.extend(Some(written).filter(|line| !line.is_empty()));
    }
    let layout = writer
        .marks
        .to_string()
        .chars()
        .nth(MarkKind::Layout as usize)
        .map(String::from)
        .unwrap_or_default();
    Ok(lines
        .into_iter()
        .map(|line| line + &layout + "\n")
        .collect())
}

/// The present marks if they are usable, else the dialect's own. A dialect with no way to escape a character
/// falls back on symbols that the chain does not contain.
fn choose_marks(links: &[&Link], dialect: &Dialect, present: &Marks) -> Marks {
    let is_plain = |mark: char| {
        let holds = |text: &[u8]| Cell::all(text).any(|cell| cell == Cell::Character(mark));
        links
            .iter()
            .any(|link| holds(link.definition().name()) || holds(link.definition().value()))
    };
    let can_escape = dialect
        .name_of(Builtin::Char)
        .or(dialect.name_of(Builtin::Bin))
        .is_some();
    let is_usable = |marks: &Marks| {
        let marks = marks.to_string();
        let is_unsafe =
            |mark: char| mark.is_alphanumeric() || mark.is_whitespace() || mark.is_control();
        marks.chars().count() >= dialect.marks.len()
            && !marks.contains(is_unsafe)
            && (can_escape || !marks.contains(is_plain))
    };
    let usual = Marks::of(dialect);
    let symbols: String = ('\u{2190}'..='\u{23ff}')
        .filter(|&mark| !is_plain(mark))
        .take(if can_escape { 0 } else { 7 })
        .collect();
    let candidates = [present.clone(), usual.clone()]
        .into_iter()
        .chain(Marks::new(&symbols, dialect));
    candidates.into_iter().find(is_usable).unwrap_or(usual)
}

struct ChainWriter {
    dialect: &'static Dialect,
    marks: Marks,
}

impl ChainWriter {
    fn link(&self, link: &Link) -> Option<String> {
        let definition = link.definition();
        let name = self.item(definition.name())?;
        let mut line = String::new();
        if link.kind == LinkKind::User {
            let text = self.item(definition.value())?;
            line = if definition.spare_room() == 0 {
                self.call(self.def(), &[&name, &text])
            } else {
                self.call(self.def(), &[&name, &"x".repeat(definition.room())])
                    + &self.builtin(Builtin::Update, &[&name, &text])?
            };
        }
        if link.traced {
            line += &self.builtin(Builtin::Trace, &[&name]).unwrap_or_default();
        }
        Some(line)
    }

    /// Source that evaluates to exactly `text`.
    fn item(&self, text: &[u8]) -> Option<String> {
        let cells: Vec<Cell> = Cell::all(text).collect();
        let mut item = String::new();
        let mut is_quotable: Vec<bool> = cells
            .iter()
            .map(|&cell| self.literal(cell).is_some())
            .collect();
        // A pair of quotes can be written only if everything between them can.
        let mut open = Vec::new();
        for (index, cell) in cells.iter().enumerate() {
            match cell {
                Cell::Mark(MarkKind::OpenQuote) => open.push(index),
                Cell::Mark(MarkKind::CloseQuote) => is_quotable[index] = open.pop().is_some(),
                _ if !is_quotable[index] => {
                    open.drain(..).for_each(|index| is_quotable[index] = false)
                }
                _ => {}
            }
        }
        open.into_iter()
            .for_each(|index| is_quotable[index] = false);

        let marked: Vec<(Cell, bool)> = cells.into_iter().zip(is_quotable).collect();
        for run in marked.chunk_by(|a, b| a.1 && b.1) {
            if let [(cell, false)] = run {
                item += &self.computed(*cell)?;
                continue;
            }
            let literal: String = run
                .iter()
                .filter_map(|(cell, _)| self.literal(*cell))
                .collect();
            let is_simple = run
                .iter()
                .all(|(cell, _)| matches!(cell, Cell::Character(c) if !c.is_whitespace()));
            item += &if is_simple {
                literal
            } else {
                self.quoted(&literal)
            };
        }
        Some(item)
    }

    /// The character that is read as `cell`, if there is one.
    fn literal(&self, cell: Cell) -> Option<char> {
        let character = match cell {
            Cell::Character(character) => character,
            Cell::Mark(kind) => self.marks.character(kind),
            Cell::Value(_) => return None,
        };
        let read_as = self
            .marks
            .kind_of(character)
            .map_or(Cell::Character(character), Cell::Mark);
        let is_comment =
            read_as == Cell::Mark(MarkKind::Layout) && self.marks.layout != Layout::JoinsLines;
        let is_lost = is_comment || character == HALT_CODE || IGNORED.contains(&character);
        // Many control characters together would be taken for a binary file.
        let is_better_computed =
            character.is_control() && !character.is_whitespace() && self.computed(cell).is_some();
        (read_as == cell && !is_lost && !is_better_computed).then_some(character)
    }

    /// A call that gives `cell`.
    fn computed(&self, cell: Cell) -> Option<String> {
        let lone_quote = |builtin, from| {
            let pair = self.quoted(&self.quoted(""));
            self.builtin(builtin, &[])
                .or_else(|| self.builtin(Builtin::Substr, &[&pair, from, "1"]))
        };
        let code = self.marks.code(cell).to_string();
        match cell {
            Cell::Mark(MarkKind::OpenQuote) => lone_quote(Builtin::LeftQuote, "1"),
            Cell::Mark(MarkKind::CloseQuote) => {
                lone_quote(Builtin::RightQuote, "2").or_else(|| {
                    (self.dialect.stray_close_quote == Stray::Plain)
                        .then(|| self.marks.respell(">"))
                })
            }
            Cell::Mark(_) => None,
            Cell::Character(_) => self
                .builtin(Builtin::Char, &[&code])
                .or_else(|| self.builtin(Builtin::Bin, &[&code])),
            Cell::Value(_) => self.builtin(Builtin::Bin, &[&code]),
        }
    }

    fn def(&self) -> &'static str {
        self.dialect
            .name_of(Builtin::Def)
            .or(self.dialect.name_of(Builtin::PaddedDef))
            .unwrap_or_default()
    }

    fn builtin(&self, builtin: Builtin, items: &[&str]) -> Option<String> {
        Some(self.call(self.dialect.name_of(builtin)?, items))
    }

    fn call(&self, name: &str, items: &[&str]) -> String {
        let [call, separator, end] = [MarkKind::Call, MarkKind::Separator, MarkKind::End]
            .map(|kind| self.marks.character(kind));
        format!(
            "{call}{name}{}{end}",
            items
                .iter()
                .map(|item| format!("{separator}{item}"))
                .collect::<String>()
        )
    }

    fn quoted(&self, text: &str) -> String {
        format!(
            "{}{text}{}",
            self.marks.character(MarkKind::OpenQuote),
            self.marks.character(MarkKind::CloseQuote)
        )
    }
}
