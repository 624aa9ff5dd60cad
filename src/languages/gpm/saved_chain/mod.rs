//! Chains written out as GPM source, and read back.
//!
//! The first line is a call that gives nothing and says how the rest is to be read:
//! `$chain,$DEF,chain,;,gpm903 chain format 1 dialect thimbleby marks 36 44 59 60 62 63 33;`.
//! Each later line makes one link, oldest first.

mod heading;
mod writer;

pub use heading::Heading;
pub use writer::write_chain;
