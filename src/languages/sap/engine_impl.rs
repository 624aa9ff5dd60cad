//! The preprocessor as the command and the debugger drive it.

use super::chain::Entry;
use super::fault_kind::Exit;
use super::introduction::{Introduction, Verb, label_key};
use super::layout::Layout;
use super::point_checker::PointChecker;
use super::stack::Stack;
use super::step::canonical_name;
use super::text::{Text, is_blank};
use super::view::{build_frame, build_links};
use super::{Phase, Sap};
use crate::engine::{
    Engine, Failure, Fault, Frame, Host, Link, MacroEngine, Observer, PointKind, RunContext,
    RunState,
};
use crate::source::{Position, SourceId, Sources};

impl Engine for Sap {
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure> {
        let result = self.run_loop(&mut RunContext { host, observer });
        if result.is_err() {
            self.phase = Phase::Failed;
        }
        let exit = result.map_or_else(|exit| exit, Exit::Done);
        let state = exit.outcome(self.layout.send(host), |kind| {
            Fault::new(
                kind.diagnostic(self.stack.location(), &self.limits, host.sources()),
                self,
            )
        })?;
        if state == RunState::Finished && self.is_whole_program {
            self.end_program().map_err(Failure::Fault)?;
        }
        Ok(state)
    }

    fn depth(&self) -> usize {
        self.stack.calls.len()
    }

    fn frame(&self, level: usize) -> Frame {
        build_frame(&self.stack, &self.layout, level, self.phase == Phase::Leave)
    }

    fn items(&self, level: usize) -> Vec<String> {
        let call = &self.stack.calls[level];
        (1..).map_while(|number| call.item(number)).collect()
    }

    fn fork_to_evaluate(&self, level: Option<usize>, text: SourceId, _: &Sources) -> Self {
        self.start_at_frame(level, text)
    }

    fn memory_size(&self) -> usize {
        size_of::<Self>() + self.storage_used() + self.layout.buffer.recent().len()
    }

    fn to_internal(&self, text: &str) -> Vec<u8> {
        canonical_name(text).into()
    }
}

impl MacroEngine for Sap {
    /// Inputs follow one another like lines of a tape, so a deletion continues from one that was
    /// read to its end.
    fn start(&mut self, source: SourceId) {
        if self.phase != Phase::Finished {
            (self.stack, self.layout) = (Stack::default(), Layout::default());
        }
        (self.phase, self.is_whole_program) = (Phase::Load(source), false);
    }

    fn fork_at_frame(&self, level: usize) -> Self {
        Self {
            inherited: self
                .parameters_at(level)
                .map(|(_, parameters)| parameters.clone()),
            stack: Stack::default(),
            layout: Layout::default(),
            phase: Phase::Finished,
            ..self.clone()
        }
    }

    fn has_call(&self, line: &str) -> bool {
        let mut rest = Text::new(line.into(), Position::new(SourceId::SYNTHETIC, 0));
        let is_introduced = |name: &Text| {
            let keys = [name.name().into_owned(), label_key(&name.name())];
            keys.iter().any(|key| self.chain.find(key).is_some())
        };
        loop {
            rest.take_while(|character| !character.is_alphabetic());
            let identifier = rest.clone().take_identifier();
            let Some(word) = rest.take_word() else {
                return false;
            };
            if Verb::named(&word).is_some() || identifier.iter().chain([&word]).any(is_introduced) {
                return true;
            }
        }
    }

    fn check_point(&self, kind: PointKind, name: &str) -> Result<(), String> {
        let parameters = self
            .parameters_at(self.depth())
            .map(|(_, parameters)| &**parameters);
        PointChecker::new(&self.chain, parameters).check(kind, name)
    }

    fn is_unfinished(&self, text: &str) -> bool {
        let mut rest = Text::new(text.into(), Position::new(SourceId::SYNTHETIC, 0));
        loop {
            let gap = rest.take_while(|character| !character.is_alphabetic());
            let starts_instruction = matches!(
                gap.trim_end_matches(is_blank).chars().last(),
                None | Some('\n' | ';' | ')')
            );
            let Some(word) = rest.take_word() else {
                return false;
            };
            if let Some(verb) = Verb::named(&word).filter(|_| starts_instruction)
                && let Err(error) = Introduction::parse_list(verb, &mut rest)
            {
                return error.is_incomplete();
            }
        }
    }

    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>> {
        Some(match saved {
            Some(name) => build_links(self.saved.get(name)?, None),
            None => {
                let call = self.parameters_at(self.depth());
                build_links(
                    &self.chain,
                    call.map(|(level, parameters)| (level, &**parameters)),
                )
            }
        })
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        self.saved.insert(name.into(), other.chain.clone());
    }

    fn use_chain(&mut self, name: &str) -> bool {
        self.saved
            .get(name)
            .map(|chain| self.chain = chain.clone())
            .is_some()
    }

    fn saved_chains(&self) -> Vec<String> {
        self.saved.keys().cloned().collect()
    }

    fn chain_source(&self, _: &Sources) -> Result<String, String> {
        let statement = |Entry { introduction, .. }: &Entry| {
            format!("{} {introduction};\n", introduction.verb().name())
        };
        Ok(self
            .chain
            .oldest_first()
            .into_iter()
            .map(statement)
            .collect())
    }
}
