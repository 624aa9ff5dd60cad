//! Moving a run, and looking at its stack.

use super::stopping;
use crate::engine::MAX_ITEMS_SHOWN;
use crate::repl::context::Context;
use crate::repl::error::{CommandError, CommandResult, usage};
use crate::repl::{parser, view};
use crate::session::{Direction, Motion, Outcome, Point, Rewind, SessionError};
use crate::source::{FileLine, one_line};

pub fn debug(context: &mut Context, text: &str) -> CommandResult {
    let path = context.input_path(text);
    let is_one_word = text.split_whitespace().count() == 1;
    // Text that makes no call has nothing to debug, so it must be the name of a missing file.
    let is_missing_file = |context: &Context| {
        (is_one_word || parser::is_file_name(text)) && context.session.is_plain_text(text)
    };
    let outcome = if text.trim().is_empty() {
        match context.session.debug_program() {
            Err(SessionError::NoProgram) => {
                return usage("give :debug some text or a file, or :asm a program first");
            }
            outcome => outcome?,
        }
    } else if path.is_file() || is_missing_file(context) {
        context.session.debug_file(&path)?
    } else {
        let source = context.source_of(text);
        context.session.debug_text(source)?
    };
    context.report(outcome)
}

pub fn step(context: &mut Context, times: &str) -> CommandResult {
    advance(context, Motion::Steps(steps(times)?))
}

pub fn next(context: &mut Context, _: &str) -> CommandResult {
    advance(context, Motion::Over)
}

pub fn finish(context: &mut Context, _: &str) -> CommandResult {
    advance(context, Motion::Out)
}

pub fn resume(context: &mut Context, hits: &str) -> CommandResult {
    advance(context, Motion::Continue(steps(hits)?))
}

pub fn until(context: &mut Context, text: &str) -> CommandResult {
    let (place, asked) = stopping::place(context, text)?;
    let condition = None;
    let (point, status) = context
        .session
        .check_point(Point::Break { place, condition })?;
    let remarks = view::point_remarks(&point, &status, asked, false);
    if !remarks.is_empty() {
        let place = point.line().map_or(one_line(text), FileLine::to_string);
        context.print(format!("until {place}{remarks}"))?;
    }
    let outcome = context.session.advance_to(point);
    report_move(context, outcome)
}

pub fn back(context: &mut Context, times: &str) -> CommandResult {
    rewind(context, Rewind::Steps(steps(times)?), "")
}

pub fn reverse(context: &mut Context, _: &str) -> CommandResult {
    rewind(context, Rewind::ToLastHit, "no point is hit before here; ")
}

pub fn stack(context: &mut Context, _: &str) -> CommandResult {
    let stack = context.session.stack()?;
    context.print(view::stack(&stack, context.session)?)
}

pub fn frame(context: &mut Context, level: &str) -> CommandResult {
    let level = parser::optional(level).map(|it| parser::level(it).ok_or(CommandError::WrongForm));
    let Some(level) = context.session.select_frame(level.transpose()?)? else {
        return context.print(view::selected_frame(context.session, None));
    };
    let items = context.session.items(level)?;
    let shown = &items[..items.len().min(MAX_ITEMS_SHOWN)];
    context.print(view::selected_frame(context.session, Some(shown)))?;
    if shown.len() < items.len() {
        context.print(format!("   (of {} items in all)", items.len()))?;
    }
    Ok(())
}

pub fn up(context: &mut Context, frames: &str) -> CommandResult {
    move_selection(context, Direction::Up, frames, "outermost")
}

pub fn down(context: &mut Context, frames: &str) -> CommandResult {
    move_selection(context, Direction::Down, frames, "innermost")
}

pub fn prelude(context: &mut Context, choice: &str) -> CommandResult {
    context.session.set_shows_hidden(match choice {
        "show" => true,
        "hide" => false,
        _ => return Err(CommandError::WrongForm),
    });
    Ok(())
}

pub fn abort(context: &mut Context, _: &str) -> CommandResult {
    Ok(context.session.abort()?)
}

fn advance(context: &mut Context, motion: Motion) -> CommandResult {
    let outcome = context.session.advance(motion);
    report_move(context, outcome)
}

fn move_selection(
    context: &mut Context,
    direction: Direction,
    frames: &str,
    end: &str,
) -> CommandResult {
    if !context
        .session
        .move_selection(direction, steps(frames)? as usize)?
    {
        context.print(format!("this is the {end} frame"))?;
    }
    context.print(view::selected_frame(context.session, None))?;
    context.print_displays()
}

fn report_move(context: &mut Context, outcome: Result<Outcome, SessionError>) -> CommandResult {
    match outcome {
        Err(error @ SessionError::RunHasFinished) => context.print(format!(
            "{error}; :back goes into it again, and :restart starts it afresh"
        )),
        outcome => context.report(outcome?),
    }
}

fn rewind(context: &mut Context, rewind: Rewind, why_not: &str) -> CommandResult {
    let (outcome, is_as_asked) = context.session.rewind(rewind)?;
    if !is_as_asked {
        context.print(format!("{why_not}this is the first step"))?;
    }
    context.report(outcome)
}

fn steps(times: &str) -> CommandResult<u64> {
    let steps = parser::optional(times).map_or(Some(1), parser::positive);
    steps.ok_or(CommandError::WrongForm)
}
