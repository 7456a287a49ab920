//! Whom to evict when a meeting breaks a rule on a week: whoever mends the most for their price.

use std::ops::Range;

use super::trial::{EvictionPrice, Trial};
use crate::model::bits;
use crate::rules::set::Limits;
use crate::rules::week::{Fill, Tally, span};
use crate::solve::problem::{Check, Limit, Measure, Owner, Place};

/// One check of one diary in one layer. With a day, only that day can break it.
#[derive(Clone, Copy)]
struct CheckAt<'a> {
    diary: usize,
    check: &'a Check,
    layer: usize,
    day: Option<usize>,
    /// That of the meeting just placed.
    place: Place,
}

impl Trial<'_> {
    /// Evicts until every diary of a meeting just placed can still be completed, and returns the
    /// cost with that. It stops at infinity once the best trial is out of reach.
    pub(super) fn evict_for_diaries(
        &mut self,
        event: usize,
        mut cost: f64,
        price: &impl EvictionPrice,
    ) -> f64 {
        let problem = self.state.problem;
        let (row, place) = (&problem.rows[problem.events[event].row], self.state.places()[event]);
        for diary in problem.diaries_at(problem.events[event].row, place.room) {
            for check in &problem.diaries[diary].hard {
                let day = check.is_daily().then_some(place.day.into());
                for layer in bits(if day.is_some() {
                    place.layers
                } else {
                    check.layers(problem, row.layers)
                }) {
                    let check_at = CheckAt { diary, check, layer, day, place };
                    while let excess @ 1.. = self.excess(check_at) {
                        cost +=
                            self.evict_for_check(check_at, excess, self.best_cost - cost, price);
                        if cost >= self.best_cost {
                            return f64::INFINITY;
                        }
                    }
                }
            }
        }
        cost
    }

    #[inline]
    fn excess(&mut self, CheckAt { diary, check, layer, day, .. }: CheckAt) -> u32 {
        self.work += 3 * self.state.problem.diaries[diary].breadth() as u64;
        match day {
            Some(day) => self.state.excess_on(diary, check, layer, day),
            None => self.state.excess(diary, check, layer),
        }
    }

    /// Evicts one meeting of the diary, or all those of one day, room or row, and returns what that
    /// cost. It is infinite if nothing can go for less than `allowance`.
    fn evict_for_check(
        &mut self,
        check_at: CheckAt,
        excess: u32,
        allowance: f64,
        price: &impl EvictionPrice,
    ) -> f64 {
        self.list_members(check_at, allowance, price);
        self.work += 100 + 20 * self.members.len() as u64;
        if self.members.is_empty() {
            return f64::INFINITY;
        }
        let fill = match check_at.check {
            Check::Fill(fill) if !self.state.problem.diaries[check_at.diary].overlapping => {
                Some((fill, fill.tally(self.state.week(check_at.diary, check_at.layer))))
            }
            _ => None,
        };
        // The price for each unit mended, and the range of members that mends at that price.
        let mut best = (f64::INFINITY, 0..0);
        let mut first = 0;
        while first < self.members.len() {
            let size = self.members[first..]
                .iter()
                .take_while(|member| member.0 == self.members[first].0)
                .count();
            let singles = (first..first + size).map(|at| at..at + 1);
            for range in singles.chain((size > 1).then_some(first..first + size)) {
                let cost: f64 = self.members[range.clone()].iter().map(|member| member.2).sum();
                if cost < allowance && cost < best.0 * f64::from(excess) {
                    let left = match fill {
                        Some((fill, tally)) => self
                            .fill_without(range.clone(), check_at, fill, tally)
                            .unwrap_or(excess),
                        None => self.excess_without(range.clone(), check_at),
                    };
                    let mended = f64::from(excess.saturating_sub(left));
                    if cost < best.0 * mended {
                        best = (cost / mended, range);
                    }
                }
            }
            first += size;
        }
        if best.1.is_empty() && allowance == f64::INFINITY {
            // Where no one eviction helps, two may. That is worth trying only if the meeting has no
            // other place yet.
            let cheapest = (0..self.members.len())
                .min_by(|&a, &b| self.members[a].2.total_cmp(&self.members[b].2));
            best.1 = cheapest.map_or(0..0, |at| at..at + 1);
        }
        if best.1.is_empty() {
            f64::INFINITY
        } else {
            best.1.map(|at| self.evict(self.members[at].1, price)).sum()
        }
    }

    /// The placed meetings that the check looks at and that cost less than `allowance`, batch by
    /// batch.
    fn list_members(
        &mut self,
        CheckAt { diary, check, layer, day, place }: CheckAt,
        allowance: f64,
        price: &impl EvictionPrice,
    ) {
        let (problem, places) = (self.state.problem, self.state.places());
        let mut members = std::mem::take(&mut self.members);
        members.clear();
        let mut offer = |event: usize| {
            let cost = self.price_of(event, price);
            if cost < allowance {
                members.push((batch(check, problem.events[event].row, places[event]), event, cost));
            }
        };
        let own = &problem.diaries[diary];
        // What another team teaches is in the way of a week that is too empty.
        let counts_others = check.limit().is_some_and(|limit| limit.binds_empty_week);
        if !own.overlapping && check.reads_days() && !counts_others {
            for day in day.map_or(0..problem.days, |day| day..day + 1) {
                self.state.events_on(diary, layer, day).for_each(&mut offer);
            }
        } else {
            let matters = |&event: &usize| {
                places[event].is_placed()
                    && day.is_none_or(|day| places[event].day as usize == day)
                    && (!check.is_on_overlap() || places[event].overlaps(place))
            };
            match own.owner {
                Owner::Room(_) => self
                    .state
                    .events_in_room(diary)
                    .iter()
                    .map(|&event| event as usize)
                    .filter(matters)
                    .for_each(offer),
                Owner::Person(_) | Owner::Rule(_) => {
                    problem.events_of(&own.rows).filter(matters).for_each(offer)
                }
            }
            members.sort_unstable_by_key(|member| (member.0, member.1));
        }
        self.members = members;
    }

    fn excess_without(&mut self, members: Range<usize>, check_at: CheckAt) -> u32 {
        let problem = self.state.problem;
        let membership =
            |event: usize| problem.membership(problem.events[event].row, check_at.diary);
        for &(_, event, _) in &self.members[members] {
            self.lifted.push((event, self.state.lift(membership(event), event)));
        }
        let excess = self.excess(check_at);
        for (event, place) in self.lifted.drain(..) {
            self.state.put_back(membership(event), event, place);
        }
        excess
    }

    /// The same for members of one day, from the week's tally. `None` if they lie inside the day,
    /// which mends nothing.
    #[inline]
    fn fill_without(
        &self,
        members: Range<usize>,
        check_at: CheckAt,
        fill: &Fill,
        tally: Tally,
    ) -> Option<u32> {
        let (week, day) = (
            self.state.week(check_at.diary, check_at.layer),
            self.members[members.start].0 as usize,
        );
        let freed = self.members[members]
            .iter()
            .fold(0, |all, member| all | self.state.places()[member.1].periods());
        let (busy, excused) = (week.days[day].busy, &week.excused[day]);
        (span(busy & !freed) != span(busy)).then(|| {
            let tally = tally - fill.of_day(busy, excused) + fill.of_day(busy & !freed, excused);
            fill.shortfall(tally, week.pending + freed.count_ones())
        })
    }
}

/// A number for the meetings that may have to go together before anything is mended.
#[inline]
fn batch(check: &Check, row: usize, place: Place) -> u32 {
    match check.limit() {
        Some(Limit { measure: Measure::Set(kind), .. })
            if kind.limits() == Limits::DifferentRooms =>
        {
            place.room.into()
        }
        Some(Limit { measure: Measure::Team(_), .. } | Limit { binds_empty_week: true, .. }) => {
            row as u32
        }
        _ => place.day.into(),
    }
}
