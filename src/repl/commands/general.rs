//! Loading, dialects, marks, `:expect` and `:undo`.

use crate::debug::Goal;
use crate::engine::MacroEngine;
use crate::languages::gpm::{Dialect, Heading, LIBRARIES, Library, Marks, Role};
use crate::repl::language::Language;
use crate::repl::run::Run;
use crate::repl::style::columns;
use crate::repl::target::Target;
use crate::repl::{Refusal, Repl, Workspace};
use crate::source::{Diagnostic, ReadError, Span, one_line, shorten};
use std::mem::{discriminant, replace};

impl Repl {
    pub(in crate::repl) fn load(&mut self, file: &str) -> Result<(), Refusal> {
        self.need_no_stop()?;
        let run = self.run_of_file(file)?;
        self.begin(
            Run {
                hides_blank_output: true,
                ..run
            },
            Goal::End,
        )
    }

    /// A saved chain brings its own dialect.
    pub(super) fn run_of_file(&mut self, file: &str) -> Result<Run, Refusal> {
        let path = self.existing(file);
        let source = self.world.read_source(&path)?;
        let text = self.world.sources.text(source);
        let heading = Heading::of(&text).transpose().map_err(|cause| ReadError {
            name: path.display().to_string(),
            cause,
        })?;
        if let Some(heading) = heading
            .as_ref()
            .filter(|heading| heading.dialect.name != self.workspace.language.dialect())
        {
            self.dialect(heading.dialect.name)?;
            self.say(format!(
                "the dialect is now {}, as the chain's was",
                heading.dialect.name
            ))?;
        }
        let mut language = self.workspace.language.clone();
        match (heading, language.gpm_mut()) {
            (Some(heading), Some(gpm)) => gpm.start_saved_chain(source, &text, &heading),
            _ => language.start(source),
        }
        Ok(Run::new(Target::Macros(language)))
    }

    pub(in crate::repl) fn use_library(&mut self, name: &str) -> Result<(), Refusal> {
        self.need_no_stop()?;
        let Some(library) = Library::named(name) else {
            let names = LIBRARIES.each_ref().map(|library| library.name).join(", ");
            return Refusal::usage(format!(
                "there is no library {}; there are {names}",
                shorten(name, 40)
            ));
        };
        let mut language = self.workspace.language.clone();
        let Some(gpm) = language
            .gpm_mut()
            .filter(|gpm| gpm.dialect().has_libraries())
        else {
            return Refusal::usage("the libraries need :dialect thimbleby");
        };
        gpm.load(library, &mut self.world)
            .map_err(|failure| self.world.refusal(failure))?;
        self.change().language = language;
        Ok(())
    }

    pub(in crate::repl) fn dialect(&mut self, name: &str) -> Result<(), Refusal> {
        if name.is_empty() {
            let present = self.workspace.language.dialect();
            let row = |(name, summary): (&str, &str)| {
                [if name == present { "*" } else { "" }, name, summary].map(String::from)
            };
            return self.say(columns(&Language::dialects().map(row).collect::<Vec<_>>()));
        }
        self.need_no_stop()?;
        let Some(fresh) = Language::speaking(&name.to_lowercase(), self.options) else {
            let names: Vec<_> = Language::dialects().map(|(name, _)| name).collect();
            return Refusal::usage(format!(
                "there is no dialect {}; there are {}",
                shorten(name, 40),
                names.join(", ")
            ));
        };
        let Workspace {
            mut language,
            mut parked,
            ..
        } = self.workspace.clone();
        if discriminant(&language) != discriminant(&fresh) {
            let earlier = parked
                .iter()
                .position(|other| discriminant(other) == discriminant(&fresh));
            let wanted = earlier.map_or(fresh, |index| parked.remove(index));
            parked.push(replace(&mut language, wanted));
        }
        if let (Some(gpm), Some(dialect)) = (language.gpm_mut(), Dialect::named(name)) {
            gpm.set_dialect(dialect);
        }
        language.load_prelude(self.options, &mut self.world)?;
        let workspace = self.change();
        (workspace.language, workspace.parked) = (language, parked);
        Ok(())
    }

    pub(in crate::repl) fn marks(&mut self, characters: &str) -> Result<(), Refusal> {
        let Some(gpm) = self.workspace.language.gpm() else {
            return Refusal::usage("only GPM has marks");
        };
        if characters.is_empty() {
            let marks = gpm.marks().to_string();
            let rows = marks
                .chars()
                .zip(Role::ALL)
                .map(|(mark, role)| [one_line(&mark.to_string()), role.name().to_owned()]);
            return self.say(columns(&rows.collect::<Vec<_>>()));
        }
        self.need_no_stop()?;
        let marks = Marks::new(characters, gpm.dialect())
            .map_err(|error| Refusal::Usage(error.to_string()))?;
        if let Some(gpm) = self.change().language.gpm_mut() {
            gpm.set_marks(marks);
        }
        Ok(())
    }

    pub(in crate::repl) fn expect(&mut self, expected: &str) -> Result<(), Refusal> {
        let output = self.latest().map_or("", |(run, _)| run.debugger.output());
        let output = output.strip_suffix('\n').unwrap_or(output);
        if output == expected || output == expected.replace("\\n", "\n") {
            return Ok(());
        }
        let label = format!("the output was `{}`", shorten(output, 200));
        let line = self.source_of(&self.entry.clone());
        let place = Span::new(line, self.entry.len() - expected.len()..self.entry.len());
        Err(Refusal::Fault(self.world.render(&[
            Diagnostic::error("the last output is not as expected").at(place, label),
        ])))
    }

    pub(in crate::repl) fn undo(&mut self, _: &str) -> Result<(), Refusal> {
        if self.engaged().is_some() {
            return self.abort("");
        }
        let Some(before) = self.undo.pop_back() else {
            return Refusal::usage("there is nothing to undo");
        };
        (self.workspace, self.run, self.aside) = (before, None, None);
        Ok(())
    }

    pub(in crate::repl) fn quit(&mut self, _: &str) -> Result<(), Refusal> {
        self.has_quit = true;
        Ok(())
    }
}
