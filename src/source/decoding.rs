//! How the user wants text to be decoded, and how they are told of a guess.

use encoding_rs::Encoding;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The default guesses where it must, and tells nobody.
#[derive(Clone, Default)]
pub struct Decoding {
    /// The encoding of every text that has no byte-order mark.
    pub encoding: Option<&'static Encoding>,
    notes: Option<Rc<Notes>>,
}

struct Notes {
    send: Box<dyn Fn(&str)>,
    /// A file may be read many times, but is remarked on once.
    sent: RefCell<BTreeSet<String>>,
}

impl Decoding {
    /// `send_note` is given a line about each text whose encoding is in doubt.
    pub fn new(encoding: Option<&'static Encoding>, send_note: impl Fn(&str) + 'static) -> Self {
        let notes = Notes {
            send: Box::new(send_note),
            sent: RefCell::default(),
        };
        Self {
            encoding,
            notes: Some(notes.into()),
        }
    }

    /// For a text that is known to be UTF-8, whatever the user's own files are in.
    pub fn utf8() -> Self {
        Self {
            encoding: Some(encoding_rs::UTF_8),
            notes: None,
        }
    }

    pub fn without_notes(&self) -> Self {
        Self {
            encoding: self.encoding,
            notes: None,
        }
    }

    pub(super) fn note(&self, note: String) {
        if let Some(notes) = &self.notes
            && notes.sent.borrow_mut().insert(note.clone())
        {
            (notes.send)(&note);
        }
    }
}

/// The encoding with a name of the WHATWG's, or one that `iconv` or Windows would take for it.
pub fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.to_ascii_lowercase();
    let spellings = [
        name.clone(),
        name.replace('_', "-"),
        name.replace(['_', '-'], ""),
        name.replace("cp", "windows-"),
        name.replace("cp932", "shift_jis").replace("cp936", "gbk"),
    ];
    let named = |label: &String| Encoding::for_label_no_replacement(label.as_bytes());
    spellings.iter().find_map(named)
}
