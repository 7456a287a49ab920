//! The meetings that a person's day may have, as literals, and the clauses that several rules
//! share.

use std::collections::BTreeMap;

use super::Visit;
use crate::rules::Breaches;
use crate::sat::{Formula, Lit};

/// Each meeting that a day may have, and whether it has. No two that overlap are both there.
pub(crate) type VisitLits = Vec<(Lit, Visit)>;

/// By period and site, whether a meeting there starts, or ends, at that period.
pub(crate) type SiteLits = BTreeMap<u8, BTreeMap<u16, Lit>>;

/// Meetings that `key` gives no period and site are passed over.
pub(crate) fn site_lits(
    day: &VisitLits,
    formula: &mut Formula,
    key: impl Fn(Visit) -> Option<(u8, u16)>,
) -> SiteLits {
    let mut lists: BTreeMap<(u8, u16), Vec<Lit>> = BTreeMap::new();
    for &(lit, visit) in day {
        key(visit).into_iter().for_each(|key| lists.entry(key).or_default().push(lit));
    }
    let mut lits = SiteLits::new();
    for ((period, site), list) in lists {
        lits.entry(period).or_default().insert(site, formula.any(list));
    }
    lits
}

/// Whether one of the first sites holds, and a different one of the second.
fn differ(first: &BTreeMap<u16, Lit>, second: &BTreeMap<u16, Lit>, formula: &mut Formula) -> Lit {
    let both = first.iter().filter_map(|(site, &lit)| Some([lit, *second.get(site)?]));
    let stays: Vec<Lit> = both.map(|both| formula.all(both)).collect();
    let is_there = [first, second].map(|sites| formula.any(sites.values().copied()));
    let stays = formula.any(stays);
    formula.all([is_there[0], is_there[1], !stays])
}

/// For each period, whether a meeting starts there at another site than the last one had.
pub(super) fn change_lits(
    day: &VisitLits,
    formula: &mut Formula,
    site: impl Fn(Visit) -> Option<u16>,
) -> Vec<Lit> {
    let (mut last, mut changes) = (BTreeMap::new(), Vec::new());
    for starts in site_lits(day, formula, |visit| Some((visit.start, site(visit)?))).into_values() {
        changes.push(differ(&last, &starts, formula));
        let is_busy = formula.any(starts.values().copied());
        last.values_mut().for_each(|was| *was = formula.all([*was, !is_busy]));
        for (site, starts) in starts {
            let was = last.entry(site).or_insert(Lit::FALSE);
            *was = formula.any([*was, starts]);
        }
    }
    changes
}

pub(super) fn daily_change_clauses(
    most: u32,
    week: &[VisitLits],
    breaches: &mut Breaches,
    site: impl Fn(Visit) -> Option<u16> + Copy,
) {
    for day in week {
        let changes = change_lits(day, breaches, site);
        breaches.beyond(&changes, most);
    }
}

pub(super) fn weekly_change_clauses(
    most: u32,
    week: &[VisitLits],
    breaches: &mut Breaches,
    site: impl Fn(Visit) -> Option<u16> + Copy,
) {
    let changes: Vec<Lit> = week.iter().flat_map(|day| change_lits(day, breaches, site)).collect();
    breaches.beyond(&changes, most);
}

/// A unit for each two meetings of a day with fewer than `least` periods between them, where the
/// site that `from` gives the earlier is not the one that `to` gives the later.
pub(super) fn hurried_change_clauses(
    least: u32,
    week: &[VisitLits],
    breaches: &mut Breaches,
    [from, to]: [fn(Visit) -> Option<u16>; 2],
) {
    for day in week {
        let ends = site_lits(day, breaches, |visit| Some((visit.end, from(visit)?)));
        let starts = site_lits(day, breaches, |visit| Some((visit.start, to(visit)?)));
        for (&end, first) in &ends {
            for (_, second) in starts.range(end..).take_while(|it| u32::from(it.0 - end) < least) {
                let is_hurried = differ(first, second, breaches);
                breaches.add([is_hurried]);
            }
        }
    }
}
