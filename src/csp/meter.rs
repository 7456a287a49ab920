//! Counts the work of the complete search and holds it to its budget.

use super::budget::Stop;
use super::halt::{Halt, Pruned};

/// The steps between two looks at the clock, well under a millisecond.
const POLL_INTERVAL: u64 = 100_000;
/// How far one propagation may overrun a small budget before it is abandoned and its work lost.
const GRACE: u64 = 50_000_000;

/// The work that a search has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// All work, in turns of inner loops: a few nanoseconds each, and the same on any machine.
    pub steps: u64,
    /// Tests of a tuple against a constraint. The bitwise algorithms count one for a word of
    /// tuples.
    pub checks: u64,
    /// Revisions of an arc, and runs of a propagator.
    pub revisions: u64,
    /// Elements taken from the queue of binary revisions.
    pub selections: u64,
    /// Updates of that queue after a domain has shrunk.
    pub updates: u64,
    /// Branches taken: values given and values refuted.
    pub nodes: u64,
    /// Nodes at which propagation failed.
    pub failures: u64,
    /// Returns to the root.
    pub restarts: u64,
    /// Values given by non-return search.
    pub nrs_steps: u64,
}

pub(crate) struct Meter {
    pub(super) counters: Counters,
    /// The step at which the search pauses between two nodes, and the one at which it abandons a
    /// propagation.
    pause_at: u64,
    abandon_at: u64,
    poll_at: u64,
    stop: Stop,
}

impl Default for Meter {
    fn default() -> Meter {
        Meter {
            counters: Counters::default(),
            pause_at: u64::MAX,
            abandon_at: u64::MAX,
            poll_at: 0,
            stop: Stop::default(),
        }
    }
}

impl Meter {
    #[inline]
    pub(crate) fn charge(&mut self, steps: usize) {
        self.counters.steps += steps as u64;
    }

    #[inline]
    pub(super) fn checks(&mut self, checks: usize) {
        self.counters.checks += checks as u64;
        self.charge(checks);
    }

    #[inline]
    pub(super) fn revision(&mut self, steps: usize) {
        self.counters.revisions += 1;
        self.charge(steps + 1);
    }

    /// Fails if the search must stop at once. It is cheap: call it from any loop that may run for
    /// long.
    #[inline]
    pub(crate) fn poll(&mut self) -> Pruned {
        if self.counters.steps < self.poll_at {
            return Ok(());
        }
        if self.counters.steps >= self.abandon_at || self.stop.is_due() {
            return Err(Halt::Interrupted);
        }
        self.poll_at = self.counters.steps + POLL_INTERVAL;
        Ok(())
    }

    pub(super) fn allow(&mut self, steps: u64, stop: &Stop) {
        self.pause_at = self.counters.steps.saturating_add(steps);
        self.abandon_at = self.pause_at.saturating_add(steps.max(GRACE));
        self.stop.clone_from(stop);
    }

    pub(super) fn is_spent(&mut self) -> bool {
        self.counters.steps >= self.pause_at || self.poll().is_err()
    }
}
