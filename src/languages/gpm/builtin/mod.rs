//! The built-in macros. Each reads the top frame's items and appends its result to the collecting stack.

mod arguments;
mod arithmetic;
mod choices;
mod definitions;
mod include;
mod machine;
mod result;
mod strings;

pub use choices::chosen_item;
pub use include::start_library;

use super::environment::Environment;
use super::fault_kind::FaultKind;
use super::stack::{Body, Stacks};
use super::syntax::{Builtin, Dialect, Marks};
use super::text::{Cell, MarkKind, mark};
use crate::engine::{Observer, RunContext};
use result::ResultWriter;

/// What the main loop must do after a built-in.
pub enum Outcome {
    /// Return from the call: its result is complete.
    Return,
    /// Evaluate the text that the top frame has been given.
    Evaluate,
    /// Write item 1 to the monitor stream, and return.
    Note,
    /// End the run.
    Quit,
}

/// Carries out the built-in in the top frame.
#[inline(always)]
pub fn apply<O: Observer>(
    builtin: Builtin,
    stacks: &mut Stacks,
    environment: &mut Environment,
    dialect: &Dialect,
    marks: &Marks,
    context: &mut RunContext<O>,
) -> Result<Outcome, FaultKind> {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let (host, observer) = (&mut *context.host, &mut *context.observer);
    let items = entered.top_items();
    if items.len() <= builtin.min_items() {
        return Err(FaultKind::TooFewItems(builtin));
    }
    let mut result = ResultWriter::new(entered, &mut collecting.text, marks, observer);
    match builtin {
        Builtin::Cond | Builtin::Leg => {
            unreachable!("`chosen_item` handles these when they have enough items")
        }
        Builtin::Eval => {
            let text = items.range(1);
            let body = if entered.top.call.from_library {
                Body::Isolated
            } else {
                Body::Item
            };
            entered.top.evaluate(body, text);
            return Ok(Outcome::Evaluate);
        }
        Builtin::Within => {
            let chain = environment
                .captured(items.bytes(1))
                .ok_or(FaultKind::NoSuchChain)?;
            environment.enter_within(chain, collecting.calls.len());
            let text = items.range(2);
            entered.top.evaluate(Body::Within, text);
            return Ok(Outcome::Evaluate);
        }
        Builtin::Include | Builtin::Import | Builtin::Verbatim => {
            if include::start_file(builtin, stacks, environment, marks, host)? {
                return Ok(Outcome::Evaluate);
            }
        }
        Builtin::Use => {
            let library = include::library_named(items.bytes(1), marks)?;
            if start_library(library, entered, environment, host.sources()) {
                return Ok(Outcome::Evaluate);
            }
        }
        Builtin::Rem => {}
        Builtin::ArgCount | Builtin::Arg | Builtin::Args => {
            arguments::apply(builtin, entered, &mut result)?
        }
        Builtin::Note => return Ok(Outcome::Note),
        Builtin::Eof => return Ok(Outcome::Quit),
        Builtin::Fail => return Err(FaultKind::Failed),
        Builtin::Def | Builtin::PaddedDef => definitions::define(
            builtin == Builtin::PaddedDef,
            stacks,
            environment,
            marks,
            observer,
        ),
        Builtin::Update | Builtin::Set => definitions::update(
            builtin == Builtin::Set,
            entered,
            environment,
            marks,
            observer,
        )?,
        Builtin::Val => {
            let chain = environment.chain();
            result.push_definition(&chain[definitions::named_macro(items, chain)?], environment);
        }
        Builtin::Defined => {
            result.push_number(environment.chain().find(items.bytes(1)).is_some().into())
        }
        Builtin::Trace | Builtin::Untrace => {
            let chain = environment.chain_mut();
            chain.set_traced(definitions::named(items, chain)?, builtin == Builtin::Trace);
        }
        Builtin::Capture => environment.capture(items.bytes(1).to_vec()),
        Builtin::CopyingLeg => result.push_item(choices::leg(items)?),
        Builtin::Bar => result.push_number(arithmetic::bar(items, dialect, marks)?),
        Builtin::BinaryBar => result.push_cell(Cell::of_value(arithmetic::binary_bar(
            items, dialect, marks,
        )?)),
        Builtin::Bin => result.push_cell(Cell::of_value(arithmetic::bin(items)?)),
        Builtin::Dec => result.push_number(arithmetic::dec(items, marks)?),
        Builtin::Expression => result.push_number(arithmetic::expression(items, marks)?),
        Builtin::Quote => {
            result.push_cell(Cell::Mark(MarkKind::OpenQuote));
            result.push_item(1);
            result.push_cell(Cell::Mark(MarkKind::CloseQuote));
        }
        Builtin::LeftQuote => result.push_cell(Cell::Mark(MarkKind::OpenQuote)),
        Builtin::RightQuote => result.push_cell(Cell::Mark(MarkKind::CloseQuote)),
        Builtin::Len => result.push_number(mark::length(items.bytes(1)) as i64),
        Builtin::Substr => result.push_part(1, strings::substr(items)?),
        Builtin::Code => result.push_number(strings::code(items, marks)?),
        Builtin::Char => result.push_cell(strings::character(items)?),
        Builtin::AskMachine => result.push_plain(&machine::ask(items, marks, host)?),
    }
    Ok(Outcome::Return)
}
