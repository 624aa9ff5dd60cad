//! The kinds of mistake, each with the section of the manual that warns of it.

use crate::engine::Lint;

pub const LINTS: &[&Lint] = &[
    &UNBRACKETED_NAME,
    &UNBRACKETED_TEXT,
    &UNUSED_DEFINITION,
    &EMPTY_REPLACEMENT,
    &NAME_CLASH,
    &UNSAFE_ALTERATION,
    &VARIABLE_AS_TEXT,
    &LOWER_CASE_OPERATION,
];

/// Section 4.7.
pub const UNBRACKETED_NAME: Lint = Lint {
    name: "unbracketed-name",
    summary: "ML/I: a name that is already a macro, and so is replaced as it is defined",
};

/// Section 4.2.
pub const UNBRACKETED_TEXT: Lint = Lint {
    name: "unbracketed-text",
    summary: "ML/I: a replacement whose inserts or statements are performed as it is defined",
};

/// Section 4.3.
pub const UNUSED_DEFINITION: Lint = Lint {
    name: "unused-definition",
    summary: "ML/I: a local definition that ends with its macro's text, before any use",
};

/// Section 7.2.4.
pub const EMPTY_REPLACEMENT: Lint = Lint {
    name: "empty-replacement",
    summary: "ML/I: a replacement that starts on the line after AS",
};

/// Section 4.6.
pub const NAME_CLASH: Lint = Lint {
    name: "name-clash",
    summary: "ML/I: a construction with an operation macro's name",
};

/// Section 5.2.8.
pub const UNSAFE_ALTERATION: Lint = Lint {
    name: "unsafe-alteration",
    summary: "ML/I: an MCALTER that spells two keywords alike",
};

/// Section 5.4.3.
pub const VARIABLE_AS_TEXT: Lint = Lint {
    name: "variable-as-text",
    summary: "ML/I: an MCGO that compares a variable's name with =",
};

/// Section 7.2.3.
pub const LOWER_CASE_OPERATION: Lint = Lint {
    name: "lower-case-operation",
    summary: "ML/I: a line that starts with an operation macro's name in lower case",
};
