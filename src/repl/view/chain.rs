//! How chains and definitions are drawn.

use crate::engine::{Link, Scope};
use crate::repl::style::{columns, highlight};
use crate::session::{ChainDifference, Session};
use crate::source::{Sources, count, escape, shorten};

const MAX_LINKS_DRAWN: usize = 1000;

/// The user's links, and any others that they have hidden or traced. The rest are counted.
pub fn chain(links: &[Link], sources: &Sources) -> String {
    let (drawn, rest): (Vec<&Link>, Vec<&Link>) = links
        .iter()
        .partition(|link| link.is_users() || link.hidden || link.traced);
    let row = |link: &&Link| {
        [
            shorten(&link.name, 24),
            format!("<{}>", shorten(&link.text, 40)),
            scope(link),
            place(link, sources),
            flags(link),
        ]
    };
    let rows: Vec<_> = drawn.iter().take(MAX_LINKS_DRAWN).map(row).collect();
    let having = |scope: Scope| rest.iter().filter(|link| link.scope == scope).count();
    let others = [
        (drawn.len() - rows.len(), "older link"),
        (having(Scope::Library), "library macro"),
        (having(Scope::BuiltIn), "built-in"),
    ];
    let others = others.into_iter().filter(|(number, _)| *number > 0);
    let others: Vec<_> = others.map(|(number, noun)| count(number, noun)).collect();
    match (rows.is_empty(), others.is_empty()) {
        (true, true) => "(nothing is defined)".into(),
        (true, false) => format!("(only {})", others.join(", ")),
        (false, true) => columns(&rows),
        (false, false) => format!("{}(and {})", columns(&rows), others.join(", ")),
    }
}

pub fn definitions(links: &[Link], session: &Session) -> String {
    let describe = |link: &Link| {
        let facts = link_facts(link, session.sources());
        let marks = session.language_in_force().marks();
        let text = highlight(&escape(&link.text), marks, &[]);
        let details = link.details.iter().map(|detail| escape(detail));
        let lines = text.lines().map(Into::into).chain(details);
        let body: String = lines.map(|line| format!("  {line}\n")).collect();
        format!("{} ({facts})\n{body}", shorten(&link.name, 60))
    };
    links.iter().take(MAX_LINKS_DRAWN).map(describe).collect()
}

/// Its scope, where it was defined, and its flags.
pub fn link_facts(link: &Link, sources: &Sources) -> String {
    let mut facts = vec![scope(link), place(link, sources), flags(link)];
    facts.retain(|fact| !fact.is_empty());
    facts.join(", ")
}

pub fn differences(differences: &[ChainDifference]) -> String {
    let row = |(sign, link): (char, &Option<Link>)| {
        let link = link.as_ref()?;
        let details = link.details.iter().map(|detail| shorten(detail, 40));
        Some([
            format!("{sign} {}", shorten(&link.name, 24)),
            format!("<{}>", shorten(&link.text, 60)),
            details.chain([flags(link)]).collect::<Vec<_>>().join(" "),
        ])
    };
    let sides = differences
        .iter()
        .flat_map(|it| [('-', &it.old), ('+', &it.new)]);
    match sides.filter_map(row).collect::<Vec<_>>() {
        rows if rows.is_empty() => "every name means the same in both".into(),
        rows => columns(&rows),
    }
}

fn scope(link: &Link) -> String {
    match link.scope {
        Scope::BuiltIn => "built in".into(),
        Scope::Library => "library".into(),
        Scope::Global => "global".into(),
        Scope::Local(level) => format!("local to #{level}"),
    }
}

fn place(link: &Link, sources: &Sources) -> String {
    let location = link.defined_at.and_then(|at| sources.locate(at));
    location.map(|it| it.to_string()).unwrap_or_default()
}

fn flags(link: &Link) -> String {
    let flags = [(link.traced, "traced"), (link.hidden, "hidden")];
    let set = flags.into_iter().filter(|(is_set, _)| *is_set);
    set.map(|(_, flag)| flag).collect::<Vec<_>>().join(", ")
}
