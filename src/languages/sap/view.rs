//! Calls and introductions as the debugger's frames and links.

use super::body::Body;
use super::call::CallKind;
use super::chain::{Chain, Entry};
use super::cursor::Cursor;
use super::introduction::{Introduction, Source};
use super::layout::Layout;
use super::parameters::{Parameters, actual_excerpt};
use super::stack::Stack;
use super::text::lossy_string;
use crate::engine::{Frame, FrameState, Link, MAX_ITEMS_SHOWN, Scan, Scope, excerpt};
use crate::source::{Span, count};

/// The frame of the call at `level`. `has_returned` says that the newest call has just returned.
pub fn build_frame(stack: &Stack, layout: &Layout, level: usize, has_returned: bool) -> Frame {
    let call = &stack.calls[level];
    let mut frame = Frame {
        name: call.name.clone(),
        items: call.item_excerpts(MAX_ITEMS_SHOWN),
        called_at: Some(call.called_at),
        ..Frame::default()
    };
    if has_returned && level + 1 == stack.calls.len() {
        frame.state = FrameState::Gave(layout.since(call.result_start));
    }
    match &call.kind {
        CallKind::Insert(introduction, parameters) => {
            frame.scan = Some(point_of_scan(&stack.cursors[call.cursor_base]));
            frame.defined_at = Some(introduction.identifier.span().start);
            frame.details = details(introduction, Some(&parameters.body));
        }
        CallKind::Ignore => {
            frame.details = vec!["not introduced, and alone on its line, so ignored".into()]
        }
        CallKind::Introduce(_) => {}
    }
    frame
}

fn point_of_scan(cursor: &Cursor) -> Scan {
    let (before, after) = (cursor.whole.before(&cursor.rest), &cursor.rest);
    let next = if after.is_empty() {
        before.char_indices().next_back().map(|(last, _)| last)
    } else {
        Some(before.len())
    };
    Scan {
        before: lossy_string(excerpt::tail(before.as_bytes())),
        after: lossy_string(excerpt::head(after.as_bytes())),
        span: next.map(|offset| Span::at(before.span().start.advance(offset))),
    }
}

/// The parameters of the call at a level, if one is given, and then the introductions, newest
/// first.
pub fn build_links(chain: &Chain, call: Option<(usize, &Parameters)>) -> Vec<Link> {
    let mut links = Vec::new();
    if let Some((level, parameters)) = call {
        let pairs = parameters.body.formals.iter().zip(&parameters.actuals);
        links.extend(pairs.map(|(formal, actual)| Link {
            name: formal.clone(),
            text: actual_excerpt(actual),
            scope: Scope::Local(level),
            defined_at: Some(parameters.called_at.start),
            traced: false,
            hidden: false,
            details: vec![format!("a parameter of {}", parameters.name)],
        }));
    }
    for Entry { introduction, .. } in chain.oldest_first().into_iter().rev() {
        let (name, body) = (introduction.key(), introduction.body());
        links.push(Link {
            hidden: call.is_some_and(|(_, parameters)| parameters.is_formal(&name)),
            name,
            text: body.map(|body| body.text.to_string()).unwrap_or_default(),
            scope: Scope::Global,
            defined_at: Some(introduction.identifier.span().start),
            traced: false,
            details: details(introduction, body),
        });
    }
    links
}

/// What `:show` and a frame say of an introduction, besides its text.
fn details(introduction: &Introduction, body: Option<&Body>) -> Vec<String> {
    let formals = body.map(|body| {
        body.formals
            .iter()
            .take(MAX_ITEMS_SHOWN)
            .cloned()
            .collect::<Vec<_>>()
    });
    let source = match introduction.source {
        Source::Reader => Some("from the reader".into()),
        Source::Typewriter => Some("from the typewriter".into()),
        _ => None,
    };
    let lines = [
        formals
            .filter(|formals| !formals.is_empty())
            .map(|formals| format!("parameters: {}", formals.join(", "))),
        introduction
            .deletes
            .map(|number| format!("deletes {}", count(number, "instruction"))),
        source,
    ];
    lines.into_iter().flatten().collect()
}
