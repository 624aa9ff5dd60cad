//! The descriptions in the prelude are complete, and the reference page is made from them.

use crate::engine::{Limits, MacroEngine, MemoryHost, Scope};
use crate::languages::gpm::{Description, Dialect, Example, Gpm, LIBRARIES, Library};
use rstest::rstest;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/prelude.md");

fn with_only(library: &'static Library) -> (Gpm, MemoryHost) {
    let (mut gpm, mut host) = (
        Gpm::new(Dialect::thimbleby(), Limits::default()),
        MemoryHost::default(),
    );
    gpm.load(library, &mut host).unwrap();
    (gpm, host)
}

/// `tests/tours.rs` runs the examples.
#[test]
fn every_description_has_prose_and_an_example() {
    for description in LIBRARIES.iter().flat_map(Library::descriptions) {
        assert!(
            !description.prose.is_empty() && !description.examples.is_empty(),
            "{}",
            description.name
        );
    }
}

/// The statements of `lowl` are described by the page on LOWL.
#[rstest]
fn every_public_macro_is_described(#[values("core", "calculus", "sir", "unravel")] name: &str) {
    let library = Library::named(name).unwrap();
    let links = with_only(library).0.links(None).unwrap().into_iter();
    let public = links.filter(|link| link.scope == Scope::Library && !link.name.contains('.'));
    let entries = library.descriptions();
    let undescribed: Vec<_> = public
        .filter(|link| entries.iter().all(|entry| entry.name != link.name))
        .collect();
    assert_eq!(undescribed, []);
}

/// `UPDATE_DOCS=1 cargo test` rewrites the page from its first section on.
#[test]
fn the_reference_page_is_current() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let introduction = page.split("\n## ").next().unwrap();
    let current = introduction.to_owned() + &LIBRARIES.each_ref().map(section).concat();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, &current).unwrap();
    } else {
        assert!(
            page == current,
            "docs/prelude.md is out of date: run UPDATE_DOCS=1 cargo test"
        );
    }
}

fn section(library: &Library) -> String {
    let rows: String = library.descriptions().iter().map(row).collect();
    let program = match library.example_program() {
        sir if sir.is_empty() => sir,
        sir => format!("The examples read this program, as it is loaded:\n\n```text\n{sir}```\n\n"),
    };
    format!(
        "\n## {}\n\nFor {}.\n\n{program}| Macro | Meaning | Example |\n|---|---|---|\n{rows}",
        library.name, library.summary
    )
}

fn row(entry: &Description) -> String {
    let code = |text: &str| {
        text.lines()
            .filter(|line| !line.is_empty())
            .map(|line| format!("`{line}`"))
            .collect::<Vec<_>>()
    };
    let example = |Example { call, result, .. }: &Example| {
        format!("`{call}` gives<br>{}", code(result).join("<br>"))
    };
    let form = format!("{},{}", entry.name, entry.items);
    let examples: Vec<String> = entry.examples.iter().map(example).collect();
    format!(
        "| `{}` | {} | {} |\n",
        form.trim_end_matches(','),
        entry.prose,
        examples.join("<br>")
    )
}
