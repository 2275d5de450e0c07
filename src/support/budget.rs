//! Interrupts, memory, time and steps: the one thing that every long loop checks.
//!
//! Time limits only the searches that may never end. Optional work, such as counting words, is
//! limited in steps instead, so that its outcome is the same on every run.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::support::error::{Error, ErrorKind, Result};
use crate::support::{memory, text};

/// How long one open-ended search may run, unless the limits say otherwise.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// A step is about one arc looked at, so this is well under a millisecond.
const STEPS_BETWEEN_CHECKS: u64 = 4096;
/// The steps that an optional extra gets for each second of the timeout.
const EXTRA_STEPS_PER_SECOND: f64 = 1.6e6;

/// What a search ran out of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Exhausted {
    /// The timeout passed.
    Time,
    /// A fixed allowance of work was used up.
    Steps,
    /// The memory limit was reached.
    Memory,
}

/// What running work and whoever waits for it tell each other.
#[derive(Debug, Default)]
pub struct Signals {
    /// Set from outside to stop the work.
    pub interrupted: AtomicBool,
    /// How much of `total` is done.
    pub done: AtomicU64,
    /// Zero while the size of the work is unknown.
    pub total: AtomicU64,
}

/// How much time and memory a call may take, and the way to cancel it and watch its progress.
///
/// Clones can be given other limits, and are still cancelled together.
#[derive(Debug, Clone)]
pub struct Limits {
    /// The way to interrupt the work and to follow its progress.
    pub(crate) signals: Arc<Signals>,
    /// How many bytes the process may hold.
    pub(crate) memory: usize,
    /// How long one open-ended search may run.
    pub(crate) timeout: Duration,
    /// Set only within an open-ended search.
    deadline: Option<Instant>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            signals: Arc::default(),
            memory: memory::default_limit(),
            timeout: DEFAULT_TIMEOUT,
            deadline: None,
        }
    }
}

impl Limits {
    /// A budget for one thread, with no limit on its steps.
    pub(crate) fn budget(&self) -> Budget {
        Budget {
            limits: self.clone(),
            allowance: u64::MAX,
            spent: Cell::new(0),
            next_check: Cell::new(0),
            exhausted: Cell::new(None),
            has_lacked_memory: Cell::new(false),
        }
    }

    fn is_past_deadline(&self) -> bool {
        self.deadline.is_some_and(|end| Instant::now() > end)
    }
}

/// Counts one thread's steps, and checks the [`Limits`] every few thousand of them.
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    allowance: u64,
    spent: Cell<u64>,
    next_check: Cell<u64>,
    exhausted: Cell<Option<Exhausted>>,
    /// Whether memory stopped any attempt under this budget, however deeply nested.
    has_lacked_memory: Cell<bool>,
}

impl Default for Budget {
    fn default() -> Self {
        Limits::default().budget()
    }
}

impl Budget {
    /// The limits, from which another thread makes a budget of its own.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The steps so far, those of attempts included.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Counts `steps`; fails soon after a limit is passed or the work is interrupted.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.spent.set(self.spent.get() + steps as u64);
        if self.spent.get() < self.next_check.get() {
            Ok(())
        } else {
            self.check()
        }
    }

    /// Fails if the work was interrupted.
    pub fn check_interrupt(&self) -> Result<()> {
        if self.limits.signals.interrupted.load(Relaxed) {
            return Err(ErrorKind::Interrupted.error("interrupted"));
        }
        Ok(())
    }

    /// Fails if the work was interrupted or has passed any limit.
    #[cold]
    pub fn check(&self) -> Result<()> {
        self.check_interrupt()?;
        self.reserve(0)?;
        if self.spent() > self.allowance || self.limits.is_past_deadline() {
            return Err(ErrorKind::Budget.error("the search ran out"));
        }

        let routine_check = self.spent() + STEPS_BETWEEN_CHECKS;
        let first_step_too_many = self.allowance.saturating_add(1);
        self.next_check.set(routine_check.min(first_step_too_many));
        Ok(())
    }

    /// Fails unless `bytes` more would fit; call it before a large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        if memory::held().saturating_add(bytes) > self.limits.memory {
            return Err(self.out_of_memory());
        }
        Ok(())
    }

    /// The error for work that cannot fit within the memory limit.
    pub fn out_of_memory(&self) -> Error {
        let limit = text::bytes(self.limits.memory);
        ErrorKind::Memory.error(format!("this passes the memory limit of {limit}"))
    }

    /// Tells whoever waits that `done` parts of `total` are finished.
    pub fn report_progress(&self, done: u64, total: u64) {
        self.limits.signals.done.store(done, Relaxed);
        self.limits.signals.total.store(total, Relaxed);
    }

    /// The steps for an optional extra that must not hold up the rows: some tens of milliseconds
    /// by default.
    pub fn extras_allowance(&self) -> u64 {
        (self.limits.timeout.as_secs_f64() * EXTRA_STEPS_PER_SECOND) as u64
    }

    /// Runs `work` for at most `steps`; `None` if it ran out of them or of memory.
    pub fn attempt<T>(
        &self,
        steps: u64,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.run_within(self.limits.clone(), steps, work)
    }

    /// Runs an open-ended search until the timeout; `None` if it ran out of time or memory.
    pub fn timed<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        let mut limits = self.limits.clone();
        if limits.deadline.is_none() {
            limits.deadline = Instant::now().checked_add(limits.timeout);
        }
        self.run_within(limits, u64::MAX, work)
    }

    /// What stopped the [`timed`](Self::timed) search or [`attempt`](Self::attempt) that last ran
    /// out under this budget. Ask straight after the search in question.
    ///
    /// A search in which memory stopped some inner attempt says `Memory`, whether it then ran out
    /// of time or gave up: more time might not have helped it.
    pub fn exhausted(&self) -> Option<Exhausted> {
        self.exhausted.get()
    }

    fn run_within<T>(
        &self,
        limits: Limits,
        steps: u64,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let steps_left = self.allowance.saturating_sub(self.spent());
        let share = Self {
            allowance: steps.min(steps_left),
            ..limits.budget()
        };

        let outcome = work(&share);
        self.take_back(&share, outcome.as_ref().err().map(Error::kind));

        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(error) if matches!(error.kind(), ErrorKind::Budget | ErrorKind::Memory) => {
                // What stopped the share may have stopped this budget too.
                self.check()?;
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Books the steps of a finished share, and what it ran out of.
    fn take_back(&self, share: &Self, failure: Option<ErrorKind>) {
        self.spent.set(self.spent() + share.spent());

        if failure == Some(ErrorKind::Memory) || share.has_lacked_memory.get() {
            self.has_lacked_memory.set(true);
            self.exhausted.set(Some(Exhausted::Memory));
        } else if failure == Some(ErrorKind::Budget) && !share.limits.is_past_deadline() {
            self.exhausted.set(Some(Exhausted::Steps));
        } else if failure == Some(ErrorKind::Budget) || share.exhausted() == Some(Exhausted::Time) {
            self.exhausted.set(Some(Exhausted::Time));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forever(budget: &Budget) -> Result<()> {
        loop {
            budget.spend(1)?;
        }
    }

    #[test]
    fn an_attempt_that_runs_out_is_no_error_until_its_parent_runs_out() {
        let budget = Budget::default();
        assert_eq!(budget.attempt(100, forever).unwrap(), None);
        assert_eq!(
            budget
                .attempt(100, |inner| inner.attempt(1_000_000, forever))
                .unwrap(),
            None
        );
    }

    #[test]
    fn an_interrupt_passes_through_every_attempt() {
        let budget = Budget::default();
        budget.limits().signals.interrupted.store(true, Relaxed);
        assert_eq!(
            budget.timed(forever).unwrap_err().kind(),
            ErrorKind::Interrupted
        );
    }

    fn greedy(budget: &Budget) -> Result<()> {
        budget.reserve(usize::MAX)
    }

    fn hasty() -> Budget {
        let limits = Limits {
            timeout: Duration::from_millis(1),
            ..Limits::default()
        };
        limits.budget()
    }

    #[test]
    fn the_last_search_to_run_out_says_of_what() {
        let budget = hasty();
        budget.timed(|inner| inner.attempt(10, |_| Ok(()))).unwrap();
        assert_eq!(budget.exhausted(), None);

        budget.attempt(100, forever).unwrap();
        assert_eq!(budget.exhausted(), Some(Exhausted::Steps));

        budget.timed(greedy).unwrap();
        assert_eq!(budget.exhausted(), Some(Exhausted::Memory));

        budget.timed(forever).unwrap();
        assert_eq!(budget.exhausted(), Some(Exhausted::Time));
    }

    #[test]
    fn a_timeout_shows_through_the_attempt_around_it() {
        let budget = hasty();
        budget
            .attempt(u64::MAX, |inner| inner.timed(forever))
            .unwrap();
        assert_eq!(budget.exhausted(), Some(Exhausted::Time));
    }

    #[test]
    fn a_search_that_lacked_memory_says_so_however_it_ends() {
        let nested = |budget: &Budget| budget.attempt(100, |inner| inner.attempt(100, greedy));

        let gave_up = Budget::default();
        gave_up.timed(nested).unwrap();
        assert_eq!(gave_up.exhausted(), Some(Exhausted::Memory));

        let timed_out = hasty();
        let search = |budget: &Budget| {
            nested(budget)?;
            budget.attempt(100, forever)?;
            forever(budget)
        };
        assert_eq!(timed_out.timed(search).unwrap(), None);
        assert_eq!(timed_out.exhausted(), Some(Exhausted::Memory));
    }
}
