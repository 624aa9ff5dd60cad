//! Whole debugging sessions, driven by requests alone.

use super::*;
use crate::elliott::word::Address;
use crate::engine::{Change, FrameState};
use crate::source::{Location, SourceId, Sources, Span};
use rstest::rstest;
use std::cell::RefCell;
use std::io;
use std::rc::Rc;

/// All that the listener has been sent.
#[derive(Clone, Default)]
struct Received(Rc<RefCell<String>>);

impl Listener for Received {
    fn output(&mut self, text: &str) -> io::Result<()> {
        self.0.borrow_mut().push_str(text);
        Ok(())
    }

    fn message(&mut self, text: &str) -> io::Result<()> {
        self.output(text)
    }

    fn notice(&mut self, notice: Notice, _: &Sources) -> io::Result<()> {
        self.output(&format!("{notice:?}"))
    }
}

fn session() -> (Session, Received) {
    let received = Received::default();
    let session = Session::new(Options::default(), received.clone()).unwrap();
    (session, received)
}

fn source(session: &mut Session, text: &str) -> SourceId {
    let (name, line, column) = ("test", 1, 1);
    session.add_source(Location { name, line, column }, text)
}

fn expand(session: &mut Session, text: &str) -> Outcome {
    let source = source(session, text);
    session.expand(source).unwrap()
}

fn debug(session: &mut Session, text: &str) -> Outcome {
    let source = source(session, text);
    session.debug_text(source).unwrap()
}

fn break_on(name: &str, condition: Option<(usize, &str)>) -> Point {
    Point::Break {
        place: BreakPlace::Name(name.into()),
        condition: condition.map(|(item, text)| Condition::Item(item, text.into())),
    }
}

fn call(session: &Session) -> CallView {
    match session.stop_view() {
        Some(StopView::Call(view)) => *view,
        other => panic!("{other:?}"),
    }
}

fn instruction(session: &Session) -> InstructionView {
    match session.stop_view() {
        Some(StopView::Instruction(view)) => view,
        other => panic!("{other:?}"),
    }
}

fn names_on_stack(session: &mut Session) -> Vec<String> {
    let levels = session.stack().unwrap().levels;
    let name = |level| session.frame(level).unwrap().name;
    levels.into_iter().map(name).collect()
}

/// The source from the start of a span to the end of its line.
fn text_from(session: &Session, span: Span) -> &str {
    let excerpt = session.sources().excerpt(span).unwrap();
    &excerpt.line[excerpt.range.start..]
}

fn watch_hit(number: usize, name: &str, value: &str) -> Outcome {
    Outcome::Paused(vec![StopReason::Watch {
        number,
        name: name.into(),
        change: Change::Updated,
        value: Some(value.into()),
    }])
}

#[test]
fn a_bug_in_macros_is_found_and_mended() {
    let (mut session, received) = session();
    let macros = "$DEF,T,0;$DEF,SQUARE,<$SET,T,?1;$MUL,$T;,$T;;>;\
                  $DEF,SUMSQ,<$SET,T,$SQUARE,?1;;$ADD,$SQUARE,?2;,$T;;>;";
    expand(&mut session, macros);

    session
        .add_point(break_on("SQUARE", Some((1, "4"))))
        .unwrap();
    let at_breakpoint = Outcome::Paused(vec![StopReason::Breakpoint { number: 1, hits: 1 }]);
    assert_eq!(expand(&mut session, "=$SUMSQ,3,4;"), at_breakpoint);
    assert_eq!(names_on_stack(&mut session), ["SQUARE", "ADD", "SUMSQ"]);
    assert_eq!(session.output_so_far(), "=");
    assert!(matches!(
        session.set_dialect("ml1"),
        Err(SessionError::RunIsStopped)
    ));

    session.select_frame(Some(0)).unwrap();
    let (owner, scan) = call(&session).scan.unwrap();
    assert_eq!(owner, ScanOwner::Frame);
    assert_eq!(text_from(&session, scan.span.unwrap()), ",$T;;>;");
    let evaluated = Outcome::Finished(Ending::Evaluated { is_blank: false });
    assert_eq!(expand(&mut session, "$T;"), evaluated);
    assert_eq!(received.0.take(), "9");

    session.select_frame(Some(2)).unwrap();
    assert_eq!(
        session.advance(Motion::Out).unwrap(),
        Outcome::Paused(Vec::new())
    );
    assert_eq!(call(&session).frame.state, FrameState::Gave("16".into()));
    session.add_point(Point::Watch("T".into())).unwrap();
    let rewound = session.rewind(Rewind::ToLastHit).unwrap();
    assert_eq!(rewound, (watch_hit(2, "T", "<4>"), true));
    assert_eq!(
        names_on_stack(&mut session),
        ["SET", "SQUARE", "ADD", "SUMSQ"]
    );

    session.delete_points(None).unwrap();
    let outcome = session.advance(Motion::Continue(1)).unwrap();
    assert!(matches!(
        outcome,
        Outcome::Finished(Ending::Expanded {
            was_debugged: true,
            ..
        })
    ));
    assert_eq!(received.0.take(), "=20");
    let (kind, span) = session.why(1, Some(2)).unwrap().source.unwrap();
    assert_eq!(kind, OriginKind::Library);
    assert!(text_from(&session, span).starts_with("$ADD,"));

    expand(&mut session, "$DEF,SQUARE,<$MUL,?1,?1;>;$SUMSQ,3,4;");
    assert_eq!(session.last_output(), "25");
    session.undo().unwrap();
    assert_eq!(session.definitions("SQUARE").unwrap().len(), 1);
}

#[test]
fn generated_code_is_debugged_on_the_903() {
    let (mut session, received) = session();
    let macros = "$DEF,CALL,<11 ?1  8 ?1+1>;\nSTART 15 2052  5 KEY\n$CALL,ECHO;\nEND 8 END\n\
                  ECHO +0  10 KEY  4 KEY  15 6148  0 ECHO  /8 1\nKEY +0";
    expand(&mut session, macros);
    received.0.take();
    let (words, start) = (12, Address(8));
    assert_eq!(
        session.assemble_output().unwrap(),
        ProgramSummary { words, start }
    );

    assert_eq!(session.run_program(None).unwrap(), Outcome::AwaitingInput);
    assert_eq!(session.state(), SessionState::AwaitingInput);
    session.add_point(Point::Watch("KEY".into())).unwrap();
    assert_eq!(session.type_line("A").unwrap(), watch_hit(1, "KEY", "65"));
    assert_eq!(
        text_from(&session, instruction(&session).place.unwrap()),
        "$CALL,ECHO;"
    );

    assert_eq!(
        session.advance(Motion::Continue(1)).unwrap(),
        watch_hit(1, "KEY", "66")
    );
    assert_eq!(session.stack().unwrap().levels, [1, 0]);
    session.set_word("KEY", "90").unwrap();
    session.advance(Motion::Out).unwrap();
    assert_eq!(
        (instruction(&session).level, received.0.take()),
        (0, "Z".into())
    );

    assert!(session.rewind(Rewind::Steps(3)).unwrap().1);
    assert_eq!(instruction(&session).level, 1);
    let Outcome::Finished(Ending::DynamicStop {
        at, accumulator, ..
    }) = session.advance(Motion::Continue(1)).unwrap()
    else {
        panic!("it has not finished");
    };
    assert_eq!(
        (at.to_string(), accumulator.signed()),
        ("12 END".into(), 90)
    );
    assert_eq!(received.0.take(), "", "output is sent once");

    // The Return that followed the key was never read, and must not reach the next run.
    assert_eq!(session.run_program(None).unwrap(), Outcome::AwaitingInput);
}

#[test]
fn a_fault_changes_nothing_and_can_be_looked_into() {
    let (mut session, _) = session();
    let Outcome::Failed { fault, can_rewind } = expand(&mut session, "$DEF,A,<$B;>;$A;") else {
        panic!("it has not failed");
    };
    assert_eq!(
        (&*fault.unwrap().diagnostic.title, can_rewind),
        ("UNDEFINED MACRO", true)
    );
    assert!(matches!(
        session.definitions("A"),
        Err(SessionError::NoSuchMacro { .. })
    ));
    assert_eq!(names_on_stack(&mut session), ["B", "A"]);
    assert!(matches!(
        session.advance(Motion::Over),
        Err(SessionError::PastFault)
    ));
    session.abort().unwrap();
    assert!(matches!(session.stack(), Err(SessionError::NotStopped)));
}

#[rstest]
#[case("thimbleby", "$DEF,M,;", "$M,LONG,b;")]
#[case("ml1", "MCDEF M , ; AS x\n", "M LONG,b;")]
#[case("sap", "replace M <p,q; 30 p>;\n", "M(LONG,b)")]
fn items_are_given_whole_on_request(
    #[case] dialect: &str,
    #[case] definition: &str,
    #[case] text: &str,
) {
    let (mut session, _) = session();
    let long = "x".repeat(5000);
    session.set_dialect(dialect).unwrap();
    expand(&mut session, definition);
    debug(&mut session, &text.replace("LONG", &long));
    assert_eq!(session.items(0).unwrap(), [&long, "b"]);
    assert!(matches!(
        session.items(1),
        Err(SessionError::NoSuchFrame { level: 1, depth: 1 })
    ));
}

#[rstest]
#[case("$MAP,SQ,<2,3>;")]
#[case("$FOR,I,1,2,<$SQ,$I;;>;")]
#[case("$USE,sir;$VAR,N;$PROGRAM,<$IF,N,EQ,$SQ,1;,<$PRINTNUM,$SQ,2;;>;>;")]
fn a_hidden_library_is_seen_at_no_step(#[case] text: &str) {
    let (mut session, _) = session();
    expand(&mut session, "$DEF,SQ,<$MUL,?1,?1;>;");
    let (mut outcome, mut has_seen_sq) = (debug(&mut session, text), false);
    while matches!(outcome, Outcome::Paused(_)) {
        let is_users = |span: Span| !session.sources().is_built_in(span.start.source());
        let view = call(&session);
        assert!(
            view.scan
                .iter()
                .all(|(_, scan)| scan.span.is_none_or(is_users)),
            "{view:?}"
        );
        assert!(view.frame.called_at.is_some_and(is_users), "{view:?}");
        let names = names_on_stack(&mut session);
        assert!(names.iter().all(|name| !name.contains('.')), "{names:?}");
        has_seen_sq |= view.frame.name == "SQ";
        outcome = session.advance(Motion::Steps(1)).unwrap();
    }
    assert!(has_seen_sq && matches!(outcome, Outcome::Finished(_)));
}

#[test]
fn stepping_out_passes_over_a_hidden_library() {
    let (mut session, _) = session();
    session.add_point(break_on("SQ", None)).unwrap();
    expand(&mut session, "$DEF,SQ,<$MUL,?1,?1;>;$MAP,SQ,<3>;");
    for name in ["SQ", "MAP"] {
        session.advance(Motion::Out).unwrap();
        let frame = call(&session).frame;
        assert_eq!(
            (&*frame.name, frame.state),
            (name, FrameState::Gave("9".into()))
        );
    }
}

#[rstest]
#[case("thimbleby", break_on("START", Some((4, "1"))))]
#[case("thimbleby", break_on("START", Some((1, "no word"))))]
#[case("ml1", Point::Watch("S999".into()))]
#[case("sap", break_on("no name", None))]
fn a_point_that_cannot_fire_is_refused(#[case] dialect: &str, #[case] point: Point) {
    let (mut session, _) = session();
    let program = source(&mut session, "START 8 START");
    session.assemble_text(program).unwrap();
    session.set_dialect(dialect).unwrap();
    assert!(matches!(
        session.add_point(point),
        Err(SessionError::PointCannotFire(_))
    ));
    assert!(session.points().is_empty());
}

#[test]
fn a_variable_of_ml1_can_be_watched() {
    let (mut session, _) = session();
    session.set_dialect("ml1").unwrap();
    let added = session.add_point(Point::Watch("P1".into())).unwrap();
    assert_eq!(added.status, PointStatus::Ready);
    assert_eq!(
        expand(&mut session, "MCSET P2=1\nMCSET P1=6*7\n"),
        watch_hit(1, "P1", "42")
    );
}

#[test]
fn a_register_of_the_903_can_be_watched() {
    let (mut session, _) = session();
    let program = source(&mut session, "4 +0  4 +7  8 ;+0");
    session.assemble_text(program).unwrap();
    session.add_point(Point::Watch("A".into())).unwrap();
    assert_eq!(
        session.run_program(None).unwrap(),
        watch_hit(1, "register A", "7")
    );
}
