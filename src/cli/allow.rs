//! The flag that stops warnings.

use crate::engine::Lint;
use crate::session::lints;
use clap::builder::{PossibleValue, PossibleValuesParser};

#[derive(clap::Args)]
pub struct AllowArgument {
    /// Give no warning of this kind
    #[arg(long = "allow", value_name = "NAME", value_delimiter = ',', value_parser = names())]
    pub allowed: Vec<String>,
}

fn names() -> PossibleValuesParser {
    let value = |lint: &Lint| PossibleValue::new(lint.name).help(lint.summary);
    PossibleValuesParser::new(lints().map(value))
}
