//! The name environment as a value that the prompt can list, save and restore.

use crate::engine::{Link, Scope};
use crate::languages::ml1::environment::{
    Definition, Depth, Locality, NameEnvironment, Semantics, SkipOptions, VisibleName,
};
use crate::languages::ml1::lexical::{Alphabet, display_text};
use crate::languages::ml1::syntax::Vocabulary;
use std::rc::Rc;

/// The names visible from one piece of text, oldest first, and the keywords and letters in force
/// there.
pub struct Chain {
    visible_names: Vec<VisibleName>,
    vocabulary: Vocabulary,
    alphabet: Alphabet,
}

impl Chain {
    pub fn new(environment: &NameEnvironment, depth: Depth, alphabet: Alphabet) -> Self {
        Self {
            visible_names: environment.visible_names(depth),
            vocabulary: environment.vocabulary.clone(),
            alphabet,
        }
    }

    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// Whether MCALTER has changed a word.
    pub fn is_altered(&self) -> bool {
        self.vocabulary != Vocabulary::default()
    }

    pub fn links(&self) -> Vec<Link> {
        let link = |VisibleName {
                        entry,
                        level,
                        is_overridden,
                    }: &VisibleName| {
            let definition = &entry.definition;
            let scope = if definition.is_built_in() {
                Scope::BuiltIn
            } else {
                level.map_or(Scope::Global, Scope::Local)
            };
            let is_macro = matches!(definition.semantics, Semantics::Macro { .. });
            let summary = summary(definition.semantics, entry.locality());
            Link {
                name: entry.display_name().text().to_owned(),
                text: if is_macro {
                    display_text(&definition.replacement.bytes)
                } else {
                    format!("({summary})")
                },
                scope,
                defined_at: definition.defined_at,
                traced: false,
                hidden: *is_overridden,
                details: is_macro
                    .then_some(summary)
                    .into_iter()
                    .chain(definition.structure.diagram())
                    .collect(),
            }
        };
        self.visible_names.iter().rev().map(link).collect()
    }

    /// Each of the user's definitions that still has a name, oldest first.
    pub fn definitions(&self) -> impl Iterator<Item = (&Rc<Definition>, Locality)> {
        let definitions = self
            .visible_names
            .chunk_by(|one, other| one.entry.serial == other.entry.serial);
        let entries = definitions
            .map(|names| &names[0].entry)
            .filter(|entry| !entry.definition.is_built_in());
        entries.map(|entry| (&entry.definition, entry.locality()))
    }

    /// An environment in which the source text has made every definition.
    pub fn environment(&self) -> NameEnvironment {
        let mut environment = NameEnvironment::new(self.vocabulary.clone());
        for (definition, locality) in self.definitions() {
            environment.define(
                definition.clone(),
                locality,
                Depth::default(),
                self.alphabet,
                |_, _| {},
            );
        }
        environment
    }

    /// Describes the first definition in force that differs between this chain and `other`.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let (ours, theirs) = (self.in_force(), other.in_force());
        let same = |index: usize| {
            let (ours, theirs) = (ours.get(index)?, theirs.get(index)?);
            let (one, other) = (&ours.entry.definition, &theirs.entry.definition);
            let contents = |it: &Definition| {
                (
                    it.semantics,
                    it.structure.clone(),
                    it.replacement.bytes.clone(),
                )
            };
            Some(
                contents(one) == contents(other)
                    && ours.entry.locality() == theirs.entry.locality(),
            )
        };
        let index = (0..ours.len().max(theirs.len())).find(|&index| same(index) != Some(true))?;
        ours.get(index)
            .or(theirs.get(index))
            .map(|name| name.entry.definition.describe(name.entry.branch))
    }

    fn in_force(&self) -> Vec<&VisibleName> {
        self.visible_names
            .iter()
            .filter(|it| !it.is_overridden && !it.entry.definition.is_built_in())
            .collect()
    }
}

/// Describes a definition's kind and options.
fn summary(semantics: Semantics, locality: Locality) -> String {
    let noun = semantics.kind().noun();
    let words = match semantics {
        Semantics::Operation(_) => return "operation macro".into(),
        Semantics::Macro {
            temporaries,
            is_straight,
        } => {
            format!(
                "{}-scan {noun} with {temporaries} temporaries",
                if is_straight { "straight" } else { "normal" }
            )
        }
        Semantics::Insert { is_protected } => {
            format!("{}protected {noun}", if is_protected { "" } else { "un" })
        }
        Semantics::Skip(SkipOptions {
            is_matched,
            copies_text,
            copies_delimiters,
        }) => {
            let kept = ["nothing", "its text", "its delimiters", "everything"];
            let kept = kept[usize::from(copies_text) + 2 * usize::from(copies_delimiters)];
            format!(
                "{} {noun} that copies {kept}",
                if is_matched { "matched" } else { "straight" }
            )
        }
        Semantics::Warning | Semantics::Stop => noun.into(),
    };
    if locality == Locality::Global {
        format!("global {words}")
    } else {
        words
    }
}
