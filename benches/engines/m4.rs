//! m4 beside GNU m4 on the same text, and a `configure.ac` under the debugger.

use crate::jobs::{Job, letters};
use crate::measure::{Bench, Cost, ROUNDS, median};
use std::io::{self, Write};
use std::iter::{empty, once};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const LIBRARY: &str = "/usr/share/autoconf";

pub static JOBS: [Job; 3] = [
    Job {
        name: "m4: letters",
        size: 200_000,
        ours: |bench, size| {
            let lines = letters(size, |n| format!("OWES(No. {n},12)"));
            ours(bench, "define(OWES,`$1 owes us $2 pounds')", lines)
        },
        peer,
    },
    Job {
        name: "m4: loop",
        size: 1_000_000,
        ours: |bench, size| {
            let text = format!("define(LOOP,`ifelse($1,0,done,`LOOP(decr($1))')')LOOP({size})");
            ours(bench, &text, empty())
        },
        peer,
    },
    Job {
        name: "m4: list",
        size: 3000,
        ours: |bench, size| {
            let each = "define(EACH,`<$1>ifelse($#,1,,`EACH(shift($@))')')EACH(0";
            ours(
                bench,
                each,
                (1..size).map(|n| format!(",{n}")).chain(once(")".into())),
            )
        },
        peer,
    },
];

fn ours(bench: &Bench, heading: &str, lines: impl Iterator<Item = String>) -> io::Result<Command> {
    bench.write("job.m4", heading, lines)?;
    Ok(bench.gpm903(&["m4", "job.m4"]))
}

fn peer(bench: &Bench, _: u32) -> io::Result<Option<Command>> {
    let is_installed = bench.command("m4", &[]).status().is_ok();
    Ok(is_installed.then(|| bench.command("m4", &["job.m4"])))
}

/// It needs Autoconf's library, and so GNU m4.
pub fn report_autoconf(bench: &Bench) -> io::Result<()> {
    if !Path::new(LIBRARY).exists() {
        return Ok(());
    }
    let checks = (0..150).map(|n| {
        let help = format!("[AS_HELP_STRING([--with-p{n}], [use the optional package with this number])]");
        format!("AC_ARG_WITH([p{n}], {help})\nAC_CHECK_HEADERS([p{n}.h])\nAC_CHECK_LIB([p{n}], [f{n}])\n")
    });
    bench.write(
        "configure.ac",
        "AC_INIT([job], [1])\nAC_PROG_CC\n",
        checks.chain(once("AC_OUTPUT\n".into())),
    )?;
    let words = [
        "m4",
        "-I",
        LIBRARY,
        "m4sugar/m4sugar.m4",
        "m4sugar/m4sh.m4",
        "autoconf/autoconf.m4",
        "configure.ac",
    ];
    let debug = |script: &str| {
        let mut command = bench.gpm903(&[&["debug"], &words[..]].concat());
        let started = Instant::now();
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .spawn()?;
        child
            .stdin
            .take()
            .expect("it is piped")
            .write_all(script.as_bytes())?;
        Cost::of(child, started)
    };
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let peer = bench.time(&mut bench.command(words[0], &words[1..]), "peer")?;
        let batch = bench.time(&mut bench.gpm903(&words), "ours")?;
        assert!(bench.are_equal("ours", "peer")?, "the outputs differ");
        rounds.push([
            peer,
            batch,
            debug(":continue\n")?,
            debug(":continue\n:why 12000\n")?,
        ]);
    }
    let [peer, batch, run, why] =
        [0, 1, 2, 3].map(|index| median(rounds.iter().map(|it| it[index].time)));
    let [peer, batch, run, why] =
        [peer, batch, run, why.saturating_sub(run)].map(|it| it.as_millis());
    let memory = median(rounds.iter().map(|it| it[3].bytes)).div_ceil(1_000_000);
    println!(
        "\n| GNU m4 | `gpm903 m4` | `:continue` | `:why` | Memory |\n|---|---|---|---|---|\n\
         | {peer} ms | {batch} ms | {run} ms | {why} ms | {memory} MB |"
    );
    Ok(())
}
