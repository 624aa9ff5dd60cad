//! The commands of the 903.

use crate::elliott::machine::Plotter;
use crate::elliott::tape;
use crate::repl::context::{Context, path_of};
use crate::repl::error::{CommandError, CommandResult, usage};
use crate::repl::{parser, view};
use crate::session::{ProgramSummary, SessionError, StoreWord};
use crate::source::count;

/// How many words `:list FROM` shows.
const WORDS_LISTED: u16 = 20;

pub fn asm(context: &mut Context, text: &str) -> CommandResult {
    let path = context.input_path(text);
    let program = if text.trim().is_empty() {
        assemble_output(context)?
    } else if path.is_file() {
        context.session.assemble_file(&path)?
    } else if context.session.language().starts_with_call(text) {
        context.session.ensure_not_stopped()?;
        context.expand(text)?;
        context.session.ensure_not_stopped()?;
        assemble_output(context)?
    } else {
        let source = context.source_of(text);
        match context.session.assemble_text(source) {
            Err(SessionError::Program(_)) if parser::is_file_name(text) => {
                context.session.assemble_file(&path)?
            }
            program => program?,
        }
    };
    print_summary(context, program)
}

pub fn lowl(context: &mut Context, file: &str) -> CommandResult {
    let program = context.session.load_lowl(&context.input_path(file))?;
    print_summary(context, program)
}

pub fn scan(context: &mut Context, files: &str) -> CommandResult {
    let Some(files) = shlex::split(files) else {
        return usage("a quote is not closed");
    };
    let files = files.iter().map(|file| context.input_path(file)).collect();
    let program = context.session.load_scan(files)?;
    print_summary(context, program)
}

pub fn run(context: &mut Context, address: &str) -> CommandResult {
    let outcome = context.session.run_program(parser::optional(address))?;
    context.report(outcome)
}

pub fn boot(context: &mut Context, tape: &str) -> CommandResult {
    let outcome = context.session.boot(&context.input_path(tape))?;
    context.report(outcome)
}

pub fn reader(context: &mut Context, tape: &str) -> CommandResult {
    let outcome = context.session.load_reader(&context.input_path(tape))?;
    outcome.map_or(Ok(()), |outcome| context.report(outcome))
}

pub fn set(context: &mut Context, assignment: &str) -> CommandResult {
    let (place, value) = parser::assignment(assignment).ok_or(CommandError::WrongForm)?;
    Ok(context.session.set_word(place, value)?)
}

pub fn regs(context: &mut Context, _: &str) -> CommandResult {
    context.print(view::registers(context.session.machine()))
}

pub fn mem(context: &mut Context, range: &str) -> CommandResult {
    context.print(view::dump(words(context, range, 1)?))
}

pub fn list(context: &mut Context, range: &str) -> CommandResult {
    let session = &context.session;
    let words = match range {
        "" => match session.machine().listing(session.is_machine_stopped()) {
            Err(error @ SessionError::NoProgram) => {
                return usage(format!(
                    "{error}, and no file has been read; :asm or :load gives one"
                ));
            }
            words => words?,
        },
        _ => words(context, range, WORDS_LISTED)?,
    };
    context.print(view::listing(words, session))
}

pub fn punch(context: &mut Context, file: &str) -> CommandResult {
    Ok(context.session.set_punch_file(&path_of(file))?)
}

pub fn plot(context: &mut Context, file: &str) -> CommandResult {
    context.session.write_plot(&path_of(file))?;
    if context.session.machine().plotter().is_truncated() {
        let max = Plotter::MAX_VERTICES;
        context.print(format!("only the first {max} points were kept"))?;
    }
    Ok(())
}

pub fn tape(context: &mut Context, file: &str) -> CommandResult {
    let rows = match file {
        "" => context.session.machine().punched().to_vec(),
        _ => context.session.read_tape(&context.input_path(file))?,
    };
    context.print(count(rows.len(), "row"))?;
    tape::draw(&rows).try_for_each(|length| context.print(format!("\n{length}")))
}

fn assemble_output(context: &mut Context) -> CommandResult<ProgramSummary> {
    match context.session.assemble_output() {
        Err(error @ SessionError::OutputIsFromMachine) => usage(format!(
            "{error}; expand the macros again, or give :asm some text"
        )),
        program => Ok(program?),
    }
}

fn print_summary(context: &Context, program: ProgramSummary) -> CommandResult {
    context.print(view::program_summary(program))
}

/// `FROM [TO]`, where without `TO` there are `count` words.
fn words(context: &Context, range: &str, count: u16) -> CommandResult<Vec<StoreWord>> {
    let (from, to) = parser::first_word(range);
    let elliott = context.session.machine();
    Ok(elliott.words(from, parser::optional(to), count)?)
}
