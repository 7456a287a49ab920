//! A diary's busy periods as literals, for the rules on weeks.

use super::Learner;
use super::clashes::taught_in;
use super::starts::Taught;
use crate::rules::WeekKind;
use crate::rules::week::DayLits;
use crate::sat::Lit;
use crate::solve::problem::{Limit, Place};

impl Learner<'_> {
    /// By day and period, whether a meeting of some rows takes it in a layer.
    pub(super) fn any_in_cells(
        &mut self,
        week: (&[Taught], usize),
        periods: impl Fn(Place) -> u64,
    ) -> Vec<Lit> {
        let cells = self.starts.cells(self.problem, week, periods);
        cells.into_iter().map(|cell| self.formula.any(cell)).collect()
    }

    pub(super) fn write_week(&mut self, diary: usize, limit: &Limit, kind: WeekKind, guard: Lit) {
        let (problem, rows) = (self.problem, taught_in(self.problem, diary));
        let (days, mut last) = (problem.days, None);
        for layer in 0..problem.layers.count() {
            let busy = self.any_in_cells((&rows, layer), Place::periods);
            let starts = if kind.reads_starts() {
                self.any_in_cells((&rows, layer), |place| 1 << place.start)
            } else {
                busy.clone()
            };
            let excused = &problem.diaries[diary].excused[layer * days..][..days];
            let week = (busy, starts, excused, limit.when_in(layer, days));
            if last.as_ref() != Some(&week) {
                let day = |day: usize| DayLits {
                    busy: &week.0[day * problem.periods..][..problem.periods],
                    starts: &week.1[day * problem.periods..][..problem.periods],
                    excused: &excused[day],
                    when: week.3[day],
                };
                let days: Vec<DayLits> = (0..days).map(day).collect();
                self.forbid(limit, guard, |breaches| kind.clauses(limit.value, &days, breaches));
            }
            last = Some(week);
        }
    }
}
