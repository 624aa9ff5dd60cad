//! A whole run as data: its calls, its steps, its output, and the way of each piece of that output.
//!
//! One replay counts the calls at each depth, and keeps what the run writes. A second records the
//! calls that the budget allows, and follows all text as it is copied.

mod budget;
mod call_log;
mod flame;
mod recorder;
mod selection;
mod text_log;
mod texts;

pub use budget::{Budget, Omissions};
pub use call_log::{RecordedCall, RecordedStep, StepKind};
pub use text_log::{Carrier, OutputPiece};
pub use texts::Texts;

pub use super::transcript::{Message, MessageKind};

/// The lists refer to one another by index.
pub struct Recording {
    /// Each comes before those inside it.
    pub calls: Vec<RecordedCall>,
    /// The start, the entries and returns of those calls, and the end.
    pub steps: Vec<RecordedStep>,
    pub output: String,
    /// They cover the output, in order.
    pub pieces: Vec<OutputPiece>,
    /// Each comes after the one from which it had its text.
    pub carriers: Vec<Carrier>,
    pub texts: Texts,
    pub messages: Vec<Message>,
    pub omissions: Omissions,
}

impl Recording {
    /// The last recorded step that is no later than the run's step `number`.
    pub fn step_at(&self, number: u64) -> usize {
        self.steps.partition_point(|it| it.number <= number) - 1
    }

    /// A call, and then each that it stands under.
    pub fn outwards(&self, call: Option<u32>) -> impl Iterator<Item = &RecordedCall> {
        let get = |index: Option<u32>| Some(&self.calls[index? as usize]);
        std::iter::successors(get(call), move |call| get(call.parent))
    }
}
