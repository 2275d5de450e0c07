//! Regular expressions that simplify as they are built.
//!
//! The only rules that assume x + x = x are those that meet an ambiguity. So the expression of an
//! unambiguous automaton is unambiguous, and has the automaton's value in every semiring.

use std::rc::Rc;

use crate::engine::query::{Letter, repeat_suffix};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Regex {
    /// How many letters it is written with.
    pub size: usize,
    pub depth: usize,
    shape: Rc<Shape>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Letter(Letter),
    /// With no parts, the empty word.
    Sequence(Vec<Regex>),
    Either(Vec<Regex>),
    Repeat(Regex, u64, Option<u64>),
}

impl Regex {
    pub fn letter(letter: Letter) -> Self {
        Self::new(Shape::Letter(letter))
    }

    pub fn empty_word() -> Self {
        Self::sequence(Vec::new())
    }

    /// A choice of distinct letters.
    pub fn any_of(letters: impl Iterator<Item = Letter>) -> Self {
        Self::either(letters.map(Self::letter).collect())
    }

    /// One word with its long repetitions folded, as in `r{5001}` or `(r/s){40}`.
    pub fn folded(word: &[Letter]) -> Self {
        const LONGEST_PERIOD: usize = 12;
        const SHORTEST_FOLD: usize = 4;
        let spelled = |letters: &[Letter]| {
            Self::sequence(letters.iter().copied().map(Self::letter).collect())
        };
        let (mut parts, mut rest) = (Vec::new(), word);
        while !rest.is_empty() {
            let turns = |period: usize| {
                rest.chunks_exact(period)
                    .take_while(|chunk| *chunk == &rest[..period])
                    .count()
            };
            let folds = (1..=LONGEST_PERIOD.min(rest.len())).map(|period| (period, turns(period)));
            let worthwhile =
                folds.filter(|&(period, turns)| turns > 2 && period * turns >= SHORTEST_FOLD);
            let (period, turns) = worthwhile
                .rev()
                .max_by_key(|&(period, turns)| period * turns)
                .unwrap_or((1, 1));
            parts.push(spelled(&rest[..period]).repeat(turns as u64, Some(turns as u64)));
            rest = &rest[period * turns..];
        }
        Self::sequence(parts)
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    pub fn star(&self) -> Self {
        self.repeat(0, None)
    }

    pub fn then(&self, next: &Self) -> Self {
        let (mut parts, following) = (self.factors(), next.factors());
        let mut rest = following.as_slice();
        while let Some((first, later)) = rest.split_first() {
            let (body, least, most) = first.as_repeat();
            if let Some((earlier, before_least, before_most)) = parts.last().map(Self::as_repeat)
                && let Shape::Sequence(turn) = earlier.shape()
                && rest.starts_with(turn)
            {
                // (x y)* x y is (x y)+.
                (rest, _) = (&rest[turn.len()..], parts.pop());
                parts.push(earlier.repeat(before_least + 1, before_most.map(|most| most + 1)));
                continue;
            }
            let turn = body.factors();
            let joined = match parts.last().map(Self::as_repeat) {
                Some((earlier, before_least, before_most)) if earlier == body => {
                    parts.pop();
                    body.repeat(
                        least + before_least,
                        most.zip(before_most).map(|(a, b)| a + b),
                    )
                }
                _ if turn.len() > 1 && parts.ends_with(&turn) => {
                    parts.truncate(parts.len() - turn.len());
                    body.repeat(least + 1, most.map(|most| most + 1))
                }
                _ => first.clone(),
            };
            parts.push(joined);
            rest = later;
        }
        Self::sequence(parts)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.or_within(other, 32)
    }

    /// The expression in query syntax.
    pub fn spelled(&self, spell: &dyn Fn(Letter) -> String) -> String {
        let bracketed = |part: &Self, needs: bool| {
            if needs {
                format!("({})", part.spelled(spell))
            } else {
                part.spelled(spell)
            }
        };
        match self.shape() {
            Shape::Letter(letter) => spell(*letter),
            Shape::Sequence(parts) if parts.is_empty() => "()".into(),
            Shape::Sequence(parts) => parts
                .iter()
                .map(|part| bracketed(part, matches!(part.shape(), Shape::Either(_))))
                .collect::<Vec<_>>()
                .join("/"),
            Shape::Either(options) => options
                .iter()
                .map(|option| option.spelled(spell))
                .collect::<Vec<_>>()
                .join("|"),
            Shape::Repeat(body, least, most) => {
                let is_plain =
                    matches!(body.shape(), Shape::Letter(letter) if !letter.is_backward());
                bracketed(body, !is_plain) + &repeat_suffix(*least, *most)
            }
        }
    }

    /// `levels` bounds the recursion of factoring; past it the options just stand side by side.
    fn or_within(&self, other: &Self, levels: usize) -> Self {
        if let Some(joined) = self.joined_with(other, levels) {
            return joined;
        }
        let ((mut options, optional), (more, also_optional)) = (self.options(), other.options());
        for mut option in more {
            while let Some((index, joined)) = options
                .iter()
                .enumerate()
                .find_map(|(index, known)| Some((index, known.joined_with(&option, levels)?)))
            {
                options.swap_remove(index);
                option = joined;
            }
            options.push(option);
        }
        let choice = Self::either(options);
        if optional || also_optional {
            choice.repeat(0, Some(1))
        } else {
            choice
        }
    }

    /// The union as one expression that is no choice, if the two share a body, a start or an end.
    fn joined_with(&self, other: &Self, levels: usize) -> Option<Self> {
        let ((body, least, most), (other_body, other_least, other_most)) =
            (self.as_repeat(), other.as_repeat());
        let reaches = |most: Option<u64>, least: u64| most.is_none_or(|most| most + 1 >= least);
        if body == other_body && reaches(most, other_least) && reaches(other_most, least) {
            return Some(body.repeat(
                least.min(other_least),
                most.zip(other_most).map(|(a, b)| a.max(b)),
            ));
        }
        let (ours, theirs) = (self.parts(), other.parts());
        let head = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
        let tail = ours[head..]
            .iter()
            .rev()
            .zip(theirs[head..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        if head + tail == 0 || levels == 0 {
            return None;
        }
        let middle = |parts: &[Self]| Self::sequence(parts[head..parts.len() - tail].to_vec());
        let choice = middle(ours).or_within(&middle(theirs), levels - 1);
        Some(
            Self::sequence(ours[..head].to_vec())
                .then(&choice)
                .then(&Self::sequence(ours[ours.len() - tail..].to_vec())),
        )
    }

    fn repeat(&self, least: u64, most: Option<u64>) -> Self {
        match self.shape() {
            _ if self.size == 0 || (least, most) == (1, Some(1)) => self.clone(),
            Shape::Repeat(body, inner_least @ 0..=1, inner_most) => Self::new(Shape::Repeat(
                body.clone(),
                least * inner_least,
                most.zip(*inner_most).map(|(a, b)| a * b),
            )),
            _ => Self::new(Shape::Repeat(self.clone(), least, most)),
        }
    }

    fn as_repeat(&self) -> (Self, u64, Option<u64>) {
        match self.shape() {
            Shape::Repeat(body, least, most) => (body.clone(), *least, *most),
            _ => (self.clone(), 1, Some(1)),
        }
    }

    fn parts(&self) -> &[Self] {
        if let Shape::Sequence(parts) = self.shape() {
            parts
        } else {
            std::slice::from_ref(self)
        }
    }

    fn factors(&self) -> Vec<Self> {
        self.parts().to_vec()
    }

    /// The alternatives other than the empty word, and whether that is one too.
    fn options(&self) -> (Vec<Self>, bool) {
        match self.shape() {
            _ if self.size == 0 => (Vec::new(), true),
            Shape::Either(options) => (options.clone(), false),
            Shape::Repeat(body, 0, Some(1)) => (body.options().0, true),
            _ => (vec![self.clone()], false),
        }
    }

    fn sequence(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Self::new(Shape::Sequence(parts))
        }
    }

    fn either(mut options: Vec<Self>) -> Self {
        options.sort();
        if options.len() > 1 {
            Self::new(Shape::Either(options))
        } else {
            Self::sequence(options)
        }
    }

    fn new(shape: Shape) -> Self {
        let children = match &shape {
            Shape::Letter(_) => {
                return Self {
                    size: 1,
                    depth: 0,
                    shape: Rc::new(shape),
                };
            }
            Shape::Sequence(parts) | Shape::Either(parts) => parts.as_slice(),
            Shape::Repeat(body, ..) => std::slice::from_ref(body),
        };
        let size = children.iter().map(|child| child.size).sum();
        Self {
            size,
            depth: 1 + children.iter().map(|child| child.depth).max().unwrap_or(0),
            shape: Rc::new(shape),
        }
    }
}
