//! A statement whose arguments are of the right kinds.

use super::operations::{CHARACTER_NAMES, Control, LABEL, Operand, Operation, STATEMENTS};
use super::parser::{Argument, RawStatement, Value};
use crate::elliott::word::Word;
use crate::source::{Diagnostic, Span, count, nearest, one_line, shorten};
use std::fmt;

const MAX_ARGUMENT_LENGTH: usize = 1000;

#[derive(Clone, Debug)]
pub struct Statement {
    pub operation: &'static Operation,
    /// The MD routine that a GOSUB calls.
    pub routine: Option<&'static Operation>,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

impl Statement {
    pub fn check(
        RawStatement {
            name,
            mut arguments,
            span,
        }: RawStatement,
    ) -> Result<Self, Diagnostic> {
        let operation = Operation::statement(&name).ok_or_else(|| unknown(&name, span))?;
        let operands = operation.operands;
        if arguments.len() != operands.len() {
            let title = format!(
                "{name} takes {}, not {}",
                count(operands.len(), "argument"),
                arguments.len()
            );
            let kinds: Vec<_> = operands.iter().map(|&operand| describe(operand)).collect();
            let help = (!kinds.is_empty()).then(|| format!("give it {}", kinds.join(", then ")));
            return Err(Diagnostic::error(title).at(span, "").help(help));
        }
        for (number, (argument, &operand)) in (1..).zip(arguments.iter_mut().zip(operands)) {
            let error = |title| Diagnostic::error(title).at(argument.span, "");
            if !fits(&argument.value, operand) {
                return Err(error(format!(
                    "argument {number} of {name} must be {}",
                    describe(operand)
                )));
            }
            match &argument.value {
                Value::Integer(value)
                    if value.abs() > Word::LARGEST.into() && operand != Operand::Distance =>
                {
                    return Err(error(format!(
                        "a number must lie between -{0} and {0}",
                        Word::LARGEST
                    )));
                }
                Value::Text(text) => check_string(text).map_err(error)?,
                Value::Sum(sum) | Value::Name(sum) if sum.len() > MAX_ARGUMENT_LENGTH => {
                    return Err(error(format!(
                        "an argument may have at most {MAX_ARGUMENT_LENGTH} characters"
                    )));
                }
                Value::Name(name) if operand == Operand::Number => {
                    argument.value = Value::Sum(name.clone())
                }
                _ => {}
            }
        }
        Ok(Self {
            operation,
            routine: None,
            arguments,
            span,
        })
    }

    /// The MD routine that the statement calls, or else its own operation.
    pub fn semantics(&self) -> &'static Operation {
        self.routine.unwrap_or(self.operation)
    }

    pub fn control(&self) -> Control {
        self.semantics().control
    }

    pub fn is(&self, name: &str) -> bool {
        self.operation.name == name
    }

    /// Empty if that argument is no name.
    pub fn name(&self, argument: usize) -> &str {
        match self.arguments.get(argument).map(|argument| &argument.value) {
            Some(Value::Name(name)) => name,
            _ => "",
        }
    }

    /// The number of the exit that is taken, or of those that are declared. A linkroutine has one.
    pub fn exit(&self) -> i64 {
        let integer = |argument: &Argument| {
            if let Value::Integer(value) = argument.value {
                Some(value)
            } else {
                None
            }
        };
        self.arguments.iter().find_map(integer).unwrap_or(1)
    }

    /// The work for pass two: one for the statement, and one for each character of its strings and sums.
    pub fn cost(&self) -> usize {
        let length = |argument: &Argument| match &argument.value {
            Value::Text(text) | Value::Sum(text) => text.len(),
            _ => 0,
        };
        1 + self.arguments.iter().map(length).sum::<usize>()
    }

    pub fn operands(&self) -> impl Iterator<Item = (Operand, &Argument)> {
        self.operation.operands.iter().copied().zip(&self.arguments)
    }
}

/// As a macro call.
impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "${}", self.operation.name)?;
        self.arguments
            .iter()
            .try_for_each(|argument| write!(f, ",{}", argument.value))?;
        f.write_str(";")
    }
}

fn unknown(name: &str, span: Span) -> Diagnostic {
    let known = STATEMENTS
        .iter()
        .map(|operation| operation.name)
        .filter(|&known| known != LABEL.name);
    let help = match Operation::routine(name) {
        Some(_) => Some(format!("it is an MD routine: write GOSUB {name},X")),
        None => nearest(name, known).map(|near| format!("did you mean {near}?")),
    };
    Diagnostic::error(format!("unknown statement {}", shorten(name, 24)))
        .at(span, "")
        .help(help)
}

fn fits(value: &Value, operand: Operand) -> bool {
    use Operand::*;
    match (value, operand) {
        (Value::Name(name), CharacterName) => CHARACTER_NAMES.contains(&name.as_str()),
        (Value::Name(name), OneOf(choices)) => choices.contains(&name.as_str()),
        (Value::Name(name), Distance) => name == "X",
        (Value::Name(_), NewName | Variable | Label | Place | Subroutine | Number) => true,
        (Value::Integer(_), Integer | Number | Distance)
        | (Value::Sum(_), Number)
        | (Value::Text(_), Text) => true,
        (Value::Text(text), Character) => text.chars().count() == 1,
        _ => false,
    }
}

fn describe(operand: Operand) -> String {
    match operand {
        Operand::NewName => "a name",
        Operand::Variable => "a variable",
        Operand::Label => "a label",
        Operand::Place => "a variable or a table's label",
        Operand::Subroutine => "a subroutine",
        Operand::Integer => "an integer",
        Operand::Number => "a number",
        Operand::Text => "a string in quotes",
        Operand::Character => "one character in quotes",
        Operand::Distance => "a distance",
        Operand::CharacterName => return format!("one of {}", CHARACTER_NAMES.join(" ")),
        Operand::OneOf(choices) => return choices.join(" or "),
    }
    .into()
}

fn check_string(text: &str) -> Result<(), String> {
    match text
        .chars()
        .find(|character| !matches!(character, ' '..='~' | '\t'))
    {
        Some(character) => Err(format!(
            "the 903 cannot print `{}`",
            one_line(&character.to_string())
        )),
        None if text.len() > MAX_ARGUMENT_LENGTH => Err(format!(
            "a string may have at most {MAX_ARGUMENT_LENGTH} characters"
        )),
        None => Ok(()),
    }
}
