//! Scanning the newest piece of text, as far as the next call.

use super::environment::{Definition, Kind, Semantics, SkipOptions};
use super::recognition::{
    DelimiterMatch, Found, ScanQuery, ScanStop, Scanner, SearchOptions, SearchResult,
};
use super::shortcuts::allows_shortcuts;
use super::state::{Cursor, PieceKind, ReadResult, Stack};
use super::syntax::Successor;
use super::{Ml1, Phase};
use crate::engine::{Failure, Observer, RunContext};
use crate::source::{Piece, Sources};
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

/// What a scan finds.
enum ScanResult {
    /// A construction, whose delimiters are the newest matches. Scanning resumes at the offset.
    Whole(Rc<Definition>, usize),
    /// One that lacks a delimiter, and the place where the search for it ended.
    Unmatched(Rc<Definition>, usize),
    /// The end of the piece, or a stop marker.
    End,
    /// The scan must go on: more input was read, an error was reported, or a statement was run.
    Retry,
}

/// A scanner for the newest piece of text. It is a macro so that it borrows only the fields that it
/// uses.
macro_rules! scanner {
    ($ml1:ident) => {{
        let cursor = &$ml1.stack.cursors[$ml1.stack.cursors.len() - 1];
        Scanner {
            text: &Stack::text_among(&$ml1.stack.calls, &$ml1.stack.source, cursor).bytes
                [..cursor.end],
            environment: &$ml1.environment,
            depth: cursor.depth,
            alphabet: $ml1.variables.alphabet(),
            may_grow: cursor.kind == PieceKind::Source && !$ml1.input.has_ended,
            hit_end: Cell::new(false),
        }
    }};
}

impl Ml1 {
    /// Copies text and skips until a call is entered, or the piece ends.
    #[inline]
    pub(super) fn scan<O: Observer>(
        &mut self,
        context: &mut RunContext<O>,
    ) -> Result<Phase, Failure> {
        loop {
            let (first, is_jumping) = (
                self.stack.matches.len(),
                self.stack.cursor().label_search.is_some(),
            );
            match self.next_construction(context)? {
                ScanResult::Whole(definition, resume) => {
                    self.advance_past(definition.semantics, first, resume, context.observer);
                    let kind = definition.semantics.kind();
                    if kind == Kind::Insert || kind == Kind::Macro && !is_jumping {
                        if !(allows_shortcuts::<O>() && self.try_plain_macro(&definition)) {
                            self.enter(definition, first);
                            return Ok(Phase::Entered);
                        }
                        self.send_if_full(context)?;
                    }
                }
                ScanResult::Unmatched(definition, end) => {
                    self.advance_past(definition.semantics, first, end, context.observer);
                    self.report_unmatched(context)?;
                }
                ScanResult::End if is_jumping => self.report_unmatched(context)?,
                ScanResult::End => return self.end_piece(context),
                ScanResult::Retry => {}
            }
            self.stack.matches.truncate(first);
        }
    }

    /// Copies the text up to the next construction, using the cache if it can.
    #[inline(always)]
    fn next_construction<O: Observer>(
        &mut self,
        context: &mut RunContext<O>,
    ) -> Result<ScanResult, Failure> {
        let Cursor {
            text_level,
            at,
            end,
            depth,
            kind,
            ..
        } = *self.stack.cursor();
        if at == end && kind != PieceKind::Source {
            return Ok(ScanResult::End);
        }
        let text = text_level
            .map(|text_level| Rc::as_ptr(&self.stack.calls[text_level as usize].definition));
        let query = text.map(|text| ScanQuery {
            text,
            at,
            end,
            version: self.environment.version(depth),
        });
        let Some(cached) = query.and_then(|query| self.cache.get(query)).cloned() else {
            return self.scan_uncached(query, context);
        };
        if self.try_statement(&cached, context.observer) {
            self.send_if_full(context)?;
            return Ok(ScanResult::Retry);
        }
        self.stack.matches.extend_from_slice(&cached.matches);
        let result = cached
            .definition
            .upgrade()
            .map_or(ScanResult::End, |definition| {
                ScanResult::Whole(definition, cached.resume)
            });
        self.advance_to(cached.start, context.observer);
        Ok(result)
    }

    #[inline(never)]
    fn scan_uncached<O: Observer>(
        &mut self,
        query: Option<ScanQuery>,
        context: &mut RunContext<O>,
    ) -> Result<ScanResult, Failure> {
        if self.stack.drop_stale_source() {
            self.search.clear_end_cache();
        }
        let (scanner, cursor) = (scanner!(self), self.stack.cursor());
        let mode = self.environment.mode(cursor.depth);
        let kinds = if cursor.label_search.is_some() && cursor.kind == PieceKind::Source {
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
                let (definition, first) = (definition.clone(), self.stack.matches.len());
                self.advance_to(start, context.observer);
                self.stack.mark_stale_source();
                self.stack.matches.push(name);
                let resume = match self.search.begin(&definition, name) {
                    Successor::End => name.end,
                    Successor::Exclusive => {
                        return self.exclusive_name(definition, name, context);
                    }
                    Successor::Any(_) => match self.find_delimiters(name.end, context)? {
                        Ok(resume) => resume,
                        Err(end) if self.close_at_boundary() => {
                            return Ok(ScanResult::Whole(definition, end));
                        }
                        Err(end) => return Ok(ScanResult::Unmatched(definition, end)),
                    },
                };
                if let Some(query) = query.filter(|_| !self.search.has_stray_marker) {
                    self.cache.insert(
                        query,
                        start,
                        resume,
                        &definition,
                        &self.stack.matches[first..],
                    );
                }
                return Ok(ScanResult::Whole(definition, resume));
            }
            Found::Stop(ScanStop::End(at)) => {
                self.advance_to(at, context.observer);
                if let Some(query) = query {
                    self.cache.insert_end(query);
                }
                return Ok(ScanResult::End);
            }
            Found::Stop(ScanStop::NeedsInput(at)) => {
                self.advance_to(at, context.observer);
                self.stack.mark_stale_source();
                if allows_shortcuts::<O>() {
                    self.pass_plain_lines(context)?;
                }
                self.read_more(context)?;
            }
            Found::Stop(ScanStop::StrayMarker(marker)) => {
                self.advance_to(marker.end, context.observer);
                self.reporter(context).report_stray_marker(marker)?;
            }
            Found::Delimiter(..) => unreachable!("none was asked for"),
        }
        Ok(ScanResult::Retry)
    }

    /// Handles a name that is an exclusive delimiter. It is found again and again unless a call
    /// changes the environment, which a skip cannot do.
    #[cold]
    fn exclusive_name(
        &mut self,
        definition: Rc<Definition>,
        name: DelimiterMatch,
        context: &mut RunContext<impl Observer>,
    ) -> Result<ScanResult, Failure> {
        match definition.semantics {
            _ if self.stack.cursor().label_search.is_some() => {
                Ok(ScanResult::Whole(definition, name.end))
            }
            Semantics::Skip(_) => Err(self.reporter(context).endless_skip(name)),
            _ => Ok(ScanResult::Whole(definition, name.start)),
        }
    }

    /// Finds the delimiters of the open construction. Scanning resumes at the result: `Err` if it
    /// is unmatched.
    #[inline]
    fn find_delimiters(
        &mut self,
        mut at: usize,
        context: &mut RunContext<impl Observer>,
    ) -> Result<Result<usize, usize>, Failure> {
        loop {
            let cursor = self.stack.cursor();
            let options = SearchOptions {
                text_number: cursor.text_level.map_or(0, |text_level| {
                    self.stack.calls[text_level as usize].number as u64
                }),
                has_stop_markers: cursor.kind == PieceKind::Source,
                max_bytes: self.limits.stack,
            };
            match self
                .search
                .advance(&scanner!(self), at, options, &mut self.stack.matches)
            {
                SearchResult::Closed(resume) => return Ok(Ok(resume)),
                SearchResult::Stopped(ScanStop::End(end)) => return Ok(Err(end)),
                SearchResult::Stopped(ScanStop::NeedsInput(place)) => {
                    at = place;
                    self.read_more(context)?;
                }
                SearchResult::Stopped(ScanStop::StrayMarker(marker)) => {
                    at = marker.end;
                    self.reporter(context).report_stray_marker(marker)?;
                }
                SearchResult::OutOfStorage => return Err(self.reporter(context).out_of_storage()),
            }
        }
    }

    /// Constructions left open at the end of an argument may share the delimiter after it, if
    /// theirs is exclusive.
    fn close_at_boundary(&mut self) -> bool {
        if let Some((level, number)) = self.stack.argument_scanned(self.stack.cursors.len() - 1) {
            let boundary = self.stack.delimiters(level)[number];
            let text = Stack::text_among(
                &self.stack.calls,
                &self.stack.source,
                &self.stack.cursors[level],
            );
            let scanner = Scanner {
                text: &text.bytes[..boundary.end],
                ..scanner!(self)
            };
            self.search
                .close_at_boundary(&scanner, boundary.start, &mut self.stack.matches);
        }
        self.search.open.is_empty()
    }

    /// Moves the point of scan past the construction whose delimiters are the matches from `first`
    /// on.
    #[inline]
    fn advance_past<O: Observer>(
        &mut self,
        semantics: Semantics,
        first: usize,
        end: usize,
        observer: &mut O,
    ) {
        if let Semantics::Skip(options) = semantics
            && self.stack.cursor().label_search.is_none()
        {
            if O::CHECKS
                && let Some(warning) = self.check().skip(options, self.stack.matches[first].start)
            {
                observer.on_warning(warning);
            }
            self.copy_skip(options, first, end, observer);
        }
        self.stack.cursor_mut().at = end;
    }

    /// Copies what the options ask for of the skip whose delimiters are the matches from `first`
    /// on.
    #[inline]
    fn copy_skip(
        &mut self,
        options: SkipOptions,
        first: usize,
        end: usize,
        observer: &mut impl Observer,
    ) {
        for index in first..self.stack.matches.len() {
            let delimiter = self.stack.matches[index];
            let next = self
                .stack
                .matches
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

    /// Moves the point of scan over plain text, which is copied unless a jump is in progress.
    #[inline]
    pub(super) fn advance_to<O: Observer>(&mut self, end: usize, observer: &mut O) {
        let cursor = self.stack.cursor_mut();
        let start = std::mem::replace(&mut cursor.at, end);
        if start < end && cursor.label_search.is_none() {
            if O::CHECKS {
                let check = self.check();
                check
                    .plain_text(start..end)
                    .for_each(|it| observer.on_warning(it));
            }
            self.copy(start..end, observer);
        }
    }

    #[inline]
    fn copy(&mut self, range: Range<usize>, observer: &mut impl Observer) {
        self.values
            .copy_scanned(range, &self.stack, &self.variables, observer);
    }

    /// Reports and abandons every search in progress, for delimiters or for a label.
    #[cold]
    fn report_unmatched(&mut self, context: &mut RunContext<impl Observer>) -> Result<(), Failure> {
        self.reporter(context).report_unmatched()?;
        self.search.open.clear();
        self.stack.cursor_mut().label_search = None;
        Ok(())
    }

    /// Adds to the source text, unless the input has ended.
    fn read_more(&mut self, context: &mut RunContext<impl Observer>) -> Result<(), Failure> {
        loop {
            if self.input.needs_refill() {
                self.values.output.send(&mut self.variables, context.host)?;
                self.sweep_sources(context.host.sources());
            }
            let result = self.input.read(
                &mut self.stack.source,
                &mut self.variables,
                context.host,
                context.observer,
            )?;
            self.stack.cursor_mut().end = self.stack.source.len();
            match result {
                _ if !self.is_within_storage() => {
                    return Err(self.reporter(context).out_of_storage());
                }
                ReadResult::Whole | ReadResult::Ended => return Ok(()),
                ReadResult::Partial => {}
                ReadResult::IllegalCharacter => {
                    return self.reporter(context).report_illegal_character();
                }
                ReadResult::NoSuchStream => {
                    let inputs = self.input.count();
                    return Err(self.reporter(context).no_such_stream(inputs));
                }
            }
        }
    }

    /// Frees the input that no message can point at any more.
    fn sweep_sources(&self, sources: &mut Sources) {
        if sources.wants_sweep(self.storage_used() / 256) {
            let unscanned = self.stack.source.pieces.iter().copied().map(Piece::span);
            sources.sweep(
                self.environment
                    .names
                    .spans()
                    .chain(unscanned)
                    .chain(self.input.spans()),
            );
        }
    }
}
