//! The preferences that apply to a workbook unless one of its rows replaces them.

use super::{Column, Holder, Kind, Model, Origin, Rule, Scope, Times, Weeks, Weight, stretch};

/// Each is an ordinary rule: its kind, scope, value and weight.
const DEFAULTS: [(Kind, Scope, u32, f64); 12] = [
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
    (Kind::NoSpareFeatures, Scope::Lessons, 0, 1.0),
    (Kind::EvenLoads, Scope::Lecturers, 0, 1.0),
];

/// The cost of each period against a wish: more than a gap for a lecturer, and less than one for a
/// group.
const WISH_WEIGHT: f64 = 5.0;

impl Rule {
    /// What a `preferred` or `unwanted` cell asks for. `avoided` are the times that go against it.
    pub fn of_wish(holder: Holder, column: Column, avoided: Times, origin: Origin) -> Rule {
        let rule = Rule::new(Kind::Avoid, Scope::Listed(vec![holder]), 0);
        Rule {
            when: Some(avoided),
            weight: Weight::new(WISH_WEIGHT),
            origin,
            wish: Some(column),
            ..rule
        }
    }
}

impl Model {
    /// Appends each default for which no row has the same rule and `for`. Their origin is
    /// `Origin::Implied`.
    pub fn add_default_preferences(&mut self) {
        for (kind, scope, value, weight) in DEFAULTS {
            let is_replaced =
                self.rules.iter().any(|rule| rule.kind == kind && rule.scope == scope);
            if !is_replaced && self.has_use_for(kind) {
                let when = (kind == Kind::Avoid).then(|| self.late_periods());
                self.rules.push(Rule {
                    when,
                    weight: Weight::new(weight),
                    ..Rule::new(kind, scope, value)
                });
            }
        }
    }

    /// The quality page lists no default about features or choices where the input has none.
    fn has_use_for(&self, kind: Kind) -> bool {
        (kind != Kind::NoSpareFeatures || self.rooms.iter().any(|room| !room.features.is_empty()))
            && (kind != Kind::EvenLoads || self.lessons.iter().any(|lesson| lesson.teams.len() > 1))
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
