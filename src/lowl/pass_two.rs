//! Pass two: from macro calls to SIR. The work is done by the library `lowl`, on the ordinary engine.

use super::{Translation, run_time};
use crate::elliott::machine::StoreSize;
use crate::engine::{Engine, Failure, Limits, MacroEngine, MemoryHost, SourceMap};
use crate::languages::gpm::{Dialect, Gpm};
use crate::source::{Diagnostic, Sources};

/// Expands what [`pass_one`](super::pass_one) wrote into a whole program for a store of that size.
pub fn pass_two(
    sources: &mut Sources,
    calls: &Translation,
    store: StoreSize,
) -> Result<Translation, Vec<Diagnostic>> {
    let mut host = MemoryHost {
        sources: std::mem::take(sources),
        ..MemoryHost::default()
    };
    let expanded = expand(&mut host, calls, store);
    let MemoryHost {
        sources: returned,
        output: mut text,
        ..
    } = host;
    *sources = returned;
    let map = expanded.map_err(|failure| vec![calls.map_to_lowl(to_diagnostic(failure))])?;
    let line_starts = [0]
        .into_iter()
        .chain(text.match_indices('\n').map(|(newline, _)| newline + 1));
    let statement = |start| {
        calls
            .statement(map.call(map.provenance(start).call?).span?.start)
            .filter(|_| start < text.len())
    };
    let parts = line_starts.map(|start| (start, statement(start))).collect();
    text += &run_time::routines_for(&text);
    let source = sources.add_text(&format!("<SIR for {}>", calls.name), &text);
    Ok(Translation {
        source,
        name: calls.name.clone(),
        warnings: calls.warnings.clone(),
        parts,
        spellings: calls.spellings.clone(),
    })
}

fn expand(
    host: &mut MemoryHost,
    calls: &Translation,
    store: StoreSize,
) -> Result<SourceMap, Failure> {
    let setting = host.sources.add_text(
        "<store>",
        &format!("$USE,lowl;$SET,store size,{};", store.words()),
    );
    let (mut gpm, mut map) = (
        Gpm::new(Dialect::thimbleby(), Limits::default()),
        SourceMap::default(),
    );
    for source in [setting, calls.source] {
        gpm.start(source);
        gpm.run(host, &mut map)?;
    }
    Ok(map)
}

/// The user wrote LOWL, so a macro's fault is shown without GPM's `FAIL:` and trace back.
fn to_diagnostic(failure: Failure) -> Diagnostic {
    let Failure::Fault(fault) = failure else {
        return Diagnostic::error(failure.to_string());
    };
    let title = fault
        .diagnostic
        .title
        .trim_start_matches("FAIL: ")
        .to_owned();
    Diagnostic {
        title,
        ..fault.diagnostic
    }
}
