//! Finds today's lesson for each lesson of an earlier timetable, by what it is.
//!
//! An id is only ever one sign among others, since ids are often row numbers.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::lookup::{Content, Lookup};
use super::pairing::{best_first, candidates};
use super::profile::{Part, Profile};
use super::renames::Renames;
use super::shifts;
use crate::model::{Lesson, LessonId, Record, RoomChoice, stretch};

/// What two lessons must share in order to be compared. The surest comes first.
#[derive(Clone, Copy)]
enum Sign {
    /// The subject, the type and the groups.
    Content,
    /// The subject, the type and one of the groups.
    Group,
    /// The subject, the type and the lecturers.
    Teaching,
    /// The subject, the groups and the lecturers.
    AllButType,
}

impl Sign {
    fn keys(self, profile: &Profile) -> Vec<[&[String]; 3]> {
        let [subject, kind, groups, lecturers] = Part::ALL.map(|part| &profile[part]);
        match self {
            Sign::Content => vec![[subject, kind, groups]],
            Sign::Group => groups.chunks(1).map(|group| [subject, kind, group]).collect(),
            Sign::Teaching if lecturers.is_empty() => Vec::new(),
            Sign::Teaching => vec![[subject, kind, lecturers]],
            Sign::AllButType => vec![[subject, groups, lecturers]],
        }
    }
}

/// For each record, what it is today.
pub(super) struct Matches {
    pub lessons: Vec<Option<(LessonId, usize)>>,
    /// Whether the lesson has the record's subject, type and groups, new names aside.
    pub has_same_content: Vec<bool>,
    pub renames: Renames,
}

/// For an audit, in which a name that the input lacks is a fault.
pub(super) fn by_stated_names(records: &[Record], lookup: &Lookup) -> Matches {
    let mut matcher = Matcher::new(records, lookup);
    matcher.take_unchanged();
    [Sign::Content, Sign::Group].into_iter().for_each(|sign| matcher.take_by(sign));
    matcher.finish(Renames::default())
}

pub(super) fn by_any_sign(records: &[Record], lookup: &Lookup) -> Matches {
    let mut matcher = Matcher::new(records, lookup);
    let renames = matcher.rename();
    matcher.take_unchanged();
    for sign in [Sign::Content, Sign::Group, Sign::Teaching, Sign::AllButType] {
        matcher.take_by(sign);
    }
    matcher.take_by_id();
    matcher.finish(renames)
}

struct Matcher<'a> {
    records: &'a [Record],
    lookup: &'a Lookup<'a>,
    /// For each earlier lesson: the places of its records, its profile, and today's lesson.
    places: Vec<Vec<usize>>,
    earlier: Vec<Profile>,
    matched: Vec<Option<LessonId>>,
    today: Vec<(LessonId, Profile)>,
    taken: Vec<bool>,
}

impl<'a> Matcher<'a> {
    fn new(records: &'a [Record], lookup: &'a Lookup<'a>) -> Self {
        let places = by_lesson(records);
        Matcher {
            earlier: places.iter().map(|places| Profile::of_record(&records[places[0]])).collect(),
            matched: vec![None; places.len()],
            today: Profile::of_lessons(lookup.model),
            taken: vec![false; lookup.model.lessons.len()],
            records,
            lookup,
            places,
        }
    }

    /// One for each choice of lecturers, so at least one.
    fn profiles(&self, id: LessonId) -> impl Iterator<Item = &Profile> {
        let own = self.today[self.today.partition_point(|it| it.0 < id)..].iter();
        own.take_while(move |it| it.0 == id).map(|it| &it.1)
    }

    /// Today's lesson with the id of an earlier one.
    fn with_id_of(&self, at: usize) -> Option<LessonId> {
        let id = &self.records[self.places[at][0]].lesson;
        (!id.is_empty()).then(|| self.lookup.lesson(id))?
    }

    fn take(&mut self, at: usize, id: LessonId) {
        (self.matched[at], self.taken[id.index()]) = (Some(id), true);
    }

    fn take_ids_where(&mut self, is_same: impl Fn(&Self, usize, LessonId) -> bool) {
        for at in 0..self.earlier.len() {
            if self.matched[at].is_none()
                && let Some(id) = self.with_id_of(at)
                && !self.taken[id.index()]
                && is_same(self, at, id)
            {
                self.take(at, id);
            }
        }
    }

    fn rename(&mut self) -> Renames {
        let (mut earlier, trusts_ids) =
            (self.earlier.clone(), LazyCell::new(|| self.has_stable_ids()));
        let likeness = |at, id| {
            let agreements = self.agreements(at, id);
            let has_id = self.with_id_of(at) == Some(id) && *trusts_ids;
            agreements.iter().filter(|&&agrees| agrees).count()
                + usize::from(has_id) * agreements.len()
        };
        let model = self.lookup.model;
        let shifts = shifts::find(&earlier, &self.today, model, &|at| self.with_id_of(at));
        let renames = Renames::find(&mut earlier, &self.today, model, shifts, &likeness);
        self.earlier = earlier;
        renames
    }

    /// Whether nearly every id still stands for the same lesson, but for names that are gone.
    fn has_stable_ids(&self) -> bool {
        let pairs = (0..self.earlier.len()).filter_map(|at| Some((at, self.with_id_of(at)?)));
        let (stable, other): (Vec<_>, Vec<_>) = pairs.partition(|&(at, id)| {
            let old = &self.earlier[at];
            let is_gone =
                |part| old[part].iter().any(|it| self.lookup.spelling(part, it).is_none());
            let is_same =
                |new: &Profile| Part::ALL.iter().all(|&it| new[it] == old[it] || is_gone(it));
            self.profiles(id).any(is_same)
        });
        stable.len() > 9 * other.len()
    }

    /// Lessons that agree in everything, and those of a file that gives nothing but ids.
    fn take_unchanged(&mut self) {
        self.take_ids_where(|matcher, at, id| {
            let old = &matcher.earlier[at];
            old[Part::Subject].is_empty()
                || matcher.profiles(id).any(|new| new == old)
                    && matcher.agreements(at, id).iter().all(|&agrees| agrees)
        });
    }

    /// Ids decide what is left, unless the other lessons show that they were numbered anew.
    fn take_by_id(&mut self) {
        let matched = (0..self.matched.len()).filter(|&at| self.matched[at].is_some());
        let (kept, changed): (Vec<_>, Vec<_>) =
            matched.partition(|&at| self.matched[at] == self.with_id_of(at));
        if changed.len() > kept.len() {
            return;
        }
        self.take_ids_where(|matcher, at, id| {
            let old = &matcher.earlier[at];
            matcher.profiles(id).any(|new| {
                old[Part::Subject] == new[Part::Subject] || old[Part::Groups] == new[Part::Groups]
            })
        });
    }

    /// Among very many like lessons one round compares only neighbours, so it goes on until a round
    /// finds nothing.
    fn take_by(&mut self, sign: Sign) {
        while let pairs @ [_, ..] = best_first(self.scored_pairs(sign)).as_slice() {
            pairs.iter().for_each(|&(at, id)| self.take(at, id));
        }
    }

    fn scored_pairs(&self, sign: Sign) -> Vec<((bool, usize, bool), usize, LessonId)> {
        let mut alike: FxHashMap<_, (Vec<usize>, Vec<LessonId>)> = FxHashMap::default();
        for (at, old) in self.earlier.iter().enumerate().filter(|it| self.matched[it.0].is_none()) {
            sign.keys(old).into_iter().for_each(|key| alike.entry(key).or_default().0.push(at));
        }
        for (id, new) in self.today.iter().filter(|it| !self.taken[it.0.index()]) {
            for key in sign.keys(new) {
                if let Some((_, ids)) = alike.get_mut(&key).filter(|it| it.1.last() != Some(id)) {
                    ids.push(*id);
                }
            }
        }
        let pairs = alike.values().flat_map(|(earlier, today)| candidates(earlier, today));
        pairs.map(|(&at, &id)| (self.score(at, id), at, id)).collect()
    }

    /// The lecturers count for most, and the id for least.
    fn score(&self, at: usize, id: LessonId) -> (bool, usize, bool) {
        let lecturers = &self.earlier[at][Part::Lecturers];
        (
            self.profiles(id).any(|new| new[Part::Lecturers] == *lecturers),
            self.agreements(at, id).into_iter().filter(|&agrees| agrees).count(),
            self.with_id_of(at) == Some(id),
        )
    }

    /// In which ways the earlier meetings suit a lesson.
    fn agreements(&self, at: usize, id: LessonId) -> [bool; 7] {
        let (places, lookup, model) = (&self.places[at], self.lookup, self.lookup.model);
        let records = || places.iter().map(|&at| &self.records[at]);
        let (first, lesson) = (&self.records[places[0]], &model.lessons[id]);
        let room = first.rooms.first().and_then(|name| lookup.room(name));
        let starts = || records().map(|record| (lookup.day(&record.day), record.period));
        let is_closed = |day, period| {
            let mut closed = lesson.closures.iter().map(|it| it.closed.periods(day, lesson.weeks));
            closed.any(|periods| periods & stretch(period, 1) != 0)
        };
        [
            first.duration.is_none_or(|duration| duration == lesson.duration),
            places.len() == lesson.meeting_count(),
            records().all(|record| (1..=lesson.meeting_count()).any(|n| suits(record, lesson, n))),
            match &lesson.rooms {
                RoomChoice::NoRoom => first.rooms.is_empty(),
                RoomChoice::Any => !first.rooms.is_empty(),
                RoomChoice::OneOf(rooms) => room.is_some_and(|room| rooms.contains(&room)),
                RoomChoice::OneOfOrNone(rooms) => room.is_none_or(|room| rooms.contains(&room)),
            },
            room.is_none_or(|room| super::start::has_what_it_needs(model, id, room)),
            lesson.pins.iter().all(|pin| starts().any(|it| it == (Some(pin.day), pin.period))),
            starts().all(|(day, period)| day.is_none_or(|day| !is_closed(day, period))),
        ]
    }

    fn finish(self, renames: Renames) -> Matches {
        let count = self.records.len();
        let mut matches =
            Matches { lessons: vec![None; count], has_same_content: vec![false; count], renames };
        for ((places, old), id) in self.places.iter().zip(&self.earlier).zip(&self.matched) {
            let Some(id) = *id else { continue };
            let is_same = self.profiles(id).any(|new| new.has_content_of(old));
            places.iter().for_each(|&at| matches.has_same_content[at] = is_same);
            let give = |at: usize, n| matches.lessons[at] = Some((id, n));
            number_meetings(places, self.records, &self.lookup.model.lessons[id], give);
        }
        matches
    }
}

/// Records with one id, or with none and the same content, are one lesson.
fn by_lesson(records: &[Record]) -> Vec<Vec<usize>> {
    let (mut lessons, mut known) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
    for (at, record) in records.iter().enumerate() {
        let key = (&record.lesson, record.lesson.is_empty().then(|| Content::of_record(record)));
        let place = *known.entry(key).or_insert(lessons.len());
        lessons.resize_with(lessons.len().max(place + 1), Vec::new);
        lessons[place].push(at);
    }
    lessons
}

fn suits(record: &Record, lesson: &Lesson, n: usize) -> bool {
    record.weeks_within(lesson.weeks).is_none_or(|weeks| lesson.week_choices(n).contains(&weeks))
}

/// A meeting keeps its number where its weeks still suit that. Those left over when the numbers run
/// out are gone.
fn number_meetings(
    places: &[usize],
    records: &[Record],
    lesson: &Lesson,
    mut give: impl FnMut(usize, usize),
) {
    let mut free: Vec<usize> = (1..=lesson.meeting_count()).collect();
    let mut waiting = places.to_vec();
    for (same_weeks, same_number) in [(true, true), (true, false), (false, true), (false, false)] {
        waiting.retain(|&at| {
            let record = &records[at];
            let fits = |&n: &usize| {
                (!same_number || record.n == Some(n)) && (!same_weeks || suits(record, lesson, n))
            };
            free.iter().position(fits).map(|place| give(at, free.remove(place))).is_none()
        });
    }
}
