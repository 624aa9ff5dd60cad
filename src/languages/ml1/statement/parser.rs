//! Parsing a call that a scan has found.

use super::parsed::{Argument, Condition, MAX_TEXT_LEN, Statement, TextInsert};
use crate::languages::ml1::environment::{
    Operation, Relation, Semantics, UNLESS_BRANCH, VariableId,
};
use crate::languages::ml1::eval::{Element, Formula};
use crate::languages::ml1::lexical::trimmed;
use crate::languages::ml1::recognition::{
    DelimiterMatch, DelimiterSearch, Found, ScanStop, Scanner, SearchOptions, SearchResult,
};
use std::cell::Cell;
use std::ops::Range;

pub struct StatementParser<'a> {
    pub scanner: &'a Scanner<'a>,
    /// The call's, in the scanner's text.
    pub delimiters: &'a [DelimiterMatch],
}

impl<'a> StatementParser<'a> {
    /// `None` if the call needs a frame.
    #[inline(never)]
    pub fn parse(&self, semantics: Semantics) -> Option<Statement> {
        if self.delimiters.last()?.end - self.delimiters[0].start > MAX_TEXT_LEN {
            return None;
        }
        match semantics {
            Semantics::Operation(Operation::Set) => self.set(),
            Semantics::Operation(Operation::Go) => self.go(),
            Semantics::Insert { is_protected } => self.insert(is_protected),
            _ => None,
        }
    }

    fn set(&self) -> Option<Statement> {
        let variable = VariableId::parse(str::from_utf8(self.plain(1)?).ok()?)?;
        let value = self.argument(2)?;
        matches!(variable.flag, b'T' | b'P').then_some(Statement::Set(variable, value))
    }

    fn go(&self) -> Option<Statement> {
        let label = Formula::parse(self.plain(1)?.strip_prefix(b"L")?)?.constant()?;
        let [_, test, relation, _] = self.delimiters else {
            return Some(Statement::Go(label, None));
        };
        let condition = Condition {
            left: self.argument(2)?,
            relation: Relation::BRANCHES[relation.branch as usize],
            right: self.argument(3)?,
            is_negated: test.branch == UNLESS_BRANCH,
        };
        Some(Statement::Go(label, Some(condition)))
    }

    fn insert(&self, is_protected: bool) -> Option<Statement> {
        Some(match Element::of(self.plain(1)?) {
            Element::Label(label) => Statement::Label(Formula::parse(label)?.constant()?),
            Element::Number(expression) => Statement::InsertNumber(Formula::parse(expression)?),
            Element::Text {
                flag,
                subscript,
                is_verbatim,
            } => Statement::InsertText(TextInsert {
                flag,
                subscript: Formula::parse(subscript)?,
                is_verbatim,
                is_protected,
            }),
            Element::CharacterVariable(_) => return None,
        })
    }

    fn argument(&self, number: usize) -> Option<Argument> {
        match self.plain(number) {
            Some(text) => Some(Argument::Plain(text.into(), Formula::parse(text))),
            None => self.inserted(number).map(Argument::Inserted),
        }
    }

    /// An argument that has no construction in it.
    fn plain(&self, number: usize) -> Option<&'a [u8]> {
        let range = self.range(number)?;
        let found = self.scanner_to(range.end).first_from(range.start);
        matches!(found, Found::Stop(ScanStop::End(_))).then(|| &self.scanner.text[range])
    }

    /// An argument that is one insert of text, and nothing else.
    fn inserted(&self, number: usize) -> Option<TextInsert> {
        let Range { start, end } = self.range(number)?;
        let scanner = &self.scanner_to(end);
        let Found::Name {
            name, definition, ..
        } = scanner.first_from(start)
        else {
            return None;
        };
        let (mut search, mut delimiters) = (DelimiterSearch::default(), vec![name]);
        let options = SearchOptions {
            text_number: 0,
            has_stop_markers: false,
            max_bytes: usize::MAX,
        };
        search.begin(definition, name);
        let result = search.advance(scanner, name.end, options, &mut delimiters);
        let is_whole = name.start == start && result == SearchResult::Closed(end);
        let inner = StatementParser {
            scanner,
            delimiters: &delimiters,
        };
        match definition.semantics {
            Semantics::Insert { is_protected }
                if is_whole
                    && let Statement::InsertText(insert) = inner.insert(is_protected)? =>
            {
                Some(insert)
            }
            _ => None,
        }
    }

    fn range(&self, number: usize) -> Option<Range<usize>> {
        let range = self.delimiters[number - 1].end..self.delimiters.get(number)?.start;
        Some(trimmed(self.scanner.text, range))
    }

    fn scanner_to(&self, end: usize) -> Scanner<'a> {
        Scanner {
            text: &self.scanner.text[..end],
            hit_end: Cell::new(false),
            ..*self.scanner
        }
    }
}
