//! How the 903's registers, store and program are drawn.

use super::source;
use crate::elliott::word::Word;
use crate::repl::style::{self, columns};
use crate::session::{Elliott, InstructionView, ProgramSummary, Session, StoreWord};
use crate::source::{Sources, Span, Window, count, shorten};
use colored::Colorize;

/// The user's text that the instruction came from, then the instruction and the registers.
pub fn instruction(view: &InstructionView, session: &Session) -> String {
    let (elliott, sources) = (session.machine(), session.sources());
    let machine = elliott.machine();
    let [a, q, b] = [machine.a, machine.q, machine.b()].map(Word::signed);
    let heading = format!("#{} at {}", view.level, elliott.describe(view.address));
    let registers = format!("A={a} Q={q} B={b}");
    let fits = heading.len() + 4 + registers.len() <= style::width();
    let line = |label: &str, span: Option<Span>| {
        let excerpt = sources.excerpt(span?)?;
        let text = shorten(&single_spaced(excerpt.line), 60);
        let line = format!("   {label}{}  {text}", excerpt.location);
        Some(Window::head(&line, style::width()) + "\n")
    };
    let written = view.place.and_then(|it| source::snippet(it, session));
    let mut text = written.unwrap_or_default();
    text += &format!(
        "{}{}   {registers}\n",
        heading.bold(),
        if fits { ' ' } else { '\n' }
    );
    text.extend(line("", view.sir.filter(|_| view.sir != view.place)));
    text.extend(line("written at ", view.written_at.map(Span::at)));
    text
}

pub fn program_summary(program: ProgramSummary) -> String {
    let size = count(program.words, "word");
    format!("{size}; :run starts at {}", program.start)
}

pub fn registers(elliott: &Elliott) -> String {
    let machine = elliott.machine();
    let words = [("A", machine.a), ("Q", machine.q), ("B", machine.b())];
    let words = words.map(|(name, word)| format!("{name}  &{word}  {}\n", word.signed()));
    format!(
        "{}S  {}\nlevel {}; {}; {:.6} s of simulated time",
        words.concat(),
        elliott.describe(machine.s()),
        machine.level(),
        count(machine.steps(), "instruction"),
        machine.elapsed().as_secs_f64()
    )
}

pub fn dump(words: Vec<StoreWord>) -> String {
    let row = |stored: StoreWord| {
        [
            format!("{:5}", stored.address),
            stored.label.unwrap_or_default(),
            format!("&{}", stored.word),
            format!("{:+}", stored.word.signed()),
            stored.word.instruction().to_string(),
        ]
    };
    columns(&words.into_iter().map(row).collect::<Vec<_>>())
}

/// Each call is quoted beside the first word that it wrote.
pub fn listing(words: Vec<StoreWord>, session: &Session) -> String {
    let sources = session.sources();
    let next = session.machine().machine().s();
    let mut last_call = None;
    let row = |stored: StoreWord| {
        let is_next = session.is_machine_stopped() && stored.address == next;
        let text = match stored.sir.and_then(|span| sources.excerpt(span)) {
            Some(excerpt) => shorten(&single_spaced(&excerpt.line[excerpt.range]), 30),
            None => stored.word.instruction().to_string(),
        };
        let call = stored.call.filter(|&it| last_call.replace(it) != Some(it));
        [
            format!("{}{:5}", if is_next { '>' } else { ' ' }, stored.address),
            format!("&{}", stored.word),
            stored.label.unwrap_or_default(),
            text,
            call.and_then(|call| quotation(call, sources))
                .unwrap_or_default(),
        ]
    };
    columns(&words.into_iter().map(row).collect::<Vec<_>>())
}

/// A place, and the source text that stands there.
fn quotation(span: Span, sources: &Sources) -> Option<String> {
    let excerpt = sources.excerpt(span)?;
    let text = shorten(&excerpt.line[excerpt.range], 60);
    Some(format!("{}  {text}", excerpt.location))
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
