//! Diaries: the weeks that rules look at as a whole, whether a person's or that of some lessons.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::links::{meet_once, pairs_of_rows};
use super::{Attendance, Check, CompiledProblem, Limit, Measure, Owner, Part, listed_lessons};
use super::{excuses, teaching};
use crate::model::{Fact, LessonId, Person, Rule, RuleId};
use crate::rules::set::Limits;
use crate::rules::team::{Takes, Teaching};
use crate::rules::week::Excused;

const FEW_ROWS: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Diary {
    pub owner: Owner,
    /// How many atoms have just this diary. Each pays for the weighted rules.
    pub copies: u32,
    /// Every row that could be in it. Those of a rule are in the order of its list.
    pub rows: Vec<u32>,
    /// Whether its meetings can overlap, as those of different lessons can and those of one person
    /// cannot.
    pub overlapping: bool,
    /// For each day of each layer.
    pub excused: Box<[Excused]>,
    pub hard: Vec<Check>,
    /// Its rules one by one, the weighted ones too.
    pub limits: Vec<Limit>,
}

/// A row's part in a diary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Membership {
    pub diary: u32,
    /// The mask of the teams with which its meetings are in the diary.
    pub teams: u64,
    /// Whether the diary has day masks to keep up.
    pub has_days: bool,
}

pub(super) fn add(
    problem: &mut CompiledProblem,
    part: &Part,
    rules: &[RuleId],
    attendance: &Attendance,
) {
    let model = problem.model;
    let mut limits_of: Vec<Vec<Limit>> = vec![Vec::new(); attendance.rows.len()];
    let mut loosened = None;
    let mut diaries = Vec::new();
    for limit in rules.iter().filter_map(|&id| Limit::new(problem, id)) {
        let (id, rule) = (limit.rule, &model.rules[limit.rule]);
        for person in attendance
            .people_in(model, &rule.scope)
            .into_iter()
            .filter(|_| limit.measure.reads_days())
        {
            if !rule.kind.needs_whole_week()
                || !loosened
                    .get_or_insert_with(|| loosened_people(problem, part, attendance))
                    .contains(&person)
            {
                limits_of[attendance.number(person)].push(limit.clone());
            }
        }
        for (rows, teaching) in lesson_diaries(problem, rule, limit.measure) {
            let limit = Limit { teaching: teaching.map(Arc::new), ..limit.clone() };
            let excused = excuses::of_lessons(problem);
            diaries.push(Diary::new(Owner::Rule(id), rows, excused, vec![limit]));
        }
    }
    let (mut known, demands) = (FxHashMap::default(), excuses::demands(model, attendance));
    for person in attendance.people() {
        for diary in personal_diaries(
            problem,
            part,
            person,
            attendance,
            &limits_of[attendance.number(person)],
            demands.get(&person).map_or(&[], Vec::as_slice),
        ) {
            merge(&mut diaries, &mut known, diary);
        }
    }
    for (at, (diary, _)) in diaries.iter().enumerate() {
        for &row in &diary.rows {
            let membership = Membership {
                diary: at as u32,
                teams: match diary.owner {
                    Owner::Person(person) => problem.teams_with(row as usize, person),
                    Owner::Rule(_) | Owner::Room(_) => u64::MAX,
                },
                has_days: diary.has_days(),
            };
            problem.rows[row as usize].diaries.push(membership);
        }
    }
    problem.diaries = diaries.into_iter().map(|(diary, _)| diary).collect();
}

/// A diary, with the rules that it was made from.
type Draft = (Diary, Vec<RuleId>);
type Likeness = (Vec<u32>, Box<[Excused]>, Vec<RuleId>, usize);

/// Students with the same lessons, closures and rules need one diary between them.
fn merge(diaries: &mut Vec<Draft>, known: &mut FxHashMap<Likeness, usize>, (diary, rules): Draft) {
    if matches!(diary.owner, Owner::Person(Person::Students(_))) {
        let likeness = (diary.rows.clone(), diary.excused.clone(), rules.clone(), diary.hard.len());
        let at = *known.entry(likeness).or_insert(diaries.len());
        if let Some((twin, _)) = diaries.get_mut(at) {
            twin.copies += 1;
            return;
        }
    }
    diaries.push((diary, rules));
}

/// The sets of rows on which a rule needs a diary that is no person's.
fn lesson_diaries(
    problem: &CompiledProblem,
    rule: &Rule,
    measure: Measure,
) -> Vec<(Vec<u32>, Option<Teaching>)> {
    let is_kept = |&lesson: &LessonId| problem.row_of(lesson).is_some();
    if rule.kind.needs_whole_week() && !listed_lessons(problem.model, rule).iter().all(is_kept) {
        return Vec::new();
    }
    let sets = match measure {
        Measure::Route(_) | Measure::InRoom(_) => Vec::new(),
        Measure::Team(kind) => {
            let sets = match kind.takes() {
                Takes::Lessons => teaching::of_lessons(problem, rule),
                Takes::Alternatives => teaching::of_alternatives(problem, rule),
            };
            return sets.into_iter().map(|(rows, teaching)| (rows, Some(teaching))).collect();
        }
        Measure::Partners(kind) => {
            let pairs = pairs_of_rows(problem, rule, kind).into_iter();
            pairs
                .filter(|&pair| !meet_once(problem, pair))
                .map(|(first, second)| vec![first, second])
                .collect()
        }
        Measure::Set(kind) if kind.limits() == Limits::DifferentRooms => {
            let mut sets = problem.lesson_sets(rule);
            sets.retain(|rows| problem.events_of(rows).count() > rule.value as usize);
            sets
        }
        Measure::Week(_) | Measure::Set(_) => problem.lesson_sets(rule),
    };
    // A lesson that a repair drops stays behind without meetings.
    let has_meetings = |rows: &Vec<u32>| problem.events_of(rows).next().is_some();
    sets.into_iter().filter(has_meetings).map(|rows| (rows, None)).collect()
}

/// One diary for all of a person's lessons, and one for each smaller set that a rule's label picks
/// out.
fn personal_diaries(
    problem: &CompiledProblem,
    part: &Part,
    person: Person,
    attendance: &Attendance,
    limits: &[Limit],
    demands: &[&Rule],
) -> Vec<Draft> {
    let (model, all) = (problem.model, attendance.of(person));
    let travels = problem.rooms.has_travel();
    if limits.is_empty() && !travels {
        return Vec::new();
    }
    let mut sets: Vec<(Vec<u32>, Vec<Limit>)> = vec![(all.to_vec(), Vec::new())];
    for limit in limits {
        let seen = all
            .iter()
            .copied()
            .filter(|&row| model.rules[limit.rule].sees(problem.lesson_of(row as usize)));
        match sets.iter_mut().find(|(rows, _)| seen.clone().eq(rows.iter().copied())) {
            Some((_, limits)) => limits.push(limit.clone()),
            None => sets.push((seen.collect(), vec![limit.clone()])),
        }
    }
    let excused = excuses::of_person(problem, part, person, demands);
    let mut drafts: Vec<Draft> = sets
        .into_iter()
        .map(|(rows, limits)| Diary::new(Owner::Person(person), rows, excused.clone(), limits))
        .collect();
    if travels {
        drafts[0].0.hard.push(Check::Travel);
    }
    drafts.retain(|(diary, _)| !diary.rows.is_empty() && diary.hard.len() + diary.limits.len() > 0);
    drafts
}

/// Those who lost a lesson or a closed time, and whom the rules on gaps and short days therefore do
/// not bind.
fn loosened_people(
    problem: &CompiledProblem,
    part: &Part,
    attendance: &Attendance,
) -> FxHashSet<Person> {
    let model = problem.model;
    let mut people = FxHashSet::default();
    if matches!(part, Part::Whole) {
        return people;
    }
    for id in LessonId::all(&model.lessons).filter(|&id| !part.holds(Fact::Lesson(id))) {
        let lesson = &model.lessons[id];
        let atoms = lesson
            .groups
            .iter()
            .flat_map(|&group| model.students.in_group(group))
            .map(|&atom| Person::Students(atom));
        let all = atoms.chain(lesson.teams.iter().flatten().map(|&id| Person::Lecturer(id)));
        people.extend(all.filter(|&person| !attendance.of(person).is_empty()));
    }
    let term = model.calendar.term();
    let keeps_closures = |person: Person| {
        let kept = |day, week| {
            part.closed_for(model, person).fold(0, |all, times| all | times.periods(day, week))
        };
        let mut stated = Part::Whole.closed_for(model, person).flat_map(|times| times.parts());
        stated.all(|(day, weeks, periods)| {
            (weeks & term)
                .numbers()
                .all(|week| periods & !kept(day, crate::model::Weeks::only(week)) == 0)
        })
    };
    let opened: Vec<Person> = attendance
        .people()
        .filter(|person| !people.contains(person) && !keeps_closures(*person))
        .collect();
    people.extend(opened);
    people
}

impl CompiledProblem<'_> {
    /// The mask of the teams with which one of a person's rows is theirs.
    pub fn teams_with(&self, row: usize, person: Person) -> u64 {
        let Person::Lecturer(id) = person else { return u64::MAX };
        let teams = self.lesson_of(row).teams.iter().enumerate();
        teams.filter(|(_, team)| team.contains(&id)).fold(0, |mask, (at, _)| mask | 1 << at)
    }

    /// A row's part in a diary. It has no team if the row does not list the diary.
    #[inline]
    pub fn membership(&self, row: usize, diary: usize) -> Membership {
        let (listed, diary) = (&self.rows[row].diaries, diary as u32);
        let found = listed.binary_search_by_key(&diary, |membership| membership.diary);
        found.map_or(Membership { diary, teams: 0, has_days: false }, |at| listed[at])
    }

    /// The diaries that a meeting of a row has a part in, given its first room.
    #[inline]
    pub fn diaries_at(&self, row: usize, room: u16) -> impl Iterator<Item = usize> {
        self.rows[row]
            .diaries
            .iter()
            .map(|membership| membership.diary as usize)
            .chain(self.diary_of_room(room))
    }

    /// Whether no two of a diary's meetings can overlap: it is one person's, or someone has all of
    /// its lessons.
    pub fn is_one_at_a_time(&self, diary: &Diary) -> bool {
        let holds_all = |&clique: &u32| {
            diary
                .rows
                .iter()
                .all(|row| self.cliques[clique as usize].rows.binary_search(row).is_ok())
        };
        !diary.overlapping || self.rows[diary.rows[0] as usize].cliques.iter().any(holds_all)
    }

    /// Whether a row is in a diary whichever team teaches it.
    pub fn is_surely_in(&self, row: usize, diary: usize) -> bool {
        self.membership(row, diary).teams.trailing_ones() as usize
            >= self.lesson_of(row).teams.len().max(1)
    }

    /// A diary's rows that are in it whichever team teaches them.
    pub fn sure_rows(&self, diary: usize) -> Vec<u32> {
        let rows = self.diaries[diary].rows.iter().copied();
        rows.filter(|&row| self.is_surely_in(row as usize, diary)).collect()
    }
}

impl Diary {
    /// About how many meetings one of its checks reads beyond those of a week. Only a rule for many
    /// lessons has any to speak of.
    #[inline]
    pub fn breadth(&self) -> usize {
        if matches!(self.owner, Owner::Rule(_)) && self.rows.len() > FEW_ROWS {
            self.rows.len()
        } else {
            0
        }
    }

    fn has_days(&self) -> bool {
        matches!(self.owner, Owner::Person(_))
            || self.limits.iter().any(|limit| limit.measure.reads_days())
    }

    fn new(owner: Owner, rows: Vec<u32>, excused: Box<[Excused]>, limits: Vec<Limit>) -> Draft {
        let rules = limits.iter().map(|limit| limit.rule).collect();
        let hard = Check::of(limits.iter().filter(|limit| limit.weight == 0).cloned().collect());
        let overlapping = matches!(owner, Owner::Rule(_)) && rows.len() > 1;
        (Diary { owner, copies: 1, rows, overlapping, excused, hard, limits }, rules)
    }
}
