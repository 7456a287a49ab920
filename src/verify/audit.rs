//! What the verifier finds, as data. Wording it is the job of `export`.

use crate::model::{Cost, Fact, Holder, LessonId, Model, Person, RoomId, RuleId, Weeks};

/// Whose week a fault or a cost belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Who {
    Person(Person),
    Lesson(LessonId),
    Room(RoomId),
    /// The lessons that a rule lists, together.
    ListedLessons,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breach {
    /// The lesson has no meeting of this number, or has it already.
    Surplus,
    /// The meeting does not lie within one day of the week.
    OutsideWeek,
    WrongWeeks,
    /// The lecturers are none of the lesson's teams.
    WrongLecturers,
    /// Meetings of one lesson have different teams.
    MixedTeams,
    /// No meeting keeps one of a lesson's pins, given by its place in their list.
    Pin(LessonId, usize),
    /// Two meetings overlap. Of all the students that they share, one atom is named.
    Clash(Who),
    /// The meeting falls in one of the holder's closures, given by its place in their list.
    Closed(Holder, usize),
    InBreak,
    NoRoom,
    RoomNotAllowed,
    /// The rooms after the first are not one from each of its sets, in any order.
    WrongParts,
    /// The room lacks one of the lesson's features, given by its place in their list.
    LacksFeature(usize),
    TooFewSeats {
        needed: u32,
        seats: u32,
    },
    /// A shared room has more meetings at once than it may, or more students than seats.
    Crowded(RoomId),
    /// Two meetings are too close for a row of the model's `travel`.
    Travel(usize, Person),
    /// A hard rule is broken by this many units in each of the fault's weeks.
    Rule {
        rule: RuleId,
        who: Who,
        units: u64,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub breach: Breach,
    /// Places in `Timetable::meetings`.
    pub meetings: Vec<usize>,
    pub weeks: Weeks,
}

impl Fault {
    /// The statement that the fault contradicts, where it is more than the row of a meeting's
    /// lesson.
    pub fn fact(&self) -> Option<Fact> {
        match self.breach {
            Breach::Pin(lesson, _) => Some(Fact::Pins(lesson)),
            Breach::Closed(holder, at) => Some(Fact::Closure(holder, at)),
            Breach::Travel(at, _) => Some(Fact::Travel(at)),
            Breach::Rule { rule, .. } => Some(Fact::Rule(rule)),
            _ => None,
        }
    }
}

/// What one weighted rule costs one person, lesson or list of lessons. Both figures are summed over
/// the weeks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Charge {
    pub rule: RuleId,
    pub who: Who,
    pub units: u64,
    pub cost: Cost,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Audit {
    /// The lesson and number of each meeting that has no place.
    pub missing: Vec<(LessonId, usize)>,
    pub faults: Vec<Fault>,
    /// The sum of the charges.
    pub cost: Cost,
    /// One for each weighted rule and each person or lesson for whom it is broken.
    pub charges: Vec<Charge>,
}

impl Audit {
    /// Whether every meeting has a place and no hard rule is broken.
    pub fn is_valid(&self) -> bool {
        self.missing.is_empty() && self.faults.is_empty()
    }

    /// The units and the cost of each of the model's rules, in their order, summed over the weeks.
    pub fn by_rule(&self, model: &Model) -> Vec<(u64, Cost)> {
        let mut totals = vec![(0, Cost(0)); model.rules.len()];
        for charge in &self.charges {
            let (units, cost) = &mut totals[charge.rule.index()];
            *units = charge.units.saturating_add(*units);
            cost.0 = cost.0.saturating_add(charge.cost.0);
        }
        totals
    }

    pub(super) fn fault(
        &mut self,
        breach: Breach,
        meetings: impl IntoIterator<Item = usize>,
        weeks: Weeks,
    ) {
        self.faults.push(Fault { breach, meetings: meetings.into_iter().collect(), weeks });
    }

    /// Notes that a rule is broken by `units` in each of `weeks`: a fault if it is hard, and
    /// otherwise a charge. Calls for one rule and one `who` must follow each other, so that they
    /// make one charge.
    pub(super) fn broken(
        &mut self,
        model: &Model,
        (rule, who): (RuleId, Who),
        (units, weeks): (u64, Weeks),
        meetings: impl IntoIterator<Item = usize>,
    ) {
        if units == 0 || weeks.is_empty() {
            return;
        }
        let Some(weight) = model.rules[rule].weight else {
            return self.fault(Breach::Rule { rule, who, units }, meetings, weeks);
        };
        let units = units.saturating_mul(weeks.count().into());
        let cost = Cost(weight.0.saturating_mul(i64::try_from(units).unwrap_or(i64::MAX)));
        self.cost.0 = self.cost.0.saturating_add(cost.0);
        match self.charges.last_mut() {
            Some(last) if (last.rule, last.who) == (rule, who) => {
                last.units = last.units.saturating_add(units);
                last.cost.0 = last.cost.0.saturating_add(cost.0);
            }
            _ => self.charges.push(Charge { rule, who, units, cost }),
        }
    }
}
