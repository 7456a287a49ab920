//! The catalogue of rules: a file for each rule, a folder and a trait for each shape.
//!
//! A rule's file holds all that the program knows of it, and opens with the units by which it is
//! broken. A hard rule holds at zero units. A weighted one costs its weight for each unit, in each
//! week, averaged over the term. The traits have no defaults, so a rule that leaves something
//! unsaid does not compile. `verify` counts the same units again, by itself.
//!
//! While meetings are still to be placed, a count is a lower bound on what any completion must
//! break, and it is exact once all are placed. NRS evicts until it is zero, MAC prunes with it, and
//! the improver prices moves with it.
//!
//! For clause learning, a rule writes the same units once more, as [`Breaches`]. A rule on one
//! meeting or on two need not: its units are asked for each place, or each two.

mod about;
mod breaches;
#[macro_use]
mod kinds;
pub(crate) mod meeting;
pub(crate) mod pair;
mod place;
pub(crate) mod route;
pub(crate) mod set;
pub(crate) mod team;
pub(crate) mod week;

pub(crate) use about::{About, Also, Aspect, Scale, Sort, Value, When};
pub(crate) use breaches::{Breaches, Possible};
pub(crate) use meeting::MeetingKind;
pub(crate) use pair::PairKind;
pub(crate) use place::{NO_ROOM, Place};
pub(crate) use route::RouteKind;
pub(crate) use set::SetKind;
pub(crate) use team::TeamKind;
pub(crate) use week::WeekKind;

/// What the `rule` column names, by its shape. Each also has a constant, such as `Kind::MaxPerDay`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Week(WeekKind),
    Route(RouteKind),
    Meeting(MeetingKind),
    Pair(PairKind),
    Set(SetKind),
    Team(TeamKind),
}

impl Kind {
    pub fn all() -> impl Iterator<Item = Kind> + Clone {
        let shapes = [
            WeekKind::ALL,
            RouteKind::ALL,
            MeetingKind::ALL,
            PairKind::ALL,
            SetKind::ALL,
            TeamKind::ALL,
        ];
        shapes.into_iter().flatten().copied()
    }

    #[inline]
    pub fn about(self) -> &'static About {
        match self {
            Kind::Week(kind) => kind.about(),
            Kind::Route(kind) => kind.about(),
            Kind::Meeting(kind) => kind.about(),
            Kind::Pair(kind) => kind.about(),
            Kind::Set(kind) => kind.about(),
            Kind::Team(kind) => kind.about(),
        }
    }

    pub fn name(self) -> &'static str {
        self.about().name
    }

    /// See [`About::needs_whole_week`].
    pub fn needs_whole_week(self) -> bool {
        self.about().needs_whole_week
    }

    /// Whether it looks at all that someone has in a day or a week. Only such a rule takes a
    /// `tolerance`.
    pub fn is_on_days(self) -> bool {
        matches!(self, Kind::Week(_) | Kind::Route(_))
    }

    /// Whether it asks for a pleasant week rather than a workable one: it is on someone's days, or
    /// has a number or barred times to ease. Such a rule is the first thing to bend.
    pub fn is_comfort(self) -> bool {
        self.is_on_days()
            || self.about().value != Value::Unused
            || self.about().when == When::Barred
    }

    /// Whether a weighted row of it lifts the hard limit on seats.
    pub fn prices_seats(self) -> bool {
        matches!(self, Kind::Meeting(kind) if kind.prices_seats())
    }

    /// What the hard rule by itself needs filled.
    pub fn fill(self, value: u32) -> week::Fill {
        let mut fill = week::Fill::NOTHING;
        if let Kind::Week(kind) = self {
            kind.join(&mut fill, value);
        }
        fill
    }

    pub fn as_pair(self) -> Option<PairKind> {
        if let Kind::Pair(kind) = self { Some(kind) } else { None }
    }

    /// With fewer names than this in its list, the rule binds nothing.
    pub fn fewest_listed(self) -> usize {
        let needs_two = match self {
            Kind::Pair(kind) => kind.needs_two_rows(),
            Kind::Set(_) => self.is_ordered(),
            Kind::Team(_) => true,
            Kind::Week(_) | Kind::Route(_) | Kind::Meeting(_) => false,
        };
        1 + usize::from(needs_two)
    }

    /// Whether it counts each listed lesson by itself, so that several rows mean the same as one.
    pub fn takes_each_lesson_alone(self) -> bool {
        match self {
            Kind::Meeting(_) => true,
            Kind::Pair(kind) => kind.is_with_others(),
            Kind::Week(_) | Kind::Route(_) | Kind::Set(_) | Kind::Team(_) => false,
        }
    }

    /// Whether it sets the people in its `for` against each other.
    pub fn takes_people_together(self) -> bool {
        matches!(self, Kind::Team(_))
    }

    /// Whether turning its list round changes the rule.
    pub fn is_ordered(self) -> bool {
        match self {
            Kind::Pair(kind) => kind.is_ordered(),
            Kind::Set(kind) => kind.limits() == set::Limits::OrderOfRows,
            Kind::Week(_) | Kind::Route(_) | Kind::Meeting(_) | Kind::Team(_) => false,
        }
    }

    /// Whether it only limits how many meetings overlap. Those of one row never do, so `lessons`
    /// means `all lessons` for it.
    pub fn only_limits_overlap(self) -> bool {
        matches!(self, Kind::Set(kind) if kind.limits() == set::Limits::MeetingsAtOnce)
            || matches!(self, Kind::Pair(kind) if matches!(kind.effect(), pair::Effect::NoOverlap))
    }
}
