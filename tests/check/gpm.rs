use super::{Folder, warnings};
use rstest::rstest;

fn of(text: &str) -> String {
    let folder = Folder::empty()
        .with("f", "tea, milk\n")
        .with("lib", "Hello, <world>!\n$DEF,L,1;\n");
    warnings(&folder, &["expand", "--use", "core"], text).join("; ")
}

#[rstest]
#[case("Hello world!\n", "layout-in-text 1:12")]
#[case("Hello world!", "layout-in-text 1:12")]
#[case("Voilà!\nmore\n", "layout-in-text 1:6")]
#[case("$DEF,N,Ada;!\nDear $N;!\n", "layout-in-text 2:9")]
#[case("a != b\n", "layout-in-text 1:3")]
#[case("#!/bin/sh\n", "layout-in-text 1:2")]
#[case("$DEF,A,1;! \n", "layout-in-text 1:10")]
#[case("$DEF,HI,<Hi ?1!>;$HI,a;$HI,b;", "layout-in-text 1:15")]
#[case("$LEN,Stop!;", "layout-in-text 1:10")]
#[case("$DEF,F,<$IF,1,?1,;>;$F,<Go!>;", "layout-in-text 1:27")]
#[case("<p>Hi</p>\n", "quotes-in-text 1:1")]
#[case("one<br>two\n", "quotes-in-text 1:4")]
#[case("a <> b\n", "quotes-in-text 1:3")]
#[case("<!DOCTYPE html>\n", "quotes-in-text 1:1")]
#[case("<a href=\"?q\">x</a>\n", "quotes-in-text 1:1")]
#[case("$DEF,B,<<b>?1</b>>;$B,x;", "quotes-in-text 1:9")]
#[case("$DEF,PRINT,<?1>;\n$PRINT,Hello, world;", "unused-item 2:14")]
#[case("$DEF,F,<?1 ?3>;$F,a,b,c;", "unused-item 1:21")]
#[case("$DEF,F,<$ARG,1;>;$F,a,b;", "unused-item 1:23")]
#[case("$DEF,F,<<?2>?1>;$F,a,b;", "unused-item 1:22")]
#[case("$DEF,TITLE,Tea, please;", "unused-item 1:16")]
#[case("$UPPER,a,b;", "unused-item 1:10")]
#[case("$LEN,$INCLUDE,f;;", "split-item f:1:4")]
#[case("$DEF,F,<?1?2>;$F,$COND,a,a,<x,y>,;;", "split-item 1:30")]
#[case("$DEF,F,<?1?2>;$F,$IF,1,<x,y>,;;", "split-item 1:26")]
#[case(
    "$DEF,G,<?1?2>;$DEF,F,<$LEG,1,,,<$G,>?1<;>;>;$F,<a,b>;",
    "split-item 1:50"
)]
#[case("$DEF,HI,<Hi, ?1>;$LEN,$HI,x;;", "split-item 1:12")]
#[case("$DEF, F,1;", "space-in-name 1:6")]
#[case("$DEF,F ,1;", "space-in-name 1:6")]
#[case("$DEF,MAKE,<$DEF,?1,x;>;$MAKE,\nF;", "space-in-name 1:30")]
#[case("$DEF,LEN,3;", "hidden-builtin 1:6")]
#[case("$USE,sir;$SUB,A,$CALL,A;;", "recursive-sub 1:23")]
#[case(
    "$USE,sir;$SUB,A,<$GOSUB,B,X;>;\n$SUB,B,$IF,X,EQ,0,<$CALL,A;>;;",
    "recursive-sub 2:26"
)]
#[case("$USE,sir;$SUB,A,11 A\n8 A+1;", "recursive-sub 1:20")]
fn each_mistake_has_its_name_and_place(#[case] text: &str, #[case] expected: &str) {
    assert_eq!(of(text), expected);
}

#[rstest]
#[case("Hello world<!>\n")]
#[case("$DEF,A,1;!\n$A;!\n$A;!")]
#[case("a long line, !\njoined<>!\nagain\n")]
#[case("$DEF,F,<!\n?1!\n?A!\n>;$F,1,,,,,,,,,2;")]
#[case("$DEF,F,a!\nb;$DEF,G,<$F;!>;$G;")]
#[case("Total: $ADD,1,2;!\n.\n")]
#[case("<<p>>Hi<</p>> <$5> <a, b> <\n>")]
#[case("$DEF,X,</usr>;$COND,A,,<<X>>;$LEN,<b>;")]
#[case("$REM,<b>Look!</b>, and more;$REM,<Hi!>;")]
#[case("$IMPORT,lib;$LEN,$IMPORT,lib;;$LEN,$VERBATIM,f;;$INCLUDE,f;")]
#[case("$DEF,F,<?1>;$F,a,$DEF,X,1;; $F,a,; $F,a, \n;")]
#[case("$DEF,SECOND,<?2>;$SECOND,a,b;")]
#[case("$DEF,SKIP,;$SKIP,anything, at all;")]
#[case("$DEF,T,<?1>;$DEF,F,<?2>;$DEF,WHICH,T;$$WHICH;,yes,no;")]
#[case("$DEF,SUCC,<$1,2,3,4,$DEF,1,<?>?1;;>;$SUCC,2;")]
#[case("$DEF,F,<$ARGC;>;$F,a,b;$DEF,G,<$IF,1,<$ARG,2;>,?1;>;$G,a,b;")]
#[case("$DEF,ONE,1;$MAP,ONE,<a,b>;")]
#[case("$DEF,PAIR,<a,b>;$DEF,F,<?1?2>;$F,$PAIR;;$F,$EVAL,<a,b>;;$F$FOR,I,1,2,<,$I;>;;")]
#[case("$LEN,$COND,a,a,<<x,y>>,;;$COND,a,a,<x,y>,;")]
#[case("$DEF,F,<$IF,1,<$LEN,>$QUOTE,?1;<;>,;>;$F,<a,b>;")]
#[case("$DEF, ,space;$DEF,TWO WORDS,1;$DEF,IS,<$DEF,?1 ,1;>;$IS,a;$DEF,MAP,1;")]
#[case("$DEF,SAME,<$?1,$DEF,?1,no;$DEF,?2,yes;;>;$SAME,LEN,a;")]
#[case("$USE,sir;$SUB,A,$CALL,B;$CALL,B;;$SUB,B,4 +1;$SUB,C,$CALL,A;;")]
#[case("$USE,sir;$PROGRAM,$SUB,A,$CALL,B;;;$PROGRAM,$SUB,B,$CALL,A;;;")]
fn what_is_meant_draws_no_warning(#[case] text: &str) {
    assert_eq!(of(text), "");
}

#[test]
fn a_message_uses_the_marks_of_its_file() {
    let text = "gpm903: marks=[|]{}~\\\n<p>Hi, all!</p>\n[LEN|a|b]\n";
    assert_eq!(
        Folder::empty().pipe(&["check", "expand"], text).message(1),
        "warning: LEN never reads item 2 [unused-item]
 --> <stdin>:3:8
  |
3 | [LEN|a|b]
  |        ^ `b` is lost, since LEN takes 1 item
  |
  = help: if the separator is part of item 1, quote it: {a|b}
1 warning; --allow NAME accepts those of one kind
"
    );
}

#[test]
fn the_cure_quotes_the_separator_that_looks_like_prose() {
    let text = "$DEF,ROW,<?1?2>;$ROW,Tea, Earl Grey,225;";
    let message = Folder::empty().pipe(&["check", "-"], text).message(1);
    assert!(
        message.contains("item 1, quote it: <Tea, Earl Grey>\n"),
        "{message}"
    );
}

#[test]
fn padding_and_comments_are_not_mistakes_in_the_dialects_that_have_them() {
    let text = "[DEF:A:1:padding]\\ Hello!\n[A]";
    let found = warnings(&Folder::empty(), &["expand", "--dialect", "gpm"], text);
    assert_eq!(found, [""; 0]);
}
