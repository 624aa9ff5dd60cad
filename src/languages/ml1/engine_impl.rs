//! ML/I as the commands and the debugger drive it.

use super::environment::{Kind, KindSet, VariableId, canonical_name};
use super::eval::Evaluator;
use super::lexical::STARTLINE;
use super::recognition::{DelimiterSearch, Found};
use super::report::{ChainWriter, PointChecker};
use super::{Ml1, Phase};
use crate::engine::{
    Engine, Failure, Frame, Host, Limits, Link, MacroEngine, MemoryHost, Observer, PointKind,
    RunContext, RunState, Unobserved,
};
use crate::source::{SourceId, Sources};
use std::rc::Rc;

impl Engine for Ml1 {
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure> {
        let result = self.run_loop(&mut RunContext { host, observer });
        if result.is_err() {
            self.phase = Phase::Finished;
        }
        let sent = self.values.output.send(&mut self.variables, host);
        result.and_then(|state| Ok(sent.map(|()| state)?))
    }

    fn depth(&self) -> usize {
        self.frames().depth()
    }

    fn frame(&self, level: usize) -> Frame {
        self.frames().frame(level)
    }

    fn items(&self, level: usize) -> Vec<String> {
        self.frames().items(level)
    }

    /// A T variable is that of the macro whose text is being scanned.
    fn variable(&self, name: &str) -> Option<String> {
        Evaluator::new(&self.stack, &self.variables, &self.values.output)
            .display(VariableId::parse(&canonical_name(name))?)
    }

    fn fork_to_evaluate(&self, level: Option<usize>, text: SourceId, _: &Sources) -> Self {
        self.start_at_frame(level, text)
    }

    fn memory_size(&self) -> usize {
        let origins = size_of_val(&self.values.operands.pieces[..])
            + size_of_val(&self.stack.source.pieces[..]);
        size_of::<Self>()
            + self.storage_used()
            + self.values.output.buffer().recent().len()
            + self.search.memory_size()
            + origins
    }

    fn to_internal(&self, text: &str) -> Vec<u8> {
        canonical_name(text).into()
    }
}

impl MacroEngine for Ml1 {
    fn start(&mut self, source: SourceId) {
        self.start_streams(&[source]);
    }

    /// The copy keeps the calls up to `level`, so that its source text can insert their arguments
    /// and variables.
    fn fork_at_frame(&self, level: usize) -> Self {
        let mut fork = self.clone();
        fork.unwind((self.stack.base + level + 1).min(self.stack.calls.len()));
        fork.stack.rebase();
        fork.start_streams(&[]);
        fork.phase = Phase::Finished;
        fork
    }

    /// Skips are passed over, since the line may be in the brackets of a replacement text.
    fn has_call(&self, line: &str) -> bool {
        let text = [&[STARTLINE], line.as_bytes(), b"\n"].concat();
        let calls = KindSet::NONE.with(Kind::Macro).with(Kind::Insert);
        matches!(
            self.scanner_of(&text).find(0, calls, None),
            Found::Name { .. }
        )
    }

    fn check_point(&self, kind: PointKind, name: &str) -> Result<(), String> {
        let depth = self.stack.cursor().depth;
        PointChecker::new(&self.environment, depth, self.variables.alphabet()).check(kind, name)
    }

    fn is_unfinished(&self, text: &str) -> bool {
        let text = format!("{}\n", text.strip_suffix('\n').unwrap_or(text));
        DelimiterSearch::ends_open(&self.scanner_of(text.as_bytes()), self.limits.stack)
    }

    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>> {
        match saved {
            Some(name) => self.saved.get(name).map(|chain| chain.links()),
            None => Some(self.chain().links()),
        }
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        self.saved.insert(name.to_owned(), Rc::new(other.chain()));
    }

    fn use_chain(&mut self, name: &str) -> bool {
        let Some(chain) = self.saved.get(name) else {
            return false;
        };
        (self.environment, self.stack) = (Rc::new(chain.environment()), Default::default());
        (self.search, self.phase) = (Default::default(), Phase::Finished);
        true
    }

    fn saved_chains(&self) -> Vec<String> {
        self.saved.keys().cloned().collect()
    }

    /// ML/I has no quotes of its own, so not every environment can be written. The text is run, to
    /// check that it gives the same chain.
    fn chain_source(&self, _: &Sources) -> Result<String, String> {
        let chain = self.chain();
        if chain.is_altered() {
            return Err(
                "MCALTER has changed how definitions are written; alter the words back first"
                    .into(),
            );
        }
        let (source, mut host) = (ChainWriter::write(&chain), MemoryHost::default());
        let mut trial = Self::new(Limits {
            steps: 16 * (source.len() as u64 + 1),
            ..self.limits
        });
        trial.start(host.sources.add_text("", &source));
        // Any failure shows as a difference between the chains.
        let _ = trial.run(&mut host, &mut Unobserved);
        match chain.difference(&trial.chain()) {
            Some(name) => Err(format!(
                "the literal brackets defined before {name}, if any, cannot quote it"
            )),
            None => Ok(source),
        }
    }
}
