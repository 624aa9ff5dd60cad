//! The library's public face. It is kept small, because all of it is a promise.

mod elliott;
mod expansion;

pub use elliott::{Elliott903, Program, assemble};
pub use expansion::{Expansion, Step, expand};

use crate::engine::Failure;
use crate::source::Sources;

/// A fault, or a request that cannot be met. It is displayed as the command would print it, without colour.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", message.trim_end())]
pub struct Error {
    title: String,
    message: String,
}

impl Error {
    /// The cause on one line. For a GPM fault it is the name in Thimbleby's report.
    ///
    /// ```
    /// assert_eq!(gpm903::expand("$NOBODY;").unwrap_err().title(), "UNDEFINED MACRO");
    /// ```
    pub fn title(&self) -> &str {
        &self.title
    }

    fn plain(title: impl ToString) -> Self {
        let title = title.to_string();
        Self {
            message: format!("error: {title}"),
            title,
        }
    }

    fn of_failure(failure: Failure, sources: &Sources) -> Self {
        match failure {
            Failure::Fault(fault) => Self {
                message: fault.render(sources, false),
                title: fault.diagnostic.title,
            },
            other => Self::plain(other),
        }
    }
}
