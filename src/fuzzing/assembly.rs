//! SIR and LOWL, and the programs that they make.

use super::LIMITS;
use super::host::OneFileHost;
use crate::elliott::machine::StoreSize;
use crate::elliott::sir;
use crate::lowl::Executable;
use crate::source::Diagnostic;

/// Takes the text as a program in each of the two, and runs it.
pub fn assembly(bytes: &[u8]) {
    let (text, mut host) = (String::from_utf8_lossy(bytes), OneFileHost::new(bytes));
    let source = host.sources.add_text("file", &text);
    let mut messages: Vec<Diagnostic> = Vec::new();
    match sir::assemble(&host.sources, &[source]) {
        Ok(program) => {
            program.listing(&host.sources);
            messages.extend(program.tape().err());
            let program = crate::assemble(&text).expect("the library assembles it too");
            let _ = crate::Elliott903::new(&program).run(LIMITS.steps);
        }
        Err(errors) => messages.extend(errors),
    }
    match Executable::build(&mut host, source, StoreSize::default()) {
        Ok(executable) => {
            let mut machine = executable.machine();
            let stop = machine.run(LIMITS.steps);
            messages.extend(stop.and_then(|it| executable.fault(it, &machine, &host.sources)));
            messages.extend(executable.tape().err());
            executable.sizes();
        }
        Err(errors) => messages.extend(errors),
    }
    for message in messages {
        message.render(&host.sources, false);
    }
}
