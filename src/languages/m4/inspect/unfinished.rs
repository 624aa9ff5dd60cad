//! Whether typed text needs another line.

use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::state::Symbols;
use crate::languages::m4::text::{Class, Delimiters, Syntax, string_len, word_len};

/// Whether a string, a comment or a call is open at the end of `text`. No macro is expanded, but a
/// plain call of `changequote` is heeded.
pub fn leaves_open(text: &[u8], syntax: &Syntax, symbols: &Symbols) -> bool {
    let line = [text, b"\n"].concat();
    let (mut rest, mut quotes, comments) = (&line[..], syntax.quotes().clone(), syntax.comments());
    // What has been collected for each open bracket, and the built-in that it is for.
    let mut brackets: Vec<(Option<Builtin>, Vec<u8>)> = Vec::new();
    while let Some(&first) = rest.first() {
        let starts = |open: &[u8]| !open.is_empty() && rest.starts_with(open);
        let (len, value) = if starts(&comments.open) {
            let after = &rest[comments.open.len()..];
            let Some(end) = memchr::memmem::find(after, &comments.close) else {
                return true;
            };
            (comments.open.len() + end + comments.close.len(), &[][..])
        } else if syntax.class(first).is(Class::LETTER) {
            let (word, after) = rest.split_at(word_len(rest));
            let (definition, has_bracket) = (symbols.get(word), after.starts_with(b"("));
            match definition.map(|it| it.builtin()) {
                Some(Some(Builtin::Dnl)) => {
                    (memchr::memchr(b'\n', rest).unwrap_or(word.len()), &[][..])
                }
                Some(builtin) if has_bracket => {
                    brackets.push((builtin, Vec::new()));
                    (word.len() + 1, &[][..])
                }
                Some(Some(Builtin::Changequote)) => {
                    quotes = Delimiters::default_quotes();
                    (word.len(), &[][..])
                }
                _ => (word.len(), word),
            }
        } else if starts(&quotes.open) {
            let Some(len) = string_len(rest, &quotes) else {
                return true;
            };
            (len, &rest[quotes.open.len()..len - quotes.close.len()])
        } else {
            match first {
                b'(' if !brackets.is_empty() => brackets.push((None, Vec::new())),
                b')' => {
                    if let Some((Some(Builtin::Changequote), collected)) = brackets.pop() {
                        let mut arguments = collected
                            .split(|&byte| byte == b',')
                            .map(<[u8]>::trim_ascii_start);
                        let [open, close] = [(); 2].map(|()| arguments.next().unwrap_or_default());
                        quotes = Delimiters::closed_by_default(open, close, b"'");
                    }
                }
                _ => {}
            }
            (1, &rest[..1])
        };
        if let Some((_, collected)) = brackets.last_mut() {
            collected.extend(value);
        }
        rest = &rest[len..];
    }
    !brackets.is_empty()
}
