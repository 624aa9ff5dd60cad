//! What the debugger is shown of a run.

use super::ready;
use crate::engine::{
    Engine, Event, EventKind, Failure, Frame, MacroEngine, MemoryHost, Observer, RunState, Scope,
    Unobserved,
};
use crate::languages::gpm::{Dialect, Example, Gpm, LIBRARIES};
use crate::source::Span;
use rstest::rstest;

/// Pauses at every step, and keeps what the event said.
#[derive(Default)]
struct LastStep {
    is_entry: bool,
    level: usize,
    name: Vec<u8>,
    is_hidden: bool,
    called_at: Option<Span>,
}

impl Observer for LastStep {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        *self = Self {
            is_entry: event.kind() == EventKind::Enter,
            level: event.level(),
            name: event.name().to_vec(),
            is_hidden: event.is_hidden(),
            called_at: event.called_at(),
        };
        true
    }
}

fn each_step(text: &str, mut visit: impl FnMut(&LastStep, &Gpm, &MemoryHost)) {
    let (mut gpm, mut host) = ready(Dialect::thimbleby(), text);
    let mut step = LastStep::default();
    while gpm.run(&mut host, &mut step).unwrap() == RunState::Paused {
        visit(&step, &gpm, &host);
    }
}

fn written(text: &str, span: Span) -> &str {
    &text[span.start.offset() as usize..span.end_offset() as usize]
}

fn assert_shows_no_library(frame: &Frame, library: &str, host: &MemoryHost) {
    let spans = [
        frame.called_at,
        frame.scan.as_ref().and_then(|scan| scan.span),
    ];
    let mut positions = spans
        .into_iter()
        .flatten()
        .map(|span| span.start)
        .chain(frame.defined_at);
    assert!(
        frame.called_at.is_some()
            && !positions.any(|position| host.sources.is_built_in(position.source()))
            && !format!("{frame:?}").contains(&format!("{library}.")),
        "{frame:?}"
    );
}

#[test]
fn no_visible_frame_of_any_example_shows_its_library() {
    // There is no machine here for an example to read.
    for library in LIBRARIES
        .iter()
        .filter(|it| it.example_program().is_empty())
    {
        for Example { call, .. } in library
            .descriptions()
            .into_iter()
            .flat_map(|entry| entry.examples)
        {
            let text = format!("$USE,{};{call}", library.name);
            each_step(&text, |step, gpm, host| {
                let top = gpm.frame(step.level);
                assert_eq!(
                    (step.is_hidden, step.called_at, &step.name),
                    (top.hidden, top.called_at, &gpm.to_internal(&top.name)),
                    "{call}"
                );
                assert_eq!(gpm.is_hidden(step.level), top.hidden);
                for level in (0..gpm.depth()).filter(|_| !top.hidden) {
                    let frame = gpm.frame(level);
                    assert_eq!(gpm.is_hidden(level), frame.hidden);
                    if !frame.hidden {
                        assert_shows_no_library(&frame, library.name, host);
                    }
                }
            });
        }
    }
}

#[rstest]
#[case("core", "$MAP,SQ,<2>;", &["MAP", "SQ", "MUL"], "$MAP,SQ,<2>;")]
#[case("core", "$MAP,LEN,<a,b>;", &["MAP", "LEN", "LEN"], "$MAP,LEN,<a,b>;")]
#[case("core", "$FOLD,ADD,0,1;", &["FOLD", "ADD"], "$FOLD,ADD,0,1;")]
#[case("core", "$COUNT,<$SQ,2;>;", &["COUNT", "SQ", "MUL"], "$")]
#[case("core", "$FOR,I,1,1,<$I;>;", &["FOR", "quoted text", "I"], "$FOR,I,1,1,<$I;>;")]
#[case("core", "$IF,1,plain,<$X;>;$RANGE,1,2;", &["IF", "RANGE"], "$RANGE,1,2;")]
#[case("sir", "$FOR,I,1,2,<$STOP;>;", &["FOR", "quoted text", "STOP"], "$FOR,I,1,2,<$STOP;>;")]
#[case("calculus", "$D,$X;;", &["X", "D"], "$D,$X;;")]
#[case("lowl", "$DCL,X;$LAV,X,X;", &["DCL", "LAV"], "$LAV,X,X;")]
fn only_the_users_calls_are_visible(
    #[case] library: &str,
    #[case] call: &str,
    #[case] names: &[&str],
    #[case] second_call: &str,
) {
    let text = format!("$USE,{library};$DEF,SQ,<$MUL,?1,?1;>;{call}");
    let mut entered = Vec::new();
    each_step(&text, |step, gpm, _| {
        if step.is_entry && !step.is_hidden {
            entered.push(gpm.frame(step.level));
        }
    });
    let entered = &entered[2..];
    assert_eq!(
        entered.iter().map(|frame| &frame.name).collect::<Vec<_>>(),
        names
    );
    assert_eq!(written(&text, entered[1].called_at.unwrap()), second_call);
}

#[test]
fn a_librarys_state_is_not_among_the_users_definitions() {
    each_step(
        "$USE,core;$UNIQUE,L;$FOREACH,X,a,<$NOTE,;>;",
        |step, gpm, _| {
            if step.name == b"NOTE" {
                let links = gpm.links(None).unwrap().into_iter();
                let users = links.filter(|link| {
                    link.hidden || !matches!(link.scope, Scope::Library | Scope::BuiltIn)
                });
                assert_eq!(
                    users
                        .map(|link| (link.name, link.defined_at))
                        .collect::<Vec<_>>(),
                    [("X".into(), None)]
                );
            }
        },
    );
}

#[test]
fn a_trace_back_counts_the_library_frames_that_it_leaves_out() {
    let text = "$USE,core;$DEF,R,<$IF,?1,<$R,>$SUB,?1,1;<;>,<$DIV,1,0;>;>;$R,9;";
    let (mut gpm, mut host) = ready(Dialect::thimbleby(), text);
    let Err(Failure::Fault(fault)) = gpm.run(&mut host, &mut Unobserved) else {
        panic!("it divides by zero");
    };
    // Each of ten calls has R, IF and the quoted text, and hides `core.run`. DIV hides two more.
    let shown = fault.render(&host.sources, false);
    assert!(
        shown.contains("\n  … 21 more frames …\n")
            && shown.ends_with("\n  (12 library frames not shown)\n")
            && !shown.contains("<core>"),
        "{shown}"
    );
    let whole = fault.with_library_frames(&gpm);
    let levels: Vec<_> = whole
        .frames()
        .map(|(omitted, level, _)| (omitted, level))
        .collect();
    assert_eq!((levels.len(), levels[0], levels[7]), (10, (0, 42), (33, 2)));
    assert!(
        whole
            .render(&host.sources, false)
            .contains("core.arithmetic")
    );
}

#[test]
fn items_are_whole() {
    let items: Vec<String> = (0..150).map(|number| "é".repeat(number * 10)).collect();
    let text = format!("$DEF,A,;$A,{},$A;;", items.join(","));
    let mut seen = Vec::new();
    each_step(&text, |step, gpm, _| {
        if step.is_entry && step.name == b"A" {
            seen.push(gpm.items(0));
        }
    });
    // First while the outer call is collecting its last item, and then once it is entered.
    let expected = [&items[..], &[String::new()]].concat();
    assert_eq!(seen, [expected.clone(), expected]);
}

#[rstest]
#[case::a_macro("$DEF,A,<x$LEN,;yé>;$A;", "A", &[8, 15, 15, 16])]
#[case::a_branch("$COND,a,<$LEN,;z>;", "COND", &[15, 15, 15])]
#[case::a_quoted_body("$USE,core;$WHEN,1,<$LEN,;z>;", "quoted text", &[19, 25, 25, 25])]
#[case::no_text("$DEF,A,;$A;", "A", &[])]
fn the_point_of_scan_is_located(#[case] text: &str, #[case] name: &str, #[case] offsets: &[u64]) {
    let mut seen = Vec::new();
    each_step(text, |_, gpm, _| {
        let frames = (0..gpm.depth()).map(|level| gpm.frame(level));
        let spans = frames
            .filter(|frame| frame.name == name)
            .filter_map(|frame| frame.scan?.span);
        seen.extend(spans.map(|span| span.start.offset()));
    });
    assert_eq!(seen, offsets);
}
