//! As much of a text as is ever shown. A text here is UTF-8, with any marks of its own in bytes that UTF-8 never uses.

use crate::source::is_continuation;

/// In bytes.
pub const MAX_SHOWN_BYTES: usize = 2000;

pub fn head(text: &[u8]) -> &[u8] {
    let Some(window) = text.get(..=MAX_SHOWN_BYTES) else {
        return text;
    };
    &text[..window
        .iter()
        .rposition(|&byte| !is_continuation(byte))
        .unwrap_or(text.len())]
}

pub fn tail(text: &[u8]) -> &[u8] {
    let cut = (text.len().saturating_sub(MAX_SHOWN_BYTES)..text.len())
        .find(|&at| !is_continuation(text[at]));
    &text[cut.unwrap_or(text.len())..]
}

/// The last `len` bytes of an output, of which only the `recent` ones are kept, as `spell` writes them.
pub fn result(recent: &[u8], len: usize, spell: impl FnOnce(&[u8]) -> String) -> String {
    let end = tail(&recent[recent.len().saturating_sub(len)..]);
    if end.len() < len {
        format!("…{}", spell(end))
    } else {
        spell(end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_falls_between_characters() {
        let text = "€".repeat(1000);
        let shown = "€".repeat(MAX_SHOWN_BYTES / 3);
        assert_eq!(
            [head(text.as_bytes()), tail(text.as_bytes())],
            [shown.as_bytes(); 2]
        );
        let spell = |bytes: &[u8]| String::from_utf8(bytes.into()).unwrap();
        assert_eq!(result(text.as_bytes(), 6, spell), "€€");
        assert_eq!(result(text.as_bytes(), 9000, spell), format!("…{shown}"));
    }
}
