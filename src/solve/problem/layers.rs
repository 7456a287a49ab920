//! Layers: the sets of weeks that no lesson, closure or rule tells apart. Most terms have one or
//! two.

use rustc_hash::FxHashSet;

use super::Part;
use super::part::mark;
use crate::model::{Fact, LessonId, Model, RuleId, Times, Weeks, bits};

#[derive(Clone, Debug)]
pub(crate) struct Layers {
    pub weeks: Vec<Weeks>,
    days: usize,
}

impl Layers {
    pub(super) fn new(
        model: &Model,
        part: &Part,
        lessons: &[LessonId],
        rules: &[RuleId],
    ) -> Layers {
        let mut patterns = FxHashSet::default();
        for lesson in lessons.iter().map(|&id| &model.lessons[id]) {
            patterns.insert(lesson.weeks);
            let fractional = lesson.quarters as usize / 4 + 1..=lesson.meeting_count();
            patterns.extend(fractional.flat_map(|n| lesson.week_choices(n)));
        }

        let weekly = (rules.iter().map(|&id| &model.rules[id]))
            .chain(model.rules.iter().filter(|rule| rule.excuses_gaps()))
            .filter_map(|rule| rule.when.as_ref())
            .chain([&model.calendar.breaks]);
        patterns.extend(weekly.flat_map(Times::parts).map(|(_, weeks, _)| weeks));
        let mut note = |fact: Fact| {
            if let Fact::Closure(holder, at) = fact {
                patterns
                    .extend(model.closures(holder)[at].closed.parts().map(|(_, weeks, _)| weeks));
            }
        };
        match part {
            Part::Whole => model.facts().into_iter().for_each(&mut note),
            Part::Only(facts) => facts.iter().copied().for_each(&mut note),
        }
        let mut weeks = vec![model.calendar.term()];
        for pattern in patterns {
            let halves =
                weeks.iter().flat_map(|&layer| [layer & pattern, layer & Weeks(!pattern.0)]);
            weeks = halves.filter(|half| !half.is_empty()).collect();
        }
        weeks.sort_unstable_by_key(|layer| layer.0.trailing_zeros());
        Layers { weeks, days: model.calendar.days.len() }
    }

    pub fn count(&self) -> usize {
        self.weeks.len()
    }

    /// The mask of the layers that have one of these weeks.
    pub fn of(&self, weeks: Weeks) -> u64 {
        self.weeks
            .iter()
            .enumerate()
            .filter(|(_, layer)| layer.meets(weeks))
            .fold(0, |mask, (at, _)| mask | 1 << at)
    }

    pub fn weeks_in(&self, layers: u64) -> Weeks {
        bits(layers).fold(Weeks(0), |all, layer| all | self.weeks[layer])
    }

    /// The periods that any of these sets holds, as one mask for each day of each layer.
    pub fn masks<'t>(&self, sets: impl IntoIterator<Item = &'t Times>) -> Vec<u64> {
        let mut masks = vec![0; self.count() * self.days];
        for times in sets {
            masks
                .chunks_mut(self.days)
                .zip(&self.weeks)
                .for_each(|(days, &weeks)| mark(days, times, weeks));
        }
        masks
    }
}
