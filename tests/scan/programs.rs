//! Random programs, and their source.

use proptest::prelude::*;
use proptest::sample::select;
use std::fmt;

#[derive(Clone, Debug)]
pub enum Expression {
    Number(i64),
    Character(char),
    Event(&'static str),
    Variable(Variable),
    Minus(Box<Expression>),
    Bracket(Box<Expression>),
    Binary(Box<Expression>, char, Box<Expression>),
}

/// The subscript is a number, a variable or a bracket.
#[derive(Clone, Debug)]
pub struct Variable(pub char, pub Box<Expression>);

#[derive(Clone, Debug)]
pub enum Element {
    /// A string to print, or a word pattern.
    Text(String),
    Value(Expression),
    Range(Variable, Variable),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Null,
    Let(Variable, Expression),
    If(Expression, &'static str, Expression, Box<Statement>),
    At(Vec<Element>),
    Print {
        warns: bool,
        elements: Vec<Element>,
        is_open: bool,
    },
    /// Statements are numbered from 1.
    Goto(usize),
    Stop,
}

impl Expression {
    fn precedence(&self) -> u8 {
        match self {
            Self::Binary(_, '+' | '-', _) => 1,
            Self::Binary(..) => 2,
            _ => 3,
        }
    }

    /// In brackets, if it binds less tightly than `least`.
    fn operand(self, least: u8) -> Box<Self> {
        match self.precedence() < least {
            true => Self::Bracket(self.into()).into(),
            false => self.into(),
        }
    }
}

/// Its blanks are optional.
impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Character(character) => f.write_str(&quoted(&character.to_string())),
            Self::Event(name) => f.write_str(name),
            Self::Variable(variable) => write!(f, "{variable}"),
            Self::Minus(operand) => write!(f, "-{operand}"),
            Self::Bracket(inner) => write!(f, "( {inner} )"),
            Self::Binary(left, operator, right) => write!(f, "{left} {operator} {right}"),
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.0, self.1)
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::Value(value) => write!(f, "{value}"),
            Self::Range(first, last) => write!(f, "{first} to {last}"),
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let list = |elements: &[Element]| {
            elements
                .iter()
                .map(Element::to_string)
                .collect::<Vec<_>>()
                .join(" ,")
        };
        match self {
            Self::Null => f.write_str("; a \"remark; "),
            Self::Let(variable, value) => write!(f, "let {variable}={value}"),
            Self::If(left, relation, right, then) => {
                write!(f, "IF {left}{relation}{right} Then {then}")
            }
            Self::At(elements) => write!(f, "AT {};matches", list(elements)),
            Self::Print {
                warns,
                elements,
                is_open,
            } => {
                let (keyword, comma) = (
                    if *warns { "WARN" } else { "print" },
                    if *is_open { "," } else { "" },
                );
                write!(f, "{keyword} {}{comma}", list(elements))
            }
            Self::Goto(number) => write!(f, "GO TO {number}"),
            Self::Stop => f.write_str("stop"),
        }
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// The last statement is written first, so that each must be put before the others.
pub fn source(program: &[Statement]) -> String {
    let lines = program.iter().enumerate().rev();
    lines
        .map(|(index, statement)| format!("{} {statement}\n", index + 1))
        .collect()
}

fn variable_of(array: char) -> impl Strategy<Value = Variable> + Clone {
    let count = |number| Expression::Variable(Variable('L', Expression::Number(number).into()));
    let sum = |left| Expression::Binary(Box::new(left), '+', Expression::Number(1).into());
    let subscript = prop_oneof![
        20 => (1..=5i64).prop_map(Expression::Number),
        1 => (1..=2i64).prop_map(count),
        2 => (1..=5i64).prop_map(move |number| Expression::Bracket(sum(count(number)).into())),
    ];
    subscript.prop_map(move |subscript| Variable(array, subscript.into()))
}

fn variable() -> impl Strategy<Value = Variable> + Clone {
    select(&['N', 'N', 'C', 'L', 'A']).prop_flat_map(variable_of)
}

fn expression() -> impl Strategy<Value = Expression> + Clone {
    let leaf = prop_oneof![
        8 => (1..9i64).prop_map(Expression::Number),
        1 => select(&[0, 0, 362, 362, 131_071]).prop_map(Expression::Number),
        2 => select(&['a', 'Z', ' ', '"', ';', '-']).prop_map(Expression::Character),
        1 => select(&["SOS", "EOS", "END"]).prop_map(Expression::Event),
        10 => variable().prop_map(Expression::Variable),
    ];
    leaf.prop_recursive(3, 5, 2, |inner| {
        let binary = |(left, operator, right): (Expression, char, Expression)| {
            let level = if "+-".contains(operator) { 1 } else { 2 };
            Expression::Binary(left.operand(level), operator, right.operand(level + 1))
        };
        prop_oneof![
            9 => (inner.clone(), select(&['+', '-', '*']), inner.clone()).prop_map(binary),
            2 => (inner.clone(), Just('/'), divisor(inner.clone())).prop_map(binary),
            1 => inner.clone().prop_map(|it| Expression::Minus(it.operand(3))),
            1 => inner.prop_map(|it| Expression::Bracket(it.into())),
        ]
    })
}

/// Seldom zero, so that most runs get some way.
fn divisor(any: BoxedStrategy<Expression>) -> impl Strategy<Value = Expression> {
    let number = || (1..9i64).prop_map(Expression::Number);
    prop_oneof![5 => number(), 3 => number().prop_map(|it| Expression::Minus(it.into())), 1 => any]
}

fn at() -> impl Strategy<Value = Statement> {
    let element = prop_oneof![
        6 => "[abB1]{1,2}-?|[ab]-|--".prop_map(Element::Text),
        3 => select(&[' ', ',', '.', '-', '"']).prop_map(|it| Element::Value(Expression::Character(it))),
        3 => select(&["SOS", "EOS", "END"]).prop_map(|it| Element::Value(Expression::Event(it))),
        1 => expression().prop_map(|it| Element::Value(Expression::Bracket(it.into()))),
        1 => variable().prop_map(|it| Element::Value(Expression::Variable(it))),
    ];
    prop::collection::vec(element, 1..4).prop_map(Statement::At)
}

fn action(length: usize) -> impl Strategy<Value = Statement> {
    let range = select(&['N', 'C', 'A']).prop_flat_map(|it| (variable_of(it), variable_of(it)));
    let element = prop_oneof![
        2 => "[a\";, ]{0,3}".prop_map(Element::Text),
        4 => expression().prop_map(Element::Value),
        1 => range.prop_map(|(first, last)| Element::Range(first, last)),
    ];
    let print = |(warns, elements, is_open)| Statement::Print {
        warns,
        elements,
        is_open,
    };
    let letter = (variable_of('C'), select(&[',', 'x', ' ']));
    let plain = prop_oneof![
        20 => (prop::bool::weighted(0.2), prop::collection::vec(element, 1..3), any::<bool>()).prop_map(print),
        10 => (variable_of('N'), expression()).prop_map(|(to, value)| Statement::Let(to, value)),
        3 => letter.prop_map(|(to, it)| Statement::Let(to, Expression::Character(it))),
        2 => (variable(), expression()).prop_map(|(to, value)| Statement::Let(to, value)),
        3 => (0..=length).prop_map(Statement::Goto),
        1 => Just(Statement::Stop),
    ];
    plain.prop_recursive(2, 2, 1, |then| {
        let relation = select(&["=", "<", " LE ", ">", " ge ", " NE "]);
        (expression(), relation, expression(), then).prop_map(|(left, relation, right, then)| {
            Statement::If(left, relation, right, then.into())
        })
    })
}

/// Shows what has been matched, and what the statements before have done.
fn trace() -> Statement {
    let variable = |array, index| Variable(array, Expression::Number(index).into());
    let range = |array, last| Element::Range(variable(array, 1), variable(array, last));
    Statement::Print {
        warns: false,
        elements: vec![range('A', 3), range('N', 5)],
        is_open: false,
    }
}

pub fn program() -> impl Strategy<Value = Vec<Statement>> {
    let block = |length| {
        let statement = prop_oneof![1 => Just(Statement::Null), 12 => action(length)];
        (at(), prop::collection::vec(statement, 1..4))
            .prop_map(|(at, actions)| [vec![at, trace()], actions].concat())
    };
    // Each block has at least two statements, so every GOTO has one to go to.
    let statements = move |blocks| {
        let start = prop::option::weighted(0.3, action(2 * blocks));
        (start, prop::collection::vec(block(2 * blocks), blocks)).prop_map(|(start, blocks)| {
            start.into_iter().chain(blocks.concat()).collect::<Vec<_>>()
        })
    };
    let fits = |statement: &Statement| statement.to_string().len() < 290;
    (1..5usize)
        .prop_flat_map(statements)
        .prop_filter("too long", move |all| all.iter().all(fits))
}
