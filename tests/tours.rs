//! What is shipped in `scripts/` and `prelude/` passes its own tests, and draws no warning.

mod common;

use common::{BINARY, Folder, project, run_trials, trials_of};
use libtest_mimic::Trial;
use std::path::Path;
use std::process::Command;

fn main() {
    let mut trials = trials_of(&project().join("scripts"), "repl", tour);
    trials.extend(trials_of(&project().join("prelude"), "gpm", library));
    trials.push(Trial::test("scripts/site", || {
        site();
        Ok(())
    }));
    run_trials(trials);
}

fn tour(path: &Path) {
    let text = std::fs::read_to_string(path).unwrap();
    assert_passes(path, text.matches("\n:expect").count());
    let messages = Folder::empty()
        .run(&["run", path.to_str().unwrap()])
        .message(0);
    assert!(!messages.contains("warning:"), "{messages}");
}

fn library(path: &Path) {
    let text = std::fs::read_to_string(path).unwrap();
    let calls = text.lines().filter_map(|line| line.strip_prefix("## > "));
    assert_passes(path, calls.clone().count());
    let name = path.file_stem().unwrap().to_str().unwrap();
    let sir = text.lines().filter_map(|line| line.strip_prefix("#| "));
    let sir = sir.collect::<Vec<_>>().join("\n");
    let folder = Folder::empty().with("a.sir", &sir);
    for call in calls {
        // Only the prompt has both a machine for the example to read, and warnings.
        let run = match sir.is_empty() {
            true => folder.pipe(&["check", "expand", "--use", name], call),
            false => folder.pipe(&["--use", name], format!(":asm a.sir\n{call}")),
        };
        assert_eq!(run.message(0), "");
    }
}

fn assert_passes(path: &Path, expectations: usize) {
    assert!(expectations > 0, "it checks nothing");
    let summary = Folder::empty()
        .run(&["test", path.to_str().unwrap()])
        .output();
    assert_eq!(summary, format!("{expectations} passed, 0 failed\n"));
}

fn site() {
    let folder = Folder::with_shipped_files();
    let read = |name: &str| folder.read(&format!("scripts/site/{name}"));
    let make = |words: &[&str]| {
        let binaries = Path::new(BINARY).parent().unwrap().display();
        let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
        let mut command = Command::new("make");
        command
            .current_dir(folder.path("scripts/site"))
            .env("PATH", path)
            .env_remove("MAKEFLAGS");
        let output = command.arg("-s").args(words).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        (
            output.status.success(),
            String::from_utf8(output.stdout).unwrap(),
        )
    };
    make(&["clean"]);
    assert_eq!(
        make(&["all", "check", "test"]),
        (true, "11 passed, 0 failed\n".into())
    );

    let page = read("out/index.html");
    assert!(page.starts_with("<!DOCTYPE html>\n") && page.contains(&read("style.css")));
    assert!(page.contains("<p>Hello, world! Punch turns text into paper tape; it costs $0,"));
    let script = read("install.sh.gpm").replace("⟦VERSION⟧", "2.1");
    let script = script.replace("⟦URL⟧", "https://example.org/punch/?from=home&v=2");
    assert_eq!(read("out/install.sh"), script[script.find("#!").unwrap()..]);
    assert!(read("out/install.html").contains("wc -l &lt; \"$folder/README\" | tr"));

    assert!(make(&["--question"]).0);
    assert!(!make(&["--question", "--what-if=lib/../style.css"]).0);
}
