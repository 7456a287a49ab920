//! The quality page: the cost by rule, who is worst off and why, how full the rooms are, and how
//! the cost fell.

use std::collections::{BTreeMap, BTreeSet};

use askama::Template;

use super::plot::Plot;
use super::{Link, Site, rendered};
use crate::export::costs::{self, RuleCost};
use crate::export::schedules::{Entry, Section, classes};
use crate::export::{File, Frame, Publication, Status, joined};
use crate::model::{Cost, Holder, Meeting, Person};
use crate::verify::{Audit, Charge, Who};

pub(super) const PATH: &str = "quality.html";
const WORST_LISTED: usize = 8;

#[derive(Template)]
#[template(path = "site/quality.html")]
struct QualityPage<'a> {
    frame: Frame<'a>,
    cost: f64,
    rules: Vec<RuleCost>,
    worst: Vec<(String, Vec<Sufferer<'a>>)>,
    days: &'a [String],
    /// For each period, the percentage of rooms in use on each day.
    by_period: Vec<Vec<u32>>,
    /// For each room, the percentage of each day that it is in use, and of the week. The fullest
    /// comes first.
    by_room: Vec<(Link<'a>, Vec<u32>, u32)>,
    plot: Option<Plot>,
}

struct Sufferer<'a> {
    who: Vec<Link<'a>>,
    why: String,
    cost: f64,
}

/// The audit to make the page from. A partial timetable's cost says little, so it gets none.
pub(super) fn audit<'a>(publication: &Publication<'a>) -> Option<&'a Audit> {
    publication.audit.filter(|_| publication.status == Status::Solved)
}

pub(super) fn page(site: &Site) -> askama::Result<Option<File>> {
    let Some(audit) = audit(site.publication) else { return Ok(None) };
    let worst = [("rules.for_groups", true), ("rules.for_lecturers", false)]
        .map(|(key, students)| (site.words.get(key), worst_off(site, audit, students)));
    let (by_period, by_room) = room_use(site);
    let page = QualityPage {
        frame: site.frame(site.words.get("pages.quality"), ""),
        cost: audit.cost.per_week(site.model.calendar.weeks),
        rules: costs::by_rule(site.model, audit),
        worst: worst.into_iter().filter(|(_, people)| !people.is_empty()).collect(),
        days: &site.model.calendar.days,
        by_period,
        by_room,
        plot: Plot::of(site.publication.trace, site.words),
    };
    rendered(PATH, &page).map(Some)
}

fn worst_off<'a>(site: &Site<'a>, audit: &Audit, students: bool) -> Vec<Sufferer<'a>> {
    let mut charges: BTreeMap<Person, Vec<&Charge>> = BTreeMap::new();
    for charge in audit.charges.iter().filter(|charge| charge.cost.0 > 0) {
        if let Who::Person(person) = charge.who
            && matches!(person, Person::Students(_)) == students
        {
            charges.entry(person).or_default().push(charge);
        }
    }
    let total = |charges: &[&Charge]| {
        Cost(charges.iter().map(|charge| charge.cost.0).fold(0, i64::saturating_add))
    };
    let mut people: Vec<_> = charges.into_iter().collect();
    people.sort_by_cached_key(|(_, charges)| std::cmp::Reverse(total(charges)));
    let (model, weeks) = (site.model, site.model.calendar.weeks);
    // The subgroups of one class have nearly the same week, so only the worst off speaks for it.
    let (classes, mut listed) = (classes(model), BTreeSet::new());
    people.retain(|(person, _)| match *person {
        Person::Students(atom) => model.students.atoms[atom]
            .groups
            .iter()
            .find(|&id| classes.contains(id))
            .is_none_or(|id| listed.insert(id)),
        Person::Lecturer(_) => true,
    });
    let reason = |charge: &&Charge| {
        let title = costs::title(&model.rules[charge.rule], site.words);
        format!("{title}: {}", site.words.number(charge.units as f64 / weeks as f64))
    };
    let sufferer = |(person, mut charges): (Person, Vec<&Charge>)| {
        charges.sort_by_key(|charge| std::cmp::Reverse(charge.cost));
        let who = match person {
            Person::Lecturer(id) => vec![site.link(Holder::Lecturer(id))],
            Person::Students(atom) => model.students.atoms[atom]
                .leaves
                .iter()
                .map(|&id| site.link(Holder::Group(id)))
                .collect(),
        };
        Sufferer {
            who,
            why: joined(charges.iter().map(reason), " · "),
            cost: total(&charges).per_week(weeks),
        }
    };
    people.into_iter().take(WORST_LISTED).map(sufferer).collect()
}

type ByRoom<'a> = Vec<(Link<'a>, Vec<u32>, u32)>;

/// Counts the weeks in which each plain room is in use, by period and by room, as percentages.
fn room_use<'a>(site: &Site<'a>) -> (Vec<Vec<u32>>, ByRoom<'a>) {
    let (model, calendar) = (site.model, &site.model.calendar);
    let (days, periods) = (calendar.days.len(), calendar.periods);
    let plain = |entry: &&Entry| {
        matches!(entry.holder, Holder::Room(id)
            if model.rooms[id].made_of.is_empty())
    };
    let percent = |used: u32, slots: usize| {
        (100.0 * f64::from(used) / (slots * calendar.weeks) as f64).round() as u32
    };
    let mut by_period = vec![vec![0; days]; periods];
    let mut by_room = ByRoom::new();
    for room in site.schedules.section(Section::Rooms).filter(plain) {
        let mut by_day = vec![0; days];
        for &Meeting { lesson, day, period, weeks, .. } in
            room.meetings.iter().map(|&at| &site.meetings[at])
        {
            for row in by_period.iter_mut().skip(period).take(model.lessons[lesson].duration) {
                row[day] += weeks.count();
                by_day[day] += weeks.count();
            }
        }
        let week = percent(by_day.iter().sum(), days * periods);
        by_room.push((
            site.link(room.holder),
            by_day.into_iter().map(|used| percent(used, periods)).collect(),
            week,
        ));
    }
    by_period.iter_mut().flatten().for_each(|used| *used = percent(*used, by_room.len().max(1)));
    by_room.sort_by_key(|(.., week)| std::cmp::Reverse(*week));
    (by_period, by_room)
}
