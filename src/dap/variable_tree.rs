//! The scopes of a frame, and the variables in them.

use super::protocol::{Scope, Variable};
use crate::elliott::word::Word;
use crate::engine::{FrameState, Link};
use crate::repl::Console;
use crate::session::{Result, Session, StoreWord};
use crate::source::count;
use indexmap::IndexSet;

/// A longer list ends in a variable that holds the rest.
const PAGE: usize = 500;

const MAX_VALUE_BYTES: usize = 10_000;

/// What a reference stands for. A level of `None` is outside all calls.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Items(usize),
    Chain(Option<usize>),
    /// The part of the chain that the user did not write.
    Predefined(Option<usize>),
    /// The links that have one name.
    Definitions(Option<usize>, String),
    Registers,
    Words,
}

/// A variable, with its parts.
type Row = (Variable, Option<Node>);

/// The references that the editor has been given at this stop, each with the rows that it skips.
#[derive(Default)]
pub struct VariableTree(IndexSet<(Node, usize)>);

impl VariableTree {
    pub fn scopes(&mut self, level: Option<usize>, session: &Session) -> Vec<Scope> {
        let scopes = match session.is_machine_in_view() {
            true => vec![
                ("Registers", Some("registers"), Node::Registers),
                ("Labelled words", None, Node::Words),
            ],
            false => {
                let items = level.map(|it| ("Items", Some("arguments"), Node::Items(it)));
                let chain = ("Chain", None, Node::Chain(level));
                items.into_iter().chain([chain]).collect()
            }
        };
        let scope = |(name, presentation_hint, node)| Scope {
            name,
            presentation_hint,
            variables_reference: self.reference(node, 0),
            expensive: false,
        };
        scopes.into_iter().map(scope).collect()
    }

    /// `None` if the reference is not one of this stop's.
    pub fn node(&self, reference: usize) -> Option<&Node> {
        Some(&self.0.get_index(reference.checked_sub(1)?)?.0)
    }

    /// With a `count` of 0, a page of them.
    pub fn variables(
        &mut self,
        reference: usize,
        (start, count): (usize, usize),
        session: &Session,
    ) -> Option<Result<Vec<Variable>>> {
        let (node, skipped) = self.0.get_index(reference.checked_sub(1)?)?.clone();
        let start = start.saturating_add(skipped);
        Some(rows(&node, session).map(|rows| {
            let left_out = rows.len().saturating_sub(start.saturating_add(PAGE));
            let shown = if count == 0 { PAGE } else { count };
            let rows = rows.into_iter().skip(start).take(shown);
            let mut variables: Vec<_> = rows.map(|row| self.variable(row)).collect();
            if count == 0 && left_out > 0 {
                variables.push(Variable {
                    variables_reference: self.reference(node, start + PAGE),
                    ..plain("…", &format!("{left_out} more"))
                });
            }
            variables
        }))
    }

    fn variable(&mut self, (variable, parts): Row) -> Variable {
        Variable {
            variables_reference: parts.map_or(0, |node| self.reference(node, 0)),
            ..variable
        }
    }

    fn reference(&mut self, node: Node, skipped: usize) -> usize {
        self.0.insert_full((node, skipped)).0 + 1
    }
}

impl Node {
    pub fn find(&self, name: &str, session: &Session) -> Option<Variable> {
        let mut variables = rows(self, session).ok()?.into_iter().map(|row| row.0);
        variables.find(|variable| variable.name == name)
    }
}

fn word_value(word: Word) -> String {
    format!("{}  &{word}", word.signed())
}

fn rows(node: &Node, session: &Session) -> Result<Vec<Row>> {
    let leaves = |variables: Vec<Variable>| variables.into_iter().map(|it| (it, None)).collect();
    Ok(match node {
        Node::Items(level) => leaves(items(*level, session)?),
        Node::Chain(level) => {
            let (users, others) = names_in_force(*level, session);
            let rest = plain("(predefined)", &count(others.len(), "name"));
            let rest = (!others.is_empty()).then_some((rest, Some(Node::Predefined(*level))));
            let users = users.iter().map(|link| link_row(link, *level));
            users.chain(rest).collect()
        }
        Node::Predefined(level) => {
            let (_, others) = names_in_force(*level, session);
            others.iter().map(|link| link_row(link, *level)).collect()
        }
        Node::Definitions(level, name) => {
            let links = session.links_at(*level);
            let links = links.iter().filter(|link| link.name == *name);
            leaves(links.flat_map(|link| definition(link, session)).collect())
        }
        Node::Registers => leaves(registers(session)),
        Node::Words => {
            let words = session.machine().labelled_words();
            leaves(words.into_iter().map(labelled_word).collect())
        }
    })
}

fn items(level: usize, session: &Session) -> Result<Vec<Variable>> {
    let (frame, items) = (session.frame(level)?, session.items(level)?);
    let item = |(text, number): (&String, usize)| Variable {
        evaluate_name: Some(format!("?{number}")),
        ..plain(&format!("?{number}"), text)
    };
    let mut variables: Vec<_> = items.iter().zip(1..).map(item).collect();
    if let FrameState::Gave(result) = &frame.state {
        variables.push(plain("(result)", result));
    }
    variables.extend(details(&frame.details));
    Ok(variables)
}

/// The user's links and the others, newest first, less those that are hidden.
fn names_in_force(level: Option<usize>, session: &Session) -> (Vec<Link>, Vec<Link>) {
    let links = session.links_at(level).into_iter();
    links.filter(|link| !link.hidden).partition(Link::is_users)
}

fn link_row(link: &Link, level: Option<usize>) -> Row {
    let parts = Node::Definitions(level, link.name.clone());
    (plain(&link.name, &link.text), Some(parts))
}

fn definition(link: &Link, session: &Session) -> Vec<Variable> {
    let heading = plain(&Console::describe_link(link, session), &link.text);
    [heading]
        .into_iter()
        .chain(details(&link.details))
        .collect()
}

/// Editors want the names in one list to differ.
fn details(lines: &[String]) -> Option<Variable> {
    (!lines.is_empty()).then(|| plain("(details)", &lines.join("\n")))
}

fn registers(session: &Session) -> Vec<Variable> {
    let (elliott, machine) = (session.machine(), session.machine().machine());
    let values = [
        ("A", word_value(machine.a)),
        ("Q", word_value(machine.q)),
        ("B", word_value(machine.b())),
        ("S", elliott.describe(machine.s())),
    ];
    let register = |(name, value): (&str, String)| Variable {
        evaluate_name: Some(name.into()),
        ..plain(name, &value)
    };
    values.into_iter().map(register).collect()
}

fn labelled_word(stored: StoreWord) -> Variable {
    let label = stored.label.unwrap_or_default();
    Variable {
        evaluate_name: Some(stored.address.to_string()),
        ..plain(&label, &word_value(stored.word))
    }
}

fn plain(name: &str, value: &str) -> Variable {
    let end = value.floor_char_boundary(MAX_VALUE_BYTES);
    Variable {
        name: name.into(),
        value: match value.len() - end {
            0 => value.into(),
            left_out => format!("{}… ({})", &value[..end], count(left_out, "more byte")),
        },
        ..Variable::default()
    }
}
