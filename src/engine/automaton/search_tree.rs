//! The tree of a search over words: each item remembers the letter and the item that it came by.

use super::Word;
use crate::engine::query::Letter;

#[derive(Debug)]
pub struct SearchTree<T> {
    items: Vec<T>,
    links: Vec<(u32, Letter)>,
    visited: usize,
}

impl<T> SearchTree<T> {
    pub fn new(root: T) -> Self {
        Self {
            items: vec![root],
            links: vec![(0, Letter(0))],
            visited: 0,
        }
    }

    pub fn push(&mut self, parent: usize, letter: Letter, item: T) -> usize {
        self.items.push(item);
        self.links.push((parent as u32, letter));
        self.items.len() - 1
    }

    /// The next item in the order pushed, which makes the search breadth-first.
    pub fn advance(&mut self) -> Option<(usize, &T)> {
        let item = self.items.get(self.visited)?;
        self.visited += 1;
        Some((self.visited - 1, item))
    }

    /// The items from `index` back to the root, the root left out, each with the letter that led to it.
    pub fn back_from(&self, index: usize) -> impl Iterator<Item = (Letter, &T)> {
        let indices =
            std::iter::successors(Some(index), |&index| Some(self.links[index].0 as usize));
        indices
            .take_while(|&index| index > 0)
            .map(|index| (self.links[index].1, &self.items[index]))
    }

    pub fn word(&self, index: usize) -> Word {
        let mut word: Word = self.back_from(index).map(|(letter, _)| letter).collect();
        word.reverse();
        word
    }
}

impl<T> std::ops::Index<usize> for SearchTree<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.items[index]
    }
}
