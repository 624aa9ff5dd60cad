//! The first line of a saved chain.

use crate::languages::gpm::syntax::{Dialect, Marks};
use nom::bytes::complete::{tag, take_until};
use nom::character::complete::{alphanumeric1, anychar, char, u32};
use nom::multi::many1;
use nom::sequence::preceded;
use nom::{IResult, Parser};

const SIGNATURE: &str = "gpm903 chain format ";
const FORMAT: u32 = 1;

/// What the first line of a saved chain says.
pub struct Heading {
    pub dialect: &'static Dialect,
    marks: Marks,
}

impl Heading {
    /// `None` for any other text, and an error for a saved chain that this release cannot read.
    pub fn of(text: &str) -> Option<Result<Self, String>> {
        let (rest, format) = Self::format(text.lines().next()?).ok()?;
        if format != FORMAT {
            return Some(Err(format!(
                "it is a saved chain in format {format}, which needs a newer gpm903"
            )));
        }
        let heading = Self::settings(rest).ok().and_then(|(_, (name, codes))| {
            let dialect = Dialect::named(name)?;
            let marks: Option<String> = codes.into_iter().map(char::from_u32).collect();
            Some(Self {
                dialect,
                marks: Marks::new(&marks?, dialect).ok()?,
            })
        });
        Some(heading.ok_or_else(|| "line 1, the heading of a saved chain, is damaged".into()))
    }

    pub(in crate::languages::gpm) fn marks(&self) -> &Marks {
        &self.marks
    }

    /// The part of the line that [`of`](Self::of) reads.
    pub(super) fn text(dialect: &Dialect, marks: &Marks) -> String {
        let code = |mark| format!(" {}", mark as u32);
        let codes: String = marks.to_string().chars().map(code).collect();
        format!("{SIGNATURE}{FORMAT} dialect {} marks{codes}", dialect.name)
    }

    /// The line must be a call of `chain`, in any marks, and not merely mention the signature.
    fn format(line: &str) -> IResult<&str, u32> {
        let call = (anychar, tag("chain"), take_until(SIGNATURE));
        preceded((call, tag(SIGNATURE)), u32).parse(line)
    }

    fn settings(line: &str) -> IResult<&str, (&str, Vec<u32>)> {
        (
            preceded(tag(" dialect "), alphanumeric1),
            preceded(tag(" marks"), many1(preceded(char(' '), u32))),
        )
            .parse(line)
    }
}
