//! Limits on time and memory, cancellation and progress.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use crate::support::budget::{Limits, Signals};

/// Cancels and watches, from any thread, the calls that run within some [`Limits`].
///
/// ```
/// use rpq::{Context, ErrorKind, Graph, Limits};
///
/// let graph = Graph::from_edges([("a", "r", "b", "1")])?;
/// let limits = Limits::default();
/// let question = graph.ask_with("r+", &Context::default().with_limits(&limits))?;
///
/// limits.monitor().cancel();
/// assert_eq!(question.answers(None, None).unwrap_err().kind(), ErrorKind::Interrupted);
///
/// limits.monitor().reset();
/// assert_eq!(question.answers(None, None)?.len(), 1);
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Monitor(Arc<Signals>);

/// How far a call has come, in units of its own such as bytes or source nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The work that is done.
    pub done: u64,
    /// All the work.
    pub total: u64,
}

impl Limits {
    /// Sets how long one open-ended search may run: a comparison, a bound, or the next stripe.
    ///
    /// Such a search then gives what it has, and says that it stopped. Optional work, such as
    /// counting words, gets steps in proportion. Work that is sure to end is not timed: a
    /// [`Monitor`] stops that.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// Sets the bytes of memory that may be held. The `rpq` program counts all that it holds
    /// against them; elsewhere each large allocation is held against them by itself.
    #[must_use]
    pub fn with_memory(mut self, bytes: usize) -> Self {
        self.memory = bytes;
        self
    }

    /// How long one open-ended search may run; by default five seconds.
    pub fn timeout(&self) -> Duration {
        self.timeout
    }

    /// The bytes that may be held; by default two fifths of what the process can have.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The handle on all calls that run within these limits or their clones.
    pub fn monitor(&self) -> Monitor {
        Monitor(self.signals.clone())
    }
}

impl Monitor {
    /// Makes running and later calls fail with [`ErrorKind::Interrupted`], until [`Self::reset`].
    ///
    /// [`ErrorKind::Interrupted`]: crate::ErrorKind::Interrupted
    pub fn cancel(&self) {
        self.0.interrupted.store(true, Relaxed);
    }

    /// Whether [`Self::cancel`] is in force.
    pub fn is_cancelled(&self) -> bool {
        self.0.interrupted.load(Relaxed)
    }

    /// Lets calls run again, and forgets the last progress.
    pub fn reset(&self) {
        self.0.interrupted.store(false, Relaxed);
        self.0.done.store(0, Relaxed);
        self.0.total.store(0, Relaxed);
    }

    /// The progress last reported; `None` while the size of the work is unknown.
    pub fn progress(&self) -> Option<Progress> {
        let total = self.0.total.load(Relaxed);
        let done = self.0.done.load(Relaxed).min(total);
        (total > 0).then_some(Progress { done, total })
    }
}
