//! From text to statements. After an error, parsing resumes at the next word.

use super::constant::{constant, integer, signed, unsigned};
use super::error::{ErrorCode, Parsed, SyntaxError};
use super::options::Options;
use super::syntax::{AddressExpr, Base, Operand, Statement, ends_word, is_space};
use crate::elliott::tape::strip_halt;
use crate::elliott::word::{Address, Function, Instruction, Word};
use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::character::complete::{alpha1, alphanumeric1, char, digit1, one_of};
use nom::combinator::{consumed, opt, peek, value};
use nom::sequence::preceded;
use nom::{Finish, Parser};

/// Yields each statement with its text.
#[derive(Clone)]
pub struct Statements<'a> {
    rest: &'a str,
    /// In a block's heading, how much text there is after it.
    after_heading: Option<usize>,
}

impl<'a> Statements<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            after_heading: None,
        }
    }

    /// `None` for text that is no statement: a comment, a halt code or the end of a heading.
    fn parse(&mut self, input: &'a str) -> Parsed<'a, Option<Statement<'a>>> {
        self.after_heading.take_if(|after| input.len() <= *after);
        // Tapes that are kept as text files end in this escape.
        if let Some(rest) = strip_halt(input) {
            return Ok((rest, None));
        }
        match (input.chars().next(), self.after_heading) {
            (Some('('), _) => value(None, comment).parse(input),
            (Some(']'), Some(_)) => value(None, char(']')).parse(input),
            (_, Some(_)) => listed.map(Some).parse(input),
            (Some('['), None) => self.open_heading(input),
            _ => statement.map(Some).parse(input),
        }
    }

    fn open_heading(&mut self, input: &'a str) -> Parsed<'a, Option<Statement<'a>>> {
        let (bracket, rest) = input.split_at(1);
        let ahead = &rest[..rest.find('[').unwrap_or(rest.len())];
        let Some(close) = ahead.find(']') else {
            return SyntaxError::fail(
                ErrorCode::Context,
                "this heading has no `]`",
                bracket,
                rest_of_line(rest),
            );
        };
        self.after_heading = Some(rest.len() - close - 1);
        Ok((rest, Some(Statement::Block)))
    }
}

impl<'a> Iterator for Statements<'a> {
    type Item = Result<(Statement<'a>, &'a str), SyntaxError<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let input =
                Some(self.rest.trim_start_matches(is_space)).filter(|input| !input.is_empty())?;
            match self.parse(input).finish() {
                Ok((rest, statement)) => {
                    self.rest = rest;
                    let Some(statement) = statement else { continue };
                    return Some(Ok((statement, &input[..input.len() - rest.len()])));
                }
                Err(error) => {
                    self.rest = error
                        .rest
                        .trim_start_matches(|character| !is_space(character));
                    return Some(Err(error));
                }
            }
        }
    }
}

fn rest_of_line(text: &str) -> &str {
    text.trim_start_matches(|character| character != '\n')
}

/// Comments do not nest, but a title may close both its brackets.
fn comment(input: &str) -> Parsed<'_, ()> {
    match input.split_once(')') {
        Some((_, rest)) => Ok((rest.strip_prefix(')').unwrap_or(rest), ())),
        None => SyntaxError::fail(
            ErrorCode::Context,
            "this comment has no `)`",
            &input[..1],
            &input[input.len()..],
        ),
    }
}

fn name(input: &str) -> Parsed<'_, &str> {
    preceded(peek(alpha1), alphanumeric1).parse(input)
}

fn listed(input: &str) -> Parsed<'_, Statement<'_>> {
    if let (rest, Some((mark, name))) = opt((opt(char('"')), name)).parse(input)? {
        return Ok((
            rest,
            Statement::Listed {
                name,
                is_sub_global: mark.is_some(),
            },
        ));
    }
    let (text, rest) = input.split_at(
        input
            .find(|c| is_space(c) || c == ']')
            .unwrap_or(input.len()),
    );
    SyntaxError::fail(
        ErrorCode::GlobalName,
        "a name in a heading must start with a letter",
        text,
        rest,
    )
}

fn statement(input: &str) -> Parsed<'_, Statement<'_>> {
    let marks = (
        value(Statement::End, char('%')),
        value(Statement::Restore, char('$')),
        value(Statement::Trigger, char('<')),
    );
    alt((alt(marks), word)).parse(input)
}

/// A statement that must have a space after it.
fn word(input: &str) -> Parsed<'_, Statement<'_>> {
    let (rest, statement) = alt((
        label,
        instruction,
        constant.map(Statement::Constant),
        preceded(
            char('>'),
            expect("`>` needs the number of words to skip", integer),
        )
        .map(Statement::Skip),
        preceded(
            char('*'),
            expect("`*` needs the sum of its options", integer),
        )
        .map(|sum| Statement::Options(Options(sum))),
        preceded(one_of("^↑"), expect("`^` needs an address", patch)).map(Statement::Patch),
    ))
    .parse(input)?;
    match statement {
        _ if ends_word(rest) => Ok((rest, statement)),
        Statement::Label(_) => {
            SyntaxError::fail_at(ErrorCode::Context, "a label needs a space after it", rest)
        }
        _ => SyntaxError::fail_at(ErrorCode::Context, "a word needs a space after it", rest),
    }
}

/// Turns a failure to match into an error with this explanation.
fn expect<'a, T>(
    explanation: &'static str,
    parser: fn(&'a str) -> Parsed<'a, T>,
) -> impl Fn(&'a str) -> Parsed<'a, T> {
    move |input| match parser(input) {
        Err(nom::Err::Error(_)) => SyntaxError::fail_at(ErrorCode::Context, explanation, input),
        parsed => parsed,
    }
}

fn label(input: &str) -> Parsed<'_, Statement<'_>> {
    let (rest, (name, value)) = (
        name,
        opt(preceded(char('='), expect("`=` needs an integer", integer))),
    )
        .parse(input)?;
    Ok((
        rest,
        value.map_or(Statement::Label(name), |value| {
            Statement::Assignment(name, value)
        }),
    ))
}

fn instruction(input: &str) -> Parsed<'_, Statement<'_>> {
    let (rest, (order, operand)) = order_and(operand, input)?;
    Ok((rest, Statement::Instruction(order, operand)))
}

/// A modifier and a function, then whatever `address` takes.
fn order_and<'a, T>(
    address: fn(&'a str) -> Parsed<'a, T>,
    input: &'a str,
) -> Parsed<'a, (Instruction, T)> {
    let (after, (text, (modifier, digits))) = consumed((opt(char('/')), digit1)).parse(input)?;
    let parsed = opt(preceded(take_while(is_space), address)).parse(after);
    match (digits.parse(), parsed) {
        (Ok(function @ ..16), Ok((rest, Some(address))))
            if !after.starts_with(char::is_alphabetic) =>
        {
            let order = Instruction::new(Function::numbered(function), 0);
            Ok((
                rest,
                (
                    if modifier.is_some() {
                        order.modified()
                    } else {
                        order
                    },
                    address,
                ),
            ))
        }
        (Ok(..16), Ok((_, None))) if ends_word(after) => SyntaxError::fail(
            ErrorCode::Context,
            "this function has no address; a number needs a sign",
            text,
            after,
        ),
        (Ok(..16), Ok(_)) => SyntaxError::fail_at(
            ErrorCode::Context,
            "a function needs a space and an address after it",
            after,
        ),
        (Ok(..16), Err(error)) => Err(error),
        (_, parsed) => {
            let on_same_line = |rest: &&str| !after[..after.len() - rest.len()].contains('\n');
            let rest = parsed
                .ok()
                .map(|(rest, _)| rest)
                .filter(on_same_line)
                .unwrap_or(after);
            SyntaxError::fail(
                ErrorCode::Instruction,
                "a function is from 0 to 15; a number needs a sign",
                text,
                rest,
            )
        }
    }
}

fn operand(input: &str) -> Parsed<'_, Operand<'_>> {
    let literal = consumed(alt((constant, quasi_instruction)))
        .map(|(text, word)| Operand::Literal(word, text));
    alt((field.map(Operand::AddressExpr), literal)).parse(input)
}

fn quasi_instruction(input: &str) -> Parsed<'_, Word> {
    let parts = |input| {
        order_and(
            |input| alt((field.map(Some), value(None, constant))).parse(input),
            input,
        )
    };
    let (rest, (text, (order, place))) = consumed(preceded(
        char('='),
        expect("`=` needs an instruction", parts),
    ))
    .parse(input)?;
    match place {
        Some(AddressExpr {
            base: Base::Zero,
            offset,
        }) => Ok((rest, order.with_field(offset).word())),
        _ => SyntaxError::fail(
            ErrorCode::Instruction,
            "the address of a quasi-instruction must be an unsigned number",
            text,
            rest,
        ),
    }
}

/// An address that must fit in an instruction.
fn field(input: &str) -> Parsed<'_, AddressExpr<'_>> {
    match consumed(place).parse(input)? {
        (
            rest,
            (
                text,
                AddressExpr {
                    base: Base::Zero,
                    offset,
                },
            ),
        ) if offset >= Address::MODULE.into() => SyntaxError::fail(
            ErrorCode::TooLarge,
            "an address may be at most 8191; B reaches the other modules",
            text,
            rest,
        ),
        (rest, (_, place)) => Ok((rest, place)),
    }
}

fn place(input: &str) -> Parsed<'_, AddressExpr<'_>> {
    let this_word = preceded(
        char(';'),
        expect("`;` needs a distance, as in `;+0`", integer),
    );
    alt((
        (name, opt(signed)).map(|(name, offset)| (Base::Name(name), offset.unwrap_or(0))),
        (unsigned, opt(char(';')))
            .map(|(offset, mark)| (mark.map_or(Base::Zero, |_| Base::ThisBlock), offset)),
        this_word.map(|offset| (Base::ThisWord, offset)),
    ))
    .map(|(base, offset)| AddressExpr { base, offset })
    .parse(input)
}

/// A `"` moves the address into the second module.
fn patch(input: &str) -> Parsed<'_, AddressExpr<'_>> {
    let (rest, (mark, place)) = (opt(one_of("+\"")), place).parse(input)?;
    let module = if mark == Some('"') {
        Address::MODULE.into()
    } else {
        0
    };
    Ok((
        rest,
        AddressExpr {
            offset: place.offset + module,
            ..place
        },
    ))
}
