//! Rules: a few kinds, each with a scope, hard or weighted.
//!
//! The comment on each kind defines the units by which it is broken. A hard rule holds at zero
//! units. A weighted one costs its weight for each unit, in each week, averaged over the term.

use super::{Holder, Lesson, Origin, RoomId, Times};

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
    /// Each listed lecturer, and each atom of the listed groups, by itself; all listed lessons
    /// together, in this order.
    Listed(Vec<Holder>),
}

/// What a kind of rule looks at, which also says what it can be for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    /// The periods that someone is busy, week by week. For people or lessons.
    Shape,
    /// Someone's meetings in the order of the day, week by week. For people.
    Route,
    /// One meeting at a time, in each week that it runs. For people, lessons or rooms: it covers a
    /// meeting that any of them takes part in, and counts it once.
    Single,
    /// How meetings lie to each other. For lessons.
    Relation,
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident = $name:literal, $family:ident, $default:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Kind {
            $($(#[$doc])* $kind,)*
        }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$kind,)*];

            /// Its name in the `rule` column.
            pub fn name(self) -> &'static str {
                match self { $(Kind::$kind => $name,)* }
            }

            pub fn family(self) -> Family {
                match self { $(Kind::$kind => Family::$family,)* }
            }

            /// What a blank `value` means. `None` where the rule needs one.
            pub fn default_value(self) -> Option<u32> {
                match self { $(Kind::$kind => $default,)* }
            }
        }
    };
}

kinds! {
    /// Each busy period of a day beyond `value`. With `when`, only those periods count.
    MaxPerDay = "max per day", Shape, None;
    /// Each busy period of the week beyond `value`. With `when`, only those periods count.
    MaxPerWeek = "max per week", Shape, None;
    /// Each meeting of a day beyond `value`, whatever its duration. Meetings that start together
    /// count as one.
    MaxMeetingsPerDay = "max meetings per day", Shape, None;
    /// Each period of an unbroken run beyond `value`.
    MaxInARow = "max in a row", Shape, None;
    /// Each period by which a day with lessons falls short of `value`.
    MinPerDay = "min per day", Shape, None;
    /// Each day with lessons beyond `value`. With `when`, only days with a lesson in those periods
    /// count.
    MaxDays = "max days", Shape, None;
    /// Each day by which a week with lessons falls short of `value`.
    MinDays = "min days", Shape, None;
    /// Each gap of a day beyond `value`. A gap is a free period between two busy ones that is
    /// neither a break nor closed for the person.
    MaxGapsPerDay = "max gaps per day", Shape, None;
    /// Each gap of the week beyond `value`.
    MaxGapsPerWeek = "max gaps per week", Shape, None;
    /// For `n` gaps in the week beyond `value`, 1 + 2 + … + n: many gaps for one cost more than a
    /// few for several.
    FairGaps = "fair gaps", Shape, Some(1);
    /// On each day, each period by which the free ones of `when` fall short of `value`, or of all
    /// that `when` has that day.
    FreePeriod = "free period", Shape, Some(1);
    /// Each unbroken run of busy periods in which meetings start at one period only.
    NoLoneLessons = "no lone lessons", Shape, Some(0);
    /// Each period beyond `value` from the start of a day's first lesson to the end of its last.
    MaxDayLength = "max day length", Shape, None;
    /// A day is late by the periods before its first lesson that are neither breaks nor closed. One
    /// unit for each late day beyond `value`, and one for each period by which a day is more than
    /// one late.
    StartEarly = "start early", Shape, Some(0);
    /// For two days in a row that both have lessons, each period by which the free ones at the end
    /// of the first and at the start of the second fall short of `value`.
    MinRest = "min rest", Shape, None;
    /// As `MinRest`, and from the last day to the first too.
    MinRestRoundTheWeek = "min rest round the week", Shape, None;

    /// Each change of building in a day beyond `value`. Meetings in no building are passed over.
    MaxBuildingChanges = "max building changes", Route, None;
    /// Each change of building within a day, over the week, beyond `value`.
    MaxBuildingChangesPerWeek = "max building changes per week", Route, None;
    /// Each two meetings of a day in different buildings with fewer than `value` periods between
    /// them.
    TimeToChangeBuilding = "time to change building", Route, Some(1);
    /// As `MaxBuildingChanges`, for first rooms.
    MaxRoomChanges = "max room changes", Route, None;
    /// As `MaxBuildingChangesPerWeek`, for first rooms.
    MaxRoomChangesPerWeek = "max room changes per week", Route, None;
    /// As `TimeToChangeBuilding`, for first rooms.
    TimeToChangeRoom = "time to change room", Route, Some(1);
    /// Each meeting labelled `only` and later one of that day labelled `then` with fewer than
    /// `value` periods between them.
    PauseBetween = "pause between", Route, Some(1);

    /// Each period of a meeting that falls in `when`.
    Avoid = "avoid", Single, Some(0);
    /// Each meeting that does not start in `when`, in a week that it runs.
    StartIn = "start in", Single, Some(0);
    /// Each missing seat in a meeting's first room. Seats are a hard limit, with no row needed, for
    /// every lesson that no weighted row of this kind covers.
    RoomFits = "room fits", Single, Some(0);
    /// Each meeting of a known size that leaves more than `value` percent of its first room's seats
    /// empty.
    RoomNotTooLarge = "room not too large", Single, Some(70);
    /// Each meeting whose first room is not one of `rooms`, or that has none.
    UseRooms = "use rooms", Single, Some(0);

    /// For two meetings, in each week they share, each day by which their distance falls short of
    /// `value`.
    DaysApart = "days apart", Relation, Some(1);
    /// For two meetings, whatever their weeks, each day of their distance beyond `value`.
    MaxDaysApart = "max days apart", Relation, None;
    /// For two meetings on one day, in each week they share, each period by which the time between
    /// them falls short of `value`. An overlap counts as less than no time.
    PeriodsApart = "periods apart", Relation, Some(1);
    /// For each two rows, whatever their weeks, each meeting of the one with fewer that is not
    /// paired with a meeting of the other that starts with it.
    SameTime = "same time", Relation, Some(0);
    /// For two meetings, in each week they share, each period they share.
    NotSameTime = "not same time", Relation, Some(0);
    /// Each two meetings on different days, whatever their weeks.
    SameDay = "same day", Relation, Some(0);
    /// Each two meetings that start at different periods, whatever their days and weeks.
    SamePeriod = "same period", Relation, Some(0);
    /// Each different first room beyond `value`, whatever the weeks.
    SameRoom = "same room", Relation, Some(1);
    /// Each two meetings, in each week they share, of which one starts as the other ends, in
    /// different first rooms. A meeting with no room is passed over.
    SameRoomIfAdjacent = "same room if adjacent", Relation, Some(0);
    /// Each meeting of a listed row and meeting of any later listed row, whatever their weeks,
    /// where the first does not end before the second starts.
    Before = "before", Relation, Some(0);
    /// As `Before`, only for two meetings on one day, in each week they share.
    BeforeIfSameDay = "before if same day", Relation, Some(0);
    /// As `SameTime` for each row and the next listed, where the second starts at the first period
    /// after the first's end that is not a break.
    RightBefore = "right before", Relation, Some(0);
    /// The meetings fill one block of a day in any order, whatever their weeks. Each two that are
    /// on different days, overlap, or reach over more periods, breaks aside, than all the meetings
    /// last together.
    InOneBlock = "in one block", Relation, Some(0);
    /// Each two meetings on one day, in each week they share, unless one starts as the other ends.
    AdjacentIfSameDay = "adjacent if same day", Relation, Some(0);
    /// In each week and each period of `when`, or of the week, each meeting under way beyond
    /// `value`.
    MaxAtOnce = "max at once", Relation, None;
    /// Each covered meeting and other meeting that shares a student with it and starts later that
    /// day, in each week they share.
    EndsDay = "ends day", Relation, Some(0);
    /// As `EndsDay`, for a meeting that starts earlier.
    BeginsDay = "begins day", Relation, Some(0);
    /// As `EndsDay`, for a meeting of a lesson that names one of the same lecturers, in any of its
    /// teams.
    EndsLecturersDay = "ends teaching day", Relation, Some(0);
    /// As `EndsLecturersDay`, for a meeting that starts earlier.
    BeginsLecturersDay = "begins teaching day", Relation, Some(0);
}

impl Kind {
    /// Whether the rule puts a meeting first or last among all those of its students or lecturers.
    pub fn is_on_edge_of_day(self) -> bool {
        matches!(
            self,
            Kind::EndsDay | Kind::BeginsDay | Kind::EndsLecturersDay | Kind::BeginsLecturersDay
        )
    }

    /// With fewer names than this in its list, the rule binds nothing.
    pub fn fewest_listed(self) -> usize {
        use Kind::*;
        if matches!(self, SameTime | NotSameTime | Before | BeforeIfSameDay | RightBefore) {
            2
        } else {
            1
        }
    }

    /// Whether taking a lesson or a closure away can break the rule. In a part of the input, such a
    /// rule binds only those who keep every lesson they could have, and their own closures.
    pub fn needs_whole_week(self) -> bool {
        use Kind::*;
        matches!(
            self,
            MinPerDay
                | MinDays
                | MaxGapsPerDay
                | MaxGapsPerWeek
                | FairGaps
                | NoLoneLessons
                | StartEarly
        )
    }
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
    /// The second label of `PauseBetween`, which sees lessons with either.
    pub then: Option<String>,
    /// The rooms of `UseRooms`.
    pub rooms: Vec<RoomId>,
    /// Units that a `Shape` or `Route` rule forgives each person in each week.
    pub tolerance: u32,
    /// `None` makes the rule hard, and zero turns it off.
    pub weight: Option<Weight>,
    pub origin: Origin,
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
        }
    }

    pub fn is_hard(&self) -> bool {
        self.weight.is_none()
    }

    /// Whether `only` and `then` let the rule see this lesson.
    pub fn sees(&self, lesson: &Lesson) -> bool {
        self.only.as_ref().is_none_or(|only| {
            [only].into_iter().chain(&self.then).any(|label| lesson.has_label(label))
        })
    }
}
