//! The macro languages. None imports another, and each implements the traits in its `engine_impl.rs`.

pub mod gpm;
pub mod ml1;
pub mod sap;
