//! Line ends, turned into line feeds a block at a time.

/// How far past a lone carriage return a line feed is sought.
const MAX_LOOKAHEAD: usize = 1 << 20;

/// CR LF is always a newline. A lone CR is one only in a text that has no line feeds.
#[derive(Default)]
pub struct Newlines {
    line_end: Option<LineEnd>,
    /// Text that starts with a carriage return whose meaning is not yet known.
    held: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnd {
    LineFeed,
    CarriageReturn,
}

impl Newlines {
    /// How many lines are held back, if their carriage returns prove to be newlines.
    pub fn held_lines(&self) -> u64 {
        self.held.matches('\r').count() as u64
    }

    /// Converts `text[start..]`, and may hold back its end unless it `is_last`.
    pub fn convert(&mut self, text: &mut String, start: usize, is_last: bool) {
        let has = |byte| memchr::memchr(byte, &text.as_bytes()[start..]).is_some();
        if self.line_end.is_none() && has(b'\n') {
            self.line_end = Some(LineEnd::LineFeed);
        }
        if self.held.is_empty() && !has(b'\r') {
            return;
        }
        self.held.push_str(text.drain(start..).as_str());
        if self.line_end.is_none() && (is_last || self.held.len() > MAX_LOOKAHEAD) {
            self.line_end = Some(LineEnd::CarriageReturn);
        }
        let known = match self.line_end {
            None => self.held.find('\r').unwrap_or_default(),
            Some(_) if !is_last && self.held.ends_with('\r') => self.held.len() - 1,
            Some(_) => self.held.len(),
        };
        let mut ready = self.held.drain(..known).as_str().replace("\r\n", "\n");
        if self.line_end == Some(LineEnd::CarriageReturn) {
            ready = ready.replace('\r', "\n");
        }
        text.push_str(&ready);
    }
}
