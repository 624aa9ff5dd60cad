//! Refuses the breakpoints and watches that would never fire.

use super::chain::Chain;
use super::introduction::{Verb, label_key};
use super::parameters::Parameters;
use super::step::canonical_name;
use super::syntax_error::quoted;
use super::text::Text;
use crate::engine::PointKind;
use crate::source::{Position, SourceId};

/// Any identifier could be introduced later. So one that is not introduced is refused only if it
/// plainly means something else.
pub struct PointChecker<'a> {
    chain: &'a Chain,
    /// The parameters that operate where the run has stopped.
    parameters: Option<&'a Parameters>,
}

impl<'a> PointChecker<'a> {
    pub fn new(chain: &'a Chain, parameters: Option<&'a Parameters>) -> Self {
        Self { chain, parameters }
    }

    pub fn check(&self, kind: PointKind, typed: &str) -> Result<(), String> {
        let mut rest = Text::new(typed.trim().into(), Position::new(SourceId::SYNTHETIC, 0));
        let identifier = rest.take_identifier();
        rest.take_blanks();
        let is_label = rest.eat(')');
        if identifier.is_none() || !rest.is_empty() {
            return Err(format!(
                "`{}` is neither an identifier nor a label such as L)",
                quoted(typed)
            ));
        }
        let name = canonical_name(typed);
        match kind {
            PointKind::Break {
                condition_item: Some(1..),
            } if is_label => Err("a modification has no parameters to test".into()),
            _ if self.chain.find(&name).is_some() || Verb::named(&name).is_some() => Ok(()),
            _ => self.check_undefined(&name),
        }
    }

    fn check_undefined(&self, name: &str) -> Result<(), String> {
        let shown = quoted(name);
        if let Some(parameters) = self
            .parameters
            .filter(|parameters| parameters.is_formal(name))
        {
            let call = quoted(&parameters.name);
            return Err(format!(
                "{shown} is a parameter of {call}, so it is never entered and never changes"
            ));
        }
        if self.chain.find(&label_key(name)).is_some() {
            return Err(format!(
                "a modification is named with its bracket: {shown})"
            ));
        }
        let upper = name.to_uppercase();
        let entries = self.chain.oldest_first();
        let mut keys = entries.iter().map(|entry| entry.introduction.key());
        match keys.rfind(|key| key.to_uppercase() == upper) {
            Some(other) => Err(format!(
                "case matters in a name; did you mean {}?",
                quoted(&other)
            )),
            None => Ok(()),
        }
    }
}
