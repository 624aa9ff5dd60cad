//! The extensions for ordinary text: VERBATIM, IMPORT, REM, ARG and its kin, and a file's own marks.

mod common;

use common::Folder;
use rstest::rstest;

const PLAIN: &str = "<p>$5, or less; really?!</p>\n\n> £1\n";

fn files() -> Folder {
    Folder::empty()
        .with("plain", PLAIN)
        .with("lib", "Lost, all of it.\n$DEF,HI,<Hi, ?1>;$NOTE,read;\n")
        .with("outer", "$IMPORT,inner;$DEF,OUTER,o$INNER;;")
        .with("inner", "x$IMPORT,outer;$DEF,INNER,i;$LEN,$DEF,LOCAL,;;")
        .with(
            "own",
            "/* gpm903: marks=[|]{}~ */\n[DEF|ROW|{<td>~1 | ~2;</td>}]a|b",
        )
}

/// The output, which the debugger must agree with.
fn expand(text: &str) -> String {
    let folder = files().with("text.gpm", text);
    let output = folder
        .run(&["expand", "--use", "core", "text.gpm"])
        .output();
    folder.write("expected", &output);
    folder
        .pipe(&[], ":load text.gpm\n:expect-file expected\n")
        .output();
    output
}

fn fault(text: &str) -> String {
    let message = files().pipe(&["expand", "--use", "core"], text).message(1);
    let label = message.lines().find_map(|line| line.split_once("^ "));
    let title = message.lines().find(|it| it.starts_with("error"));
    format!("{}: {}", &title.unwrap()[7..], label.unwrap().1)
}

#[rstest]
#[case("$VERBATIM,plain;", PLAIN)]
#[case("$COND,1,1,$IF,1,$VERBATIM,plain;,;,;", PLAIN)]
#[case("$DEF,P,$VERBATIM,plain;;$LEN,$P;;", "35")]
#[case("$VERBATIM,text.gpm;", "$VERBATIM,text.gpm;")]
#[case("$SUBSTR,$VERBATIM,own;,1,9;", "/* gpm903")]
fn verbatim(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(expand(text), expected);
}

#[rstest]
#[case("a$IMPORT,lib;b$HI,c;", "abHi, c")]
#[case("$DEF,F,<[?1|?2]>;$F,a$IMPORT,lib;b,c;$DEFINED,HI;", "[ab|c]1")]
#[case("$IMPORT,lib;$DEF,HI,mine;$IMPORT,./lib;$HI;", "mine")]
#[case("$IMPORT,outer;$OUTER;$DEFINED,LOCAL;", "oi0")]
#[case("$IMPORT,text.gpm;once", "once")]
#[case(
    "$CAPTURE,C;$WITHIN,C,<$IMPORT,lib;>;$DEFINED,HI;$IMPORT,lib;$DEFINED,HI;",
    "01"
)]
#[case("$FOR,I,1,3000,<$IMPORT,lib;>;done", "done")]
fn import(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(expand(text), expected);
}

#[test]
fn a_long_import_gives_nothing_even_when_it_fails() {
    let folder = Folder::empty().with("long", "prose, $LEN,x;\n".repeat(40_000) + "$END;");
    let run = folder.pipe(&["expand"], "before$DEF,END,;$IMPORT,long;after");
    assert_eq!(run.output(), "beforeafter");
    assert_eq!(
        folder.pipe(&["expand"], "before$IMPORT,long;").stdout,
        "before"
    );
}

#[rstest]
#[case("a$REM;$REM,<$NOPE;>,b;c", "ac")]
#[case("$REM,<\n## F,x\n## a > b\n## > $F,1;\n## = <\n>;ok", "ok")]
#[case("$REM,\n## > $F,1;\n## = 2\n;ok", "ok")]
#[case("$REM,<## F\n## > $F;\n## = 2>;ok", "ok")]
#[case("$DEF,REM,<?1>;$REM,\n## $LEN,ab;;", "\n## 2")]
fn rem(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(expand(text), expected);
}

#[rstest]
#[case("$DEF,F,<$ARGC;>;$F;$F,;$F,a,<b,c>;", "012")]
#[case("$DEF,F,<$ARG,0;$ARG,1;$ARG,2,none;>;$F,<$a>;$F,a,;", "F$anoneFa")]
#[case("$DEF,F,<$ARG,$ARGC;;>;$F$FOR,I,1,50,<,$I;>;;", "50")]
#[case(
    "$DEF,F,<[$ARGS;|$ARGS,2;|$ARGS,9;]>;$F,a,<b,c>,,d;",
    "[a,<b,c>,,d|<b,c>,,d|]"
)]
#[case("$DEF,F,<$COUNT,$ARGS,1;;>;$F;$F,;$F,,;$F,<a,b>;", "0121")]
#[case("$DEF,G,<?2?1>;$DEF,F,<$EVAL,<$G,>$ARGS,2;<;>;>;$F,x,<a,>,b;", "ba,")]
#[case("$DEF,F,<$COND,1,1,<$IF,1,<$ARG,1;>,;>,;>;$F,a;", "a")]
#[case("$DEF,F,<$FOR,I,1,$ARGC;,<$ARG,$I;;.>;>;$F,a,b;", "a.b.")]
#[case("$DEF,TWICE,<$EVAL,?1?1;>;$DEF,F,<$TWICE,<$ARG,1;>;>;$F,a;", "aa")]
#[case("$DEF,G,<$ARG,1;>;$DEF,F,<$G,g$ARG,1;;>;$F,f;", "gf")]
#[case("$DEF,F,<$ARG,1;>;$FOR,I,1,40,<$F,;>;$F,planned;", "planned")]
#[case("$DEF,ARG,mine;$ARG;", "mine")]
fn items_of_the_macro(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(expand(text), expected);
}

#[rstest]
#[case("$ARGC;", "INVALID CALL: ARGC is not in the text of a macro")]
#[case("$IF,1,<$ARGS;>,;", "INVALID CALL: ARGS is not in the text of a macro")]
#[case("$DEF,F,<$ARG,2;>;$F,a;", "NO ARGUMENT 2: F was given 1 item")]
#[case(
    "$DEF,F,<$ARG,-1;>;$F;",
    "INVALID CALL: item 1, `-1`, must be at least 0"
)]
#[case(
    "$DEF,F,<$ARGS;>;$F,a,$DEF,X,;;",
    "INVALID CALL: a definition was made in item 2, so it cannot be substituted"
)]
#[case(
    "$VERBATIM,nope;",
    "CANNOT INCLUDE: cannot read nope: no such file or folder"
)]
#[case(
    "# gpm903: marks=[|]{}1\n",
    "BAD MARKS: `1` cannot be a mark, because numbers are written with it"
)]
fn faults(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(fault(text), expected);
}

#[rstest]
#[case(
    "<!-- gpm903: marks=⟦¦⟧«»¶ -->\n<p>$1, a¦b¶ «⟦c⟧»!</p>\n",
    "<p>$1, a¦b¶ ⟦c⟧!</p>\n"
)]
#[case(
    "gpm903: marks=[|]{}~\n[IMPORT|lib][HI|{a|b}], [UPPER|a,b]",
    "Hi, a|b, A,B"
)]
#[case("$INCLUDE,own;,$ROW,<a,b>,c;", "a|b,<td>a,b | c;</td>")]
#[case("$IMPORT,own;$FOR,I,1,80,<$ROW,,;>;", &"<td> | ;</td>".repeat(80))]
#[case("gpm903: marks=[|]{}~", "")]
#[case("first\ngpm903: marks=[|]{}~\n", "first\ngpm903: marks=[|]{}~\n")]
fn a_mark_is_read_and_output_as_its_own_file_spells_it(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(expand(text), expected);
}

#[test]
fn own_marks_hold_whatever_is_in_force_but_only_in_thimbleby() {
    let folder = files().with("usual", "gpm903: marks=$,;<>?!\n$DEF,HI,<Hi, ?1>;");
    let run = folder.pipe(&["expand", "--marks", "(:){}%"], "(IMPORT:usual)(HI:a): $");
    assert_eq!(run.output(), "Hi, a: $");
    let text = "gpm903: marks=(:){}%\n(x)";
    assert_eq!(
        folder.pipe(&["expand", "--dialect", "tgpm"], text).output(),
        text
    );
}

#[test]
fn the_debugger_follows_a_file_with_its_own_marks() {
    let page = "gpm903: marks=⟦¦⟧«»¶\n⟦IMPORT¦lib⟧¦¦\n$5\n⟦HI¦«¦»⟧ z\n";
    let script = ":break page.gpm:3\n:continue\n:continue\n:why 3:7\n";
    let shown = files()
        .with("page.gpm", page)
        .pipe(&["debug", "page.gpm"], script)
        .output();
    assert!(shown.contains("1: break page.gpm:4"), "{shown}");
    assert!(shown.contains("--> page.gpm:4:10"), "{shown}");
}

#[rstest]
fn each_way_to_read_a_file_obeys_the_flags(#[values("VERBATIM", "IMPORT")] builtin: &str) {
    let (folder, text) = (Folder::empty().with("far/f", ""), format!("${builtin},f;"));
    folder
        .pipe(
            &["expand", "-I", "far", "-o", "out", "--depfile", "out.d"],
            &text,
        )
        .output();
    assert_eq!(folder.read("out.d"), "out: far/f\nfar/f:\n");
    let message = folder
        .pipe(&["expand", "-I", "far", "--sandbox"], &text)
        .message(1);
    assert!(message.contains("--sandbox allows only"), "{message}");
}

#[rstest]
fn a_verbatim_flag_has_no_marks(#[values(&["expand"][..], &["run", "-"][..])] command: &[&str]) {
    let run = |flag| {
        let words = [command, &[flag, "URL=https://x/?q=1,<$>!"]].concat();
        Folder::empty().pipe(&words, "$COND,1,1,$URL;,;\n")
    };
    assert_eq!(run("--verbatim").output(), "https://x/?q=1,<$>!\n");
    assert!(run("-D").message(1).contains("--verbatim NAME=TEXT"));
}
