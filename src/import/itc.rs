//! Reads a curriculum-based instance of the timetabling competition ITC-2007, as `.ctt` or `.ectt`.
//!
//! The competition's four costs become weighted rules. What `.ectt` adds serves other formulations
//! and is not used.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Diagnostics, Options, Place, limits};
use crate::model::{
    Calendar, Closure, Column, Format, Group, GroupId, Holder, Kind, Lecturer, LecturerId, Lesson,
    LessonId, Model, Origin, Room, RoomChoice, Rule, Scope, Students, Times, Weeks, Weight,
};
use crate::words::{Phrase, phrase};

const MISSING_SEAT: f64 = 1.0;
const MISSING_DAY: f64 = 5.0;
const LONE_LECTURE: f64 = 2.0;
const FURTHER_ROOM: f64 = 1.0;

/// Each header that counts a section's lines, with that section.
const COUNTS: [(&str, &str); 5] = [
    ("Courses:", "COURSES:"),
    ("Rooms:", "ROOMS:"),
    ("Curricula:", "CURRICULA:"),
    ("Constraints:", "UNAVAILABILITY_CONSTRAINTS:"),
    ("UnavailabilityConstraints:", "UNAVAILABILITY_CONSTRAINTS:"),
];
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const MAX_LECTURES: usize = Calendar::MAX_DAYS * Calendar::MAX_PERIODS;
const ADVICE: &str = "input.itc_fix";

pub(super) fn recognises(bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1000)]);
    head.trim_start_matches('\u{feff}').trim_start().starts_with("Name:")
        && head.contains("Periods_per_day:")
}

pub(super) fn read(
    file: &str,
    bytes: &[u8],
    _: &Options,
    diagnostics: &mut Diagnostics,
) -> Option<Model> {
    let text = String::from_utf8_lossy(bytes);
    let lines = match lines_of(text.trim_start_matches('\u{feff}')) {
        Ok(lines) => lines,
        Err((line, most, things)) => {
            return limits::refuse(diagnostics, Place::line(file, line), most, things);
        }
    };
    let model = Model { format: Format::Itc, ..Model::default() };
    let mut reader = Reader {
        file: file.into(),
        lines: &lines,
        diagnostics,
        model,
        courses: FxHashMap::default(),
    };
    reader.read_head()?;
    let mut teachers = FxHashMap::default();
    reader.each("COURSES:", |reader, line| reader.read_course(line, &mut teachers));
    let mut rooms = FxHashSet::default();
    reader.each("ROOMS:", |reader, line| reader.read_room(line, &mut rooms));
    reader.check_limits()?;
    reader.each("CURRICULA:", Reader::read_curriculum);
    reader.each("UNAVAILABILITY_CONSTRAINTS:", Reader::read_unavailable);
    let mut model = reader.model;
    model.students = Students::of(&model.groups).ok()?;
    model.rules.extend([
        weighted(Kind::RoomFits, Scope::Lessons, 0, MISSING_SEAT),
        weighted(Kind::NoLoneLessons, Scope::Groups, 0, LONE_LECTURE),
        weighted(Kind::SameRoom, Scope::Lessons, 1, FURTHER_ROOM),
    ]);
    Some(model)
}

fn weighted(kind: Kind, scope: Scope, value: u32, price: f64) -> Rule {
    Rule { weight: Weight::new(price), ..Rule::new(kind, scope, value) }
}

/// A line that is not blank.
struct Line<'a> {
    number: u32,
    /// The heading above it. Empty in the file's head.
    section: &'a str,
    words: Vec<&'a str>,
}

/// Fails with a line, the limit that is passed there, and the message that says what it counts.
fn lines_of(text: &str) -> Result<Vec<Line<'_>>, (u32, usize, &'static str)> {
    let (mut lines, mut section, mut spare_words) = (Vec::new(), "", limits::CELLS);
    for (number, line) in (1..).zip(text.lines()) {
        let words: Vec<&str> = line.split_whitespace().take(spare_words + 1).collect();
        let too_many_words = (number, limits::CELLS, "input.unit_words");
        spare_words = spare_words.checked_sub(words.len()).ok_or(too_many_words)?;
        match words[..] {
            [] => {}
            ["END."] => break,
            [heading] if heading.ends_with(':') && !heading.contains(char::is_lowercase) => {
                section = heading
            }
            _ if lines.len() == limits::ROWS => {
                return Err((number, limits::ROWS, "input.unit_lines"));
            }
            _ => lines.push(Line { number, section, words }),
        }
    }
    Ok(lines)
}

struct Reader<'a> {
    file: Arc<str>,
    lines: &'a [Line<'a>],
    diagnostics: &'a mut Diagnostics,
    model: Model,
    courses: FxHashMap<&'a str, LessonId>,
}

impl<'a> Reader<'a> {
    fn each(&mut self, section: &str, mut read: impl FnMut(&mut Self, &'a Line<'a>) -> Option<()>) {
        for line in self.lines.iter().filter(|line| line.section == section) {
            read(self, line);
        }
    }

    fn refuse<T>(&mut self, line: &Line, what: Phrase) -> Option<T> {
        self.diagnostics.error(Place::line(&self.file, line.number), what, ADVICE);
        None
    }

    fn number(
        &mut self,
        line: &Line,
        at: usize,
        meaning: &'static str,
        range: std::ops::RangeInclusive<usize>,
    ) -> Option<usize> {
        let number = line
            .words
            .get(at)
            .and_then(|word| word.parse().ok())
            .filter(|number| range.contains(number));
        number.or_else(|| {
            let (least, most) = range.into_inner();
            self.refuse(
                line,
                phrase!(
                    "input.itc_bad_item",
                    at = at + 1,
                    meaning = Phrase::from(meaning),
                    least,
                    most
                ),
            )
        })
    }

    fn amount(&mut self, line: &Line, at: usize, meaning: &'static str) -> Option<u32> {
        self.number(line, at, meaning, 0..=1_000_000).map(|number| number as u32)
    }

    fn origin(&self, line: &Line, what: &str) -> Origin {
        Origin::Line {
            file: self.file.clone(),
            line: line.number,
            what: format!("{what} {}", line.words[0]),
        }
    }

    fn header(&self, name: &str) -> Option<&'a Line<'a>> {
        self.lines
            .iter()
            .take_while(|line| line.section.is_empty())
            .find(|line| line.words[0] == name)
    }

    fn size(&mut self, name: &str, most: usize) -> Option<usize> {
        let Some(line) = self.header(name) else {
            self.diagnostics.error(
                Place::file(&self.file),
                phrase!("input.itc_no_line", name),
                ADVICE,
            );
            return None;
        };
        self.number(line, 1, "input.itc_count", 1..=most)
    }

    fn read_head(&mut self) -> Option<()> {
        self.model.name =
            self.header("Name:").map(|line| line.words[1..].join(" ")).unwrap_or_default();
        for (header, section) in COUNTS {
            let found = self.lines.iter().filter(|line| line.section == section).count();
            if let Some(line) = self.header(header)
                && self
                    .amount(line, 1, "input.itc_count")
                    .is_some_and(|stated| stated as usize != found)
            {
                self.refuse::<()>(line, phrase!("input.itc_wrong_count", section, found));
            }
        }
        let (days, periods) = (
            self.size("Days:", Calendar::MAX_DAYS),
            self.size("Periods_per_day:", Calendar::MAX_PERIODS),
        );
        let (days, periods) = days.zip(periods)?;
        let name = |day: usize| {
            if days <= WEEKDAYS.len() { WEEKDAYS[day].into() } else { format!("Day{}", day + 1) }
        };
        self.model.calendar = Calendar {
            days: (0..days).map(name).collect(),
            periods,
            weeks: 1,
            ..Calendar::default()
        };
        Some(())
    }

    fn read_course(
        &mut self,
        line: &'a Line<'a>,
        teachers: &mut FxHashMap<&'a str, LecturerId>,
    ) -> Option<()> {
        let lectures = self.number(line, 2, "input.itc_lectures", 1..=MAX_LECTURES)?;
        let (min_days, students) =
            (self.amount(line, 3, "input.itc_days")?, self.amount(line, 4, "input.itc_students")?);
        let (name, id) = (line.words[0], LessonId(self.model.lessons.len() as u32));
        if self.courses.insert(name, id).is_some() {
            return self.refuse(line, phrase!("input.itc_course_twice", name));
        }
        let teacher = *teachers.entry(line.words[1]).or_insert_with(|| {
            self.model
                .lecturers
                .push(Lecturer { name: line.words[1].into(), ..Lecturer::default() });
            LecturerId(self.model.lecturers.len() as u32 - 1)
        });
        let origin = self.origin(line, "course");
        let spread =
            weighted(Kind::MinDays, Scope::Listed(vec![Holder::Lesson(id)]), min_days, MISSING_DAY);
        self.model.rules.extend((min_days > 1).then(|| Rule { origin: origin.clone(), ..spread }));
        self.model.lessons.push(Lesson {
            id: name.into(),
            subject: name.into(),
            teams: vec![vec![teacher]],
            quarters: 4 * lectures as u32,
            duration: 1,
            weeks: self.model.calendar.term(),
            students: Some(students),
            rooms: RoomChoice::Any,
            origin,
            ..Lesson::default()
        });
        Some(())
    }

    fn read_room(&mut self, line: &'a Line<'a>, names: &mut FxHashSet<&'a str>) -> Option<()> {
        let (name, capacity) = (line.words[0], Some(self.amount(line, 1, "input.itc_seats")?));
        if !names.insert(name) {
            return self.refuse(line, phrase!("input.itc_room_twice", name));
        }
        self.model.rooms.push(Room {
            name: name.into(),
            capacity,
            origin: self.origin(line, "room"),
            ..Room::default()
        });
        Some(())
    }

    fn check_limits(&mut self) -> Option<()> {
        for (count, most, things) in [
            (self.model.meeting_count(), limits::MEETINGS, "input.of_meetings"),
            (self.model.rooms.len(), Room::MAX_ROOMS, "input.of_rooms"),
        ] {
            if count > most {
                return limits::refuse(self.diagnostics, Place::file(&self.file), most, things);
            }
        }
        Some(())
    }

    fn course(&mut self, line: &Line, name: &str) -> Option<LessonId> {
        self.courses
            .get(name)
            .copied()
            .or_else(|| self.refuse(line, phrase!("input.itc_no_course", name)))
    }

    fn read_curriculum(&mut self, line: &Line) -> Option<()> {
        let courses = line.words.len().saturating_sub(2);
        self.number(line, 1, "input.itc_courses", courses..=courses)?;
        let (id, origin) =
            (GroupId(self.model.groups.len() as u32), self.origin(line, "curriculum"));
        self.model.groups.push(Group { name: line.words[0].into(), origin, ..Group::default() });
        for name in &line.words[2..] {
            let course = self.course(line, name)?;
            let groups = &mut self.model.lessons[course].groups;
            groups.extend((groups.last() != Some(&id)).then_some(id));
        }
        Some(())
    }

    /// All of a course's lines make one closure, which cites the first.
    fn read_unavailable(&mut self, line: &Line) -> Option<()> {
        let course = self.course(line, line.words[0])?;
        let day = self.number(line, 1, "input.itc_day", 0..=self.model.calendar.days.len() - 1)?;
        let period =
            self.number(line, 2, "input.itc_period", 0..=self.model.calendar.periods - 1)?;
        if self.model.lessons[course].closures.is_empty() {
            let origin = self.origin(line, "unavailable times of");
            let closure = Closure { closed: Times::default(), column: Column::Unavailable, origin };
            self.model.lessons[course].closures.push(closure);
        }
        self.model.lessons[course].closures[0].closed.add(day, 1 << period, Weeks::EVERY);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Meeting, RoomId, Timetable};

    const TOY: &str = "Name: Toy\nCourses: 2\nRooms: 2\nDays: 2\nPeriods_per_day: 3\n\
        Curricula: 1\nConstraints: 1\n\n\
        COURSES:\nalg Ann 2 2 30\ngeo Bo 1 1 10\n\nROOMS:\nA 40\nB 27\n\n\
        CURRICULA:\nq 2 alg geo\n\n\
        UNAVAILABILITY_CONSTRAINTS:\ngeo 1 2\n\nEND.\n";

    fn reading(text: &str) -> (Option<Model>, String) {
        let mut diagnostics = Diagnostics::default();
        (
            read("toy.ctt", text.as_bytes(), &Options::default(), &mut diagnostics),
            diagnostics.to_string(),
        )
    }

    #[test]
    fn the_rules_add_up_to_the_competitions_cost() {
        assert!(recognises(TOY.as_bytes()));
        let model = reading(TOY).0.unwrap();
        let meeting = |(lesson, n, day, period, room)| {
            let (lecturers, rooms) = (vec![LecturerId(lesson)], vec![RoomId(room)]);
            Meeting { lesson: LessonId(lesson), n, day, period, weeks: Weeks(1), rooms, lecturers }
        };
        let meetings = [(0, 1, 0, 0, 0), (0, 2, 0, 1, 1), (1, 1, 1, 2, 1)].map(meeting).to_vec();
        let audit = crate::verify::audit(&model, &Timetable { meetings });
        // Three seats, a day, a lone lecture and a second room; and `geo` is at its unavailable
        // time.
        assert_eq!((audit.cost.per_week(1), audit.faults.len()), (3.0 + 5.0 + 2.0 + 1.0, 1));
    }

    #[test]
    fn an_instance_past_a_limit_is_refused_by_its_name() {
        let courses: String = (0..60).map(|n| format!("c{n} Ann 3600 1 1\n")).collect();
        for (from, to, limit) in [
            ("geo Bo 1 1 10\n", courses, "200000 meetings"),
            ("geo 1 2\n", "x\n".repeat(limits::ROWS), "200000 lines"),
            ("alg geo", "a ".repeat(limits::CELLS), "2000000 words"),
        ] {
            let (model, said) = reading(&TOY.replace(from, &to));
            assert!(model.is_none() && said.contains(limit), "{said}");
        }
    }

    #[test]
    fn each_mistake_is_named_with_its_line() {
        let (_, said) = reading(
            &TOY.replace("geo 1 2", "geo 1 3")
                .replace("q 2 alg", "q 2 art")
                .replace("B 27\n", "\n"),
        );
        for expected in [
            "toy.ctt:3: This count",
            "toy.ctt:18: No course is called art.",
            "toy.ctt:21: Item 3 must be a period",
        ] {
            assert!(said.contains(expected), "{said}");
        }
    }
}
