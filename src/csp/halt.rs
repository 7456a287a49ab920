//! How pruning ends.

/// Why propagation ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// No solution lies within the current domains.
    Wipeout,
    /// The budget ran out. This proves nothing.
    Interrupted,
}

/// The result of pruning: pass a [`Halt`] on with `?`.
pub(crate) type Pruned = Result<(), Halt>;
