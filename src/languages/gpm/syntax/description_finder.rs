//! Finding the `##` lines inside calls of REM.
//!
//! They are read as plain text, since the `>` that starts an example would otherwise close the REM's quotes.

use super::marks::Marks;
use crate::languages::gpm::text::MarkKind;
use memchr::memmem;
use std::ops::Range;

/// The state that lasts from one chunk of source to the next.
#[derive(Clone, Copy, Default)]
pub struct DescriptionFinder {
    /// `None` outside a REM.
    nesting: Option<Nesting>,
}

/// The calls and quotes that are open.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Nesting {
    calls: u32,
    quotes: u32,
}

impl Nesting {
    /// The nesting after a character. `None` if it closes something that was open before.
    fn after(self, kind: Option<MarkKind>) -> Option<Self> {
        let Self {
            mut calls,
            mut quotes,
        } = self;
        match kind {
            Some(MarkKind::OpenQuote) => quotes += 1,
            Some(MarkKind::CloseQuote) => quotes = quotes.checked_sub(1)?,
            Some(MarkKind::Call) if quotes == 0 => calls += 1,
            Some(MarkKind::End) if quotes == 0 => calls = calls.checked_sub(1)?,
            _ => {}
        }
        Some(Self { calls, quotes })
    }
}

impl DescriptionFinder {
    /// Each such line of `source`, from its `##` to its end, or to the marks that end the REM.
    pub fn find(&mut self, source: &str, marks: &Marks) -> Vec<Range<usize>> {
        let mut lines = Vec::new();
        if self.nesting.is_none() && memmem::find(source.as_bytes(), b"REM").is_none() {
            return lines;
        }
        // A REM of the user's own is an ordinary macro.
        let source = source.split(&marks.respell("$DEF,REM,")).next();
        let (source, call, mut at) = (source.unwrap_or_default(), marks.respell("$REM,"), 0);
        let mut is_line_start = true;
        while let Some(character) = source[at..].chars().next() {
            let Some(nesting) = self.nesting else {
                let Some(before) = source[at..].find(&call) else {
                    break;
                };
                at += before + call.len();
                (self.nesting, is_line_start) = (Some(Nesting::default()), true);
                continue;
            };
            if std::mem::take(&mut is_line_start)
                && let Some(line) = description_at(source, at, nesting, marks)
            {
                at = line.end;
                lines.push(line);
                continue;
            }
            let kind = marks.kind_of(character);
            let opens_text =
                kind == Some(MarkKind::OpenQuote) && source[..at].ends_with(call.as_str());
            (self.nesting, is_line_start) = (nesting.after(kind), character == '\n' || opens_text);
            at += character.len_utf8();
        }
        lines
    }
}

fn description_at(source: &str, at: usize, rem: Nesting, marks: &Marks) -> Option<Range<usize>> {
    let rest = source[at..].trim_start_matches([' ', '\t']);
    let line = rest.starts_with("##").then(|| rest.lines().next())??;
    let start = source.len() - rest.len();
    let ending = marks.respell(if rem.quotes > 0 { ">;" } else { ";" });
    let mut nesting = Nesting::default();
    for (offset, character) in line.char_indices() {
        match nesting.after(marks.kind_of(character)) {
            Some(next) => nesting = next,
            None if line[offset..].starts_with(&ending) => return Some(start..start + offset),
            None => {}
        }
    }
    Some(start..start + line.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::gpm::Dialect;
    use rstest::rstest;

    #[rstest]
    #[case("## a\n$REM,<\n## b\n  ## c\nd ## e\n>;\n## f", &["## b", "## c"])]
    #[case("$REM,<## F,x\n## > $F,<a>;\n## = a > b; c>;!\n## f", &["## F,x", "## > $F,<a>;", "## = a > b; c"])]
    #[case("$REM,\n## > $F;\n## = 1;\n## f", &["## > $F;", "## = 1"])]
    #[case("$REM,$F;<;>\n## a\n;$REM,## b;c", &["## a", "## b"])]
    #[case("$REM,<\n## >;\n## a", &["## "])]
    #[case("<$REM,>\n## a", &[])]
    #[case("$DEF,REM,<?1>;$REM,\n## a\n;", &[])]
    fn the_lines_inside_a_rem(#[case] source: &str, #[case] expected: &[&str]) {
        let marks = Marks::of(Dialect::thimbleby());
        let found = |finder: &mut DescriptionFinder, chunk: &str| -> Vec<String> {
            let ranges = finder.find(chunk, &marks).into_iter();
            ranges.map(|range| chunk[range].to_owned()).collect()
        };
        assert_eq!(found(&mut DescriptionFinder::default(), source), expected);
        let mut finder = DescriptionFinder::default();
        let lines = source.split_inclusive('\n');
        let by_line: Vec<_> = lines.flat_map(|it| found(&mut finder, it)).collect();
        assert_eq!(by_line, expected);
    }
}
