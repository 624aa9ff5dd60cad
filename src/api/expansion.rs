//! Expanding GPM, at once or a step at a time.

use super::Error;
use crate::debug::{Debugger, Goal, Points, Settings, Status};
use crate::engine::{Engine, Failure, FrameState, Limits, MemoryHost, Unobserved};
use crate::languages::gpm::{Dialect, Gpm};
use crate::source::Sources;
use std::sync::atomic::AtomicBool;

/// Expands GPM text in the default dialect, `thimbleby`.
///
/// The text may load a prelude library with USE, but may not read files. Its stack is 256 MiB.
///
/// ```
/// let text = "$DEF,GREET,<Hello, ?1.>;$GREET,world;";
/// assert_eq!(gpm903::expand(text)?, "Hello, world.");
/// # Ok::<(), gpm903::Error>(())
/// ```
pub fn expand(text: &str) -> Result<String, Error> {
    let (mut gpm, mut host) = ready(Dialect::thimbleby(), text);
    gpm.run(&mut host, &mut Unobserved)
        .map_err(|failure| Error::of_failure(failure, &host.sources))?;
    Ok(host.output)
}

fn ready(dialect: &'static Dialect, text: &str) -> (Gpm, MemoryHost) {
    let mut host = MemoryHost {
        sources: Sources::recording(),
        ..MemoryHost::default()
    };
    let mut gpm = Gpm::new(dialect, Limits::default());
    gpm.start_files(&[host.sources.add_text("<text>", text)]);
    (gpm, host)
}

/// An expansion that goes forwards and backwards, a step at a time.
///
/// ```
/// let mut expansion = gpm903::Expansion::new("$DEF,TWICE,<?1?1>;$TWICE,ho;");
/// let mut calls = Vec::new();
/// while let Some(step) = expansion.step()? {
///     calls.extend(step.result.map(|result| format!("{} gave <{result}>", step.name)));
/// }
/// assert_eq!(calls, ["DEF gave <>", "TWICE gave <hoho>"]);
///
/// expansion.back();
/// let entry = expansion.back().unwrap();
/// assert_eq!((entry.items, entry.result), (vec!["ho".to_owned()], None));
/// assert_eq!(expansion.output(), "");
/// # Ok::<(), gpm903::Error>(())
/// ```
pub struct Expansion {
    debugger: Debugger<Gpm>,
    host: MemoryHost,
}

/// The entry to a call, or the return from it. A text is cut short after 2000 bytes, and the items after 100.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// How many calls are in progress outside this one.
    pub level: usize,
    /// The name that was called.
    pub name: String,
    /// The items after the name.
    pub items: Vec<String>,
    /// What the call gave, if this is its return.
    pub result: Option<String>,
}

impl Expansion {
    /// An expansion of `text`, as [`expand`] would do it, before its first step.
    pub fn new(text: &str) -> Self {
        Self::of(Dialect::thimbleby(), text)
    }

    /// The same in any dialect that `gpm903 expand --dialect` takes.
    ///
    /// ```
    /// let mut expansion = gpm903::Expansion::in_dialect("bgpm", r"[eval\6*7]")?;
    /// assert_eq!(expansion.finish()?, "42");
    /// # Ok::<(), gpm903::Error>(())
    /// ```
    pub fn in_dialect(dialect: &str, text: &str) -> Result<Self, Error> {
        let dialect = Dialect::named(dialect)
            .ok_or_else(|| Error::plain(format!("there is no dialect {dialect}")))?;
        Ok(Self::of(dialect, text))
    }

    fn of(dialect: &'static Dialect, text: &str) -> Self {
        let (gpm, host) = ready(dialect, text);
        Self {
            debugger: Debugger::new(gpm),
            host,
        }
    }

    /// Takes one step, or gives `None` at the end. After a fault it can still go [`back`](Self::back).
    pub fn step(&mut self) -> Result<Option<Step>, Error> {
        self.forward(Goal::Steps(1))?;
        Ok(self.present_step())
    }

    /// Goes back one step, or gives `None` if there is none before.
    pub fn back(&mut self) -> Option<Step> {
        let has_moved = self.debugger.step() > 1
            && self
                .drive(|debugger, settings, host| debugger.back(1, settings, host))
                .ok()?;
        self.present_step().filter(|_| has_moved)
    }

    /// Goes to the end, and gives the whole output, which may be up to 256 MiB.
    pub fn finish(&mut self) -> Result<&str, Error> {
        self.forward(Goal::End)?;
        Ok(self.output())
    }

    /// The output up to the present step.
    pub fn output(&self) -> &str {
        self.debugger.output()
    }

    fn forward(&mut self, goal: Goal) -> Result<(), Error> {
        self.drive(|debugger, settings, host| debugger.forward(goal, settings, host))?;
        match self.debugger.status() {
            Status::Faulted(fault) => Err(Error::of_failure(
                Failure::Fault(fault.clone()),
                &self.host.sources,
            )),
            _ => Ok(()),
        }
    }

    fn drive<T>(
        &mut self,
        action: impl FnOnce(&mut Debugger<Gpm>, Settings, &mut MemoryHost) -> Result<T, Failure>,
    ) -> Result<T, Error> {
        let settings = Settings {
            points: &Points::default(),
            shows_hidden: true,
            interrupted: &AtomicBool::new(false),
        };
        action(&mut self.debugger, settings, &mut self.host)
            .map_err(|failure| Error::of_failure(failure, &self.host.sources))
    }

    fn present_step(&self) -> Option<Step> {
        let Status::Paused { level, .. } = *self.debugger.status() else {
            return None;
        };
        let frame = self.debugger.engine().frame(level);
        let result = if let FrameState::Gave(result) = frame.state {
            Some(result)
        } else {
            None
        };
        Some(Step {
            level,
            name: frame.name,
            items: frame.items,
            result,
        })
    }
}
