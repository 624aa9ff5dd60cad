//! From a place in the output to the step at which it came out.

use super::Debugger;
use crate::engine::{Engine, Host};
use std::sync::atomic::AtomicBool;

/// How many steps a search takes at a time, before it takes them one by one.
const STRIDE: u64 = 1 << 10;

impl<E: Engine> Debugger<E> {
    /// The output up to this step, and then as much as is needed to complete so many `lines`.
    pub fn output_to_line(
        &self,
        lines: usize,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> String {
        let count_lines = |text: &str| memchr::memchr_iter(b'\n', text.as_bytes()).count();
        let (mut output, step) = (self.output().to_owned(), self.step());
        let mut complete = count_lines(&output);
        let mut replay = self.replay(interrupted, host);
        let mut goes_on = complete < lines && replay.seek(step);
        while goes_on && complete < lines {
            let more;
            (more, goes_on) = replay.output_of(STRIDE);
            complete += count_lines(&more);
            output += &more;
        }
        output
    }

    /// The first step whose output so far has the byte at `offset`. It may be the end of the run.
    pub fn step_of_output(
        &self,
        offset: usize,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> u64 {
        let mut before = self
            .history
            .last_where(|it| it.counts.output <= offset)
            .step;
        let mut replay = self.replay(interrupted, host);
        for stride in [STRIDE, 1] {
            while replay.seek(before + stride) && replay.output_len() <= offset {
                before += stride;
            }
        }
        before + 1
    }
}
