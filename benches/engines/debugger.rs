//! What a run of ten million steps costs under the debugger.

use crate::jobs::TREE;
use crate::measure::{Bench, Cost, ROUNDS, median};
use std::io::{self, BufRead, BufReader, Write};
use std::process::Stdio;
use std::time::{Duration, Instant};

/// Each leaf of the tree takes 24 steps.
const CALL: &str = "$LEN,$TREE,1,416667;;";

/// Its last line holds a call that is never made.
const UNUSED: &str = "\n$DEF,UNUSED,<\n$NEVER;>;";

struct Session {
    steps: String,
    to_the_end: Duration,
    one_back: Duration,
    cost: Cost,
}

pub fn report(bench: &Bench) -> io::Result<()> {
    let text = format!("{TREE}{UNUSED}");
    let line = format!("job.gpm:{}", text.lines().count());
    bench.write("job.gpm", &text, std::iter::once(format!("\n{CALL}")))?;
    let (mut batches, mut profiles) = (Vec::new(), Vec::new());
    let (mut named, mut on_line) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let time = |command: &str| bench.time(&mut bench.gpm903(&[command, "job.gpm"]), "ours");
        batches.push(time("expand")?.time);
        profiles.push(time("profile")?.time);
        named.push(session(bench, "NEVER")?);
        on_line.push(session(bench, &line)?);
    }
    let batch = median(batches);
    let [name, line] = [&named, &on_line].map(|all| median(all.iter().map(|it| it.to_the_end)));
    let [name, line, profile] = [name, line, median(profiles)].map(|it| it.div_duration_f64(batch));
    let back = median(named.iter().map(|session| session.one_back)).as_millis();
    let memory = median(named.iter().map(|session| session.cost.bytes)).div_ceil(1_000_000);
    println!(
        "\n| Steps | `:continue`, name | `:continue`, line | `profile` | `:back` at the end | Memory |\n\
         |---|---|---|---|---|---|\n\
         | {} | {name:.2} | {line:.2} | {profile:.2} | {back} ms | {memory} MB |",
        named[0].steps
    );
    Ok(())
}

/// A run to the end with a breakpoint at `place`, which is never reached.
fn session(bench: &Bench, place: &str) -> io::Result<Session> {
    let started = Instant::now();
    let mut child = bench
        .gpm903(&["debug", "job.gpm"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let (mut typing, printing) = child
        .stdin
        .take()
        .zip(child.stdout.take())
        .expect("both are piped");
    let mut printed = BufReader::new(printing).lines();
    // The time from typing a line to the first line of the answer that starts with `cue`, and that line.
    let mut ask = |line: &str, cue: &str| -> io::Result<(Duration, String)> {
        let asked = Instant::now();
        typing.write_all(format!("{line}\n").as_bytes())?;
        let answer =
            printed.find(|answer| answer.as_ref().is_ok_and(|answer| answer.starts_with(cue)));
        Ok((asked.elapsed(), answer.expect("the REPL answers")?))
    };
    ask(&format!(":break {place}"), "1: break")?;
    let (to_the_end, ending) = ask(":continue", "finished")?;
    let (one_back, _) = ask(":back", "#")?;
    drop(typing);
    let steps = ending.chars().filter(char::is_ascii_digit).collect();
    Ok(Session {
        steps,
        to_the_end,
        one_back,
        cost: Cost::of(child, started)?,
    })
}
