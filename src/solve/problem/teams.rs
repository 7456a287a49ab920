//! What the rules on teams say of one row, for the searches.

use std::cmp::Reverse;

use super::{CompiledProblem, Diary, Limit, Measure, NO_ROOM};
use crate::model::LecturerId;
use crate::rules::team::{Takes, Teaching};

impl Limit {
    fn takes(&self, takes: Takes) -> bool {
        matches!(self.measure, Measure::Team(kind) if kind.takes() == takes)
    }
}

impl CompiledProblem<'_> {
    /// The diary of a row and its lecturers' alternatives, if a rule looks at those.
    pub fn pool_of(&self, row: usize) -> Option<(&Diary, &Teaching)> {
        self.diaries_at(row, NO_ROOM).map(|diary| &self.diaries[diary]).find_map(|diary| {
            let limit = diary.limits.first().filter(|limit| limit.takes(Takes::Alternatives))?;
            Some((diary, limit.teaching.as_deref()?))
        })
    }

    /// The other rows that a rule wants taught like this one, each with its team that is most like
    /// `team`.
    pub fn teams_to_match(&self, row: usize, team: u8) -> impl Iterator<Item = (usize, u8)> {
        let is_tie = |limit: &Limit| limit.takes(Takes::Lessons);
        let diaries = self.diaries_at(row, NO_ROOM).map(|diary| &self.diaries[diary]);
        let rows = diaries
            .filter(move |diary| diary.limits.iter().any(is_tie))
            .flat_map(|diary| &diary.rows);
        rows.map(|&other| other as usize).filter(move |&other| other != row).filter_map(
            move |other| {
                let wanted = self.lesson_of(row).teams.get(team as usize)?;
                let shared =
                    |team: &[LecturerId]| team.iter().filter(|id| wanted.contains(id)).count();
                let teams =
                    (0..).zip(&self.lesson_of(other).teams).filter(|(_, team)| shared(team) > 0);
                teams
                    .max_by_key(|(_, team)| (shared(team), Reverse(team.len())))
                    .map(|(at, _)| (other, at))
            },
        )
    }
}
