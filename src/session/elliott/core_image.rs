//! A stopped machine and its programs' labels, as the library `unravel` sees them.

use super::LoadedProgram;
use crate::elliott::machine::{Machine, Reason};
use crate::elliott::word::{Address, Word};
use crate::engine::{Question, Reply};
use crate::source::{nearest, shorten};
use std::fmt;
use std::rc::Rc;

pub struct CoreImage {
    machine: Machine,
    /// In the order of loading. A later program's labels hide an earlier one's.
    programs: Vec<Rc<LoadedProgram>>,
}

impl CoreImage {
    pub fn new(machine: &Machine, programs: impl IntoIterator<Item = Rc<LoadedProgram>>) -> Self {
        let mut machine = machine.clone();
        // No macro can see the tapes or the plot, and they may be large.
        machine.devices = Default::default();
        Self {
            machine,
            programs: programs.into_iter().collect(),
        }
    }

    pub fn answer(&self, question: &Question) -> Reply {
        let number = |word: Word| word.bits().to_string();
        let answer = match question {
            Question::Word(text) => self.locate(text).map(|(_, word)| number(word)),
            Question::Register(name) => self.register(name).map(number),
            Question::Address(text) => self.locate(text).map(|(at, _)| at.to_string()),
            Question::Value(text) => self.value(text).map(|value| value.to_string()),
            Question::Name(text) => self.locate(text).map(|(at, _)| self.name(at)),
            Question::LastAddress => Ok((self.machine.store_size().words() - 1).to_string()),
        };
        answer.map_or_else(Reply::Failed, Reply::Text)
    }

    fn register(&self, name: &str) -> Result<Word, String> {
        Ok(match name.to_ascii_uppercase().as_str() {
            "A" => self.machine.a,
            "Q" => self.machine.q,
            "B" => self.machine.b(),
            "S" => self.machine.s().word(),
            _ => return Err(format!("`{}` is not A, Q, B or S", shorten(name, 40))),
        })
    }

    /// An address in the store, and the word there.
    fn locate(&self, text: &str) -> Result<(Address, Word), String> {
        let (value, size) = (self.value(text)?, self.machine.store_size());
        let Ok(address) = value.try_into().map(Address) else {
            return Err(format!("address {value} is outside the store of {size}"));
        };
        let word = self.machine.read(address);
        let word = word.ok_or_else(|| Reason::OutsideStore(address, size).to_string())?;
        Ok((address, word))
    }

    /// Reads a number or a label, and any numbers that are added to it or taken from it.
    fn value(&self, text: &str) -> Result<i64, String> {
        let malformed = || format!("`{}` is not a label or a number", shorten(text, 40));
        let end = text.find(|it: char| !it.is_alphanumeric());
        let (mut sum, mut rest) = match text.split_at(end.unwrap_or(text.len())) {
            (label, rest) if label.starts_with(char::is_alphabetic) => (self.label(label)?, rest),
            _ if text.starts_with(['+', '-']) => (0, text),
            _ => first_number(text).ok_or_else(malformed)?,
        };
        while !rest.trim_start().is_empty() {
            let (sign, unsigned) = match rest.trim_start().split_at_checked(1) {
                Some(("+", unsigned)) => (1, unsigned),
                Some(("-", unsigned)) => (-1, unsigned),
                _ => return Err(malformed()),
            };
            let (number, after) = first_number(unsigned.trim_start()).ok_or_else(malformed)?;
            sum = sum.checked_add(sign * number).ok_or_else(malformed)?;
            rest = after;
        }
        Ok(sum)
    }

    fn label(&self, name: &str) -> Result<i64, String> {
        let mut newest_first = self.programs.iter().rev();
        let value = newest_first.find_map(|program| program.value_of(name));
        value.map(i64::from).ok_or_else(|| {
            let labels = self.programs.iter().flat_map(|it| it.names());
            let near = nearest(&name.to_ascii_uppercase(), labels);
            let hint = near.map_or(String::new(), |near| format!("; did you mean {near}?"));
            format!("the program has no label {}{hint}", shorten(name, 40))
        })
    }

    fn name(&self, address: Address) -> String {
        let name_in = |program: &Rc<LoadedProgram>| {
            let label = program.label(address).map(String::from);
            label.or_else(|| program.name(address))
        };
        let name = self.programs.iter().rev().find_map(name_in);
        name.unwrap_or_else(|| address.to_string())
    }
}

/// The number that starts `text`, in decimal or after `&` in octal, and the text after it.
fn first_number(text: &str) -> Option<(i64, &str)> {
    let (text, radix) = text.strip_prefix('&').map_or((text, 10), |it| (it, 8));
    let end = text.find(|it: char| !it.is_ascii_digit());
    let (digits, rest) = text.split_at(end.unwrap_or(text.len()));
    Some((i64::from_str_radix(digits, radix).ok()?, rest))
}

impl fmt::Debug for CoreImage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "a 903 stopped at {}", self.machine.s())
    }
}
