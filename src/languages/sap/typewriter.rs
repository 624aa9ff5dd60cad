//! Source T: texts that the operator types when asked.

use super::body::Body;
use super::fault_kind::Exit;
use super::syntax_error::SyntaxError;
use super::text::{MAX_TEXT_BYTES, Text, too_long};
use crate::source::{Position, SourceId, Sources};

/// Cancels all that has been typed of a text.
const CANCEL: char = '|';

pub enum Answer {
    Text(Body),
    /// The identifier stands for itself.
    Itself,
}

/// A position in the typed input. A clone reads the same answers again.
#[derive(Clone)]
pub struct Typewriter {
    unread: Text,
}

impl Typewriter {
    pub fn new(answers: SourceId) -> Self {
        Self {
            unread: Text::new("".into(), Position::new(answers, 0)),
        }
    }

    /// `None` if the typing has ended.
    pub fn answer(&mut self, name: &str, sources: &mut Sources) -> Result<Option<Answer>, Exit> {
        let mut typed = self.read(sources)?;
        typed.take_whitespace();
        let typed = typed.take(typed.trim_end().len());
        if typed.is_empty() || &*typed == "=" {
            return Ok((!typed.is_empty()).then_some(Answer::Itself));
        }
        let mut rest = typed.clone();
        let heading = rest.take_identifier();
        rest.take_whitespace();
        if !rest.starts_with('<') {
            return Ok(Some(Answer::Text(Body::bare(typed))));
        }
        let body = match Body::parse(&mut rest) {
            // With no semicolon the brackets are those of a constant.
            Err(SyntaxError::NoSemicolon(_)) => return Ok(Some(Answer::Text(Body::bare(typed)))),
            result => result?,
        };
        rest.take_while(|character| character.is_whitespace() || character == ';');
        match heading.filter(|heading| heading.name() != name) {
            Some(other) => {
                Err(SyntaxError::expected("the identifier that was asked for", &other).into())
            }
            None if !rest.is_empty() => {
                Err(SyntaxError::expected("the end of the line", &rest).into())
            }
            None => Ok(Some(Answer::Text(body))),
        }
    }

    /// The next line that is not blank, and more while a bracket is open.
    fn read(&mut self, sources: &mut Sources) -> Result<Text, Exit> {
        let (mut typed, mut start) = (String::new(), self.unread.span().start);
        let (mut depth, mut has_text) = (0_usize, false);
        while let Some(character) = self.next_character(sources)? {
            typed.push(character);
            has_text |= !character.is_whitespace();
            match character {
                CANCEL => {
                    (typed, start, depth, has_text) =
                        (String::new(), self.unread.span().start, 0, false)
                }
                '<' => depth += 1,
                '>' => depth = depth.saturating_sub(1),
                '\n' if depth == 0 && has_text => break,
                _ if typed.len() > MAX_TEXT_BYTES => {
                    return Err(too_long(sources, start.source()).into());
                }
                _ => {}
            }
        }
        Ok(Text::new(typed.into(), start))
    }

    fn next_character(&mut self, sources: &mut Sources) -> Result<Option<char>, Exit> {
        let at = self.unread.span().start;
        if self.unread.is_empty()
            && let Some(chunk) = sources.read(at)?
        {
            self.unread = Text::new(chunk, at);
        }
        let next = self.unread.chars().next();
        Ok(next.inspect(|character| drop(self.unread.take(character.len_utf8()))))
    }
}
