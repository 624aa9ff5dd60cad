//! The monitor of 1976: notes and traces as in section 2.7 of the report, and faults as in 2.9.

use super::Gpm;
use super::chain::Kind;
use crate::engine::{Channel, Fault, Frame, FrameState, Host, Observer};
use crate::source::{count, escape, shorten};
use std::io;

/// A runaway can make millions of definitions; the original's whole stack held about this many.
const MOST_MACROS_LISTED: usize = 500;

impl Gpm {
    pub(super) fn note(
        &mut self,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> io::Result<()> {
        self.tell(
            &format!("**MONITOR: ({})\n", self.marks.external(self.item(1))),
            host,
            observer,
        )
    }

    #[cold]
    pub(super) fn trace_entry(
        &mut self,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> io::Result<()> {
        let mut items = self
            .entered
            .top_items()
            .iter()
            .map(|item| self.marks.external(item));
        let frame = Frame {
            name: items.next().unwrap_or_default(),
            items: items.collect(),
            ..Frame::default()
        };
        self.tell(&frame.trace(), host, observer)
    }

    /// The output goes first, so that the two streams appear in order when they share a terminal.
    fn tell(
        &mut self,
        text: &str,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> io::Result<()> {
        self.send(host, observer)?;
        host.write(Channel::Monitor, escape(text).as_bytes())
    }

    /// The fault that has just stopped this engine, with its trace back and the current macros.
    pub fn monitor_report(&self, fault: &Fault) -> String {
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
        let links = self
            .chain
            .links()
            .into_iter()
            .map(|id| &self.chain[id])
            .filter(|link| link.kind == Kind::User);
        for (index, link) in links.enumerate() {
            if index == MOST_MACROS_LISTED {
                return report + "...\n";
            }
            report += &line("---", &self.excerpt(link.definition.name()));
            report += &line("VAL:", &self.excerpt(link.definition.value()));
        }
        report
    }
}
