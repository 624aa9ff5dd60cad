//! Calls that are made with no frame: statements, if the observer lets their steps be skipped, and macros
//! of plain text, if nothing watches the run. Source that has no other calls in it is then passed many lines at a time.

use super::Ml1;
use super::environment::{Definition, Semantics};
use super::recognition::{CachedScan, Found, ScanQuery, Scanner};
use super::statement::{HEADROOM, Statement, StatementParser, StatementRunner};
use super::syntax::Successor;
use crate::engine::{Observer, RunContext, Unobserved};
use std::cell::Cell;
use std::io;
use std::rc::Rc;

/// Whether an observer is told nothing of a call that succeeds.
pub const fn allows_shortcuts<O: Observer>() -> bool {
    !(O::SEES_STEPS || O::TRACKS_TEXT || O::CHECKS)
}

impl Ml1 {
    /// Whether calls that take so many steps, and bytes besides the usual, are within the limits.
    #[inline(always)]
    fn has_room_for(&self, steps: u64, bytes: usize) -> bool {
        self.steps + steps <= self.limits.steps
            && self
                .storage
                .has_room_for(self.storage_used() + HEADROOM + bytes)
    }

    /// Passes the next construction and the text before it, if it is a statement. `false` if it is
    /// not, or needs a frame; the point of scan may then have moved up to it.
    #[inline(always)]
    pub(super) fn try_statement<O: Observer>(
        &mut self,
        cached: &CachedScan<Statement>,
        observer: &mut O,
    ) -> bool {
        // It may call any name, and set any variable.
        let may_skip = |steps, observer: &mut O| observer.may_skip_steps(steps, |_| true, |_| true);
        if !may_skip(0, observer) {
            return false;
        }
        let Some(statement) = cached.parsed.get_or_init(|| self.parse(cached)) else {
            return false;
        };
        if O::TRACKS_TEXT && statement.inserts_text() {
            return false;
        }
        self.advance_to(cached.start, observer);
        let is_jumping = self.stack.cursor().label_search.is_some();
        // A jump passes macros by, but enters inserts.
        let is_called = !(is_jumping && statement.is_macro());
        let steps = if is_called { statement.steps() } else { 0 };
        if steps > observer.skippable_steps() || !self.has_room_for(steps, 0) {
            return false;
        }
        self.stack.cursor_mut().at = cached.resume;
        let mut runner = StatementRunner {
            stack: &mut self.stack,
            values: &mut self.values,
            variables: &mut self.variables,
            environment: &self.environment,
            limits: &self.limits,
        };
        if runner.run(statement, cached.matches[0].start).is_none() {
            self.stack.cursor_mut().at = cached.start;
            return false;
        }
        self.steps += steps;
        self.call_count += i64::from(is_called && statement.is_macro());
        let is_skipped = may_skip(steps, observer);
        debug_assert!(is_skipped, "the observer has gone back on its word");
        true
    }

    #[cold]
    fn parse(&self, cached: &CachedScan<Statement>) -> Option<Box<Statement>> {
        let cursor = self.stack.cursor();
        let parser = StatementParser {
            scanner: &self.scanner_of(&self.stack.text(cursor).bytes[..cursor.end]),
            delimiters: &cached.matches,
        };
        parser
            .parse(cached.definition.upgrade()?.semantics)
            .map(Box::new)
    }

    /// Scans the input where it lies, as far as the first construction that is not a plain macro.
    #[inline(never)]
    pub(super) fn pass_plain_lines(
        &mut self,
        context: &mut RunContext<impl Observer>,
    ) -> io::Result<()> {
        let [cursor] = self.stack.cursors[..] else {
            return Ok(());
        };
        // The search for a name of several lines would count the lines that it looks at.
        let may_pass = cursor.at == cursor.end
            && cursor.label_search.is_none()
            && !self.environment.has_newline_in_name;
        let ahead = self.input.lines_ahead(&self.variables);
        let Some((chunk, start)) =
            ahead.filter(|(chunk, start)| may_pass && self.has_room_for(0, chunk.len() - start))
        else {
            return Ok(());
        };
        let (text, environment) = (&chunk.as_bytes()[start..], self.environment.clone());
        let scanner = Scanner {
            text,
            environment: &environment,
            depth: cursor.depth,
            alphabet: self.variables.alphabet(),
            may_grow: true,
            hit_end: Cell::new(false),
        };
        let (mode, mut at) = (environment.mode(cursor.depth), 0);
        let end = loop {
            let found = scanner.find(at, mode, None);
            let output = &mut self.values.output;
            output.write(&text[at..found.start()], &self.variables, &mut Unobserved);
            match found {
                Found::Name {
                    name, definition, ..
                } if definition.structure.names()[name.branch as usize].successor
                    == Successor::End
                    && self.try_plain_macro(definition) =>
                {
                    at = name.end
                }
                _ => break found.start(),
            }
            self.send_if_full(context)?;
        };
        self.input.pass(&text[..end], &mut self.variables);
        Ok(())
    }

    /// Copies the text of a macro that is being called, if it is known to have no construction in
    /// it. `false` if the call needs a frame.
    #[inline(always)]
    pub(super) fn try_plain_macro(&mut self, definition: &Rc<Definition>) -> bool {
        let Semantics::Macro { temporaries, .. } = definition.semantics else {
            return false;
        };
        let (text, cursor) = (&definition.replacement, self.stack.cursor());
        let query = ScanQuery {
            text: Rc::as_ptr(definition),
            at: 0,
            end: text.len(),
            version: self.environment.version(cursor.depth),
        };
        let is_plain = self
            .cache
            .get(query)
            .is_some_and(|it| it.matches.is_empty());
        let bytes = text.len() + temporaries as usize * size_of::<i64>();
        if !(is_plain && self.has_room_for(2, bytes)) {
            return false;
        }
        self.values
            .copy_unobserved(text, 0..text.len(), cursor.sink, &self.variables);
        self.steps += 2;
        self.call_count += 1;
        true
    }
}
