//! The commands of the 903.

use super::path_of;
use crate::debug::Goal;
use crate::elliott::machine::Feed;
use crate::elliott::sir;
use crate::elliott::tape::{self, Format};
use crate::elliott::word::Address;
use crate::engine::SourceMap;
use crate::lowl::Executable;
use crate::repl::elliott::{Author, Elliott, Loaded, Place};
use crate::repl::language::Language;
use crate::repl::run::{Future, Run};
use crate::repl::table::misused;
use crate::repl::target::Target;
use crate::repl::world::INTERRUPTED;
use crate::repl::{Refusal, Repl, parser};
use crate::source::{SourceId, count};
use std::ops::RangeInclusive;

impl Repl {
    /// The machine as the user last saw it, which is in its run if that has stopped.
    fn elliott(&self) -> &Elliott {
        self.stopped()
            .and_then(Run::machine)
            .unwrap_or(&self.workspace.elliott)
    }

    pub(in crate::repl) fn asm(&mut self, text: &str) -> Result<(), Refusal> {
        let (source, map) = if text.trim().is_empty() {
            self.generated()?
        } else if self.existing(text).is_file() {
            let path = self.existing(text);
            (self.world.read_source(&path)?, None)
        } else if self.workspace.language.starts_with_call(text) {
            self.need_no_stop()?;
            self.expand(text)?;
            self.need_no_stop()?;
            self.generated()?
        } else {
            (self.source_of(text), None)
        };
        let traced = |mut messages: Vec<_>| {
            map.iter().for_each(|map: &SourceMap| {
                messages.iter_mut().for_each(|message| map.trace(message))
            });
            self.world.render(&messages)
        };
        let program = sir::assemble(&self.world.sources, &[source])
            .map_err(|errors| Refusal::Fault(traced(errors)))?;
        let warnings = traced(program.warnings.clone());
        self.world.tell(&warnings)?;
        self.install(Loaded::new(
            program,
            map.map_or(Author::User, Author::Macros),
        ))
    }

    pub(in crate::repl) fn lowl(&mut self, file: &str) -> Result<(), Refusal> {
        let (path, store) = (self.existing(file), self.elliott().machine.store_size());
        let source = self.world.read_source(&path)?;
        let executable = Executable::build(&mut self.world.sources, source, store)
            .map_err(|errors| Refusal::Fault(self.world.render(&errors)))?;
        let warnings = self.world.render(&executable.sir.warnings);
        self.world.tell(&warnings)?;
        self.install(Loaded::new(
            executable.program.clone(),
            Author::Lowl(executable.into()),
        ))
    }

    /// The last output as a source, with the way back from it to the macros.
    fn generated(&mut self) -> Result<(SourceId, Option<SourceMap>), Refusal> {
        let (run, world) = self.latest()?;
        if run.machine().is_some() {
            return Refusal::usage(
                "the last output came from the 903; expand the macros again, or give :asm some text",
            );
        }
        let mut map = SourceMap::default();
        run.debugger.replay(&mut map, &INTERRUPTED, world);
        world.need_no_interrupt()?;
        Ok((
            world.sources.add_text("<output>", run.debugger.output()),
            Some(map),
        ))
    }

    fn install(&mut self, loaded: Loaded) -> Result<(), Refusal> {
        let Some(start) = loaded.program.start() else {
            return Refusal::usage("there are no words to assemble");
        };
        let size = count(loaded.program.words().count(), "word");
        self.change().elliott.install(loaded);
        self.say(format!("{size}; :run starts at {start}"))
    }

    pub(super) fn run_of_program(&self, address: Option<&str>) -> Result<Run, Refusal> {
        let mut elliott = self.workspace.elliott.clone();
        elliott.restart(address).map_err(Refusal::Usage)?;
        Ok(Run::new(Target::Machine(elliott.into())))
    }

    pub(in crate::repl) fn run_machine(&mut self, address: &str) -> Result<(), Refusal> {
        // An operator who gives an address at a hold means to go on with the store as it stands.
        if let Some(held) = self
            .stopped()
            .and_then(Run::machine)
            .filter(|_| !address.is_empty())
            .cloned()
        {
            self.change().elliott = held;
        }
        let run = self.run_of_program(Some(address).filter(|address| !address.is_empty()))?;
        self.begin(run, Goal::End)
    }

    pub(in crate::repl) fn boot(&mut self, tape: &str) -> Result<(), Refusal> {
        let mut elliott = self.elliott().clone();
        elliott.boot(self.world.read_tape(&self.existing(tape))?.into());
        self.begin(Run::new(Target::Machine(elliott.into())), Goal::End)
    }

    pub(in crate::repl) fn reader(&mut self, tape: &str) -> Result<(), Refusal> {
        if matches!(self.workspace.language, Language::Sap(_)) {
            return self.library_tape(tape);
        }
        let tape = Feed::from(self.world.read_tape(&self.existing(tape))?);
        let was_held = self.elliott().awaits_tape();
        self.alter(move |elliott| elliott.load_reader(tape.clone()))?;
        if was_held { self.go(Goal::End) } else { Ok(()) }
    }

    /// The 503's second reader, which holds the texts of source R.
    fn library_tape(&mut self, file: &str) -> Result<(), Refusal> {
        self.need_no_stop()?;
        let path = self.existing(file);
        let tape = self.world.read_source(&path)?;
        if let Language::Sap(sap) = &mut self.change().language {
            sap.set_reader(tape);
        }
        Ok(())
    }

    /// A line typed while the machine waits for one.
    pub(in crate::repl) fn type_in(&mut self, line: &str) -> Result<(), Refusal> {
        let keys = Feed::from(tape::typed(&format!("{line}\n")).map_err(Refusal::Usage)?);
        let is_for_reader = self.elliott().awaits_tape();
        self.alter(move |elliott| {
            let devices = &mut elliott.machine.devices;
            *(if is_for_reader {
                &mut devices.reader
            } else {
                &mut devices.keyboard
            }) = keys.clone();
        })?;
        self.go(Goal::End)
    }

    /// Tells a LOWL program that is waiting for a line that there are no more.
    pub(super) fn end_awaited_input(&mut self) -> Result<(), Refusal> {
        let is_waiting = self.elliott().awaits_tape() && self.elliott().awaits_typing();
        if is_waiting {
            self.alter(Elliott::end_input)
        } else {
            Ok(())
        }
    }

    pub(in crate::repl) fn set(&mut self, assignment: &str) -> Result<(), Refusal> {
        let Some((place, value)) = parser::assignment(assignment) else {
            return misused("set");
        };
        if place.eq_ignore_ascii_case("store") && value.ends_with(['K', 'k']) {
            let size = value
                .parse()
                .map_err(|cause: &str| Refusal::Usage(cause.into()))?;
            return self.alter(move |elliott| elliott.machine.fit_store(size));
        }
        let elliott = self.elliott();
        let (place, value) = (
            Place::named(place, elliott).map_err(Refusal::Usage)?,
            elliott.word(value).map_err(Refusal::Usage)?,
        );
        self.alter(move |elliott| elliott.set(place, value))
    }

    /// Changes the machine, in its run if that has stopped.
    fn alter(&mut self, change: impl Fn(&mut Elliott) + 'static) -> Result<(), Refusal> {
        if self.stopped().and_then(Run::machine).is_none() {
            self.need_no_stop()?;
            change(&mut self.change().elliott);
            return Ok(());
        }
        self.edit(Future::Changed, move |target| {
            if let Target::Machine(elliott) = target {
                change(elliott);
            }
        })
    }

    pub(in crate::repl) fn regs(&mut self, _: &str) -> Result<(), Refusal> {
        self.say(self.elliott().registers())
    }

    pub(in crate::repl) fn mem(&mut self, range: &str) -> Result<(), Refusal> {
        self.say(self.elliott().dump(self.range(range, 1)?))
    }

    pub(in crate::repl) fn list(&mut self, range: &str) -> Result<(), Refusal> {
        let range = if range.is_empty() {
            None
        } else {
            Some(self.range(range, 20)?)
        };
        let is_running = self.stopped().and_then(Run::machine).is_some();
        let listing = self
            .elliott()
            .listing(range, is_running, &self.world.sources);
        self.say(
            listing
                .ok_or_else(|| Refusal::Usage("no program is loaded; :asm assembles one".into()))?,
        )
    }

    /// `FROM [TO]`, where without `TO` there are `usual` words.
    fn range(&self, text: &str, usual: u16) -> Result<RangeInclusive<Address>, Refusal> {
        let (from, to) = parser::first_word(text);
        let address = |text| self.elliott().address(text).map_err(Refusal::Usage);
        let from = address(from)?;
        let to = if to.is_empty() {
            Address(from.0.saturating_add(usual - 1))
        } else {
            address(to)?
        };
        if to < from {
            Refusal::usage(format!("{to} comes before {from}"))
        } else {
            Ok(from..=to)
        }
    }

    pub(in crate::repl) fn punch(&mut self, file: &str) -> Result<(), Refusal> {
        let path = path_of(file);
        // Only a trial: an old tape of that name lasts until there is a new one.
        self.world.create(&path)?;
        self.punch_file = Some(path);
        self.keep_punched_tape()
    }

    /// Brings the punch file up to date.
    pub(in crate::repl) fn keep_punched_tape(&mut self) -> Result<(), Refusal> {
        let rows = self.elliott().punched();
        let Some(path) = self.punch_file.as_deref().filter(|_| !rows.is_empty()) else {
            return Ok(());
        };
        let bytes = Format::of_output(path).write(rows);
        Ok(self.world.write_file(path, &bytes)?)
    }

    pub(in crate::repl) fn tape(&mut self, file: &str) -> Result<(), Refusal> {
        let rows = if file.is_empty() {
            self.elliott().punched().to_vec()
        } else {
            self.world.read_tape(&self.existing(file))?
        };
        self.say(count(rows.len(), "row"))?;
        tape::draw(&rows).try_for_each(|length| self.say(format!("\n{length}")))
    }
}
