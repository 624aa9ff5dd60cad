//! The name environment as a chain: a value that the prompt can list, save, restore and write out.

use super::Ml1;
use super::alphabet::{Alphabet, visible};
use super::definition::{Definition, Meaning, Reach, SkipOptions};
use super::environment::{Depth, Environment, Sighting};
use super::operation::Operation;
use super::running::Phase;
use super::stack::{Cursor, Role};
use super::values::Sink;
use super::vocabulary::Vocabulary;
use crate::engine::{Engine, Limits, Link, MacroEngine, MemoryHost, Scope, Unobserved};
use crate::source::{SourceId, Sources};
use std::rc::Rc;

/// The names in sight from one piece of text, oldest first, and the spelling of the operation macros there.
pub struct Chain {
    sightings: Vec<Sighting>,
    vocabulary: Vocabulary,
    alphabet: Alphabet,
}

impl Chain {
    fn links(&self) -> Vec<Link> {
        let link = |Sighting {
                        entry,
                        level,
                        is_overridden,
                    }: &Sighting| {
            let definition = &entry.definition;
            let scope = if definition.is_built_in() {
                Scope::BuiltIn
            } else {
                level.map_or(Scope::Global, Scope::Local)
            };
            let is_macro = matches!(definition.meaning, Meaning::Macro { .. });
            let summary = summary(definition.meaning, entry.reach());
            Link {
                name: entry.title().to_owned(),
                text: if is_macro {
                    visible(&definition.replacement.bytes)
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
                    .chain(definition.structure.drawing())
                    .collect(),
            }
        };
        self.sightings.iter().rev().map(link).collect()
    }

    /// Each of the user's definitions that still has a name, oldest first.
    fn definitions(&self) -> impl Iterator<Item = (&Rc<Definition>, Reach)> {
        let definitions = self
            .sightings
            .chunk_by(|one, other| one.entry.serial == other.entry.serial);
        let entries = definitions
            .map(|names| &names[0].entry)
            .filter(|entry| !entry.definition.is_built_in());
        entries.map(|entry| (&entry.definition, entry.reach()))
    }

    /// An environment in which the source text has made every definition.
    fn environment(&self) -> Environment {
        let mut environment = Environment::new(self.vocabulary.clone());
        for (definition, reach) in self.definitions() {
            environment.define(
                definition.clone(),
                reach,
                Depth::default(),
                self.alphabet,
                |_, _| {},
            );
        }
        environment
    }

    /// Calls that make the definitions in turn, quoted with any literal brackets that an earlier one has made.
    fn source(&self) -> String {
        let (mut source, mut warning, mut brackets) =
            (String::new(), String::new(), [String::new(), String::new()]);
        if self.alphabet != Alphabet::PLAIN {
            source += &format!("MCSET S6={}\n", self.alphabet.extra());
        }
        for (definition, reach) in self.definitions() {
            let quoted = |text: &[u8]| format!("{}{}{}", brackets[0], visible(text), brackets[1]);
            let (structure, replacement) = (
                quoted(&definition.representation),
                quoted(&definition.replacement.bytes),
            );
            let arguments = match definition.meaning {
                Meaning::Macro {
                    temporaries,
                    is_straight,
                } => {
                    let has_more = temporaries as usize > Meaning::LEAST_TEMPORARIES;
                    let temporaries = if has_more {
                        format!("{temporaries} VARS ")
                    } else {
                        String::new()
                    };
                    format!(
                        "{temporaries}{structure} {} {replacement}",
                        if is_straight { "SSAS" } else { "AS" }
                    )
                }
                Meaning::Insert { is_protected } => {
                    format!("{},{structure}", if is_protected { 'P' } else { 'U' })
                }
                Meaning::Skip(options) => format!("{},{structure}", options.letters()),
                _ => structure,
            };
            let operation = Operation::Define(definition.meaning.kind(), reach).name();
            source += &format!("{warning}{operation} {arguments}\n");
            let delimiters = definition
                .structure
                .all_delimiters()
                .map(|delimiter| visible(&delimiter.pattern.example()));
            match (
                definition.meaning,
                <[String; 2]>::try_from(delimiters.take(3).collect::<Vec<_>>()),
            ) {
                (Meaning::Skip(SkipOptions::LITERAL_BRACKETS), Ok(pair))
                    if brackets[0].is_empty() =>
                {
                    brackets = pair
                }
                (Meaning::Warning, _) => {
                    warning = visible(&definition.structure.names()[0].pattern.example()) + " "
                }
                _ => {}
            }
        }
        source
    }

    /// The first definition in force here that is not just the same in `other`, or the other way about.
    fn difference(&self, other: &Self) -> Option<String> {
        let (ours, theirs) = (self.in_force(), other.in_force());
        let same = |index: usize| {
            let (ours, theirs) = (ours.get(index)?, theirs.get(index)?);
            let (one, other) = (&ours.entry.definition, &theirs.entry.definition);
            let essence = |it: &Definition| {
                (
                    it.meaning,
                    it.structure.clone(),
                    it.replacement.bytes.clone(),
                )
            };
            Some(essence(one) == essence(other) && ours.entry.reach() == theirs.entry.reach())
        };
        let index = (0..ours.len().max(theirs.len())).find(|&index| same(index) != Some(true))?;
        ours.get(index)
            .or(theirs.get(index))
            .map(|sighting| sighting.entry.definition.describe(sighting.entry.branch))
    }

    fn in_force(&self) -> Vec<&Sighting> {
        self.sightings
            .iter()
            .filter(|it| !it.is_overridden && !it.entry.definition.is_built_in())
            .collect()
    }
}

/// What sort of thing a definition is, in words.
fn summary(meaning: Meaning, reach: Reach) -> String {
    let noun = meaning.kind().noun();
    let words = match meaning {
        Meaning::Operation(_) => return "operation macro".into(),
        Meaning::Macro {
            temporaries,
            is_straight,
        } => {
            format!(
                "{}-scan {noun} with {temporaries} temporaries",
                if is_straight { "straight" } else { "normal" }
            )
        }
        Meaning::Insert { is_protected } => {
            format!("{}protected {noun}", if is_protected { "" } else { "un" })
        }
        Meaning::Skip(SkipOptions {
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
        Meaning::Warning | Meaning::Stop => noun.into(),
    };
    if reach == Reach::Global {
        format!("global {words}")
    } else {
        words
    }
}

impl Ml1 {
    fn chain(&self) -> Chain {
        let (sightings, alphabet) = (
            self.environment.sightings(self.stack.cursor().depth),
            self.variables.alphabet(),
        );
        Chain {
            sightings,
            vocabulary: self.environment.vocabulary.clone(),
            alphabet,
        }
    }
}

impl MacroEngine for Ml1 {
    fn start(&mut self, source: SourceId) {
        self.start_streams(&[source]);
    }

    /// The copy keeps the calls up to `level`, so that its source text can insert their arguments and variables.
    fn fork_at_frame(&self, level: usize) -> Self {
        let mut aside = self.clone();
        let floor = (self.stack.floor + level + 1).min(self.stack.calls.len());
        aside.unwind(floor);
        let stack = &mut aside.stack;
        if stack.cursors.len() == floor {
            let mut cursor = stack.cursor_within(floor - 1, 0..0, Role::Source, Sink::Output);
            if matches!(stack.call().definition.meaning, Meaning::Macro { .. }) {
                cursor.owner = Some(floor as u32 - 1);
            }
            stack.cursors.push(cursor);
        }
        stack.labels.truncate(stack.cursor().labels);
        *stack.cursor_mut() = Cursor {
            role: Role::Source,
            home: None,
            sink: Sink::Output,
            ..*stack.cursor()
        };
        stack.floor = floor;
        aside.start_streams(&[]);
        aside.phase = Phase::Finished;
        aside
    }

    fn is_unfinished(&self, text: &str) -> bool {
        self.leaves_open(format!("{}\n", text.strip_suffix('\n').unwrap_or(text)).as_bytes())
    }

    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>> {
        saved.map_or_else(
            || Some(self.chain().links()),
            |name| self.saved.get(name).map(|chain| chain.links()),
        )
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        self.saved.insert(name.to_owned(), Rc::new(other.chain()));
    }

    fn use_chain(&mut self, name: &str) -> bool {
        let Some(chain) = self.saved.get(name) else {
            return false;
        };
        (self.environment, self.stack) = (Rc::new(chain.environment()), Default::default());
        (self.search, self.phase) = (Default::default(), Phase::Finished);
        true
    }

    fn saved_chains(&self) -> Vec<String> {
        self.saved.keys().cloned().collect()
    }

    /// ML/I has no quotes of its own, so not every environment can be written. The text is tried before it is trusted.
    fn chain_source(&self, _: &Sources) -> Result<String, String> {
        let chain = self.chain();
        if chain.vocabulary != Vocabulary::default() {
            return Err(
                "MCALTER has changed how definitions are written; alter the words back first"
                    .into(),
            );
        }
        let (source, mut host) = (chain.source(), MemoryHost::default());
        let mut trial = Self::new(Limits {
            steps: 16 * (source.len() as u64 + 1),
            ..self.limits
        });
        trial.start(host.sources.add_text("", &source));
        // Whatever goes wrong shows as a difference.
        let _ = trial.run(&mut host, &mut Unobserved);
        match chain.difference(&trial.chain()) {
            Some(name) => Err(format!(
                "the literal brackets defined before {name}, if any, cannot quote it"
            )),
            None => Ok(source),
        }
    }
}
