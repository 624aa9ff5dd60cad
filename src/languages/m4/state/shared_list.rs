//! Arguments that `$@` or `shift` hands on without a copy, so that recursion over a list is linear.
//!
//! A list stands for its elements in quotes, with commas between. Each element is balanced, so
//! while the quotes stay the same that text can only be read as those elements, or as part of a
//! longer string. In any other case it is written out.

use crate::languages::m4::text::{QuotePair, Slice, Text};
use std::ops::Range;
use std::rc::Rc;

/// A shorter list is quicker to copy.
pub const MIN_SHARED: usize = 24;

struct Elements {
    text: Text,
    /// The start of each, and the end of the last.
    bounds: Vec<usize>,
    quotes: QuotePair,
}

/// Never empty.
#[derive(Clone)]
pub struct SharedList {
    elements: Rc<Elements>,
    range: Range<usize>,
}

impl SharedList {
    pub fn new<'a>(elements: impl Iterator<Item = Slice<'a>>, quotes: QuotePair) -> Self {
        let (mut text, mut bounds) = (Text::default(), vec![0]);
        for element in elements {
            text.append(element);
            bounds.push(text.len());
        }
        Self {
            range: 0..bounds.len() - 1,
            elements: Rc::new(Elements {
                text,
                bounds,
                quotes,
            }),
        }
    }

    pub fn len(&self) -> usize {
        self.range.len()
    }

    pub fn quotes(&self) -> QuotePair {
        self.elements.quotes
    }

    pub fn get(&self, index: usize) -> Slice<'_> {
        let Elements { text, bounds, .. } = &*self.elements;
        let index = self.range.start + index;
        text.slice(bounds[index]..bounds[index + 1])
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Slice<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Some of its elements, if `range` has any.
    pub fn part(&self, range: Range<usize>) -> Option<Self> {
        (!range.is_empty()).then(|| Self {
            elements: self.elements.clone(),
            range: self.range.start + range.start..self.range.start + range.end,
        })
    }

    /// What it would take if it were written out, which counts against the stack limit.
    pub fn bytes(&self) -> usize {
        const ELEMENT_OVERHEAD: usize = 16;
        let bounds = &self.elements.bounds;
        bounds[self.range.end] - bounds[self.range.start] + ELEMENT_OVERHEAD * self.len()
    }

    pub fn to_text(&self) -> Text {
        let (mut text, QuotePair { open, close }) = (Text::default(), self.quotes());
        for element in self.iter() {
            // The marks were written nowhere, so they go with their element.
            let origin = element.origin().map(|it| it.pinned());
            text.push(&[b',', open][usize::from(text.is_empty())..], origin);
            text.append(element);
            text.push(&[close], origin);
        }
        text
    }
}
