//! Times every engine beside a peer, and again at ten times the size: `cargo bench [-- WORD]`.
//!
//! Only the jobs with WORD in their names are run. `docs/performance.md` names the peers and has the figures.

mod debugger;
mod jobs;
mod m4;
mod measure;

use jobs::{JOBS, Job};
use measure::{Bench, Cost, ROUNDS};
use std::io;

fn main() -> io::Result<()> {
    let word = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .unwrap_or_default();
    let bench = Bench::new()?;
    println!(
        "| Job | Time | Memory | Peer | Times as fast | Time at 10× | Memory at 10× |\n|---|---|---|---|---|---|---|"
    );
    for job in JOBS
        .iter()
        .chain(&m4::JOBS)
        .filter(|job| job.name.contains(&word))
    {
        println!("| {} | {} |", job.name, row(job, &bench)?);
    }
    if let Some(program) = std::env::var_os("ML1_LOWL").filter(|_| "lowl".contains(&word)) {
        let translate = || {
            bench.time(
                bench.gpm903(&["lowl", "--emit", "tape"]).arg(&program),
                "ours",
            )
        };
        let cost = Cost::median(
            (0..ROUNDS)
                .map(|_| translate())
                .collect::<io::Result<_>>()?,
        );
        println!("| lowl: ML/I | {cost} | | | | |");
    }
    if "debugger".contains(&word) {
        debugger::report(&bench)?;
    }
    if "m4: autoconf".contains(&word) {
        m4::report_autoconf(&bench)?;
    }
    Ok(())
}

fn row(job: &Job, bench: &Bench) -> io::Result<String> {
    let run = |scale: u32| (job.ours)(bench, job.size * scale);
    let (mut ours, mut peer) = (run(1)?, (job.peer)(bench, job.size)?);
    let (mut our_costs, mut peer_costs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        our_costs.push(bench.time(&mut ours, "ours")?);
        if let Some(peer) = &mut peer {
            peer_costs.push(bench.time(peer, "peer")?);
            assert!(
                bench.are_equal("ours", "peer")?,
                "{}: the outputs differ",
                job.name
            );
        }
    }
    let cost = Cost::median(our_costs);
    let comparison = match peer {
        Some(peer) => {
            let name = std::path::Path::new(peer.get_program())
                .file_name()
                .unwrap_or_default()
                .display();
            format!(
                "{name} | {:.1}",
                Cost::median(peer_costs).time.div_duration_f64(cost.time)
            )
        }
        None => "|".into(),
    };
    let mut larger = run(10)?;
    let larger = Cost::median(
        (0..3)
            .map(|_| bench.time(&mut larger, "ours"))
            .collect::<io::Result<_>>()?,
    );
    Ok(format!("{cost} | {comparison} | {larger}"))
}
