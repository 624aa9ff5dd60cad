//! One link of a chain.

use super::definition::{Definition, DefinitionSpec};
use super::template::Template;
use crate::languages::gpm::plan::function::Function;
use crate::languages::gpm::syntax::Builtin;
use crate::languages::gpm::text::View;
use crate::source::{Piece, Position, Span};
use std::cell::OnceCell;
use std::num::{NonZeroU8, NonZeroU32};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LinkId(NonZeroU32);

impl LinkId {
    /// Index 0 is never a link, so that an `Option<LinkId>` takes no more space.
    pub(super) fn new(index: usize) -> Option<Self> {
        NonZeroU32::new(index as u32).map(Self)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0.get() as usize
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LinkKind {
    #[default]
    Unused,
    Builtin(Builtin),
    Library,
    User,
}

/// A call of a template reads only the first 32 bytes.
#[derive(Clone, Default)]
#[repr(C, align(16))]
pub struct Link {
    pub(super) key: u64,
    /// The next name in the same bucket, or the next unused link.
    pub(super) next: Option<LinkId>,
    pub template: Option<Template>,
    pub kind: LinkKind,
    pub traced: bool,
    pub(super) hides: Option<LinkId>,
    pub hidden_by: Option<LinkId>,
    /// The next older link that ends with the same call.
    pub next_local: Option<LinkId>,
    /// Greater for newer links.
    pub(super) serial: u64,
    /// If it is empty, the key is the name, the template is the text, and `written` is where they were.
    pub(super) definition: OnceCell<Rc<Definition>>,
    pub(super) written: Written,
}

/// Where a short definition lies in its source.
#[derive(Clone, Copy, Default)]
pub struct Written {
    pub defined_at: Position,
    /// How far on from there its text starts, if that keeps its origins.
    pub text_offset: Option<NonZeroU8>,
}

impl Link {
    #[inline(always)]
    pub fn definition(&self) -> &Rc<Definition> {
        self.definition.get_or_init(|| self.make_definition())
    }

    #[inline(always)]
    pub fn function(&self) -> Option<&Function> {
        self.definition.get()?.plan()?.function.as_ref()
    }

    /// All the source text that a message about it might quote.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        let made = self.definition.get();
        let written = [
            Some(Span::at(self.written.defined_at)),
            self.piece().map(Piece::span),
        ];
        let written = written
            .into_iter()
            .flatten()
            .filter(move |_| made.is_none());
        made.into_iter().flat_map(|it| it.spans()).chain(written)
    }

    fn piece(&self) -> Option<Piece> {
        let offset = self.written.text_offset?.get().into();
        let origin = self.written.defined_at.advance(offset);
        Some(Piece::new(0, self.template.as_ref()?.text().len(), origin))
    }

    #[cold]
    fn make_definition(&self) -> Rc<Definition> {
        let text = self.template.as_ref().map_or(&[][..], Template::text);
        let spec = DefinitionSpec {
            name: &self.key.to_le_bytes()[..self.key.checked_ilog2().unwrap_or(0) as usize / 8],
            text: View {
                bytes: text,
                pieces: &Vec::from_iter(self.piece()),
            },
            range: 0..text.len(),
            defined_at: Some(self.written.defined_at),
            ..DefinitionSpec::default()
        };
        let mut definition = Definition::default();
        definition.rewrite(spec, |piece| piece.origin);
        definition.into()
    }
}
