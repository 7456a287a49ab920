//! The preferences that apply to a workbook unless one of its rows replaces them.

use super::{Kind, Model, Rule, Scope, Times, Weeks, Weight, stretch};

/// Each is an ordinary rule: its kind, scope, value and weight.
const DEFAULTS: [(Kind, Scope, u32, f64); 10] = [
    (Kind::MaxGapsPerWeek, Scope::Groups, 0, 10.0),
    (Kind::FairGaps, Scope::Groups, 1, 3.0),
    (Kind::MaxGapsPerWeek, Scope::Lecturers, 0, 2.0),
    (Kind::MinPerDay, Scope::Groups, 2, 4.0),
    (Kind::DaysApart, Scope::Lessons, 1, 3.0),
    (Kind::Avoid, Scope::Lessons, 0, 1.0),
    (Kind::MaxBuildingChanges, Scope::Groups, 0, 2.0),
    (Kind::MaxBuildingChanges, Scope::Lecturers, 0, 1.0),
    (Kind::SameRoom, Scope::Lessons, 1, 1.0),
    (Kind::RoomNotTooLarge, Scope::Lessons, 70, 0.5),
];

impl Model {
    /// Appends each default for which no row has the same rule and `for`. Their origin is
    /// `Origin::Implied`.
    pub fn add_default_preferences(&mut self) {
        for (kind, scope, value, weight) in DEFAULTS {
            if !self.rules.iter().any(|rule| rule.kind == kind && rule.scope == scope) {
                let when = (kind == Kind::Avoid).then(|| self.late_periods());
                self.rules.push(Rule {
                    when,
                    weight: Weight::new(weight),
                    ..Rule::new(kind, scope, value)
                });
            }
        }
    }

    /// The last quarter of each day, rounded down.
    fn late_periods(&self) -> Times {
        let late = self.calendar.periods / 4;
        let mut times = Times::default();
        for day in 0..self.calendar.days.len() {
            times.add(day, stretch(self.calendar.periods - late, late), Weeks::EVERY);
        }
        times
    }
}
