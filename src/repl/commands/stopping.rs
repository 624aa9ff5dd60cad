//! Breakpoints, watches and traces.

use crate::debug::Point;
use crate::engine::MacroEngine;
use crate::repl::language::Language;
use crate::repl::run::Future;
use crate::repl::table::misused;
use crate::repl::target::Target;
use crate::repl::{Refusal, Repl, parser};
use crate::source::{nearest, shorten};

impl Repl {
    pub(in crate::repl) fn set_break(&mut self, argument: &str) -> Result<(), Refusal> {
        if argument.is_empty() {
            let listing: String = self
                .points
                .all
                .iter()
                .map(|(number, point)| format!("{number}: {point}\n"))
                .collect();
            return self.say(if listing.is_empty() {
                "no points are set"
            } else {
                &listing
            });
        }
        let Some((name, condition)) = parser::breakpoint(argument) else {
            return misused("break");
        };
        self.add_point(
            name,
            Point::Break {
                name: name.into(),
                condition: condition.map(|(item, text)| (item, text.into())),
            },
        )
    }

    pub(in crate::repl) fn watch(&mut self, name: &str) -> Result<(), Refusal> {
        self.add_point(name, Point::Watch(name.into()))
    }

    /// A name may be defined later, so an unknown one earns only a remark.
    fn add_point(&mut self, name: &str, point: Point) -> Result<(), Refusal> {
        let names: Vec<String> = self
            .in_force()
            .links(None)
            .unwrap_or_default()
            .into_iter()
            .map(|link| link.name)
            .collect();
        let remark = if names.iter().any(|known| known == name)
            || self.workspace.elliott.address(name).is_ok()
        {
            String::new()
        } else {
            let near = nearest(
                name,
                names.into_iter().chain(self.workspace.elliott.labels()),
            );
            format!(
                "  (not defined yet{})",
                near.map(|near| format!("; did you mean {}?", shorten(&near, 40)))
                    .unwrap_or_default()
            )
        };
        let line = format!(": {point}{remark}");
        let number = self.points.add(point);
        self.say(format!("{number}{line}"))
    }

    pub(in crate::repl) fn delete(&mut self, which: &str) -> Result<(), Refusal> {
        let before = self.points.all.len();
        self.points.all.retain(|number, point| {
            !(which.is_empty() || number.to_string() == which || point.name() == which)
        });
        if self.points.all.len() == before && !which.is_empty() {
            return Refusal::usage(format!(
                "there is no point {}; :break lists them",
                shorten(which, 40)
            ));
        }
        Ok(())
    }

    pub(in crate::repl) fn trace(&mut self, name: &str) -> Result<(), Refusal> {
        self.set_traced(name, true)
    }

    pub(in crate::repl) fn untrace(&mut self, name: &str) -> Result<(), Refusal> {
        self.set_traced(name, false)
    }

    /// GPM keeps a flag on the definition. For the other engines the debugger does the tracing.
    fn set_traced(&mut self, name: &str, traced: bool) -> Result<(), Refusal> {
        let is_macro = self
            .in_force()
            .links(None)
            .unwrap_or_default()
            .iter()
            .any(|link| link.name == name);
        if !is_macro && self.workspace.elliott.address(name).is_err() {
            return Err(self.no_such_macro(name));
        }
        if !is_macro || self.in_force().gpm().is_none() {
            let point = Point::Trace(name.into());
            self.points.all.retain(|_, known| *known != point);
            traced.then(|| self.points.add(point));
            return Ok(());
        }
        let name = name.to_owned();
        let set = move |language: &mut Language| {
            if let Some(gpm) = language.gpm_mut() {
                gpm.set_traced(&name, traced);
            }
        };
        match self.engaged().map(|run| run.language().is_some()) {
            None => set(&mut self.change().language),
            Some(false) => set(&mut self.workspace.language),
            Some(true) => self.edit(Future::Changed, move |target| {
                if let Target::Macros(language) = target {
                    set(language);
                }
            })?,
        }
        Ok(())
    }
}
