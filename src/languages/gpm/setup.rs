//! Making a macrogenerator, and changing its settings and definitions between runs.

use super::builtin::start_library;
use super::chain::{Creator, Definition, DefinitionSpec, LinkKind};
use super::check::Subroutines;
use super::environment::Environment;
use super::eval::{FunctionCalls, StepBudget};
use super::inspect::monitor;
use super::library::Library;
use super::output::Output;
use super::plan::PlanBudget;
use super::saved_chain::Heading;
use super::stack::{Input, InputKind, Stacks};
use super::state::{Gpm, Resume};
use super::syntax::{Dialect, Marks, MarksLine, translate};
use super::text::Text;
use crate::engine::{Engine, Failure, Fault, Host, Limits, Unobserved};
use crate::source::{Position, SourceId, Sources};
use std::rc::Rc;

/// The name of the source that holds a `-D` flag.
pub(super) const DEFINE_FLAG: &str = "<-D>";

impl Gpm {
    /// A macrogenerator with only the dialect's built-ins, under its usual marks.
    pub fn new(dialect: &'static Dialect, limits: Limits) -> Self {
        Self {
            dialect,
            marks: Rc::new(Marks::of(dialect)),
            limits,
            environment: Environment::new(dialect),
            stacks: Stacks::default(),
            output: Output::default(),
            resume: Resume::Finished,
            steps: StepBudget::new(limits.steps),
            plans: PlanBudget::default(),
            function_calls: FunctionCalls::default(),
            later_inputs: Vec::new(),
            subroutines: Subroutines::default(),
        }
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.dialect
    }

    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    /// Changes the marks of all later input and output. Definitions store each mark by its kind, so they keep working.
    pub fn set_marks(&mut self, marks: Marks) {
        self.marks = Rc::new(marks);
    }

    /// Loads a prelude library, unless the chain has it already. It costs none of the steps that a run is allowed.
    pub fn load(&mut self, library: &'static Library, host: &mut dyn Host) -> Result<(), Failure> {
        self.clear_stacks();
        if start_library(
            library,
            &mut self.stacks.entered,
            &mut self.environment,
            host.sources(),
        ) {
            let steps = std::mem::replace(&mut self.steps, StepBudget::new(u64::MAX));
            self.resume = Resume::Scan;
            self.run(host, &mut Unobserved)?;
            self.steps = steps;
        }
        Ok(())
    }

    pub fn has_loaded(&self, library: &Library) -> bool {
        self.environment.chain().libraries().contains(&library.name)
    }

    /// Defines a macro from the `NAME=TEXT` of a `-D` flag, as if the text had been quoted in a DEF.
    pub fn define_flag(&mut self, definition: &str, sources: &mut Sources) {
        let (name, written, origin) = split_flag(DEFINE_FLAG, definition, sources);
        self.define(name, &translate(written, Some(origin), &self.marks), origin);
    }

    /// The same for `--verbatim`, whose text has no marks.
    pub fn define_verbatim(&mut self, definition: &str, sources: &mut Sources) {
        let (name, written, origin) = split_flag("<--verbatim>", definition, sources);
        let mut text = Text::default();
        text.push_plain(written, origin);
        self.define(name, &text, origin);
    }

    fn define(&mut self, name: &str, text: &Text, origin: Position) {
        let spec = DefinitionSpec {
            name: &self.to_internal(name),
            text: text.view(),
            range: 0..text.len(),
            defined_at: Some(origin),
            creator: Creator::User,
            ..DefinitionSpec::default()
        };
        self.environment
            .chain_mut()
            .define(spec, LinkKind::User, None, |piece| piece.origin);
    }

    /// Sets the flag that TRACE and UNTRACE set, if there is a macro of that name.
    pub fn set_traced(&mut self, name: &str, traced: bool) {
        if let Some(id) = self.environment.chain().find(&self.to_internal(name)) {
            self.environment.chain_mut().set_traced(id, traced);
        }
    }

    /// Traces the present definition of `name`, and every later one.
    pub fn trace_always(&mut self, name: &str) {
        self.set_traced(name, true);
        self.environment.trace_always(self.to_internal(name));
    }

    /// Changes the built-ins and the marks, and keeps the user's definitions in every chain. Libraries are dropped.
    pub fn set_dialect(&mut self, dialect: &'static Dialect) {
        if dialect.name != self.dialect.name {
            self.environment.set_dialect(dialect);
        }
        self.dialect = dialect;
        self.set_marks(Marks::of(dialect));
    }

    /// Makes one run of several files, each read as if it had been started by itself.
    pub fn start_files(&mut self, sources: &[SourceId]) {
        self.later_inputs = sources.iter().rev().copied().collect();
        self.start_next_input();
    }

    /// Makes `source` the next input, under the marks of `file`, from which it is quoted.
    pub fn start_excerpt(&mut self, source: SourceId, file: &str) {
        let marks = self.marks_of_file(file);
        self.start_only(Input::new(source, InputKind::Text).with_marks(marks));
    }

    pub(super) fn start_only(&mut self, input: Input) {
        self.later_inputs.clear();
        self.start_input(input);
    }

    /// The marks with which a file would be read.
    pub fn marks_of_file(&self, file: &str) -> Marks {
        let own = MarksLine::of(file, self.dialect).and_then(|line| line.marks.ok());
        own.unwrap_or_else(|| self.marks().clone())
    }

    pub(super) fn start_next_input(&mut self) -> bool {
        let next = self.later_inputs.pop();
        next.map(|source| self.start_input(Input::new(source, InputKind::File)))
            .is_some()
    }

    /// An idle copy with the same chain. Unlike a clone, it does not copy the input.
    pub(super) fn fork(&self) -> Self {
        Self {
            marks: self.marks.clone(),
            environment: self.environment.clone(),
            stacks: Stacks::default(),
            output: Output::default(),
            resume: Resume::Finished,
            steps: StepBudget::new(self.limits.steps),
            plans: self.plans.clone(),
            function_calls: FunctionCalls::default(),
            later_inputs: Vec::new(),
            subroutines: Subroutines::default(),
            ..*self
        }
    }

    /// Starts to evaluate `source` as the text of a macro that was called with these items.
    pub(super) fn start_call<'a>(
        &mut self,
        items: impl Iterator<Item = &'a [u8]>,
        source: SourceId,
        text: &str,
    ) {
        let text = translate(text, Some(Position::new(source, 0)), &self.marks);
        let spec = DefinitionSpec {
            text: text.view(),
            range: 0..text.len(),
            ..DefinitionSpec::default()
        };
        let mut definition = Definition::default();
        definition.rewrite(spec, |piece| piece.origin);
        self.start_input(Input::empty(source));
        let Stacks {
            collecting,
            entered,
        } = &mut self.stacks;
        collecting.open_call(0, false);
        for item in items {
            collecting.text.bytes.extend(item);
            collecting.end_item();
        }
        entered.enter(collecting, *collecting.last_call(), self.output.dropped());
        entered.start_macro(&definition.into(), false);
    }

    /// Makes a saved chain the next input. It is read under the marks that its heading names.
    pub fn start_saved_chain(&mut self, source: SourceId, text: &str, heading: &Heading) {
        self.start_only(Input::of_saved_chain(source, text, heading.marks()));
    }

    /// The fault that has just stopped this engine, in the form of 1976.
    pub fn monitor_report(&self, fault: &Fault) -> String {
        monitor::report(
            &fault.with_library_frames(self),
            self.environment.chain(),
            &self.marks,
        )
    }
}

/// The name and text of a flag's `NAME=TEXT`, and where the text is in a new source.
fn split_flag<'a>(
    source_name: &str,
    definition: &'a str,
    sources: &mut Sources,
) -> (&'a str, &'a str, Position) {
    let (name, text) = definition.split_once('=').unwrap_or((definition, ""));
    let source = sources.add_text(source_name, definition);
    let offset = definition.len() - text.len();
    (name, text, Position::new(source, offset as u64))
}
