//! Definitions and variables.

mod definition;
mod display_name;
mod first_bytes;
mod kind;
mod locality;
mod name_environment;
mod name_table;
mod operation;
mod semantics;
mod variable_id;
mod variable_store;

pub use definition::{Definition, MAX_NAME_CHARS};
pub use display_name::{DisplayName, canonical_name, parse_name};
pub use kind::{Kind, KindSet};
pub use locality::Locality;
pub use name_environment::{Depth, NameEnvironment, Version, VisibleName};
pub use name_table::Entry;
pub use operation::{Operation, Relation, SSAS_BRANCH, UNLESS_BRANCH};
pub use semantics::{Semantics, SkipOptions};
pub use variable_id::{SystemVariable, VariableId, may_watch};
pub use variable_store::{MESSAGE_QUOTA, SYSTEM_VARIABLES, VariableStore};
