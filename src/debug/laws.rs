//! What must hold of any engine under the debugger, for the property tests of each language.

use super::history::Spacing;
use super::points::BreakPlace;
use super::{
    Debugger, EarlierRuns, Goal, Origin, Point, Points, Profiler, Settings, Status, TreeContent,
    TreeRow,
};
use crate::engine::{
    Engine, Event, Failure, Frame, FrameState, MacroEngine, MemoryHost, Observer, RunState,
    Unobserved,
};
use crate::source::{SourceId, Sources};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use std::sync::atomic::AtomicBool;

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(903),
        failure_persistence: None,
        ..Config::default()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Move {
    Forward(Goal),
    Back(u64),
}

pub fn moves() -> impl Strategy<Value = Vec<Move>> {
    let one = prop_oneof![
        4 => (1..12_u64).prop_map(|count| Move::Forward(Goal::Steps(count))),
        1 => (0..3_usize).prop_map(|level| Move::Forward(Goal::Level(level))),
        1 => (0..3_usize).prop_map(|level| Move::Forward(Goal::Return(level))),
        1 => Just(Move::Forward(Goal::End)),
        4 => (1..12_u64).prop_map(Move::Back),
    ];
    prop::collection::vec(one, 1..12)
}

/// Those under which a run of a few steps has many checkpoints or few, and soon stops tracking text.
pub fn spacings() -> impl Strategy<Value = Spacing> {
    let bytes_per_step = prop::sample::select(&[1_u64, 200, 1 << 20][..]);
    (0..6_u32, 0..6_u32, bytes_per_step, 0..20_u64).prop_map(
        |(first, recent, bytes_per_step, tracked)| Spacing {
            first_interval: 1_u64 << first,
            recent_interval: 1_u64 << recent,
            bytes_per_step,
            tracked_steps: tracked.saturating_sub(10),
        },
    )
}

/// An engine that the laws can test.
pub trait Subject: Engine {
    /// Makes `source` the program to run.
    fn load(&mut self, source: SourceId, sources: &Sources);

    /// What the user can see of the engine beside its frames.
    fn visible_state(&self) -> String;
}

impl<E: MacroEngine> Subject for E {
    fn load(&mut self, source: SourceId, _: &Sources) {
        self.start(source);
    }

    fn visible_state(&self) -> String {
        format!("{:?}", self.links(None))
    }
}

/// An engine that is about to run `text`, and its host.
pub fn ready<E: Subject>(mut engine: E, text: &str) -> (E, MemoryHost) {
    let mut host = MemoryHost {
        sources: Sources::recording(),
        ..MemoryHost::default()
    };
    engine.load(host.sources.add_text("test", text), &host.sources);
    (engine, host)
}

/// Makes one move, with no points set and nothing hidden.
pub fn make<E: Engine>(debugger: &mut Debugger<E>, step: Move, host: &mut MemoryHost) {
    let (points, never) = (Points::default(), AtomicBool::new(false));
    let settings = settings(&points, &never);
    match step {
        Move::Forward(goal) => debugger.forward(goal, settings, host).unwrap(),
        Move::Back(count) => drop(debugger.back(count, settings, host).unwrap()),
    }
}

fn has_ended<E: Engine>(debugger: &Debugger<E>) -> bool {
    matches!(debugger.status(), Status::Finished | Status::Faulted(_))
}

/// Everything that the user can see of a stop.
fn state<E: Subject>(debugger: &Debugger<E>) -> (Status, String, Vec<Frame>, String) {
    let engine = debugger.engine();
    let frames = (0..engine.depth())
        .map(|level| engine.frame(level))
        .collect();
    (
        debugger.status().clone(),
        debugger.output().to_owned(),
        frames,
        engine.visible_state(),
    )
}

/// Single steps to the end give the batch run's output, messages and fault. `fresh` must have a step limit.
pub fn stepping_agrees_with_the_batch_run<E: Subject>(fresh: &E, text: &str) {
    let (mut batch, mut batch_host) = ready(fresh.clone(), text);
    let batch_fault = match batch.run(&mut batch_host, &mut Unobserved) {
        Err(Failure::Fault(fault)) => Some(fault.render(&batch_host.sources, false)),
        other => other.map(|_| None).unwrap(),
    };
    let (engine, mut host) = ready(fresh.clone(), text);
    let mut debugger = Debugger::new(engine);
    while !has_ended(&debugger) {
        make(&mut debugger, Move::Forward(Goal::Steps(1)), &mut host);
    }
    let fault = if let Status::Faulted(fault) = debugger.status() {
        Some(fault.render(&host.sources, false))
    } else {
        None
    };
    assert_eq!(fault, batch_fault);
    assert_eq!(debugger.output(), batch_host.output);
    assert_eq!(
        (host.output, host.monitor, host.faults.len()),
        (
            batch_host.output,
            batch_host.monitor,
            batch_host.faults.len()
        )
    );
}

/// Pauses after so many steps.
struct Countdown(u64);

impl Observer for Countdown {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 == 0
    }
}

/// A run that stops tracking text part of the way through, as a long one does, ends as the batch run does.
pub fn dropping_origins_changes_nothing<E: Subject>(fresh: &E, text: &str, steps_tracked: u64) {
    let ending = |steps_tracked: Option<u64>| {
        let (mut engine, mut host) = ready(fresh.clone(), text);
        let paused = steps_tracked.map_or(Ok(RunState::Paused), |steps| {
            engine.run(&mut host, &mut Countdown(steps))
        });
        let result = paused.and_then(|halt| {
            if halt == RunState::Paused {
                engine.run(&mut host, &mut Unobserved)
            } else {
                Ok(halt)
            }
        });
        (
            result.map_err(|failure| failure.to_string()),
            host.output,
            host.monitor,
            host.faults.len(),
        )
    };
    assert_eq!(ending(Some(steps_tracked)), ending(None));
}

/// Any mix of moves reaches the state that going straight there does, and writes nothing twice.
pub fn any_route_reaches_the_same_state<E: Subject>(fresh: &E, text: &str, moves: &[Move]) {
    spacing_changes_no_state(fresh, text, moves, Spacing::default());
}

/// The same, wherever the checkpoints fall.
pub fn spacing_changes_no_state<E: Subject>(
    fresh: &E,
    text: &str,
    moves: &[Move],
    spacing: Spacing,
) {
    let (engine, mut host) = ready(fresh.clone(), text);
    let mut moved = Debugger::with_spacing(engine, spacing);
    let mut furthest = 0;
    let straight_to = |step: u64| {
        let (engine, mut host) = ready(fresh.clone(), text);
        let tracked_steps = spacing.tracked_steps;
        let mut debugger = Debugger::with_spacing(
            engine,
            Spacing {
                tracked_steps,
                ..Spacing::default()
            },
        );
        while debugger.step() < step {
            let left = step - debugger.step();
            make(&mut debugger, Move::Forward(Goal::Steps(left)), &mut host);
        }
        (debugger, host)
    };
    for &step in moves {
        let from = moved.step();
        make(&mut moved, step, &mut host);
        if let Move::Back(count) = step {
            assert_eq!(moved.step(), from.saturating_sub(count).max(1));
        }
        furthest = furthest.max(moved.step());
        assert_eq!(state(&moved), state(&straight_to(moved.step()).0));
    }
    let (_, once) = straight_to(furthest);
    assert_eq!(
        (host.output, host.monitor, host.faults),
        (once.output, once.monitor, once.faults)
    );
}

/// A run that stops tracking text, and so may skip steps, stops at a point wherever one that sees every step does.
pub fn skipping_misses_no_hit<E: Subject>(fresh: &E, text: &str, point: Point, spacing: Spacing) {
    let (mut points, never) = (Points::default(), AtomicBool::new(false));
    points.add(point, false);
    let stops = |spacing| {
        let (engine, mut host) = ready(fresh.clone(), text);
        let (mut debugger, mut stops) = (Debugger::with_spacing(engine, spacing), Vec::new());
        while !has_ended(&debugger) {
            debugger
                .forward(Goal::End, settings(&points, &never), &mut host)
                .unwrap();
            stops.push((debugger.step(), debugger.output().len()));
        }
        (stops, debugger.output().to_owned())
    };
    assert_eq!(stops(spacing), stops(Spacing::default()));
}

/// Those of a run that tracks no text, with room between its checkpoints for steps to be skipped.
pub fn wide_spacings() -> impl Strategy<Value = Spacing> {
    (3..9_u32).prop_map(|bits| Spacing {
        first_interval: 1_u64 << bits,
        tracked_steps: 0,
        ..Spacing::default()
    })
}

/// A breakpoint or a watch on one of these names.
pub fn points(names: &'static [&'static str]) -> impl Strategy<Value = Point> {
    (prop::sample::select(names), any::<bool>()).prop_map(|(name, is_watch)| match is_watch {
        true => Point::Watch(name.into()),
        false => Point::Break {
            place: BreakPlace::Name(name.into()),
            condition: None,
        },
    })
}

fn settings<'a>(points: &'a Points, interrupted: &'a AtomicBool) -> Settings<'a> {
    Settings {
        points,
        shows_hidden: true,
        interrupted,
    }
}

/// From wherever the moves lead, the step of a byte of output is the first whose output has it.
pub fn a_byte_leads_to_its_step<E: Subject>(fresh: &E, text: &str, moves: &[Move], pick: Index) {
    let (engine, mut host) = ready(fresh.clone(), text);
    let (mut stepped, mut lengths) = (Debugger::new(engine), vec![0]);
    while !has_ended(&stepped) {
        make(&mut stepped, Move::Forward(Goal::Steps(1)), &mut host);
        lengths.push(stepped.output().len());
    }
    let whole = stepped.output();
    if whole.is_empty() {
        return;
    }
    let offset = pick.index(whole.len());
    let step = lengths.partition_point(|&len| len <= offset);

    let (engine, mut host) = ready(fresh.clone(), text);
    let (mut moved, points, never) = (
        Debugger::new(engine),
        Points::default(),
        AtomicBool::new(false),
    );
    moves.iter().for_each(|&it| make(&mut moved, it, &mut host));
    assert_eq!(moved.output_to_line(usize::MAX, &never, &mut host), whole);
    assert_eq!(moved.step_of_output(offset, &never, &mut host), step as u64);
    moved
        .seek(step as u64, settings(&points, &never), &mut host)
        .unwrap();
    assert_eq!(moved.output(), &whole[..lengths[step]]);
}

fn run_to_end<E: Engine>(debugger: &mut Debugger<E>, host: &mut MemoryHost) {
    while !has_ended(debugger) {
        make(debugger, Move::Forward(Goal::End), host);
    }
}

/// The offsets of some characters, spread over the output from its end.
fn some_characters(output: &str) -> Vec<usize> {
    let offsets = output.char_indices().rev().map(|(offset, _)| offset);
    offsets.step_by(1 + output.len() / 24).collect()
}

/// Working back from a character gives what following all text from the start does.
pub fn why_agrees_with_the_plain_way<E: Engine>(
    (engine, mut host): (E, MemoryHost),
    spacing: Spacing,
    moves: &[Move],
) {
    let mut debugger = Debugger::with_spacing(engine, spacing);
    run_to_end(&mut debugger, &mut host);
    moves
        .iter()
        .for_each(|&it| make(&mut debugger, it, &mut host));
    for offset in some_characters(debugger.output()) {
        assert_eq!(
            debugger.why(offset, &EarlierRuns::default(), &false.into(), &mut host),
            debugger.why_plainly(offset, &mut host),
            "at {offset} of {:?}",
            debugger.output()
        );
    }
}

/// After runs that stop tracking text, a later one knows the origins that it would if they had not.
pub fn origins_outlast_their_run<E: MacroEngine>(
    fresh: &E,
    texts: &[String],
    spacing: Spacing,
) -> Vec<Option<Origin>> {
    let origins = |spacing| {
        let (mut engine, mut host) = ready(fresh.clone(), "");
        let (mut earlier, mut origins) = (EarlierRuns::default(), Vec::new());
        for text in texts {
            let source = host.sources.add_text("line", text);
            let mut debugger = Debugger::with_spacing(engine.start_at_frame(None, source), spacing);
            run_to_end(&mut debugger, &mut host);
            earlier.keep(&debugger);
            for offset in some_characters(debugger.output()) {
                origins.push(debugger.why(offset, &earlier, &false.into(), &mut host));
            }
            if *debugger.status() == Status::Finished {
                engine = debugger.engine().clone();
            }
        }
        origins
    };
    let tracked = origins(Spacing::default());
    assert_eq!(origins(spacing), tracked);
    tracked
}

/// A profile's own steps add up to the run's, as do its stacks', and a tree accounts for its calls.
pub fn overviews_account_for_the_run<E: Subject>(fresh: &E, text: &str, max_depth: usize) {
    let (engine, mut host) = ready(fresh.clone(), text);
    let (mut debugger, never) = (Debugger::new(engine), AtomicBool::new(false));
    run_to_end(&mut debugger, &mut host);
    let steps = debugger.step() - 1;
    for shows_hidden in [false, true] {
        let mut profiler = Profiler::new(shows_hidden);
        debugger
            .replay(&never, &mut host)
            .run_to(u64::MAX, &mut profiler);
        let profile = profiler.finish(debugger.engine());
        let costs = || profile.rows.iter().map(|row| row.costs);
        assert_eq!(profile.steps, steps);
        assert_eq!(costs().map(|it| it.own_steps).sum::<u64>(), steps);
        assert_eq!(profile.stacks().map(|(_, steps)| steps).sum::<u64>(), steps);
        assert!(costs().all(|it| (it.own_steps..=steps).contains(&it.total_steps)));
        assert!(costs().map(|it| it.total_steps).rev().is_sorted());

        let tree = debugger.tree(u64::MAX, max_depth, shows_hidden, &never, &mut host);
        let calls_of = |row: &TreeRow| match &row.content {
            TreeContent::Call {
                frame,
                calls_inside,
                ..
            } => calls_inside + u64::from(frame.state != FrameState::Collecting),
            TreeContent::Repeats {
                names,
                calls_inside,
            } => calls_inside + names.iter().map(|(_, calls)| calls).sum::<u64>(),
        };
        assert!(tree.rows.iter().all(|row| row.depth < max_depth));
        assert_eq!(
            tree.rows.iter().map(calls_of).sum::<u64>() + tree.calls_left_out,
            costs().map(|it| it.calls).sum::<u64>()
        );
    }
}
