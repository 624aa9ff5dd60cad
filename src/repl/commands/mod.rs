//! What the commands do, a file for each area of the table.

mod chains;
mod general;
mod help;
mod machine;
mod origins;
mod stepping;
mod stopping;

pub use help::Description;

use super::Repl;
use std::path::{Path, PathBuf};

/// The path that an argument spells. People escape or quote its spaces, as they would at a shell.
fn path_of(argument: &str) -> PathBuf {
    let plain = argument
        .trim()
        .trim_matches(['"', '\''])
        .replace("\\ ", " ");
    let home = plain
        .strip_prefix("~/")
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    home.unwrap_or_else(|| {
        if plain == "-" {
            "./-".into()
        } else {
            plain.into()
        }
    })
}

impl Repl {
    /// The file to read for an argument. One that is not here may be beside the script.
    fn existing(&self, argument: &str) -> PathBuf {
        let path = path_of(argument);
        let beside = Path::new(&self.input_name).with_file_name("").join(&path);
        if !path.exists() && beside.exists() {
            beside
        } else {
            path
        }
    }
}
