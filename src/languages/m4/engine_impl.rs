//! The macro processor as the command and the debugger drive it.

use super::inspect::{build_links, leaves_open, write_chain};
use super::state::{ArgumentStack, Frames, Input, Output};
use super::text::{is_name, lossy, words};
use super::{M4, Operand, Phase};
use crate::engine::{
    Engine, Exit, Failure, Frame, Host, Link, MacroEngine, Observer, PointKind, RunState,
};
use crate::source::{SourceId, Sources, shorten};

impl Engine for M4 {
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure> {
        let exit = self
            .run_loop(host, observer)
            .map_or_else(|halt| *halt.0, Exit::Done);
        self.end_run(exit, host)
    }

    fn depth(&self) -> usize {
        self.frames.len()
    }

    fn frame(&self, level: usize) -> Frame {
        self.build_frame(level)
    }

    fn items(&self, level: usize) -> Vec<String> {
        self.item_texts(level, usize::MAX, lossy)
    }

    fn fork_to_evaluate(&self, level: Option<usize>, text: SourceId, _: &Sources) -> Self {
        let mut fork = self.start_at_frame(level, text);
        fork.output = Output::default();
        fork
    }

    fn memory_size(&self) -> usize {
        let calls =
            self.frames.memory_size() + size_of_val(&self.calls[..]) + self.arguments.memory_size();
        let text = self.input.memory_size() + self.output.memory_size() + self.wrapped_bytes;
        size_of::<Self>() + calls + text + self.symbols.memory_size()
    }
}

impl MacroEngine for M4 {
    /// What is wrapped is read at the end of the text. What is diverted stays so, for a later text to bring back.
    fn start(&mut self, source: SourceId) {
        self.start_all(&[source]);
    }

    fn fork_at_frame(&self, level: usize) -> Self {
        let mut fork = self.clone();
        fork.drop_run();
        fork.inherited = (0..=level).rev().find_map(|level| {
            let (arguments, _) = self.frames.details.kept(level)?;
            Some((
                self.frames[level].definition.name.clone(),
                arguments.flatten(),
            ))
        });
        fork.output.divert(0);
        fork
    }

    /// Any name could be defined later, but only a word is ever called by its name.
    fn check_point(&self, kind: PointKind, name: &str) -> Result<(), String> {
        if kind == PointKind::Watch || is_name(name.as_bytes()) {
            return Ok(());
        }
        let name = shorten(name, 40);
        Err(format!(
            "{name} is not a word, so only indir can call it; try :break indir if ?1={name}"
        ))
    }

    fn has_call(&self, line: &str) -> bool {
        words(line.as_bytes()).any(|word| self.symbols.get(&line.as_bytes()[word]).is_some())
    }

    fn is_unfinished(&self, text: &str) -> bool {
        leaves_open(text.as_bytes(), &self.syntax, &self.symbols)
    }

    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>> {
        Some(build_links(match saved {
            Some(name) => self.saved.get(name)?,
            None => &self.symbols,
        }))
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        self.saved.insert(name.into(), other.symbols.clone());
    }

    fn use_chain(&mut self, name: &str) -> bool {
        let chain = self.saved.get(name);
        chain
            .map(|symbols| self.symbols = symbols.clone())
            .is_some()
    }

    fn saved_chains(&self) -> Vec<String> {
        self.saved.keys().cloned().collect()
    }

    fn chain_source(&self, _: &Sources) -> Result<String, String> {
        write_chain(&self.symbols, &self.syntax)
    }
}

impl M4 {
    pub fn start_all(&mut self, sources: &[SourceId]) {
        self.drop_run();
        self.operands = sources
            .iter()
            .map(|&it| Operand::Source(it))
            .chain([Operand::Unwrap])
            .collect();
        self.phase = Phase::Scan;
    }

    /// A saved chain is written for a fresh m4, and so takes the place of the chain in force.
    pub fn start_saved_chain(&mut self, source: SourceId) {
        (self.symbols, self.syntax) = (super::predefined(&Default::default()), Default::default());
        self.start(source);
    }

    fn drop_run(&mut self) {
        (self.frames, self.arguments) =
            (Frames::new(self.frames.is_lazy()), ArgumentStack::default());
        (self.input, self.steps_left) = (Input::new(self.limits.stack), self.limits.steps);
        (self.calls, self.wrapped, self.wrapped_bytes) = (Vec::new(), Vec::new(), 0);
        (self.checker, self.exit_status, self.phase) = (Default::default(), 0, Phase::Finished);
        self.tracer.line.clear();
        self.operands.clear();
    }

    fn end_run(
        &mut self,
        exit: Exit<super::message::Fatal>,
        host: &mut dyn Host,
    ) -> Result<RunState, Failure> {
        if let Exit::Done(RunState::Paused) = exit {
            self.flush(host)?;
            return Ok(RunState::Paused);
        }
        self.has_read_all = self.phase == Phase::Finished;
        self.phase = Phase::Failed;
        let sent = self.send(self.output.unsent.len(), host);
        match exit {
            Exit::Fault(fatal) => Err(self.diagnose(fatal, host)?.into()),
            Exit::Failure(failure) => Err(failure),
            Exit::Done(state) => {
                let status = self.exit_status;
                self.drop_run();
                self.exit_status = status;
                Ok(sent.map(|()| state)?)
            }
        }
    }
}
