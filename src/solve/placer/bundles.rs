//! Meetings that rules tie to one time, or to one block of a day, are one variable of the search.
//!
//! Placed one by one, each would see only its own rivals, and moving one would mean evicting the
//! others.

use crate::model::bits;
use crate::solve::problem::{Check, CompiledProblem, Limit, Link, Measure, NO_ROOM, Place};

/// Tied meetings that can lie in more ways than this stay apart, since each way is priced at every
/// step.
const MOST_LAYOUTS: usize = 12;
/// Likewise if listing the ways takes more tries than this.
const MOST_TRIES: usize = 200_000;

/// One way for a bundle's meetings to lie to each other.
pub(super) struct Layout {
    /// How long after the bundle's start each meeting starts.
    pub offsets: Vec<u8>,
    /// For each day, the starts at which every meeting may be there.
    pub starts: Vec<u64>,
}

pub(super) struct Bundles {
    of_event: Vec<u32>,
    /// The events, bundle after bundle.
    events: Vec<usize>,
    /// Where each bundle begins in `events`, and one more for the end.
    firsts: Vec<usize>,
    /// The layouts of the bundles with several meetings, which come first.
    layouts: Vec<Vec<Layout>>,
}

impl Bundles {
    /// Every meeting by itself, numbered as its event is.
    pub fn apart(problem: &CompiledProblem) -> Bundles {
        Bundles::of(problem, Vec::new())
    }

    pub fn tied(problem: &CompiledProblem) -> Bundles {
        let ties = ties(problem);
        let laid_out = |members: Vec<usize>| {
            let mut layouts = layouts(problem, &members, &ties)?;
            // Rooms are taken in turn, so the meeting with the fewest to choose from goes first.
            let mut order: Vec<usize> = (0..members.len()).collect();
            order.sort_by_key(|&at| problem.variants_of(members[at])[0].rooms.len());
            layouts.iter_mut().for_each(|layout| {
                layout.offsets = order.iter().map(|&at| layout.offsets[at]).collect()
            });
            Some((layouts, order.iter().map(|&at| members[at]).collect()))
        };
        Bundles::of(problem, tied_sets(&ties).into_iter().filter_map(laid_out).collect())
    }

    fn of(problem: &CompiledProblem, tied: Vec<(Vec<Layout>, Vec<usize>)>) -> Bundles {
        let of_event = vec![u32::MAX; problem.events.len()];
        let mut bundles =
            Bundles { of_event, events: Vec::new(), firsts: vec![0], layouts: Vec::new() };
        for (layouts, members) in tied {
            bundles.add(&members);
            bundles.layouts.push(layouts);
        }
        for event in 0..problem.events.len() {
            if bundles.of_event[event] == u32::MAX {
                bundles.add(&[event]);
            }
        }
        bundles
    }

    fn add(&mut self, members: &[usize]) {
        let bundle = self.count() as u32;
        members.iter().for_each(|&event| self.of_event[event] = bundle);
        self.events.extend(members);
        self.firsts.push(self.events.len());
    }

    pub fn count(&self) -> usize {
        self.firsts.len() - 1
    }

    #[inline]
    pub fn of_event(&self, event: usize) -> usize {
        self.of_event[event] as usize
    }

    #[inline]
    pub fn members(&self, bundle: usize) -> &[usize] {
        &self.events[self.firsts[bundle]..self.firsts[bundle + 1]]
    }

    /// `None` for a meeting by itself. Each member of a larger bundle has one variant only.
    pub fn layouts(&self, bundle: usize) -> Option<&[Layout]> {
        self.layouts.get(bundle).map(Vec::as_slice)
    }
}

/// For each event, those that it is tied to, and by what. Nothing at all if there is no tie.
type Ties = Vec<Vec<(usize, Link)>>;

fn ties(problem: &CompiledProblem) -> Ties {
    let mut ties = Ties::new();
    let mut tie = |event: usize, other: usize, link: Link| {
        if event != other
            && problem.variants_of(event).len() == 1
            && problem.variants_of(other).len() == 1
        {
            ties.resize(problem.events.len(), Vec::new());
            ties[event].push((other, link));
        }
    };
    for row in &problem.rows {
        for linked in &row.linked {
            for &link in linked.hard.iter().filter(|link| link.kind.fixes_offsets()) {
                for event in row.events.clone() {
                    problem.rows[linked.row]
                        .events
                        .clone()
                        .for_each(|other| tie(event, other, link));
                }
            }
        }
    }
    for (first, second, link) in paired_twins(problem) {
        tie(first, second, link);
        tie(second, first, Link { leads: false, ..link });
    }
    ties
}

/// Where two rows of equally many interchangeable meetings are paired off, the nth can go with the
/// nth.
fn paired_twins<'a>(
    problem: &'a CompiledProblem,
) -> impl Iterator<Item = (usize, usize, Link)> + 'a {
    let twins = |row: u32| {
        let events = problem.rows[row as usize].events.clone();
        problem.events[events.clone()]
            .windows(2)
            .all(|two| two[0].variants == two[1].variants)
            .then_some(events)
    };
    let pairings = problem.diaries.iter().filter_map(move |diary| match diary.hard.first() {
        Some(&Check::Limit(Limit { rule, measure: Measure::Partners(kind), .. })) => {
            let link = Link { rule, kind, value: 0, leads: true, weight: 0 };
            let (first, second) = (twins(diary.rows[0])?, twins(diary.rows[1])?);
            (first.len() == second.len())
                .then(|| first.zip(second).map(move |(first, second)| (first, second, link)))
        }
        _ => None,
    });
    pairings.flatten()
}

/// The connected sets of two or more, each member after one that it is tied to.
fn tied_sets(ties: &Ties) -> Vec<Vec<usize>> {
    let mut met = vec![false; ties.len()];
    let mut sets = Vec::new();
    for first in 0..ties.len() {
        if ties[first].is_empty() || std::mem::replace(&mut met[first], true) {
            continue;
        }
        let (mut members, mut next) = (vec![first], 0);
        while let Some(&event) = members.get(next) {
            members.extend(
                ties[event]
                    .iter()
                    .map(|tie| tie.0)
                    .filter(|&other| !std::mem::replace(&mut met[other], true)),
            );
            next += 1;
        }
        sets.push(members);
    }
    sets
}

/// `None` if there are too many, or none: apart, at least some of the meetings get a place.
fn layouts(problem: &CompiledProblem, members: &[usize], ties: &Ties) -> Option<Vec<Layout>> {
    let mut layouts: Vec<Layout> = Vec::new();
    let mut tries = 0;
    for day in 0..problem.days {
        let mut partial: Vec<Vec<Place>> = vec![Vec::new()];
        for &event in members {
            let variant = &problem.variants_of(event)[0];
            tries += partial.len() * problem.periods;
            let places = bits(variant.starts[day]).map(|start| variant.place(day, start, NO_ROOM));
            let longer = |earlier: &Vec<Place>| -> Vec<Vec<Place>> {
                let fits = |place: &Place| {
                    members.iter().zip(earlier).all(|(&other, &at)| {
                        go_together(problem, ties, (event, *place), (other, at))
                    })
                };
                places.clone().filter(fits).map(|place| [&earlier[..], &[place]].concat()).collect()
            };
            partial = (tries <= MOST_TRIES).then(|| partial.iter().flat_map(longer).collect())?;
        }
        partial.iter().for_each(|places| note_layout(&mut layouts, places, problem.days));
    }
    (1..=MOST_LAYOUTS).contains(&layouts.len()).then_some(layouts)
}

fn note_layout(layouts: &mut Vec<Layout>, places: &[Place], days: usize) {
    let start = places.iter().map(|place| place.start).min().unwrap_or(0);
    let offsets: Vec<u8> = places.iter().map(|place| place.start - start).collect();
    let at = layouts.iter().position(|layout| layout.offsets == offsets).unwrap_or(layouts.len());
    if at == layouts.len() {
        layouts.push(Layout { offsets, starts: vec![0; days] });
    }
    layouts[at].starts[places[0].day as usize] |= 1 << start;
}

/// Whether two meetings can have these times, rooms and diaries aside.
fn go_together(
    problem: &CompiledProblem,
    ties: &Ties,
    (event, place): (usize, Place),
    (other, at): (usize, Place),
) -> bool {
    let (row, other_row) = (problem.events[event].row, problem.events[other].row);
    let tied = ties[event].iter().filter(|tie| tie.0 == other).map(|tie| &tie.1);
    let linked = problem.rows[row]
        .linked
        .iter()
        .filter(|linked| linked.row == other_row)
        .flat_map(|linked| &linked.hard);
    let are_rivals = || {
        problem.rivals(row).any(|rival| rival == other_row)
            || problem.share_lecturer(row, place, other_row, at)
    };
    !(tied.chain(linked).any(|link| link.is_broken(problem, place, at))
        || row == other_row && !place.agrees_with(at)
        || place.overlaps(at) && are_rivals())
}
