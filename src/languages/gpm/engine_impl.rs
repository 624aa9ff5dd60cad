//! The traits through which the commands and the debugger drive a macrogenerator.

use super::chain::LabelledCopies;
use super::fault_kind::Exit;
use super::inspect::{Diagnosis, FrameView, describe_links};
use super::saved_chain::write_chain;
use super::setup::DEFINE_FLAG;
use super::stack::{Input, InputKind, Stacks};
use super::state::{Gpm, Resume};
use super::syntax::{DescriptionFinder, Reader, translate};
use super::text::{Text, mark};
use crate::engine::{
    Address, Addressable, Engine, Failure, Fault, Frame, Holder, Host, Labeller, Link, MacroEngine,
    Observer, PointKind, RunContext, RunState,
};
use crate::source::{Piece, Position, SourceId, Sources};

/// The stacks, as addresses number them.
const COLLECTING: u8 = 0;
const ENTERED: u8 = 1;

fn frame_view(gpm: &Gpm) -> FrameView<'_> {
    let has_returned = gpm.resume == Resume::Leave;
    FrameView::new(
        &gpm.stacks,
        &gpm.environment,
        &gpm.marks,
        gpm.output,
        has_returned,
    )
}

impl Engine for Gpm {
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure> {
        let mut context = RunContext { host, observer };
        let exit = loop {
            let Err(exit) = self.run_loop(&mut context);
            if !(matches!(exit, Exit::Done(RunState::Finished)) && self.start_next_input()) {
                break exit;
            }
        };
        let sent = self.send(&mut context);
        exit.outcome(sent, |kind| {
            let diagnosis = Diagnosis::new(
                &self.stacks,
                &self.environment,
                self.dialect,
                self.marks_being_read(),
                self.limits,
            );
            let mut diagnostic = diagnosis.describe(kind);
            let sources = context.host.sources();
            if diagnostic.position().map(|at| sources.name(at.source())) == Some(DEFINE_FLAG) {
                diagnostic =
                    diagnostic.note("--verbatim NAME=TEXT defines a text with no marks in it");
            }
            Fault::new(diagnostic, self)
        })
    }

    fn depth(&self) -> usize {
        self.stacks.depth()
    }

    fn frame(&self, level: usize) -> Frame {
        frame_view(self).frame(level, self.stacks.is_hidden(level))
    }

    fn frame_with_library(&self, level: usize) -> Frame {
        frame_view(self).frame(level, true)
    }

    fn items(&self, level: usize) -> Vec<String> {
        frame_view(self).items(level)
    }

    fn is_hidden(&self, level: usize) -> bool {
        self.environment.has_read_library() && self.stacks.is_hidden(level)
    }

    fn fork_to_evaluate(&self, level: Option<usize>, text: SourceId, sources: &Sources) -> Self {
        let Some(level) = level else {
            return self.start_at_frame(None, text);
        };
        let mut fork = self.fork_at_frame(level);
        let items = frame_view(self).name_and_items(self.stacks.place(level));
        fork.start_call(items, text, &sources.text(text));
        fork
    }

    fn memory_size(&self) -> usize {
        let size = |text: &Text| text.len() + text.pieces.len() * size_of::<Piece>();
        self.size() + self.stacks.texts().map(size).sum::<usize>()
    }

    fn shared_size(&self, stores: u64) -> usize {
        self.environment.chain().bytes_left_shared_by(stores)
    }

    fn as_addressable(&mut self) -> Option<&mut dyn Addressable> {
        Some(self)
    }

    fn to_internal(&self, text: &str) -> Vec<u8> {
        translate(text, None, &self.marks).bytes.to_vec()
    }

    fn to_external(&self, text: &[u8]) -> String {
        self.marks.external(text)
    }
}

impl Addressable for Gpm {
    fn number_texts_after(&mut self, number: u64) {
        self.environment.number_texts_after(number);
    }

    fn label_text(&mut self, label: &mut Labeller) {
        let address = |stack, offset| Address {
            holder: Holder::Stack(stack),
            offset,
        };
        let copies = LabelledCopies::up_to(self.environment.texts_stored());
        let foot = address(COLLECTING, self.output.stack_offset());
        self.stacks.collecting.label(foot, label);
        self.stacks
            .entered
            .label(address(ENTERED, 0), &copies, label);
        self.environment.labelled = Some(copies.into());
    }

    fn origin_on_stack(&self, stack: u8, offset: u64) -> Option<Position> {
        let (text, foot) = match stack {
            COLLECTING => (
                self.stacks.collecting.text.view(),
                self.output.stack_offset(),
            ),
            _ => (self.stacks.entered.view(), 0),
        };
        text.origin(offset.checked_sub(foot)? as usize)
    }
}

impl MacroEngine for Gpm {
    fn start(&mut self, source: SourceId) {
        self.start_only(Input::new(source, InputKind::Text));
    }

    fn fork_at_frame(&self, level: usize) -> Self {
        let mut copy = self.fork();
        self.stacks.unwind_to(level + 1, &mut copy.environment);
        copy.clear_stacks();
        copy
    }

    fn has_call(&self, line: &str) -> bool {
        self.to_internal(line).contains(&mark::CALL)
    }

    /// Any text can be a name, and a call can have any number of items, so every point can fire.
    fn check_point(&self, _: PointKind, _: &str) -> Result<(), String> {
        Ok(())
    }

    fn is_unfinished(&self, text: &str) -> bool {
        let (mut quotes, mut calls) = (0_usize, 0_usize);
        let (mut internal, marks) = (Text::default(), &self.marks);
        let plain = match self.environment.chain().is_builtin(b"REM") {
            true => DescriptionFinder::default().find(text, marks),
            false => Vec::new(),
        };
        Reader::default().read_with_plain(text, plain, Position::default(), marks, &mut internal);
        for &byte in &*internal.bytes {
            match byte {
                mark::OPEN_QUOTE => quotes += 1,
                mark::CLOSE_QUOTE => quotes = quotes.saturating_sub(1),
                mark::CALL if quotes == 0 => calls += 1,
                mark::END if quotes == 0 => calls = calls.saturating_sub(1),
                _ => {}
            }
        }
        quotes + calls > 0
    }

    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>> {
        Some(match saved {
            None => describe_links(self.environment.chain(), &self.stacks, &self.marks),
            Some(name) => {
                let chain = self.environment.captured(&self.to_internal(name))?;
                describe_links(&chain, &Stacks::default(), &self.marks)
            }
        })
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        self.environment
            .capture_from(self.to_internal(name), &other.environment);
    }

    fn use_chain(&mut self, name: &str) -> bool {
        let Some(chain) = self.environment.captured(&self.to_internal(name)) else {
            return false;
        };
        *self.environment.chain_mut() = chain;
        self.clear_stacks();
        true
    }

    fn saved_chains(&self) -> Vec<String> {
        self.environment
            .captured_names()
            .map(|name| self.marks.external(name))
            .collect()
    }

    fn chain_source(&self, _: &Sources) -> Result<String, String> {
        write_chain(self.environment.chain(), self.dialect, &self.marks)
    }
}
