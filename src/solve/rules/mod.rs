//! One function for each rule, shared by every search. `model::Kind` defines the units that they
//! count.
//!
//! A rule on a week gives a lower bound on how far any completion must break it, which is exact
//! once all of the diary's meetings are placed. NRS evicts until that is zero, MAC prunes with it,
//! and the improver prices moves with it.

pub(crate) mod fill;
pub(crate) mod pair;
pub(crate) mod route;
pub(crate) mod set;
pub(crate) mod shape;
pub(crate) mod single;
