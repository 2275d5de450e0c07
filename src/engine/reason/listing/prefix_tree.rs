//! The prefixes that a listing has met, as a tree in which any two compare in logarithmic time.

use std::cmp::Ordering;
use std::iter::successors;
use std::ops::{Index, IndexMut};

use crate::engine::automaton::Word;
use crate::engine::query::Letter;
use crate::support::id::define_id;

define_id! {
    /// A prefix in a [`PrefixTree`].
    pub struct PrefixId;
}

impl PrefixId {
    /// The empty word.
    pub const ROOT: Self = Self::new(0);
}

#[derive(Debug, Clone, Copy)]
pub struct Prefix {
    pub parent: PrefixId,
    /// An ancestor at a skew-binary distance (Myers, 1983).
    jump: PrefixId,
    pub length: u32,
    /// Its last letter.
    pub letter: Letter,
    /// The number of its vector, once it has been expanded.
    pub vector: u32,
    /// Whether the prefix itself, as a word, has been dealt with.
    pub is_reported: bool,
}

pub struct PrefixTree(Vec<Prefix>);

impl PrefixTree {
    /// The tree of the empty word alone.
    pub fn new() -> Self {
        Self(vec![Prefix {
            parent: PrefixId::ROOT,
            jump: PrefixId::ROOT,
            length: 0,
            letter: Letter(0),
            vector: 0,
            is_reported: false,
        }])
    }

    pub fn add(&mut self, parent: PrefixId, letter: Letter, is_reported: bool) -> PrefixId {
        let above = self[parent];
        let hop = self[above.jump];
        let has_equal_hops = above.length - hop.length == hop.length - self[hop.jump].length;
        self.0.push(Prefix {
            parent,
            jump: if has_equal_hops { hop.jump } else { parent },
            length: above.length + 1,
            letter,
            vector: 0,
            is_reported,
        });
        PrefixId::from_index(self.0.len() - 1)
    }

    pub fn letters_backwards(&self, prefix: PrefixId) -> impl Iterator<Item = Letter> {
        successors(Some(self[prefix]), |node| Some(self[node.parent]))
            .take_while(|node| node.length > 0)
            .map(|node| node.letter)
    }

    pub fn word(&self, prefix: PrefixId) -> Word {
        let mut word: Word = self.letters_backwards(prefix).collect();
        word.reverse();
        word
    }

    /// By length, then alphabetically: an order that appending the same letters keeps.
    pub fn precedes(&self, a: PrefixId, b: PrefixId) -> bool {
        let by_length = self[a].length.cmp(&self[b].length);
        by_length.then_with(|| self.compare(a, b)).is_lt()
    }

    /// Alphabetical order.
    pub fn compare(&self, a: PrefixId, b: PrefixId) -> Ordering {
        let shorter = self[a].length.min(self[b].length);
        let mut left = self.cut(a, shorter);
        let mut right = self.cut(b, shorter);

        // Climb to where the two part.
        while left.parent != right.parent {
            if left.jump == right.jump {
                left = self[left.parent];
                right = self[right.parent];
            } else {
                left = self[left.jump];
                right = self[right.jump];
            }
        }
        let by_letter = left.letter.cmp(&right.letter);
        by_letter.then(self[a].length.cmp(&self[b].length))
    }

    /// The ancestor of that length.
    fn cut(&self, prefix: PrefixId, length: u32) -> Prefix {
        let mut node = self[prefix];
        while node.length > length {
            let overshoots = self[node.jump].length < length;
            node = self[if overshoots { node.parent } else { node.jump }];
        }
        node
    }
}

impl Index<PrefixId> for PrefixTree {
    type Output = Prefix;

    fn index(&self, prefix: PrefixId) -> &Prefix {
        &self.0[prefix]
    }
}

impl IndexMut<PrefixId> for PrefixTree {
    fn index_mut(&mut self, prefix: PrefixId) -> &mut Prefix {
        &mut self.0[prefix]
    }
}
