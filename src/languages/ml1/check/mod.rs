use crate::engine::Lint;
pub const LINTS: &[&Lint] = &[];
