//! The Elliott 903: its word, its paper tape, its processor and its assembler.

pub mod machine;
pub mod sir;
pub mod tape;
pub mod word;
