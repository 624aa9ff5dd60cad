//! The macro languages, their saved chains, and m4's frozen files.

use super::LIMITS;
use super::host::OneFileHost;
use crate::debug::Checker;
use crate::engine::{Engine, Failure, Limits, MacroEngine, Observer, Unobserved};
use crate::languages::Language;
use crate::languages::gpm::DIALECTS;
use crate::languages::m4::{Audience, Invocation, M4, Operand};

/// Each step of m4 may copy all that its stack holds, which is slow to follow in a larger one.
const M4_LIMITS: Limits = Limits {
    stack: 32 << 10,
    ..LIMITS
};

/// Runs the text in every dialect.
pub fn gpm(bytes: &[u8]) {
    for dialect in &DIALECTS {
        expand(dialect.name, bytes, LIMITS);
    }
}

/// Runs the text in each of the two.
pub fn ml1_and_sap(bytes: &[u8]) {
    expand("ml1", bytes, LIMITS);
    expand("sap", bytes, LIMITS);
}

/// Takes the bytes as a program, as the debugger and the command each do, and as a frozen file.
pub fn m4(bytes: &[u8]) {
    expand("m4", bytes, M4_LIMITS);
    for operand in [
        Operand::File(b"file".into()),
        Operand::Reload(b"file".into()),
    ] {
        let Some(counted) = run_command(&operand, bytes, M4_LIMITS) else {
            continue;
        };
        // Only a run with no step limit takes the batch loop. This one is now known to end.
        let uncounted = run_command(&operand, bytes, Limits::default());
        assert!(
            uncounted.as_ref() == Some(&counted),
            "the batch loop differs"
        );
        let reload = Operand::Reload(b"file".into());
        let again = run_command(&reload, &counted.frozen, Limits::default());
        let again = again.expect("a frozen file loads");
        assert!(again.frozen == counted.frozen, "a frozen file changed");
    }
}

#[derive(PartialEq)]
struct Results {
    output: Vec<u8>,
    frozen: Vec<u8>,
}

/// `None` unless m4 reads to the end.
fn run_command(operand: &Operand, file: &[u8], limits: Limits) -> Option<Results> {
    let invocation = Invocation {
        operands: vec![operand.clone()],
        ..Invocation::default()
    };
    let mut m4 = M4::invoke(invocation, Audience::Program, limits);
    let (mut host, mut frozen) = (OneFileHost::new(file), Vec::new());
    m4.run(&mut host, &mut Unobserved).ok()?;
    m4.freeze(&mut frozen).ok()?;
    let output = host.output;
    m4.has_read_all().then_some(Results { output, frozen })
}

/// The shortcuts must give the output that a checked run does, and the chain that is left must load again.
fn expand(dialect: &str, bytes: &[u8], limits: Limits) {
    let (mut batch, mut checked) = (OneFileHost::new(bytes), OneFileHost::new(bytes));
    let (text, mut checker) = (String::from_utf8_lossy(bytes), Checker::new(2));
    let endings = (
        run(dialect, &text, limits, &mut batch, &mut Unobserved),
        run(dialect, &text, limits, &mut checked, &mut checker),
    );
    for warning in checker.into_groups().flat_map(|it| it.diagnostics) {
        warning.render(&checked.sources, false);
    }
    let (Ok(_), Ok(language)) = endings else {
        return;
    };
    assert!(batch.output == checked.output, "{dialect}: outputs differ");
    if let Ok(chain) = language.chain_source(&checked.sources) {
        let host = &mut OneFileHost::new(&[]);
        if let Err(message) = run(dialect, &chain, Limits::default(), host, &mut Unobserved) {
            panic!("{dialect}: a saved chain does not load\n{chain}\n{message}");
        }
    }
}

fn run(
    dialect: &str,
    text: &str,
    limits: Limits,
    host: &mut OneFileHost,
    observer: &mut impl Observer,
) -> Result<Language, String> {
    let dialect = Language::dialect_of_saved_chain(text)
        .transpose()?
        .unwrap_or(dialect);
    let mut language = Language::new(dialect, limits).expect("the dialect is a known one");
    language.start_file(host.sources.add_text("file", text), text);
    match language.run(host, observer) {
        Ok(_) => Ok(language),
        Err(Failure::Fault(fault)) => Err(fault.render(&host.sources, false)),
        Err(failure) => Err(failure.to_string()),
    }
}
