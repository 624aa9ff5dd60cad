//! INCLUDE and USE, which make the top frame read another source.

use crate::engine::Host;
use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::library::Library;
use crate::languages::gpm::stack::{Entered, Input};
use crate::languages::gpm::syntax::Marks;
use crate::source::Sources;

/// Starts reading the file that item 1 names.
pub fn start_file(
    entered: &mut Entered,
    marks: &Marks,
    host: &mut dyn Host,
) -> Result<(), FaultKind> {
    let from = entered.inputs().last().map(Input::source);
    let opened = host.open(&marks.external(entered.item(1)), from);
    let source = opened.map_err(|error| FaultKind::CannotInclude(Box::new(error)))?;
    let sources = host.sources();
    let is_open = |path| {
        entered
            .inputs()
            .iter()
            .any(|input| sources.path(input.source()) == Some(path))
    };
    if sources.path(source).is_some_and(is_open) {
        return Err(FaultKind::IncludesItself);
    }
    entered.start_input(Input::new(source));
    Ok(())
}

pub fn library_named(name: &[u8], marks: &Marks) -> Result<&'static Library, FaultKind> {
    Library::named(&marks.external(name)).ok_or(FaultKind::NoSuchLibrary)
}

/// Starts reading a library. `false` if the chain has it already.
pub fn start_library(
    library: &'static Library,
    entered: &mut Entered,
    environment: &mut Environment,
    sources: &mut Sources,
) -> bool {
    let is_new = environment.chain_mut().add_library(library.name);
    if is_new {
        let input = Input::of_library(library, sources);
        environment.add_library_source(input.source());
        entered.start_input(input);
    }
    is_new
}
