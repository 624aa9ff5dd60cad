//! Compiling a text into a function. Each method gives `None` for what a function cannot do.

use super::parser::{Atom, Call, MAX_NESTING, Part, literal, parse};
use super::{Function, Label, Op, Operand, ShortText, Slot, Value};
use crate::languages::gpm::number::Operator;
use crate::languages::gpm::syntax::{Builtin, Dialect};
use crate::languages::gpm::text::{ItemStart, View, mark};

/// More than a call takes on either stack, besides its items.
const CALL_BYTES: usize = 64;

/// The function of the first `end` bytes of `text`, if a call of it could ever do without frames.
pub fn compile(text: View, end: usize, dialect: &Dialect) -> Option<Function> {
    let bytes = &text.bytes[..end];
    let parts = parse(
        &Vec::from_iter(bytes.iter().copied().map(Atom::Byte)),
        dialect,
    )?;
    let items = match parameters(&parts)[..] {
        [] => 0..0,
        [only] => only..only.checked_add(1)?,
        [first, .., last] => first..last.checked_add(1)?,
    };
    let mut compiler = Compiler {
        function: Function {
            slots: items.end,
            items,
            max_stack: CALL_BYTES,
            ..Function::default()
        },
        dialect,
        nesting: 0,
    };
    compiler.text(&parts)?;

    let marks = (0..end).filter(|&at| matches!(bytes[at], mark::CALL | mark::LIBRARY_CALL));
    let origins = marks.filter_map(|at| text.origin(at));
    if let Some((first, last)) = origins.clone().min().zip(origins.max()) {
        compiler.function.call_origins = first..last.advance(1);
    }
    Some(compiler.function)
}

/// In ascending order.
fn parameters(parts: &[Part]) -> Vec<Slot> {
    let mut numbers = Vec::new();
    for part in parts {
        part.each(&mut |part| {
            if let Part::Parameter(number) = part {
                numbers.push(*number);
            }
        });
    }
    numbers.sort_unstable();
    numbers
}

/// An upper bound on what evaluating a part adds to the stacks, besides the parts inside it.
fn max_stack(part: &Part) -> usize {
    let item_bytes = 1 + size_of::<ItemStart>();
    match part {
        Part::Atom(Atom::Byte(_)) | Part::Separator => 1,
        Part::Atom(Atom::Value(_)) | Part::Parameter(_) => ShortText::MAX_LEN,
        Part::Call(call) => CALL_BYTES + (call.items.len() + 1) * item_bytes + ShortText::MAX_LEN,
    }
}

enum Callee {
    Bar,
    Cond,
    Leg,
    /// Or a built-in whose name is computed, which is declined when it is called.
    Macro {
        from_library: bool,
    },
}

struct Compiler<'a> {
    function: Function,
    dialect: &'a Dialect,
    /// How many branches the text is in.
    nesting: usize,
}

impl Compiler<'_> {
    /// Writes the result of a text.
    fn text(&mut self, parts: &[Part]) -> Option<()> {
        for part in parts {
            part.each(&mut |part| self.function.max_stack += max_stack(part));
        }
        let mut unwritten = Vec::new();
        for part in parts {
            if let Some(atom) = atom_of(part) {
                unwritten.push(atom);
                continue;
            }
            self.write(&std::mem::take(&mut unwritten))?;
            match part {
                Part::Call(call) => self.write_call(call)?,
                _ => self.emit(Op::WriteSeparator),
            }
        }
        self.write(&unwritten)
    }

    fn write(&mut self, text: &[Atom]) -> Option<()> {
        for run in text.chunk_by(|one, next| one.byte().and(next.byte()).is_some()) {
            if let [Atom::Value(slot)] = *run {
                self.emit(Op::WriteValue(slot));
                continue;
            }
            for chunk in literal(run)?.chunks(ShortText::MAX_LEN) {
                self.emit(Op::WriteText(ShortText::new(chunk)?));
            }
        }
        Some(())
    }

    /// Makes the calls in an item, and gives the text that is then collected.
    fn item(&mut self, parts: &[Part]) -> Option<Vec<Atom>> {
        let atom = |part: &Part| match part {
            Part::Call(call) => self.collect_call(call).map(Atom::Value),
            _ => atom_of(part),
        };
        parts.iter().map(atom).collect()
    }

    fn operand(&mut self, text: &[Atom]) -> Option<Operand> {
        match (text, literal(text)) {
            (&[Atom::Value(slot)], _) => Some(Operand::Slot(slot)),
            (_, Some(bytes)) => Value::new(&bytes).map(Operand::Constant),
            _ => self.collect(|this| this.write(text)).map(Operand::Slot),
        }
    }

    /// Moves what some ops write to a new slot.
    fn collect(&mut self, write: impl FnOnce(&mut Self) -> Option<()>) -> Option<Slot> {
        self.emit(Op::BeginItem);
        write(self)?;
        let slot = self.new_slot()?;
        self.emit(Op::EndItem(slot));
        Some(slot)
    }

    fn write_call(&mut self, call: &Call) -> Option<()> {
        let (callee, items) = self.items(call)?;
        self.write_result(callee, &items)
    }

    /// Gives the slot that a call's result is put in.
    fn collect_call(&mut self, call: &Call) -> Option<Slot> {
        match self.items(call)? {
            (Callee::Bar, items) => self.bar(&items),
            (callee, items) => self.collect(|this| this.write_result(callee, &items)),
        }
    }

    fn write_result(&mut self, callee: Callee, items: &[Vec<Atom>]) -> Option<()> {
        match callee {
            Callee::Bar => self.bar(items).map(|slot| self.emit(Op::WriteValue(slot))),
            Callee::Cond => self.cond(items),
            Callee::Leg => self.leg(items),
            Callee::Macro { from_library } => self.macro_call(items, from_library),
        }
    }

    /// Makes the calls in a call's items, and gives what it names and the text of each.
    fn items(&mut self, call: &Call) -> Option<(Callee, Vec<Vec<Atom>>)> {
        let items = call.items.iter().map(|item| self.item(item));
        let items: Vec<_> = items.collect::<Option<_>>()?;
        let name = literal(&items[0]).unwrap_or_default();
        let mut all = self.dialect.builtins.iter();
        let Some(&(_, builtin)) = all.find(|(known, _)| known.as_bytes() == name) else {
            let from_library = call.from_library;
            return Some((Callee::Macro { from_library }, items));
        };
        let callee = match builtin {
            _ if items.len() <= builtin.min_items() => return None,
            Builtin::Bar => Callee::Bar,
            Builtin::Cond => Callee::Cond,
            Builtin::Leg => Callee::Leg,
            _ => return None,
        };
        self.function.builtins.set(builtin, true);
        Some((callee, items))
    }

    fn macro_call(&mut self, items: &[Vec<Atom>], from_library: bool) -> Option<()> {
        let items = items.iter().map(|item| self.operand(item));
        let items = items.collect::<Option<_>>()?;
        self.emit(Op::Call(super::Call {
            items,
            from_library,
        }));
        Some(())
    }

    fn bar(&mut self, items: &[Vec<Atom>]) -> Option<Slot> {
        let [Atom::Byte(symbol)] = items[1][..] else {
            return None;
        };
        let operands = [self.operand(&items[2])?, self.operand(&items[3])?];
        let result = self.new_slot()?;
        self.emit(Op::Bar {
            operator: Operator::of(symbol)?,
            operands,
            result,
        });
        Some(result)
    }

    fn cond(&mut self, items: &[Vec<Atom>]) -> Option<()> {
        let [_, value, pairs @ .., default] = items else {
            return None;
        };
        let (pairs, unpaired) = pairs.as_chunks();
        if unpaired.iter().any(|key| !key.is_empty()) {
            return None;
        }
        let value = self.operand(value)?;
        let keys = pairs.iter().map(|[key, _]| self.operand(key));
        let keys: Vec<_> = keys.collect::<Option<_>>()?;
        let branches = pairs.iter().map(|[_, result]| result).chain([default]);
        self.choice(branches, |labels| Op::Cond {
            value,
            keys: keys.into_iter().zip(labels.iter().copied()).collect(),
            default: labels[pairs.len()],
        })
    }

    fn leg(&mut self, items: &[Vec<Atom>]) -> Option<()> {
        let number = self.operand(&items[1])?;
        self.choice(&items[2..5], |labels| Op::Leg {
            number,
            branches: [labels[0], labels[1], labels[2]],
        })
    }

    /// Emits the op that `choose` makes from the labels of some branches, and then those branches.
    fn choice<'a>(
        &mut self,
        branches: impl IntoIterator<Item = &'a Vec<Atom>>,
        choose: impl FnOnce(&[Label]) -> Op,
    ) -> Option<()> {
        let (start, mut labels, mut ends) = (self.next_label(), Vec::new(), Vec::new());
        self.emit(Op::Decline);
        for branch in branches {
            let label = self.next_label();
            labels.push(label);
            match self.branch(branch) {
                Some(()) => ends.push(self.next_label()),
                None => self.function.ops.truncate(label as usize),
            }
            self.emit(Op::Decline);
        }
        self.function.ops[start as usize] = choose(&labels);
        for &end in &ends {
            self.function.ops[end as usize] = Op::EndBranch(self.next_label());
        }
        (!ends.is_empty()).then_some(())
    }

    /// A parameter in a branch would mean an item of the COND or LEG.
    fn branch(&mut self, text: &[Atom]) -> Option<()> {
        let parts = parse(text, self.dialect)?;
        if self.nesting == MAX_NESTING || !parameters(&parts).is_empty() {
            return None;
        }
        self.nesting += 1;
        let written = self.text(&parts);
        self.nesting -= 1;
        written
    }

    fn new_slot(&mut self) -> Option<Slot> {
        let slot = self.function.slots;
        self.function.slots = slot.checked_add(1)?;
        Some(slot)
    }

    fn next_label(&self) -> Label {
        self.function.ops.len() as Label
    }

    fn emit(&mut self, op: Op) {
        self.function.ops.push(op);
    }
}

fn atom_of(part: &Part) -> Option<Atom> {
    match *part {
        Part::Atom(atom) => Some(atom),
        Part::Parameter(number) => Some(Atom::Value(number)),
        Part::Separator | Part::Call(_) => None,
    }
}
