//! The tree of a search over words: each item remembers the letter and the item that it came by.

use std::iter::successors;
use std::ops::Index;

use super::Word;
use crate::engine::query::Letter;

/// Items are numbered in the order pushed, from 0 for the root.
#[derive(Debug)]
pub struct SearchTree<T> {
    items: Vec<T>,
    links: Vec<TreeLink>,
    visited: usize,
}

#[derive(Debug)]
struct TreeLink {
    parent: u32,
    letter: Letter,
}

impl<T> SearchTree<T> {
    pub fn new(root: T) -> Self {
        // The root's link is never followed.
        let link = TreeLink {
            parent: 0,
            letter: Letter(0),
        };
        Self {
            items: vec![root],
            links: vec![link],
            visited: 0,
        }
    }

    /// Adds a child of `parent`, and gives its number.
    pub fn push(&mut self, parent: usize, letter: Letter, item: T) -> usize {
        self.items.push(item);
        self.links.push(TreeLink {
            parent: parent as u32,
            letter,
        });
        self.items.len() - 1
    }

    /// The next item in the order pushed, which makes the search breadth-first.
    pub fn advance(&mut self) -> Option<(usize, &T)> {
        let index = self.visited;
        let item = self.items.get(index)?;
        self.visited += 1;
        Some((index, item))
    }

    /// The items from `index` back to the root, the root left out, each with the letter that led to it.
    pub fn back_from(&self, index: usize) -> impl Iterator<Item = (Letter, &T)> {
        successors(Some(index), |&index| {
            Some(self.links[index].parent as usize)
        })
        .take_while(|&index| index > 0)
        .map(|index| (self.links[index].letter, &self.items[index]))
    }

    /// The letters from the root to an item.
    pub fn word(&self, index: usize) -> Word {
        let mut word: Word = self.back_from(index).map(|(letter, _)| letter).collect();
        word.reverse();
        word
    }
}

impl<T> Index<usize> for SearchTree<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.items[index]
    }
}
