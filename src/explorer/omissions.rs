//! What a page leaves out, in words.

use super::places::File;
use crate::session::RecordedRun;
use crate::source::{count, shorten};

pub fn left_out(run: &RecordedRun, files: &[File]) -> Vec<String> {
    let (omissions, budget) = (run.recording.omissions, run.budget);
    let mut lines = Vec::new();
    if let Some(step) = run.last_step {
        lines.push(format!(
            "the run is stopped, so the page ends at step {step}"
        ));
    }
    if omissions.calls > 0 {
        let kept = match omissions.whole_depth {
            0 => "the first of the outermost".into(),
            depth => format!("all to a depth of {depth}"),
        };
        lines.push(format!(
            "a page has room for {} calls: it has {kept}, and leaves out {}",
            budget.calls, omissions.calls
        ));
    }
    if omissions.texts > 0 {
        lines.push(format!(
            "a page has room for {} MiB of items and results: it shows {} as …",
            budget.text_bytes >> 20,
            omissions.texts
        ));
    }
    if omissions.items > 0 {
        lines.push(format!(
            "a page has room for {} items: it leaves out {} from the ends of later calls",
            budget.items, omissions.items
        ));
    }
    if omissions.output_bytes > 0 {
        lines.push(format!(
            "a page has room for {} MiB of output, in {} pieces: it leaves out the last {}",
            budget.output_bytes >> 20,
            budget.pieces,
            count(omissions.output_bytes, "byte")
        ));
    }
    if let Some(step) = omissions.copies_after {
        lines.push(format!(
            "a page follows {} copies of text: it leaves out which calls carried any after step {step}",
            budget.copies
        ));
    }
    if omissions.messages > 0 {
        lines.push(format!(
            "a page has room for {} messages: it leaves out {}",
            budget.messages, omissions.messages
        ));
    }
    let cut: Vec<_> = files.iter().filter(|it| it.bytes_left_out > 0).collect();
    if let Some(first) = cut.first() {
        lines.push(format!(
            "a page has room for {} MiB of source: it leaves out {}, from {} on",
            budget.source_bytes >> 20,
            count(
                cut.iter().map(|it| it.bytes_left_out).sum::<usize>(),
                "byte"
            ),
            shorten(&first.name, 80)
        ));
    }
    lines
}
