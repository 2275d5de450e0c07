//! Every form of number against plain fractions.

use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// Short and long decimals and fractions, with many near ties.
fn numbers() -> impl Strategy<Value = Number> {
    prop_oneof![
        "[0-9]{1,2}\\.[0-9]{0,2}",
        "0\\.[09]{30,45}[0-9]",
        "[1-9][05]{0,45}e-?[0-9]{1,2}",
        "[0-9]{1,2}/[1-9][0-9]?",
    ]
    .prop_map(|text| number(&text))
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn arithmetic_and_order_are_those_of_fractions(a in numbers(), b in numbers()) {
        let x = a.to_ratio().unwrap();
        let y = b.to_ratio().unwrap();

        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
        prop_assert_eq!(&a + &b, Number::from_ratio(&x + &y));
        prop_assert_eq!(&a * &b, Number::from_ratio(&x * &y));
        prop_assert_eq!((&a + &b).checked_sub(&b), Some(a.clone()));
        if b != Number::ZERO {
            prop_assert_eq!((&a * &b).checked_div(&b), Some(a.clone()));
        }
        prop_assert_eq!(number(&a.to_string()), a);
    }
}

#[test]
fn each_number_has_one_spelling() {
    let spellings = [
        ("2.50", "2.5"),
        ("1e3", "1000"),
        ("4/6", "2/3"),
        ("3/40", "0.075"),
        ("0/7", "0"),
        ("Inf", "inf"),
    ];
    for (typed, shown) in spellings {
        assert_eq!(number(typed).to_string(), shown);
    }
    assert_eq!(
        number("1e-100").to_string(),
        format!("0.{}1", "0".repeat(99))
    );
    for bad in ["1/0", "1/", "0.5/2", "-1", "x"] {
        assert!(bad.parse::<Number>().is_err(), "{bad}");
    }
}

#[test]
fn zero_wins_over_infinity() {
    assert_eq!(&Number::ZERO * &Number::INFINITY, Number::ZERO);
    assert_eq!(&number("1/3") * &Number::INFINITY, Number::INFINITY);
    assert!(number("1e99999") < Number::INFINITY);
}

#[test]
fn an_enormous_exponent_is_never_multiplied_out() {
    let tiny = number("1e-2000000000");
    assert!(Number::ZERO < tiny && tiny < number("1/3"));
    assert_eq!(tiny.floor_at(9).units, Natural::ZERO);
    assert!(!tiny.floor_at(9).is_exact);
    assert_eq!(tiny.to_f64(), 0.0);
}

#[test]
fn floats_are_the_nearest() {
    assert_eq!(number("0.1").to_f64(), 0.1);
    assert_eq!(number("2/3").to_f64(), 2.0 / 3.0);
    assert_eq!(number("1.5e300").to_f64(), 1.5e300);
    assert_eq!(Number::ZERO.to_f64(), 0.0);
    assert_eq!(Number::INFINITY.to_f64(), f64::INFINITY);
}

#[test]
fn long_numbers_of_every_length_are_spelled_as_they_were_read() {
    for length in 1..200 {
        let nines = "9".repeat(length);
        let round = format!("1{}", "0".repeat(length));
        let sparse = format!("0.07{}3", "0".repeat(length));
        for text in [nines, round, sparse] {
            assert_eq!(text.parse::<Number>().unwrap().to_string(), text);
        }
    }
}
