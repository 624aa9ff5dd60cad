//! What an operation macro or an insert asks the run loop to do next.

use crate::languages::ml1::state::Stage;

#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// Evaluate the argument with this number, and then resume at this stage.
    Evaluate(u8, Stage),
    /// Scan the piece of text that the insert has put on the stack.
    ScanInserted,
    /// Write the operand as a note, and return.
    WriteNote,
    /// Set the system variable at this index, and return.
    SetSystemVariable(usize, i64),
    /// Return the value that has replaced the call's operands.
    ReturnValue,
    /// Return no value.
    Return,
}
