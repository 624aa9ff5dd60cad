//! The jobs. Each is written once for gpm903 and once for its peer, and both must print the same bytes.

use crate::measure::Bench;
use std::io;
use std::iter::{empty, once};
use std::process::Command;

pub struct Job {
    pub name: &'static str,
    pub size: u32,
    /// Each writes the job at a size, and gives the command that does it.
    pub ours: fn(&Bench, u32) -> io::Result<Command>,
    pub peer: fn(&Bench, u32) -> io::Result<Option<Command>>,
}

/// Prints the numbers from its first item to its second, by halving.
pub const TREE: &str = "$DEF,TREE,<$LEG,$BAR,-,?2,?1;,,?1,<$HALVES,>?1<,>$BAR,/,$BAR,+,?1,?2;,2;<,>?2<;>;>;\
                        $DEF,HALVES,<[$TREE,?1,?2; $TREE,$BAR,+,?2,1;,?3;]>;";

/// The same, but each leaf changes a definition, so that its calls need frames.
pub const COUNTING_TREE: &str = "$DEF,N,0;$DEF,LEAF,<$SET,N,$BAR,+,$N;,1;;$N;>;\
    $DEF,TREE,<$LEG,$BAR,-,?2,?1;,,<$LEAF;>,<$HALVES,>?1<,>$BAR,/,$BAR,+,?1,?2;,2;<,>?2<;>;>;\
    $DEF,HALVES,<[$TREE,?1,?2; $TREE,$BAR,+,?2,1;,?3;]>;";

const ML1_MARKS: &str = "MCSKIP MT,<>\nMCINS %.\n";

pub static JOBS: [Job; 11] = [
    Job {
        name: "gpm: letters",
        size: 200_000,
        ours: |bench, size| {
            gpm(
                bench,
                "$DEF,OWES,<?1 owes us ?2 pounds>;",
                letters(size, |n| format!("$OWES,No. {n},12;")),
            )
        },
        peer: |bench, size| {
            m4(
                bench,
                "define(OWES,`$1 owes us $2 pounds')",
                letters(size, |n| format!("OWES(No. {n},12)")),
            )
        },
    },
    Job {
        name: "gpm: tree",
        size: 150_000,
        ours: |bench, size| gpm(bench, TREE, once(format!("$TREE,1,{size};"))),
        peer: |bench, size| {
            let macros = "define(TREE,`ifelse($1,$2,$1,`HALVES($1,eval(($1+$2)/2),$2)')')\
                          define(HALVES,`[TREE($1,$2) TREE(incr($2),$3)]')";
            m4(bench, macros, once(format!("TREE(1,{size})")))
        },
    },
    Job {
        name: "gpm: counting tree",
        size: 150_000,
        ours: |bench, size| gpm(bench, COUNTING_TREE, once(format!("$TREE,1,{size};"))),
        peer: |bench, size| {
            let macros = "define(N,0)define(LEAF,`define(`N',incr(N))N')\
                          define(TREE,`ifelse($1,$2,`LEAF',`HALVES($1,eval(($1+$2)/2),$2)')')\
                          define(HALVES,`[TREE($1,$2) TREE(incr($2),$3)]')";
            m4(bench, macros, once(format!("TREE(1,{size})")))
        },
    },
    Job {
        name: "gpm: countdown",
        size: 4000,
        ours: |bench, size| {
            let down = "$DEF,DOWN,<$COND,?1,0,go,<>?1< $DOWN,>$BAR,-,?1,1;<;>;>;";
            gpm(
                bench,
                down,
                (0..size).map(|n| format!("$DOWN,{};\n", n % 200)),
            )
        },
        peer: |bench, size| {
            let down = "define(DOWN,`ifelse($1,0,go,`$1 DOWN(decr($1))')')";
            m4(
                bench,
                down,
                (0..size).map(|n| format!("DOWN({})\n", n % 200)),
            )
        },
    },
    Job {
        name: "gpm: symbols",
        size: 60_000,
        ours: |bench, size| {
            gpm(
                bench,
                "",
                symbols(
                    size,
                    |n| format!("$DEF,S{n},{};", n * 4),
                    |n| format!("$S{n};\n"),
                ),
            )
        },
        peer: |bench, size| {
            m4(
                bench,
                "",
                symbols(
                    size,
                    |n| format!("define(S{n},{})", n * 4),
                    |n| format!("S{n}\n"),
                ),
            )
        },
    },
    Job {
        name: "ml1: letters",
        size: 50_000,
        ours: |bench, size| ml1_letters(bench, size).map(|()| bench.gpm903(&["ml1", "job.ml1"])),
        peer: |bench, _| Ok(named_by("ML1", bench, &["-w", "1000000", "job.ml1"])),
    },
    Job {
        name: "ml1: loop",
        size: 50_000,
        ours: |bench, size| {
            let squares = "MCDEF SQUARES ; AS <MCSET T2=0\n%L1.MCSET T2=T2+1\n%T2/9*T2/9.\nMCGO L1 IF %A1. GR T2\n>\n";
            bench.write(
                "job.ml1",
                ML1_MARKS,
                [squares.into(), "SQUARES 500;".repeat(size as usize / 500)]
                    .into_iter()
                    .chain(once("\n".into())),
            )?;
            Ok(bench.gpm903(&["ml1", "job.ml1"]))
        },
        peer: |bench, _| Ok(named_by("ML1", bench, &["-w", "1000000", "job.ml1"])),
    },
    Job {
        name: "sap: calls",
        size: 50_000,
        ours: |bench, size| {
            let calls = (0..size).map(|n| format!("MOVE(W{n}, {})\n04 total : 20 total\n", n % 99));
            bench.write(
                "job.sap",
                "replace MOVE <from, to; 30 from : 20 to>;\n",
                calls,
            )?;
            Ok(bench.gpm903(&["sap", "job.sap"]))
        },
        peer: |_, _| Ok(None),
    },
    Job {
        name: "asm: blocks",
        size: 10_000,
        ours: |bench, size| {
            let block = |n| format!("[B{n}] ^32 B{n} 4 +1 LOOP 1 X 9 LOOP 8 B{n} X -{n}\n");
            bench.write("job.sir", "", (0..size).map(block))?;
            Ok(bench.gpm903(&["asm", "--emit", "words", "job.sir"]))
        },
        peer: |_, _| Ok(None),
    },
    Job {
        name: "scan: letters",
        size: 14_000,
        ours: |bench, size| {
            let program = "10 AT \"PAP-\", \"TAPE\"\n20 LET N1 = N1+1\n30 AT END\n40 PRINT N1\n";
            bench.write("job.scan", program, empty())?;
            bench.write("job.txt", "", letters(size, |n| format!("No. {n} owes us")))?;
            Ok(bench.gpm903(&["scan", "job.scan", "job.txt"]))
        },
        peer: |_, _| Ok(None),
    },
    Job {
        name: "sim: arithmetic",
        size: 1000,
        ours: |bench, size| {
            let program = format!(
                "< OUTER 4 -10000  5 TURNS
                   INNER 4 SEED  12 +1021  14 17  1 +7  5 SEED  6 +15  5 1  /10 TALLY  10 TURNS  4 TURNS  9 INNER
                   10 ROUNDS  4 ROUNDS  9 OUTER  8 ;+0
                   ROUNDS -{size}  TURNS +0  SEED +1  TALLY >16"
            );
            bench.write("job.sir", &program, empty())?;
            // The peer boots from the file of this name.
            bench.time(
                &mut bench.gpm903(&["asm", "--emit", "tape", "job.sir"]),
                ".reader",
            )?;
            Ok(bench.gpm903(&["sim", "--boot", ".reader"]))
        },
        peer: |bench, _| Ok(named_by("EMU900", bench, &[])),
    },
];

fn gpm(bench: &Bench, macros: &str, text: impl Iterator<Item = String>) -> io::Result<Command> {
    bench
        .write("job.gpm", macros, text)
        .map(|()| bench.gpm903(&["expand", "job.gpm"]))
}

/// Its hash table is made large, since it does not grow.
fn m4(
    bench: &Bench,
    macros: &str,
    text: impl Iterator<Item = String>,
) -> io::Result<Option<Command>> {
    bench.write("job.m4", macros, text)?;
    let is_installed = bench.command("m4", &["--version"]).output().is_ok();
    Ok(is_installed.then(|| bench.command("m4", &["-H", "131071", "job.m4"])))
}

/// The peer whose path is in an environment variable.
fn named_by(variable: &str, bench: &Bench, arguments: &[&str]) -> Option<Command> {
    Some(bench.command(std::env::var_os(variable)?, arguments))
}

/// Prose with a call on every third line.
pub fn letters(lines: u32, call: fn(u32) -> String) -> impl Iterator<Item = String> {
    (0..lines).map(move |n| match n % 3 {
        0 => format!(
            "Our books show that {} for paper tape supplied last quarter.\n",
            call(n)
        ),
        1 => "We should be obliged by an early settlement of this account at our office.\n".into(),
        _ => "We remain your obedient servants in all matters that concern the machine.\n".into(),
    })
}

fn ml1_letters(bench: &Bench, lines: u32) -> io::Result<()> {
    let macros = format!("{ML1_MARKS}MCDEF OWES / ; AS <%A1. owes us %A2. pounds>\n");
    bench.write(
        "job.ml1",
        &macros,
        letters(lines, |n| format!("OWES No {n}/12;")),
    )
}

/// Many definitions, each of which is then called five times, in a scattered order.
fn symbols(
    count: u32,
    define: fn(u32) -> String,
    call: fn(u32) -> String,
) -> impl Iterator<Item = String> {
    let scattered =
        move |n: u32| (u64::from(n).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32 % count;
    (0..count)
        .map(define)
        .chain((0..count * 5).map(scattered).map(call))
}
