//! The subroutines in progress. The 903 has no stack, so this one is inferred from its jumps.

use crate::elliott::machine::Machine;
use crate::elliott::word::{Address, Function, Instruction};

/// A subroutine may return past this many words of parameters.
const MAX_PARAMETERS: u16 = 256;

/// A call by the usual pair of orders, `11 LINK` and `8 ENTRY`.
#[derive(Clone, Copy)]
struct Call {
    /// The address of the `11` order.
    site: Address,
    link: Address,
}

#[derive(Clone, Default)]
pub struct CallStack(Vec<Call>);

impl CallStack {
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// Where the frame at `level` made its call, unless it is the innermost.
    pub fn site(&self, level: usize) -> Option<Address> {
        Some(self.0.get(level)?.site)
    }

    /// The link of the innermost call.
    pub fn link(&self) -> Option<Address> {
        Some(self.0.last()?.link)
    }

    /// Takes account of the `instruction` at `at`, which `machine` has just obeyed.
    pub fn update(
        &mut self,
        at: Address,
        instruction: Instruction,
        operand: Address,
        machine: &Machine,
    ) {
        let next = machine.s();
        let jumps_next =
            || machine.next_instruction().map(Instruction::function) == Some(Function::Jump);
        match instruction.function() {
            Function::StoreS if jumps_next() => {
                // A link holds one return address, so an earlier call through it will never return.
                let earlier = self.0.iter().position(|call| call.link == operand);
                self.0.truncate(earlier.unwrap_or(self.depth()));
                self.0.push(Call {
                    site: at,
                    link: operand,
                });
            }
            Function::Jump | Function::JumpIfZero | Function::JumpIfNegative
                if instruction.is_modified() && next == operand =>
            {
                let link = machine.b().address().field();
                let returns = |call: &Call| {
                    let past = next.0.wrapping_sub(call.site.0);
                    (2..MAX_PARAMETERS).contains(&past)
                        && link.wrapping_sub(call.site.field()) <= past
                };
                let returned = self.0.iter().rposition(returns);
                self.0.truncate(returned.unwrap_or(self.depth()));
            }
            _ => {}
        }
    }
}
