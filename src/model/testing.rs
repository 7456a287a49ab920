//! Tiny random inputs that use every column and every rule, for tests that compare with brute
//! force.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;
use crate::rules::{Also, Scale, Sort, Value, When};

struct Dice(Xoshiro256PlusPlus);

/// A model of at most `most_meetings` meetings, with a few hard rules and `weighted` weighted ones.
/// Consecutive seeds go through every kind of rule.
pub(crate) fn tiny_model(seed: u64, most_meetings: usize, weighted: usize) -> Model {
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let mut model = Model { calendar: dice.calendar(), ..Model::default() };
    dice.add_resources(&mut model);
    for number in 1..=most_meetings {
        let lesson = dice.lesson(&model, number);
        if model.meeting_count() + lesson.meeting_count() <= most_meetings {
            model.lessons.push(lesson);
        }
    }
    let hard = 1 + dice.below(3);
    for at in 0..hard + weighted {
        let in_turn = at == 0 || at == hard;
        let kinds: Vec<Kind> = Kind::all().collect();
        let kind =
            if in_turn { kinds[(seed as usize + at) % kinds.len()] } else { dice.pick(&kinds) };
        let weight = if at < hard { None } else { Weight::new(0.5 * (1 + dice.below(6)) as f64) };
        let rule = Rule { weight, ..dice.rule(&model, kind) };
        model.rules.push(rule);
    }
    // A free period that a rule demands bears on the rules on gaps, so the two must often meet.
    if model.rules.iter().any(|rule| rule.kind.needs_whole_week()) && dice.one_in(3) {
        let rule = dice.rule(&model, Kind::FreePeriod);
        model.rules.push(rule);
    }
    model
}

/// A week of up to 24 periods with up to 30 meetings and no pins, and hard rules to choose from.
pub(crate) fn middling_model(seed: u64) -> (Model, Vec<Rule>) {
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let shape = dice.pick(&[(3, 5), (4, 4), (4, 6), (5, 4)]);
    let mut model = Model { calendar: dice.calendar_of(shape), ..Model::default() };
    dice.add_resources(&mut model);
    while model.meeting_count() < shape.0 * shape.1 + 4 {
        let lesson = dice.lesson(&model, model.lessons.len() + 1);
        model.lessons.push(Lesson { pins: Vec::new(), ..lesson });
    }
    let kinds: Vec<Kind> = Kind::all().collect();
    let rule = |_| {
        let kind = dice.pick(&kinds);
        let mut rule = dice.rule(&model, kind);
        if matches!(kind.about().value, Value::Most { .. }) {
            rule.value += dice.below(3) as u32;
        }
        rule
    };
    let rules = (0..12).map(rule).collect();
    (model, rules)
}

/// A small random input with every meeting put somewhere in the week, whatever the rules say.
pub(crate) fn scattered(seed: u64) -> (Model, Timetable) {
    let (model, mut dice) =
        (tiny_model(seed, 10, 3), Dice(Xoshiro256PlusPlus::seed_from_u64(!seed)));
    let anywhere = |(id, n): (LessonId, usize)| {
        let lesson = &model.lessons[id];
        Meeting {
            lesson: id,
            n,
            day: dice.below(model.calendar.days.len()),
            period: dice.below(model.calendar.periods + 1 - lesson.duration),
            weeks: dice.pick(&lesson.week_choices(n)),
            rooms: vec![RoomId(dice.below(3) as u32)],
            lecturers: lesson.teams.first().cloned().unwrap_or_default(),
        }
    };
    let meetings = Timetable::default().unplaced(&model).into_iter().map(anywhere).collect();
    (model, Timetable { meetings })
}

impl Dice {
    fn below(&mut self, end: usize) -> usize {
        self.0.random_range(0..end)
    }

    fn one_in(&mut self, many: usize) -> bool {
        self.below(many) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items.choose(&mut self.0).unwrap().clone()
    }

    fn some<T>(&mut self, items: impl Iterator<Item = T>, most: usize) -> Vec<T> {
        let mut items: Vec<T> = items.collect();
        items.shuffle(&mut self.0);
        items.truncate(most);
        items
    }

    fn calendar(&mut self) -> Calendar {
        let shape = self.pick(&[(1, 5), (2, 3), (2, 4), (3, 2), (3, 3)]);
        self.calendar_of(shape)
    }

    fn calendar_of(&mut self, (days, periods): (usize, usize)) -> Calendar {
        let bell = |period: usize| {
            let start = (540 + 70 * period + 30 * (period / 2)) as u16;
            Bell { start, end: start + 60 }
        };
        let mut calendar = Calendar {
            periods,
            bells: (0..periods).map(bell).collect(),
            weeks: 4,
            ..Calendar::default()
        };
        calendar.days.truncate(days);
        if self.one_in(6) {
            calendar.breaks.add(0, 0b10, Weeks::EVERY);
        }
        calendar
    }

    fn times(&mut self, calendar: &Calendar) -> Times {
        let mut times = Times::default();
        for _ in 0..=self.below(2) {
            let periods =
                stretch(self.below(calendar.periods), 1 + self.below(2)) & calendar.whole_day();
            let weeks = self.pick(&[Weeks::EVERY, Weeks::EVERY, Weeks::EVERY, Weeks::ODD]);
            times.add(self.below(calendar.days.len()), periods, weeks);
        }
        times
    }

    fn closures(&mut self, calendar: &Calendar) -> Vec<Closure> {
        let closure = Closure {
            closed: self.times(calendar),
            column: Column::Unavailable,
            origin: Origin::Implied,
        };
        if self.one_in(4) { vec![closure] } else { Vec::new() }
    }

    fn add_resources(&mut self, model: &mut Model) {
        for (name, capacity, building) in
            [("Hall", 60, "North"), ("S1", 25, "South"), ("S2", 25, "South"), ("Both", 80, "North")]
        {
            model.rooms.push(Room {
                name: name.into(),
                capacity: Some(capacity),
                building: Some(building.into()),
                campus: Some(if name == "S2" { "Hill" } else { "Town" }.into()),
                further_meetings: 0,
                features: if name == "S1" { vec!["lab".into()] } else { Vec::new() },
                closures: self.closures(&model.calendar),
                made_of: if name == "Both" {
                    vec![vec![RoomId(0)], vec![RoomId(1), RoomId(2)]]
                } else {
                    Vec::new()
                },
                origin: Origin::Implied,
            });
        }
        if self.one_in(4) {
            // A shared room is part of no combined one.
            model.rooms[RoomId(3)].made_of = vec![vec![RoomId(1), RoomId(2)]];
            model.rooms[RoomId(0)].further_meetings = 1;
            model.rooms[RoomId(0)].capacity = Some(self.pick(&[36, 60]));
        }
        for (name, size, split) in [
            ("A", 24, ""),
            ("B", 20, ""),
            ("A1", 12, "lab"),
            ("A2", 12, "lab"),
            ("Aen", 10, "language"),
        ] {
            let part_of = if split.is_empty() { Vec::new() } else { vec![GroupId(0)] };
            let closures = if self.one_in(2) { self.closures(&model.calendar) } else { Vec::new() };
            model.groups.push(Group {
                name: name.into(),
                size: Some(size),
                part_of,
                split: split.into(),
                closures,
                ..Group::default()
            });
        }
        model.students = Students::of(&model.groups).unwrap();
        for name in ["Ann", "Bo", "Cy"] {
            model.lecturers.push(Lecturer {
                name: name.into(),
                closures: self.closures(&model.calendar),
                ..Lecturer::default()
            });
        }
        if self.one_in(3) {
            model.travel.push(Travel {
                from: self.pick(&["North", "North", "Town"]).into(),
                to: self.pick(&["South", "South", "Hill"]).into(),
                minutes: 25,
                origin: Origin::Implied,
            });
        }
    }

    fn lesson(&mut self, model: &Model, number: usize) -> Lesson {
        let calendar = &model.calendar;
        let staff = self.some(LecturerId::all(&model.lecturers), 2);
        let one = vec![vec![staff[0]]];
        let groups = self.pick(&[0, 1, 1, 1, 1, 2]);
        let rooms = [
            RoomChoice::NoRoom,
            RoomChoice::Any,
            RoomChoice::Any,
            RoomChoice::OneOf(self.some(RoomId::all(&model.rooms), 2)),
            RoomChoice::OneOfOrNone(self.some(RoomId::all(&model.rooms), 1)),
        ];
        let rooms = self.pick(&rooms);
        let pins = self.pick(&[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2]);
        let mut pins: Vec<Pin> =
            (0..pins).map(|_| self.pin(calendar, rooms == RoomChoice::Any)).collect();
        pins.dedup();
        Lesson {
            id: format!("L{number}"),
            subject: format!("Subject {number}"),
            kind: self.pick(&["lecture", "lab"]).into(),
            groups: self.some(GroupId::all(&model.groups), groups),
            teams: self.pick(&[
                one.clone(),
                one.clone(),
                one,
                Vec::new(),
                vec![staff.clone()],
                vec![vec![staff[0]], vec![staff[1]]],
                vec![vec![staff[0]], vec![staff[1]]],
                vec![vec![staff[0]], staff.clone()],
            ]),
            quarters: self.pick(&[4, 4, 4, 4, 4, 8, 8, 2, 2, 6, 1]),
            duration: self.pick(&[1, 1, 1, 1, 2]),
            weeks: calendar.term()
                & self.pick(&[
                    Weeks::EVERY,
                    Weeks::EVERY,
                    Weeks::EVERY,
                    Weeks::EVERY,
                    Weeks::ODD,
                    Weeks(0b11),
                ]),
            features: if rooms == RoomChoice::Any && self.one_in(8) {
                vec!["lab".into()]
            } else {
                Vec::new()
            },
            rooms,
            closures: self.closures(calendar),
            pins,
            ..Lesson::default()
        }
    }

    fn pin(&mut self, calendar: &Calendar, has_room: bool) -> Pin {
        Pin {
            day: self.below(calendar.days.len()),
            period: self.below(calendar.periods),
            weeks: if self.one_in(6) { Weeks::ODD } else { Weeks::EVERY },
            room: (has_room && self.one_in(2)).then(|| RoomId(self.below(2) as u32)),
        }
    }

    fn scope(&mut self, model: &Model, kind: Kind) -> Scope {
        let most = self.pick(&[1, 2, 2, 2, 3]);
        let lessons =
            Scope::Listed(self.some(LessonId::all(&model.lessons).map(Holder::Lesson), most));
        let named = vec![
            Holder::Group(GroupId(self.below(5) as u32)),
            Holder::Lecturer(LecturerId(self.below(3) as u32)),
        ];
        let mut scopes = Vec::new();
        // Seats are priced for a row as a whole, whoever teaches it and wherever.
        let takes = |sort| {
            kind.about().scopes.contains(&sort) && (sort == Sort::Lesson || !kind.prices_seats())
        };
        if takes(Sort::Group) {
            scopes.extend([Scope::Groups, Scope::Lecturers, Scope::Listed(named)]);
        }
        if !takes(Sort::Group) && takes(Sort::Lecturer) {
            let two = self.some(LecturerId::all(&model.lecturers).map(Holder::Lecturer), 2);
            scopes.extend([Scope::Lecturers, Scope::Lecturers, Scope::Listed(two)]);
        }
        if takes(Sort::Lesson) {
            let each = if kind.only_limits_overlap() { Scope::AllLessons } else { Scope::Lessons };
            let lists = if scopes.is_empty() { 3 } else { 1 };
            scopes.extend([each, Scope::AllLessons].into_iter().chain(vec![lessons; lists]));
        }
        if takes(Sort::Room) {
            let room = Scope::Listed(vec![Holder::Room(RoomId(self.below(2) as u32))]);
            scopes.extend([
                room,
                Scope::Listed(RoomId::all(&model.rooms).map(Holder::Room).collect()),
            ]);
        }
        self.pick(&scopes)
    }

    fn rule(&mut self, model: &Model, kind: Kind) -> Rule {
        let (about, calendar) = (kind.about(), &model.calendar);
        let value = match about.value {
            Value::Unused => 0,
            Value::Most { of: Scale::Percent, .. } => 55,
            Value::Most { .. } => self.pick(&[0, 0, 1, 1, 2]),
            Value::Least { .. } => self.pick(&[1, 2]),
        };
        let mut rule = Rule::new(kind, self.scope(model, kind), value);
        rule.when = match about.when {
            When::Unused => None,
            When::Optional => self.one_in(2).then(|| self.times(calendar)),
            When::Needed | When::Barred => Some(self.times(calendar)),
            When::Allowed => Some(self.times(calendar).complement(calendar)),
        };
        match about.also {
            Also::Rooms => rule.rooms = self.some(RoomId::all(&model.rooms), 3),
            Also::SecondLabel => {
                (rule.only, rule.then) =
                    (Some("lab".into()), Some(self.pick(&["lecture", "lab"]).into()))
            }
            Also::Nothing => rule.only = self.one_in(8).then(|| "lab".into()),
        }
        rule.tolerance = (kind.is_on_days() && self.one_in(8)).into();
        rule
    }
}
