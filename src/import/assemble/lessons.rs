//! The rows of lessons.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use super::audiences::{Draft, subgroup_mark};
use super::entry::{Entry, Field};
use super::load::Share;
use super::names::distinct;
use super::times::TIMES_FIX;
use crate::import::limits;
use crate::import::table::{Holds, Role};
use crate::import::text::{did_you_mean, shown};
use crate::import::values::is_nobody;
use crate::import::words::{LESSON_TYPES, MARKS, time_word};
use crate::model::notation::{Misread, TimeReader, items, split_outside_quotes, unquote};
use crate::model::{Column, GroupId, LecturerId, Lesson, Pin, RoomChoice, Weeks, stretch};
use crate::words::{Phrase, phrase};

const MOST_SECTIONS: u32 = 200;
const PINS_FIX: &str = "input.pins_fix";

impl<'a> Builder<'a> {
    pub(super) fn read_lessons(&mut self) {
        self.spell(Holds::Lessons, Column::Type);
        let mut drafts: Vec<Draft> = Vec::with_capacity(self.entries(Holds::Lessons).count());
        let mut above = None;
        let mut meetings = 0;
        for entry in self.entries(Holds::Lessons) {
            let is_whole = self.check_cells(entry);
            above = entry
                .field(Column::Subject)
                .or(above.filter(|it: &Field| std::ptr::eq(it.table, entry.table())));
            let before = drafts.len();
            if let Some(subject) = self.subject(entry, above) {
                self.read_lesson_row(entry, subject, is_whole, &mut drafts);
            }
            meetings +=
                drafts[before..].iter().map(|draft| draft.lesson.meeting_count()).sum::<usize>();
            if meetings > limits::MEETINGS {
                return self.model.lessons.extend(drafts.into_iter().map(|draft| draft.lesson));
            }
        }
        let drafts = self.settle_audiences(drafts);
        self.enter(drafts);
        self.parallel_rules();
    }

    fn subject(&mut self, entry: Entry<'a>, above: Option<Field<'a>>) -> Option<Field<'a>> {
        if entry.table().is_clean
            || entry.table().cells(entry.row, Column::Subject.into()).next().is_some()
        {
            return self.required(entry, Column::Subject);
        }
        // A merged subject is written only once when its sheet is saved as CSV.
        let is_taught =
            entry.meant(Column::Groups).is_some() || entry.meant(Column::Lecturers).is_some();
        // Beside a column of subjects, a bare number is the row's and no course's code.
        let is_code = |field: &Field| {
            !entry.table().has(Column::Subject) || field.text().contains(char::is_alphabetic)
        };
        let above = entry.field(Role::Code).filter(is_code).or(above).filter(|_| is_taught);
        match above {
            Some(field) if field.role == Role::Code => {}
            Some(_) => self.diagnostics.warn(
                entry.place(Column::Subject),
                "input.subject_from_above",
                "input.fill_in",
            ),
            None => self.leave_out(entry, "input.row_no_subject"),
        }
        above
    }

    fn read_lesson_row(
        &mut self,
        entry: Entry<'a>,
        subject: Field<'a>,
        is_whole: bool,
        drafts: &mut Vec<Draft<'a>>,
    ) {
        let kind = entry.meant(Column::Type).map(Field::name).unwrap_or_default();
        if !entry.table().is_clean && LESSON_TYPES.means(&kind, "other") {
            return self.leave_out(entry, "input.row_other_type");
        }
        let weeks = self.lesson_weeks(entry).unwrap_or(self.model.calendar.term());
        let hours_before = self.counts.hours;
        // A row with a wrong load still makes a lesson, so that the rules that name it are not
        // blamed.
        let shares = self.shares(entry, weeks).filter(|shares| is_whole || !shares.is_empty());
        let shares = shares.unwrap_or_else(|| vec![Share::WEEKLY]);
        if shares.is_empty() {
            return self
                .diagnostics
                .note(entry.table().place(Some(entry.row.number), None), "input.no_hours");
        }
        let (subject, subgroup) = self.subject_and_subgroup(entry, subject);
        let sections = entry
            .meant(Role::Sections)
            .and_then(|field| self.whole(field, 0..=MOST_SECTIONS))
            .unwrap_or(1);
        self.counts.hours += (self.counts.hours - hours_before) * (f64::from(sections) - 1.0);
        let lessons = std::iter::repeat_n(self.lesson(entry, subject, weeks), shares.len());
        for (mut lesson, share) in lessons.zip(&shares) {
            let kind = share.kind.unwrap_or(&kind);
            lesson.kind = if kind.is_empty() { String::new() } else { self.labels.spelling(kind) };
            (lesson.quarters, lesson.duration) = (share.quarters, share.duration);
            if shares.len() > 1 && !lesson.id.is_empty() {
                lesson.id = format!("{} {}", lesson.id, lesson.kind);
            }
            let load_anchor = share.anchor.filter(|_| {
                sections == 1
                    && entry
                        .row
                        .cells
                        .iter()
                        .any(|it| Some(it.anchor) == share.anchor && it.column == it.anchor.1)
            });
            let draft = |lesson| Draft { lesson, entry, load_anchor, subgroup: subgroup.clone() };
            drafts.extend(std::iter::repeat_n(lesson, sections as usize).map(draft));
        }
        if sections == 0 {
            self.leave_out(entry, "reading.row_without_sections");
        }
    }

    fn subject_and_subgroup(
        &mut self,
        entry: Entry<'a>,
        field: Field<'a>,
    ) -> (String, Option<String>) {
        let subject = self.name(field);
        let can_be_marked = !entry.table().is_clean && entry.field(Column::Groups).is_some();
        match can_be_marked.then(|| subgroup_mark(&subject)).flatten() {
            Some((subject, label)) => (subject.to_owned(), Some(label.to_owned())),
            None => (
                subject.into_owned(),
                entry.meant(Role::Subgroup).map(|it| it.text().to_owned()).filter(|it| it != "0"),
            ),
        }
    }

    /// All of a row but its type and load.
    fn lesson(&mut self, entry: Entry<'a>, subject: String, weeks: Weeks) -> Lesson {
        let mut lesson = Lesson {
            id: entry.field(Column::Id).map(|field| field.name().into_owned()).unwrap_or_default(),
            subject,
            tags: self.labels(entry, Column::Tags),
            groups: self.audience(entry),
            teams: self.teams(entry),
            weeks,
            students: self
                .sound_count(entry, Column::Students.into(), 0.0)
                .and_then(|it| self.headcount(Some(it))),
            rooms: self.room_choice(entry),
            features: self.labels(entry, Column::Features),
            closures: self.closures(entry),
            pins: self.pins(entry),
            origin: entry.origin(),
            ..Lesson::default()
        };
        if self.rooms.listed == 0
            && !entry.table().is_clean
            && !std::mem::take(&mut lesson.features).is_empty()
        {
            let what = "input.features_unchecked";
            self.diagnostics.warn(
                entry.place(Column::Features),
                what,
                "input.features_unchecked_fix",
            );
        }
        // With no sheet of rooms, a pin's room is one that the lesson names.
        let pinned: Vec<_> = lesson.pins.iter().filter_map(|pin| pin.room).collect();
        if self.rooms.listed == 0 && !pinned.is_empty() && entry.field(Column::Rooms).is_none() {
            lesson.rooms = RoomChoice::OneOf(distinct(pinned));
        }
        lesson
    }

    /// Outside the clean workbook, a count that cannot be one is passed over with a warning: it
    /// seldom decides much.
    fn sound_count(&mut self, entry: Entry<'a>, role: Role, least: f64) -> Option<Field<'a>> {
        let field = entry.meant(role)?;
        if field.table.is_clean
            || field.number().is_some_and(|count| count >= least && count.fract() == 0.0)
        {
            return Some(field);
        }
        let what = phrase!(
            "reading.no_count",
            text = shown(field.text()),
            column = Phrase::term(role.name())
        );
        self.diagnostics.warn(field.place(), what, "reading.no_count_fix");
        None
    }

    fn lesson_weeks(&mut self, entry: Entry<'a>) -> Option<Weeks> {
        if let Some(field) = entry.meant(Column::Weeks) {
            return self.weeks(field);
        }
        let field = self.sound_count(entry, Role::WeekCount, 1.0)?;
        let count = self.whole(field, 1..=self.model.calendar.weeks as u32)?;
        Some(Weeks(stretch(0, count as usize)))
    }

    fn audience(&mut self, entry: Entry<'a>) -> Vec<GroupId> {
        let parts: Vec<_> = [Role::Programme, Role::Year]
            .into_iter()
            .filter_map(|role| entry.meant(role))
            .collect();
        let prefix = parts.iter().map(|part| part.text()).collect::<Vec<_>>().join(" ");
        let mut groups = Vec::new();
        for field in entry.fields(Column::Groups) {
            for name in self.names_in(field, field.text(), Column::Groups) {
                if !field.table.is_clean
                    && self.groups.exactly(&name).is_none()
                    && MARKS.means(&name, "everyone")
                {
                    self.diagnostics.alarm(
                        field.place(),
                        phrase!("reading.everyone", name = shown(&name)),
                        "reading.everyone_fix",
                    );
                }
                let name =
                    if prefix.is_empty() { name } else { Cow::Owned(format!("{prefix} {name}")) };
                groups.push(self.group_or_subgroup(&name, field));
            }
        }
        if let Some(&part) = parts.first().filter(|_| !entry.table().has(Column::Groups)) {
            groups.push(self.group_named(&prefix, part));
        }
        distinct(groups)
    }

    fn teams(&mut self, entry: Entry<'a>) -> Vec<Vec<LecturerId>> {
        let mut teams: Vec<Vec<LecturerId>> = Vec::new();
        for field in entry.fields(Column::Lecturers) {
            let mut choices = Vec::new();
            for side in split_outside_quotes(field.text(), b'|')
                .flat_map(|side| self.either(field, side))
                .collect::<Vec<_>>()
            {
                let mut names = self.names_in(field, side, Column::Lecturers);
                names.retain(|name| !self.is_vacancy(name, field));
                let team: Vec<_> =
                    names.iter().map(|name| self.lecturer_named(name, field)).collect();
                choices.extend((!team.is_empty()).then_some(team));
            }
            if choices.len() * teams.len().max(1) > Lesson::MAX_TEAMS {
                self.refuse::<()>(
                    field,
                    phrase!("input.want_fewer_teams", most = Lesson::MAX_TEAMS),
                );
            } else if teams.is_empty() {
                teams = choices;
            } else if !choices.is_empty() {
                teams = teams
                    .iter()
                    .flat_map(|team| choices.iter().map(move |more| [&team[..], more].concat()))
                    .collect();
            }
        }
        teams.into_iter().map(distinct).collect()
    }

    /// A post that nobody holds is not one person, who could teach only one of its lessons at a
    /// time.
    fn is_vacancy(&mut self, name: &str, field: Field) -> bool {
        let is_vacancy = self.lecturers.exactly(name).is_none()
            && is_nobody(name)
            && !self.lecturers.is_listed(name);
        match (is_vacancy, field.table.is_clean) {
            (true, true) => self.diagnostics.warn(
                field.place(),
                phrase!("reading.vacancy_as_person", name = shown(name)),
                "reading.vacancy_as_person_fix",
            ),
            (true, false) => {
                self.diagnostics.note(field.place(), phrase!("reading.vacancy", name = shown(name)))
            }
            (false, _) => {}
        }
        is_vacancy && !field.table.is_clean
    }

    fn pins(&mut self, entry: Entry<'a>) -> Vec<Pin> {
        let mut pins = Vec::new();
        let Some((field, text)) = self.joined_time(entry, Column::Pinned) else { return pins };
        if items(&text).count() > Lesson::MAX_PINS {
            return self
                .refuse(field, phrase!("input.want_fewer_pins", most = Lesson::MAX_PINS))
                .unwrap_or_default();
        }
        for item in items(&text) {
            match self.pin(field, item) {
                Ok(pin) if pins.contains(&pin) => {
                    let what = phrase!("input.pin_repeated", pin = shown(item));
                    self.diagnostics.warn(field.place(), what, "input.pin_repeated_fix");
                }
                Ok(pin) => pins.push(pin),
                Err(misread @ Misread::NotOneStart) => self.misread(field, &misread, PINS_FIX),
                Err(misread) => self.misread(field, &misread, TIMES_FIX),
            }
        }
        pins
    }

    fn pin(&mut self, field: Field, item: &str) -> Result<Pin, Misread> {
        let mut parts = split_outside_quotes(item, b'@');
        let (Some(time), room, None) = (parts.next(), parts.next(), parts.next()) else {
            return Err(Misread::NotOneStart);
        };
        let (day, period, weeks) = TimeReader::new(&self.model.calendar, time_word).start(time)?;
        Ok(Pin {
            day,
            period,
            weeks,
            room: room.and_then(|name| self.room_named(&unquote(name), field)),
        })
    }

    /// Gives each lesson its id, and puts it in the model.
    fn enter(&mut self, drafts: Vec<Draft<'a>>) {
        let lacks_id = drafts.iter().any(|draft| draft.lesson.id.is_empty());
        let stated: FxHashSet<String> =
            drafts.iter().filter(|_| lacks_id).map(|it| it.lesson.id.clone()).collect();
        let mut repeats: FxHashMap<String, usize> = FxHashMap::default();
        self.model.lessons.reserve(drafts.len());
        for Draft { mut lesson, entry, .. } in drafts {
            let is_derived = lesson.id.is_empty();
            if is_derived {
                lesson.id = self.derived_id(&lesson);
                entry
                    .meant(Role::Section)
                    .into_iter()
                    .for_each(|section| lesson.id += &format!(" / {}", section.text()));
            }
            let is_taken = |id: &str| {
                self.lessons.exactly(id).is_some() || (is_derived && stated.contains(id))
            };
            if is_taken(&lesson.id) {
                if !is_derived && entry.table().is_clean {
                    let what = phrase!("input.id_repeated", id = shown(&lesson.id));
                    self.diagnostics.error(entry.place(Column::Id), what, "input.id_repeated_fix");
                }
                let (stem, count) =
                    (lesson.id.clone(), repeats.entry(lesson.id.clone()).or_insert(1));
                while is_taken(&lesson.id) {
                    *count += 1;
                    lesson.id = format!("{stem} #{count}");
                }
            }
            self.doubt(&lesson, entry);
            self.lessons.add(&lesson.id);
            self.model.lessons.push(lesson);
            self.rows.push((entry.at, entry.row.number));
        }
    }

    /// It does not change when rows are sorted or a lesson gets another lecturer.
    fn derived_id(&self, lesson: &Lesson) -> String {
        let mut groups: Vec<&str> =
            lesson.groups.iter().map(|&group| self.model.groups[group].name.as_str()).collect();
        groups.sort_unstable();
        let groups = groups.join(", ");
        let parts: Vec<_> = [&lesson.subject, &lesson.kind, &groups]
            .into_iter()
            .filter(|it| !it.is_empty())
            .cloned()
            .collect();
        parts.join(" / ").split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Warns of what makes a timetable impossible and is likely a slip. The solver gives the proof.
    fn doubt(&mut self, lesson: &Lesson, entry: Entry) {
        if lesson.duration > self.model.calendar.periods {
            let what = phrase!("input.meeting_too_long", n = lesson.duration);
            let fix = "input.meeting_too_long_fix";
            self.diagnostics.warn(entry.place(Column::Duration), what, fix);
        }
        if lesson.pins.len() > lesson.meeting_count() {
            let fix = "input.too_many_pins_fix";
            self.diagnostics.warn(entry.place(Column::Pinned), "input.too_many_pins", fix);
        }
        for feature in lesson.features.iter().filter(|_| lesson.rooms != RoomChoice::NoRoom) {
            if !self.labels.is_listed(feature) {
                let near = self.labels.nearest(feature).filter(|near| near.0 != feature);
                let what =
                    phrase!("input.no_feature", name = shown(feature), near = did_you_mean(near));
                self.diagnostics.warn(entry.place(Column::Features), what, "input.no_feature_fix");
            }
        }
    }
}
