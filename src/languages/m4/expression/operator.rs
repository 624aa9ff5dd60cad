//! The operators: how tightly each binds, and what it computes.

use super::EvalError;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Complement,
    Not,
}

impl Unary {
    pub fn apply(self, value: i32) -> i32 {
        match self {
            Self::Negate => value.wrapping_neg(),
            Self::Complement => !value,
            Self::Not => i32::from(value == 0),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    SingleEqual,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

impl Binary {
    fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::BitOr => 3,
            Self::BitXor => 4,
            Self::BitAnd => 5,
            Self::Equal | Self::SingleEqual | Self::NotEqual => 6,
            Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual => 7,
            Self::ShiftLeft | Self::ShiftRight => 8,
            Self::Add | Self::Subtract => 9,
            Self::Multiply | Self::Divide | Self::Modulo => 10,
            Self::Power => 11,
        }
    }

    /// Whether this operator takes the operand that lies between `earlier` and it.
    pub fn binds_tighter_than(self, earlier: Self) -> bool {
        self == Self::Power || self.precedence() > earlier.precedence()
    }

    /// The result, if the left operand alone decides it.
    pub fn short_circuit(self, left: i32) -> Option<i32> {
        match self {
            Self::Or if left != 0 => Some(1),
            Self::And if left == 0 => Some(0),
            _ => None,
        }
    }

    pub fn apply(self, left: i32, right: i32) -> Result<i32, EvalError> {
        Ok(match self {
            Self::Or => i32::from(left != 0 || right != 0),
            Self::And => i32::from(left != 0 && right != 0),
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::BitAnd => left & right,
            Self::Equal | Self::SingleEqual => i32::from(left == right),
            Self::NotEqual => i32::from(left != right),
            Self::Less => i32::from(left < right),
            Self::LessOrEqual => i32::from(left <= right),
            Self::Greater => i32::from(left > right),
            Self::GreaterOrEqual => i32::from(left >= right),
            Self::ShiftLeft => left.wrapping_shl(right.cast_unsigned()),
            Self::ShiftRight => left.wrapping_shr(right.cast_unsigned()),
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide if right == 0 => return Err(EvalError::DivideByZero),
            Self::Divide => left.wrapping_div(right),
            Self::Modulo if right == 0 => return Err(EvalError::ModuloByZero),
            Self::Modulo => left.wrapping_rem(right),
            Self::Power if right < 0 => return Err(EvalError::NegativeExponent),
            Self::Power if left == 0 && right == 0 => return Err(EvalError::DivideByZero),
            Self::Power => left.wrapping_pow(right.cast_unsigned()),
        })
    }
}
