//! The laws that [`Algebra`] asks for, in every instance.

use proptest::prelude::*;

use super::*;
use crate::engine::algebra::{Algebra, Scale};
use crate::testing::seeded;

fn check_laws<A: Algebra>(units: [u64; 3], scale: Scale) {
    let [a, b, c] = units.map(|units| match scale.edge(units) {
        weight if A::DOMAIN.contains(weight) && units != 7 => A::edge(weight),
        _ => A::zero(),
    });
    let plus = A::plus;
    let times = A::times;

    assert_eq!(plus(&a, &b), plus(&b, &a));
    assert_eq!(times(&a, &b), times(&b, &a));
    assert_eq!(plus(&plus(&a, &b), &c), plus(&a, &plus(&b, &c)));
    assert_eq!(times(&times(&a, &b), &c), times(&a, &times(&b, &c)));
    assert_eq!(
        times(&plus(&a, &b), &c),
        plus(&times(&a, &c), &times(&b, &c))
    );
    assert_eq!(plus(&a, &A::zero()), a);
    assert_eq!(times(&a, &A::one()), a);
    assert_eq!(times(&a, &A::zero()), A::zero());
    assert_eq!(A::star(&a), plus(&A::one(), &times(&a, &A::star(&a))));

    assert!(A::no_worse(&plus(&a, &b), &a) && A::no_worse(&a, &A::zero()));
    assert!(!A::no_worse(&a, &b) || A::no_worse(&times(&a, &c), &times(&b, &c)));
    if A::SELECTIVE {
        assert!([&a, &b].contains(&&plus(&a, &b)) && A::no_worse(&A::one(), &a));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_semiring_laws_hold(
        units in proptest::array::uniform3(prop_oneof![0..9u64, 0..200u64, 0..u64::MAX - 1]),
    ) {
        let whole = Scale::with_places(0);
        let hundredths = Scale::with_places(2);
        check_laws::<boolean::Boolean>(units, whole);
        check_laws::<multiplicity::Multiplicity>(units, whole);
        check_laws::<tropical::Tropical>(units, hundredths);
        check_laws::<fuzzy::Fuzzy>(units, hundredths);
        check_laws::<viterbi::Viterbi>(units, hundredths);
        check_laws::<widest::Widest>(units, hundredths);
        check_laws::<real::Real>(units, hundredths);
    }
}
