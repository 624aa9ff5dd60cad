//! Everything that goes to the debugging file. Titles are in the manual's words.

use super::alphabet::{past_spaces, visible};
use super::context::quoted;
use super::definition::{Kind, LONGEST_NAME_SHOWN};
use super::mistake::Mistake;
use super::scanner::Mark;
use super::search::Open;
use super::stack::Role;
use super::variables::{MESSAGE_QUOTA, System, Variable};
use super::{Ml1, VERSION};
use crate::engine::{Channel, Failure, Fault, Host};
use crate::source::{Diagnostic, Span, count, escape, shorten};
use std::ops::Range;

/// The unmatched constructions, or alternative delimiters, that one message lists.
const MOST_LISTED: usize = 20;

/// The bits of S18.
const LISTS_CONSTRUCTIONS: i64 = 1;
const GIVES_STATISTICS: i64 = 2;

impl Ml1 {
    /// Reports what went wrong in the newest call, which then has no value.
    #[cold]
    pub(super) fn report_mistake(
        &mut self,
        mistake: Mistake,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        let (top, argument) = (self.stack.top(), self.stack.call().argument);
        let illegal = |number, value| {
            format!(
                "Argument {number} has illegal value, viz \"{}\"",
                quoted(value)
            )
        };
        let (title, argument, help) = match mistake {
            Mistake::IllegalValue(wanted) => (
                illegal(argument, self.operand()),
                argument,
                wanted.advice().into(),
            ),
            Mistake::IllegalStructure(rule) => {
                (illegal(argument, self.operand()), argument, rule.into())
            }
            Mistake::UnfitAlteration => {
                let rule = "a new spelling is no longer than the standard one, and a node flag is a letter or digit";
                (illegal(2, self.earlier_operands()), 2, rule.into())
            }
            Mistake::IllegalElement(element) => {
                let title = format!(
                    "{}{} is illegal macro element",
                    char::from(element.flag),
                    element.number
                );
                (title, argument, self.elements_like(element))
            }
            Mistake::Overflow => (
                "Arithmetic overflow".into(),
                argument,
                "integers have 64 bits, and none is divided by zero".into(),
            ),
            Mistake::LabelPlacedTwice(label) => (
                format!("Label {label} is multiply-defined"),
                argument,
                "the first one stands".into(),
            ),
            Mistake::NoRoom => return Err(self.out_of_storage(host)),
            Mistake::HandedDownTooFar => return Err(self.handed_down_too_far(host)),
        };
        let culprit = self
            .stack
            .trimmed_argument(top, argument.into())
            .filter(|range| !range.is_empty());
        let span = culprit
            .and_then(|range| self.span(range))
            .or(self.stack.span(top));
        let mut fault = self.fault(
            Diagnostic::error(title).at(span, "").help(help),
            self.stack.extent(top),
            host,
        );
        if !matches!(mistake, Mistake::LabelPlacedTwice(_)) {
            fault
                .diagnostic
                .notes
                .push(capitalised(&self.call_name(top)) + " aborted due to above error");
        }
        self.report(&fault, host)
    }

    /// Which elements there are of the sort of one that there is not.
    fn elements_like(&self, element: Variable) -> String {
        let (flag, owner) = (
            char::from(element.flag),
            self.stack.cursor().owner.map(|owner| owner as usize),
        );
        let numbered = |count: usize, otherwise: &str| match count {
            0 => format!("there are no {flag} variables yet; {otherwise}"),
            _ => {
                format!(
                    "there are {flag}1 to {flag}{count}{}{otherwise}",
                    if otherwise.is_empty() { "" } else { "; " }
                )
            }
        };
        match (flag, owner) {
            ('P', _) => numbered(self.variables.permanent.len(), "MCPVAR makes more"),
            ('C', _) => numbered(self.variables.character.len(), "MCCVAR makes more"),
            ('S', _) => numbered(self.variables.system.len(), ""),
            ('L', _) => "labels count from 1; MCGO L0 returns, from any text but the source text".into(),
            (_, None) => {
                "this text is no macro's; to put off an insert until a call, put it in literal brackets".into()
            }
            ('T', Some(owner)) => numbered(self.stack.temporaries_of(owner).len(), "MCDEF 9 VARS … gives a macro nine"),
            (_, Some(owner)) => {
                let arguments = count(self.stack.delimiters(owner).len() - 1, "argument");
                format!("this call of {} has {arguments}", self.call_name(owner))
            }
        }
    }

    #[cold]
    pub(super) fn report_stray(
        &mut self,
        marker: Range<usize>,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        if self.variables[System::OptionalWarnings] == 1 {
            return Ok(());
        }
        let cursor = self.stack.cursor();
        let text = &self.stack.text(cursor).bytes[..cursor.end];
        let atom = self
            .variables
            .alphabet()
            .atoms(&text[past_spaces(text, marker.end)..])
            .next()
            .unwrap_or_default();
        let diagnostic = Diagnostic::error(format!(
            "Illegal macro name after warning, viz \"{}\"",
            quoted(atom)
        ))
        .at(
            self.span(marker.clone()),
            "no macro name follows this warning marker",
        )
        .help("with S3 set to 1, such a marker is plain text".to_owned());
        self.report(&self.fault(diagnostic, marker, host), host)
    }

    /// Reports and abandons every search in progress, for delimiters or for a label, at the point of scan.
    #[cold]
    pub(super) fn report_unmatched(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        let (mut searches, end) = (self.searches(), self.stack.cursor().at);
        let mut diagnostic = Diagnostic::error(searches.remove(0));
        diagnostic = self.pointing_at_search(Diagnostic {
            notes: searches,
            ..diagnostic
        });
        if end < self.stack.cursor().end {
            diagnostic =
                diagnostic.at(self.span(end..end + 1), "this stop marker ended the search");
        }
        let last = end
            .min(self.stack.cursor().end.max(1) - 1)
            .max(self.stack.cursor().start);
        self.report(&self.fault(diagnostic, last..last, host), host)?;
        self.search.nest.clear();
        self.stack.cursor_mut().seeks = None;
        Ok(())
    }

    /// What is being searched for, innermost first.
    fn searches(&self) -> Vec<String> {
        let line = |offset| self.line(self.stack.cursors.len() - 1, offset);
        let unmatched = |open: &Open| {
            let delimiters = open.definition.structure.delimiters(open.expects);
            let delimiters = alternatives(
                delimiters
                    .iter()
                    .map(|delimiter| delimiter.pattern.spelled()),
            );
            let (name, line) = (
                open.definition.describe(open.name.branch),
                line(open.name.start),
            );
            format!("Delimiter {delimiters} of {name} in line {line} of current text not found")
        };
        let mut searches: Vec<String> = self
            .search
            .nest
            .iter()
            .rev()
            .take(MOST_LISTED)
            .map(unmatched)
            .collect();
        let unlisted = self.search.nest.len() - searches.len();
        searches.extend(
            (unlisted > 0)
                .then(|| format!("… and {}", count(unlisted, "more unmatched construction"))),
        );
        searches.extend(self.stack.cursor().seeks.map(|seek| {
            format!(
                "Label {} referenced in line {} of current text not found",
                seek.label,
                line(seek.from)
            )
        }));
        searches
    }

    fn pointing_at_search(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let (nest, cursor) = (&self.search.nest, self.stack.cursor());
        for open in nest
            .last()
            .into_iter()
            .chain(nest.first().filter(|_| nest.len() > 1))
        {
            let (kind, closers) = (
                open.definition.meaning.kind(),
                open.definition.structure.closers(open.expects),
            );
            let noun = if kind == Kind::Macro {
                "call"
            } else {
                kind.noun()
            };
            let label = match alternatives(closers.into_iter()) {
                closers if closers.is_empty() => {
                    format!("this {noun} begins here, and nothing can close it")
                }
                closers => format!("this {noun} begins here, and would end at {closers}"),
            };
            diagnostic = diagnostic.at(self.span(open.name.range()), label);
        }
        match cursor.seeks.filter(|_| nest.is_empty()) {
            Some(seek) => diagnostic.at(self.span(seek.from..seek.from + "MCGO".len()), "").help(match cursor.role {
                Role::Source => "in the source text a jump goes only forwards".to_owned(),
                _ => "a label belongs to one piece of text, and is not seen inside a call or a skip".to_owned(),
            }),
            None => diagnostic,
        }
    }

    #[cold]
    pub(super) fn report_illegal_character(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        let (end, code) = (
            self.stack.cursor().end - 1,
            self.variables[System::TranslateTo],
        );
        let help = format!("S17 is {code}, which is the code of no character; ? stands in for it");
        self.report(
            &self.fault(
                Diagnostic::error("Illegal input character").help(help),
                end..end,
                host,
            ),
            host,
        )
    }

    pub(super) fn note(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        let mut note = format!("\n{}\n", escape(&visible(self.operand())));
        if self.variables[System::BareNotes] != 1 {
            let context = self.context(self.stack.extent(self.stack.top()), host.sources());
            note += &(context[1..]
                .join("\n")
                .replacen("called from", "detected in", 1)
                + "\n");
        }
        self.values.output.send(&mut self.variables, host)?;
        host.write(Channel::Monitor, note.as_bytes())?;
        self.charge(&note, host)
    }

    fn report(&mut self, fault: &Fault, host: &mut dyn Host) -> Result<(), Failure> {
        self.variables.add(System::Errors, 1);
        self.values.output.send(&mut self.variables, host)?;
        host.report(fault)?;
        self.charge(&fault.render(host.sources(), false), host)
    }

    /// Takes the lines of a message from the quota in S12.
    fn charge(&mut self, message: &str, host: &mut dyn Host) -> Result<(), Failure> {
        self.variables
            .add(System::MessageQuota, -(message.lines().count() as i64));
        if self.variables[System::MessageQuota] >= 0 {
            return Ok(());
        }
        let help = format!(
            "S12 is the lines left for messages, {MESSAGE_QUOTA} at first; MCSET S12=100000 allows more"
        );
        Err(self.abort(
            Diagnostic::error("Debugging file lines quota exhausted").help(help),
            host,
        ))
    }

    #[cold]
    pub(super) fn out_of_storage(&mut self, host: &mut dyn Host) -> Failure {
        let (size, searches) = (self.limits.stack_size(), self.searches());
        let cause = if self.search.nest.is_empty() {
            "a recursion that never ends"
        } else {
            "a missing delimiter"
        };
        let help = format!("the stack holds {size}; look for {cause}, or allow more with --stack");
        let diagnostic = Diagnostic {
            notes: searches,
            ..Diagnostic::error("Process aborted for lack of storage")
        };
        self.abort(self.pointing_at_search(diagnostic.help(help)), host)
    }

    fn handed_down_too_far(&mut self, host: &mut dyn Host) -> Failure {
        let diagnostic = Diagnostic::error("Process aborted for lack of storage")
            .note(format!(
                "an argument was handed down, unevaluated, through more than {} calls",
                self.most_handings()
            ))
            .help("look for a recursion that never ends, or allow more with --stack".to_owned());
        self.abort(diagnostic, host)
    }

    #[cold]
    pub(super) fn too_many_steps(&mut self, host: &mut dyn Host) -> Failure {
        let title = format!("Process aborted after {}", count(self.limits.steps, "step"));
        let help = "look for a loop that never ends, or allow more with --max-steps".to_owned();
        self.abort(Diagnostic::error(title).help(help), host)
    }

    #[cold]
    pub(super) fn endless_skip(&mut self, name: Mark, host: &mut dyn Host) -> Failure {
        let diagnostic = Diagnostic::error("Process aborted in an endless skip").at(
            self.span(name.range()),
            "this name is an exclusive delimiter, so the scan can never pass it",
        );
        self.abort(diagnostic, host)
    }

    #[cold]
    pub(super) fn no_such_stream(&mut self, host: &mut dyn Host) -> Failure {
        let title = format!(
            "S10 has illegal value, viz \"{}\"",
            self.variables[System::InputStream]
        );
        self.abort(
            Diagnostic::error(title).help(format!(
                "this run has {}",
                count(self.input.count(), "input")
            )),
            host,
        )
    }

    /// A fault that ends the process. If it points nowhere, it is made to point at the newest call.
    fn abort(&mut self, mut diagnostic: Diagnostic, host: &mut dyn Host) -> Failure {
        self.variables.add(System::Errors, 1);
        let (stack, at) = (&self.stack, self.stack.cursor().at);
        if diagnostic.places.is_empty() {
            let call = stack
                .calls
                .len()
                .checked_sub(1)
                .filter(|&top| top >= stack.floor);
            diagnostic = diagnostic.at(
                call.map_or_else(|| self.span(at.max(1) - 1..at), |top| stack.span(top)),
                "",
            );
        }
        let place = if stack.calls.len() == stack.cursors.len() {
            stack.extent(stack.top())
        } else {
            at..at
        };
        self.fault(diagnostic, place, host).into()
    }

    /// The manual's context stands in for a trace back, since it also tells of arguments being evaluated.
    fn fault(&self, diagnostic: Diagnostic, place: Range<usize>, host: &mut dyn Host) -> Fault {
        Fault {
            diagnostic: diagnostic.note(self.context(place, host.sources()).join("\n")),
            trace: Vec::new(),
        }
    }

    /// Where part of the newest piece of text was written.
    fn span(&self, range: Range<usize>) -> Option<Span> {
        self.stack.text(self.stack.cursor()).span(range)
    }

    /// Whatever S18 asks for at the end of a process.
    pub(super) fn closing_report(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        let (wanted, mut report) = (self.variables[System::ClosingReport], String::new());
        if wanted & GIVES_STATISTICS != 0 {
            report += &format!(
                "\nAt end of process: {} lines, {} calls\n",
                self.input.lines, self.calls_made
            );
        }
        if wanted & LISTS_CONSTRUCTIONS != 0 {
            report += &format!("\nVersion {VERSION}\n");
            let sightings = self.environment.sightings(self.stack.cursor().depth);
            let headings = ["Stops", "Macros", "Warnings", "Inserts", "Skips"];
            for (heading, kind) in headings.iter().zip([
                Kind::Stop,
                Kind::Macro,
                Kind::Warning,
                Kind::Insert,
                Kind::Skip,
            ]) {
                report += &format!("\n{heading} are\n");
                for entry in sightings.iter().rev().map(|sighting| &sighting.entry) {
                    if entry.definition.meaning.kind() == kind && !entry.definition.is_built_in() {
                        report += &format!("{}\n", escape(&entry.pattern().spelled()));
                    }
                }
            }
        }
        self.values.output.send(&mut self.variables, host)?;
        if !report.is_empty() {
            host.write(Channel::Monitor, report.as_bytes())?;
        }
        Ok(())
    }
}

fn alternatives(delimiters: impl ExactSizeIterator<Item = String>) -> String {
    let more = (delimiters.len() > MOST_LISTED).then(|| "…".to_owned());
    let listed = delimiters
        .take(MOST_LISTED)
        .map(|delimiter| shorten(&delimiter, LONGEST_NAME_SHOWN));
    listed.chain(more).collect::<Vec<_>>().join(" or ")
}

fn capitalised(words: &str) -> String {
    words[..1].to_uppercase() + &words[1..]
}
