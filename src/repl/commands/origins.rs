//! `:why`.

use crate::engine::TextCopy;
use crate::repl::table::misused;
use crate::repl::world::INTERRUPTED;
use crate::repl::{Refusal, Repl, parser};
use crate::source::{Diagnostic, Sources, Span, count, one_line, shorten};
use crate::terminal;

/// A longer journey is told by its two ends.
const MOST_CARRIERS_LISTED: usize = 20;

impl Repl {
    pub(in crate::repl) fn why(&mut self, place: &str) -> Result<(), Refusal> {
        let Some((line, column)) = parser::place(place) else {
            return misused("why");
        };
        let shows_hidden = self.shows_hidden;
        let (run, world) = self.latest()?;
        if run.machine().is_some() {
            return Refusal::usage(
                "the last output came from the 903; :list shows where its instructions came from",
            );
        }
        let (offset, column, character) = find(run.debugger.output(), line, column)?;
        let subject = format!("`{}` at {line}:{column}", one_line(&character.to_string()));
        let journey = run.debugger.why(offset, &INTERRUPTED, world);
        world.need_no_interrupt()?;
        let Some(mut journey) = journey else {
            return self.say(format!("the origin of {subject} was not kept"));
        };
        let sources = &world.sources;
        let is_users = |carrier: &TextCopy| {
            carrier
                .called_at
                .is_none_or(|call| !sources.is_built_in(call.start.source()))
        };
        journey
            .carriers
            .retain(|carrier| shows_hidden || is_users(carrier));
        journey.carriers.dedup();

        let title = format!(
            "{subject} was {} here",
            if journey.is_computed {
                "computed"
            } else {
                "written"
            }
        );
        let colour = terminal::supports_colour(&std::io::stdout());
        let mut story = Diagnostic::remark(&title, Span::at(journey.written_at), sources, colour);
        story += &carriage(&journey.carriers, sources);
        if journey.is_incomplete {
            story += "  (the text was copied too often for the later calls to be recorded)\n";
        }
        self.say(story)
    }
}

/// The offset, column and character of a place in the output. A line alone means its first visible character.
fn find(output: &str, line: usize, column: Option<usize>) -> Result<(usize, usize, char), Refusal> {
    let lines = || output.split_inclusive('\n');
    let Some(text) = lines().nth(line - 1) else {
        return Refusal::usage(format!(
            "the last output has {}",
            count(lines().count(), "line")
        ));
    };
    let column = column.unwrap_or_else(|| {
        text.chars()
            .position(|character| !character.is_whitespace())
            .unwrap_or_default()
            + 1
    });
    let Some((within, character)) = text.char_indices().nth(column - 1) else {
        return Refusal::usage(format!(
            "line {line} of the last output has {}",
            count(text.chars().count(), "character")
        ));
    };
    Ok((
        lines().take(line - 1).map(str::len).sum::<usize>() + within,
        column,
        character,
    ))
}

fn carriage(carriers: &[TextCopy], sources: &Sources) -> String {
    let lines = |carriers: &[TextCopy]| -> String {
        let line = |carrier: &TextCopy| {
            let place = carrier
                .called_at
                .and_then(|call| sources.locate(call.start))
                .map(|place| format!(", called at {place},"));
            format!(
                "  {}{} {}\n",
                shorten(&carrier.name, 32),
                place.unwrap_or_default(),
                shorten(&carrier.how, 80)
            )
        };
        carriers.iter().map(line).collect()
    };
    let end = MOST_CARRIERS_LISTED / 2;
    match carriers.len() {
        0 => "and went straight to the output\n".into(),
        1..=MOST_CARRIERS_LISTED => format!("and was carried by, in order:\n{}", lines(carriers)),
        len => format!(
            "and was carried by, in order:\n{}  … {} …\n{}",
            lines(&carriers[..end]),
            count(len - 2 * end, "more call"),
            lines(&carriers[len - end..])
        ),
    }
}
