//! A plain model of the language, which runs a program's syntax tree.

use super::programs::{Element, Expression, Statement, Variable};
use std::collections::HashMap;

const LARGEST: i64 = 131_071;
const END: i64 = 130;
const SOS: i64 = 131;
const EOS: i64 = 132;

/// Why a run ended before its text did.
enum Halt {
    Stop,
    /// The start of the message.
    Error(&'static str),
}

enum Next {
    Statement(usize),
    Resume,
}

#[derive(Default)]
pub struct Model<'a> {
    program: &'a [Statement],
    variables: HashMap<(char, i64), i64>,
    /// The statement that is being obeyed, counted from 0.
    current: usize,
    pub results: String,
    pub messages: String,
    pub has_failed: bool,
}

impl<'a> Model<'a> {
    /// An error's message is cut short after its first words.
    pub fn run(program: &'a [Statement], text: &str) -> Self {
        let mut model = Self {
            program,
            ..Self::default()
        };
        model.variables.insert(('L', 21), 1000);
        let ending = model.obey_from(0).and_then(|()| model.scan(text));
        for stream in [&mut model.results, &mut model.messages] {
            if !stream.is_empty() && !stream.ends_with('\n') {
                stream.push('\n');
            }
        }
        if let Err(Halt::Error(cause)) = ending {
            model.messages += &format!("error: statement {}: {cause}", model.current + 1);
            model.has_failed = true;
        }
        model
    }

    fn scan(&mut self, text: &str) -> Result<(), Halt> {
        let mut is_in_sentence = false;
        for line in text.lines() {
            self.count(4);
            let line = format!("{line}\n");
            for item in line
                .as_bytes()
                .chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric())
            {
                if item[0].is_ascii_alphanumeric() {
                    if !std::mem::replace(&mut is_in_sentence, true) {
                        self.offer_separator(SOS)?;
                    }
                    self.offer_word(item)?;
                    continue;
                }
                self.offer_separator(item[0].into())?;
                if b".?!".contains(&item[0]) && std::mem::take(&mut is_in_sentence) {
                    self.count(3);
                    self.offer_separator(EOS)?;
                    self.variables.remove(&('L', 5));
                }
            }
        }
        self.offer_separator(END)
    }

    /// A count that has passed the largest number stays just past it.
    fn count(&mut self, index: i64) {
        let count = self.variables.entry(('L', index)).or_default();
        *count = (*count + 1).min(LARGEST + 1);
    }

    fn hold(&mut self, codes: Vec<i64>) {
        self.variables.retain(|(array, _), _| *array != 'A');
        self.variables.insert(('L', 1), codes.len() as i64);
        self.variables
            .extend((1..).map(|index| ('A', index)).zip(codes));
    }

    fn offer_word(&mut self, word: &[u8]) -> Result<(), Halt> {
        self.hold(word.iter().map(|&it| it.into()).collect());
        self.count(2);
        self.count(5);
        let word = String::from_utf8_lossy(word).to_lowercase();
        self.offer(|_, element| match element {
            Element::Text(pattern) => Ok(match pattern.to_lowercase().strip_suffix('-') {
                Some(start) => start == "-" || word.starts_with(start),
                None => pattern.eq_ignore_ascii_case(&word),
            }),
            _ => Ok(false),
        })
    }

    fn offer_separator(&mut self, code: i64) -> Result<(), Halt> {
        self.hold(vec![code]);
        self.offer(|model, element| match element {
            Element::Value(value) => Ok(model.value(value)? == code),
            _ => Ok(false),
        })
    }

    fn offer(
        &mut self,
        matches: impl Fn(&Self, &Element) -> Result<bool, Halt>,
    ) -> Result<(), Halt> {
        for (index, statement) in self.program.iter().enumerate() {
            let Statement::At(elements) = statement else {
                continue;
            };
            self.current = index;
            for element in elements {
                if matches(self, element)? {
                    return self.obey_from(index + 1);
                }
            }
        }
        Ok(())
    }

    fn obey_from(&mut self, first: usize) -> Result<(), Halt> {
        let (mut index, mut jumps) = (first, 0);
        while let Some(statement) = self.program.get(index) {
            self.current = index;
            let Next::Statement(next) = self.obey(statement)? else {
                break;
            };
            jumps += i64::from(next <= index);
            if next <= index && jumps > self.read(('L', 21))? {
                return Err(Halt::Error("runaway loop"));
            }
            index = next;
        }
        Ok(())
    }

    fn obey(&mut self, statement: &Statement) -> Result<Next, Halt> {
        match statement {
            Statement::Null => {}
            Statement::At(_) | Statement::Goto(0) => return Ok(Next::Resume),
            Statement::Goto(number) => return Ok(Next::Statement(number - 1)),
            Statement::Stop => return Err(Halt::Stop),
            Statement::Let(variable, value) => {
                let (place, value) = (self.place(variable, 1)?, self.value(value)?);
                self.variables.insert(place, value);
            }
            Statement::If(left, relation, right, then) => {
                let order = self.value(left)?.cmp(&self.value(right)?);
                let holds = match relation.trim() {
                    "=" => order.is_eq(),
                    "<" => order.is_lt(),
                    "LE" => order.is_le(),
                    ">" => order.is_gt(),
                    "ge" => order.is_ge(),
                    _ => order.is_ne(),
                };
                if holds {
                    return self.obey(then);
                }
            }
            Statement::Print {
                warns,
                elements,
                is_open,
            } => {
                elements.iter().try_for_each(|it| self.print(it, *warns))?;
                self.stream(*warns).extend((!is_open).then_some('\n'));
            }
        }
        Ok(Next::Statement(self.current + 1))
    }

    fn stream(&mut self, warns: bool) -> &mut String {
        if warns {
            &mut self.messages
        } else {
            &mut self.results
        }
    }

    fn print(&mut self, element: &Element, warns: bool) -> Result<(), Halt> {
        match element {
            Element::Text(text) => self.stream(warns).push_str(text),
            Element::Value(value) => {
                let text = spell(self.value(value)?, is_character(value))?;
                self.stream(warns).push_str(&text);
            }
            Element::Range(first, last) => {
                let ((array, from), (_, to)) = (self.place(first, 1)?, self.place(last, 0)?);
                for index in from..=to {
                    let text = spell(self.read((array, index))?, array != 'N')?;
                    self.stream(warns).push_str(&text);
                }
            }
        }
        Ok(())
    }

    fn place(
        &self,
        Variable(array, subscript): &Variable,
        least: i64,
    ) -> Result<(char, i64), Halt> {
        let size = match array {
            'L' => 21,
            'A' => 300,
            _ => 100,
        };
        match self.value(subscript)? {
            index if (least..=size).contains(&index) => Ok((*array, index)),
            _ => Err(Halt::Error("subscript")),
        }
    }

    fn read(&self, place: (char, i64)) -> Result<i64, Halt> {
        match self.variables.get(&place) {
            Some(&value) if value > LARGEST => Err(Halt::Error("the count")),
            Some(&value) => Ok(value),
            None => Ok(if place.0 == 'A' { 32 } else { 0 }),
        }
    }

    fn value(&self, expression: &Expression) -> Result<i64, Halt> {
        let value = match expression {
            Expression::Number(number) => *number,
            Expression::Character(character) => *character as i64,
            Expression::Event("SOS") => SOS,
            Expression::Event("EOS") => EOS,
            Expression::Event(_) => END,
            Expression::Variable(variable) => self.read(self.place(variable, 1)?)?,
            Expression::Minus(operand) => -self.value(operand)?,
            Expression::Bracket(inner) => self.value(inner)?,
            Expression::Binary(left, operator, right) => {
                match (self.value(left)?, operator, self.value(right)?) {
                    (left, '+', right) => left + right,
                    (left, '-', right) => left - right,
                    (left, '*', right) => left * right,
                    (_, _, 0) => return Err(Halt::Error("division by zero")),
                    (left, _, right) => (left as f64 / right as f64).floor() as i64,
                }
            }
        };
        if value.abs() > LARGEST {
            Err(Halt::Error("overflow"))
        } else {
            Ok(value)
        }
    }
}

fn is_character(expression: &Expression) -> bool {
    match expression {
        Expression::Character(_) | Expression::Event(_) => true,
        Expression::Variable(Variable(array, _)) => "CA".contains(*array),
        Expression::Bracket(inner) => is_character(inner),
        _ => false,
    }
}

fn spell(value: i64, is_character: bool) -> Result<String, Halt> {
    match value {
        _ if !is_character => Ok(value.to_string()),
        0 | END | SOS | EOS => Ok(String::new()),
        9 | 10 | 32..=126 => Ok(char::from(value as u8).to_string()),
        _ => Err(Halt::Error("no character")),
    }
}
