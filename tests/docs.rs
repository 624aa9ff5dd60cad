//! Runs every example in the README, the docs and `transcripts/`, a page at a time, in a copy of the shipped files.
//!
//! | Fence | What is done with it |
//! |---|---|
//! | `LANG file=NAME` | written to that file |
//! | `console` | each `$` line is run by `sh`, and must print the lines after it |
//! | `repl` | the lines after the prompts are typed at a fresh REPL, which must print the whole transcript |
//! | `rust` | run as a documentation test of the library |
//! | `sh`, `text` | nothing: these are commands that need more than the checkout, and pictures |
//!
//! In what is expected, a line `...` stands for any lines.

#![cfg(unix)]

mod common;

use common::{BINARY, Folder, project};
use rstest::rstest;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[rstest]
fn page(
    #[files("README.md")]
    #[files("docs/*.md")]
    #[files("tests/transcripts/*.md")]
    path: PathBuf,
) {
    let folder = Folder::with_shipped_files();
    let text = std::fs::read_to_string(&path).unwrap();
    for (info, body) in fences(&text) {
        match info.split_once("file=") {
            Some((_, name)) => folder.write(name, body),
            None if info == "console" => console(&body, &folder),
            None if info == "repl" => transcript(&body, &folder),
            None => assert!(
                ["sh", "text", "rust"].contains(&info),
                "no test runs this `{info}` fence:\n{body}"
            ),
        }
    }
    for (_, link) in text
        .match_indices("](")
        .map(|(at, _)| text.split_at(at + 2))
    {
        let target = link.split([')', '#']).next().unwrap();
        let is_file = target.ends_with(".md") || target.ends_with(".repl");
        assert!(
            !is_file || path.with_file_name(target).exists(),
            "broken link to {target}"
        );
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = std::fs::read_to_string(project().join("README.md")).unwrap();
    for page in project().join("docs").read_dir().unwrap() {
        let link = format!("(docs/{})", page.unwrap().file_name().display());
        assert!(readme.contains(&link), "{link}");
    }
}

fn fences(page: &str) -> Vec<(&str, String)> {
    let (mut fences, mut lines) = (Vec::new(), page.lines());
    while let Some(info) = lines.find_map(|line| line.strip_prefix("```")) {
        fences.push((
            info,
            lines
                .by_ref()
                .take_while(|line| *line != "```")
                .map(|line| format!("{line}\n"))
                .collect(),
        ));
    }
    fences
}

fn console(body: &str, folder: &Folder) {
    for example in format!("\n{body}").split("\n$ ").skip(1) {
        let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
        assert_matches(expected, &shell(command, folder), command);
    }
}

fn transcript(body: &str, folder: &Folder) {
    let is_prompt = |word: &str| {
        let name = word.trim_end_matches(['>', '?']).split(':').next().unwrap();
        word.ends_with(['>', '?']) && ["gpm", "ml1", "sap", "903", "..."].contains(&name)
    };
    let typed = body
        .lines()
        .map(|line| line.split_once(' ').unwrap_or((line, "")))
        .filter(|(word, _)| is_prompt(word));
    folder.write(
        "<prompt>",
        typed
            .map(|(_, line)| format!("{line}\n"))
            .collect::<String>(),
    );
    assert_matches(
        body,
        &shell("gpm903 run --echo '<prompt>'", folder),
        "a transcript",
    );
}

/// Standard output and standard error together.
fn shell(command: &str, folder: &Folder) -> String {
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1\n{command}")])
        .current_dir(folder.path(""))
        .env("PATH", path);
    String::from_utf8_lossy(&shell.stdin(Stdio::null()).output().unwrap().stdout).into_owned()
}

fn assert_matches(expected: &str, actual: &str, what: &str) {
    fn matches(expected: &[&str], actual: &[&str]) -> bool {
        match expected.split_first() {
            None => actual.is_empty(),
            Some((&"...", rest)) => {
                (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
            }
            Some((line, rest)) => actual.first() == Some(line) && matches(rest, &actual[1..]),
        }
    }
    let [expected_lines, actual_lines] = [expected, actual].map(|text| {
        text.trim_end()
            .lines()
            .map(str::trim_end)
            .collect::<Vec<_>>()
    });
    assert!(
        matches(&expected_lines, &actual_lines),
        "{what}\n--- expected\n{expected}\n--- printed\n{actual}"
    );
}
