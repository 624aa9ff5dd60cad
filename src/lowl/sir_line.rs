//! A line of SIR, as pass two and the run-time lay it out: a label in the margin, at most one word, then a comment.

#[derive(Clone, Copy)]
pub struct SirLine<'a> {
    margin: &'a str,
    word: &'a str,
    pub comment: Option<&'a str>,
}

impl<'a> SirLine<'a> {
    pub fn new(line: &'a str) -> Self {
        // A group of characters may hold a bracket, and never has a comment after it.
        let comment = line
            .split_once('(')
            .filter(|(before, _)| !before.contains('\\'));
        let code = comment.map_or(line, |(code, _)| code);
        let (margin, word) = code.split_once(' ').unwrap_or((code, ""));
        Self {
            margin,
            word: word.trim(),
            comment: comment.map(|(_, comment)| comment.trim_end_matches(')')),
        }
    }

    /// The name that the line sets, as a label or by an assignment.
    pub fn defines(self) -> Option<&'a str> {
        self.margin
            .split('=')
            .next()
            .filter(|name| name.starts_with(char::is_alphabetic))
    }

    pub fn assigns(self, name: &str) -> Option<i64> {
        self.margin
            .strip_prefix(name)?
            .strip_prefix('=')?
            .parse()
            .ok()
    }

    /// The name in the address of an instruction, or in the heading of a block.
    pub fn references(self) -> Option<&'a str> {
        let address = self.margin.strip_prefix('[').or(self.address())?;
        address
            .split(['+', '-', ']'])
            .next()
            .filter(|name| name.starts_with(char::is_alphabetic))
    }

    pub fn literal(self) -> Option<&'a str> {
        self.address()
            .filter(|address| address.starts_with(['+', '-', '&', '\\']))
    }

    /// The words that it places or skips, not counting a literal.
    pub fn words(self) -> i64 {
        let skipped = self
            .word
            .strip_prefix('>')
            .and_then(|words| words.parse().ok());
        skipped.unwrap_or((!self.word.is_empty()).into())
    }

    fn address(self) -> Option<&'a str> {
        self.word
            .rsplit_once(' ')
            .filter(|_| !self.word.starts_with('\\'))
            .map(|(_, address)| address)
    }
}
