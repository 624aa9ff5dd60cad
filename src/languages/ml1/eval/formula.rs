//! A macro expression that has been parsed, to be evaluated many times.

use super::expression::{Lookup, Primary, Total, each_operand, number};
use crate::languages::ml1::environment::VariableId;
use crate::languages::ml1::state::FaultKind;

pub struct Formula {
    first: Operand,
    /// Each with the operator before it.
    rest: Box<[(u8, Operand)]>,
}

#[derive(Clone, Copy)]
enum Operand {
    Constant(i64),
    Variable { id: VariableId, is_negative: bool },
}

impl Formula {
    /// `None` if it is ill formed, or has a variable as a subscript.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let mut operands = Vec::new();
        each_operand(text, |operator, primary| {
            operands.push(Operand::of(primary)?.map(|operand| (operator, operand)));
            Ok(())
        })
        .ok()?;
        let mut operands = operands.into_iter();
        Some(Self {
            first: operands.next()??.1,
            rest: operands.collect::<Option<_>>()?,
        })
    }

    /// Its value, if it is one number.
    pub fn constant(&self) -> Option<i64> {
        match (self.first, &*self.rest) {
            (Operand::Constant(number), []) => Some(number),
            _ => None,
        }
    }

    /// `None` for any fault.
    #[inline(always)]
    pub fn value(&self, lookup: &impl Lookup) -> Option<i64> {
        let mut total = Total::of(self.first.value(lookup)?);
        for (operator, operand) in &self.rest {
            total.apply(*operator, operand.value(lookup)?).ok()?;
        }
        total.value().ok()
    }
}

impl Operand {
    fn of(primary: Primary) -> Result<Option<Self>, FaultKind> {
        let Primary {
            is_negative,
            flags,
            digits,
        } = primary;
        Ok(match *flags {
            [] => Some(Self::Constant(number(digits, is_negative)?)),
            [flag] => {
                let number = number(digits, false)?;
                let id = VariableId { flag, number };
                Some(Self::Variable { id, is_negative })
            }
            _ => None,
        })
    }

    #[inline(always)]
    fn value(self, lookup: &impl Lookup) -> Option<i64> {
        match self {
            Self::Constant(number) => Some(number),
            Self::Variable { id, is_negative } if is_negative => {
                lookup.value(id).ok()?.checked_neg()
            }
            Self::Variable { id, .. } => lookup.value(id).ok(),
        }
    }
}
