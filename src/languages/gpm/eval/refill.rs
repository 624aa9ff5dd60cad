//! Reading the next chunk of source, and releasing the chunks that are finished with.

use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::fault_kind::{Exit, FaultKind};
use crate::languages::gpm::stack::{Stacks, Syntax};
use crate::languages::gpm::syntax::{Dialect, Marks};
use crate::source::{Piece, Sources, Span};

/// Reads the top frame's next chunk of input. `false` if it has none. `quote` is where a quote still open began.
pub fn next_chunk(
    stacks: &mut Stacks,
    environment: &mut Environment,
    dialect: &Dialect,
    marks: &Marks,
    stack_limit: usize,
    quote: Option<Span>,
    sources: &mut Sources,
) -> Result<bool, Exit> {
    sweep(stacks, environment, quote, sources);
    let has_no_calls = stacks.collecting.calls.is_empty();
    let Some((top, input)) = stacks.entered.top_input() else {
        return Ok(false);
    };
    // The text of calls still open is kept, to say where they began.
    let open = &mut stacks.collecting.calls[top.calls_outside as usize..];
    let finished = open.first().map_or(top.at, |call| call.mark_at);
    if (top.at - finished) as usize > stack_limit {
        return Err(FaultKind::StackOverflow.into());
    }
    let texts_stored = environment.texts_stored();
    let previous = input.unreferenced_chunk(texts_stored);
    let syntax = Syntax {
        dialect,
        marks,
        has_rem: environment.chain().is_builtin(b"REM"),
    };
    if !input.read_chunk(finished as usize, texts_stored, sources, &syntax)? {
        return Ok(false);
    }
    if let Some(own) = input.own_marks().filter(|own| ***own != *marks) {
        environment.spelling.add(input.source(), own.clone());
        stacks.collecting.keeps_origins = true;
    }
    // Nothing points into most chunks of prose once they are read, so they need not wait for a sweep.
    if let Some(start) = previous.filter(|_| has_no_calls && quote.is_none()) {
        sources.release(start);
    }
    if finished > 0 {
        open.iter_mut().for_each(|call| call.mark_at -= finished);
    }
    (top.at, top.end) = (top.at - finished, input.text().len() as u32);
    Ok(true)
}

/// Lets the host forget streamed source that no message could now point at.
fn sweep(stacks: &Stacks, environment: &Environment, quote: Option<Span>, sources: &mut Sources) {
    // The first test avoids visiting every chain for every chunk.
    if !sources.wants_sweep(0) || !sources.wants_sweep(environment.link_count()) {
        return;
    }
    let stacked = stacks
        .texts()
        .flat_map(|text| text.pieces.iter().copied().map(Piece::span));
    sources.sweep(environment.spans().chain(stacked).chain(quote));
}
