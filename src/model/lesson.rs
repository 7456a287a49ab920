//! A row of the lessons table: what is taught, to whom, how often, and where it may be.

use super::{Closure, GroupId, LecturerId, Origin, RoomId, Weeks};

/// The rooms that a lesson may take, before seats and features are considered.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum RoomChoice {
    #[default]
    NoRoom,
    /// Any room that is not a combined one.
    Any,
    OneOf(Vec<RoomId>),
    /// One of these, or no room at all.
    OneOfOrNone(Vec<RoomId>),
}

/// Fixes one of a lesson's meetings. No two pins fix the same meeting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pin {
    pub day: usize,
    pub period: usize,
    /// The meeting runs in no week outside these. `Weeks::EVERY` where the pin names none.
    pub weeks: Weeks,
    pub room: Option<RoomId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lesson {
    pub id: String,
    pub subject: String,
    /// The `type` column: lecture, lab and so on.
    pub kind: String,
    pub tags: Vec<String>,
    pub groups: Vec<GroupId>,
    /// One of these teams teaches all the meetings. No team at all is a lesson without lecturers.
    pub teams: Vec<Vec<LecturerId>>,
    /// Meetings a week, times four.
    pub quarters: u32,
    /// Periods in a meeting, at least 1.
    pub duration: usize,
    /// Not empty, and within the term.
    pub weeks: Weeks,
    pub students: Option<u32>,
    pub rooms: RoomChoice,
    pub features: Vec<String>,
    pub closures: Vec<Closure>,
    pub pins: Vec<Pin>,
    pub origin: Origin,
}

impl Lesson {
    /// The solver keeps a set of teams in one word, and tries each way to share out the pins.
    /// Readers refuse more.
    pub const MAX_TEAMS: usize = 64;
    pub const MAX_PINS: usize = 100;

    pub fn meeting_count(&self) -> usize {
        (self.quarters / 4 + (self.quarters % 4).count_ones()) as usize
    }

    /// Every how many weeks meeting `n`, counted from 1, is held: weekly ones come first, then 2,
    /// then 4.
    pub fn cycle(&self, n: usize) -> usize {
        let weekly = (self.quarters / 4) as usize;
        match n {
            _ if n <= weekly => 1,
            _ if n == weekly + 1 && self.quarters & 2 != 0 => 2,
            _ => 4,
        }
    }

    /// The sets of weeks of which meeting `n` takes one.
    pub fn week_choices(&self, n: usize) -> Vec<Weeks> {
        let cycle = self.cycle(n);
        let first_turn = u64::MAX / ((1 << cycle) - 1);
        (0..cycle)
            .map(|turn| self.weeks & Weeks(first_turn << turn))
            .filter(|weeks| !weeks.is_empty())
            .collect()
    }

    /// The periods that it takes in the term, at the most.
    pub fn periods_in_term(&self) -> u64 {
        let weeks = |n| self.week_choices(n).into_iter().map(Weeks::count).max().unwrap_or(0);
        self.duration as u64 * (1..=self.meeting_count()).map(|n| u64::from(weeks(n))).sum::<u64>()
    }

    /// Whether this is the lesson's type or one of its tags.
    pub fn has_label(&self, label: &str) -> bool {
        self.kind == label || self.tags.iter().any(|tag| tag == label)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_and_three_quarters_is_a_weekly_a_fortnightly_and_a_monthly_meeting() {
        let lesson = Lesson { quarters: 7, weeks: Weeks(0b11_1111), ..Lesson::default() };
        assert_eq!(lesson.meeting_count(), 3);
        assert_eq!(lesson.week_choices(1), [Weeks(0b11_1111)]);
        assert_eq!(lesson.week_choices(2), [Weeks(0b01_0101), Weeks(0b10_1010)]);
        assert_eq!(lesson.week_choices(3), [0b01_0001, 0b10_0010, 0b100, 0b1000].map(Weeks));
    }

    #[test]
    fn a_fortnightly_lesson_in_odd_weeks_has_no_choice() {
        let lesson = Lesson { quarters: 2, weeks: Weeks(0b0101), ..Lesson::default() };
        assert_eq!(lesson.week_choices(1), [Weeks(0b0101)]);
    }
}
