//! One meaning of a name.

use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::text::Text;
use crate::source::Position;
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

pub struct Definition {
    pub name: Rc<[u8]>,
    pub body: Body,
    pub defined_at: Option<Position>,
    /// Greater for newer definitions; 0 for those that m4 starts with.
    pub serial: u64,
}

pub enum Body {
    Builtin(Builtin),
    Text(Template),
}

/// A macro's text, which is split at its parameters when it is first called.
pub struct Template {
    pub text: Text,
    parts: OnceCell<Parts>,
}

/// Many macros are variables, with one part.
type Parts = SmallVec<[Part; 1]>;

/// Some text, and the parameter after it.
#[derive(Clone, Copy)]
pub struct Part {
    start: u32,
    end: u32,
    pub parameter: Parameter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// `$1` and so on. At the end of the text it is one that no call has.
    Argument(u32),
    Other(Special),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Special {
    /// `$0`
    Name,
    /// `$#`
    Count,
    /// `$*`
    Joined,
    /// `$@`
    Quoted,
}

impl Parameter {
    pub const NONE: Self = Self::Argument(u32::MAX);
}

impl Part {
    fn new(text: Range<usize>, parameter: Parameter) -> Self {
        Self {
            start: text.start as u32,
            end: text.end as u32,
            parameter,
        }
    }

    #[inline(always)]
    pub fn text(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Definition {
    #[inline]
    pub fn builtin(&self) -> Option<Builtin> {
        match self.body {
            Body::Builtin(builtin) => Some(builtin),
            Body::Text(_) => None,
        }
    }

    /// Whether its name is plain text unless a bracket follows.
    #[inline]
    pub fn is_blind(&self) -> bool {
        self.builtin().is_some_and(|it| it.signature().is_blind)
    }

    pub fn template(&self) -> Option<&Template> {
        match &self.body {
            Body::Builtin(_) => None,
            Body::Text(template) => Some(template),
        }
    }

    /// The bytes that count against the stack limit.
    pub fn bytes(&self) -> usize {
        const OVERHEAD: usize = 160;
        OVERHEAD + self.name.len() + self.template().map_or(0, |it| it.text.len())
    }
}

impl Body {
    pub fn text(text: Text) -> Self {
        Self::Text(Template::new(text))
    }
}

impl Template {
    pub fn new(text: Text) -> Self {
        Self {
            text,
            parts: OnceCell::new(),
        }
    }

    /// Traditional m4 takes one digit after a `$`.
    #[inline]
    pub fn parts(&self, is_traditional: bool) -> &[Part] {
        let max_digits = if is_traditional { 1 } else { usize::MAX };
        self.parts
            .get_or_init(|| split(self.text.bytes(), max_digits))
    }
}

#[inline(never)]
fn split(text: &[u8], max_digits: usize) -> Parts {
    let (mut parts, mut done) = (Parts::new(), 0);
    for dollar in memchr::memchr_iter(b'$', text) {
        let rest = &text[dollar + 1..];
        let digits = rest
            .iter()
            .take(max_digits)
            .take_while(|it| it.is_ascii_digit());
        let (number, len) = digits.fold((0_u32, 0), |(number, len), digit| {
            (
                number
                    .saturating_mul(10)
                    .saturating_add((digit - b'0').into()),
                len + 1,
            )
        });
        let parameter = match rest.first() {
            Some(b'#') => Parameter::Other(Special::Count),
            Some(b'*') => Parameter::Other(Special::Joined),
            Some(b'@') => Parameter::Other(Special::Quoted),
            _ if len == 0 => continue,
            _ if number == 0 => Parameter::Other(Special::Name),
            _ => Parameter::Argument(number),
        };
        parts.push(Part::new(done..dollar, parameter));
        done = dollar + 1 + len.max(1);
    }
    if done < text.len() {
        parts.push(Part::new(done..text.len(), Parameter::NONE));
    }
    parts
}
