//! The scanner: it evaluates the top frame's text until something more than copying is needed.

use crate::engine::Observer;
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::stack::{CopyReason, Stacks};
use crate::languages::gpm::syntax::{Dialect, Marks, Stray};
use crate::languages::gpm::text::{BLOCK, mark, skip_newlines, skip_quoted};

/// Why the scanner stopped.
pub enum Stop {
    /// The innermost open call is complete.
    CallEnd,
    TextEnd,
    /// It has read a parameter mark, and the substitution needs the general path, [`substitute`].
    Parameter,
    /// It has read a mark that has nothing to act on.
    Stray(u8),
    /// The text ended inside `depth` quotes, the outermost of which opened at `opened_at`.
    InQuote {
        opened_at: u32,
        depth: u32,
    },
    /// The text ended while a layout mark was dropping newlines.
    InLayout,
}

#[inline(never)]
pub fn scan<O: Observer>(
    stacks: &mut Stacks,
    dialect: &Dialect,
    marks: &Marks,
    observer: &mut O,
) -> Stop {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let frame = &entered.top;
    let text = entered.text_of(frame);
    let (mut at, end) = (frame.at as usize, frame.end as usize);
    let stop = loop {
        let starts_call = text.bytes[at] == mark::CALL;
        let mark_at = if starts_call {
            at
        } else {
            collecting.extend_to_mark(text.bytes, at..end)
        };
        if O::TRACKS_TEXT || collecting.keeps_origins && collecting.calls.is_empty() {
            collecting.text.copy_origins(
                text,
                at..mark_at,
                entered.origin_mapper(CopyReason::Evaluated, marks, observer),
            );
        }
        if mark_at == end {
            at = end;
            break Stop::TextEnd;
        }
        at = mark_at + 1;
        match text.bytes[mark_at] {
            mark @ (mark::CALL | mark::LIBRARY_CALL) => {
                collecting.open_call(mark_at, mark == mark::LIBRARY_CALL)
            }
            mark::END if collecting.calls.len() > frame.calls_outside as usize => {
                collecting.end_item();
                break Stop::CallEnd;
            }
            mark::OPEN_QUOTE => {
                let (close_at, depth) = skip_quoted(text.bytes, at..end, 1);
                // Marks reach an item only in quotes, so a batch run needs only these origins to locate a fault.
                collecting.text.append(
                    text,
                    at..close_at,
                    entered.origin_mapper(CopyReason::Evaluated, marks, observer),
                );
                at = end.min(close_at + 1);
                if depth > 0 {
                    break Stop::InQuote {
                        opened_at: mark_at as u32,
                        depth,
                    };
                }
            }
            mark::PARAMETER if frame.has_parameters() => {
                let number = dialect.parameters.parse(&text.bytes[at..end], |_| None);
                match number {
                    Some((number, len))
                        if entered.substitute_short_item(number, collecting, marks, observer) =>
                    {
                        at += len
                    }
                    _ => break Stop::Parameter,
                }
            }
            mark::PARAMETER if !frame.reads_source() => break Stop::Parameter,
            mark::LAYOUT => {
                at = skip_newlines(text.bytes, at..end);
                if at == end && frame.reads_source() {
                    break Stop::InLayout;
                }
            }
            mark => break Stop::Stray(mark),
        }
    };
    entered.top.at = at as u32;
    stop
}

/// Substitutes the parameter whose mark has just been read.
pub fn substitute(
    stacks: &mut Stacks,
    dialect: &Dialect,
    marks: &Marks,
    stack_limit: usize,
    observer: &mut impl Observer,
) -> Result<(), FaultKind> {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let (frame, items) = (&entered.top, entered.top_items());
    let rest = &entered.text_of(frame).bytes[frame.at as usize..frame.end as usize];
    let Some((number, len)) = dialect
        .parameters
        .parse(rest, |cell| Some(marks.code(cell)))
    else {
        return Err(FaultKind::BadArgumentNumber);
    };
    if number >= items.len() || !frame.has_parameters() {
        return Err(FaultKind::NoParameter { number, len });
    }
    if items.holds_definition(number) && !dialect.substitutes_definitions {
        return Err(FaultKind::DefinitionInItem { number, len });
    }
    let item = items.range(number);
    collecting.text.append(
        entered.top_view(),
        item.clone(),
        entered.origin_mapper(CopyReason::Substituted(number), marks, observer),
    );
    entered.top.at += len as u32;
    // A text can repeat a long item many times before the next step checks the stack.
    if item.len() > BLOCK && collecting.items_exceed(stack_limit) {
        return Err(FaultKind::StackOverflow);
    }
    Ok(())
}

/// Copies a mark that has nothing to act on as plain text, unless the dialect makes it a fault. `false` if it ends the input.
pub fn handle_stray(
    stacks: &mut Stacks,
    dialect: &Dialect,
    marks: &Marks,
    mark: u8,
    observer: &mut impl Observer,
) -> Result<bool, FaultKind> {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let frame = &entered.top;
    let in_source = frame.reads_source();
    match (mark, dialect.stray_close_quote) {
        (mark::PARAMETER, _)
            if dialect.stray_parameter == Stray::Fault
                && !collecting.calls[frame.calls_outside as usize..].is_empty() =>
        {
            return Err(FaultKind::UnquotedParameter);
        }
        (mark::END, _) if !in_source && dialect.stray_end == Stray::Fault => {
            return Err(FaultKind::UnmatchedEnd);
        }
        (mark::CLOSE_QUOTE, Stray::Fault) => return Err(FaultKind::UnmatchedClose),
        (mark::CLOSE_QUOTE, Stray::EndsInput) => return Ok(false),
        _ => {}
    }
    let at = frame.at as usize;
    collecting.text.append(
        entered.text_of(frame),
        at - 1..at,
        entered.origin_mapper(CopyReason::Evaluated, marks, observer),
    );
    Ok(true)
}

/// Copies the unread text as far as the quote that closes `depth` open ones. Returns how many are still open.
pub fn continue_quote(
    stacks: &mut Stacks,
    marks: &Marks,
    depth: u32,
    observer: &mut impl Observer,
) -> u32 {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let (text, unread) = (entered.text_of(&entered.top), entered.top.unread());
    let (close_at, depth) = skip_quoted(text.bytes, unread.clone(), depth);
    let map_origin = entered.origin_mapper(CopyReason::Evaluated, marks, observer);
    collecting
        .text
        .append(text, unread.start..close_at, map_origin);
    entered.top.at = unread.end.min(close_at + 1) as u32;
    depth
}

/// Drops the newlines that start the unread text, for a layout mark at the end of the chunk before.
pub fn continue_layout(stacks: &mut Stacks) {
    let entered = &mut stacks.entered;
    entered.top.at =
        skip_newlines(entered.text_of(&entered.top).bytes, entered.top.unread()) as u32;
}
