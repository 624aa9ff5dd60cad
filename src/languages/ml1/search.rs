//! The search for the delimiters of a construction, past any others nested in it.

use super::alphabet::Alphabet;
use super::definition::{Definition, Kind};
use super::environment::Stamp;
use super::scanner::{Found, Halt, Mark, Scanner};
use super::structure::{Branches, Choice, Successor};
use foldhash::HashMap;
use std::rc::Rc;

/// A construction nested this deep has its end remembered.
const DEEP: usize = 16;

/// A construction whose closing delimiter has not been found.
#[derive(Clone, Debug)]
pub struct Open {
    pub definition: Rc<Definition>,
    pub name: Mark,
    pub expects: Branches,
}

impl Open {
    #[inline]
    fn expected(&self) -> (&Choice, u32) {
        (
            &self.definition.structure.choices[self.expects.choice as usize],
            self.expects.from,
        )
    }
}

pub enum Outcome {
    /// Scanning resumes here.
    Closed(usize),
    Halted(Halt),
    Full,
}

/// What a search needs to know of its text, beyond what a scanner does.
#[derive(Clone, Copy)]
pub struct Setting {
    /// Distinct for each text that is on the stack.
    pub text_number: u64,
    pub obeys_stops: bool,
    /// The bytes that delimiters and open constructions may take.
    pub room: usize,
}

/// Everything that decides where a construction ends: its text, the names in sight, and what an atom is.
type Conditions = (u64, Stamp, Alphabet);

#[derive(Clone, Debug, Default)]
pub struct Search {
    /// Outermost first.
    pub nest: Vec<Open>,
    /// Where the deep constructions of one text end. Each level of a nest is scanned again when the argument that
    /// holds it is evaluated, which without these would take time in the square of the depth.
    ends: HashMap<usize, usize>,
    ends_hold_in: Option<Conditions>,
    /// A stray warning marker is reported each time it is scanned, so nothing around one may be jumped over.
    pub has_met_stray: bool,
}

impl Search {
    /// Starts on a construction, if what follows its name, which is the result, is a delimiter to search for.
    #[inline]
    pub fn begin(&mut self, definition: &Rc<Definition>, name: Mark) -> Successor {
        let successor = definition.structure.names()[name.branch as usize].successor;
        self.has_met_stray = false;
        if let Successor::Any(expects) = successor {
            self.nest.push(Open {
                definition: definition.clone(),
                name,
                expects,
            });
        }
        successor
    }

    /// Searches on from `at`, adding the delimiters of the outermost construction to `marks`.
    #[inline]
    pub fn advance(
        &mut self,
        scanner: &Scanner,
        mut at: usize,
        setting: Setting,
        marks: &mut Vec<Mark>,
    ) -> Outcome {
        let mode = scanner.environment.mode(scanner.depth);
        while let Some(open) = self.nest.last() {
            let kinds = open.definition.meaning.nested(mode);
            let kinds = if setting.obeys_stops {
                kinds.with(Kind::Stop)
            } else {
                kinds
            };
            match scanner.find(at, kinds, Some(open.expected())) {
                Found::Name {
                    name, definition, ..
                } => {
                    at = name.end;
                    if let Successor::Any(expects) =
                        definition.structure.names()[name.branch as usize].successor
                    {
                        match self.known_end(name.start, scanner, setting) {
                            Some(end) => at = end.min(scanner.text.len()),
                            None => self.nest.push(Open {
                                definition: definition.clone(),
                                name,
                                expects,
                            }),
                        }
                    }
                }
                Found::Delimiter(mark, successor) => {
                    at = if successor == Successor::Exclusive {
                        mark.start
                    } else {
                        mark.end
                    };
                    if let Some(closed) = self.accept(mark, successor, marks)
                        && self.nest.len() >= DEEP
                    {
                        self.remember(closed, at, scanner, setting);
                    }
                }
                Found::Halt(halt) => {
                    self.has_met_stray |= matches!(halt, Halt::Stray(_));
                    return Outcome::Halted(halt);
                }
            }
            if size_of_val(&marks[..]) + size_of_val(&self.nest[..]) > setting.room {
                return Outcome::Full;
            }
        }
        Outcome::Closed(at)
    }

    /// Closes what it can of the nest with an exclusive delimiter at `at`, where the text's own argument ended.
    pub fn close_at_fence(&mut self, scanner: &Scanner, at: usize, marks: &mut Vec<Mark>) {
        while let Some(((_, end, _), branch, Successor::Exclusive)) = self
            .nest
            .last()
            .and_then(|open| scanner.delimiter(at, open.expected()))
        {
            self.accept(
                Mark {
                    start: at,
                    end,
                    branch,
                },
                Successor::Exclusive,
                marks,
            );
        }
    }

    /// Takes a delimiter of the innermost construction. If that closes it, the result is where its name started.
    #[inline]
    fn accept(&mut self, mark: Mark, successor: Successor, marks: &mut Vec<Mark>) -> Option<usize> {
        if self.nest.len() == 1 {
            marks.push(mark);
        }
        match successor {
            Successor::Any(expects) => {
                self.nest.last_mut()?.expects = expects;
                None
            }
            Successor::End | Successor::Exclusive => self.nest.pop().map(|open| open.name.start),
        }
    }

    #[inline]
    fn known_end(&self, start: usize, scanner: &Scanner, setting: Setting) -> Option<usize> {
        let applies =
            self.nest.len() >= DEEP && self.ends_hold_in == Some(conditions(scanner, setting));
        applies.then(|| self.ends.get(&start).copied())?
    }

    #[cold]
    fn remember(&mut self, start: usize, end: usize, scanner: &Scanner, setting: Setting) {
        let conditions = Some(conditions(scanner, setting));
        if self.ends_hold_in != conditions {
            self.forget_ends();
            self.ends_hold_in = conditions;
        }
        if !self.has_met_stray && self.memory_size() < setting.room / 2 {
            self.ends.insert(start, end);
        }
    }

    /// For when the source text has moved in its buffer.
    pub fn forget_ends(&mut self) {
        if self.ends_hold_in.take().is_some() {
            self.ends = HashMap::default();
        }
    }

    pub fn memory_size(&self) -> usize {
        self.ends.len() * 2 * size_of::<(usize, usize)>()
    }
}

fn conditions(scanner: &Scanner, setting: Setting) -> Conditions {
    (
        setting.text_number,
        scanner.environment.stamp(scanner.depth),
        scanner.alphabet,
    )
}
