//! Decides whether the text after a tape's last `%` is a further program.
//!
//! The period assemblers stopped reading at `%`, so tapes often have data or notes there.

use super::parser::Statements;
use super::syntax::Statement;

/// `rest` is what follows a `%`. If it has no other `%` and is no program, gives its first word.
pub fn find<'a>(rest: Statements<'a>, is_global: impl Fn(&str) -> bool) -> Option<&'a str> {
    let (mut first, mut follows_label) = (None, false);
    // Prose parses as a run of labels, so a label that follows another counts as junk.
    let (mut statements, mut errors, mut extra_labels) = (0, 0, 0);
    for parsed in rest {
        let is_label = matches!(parsed, Ok((Statement::Label(_), _)));
        match parsed {
            Ok((Statement::End, _)) => return None,
            Ok((Statement::Label(name), _)) if !is_global(name) => {
                extra_labels += usize::from(follows_label)
            }
            Ok(_) => statements += 1,
            Err(_) => errors += 1,
        }
        follows_label = is_label;
        first.get_or_insert(parsed.map_or_else(|error| error.text, |(_, text)| text));
    }
    let is_program = match errors {
        0 => statements > 0 || extra_labels == 0,
        _ => statements > errors + extra_labels,
    };
    first.filter(|_| !is_program)
}
