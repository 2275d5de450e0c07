//! A list of numbers, each as narrow as the greatest allows.

use crate::engine::graph::Bytes;

/// Numbers of up to 32 bits.
#[derive(Debug)]
pub struct Numbers {
    /// How many there are.
    pub len: usize,
    /// The bytes of each. With 0 the list is 0, 1, 2 and so on, and takes no room.
    pub width: usize,
    /// The numbers, little-endian.
    pub bytes: Bytes,
}

impl Numbers {
    /// The narrowest form of `numbers`.
    pub(super) fn pack(numbers: &[u32]) -> Self {
        let counts_up = numbers.iter().copied().eq(0..numbers.len() as u32);
        let width = if counts_up {
            0
        } else {
            let greatest = numbers.iter().copied().max().unwrap_or(0);
            greatest.max(1).ilog2() as usize / 8 + 1
        };

        // Each number is written whole, and the next one covers its unused bytes.
        let mut bytes = vec![0; numbers.len() * width + 4];
        for (at, number) in numbers.iter().enumerate() {
            bytes[at * width..][..4].copy_from_slice(&number.to_le_bytes());
        }
        bytes.truncate(numbers.len() * width);
        Self {
            len: numbers.len(),
            width,
            bytes: Bytes::Owned(bytes),
        }
    }

    /// Whether parts from a file fit together.
    pub(super) fn is_sound(&self) -> bool {
        self.width <= 4
            && self.len <= u32::MAX as usize
            && self.len.checked_mul(self.width) == Some(self.bytes.len())
    }

    /// Whether each number is its own position.
    pub(super) fn counts_up(&self) -> bool {
        self.width == 0
    }

    /// The number at a position.
    #[inline]
    pub(super) fn get(&self, at: usize) -> u32 {
        match self.bytes[at * self.width..][..self.width] {
            [a] => u32::from(a),
            [a, b] => u32::from_le_bytes([a, b, 0, 0]),
            [a, b, c] => u32::from_le_bytes([a, b, c, 0]),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
            _ => at as u32,
        }
    }

    /// All numbers, in order.
    pub(super) fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.len).map(|at| self.get(at))
    }

    /// In a sorted list, the first position whose number is at least `wanted`.
    pub(super) fn seek(&self, wanted: u32) -> usize {
        if self.counts_up() {
            return self.len.min(wanted as usize);
        }
        let mut low = 0;
        let mut high = self.len;
        while low < high {
            let middle = low.midpoint(high);
            if self.get(middle) < wanted {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}
