//! Warnings about what is legal but probably not meant.

use super::jobs::JobEnding;
use crate::debug::{Checker, WarningGroup};
use crate::engine::Lint;
use crate::languages::Language;
use crate::session::{Action, Notice, Result, Session, SessionError};
use crate::source::{Diagnostic, Sources, nearest};
use std::io;

/// Checking a step is slow, so only so many of a line's are checked.
const MAX_STEPS_OF_LINE: u64 = 1 << 18;

/// How many warnings of one kind are shown for one source.
const MAX_SHOWN_OF_LINE: usize = 5;
const MAX_SHOWN_OF_JOB: usize = 1000;

/// A file that holds this, and then some names with commas between, is allowed those warnings.
const ALLOW_DIRECTIVE: &str = "gpm903: allow=";

pub(super) const ASSEMBLER: Lint = Lint {
    name: "assembler",
    summary: "any warning of the SIR assembler or the LOWL translator",
};

/// Every kind of warning.
pub fn lints() -> impl Iterator<Item = &'static Lint> {
    Language::lints().chain([&ASSEMBLER])
}

impl Session {
    /// Stops the warnings of one kind.
    pub fn allow(&mut self, name: &str) -> Result<()> {
        let names = || lints().map(|lint| lint.name);
        if !names().any(|known| known == name) {
            return Err(SessionError::NoSuchLint {
                name: name.into(),
                near: nearest(name, names()).map(String::from),
            });
        }
        self.allowed_mut().push(name.into());
        Ok(())
    }

    /// Runs a job with no output, and gives the listener its warnings. `typing` is as for a profile.
    pub fn check_job(
        &mut self,
        actions: &[Action],
        typing: impl FnMut() -> io::Result<String>,
    ) -> Result<JobEnding> {
        let (before, mut checker) = (self.workspace().clone(), Checker::new(MAX_SHOWN_OF_JOB));
        let ending = self.observe_job(actions, &mut checker, |_| {}, typing);
        self.report_warnings(checker.into_groups())?;
        let ending = ending?;
        // The assembler needs a run that can be replayed, to trace its messages to the macros.
        if ending.fault.is_none() && matches!(actions, [.., Action::AssembleOutput]) {
            *self.change_workspace() = before;
            for action in actions {
                if let Some(run) = self.perform(action)? {
                    self.run_silently(run)?;
                }
            }
        }
        Ok(ending)
    }

    /// Checks the latest run, which has ended, if it is of text that the user typed or loaded.
    pub(in crate::session) fn check_latest(&mut self) -> Result<()> {
        if !self.take_check() {
            return Ok(());
        }
        let mut checker = Checker::new(MAX_SHOWN_OF_LINE);
        let replayed = self.replay_latest(|debugger, interrupted, host| {
            let last = debugger.step().min(MAX_STEPS_OF_LINE);
            Ok(debugger
                .replay(interrupted, host)
                .run_to(last, &mut checker))
        });
        match replayed {
            Ok(_) => self.report_warnings(checker.into_groups()),
            Err(_) => Ok(()),
        }
    }

    /// Gives the listener the warnings that are not allowed, in the order of the source.
    fn report_warnings(&mut self, groups: impl Iterator<Item = WarningGroup>) -> Result<()> {
        let is_wanted = |group: &WarningGroup| {
            !self.is_allowed(group.lint) && !is_allowed_by_source(group, self.sources())
        };
        let (mut warnings, mut omissions) = (Vec::new(), Vec::new());
        for group in groups.filter(is_wanted) {
            let name = group.lint.name;
            warnings.extend(group.diagnostics.into_iter().map(|it| Diagnostic {
                title: format!("{} [{name}]", it.title),
                ..it
            }));
            omissions.extend((group.omitted > 0).then_some(Notice::WarningsOmitted {
                lint: name,
                source: group.source,
                count: group.omitted,
            }));
        }
        warnings.sort_by_key(Diagnostic::position);
        for notice in warnings.into_iter().map(Notice::Warning).chain(omissions) {
            self.host().notify(notice)?;
        }
        Ok(())
    }
}

fn is_allowed_by_source(group: &WarningGroup, sources: &Sources) -> bool {
    let text = group.source.map(|it| sources.text(it)).unwrap_or_default();
    let is_in_list = |it: char| it.is_ascii_alphanumeric() || "-,".contains(it);
    let lists = text.split(ALLOW_DIRECTIVE).skip(1);
    let lists = lists.filter_map(|rest| rest.split(|it| !is_in_list(it)).next());
    let mut names = lists.flat_map(|list| list.split(','));
    names.any(|name| name.trim_end_matches('-') == group.lint.name)
}
