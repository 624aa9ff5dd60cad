//! The entry being read or obeyed, which may take several lines.

use crate::source::Location;

pub struct EntryBuffer {
    /// The script's name, or a name for the prompt.
    input_name: String,
    lines_read: u64,
    text: String,
    first_line: u64,
    /// Whether the next line continues it.
    pub is_open: bool,
}

impl EntryBuffer {
    pub fn new(input_name: &str) -> Self {
        Self {
            input_name: input_name.to_owned(),
            lines_read: 0,
            text: String::new(),
            first_line: 0,
            is_open: false,
        }
    }

    pub fn push_line(&mut self, line: &str) {
        self.lines_read += 1;
        if std::mem::take(&mut self.is_open) {
            self.text.push('\n');
        } else {
            self.text.clear();
            self.first_line = self.lines_read;
        }
        self.text += line;
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the entry starts.
    pub fn start(&self) -> Location<'_> {
        Location {
            name: &self.input_name,
            line: self.first_line,
            column: 1,
        }
    }

    /// Where `tail`, which is the end of the entry, starts.
    pub fn start_of(&self, tail: &str) -> Location<'_> {
        let before = &self.text[..self.text.rfind(tail).unwrap_or_default()];
        Location {
            column: before.chars().count() as u64 + 1,
            ..self.start()
        }
    }
}
