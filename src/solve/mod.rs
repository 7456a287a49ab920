//! From the model to a timetable: the problem in the solver's terms, the rules as functions, and
//! the searches.

pub(crate) mod counting;
pub(crate) mod decide;
pub(crate) mod event_map;
pub(crate) mod exact;
pub(crate) mod improve;
pub(crate) mod learning;
pub(crate) mod mend;
pub(crate) mod near_hard;
pub(crate) mod placer;
pub(crate) mod problem;
pub(crate) mod progress;
pub(crate) mod state;
