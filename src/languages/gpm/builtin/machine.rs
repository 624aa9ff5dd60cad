//! The private built-in of the library `unravel`, which puts a question about the machine to the host.

use crate::engine::{Host, Question, Reply, Request};
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::syntax::Marks;
use crate::languages::gpm::text::Items;

/// Item 1 names the question, and item 2 is what it is about.
#[inline(never)]
pub fn ask(items: Items, marks: &Marks, host: &mut dyn Host) -> Result<String, FaultKind> {
    let subject = marks.external(items.bytes(2)).trim().to_owned();
    let question = match items.bytes(1) {
        b"word" => Question::Word(subject),
        b"register" => Question::Register(subject),
        b"address" => Question::Address(subject),
        b"value" => Question::Value(subject),
        b"name" => Question::Name(subject),
        b"last" => Question::LastAddress,
        _ => return Err(FaultKind::CannotReadMachine("no such question".into())),
    };
    // The machine stands still while macros run, so the order of the questions does not matter.
    match host.ask(0, &Request::Machine(question)) {
        Ok(Reply::Text(answer)) => Ok(answer),
        Ok(Reply::Failed(cause)) => Err(FaultKind::CannotReadMachine(cause.into())),
        _ => Err(FaultKind::NoMachine),
    }
}
