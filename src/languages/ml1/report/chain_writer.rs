//! Writes a chain as ML/I text that defines it again.

use super::chain::Chain;
use crate::languages::ml1::environment::{Definition, Operation, Semantics, SkipOptions};
use crate::languages::ml1::lexical::{Alphabet, display_text};

/// ML/I has no quotes of its own, so each call is written with what the earlier ones have defined.
#[derive(Default)]
pub struct ChainWriter {
    source: String,
    /// The newest warning marker, and a space.
    warning: String,
    /// The first literal brackets to be defined.
    brackets: [String; 2],
}

impl ChainWriter {
    pub fn write(chain: &Chain) -> String {
        let mut writer = Self::default();
        if chain.alphabet() != Alphabet::PLAIN {
            writer.source += &format!("MCSET S6={}\n", chain.alphabet().extra());
        }
        for (definition, locality) in chain.definitions() {
            let operation = Operation::Define(definition.semantics.kind(), locality).name();
            writer.source += &format!(
                "{}{operation} {}\n",
                writer.warning,
                writer.arguments(definition)
            );
            writer.adopt(definition);
        }
        writer.source
    }

    /// The arguments of the operation macro that makes `definition`.
    fn arguments(&self, definition: &Definition) -> String {
        let structure = self.quote(&definition.representation);
        match definition.semantics {
            Semantics::Macro {
                temporaries,
                is_straight,
            } => {
                let temporaries = if temporaries as usize > Semantics::MIN_TEMPORARIES {
                    format!("{temporaries} VARS ")
                } else {
                    String::new()
                };
                let keyword = if is_straight { "SSAS" } else { "AS" };
                let replacement = self.quote(&definition.replacement.bytes);
                format!("{temporaries}{structure} {keyword} {replacement}")
            }
            Semantics::Insert { is_protected } => {
                format!("{},{structure}", if is_protected { 'P' } else { 'U' })
            }
            Semantics::Skip(options) => format!("{},{structure}", options.letters()),
            _ => structure,
        }
    }

    fn quote(&self, text: &[u8]) -> String {
        let [open, close] = &self.brackets;
        format!("{open}{}{close}", display_text(text))
    }

    /// Uses `definition` in later calls, if it is a warning marker or the first literal brackets.
    fn adopt(&mut self, definition: &Definition) {
        let delimiters = definition.structure.all_delimiters().take(3);
        let delimiters: Vec<String> = delimiters
            .map(|delimiter| display_text(&delimiter.pattern.example()))
            .collect();
        match (definition.semantics, &delimiters[..]) {
            (Semantics::Skip(SkipOptions::LITERAL_BRACKETS), [open, close])
                if self.brackets[0].is_empty() =>
            {
                self.brackets = [open.clone(), close.clone()];
            }
            (Semantics::Warning, [name, ..]) => self.warning = format!("{name} "),
            _ => {}
        }
    }
}
