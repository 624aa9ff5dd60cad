//! Showing bytes that were never decoded, without changing their offsets.

use std::borrow::Cow;

/// The text with `?` for each byte that is not UTF-8.
pub fn replace_invalid(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text.into()
}

/// The length of `bytes`, less any character at their end that more bytes might complete.
pub fn whole_characters(bytes: &[u8]) -> usize {
    let is_unfinished = |&start: &usize| {
        str::from_utf8(&bytes[start..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (bytes.len().saturating_sub(3)..bytes.len())
        .find(is_unfinished)
        .unwrap_or(bytes.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_are_kept_and_a_cut_character_waits() {
        assert_eq!(replace_invalid(b"\xE9t\xC3\xA9\xE2\x82"), "?té??");
        assert_eq!(whole_characters(b"\xE9t\xC3\xA9\xE2\x82"), 4);
        assert_eq!(whole_characters(b"t\xC3\xA9\xFF"), 4);
    }
}
