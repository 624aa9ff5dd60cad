//! The run-time, as a library from which a program takes the routines that it needs.

use super::sir_line::SirLine;
use foldhash::{HashMap, HashSet};

/// The kernel is last because it ends the program.
const PARTS: [&str; 4] = [
    include_str!("../../prelude/lowl/algebra.sir"),
    include_str!("../../prelude/lowl/ml1.sir"),
    include_str!("../../prelude/lowl/scan.sir"),
    include_str!("../../prelude/lowl/kernel.sir"),
];

/// The routines that set the names which `program` uses but does not set, and those that they need in turn.
pub fn routines_for(program: &str) -> String {
    let parts = PARTS.map(|part| part.replace('\r', ""));
    let routines: Vec<&str> = parts
        .iter()
        .flat_map(|part| part.trim_end().split("\n\n"))
        .collect();
    let own: HashSet<&str> = lines(program).filter_map(SirLine::defines).collect();
    let mut providers = HashMap::default();
    for (index, routine) in routines.iter().enumerate() {
        providers.extend(
            lines(routine)
                .filter_map(SirLine::defines)
                .map(|name| (name, index)),
        );
    }
    let mut is_linked = vec![false; routines.len()];
    let mut worklist = vec![program];
    while let Some(text) = worklist.pop() {
        let wanted = lines(text)
            .filter_map(SirLine::references)
            .filter(|name| !own.contains(name));
        for &index in wanted.filter_map(|name| providers.get(name)) {
            if !std::mem::replace(&mut is_linked[index], true) {
                worklist.push(routines[index]);
            }
        }
    }
    routines
        .iter()
        .zip(is_linked)
        .filter(|(_, is_linked)| *is_linked)
        .map(|(routine, _)| format!("\n{routine}\n"))
        .collect()
}

fn lines(text: &str) -> impl Iterator<Item = SirLine<'_>> {
    text.lines().map(SirLine::new)
}
