//! Source R: a library tape of texts, each after its identifier.

use super::body::Body;
use super::fault_kind::Exit;
use super::syntax_error::SyntaxError;
use super::text::Text;
use crate::source::{SourceId, Sources};
use indexmap::IndexMap;
use std::rc::Rc;

/// The first text of each identifier, in the order of the tape.
pub type Library = IndexMap<String, Rc<Body>>;

#[derive(Clone)]
pub struct Reader {
    pub tape: SourceId,
    library: Option<Rc<Library>>,
}

impl Reader {
    pub fn new(tape: SourceId) -> Self {
        Self {
            tape,
            library: None,
        }
    }

    /// The tape is read once, when it is first wanted.
    pub fn library(&mut self, sources: &mut Sources) -> Result<&Library, Exit> {
        let library = match self.library.take() {
            Some(library) => library,
            None => Rc::new(parse(Text::of_source(sources, self.tape)?)?),
        };
        Ok(self.library.insert(library))
    }
}

fn parse(mut rest: Text) -> Result<Library, SyntaxError> {
    let mut library = Library::new();
    loop {
        rest.take_while(|character| character.is_whitespace() || matches!(character, ',' | ';'));
        if rest.is_empty() {
            return Ok(library);
        }
        let identifier = rest
            .take_identifier()
            .ok_or_else(|| SyntaxError::expected("the identifier of a text", &rest))?;
        rest.take_whitespace();
        library
            .entry(identifier.name().into())
            .or_insert(Rc::new(Body::parse(&mut rest)?));
    }
}
