//! Evaluation by operator precedence, on a stack of its own.

use super::lexer::{Lexer, Token};
use super::operator::{Binary, Unary};
use super::{EvalError, Evaluation};
use smallvec::SmallVec;

/// Something that waits for the value to its right.
#[derive(Clone, Copy)]
enum Pending {
    Open,
    Unary(Unary),
    Binary(i32, Binary),
}

pub struct Evaluator<'a> {
    lexer: Lexer<'a>,
    stack: SmallVec<[Pending; 16]>,
    single_equals: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self {
            lexer: Lexer::new(text),
            stack: SmallVec::new(),
            single_equals: 0,
        }
    }

    #[inline(never)]
    pub fn evaluate(mut self) -> Evaluation {
        Evaluation {
            value: self.expression(),
            single_equals: self.single_equals,
        }
    }

    fn expression(&mut self) -> Result<i32, EvalError> {
        let mut value = match self.lexer.next_token() {
            Token::Unknown => return Err(EvalError::Syntax),
            first => self.operand(first)?,
        };
        loop {
            let token = self.lexer.next_token();
            let mut next = match token {
                Token::Unknown => return Err(EvalError::BadInput),
                Token::Binary(operator) => Some(operator),
                _ => None,
            };
            value = self.reduce(value, &mut next)?;
            if let Some(operator) = next {
                self.stack.push(Pending::Binary(value, operator));
                let first = self.lexer.next_token();
                value = self.operand(first)?;
                continue;
            }
            let is_in_parentheses = self.stack.pop().is_some();
            match token {
                Token::Close if is_in_parentheses => {}
                _ if is_in_parentheses => return Err(EvalError::MissingParenthesis),
                Token::End => return Ok(value),
                Token::Assignment => return Err(EvalError::InvalidOperator),
                _ => return Err(EvalError::ExcessInput),
            }
        }
    }

    /// Reads up to a number, and stacks the signs and parentheses before it.
    fn operand(&mut self, mut token: Token) -> Result<i32, EvalError> {
        loop {
            match token {
                Token::Number(value) => return Ok(value),
                Token::Open => self.stack.push(Pending::Open),
                Token::Unary(operator) => self.stack.push(Pending::Unary(operator)),
                Token::Binary(Binary::Subtract) => self.stack.push(Pending::Unary(Unary::Negate)),
                Token::Binary(Binary::Add) => {}
                Token::Assignment => return Err(EvalError::InvalidOperator),
                Token::Unknown => return Err(EvalError::BadInput),
                Token::Binary(_) | Token::Close | Token::End => return Err(EvalError::Syntax),
            }
            token = self.lexer.next_token();
        }
    }

    /// Applies the pending operators that come before `next`, back to an open parenthesis at most.
    fn reduce(&mut self, mut value: i32, next: &mut Option<Binary>) -> Result<i32, EvalError> {
        loop {
            match self.stack.last() {
                None | Some(Pending::Open) => return Ok(value),
                Some(&Pending::Unary(operator)) => {
                    self.stack.pop();
                    value = operator.apply(value);
                }
                Some(&Pending::Binary(left, operator)) => {
                    if next.is_some_and(|next| next.binds_tighter_than(operator)) {
                        return Ok(value);
                    }
                    self.stack.pop();
                    self.single_equals += usize::from(operator == Binary::SingleEqual);
                    value = match operator.apply(left, value) {
                        Ok(result) => result,
                        Err(error) => self.recover(next).ok_or(error)?,
                    };
                }
            }
        }
    }

    /// Drops an arithmetic error that lies in the unused operand of `&&` or `||`.
    ///
    /// As in GNU, that operand ends at the error, so the rest of it is excess: `0 && 1/0` is 0, but
    /// `0 && (1/0)` and `0 && 1/0 + 1` are bad expressions.
    #[cold]
    fn recover(&mut self, next: &mut Option<Binary>) -> Option<i32> {
        loop {
            if let Pending::Binary(left, operator) = self.stack.pop()?
                && let Some(value) = operator.short_circuit(left)
            {
                next.take_if(|next| next.binds_tighter_than(operator));
                return Some(value);
            }
        }
    }
}
