//! A person's days as the meetings that they may have, for the rules on routes and for travel.

use super::Learner;
use super::clashes::taught_in;
use super::rules::looks_at_rooms;
use crate::model::bits;
use crate::rules::RouteKind;
use crate::rules::route::{VisitLits, site_lits};
use crate::sat::Lit;
use crate::solve::problem::{Check, Limit};

impl Learner<'_> {
    /// A diary's days in each layer in which it may have meetings. Without a limit, it is for
    /// travel.
    fn visits(&mut self, diary: usize, limit: Option<&Limit>) -> Vec<Vec<VisitLits>> {
        let problem = self.problem;
        let mut weeks = vec![vec![VisitLits::new(); problem.days]; problem.layers.count()];
        for (row, teams) in taught_in(problem, diary) {
            let places = self.places(row, limit.is_none_or(looks_at_rooms));
            let labels = limit.and_then(|limit| limit.labels.get(row)).copied().unwrap_or_default();
            self.formula.take_work(10 * places.len() as u64);
            for (lit, place) in places.into_iter().filter(|it| teams >> it.1.team & 1 == 1) {
                let visit = (lit, problem.rooms.visit(place, labels));
                bits(place.layers).for_each(|layer| weeks[layer][place.day as usize].push(visit));
            }
        }
        weeks
    }

    pub(super) fn write_route(&mut self, diary: usize, limit: &Limit, kind: RouteKind, guard: Lit) {
        for week in self.visits(diary, Some(limit)) {
            self.forbid(limit, guard, |breaches| kind.clauses(limit.value, &week, breaches));
        }
    }

    pub(super) fn write_travel(&mut self) {
        for (at, diary) in self.problem.diaries.iter().enumerate() {
            let travels = diary.hard.iter().any(|check| matches!(check, Check::Travel));
            if travels && !self.formula.is_cut_short() {
                self.visits(at, None).iter().flatten().for_each(|day| self.write_ways(day));
            }
        }
    }

    fn write_ways(&mut self, day: &VisitLits) {
        let (rooms, calendar) = (&self.problem.rooms, &self.problem.model.calendar);
        let site = |room: Option<u16>| Some(rooms.site(room?));
        let ends = site_lits(day, &mut self.formula, |visit| Some((visit.end, site(visit.room)?)));
        let starts = site_lits(day, &mut self.formula, |it| Some((it.start, site(it.room)?)));
        for (&end, first) in &ends {
            for (&start, second) in starts.range(end..) {
                let pause = calendar.minutes_between(end.into(), start.into());
                for (&from, &leaves) in first.iter().filter(|_| pause < rooms.longest_way) {
                    let far =
                        second.iter().filter(|it| pause < rooms.minutes_between_sites(from, *it.0));
                    far.for_each(|(_, &arrives)| self.formula.not_both(leaves, arrives));
                }
            }
        }
    }
}
