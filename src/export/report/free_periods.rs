//! Free periods as a user counts them in the cells, so that a sentence calls a number someone's
//! free periods only where it is.

use rustc_hash::FxHashSet;

use super::wording::ReportWording;
use crate::explain::Conflict;
use crate::export::joined;
use crate::mask::starts_within;
use crate::model::{Fact, Holder, LessonId, Times, Weeks};
use crate::solve::counting::Shortage;

impl<'a> ReportWording<'a> {
    pub fn free_periods<'t>(
        &self,
        closed: impl Iterator<Item = &'t Times>,
        day: usize,
        weeks: Weeks,
    ) -> u64 {
        let whole_day = self.model.calendar.whole_day();
        closed.fold(whole_day, |free, times| free & !times.periods(day, weeks))
    }

    pub fn free_periods_of(&self, holder: Holder, day: usize, weeks: Weeks) -> u64 {
        self.free_periods(self.model.closures(holder).iter().map(|it| &it.closed), day, weeks)
    }

    pub fn closure_facts(&self, holder: Holder) -> impl Iterator<Item = Fact> + use<> {
        (0..self.model.closures(holder).len()).map(move |at| Fact::Closure(holder, at))
    }

    pub fn closed_by(&self, facts: &[Fact]) -> impl Iterator<Item = &'a Times> {
        let model = self.model;
        facts.iter().filter_map(move |fact| match *fact {
            Fact::Closure(holder, at) => Some(&model.closures(holder)[at].closed),
            _ => None,
        })
    }

    /// Whether so many periods on each day are, in each of its weeks, what a shortage has
    /// available.
    pub fn comes_to_available(
        &self,
        shortage: &Shortage,
        periods: impl Fn(usize, Weeks) -> u32,
    ) -> bool {
        shortage.weeks.numbers().all(|number| {
            let days = 0..self.model.calendar.days.len();
            let week: u32 = days.map(|day| periods(day, Weeks::only(number))).sum();
            week as usize * shortage.turns == shortage.available
        })
    }

    /// A sentence with a count of the periods open to some lessons, and then which of their free
    /// periods that leaves out.
    pub fn with_uncounted(
        &self,
        sentence: String,
        conflict: &Conflict,
        lessons: &[LessonId],
        weeks: Weeks,
    ) -> String {
        let (calendar, weeks) = (&self.model.calendar, weeks & self.model.calendar.term());
        let closures: Vec<Vec<Fact>> =
            lessons.iter().map(|&id| self.closures_on(conflict, id)).collect();
        let (mut has_breaks, mut has_short_runs) = (false, false);
        for day in 0..calendar.days.len() {
            let (breaks, mut free, mut usable) = (calendar.breaks.periods(day, weeks), 0, 0);
            for (&id, closures) in lessons.iter().zip(&closures) {
                let own = self.free_periods(self.closed_by(closures), day, weeks);
                let length = self.model.lessons[id].duration.min(calendar.periods);
                let starts = starts_within(own & !breaks, length);
                free |= own;
                usable |= (0..length).fold(0, |periods, offset| periods | starts << offset);
            }
            has_breaks |= free & breaks != 0;
            has_short_runs |= free & !breaks & !usable != 0;
        }
        let notes = [(has_breaks, "without_breaks"), (has_short_runs, "without_short_runs")];
        let notes = notes.into_iter().filter(|note| note.0).map(|(_, key)| self.say(key, &[]));
        joined([sentence].into_iter().chain(notes), " ")
    }

    /// The conflict's unavailable times that a lesson must keep whatever its team and room.
    fn closures_on(&self, conflict: &Conflict, id: LessonId) -> Vec<Fact> {
        let is_sure = |holder: &Holder| match *holder {
            Holder::Lecturer(lecturer) => {
                self.model.lessons[id].teams.iter().all(|team| team.contains(&lecturer))
            }
            Holder::Group(_) | Holder::Lesson(_) => true,
            Holder::Room(_) => false,
        };
        let holders: FxHashSet<Holder> = self.model.holders_around(id).filter(is_sure).collect();
        let all = holders.into_iter().flat_map(|holder| self.closure_facts(holder));
        all.filter(|fact| conflict.facts.binary_search(fact).is_ok()).collect()
    }
}
