//! What S18 asks for at the end of a process.

use crate::languages::ml1::environment::{Depth, Kind, NameEnvironment};
use crate::source::escape;

/// What `-v` and S18 print.
pub const VERSION: &str = concat!("gpm903 ", env!("CARGO_PKG_VERSION"));

/// The bits of S18.
const LISTS_CONSTRUCTIONS: i64 = 1;
const GIVES_STATISTICS: i64 = 2;

const HEADINGS: [(&str, Kind); 5] = [
    ("Stops", Kind::Stop),
    ("Macros", Kind::Macro),
    ("Warnings", Kind::Warning),
    ("Inserts", Kind::Insert),
    ("Skips", Kind::Skip),
];

/// `flags` is the value of S18. The report is empty if it asks for nothing.
pub fn closing_report(
    flags: i64,
    lines: u64,
    calls: i64,
    environment: &NameEnvironment,
    depth: Depth,
) -> String {
    let mut report = String::new();
    if flags & GIVES_STATISTICS != 0 {
        report += &format!("\nAt end of process: {lines} lines, {calls} calls\n");
    }
    if flags & LISTS_CONSTRUCTIONS != 0 {
        report += &format!("\nVersion {VERSION}\n");
        let names = environment.visible_names(depth);
        for (heading, kind) in HEADINGS {
            report += &format!("\n{heading} are\n");
            for entry in names.iter().rev().map(|name| &name.entry) {
                if entry.definition.semantics.kind() == kind && !entry.definition.is_built_in() {
                    report += &format!("{}\n", escape(&entry.pattern().spelling()));
                }
            }
        }
    }
    report
}
