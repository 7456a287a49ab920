//! A rule as the input states it: its kind from the catalogue, with a scope, hard or weighted.

use super::{Column, Holder, Lesson, Origin, RoomId, Times};
use crate::rules::Kind;

/// The price of one unit, in ten-thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Weight(pub i64);

impl Weight {
    const ONE: f64 = 10_000.0;
    /// Keeps every sum of costs far inside 64 bits.
    pub const MAX: f64 = 1_000_000.0;

    /// `None` outside 0 to `MAX`. A weight above zero never rounds to zero, which would turn its
    /// rule off.
    pub fn new(price: f64) -> Option<Weight> {
        let least = i64::from(price > 0.0);
        (0.0..=Self::MAX)
            .contains(&price)
            .then(|| Weight(((price * Self::ONE).round() as i64).max(least)))
    }

    pub fn price(self) -> f64 {
        self.0 as f64 / Self::ONE
    }
}

/// Weight times units, summed over the weeks. Whole numbers keep every sum exact on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost(pub i64);

impl Cost {
    /// The cost as people see it: that of an average week of a term with this many weeks.
    pub fn per_week(self, weeks: usize) -> f64 {
        (self.0 as f64 / weeks as f64).round() / Weight::ONE
    }
}

/// The `for` column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Groups,
    Lecturers,
    /// Each lesson by itself.
    Lessons,
    /// All lessons together, in the order of their rows.
    AllLessons,
    /// Each listed lecturer, and each atom of the listed groups, by itself; all listed lessons
    /// together, in this order.
    Listed(Vec<Holder>),
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub kind: Kind,
    pub scope: Scope,
    pub value: u32,
    /// `None` is the whole week.
    pub when: Option<Times>,
    /// The rule sees only lessons with this type or tag.
    pub only: Option<String>,
    /// The second label of a rule with two, which sees lessons with either.
    pub then: Option<String>,
    /// The `rooms` of a rule that takes them.
    pub rooms: Vec<RoomId>,
    /// Units that a rule on weeks or routes forgives each person in each week.
    pub tolerance: u32,
    /// `None` makes the rule hard, and zero turns it off.
    pub weight: Option<Weight>,
    pub origin: Origin,
    /// For a wish, which is stated by one cell in the row of whom it is for: the column of that
    /// cell.
    pub wish: Option<Column>,
}

impl Rule {
    /// A hard rule over the whole week and all lessons of its scope.
    pub fn new(kind: Kind, scope: Scope, value: u32) -> Rule {
        Rule {
            kind,
            scope,
            value,
            when: None,
            only: None,
            then: None,
            rooms: Vec::new(),
            tolerance: 0,
            weight: None,
            origin: Origin::Implied,
            wish: None,
        }
    }

    pub fn is_hard(&self) -> bool {
        self.weight.is_none()
    }

    /// Whether the periods that it wants free are no gaps for the people that it is for.
    pub fn excuses_gaps(&self) -> bool {
        self.kind == Kind::FreePeriod && self.weight != Some(Weight(0)) && self.only.is_none()
    }

    /// Whether `only` and `then` let the rule see this lesson.
    pub fn sees(&self, lesson: &Lesson) -> bool {
        self.only.as_ref().is_none_or(|only| {
            [only].into_iter().chain(&self.then).any(|label| lesson.has_label(label))
        })
    }
}
