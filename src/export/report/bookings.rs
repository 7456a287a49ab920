//! What a report says of the times that another timetable has booked.

use std::collections::BTreeSet;

use super::wording::{NAMED, ReportWording};
use crate::explain::Conflict;
use crate::model::Fact;

impl ReportWording<'_> {
    /// A reason speaks of unavailable times, and this says which of them no cell states.
    pub fn bookings(&self, conflict: &Conflict) -> Option<String> {
        let (mut holders, mut files) = (BTreeSet::new(), BTreeSet::new());
        for &fact in &conflict.facts {
            if let Fact::Closure(holder, at) = fact
                && let Some(meeting) = self.model.closures(holder)[at].booked_by()
            {
                holders.insert(holder);
                files.insert(&meeting.file);
            }
        }
        let (is_booked, files) = (!files.is_empty(), self.some_of(files, NAMED));
        is_booked
            .then(|| self.say("bookings", &[("names", &self.names(holders)), ("files", &files)]))
    }
}
