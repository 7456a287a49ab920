//! What kind of cause a conflict has. The conflict is proved already: this only finds the plainest
//! way to tell it.

use super::oracle::problem_of;
use crate::model::{
    Fact, Holder, Kind, Lesson, LessonId, Model, Pin, RoomChoice, RoomId, Rule, RuleId, stretch,
};
use crate::rules::Aspect;
use crate::rules::pair::{Compares, Effect};
use crate::rules::set::Limits;
use crate::solve::counting::{Scarce, Shortage, cover, only_room};
use crate::solve::problem::{Check, CompiledProblem, Diary, Link, Owner};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    /// The lesson is longer than a day.
    TooLong(LessonId),
    /// The largest room that would otherwise do has too few seats.
    NoSeats(LessonId, RoomId),
    /// None of its rooms has its features, or it has no rooms to choose from.
    NoRoom(LessonId),
    /// The conflict's closures and rules leave it no time.
    NoTime(LessonId),
    BadPin(LessonId, PinFault),
    /// Two lessons are pinned to a day and period, and share someone or a room.
    PinsClash([LessonId; 2], (usize, usize), Holder),
    /// A rule makes two lessons start together, and they share someone.
    Together([LessonId; 2], Holder),
    /// Two rules ask opposite things of the same lessons.
    Contradiction([RuleId; 2]),
    /// One rule asks for the same lecturer for all of the lessons, and nobody could teach them all.
    NoCommonLecturer,
    Shortage(Shortage),
    /// An odd number of lessons that each clash with the next, and the periods that they have
    /// between them.
    Ring(Vec<LessonId>, usize),
    /// Each must come or start before the next, and the last before the first.
    Circle(Vec<LessonId>),
    Gaps(Owner, RuleId),
    /// With a lesson that is too short and must be alone on its day, if there is one.
    ShortDays(Owner, RuleId, Option<LessonId>),
    /// No arrangement keeps the conflict's other facts.
    Rules,
    /// Nothing but trying every arrangement shows it.
    Search,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PinFault {
    TooMany,
    /// Two of its own pins overlap.
    Overlap(Pin, Pin),
    /// The conflict's closures or rules forbid this time.
    Closed(Pin),
    Room(RoomId),
    /// The meeting would not end within the day, or does not run in those weeks.
    Misfit,
}

/// With fewer lessons than this, naming what confines them says more than that search was needed.
const FEW: usize = 4;

/// `problem` is made of `facts`, and `shortage` is what counting finds in it.
pub(super) fn diagnose(
    problem: &CompiledProblem,
    facts: &[Fact],
    shortage: Option<Shortage>,
) -> Cause {
    let rules: Vec<RuleId> = facts
        .iter()
        .filter_map(|fact| if let Fact::Rule(id) = *fact { Some(id) } else { None })
        .collect();
    let has_rules = !rules.is_empty() || facts.iter().any(|fact| matches!(fact, Fact::Travel(_)));
    if let Some(Shortage { scarce: Scarce::Place, lessons, .. }) = &shortage {
        return unplaceable(problem.model, facts, lessons[0]);
    }
    (pins_clash(problem, facts)
        .or_else(|| own_pins_clash(problem.model, facts))
        .or_else(|| circle(problem)))
    .or_else(|| shortage.as_ref().and_then(|shortage| plainer_than(problem, shortage)))
    .or_else(|| shortage.map(Cause::Shortage))
    .or_else(|| ring(problem))
    .or_else(|| contradiction(problem.model, facts))
    .or_else(|| together(problem, facts))
    .or_else(|| no_common_lecturer(problem, facts))
    .or_else(|| rules.iter().find_map(|&rule| of_whole_week(problem, rule)))
    .unwrap_or(if has_rules || (problem.rows.len() < FEW && facts.len() > problem.rows.len()) {
        Cause::Rules
    } else {
        Cause::Search
    })
}

fn unplaceable(model: &Model, facts: &[Fact], id: LessonId) -> Cause {
    let lesson = &model.lessons[id];
    let has_features = |&room: &RoomId| {
        lesson.features.iter().all(|feature| model.rooms[room].features.contains(feature))
    };
    let has_seats = |room: RoomId| {
        model.rooms[room].capacity.is_none_or(|seats| seats >= model.seats_needed(id))
    };
    let rooms: Vec<RoomId> = model.rooms_allowed(id).into_iter().filter(has_features).collect();
    let bare = problem_of(model, &[Fact::Lesson(id)]);
    if lesson.duration > model.calendar.periods {
        return Cause::TooLong(id);
    }
    if bare.variants.is_empty() && matches!(lesson.rooms, RoomChoice::Any | RoomChoice::OneOf(_)) {
        match rooms
            .iter()
            .copied()
            .max_by_key(|&room| model.rooms[room].capacity.unwrap_or(u32::MAX))
        {
            None => return Cause::NoRoom(id),
            Some(largest) if !has_seats(largest) => return Cause::NoSeats(id, largest),
            Some(_) => {}
        }
    }
    if !facts.contains(&Fact::Pins(id)) {
        let looks_at_rooms = |rule: &Rule| {
            matches!(rule.kind, Kind::Meeting(_)) && rule.kind.about().looks_at == Aspect::Room
        };
        let is_about_rooms =
            |fact: &Fact| matches!(*fact, Fact::Rule(id) if looks_at_rooms(&model.rules[id]));
        return if facts.iter().any(is_about_rooms) { Cause::Rules } else { Cause::NoTime(id) };
    }
    let unpinned: Vec<Fact> =
        facts.iter().copied().filter(|&fact| fact != Fact::Pins(id)).collect();
    let free = problem_of(model, &unpinned);
    let can_start = |problem: &CompiledProblem, pin: &Pin| {
        problem.variants.iter().any(|variant| variant.can_start(pin.day, pin.period))
    };
    let can_use = |problem: &CompiledProblem, room: RoomId| {
        problem.variants.iter().any(|variant| variant.rooms.contains(&(room.0 as u16)))
    };
    let is_usable = |room: &RoomId| can_use(&bare, *room);
    let is_closed = |pin: &&Pin| {
        can_start(&bare, pin) && !can_start(&free, pin)
            || pin.room.is_some_and(|room| can_use(&bare, room) && !can_use(&free, room))
    };
    let fault = ((lesson.pins.len() > lesson.meeting_count()).then_some(PinFault::TooMany))
        .or_else(|| lesson.pins.iter().find(is_closed).map(|&pin| PinFault::Closed(pin)))
        .or_else(|| {
            lesson
                .pins
                .iter()
                .filter_map(|pin| pin.room)
                .find(|room| !is_usable(room))
                .map(PinFault::Room)
        })
        .or_else(|| {
            lesson
                .pins
                .first()
                .filter(|_| unpinned.len() > 1 && lesson.pins.len() == 1)
                .map(|&pin| PinFault::Closed(pin))
        });
    Cause::BadPin(id, fault.unwrap_or(PinFault::Misfit))
}

/// A lecturer whom both lessons must have, or the smallest of their groups with a student in both.
fn shared_by(model: &Model, [first, second]: [LessonId; 2]) -> Option<Holder> {
    let teams = || model.lessons[first].teams.iter().chain(&model.lessons[second].teams);
    let lecturers = model.lessons[first]
        .teams
        .iter()
        .flatten()
        .filter(|_| !model.lessons[second].teams.is_empty());
    let lecturer = lecturers.copied().find(|id| teams().all(|team| team.contains(id)));
    let (own, others) = (model.atoms_at(first), model.atoms_at(second));
    let is_shared = |atom| own.binary_search(atom).is_ok() && others.binary_search(atom).is_ok();
    let groups = model.lessons[first].groups.iter().chain(&model.lessons[second].groups).copied();
    let groups = groups.filter(|&group| model.students.in_group(group).iter().any(is_shared));
    lecturer.map(Holder::Lecturer).or_else(|| {
        groups.min_by_key(|&group| model.students.in_group(group).len()).map(Holder::Group)
    })
}

fn pins_clash(problem: &CompiledProblem, facts: &[Fact]) -> Option<Cause> {
    let &[Fact::Lesson(first), Fact::Lesson(second), Fact::Pins(_), Fact::Pins(_)] = facts else {
        return None;
    };
    let (model, lessons) = (problem.model, [first, second]);
    let periods = |lesson: LessonId, pin: &Pin| stretch(pin.period, model.lessons[lesson].duration);
    let mut pairs = model.lessons[first]
        .pins
        .iter()
        .flat_map(|own| model.lessons[second].pins.iter().map(move |other| (own, other)));
    pairs.find_map(|(own, other)| {
        (own.day == other.day
            && own.weeks.meets(other.weeks)
            && periods(first, own) & periods(second, other) != 0)
            .then_some(())?;
        let room = |row: usize, pin: &Pin| {
            pin.room.or(only_room(problem, row).map(|room| RoomId(room.into())))
        };
        let same_room = room(0, own).filter(|&id| Some(id) == room(1, other)).map(Holder::Room);
        Some(Cause::PinsClash(
            lessons,
            (own.day, own.period.max(other.period)),
            shared_by(model, lessons).or(same_room)?,
        ))
    })
}

fn circle(problem: &CompiledProblem) -> Option<Cause> {
    let starts_later = |row: usize| {
        let is_order = |check: &Check| {
            check.limit().is_some_and(|limit| limit.measure.limits(Limits::OrderOfRows))
        };
        let lists = problem.diaries.iter().filter(|diary| diary.hard.iter().any(is_order));
        let mut pairs = lists.flat_map(|diary| diary.rows.windows(2));
        pairs.find(|pair| pair[0] as usize == row).map(|pair| pair[1] as usize)
    };
    let comes_later = |row: usize| {
        let orders = |link: &Link| {
            link.leads && link.kind.is_ordered() && link.kind.compares() == Compares::Times
        };
        problem.rows[row]
            .linked
            .iter()
            .find(|linked| linked.hard.iter().any(orders))
            .map(|linked| linked.row)
    };
    circle_of(problem, comes_later).or_else(|| circle_of(problem, starts_later))
}

fn circle_of(problem: &CompiledProblem, next: impl Fn(usize) -> Option<usize>) -> Option<Cause> {
    // In a minimal conflict with a circle, every row is on it.
    let rows: Vec<usize> =
        std::iter::successors(Some(0), |&row| next(row).filter(|&next| next != 0))
            .take(problem.rows.len())
            .collect();
    (rows.len() > 1 && next(*rows.last()?) == Some(0))
        .then(|| Cause::Circle(rows.iter().map(|&row| problem.rows[row].lesson).collect()))
}

fn ring(problem: &CompiledProblem) -> Option<Cause> {
    let count = problem.rows.len();
    let is_weekly =
        problem.variants.iter().all(|variant| variant.layers == problem.variants[0].layers);
    (count >= 5
        && count % 2 == 1
        && is_weekly
        && (0..count).all(|row| problem.rivals(row).count() == 3))
    .then_some(())?;
    let mut rows = vec![0];
    while let Some(next) = problem.rivals(*rows.last()?).find(|rival| !rows.contains(rival)) {
        rows.push(next);
    }
    let open = |day| {
        problem.variants.iter().fold(0, |all, variant| all | cover(variant, day)).count_ones()
            as usize
    };
    let periods: usize = (0..problem.days).map(open).sum();
    let load: usize = problem.rows.iter().map(|row| row.events.len() * row.duration).sum();
    (rows.len() == count && load > periods * (count / 2))
        .then(|| Cause::Ring(rows.iter().map(|&row| problem.rows[row].lesson).collect(), periods))
}

fn own_pins_clash(model: &Model, facts: &[Fact]) -> Option<Cause> {
    let &[Fact::Lesson(id), Fact::Pins(_)] = facts else { return None };
    let Lesson { pins, duration, .. } = &model.lessons[id];
    let mut pairs =
        (0..pins.len()).flat_map(|at| pins[at + 1..].iter().map(move |&later| (pins[at], later)));
    let overlap = pairs.find(|(a, b)| {
        a.day == b.day && a.period.abs_diff(b.period) < *duration && a.weeks.meets(b.weeks)
    });
    overlap.map(|(a, b)| Cause::BadPin(id, PinFault::Overlap(a, b)))
}

fn contradiction(model: &Model, facts: &[Fact]) -> Option<Cause> {
    let &[Fact::Lesson(_), Fact::Lesson(_), Fact::Rule(first), Fact::Rule(second)] = facts else {
        return None;
    };
    let kind = |id: RuleId| model.rules[id].kind.as_pair();
    let joins = |id| {
        kind(id).is_some_and(|kind| kind.fixes_offsets() || matches!(kind.effect(), Effect::OneDay))
    };
    let parts = |id| kind(id).is_some_and(|kind| kind.keeps_apart(model.rules[id].value));
    (joins(first) && parts(second) || joins(second) && parts(first))
        .then_some(Cause::Contradiction([first, second]))
}

fn together(problem: &CompiledProblem, facts: &[Fact]) -> Option<Cause> {
    let &[Fact::Lesson(first), Fact::Lesson(second), Fact::Rule(rule)] = facts else { return None };
    problem.model.rules[rule]
        .kind
        .as_pair()
        .filter(|kind| kind.pairs_off() && !kind.is_ordered())?;
    let room = only_room(problem, 0).filter(|&room| only_room(problem, 1) == Some(room));
    let shared = shared_by(problem.model, [first, second])
        .or(room.map(|room| Holder::Room(RoomId(room.into()))))?;
    Some(Cause::Together([first, second], shared))
}

fn no_common_lecturer(problem: &CompiledProblem, facts: &[Fact]) -> Option<Cause> {
    let (&[.., Fact::Lesson(_), Fact::Rule(rule)], [diary]) = (facts, &problem.diaries[..]) else {
        return None;
    };
    let teams: Vec<_> = (0..problem.rows.len()).map(|row| &problem.lesson_of(row).teams).collect();
    let is_common = |id| teams.iter().all(|teams| teams.iter().any(|team| team.contains(id)));
    // Three teams can share a lecturer in pairs, which is all that the rule asks.
    let needs_one = teams.len() == 2 || teams.iter().copied().flatten().all(|it| it.len() == 1);
    (problem.model.rules[rule].kind == Kind::SameLecturer
        && diary.rows.len() == teams.len()
        && teams.iter().all(|teams| !teams.is_empty())
        && needs_one
        && !teams.first()?.iter().flatten().any(is_common))
    .then_some(Cause::NoCommonLecturer)
}

/// Where one rule on gaps or short days makes a shortage, a short day or meetings that are held
/// apart say more than the count.
fn plainer_than(problem: &CompiledProblem, shortage: &Shortage) -> Option<Cause> {
    let Scarce::Allowance(_, rules) = &shortage.scarce else { return None };
    let &[rule] = rules.as_slice() else { return None };
    let are_held = problem.variants.iter().all(|variant| variant.times().count() == 1);
    of_whole_week(problem, rule).filter(|cause| are_held || matches!(cause, Cause::ShortDays(..)))
}

fn of_whole_week(problem: &CompiledProblem, id: RuleId) -> Option<Cause> {
    // The sentences say what the rule's value allows of all of someone's lessons.
    let rule =
        Some(&problem.model.rules[id]).filter(|it| it.tolerance == 0 && it.only.is_none())?;
    let mut diaries =
        problem.diaries.iter().filter(|diary| diary.hard.iter().any(Check::needs_whole_week));
    // With several people bound, the fault may lie with no one of them.
    let diary = diaries.next().filter(|_| diaries.next().is_none())?;
    diary.limits.iter().find(|limit| limit.rule == id)?;
    let fill = rule.kind.fill(rule.value);
    if fill.limits_gaps() != (false, false) {
        return Some(Cause::Gaps(diary.owner, id));
    }
    let least = fill.min_per_day as usize;
    (least > 0).then(|| Cause::ShortDays(diary.owner, id, lonely(problem, diary, least)))
}

/// A lesson shorter than `least` with which no other meeting of the diary can share a day.
fn lonely(problem: &CompiledProblem, diary: &Diary, least: usize) -> Option<LessonId> {
    let can_join = |event: usize, other: usize| {
        let (row, other_row) =
            (&problem.rows[problem.events[event].row], problem.events[other].row);
        let mut links = row
            .linked
            .iter()
            .filter(|linked| linked.row == other_row)
            .flat_map(|linked| &linked.hard);
        let meet = |day: usize| {
            [event, other].iter().all(|&event| {
                problem.variants_of(event).iter().any(|variant| variant.starts[day] != 0)
            })
        };
        other != event
            && !links.any(|link| link.kind.keeps_days_apart(link.value))
            && (0..problem.days).any(meet)
    };
    let mut short = problem
        .events_of(&diary.rows)
        .filter(|&event| problem.rows[problem.events[event].row].duration < least);
    let event =
        short.find(|&event| !problem.events_of(&diary.rows).any(|other| can_join(event, other)))?;
    Some(problem.rows[problem.events[event].row].lesson)
}
