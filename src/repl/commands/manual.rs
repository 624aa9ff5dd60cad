//! What `:help` says of a command. It is the command's section of the manual, whose examples are tested.

use colored::Colorize;

const PAGE: &str = include_str!("../../../docs/commands.md");

/// The prose and the example of the section that names this command, with the prose in lines of `width`.
pub fn explanation(name: &str, width: usize) -> Option<String> {
    let (prose, example) = section(name)?;
    let paragraph = |text: &str| {
        let plain = text.trim().replace('\n', " ").replace('`', "");
        textwrap::indent(&textwrap::fill(&plain, width), "  ") + "\n\n"
    };
    let example_line = |line: &str| match line.split_once("> ") {
        Some((prompt, typed)) if !prompt.contains(' ') => {
            format!("  {} {}\n", format!("{prompt}>").dimmed(), typed.bold())
        }
        _ => format!("  {line}\n"),
    };
    let prose = prose.trim().split("\n\n").map(paragraph);
    Some(prose.chain(example.lines().map(example_line)).collect())
}

/// A section's heading lists its commands.
fn section(name: &str) -> Option<(&'static str, &'static str)> {
    let sections = PAGE.split("\n### ").filter_map(|it| it.split_once('\n'));
    let has_name = |heading: &str| heading.split(", ").any(|it| it.get(1..) == Some(name));
    let (_, body) = sections.into_iter().find(|(it, _)| has_name(it))?;
    let (prose, rest) = body.split_once("```repl\n")?;
    Some((prose, rest.split_once("```")?.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::repl::commands::table::COMMANDS;

    #[test]
    fn every_command_has_an_example_that_uses_it() {
        for name in COMMANDS.iter().map(|command| command.name()) {
            let (prose, example) = section(name).unwrap_or_else(|| panic!("no :{name}"));
            assert!(example.contains(&format!("> :{name}")), "{name}");
            assert!(!prose.contains("]("), "a terminal cannot follow a link");
        }
    }
}
