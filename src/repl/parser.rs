//! The syntax of entries and of commands' arguments.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_till1, take_until};
use nom::character::complete::{char, space0, space1, u64, usize};
use nom::combinator::{all_consuming, opt, rest, verify};
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{IResult, Parser};

#[derive(Debug, PartialEq, Eq)]
pub enum Entry<'a> {
    Text(&'a str),
    Command { name: &'a str, argument: &'a str },
    Comment,
}

fn whole<'a, T>(
    parser: impl Parser<&'a str, Output = T, Error = nom::error::Error<&'a str>>,
    text: &'a str,
) -> Option<T> {
    all_consuming(parser)
        .parse(text)
        .ok()
        .map(|(_, value)| value)
}

fn word(text: &str) -> IResult<&str, &str> {
    take_till(char::is_whitespace).parse(text)
}

/// Only one space separates a command from its argument, since `:expect` may want the others.
pub fn entry(line: &str) -> Entry<'_> {
    let comment = (tag("#"), rest).map(|_| Entry::Comment);
    let plain_colon = verify(rest, |text: &str| text.starts_with(':')).map(Entry::Text);
    let command = (word, preceded(opt(alt((char(' '), char('\t')))), rest))
        .map(|(name, argument)| Entry::Command { name, argument });
    whole(
        preceded(char(':'), alt((comment, plain_colon, command))),
        line,
    )
    .unwrap_or(Entry::Text(line))
}

/// The first word, and the rest.
pub fn first_word(text: &str) -> (&str, &str) {
    whole((delimited(space0, word, space0), rest), text).unwrap_or((text, ""))
}

pub fn optional(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}

/// Whether an argument that may be text or a file's name looks like the latter.
pub fn is_file_name(text: &str) -> bool {
    let text = text.trim().trim_matches(['"', '\'']);
    let has_extension = text.rsplit_once('.').is_some_and(|(stem, extension)| {
        stem.ends_with(char::is_alphanumeric)
            && (1..=5).contains(&extension.len())
            && extension.chars().all(|it| it.is_ascii_alphanumeric())
    });
    has_extension || ["./", "../", "~/"].iter().any(|it| text.starts_with(it))
}

/// A number from 1 up.
pub fn positive(text: &str) -> Option<u64> {
    whole(verify(u64, |&number| number > 0), text)
}

/// `N` or `#N`.
pub fn level(text: &str) -> Option<usize> {
    whole(preceded(opt(char('#')), usize), text)
}

/// `LINE` or `LINE:COLUMN`.
pub fn place(text: &str) -> Option<(usize, Option<usize>)> {
    let from_one = || verify(usize, |&number| number > 0);
    whole((from_one(), opt(preceded(char(':'), from_one()))), text)
}

/// `FROM` or `FROM TO`.
pub fn range(text: &str) -> Option<(usize, Option<usize>)> {
    whole(
        (verify(usize, |&it| it > 0), opt(preceded(space1, usize))),
        text,
    )
}

/// `FILE:LINE`. A column after it, as messages give, is left out.
pub fn file_line(text: &str) -> Option<(&str, u64)> {
    fn split(text: &str) -> Option<(&str, u64)> {
        let (file, number) = text.rsplit_once(':')?;
        Some((optional(file)?, positive(number)?))
    }
    let (file, number) = split(text)?;
    split(file).or(Some((file, number)))
}

/// Some text, and then a number.
pub fn last_number(text: &str) -> Option<(&str, u64)> {
    let (before, number) = text.rsplit_once(char::is_whitespace)?;
    Some((before.trim_end(), whole(u64, number)?))
}

#[derive(Debug, PartialEq, Eq)]
pub enum ConditionSyntax<'a> {
    Item(usize, &'a str),
    Text(&'a str),
}

/// `PLACE`, `PLACE if N=TEXT` or `PLACE if TEXT`.
pub fn breakpoint(text: &str) -> Option<(&str, Option<ConditionSyntax<'_>>)> {
    if text.contains(" if ") || text.ends_with(" if") {
        let condition = preceded((tag(" if "), space0), rest.map(condition).map(Some));
        return whole((take_until(" if ").map(str::trim_end), condition), text);
    }
    Some((text, None))
}

/// `N=TEXT` or `TEXT`.
pub fn condition(text: &str) -> ConditionSyntax<'_> {
    let item = preceded(
        opt(char('?')),
        separated_pair(usize, (space0, char('='), space0), rest),
    );
    match whole(item, text) {
        Some((number, text)) => ConditionSyntax::Item(number, text),
        None => ConditionSyntax::Text(text),
    }
}

/// `PLACE=VALUE` or `PLACE VALUE`.
pub fn assignment(text: &str) -> Option<(&str, &str)> {
    let place = take_till1(|character: char| character == '=' || character.is_whitespace());
    whole(
        (
            terminated(place, (space0, opt(char('=')), space0)),
            verify(rest, |value: &str| !value.is_empty()),
        ),
        text,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("$A;", Entry::Text("$A;"))]
    #[case(" :help", Entry::Text(" :help"))]
    #[case("::A;", Entry::Text(":A;"))]
    #[case(":# why", Entry::Comment)]
    #[case(":step", Entry::Command { name: "step", argument: "" })]
    #[case(":expect  a ", Entry::Command { name: "expect", argument: " a " })]
    fn entries(#[case] line: &str, #[case] expected: Entry) {
        assert_eq!(entry(line), expected);
    }

    #[rstest]
    #[case("A B", Some(("A B", None)))]
    #[case("A if 2=x y", Some(("A", Some(ConditionSyntax::Item(2, "x y")))))]
    #[case("A if 1=", Some(("A", Some(ConditionSyntax::Item(1, "")))))]
    #[case("A if $EQ,?1,x;", Some(("A", Some(ConditionSyntax::Text("$EQ,?1,x;")))))]
    #[case("A if", None)]
    fn breakpoints(#[case] text: &str, #[case] expected: Option<(&str, Option<ConditionSyntax>)>) {
        assert_eq!(breakpoint(text), expected);
    }

    #[rstest]
    #[case("a.gpm:4", Some(("a.gpm", 4)))]
    #[case("my files/a.gpm:4:12", Some(("my files/a.gpm", 4)))]
    #[case("a.gpm:0", None)]
    #[case(":4", None)]
    #[case("ROW", None)]
    fn lines_of_files(#[case] text: &str, #[case] expected: Option<(&str, u64)>) {
        assert_eq!(file_line(text), expected);
    }
}
