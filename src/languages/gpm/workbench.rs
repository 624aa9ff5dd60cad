//! The macrogenerator as the commands and the debugger drive it.

use super::chain::{Chain, Kind};
use super::definition::Draft;
use super::input::{Input, translate};
use super::role;
use super::run::Next;
use super::{Dialect, Gpm, Library, Marks};
use crate::engine::{
    Engine, Failure, Fault, Frame, Host, Link, MacroEngine, Observer, RunState, Unobserved,
};
use crate::source::{Piece, Position, SourceId, Sources};
use std::rc::Rc;

impl Engine for Gpm {
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure> {
        let Err(exit) = self.proceed(host, observer);
        let sent = self.send(host, observer);
        exit.outcome(sent, |mistake| {
            Fault::new(self.diagnose(mistake, host.sources()), self)
        })
    }

    fn depth(&self) -> usize {
        self.entered.outer.len() + self.collecting.calls.len()
    }

    fn frame(&self, level: usize) -> Frame {
        self.describe_frame(level)
    }

    fn memory_size(&self) -> usize {
        let texts = self
            .entered
            .inputs
            .iter()
            .map(|input| &input.text)
            .chain([&self.entered.text, &self.collecting.text]);
        self.size()
            + texts
                .map(|text| text.len() + text.pieces.len() * size_of::<Piece>())
                .sum::<usize>()
    }

    fn to_internal(&self, text: &str) -> Vec<u8> {
        translate(text, None, &self.marks).bytes.to_vec()
    }
}

impl MacroEngine for Gpm {
    fn start(&mut self, source: SourceId) {
        self.start_reading(Input::new(source));
    }

    fn fork_at_frame(&self, level: usize) -> Self {
        let mut copy = self.clone();
        copy.unwind_to(level + 1);
        copy.clear_stacks();
        copy
    }

    fn is_unfinished(&self, text: &str) -> bool {
        let (mut quotes, mut calls) = (0_usize, 0_usize);
        for byte in self.to_internal(text) {
            match byte {
                role::OPEN_QUOTE => quotes += 1,
                role::CLOSE_QUOTE => quotes = quotes.saturating_sub(1),
                role::CALL if quotes == 0 => calls += 1,
                role::END if quotes == 0 => calls = calls.saturating_sub(1),
                _ => {}
            }
        }
        quotes + calls > 0
    }

    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>> {
        Some(match saved {
            None => self.describe_links(&self.chain, self.depth()),
            Some(name) => {
                self.describe_links(&self.captured.get(&self.to_internal(name))?.chain, 0)
            }
        })
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        let own = std::mem::replace(&mut self.chain, other.chain.clone());
        self.capture(self.to_internal(name));
        self.chain = own;
    }

    fn use_chain(&mut self, name: &str) -> bool {
        let Some(kept) = self.captured.get(&self.to_internal(name)) else {
            return false;
        };
        self.chain = kept.chain.clone();
        self.clear_stacks();
        true
    }

    fn saved_chains(&self) -> Vec<String> {
        self.captured
            .keys()
            .map(|name| self.marks.external(name))
            .collect()
    }

    fn chain_source(&self, _: &Sources) -> Result<String, String> {
        self.write_chain()
    }
}

impl Gpm {
    /// Loads a prelude library, unless the chain has it already. It costs none of the steps that a run is allowed.
    pub fn load(&mut self, library: &'static Library, host: &mut dyn Host) -> Result<(), Failure> {
        self.clear_stacks();
        if self.read_library(library, host.sources()) {
            let steps_left = std::mem::replace(&mut self.steps_left, u64::MAX);
            self.next = Next::Scan;
            self.run(host, &mut Unobserved)?;
            self.steps_left = steps_left;
        }
        Ok(())
    }

    pub fn has_loaded(&self, library: &Library) -> bool {
        self.chain.libraries.contains(&library.name)
    }

    /// Defines a macro as if `text`, which was written at `origin`, had been quoted in a DEF.
    pub fn define(&mut self, name: &str, text: &str, origin: Option<Position>) {
        let (name, text) = (self.to_internal(name), translate(text, origin, &self.marks));
        let draft = Draft {
            name: &name,
            text: text.view(),
            range: 0..text.len(),
            spare_room: 0,
            defined_at: origin,
        };
        self.chain
            .define(draft, Kind::User, None, |piece| piece.origin);
    }

    /// Sets the flag that TRACE and UNTRACE set, if there is a macro of that name.
    pub fn set_traced(&mut self, name: &str, traced: bool) {
        if let Some(id) = self.chain.find(&self.to_internal(name)) {
            self.chain.set_traced(id, traced);
        }
    }

    /// Traces the present definition of `name`, and every later one.
    pub fn trace_always(&mut self, name: &str) {
        self.set_traced(name, true);
        self.traced_names.push(self.to_internal(name));
    }

    /// Changes the built-ins and the marks, and keeps the user's definitions in every chain. Libraries are dropped.
    pub fn set_dialect(&mut self, dialect: &'static Dialect) {
        let carry_over = |old: &Chain| {
            let mut chain = Chain::of_builtins(dialect);
            for link in old
                .links()
                .into_iter()
                .rev()
                .map(|id| &old[id])
                .filter(|link| link.kind == Kind::User)
            {
                let id = chain.define(link.definition.draft(), Kind::User, None, |piece| {
                    piece.origin
                });
                chain.set_traced(id, link.traced);
            }
            chain
        };
        if dialect.name != self.dialect.name {
            self.chain = carry_over(&self.chain);
            Rc::make_mut(&mut self.captured)
                .values_mut()
                .for_each(|kept| kept.chain = carry_over(&kept.chain));
        }
        self.dialect = dialect;
        self.set_marks(Marks::of(dialect));
    }

    pub(super) fn start_reading(&mut self, input: Input) {
        self.clear_stacks();
        self.entered.read(input);
        self.next = Next::Scan;
    }

    /// Puts the chain as it would be if every frame but the outermost `depth` returned now.
    pub(super) fn unwind_to(&mut self, depth: usize) {
        for level in (depth..self.depth()).rev() {
            if self.is_within_at(level) {
                self.restore_chain();
            }
            let locals: Vec<_> = self.chain.locals(self.locals_at(level)).collect();
            locals.into_iter().for_each(|id| self.chain.remove(id));
        }
    }

    pub(super) fn clear_stacks(&mut self) {
        self.kept_bytes -= self
            .set_aside
            .drain(..)
            .map(|(kept, _)| kept.cost)
            .sum::<usize>();
        (self.collecting, self.entered, self.outflow) = Default::default();
        self.next = Next::Nothing;
    }
}
