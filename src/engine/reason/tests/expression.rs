//! Evaluates the printed form of a provenance expression, so that the printing is tested too.

use std::iter::{Peekable, from_fn};
use std::str::Chars;

use crate::engine::algebra::Algebra;

/// The value of `text`, given those of the edges `e1`, `e2` and so on.
pub fn evaluate<A: Algebra>(text: &str, edges: &[A::Value]) -> A::Value {
    let text = text.replace(' ', "");
    let mut evaluator = Evaluator::<A> {
        rest: text.chars().peekable(),
        edges,
    };
    let value = evaluator.sum();
    assert_eq!(evaluator.rest.next(), None, "{text}");
    value
}

struct Evaluator<'a, A: Algebra> {
    rest: Peekable<Chars<'a>>,
    edges: &'a [A::Value],
}

impl<A: Algebra> Evaluator<'_, A> {
    fn sum(&mut self) -> A::Value {
        let mut sum = self.product();
        while self.takes('+') {
            sum = A::plus(&sum, &self.product());
        }
        sum
    }

    fn product(&mut self) -> A::Value {
        let mut product = self.power();
        while self.takes('·') {
            product = A::times(&product, &self.power());
        }
        product
    }

    fn power(&mut self) -> A::Value {
        let base = self.atom();
        if self.takes('*') {
            return A::star(&base);
        }
        let exponent = if self.takes('^') { self.number() } else { 1 };
        (0..exponent).fold(A::one(), |power, _| A::times(&power, &base))
    }

    fn atom(&mut self) -> A::Value {
        match self.rest.next() {
            Some('0') => A::zero(),
            Some('1') => A::one(),
            Some('e') => self.edges[self.number() - 1].clone(),
            Some('(') => {
                let sum = self.sum();
                assert!(self.takes(')'));
                sum
            }
            other => panic!("{other:?} starts no expression"),
        }
    }

    fn number(&mut self) -> usize {
        let digits: String = from_fn(|| self.rest.next_if(char::is_ascii_digit)).collect();
        digits.parse().unwrap()
    }

    fn takes(&mut self, mark: char) -> bool {
        self.rest.next_if_eq(&mark).is_some()
    }
}
