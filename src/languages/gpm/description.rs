//! What a library says of its macros, in lines that start with `##`.
//!
//! A description is a macro's name and items, then prose, then examples. An example is a line
//! `## > CALL`, followed by the lines of its result as `## = RESULT`.

use super::syntax::{DescriptionFinder, Marks};
use super::text::MarkKind;
use std::ops::Range;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description {
    pub name: String,
    /// Separated by commas.
    pub items: String,
    pub prose: String,
    pub examples: Vec<Example>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub call: String,
    pub result: String,
    /// The offset of the call in the library's text.
    pub at: usize,
}

impl Description {
    /// Those of a file of the prelude, where they stand among the definitions.
    pub fn all_in_prelude(file: &str) -> Vec<Self> {
        let starts = memchr::memmem::find_iter(file.as_bytes(), "\n##").map(|at| at + 1);
        let line = |start: usize| start..start + file[start..].lines().next().map_or(0, str::len);
        Self::all(file, &starts.map(line).collect::<Vec<_>>(), ',')
    }

    /// Those of a user's file, where they stand inside calls of REM.
    pub fn all_in(file: &str, marks: &Marks) -> Vec<Self> {
        let lines = DescriptionFinder::default().find(file, marks);
        Self::all(file, &lines, marks.character(MarkKind::Separator))
    }

    /// The items and the first sentence.
    pub fn hint(&self) -> String {
        let sentence = self.prose.split_inclusive(". ").next();
        match (&*self.items, sentence.unwrap_or_default().trim_end()) {
            (only, "") | ("", only) => only.to_owned(),
            (items, sentence) => format!("{items}: {sentence}"),
        }
    }

    fn all(file: &str, lines: &[Range<usize>], separator: char) -> Vec<Self> {
        let is_next = |above: &Range<usize>, below: &Range<usize>| {
            file[above.end..below.start].trim_end_matches([' ', '\t']) == "\n"
        };
        let blocks = lines.chunk_by(is_next);
        blocks
            .map(|block| Self::parse(file, block, separator))
            .collect()
    }

    fn parse(file: &str, block: &[Range<usize>], separator: char) -> Self {
        let (mut words, mut examples) = (Vec::new(), Vec::<(&str, usize, Vec<&str>)>::new());
        for range in block {
            let line = &file[range.clone()]["##".len()..];
            let line = line.strip_prefix(' ').unwrap_or(line);
            let result = line.strip_prefix("= ").or((line == "=").then_some(""));
            match (line.strip_prefix("> "), result, examples.last_mut()) {
                (Some(call), ..) => examples.push((call, range.end - call.len(), Vec::new())),
                (_, Some(result), Some((.., results))) => results.push(result),
                _ => words.push(line.trim()),
            }
        }
        let heading = words
            .first()
            .map_or(String::new(), |it| it.replace(separator, ","));
        let (name, items) = heading.split_once(',').unwrap_or((&heading, ""));
        let example = |(call, at, results): (&str, usize, Vec<&str>)| Example {
            call: call.into(),
            result: results.join("\n"),
            at,
        };
        Self {
            name: name.into(),
            items: items.into(),
            prose: words.get(1..).unwrap_or_default().join(" "),
            examples: examples.into_iter().map(example).collect(),
        }
    }
}
