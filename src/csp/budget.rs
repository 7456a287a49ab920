//! When a search must give up. Searches count their own steps, which keeps results repeatable;
//! the clock and the stop flag only ever end them early.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// A deadline and a flag that another thread or Ctrl-C can raise. The default never stops.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    pub deadline: Option<Instant>,
    pub flag: Arc<AtomicBool>,
}

impl Stop {
    /// Reads the clock, so ask once in a few hundred steps.
    pub fn is_due(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The same flag, and a deadline at this share of the time that is left.
    pub fn after_share(&self, share: f64) -> Stop {
        let now = Instant::now();
        let sooner = |deadline: Instant| {
            deadline - deadline.saturating_duration_since(now).mul_f64(1.0 - share)
        };
        Stop { deadline: self.deadline.map(sooner), flag: self.flag.clone() }
    }

    /// The same flag, with this deadline if it is the earlier one.
    pub fn no_later_than(&self, deadline: Instant) -> Stop {
        Stop {
            deadline: Some(self.deadline.map_or(deadline, |own| own.min(deadline))),
            flag: self.flag.clone(),
        }
    }
}
