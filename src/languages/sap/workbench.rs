//! The preprocessor as the command and the debugger drive it.

use super::body::Body;
use super::call::Phase;
use super::chain::{Chain, Entry};
use super::introduction::{Introduction, Source, Verb};
use super::mistake::Exit;
use super::page::Page;
use super::parameters::{Parameters, shown};
use super::stack::{Call, Job, Stack};
use super::text::{Text, is_blank, spell};
use super::{RunContext, Sap};
use crate::engine::{
    Engine, Event, EventKind, Failure, Fault, Frame, FrameState, Host, Link, MAX_ITEMS_SHOWN,
    MacroEngine, Observer, RunState, Scan, Scope, excerpt,
};
use crate::source::{Position, SourceId, Sources, Span, count};
use std::rc::Rc;

/// The entry to, or return from, the last of the calls.
pub struct Step<'a> {
    pub calls: &'a [Call],
    pub kind: EventKind,
}

impl Event for Step<'_> {
    fn kind(&self) -> EventKind {
        self.kind
    }

    fn level(&self) -> usize {
        self.calls.len() - 1
    }

    fn name(&self) -> &[u8] {
        self.calls[self.level()].name.as_bytes()
    }

    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        self.calls[self.level()]
            .item(number)
            .is_some_and(|item| internal(&item) == text)
    }

    fn called_at(&self) -> Option<Span> {
        Some(self.calls[self.level()].called_at)
    }
}

/// Blanks do not count in a name.
fn internal(text: &str) -> Vec<u8> {
    text.replace(is_blank, "").into()
}

impl Engine for Sap {
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure> {
        let result = self.proceed(&mut RunContext { host, observer });
        if result.is_err() {
            self.phase = Phase::Failed;
        }
        let (exit, sent) = (
            result.map_or_else(|exit| exit, Exit::Done),
            self.page.send(host),
        );
        exit.outcome(sent, |mistake| {
            Fault::new(self.diagnose(mistake, host.sources()), self)
        })
    }

    fn depth(&self) -> usize {
        self.stack.calls.len()
    }

    fn frame(&self, level: usize) -> Frame {
        let call = &self.stack.calls[level];
        let has_returned = self.phase == Phase::Leave && level + 1 == self.depth();
        let mut frame = Frame {
            name: call.name.clone(),
            items: (1..=MAX_ITEMS_SHOWN)
                .map_while(|number| call.item(number))
                .collect(),
            state: if has_returned {
                FrameState::Gave(self.page.since(call.result_from))
            } else {
                FrameState::Entered
            },
            called_at: Some(call.called_at),
            ..Frame::default()
        };
        match &call.job {
            Job::Insert(by, parameters) => {
                let cursor = &self.stack.cursors[call.height];
                let (before, after) = (cursor.whole.before(&cursor.rest), &cursor.rest);
                frame.scan = Some(Scan {
                    span: None,
                    before: spell(excerpt::tail(before.as_bytes())),
                    after: spell(excerpt::head(after.as_bytes())),
                });
                frame.defined_at = Some(by.identifier.span().start);
                frame.details = details(by, Some(&parameters.body));
            }
            Job::Ignore => frame
                .details
                .push("not introduced, and alone on its line, so ignored".into()),
            Job::Introduce(_) => {}
        }
        frame
    }

    fn memory_size(&self) -> usize {
        size_of::<Self>() + self.size() + self.page.outlet.recent().len()
    }

    fn to_internal(&self, text: &str) -> Vec<u8> {
        internal(text)
    }
}

fn details(introduction: &Introduction, body: Option<&Body>) -> Vec<String> {
    let formals = body.map(|body| {
        body.formals
            .iter()
            .take(MAX_ITEMS_SHOWN)
            .cloned()
            .collect::<Vec<_>>()
    });
    let source = match introduction.source {
        Source::Reader => Some("from the reader".into()),
        Source::Typewriter => Some("from the typewriter".into()),
        _ => None,
    };
    let lines = [
        formals
            .filter(|formals| !formals.is_empty())
            .map(|formals| format!("parameters: {}", formals.join(", "))),
        introduction
            .deletes
            .map(|number| format!("deletes {}", count(number, "instruction"))),
        source,
    ];
    lines.into_iter().flatten().collect()
}

impl MacroEngine for Sap {
    /// Inputs follow one another like lines of a tape, so a deletion runs on from one that was read to its end.
    fn start(&mut self, source: SourceId) {
        if self.phase != Phase::Finished {
            (self.stack, self.page) = (Stack::default(), Page::default());
        }
        self.phase = Phase::Load(source);
    }

    fn fork_at_frame(&self, level: usize) -> Self {
        let borrowed = self
            .operating_at(level)
            .map(|(_, parameters)| parameters.clone());
        Self {
            borrowed,
            stack: Stack::default(),
            page: Page::default(),
            phase: Phase::Finished,
            ..self.clone()
        }
    }

    fn is_unfinished(&self, text: &str) -> bool {
        let mut rest = Text::new(text.into(), Position::new(SourceId::SYNTHETIC, 0));
        loop {
            let gap = rest.take_while(|character| !character.is_alphabetic());
            let starts_instruction = matches!(
                gap.trim_end_matches(is_blank).chars().last(),
                None | Some('\n' | ';' | ')')
            );
            let Some(word) = rest.take_word() else {
                return false;
            };
            if let Some(verb) = Verb::named(&word).filter(|_| starts_instruction)
                && let Err(mistake) = Introduction::parse_list(verb, &mut rest)
            {
                return mistake.is_cut_short();
            }
        }
    }

    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>> {
        Some(match saved {
            Some(name) => describe(self.saved.get(name)?, None),
            None => describe(
                &self.chain,
                self.operating_at(self.depth())
                    .map(|(level, them)| (level, &**them)),
            ),
        })
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        self.saved.insert(name.into(), other.chain.clone());
    }

    fn use_chain(&mut self, name: &str) -> bool {
        self.saved
            .get(name)
            .map(|chain| self.chain = chain.clone())
            .is_some()
    }

    fn saved_chains(&self) -> Vec<String> {
        self.saved.keys().cloned().collect()
    }

    fn chain_source(&self, _: &Sources) -> Result<String, String> {
        let statement = |entry: &Entry| {
            format!(
                "{} {};\n",
                entry.introduction.verb().name(),
                entry.introduction
            )
        };
        Ok(self
            .chain
            .oldest_first()
            .into_iter()
            .map(statement)
            .collect())
    }
}

impl Sap {
    /// The parameters that operate in the frame at `level`, and the level of their call.
    fn operating_at(&self, level: usize) -> Option<(usize, &Rc<Parameters>)> {
        let mut calls = self.stack.calls.iter().enumerate().take(level + 1).rev();
        calls
            .find_map(|(level, call)| Some((level, call.parameters()?)))
            .or(self.borrowed.as_ref().map(|them| (0, them)))
    }
}

/// The parameters of a call, then the introductions, newest first.
fn describe(chain: &Chain, call: Option<(usize, &Parameters)>) -> Vec<Link> {
    let parameters = call.into_iter().flat_map(|(level, parameters)| {
        parameters
            .body
            .formals
            .iter()
            .zip(&parameters.actuals)
            .map(move |(formal, actual)| Link {
                name: formal.clone(),
                text: shown(actual),
                scope: Scope::Local(level),
                defined_at: Some(parameters.called_at.start),
                traced: false,
                hidden: false,
                details: vec![format!("a parameter of {}", parameters.name)],
            })
    });
    let introductions =
        chain
            .oldest_first()
            .into_iter()
            .rev()
            .map(|Entry { introduction, .. }| Link {
                name: introduction.key(),
                text: introduction
                    .body()
                    .map(|body| body.text.to_string())
                    .unwrap_or_default(),
                scope: Scope::Global,
                defined_at: Some(introduction.identifier.span().start),
                traced: false,
                hidden: call
                    .is_some_and(|(_, parameters)| parameters.is_formal(&introduction.key())),
                details: details(introduction, introduction.body()),
            });
    parameters.chain(introductions).collect()
}
