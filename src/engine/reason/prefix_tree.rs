//! The prefixes that a listing has met, as a tree in which any two compare quickly.

use std::cmp::Ordering;

use crate::engine::automaton::Word;
use crate::engine::query::Letter;

#[derive(Debug, Clone, Copy)]
pub struct Prefix {
    pub parent: u32,
    /// An ancestor at a skew-binary distance, so that two prefixes compare in logarithmic time.
    jump: u32,
    pub length: u32,
    pub letter: Letter,
    /// The number of its vector, once it has been expanded.
    pub vector: u32,
    /// Whether the prefix itself, as a word, has been dealt with.
    pub is_reported: bool,
}

pub struct PrefixTree {
    pub nodes: Vec<Prefix>,
}

impl PrefixTree {
    pub fn new() -> Self {
        Self {
            nodes: vec![Prefix {
                parent: 0,
                jump: 0,
                length: 0,
                letter: Letter(0),
                vector: 0,
                is_reported: false,
            }],
        }
    }

    pub fn add(&mut self, parent: u32, letter: Letter, is_reported: bool) -> u32 {
        let above = self.nodes[parent as usize];
        let hop = self.nodes[above.jump as usize];
        let equal_hops =
            above.length - hop.length == hop.length - self.nodes[hop.jump as usize].length;
        self.nodes.push(Prefix {
            parent,
            jump: if equal_hops { hop.jump } else { parent },
            length: above.length + 1,
            letter,
            vector: 0,
            is_reported,
        });
        self.nodes.len() as u32 - 1
    }

    pub fn letters_backwards(&self, prefix: u32) -> impl Iterator<Item = Letter> + '_ {
        let nodes = std::iter::successors(Some(self.nodes[prefix as usize]), |node| {
            Some(self.nodes[node.parent as usize])
        });
        nodes
            .take_while(|node| node.length > 0)
            .map(|node| node.letter)
    }

    pub fn word(&self, prefix: u32) -> Word {
        let mut word: Word = self.letters_backwards(prefix).collect();
        word.reverse();
        word
    }

    /// By length, then alphabetically: an order that appending the same letters keeps.
    pub fn precedes(&self, a: u32, b: u32) -> bool {
        self.nodes[a as usize]
            .length
            .cmp(&self.nodes[b as usize].length)
            .then_with(|| self.compare(a, b))
            .is_lt()
    }

    /// Alphabetical order.
    pub fn compare(&self, a: u32, b: u32) -> Ordering {
        let node = |prefix: u32| self.nodes[prefix as usize];
        let shorter = node(a).length.min(node(b).length);
        let cut = |mut prefix: u32| {
            while node(prefix).length > shorter {
                prefix = if node(node(prefix).jump).length >= shorter {
                    node(prefix).jump
                } else {
                    node(prefix).parent
                };
            }
            prefix
        };
        let (mut left, mut right) = (node(cut(a)), node(cut(b)));
        while left.parent != right.parent {
            (left, right) = if left.jump == right.jump {
                (node(left.parent), node(right.parent))
            } else {
                (node(left.jump), node(right.jump))
            };
        }
        left.letter
            .cmp(&right.letter)
            .then(node(a).length.cmp(&node(b).length))
    }
}
