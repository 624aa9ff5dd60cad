//! The scanner: it evaluates the top frame's text until something happens that is more than copying.

use super::Gpm;
use super::block::{BLOCK, skip_quoted};
use super::dialect::{Parameters, Stray};
use super::inspect::Deed;
use super::mistake::Mistake;
use super::role::{self, Cell};
use super::stack::Body;
use crate::engine::{FLUSH_BYTES, Observer};
use std::ops::Range;

/// Why the scanner stopped.
pub enum Stop {
    /// The innermost open call is complete.
    CallEnd,
    TextEnd,
    /// It has read a parameter mark, and the substitution needs more care than it takes.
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

impl Gpm {
    #[inline(never)]
    pub(super) fn scan<O: Observer>(&mut self, observer: &mut O) -> Stop {
        let Self {
            collecting,
            entered,
            dialect,
            marks,
            ..
        } = self;
        let frame = &entered.top;
        let text = entered.text_of(frame);
        let (mut at, end) = (frame.at as usize, frame.end as usize);
        let stop = loop {
            let starts_call = text.bytes[at] == role::CALL;
            let mark_at = if starts_call {
                at
            } else {
                collecting.extend_to_mark(text.bytes, at..end)
            };
            if O::TRACKS_TEXT {
                collecting.text.copy_origins(
                    text,
                    at..mark_at,
                    entered.carrying(Deed::Text, marks, observer),
                );
            }
            if mark_at == end {
                at = end;
                break Stop::TextEnd;
            }
            at = mark_at + 1;
            match text.bytes[mark_at] {
                mark @ (role::CALL | role::LIBRARY_CALL) => {
                    collecting.open_call(mark_at, mark == role::LIBRARY_CALL)
                }
                role::END if collecting.calls.len() > frame.calls_outside as usize => {
                    collecting.end_item();
                    break Stop::CallEnd;
                }
                role::OPEN_QUOTE => {
                    let (close_at, depth) = skip_quoted(text.bytes, at..end, 1);
                    // Marks reach an item only in quotes, so these origins alone can locate any fault.
                    collecting.text.append(
                        text,
                        at..close_at,
                        entered.carrying(Deed::Text, marks, observer),
                    );
                    at = end.min(close_at + 1);
                    if depth > 0 {
                        break Stop::InQuote {
                            opened_at: mark_at as u32,
                            depth,
                        };
                    }
                }
                role::PARAMETER if !frame.reads_source() => {
                    let number =
                        parameter_number(&text.bytes[at..end], dialect.parameters, |_| None);
                    match number {
                        Some((number, len))
                            if entered.give_short_item(number, collecting, marks, observer) =>
                        {
                            at += len
                        }
                        _ => break Stop::Parameter,
                    }
                }
                role::LAYOUT => {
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

    /// Substitutes the parameter whose mark has just been read. `true` if that leaves more output than should be held.
    pub(super) fn substitute(&mut self, observer: &mut impl Observer) -> Result<bool, Mistake> {
        let Self {
            collecting,
            entered,
            dialect,
            marks,
            ..
        } = self;
        let (frame, items) = (&entered.top, entered.top_items());
        let rest = &entered.text_of(frame).bytes[frame.at as usize..frame.end as usize];
        let Some((number, len)) =
            parameter_number(rest, dialect.parameters, |cell| Some(marks.code(cell)))
        else {
            return Err(Mistake::BadArgumentNumber);
        };
        if number >= items.len() {
            return Err(Mistake::NoParameter { number, len });
        }
        if items.holds_definition(number) && !dialect.substitutes_definitions {
            return Err(Mistake::DefinitionInItem { number, len });
        }
        let item = items.range(number);
        collecting.text.append(
            entered.top_view(),
            item.clone(),
            entered.carrying(Deed::Item(number), marks, observer),
        );
        entered.top.at += len as u32;
        // Parameters can multiply a text many times over before the next step.
        if item.len() > BLOCK && collecting.items_exceed(self.limits.stack) {
            return Err(Mistake::StackOverflow);
        }
        Ok(collecting.text.len() > FLUSH_BYTES && collecting.calls.is_empty())
    }

    /// Deals with a mark that has nothing to act on. It is plain text unless it is a fault, or ends the input: `false`.
    pub(super) fn pass_stray(
        &mut self,
        mark: u8,
        observer: &mut impl Observer,
    ) -> Result<bool, Mistake> {
        let Self {
            collecting,
            entered,
            dialect,
            marks,
            ..
        } = self;
        let frame = &entered.top;
        let in_source = matches!(frame.body, Body::Input(_));
        match (mark, dialect.stray_close_quote) {
            (role::PARAMETER, _)
                if dialect.stray_parameter == Stray::Fault
                    && !collecting.calls[frame.calls_outside as usize..].is_empty() =>
            {
                return Err(Mistake::UnquotedParameter);
            }
            (role::END, _) if !in_source && dialect.stray_end == Stray::Fault => {
                return Err(Mistake::UnmatchedEnd);
            }
            (role::CLOSE_QUOTE, Stray::Fault) => return Err(Mistake::UnmatchedClose),
            (role::CLOSE_QUOTE, Stray::EndsInput) => return Ok(false),
            _ => {}
        }
        let at = frame.at as usize;
        collecting.text.append(
            entered.text_of(frame),
            at - 1..at,
            entered.carrying(Deed::Text, marks, observer),
        );
        Ok(true)
    }
}

/// Where the newlines that start `range` end.
pub fn skip_newlines(text: &[u8], range: Range<usize>) -> usize {
    range.start
        + text[range]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count()
}

/// The number that starts `text`, and its length. `code` gives the character code of a cell.
#[inline(always)]
pub fn parameter_number(
    text: &[u8],
    style: Parameters,
    code: impl Fn(Cell) -> Option<i64>,
) -> Option<(usize, usize)> {
    match (*text.first()?, style) {
        (b'0'..=b'9', Parameters::Decimal) => {
            let digits = text.iter().take_while(|byte| byte.is_ascii_digit());
            Some(digits.fold((0, 0), |(number, len): (usize, _), digit| {
                (
                    number
                        .saturating_mul(10)
                        .saturating_add(usize::from(digit - b'0')),
                    len + 1,
                )
            }))
        }
        (digit @ b'0'..=b'9', _) => Some((usize::from(digit - b'0'), 1)),
        (letter @ b'A'..=b'Z', Parameters::DigitOrCapital) => {
            Some((usize::from(letter - b'A') + 10, 1))
        }
        (_, Parameters::CharacterCode) => {
            let (cell, len) = Cell::first(text)?;
            Some((
                usize::try_from(code(cell)?.checked_sub(i64::from(b'0'))?).ok()?,
                len,
            ))
        }
        _ => None,
    }
}
