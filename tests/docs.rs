//! Runs every example in the README, the docs and `transcripts/`, a page at a time, in a copy of the shipped files.
//!
//! | Fence | What is done with it |
//! |---|---|
//! | `LANG file=NAME` | written to that file |
//! | `console` | each `$` line is run by `bash`, and must print the lines after it; `check` must be silent on its macros |
//! | `repl` | the lines after the prompts are typed at a fresh REPL, which must print the whole transcript |
//! | `terminal` | the same at a shell in a pseudo-terminal, which lasts for the whole page |
//! | `rust` | run as a documentation test of the library |
//! | `sh`, `text` | nothing: these are commands that need more than the checkout, and pictures |
//!
//! In what is expected, a line `...` stands for any lines. A command must fail if it is expected to
//! print an error, and must otherwise succeed.

mod common;

use common::{BINARY, Folder, from_terminal, project, run_trials, trials_of};
use rexpect::session::PtySession;
use std::path::Path;
use std::process::{Command, Stdio};

fn main() {
    if cfg!(unix) {
        let folders = ["", "docs", "tests/transcripts"].map(|name| project().join(name));
        let trials = folders.iter().flat_map(|it| trials_of(it, "md", page));
        run_trials(trials.collect());
    }
}

fn page(path: &Path) {
    let folder = Folder::with_shipped_files();
    let text = std::fs::read_to_string(path).unwrap();
    if path.starts_with(project().join("docs")) {
        assert_is_in_readme(path.strip_prefix(project()).unwrap());
    }
    let mut terminal = None;
    for (info, body) in fences(&text) {
        match info.split_once("file=") {
            Some((_, name)) => folder.write(name, body),
            None if info == "console" => console(&body, &folder),
            None if info == "repl" => transcript(&body, &folder),
            None if info == "terminal" => {
                let terminal = terminal.get_or_insert_with(|| Terminal::start(&folder));
                terminal.type_in(&body);
            }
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

fn assert_is_in_readme(page: &Path) {
    let readme = std::fs::read_to_string(project().join("README.md")).unwrap();
    let link = format!("({})", page.display());
    assert!(readme.contains(&link), "the README does not list {link}");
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
        assert_matches(expected, &shell(command, expected, folder), command);
        if !expected.contains("error: ") {
            assert_draws_no_warning(command, folder);
        }
    }
}

/// Runs a macro language's command again, under `check`.
fn assert_draws_no_warning(command: &str, folder: &Folder) {
    let jobs = ["gpm903 expand", "gpm903 ml1", "gpm903 asm --expand"];
    let Some(at) = jobs.iter().find_map(|job| command.find(job)) else {
        return;
    };
    let (input, job) = command.split_at(at + "gpm903".len());
    let job = job.split(['|', '>', '&']).next().unwrap();
    let mut command = bash(folder);
    let command = command
        .args(["-c", &format!("{input} check{job}")])
        .stdin(Stdio::null());
    let messages = String::from_utf8(command.output().unwrap().stderr).unwrap();
    assert!(!messages.contains("warning:"), "{job}\n{messages}");
}

fn transcript(body: &str, folder: &Folder) {
    let is_prompt = |word: &str| {
        let name = word.trim_end_matches(['>', '?']).split(':').next().unwrap();
        word.ends_with(['>', '?']) && ["gpm", "m4", "ml1", "sap", "903", "..."].contains(&name)
    };
    let starts_entry = |line: &&str| is_prompt(line.split(' ').next().unwrap());
    let last_output: Vec<_> = body
        .lines()
        .rev()
        .take_while(|it| !starts_entry(it))
        .collect();
    let last_output = last_output.join("\n");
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
        &shell("gpm903 run --echo '<prompt>'", &last_output, folder),
        "a transcript",
    );
}

fn bash(folder: &Folder) -> Command {
    let binaries = Path::new(BINARY).parent().unwrap().display();
    let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
    let mut command = Command::new("bash");
    command.current_dir(folder.path("")).env("PATH", path);
    command.env("NO_COLOR", "1").env_remove("COLUMNS");
    command
}

struct Terminal {
    session: PtySession,
    prompt: String,
}

impl Terminal {
    const PROMPT: &str = r"(?m)^(\$|(gpm|m4|ml1|sap|903)(:\d+)?>) ";

    fn start(folder: &Folder) -> Self {
        let mut command = bash(folder);
        let start = "stty cols 100 rows 50; PS1='$ ' exec bash --norc --noediting";
        command.args(["-c", start]).env("TERM", "dumb");
        for variable in ["MAKEFLAGS", "MAKELEVEL", "PROMPT_COMMAND"] {
            command.env_remove(variable);
        }
        command.env("HISTFILE", folder.path("history"));
        let mut session = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
        // An interactive shell ignores the polite request to end.
        session.process_mut().set_kill_timeout(Some(0));
        let (_, prompt) = session.exp_regex(Self::PROMPT).unwrap();
        Self { session, prompt }
    }

    fn type_in(&mut self, body: &str) {
        let has_language = |word: &str| ["gpm", "m4"].iter().any(|it| word.starts_with(it));
        let is_prompt = |word: &str| word == "$" || has_language(word) && word.ends_with('>');
        let lines = body.lines().filter_map(|line| line.split_once(' '));
        let mut shown = String::new();
        for (_, typed) in lines.filter(|(word, _)| is_prompt(word)) {
            self.session.send_line(typed).unwrap();
            let (answer, prompt) = self.session.exp_regex(Self::PROMPT).unwrap();
            let prompt = std::mem::replace(&mut self.prompt, prompt);
            shown += &format!("{prompt}{typed}\n{answer}");
        }
        assert_matches(body, &from_terminal(&shown), "a terminal");
    }
}

/// Standard output and standard error together. `last_output` says whether it must fail.
fn shell(command: &str, last_output: &str, folder: &Folder) -> String {
    let output = bash(folder)
        .args(["-o", "pipefail", "-c", &format!("exec 2>&1\n{command}")])
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    let is_error = |line: &str| line.starts_with("error:");
    let must_fail = last_output.lines().any(is_error) && !command.ends_with("echo $?");
    assert_eq!(output.status.success(), !must_fail, "{command}\n{printed}");
    printed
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
