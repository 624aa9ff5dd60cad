//! The main loop: entering calls and leaving them.

use super::body::Body;
use super::grammar::{Grammar, Token};
use super::introduction::{Introduction, Source};
use super::mistake::{Absence, Exit, Mistake};
use super::page::Deletion;
use super::parameters::{Actual, Parameters, take_list};
use super::scan::Stop;
use super::stack::{Call, Cursor, Job};
use super::text::Text;
use super::typewriter::Answer;
use super::workbench::Step;
use super::{RunContext, Sap};
use crate::engine::{Channel, EventKind, Observer, RunState};
use crate::source::{SourceId, Span, escape, nearest, shorten};
use std::rc::Rc;

/// How much of a call or result a line of the trace shows, and how deep it indents.
const LONGEST_TRACED: usize = 120;
const DEEPEST_TRACED: usize = 20;

/// What the engine does when it next runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Load(SourceId),
    Scan,
    /// Carry out the call that has just been entered.
    Apply,
    /// Pop the call that has just returned.
    Leave,
    Finished,
    Failed,
}

impl Sap {
    pub(super) fn proceed<O: Observer>(
        &mut self,
        world: &mut RunContext<O>,
    ) -> Result<RunState, Exit> {
        loop {
            self.phase = match self.phase {
                Phase::Load(source) => {
                    let input = Text::of_source(world.host.sources(), source)?;
                    self.stack
                        .cursors
                        .push(Cursor::new(input, self.borrowed.clone(), true));
                    Phase::Scan
                }
                Phase::Scan => match self.scan(world)? {
                    Stop::Called => Phase::Apply,
                    Stop::TextEnd if !self.stack.calls.is_empty() => Phase::Leave,
                    Stop::TextEnd => {
                        self.stack.cursors.clear();
                        self.page.finish(world.observer);
                        Phase::Finished
                    }
                },
                Phase::Apply => self.apply(world.observer),
                Phase::Leave => self.leave(world)?,
                Phase::Finished | Phase::Failed => return Ok(RunState::Finished),
            };
            let kind = match self.phase {
                Phase::Apply => EventKind::Enter,
                Phase::Leave => EventKind::Return,
                _ => continue,
            };
            self.check_size()?;
            self.steps_left = self.steps_left.checked_sub(1).ok_or(Mistake::StepLimit)?;
            if world.observer.pauses_at(&Step {
                calls: &self.stack.calls,
                kind,
            }) {
                return Ok(RunState::Paused);
            }
        }
    }

    fn apply(&mut self, observer: &mut impl Observer) -> Phase {
        match self.stack.calls.last().map(|call| &call.job) {
            Some(Job::Insert(..)) => return Phase::Scan,
            Some(Job::Introduce(list)) => {
                for introduction in list.iter() {
                    if let Some(change) = self.chain.introduce(introduction.clone()) {
                        observer.on_change(introduction.key().as_bytes(), change);
                    }
                }
            }
            _ => {}
        }
        Phase::Leave
    }

    fn leave<O: Observer>(&mut self, world: &mut RunContext<O>) -> Result<Phase, Exit> {
        let Some(call) = self.stack.pop() else {
            return Ok(Phase::Scan);
        };
        self.stack.cursors.truncate(call.height);
        if self.is_tracing {
            self.trace(&call, world)?;
        }
        match call.job {
            Job::Insert(by, _) if let Some(count) = by.deletes => {
                self.page.end_instruction(Grammar::after_label());
                self.page.delete(Deletion {
                    left: count.into(),
                    by,
                    label: call.called_at,
                });
            }
            Job::Insert(..) if self.page.point() > call.result_from => {}
            _ => self.page.cut(),
        }
        Ok(Phase::Scan)
    }

    pub(super) fn push_call(&mut self, name: String, job: Job, called_at: Span) {
        let (height, result_from) = (self.stack.cursors.len(), self.page.point());
        self.stack.push(Call {
            name,
            job,
            called_at,
            height,
            result_from,
        });
    }

    pub(super) fn replace<O: Observer>(
        &mut self,
        introduction: Rc<Introduction>,
        identifier: Text,
        at: Span,
        world: &mut RunContext<O>,
    ) -> Result<(), Exit> {
        let Some(body) = self.fetch(&introduction, at, world)? else {
            self.page.put(Token::Other, identifier, world.observer);
            return Ok(());
        };
        // In `data TABLE(10)` the brackets give a size.
        let takes_list = !body.formals.is_empty() || !self.page.grammar.is_in_list();
        let mut room = self.limits.stack.saturating_sub(self.size());
        let cursor = self.stack.top();
        let start = cursor.rest.clone();
        let written = if takes_list {
            take_list(&mut cursor.rest)?
        } else {
            Vec::new()
        };
        let at = Span {
            len: at.len + start.before(&cursor.rest).span().len,
            ..at
        };
        let actuals = written.into_iter().map(|actual| match &cursor.parameters {
            Some(parameters) => parameters.pass_on(actual, &mut room, world.observer),
            None => Some(vec![actual]),
        });
        let actuals = actuals
            .collect::<Option<_>>()
            .ok_or(Mistake::StackOverflow)?;
        Ok(self.insert(introduction, body, actuals, at)?)
    }

    pub(super) fn modify<O: Observer>(
        &mut self,
        introduction: Rc<Introduction>,
        label: [Text; 2],
        at: Span,
        world: &mut RunContext<O>,
    ) -> Result<(), Exit> {
        self.chain.note_applied(&introduction.key());
        let Some(body) = self.fetch(&introduction, at, world)? else {
            self.put_label(label, world.observer);
            return Ok(());
        };
        let deletes = introduction.deletes != Some(0);
        self.page.open_modification(deletes);
        if !deletes {
            self.put_label(label, world.observer);
        }
        self.page.grammar = Grammar::default();
        Ok(self.insert(introduction, body, Vec::new(), at)?)
    }

    fn insert(
        &mut self,
        by: Rc<Introduction>,
        body: Rc<Body>,
        actuals: Vec<Actual>,
        at: Span,
    ) -> Result<(), Mistake> {
        if actuals.len() != body.formals.len() {
            return Err(Mistake::WrongCount {
                at,
                by,
                body,
                given: actuals.len(),
            });
        }
        let text = body
            .indented
            .as_ref()
            .filter(|_| self.page.unindent())
            .unwrap_or(&body.text)
            .clone();
        let parameters = Rc::new(Parameters {
            name: by.key(),
            called_at: at,
            body,
            actuals,
        });
        let cursor = Cursor::new(text, Some(parameters.clone()), by.deletes.is_some());
        self.push_call(by.key(), Job::Insert(by, parameters), at);
        self.stack.cursors.push(cursor);
        Ok(())
    }

    /// Draws a text from its source. `None` if the operator keeps the identifier.
    fn fetch<O: Observer>(
        &mut self,
        introduction: &Introduction,
        at: Span,
        world: &mut RunContext<O>,
    ) -> Result<Option<Rc<Body>>, Exit> {
        let name = || introduction.identifier.name();
        match &introduction.source {
            Source::Store(body) => Ok(Some(body.clone())),
            Source::Reader => Ok(Some(self.search_tape(&name(), at, world)?.1)),
            Source::Withdrawn => Ok(None),
            Source::Typewriter => {
                let missing = |absence| Mistake::Missing {
                    name: name().into(),
                    at,
                    absence,
                };
                let typewriter = self
                    .typewriter
                    .as_mut()
                    .ok_or_else(|| missing(Absence::NoTypewriter))?;
                self.page.send(world.host)?;
                world.host.write(
                    Channel::Monitor,
                    format!("insert \"{}\"\n", &*introduction.identifier).as_bytes(),
                )?;
                match typewriter
                    .answer(&name(), world.host.sources())?
                    .ok_or_else(|| missing(Absence::NotTyped))?
                {
                    Answer::Text(body) => Ok(Some(Rc::new(body))),
                    Answer::Itself => Ok(None),
                }
            }
        }
    }

    /// A text on the library tape, and how many come before it.
    pub(super) fn search_tape<O>(
        &mut self,
        name: &str,
        at: Span,
        world: &mut RunContext<O>,
    ) -> Result<(usize, Rc<Body>), Exit> {
        let missing = |absence| Mistake::Missing {
            name: name.into(),
            at,
            absence,
        };
        let reader = self
            .reader
            .as_mut()
            .ok_or_else(|| missing(Absence::NoTape))?;
        let tape = reader.tape;
        let library = reader.library(world.host.sources())?;
        match library.get_full(name) {
            Some((place, _, body)) => Ok((place, body.clone())),
            None => Err(missing(Absence::NotOnTape {
                tape,
                near: nearest(name, library.keys()).cloned(),
            })
            .into()),
        }
    }

    fn trace<O>(&mut self, call: &Call, world: &mut RunContext<O>) -> Result<(), Exit> {
        let outcome = match &call.job {
            Job::Introduce(_) => return Ok(()),
            Job::Ignore => " is not introduced, and is ignored".into(),
            Job::Insert(by, _) => {
                let items: Vec<String> = (1..=LONGEST_TRACED)
                    .map_while(|number| call.item(number))
                    .collect();
                let given = match by.deletes {
                    Some(count) => count.to_string(),
                    None if items.is_empty() => String::new(),
                    None => format!("({})", shorten(&items.join(", "), LONGEST_TRACED)),
                };
                format!(
                    "{given} -> {}",
                    shorten(&self.page.since(call.result_from), LONGEST_TRACED)
                )
            }
        };
        let place = world
            .host
            .sources()
            .locate(call.called_at.start)
            .map(|place| format!("{place}: "));
        let indentation = "  ".repeat(self.stack.calls.len().min(DEEPEST_TRACED));
        let line = format!(
            "{indentation}{}{}{outcome}",
            place.unwrap_or_default(),
            escape(&call.name)
        );
        Ok(world.host.write(
            Channel::Monitor,
            format!("{}\n", line.trim_end()).as_bytes(),
        )?)
    }

    pub(super) fn size(&self) -> usize {
        self.stack.bytes() + self.chain.bytes()
    }

    pub(super) fn check_size(&self) -> Result<(), Mistake> {
        if self.size() > self.limits.stack {
            Err(Mistake::StackOverflow)
        } else {
            Ok(())
        }
    }
}
