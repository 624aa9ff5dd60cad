//! A text being read.

use super::parameters::Parameters;
use super::text::Text;
use crate::engine::Observer;
use std::rc::Rc;

#[derive(Clone)]
pub struct Cursor {
    pub whole: Text,
    pub rest: Text,
    /// The parameters that operate in it.
    pub parameters: Option<Rc<Parameters>>,
    /// Whether what follows it starts a new line.
    pub ends_line: bool,
}

impl Cursor {
    pub fn new(text: Text, parameters: Option<Rc<Parameters>>, ends_line: bool) -> Self {
        Self {
            whole: text.clone(),
            rest: text,
            parameters,
            ends_line,
        }
    }

    /// Tells the observer that a piece taken from this text is being copied.
    pub fn track(&self, text: Text, observer: &mut impl Observer) -> Text {
        match &self.parameters {
            Some(parameters) => parameters.track(text, observer),
            None => text,
        }
    }
}
