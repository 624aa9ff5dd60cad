//! The descriptions in the prelude are true and complete, and the reference page is made from them.

use crate::engine::{Engine, Limits, MacroEngine, MemoryHost, Scope, Unobserved};
use crate::languages::gpm::{Dialect, Entry, Gpm, LIBRARIES, Library};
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

#[test]
fn every_example_gives_its_result() {
    for (library, entry) in LIBRARIES
        .iter()
        .flat_map(|library| library.entries().into_iter().map(move |it| (library, it)))
    {
        assert!(
            !entry.description.is_empty() && !entry.examples.is_empty(),
            "{}",
            entry.name
        );
        for (call, result) in entry.examples {
            let (mut gpm, mut host) = with_only(library);
            gpm.start(host.sources.add_text("example", call));
            gpm.run(&mut host, &mut Unobserved).unwrap();
            assert_eq!(host.output.trim_end(), result.trim_end(), "{call}");
        }
    }
}

/// The statements of `lowl` are described by the page on LOWL.
#[rstest]
fn every_public_macro_is_described(#[values("core", "calculus", "sir")] name: &str) {
    let library = Library::named(name).unwrap();
    let links = with_only(library).0.links(None).unwrap().into_iter();
    let public = links.filter(|link| link.scope == Scope::Library && !link.name.contains('.'));
    let entries = library.entries();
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
    let rows: String = library.entries().iter().map(row).collect();
    format!(
        "\n## {}\n\nFor {}.\n\n| Macro | Meaning | Example |\n|---|---|---|\n{rows}",
        library.name, library.summary
    )
}

fn row(entry: &Entry) -> String {
    let code = |text: &str| {
        text.lines()
            .filter(|line| !line.is_empty())
            .map(|line| format!("`{line}`"))
            .collect::<Vec<_>>()
    };
    let example = |(call, result): &(&str, String)| {
        format!("`{call}` gives<br>{}", code(result).join("<br>"))
    };
    let form = format!("{},{}", entry.name, entry.items);
    let examples: Vec<String> = entry.examples.iter().map(example).collect();
    format!(
        "| `{}` | {} | {} |\n",
        form.trim_end_matches(','),
        entry.description,
        examples.join("<br>")
    )
}
