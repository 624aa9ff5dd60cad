//! The library `unravel`, in a dump and at the prompt.

mod common;

use common::{Folder, Run};
use rstest::rstest;

/// Counts N up to 3, and stops.
const COUNTING: &str = "\
START 10 N  4 N  1 -3  9 START
      0 +77  4 -5
END   8 END
N     +0
FIRST +7  0 LAST
LAST  -2  +0
";

/// Its long names and its Q are not SIR's.
const NAMES: &str = "\
         PRGST  'NAMES'
         DCL    COUNTE
         DCL    COUNTER1
         DCL    QTOP
         EQU    OTHERNAME,QTOP
[BEGIN]  BUMP   COUNTER1,1
[LONGLABEL] BUMP QTOP,2
         LAV    QTOP,X
         CAL    6
         GONE   LONGLABEL,-3,X,X
         GOSUB  MDQUIT,X
         PRGEN
";

const SIM: [&str; 5] = ["sim", "--load", "a.sir", "--jump", "START"];

fn folder() -> Folder {
    Folder::empty().with("a.sir", COUNTING).with("a.lwl", NAMES)
}

fn dump_in(folder: Folder, command: &[&str], text: &str) -> Run {
    let arguments = [command, &["--dump", "d.gpm"]].concat();
    folder.with("d.gpm", text).run(&arguments)
}

fn dump(text: &str) -> Run {
    dump_in(folder(), &SIM, text)
}

/// The lines that a script prints in square brackets.
fn marked(arguments: &[&str], lines: &[&str]) -> Vec<String> {
    let folder = folder().with("d.gpm", "[$WORD,COUNTER1;]");
    let output = folder.pipe(arguments, lines.join("\n")).output();
    let inside = |line: &str| Some(line.strip_suffix(']')?.rsplit_once('[')?.1.to_owned());
    // A stop quotes the line that it is in.
    let results = output.lines().filter_map(inside);
    results.filter(|it| !it.contains('$')).collect()
}

fn at_prompt(lines: &[&str]) -> Vec<String> {
    marked(&[], &[&[":use unravel", ":asm a.sir"], lines].concat())
}

#[rstest]
#[case("$WORD,N; $WORD,n; $WORD, FIRST + 3 - 1 ; $WORD,&17;", "3 3 262142 3")]
#[case(
    "$REGISTER,a; $REGISTER,Q; $REGISTER,B; $REGISTER,S;",
    "262139 77 77 14"
)]
#[case("$ADDRESS,N; $NAMEOF,9; $NAMEOF,LAST; $NAMEOF,0;", "15 START+1 LAST 0")]
#[case(
    "$SIGNED,131071; $SIGNED,131072; $SIGNED,-131072;",
    "131071 -131072 -131072"
)]
#[case("$OCTAL,0; $FRACTION,0; $FRACTION,131071;", "000000 +.000000 +.999993")]
#[case("$FIELD,-1,1,18; $FIELD,131072,18,1; $FIELD,6,2,1;", "262143 1 1")]
#[case("$CHARS,17179;|$CHARS,116638;|$CHARS,64;|", "$,;|<>>| ^ |")]
#[case("$POINTER,8191; $POINTER,8192;", "8191 8192?")]
#[case("$TABLE,N,0;$TABLE,8191,1,ORDER;", "8191: 8 8177")]
#[case(
    "$DEF,F,<(?1,)>;$RECORD,N,<a:F,b,c:OCTAL>;$RECORD,N,;",
    "a=(3,) b=7 c=000022"
)]
#[case("$FOLLOW,0,0;", "end: 0 nodes")]
#[case("$FOLLOW,FIRST,1,,LAST;", "FIRST\nend: 1 node")]
#[case("$FOLLOW,LAST+1,-1,,-2;", "LAST+1\nend: 1 node")]
#[case(
    "$FOLLOW,8191,1;",
    "bad pointer: the first is 8191, which leads outside the store, after 0 nodes"
)]
#[case(
    "$DEF,F,<$LEN,$FOLLOW,FIRST,1;;>;$FOLLOW,FIRST,1,F;",
    "FIRST: 24\nLAST: 24\nend: 2 nodes"
)]
#[case("$DEF,WORD,mine;$DEF,SIGNED,x;$TABLE,N,1;$WORD;", "N: 3\nmine")]
#[case("$USE,core;$USE,sir;$USE,lowl;$ADD,$WORD,N;,1; $ORDER,5;", "4 0 5")]
fn the_macros_read_the_machine(#[case] text: &str, #[case] expected: &str) {
    let run = dump(text);
    assert_eq!(run.stdout, "");
    assert_eq!(run.message(0), format!("{expected}\n"));
}

/// SIR is the judge: each reading of a word must assemble to that word.
#[test]
fn a_reading_assembles_to_its_word() {
    let words = (0..262_144)
        .step_by(263)
        .chain([1, 131_071, 131_072, 262_143]);
    let calls = |it| format!("&$OCTAL,{it}; $FRACTION,{it}; $ORDER,{it};\n");
    let text: String = words.clone().map(calls).collect();
    let readings = folder()
        .pipe(&["expand", "--use", "unravel"], text)
        .output();
    let folder = folder().with("a.sir", format!("START 8 START T {readings}"));
    let count = 3 * words.clone().count();
    let text = format!("$DEF,BITS,<?1>;$TABLE,T,{count},BITS;");
    let table = dump_in(folder, &SIM, &text).message(0);
    let value = |line: &str| line.split_once(": ").unwrap().1.parse().unwrap();
    let found: Vec<u32> = table.lines().map(value).collect();
    assert_eq!(found, words.flat_map(|it| [it; 3]).collect::<Vec<_>>());
}

#[rstest]
#[case("$WORD,FRIST;", "the program has no label FRIST; did you mean FIRST?")]
#[case("$WORD,8192;", "address 8192 is outside the store of 8K")]
#[case("$NAMEOF,N-16;", "address -1 is outside the store of 8K")]
#[case("$ADDRESS,12x;", "`12x` is not a label or a number")]
#[case("$WORD,&8;", "`&8` is not a label or a number")]
#[case("$REGISTER,C;", "`C` is not A, Q, B or S")]
#[case("$OCTAL,N;", "item 1, `N`, is not a number")]
#[case("$ORDER,262144;", "needs a number that fits in 18 bits")]
#[case("$FIELD,1,0,1;", "needs a first bit from 1 to 18")]
#[case("$FIELD,1,17,3;", "needs a count from 1 to 2")]
#[case("$TABLE,8190,3;", "needs a count from 0 to 2, where the store ends")]
#[case("$TABLE,N,1,OCTL;", "did you mean `OCTAL`?")]
#[case(
    "$RECORD,N,a,b;",
    "RECORD was given `b` but needs its fields in one quoted list"
)]
#[case("$FOLLOW,FIRST,next;", "item 2, `next`, is not a number")]
fn bad_input_is_a_fault_at_its_line(#[case] call: &str, #[case] cause: &str) {
    let message = dump(&format!("before\n{call}")).message(1);
    assert!(message.starts_with("before\n"), "{message}");
    assert!(message.contains(" --> d.gpm:2:1\n"), "{message}");
    assert!(message.contains(cause), "{message}");
    assert!(!message.contains("unravel"), "{message}");
}

#[rstest]
fn there_is_no_machine_until_one_is_loaded(
    #[values(&["expand"][..], &["check", "expand"], &["run", "-"])] command: &[&str],
) {
    let message = folder().pipe(command, "$USE,unravel;$WORD,8;").message(1);
    assert!(message.starts_with("error: NO MACHINE\n"), "{message}");
}

#[test]
fn nothing_of_it_is_defined_until_it_is_used() {
    let text = "$DEFINED,WORD;$DEFINED,unravel.ask;";
    assert_eq!(folder().pipe(&["expand"], text).output(), "00");
}

#[test]
fn a_ring_may_fill_the_largest_store() {
    // Level 4 has store in place of the initial instructions.
    let ring = "\
        START 4 AT  5 6  15 7168
        FILL  0 P  10 P  4 P  /5 0  1 -65535  9 FILL
              0 P  4 +40  /5 0
        END   8 END
        AT    0 FILL
        P     +40";
    let command = [&["sim", "--store", "64K"], &SIM[1..]].concat();
    let lines = dump_in(folder().with("a.sir", ring), &command, "$FOLLOW,40,0;").message(0);
    assert_eq!(lines.lines().count(), 65_497);
    assert!(lines.ends_with("\nloop: the link at 65535 leads back to 40, after 65496 nodes\n"));
}

#[test]
fn a_lowl_program_has_its_own_names() {
    let text = "$TABLE,counte,3;$WORD,OTHERNAME; $NAMEOF,LONGLABEL+1; $WORD,COUNTER2;";
    let message = dump_in(folder(), &["lowl", "a.lwl"], text).message(1);
    let start = "COUNTE: 0\nCOUNTER1: 1\nQTOP: 6\n6 LONGLABEL+1 \nerror: ";
    assert!(message.starts_with(start), "{message}");
    assert!(message.contains("has no label COUNTER2"), "{message}");
}

#[test]
fn a_later_program_hides_an_earlier_one() {
    let folder = folder().with("b.sir", "^100 N +9");
    let command = [&SIM[..], &["--load", "b.sir"]].concat();
    let run = dump_in(folder, &command, "$WORD,N; $WORD,FIRST; $NAMEOF,100;");
    assert_eq!(run.message(0), "9 7 N\n");
}

#[rstest]
fn a_failed_run_has_its_dump_and_both_faults(
    #[values(&SIM[..], &["lowl", "a.lwl"])] command: &[&str],
) {
    let command = [command, &["--max-steps", "1"]].concat();
    let message = dump_in(folder(), &command, "$WORD,8191;$FAIL,too;").message(1);
    let lines = message.lines().filter(|it| it.starts_with(['7', 'e']));
    let starts: Vec<_> = lines.map(|it| &it[..it.len().min(21)]).collect();
    assert_eq!(
        starts,
        ["73713", "error: FAIL: too", "error: the step limit"]
    );
}

#[rstest]
#[case("sim --load p.sir --dump none.gpm", "cannot read none.gpm")]
#[case("lowl a.lwl --dump none.gpm", "cannot read none.gpm")]
#[case("profile lowl a.lwl --dump none.gpm", "cannot read none.gpm")]
#[case("sim --load p.sir --dump -", "standard input is the machine's")]
#[case("sim --load p.sir --dump d.txt --punch d.txt", "d.txt")]
#[case("lowl a.lwl --dump d.txt --emit sir", "cannot be used with")]
fn a_dump_that_cannot_be_made_is_refused_first(#[case] command: &str, #[case] cause: &str) {
    let prints = "< 4 +65 15 6148 8 ;+0";
    let folder = folder().with("p.sir", prints).with("d.txt", "kept");
    let run = folder.run(&command.split(' ').collect::<Vec<_>>());
    assert_eq!((&*run.stdout, &*folder.read("d.txt")), ("", "kept"));
    let message = run.message(2);
    assert!(message.contains(cause), "{message}");
}

#[rstest]
fn a_tool_says_that_it_writes_no_dump(
    #[values(&["debug"][..], &["profile"], &["check"])] tool: &[&str],
) {
    let message = dump_in(folder(), &[tool, &SIM].concat(), "x").message(0);
    assert!(
        message.starts_with("note: a tool writes no dump"),
        "{message}"
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_machine_and_then_its_dump() {
    let folder = folder()
        .with("a.sir", "START 4 +63 15 6148 L 10 N 8 L N +0")
        .with(
            "d.gpm",
            "$USE,core;$NOTE,word $WORD,START;;$WHILE,<$NOT,0;>,;",
        );
    let mut command = std::process::Command::new(common::BINARY);
    command.current_dir(folder.path(""));
    command.args(SIM).args(["--dump", "d.gpm"]);
    let mut terminal = rexpect::session::spawn_command(command, Some(30_000)).unwrap();
    for awaited in ["?", "word 32781"] {
        terminal.exp_string(awaited).unwrap();
        terminal.send_control('c').unwrap();
    }
    terminal
        .exp_string("the dump was stopped by Ctrl-C")
        .unwrap();
    terminal.exp_string("stopped by Ctrl-C at").unwrap();
}

#[rstest]
#[case::loaded_and_ended(&["[$WORD,N;]", ":run", "[$WORD,N;]", ":print [$WORD,N;]"], "0 3 3")]
#[case::back(&[":run", ":back 6", "[$WORD,N;]", ":back", ":print [$WORD,N;]"], "3 2")]
#[case::display(&[":debug", ":display [$WORD,N;]", ":step", ":back"], "0 1 0")]
#[case::edit(&[":debug", ":set N=9", "[$WORD,N;]", ":abort", "[$WORD,N;]"], "9 0")]
#[case::condition(
    &[":break START if $EQ,$WORD,N;,1;", ":run", "[$WORD,N;]", ":continue", ":reverse", "[$WORD,N;]"],
    "1 1"
)]
#[case::fault(
    &[":set END=15 1", ":run", ":expect-fault unknown device", "$DEF,M,<[$WORD,N;]>;", "$M;",
      "$TYPO;", ":expect-fault UNDEFINED", "$M;", ":back 8", "$M;"],
    "3 3 2"
)]
#[case::going_back_in_macros(
    &[":run", ":debug [$WORD,N;$WORD,N;]", ":step 3", ":back 2", ":continue"],
    "33"
)]
#[case::restart(
    &[":run", "$DEF,M,$WORD,N;;", ":debug [$M;$WORD,N;]", ":restart", ":continue"],
    "33"
)]
fn the_prompt_sees_the_machine_in_view(#[case] lines: &[&str], #[case] expected: &str) {
    assert_eq!(at_prompt(lines).join(" "), expected);
}

#[test]
fn a_condition_must_give_a_number() {
    let lines = ":use unravel\n:asm a.sir\n:break END if $WORD,N;=2\n:run";
    let run = folder().pipe(&[], lines);
    let text = run.stdout + &run.stderr;
    assert!(text.contains("gave `3=2`, not a number"), "{text}");
}

#[rstest]
#[case(&["debug", "lowl", "a.lwl"], ":use unravel")]
#[case(&["debug", "lowl", "a.lwl"], "$USE,unravel;")]
#[case(&["debug", "lowl", "a.lwl", "--dump", "d.gpm"], ":# It is in use.")]
fn under_debug_it_is_loaded_at_a_stop_and_outlasts_a_restart(
    #[case] command: &[&str],
    #[case] first: &str,
) {
    let stop = ":break LONGLABEL if $COND,$WORD,QTOP;,4,1,0;";
    let (dump, top) = ("$INCLUDE,d.gpm;", "[$WORD,QTOP;]");
    let lines = [first, dump, stop, ":restart", ":continue", dump, top];
    assert_eq!(marked(command, &lines), ["0", "1", "4"]);
}
