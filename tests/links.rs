//! Each link between the pages of the manual leads to a file, and to a heading in it.

use std::fs;
use std::path::{Path, PathBuf};

/// The lines of a page that are not in a block of code.
fn prose(page: &Path) -> Vec<String> {
    let (text, mut is_code) = (fs::read_to_string(page).unwrap(), false);
    let is_prose = |line: &&str| {
        is_code ^= line.starts_with("```");
        !is_code
    };
    text.lines().filter(is_prose).map(String::from).collect()
}

/// The name that GitHub gives to a heading.
fn anchor(line: &str) -> Option<String> {
    let heading = line.strip_prefix('#')?.trim_start_matches('#').trim();
    let is_kept = |it: &char| it.is_alphanumeric() || " -_".contains(*it);
    let kept: String = heading.chars().filter(is_kept).collect();
    Some(kept.to_lowercase().replace(' ', "-"))
}

fn links(line: &str) -> Vec<String> {
    let outside_code: String = line.split('`').step_by(2).collect();
    let targets = outside_code.split("](").skip(1);
    let targets = targets.filter_map(|rest| Some(rest.split_once(')')?.0));
    targets
        .filter(|it| !it.contains("://"))
        .map(String::from)
        .collect()
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, heading) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.into(),
        _ => page.with_file_name(file),
    };
    let has_heading = || {
        prose(&target)
            .iter()
            .any(|line| anchor(line).as_deref() == Some(heading))
    };
    target.exists() && (heading.is_empty() || has_heading())
}

#[test]
fn no_link_is_dead() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(project.join("docs")).unwrap();
    let pages = docs
        .map(|it| it.unwrap().path())
        .chain([project.join("README.md")]);
    let pages: Vec<PathBuf> = pages.filter(|it| it.is_file()).collect();
    let all = pages.iter().flat_map(|page| {
        let found: Vec<_> = prose(page).iter().flat_map(|line| links(line)).collect();
        found.into_iter().map(move |link| (page, link))
    });
    let (good, dead): (Vec<_>, Vec<_>) = all.partition(|(page, link)| leads_somewhere(page, link));
    assert_eq!(dead, []);
    assert!(good.len() > pages.len());
}
