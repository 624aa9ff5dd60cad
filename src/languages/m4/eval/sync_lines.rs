//! The `#line` directives of `-s`.

#[derive(Clone)]
pub struct SyncLines {
    pub is_on: bool,
    is_at_line_start: bool,
    /// The line of the input that a reader of the output takes itself to be on.
    line: i64,
}

/// Until two more lines have begun, a directive names its file.
const UNKNOWN: i64 = -1;

impl Default for SyncLines {
    fn default() -> Self {
        Self {
            is_on: false,
            is_at_line_start: true,
            line: UNKNOWN,
        }
    }
}

impl SyncLines {
    /// The input or the output has changed.
    pub fn forget(&mut self) {
        self.line = UNKNOWN;
    }

    /// The directive, if any, that must come before a token that starts on `line`.
    pub fn before(&mut self, token: &[u8], line: u32, file: &[u8]) -> Vec<u8> {
        let mut directive = Vec::new();
        if self.is_at_line_start {
            let expected = std::mem::replace(&mut self.line, line.into()) + 1;
            if expected != self.line {
                directive = format!("#line {line}").into();
                if expected < 1 && !file.is_empty() {
                    directive.extend([b" \"", file, b"\""].concat());
                }
                directive.push(b'\n');
            }
        }
        let (body, last) = token.split_at(token.len().saturating_sub(1));
        self.line += bytecount::count(body, b'\n') as i64;
        self.is_at_line_start = last == b"\n";
        directive
    }
}
