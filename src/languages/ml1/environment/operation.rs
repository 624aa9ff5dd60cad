//! The operation macros and their delimiters.

use super::kind::Kind;
use super::locality::Locality;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Define(Kind, Locality),
    DeleteLocals(Kind),
    Alter,
    Length,
    Substring,
    Set,
    Note,
    Go,
    AddPermanents,
    AddCharacters,
}

/// What MCGO compares by, in the order of the branches of its second option list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtLeast,
    Greater,
    EqualNumbers,
    InClass,
    SameText,
}

impl Relation {
    pub const BRANCHES: [Self; 5] = [
        Self::AtLeast,
        Self::Greater,
        Self::EqualNumbers,
        Self::InClass,
        Self::SameText,
    ];
}

/// The branches of MCGO's and MCDEF's first option lists that change what they do.
pub const UNLESS_BRANCH: u32 = 1;
pub const SSAS_BRANCH: u32 = 2;

const ONE_OR_TWO: &str = "OPT , NL OR NL ALL";
const DEFINITION: &str = "OPT VARS N1 OR N1 AS OR SSAS ALL NL";
const CONDITION: &str = "OPT IF N1 OR UNLESS N1 OPT GE OR GR OR EN OR BC OR = ALL NL OR NL ALL";

/// The name of each operation macro, and the representation of the rest of its structure.
pub const OPERATIONS: [(&str, &str, Operation); 21] = [
    (
        "MCDEF",
        DEFINITION,
        Operation::Define(Kind::Macro, Locality::Local),
    ),
    (
        "MCDEFG",
        DEFINITION,
        Operation::Define(Kind::Macro, Locality::Global),
    ),
    (
        "MCINS",
        ONE_OR_TWO,
        Operation::Define(Kind::Insert, Locality::Local),
    ),
    (
        "MCINSG",
        ONE_OR_TWO,
        Operation::Define(Kind::Insert, Locality::Global),
    ),
    (
        "MCSKIP",
        ONE_OR_TWO,
        Operation::Define(Kind::Skip, Locality::Local),
    ),
    (
        "MCSKIPG",
        ONE_OR_TWO,
        Operation::Define(Kind::Skip, Locality::Global),
    ),
    (
        "MCWARN",
        "NL",
        Operation::Define(Kind::Warning, Locality::Local),
    ),
    (
        "MCWARNG",
        "NL",
        Operation::Define(Kind::Warning, Locality::Global),
    ),
    (
        "MCSTOP",
        "NL",
        Operation::Define(Kind::Stop, Locality::Local),
    ),
    ("MCNODEF", "", Operation::DeleteLocals(Kind::Macro)),
    ("MCNOINS", "", Operation::DeleteLocals(Kind::Insert)),
    ("MCNOSKIP", "", Operation::DeleteLocals(Kind::Skip)),
    ("MCNOWARN", "", Operation::DeleteLocals(Kind::Warning)),
    ("MCALTER", "TO NL", Operation::Alter),
    ("MCLENG", "WITHS ( )", Operation::Length),
    ("MCSUB", "WITHS ( , , )", Operation::Substring),
    ("MCSET", "= NL", Operation::Set),
    ("MCNOTE", "NL", Operation::Note),
    ("MCGO", CONDITION, Operation::Go),
    ("MCPVAR", "NL", Operation::AddPermanents),
    ("MCCVAR", ONE_OR_TWO, Operation::AddCharacters),
];

impl Operation {
    pub fn is_name(word: &[u8]) -> bool {
        OPERATIONS.iter().any(|(name, ..)| name.as_bytes() == word)
    }

    pub fn name(self) -> &'static str {
        OPERATIONS
            .iter()
            .find(|(.., operation)| *operation == self)
            .map_or("", |(name, ..)| name)
    }
}
