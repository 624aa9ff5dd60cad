//! Function 13: non-restoring division, which has no special case for overflow or zero.

use crate::elliott::word::Word;

/// The quotient of the 36 bits in `a` and `q`. It is always odd.
#[inline(always)]
pub fn quotient(a: Word, q: Word, divisor: Word) -> Word {
    let magnitude = divisor.signed().unsigned_abs();
    let dividend = a.signed() << (Word::BITS - 1) | i64::from(q.bits() >> 1);
    // The bias adds 2^18 to the quotient, which a word drops, and lets an unsigned division round down.
    let biased = (magnitude << Word::BITS).wrapping_add_signed(dividend);
    if biased >> (Word::BITS + 1) >= magnitude {
        std::hint::cold_path();
        return quotient_by_steps(a, q, divisor);
    }
    // In this range every step leaves a remainder in -magnitude..magnitude, and only one odd quotient does that.
    let odd = Word::new((biased / magnitude) as u32 | 1);
    if divisor.is_negative() { -odd } else { odd }
}

/// The hardware's eighteen steps. A call here would cost the instruction loop its registers.
#[inline(always)]
fn quotient_by_steps(a: Word, q: Word, divisor: Word) -> Word {
    // A and Q are held at the top of 64 bits, so that they overflow and take their sign as the host's numbers do.
    const A_SHIFT: u32 = 64 - Word::BITS;
    const Q_SHIFT: u32 = A_SHIFT - Word::BITS;
    let divisor = divisor.signed() << A_SHIFT;
    let subtract_and_count = divisor.wrapping_neg() | 1 << Q_SHIFT;
    let mut double = a.signed() << A_SHIFT | i64::from(q.bits() & !1) << Q_SHIFT;
    let mut remainder = double;
    for _ in 0..Word::BITS {
        let same_sign = (remainder ^ divisor) >= 0;
        remainder = double.wrapping_add(if same_sign {
            subtract_and_count
        } else {
            divisor
        });
        double = remainder << 1;
    }
    Word::wrapping(double >> Q_SHIFT | 1)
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
