//! A program in several files.

use super::common::Folder;
use super::program;
use rstest::rstest;

fn folder(inner: &str) -> Folder {
    Folder::empty()
        .with(
            "a.lwl",
            program("", "RMESS 'a' | INCLUDE 'lib/b.lwl' | RMESS 'z'"),
        )
        .with("lib/b.lwl", "RMESS 'b'\nINCLUDE 'c.lwl'\n")
        .with("lib/c.lwl", inner)
}

#[test]
fn a_file_is_found_beside_the_one_that_includes_it() {
    let folder = folder("RMESS 'c'\n");
    assert_eq!(folder.run(&["lowl", "a.lwl"]).output(), "abcz");
    let stop = folder
        .pipe(&["debug", "a.lwl"], ":break lib/c.lwl:1\n:continue\n")
        .output();
    assert!(stop.contains("lib/c.lwl:1:1"), "{stop}");
}

#[rstest]
#[case("LAV NONE,X", "undefined variable NONE")]
#[case("INCLUDE 'none'", "cannot read none: no such file or folder")]
#[case(
    "INCLUDE 'c.lwl'\nINCLUDE 'c.lwl'",
    "INCLUDE is nested more than 16 deep"
)]
fn an_error_names_its_own_file(#[case] inner: &str, #[case] title: &str) {
    let message = folder(inner).run(&["lowl", "a.lwl"]).message(1);
    assert!(
        message.starts_with(&format!("error: {title}\n --> lib/c.lwl:1:")),
        "{message}"
    );
}

#[test]
fn an_included_file_is_not_written_over() {
    let folder = folder("RMESS 'c'\n");
    folder
        .run(&["lowl", "a.lwl", "--emit", "sir", "-o", "lib/c.lwl"])
        .message(2);
    assert_eq!(folder.read("lib/c.lwl"), "RMESS 'c'\n");
}
