//! What each meeting could take if it were alone: weeks, team, starts and rooms.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::part::mark;
use super::single;
use super::{Attendance, CompiledProblem, Event, NO_ROOM, Part, Place};
use crate::mask::starts_within;
use crate::model::{
    Fact, Holder, Kind, LecturerId, Lesson, Person, Pin, RoomChoice, RoomId, Rule, RuleId, Scope,
    Weeks, bits, stretch,
};

/// One choice of weeks, team and pins for a meeting, with the starts and rooms that it leaves.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub layers: u64,
    pub length: u8,
    pub team: u8,
    /// Numbers the ways to share the row's pins among its weekly, fortnightly and monthly meetings.
    pub pinning: u16,
    /// A mask for each day. A meeting with nowhere to go has no variant.
    pub starts: Box<[u64]>,
    /// First rooms, the smallest first. `NO_ROOM` leads where the meeting needs none. Equal lists
    /// are often one allocation.
    pub rooms: Arc<[u16]>,
}

impl Variant {
    #[inline]
    pub fn place(&self, day: usize, start: usize, room: u16) -> Place {
        let Variant { layers, length, team, pinning, .. } = *self;
        Place { layers, day: day as u8, start: start as u8, length, team, pinning, room }
    }

    pub fn can_start(&self, day: usize, start: usize) -> bool {
        self.starts.get(day).is_some_and(|starts| starts & stretch(start, 1) != 0)
    }

    /// Each day and period at which it can start.
    pub fn times(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.starts
            .iter()
            .enumerate()
            .flat_map(|(day, &starts)| bits(starts).map(move |start| (day, start)))
    }
}

pub(super) fn add(
    problem: &mut CompiledProblem,
    part: &Part,
    rules: &[RuleId],
    attendance: &Attendance,
) {
    let model = problem.model;
    let covering = single_rules(problem, rules, attendance);
    let seats_are_priced = priced_seats(problem, attendance);
    let mut builder = Builder {
        part,
        room_lists: FxHashMap::default(),
        closed_groups: closed_groups(problem, part),
    };
    for (row, covering) in covering.into_iter().enumerate() {
        let (folded, singles): (Vec<_>, Vec<_>) =
            covering.into_iter().partition(|&id| is_folded(&model.rules[id]));
        problem.rows[row].singles = singles;
        let folded: Vec<&Rule> = folded.iter().map(|&id| &model.rules[id]).collect();
        builder.add_row(problem, row, &folded, !seats_are_priced[row]);
    }
}

/// Whether a variant's starts and rooms can account for the rule.
fn is_folded(rule: &Rule) -> bool {
    rule.is_hard() && single::listed_rooms(rule).next().is_none()
}

/// For each row, the rules on one meeting that can cover it.
fn single_rules(
    problem: &CompiledProblem,
    rules: &[RuleId],
    attendance: &Attendance,
) -> Vec<Vec<RuleId>> {
    let mut covering = vec![Vec::new(); problem.rows.len()];
    for &id in rules.iter().filter(|&&id| matches!(problem.model.rules[id].kind, Kind::Meeting(_)))
    {
        rows_covered(problem, &problem.model.rules[id], attendance)
            .into_iter()
            .for_each(|row| covering[row as usize].push(id));
    }
    covering
}

fn rows_covered(problem: &CompiledProblem, rule: &Rule, attendance: &Attendance) -> Vec<u32> {
    let mut rows: Vec<u32> =
        if rule.scope == Scope::Lessons || single::listed_rooms(rule).next().is_some() {
            (0..problem.rows.len() as u32).collect()
        } else {
            let people = attendance.people_in(problem.model, &rule.scope);
            let attended = people.iter().flat_map(|&person| attendance.of(person)).copied();
            attended.chain(problem.lesson_sets(rule).concat()).collect()
        };
    rows.sort_unstable();
    rows.dedup();
    rows.retain(|&row| rule.sees(problem.lesson_of(row as usize)));
    rows
}

/// The rows for which a weighted `room fits` lifts the hard limit on seats, even with a weight of
/// zero.
fn priced_seats(problem: &CompiledProblem, attendance: &Attendance) -> Vec<bool> {
    let mut priced = vec![false; problem.rows.len()];
    for rule in
        problem.model.rules.iter().filter(|rule| rule.kind.prices_seats() && !rule.is_hard())
    {
        rows_covered(problem, rule, attendance)
            .into_iter()
            .for_each(|row| priced[row as usize] = true);
    }
    priced
}

/// Whether each atom is ever closed, so that lessons with hundreds of groups skip those that are
/// not.
fn closed_groups(problem: &CompiledProblem, part: &Part) -> Vec<bool> {
    let atoms = crate::model::AtomId::all(&problem.model.students.atoms);
    atoms
        .map(|atom| part.closed_for(problem.model, Person::Students(atom)).next().is_some())
        .collect()
}

/// What decides a list of rooms: the lesson's choice and features, and the seats that it must have.
type RoomNeed<'m> = (&'m RoomChoice, &'m [String], u32);

struct Builder<'p, 'm> {
    part: &'p Part,
    room_lists: FxHashMap<RoomNeed<'m>, Arc<[u16]>>,
    closed_groups: Vec<bool>,
}

impl<'m> Builder<'_, 'm> {
    fn add_row(
        &mut self,
        problem: &mut CompiledProblem<'m>,
        row: usize,
        rules: &[&Rule],
        needs_seats: bool,
    ) {
        let lesson = problem.lesson_of(row);
        let pins = if self.part.holds(Fact::Pins(problem.rows[row].lesson)) {
            lesson.pins.as_slice()
        } else {
            &[]
        };
        let pinnings = pinnings(lesson, pins);
        let rooms = self.suitable_rooms(problem, row, needs_seats);
        let (first_event, first_variant) = (problem.events.len(), problem.variants.len());
        for number in 1..=lesson.meeting_count() {
            let is_free = |at: usize| pinnings.iter().all(|pinning| pinning[at].is_none());
            let is_twin = number > 1
                && lesson.cycle(number) == 1
                && is_free(number - 1)
                && is_free(number - 2);
            let from = problem.variants.len();
            let variants = match problem.events.last() {
                Some(twin) if is_twin => twin.variants.clone(),
                _ => {
                    let variants = self.variants(problem, row, number, &pinnings, rules, &rooms);
                    problem.variants.extend(variants);
                    from..problem.variants.len()
                }
            };
            problem.events.push(Event { row, number, variants });
        }
        let row = &mut problem.rows[row];
        row.events = first_event..problem.events.len();
        row.layers =
            problem.variants[first_variant..].iter().fold(0, |all, variant| all | variant.layers);
        row.has_choices = pinnings.len() > 1 || lesson.teams.len() > 1;
    }

    fn suitable_rooms(
        &mut self,
        problem: &CompiledProblem<'m>,
        row: usize,
        needs_seats: bool,
    ) -> Arc<[u16]> {
        let (model, lesson) = (problem.model, problem.lesson_of(row));
        let seats = if needs_seats { problem.rows[row].seats } else { 0 };
        let list =
            self.room_lists.entry((&lesson.rooms, &lesson.features, seats)).or_insert_with(|| {
                let mut rooms = model.rooms_allowed(problem.rows[row].lesson);
                let capacity = |id: RoomId| model.rooms[id].capacity.unwrap_or(u32::MAX);
                rooms.retain(|&id| {
                    capacity(id) >= seats
                        && lesson.features.iter().all(|f| model.rooms[id].features.contains(f))
                });
                rooms.sort_unstable_by_key(|&id| (capacity(id), id));
                rooms.dedup();
                let optional =
                    matches!(lesson.rooms, RoomChoice::NoRoom | RoomChoice::OneOfOrNone(_));
                optional
                    .then_some(NO_ROOM)
                    .into_iter()
                    .chain(rooms.iter().map(|id| id.0 as u16))
                    .collect()
            });
        list.clone()
    }

    fn variants(
        &self,
        problem: &CompiledProblem,
        row: usize,
        number: usize,
        pinnings: &[Vec<Option<Pin>>],
        rules: &[&Rule],
        suitable: &Arc<[u16]>,
    ) -> Vec<Variant> {
        let lesson = problem.lesson_of(row);
        let mut variants = Vec::new();
        for team in 0..lesson.teams.len().max(1) {
            let lecturers = lesson.teams.get(team).map_or(&[][..], Vec::as_slice);
            let rules: Vec<&Rule> = rules
                .iter()
                .copied()
                .filter(|rule| single::covers(problem, rule, row, lecturers))
                .collect();
            let rooms = narrowed(suitable, |room| {
                rules.iter().all(|rule| single::room_units(problem, rule, row, room) == 0)
            });
            for weeks in lesson.week_choices(number) {
                let starts = self.starts(problem, row, lecturers, weeks, &rules);
                let (layers, length) = (problem.layers.of(weeks), lesson.duration as u8);
                let free = Variant {
                    layers,
                    length,
                    team: team as u8,
                    pinning: 0,
                    starts,
                    rooms: rooms.clone(),
                };
                for (pinning, pins) in pinnings.iter().enumerate() {
                    let variant = Variant { pinning: pinning as u16, ..free.clone() };
                    variants.extend(
                        pinned(variant, pins[number - 1], weeks)
                            .and_then(|variant| in_open_rooms(problem, variant)),
                    );
                }
            }
        }
        variants
    }

    fn starts(
        &self,
        problem: &CompiledProblem,
        row: usize,
        team: &[LecturerId],
        weeks: Weeks,
        rules: &[&Rule],
    ) -> Box<[u64]> {
        let (model, row) = (problem.model, &problem.rows[row]);
        let students = row
            .atoms
            .iter()
            .filter(|atom| self.closed_groups[atom.index()])
            .map(|&atom| Person::Students(atom));
        let people = students.chain(team.iter().map(|&id| Person::Lecturer(id)));
        let layers = problem.layers.of(weeks);
        let mut days = vec![0; problem.days].into_boxed_slice();
        (people.flat_map(|person| self.part.closed_for(model, person)))
            .chain(self.part.closed(model, Holder::Lesson(row.lesson)))
            .chain([&model.calendar.breaks])
            .for_each(|times| mark(&mut days, times, weeks));
        for (day, mask) in days.iter_mut().enumerate() {
            *mask = starts_within(!*mask & model.calendar.whole_day(), row.duration);
            for (rule, layer) in
                rules.iter().flat_map(|rule| bits(layers).map(move |at| (rule, at)))
            {
                *mask &= single::starts(rule, day, problem.layers.weeks[layer], row.duration);
            }
        }
        days
    }
}

/// The rooms that pass, in the same allocation if all do.
fn narrowed(rooms: &Arc<[u16]>, passes: impl Fn(u16) -> bool) -> Arc<[u16]> {
    if rooms.iter().all(|&room| passes(room)) {
        rooms.clone()
    } else {
        rooms.iter().copied().filter(|&room| passes(room)).collect()
    }
}

fn pinned(mut variant: Variant, pin: Option<Pin>, weeks: Weeks) -> Option<Variant> {
    let Some(pin) = pin else { return Some(variant) };
    for (day, starts) in variant.starts.iter_mut().enumerate() {
        *starts &= if day == pin.day { stretch(pin.period, 1) } else { 0 };
    }
    variant.rooms =
        narrowed(&variant.rooms, |room| pin.room.is_none_or(|id| id.0 == u32::from(room)));
    weeks.within(pin.weeks).then_some(variant)
}

/// Drops the starts at which all of the variant's rooms are closed, and the variant if none is
/// left.
fn in_open_rooms(problem: &CompiledProblem, mut variant: Variant) -> Option<Variant> {
    for (day, starts) in variant.starts.iter_mut().enumerate() {
        let mut roomless = *starts;
        for &room in variant.rooms.iter() {
            roomless &= !starts_within(
                !problem.rooms.closed(room, variant.layers, day),
                variant.length.into(),
            );
            if roomless == 0 {
                break;
            }
        }
        *starts &= !roomless;
    }
    variant.starts.iter().any(|&starts| starts != 0).then_some(variant)
}

/// Every different way to give each pin its own meeting, as a pin or none for each meeting.
/// Weekly meetings are interchangeable, so they take their pins in order.
fn pinnings(lesson: &Lesson, pins: &[Pin]) -> Vec<Vec<Option<Pin>>> {
    let (meetings, weekly) = (lesson.meeting_count(), lesson.quarters as usize / 4);
    let suits = |number: usize, pin: &Pin| {
        lesson.week_choices(number).iter().any(|weeks| weeks.within(pin.weeks))
    };
    let mut tails: Vec<Vec<Option<usize>>> = vec![Vec::new()];
    for number in weekly + 1..=meetings {
        let choices =
            || (0..pins.len()).filter(|&at| suits(number, &pins[at])).map(Some).chain([None]);
        let longer = |tail: &Vec<Option<usize>>| -> Vec<_> {
            choices()
                .filter(|pin| pin.is_none() || !tail.contains(pin))
                .map(|pin| [&tail[..], &[pin]].concat())
                .collect()
        };
        tails = tails.iter().flat_map(longer).collect();
    }
    let complete = |tail: Vec<Option<usize>>| {
        let mut all: Vec<_> = (0..pins.len())
            .filter(|&at| !tail.contains(&Some(at)))
            .map(|at| Some(pins[at]))
            .collect();
        (all.len() <= weekly && all.iter().flatten().all(|pin| suits(1, pin))).then(|| {
            all.resize(weekly, None);
            all.extend(tail.iter().map(|at| at.map(|at| pins[at])));
            all
        })
    };
    tails.into_iter().filter_map(complete).collect()
}
