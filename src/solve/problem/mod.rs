//! The model, or a part of its facts, in the terms that every search shares.
//!
//! A variable is a meeting, and a value is a [`Place`]. Weeks are reduced to *layers*, the sets of
//! weeks that nothing tells apart. Whatever concerns one meeting alone is folded into its
//! [`Variant`]s. The rest is "not at the same time" ([`Clique`]s), rules on two meetings
//! ([`Link`]s) and rules on a week ([`Diary`]).

mod booking;
mod checks;
mod cliques;
mod diaries;
mod excuses;
mod layers;
mod links;
mod part;
mod room_diaries;
mod rooms;
mod sensitivity;
pub(crate) mod single;
mod teaching;
mod teams;
mod translate;
mod variants;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use crate::rules::{NO_ROOM, Place};
pub(crate) use booking::{Booking, Parts};
pub(crate) use checks::{Check, Limit, Measure};
pub(crate) use cliques::Clique;
pub(crate) use diaries::{Diary, Membership};
pub(crate) use layers::Layers;
pub(crate) use links::{Link, Linked};
pub(crate) use part::Part;
pub(crate) use rooms::{NO_BUILDING, Rooms};
pub(crate) use sensitivity::{Sensitivity, sensitivities};
pub(crate) use variants::Variant;

use crate::model::{AtomId, Holder, Lesson, LessonId, Model, Person, RoomId, Rule, RuleId, Scope};

/// Whether weighted rules are compiled too. Deciding needs only the hard ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preferences {
    Ignored,
    Priced,
}

/// Whose week or whose "not at the same time" something is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    /// This person, and any other students with just the same lessons.
    Person(Person),
    /// Lessons that this rule names.
    Rule(RuleId),
    /// The meetings that have this room as their first.
    Room(RoomId),
}

/// A lesson that is part of the problem.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub lesson: LessonId,
    pub events: Range<usize>,
    pub duration: usize,
    pub seats: u32,
    pub atoms: Vec<AtomId>,
    /// Every layer that one of its meetings could run in.
    pub layers: u64,
    /// Whether its variants differ in `team` or `pinning`, on which all of its meetings must agree.
    pub has_choices: bool,
    /// The cliques that hold it, whichever team teaches.
    pub cliques: Vec<u32>,
    /// Rows that clash with it only for some teams. [`CompiledProblem::share_lecturer`] tells.
    pub team_rivals: Vec<u32>,
    /// The rows that a rule on two meetings ties it to, itself included.
    pub linked: Vec<Linked>,
    pub diaries: Vec<Membership>,
    /// Rules on one meeting that its variants do not account for: the weighted ones, and hard ones
    /// for certain rooms.
    pub singles: Vec<RuleId>,
    /// See [`CompiledProblem::rivals`].
    rivals: Vec<u32>,
    crowds: Vec<u32>,
}

/// One meeting of a row: a variable.
#[derive(Clone, Debug)]
pub(crate) struct Event {
    pub row: usize,
    /// Its `n`, counted from 1.
    pub number: usize,
    /// Its variants in [`CompiledProblem::variants`]. Meetings with the same range are
    /// interchangeable.
    pub variants: Range<usize>,
}

#[derive(Clone)]
pub(crate) struct CompiledProblem<'m> {
    pub model: &'m Model,
    pub days: usize,
    pub periods: usize,
    pub layers: Layers,
    pub rooms: Rooms,
    /// In the order of the model's lessons.
    pub rows: Vec<Row>,
    pub events: Vec<Event>,
    pub variants: Vec<Variant>,
    pub cliques: Vec<Clique>,
    pub diaries: Vec<Diary>,
    /// For each room, its diary if it has one. Empty if none has. Rows do not list these.
    diary_of_room: Vec<Option<u32>>,
    /// Each day's breaks, in any week.
    pub breaks: Vec<u64>,
}

impl<'m> CompiledProblem<'m> {
    pub fn new(model: &'m Model, part: &Part, preferences: Preferences) -> CompiledProblem<'m> {
        CompiledProblem::with_variants_of(model, part, preferences, part)
    }

    /// The variants keep only the closures and pins of `confining`. The caller sees to the others.
    pub fn with_variants_of(
        model: &'m Model,
        part: &Part,
        preferences: Preferences,
        confining: &Part,
    ) -> CompiledProblem<'m> {
        let calendar = &model.calendar;
        let lessons = part.lessons(model);
        let rules = part.rules(model, preferences);
        let layers = Layers::new(model, part, &lessons, &rules);
        let mut problem = CompiledProblem {
            model,
            days: calendar.days.len(),
            periods: calendar.periods,
            rooms: Rooms::new(model, part, &layers),
            layers,
            rows: lessons.iter().map(|&lesson| Row::new(model, lesson)).collect(),
            events: Vec::new(),
            variants: Vec::new(),
            cliques: Vec::new(),
            diaries: Vec::new(),
            diary_of_room: Vec::new(),
            breaks: (0..calendar.days.len())
                .map(|day| calendar.breaks.periods(day, calendar.term()))
                .collect(),
        };
        let attendance = Attendance::new(&problem);
        variants::add(&mut problem, confining, &rules, &attendance);
        cliques::add(&mut problem, &rules, &attendance);
        links::add(&mut problem, &rules, &attendance);
        diaries::add(&mut problem, part, &rules, &attendance);
        room_diaries::add(&mut problem, &rules);
        problem
    }

    pub fn row_of(&self, lesson: LessonId) -> Option<usize> {
        self.rows.binary_search_by_key(&lesson, |row| row.lesson).ok()
    }

    pub fn lesson_of(&self, row: usize) -> &'m Lesson {
        &self.model.lessons[self.rows[row].lesson]
    }

    pub fn variants_of(&self, event: usize) -> &[Variant] {
        &self.variants[self.events[event].variants.clone()]
    }

    /// The first rooms of all of an event's variants. `NO_ROOM` leads where it needs none.
    pub fn rooms_of(&self, event: usize) -> Arc<[u16]> {
        match self.variants_of(event) {
            [first, others @ ..]
                if others.iter().all(|variant| Arc::ptr_eq(&variant.rooms, &first.rooms)) =>
            {
                first.rooms.clone()
            }
            variants => {
                let mut rooms: Vec<u16> =
                    variants.iter().flat_map(|variant| variant.rooms.iter().copied()).collect();
                rooms.sort_unstable_by_key(|room| room.wrapping_add(1));
                rooms.dedup();
                rooms.into()
            }
        }
    }

    /// Whether two events are interchangeable.
    pub fn are_twins(&self, event: usize, other: usize) -> bool {
        self.events[event].row == self.events[other].row
            && self.events[event].variants == self.events[other].variants
    }

    /// The variants of all of a row's meetings.
    pub fn variants_of_row(&self, row: usize) -> Range<usize> {
        let events = &self.events[self.rows[row].events.clone()];
        events
            .first()
            .zip(events.last())
            .map_or(0..0, |(first, last)| first.variants.start..last.variants.end)
    }

    /// The meetings of some rows.
    pub fn events_of<'a>(&'a self, rows: &'a [u32]) -> impl Iterator<Item = usize> + Clone + 'a {
        rows.iter().flat_map(|&row| self.rows[row as usize].events.clone())
    }

    /// The sets of rows that a rule for lessons binds, each in the order listed.
    fn lesson_sets(&self, rule: &Rule) -> Vec<Vec<u32>> {
        let seen = |row: &usize| rule.sees(self.lesson_of(*row));
        match rule.scope {
            Scope::Lessons => {
                (0..self.rows.len()).filter(seen).map(|row| vec![row as u32]).collect()
            }
            _ => {
                let rows = listed_lessons(self.model, rule)
                    .into_iter()
                    .filter_map(|lesson| self.row_of(lesson));
                Some(rows.map(|row| row as u32).collect())
                    .filter(|rows: &Vec<u32>| !rows.is_empty())
                    .into_iter()
                    .collect()
            }
        }
    }
}

/// The lessons that a rule lists and sees, each once, whether or not they are part of the problem.
fn listed_lessons(model: &Model, rule: &Rule) -> Vec<LessonId> {
    if rule.scope == Scope::AllLessons {
        let is_seen = |lesson: &Lesson| rule.sees(lesson) && lesson.meeting_count() > 0;
        return LessonId::all(&model.lessons).filter(|&id| is_seen(&model.lessons[id])).collect();
    }
    let Scope::Listed(holders) = &rule.scope else { return Vec::new() };
    let mut met = rustc_hash::FxHashSet::default();
    let lesson = |holder: &Holder| if let Holder::Lesson(id) = *holder { Some(id) } else { None };
    holders
        .iter()
        .filter_map(lesson)
        .filter(|&id| rule.sees(&model.lessons[id]) && met.insert(id))
        .collect()
}

impl Row {
    fn new(model: &Model, lesson: LessonId) -> Row {
        Row {
            lesson,
            events: 0..0,
            duration: model.lessons[lesson].duration,
            seats: model.seats_needed(lesson),
            atoms: model.atoms_at(lesson),
            layers: 0,
            has_choices: false,
            cliques: Vec::new(),
            team_rivals: Vec::new(),
            linked: Vec::new(),
            diaries: Vec::new(),
            singles: Vec::new(),
            rivals: Vec::new(),
            crowds: Vec::new(),
        }
    }
}

/// The rows that each person attends or could teach. Atoms come first, then lecturers.
struct Attendance {
    atoms: usize,
    rows: Vec<Vec<u32>>,
}

impl Attendance {
    fn new(problem: &CompiledProblem) -> Attendance {
        let atoms = problem.model.students.atoms.len();
        let mut rows = vec![Vec::new(); atoms + problem.model.lecturers.len()];
        for (at, row) in problem.rows.iter().enumerate() {
            let lecturers =
                problem.lesson_of(at).teams.iter().flatten().map(|id| atoms + id.index());
            for person in row.atoms.iter().map(|atom| atom.index()).chain(lecturers) {
                if rows[person].last() != Some(&(at as u32)) {
                    rows[person].push(at as u32);
                }
            }
        }
        Attendance { atoms, rows }
    }

    fn number(&self, person: Person) -> usize {
        match person {
            Person::Students(atom) => atom.index(),
            Person::Lecturer(id) => self.atoms + id.index(),
        }
    }

    fn of(&self, person: Person) -> &[u32] {
        &self.rows[self.number(person)]
    }

    /// Everyone with a row.
    fn people(&self) -> impl Iterator<Item = Person> + '_ {
        let person = |at: usize| match at.checked_sub(self.atoms) {
            None => Person::Students(AtomId(at as u32)),
            Some(lecturer) => Person::Lecturer(crate::model::LecturerId(lecturer as u32)),
        };
        (0..self.rows.len()).filter(|&at| !self.rows[at].is_empty()).map(person)
    }

    /// Those of them whom a scope names, each once.
    fn people_in(&self, model: &Model, scope: &Scope) -> Vec<Person> {
        let mut people: Vec<Person> = match scope {
            Scope::Groups => {
                self.people().filter(|person| matches!(person, Person::Students(_))).collect()
            }
            Scope::Lecturers => {
                self.people().filter(|person| matches!(person, Person::Lecturer(_))).collect()
            }
            Scope::Lessons | Scope::AllLessons => Vec::new(),
            Scope::Listed(holders) => (holders.iter())
                .flat_map(|holder| match *holder {
                    Holder::Group(id) => {
                        model.students.in_group(id).iter().copied().map(Person::Students).collect()
                    }
                    Holder::Lecturer(id) => vec![Person::Lecturer(id)],
                    _ => Vec::new(),
                })
                .filter(|&person| !self.of(person).is_empty())
                .collect(),
        };
        people.sort_unstable();
        people.dedup();
        people
    }
}
