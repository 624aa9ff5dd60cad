//! `gpm903 check`, and the same warnings at the prompt.

#[path = "../common/mod.rs"]
mod common;
mod gpm;
mod ml1;
mod tool;

use common::Folder;

/// Each warning of a command, as its name and place.
fn warnings(folder: &Folder, command: &[&str], input: &str) -> Vec<String> {
    let run = folder.pipe(&[&["check"], command].concat(), input);
    let found = names_and_places(&run.stderr);
    assert_eq!(run.stdout, "");
    assert_eq!(run.status, i32::from(!found.is_empty()), "{}", run.stderr);
    assert_eq!(
        run.stderr.matches("= help: ").count(),
        found.len(),
        "{}",
        run.stderr
    );
    found
}

fn names_and_places(messages: &str) -> Vec<String> {
    let lines: Vec<_> = messages.lines().collect();
    let warning = |pair: &[&str]| {
        let name = pair[0].strip_prefix("warning: ")?.rsplit_once(" [")?.1;
        let place = pair[1].trim().strip_prefix("--> ")?;
        Some(format!(
            "{} {}",
            name.strip_suffix(']')?,
            place.trim_start_matches("<stdin>:")
        ))
    };
    lines.windows(2).filter_map(warning).collect()
}
