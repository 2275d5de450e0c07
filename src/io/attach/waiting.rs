//! Waiting for a server in a way that an interrupt or a timeout can end.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::remote;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How long a wait goes on before it looks for an interrupt.
pub const POLL_INTERVAL: Duration = Duration::from_millis(15);

/// The end of the time for one request.
pub struct Deadline<'a> {
    began: Instant,
    timeout: Duration,
    budget: &'a Budget,
}

impl<'a> Deadline<'a> {
    /// Starts the clock.
    pub fn after(timeout: Duration, budget: &'a Budget) -> Self {
        Self {
            began: Instant::now(),
            timeout,
            budget,
        }
    }

    /// Whether the time is up.
    pub fn has_passed(&self) -> bool {
        self.began.elapsed() >= self.timeout
    }

    /// Fails if the time is up, or the budget says to stop.
    pub fn check(&self) -> Result<()> {
        self.budget.check()?;
        if self.has_passed() {
            return Err(remote(format!(
                "timed out: no reply in {} s; attach with timeout=SECONDS to wait longer",
                self.timeout.as_secs_f64()
            )));
        }
        Ok(())
    }

    /// Runs work that blocks on a thread of its own, which is left behind if the wait ends first.
    pub fn wait_for<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Result<T> {
        let (sender, outcome) = channel();
        let limits = self.budget.limits().clone();
        std::thread::Builder::new().spawn(move || sender.send(work(&limits.budget())).is_ok())?;

        loop {
            match outcome.recv_timeout(POLL_INTERVAL) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Timeout) => self.check()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(remote("the connection failed without a reason"));
                }
            }
        }
    }
}
