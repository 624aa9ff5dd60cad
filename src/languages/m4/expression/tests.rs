use super::EvalError::*;
use super::*;
use rstest::rstest;

#[rstest]
#[case("7 - 2 - 1", 4)]
#[case("1 + 2 * 3 << 1", 14)]
#[case("3 ** 1 ** 5", 3)]
#[case("-3 ** 2", 9)]
#[case("6 & 3 ^ 1 | 8", 11)]
#[case("0 == 5 < 4", 1)]
#[case("!~-1 + +(4)", 5)]
#[case("\t1\x0b+\n1\r", 2)]
#[case("017 + 0X1f + 0b11 + 0r36:Z + 0r1:00111", 87)]
#[case("0x", 0)]
#[case("4294967299", 3)]
#[case("-2147483648 / -1", i32::MIN)]
#[case("3 << -1", i32::MIN)]
#[case("3 ** 2147483647", -1_431_655_765)]
#[case("0 && 5 / 0 || 7", 1)]
#[case("9 || 5 ** -1", 1)]
#[case("9 || (5 % 0", 1)]
fn has_a_value(#[case] text: &str, #[case] value: i32) {
    assert_eq!(evaluate(text.as_bytes()).value, Ok(value));
}

#[rstest]
#[case(" ", Syntax)]
#[case("x", Syntax)]
#[case("0r37:1", Syntax)]
#[case("4 *", Syntax)]
#[case("4 * x", BadInput)]
#[case("4 / 0 x", BadInput)]
#[case("(4", MissingParenthesis)]
#[case("(4 += 1)", MissingParenthesis)]
#[case("4)", ExcessInput)]
#[case("09", ExcessInput)]
#[case("0 && (5 / 0)", ExcessInput)]
#[case("0 && 5 / 0 + 1", ExcessInput)]
#[case("4--1", InvalidOperator)]
#[case("4 <<= 1", InvalidOperator)]
#[case("4 / 0 +", DivideByZero)]
#[case("(1 - 1) ** 0", DivideByZero)]
#[case("0 || 4 % 0", ModuloByZero)]
#[case("1 ** -1", NegativeExponent)]
fn has_no_value(#[case] text: &str, #[case] error: EvalError) {
    assert_eq!(evaluate(text.as_bytes()).value, Err(error));
    assert_eq!(error.fails_the_run(), error == InvalidOperator);
}

#[rstest]
#[case("5 == 5", 0)]
#[case("5 = 5 = 1", 2)]
#[case("(5 = 5) / 0", 1)]
#[case("5 = 5 / 0", 0)]
fn counts_each_single_equals_that_it_applies(#[case] text: &str, #[case] count: usize) {
    assert_eq!(evaluate(text.as_bytes()).single_equals, count);
}

proptest::proptest! {
    #![proptest_config(crate::debug::laws::seeded(1000))]

    #[test]
    fn one_operation_is_as_the_evaluator_has_it(text in r" ?(0x)?[0-9]{0,2} ?[-+*/%<>=&|^!(]{1,2} ?[0-9]{0,2}[ )+]?") {
        let text = text.as_bytes();
        proptest::prop_assert_eq!(evaluate(text), super::Evaluator::new(text).evaluate());
    }
}

#[test]
fn nests_as_deep_as_memory_allows() {
    let text = format!("{}7{}", "-(".repeat(1_000_001), ")".repeat(1_000_001));
    assert_eq!(evaluate(text.as_bytes()).value, Ok(-7));
}

#[rstest]
#[case(0, 10, 0, "0")]
#[case(-42, 10, 4, "-0042")]
#[case(0, 7, 0, "0")]
#[case(71, 36, 3, "01z")]
#[case(i32::MIN, 2, 1, "-10000000000000000000000000000000")]
#[case(-3, 1, 5, "-00111")]
#[case(0, 1, 0, "")]
fn writes_in_a_radix(
    #[case] value: i32,
    #[case] radix: u32,
    #[case] width: usize,
    #[case] expected: &str,
) {
    let mut out = Vec::new();
    write_in_radix(value, radix, width, &mut out);
    assert_eq!(out, expected.as_bytes());
}
