//! What every rule says of itself, whatever its shape.

pub(crate) struct About {
    /// Its name in the `rule` column, and the key of its words.
    pub name: &'static str,
    /// What its `for` can name.
    pub scopes: &'static [Sort],
    pub value: Value,
    pub when: When,
    pub also: Also,
    pub looks_at: Aspect,
    /// Whether taking a lesson or a closure away can break it. In a part of the input, such a rule
    /// binds only those who keep every lesson they could have, and their own closures. A wrong
    /// `false` allows a false proof.
    pub needs_whole_week: bool,
}

/// A kind of name in the `for` column. A name is looked for in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Group,
    Lecturer,
    Lesson,
    Room,
}

impl Sort {
    pub const PEOPLE: &[Sort] = &[Sort::Group, Sort::Lecturer];
    pub const PEOPLE_AND_LESSONS: &[Sort] = &[Sort::Group, Sort::Lecturer, Sort::Lesson];
    pub const ALL: &[Sort] = &[Sort::Group, Sort::Lecturer, Sort::Lesson, Sort::Room];
}

/// The `value` column. `blank` is what an empty cell means, unless the rule needs a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Unused,
    /// A higher one eases the rule.
    Most {
        of: Scale,
        blank: Option<u32>,
    },
    /// A lower one eases the rule.
    Least {
        blank: Option<u32>,
    },
}

impl Value {
    pub fn if_blank(self) -> Option<u32> {
        match self {
            Value::Unused => Some(0),
            Value::Most { blank, .. } | Value::Least { blank } => blank,
        }
    }
}

/// A value of all that there is of this can never be exceeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    PeriodsOfDay,
    PeriodsOfWeek,
    Days,
    /// Those that the rule takes together.
    Meetings,
    Percent,
    /// No value is that high.
    Other,
}

/// The `when` column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum When {
    Unused,
    /// A blank is the whole week.
    Optional,
    Needed,
    /// It is needed, and fewer times ease the rule.
    Barred,
    /// It is needed, and more times ease the rule.
    Allowed,
}

/// A further column that the rule needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Also {
    Nothing,
    /// `only` and `then`.
    SecondLabel,
    Rooms,
}

/// The most that a rule sees of a meeting. The searches take rooms for interchangeable where no
/// rule tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aspect {
    Time,
    Building,
    Room,
}
