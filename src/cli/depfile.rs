//! The rules that `--depfile` writes, which both make and ninja read.

use crate::source::one_line;
use std::path::Path;

/// make has no escape for these that ninja also reads.
const UNWRITABLE: [char; 7] = [';', '|', '\\', '=', '\n', '\r', '\t'];

/// ninja may end a name at these, but make does not.
const UNSAFE_IN_NINJA: [char; 9] = ['\'', '"', '&', '?', '*', '<', '>', '^', '`'];

pub struct Depfile {
    pub text: String,
    pub warnings: Vec<String>,
}

impl Depfile {
    /// A rule that makes `target` depend on `files`. Each of those also gets an empty rule, so that
    /// make goes on after it is deleted or renamed.
    pub fn new<'a>(target: &Path, files: impl Iterator<Item = &'a Path>) -> Result<Self, String> {
        let mut warnings = Vec::new();
        let mut name_of = |path: &Path| {
            let name = checked(path)?;
            warnings.extend(warning(name));
            Ok::<_, String>(escaped(name))
        };
        let mut text = format!("{}:", name_of(target)?);
        let mut empty_rules = String::new();
        for file in files {
            let name = name_of(file)?;
            text += &format!(" {name}");
            // make takes `&:` for the end of a group of targets.
            empty_rules += &format!("{name}{}:\n", if name.ends_with('&') { " " } else { "" });
        }
        text += &format!("\n{empty_rules}");
        Ok(Self { text, warnings })
    }
}

fn checked(path: &Path) -> Result<&str, String> {
    let refuse = |cause: &str| {
        let name = one_line(&path.to_string_lossy());
        Err(format!(
            "--depfile cannot name {name}, because {cause}; rename it"
        ))
    };
    let Some(name) = path.to_str() else {
        return refuse("its name is not UTF-8");
    };
    if let Some(character) = name.matches(UNWRITABLE).next() {
        return refuse(&format!("make would misread the `{}`", one_line(character)));
    }
    if name.ends_with(')') && name.contains('(') {
        return refuse("make would take it for a member of an archive");
    }
    Ok(name)
}

fn warning(name: &str) -> Option<String> {
    let problem = match name.matches(UNSAFE_IN_NINJA).next() {
        Some(character) => format!("ninja may misread the `{character}`"),
        None if name.contains('%') => "make will stop if it is deleted, because of the `%`".into(),
        None => return None,
    };
    Some(format!("--depfile names {}, but {problem}", one_line(name)))
}

fn escaped(name: &str) -> String {
    let escape = |name: String, special: &&str| name.replace(special, &format!("\\{special}"));
    [" ", "#", ":"].iter().fold(name.replace('$', "$$"), escape)
}
