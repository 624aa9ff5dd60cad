//! Chains written out as GPM source, and read back.
//!
//! The first line is a call that gives nothing and says how the rest is to be read:
//! `$chain,$DEF,chain,;,gpm903 chain format 1 dialect thimbleby marks 36 44 59 60 62 63 33;`.
//! Each later line makes one link, oldest first.

use super::Gpm;
use super::builtin::Builtin;
use super::chain::{Kind, Link};
use super::dialect::{Dialect, Layout};
use super::input::{Author, Input, translate};
use super::marks::{HALT_CODE, IGNORED, Marks};
use super::role::{self, Cell, Role};
use crate::source::{Position, SourceId, shorten};
use nom::bytes::complete::{tag, take_until};
use nom::character::complete::{alphanumeric1, char, u32};
use nom::multi::many1;
use nom::sequence::preceded;
use nom::{IResult, Parser};

const SIGNATURE: &str = "gpm903 chain format ";
const FORMAT: u32 = 1;

/// What the first line of a saved chain says.
pub struct Heading {
    pub dialect: &'static Dialect,
    marks: Marks,
}

impl Heading {
    /// `None` for any other text, and an error for a saved chain that this release cannot read.
    pub fn of(text: &str) -> Option<Result<Self, String>> {
        let (rest, format) = Self::format(text.lines().next()?).ok()?;
        if format != FORMAT {
            return Some(Err(format!(
                "it is a saved chain in format {format}, which needs a newer gpm903"
            )));
        }
        let heading = Self::settings(rest).ok().and_then(|(_, (name, codes))| {
            let dialect = Dialect::named(name)?;
            let marks: Option<String> = codes.into_iter().map(char::from_u32).collect();
            Some(Self {
                dialect,
                marks: Marks::new(&marks?, dialect).ok()?,
            })
        });
        Some(heading.ok_or_else(|| "line 1, the heading of a saved chain, is damaged".into()))
    }

    fn format(line: &str) -> IResult<&str, u32> {
        preceded((take_until(SIGNATURE), tag(SIGNATURE)), u32).parse(line)
    }

    fn settings(line: &str) -> IResult<&str, (&str, Vec<u32>)> {
        (
            preceded(tag(" dialect "), alphanumeric1),
            preceded(tag(" marks"), many1(preceded(char(' '), u32))),
        )
            .parse(line)
    }
}

impl Gpm {
    /// Makes a saved chain the next input. Its own calls see past the definitions that it makes, so it loads
    /// even if one of those is DEF, and it is read under its own marks.
    pub fn start_saved_chain(&mut self, source: SourceId, text: &str, heading: &Heading) {
        let mut text = translate(text, Some(Position::new(source, 0)), &heading.marks);
        let mut quotes = 0_usize;
        for byte in &mut *text.bytes {
            match *byte {
                role::OPEN_QUOTE => quotes += 1,
                role::CLOSE_QUOTE => quotes = quotes.saturating_sub(1),
                role::CALL if quotes == 0 => *byte = role::LIBRARY_CALL,
                _ => {}
            }
        }
        self.start_reading(Input::whole(text, source, Author::SavedChain));
    }

    pub(super) fn write_chain(&self) -> Result<String, String> {
        let ids = self.chain.links();
        let links: Vec<&Link> = ids.iter().rev().map(|&id| &self.chain[id]).collect();
        let writer = Writer {
            dialect: self.dialect,
            marks: self.marks_to_write(&links),
        };
        let codes: String = writer
            .marks
            .to_string()
            .chars()
            .map(|mark| format!(" {}", mark as u32))
            .collect();
        let about = format!(
            "{SIGNATURE}{FORMAT} dialect {} marks{codes}",
            self.dialect.name
        );
        let mut lines = vec![writer.call(
            "chain",
            &[&writer.call(writer.def(), &["chain", ""]), &about],
        )];
        lines.extend(
            self.chain
                .libraries
                .iter()
                .filter_map(|library| writer.builtin(Builtin::Use, &[library])),
        );
        for link in links {
            let name = || shorten(&self.marks.external(link.definition.name()), 40);
            let written = writer.link(link).ok_or_else(|| {
                format!(
                    "`{}` holds text that the {} dialect has no way to write",
                    name(),
                    self.dialect.name
                )
            })?;
            lines.extend(Some(written).filter(|line| !line.is_empty()));
        }
        let layout = writer
            .marks
            .to_string()
            .chars()
            .nth(Role::Layout as usize)
            .map(String::from)
            .unwrap_or_default();
        Ok(lines
            .into_iter()
            .map(|line| line + &layout + "\n")
            .collect())
    }

    /// The present marks if they will do, else the dialect's own; else, where there is no CHAR, marks from further afield.
    fn marks_to_write(&self, links: &[&Link]) -> Marks {
        let is_plain = |mark: char| {
            let holds = |text: &[u8]| Cell::all(text).any(|cell| cell == Cell::Character(mark));
            links
                .iter()
                .any(|link| holds(link.definition.name()) || holds(link.definition.value()))
        };
        let can_escape = self
            .dialect
            .name_of(Builtin::Char)
            .or(self.dialect.name_of(Builtin::Bin))
            .is_some();
        let will_do = |marks: &Marks| {
            let marks = marks.to_string();
            let spoils =
                |mark: char| mark.is_alphanumeric() || mark.is_whitespace() || mark.is_control();
            marks.chars().count() >= self.dialect.marks.len()
                && !marks.contains(spoils)
                && (can_escape || !marks.contains(is_plain))
        };
        let usual = Marks::of(self.dialect);
        let symbols: String = ('\u{2190}'..='\u{23ff}')
            .filter(|&mark| !is_plain(mark))
            .take(if can_escape { 0 } else { 7 })
            .collect();
        let candidates = [(*self.marks).clone(), usual.clone()]
            .into_iter()
            .chain(Marks::new(&symbols, self.dialect));
        candidates.into_iter().find(will_do).unwrap_or(usual)
    }
}

struct Writer {
    dialect: &'static Dialect,
    marks: Marks,
}

impl Writer {
    fn link(&self, link: &Link) -> Option<String> {
        let definition = &link.definition;
        let name = self.item(definition.name())?;
        let mut line = String::new();
        if link.kind == Kind::User {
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
                Cell::Mark(Role::OpenQuote) => open.push(index),
                Cell::Mark(Role::CloseQuote) => is_quotable[index] = open.pop().is_some(),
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
            Cell::Mark(role) => self.marks.character(role),
            Cell::Value(_) => return None,
        };
        let read_as = self
            .marks
            .role(character)
            .map_or(Cell::Character(character), Cell::Mark);
        let is_comment =
            read_as == Cell::Mark(Role::Layout) && self.marks.layout != Layout::JoinsLines;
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
            Cell::Mark(Role::OpenQuote) => lone_quote(Builtin::LeftQuote, "1"),
            Cell::Mark(Role::CloseQuote) => lone_quote(Builtin::RightQuote, "2").or_else(|| {
                (self.dialect.stray_close_quote == super::dialect::Stray::Plain)
                    .then(|| self.marks.respell(">"))
            }),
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
        let [call, separator, end] =
            [Role::Call, Role::Separator, Role::End].map(|role| self.marks.character(role));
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
            self.marks.character(Role::OpenQuote),
            self.marks.character(Role::CloseQuote)
        )
    }
}
