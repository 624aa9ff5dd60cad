use super::*;
use rstest::rstest;

/// The text with the first match in `<>`, and then each group, or `-` for one that is unset.
fn find(pattern: &str, text: &str, from: usize) -> Result<Option<String>, TooComplex> {
    let regex = Regex::new(pattern.as_bytes()).unwrap();
    let mut captures = Captures::default();
    let is_found = regex.find_at(text.as_bytes(), from, &mut captures)?;
    assert_eq!(is_found, captures.get(0).is_some());
    Ok(captures.get(0).map(|Range { start, end }| {
        let mut shown = format!("{}<{}>{}", &text[..start], &text[start..end], &text[end..]);
        for group in 1..=regex.groups() {
            shown.push('|');
            shown.push_str(captures.get(group).map_or("-", |range| &text[range]));
        }
        shown
    }))
}

#[rstest]
#[case::empty("", "x", "<>x")]
#[case::prefix("tape+", "tap tapee", "tap <tapee>")]
#[case::longest(r"a\|ab\|b+", "abbb", "<ab>bb")]
#[case::dot_stops_at_a_newline("a.*", "ab\nc", "<ab>\nc")]
#[case::line("^b$", "ab\nb\n", "ab\n<b>\n")]
#[case::text_end(r"a\'", "a\na", "a\n<a>")]
#[case::word(r"\<\w\w\>", "abc _1 d", "abc <_1> d")]
#[case::boundaries(r"\Ba\b", "a ba", "a b<a>")]
#[case::space(r"\s+\S\W", "a \x0bb.", "a< \x0bb.>")]
#[case::anchors_inside_are_bytes("a^$b", "a^$b", "<a^$b>")]
#[case::nothing_to_repeat(r"^*\(+\|?\)", "*?", "<*?>|?")]
#[case::no_intervals(r"a\{2\}", "aa a{2}", "aa <a{2}>")]
#[case::no_classes("[[:digit:]]", "1 g]", "1 <g]>")]
#[case::set("[]a-c-]+", "d]b-", "d<]b->")]
#[case::backward_range("[^z-a]", "\n", "<\n>")]
#[case::collating("[[.a.]-c[=x=]]+", "dbx", "d<bx>")]
#[case::empty_name("[[..]-a]+", "b\ta", "b<\ta>")]
#[case::first_of_the_longest(r"\(a\|ab\)\(bc\|c\)", "abc", "<abc>|a|bc")]
#[case::earlier_turn(r"\(\(a\)\|b\)+\(c\)?", "ab", "<ab>|b|a|-")]
#[case::empty_first_alternative(r"\(\|a\)\(a*\)", "a", "<a>|a|")]
#[case::unanchored_ending(r"\(a\)$\|\(a\)", "a", "<a>|-|a")]
#[case::empty_turn(r"\(a*\)+", "aa", "<aa>|aa")]
#[case::walk_stops(r"\(a?\)*\(b\)", "aab", "<aab>|a|-")]
#[case::back_reference(r"\(\w+\) \1\>", "to tom om", "to t<om om>|om")]
#[case::empty_back_reference(r"\(a*\)b\1*c", "bc", "<bc>|")]
fn finds(#[case] pattern: &str, #[case] text: &str, #[case] expected: &str) {
    assert_eq!(find(pattern, text, 0), Ok(Some(expected.into())));
}

#[rstest]
#[case("^a", "aa", 1)]
#[case(r"\`a", "a\na", 1)]
#[case(r"\<a", "aa", 1)]
#[case("", "a", 2)]
#[case(r"\(a\)?b\1", "b", 0)]
fn does_not_find(#[case] pattern: &str, #[case] text: &str, #[case] from: usize) {
    assert_eq!(find(pattern, text, from), Ok(None));
}

#[rstest]
#[case("a[^", RegexError::Invalid)]
#[case("[[.ab.]]", RegexError::Collation)]
#[case(r"a\", RegexError::TrailingBackslash)]
#[case(r"\(a\1\)", RegexError::BackReference)]
#[case(r"\(a\)\|\1", RegexError::BackReference)]
#[case("[[..]", RegexError::UnmatchedBracket)]
#[case("[]", RegexError::UnmatchedBracket)]
#[case(r"\(a", RegexError::UnmatchedOpen)]
#[case(r"a\)", RegexError::UnmatchedClose)]
#[case("[a-c-e]", RegexError::RangeEnd)]
#[case("[a-[=c=]]", RegexError::RangeEnd)]
fn refuses(#[case] pattern: &str, #[case] error: RegexError) {
    assert_eq!(Regex::new(pattern.as_bytes()).err(), Some(error));
}

#[rstest]
#[case(r"\(a*\)*b")]
#[case(r"\(a\|aa\)+b")]
#[case(".*.*.*b")]
fn fails_on_a_long_text_without_trying_every_division(#[case] pattern: &str) {
    assert_eq!(find(pattern, &"a".repeat(300_000), 0), Ok(None));
}

#[rstest]
#[case(r"\)", "a")]
#[case(r"\)+", "a")]
#[case(r"\)+", "a?")]
fn nests_deeply(#[case] close: &str, #[case] inside: &str) {
    let pattern = r"\(".repeat(20_000) + inside + &close.repeat(20_000);
    assert!(find(&pattern, "a", 0).unwrap().unwrap().starts_with("<a>|"));
}

#[test]
fn gives_up_on_back_references_that_explode() {
    assert_eq!(find(r"\(a*\)*\1b", &"a".repeat(100), 0), Err(TooComplex));
}
