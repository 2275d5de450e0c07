//! What has been found out about an automaton, kept for the next question.

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::{Automaton, Components, Incoming};
use crate::support::error::Result;

#[derive(Debug, Default)]
pub(super) struct Analyses {
    pub incoming: OnceLock<Incoming>,
    pub components: OnceLock<Components>,
    pub letters_to_go: OnceLock<Vec<u32>>,
    /// Those that depend on a semiring, each known by its type.
    weighted: Mutex<Vec<Arc<dyn Any + Send + Sync>>>,
}

impl Automaton {
    /// The analysis of type `T`, computed the first time that it is asked for.
    ///
    /// One that fails, say by running out of its budget, is not kept.
    pub fn analysis<T: Any + Send + Sync>(
        &self,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let kept = || {
            let weighted = &self.analyses.weighted;
            weighted.lock().unwrap_or_else(PoisonError::into_inner)
        };
        let known = kept().iter().find(|analysis| analysis.is::<T>()).cloned();
        if let Some(known) = known.and_then(|analysis| analysis.downcast().ok()) {
            return Ok(known);
        }

        // The lock is free meanwhile, since one analysis may ask for another.
        let computed = Arc::new(compute()?);
        kept().push(computed.clone());
        Ok(computed)
    }
}

/// What `cell` holds, computed first if it is empty.
pub(super) fn remembered<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let computed = compute()?;
    Ok(cell.get_or_init(|| computed))
}
