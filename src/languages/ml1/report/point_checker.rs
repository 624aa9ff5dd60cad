//! Refuses the breakpoints and watches that would never fire.

use crate::engine::{Limits, PointKind};
use crate::languages::ml1::environment::{
    Depth, Entry, MAX_NAME_CHARS, NameEnvironment, SYSTEM_VARIABLES, Semantics, VariableId,
    VisibleName, canonical_name, parse_name,
};
use crate::languages::ml1::lexical::Alphabet;
use crate::languages::ml1::syntax::{Structure, Successor, Vocabulary};
use crate::source::shorten;

/// Almost any text could later be defined as a macro. So a name that is not defined is refused only
/// if it plainly means something else, and a name that is defined is judged by what it is now.
pub struct PointChecker {
    names: Vec<VisibleName>,
    alphabet: Alphabet,
}

impl PointChecker {
    pub fn new(environment: &NameEnvironment, depth: Depth, alphabet: Alphabet) -> Self {
        Self {
            names: environment.visible_names(depth),
            alphabet,
        }
    }

    pub fn check(&self, kind: PointKind, typed: &str) -> Result<(), String> {
        let name = canonical_name(typed);
        let is_named = |entry: &&Entry| entry.display_name().canonical() == name.as_bytes();
        let entries: Vec<&Entry> = self.entries().filter(is_named).collect();
        match kind {
            _ if name.is_empty() => Err("a point needs a name; a space is written (SPACE)".into()),
            PointKind::Watch if entries.is_empty() && is_variable_reference(&name) => {
                check_variable(&name)
            }
            _ if entries.is_empty() => self.check_undefined(kind, typed.trim(), &name),
            PointKind::Watch => Ok(()),
            PointKind::Break { condition_item } => {
                check_break(&entries, condition_item.unwrap_or(0))
            }
        }
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.names.iter().rev().map(|name| &name.entry)
    }

    fn check_undefined(&self, kind: PointKind, typed: &str, name: &str) -> Result<(), String> {
        if let Some(entry) = self.entries().find(|entry| self.is_call_of(entry, typed)) {
            return Err(format!(
                "a point takes the name alone, which is {}",
                shown(entry)
            ));
        }
        if typed.split(' ').any(Vocabulary::is_standard_keyword) && parse_name(typed).is_none() {
            return Err("a point takes one name, not a whole structure".into());
        }
        let upper = name.to_uppercase();
        let is_variable = kind == PointKind::Watch
            && is_variable_reference(&upper)
            && check_variable(&upper).is_ok();
        let in_other_case = |entry: &&Entry| entry.display_name().text().to_uppercase() == upper;
        match self
            .entries()
            .find(in_other_case)
            .map(shown)
            .or(is_variable.then(|| upper.clone()))
        {
            Some(other) => Err(format!("case matters in a name; did you mean {other}?")),
            None => Ok(()),
        }
    }

    /// Whether `typed` is the name of `entry` with some of its other delimiters, as `%A1.` or `F()`
    /// is.
    fn is_call_of(&self, entry: &Entry, typed: &str) -> bool {
        let Ok(end) = entry.pattern().matched(typed.as_bytes(), 0, self.alphabet) else {
            return false;
        };
        let rest = typed.as_bytes()[end..].trim_ascii_start();
        let structure = &entry.definition.structure;
        let mut secondary = structure.all_delimiters().skip(structure.names().len());
        secondary.any(|delimiter| {
            let text = delimiter.pattern.example();
            rest.starts_with(&text) || rest.ends_with(&text)
        })
    }
}

fn shown(entry: &Entry) -> String {
    shorten(entry.display_name().text(), MAX_NAME_CHARS)
}

/// `entries` are the definitions of one name, and `item` is the argument that the condition tests.
fn check_break(entries: &[&Entry], item: usize) -> Result<(), String> {
    let name = shown(entries[0]);
    let limits = entries
        .iter()
        .filter_map(|entry| match entry.definition.semantics {
            // A program may define its own macro again with more arguments.
            Semantics::Macro { .. } => Some(usize::MAX),
            Semantics::Operation(_) | Semantics::Insert { .. } => {
                let structure = &entry.definition.structure;
                Some(max_arguments(
                    structure,
                    structure.names()[entry.branch as usize].successor,
                ))
            }
            Semantics::Skip(_) | Semantics::Warning | Semantics::Stop => None,
        });
    match limits.max() {
        None => {
            let noun = entries[0].definition.semantics.kind().noun();
            Err(format!(
                "{name} is a {noun}, which is never entered; it can only be watched"
            ))
        }
        Some(max) if item > max => Err(format!("{name} never has an argument {item}")),
        Some(_) => Ok(()),
    }
}

/// The most arguments that can come from `successor` on. The structure must have no loop.
fn max_arguments(structure: &Structure, successor: Successor) -> usize {
    let Successor::Any(branches) = successor else {
        return 0;
    };
    let following = structure
        .delimiters(branches)
        .iter()
        .map(|delimiter| max_arguments(structure, delimiter.successor));
    1 + following.max().unwrap_or(0)
}

/// Whether `name` has the form of a variable, such as `P1` or `PT2`.
fn is_variable_reference(name: &str) -> bool {
    let subscript = name.strip_prefix(['P', 'S', 'T', 'C']).unwrap_or_default();
    let digits = subscript.trim_start_matches(['P', 'S', 'T']);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn check_variable(name: &str) -> Result<(), String> {
    const MAX_VARIABLES: usize = Limits::MAX_STACK / size_of::<i64>();
    let (flag, shown) = (&name[..1], shorten(name, MAX_NAME_CHARS));
    if name[1..].starts_with(char::is_alphabetic) {
        return Err(format!(
            "the subscript of {shown} can change; watch a variable by its number, such as {flag}1"
        ));
    }
    let max = if flag == "S" {
        SYSTEM_VARIABLES
    } else {
        MAX_VARIABLES
    };
    match VariableId::parse(name).and_then(|variable| variable.index(max)) {
        Some(_) => Ok(()),
        None if flag == "S" => Err(format!(
            "there is no {shown}; the system variables are S1 to S{max}"
        )),
        None => Err(format!("there can be no variable {shown}")),
    }
}
