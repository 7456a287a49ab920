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

mod about;
#[macro_use]
mod kinds;
pub(crate) mod meeting;
pub(crate) mod pair;
mod place;
pub(crate) mod route;
pub(crate) mod set;
pub(crate) mod week;

pub(crate) use about::{About, Also, Aspect, Scale, Sort, Value, When};
pub(crate) use meeting::MeetingKind;
pub(crate) use pair::PairKind;
pub(crate) use place::{NO_ROOM, Place};
pub(crate) use route::RouteKind;
pub(crate) use set::SetKind;
pub(crate) use week::WeekKind;

/// What the `rule` column names, by its shape. Each also has a constant, such as `Kind::MaxPerDay`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Week(WeekKind),
    Route(RouteKind),
    Meeting(MeetingKind),
    Pair(PairKind),
    Set(SetKind),
}

impl Kind {
    pub fn all() -> impl Iterator<Item = Kind> + Clone {
        let shapes = [WeekKind::ALL, RouteKind::ALL, MeetingKind::ALL, PairKind::ALL, SetKind::ALL];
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
        }
    }

    pub fn name(self) -> &'static str {
        self.about().name
    }

    /// See [`About::needs_whole_week`].
    pub fn needs_whole_week(self) -> bool {
        self.about().needs_whole_week
    }

    /// Whether its `tolerance` forgives units in each week.
    pub fn takes_tolerance(self) -> bool {
        matches!(self, Kind::Week(_) | Kind::Route(_))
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
        1 + usize::from(self.as_pair().is_some_and(PairKind::needs_two_rows))
    }
}
