//! The reader and the typewriter, which supply the texts that are not in the store.

use super::body::Body;
use super::fault_kind::{Exit, FaultKind, MissingReason};
use super::introduction::{Introduction, Source};
use super::layout::Layout;
use super::reader::Reader;
use super::typewriter::{Answer, Typewriter};
use crate::engine::{Channel, Host};
use crate::source::{SourceId, Sources, Span, nearest};
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Devices {
    reader: Option<Reader>,
    typewriter: Option<Typewriter>,
}

impl Devices {
    pub fn set_reader(&mut self, tape: SourceId) {
        self.reader = Some(Reader::new(tape));
    }

    pub fn set_typewriter(&mut self, answers: SourceId) {
        self.typewriter = Some(Typewriter::new(answers));
    }

    /// The text for a call at `at`, from its source. `None` if the operator keeps the identifier.
    ///
    /// The output in `layout` is sent before a prompt, so that the operator sees it.
    pub fn fetch(
        &mut self,
        introduction: &Introduction,
        at: Span,
        layout: &mut Layout,
        host: &mut dyn Host,
    ) -> Result<Option<Rc<Body>>, Exit> {
        let name = || introduction.identifier.name();
        match &introduction.source {
            Source::Store(body) => Ok(Some(body.clone())),
            Source::Reader => Ok(Some(self.search_tape(&name(), at, host.sources())?.1)),
            Source::Withdrawn => Ok(None),
            Source::Typewriter => {
                let missing = |reason| FaultKind::Missing {
                    name: name().into(),
                    at,
                    reason,
                };
                let typewriter = self
                    .typewriter
                    .as_mut()
                    .ok_or_else(|| missing(MissingReason::NoTypewriter))?;
                layout.send(host)?;
                let prompt = format!("insert \"{}\"\n", &*introduction.identifier);
                host.write(Channel::Monitor, prompt.as_bytes())?;
                match typewriter.answer(&name(), host.sources())? {
                    Some(Answer::Text(body)) => Ok(Some(Rc::new(body))),
                    Some(Answer::Itself) => Ok(None),
                    None => Err(missing(MissingReason::NotTyped).into()),
                }
            }
        }
    }

    /// A text on the library tape, after its index there.
    pub fn search_tape(
        &mut self,
        name: &str,
        at: Span,
        sources: &mut Sources,
    ) -> Result<(usize, Rc<Body>), Exit> {
        let missing = |reason| FaultKind::Missing {
            name: name.into(),
            at,
            reason,
        };
        let reader = self
            .reader
            .as_mut()
            .ok_or_else(|| missing(MissingReason::NoTape))?;
        let tape = reader.tape;
        let library = reader.library(sources)?;
        match library.get_full(name) {
            Some((index, _, body)) => Ok((index, body.clone())),
            None => {
                let near = nearest(name, library.keys()).cloned();
                Err(missing(MissingReason::NotOnTape { tape, near }).into())
            }
        }
    }
}
