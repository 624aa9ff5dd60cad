//! From a line of LOWL, plain or processed, to the statements written on it.

use crate::source::{Diagnostic, SourceId, Span};
use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_until, take_while};
use nom::character::complete::{char, digit1, one_of, satisfy};
use nom::combinator::{consumed, cut, eof, opt, recognize, rest, success, value};
use nom::error::{ContextError, ErrorKind, ParseError, context};
use nom::multi::{many0, many0_count};
use nom::sequence::{delimited, preceded, terminated};
use nom::{Finish, Offset, Parser};
use std::fmt;

/// Comments, and the calls that pass one adds and would add again.
const IGNORED_CALLS: [&str; 6] = ["NB", "USE", "ENTRY", "KEEP", "RECALL", "STRAY"];

/// A quote of GPM has to be made by its code, outside the quotes that hold the rest of a string.
const ESCAPES: [(char, &str); 2] = [('<', ">$CHAR,60;<"), ('>', ">$CHAR,62;<")];

/// A statement whose name and arguments are not yet checked. A label is the statement LABEL.
pub struct RawStatement {
    pub name: String,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub value: Value,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// In capitals.
    Name(String),
    Integer(i64),
    /// The argument of OF, in capitals and without spaces.
    Sum(String),
    Text(String),
}

/// As an item of a macro call.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Integer(value) => value.fmt(f),
            Self::Sum(sum) => write!(f, "$OF,{sum};"),
            Self::Text(text) => {
                let escape = |character| ESCAPES.iter().find(|(quote, _)| *quote == character);
                let spell = |character| {
                    escape(character).map_or(character.to_string(), |(_, call)| (*call).into())
                };
                write!(f, "<'{}'>", text.chars().map(spell).collect::<String>())
            }
        }
    }
}

/// Reads the lines of one source.
#[derive(Clone, Copy)]
pub struct LineParser<'a> {
    pub source: SourceId,
    pub text: &'a str,
}

impl<'a> LineParser<'a> {
    /// `line` is a part of the text.
    pub fn parse(self, line: &'a str) -> Result<Vec<RawStatement>, Diagnostic> {
        let line = line.trim_matches(is_blank);
        let parsed = if line.starts_with([':', '$', ';']) {
            self.processed(line)
        } else {
            self.plain(line)
        };
        parsed.finish().map(|(_, statements)| statements).map_err(
            |SyntaxError { rest, expected }| {
                let next = &rest[..rest.ceil_char_boundary(1)];
                Diagnostic::error(format!("expected {}", expected.unwrap_or("a statement")))
                    .at(self.span(next), "")
            },
        )
    }

    fn span(self, part: &str) -> Span {
        let start = self.text.offset(part);
        Span::new(self.source, start..start + part.len())
    }

    /// `[LOOP] LAV SUM,X`
    fn plain(self, line: &'a str) -> Parsed<'a, Vec<RawStatement>> {
        let label = delimited(
            char('['),
            expect("a name", self.argument(name.map(Value::Name))),
            expect("`]`", char(']')),
        );
        let (line, labels) = many0(spaced(consumed(label))).parse(line)?;
        let label = |(text, name)| RawStatement {
            name: "LABEL".into(),
            arguments: vec![name],
            span: self.span(text),
        };
        let mut statements: Vec<_> = labels.into_iter().map(label).collect();
        let comment = verify_name(|name| name == "NB").and(rest);
        if let (line, None) = opt(alt((recognize(comment), eof))).parse(line)? {
            let first = self.argument(plain_value);
            let others = many0(preceded(
                spaced(char(',')),
                expect("an argument", self.argument(plain_value)),
            ));
            let end = spaced(expect("a comma or the end of the line", eof));
            let (_, (name, arguments)) =
                terminated((spaced(name), opt((first, others))), end).parse(line)?;
            let arguments = arguments
                .into_iter()
                .flat_map(|(first, others)| [vec![first], others])
                .flatten();
            statements.push(RawStatement {
                name,
                arguments: arguments.collect(),
                span: self.span(line),
            });
        }
        Ok(("", statements))
    }

    /// `:LABEL,LOOP; :LAV,SUM,X;`, with a colon as in the report or with GPM's own dollar.
    fn processed(self, line: &'a str) -> Parsed<'a, Vec<RawStatement>> {
        let close = || expect("a comma or `;`", char(';'));
        let remark = alt((
            recognize(delimited(tag(",<'"), take_until("'>"), tag("'>"))),
            take_while(|c| c != ';'),
        ));
        let ignored = (
            one_of(":$"),
            verify_name(|name| IGNORED_CALLS.contains(&name)),
            remark,
            close(),
        );
        let arguments = many0(preceded(
            char(','),
            expect("an argument", self.argument(processed_value)),
        ));
        let call = consumed(delimited(
            one_of(":$"),
            (expect("a statement", name), arguments),
            close(),
        ));
        let call = call.map(|(text, (name, arguments))| {
            Some(RawStatement {
                name,
                arguments,
                span: self.span(text),
            })
        });
        let nothing = alt((recognize(ignored), recognize(one_of(";!")))).map(|_| None);
        let calls = terminated(
            many0(spaced(alt((nothing, call)))),
            expect("another call", eof),
        );
        calls
            .map(|calls| calls.into_iter().flatten().collect())
            .parse(line)
    }

    fn argument(self, value: impl TextParser<'a, Value>) -> impl TextParser<'a, Argument> {
        consumed(value).map(move |(text, value)| Argument {
            value,
            span: self.span(text),
        })
    }
}

fn plain_value(input: &str) -> Parsed<'_, Value> {
    let of = delimited(
        (tag_no_case("OF"), spaced(char('('))),
        sum,
        expect("an operator or `)`", char(')')),
    );
    alt((string.map(Value::Text), number(of))).parse(input)
}

/// The period tapes follow the sum in a call of OF with its value.
fn processed_value(input: &str) -> Parsed<'_, Value> {
    let end = (
        opt((char(','), integer)),
        expect("an operator or `;`", char(';')),
    );
    let of = delimited((one_of(":$"), tag_no_case("OF,")), sum, end);
    let unescape = |text| {
        ESCAPES.iter().fold(text, |text: String, (quote, call)| {
            text.replace(call, &quote.to_string())
        })
    };
    let quoted = delimited(char('<'), string.map(unescape), expect("`>`", char('>')));
    alt((alt((quoted, string)).map(Value::Text), number(of))).parse(input)
}

/// An integer, a name or a call of OF, any of which may have a minus sign.
fn number<'a>(of: impl TextParser<'a, String>) -> impl TextParser<'a, Value> {
    let flip = |sign| {
        if sign == '+' {
            '-'
        } else if sign == '-' {
            '+'
        } else {
            sign
        }
    };
    let unsigned = alt((of.map(Value::Sum), name.map(Value::Name)));
    let signed = (opt(char('-')), unsigned).map(move |signed| match signed {
        (Some(_), Value::Sum(sum) | Value::Name(sum)) => {
            Value::Sum("0-".chars().chain(sum.chars().map(flip)).collect())
        }
        (_, value) => value,
    });
    alt((integer.map(Value::Integer), signed))
}

/// Saturates on overflow, so that the later range check reports it.
fn integer(input: &str) -> Parsed<'_, i64> {
    let sign = alt((value(-1, char('-')), value(1, char('+')), success(1)));
    (sign, digit1)
        .map(|(sign, digits): (i64, &str)| sign * digits.parse().unwrap_or(i64::MAX))
        .parse(input)
}

fn sum(input: &str) -> Parsed<'_, String> {
    let factor = || spaced(expect("a number or a name", alt((digit1, recognize(name)))));
    let sum = recognize((factor(), many0_count((one_of("*+-"), factor()))));
    sum.map(|text: &str| text.replace(is_blank, "").to_ascii_uppercase())
        .parse(input)
}

fn string(input: &str) -> Parsed<'_, String> {
    let close = expect("a closing quote", char('\''));
    delimited(char('\''), take_while(|character| character != '\''), close)
        .map(String::from)
        .parse(input)
}

fn name(input: &str) -> Parsed<'_, String> {
    let name = (
        satisfy(|first| first.is_ascii_alphabetic()),
        take_while(|next: char| next.is_ascii_alphanumeric()),
    );
    recognize(name).map(str::to_ascii_uppercase).parse(input)
}

fn verify_name<'a>(accepts: fn(&str) -> bool) -> impl TextParser<'a, String> {
    nom::combinator::verify(name, accepts)
}

/// A halt code ends a tape, and NUL and DEL are blank tape and erasures.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x14' | '\0' | '\x7f' | '\u{feff}')
}

fn spaced<'a, T>(parser: impl TextParser<'a, T>) -> impl TextParser<'a, T> {
    delimited(take_while(is_blank), parser, take_while(is_blank))
}

/// Turns a failure to match into an error that says what was expected.
fn expect<'a, T>(expected: &'static str, parser: impl TextParser<'a, T>) -> impl TextParser<'a, T> {
    context(expected, cut(parser))
}

type Parsed<'a, T> = nom::IResult<&'a str, T, SyntaxError<'a>>;

trait TextParser<'a, T>: Parser<&'a str, Output = T, Error = SyntaxError<'a>> {}

impl<'a, T, P: Parser<&'a str, Output = T, Error = SyntaxError<'a>>> TextParser<'a, T> for P {}

/// Where parsing failed, and the innermost thing that was expected there.
struct SyntaxError<'a> {
    rest: &'a str,
    expected: Option<&'static str>,
}

impl<'a> ParseError<&'a str> for SyntaxError<'a> {
    fn from_error_kind(rest: &'a str, _: ErrorKind) -> Self {
        Self {
            rest,
            expected: None,
        }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl<'a> ContextError<&'a str> for SyntaxError<'a> {
    fn add_context(rest: &'a str, expected: &'static str, other: Self) -> Self {
        if other.expected.is_some() {
            other
        } else {
            Self {
                rest,
                expected: Some(expected),
            }
        }
    }
}
