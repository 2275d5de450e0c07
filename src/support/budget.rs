//! Ctrl-C, memory, time and steps: the one thing that every long loop checks.
//!
//! Time limits only the searches that may never end. Optional work, such as counting words, is
//! limited in steps instead, so that its outcome is the same on every run.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::support::error::{Error, ErrorKind, Result};
use crate::support::{memory, text};

/// A step is about one arc looked at, so this is well under a millisecond.
const STEPS_BETWEEN_CHECKS: u64 = 4096;
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// What a running command and the terminal tell each other.
#[derive(Debug, Default)]
pub struct Signals {
    pub interrupted: AtomicBool,
    pub done: AtomicU64,
    /// Zero while the size of the work is unknown.
    pub total: AtomicU64,
}

/// The part of a budget that threads share.
#[derive(Debug, Clone)]
pub struct Limits {
    pub signals: Arc<Signals>,
    pub memory: usize,
    /// How long one open-ended search may run.
    pub timeout: Duration,
    deadline: Option<Instant>,
}

impl Default for Limits {
    fn default() -> Self {
        let memory = memory::default_limit();
        Self {
            signals: Arc::default(),
            memory,
            timeout: DEFAULT_TIMEOUT,
            deadline: None,
        }
    }
}

impl Limits {
    pub fn budget(&self) -> Budget {
        Budget {
            limits: self.clone(),
            allowance: u64::MAX,
            spent: Cell::new(0),
            next_check: Cell::new(0),
        }
    }
}

#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    allowance: u64,
    spent: Cell<u64>,
    next_check: Cell<u64>,
}

impl Default for Budget {
    fn default() -> Self {
        Limits::default().budget()
    }
}

impl Budget {
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.spent.set(self.spent.get() + steps as u64);
        if self.spent.get() < self.next_check.get() {
            Ok(())
        } else {
            self.check()
        }
    }

    pub fn check_interrupt(&self) -> Result<()> {
        if self.limits.signals.interrupted.load(Relaxed) {
            Err(ErrorKind::Interrupted.error("interrupted"))
        } else {
            Ok(())
        }
    }

    #[cold]
    pub fn check(&self) -> Result<()> {
        self.check_interrupt()?;
        self.reserve(0)?;
        if self.spent() > self.allowance
            || self.limits.deadline.is_some_and(|end| Instant::now() > end)
        {
            return Err(
                ErrorKind::Budget.error("the search ran out; `set budget SECONDS` allows more")
            );
        }
        self.next_check
            .set((self.spent() + STEPS_BETWEEN_CHECKS).min(self.allowance.saturating_add(1)));
        Ok(())
    }

    /// Fails unless `bytes` more would fit; call it before a large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        if memory::held().saturating_add(bytes) <= self.limits.memory {
            return Ok(());
        }
        Err(self.out_of_memory())
    }

    pub fn out_of_memory(&self) -> Error {
        let limit = text::bytes(self.limits.memory);
        ErrorKind::Memory.error(format!(
            "this passes the memory limit of {limit}; `set memory SIZE` raises it"
        ))
    }

    pub fn report_progress(&self, done: u64, total: u64) {
        self.limits.signals.done.store(done, Relaxed);
        self.limits.signals.total.store(total, Relaxed);
    }

    /// The steps for an optional extra that must not hold up the rows: some tens of milliseconds by default.
    pub fn extras_allowance(&self) -> u64 {
        (self.limits.timeout.as_secs_f64() * 1.6e6) as u64
    }

    /// Runs `work` for at most `steps`; `None` if it ran out of them or of memory.
    pub fn attempt<T>(
        &self,
        steps: u64,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.run_within(self.limits.clone(), steps, work)
    }

    /// Runs an open-ended search for the time that `set budget` allows; `None` if it ran out.
    pub fn timed<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        let deadline = self
            .limits
            .deadline
            .or(Instant::now().checked_add(self.limits.timeout));
        self.run_within(
            Limits {
                deadline,
                ..self.limits.clone()
            },
            u64::MAX,
            work,
        )
    }

    fn run_within<T>(
        &self,
        limits: Limits,
        steps: u64,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let share = Self {
            allowance: steps.min(self.allowance.saturating_sub(self.spent())),
            ..limits.budget()
        };
        let outcome = work(&share);
        self.spent.set(self.spent() + share.spent());
        match outcome {
            Err(error) if matches!(error.kind(), ErrorKind::Budget | ErrorKind::Memory) => {
                self.check().map(|()| None)
            }
            other => other.map(Some),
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
}
