//! Calls as the debugger's frames.

use crate::engine::{Frame, FrameState, MAX_ITEMS_SHOWN, Scan, excerpt};
use crate::languages::m4::state::{Argument, Arguments, Mark, OpenCall, PLACEHOLDER, Stage};
use crate::languages::m4::text::lossy;
use crate::languages::m4::{M4, Phase};
use crate::source::Span;

impl M4 {
    pub(in crate::languages::m4) fn build_frame(&self, level: usize) -> Frame {
        let call = &self.frames[level];
        let detail = self.frames.details.get(level);
        let state = match call.stage {
            Stage::Collecting | Stage::Moved => FrameState::Collecting,
            _ if self.phase == Phase::Leave && level + 1 == self.frames.len() => {
                FrameState::Gave(self.result_since(detail.map_or(0, |it| it.result_start)))
            }
            Stage::Reading => FrameState::Entered,
        };
        let folded = detail.map_or(0, |it| it.folded);
        let has_lost_items = call.stage == Stage::Reading && self.arguments_at(level).is_none();
        let details = [
            (call.stage == Stage::Moved)
                .then(|| "its closing bracket came from the call above it".into()),
            (has_lost_items && detail.is_some())
                .then(|| "the stack is too large for its items to be kept".into()),
        ];
        Frame {
            name: lossy(excerpt::head(&call.definition.name)),
            items: self.item_texts(level, MAX_ITEMS_SHOWN, |text| lossy(excerpt::head(text))),
            state,
            scan: self.point_of_scan(level),
            called_at: self.frames.called_at(level),
            is_computed: detail.is_some_and(|it| it.is_computed),
            defined_at: call.definition.defined_at,
            hidden: false,
            folded,
            details: details.into_iter().flatten().collect(),
        }
    }

    /// The call at `level` if it is still open, and where its arguments end.
    fn open_call_at(&self, level: usize) -> Option<(&OpenCall, Mark)> {
        let index = self
            .calls
            .binary_search_by_key(&level, |call| call.level)
            .ok()?;
        let end = self
            .calls
            .get(index + 1)
            .map_or(self.arguments.mark(), |next| next.mark);
        Some((&self.calls[index], end))
    }

    /// Those that are finished, if they are still known.
    pub(super) fn arguments_at(&self, level: usize) -> Option<Arguments<'_>> {
        match self.open_call_at(level) {
            Some((call, end)) => Some(self.arguments.between(call.mark, end)),
            None => Some(self.frames.details.kept(level)?.0),
        }
    }

    pub(in crate::languages::m4) fn item_texts(
        &self,
        level: usize,
        most: usize,
        spell: fn(&[u8]) -> String,
    ) -> Vec<String> {
        let open = self
            .open_call_at(level)
            .filter(|_| self.frames[level].stage == Stage::Collecting);
        let unfinished =
            open.map(|(call, end)| self.arguments.unfinished(call.argument.start, end));
        let finished = self
            .arguments_at(level)
            .into_iter()
            .flat_map(Arguments::iter);
        let text = |argument: Argument| match argument.builtin {
            Some(builtin) => builtin.token(),
            None if argument.is_flat() => spell(argument.slice.bytes()),
            None => spell(argument.to_text().bytes()),
        };
        finished.chain(unfinished).take(most).map(text).collect()
    }

    /// What has gone to the innermost open argument, or else to the output, since there was `start` of it.
    fn result_since(&self, start: u64) -> String {
        if self.calls.is_empty() {
            return self.output.written.since(start, lossy);
        }
        // A result may have been split into several arguments.
        let (call, text) = (
            &self.calls[self.calls.len() - 1],
            self.arguments.text.bytes(),
        );
        let ranges = self
            .arguments
            .since(call.mark)
            .ranges()
            .chain(Some(call.argument.start..text.len()));
        let ranges = ranges
            .rev()
            .take_while(|range| range.end >= start as usize)
            .take(MAX_ITEMS_SHOWN);
        let mut parts: Vec<_> = ranges
            .map(|range| &text[range.start.max(start as usize)..range.end])
            .collect();
        parts.reverse();
        let len = parts
            .iter()
            .map(|part| part.len() + 1)
            .sum::<usize>()
            .saturating_sub(1);
        let ends: Vec<_> = parts.into_iter().map(excerpt::tail).collect();
        excerpt::result(&ends.join(&b','), len, with_holes)
    }

    fn point_of_scan(&self, level: usize) -> Option<Scan> {
        let call = &self.frames[level];
        if call.stage != Stage::Reading || !self.is_inspected() {
            return None;
        }
        if self.open_call_at(level).is_some() {
            let text = call.definition.template()?.text.whole();
            return Some(Scan {
                before: String::new(),
                after: lossy(excerpt::head(text.bytes())),
                span: text.origin().map(Span::at),
            });
        }
        let above = self.frames[level + 1..]
            .iter()
            .find(|it| it.stage == Stage::Reading);
        let top = above.map_or(self.input.height(), |it| it.floor);
        let (after, result) = (
            self.input.between(top, call.floor),
            self.frames.details.kept(level)?.1,
        );
        let before = &result[..result.len().saturating_sub(after.len())];
        let next = self.input.origin_at(top).filter(|_| !after.is_empty());
        Some(Scan {
            before: with_holes(excerpt::tail(before)),
            after: with_holes(excerpt::head(after)),
            span: next.map(Span::at),
        })
    }
}

fn with_holes(text: &[u8]) -> String {
    lossy(text).replace(char::from(PLACEHOLDER), "…")
}
