//! Scanning the newest piece of text, as far as the next call.

use super::definition::{Definition, Kind, Meaning, SkipOptions};
use super::memo::Question;
use super::running::Phase;
use super::scanner::{Found, Halt, Mark, Scanner};
use super::search::{Outcome, Search, Setting};
use super::stack::{Cursor, Role, Stack};
use super::structure::Successor;
use super::{Ml1, RunContext};
use crate::engine::{Failure, Host, Observer};
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

/// What a scan comes to.
enum Met {
    /// A construction, whose delimiters are the newest marks. Scanning resumes at the offset.
    Whole(Rc<Definition>, usize),
    /// One that lacks a delimiter, and the place where the search for it ended.
    Unmatched(Rc<Definition>, usize),
    /// The end of the piece, or a stop marker.
    End,
    /// Something that has been dealt with.
    Interruption,
}

/// A scanner for the newest piece of text. Being a macro, it leaves the fields that it does not name free to change.
macro_rules! scanner {
    ($ml1:ident) => {{
        let cursor = &$ml1.stack.cursors[$ml1.stack.cursors.len() - 1];
        Scanner {
            text: &Stack::text_among(&$ml1.stack.calls, &$ml1.stack.source, cursor).bytes
                [..cursor.end],
            environment: &$ml1.environment,
            depth: cursor.depth,
            alphabet: $ml1.variables.alphabet(),
            may_grow: cursor.role == Role::Source && !$ml1.input.has_ended,
            ran_out: Cell::new(false),
        }
    }};
}

impl Ml1 {
    /// Copies text and skips until a call is entered, or the piece ends.
    #[inline]
    pub(super) fn scan<O: Observer>(
        &mut self,
        world: &mut RunContext<O>,
    ) -> Result<Phase, Failure> {
        loop {
            let (first, is_seeking) = (self.stack.marks.len(), self.stack.cursor().seeks.is_some());
            match self.meet(world)? {
                Met::Whole(definition, resume) => {
                    self.pass_construction(definition.meaning, first, resume, world.observer);
                    let kind = definition.meaning.kind();
                    if kind == Kind::Insert || kind == Kind::Macro && !is_seeking {
                        self.enter(definition, first);
                        return Ok(Phase::Entered);
                    }
                }
                Met::Unmatched(definition, end) => {
                    self.pass_construction(definition.meaning, first, end, world.observer);
                    self.report_unmatched(world.host)?;
                }
                Met::End if is_seeking => self.report_unmatched(world.host)?,
                Met::End => return self.end_piece(world),
                Met::Interruption => {}
            }
            self.stack.marks.truncate(first);
        }
    }

    /// Copies the text up to the next thing of interest, which the memo may know already.
    #[inline]
    fn meet<O: Observer>(&mut self, world: &mut RunContext<O>) -> Result<Met, Failure> {
        let Cursor {
            home,
            at,
            end,
            depth,
            role,
            ..
        } = *self.stack.cursor();
        if at == end && role != Role::Source {
            return Ok(Met::End);
        }
        let text = home.map(|home| Rc::as_ptr(&self.stack.calls[home as usize].definition));
        let question = text.map(|text| Question {
            text,
            at,
            end,
            stamp: self.environment.stamp(depth),
        });
        let Some(finding) = question.and_then(|question| self.memo.answer(question)) else {
            return self.read_on(question, world);
        };
        self.stack.marks.extend_from_slice(&finding.marks);
        let met = finding.definition.upgrade().map_or(Met::End, |definition| {
            Met::Whole(definition, finding.resume)
        });
        self.pass_to(finding.start, world.observer);
        Ok(met)
    }

    #[inline(never)]
    fn read_on<O: Observer>(
        &mut self,
        question: Option<Question>,
        world: &mut RunContext<O>,
    ) -> Result<Met, Failure> {
        self.drop_stale_source();
        let (scanner, cursor) = (scanner!(self), self.stack.cursor());
        let mode = self.environment.mode(cursor.depth);
        let kinds = if cursor.seeks.is_some() && cursor.role == Role::Source {
            mode.with(Kind::Stop)
        } else {
            mode
        };
        match scanner.find(cursor.at, kinds, None) {
            Found::Name {
                start,
                name,
                definition,
            } => {
                let (definition, first) = (definition.clone(), self.stack.marks.len());
                self.pass_to(start, world.observer);
                self.stack.marks.push(name);
                let resume = match self.search.begin(&definition, name) {
                    Successor::End => name.end,
                    Successor::Exclusive => {
                        return self.exclusive_name(definition, name, world.host);
                    }
                    Successor::Any(_) => match self.collect(name.end, world.host)? {
                        Ok(resume) => resume,
                        Err(end) if self.close_at_fence() => {
                            return Ok(Met::Whole(definition, end));
                        }
                        Err(end) => return Ok(Met::Unmatched(definition, end)),
                    },
                };
                if let Some(question) = question.filter(|_| !self.search.has_met_stray) {
                    self.memo.found(
                        question,
                        start,
                        resume,
                        &definition,
                        &self.stack.marks[first..],
                    );
                }
                return Ok(Met::Whole(definition, resume));
            }
            Found::Halt(Halt::End(at)) => {
                self.pass_to(at, world.observer);
                question
                    .into_iter()
                    .for_each(|question| self.memo.found_nothing(question));
                return Ok(Met::End);
            }
            Found::Halt(Halt::Starved(at)) => {
                self.pass_to(at, world.observer);
                self.read_more(world.host)?;
            }
            Found::Halt(Halt::Stray(marker)) => {
                self.pass_to(marker.end, world.observer);
                self.report_stray(marker, world.host)?;
            }
            Found::Delimiter(..) => unreachable!("none was asked for"),
        }
        Ok(Met::Interruption)
    }

    /// A name that is scanned again is met again, unless a call changes the environment in between.
    #[cold]
    fn exclusive_name(
        &mut self,
        definition: Rc<Definition>,
        name: Mark,
        host: &mut dyn Host,
    ) -> Result<Met, Failure> {
        match definition.meaning {
            _ if self.stack.cursor().seeks.is_some() => Ok(Met::Whole(definition, name.end)),
            Meaning::Skip(_) => Err(self.endless_skip(name, host)),
            _ => Ok(Met::Whole(definition, name.start)),
        }
    }

    /// Whether `text`, standing next in the source, leaves a construction open.
    pub(super) fn leaves_open(&self, text: &[u8]) -> bool {
        let scanner = Scanner {
            text,
            may_grow: false,
            ..scanner!(self)
        };
        let setting = Setting {
            text_number: 0,
            obeys_stops: true,
            room: self.limits.stack,
        };
        let (mut search, mut at) = (Search::default(), 0);
        loop {
            let outcome = match search
                .nest
                .is_empty()
                .then(|| scanner.find(at, self.environment.mode(scanner.depth), None))
            {
                Some(Found::Name {
                    name, definition, ..
                }) => {
                    search.begin(definition, name);
                    Outcome::Closed(name.end)
                }
                Some(Found::Halt(halt)) => Outcome::Halted(halt),
                _ => search.advance(&scanner, at, setting, &mut Vec::new()),
            };
            at = match outcome {
                Outcome::Closed(end) | Outcome::Halted(Halt::Stray(Range { end, .. })) => end,
                Outcome::Halted(Halt::End(end)) => {
                    return end == text.len() && !search.nest.is_empty();
                }
                _ => return false,
            };
        }
    }

    /// Finds the delimiters of the open construction. Scanning resumes at the result: `Err` if it is unmatched.
    #[inline]
    fn collect(
        &mut self,
        mut at: usize,
        host: &mut dyn Host,
    ) -> Result<Result<usize, usize>, Failure> {
        loop {
            let cursor = self.stack.cursor();
            let setting = Setting {
                text_number: cursor
                    .home
                    .map_or(0, |home| self.stack.calls[home as usize].number as u64),
                obeys_stops: cursor.role == Role::Source,
                room: self.limits.stack,
            };
            match self
                .search
                .advance(&scanner!(self), at, setting, &mut self.stack.marks)
            {
                Outcome::Closed(resume) => return Ok(Ok(resume)),
                Outcome::Halted(Halt::End(end)) => return Ok(Err(end)),
                Outcome::Halted(Halt::Starved(place)) => {
                    at = place;
                    self.read_more(host)?;
                }
                Outcome::Halted(Halt::Stray(marker)) => {
                    at = marker.end;
                    self.report_stray(marker, host)?;
                }
                Outcome::Full => return Err(self.out_of_storage(host)),
            }
        }
    }

    /// Constructions left open at the end of an argument may share the delimiter after it, if theirs is exclusive.
    fn close_at_fence(&mut self) -> bool {
        if let Some((level, number)) = self.stack.argument_scanned(self.stack.cursors.len() - 1) {
            let fence = self.stack.delimiters(level)[number];
            let text = Stack::text_among(
                &self.stack.calls,
                &self.stack.source,
                &self.stack.cursors[level],
            );
            let scanner = Scanner {
                text: &text.bytes[..fence.end],
                ..scanner!(self)
            };
            self.search
                .close_at_fence(&scanner, fence.start, &mut self.stack.marks);
        }
        self.search.nest.is_empty()
    }

    /// Moves the point of scan to the end of the construction whose delimiters are the marks from `first` on.
    #[inline]
    fn pass_construction(
        &mut self,
        meaning: Meaning,
        first: usize,
        end: usize,
        observer: &mut impl Observer,
    ) {
        if let Meaning::Skip(options) = meaning
            && self.stack.cursor().seeks.is_none()
        {
            self.copy_skip(options, first, end, observer);
        }
        self.stack.cursor_mut().at = end;
    }

    /// Copies what the options ask for of the skip whose delimiters are the marks from `first` on.
    #[inline]
    fn copy_skip(
        &mut self,
        options: SkipOptions,
        first: usize,
        end: usize,
        observer: &mut impl Observer,
    ) {
        for index in first..self.stack.marks.len() {
            let delimiter = self.stack.marks[index];
            let next = self
                .stack
                .marks
                .get(index + 1)
                .map_or(end, |next| next.start);
            if options.copies_delimiters {
                self.copy(delimiter.start..delimiter.end.min(end), observer);
            }
            if options.copies_text {
                self.copy(delimiter.end..next.min(end), observer);
            }
        }
    }

    /// Moves the point of scan over text that is its own value.
    #[inline]
    fn pass_to(&mut self, end: usize, observer: &mut impl Observer) {
        let cursor = self.stack.cursor_mut();
        let start = std::mem::replace(&mut cursor.at, end);
        if start < end && cursor.seeks.is_none() {
            self.copy(start..end, observer);
        }
    }

    #[inline]
    pub(super) fn copy(&mut self, range: Range<usize>, observer: &mut impl Observer) {
        let (route, stack) = (self.route(), &self.stack);
        let carrier = (stack.cursor().role != Role::Source).then_some(|| stack.carrier());
        self.values
            .copy(stack.text(stack.cursor()), range, route, observer, carrier);
    }
}
