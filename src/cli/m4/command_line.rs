//! What m4's flags and files ask for.

use super::flags::{Action, Flag};
use super::getopt::{Word, Words};
use crate::cli::limits::stack_size;
use crate::engine::Limits;
use crate::languages::m4::{DebugFlags, Invocation, Operand, Regex, Strictness};
use std::ffi::OsString;

/// What `--warn-macro-sequence` looks for unless it is told.
const SUSPECT_SEQUENCE: &[u8] = br"\$\({[^}]*}\|[0-9][0-9]+\)";

#[derive(Default)]
pub struct CommandLine {
    pub invocation: Invocation,
    pub limits: Limits,
    pub is_sandboxed: bool,
    pub freeze: Option<Vec<u8>>,
    /// Complaints that do not stop the run.
    pub warnings: Vec<String>,
    reload: Option<Vec<u8>>,
    error_output: Option<Vec<u8>>,
    suspect_sequence: Vec<u8>,
}

/// Why there is to be no run.
pub enum Refusal {
    Help,
    Version,
    Usage(String),
    BadValue(String),
}

impl CommandLine {
    pub fn parse(&mut self, words: &[OsString]) -> Result<(), Refusal> {
        for word in Words::new(words) {
            match word.map_err(Refusal::Usage)? {
                Word::File(name) => self.invocation.operands.push(Operand::File(name.into())),
                Word::Flag {
                    flag,
                    is_long,
                    value,
                } => self.apply(flag, is_long, value)?,
            }
        }
        self.complete_settings()?;
        self.complete_operands();
        Ok(())
    }

    fn apply(
        &mut self,
        flag: &Flag,
        is_long: bool,
        optional: Option<&[u8]>,
    ) -> Result<(), Refusal> {
        let Invocation { settings, operands } = &mut self.invocation;
        let (value, text) = (
            optional.unwrap_or_default(),
            String::from_utf8_lossy(optional.unwrap_or_default()),
        );
        let spelling = || match is_long {
            true => format!("--{}", flag.long.unwrap_or_default()),
            false => format!("-{}", flag.short.unwrap_or_default()),
        };
        let bad_value = |cause: String| {
            Refusal::BadValue(format!("{}: bad value `{text}': {cause}", spelling()))
        };
        let mut warn = |text: &str| {
            self.warnings
                .push(format!("warning: `m4 {}' {text}", spelling()))
        };
        match flag.action {
            Action::ArgLength => settings.max_traced_len = positive_number(&text),
            Action::Debug => {
                let flags = DebugFlags::parse(value);
                settings.debug_flags = flags.unwrap_or_default();
                self.warnings.extend(
                    flags
                        .is_none()
                        .then(|| format!("bad debug flags: `{text}'")),
                );
            }
            Action::Define => operands.push(Operand::Define(value.into())),
            Action::ErrorOutput => self.error_output = Some(value.into()),
            Action::FatalWarnings if settings.strictness == Strictness::Continue => {
                settings.strictness = Strictness::Fail
            }
            Action::FatalWarnings => settings.strictness = Strictness::Stop,
            Action::Freeze => self.freeze = Some(value.into()),
            Action::Gnu => settings.is_traditional = false,
            Action::HashSize => {}
            Action::Include => settings.search_path.push(value.into()),
            Action::Interactive => settings.is_unbuffered = true,
            Action::OldInteractive => {
                warn("is deprecated, use `-i' instead");
                settings.is_unbuffered = true;
            }
            Action::NestingLimit => settings.max_nesting = positive_number(&text),
            Action::Prefix => settings.has_prefix = true,
            Action::Quiet => settings.is_quiet = true,
            Action::Reload => self.reload = Some(value.into()),
            Action::SyncLines => operands.push(Operand::SyncLines),
            Action::Trace => operands.push(Operand::Trace(value.into())),
            Action::Traditional => settings.is_traditional = true,
            Action::Undefine => operands.push(Operand::Undefine(value.into())),
            Action::DebugFile => operands.push(Operand::DebugFile {
                path: optional.map(Vec::from),
                name: b"stderr".into(),
            }),
            Action::Diversions => warn("is deprecated"),
            Action::SystemV => warn("may be removed in a future release"),
            Action::WarnSequence => {
                self.suspect_sequence = optional.unwrap_or(SUSPECT_SEQUENCE).into()
            }
            Action::Help => return Err(Refusal::Help),
            Action::Version => return Err(Refusal::Version),
            Action::Stack => self.limits.stack = stack_size(&text).map_err(bad_value)?,
            Action::MaxSteps => {
                self.limits.steps = text
                    .parse()
                    .map_err(|error| bad_value(format!("{error}")))?
            }
            Action::Sandbox => self.is_sandboxed = true,
        }
        Ok(())
    }

    fn complete_settings(&mut self) -> Result<(), Refusal> {
        let settings = &mut self.invocation.settings;
        if let Some(path) = std::env::var_os("M4PATH") {
            let folders = std::env::split_paths(&path);
            settings
                .search_path
                .extend(folders.map(|it| it.into_os_string().into_encoded_bytes()));
        }
        if !self.suspect_sequence.is_empty() {
            let regex = Regex::new(&self.suspect_sequence).map_err(|error| {
                let pattern = String::from_utf8_lossy(&self.suspect_sequence);
                Refusal::BadValue(format!(
                    "--warn-macro-sequence: bad regular expression `{pattern}': {error}"
                ))
            })?;
            settings.suspect_sequence = Some(regex.into());
        }
        Ok(())
    }

    fn complete_operands(&mut self) {
        let operands = &mut self.invocation.operands;
        if !operands.iter().any(|it| matches!(it, Operand::File(_))) {
            operands.push(Operand::File(b"-".into()));
        }
        let debug_file = self.error_output.take().map(|name| Operand::DebugFile {
            path: Some(name.clone()),
            name,
        });
        operands.splice(
            ..0,
            debug_file
                .into_iter()
                .chain(self.reload.take().map(Operand::Reload)),
        );
        operands.push(Operand::Unwrap);
        operands.extend(self.freeze.is_none().then_some(Operand::Undivert));
    }
}

/// As lax as C's `atoi`: whatever does not start with such a number means no limit.
fn positive_number(text: &str) -> Option<usize> {
    let text = text.trim_start();
    let digits = text
        .strip_prefix('+')
        .unwrap_or(text)
        .split(|it: char| !it.is_ascii_digit())
        .next()?;
    digits.parse().ok().filter(|&number| number > 0)
}
