//! A process as the debugger sees it: steps, and frames.

use super::alphabet::{trimmed, visible};
use super::running::Phase;
use super::scanner::Mark;
use super::stack::{Role, Stack};
use super::values::Sink;
use super::{Ml1, RunContext};
use crate::engine::{
    Engine, Event, EventKind, Failure, Frame, FrameState, Host, MAX_ITEMS_SHOWN, Observer,
    RunState, Scan, TextCopy, excerpt,
};
use crate::source::{Span, shorten};

/// The characters of a delimiter that a frame shows.
const LONGEST_DELIMITER: usize = 32;

/// The entry to the newest call, or the return from it.
pub struct Step<'a> {
    pub stack: &'a Stack,
    pub kind: EventKind,
}

impl Event for Step<'_> {
    fn kind(&self) -> EventKind {
        self.kind
    }

    fn level(&self) -> usize {
        self.stack.top() - self.stack.floor
    }

    fn name(&self) -> &[u8] {
        self.stack.title(self.stack.top()).as_bytes()
    }

    /// Arguments are compared as written, with or without the spaces around them.
    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        let (stack, top) = (self.stack, self.stack.top());
        let forms = [
            stack.argument(top, number),
            stack.trimmed_argument(top, number),
        ];
        number == 0 && self.name() == text
            || forms
                .into_iter()
                .flatten()
                .any(|form| stack.text_at(top).bytes[form] == *text)
    }

    fn called_at(&self) -> Option<Span> {
        self.stack.span(self.stack.top())
    }
}

impl Engine for Ml1 {
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure> {
        let result = self.run_on(&mut RunContext { host, observer });
        if result.is_err() {
            self.phase = Phase::Finished;
        }
        let sent = self.values.output.send(&mut self.variables, host);
        result.and_then(|halt| Ok(sent.map(|()| halt)?))
    }

    /// A construction is seen short of its delimiters only when the search for them has ended the process.
    fn depth(&self) -> usize {
        self.stack.calls.len() - self.stack.floor + usize::from(!self.search.nest.is_empty())
    }

    fn frame(&self, level: usize) -> Frame {
        let (stack, level) = (&self.stack, level + self.stack.floor);
        let text = stack.text_at(level);
        let Some(call) = stack.calls.get(level) else {
            let (open, first) = (
                &self.search.nest[0],
                stack.calls.last().map_or(0, |call| call.marks.end),
            );
            return Frame {
                name: open.definition.titles[open.name.branch as usize].clone(),
                state: FrameState::Collecting,
                called_at: text.span(open.name.range()),
                defined_at: open.definition.defined_at,
                ..written(&text.bytes, &stack.marks[first..])
            };
        };
        let has_returned = self.phase == Phase::Returned && level == stack.top();
        let mut frame = Frame {
            name: stack.title(level).to_owned(),
            state: if has_returned {
                FrameState::Gave(self.value_given())
            } else {
                FrameState::Entered
            },
            scan: stack.cursors.get(level + 1).map(|cursor| {
                let text = &stack.text(cursor).bytes;
                Scan {
                    span: None,
                    before: visible(excerpt::tail(&text[cursor.start..cursor.at])),
                    after: head(&text[cursor.at..cursor.end]),
                }
            }),
            called_at: stack.span(level),
            defined_at: call.definition.defined_at,
            ..written(&text.bytes, stack.delimiters(level))
        };
        frame.details.extend(
            self.temporaries(level)
                .into_iter()
                .chain(self.activity(level)),
        );
        frame
    }

    fn memory_size(&self) -> usize {
        let origins = size_of_val(&self.values.operands.pieces[..])
            + size_of_val(&self.stack.source.pieces[..]);
        size_of::<Self>()
            + self.storage()
            + self.values.output.outlet.recent().len()
            + self.search.memory_size()
            + origins
    }
}

impl Ml1 {
    /// The value of the newest call, which has just returned.
    fn value_given(&self) -> String {
        let call = self.stack.call();
        match self.stack.cursor().sink {
            Sink::Output => self.values.output.outlet.since(call.output, visible),
            _ => head(&self.values.operands.bytes[call.values..]),
        }
    }

    fn temporaries(&self, level: usize) -> Option<String> {
        let values = self.stack.temporaries[self.stack.temporaries_of(level)]
            .iter()
            .take(MAX_ITEMS_SHOWN);
        let values: Vec<String> = values
            .zip(1..)
            .map(|(value, number)| format!("T{number}={value}"))
            .collect();
        (!values.is_empty()).then(|| format!("temporaries: {}", values.join(" ")))
    }

    /// What the call at `level` is scanning, where its name does not say.
    fn activity(&self, level: usize) -> Option<String> {
        let cursor = self.stack.cursors.get(level + 1)?;
        let of = |level: u32| self.stack.title(level as usize);
        match (cursor.seeks, cursor.role) {
            (Some(seek), _) => Some(format!("searching for label {}", seek.label)),
            (_, Role::Operand) => Some(format!(
                "evaluating its argument {}",
                self.stack.calls[level].argument
            )),
            (_, Role::Argument { level, number }) => {
                Some(format!("evaluating argument {number} of {}", of(level)))
            }
            (_, Role::Delimiter { level, number }) => {
                Some(format!("evaluating delimiter {number} of {}", of(level)))
            }
            _ => None,
        }
    }
}

impl Stack {
    /// The call by which the newest piece of text, which is not the source text, comes to be scanned.
    pub fn carrier(&self) -> TextCopy {
        let newest = self.cursors.len() - 1;
        let (level, how) = match (self.argument_scanned(newest), self.cursor().role) {
            (Some((level, number)), _) => (level, format!("was given it as argument {number}")),
            (_, Role::Delimiter { level, number }) => (
                level as usize,
                format!("was given it as delimiter {number}"),
            ),
            _ => (newest - 1, "had it in its text".into()),
        };
        TextCopy {
            name: self.title(level).to_owned(),
            how,
            called_at: self.span(level),
        }
    }

    /// The newest call, as the carrier of its own value.
    pub fn giver(&self, how: &str) -> TextCopy {
        TextCopy {
            name: self.title(self.top()).to_owned(),
            how: how.to_owned(),
            called_at: self.span(self.top()),
        }
    }
}

/// A frame with the arguments and delimiters of a construction.
fn written(text: &[u8], marks: &[Mark]) -> Frame {
    let marks = &marks[..marks.len().min(MAX_ITEMS_SHOWN + 1)];
    let items = marks
        .windows(2)
        .map(|pair| head(&text[trimmed(text, pair[0].end..pair[1].start)]))
        .collect();
    let delimiters = marks.iter().map(|mark| {
        format!(
            " <{}>",
            shorten(&head(&text[mark.range()]), LONGEST_DELIMITER)
        )
    });
    Frame {
        items,
        details: vec![format!("delimiters:{}", delimiters.collect::<String>())],
        ..Frame::default()
    }
}

fn head(text: &[u8]) -> String {
    visible(excerpt::head(text))
}
