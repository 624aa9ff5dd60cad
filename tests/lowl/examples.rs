//! The programs in scripts/lowl.

use super::common::{Folder, Run, project};
use rstest::rstest;
use std::collections::BTreeMap;

fn example(name: &str, input: &str) -> Run {
    let path = project().join("scripts/lowl").join(name);
    Folder::empty().pipe(&["lowl", path.to_str().unwrap()], input)
}

#[test]
fn hanoi_makes_seven_moves() {
    assert_eq!(
        example("hanoi.lwl", "").message(0),
        "A to C\nA to B\nC to B\nA to C\nB to A\nB to C\nA to C\n"
    );
}

#[rstest]
#[case(
    "360\n97\n",
    "360 = 2 x 2 x 2 x 3 x 3 x 5\n97 = 97\n",
    "Number? Number? Number? \n"
)]
#[case("131069", "131069 = 53 x 2473\n", "Number? Number? \n")]
#[case("131070\n", "", "Number? From 2 to 131069, please\nNumber? \n")]
fn factors_answers_each_line(#[case] input: &str, #[case] results: &str, #[case] questions: &str) {
    assert_eq!(
        example("factors.lwl", input),
        Run {
            status: 0,
            stdout: results.into(),
            stderr: questions.into()
        }
    );
}

#[test]
fn words_counts_the_words_of_a_licence() {
    let text = std::fs::read_to_string(project().join("LICENSE-APACHE")).unwrap();
    let mut counts = BTreeMap::<String, usize>::new();
    for word in text
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
    {
        *counts.entry(word.to_lowercase()).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    let expected: String = counts
        .iter()
        .map(|(word, count)| format!("{count} {word}\n"))
        .collect();
    assert_eq!(example("words.lwl", &text).output(), expected);
}
