//! How much of a run is recorded, and what that left out.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub calls: usize,
    /// The innermost calls at the first fault, and at the end, which are kept however deep they are.
    pub calls_at_fault: usize,
    /// The bytes of all the different names, items and results.
    pub text_bytes: usize,
    /// The items of all the calls, after which each keeps only its first few.
    pub items: usize,
    pub output_bytes: usize,
    /// Runs of output with one history each.
    pub pieces: usize,
    /// Copies of text that are followed, whether or not they come out.
    pub copies: usize,
    pub messages: usize,
    pub source_bytes: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            calls: 500_000,
            calls_at_fault: 1000,
            text_bytes: 16 << 20,
            items: 3_000_000,
            output_bytes: 4 << 20,
            pieces: 500_000,
            copies: 8_000_000,
            messages: 1000,
            source_bytes: 16 << 20,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Omissions {
    pub calls: u64,
    /// How many layers of calls are whole.
    pub whole_depth: usize,
    /// The characters to which items and results were cut, if any was.
    pub text_chars: Option<usize>,
    /// The names, items and results for which there was no room at all.
    pub texts: u64,
    pub items: usize,
    pub output_bytes: usize,
    /// The step after which no copy was followed.
    pub copies_after: Option<u64>,
    pub messages: usize,
}
