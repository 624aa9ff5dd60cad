//! INCLUDE, IMPORT, VERBATIM and USE, which make the top frame read another source.

use crate::engine::Host;
use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::library::Library;
use crate::languages::gpm::stack::{Entered, Input, InputKind, Stacks};
use crate::languages::gpm::syntax::{Builtin, Marks};
use crate::source::Sources;

/// Starts reading the file that item 1 names. `false` if IMPORT has no need to.
#[inline(never)]
pub fn start_file(
    builtin: Builtin,
    stacks: &mut Stacks,
    environment: &mut Environment,
    marks: &Marks,
    host: &mut dyn Host,
) -> Result<bool, FaultKind> {
    let entered = &mut stacks.entered;
    let from = entered.inputs().last().map(Input::source);
    let opened = host.open(&marks.external(entered.item(1)), from);
    let source = opened.map_err(|error| FaultKind::CannotInclude(Box::new(error)))?;
    let sources = host.sources();
    let mut being_read = entered.inputs().iter().map(|it| sources.path(it.source()));
    let is_open = being_read.any(|path| path.is_some() && path == sources.path(source));
    let kind = match builtin {
        Builtin::Verbatim => InputKind::Verbatim,
        Builtin::Include if is_open => return Err(FaultKind::IncludesItself),
        Builtin::Include => InputKind::File,
        _ if !is_open && environment.chain_mut().add_import(sources.version(source)) => {
            InputKind::Import(stacks.collecting.begin_discard())
        }
        _ => {
            sources.close(source);
            return Ok(false);
        }
    };
    entered.start_input(Input::new(source, kind));
    Ok(true)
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
        for &(name, builtin) in library.builtins {
            environment.chain_mut().add_builtin(name, builtin);
        }
        let input = Input::of_library(library, sources);
        environment.add_library_source(input.source());
        entered.start_input(input);
    }
    is_new
}
