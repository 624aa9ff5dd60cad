//! One meaning of a name.

use super::{Key, Template};
use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::text::Text;
use crate::source::Position;
use std::rc::Rc;

pub struct Definition {
    /// That of its [`Key`].
    pub(super) head: u128,
    pub name: Rc<[u8]>,
    pub body: Body,
    pub defined_at: Option<Position>,
    /// Greater for newer definitions; 0 for those that m4 starts with.
    pub serial: u64,
    pub(super) hidden: Hidden,
}

pub enum Body {
    Builtin(Builtin),
    Text(Template),
}

/// The definition that `popdef` would bring back.
pub(super) struct Hidden(pub Option<Rc<Definition>>);

impl Drop for Hidden {
    /// A loop, since a name may have more definitions than the host has stack.
    #[inline]
    fn drop(&mut self) {
        while let Some(mut next) = self.0.take() {
            self.0 = Rc::get_mut(&mut next).and_then(|it| it.hidden.0.take());
        }
    }
}

impl Definition {
    #[inline(always)]
    pub(super) fn key(&self) -> Key<'_> {
        Key {
            name: &self.name,
            head: self.head,
        }
    }

    #[inline]
    pub fn builtin(&self) -> Option<Builtin> {
        match self.body {
            Body::Builtin(builtin) => Some(builtin),
            Body::Text(_) => None,
        }
    }

    /// Whether its name is plain text unless a bracket follows.
    #[inline]
    pub fn is_blind(&self) -> bool {
        self.builtin().is_some_and(|it| it.signature().is_blind)
    }

    pub fn template(&self) -> Option<&Template> {
        match &self.body {
            Body::Builtin(_) => None,
            Body::Text(template) => Some(template),
        }
    }

    /// The bytes that one counts against the stack limit.
    pub(super) fn bytes(name: &[u8], body: &Body) -> usize {
        const OVERHEAD: usize = 160;
        match body {
            Body::Builtin(_) => OVERHEAD + name.len(),
            Body::Text(template) => OVERHEAD + name.len() + template.text.len(),
        }
    }
}

impl Body {
    pub fn text(text: Text) -> Self {
        Self::Text(Template::new(text))
    }
}
