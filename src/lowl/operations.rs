//! The table of statements and MD routines: their arguments, registers and control flow.

use Operand::*;
use Register::*;

/// The names that OF knows without an IDENT.
pub const SIZES: [&str; 6] = ["LNM", "LCH", "LICH", "LHV", "LFN", "LIN"];

pub const CHARACTER_NAMES: [&str; 9] = [
    "NLREP", "SPREP", "TABREP", "QUTREP", "SLREP", "STOPCD", "NULREP", "SOSREP", "EOSREP",
];

/// What an argument must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// The name that the statement defines.
    NewName,
    Variable,
    Label,
    /// A variable, or the label of a table item.
    Place,
    Subroutine,
    Integer,
    /// An integer, a name given by IDENT, or a call of OF.
    Number,
    Text,
    Character,
    CharacterName,
    /// A count of statements, or X. The 903 has no use for it.
    Distance,
    OneOf(&'static [&'static str]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    A,
    B,
    C,
    /// The outcome of the last comparison.
    T,
}

/// LOWL has one live register at a time. This says which is live after a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegisterEffect {
    /// The one that the statement read, or else the one that was live before it.
    Same,
    New(Register),
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Next,
    /// Is never obeyed, and may stand anywhere.
    Declaration,
    /// Is never obeyed, and keeps its place.
    Item,
    Label,
    Jump,
    Branch,
    /// Into the table of GOs that follows.
    Switch,
    Call,
    /// An MD routine, with its number of exits.
    Exits(usize),
    /// The head of a subroutine.
    Entry,
    Return,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Operation {
    pub name: &'static str,
    pub operands: &'static [Operand],
    pub reads: Option<Register>,
    pub effect: RegisterEffect,
    pub control: Control,
    /// Variables that it uses without naming them. A program that lacks one is given it.
    pub variables: &'static [&'static str],
    /// Labels that it may jump to without naming them, if the program has them.
    pub labels: &'static [&'static str],
}

impl Operation {
    pub fn statement(name: &str) -> Option<&'static Self> {
        STATEMENTS.iter().find(|operation| operation.name == name)
    }

    pub fn routine(name: &str) -> Option<&'static Self> {
        ROUTINES.iter().find(|operation| operation.name == name)
    }

    const fn reads(self, register: Register) -> Self {
        Self {
            reads: Some(register),
            ..self
        }
    }

    const fn sets(self, register: Register) -> Self {
        Self {
            effect: RegisterEffect::New(register),
            ..self
        }
    }

    const fn changes(self, register: Register) -> Self {
        self.reads(register).sets(register)
    }

    const fn clobbers(self) -> Self {
        Self {
            effect: RegisterEffect::Nothing,
            ..self
        }
    }

    const fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    const fn uses(self, variables: &'static [&'static str]) -> Self {
        Self { variables, ..self }
    }

    const fn stacks(self) -> Self {
        Self {
            labels: &["ERLSO"],
            ..self.uses(&["FFPT", "LFPT"]).clobbers()
        }
    }
}

const fn op(name: &'static str, operands: &'static [Operand]) -> Operation {
    Operation {
        name,
        operands,
        reads: None,
        effect: RegisterEffect::Same,
        control: Control::Next,
        variables: &[],
        labels: &[],
    }
}

const fn declaration(name: &'static str, operands: &'static [Operand]) -> Operation {
    op(name, operands).control(Control::Declaration)
}

const fn item(name: &'static str, operands: &'static [Operand]) -> Operation {
    op(name, operands).control(Control::Item)
}

const fn branch(name: &'static str, on: Register) -> Operation {
    op(name, DESTINATION)
        .reads(on)
        .clobbers()
        .control(Control::Branch)
}

const fn routine(name: &'static str, exits: usize) -> Operation {
    op(name, &[]).clobbers().control(Control::Exits(exits))
}

const DESTINATION: &[Operand] = &[Label, Distance, OneOf(&["E", "X"]), OneOf(&["C", "T", "X"])];
const LOADED: &[Operand] = &[Variable, OneOf(&["R", "X"])];
const STORED: &[Operand] = &[Variable, OneOf(&["P", "X"])];
const COMPARED: &[Operand] = &[Variable, OneOf(&["A", "X"])];

pub static LABEL: Operation = op("LABEL", &[NewName]).control(Control::Label);
pub static DCL: Operation = declaration("DCL", &[NewName]);

pub static STATEMENTS: &[Operation] = &[
    // The kernel.
    declaration("PRGST", &[Text]),
    op("PRGEN", &[]).control(Control::End),
    DCL,
    declaration("EQU", &[NewName, Variable]),
    declaration("IDENT", &[NewName, Integer]),
    LABEL,
    item("CON", &[Number]),
    item("NCH", &[CharacterName]),
    item("STR", &[Text]),
    op("LAV", LOADED).sets(A),
    op("LAI", LOADED).sets(A),
    op("LAL", &[Number]).sets(A),
    op("LAM", &[Number]).reads(B).sets(A),
    op("LAA", &[Place, OneOf(&["C", "D"])]).sets(A),
    op("LBV", &[Variable]).sets(B),
    op("LCI", LOADED).sets(C),
    op("LCM", &[Number]).reads(B).sets(C),
    op("LCN", &[CharacterName]).sets(C),
    op("STV", STORED).reads(A),
    op("STI", STORED).reads(A),
    op("CLEAR", &[Variable]).clobbers(),
    op("BUMP", &[Variable, Number]).clobbers(),
    op("AAV", &[Variable]).changes(A),
    op("AAL", &[Number]).changes(A),
    op("SAV", &[Variable]).changes(A),
    op("SAL", &[Number]).changes(A),
    op("MULTL", &[Number]).changes(A),
    op("ANDV", &[Variable]).changes(A),
    op("ANDL", &[Number]).changes(A),
    op("ALIGN", &[]).reads(A),
    op("ABV", &[Variable]).changes(B),
    op("SBV", &[Variable]).changes(B),
    op("SBL", &[Number]).changes(B),
    op("CAV", COMPARED).reads(A).sets(T),
    op("CAI", COMPARED).reads(A).sets(T),
    op("CAL", &[Number]).reads(A).sets(T),
    op("CCI", &[Variable]).reads(C).sets(T),
    op("CCL", &[Character]).reads(C).sets(T),
    op("CCN", &[CharacterName]).reads(C).sets(T),
    op("GO", DESTINATION).control(Control::Jump),
    branch("GOEQ", T),
    branch("GONE", T),
    branch("GOGE", T),
    branch("GOGR", T),
    branch("GOLE", T),
    branch("GOLT", T),
    branch("GOPC", C),
    branch("GOND", C).sets(A),
    op("GOADD", &[Variable]).clobbers().control(Control::Switch),
    op("SUBR", &[NewName, OneOf(&["PARNM", "X"]), Integer]).control(Control::Entry),
    op("GOSUB", &[Subroutine, Distance]).control(Control::Call),
    op("EXIT", &[Integer, Subroutine]).control(Control::Return),
    op("CSS", &[]),
    op("FSTK", &[]).reads(A).stacks(),
    op("BSTK", &[]).reads(A).stacks(),
    op("CFSTK", &[]).reads(C).stacks(),
    op("UNSTK", &[Variable]).clobbers().uses(&["LFPT"]),
    op("FMOVE", &[])
        .reads(A)
        .clobbers()
        .uses(&["SRCPT", "DSTPT"]),
    op("BMOVE", &[])
        .reads(A)
        .clobbers()
        .uses(&["SRCPT", "DSTPT"]),
    op("MESS", &[Text]).clobbers(),
    // ALGEBRA.
    op("QMESS", &[Text]).clobbers(),
    op("RMESS", &[Text]).clobbers(),
    // ML/I.
    item("HASH", &[Text]),
    item("THASH", &[]),
    item("WTHS", &[]),
    item("RL", &[Place, Number]),
    op("ORL", &[Number]).changes(A),
    op("LINKR", &[NewName])
        .clobbers()
        .control(Control::Entry)
        .uses(&["LINKPT"]),
    op("LINKB", &[]).control(Control::Return).uses(&["LINKPT"]),
    // SCAN.
    declaration("RCS", &[NewName, Number]),
    op("LCV", LOADED).sets(C),
    op("STC", STORED).reads(C),
    op("STCI", STORED).reads(C),
    op("CCV", &[Variable]).reads(C).sets(T),
    op("MULT", &[Variable]).changes(A),
    op("DIV", &[Variable]).changes(A),
    op("DEBUMP", &[Variable, Number]).clobbers(),
    op("CTOA", &[]).reads(C).sets(A),
    op("ATOC", &[]).reads(A).sets(C),
    op("LAFUN", &[Variable]).sets(A),
    op("LARAND", &[Variable]).sets(A),
    op("INST", &[Number]).reads(A).stacks(),
    op("FUNCT", &[Number]).stacks(),
    op("FUNCTV", &[Variable]).stacks(),
    // This translator's own.
    declaration("INCLUDE", &[Text]),
];

pub static ROUTINES: &[Operation] = &[
    routine("MDQUIT", 0),
    routine("MDFAIL", 0),
    routine("MDERCH", 1).reads(C),
    routine("MDOUCH", 1).reads(C),
    routine("MDQCH", 1).reads(C),
    routine("MDRCH", 1).reads(C),
    routine("MDERNM", 1).reads(A),
    routine("MDOUNM", 1).reads(A),
    routine("MDLINE", 2).uses(&["BUFFPT", "NLPT"]),
    routine("MDREAD", 2).sets(C),
    routine("MDCONV", 1).uses(&["MEVAL", "IDPT", "IDLEN"]),
    routine("MDFIND", 1).uses(&["IDPT", "IDLEN", "HASHPT", "HTABPT"]),
    routine("MDOP", 2).uses(&["OP1", "MEVAL", "OPSW"]),
    routine("MDTLIS", 2),
    Operation {
        labels: &["PROG", "RUN", "TEXT"],
        ..routine("MDCOM", 0)
    },
];

/// The MDLINE of a program that declares IBFPT.
pub static ALGEBRA_MDLINE: Operation = routine("MDLINE", 2).uses(&["IBFPT"]);
