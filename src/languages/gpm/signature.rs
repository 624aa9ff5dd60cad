//! How many items a library's public macro takes.

/// Counts of the items after the name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    required: u8,
    total: u8,
}

impl Signature {
    /// `items` is a list such as `name,[value]`, in which the optional ones are in brackets.
    pub fn parse(items: &str) -> Self {
        let items = || items.split_terminator(',');
        Self {
            required: items().filter(|item| !item.starts_with('[')).count() as u8,
            total: items().count() as u8,
        }
    }

    pub fn total(self) -> usize {
        self.total.into()
    }

    /// How many optional items a call leaves out, if it has `given` items and all the required ones.
    pub fn omitted(self, given: usize) -> usize {
        if given < self.required.into() {
            0
        } else {
            usize::from(self.total).saturating_sub(given)
        }
    }
}
