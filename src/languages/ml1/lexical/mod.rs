//! Text, its atoms, and the patterns that match them.

mod alphabet;
mod atom_key;
mod pattern;
mod text;

pub use alphabet::{Alphabet, STARTLINE, char_offsets, display_text, skip_spaces, trimmed};
pub use atom_key::AtomKey;
pub use pattern::{Mismatch, Part, Pattern, layout_name, without_opening_bracket};
pub use text::Text;
