//! A text as it stands in any source: `<formal, formal; text>`.

use super::syntax_error::SyntaxError;
use super::text::Text;
use indexmap::IndexSet;

#[derive(Debug)]
pub struct Body {
    /// All of it, brackets included.
    pub written: Text,
    pub formals: IndexSet<String>,
    /// Without the space at its ends.
    pub text: Text,
    /// The text with its indentation, if it starts a line.
    pub indented: Option<Text>,
}

impl Body {
    pub fn parse(rest: &mut Text) -> Result<Self, SyntaxError> {
        if !rest.starts_with('<') {
            return Err(SyntaxError::expected("a text in diamond brackets", rest));
        }
        let written = rest
            .take_bracketed()
            .ok_or_else(|| SyntaxError::unclosed('<', rest))?;
        let mut inside = written.clone().take(written.len() - 1);
        inside.take(1);
        let formals = formals(&mut inside)?;
        let mut text = inside.take(inside.trim_end().len());
        let mut indented = text.clone();
        let indented = text.take_whitespace().rfind('\n').map(|newline| {
            indented.take(newline + 1);
            indented
        });
        Ok(Self {
            written,
            formals,
            text,
            indented,
        })
    }

    /// A text that was typed with no brackets.
    pub fn bare(text: Text) -> Self {
        Self {
            written: text.clone(),
            formals: IndexSet::new(),
            text,
            indented: None,
        }
    }
}

fn formals(rest: &mut Text) -> Result<IndexSet<String>, SyntaxError> {
    let (mut formals, opened) = (IndexSet::new(), rest.span());
    rest.take_whitespace();
    while !rest.eat(';') {
        let is_separated = formals.is_empty() || rest.eat(',');
        rest.take_whitespace();
        let formal = rest
            .take_identifier()
            .filter(|_| is_separated)
            .ok_or(SyntaxError::NoSemicolon(opened))?;
        if !formals.insert(formal.name().into()) {
            return Err(SyntaxError::RepeatedFormal(formal));
        }
        rest.take_whitespace();
    }
    Ok(formals)
}
