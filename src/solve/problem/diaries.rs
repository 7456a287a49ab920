//! Diaries: the weeks that rules look at as a whole, whether a person's or that of some lessons.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::links::{meet_once, paired_rows};
use super::{Attendance, CompiledProblem, Owner, Part, listed_lessons};
use crate::model::{Fact, Family, Kind, LessonId, Person, Rule, RuleId};
use crate::solve::rules::fill::Fill;

/// A rule as it applies to a diary.
#[derive(Clone, Debug)]
pub(crate) struct Limit {
    pub rule: RuleId,
    pub kind: Kind,
    pub value: u32,
    pub tolerance: u32,
    /// A mask for each day of each layer.
    pub when: Arc<[u64]>,
    /// Whether the rule has no `when`, so that those masks are whole days.
    pub always: bool,
    /// For `PauseBetween`, whether each row has the first label and the second. Otherwise empty.
    pub labels: Arc<[(bool, bool)]>,
    /// Zero for a hard rule.
    pub weight: i64,
}

/// Something that must hold in each layer of a diary.
#[derive(Clone, Debug)]
pub(crate) enum Check {
    Limit(Limit),
    /// All of the diary's rules that need periods to be filled, which bound far better together
    /// than apart.
    Fill(Fill),
    Travel,
}

#[derive(Clone, Debug)]
pub(crate) struct Diary {
    pub owner: Owner,
    /// How many atoms have just this diary. Each pays for the weighted rules.
    pub copies: u32,
    /// Every row that could be in it. For `RightBefore`, the earlier one is first.
    pub rows: Vec<u32>,
    /// Whether its meetings can overlap, as those of different lessons can and those of one person
    /// cannot.
    pub overlapping: bool,
    /// The periods that are not gaps, as a mask for each day of each layer.
    pub excused: Box<[u64]>,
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
    for &id in rules.iter().filter(|&&id| is_weekly(model.rules[id].kind)) {
        let (rule, limit) = (&model.rules[id], Limit::new(problem, id));
        for person in attendance
            .people_in(model, &rule.scope)
            .into_iter()
            .filter(|_| rule.kind.family() != Family::Relation)
        {
            if !rule.kind.needs_whole_week()
                || !loosened
                    .get_or_insert_with(|| loosened_people(problem, part, attendance))
                    .contains(&person)
            {
                limits_of[attendance.number(person)].push(limit.clone());
            }
        }
        for rows in lesson_diaries(problem, rule) {
            let excused = problem.layers.masks([&model.calendar.breaks]).into();
            diaries.push(Diary::new(Owner::Rule(id), rows, excused, vec![limit.clone()]));
        }
    }
    let mut known = FxHashMap::default();
    for person in attendance.people() {
        for diary in personal_diaries(
            problem,
            part,
            person,
            attendance,
            &limits_of[attendance.number(person)],
        ) {
            merge(&mut diaries, &mut known, diary);
        }
    }
    for (at, (diary, _)) in diaries.iter().enumerate() {
        for &row in &diary.rows {
            let membership =
                Membership { diary: at as u32, teams: teams_in(problem, row, diary.owner) };
            problem.rows[row as usize].diaries.push(membership);
        }
    }
    problem.diaries = diaries.into_iter().map(|(diary, _)| diary).collect();
}

fn is_weekly(kind: Kind) -> bool {
    matches!(kind.family(), Family::Shape | Family::Route)
        || matches!(kind, Kind::SameRoom | Kind::MaxAtOnce | Kind::SameTime | Kind::RightBefore)
}

/// A diary, with the rules that it was made from.
type Draft = (Diary, Vec<RuleId>);
type Likeness = (Vec<u32>, Box<[u64]>, Vec<RuleId>, usize);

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

/// The sets of rows on which a rule for lessons needs a diary.
fn lesson_diaries(problem: &CompiledProblem, rule: &Rule) -> Vec<Vec<u32>> {
    let is_whole = || {
        listed_lessons(problem.model, rule).iter().all(|&lesson| problem.row_of(lesson).is_some())
    };
    let mut sets = match rule.kind {
        Kind::SameTime | Kind::RightBefore => {
            let pairs =
                paired_rows(problem, rule).into_iter().filter(|&pair| !meet_once(problem, pair));
            pairs.map(|(first, second)| vec![first, second]).collect()
        }
        kind if kind.family() == Family::Route || kind.needs_whole_week() && !is_whole() => {
            Vec::new()
        }
        _ => problem.lesson_sets(rule),
    };
    if rule.kind == Kind::SameRoom {
        sets.retain(|rows| problem.events_of(rows).count() > rule.value as usize);
    }
    sets
}

/// One diary for all of a person's lessons, and one for each smaller set that a rule's label picks
/// out.
fn personal_diaries(
    problem: &CompiledProblem,
    part: &Part,
    person: Person,
    attendance: &Attendance,
    limits: &[Limit],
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
    let excused: Box<[u64]> =
        problem.layers.masks(part.closed_for(model, person).chain([&model.calendar.breaks])).into();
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

fn teams_in(problem: &CompiledProblem, row: u32, owner: Owner) -> u64 {
    let Owner::Person(Person::Lecturer(id)) = owner else { return u64::MAX };
    let teams = problem.lesson_of(row as usize).teams.iter().enumerate();
    teams.filter(|(_, team)| team.contains(&id)).fold(0, |mask, (at, _)| mask | 1 << at)
}

impl CompiledProblem<'_> {
    /// A row's part in a diary. It has no team if the row is never there.
    pub fn membership(&self, row: usize, diary: usize) -> Membership {
        let membership =
            self.rows[row].diaries.iter().find(|membership| membership.diary as usize == diary);
        membership.copied().unwrap_or(Membership { diary: diary as u32, teams: 0 })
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
}

impl Check {
    /// The limit, if this is one that forgives nothing.
    pub fn strict_limit(&self) -> Option<&Limit> {
        match self {
            Check::Limit(limit) if limit.tolerance == 0 => Some(limit),
            _ => None,
        }
    }

    /// See [`Kind::needs_whole_week`].
    pub fn needs_whole_week(&self) -> bool {
        match self {
            Check::Limit(limit) => limit.kind.needs_whole_week(),
            Check::Fill(_) => true,
            Check::Travel => false,
        }
    }

    /// Whether each day keeps it or breaks it by itself, whatever is still to be placed.
    #[inline]
    pub fn is_daily(&self) -> bool {
        use Kind::*;
        match self {
            Check::Limit(Limit { tolerance: 0, kind, .. }) => matches!(
                kind,
                MaxPerDay
                    | MaxMeetingsPerDay
                    | MaxInARow
                    | FreePeriod
                    | MaxDayLength
                    | MaxBuildingChanges
                    | TimeToChangeBuilding
                    | MaxRoomChanges
                    | TimeToChangeRoom
                    | PauseBetween
            ),
            check => matches!(check, Check::Travel),
        }
    }
}

impl Limit {
    fn new(problem: &CompiledProblem, id: RuleId) -> Limit {
        let rule = &problem.model.rules[id];
        let when = match &rule.when {
            Some(times) => problem.layers.masks([times]),
            None => vec![problem.model.calendar.whole_day(); problem.layers.count() * problem.days],
        };
        let has = |row, label: &Option<String>| {
            label.as_ref().is_none_or(|label| problem.lesson_of(row).has_label(label))
        };
        let labelled = if rule.kind == Kind::PauseBetween { problem.rows.len() } else { 0 };
        let labels =
            (0..labelled).map(|row| (has(row, &rule.only), has(row, &rule.then))).collect();
        let tolerance = if rule.kind.family() == Family::Relation { 0 } else { rule.tolerance };
        let weight = rule.weight.map_or(0, |weight| weight.0);
        Limit {
            rule: id,
            kind: rule.kind,
            value: rule.value,
            tolerance,
            when: when.into(),
            always: rule.when.is_none(),
            labels,
            weight,
        }
    }
}

impl Diary {
    fn new(owner: Owner, rows: Vec<u32>, excused: Box<[u64]>, limits: Vec<Limit>) -> Draft {
        let rules = limits.iter().map(|limit| limit.rule).collect();
        let (fill, others) =
            Fill::gather(limits.iter().filter(|limit| limit.weight == 0).cloned().collect());
        let hard = others.into_iter().map(Check::Limit).chain(fill.map(Check::Fill)).collect();
        let overlapping = matches!(owner, Owner::Rule(_)) && rows.len() > 1;
        (Diary { owner, copies: 1, rows, overlapping, excused, hard, limits }, rules)
    }
}
