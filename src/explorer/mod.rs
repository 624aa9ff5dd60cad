//! The explorer: a front end that draws a recorded run as one web page, which needs nothing else.
//!
//! `data` lays the run out as tables, and the script in `page/` draws them.

mod column;
mod data;
mod html;
mod omissions;
mod places;
mod utf16;

use crate::session::RecordedRun;
use crate::source::Sources;
use std::io;

pub struct Page {
    pub html: String,
    /// What there was no room for, a sentence each. The page says the same.
    left_out: Vec<String>,
}

impl Page {
    /// A line for each thing that is left out.
    pub fn notes(&self) -> String {
        let lines = self.left_out.iter().map(|it| format!("note: {it}\n"));
        lines.collect()
    }
}

/// `command` is shown under the title, unless it is empty.
pub fn page(run: &RecordedRun, sources: &Sources, command: &str) -> io::Result<Page> {
    let data = data::Data::new(run, sources, command);
    Ok(Page {
        html: html::document(&data)?,
        left_out: data.left_out,
    })
}
