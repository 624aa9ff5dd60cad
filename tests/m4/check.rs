//! `check` on m4.

use crate::common::Folder;
use rstest::rstest;

#[rstest]
#[case(
    "We divert the river.\n",
    "the word divert is taken for a call [word-as-call]",
    "1:4"
)]
#[case(
    "define(`greet', `Hi, $1')We greet you.",
    "the word greet is taken for a call [word-as-call]",
    "1:29"
)]
#[case(
    "define(`f', `<$1>')f (a)",
    "f is called with no arguments [space-before-bracket]",
    "1:20"
)]
#[case(
    "define (`f', `x')",
    "define is not called [space-before-bracket]",
    "1:1"
)]
#[case(
    "define(n, x)define(n, y)",
    "n is expanded before define sees it [unquoted-name]",
    "1:20"
)]
#[case(
    "define(`n', 1)define(`up', `define(n, 2)')up",
    "n is expanded before define sees it [unquoted-name]",
    "1:36"
)]
#[case(
    "define(`l', `a, b')define(`f', `<$1>')f(l)",
    "an argument of f is split in two [split-argument]",
    "1:41"
)]
#[case(
    "define(`f', `<$1>')define(`g', `f($1)')g(`a, b')",
    "an argument of f is split in two [split-argument]",
    "1:33"
)]
#[case(
    "define(`f', `<$1>')f(a, b)",
    "f uses 1 argument, and is given 2 [surplus-argument]",
    "1:20"
)]
fn a_mistake_is_found(#[case] text: &str, #[case] title: &str, #[case] place: &str) {
    let message = Folder::empty()
        .with("f.m4", text)
        .run(&["check", "f.m4"])
        .message(1);
    assert!(
        message.starts_with(&format!("warning: {title}\n --> f.m4:{place}\n")),
        "{message}"
    );
    assert_eq!(
        (
            message.matches("warning:").count(),
            message.matches("= help:").count()
        ),
        (1, 1)
    );
}

#[rstest]
#[case::constant_in_prose(
    "define(`town', `Leeds')We live in town now (mostly), near town (north)."
)]
#[case::english_builtins("We define (loosely) an index (see below), and shift the format.")]
#[case::quoted_and_commented("We `divert' the river. # and divert it back\n")]
#[case::lists("define(`first', `$1')define(`f', `first($@)first(shift($@))')f(a, b, c)")]
#[case::selector("define(`l', `a, b')define(`head', ``$1'')head(l)")]
#[case::there_to_be_traced("define(`mark', `len()')mark(a)")]
#[case::list_that_fits("define(`l', `a, b')define(`f', `$1$2')f(l)")]
#[case::dropped_on_purpose("define(`ignore')ignore(a, b)define(`f', `x')f()")]
#[case::name_in_a_variable("define(`set', `pushdef(`v', `$1')define(v, 1)popdef(`v')')set(`x')")]
fn correct_text_draws_nothing(#[case] text: &str) {
    assert_eq!(
        Folder::empty()
            .with("f.m4", text)
            .run(&["check", "f.m4"])
            .message(0),
        ""
    );
}

#[test]
fn a_library_is_not_checked_and_a_warning_can_be_allowed() {
    let folder = Folder::empty()
        .with("lib/l.m4", "define(`f', `<$1>')f(a, b)")
        .with("f.m4", "f(c, d)");
    let message = folder
        .run(&["check", "m4", "-Ilib", "l.m4", "f.m4"])
        .message(1);
    assert!(
        message.contains("f.m4:1:1") && !message.contains("l.m4"),
        "{message}"
    );
    let allowed = folder.run(&[
        "check",
        "--allow",
        "surplus-argument",
        "m4",
        "-Ilib",
        "l.m4",
        "f.m4",
    ]);
    assert_eq!(allowed.message(0), "");
}

#[test]
fn an_unclosed_quote_is_shown_where_it_opens() {
    let message = Folder::empty()
        .with("f.m4", "a\nb `c `d'\ne\n")
        .run(&["check", "f.m4"])
        .message(1);
    assert!(
        message.starts_with("error: end of file in string\n --> f.m4:2:3\n"),
        "{message}"
    );
}
