//! Actual parameters: reading them at a call, and finding the one that a formal stands for.

use super::body::Body;
use super::syntax_error::SyntaxError;
use super::text::Text;
use crate::engine::excerpt::MAX_SHOWN_BYTES;
use crate::engine::{Observer, TextCopy};
use crate::source::Span;
use std::rc::Rc;

/// An integer, an identifier or a constant. A constant is in several pieces if it holds the
/// caller's parameters.
pub type Actual = Vec<Text>;

/// The parameters of one call.
pub struct Parameters {
    pub name: String,
    pub called_at: Span,
    pub body: Rc<Body>,
    pub actuals: Vec<Actual>,
}

impl Parameters {
    pub fn is_formal(&self, name: &str) -> bool {
        self.body.formals.contains(name)
    }

    /// The actual parameter that `name` stands for, if it is a formal one.
    pub fn substitute(&self, name: &str, observer: &mut impl Observer) -> Option<Actual> {
        let index = self.body.formals.get_index_of(name)?;
        let given = || self.text_copy(format!("was given it as parameter {}", index + 1));
        Some(
            self.actuals[index]
                .iter()
                .map(|piece| piece.clone().copied(observer, given))
                .collect(),
        )
    }

    /// Tells the observer that this call has copied a piece of its own text.
    pub fn track(&self, text: Text, observer: &mut impl Observer) -> Text {
        text.copied(observer, || self.text_copy("had it in its text".into()))
    }

    fn text_copy(&self, how: String) -> TextCopy {
        TextCopy {
            name: self.name.clone(),
            how,
            called_at: Some(self.called_at),
        }
    }

    /// An actual parameter written in this call's text, with this call's own parameters
    /// substituted.
    ///
    /// A constant's size is subtracted from `bytes_left`. `None` if it does not fit.
    pub fn forward(
        &self,
        mut rest: Text,
        bytes_left: &mut usize,
        observer: &mut impl Observer,
    ) -> Option<Actual> {
        if !rest.starts_with('<') {
            return Some(
                self.substitute(&rest.name(), observer)
                    .unwrap_or_else(|| vec![self.track(rest, observer)]),
            );
        }
        let mut pieces = Vec::new();
        while !rest.is_empty() {
            let mut ahead = rest.clone();
            let formal = ahead
                .take_identifier()
                .filter(|identifier| self.is_formal(&identifier.name()));
            let piece = match formal {
                Some(formal) => rest.take(formal.len()),
                None => rest
                    .take_word()
                    .unwrap_or_else(|| rest.take_while(|character| !character.is_alphabetic())),
            };
            let more = self
                .substitute(&piece.name(), observer)
                .unwrap_or_else(|| vec![self.track(piece, observer)]);
            *bytes_left = bytes_left.checked_sub(size_of_val(&more[..]))?;
            pieces.extend(more);
        }
        Some(pieces)
    }

    pub fn bytes(&self) -> usize {
        let actuals = self
            .actuals
            .iter()
            .map(|actual| size_of::<Actual>() + size_of_val(&actual[..]));
        size_of::<Self>() + self.name.len() + actuals.sum::<usize>()
    }
}

/// The start of an actual parameter, for display.
pub fn actual_excerpt(actual: &Actual) -> String {
    actual
        .iter()
        .flat_map(|piece| piece.chars())
        .take(MAX_SHOWN_BYTES)
        .collect()
}

/// Takes the list in round brackets that follows an identifier, if there is one.
pub fn take_list(rest: &mut Text) -> Result<Vec<Text>, SyntaxError> {
    let (mut ahead, mut list) = (rest.clone(), Vec::new());
    ahead.take_blanks();
    let unclosed = SyntaxError::unclosed('(', &ahead);
    if !ahead.eat('(') {
        return Ok(list);
    }
    ahead.take_whitespace();
    while !ahead.eat(')') {
        if ahead.is_empty() || !list.is_empty() && !ahead.eat(',') {
            return Err(unclosed);
        }
        ahead.take_whitespace();
        let start = ahead.clone();
        let actual = take_actual(&mut ahead)?;
        ahead.take_blanks();
        match actual.filter(|_| ahead.is_empty() || ahead.starts_with([',', ')', '\n'])) {
            Some(actual) => list.push(actual),
            None => {
                return Err(SyntaxError::BadActual(
                    start.clone().take_while(|c| !matches!(c, ',' | ')' | '\n')),
                ));
            }
        }
        ahead.take_whitespace();
    }
    *rest = ahead;
    Ok(list)
}

fn take_actual(rest: &mut Text) -> Result<Option<Text>, SyntaxError> {
    if rest.starts_with('<') {
        // A constant lies within one line, so a missing bracket is reported on that line.
        let mut depth = 0;
        let len = rest.bytes().position(|byte| {
            depth += i32::from(byte == b'<') - i32::from(byte == b'>');
            depth == 0 || byte == b'\n'
        });
        let mut line = rest.take(len.map_or(rest.len(), |at| at + 1));
        let constant = line.take_bracketed();
        return constant
            .map(Some)
            .ok_or_else(|| SyntaxError::unclosed('<', &line));
    }
    let start = rest.clone();
    let is_signed = rest.eat('+') || rest.eat('-');
    let is_integer = !rest
        .take_while(|character| character.is_ascii_digit())
        .is_empty();
    Ok((is_integer || !is_signed && rest.take_identifier().is_some()).then(|| start.before(rest)))
}
