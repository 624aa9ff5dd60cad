//! What a run of ten million steps costs under the debugger.

use crate::jobs::TREE;
use crate::measure::{Bench, Cost, ROUNDS, median};
use std::io::{self, BufRead, BufReader, Write};
use std::process::Stdio;
use std::time::{Duration, Instant};

/// Each leaf of the tree takes 24 steps.
const CALL: &str = "$LEN,$TREE,1,416667;;";

struct Session {
    steps: String,
    to_the_end: Duration,
    one_back: Duration,
    cost: Cost,
}

pub fn report(bench: &Bench) -> io::Result<()> {
    bench.write("job.gpm", TREE, std::iter::once(CALL.into()))?;
    let (mut batches, mut sessions) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        batches.push(
            bench
                .time(&mut bench.gpm903(&["expand", "job.gpm"]), "ours")?
                .time,
        );
        sessions.push(session(bench)?);
    }
    let ratio =
        median(sessions.iter().map(|session| session.to_the_end)).div_duration_f64(median(batches));
    let back = median(sessions.iter().map(|session| session.one_back)).as_millis();
    let memory = median(sessions.iter().map(|session| session.cost.bytes)).div_ceil(1_000_000);
    println!(
        "\n| Steps | `:continue` over the batch run | `:back` at the end | Memory |\n|---|---|---|---|"
    );
    println!(
        "| {} | {ratio:.1} times | {back} ms | {memory} MB |",
        sessions[0].steps
    );
    Ok(())
}

fn session(bench: &Bench) -> io::Result<Session> {
    let started = Instant::now();
    let mut child = bench
        .gpm903(&[])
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
    // A breakpoint that is never reached makes the debugger look at every name.
    ask(&format!("{TREE}\n:break NEVER\n:debug {CALL}"), "#")?;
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
