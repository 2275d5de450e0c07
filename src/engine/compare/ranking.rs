//! Orders classes of equal languages by strength.

use std::cmp::Reverse;
use std::mem::take;

use crate::support::budget::Budget;
use crate::support::error::Result;

/// Classes are numbered so that a stronger one comes before a weaker.
#[derive(Debug, Default)]
pub struct Classes {
    /// For each class, the numbers of its languages.
    pub members: Vec<Vec<usize>>,
    /// For each class, all those that it is proved the same as or stronger than, ascending.
    pub stronger_than: Vec<Vec<usize>>,
    /// Each (a, b) for which it is open whether a is the same as b or stronger. Such classes are
    /// never merged.
    pub undecided: Vec<(usize, usize)>,
}

/// Whether one class is the same as another or stronger; `None` if that stays open.
type Holds<'a> = &'a mut dyn FnMut(usize, usize) -> Result<Option<bool>>;

/// Compares every two classes, except where the order follows from what is known.
pub(super) fn rank(members: Vec<Vec<usize>>, holds: Holds<'_>, budget: &Budget) -> Result<Classes> {
    let count = members.len();
    let mut classes = Classes {
        members,
        ..Classes::default()
    };
    for class in 0..count {
        budget.report_progress((count + class) as u64, 2 * count as u64);
        classes.compare_with_all(class, holds)?;
    }

    classes.drop_implied_doubts();
    classes.part_mutual_claims();
    Ok(classes.strongest_first())
}

impl Classes {
    /// Finds what lies below `class`, once that is known of all classes before it.
    fn compare_with_all(&mut self, class: usize, holds: Holds<'_>) -> Result<()> {
        let others = (0..self.members.len()).filter(|&other| other != class);
        let mut is_below = vec![false; self.members.len()];

        for other in others.clone() {
            if is_below[other] {
                continue;
            }
            match holds(class, other)? {
                Some(true) => {
                    is_below[other] = true;
                    for &lower in self.stronger_than.get(other).into_iter().flatten() {
                        is_below[lower] = true;
                    }
                }
                Some(false) => {}
                None => self.undecided.push((class, other)),
            }
        }

        let below = others.filter(|&other| is_below[other]);
        self.stronger_than.push(below.collect());
        Ok(())
    }

    fn is_above(&self, class: usize, other: usize) -> bool {
        self.stronger_than[class].binary_search(&other).is_ok()
    }

    /// A claim that stayed open may have followed from others afterwards.
    fn drop_implied_doubts(&mut self) {
        let mut undecided = take(&mut self.undecided);
        undecided.retain(|&(class, other)| !self.is_above(class, other));
        self.undecided = undecided;
    }

    /// Of two classes that were proved equal only after they were formed, neither is the higher.
    fn part_mutual_claims(&mut self) {
        let mut mutual = Vec::new();
        for (class, below) in self.stronger_than.iter().enumerate() {
            for &other in below {
                if self.is_above(other, class) {
                    mutual.push((class, other));
                }
            }
        }

        for &(class, other) in &mutual {
            self.stronger_than[class].retain(|&below| below != other);
        }
        self.undecided.extend(mutual);
    }

    /// The same classes, numbered by how many each has below it.
    fn strongest_first(mut self) -> Self {
        let mut order: Vec<usize> = (0..self.members.len()).collect();
        order.sort_by_key(|&class| Reverse(self.stronger_than[class].len()));
        let mut new_numbers = vec![0; order.len()];
        for (number, &class) in order.iter().enumerate() {
            new_numbers[class] = number;
        }

        let mut sorted = Self::default();
        for class in order {
            let below = self.stronger_than[class].iter();
            let mut below: Vec<usize> = below.map(|&other| new_numbers[other]).collect();
            below.sort_unstable();
            sorted.stronger_than.push(below);
            sorted.members.push(take(&mut self.members[class]));
        }
        for (a, b) in self.undecided {
            sorted.undecided.push((new_numbers[a], new_numbers[b]));
        }
        sorted
    }
}
