//! `:env` and `:show`.

use super::path_of;
use crate::engine::{Link, MacroEngine, Scope};
use crate::repl::language::Language;
use crate::repl::run::{Future, Run};
use crate::repl::style::{columns, highlight};
use crate::repl::target::Target;
use crate::repl::{Refusal, Repl, parser};
use crate::source::{count, escape, nearest, shorten};
use indexmap::IndexMap;

const MOST_LINKS_DRAWN: usize = 1000;

impl Repl {
    /// The engine whose chain is in force: the stopped run's, if the user is in one.
    pub(super) fn in_force(&self) -> &Language {
        self.engaged()
            .and_then(Run::language)
            .unwrap_or(&self.workspace.language)
    }

    fn chain(&self, name: Option<&str>) -> Result<Vec<Link>, Refusal> {
        let links = self
            .in_force()
            .links(name)
            .or_else(|| self.workspace.language.links(name));
        links.ok_or_else(|| self.no_such_chain(name.unwrap_or_default()))
    }

    fn no_such_chain(&self, name: &str) -> Refusal {
        let near = nearest(name, self.in_force().saved_chains())
            .map(|near| format!("did you mean {}?", shorten(&near, 40)));
        Refusal::Usage(format!(
            "no chain is saved as {}; {}",
            shorten(name, 40),
            near.as_deref().unwrap_or(":env list shows them")
        ))
    }

    pub(in crate::repl) fn env(&mut self, _: &str) -> Result<(), Refusal> {
        let links = self.chain(None)?;
        let (drawn, rest): (Vec<&Link>, Vec<&Link>) = links
            .iter()
            .partition(|link| is_users(link) || link.hidden || link.traced);
        let row = |link: &&Link| {
            [
                shorten(&link.name, 24),
                format!("<{}>", shorten(&link.text, 40)),
                scope(link),
                self.origin(link),
                flags(link),
            ]
        };
        let mut drawing = columns(
            &drawn
                .iter()
                .take(MOST_LINKS_DRAWN)
                .map(row)
                .collect::<Vec<_>>(),
        );
        let others = [
            (drawn.len().saturating_sub(MOST_LINKS_DRAWN), "older link"),
            (
                rest.iter()
                    .filter(|link| link.scope == Scope::Library)
                    .count(),
                "library macro",
            ),
            (
                rest.iter()
                    .filter(|link| link.scope == Scope::BuiltIn)
                    .count(),
                "built-in",
            ),
        ];
        let others: Vec<String> = others
            .into_iter()
            .filter(|(number, _)| *number > 0)
            .map(|(number, noun)| count(number, noun))
            .collect();
        drawing += &match others.is_empty() {
            true if drawn.is_empty() => "(nothing is defined)".into(),
            true => String::new(),
            false => format!(
                "({}{})",
                if drawn.is_empty() { "only " } else { "and " },
                others.join(", ")
            ),
        };
        self.say(drawing)
    }

    pub(in crate::repl) fn env_save(&mut self, name: &str) -> Result<(), Refusal> {
        let Some(chain) = self.engaged().and_then(Run::frame_chain) else {
            self.need_no_stop()?;
            let chain = self.workspace.language.clone();
            self.change().language.save_chain(name, &chain);
            return Ok(());
        };
        // Both the run and the workspace get it, so that it lasts whether the run finishes or is dropped.
        self.workspace.language.save_chain(name, &chain);
        let name = name.to_owned();
        self.edit(Future::Same, move |target| {
            if let Target::Macros(language) = target {
                language.save_chain(&name, &chain);
            }
        })
    }

    pub(in crate::repl) fn env_use(&mut self, name: &str) -> Result<(), Refusal> {
        self.need_no_stop()?;
        let mut language = self.workspace.language.clone();
        if !language.use_chain(name) {
            return Err(self.no_such_chain(name));
        }
        self.change().language = language;
        Ok(())
    }

    pub(in crate::repl) fn env_list(&mut self, _: &str) -> Result<(), Refusal> {
        let mut rows = Vec::new();
        for name in self.in_force().saved_chains() {
            let size = self
                .chain(Some(&name))?
                .iter()
                .filter(|link| is_users(link))
                .count();
            rows.push([shorten(&name, 40), count(size, "definition")]);
        }
        self.say(if rows.is_empty() {
            "no chains are saved".into()
        } else {
            columns(&rows)
        })
    }

    pub(in crate::repl) fn env_diff(&mut self, names: &str) -> Result<(), Refusal> {
        let (first, second) = parser::first_word(names);
        let (old, new) = (
            self.chain(Some(first))?,
            self.chain(Some(second).filter(|name| !name.is_empty()))?,
        );
        let (before, after) = (meanings(&old), meanings(&new));
        let names = before
            .keys()
            .chain(after.keys().filter(|name| !before.contains_key(*name)));
        let mut rows = Vec::new();
        for name in names {
            let sides = [("-", before.get(name)), ("+", after.get(name))];
            let [was, is] =
                sides.map(|(_, link)| link.map(|link| (&link.text, &link.details, link.traced)));
            let row = |(sign, link): (&str, Option<&&Link>)| {
                let notes = link?
                    .details
                    .iter()
                    .map(|detail| shorten(detail, 40))
                    .chain([flags(link?)])
                    .collect::<Vec<_>>();
                Some([
                    format!("{sign} {}", shorten(name, 24)),
                    format!("<{}>", shorten(&link?.text, 60)),
                    notes.join(" "),
                ])
            };
            rows.extend(sides.into_iter().filter(|_| was != is).filter_map(row));
        }
        self.say(if rows.is_empty() {
            "every name means the same in both".into()
        } else {
            columns(&rows)
        })
    }

    pub(in crate::repl) fn env_write(&mut self, file: &str) -> Result<(), Refusal> {
        let source = self.in_force().chain_source(&self.world.sources);
        let source =
            source.map_err(|cause| Refusal::Usage(format!("cannot write the chain: {cause}")))?;
        Ok(self.world.write_file(&path_of(file), source.as_bytes())?)
    }

    pub(in crate::repl) fn show(&mut self, name: &str) -> Result<(), Refusal> {
        let links = self.chain(None)?;
        let describe = |link: &Link| {
            let facts = [scope(link), self.origin(link), flags(link)]
                .into_iter()
                .filter(|fact| !fact.is_empty());
            let text = escape(&link.text);
            let text = self
                .in_force()
                .gpm()
                .map_or(text.to_string(), |gpm| highlight(&text, gpm.marks(), &[]));
            let lines = text.lines().map(String::from).chain(
                link.details
                    .iter()
                    .map(|detail| escape(detail).into_owned()),
            );
            let body: String = lines.map(|line| format!("  {line}\n")).collect();
            format!(
                "{} ({})\n{body}",
                shorten(name, 60),
                facts.collect::<Vec<_>>().join(", ")
            )
        };
        let shown: String = links
            .iter()
            .filter(|link| link.name == name)
            .take(MOST_LINKS_DRAWN)
            .map(describe)
            .collect();
        if shown.is_empty() {
            Err(self.no_such_macro(name))
        } else {
            self.say(shown)
        }
    }

    pub(super) fn no_such_macro(&self, name: &str) -> Refusal {
        let names = self
            .in_force()
            .links(None)
            .unwrap_or_default()
            .into_iter()
            .map(|link| link.name);
        let near =
            nearest(name, names).map(|near| format!("; did you mean {}?", shorten(&near, 40)));
        Refusal::Usage(format!(
            "no macro is called {}{}",
            shorten(name, 40),
            near.unwrap_or_default()
        ))
    }

    fn origin(&self, link: &Link) -> String {
        link.defined_at
            .and_then(|position| self.world.sources.locate(position))
            .map(|place| place.to_string())
            .unwrap_or_default()
    }
}

fn is_users(link: &Link) -> bool {
    matches!(link.scope, Scope::Global | Scope::Local(_))
}

/// The link that each name means, oldest first.
fn meanings(links: &[Link]) -> IndexMap<&str, &Link> {
    links
        .iter()
        .rev()
        .filter(|link| !link.hidden)
        .map(|link| (&*link.name, link))
        .collect()
}

fn scope(link: &Link) -> String {
    match link.scope {
        Scope::BuiltIn => "built in".into(),
        Scope::Library => "library".into(),
        Scope::Global => "global".into(),
        Scope::Local(level) => format!("local to #{level}"),
    }
}

fn flags(link: &Link) -> String {
    let flags = [(link.traced, "traced"), (link.hidden, "hidden")];
    flags
        .into_iter()
        .filter(|(is_set, _)| *is_set)
        .map(|(_, flag)| flag)
        .collect::<Vec<_>>()
        .join(", ")
}
