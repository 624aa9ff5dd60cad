//! Function 13: non-restoring division, which has no special case for overflow or zero.

use crate::elliott::word::Word;

/// The quotient of the 36 bits in `a` and `q`. It is always odd.
#[inline(always)]
pub fn quotient(a: Word, q: Word, divisor: Word) -> Word {
    let magnitude = divisor.signed().abs();
    if !(-2 * magnitude..2 * magnitude).contains(&a.signed()) {
        return quotient_by_steps(a, q, divisor);
    }
    // In this range every step leaves a remainder in -magnitude..magnitude, and only one odd quotient does that.
    let dividend = a.signed() << (Word::BITS - 1) | i64::from(q.bits() >> 1);
    let odd = Word::wrapping(dividend.div_euclid(magnitude) | 1);
    if divisor.is_negative() { -odd } else { odd }
}

/// The hardware's eighteen steps.
#[cold]
fn quotient_by_steps(mut a: Word, q: Word, divisor: Word) -> Word {
    let mut q = Word::new(q.bits() & !1);
    let mut remainder = a;
    for _ in 0..Word::BITS {
        if remainder.is_negative() == divisor.is_negative() {
            (remainder, q) = (a - divisor, q + Word::ONE);
        } else {
            remainder = a + divisor;
        }
        a = Word::new(remainder.bits() << 1 | u32::from(q.is_negative()));
        q = q + q;
    }
    q + Word::ONE
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// Small numbers, the extremes, and anything else.
    fn word() -> impl Strategy<Value = Word> {
        prop_oneof![
            -9..9_i64,
            65533..65540_i64,
            131069..131076_i64,
            0..1_i64 << 18
        ]
        .prop_map(Word::wrapping)
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 50_000, rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Default::default() })]

        #[test]
        fn the_closed_form_agrees_with_the_steps(a in word(), q in word(), divisor in word()) {
            prop_assert_eq!(quotient(a, q, divisor), quotient_by_steps(a, q, divisor));
        }
    }
}
