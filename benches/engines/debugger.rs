//! What long runs cost under the debugger, and how saving a chain scales.

use crate::jobs::{COUNTING_TREE, TREE};
use crate::measure::{Bench, Cost, ROUNDS, median};
use std::io::{self, BufRead, BufReader, Write};
use std::iter::{empty, once};
use std::process::{Child, ChildStdout, Stdio};
use std::time::{Duration, Instant};

/// Each leaf of the tree takes 24 steps.
const LEAVES: u32 = 416_667;

/// Each of these takes 34.
const COUNTED_LEAVES: u32 = 294_118;

/// The end of each round's run is this many leaves further on, so that it lies at another distance from a checkpoint.
const MORE_LEAVES: u32 = 3300;

/// Its last line holds a call that is never made.
const UNUSED: &str = "\n$DEF,UNUSED,<\n$NEVER;>;";

pub fn report(bench: &Bench) -> io::Result<()> {
    println!(
        "\n| Job | Steps | Batch run | `:continue`, name | `:continue`, line | `profile` | `:back`, median | `:back`, slowest | Memory |\n\
         |---|---|---|---|---|---|---|---|---|"
    );
    report_moves(bench, "tree", TREE, LEAVES)?;
    report_moves(bench, "counting tree", COUNTING_TREE, COUNTED_LEAVES)?;
    report_captures(bench)?;
    report_why(bench)
}

/// A `gpm903 debug` that is given one line at a time.
struct Session {
    child: Child,
    printed: io::Lines<BufReader<ChildStdout>>,
    started: Instant,
}

impl Session {
    fn start(bench: &Bench, file: &str) -> io::Result<Self> {
        let (started, mut command) = (Instant::now(), bench.gpm903(&["debug", file]));
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let printed = BufReader::new(child.stdout.take().expect("it is piped")).lines();
        Ok(Self {
            child,
            printed,
            started,
        })
    }

    /// The time from typing a line to the first line of the answer that has `cue`, and that line.
    fn ask(&mut self, line: &str, cue: &str) -> io::Result<(Duration, String)> {
        let (asked, typing) = (
            Instant::now(),
            self.child.stdin.as_mut().expect("it is piped"),
        );
        typing.write_all(format!("{line}\n").as_bytes())?;
        let answer = self
            .printed
            .find(|it| it.as_ref().is_ok_and(|it| it.contains(cue)));
        Ok((asked.elapsed(), answer.expect("the REPL answers")?))
    }

    /// The time that it takes, and the steps of the whole run.
    fn run_to_end(&mut self) -> io::Result<(Duration, String)> {
        let (time, ending) = self.ask(":continue", "finished after")?;
        Ok((time, ending.chars().filter(char::is_ascii_digit).collect()))
    }

    fn end(mut self) -> io::Result<Cost> {
        drop(self.child.stdin.take());
        Cost::of(self.child, self.started)
    }
}

fn report_moves(bench: &Bench, job: &str, macros: &str, leaves: u32) -> io::Result<()> {
    let text = format!("{macros}{UNUSED}");
    let line = format!("job.gpm:{}", text.lines().count());
    let (mut ratios, mut backs, mut costs, mut steps) = (vec![], vec![], vec![], vec![]);
    let mut batches = Vec::new();
    for round in 0..ROUNDS as u32 {
        let call = format!("\n$LEN,$TREE,1,{};;", leaves + round * MORE_LEAVES);
        bench.write("job.gpm", &text, once(call))?;
        let time = |command: &str| bench.time(&mut bench.gpm903(&[command, "job.gpm"]), "ours");
        let (batch, profile) = (time("expand")?.time, time("profile")?.time);
        let (mut runs, mut quickest_back) = (Vec::new(), Duration::MAX);
        for place in ["NEVER", &line] {
            let mut session = Session::start(bench, "job.gpm")?;
            session.ask(&format!(":break {place}"), "1: break")?;
            runs.push(session.run_to_end()?);
            quickest_back = quickest_back.min(session.ask(":back", "#0")?.0);
            costs.push(session.end()?);
        }
        ratios.push([runs[0].0, runs[1].0, profile].map(|it| ratio(it, batch)));
        batches.push(batch);
        backs.push(quickest_back);
        steps.push(runs.swap_remove(0).1);
    }
    let [name, line, profile] = [0, 1, 2].map(|at| median_ratio(ratios.iter().map(|it| it[at])));
    let slowest = backs.iter().max().expect("there are rounds").as_millis();
    let [batch, back] = [batches, backs].map(|it| median(it).as_millis());
    let memory = Cost::median(costs).bytes.div_ceil(1_000_000);
    println!(
        "| {job} | {} to {} | {batch} ms | {name:.2} | {line:.2} | {profile:.2} | {back} ms | {slowest} ms | {memory} MB |",
        steps[0],
        steps[ROUNDS - 1]
    );
    Ok(())
}

/// Each CAPTURE follows a definition of its own, so that no two chains are the same.
fn report_captures(bench: &Bench) -> io::Result<()> {
    const COUNT: u32 = 10_000;
    for (file, count) in [("few.gpm", COUNT), ("many.gpm", 10 * COUNT)] {
        bench.write(
            file,
            "",
            (0..count).map(|n| format!("$DEF,N{n},v{n};$CAPTURE,C{n};")),
        )?;
    }
    let time = |file| {
        bench.time(
            &mut bench.gpm903(&["expand", "--stack", "1G", file]),
            "ours",
        )
    };
    let (mut few, mut many) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        few.push(time("few.gpm")?);
        many.push(time("many.gpm")?);
    }
    let [few, many] = [few, many].map(Cost::median);
    println!(
        "\n| CAPTUREs | Time | Memory | Time at 10× | Memory at 10× | Times as long |\n|---|---|---|---|---|---|\n\
         | {COUNT} | {few} | {many} | {:.1} |",
        many.time.div_duration_f64(few.time)
    );
    Ok(())
}

/// Each job ends its output with the `@` that is asked about. If it has none, that is the text of LATE.
fn report_why(bench: &Bench) -> io::Result<()> {
    let tree = format!("$TREE,1,{LEAVES};");
    let symbols: String = (0..60_000).map(|n| format!("$DEF,N{n},<{n}@>;")).collect();
    let calls: String = (0..600_000)
        .map(|n| format!("$N{};\n", n * 7 % 60_000))
        .collect();
    let jobs = [
        ("gpm", "In the text of a macro that is called throughout", TREE.replace(']', "@") + &tree),
        ("gpm", "In an item, while the whole run goes by", format!("{TREE}$DEF,FIRST,<?1>;$FIRST,@,{tree};")),
        ("gpm", "In one of 60,000 definitions", symbols + &calls),
        ("gpm", "In a definition that the line before made at its end", format!("{TREE}$LEN,{tree};$DEF,LATE,@;")),
        (
            "gpm",
            "Passed on by every call",
            "$DEF,T,<$COND,?1,0,?2,<$T,>$BAR,-,?1,1;<,$T,>$BAR,-,?1,1;<,>?2<;;>;>;$T,17,@;".into(),
        ),
        (
            "ml1",
            "In the text of a macro that is called throughout",
            "MCSKIP MT,<>\nMCINS %.\nMCDEF AT AS @\nMCDEF LOOP AS <%L1.MCSET T2=T2+1\nAT\nMCGO L1 IF 300000 GR T2\n>\nLOOP".into(),
        ),
        (
            "m4",
            "In the text of a macro that is called throughout",
            "define(AT,`@\n')define(LOOP,`ifelse($1,0,,`AT`'LOOP(decr($1))')')LOOP(400000)".into(),
        ),
    ];
    println!(
        "\n| Language | The character is | Steps | Batch run | `:why` | Times the batch run |\n|---|---|---|---|---|---|"
    );
    for (language, title, text) in jobs {
        let file = format!("job.{language}");
        bench.write(&file, &text, empty())?;
        let command = if language == "gpm" {
            "expand"
        } else {
            language
        };
        let (mut batches, mut whys, mut steps) = (Vec::new(), Vec::new(), String::new());
        for _ in 0..ROUNDS {
            batches.push(
                bench
                    .time(&mut bench.gpm903(&[command, &file]), "ours")?
                    .time,
            );
            let mut session = Session::start(bench, &file)?;
            (_, steps) = session.run_to_end()?;
            let (line, column) = match last_place_of('@', &bench.read("ours")?) {
                Some(place) => place,
                None => session.ask("$LATE;", "@").map(|_| (1, 1))?,
            };
            whys.push(
                session
                    .ask(&format!(":why {line}:{column}"), "was written here")?
                    .0,
            );
            session.end()?;
        }
        let [batch, why] = [batches, whys].map(median);
        println!(
            "| {language} | {title} | {steps} | {} ms | {} ms | {:.2} |",
            batch.as_millis(),
            why.as_millis(),
            why.div_duration_f64(batch)
        );
    }
    Ok(())
}

/// The line and column, in ASCII text.
fn last_place_of(character: char, text: &str) -> Option<(usize, usize)> {
    let lines = text.lines().zip(1..);
    let places = lines.filter_map(|(text, line)| Some((line, text.rfind(character)? + 1)));
    places.last()
}

/// In thousandths, which can be sorted.
fn ratio(time: Duration, base: Duration) -> u128 {
    1000 * time.as_nanos() / base.as_nanos()
}

fn median_ratio(ratios: impl Iterator<Item = u128>) -> f64 {
    median(ratios) as f64 / 1000.0
}
