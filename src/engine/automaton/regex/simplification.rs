//! Sequence and choice, with the rules that keep an expression short.

use super::{Outermost, Regex, Turns};

/// Bounds the recursion of factoring. Past it, the options just stand side by side.
const MAX_FACTORING_DEPTH: usize = 32;

impl Regex {
    /// This and then `next`, with repeats that meet joined.
    pub(super) fn then(&self, next: &Self) -> Self {
        let mut parts = self.parts().to_vec();
        let mut rest = next.parts();
        while !rest.is_empty() {
            let taken = append(&mut parts, rest);
            rest = &rest[taken..];
        }
        Self::sequence(parts)
    }

    /// This or `other`, with common starts and ends factored out.
    pub(super) fn or(&self, other: &Self) -> Self {
        self.or_within(other, MAX_FACTORING_DEPTH)
    }

    fn or_within(&self, other: &Self, levels: usize) -> Self {
        if let Some(joined) = self.joined_with(other, levels) {
            return joined;
        }

        let (mut options, is_optional) = self.options();
        let (other_options, is_other_optional) = other.options();
        for mut option in other_options {
            while let Some((index, joined)) = (options.iter().enumerate())
                .find_map(|(index, known)| Some((index, known.joined_with(&option, levels)?)))
            {
                options.swap_remove(index);
                option = joined;
            }
            options.push(option);
        }

        let choice = Self::either(options);
        if is_optional || is_other_optional {
            choice.repeat(Turns::AT_MOST_ONCE)
        } else {
            choice
        }
    }

    /// The union as one expression that is no choice, if the two share a body, a start or an end.
    fn joined_with(&self, other: &Self, levels: usize) -> Option<Self> {
        let (body, turns) = self.as_repeat();
        let (other_body, other_turns) = other.as_repeat();
        if body == other_body
            && let Some(turns) = turns.union(other_turns)
        {
            return Some(body.repeat(turns));
        }

        let ours = self.parts();
        let theirs = other.parts();
        let head = shared_length(ours.iter(), theirs.iter());
        let tail = shared_length(ours[head..].iter().rev(), theirs[head..].iter().rev());
        if head + tail == 0 || levels == 0 {
            return None;
        }

        let middle = |parts: &[Self]| Self::sequence(parts[head..parts.len() - tail].to_vec());
        let start = Self::sequence(ours[..head].to_vec());
        let choice = middle(ours).or_within(&middle(theirs), levels - 1);
        let end = Self::sequence(ours[ours.len() - tail..].to_vec());
        Some(start.then(&choice).then(&end))
    }

    /// Anything is a repeat of itself, once.
    fn as_repeat(&self) -> (Self, Turns) {
        match self.shape() {
            Outermost::Repeat(body, turns) => (body.clone(), *turns),
            _ => (self.clone(), Turns::ONCE),
        }
    }

    /// Anything is a sequence, if only of itself.
    fn parts(&self) -> &[Self] {
        match self.shape() {
            Outermost::Sequence(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The alternatives other than the empty word, and whether that is one too.
    fn options(&self) -> (Vec<Self>, bool) {
        match self.shape() {
            _ if self.size == 0 => (Vec::new(), true),
            Outermost::Either(options) => (options.clone(), false),
            Outermost::Repeat(body, Turns::AT_MOST_ONCE) => {
                let (options, _) = body.options();
                (options, true)
            }
            _ => (vec![self.clone()], false),
        }
    }
}

/// Moves the first of `rest`, or a few, to the end of `parts`, and says how many it took.
fn append(parts: &mut Vec<Regex>, rest: &[Regex]) -> usize {
    let (body, turns) = rest[0].as_repeat();

    if let Some(last) = parts.last_mut() {
        let (last_body, last_turns) = last.as_repeat();
        // (x y)* x y is (x y)+.
        if let Outermost::Sequence(turn) = last_body.shape()
            && rest.starts_with(turn)
        {
            *last = last_body.repeat(last_turns.plus(Turns::ONCE));
            return turn.len();
        }
        // x x* is x+.
        if last_body == body {
            *last = body.repeat(last_turns.plus(turns));
            return 1;
        }
    }

    // x y (x y)* is (x y)+.
    let turn = body.parts();
    if turn.len() > 1 && parts.ends_with(turn) {
        parts.truncate(parts.len() - turn.len());
        parts.push(body.repeat(turns.plus(Turns::ONCE)));
    } else {
        parts.push(rest[0].clone());
    }
    1
}

fn shared_length<'a>(
    ours: impl Iterator<Item = &'a Regex>,
    theirs: impl Iterator<Item = &'a Regex>,
) -> usize {
    ours.zip(theirs).take_while(|(a, b)| a == b).count()
}
