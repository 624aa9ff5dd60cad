//! `gpm903 expand`: each built-in, each dialect, the flags and the limits. The faults are in `transcripts/`.

mod common;

use common::{Folder, Run};
use rstest::rstest;

fn expand(flags: &[&str], text: &str) -> Run {
    Folder::empty().pipe(&[&["expand"], flags].concat(), text)
}

/// The output, or else the fault's name.
fn outcome(flags: &[&str], text: &str) -> String {
    let run = expand(flags, text);
    if run.status == 0 {
        run.stdout
    } else {
        run.message(1).lines().next().unwrap().into()
    }
}

#[rstest]
#[case::plain_marks("a, b; c?", "a, b; c?")]
#[case::one_layer_of_quotes("<a<$B;>>", "a<$B;>")]
#[case::computed_name("$DEF,AB,x;$DEF,P,A;$$P;B;", "x")]
#[case::empty_name("$DEF,,x;$;", "x")]
#[case::long_names(
    "$DEF,abcdefg,1;$DEF,abcdefgh,2;$DEF,abcdefgi,3;$abcdefg;$abcdefgh;$abcdefgi;",
    "123"
)]
#[case::the_name_is_item_0("$DEF,A,<?0?A>;$A,1,2,3,4,5,6,7,8,9,ten;", "Aten")]
#[case::a_parameter_is_not_scanned_again("$DEF,A,<?1>;$A,<$B;>;", "$B;")]
#[case::a_separator_splits_the_caller("$DEF,A,<a,b>;$DEF,I,<?2>;$I,$A;;$A;", "ba,b")]
#[case::a_local_ends_with_its_call("$DEF,X,out;$DEF,A,<$X;>;$A,$DEF,X,in;;$X;", "inout")]
#[case::a_link_leaves_the_middle("$DEF,A,<$DEF,X,new;>;$A,$DEF,X,local;;$X;", "new")]
#[case::layout("a!\n\nb<!\n>$DEF,A,<c!\nd>;$A;", "ab!\ncd")]
#[case::ignored_characters("$D\0E\x7fF,A,\rx;$A;\n", "x\n")]
#[case::lone_returns_end_lines("a\rb!\rc\r", "a\nbc\n")]
#[case::halt_code("a\x14$B", "a")]
#[case::val("$DEF,A,<$B,?1;>;$VAL,A;", "$B,?1;")]
#[case::update_keeps_its_room("$DEF,A,éé;$UPDATE,A,x;$A;$UPDATE,A,üü;$A;", "xüü")]
#[case::update_changes_the_newest("$DEF,A,1;$DEF,B,<$UPDATE,A,3;$A;>;$B,$DEF,A,2;;$A;", "31")]
#[case::bar(
    "$BAR,+,2,3; $BAR,-,2,3; $BAR,*,-4,25; $BAR,/,-7,2; $BAR,R,-7,2; $BAR,R,7,-2;",
    "5 -1 -100 -4 1 -1"
)]
#[case::decorated_numbers("$BAR,+, x--5 y,+-1;", "4")]
#[case::the_least_number("$BAR,-,-9223372036854775807,1;", "-9223372036854775808")]
#[case::leg("$LEG,-3,l,e,g;$LEG,0,l,e,g;$LEG,9,<$X;>,e,<$LEN,ab;>;", "le2")]
#[case::cond("$COND,b,a,1,b,2,b,3,4;$COND,c,a,1,<$LEN,?1;>;$COND,A,,<<X>>;", "21X")]
#[case::set("$DEF,A,;$SET,A,longer;$A;", "longer")]
#[case::quote_and_eval("$QUOTE,a;$EVAL,<$LEN,abc;>;", "<a>3")]
#[case::defined("$DEFINED,DEF;$DEFINED,def;", "10")]
#[case::strings("$LEN,größe;$SUBSTR,größe,3,2;$SUBSTR,abc,2;$SUBSTR,abc,9,1;", "5ößbc")]
#[case::codes("$CODE,é; $CODE,<,>; $EVAL,$CHAR,36;A$CHAR,59;;", "233 44 $A;")]
#[case::use_loads_once("$USE,core;$UNIQUE,L;$USE,core;$UNIQUE,L;", "L1L2")]
#[case::within(
    "$DEF,A,1;$CAPTURE,c;$UPDATE,A,2;$WITHIN,c,<$A;$UPDATE,A,3;$DEF,B,;>;$WITHIN,c,<$A;>;$A;$DEFINED,B;",
    "1120"
)]
#[case::a_definition_beats_a_builtin("$DEF,LEN,mine;$LEN,a;", "mine")]
fn thimbleby(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(expand(&[], text).output(), expected);
}

#[rstest]
#[case("tgpm", "[LEG,0,,<[X]>,]", "[X]")]
#[case("tgpm", "[COND,a,b]", "error: UNDEFINED MACRO")]
#[case("tgpm", "[DEF,A,<?A>][A]", "error: BAD ARGUMENT NUMBER")]
#[case("tgpm", "a!\nb>", "error: UNMATCHED >")]
#[case(
    "gpm10",
    "[DEC:[BAR:Quot:[BIN:-7]:[BIN:2]]] [DEC:[BAR:%:[BIN:7]:[BIN:4]]]!\n>",
    "-4 3!\n>"
)]
#[case("gpm10", "[DEF:A:<?;>][A:1:2:3:4:5:6:7:8:9:10:eleven]", "eleven")]
#[case("gpm10", "[DEF:A:<[DEC:?1]>][A:[BIN:93]]", "93")]
#[case("gpm10", "[DEF:A:x:pad][UPDATE:A:xx]", "error: UPDATE TOO LONG")]
#[case("fred", "*DEC,*BAR,.,*BIN,20;,*BIN,5;;;>not read", "100")]
#[case("gpm", "[DEF:A:x:pad][UPDATE:A:12345][A]", "12345")]
#[case("gpm", "[DEF:A:x:pad][UPDATE:A:123456]", "error: UPDATE TOO LONG")]
#[case("gpm", "[DEF:A:x::é:][UPDATE:A:12345][A]", "12345")]
#[case("gpm", "[DEF:A:x::é:][UPDATE:A:123456]", "error: UPDATE TOO LONG")]
#[case("gpm", "[DEF:A:?1]", "error: UNQUOTED ?")]
#[case("bgpm", r"[def\A\\p\q][set\A\1234][A]", "1234")]
#[case("bgpm", r"[def\A\\p\q][set\A\12345]", "error: UPDATE TOO LONG")]
#[case("bgpm", r"[def\A\{(^1)}][A\x^2][A\^]", "(x^2)(^)")]
#[case("gpm", "<a\\ gone\n \tb>\\\n\nc", "ab\nc")]
#[case(
    "bgpm",
    r"[def\A\{^99999999999999999999}][A]",
    "error: NO ARGUMENT 99999999999999999999"
)]
#[case("bgpm", "a` gone\n\n b}]", "ab}]")]
#[case("bgpm", r"[eval\-(7 + 2)/2*3%5][lquote][rquote][eof]not read", "-2{}")]
#[case("bgpm", r"[def\A\{^10]}][A\1\2\3\4\5\6\7\8\9\ten]", "ten]")]
#[case("bgpm", r"[def\A\{^1}\pad][A\x[def\B\]][set\A\four][val\A]", "xfour")]
fn dialects(#[case] dialect: &str, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(outcome(&["--dialect", dialect], text), expected);
}

#[rstest]
#[case(
    "$,;<>",
    "error: there are six or seven marks, not 5: call, separator, end, open quote, close quote, parameter and layout\n"
)]
#[case(
    "$,;<>1",
    "error: `1` cannot be a mark, because numbers are written with it\n"
)]
#[case(
    "$,;<<?",
    "error: WARNING CHARACTERS EQUAL: `<` is both the open quote mark and the close quote mark\n"
)]
fn bad_marks_are_refused(#[case] marks: &str, #[case] message: &str) {
    assert_eq!(expand(&["--marks", marks], "").message(2), message);
}

/// Version 0.1 wrote spare room as padding. It loads as exactly that room, and so does the chain written from it.
#[rstest]
#[case(
    "[chain:[DEF:chain:]:gpm903 chain format 1 dialect gpm marks 91 58 93 60 62 63 92]\\\n[DEF:A:ab:xxx]\\\n"
)]
#[case(
    "[chain\\[def\\chain\\]\\gpm903 chain format 1 dialect bgpm marks 91 92 93 123 125 94 96]`\n[def\\A\\ab\\xxx]`\n"
)]
fn a_saved_chain_with_padding_keeps_its_room(#[case] saved: &str) {
    let folder = Folder::empty().with("old.gpm", saved);
    for script in [
        ":load old.gpm\n:show A\n:env write new.gpm\n",
        ":load new.gpm\n:show A\n",
    ] {
        let shown = folder.pipe(&[], script).stdout;
        assert!(shown.contains("room for 5 characters"), "{shown}");
    }
}

#[test]
fn notes_and_traces_go_to_standard_error() {
    let run = expand(&[], "$NOTE,hi;$DEF,A,a;$TRACE,A;$A,x;$DEF,A,b;$A,untraced;");
    assert_eq!(
        run,
        Run {
            status: 0,
            stdout: "ab".into(),
            stderr: "**MONITOR: (hi)\nENTERED (A)\nARG: (x)\n".into()
        }
    );
}

#[test]
fn files_share_definitions_and_every_file_read_is_listed() {
    let folder = Folder::empty()
        .with("a b.gpm", "$INCLUDE,sub/one;\x14never")
        .with("c:#$", "$ONE;$TWO;$D,x;");
    let folder = folder
        .with("sub/one", "$DEF,ONE,1;$INCLUDE,two;")
        .with("lib/two", "$DEF,TWO,2;");
    folder
        .run(&[
            "expand",
            "a b.gpm",
            "c:#$",
            "-I",
            "lib",
            "-D",
            "D=(?1)",
            "-o",
            "out",
            "--depfile",
            "out.d",
        ])
        .output();
    assert_eq!(folder.read("out"), "12(x)");
    assert_eq!(
        folder.read("out.d"),
        "out: a\\ b.gpm sub/one lib/two c\\:\\#$$\na\\ b.gpm:\nsub/one:\nlib/two:\nc\\:\\#$$:\n"
    );
}

#[test]
fn the_output_before_a_fault_stands() {
    assert_eq!(expand(&[], "so far$X;never").stdout, "so far");
}

#[test]
fn a_million_frames_nest() {
    let text = "$DEF,D,<$COND,?1,0,end,<$D,>$BAR,-,?1,1;<;>;>;$D,1000000;";
    assert_eq!(expand(&[], text).output(), "end");
}

#[rstest]
#[case::recursion("$DEF,A,<$A;>;$A;")]
#[case::through_builtins("$EVAL,<$EVAL,?1;>;")]
#[case::doubling("$DEF,A,<$A,?1?1;>;$A,x;")]
#[case::definitions("$USE,core;$FOR,I,1,9999999999,<$DEF,X,x;>;")]
#[case::captured_chains("$USE,core;$FOR,I,1,9999999999,<$CAPTURE,$UNIQUE,c;;>;")]
#[case::an_item_without_end("$USE,core;$LEN,$FOR,I,1,9999999999,<more and more>;;")]
fn a_runaway_overflows_the_stack(#[case] text: &str) {
    let message = expand(&["--stack", "1M"], text).message(1);
    assert!(
        message.starts_with("error: STACK OVERFLOW\n") && message.lines().count() < 25,
        "{message}"
    );
}

/// Input is read a block at a time, so each kind of text is made to lie across the end of one.
#[rstest]
#[case("$A,é;", "(é)")]
#[case("<a<b>$>", "a<b>$")]
#[case("$A,<,>$A,;;", "(,())")]
#[case("x!\n\n\n", "x")]
fn text_may_span_blocks(#[case] unit: &str, #[case] result: &str) {
    let text = format!("$DEF,A,<(?1)>;{}", unit.repeat(30_000));
    assert!(expand(&[], &text).output() == result.repeat(30_000));
}

#[test]
fn a_fault_can_point_far_back_in_a_stream() {
    let prose = "a line of prose with a $B; in it\n".repeat(250_000);
    let text = format!("$DEF,B,;\n{prose}$DEF,A,<$NONE;>;\n{prose}$A;");
    let message = expand(&[], &text).message(1);
    assert!(
        message.contains("250002 | $DEF,A,<$NONE;>;")
            && message.contains("called at <stdin>:500003:1"),
        "{message}"
    );
}

/// Each change of V makes its chunk of the file wait for a sweep.
#[test]
fn a_sweep_keeps_the_source_of_a_short_definition() {
    let prose = "a line of prose with a $SET,V,1; in it\n".repeat(100_000);
    let folder = Folder::empty().with(
        "a.gpm",
        format!("$DEF,V,;\n{prose}$DEF,A,<x?2>;\n{prose}$A,1;"),
    );
    let message = folder.run(&["expand", "a.gpm"]).message(1);
    assert!(message.contains("100002 | $DEF,A,<x?2>;"), "{message}");
}

#[test]
fn a_long_chain_keeps_every_name() {
    let each = |text: fn(u32) -> String| (0..20_000).map(text).collect::<String>();
    let text = each(|n| format!("$DEF,N{n},{n};")) + &each(|n| format!("$N{n};\n")) + "$DEF";
    assert!(expand(&[], &text).stdout == each(|n| format!("{n}\n")));
}
