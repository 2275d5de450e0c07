//! A priority queue for Dijkstra's method, whose keys never fall below the last one taken.
//!
//! It is a radix heap in base 256. An item waits in the bucket of the highest byte in which its key differs
//! from the last, so it moves at most once for each byte of a weight, and equal keys leave together.

pub struct Queue<T> {
    last: u64,
    levels: Vec<Level<T>>,
}

struct Level<T> {
    buckets: Vec<Vec<(u64, T)>>,
    /// A bit for each bucket that is not empty.
    occupied: [u64; 4],
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self {
            last: 0,
            levels: Vec::new(),
        }
    }

    /// Lets an empty queue take any key again.
    pub fn restart(&mut self) {
        self.last = 0;
    }

    #[inline]
    pub fn push(&mut self, key: u64, item: T) {
        let height = ((key ^ self.last) | 1).ilog2() as usize / 8;
        if height >= self.levels.len() {
            self.grow(height);
        }
        let (level, digit) = (
            &mut self.levels[height],
            usize::from((key >> (8 * height)) as u8),
        );
        level.buckets[digit].push((key, item));
        level.occupied[digit / 64] |= 1 << (digit % 64);
    }

    /// Replaces `batch` with all the items of the least key; false if there are none.
    #[inline]
    pub fn take_least(&mut self, batch: &mut Vec<(u64, T)>) -> bool {
        batch.clear();
        loop {
            let first = |(height, level): (usize, &Level<T>)| {
                Some((height, level.occupied.iter().position(|&bits| bits != 0)?))
            };
            let Some((height, word)) = self.levels.iter().enumerate().find_map(first) else {
                return false;
            };
            let level = &mut self.levels[height];
            let digit = 64 * word + level.occupied[word].trailing_zeros() as usize;
            level.occupied[word] &= level.occupied[word] - 1;
            std::mem::swap(batch, &mut level.buckets[digit]);
            self.last = batch[0].0 >> (8 * height) << (8 * height);
            if height == 0 {
                return true;
            }
            batch.drain(..).for_each(|(key, item)| self.push(key, item));
        }
    }

    #[cold]
    fn grow(&mut self, height: usize) {
        self.levels.resize_with(height + 1, || Level {
            buckets: (0..256).map(|_| Vec::new()).collect(),
            occupied: [0; 4],
        });
    }
}
