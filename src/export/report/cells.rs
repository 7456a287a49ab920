//! A conflict's facts as tables: where each is stated, and what it says.

use super::wording::{NAMED, ReportWording, capitalised};
use crate::export::joined;
use crate::model::notation::{pins_text, teams_text, times_text};
use crate::model::{Column, Fact, Holder, LessonId, RoomChoice};

/// The first column has the addresses.
pub(super) struct Table {
    pub headers: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    /// Without the columns in which no row says anything.
    fn new<const N: usize>(
        wording: &ReportWording,
        keys: [&str; N],
        rows: Vec<[String; N]>,
    ) -> Option<Table> {
        let shown: Vec<usize> =
            (0..N).filter(|&at| at == 0 || rows.iter().any(|row| !row[at].is_empty())).collect();
        (!rows.is_empty()).then(|| Table {
            headers: shown.iter().map(|&at| wording.say(keys[at], &[])).collect(),
            rows: rows
                .iter()
                .map(|row| shown.iter().map(|&at| row[at].clone()).collect())
                .collect(),
        })
    }
}

impl ReportWording<'_> {
    pub fn lesson_table(&self, lessons: impl Iterator<Item = LessonId>) -> Option<Table> {
        let model = self.model;
        let row = |id: LessonId| {
            let lesson = &model.lessons[id];
            let rooms = match &lesson.rooms {
                RoomChoice::OneOf(rooms) | RoomChoice::OneOfOrNone(rooms) => {
                    self.names(rooms.iter().copied().map(Holder::Room))
                }
                _ => String::new(),
            };
            let seats = model.seats_needed(id);
            [
                self.address(Fact::Lesson(id)),
                self.lesson(id),
                self.names(lesson.groups.iter().copied().map(Holder::Group)),
                teams_text(&lesson.teams, model),
                joined(
                    [
                        self.words.number(f64::from(lesson.quarters) / 4.0),
                        self.words.weeks(lesson.weeks, &model.calendar),
                    ],
                    ", ",
                ),
                if lesson.duration > 1 { lesson.duration.to_string() } else { String::new() },
                if seats > 0 && lesson.rooms != RoomChoice::NoRoom {
                    seats.to_string()
                } else {
                    String::new()
                },
                joined([rooms, lesson.features.join(", ")], " · "),
            ]
        };
        let keys = [
            "h_row",
            "h_lesson",
            "h_groups",
            "h_lecturers",
            "h_per_week",
            "h_duration",
            "h_students",
            "h_rooms",
        ];
        Table::new(self, keys, lessons.map(row).collect())
    }

    /// The facts other than lessons.
    pub fn cell_table(&self, facts: &[Fact]) -> Option<Table> {
        let model = self.model;
        let row = |&fact: &Fact| {
            let (what, plain) = match fact {
                Fact::Lesson(_) => return None,
                Fact::Pins(id) => (
                    self.words.about("report.is_pinned", self.lesson(id)),
                    pins_text(&model.lessons[id].pins, model),
                ),
                Fact::Closure(holder, at) => {
                    let closure = &model.closures(holder)[at];
                    let is_open = closure.column == Column::Available
                        && closure.origin.text(Column::Available).is_some();
                    let name = if matches!(holder, Holder::Group(_) | Holder::Room(_)) {
                        capitalised(&self.holder(holder))
                    } else {
                        self.name(holder)
                    };
                    let other = closure.booked_by().map(|meeting| meeting.title.clone());
                    let key = match other {
                        Some(_) => "is_booked",
                        None if is_open => "is_available",
                        None => "is_unavailable",
                    };
                    let times = times_text(&closure.closed, &model.calendar);
                    (
                        self.say(key, &[("name", &name)]),
                        joined([times].into_iter().chain(other), " · "),
                    )
                }
                Fact::Rule(id) => {
                    let rule = &model.rules[id];
                    let when = rule.when.as_ref().map(|when| times_text(when, &model.calendar));
                    let parts = [self.rule_for(id)]
                        .into_iter()
                        .chain(when)
                        .chain(rule.only.clone())
                        .chain(rule.then.clone());
                    (self.say("is_rule", &[]), joined(parts, " · "))
                }
                Fact::Travel(at) => {
                    let way = &model.travel[at];
                    (
                        self.say("is_way", &[]),
                        self.say(
                            "the_way",
                            &[("minutes", &way.minutes), ("from", &way.from), ("to", &way.to)],
                        ),
                    )
                }
            };
            let (origin, column) = model.origin_of(fact);
            let stated =
                column.and_then(|column| origin.text(column)).filter(|text| !text.is_empty());
            Some([self.address(fact), what, stated.map_or(plain, str::to_owned)])
        };
        Table::new(self, ["h_cell", "h_what", "h_contents"], facts.iter().filter_map(row).collect())
    }

    fn address(&self, fact: Fact) -> String {
        self.some_of(self.model.addresses_of(fact), NAMED)
    }
}
