//! A set of a graph's nodes, at one bit a node.

use super::NodeId;

const WORD_BITS: usize = u64::BITS as usize;

/// Some of the nodes of one graph. Sets that are combined must be of the same graph.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeSet {
    /// The bits past `node_count` are zero.
    words: Vec<u64>,
    node_count: usize,
}

impl NodeSet {
    /// None of `node_count` nodes.
    pub fn empty(node_count: usize) -> Self {
        Self {
            words: vec![0; node_count.div_ceil(WORD_BITS)],
            node_count,
        }
    }

    /// All of `node_count` nodes.
    pub fn full(node_count: usize) -> Self {
        Self::empty(node_count).complement()
    }

    /// These of `node_count` nodes.
    pub fn of(node_count: usize, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        let mut set = Self::empty(node_count);
        for node in nodes {
            set.insert(node);
        }
        set
    }

    /// Whether `node` is in the set.
    #[inline]
    pub fn contains(&self, node: NodeId) -> bool {
        self.words[node.index() / WORD_BITS] & bit(node) != 0
    }

    /// Puts `node` in the set.
    #[inline]
    pub fn insert(&mut self, node: NodeId) {
        self.words[node.index() / WORD_BITS] |= bit(node);
    }

    /// How many nodes are in the set. This counts them.
    pub fn len(&self) -> usize {
        let counts = self.words.iter().map(|word| word.count_ones() as usize);
        counts.sum()
    }

    /// Whether no node is in the set.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The nodes of the set, in order.
    pub fn iter(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let first = (index * WORD_BITS) as u32;
            set_bits(word).map(move |position| NodeId::new(first + position))
        })
    }

    /// How many nodes the graph has.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// The bits of the nodes, 64 to a word, the lowest first.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Whether some node is in both sets.
    pub fn overlaps(&self, other: &Self) -> bool {
        let mut pairs = self.words.iter().zip(&other.words);
        pairs.any(|(ours, theirs)| ours & theirs != 0)
    }

    /// Keeps the nodes that `other` has too.
    pub fn intersect_with(&mut self, other: &Self) {
        for (word, others) in self.words.iter_mut().zip(&other.words) {
            *word &= others;
        }
    }

    /// Adds the nodes of `other`.
    pub fn union_with(&mut self, other: &Self) {
        for (word, others) in self.words.iter_mut().zip(&other.words) {
            *word |= others;
        }
    }

    /// The graph's other nodes.
    pub fn complement(mut self) -> Self {
        for word in &mut self.words {
            *word = !*word;
        }
        let spare_bits = self.words.len() * WORD_BITS - self.node_count;
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX >> spare_bits;
        }
        self
    }
}

#[inline]
fn bit(node: NodeId) -> u64 {
    1 << (node.index() % WORD_BITS)
}

/// The positions of the ones in `word`, lowest first.
fn set_bits(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let position = word.trailing_zeros();
        word &= word - 1;
        Some(position)
    })
}
