//! The monitor of 1976: notes and traces as in section 2.7 of the report, and faults as in 2.9.

use crate::engine::{Fault, Frame, FrameState};
use crate::languages::gpm::chain::{Chain, LinkKind};
use crate::languages::gpm::syntax::Marks;
use crate::languages::gpm::text::Items;
use crate::source::{count, shorten};

/// Endless recursion can make millions of definitions. The original's whole stack held about this many.
const MAX_MACROS_LISTED: usize = 500;

/// What a call of NOTE with these items writes.
pub fn note(items: Items, marks: &Marks) -> String {
    format!("**MONITOR: ({})\n", marks.external(items.bytes(1)))
}

/// What the entry to a traced call with these items writes.
pub fn trace(items: Items, marks: &Marks) -> String {
    let mut items = items.iter().map(|item| marks.external(item));
    let frame = Frame {
        name: items.next().unwrap_or_default(),
        items: items.collect(),
        ..Frame::default()
    };
    frame.trace()
}

/// A fault, with its trace back and the current macros.
pub fn report(fault: &Fault, chain: &Chain, marks: &Marks) -> String {
    let line = |heading: &str, text: &str| format!("{heading:<13}({})\n", shorten(text, 200));
    let mut report = format!("**MONITOR:   {}\n", fault.diagnostic.title);
    for (omitted, _, frame) in fault.frames() {
        if omitted > 0 {
            report += &format!("...          {}\n", count(omitted, "more call"));
        }
        report += &line(
            if frame.state == FrameState::Collecting {
                "NOT ENTERED:"
            } else {
                "ENTERED:"
            },
            &frame.name,
        );
        report.extend(frame.items.iter().map(|item| line("ARG:", item)));
    }
    report += "**MONITOR:   GPM ABORTED\nCURRENT MACROS\n";
    let links = chain
        .links()
        .into_iter()
        .map(|id| &chain[id])
        .filter(|link| link.kind == LinkKind::User);
    for (index, link) in links.enumerate() {
        if index == MAX_MACROS_LISTED {
            return report + "...\n";
        }
        report += &line("---", &marks.excerpt(link.definition().name()));
        report += &line("VAL:", &marks.excerpt(link.definition().value()));
    }
    report
}
