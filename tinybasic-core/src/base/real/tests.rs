//! The shortcuts give what whole-number arithmetic gives.

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::{Real, two_to_the};

/// Signed digits, and the power of two that the last stands for. The powers are mostly close.
fn parts() -> impl Strategy<Value = (i64, i64)> {
    let digits = prop_oneof![
        1 << 23..1i64 << 24,
        Just(1 << 23),
        Just((1 << 24) - 1),
        (8..16i64).prop_map(|it| it << 20)
    ];
    let power = prop_oneof![4 => -40..0i64, 1 => -151..=103i64, 1 => Just(-151), 1 => Just(103)];
    (digits, any::<bool>(), power).prop_map(|(digits, is_negative, power)| {
        (if is_negative { -digits } else { digits }, power)
    })
}

fn value((digits, power): (i64, i64)) -> f64 {
    digits as f64 * two_to_the(power)
}

fn chopped(mut digits: i64, mut power: i64) -> Option<Real> {
    while digits.abs() >= 1 << 24 {
        (digits, power) = (digits / 2, power + 1);
    }
    let exact = value((digits, power));
    (exact.abs() < two_to_the(127)).then_some(Real(if exact.abs() < two_to_the(-128) {
        0.0
    } else {
        exact
    }))
}

proptest! {
    #![proptest_config(Config { cases: 20_000, rng_seed: RngSeed::Fixed(1977), failure_persistence: None, ..Config::default() })]

    #[test]
    fn arithmetic_is_exact_to_the_bit(a in parts(), b in parts()) {
        let (left, right, power) = (Real(value(a)), Real(value(b)), a.1.max(b.1));
        let cut = |(digits, own): (i64, i64)| digits / (1 << (power - own).min(30));
        let bits = |it: Option<Real>| it.map(|it| it.0.to_bits());
        prop_assert_eq!(bits(left.plus(right)), bits(chopped(cut(a) + cut(b), power)));
        prop_assert_eq!(bits(left.minus(right)), bits(chopped(cut(a) - cut(b), power)));
        prop_assert_eq!(bits(left.times(right)), bits(chopped(a.0 * b.0, a.1 + b.1)));
        prop_assert_eq!(bits(left.over(right)), bits(chopped((a.0 << 30) / b.0, a.1 - b.1 - 30)));

        let floor = (left.0.abs() < 32768.0).then(|| left.0.floor());
        prop_assert_eq!(bits(left.floor()), bits(floor.map(Real)));
        prop_assert_eq!(left.to_integer().map(f64::from), floor);
        prop_assert_eq!(left.as_integer().map(f64::from), floor.filter(|&it| it == left.0));
        prop_assert_eq!(left.index().map(f64::from), floor.filter(|&it| it >= 0.0));
        for offset in [-128, -1, 1, 127].into_iter().filter(|_| left.index().is_some()) {
            prop_assert_eq!(left.plus(offset.into()).map(|it| it.0.floor()), floor.map(|it| it + f64::from(offset)));
        }
        prop_assert_eq!(Some(left.order(right).cmp(&0)), left.partial_cmp(&right));
    }
}
