//! When people can teach, from a form: a row for each person and time, a column for each time, or a
//! grid of ticks.

use std::collections::BTreeMap;

use super::{Meeting, Timetable};
use crate::import::cells::{Cell, Merge, Row, Sheet};
use crate::import::project::SheetPlan;
use crate::import::question::{Answer, Question, Topic};
use crate::import::table::{Holds, Unfolded, is_about_subjects, lesson_column, slots_in};
use crate::import::text::{number, words_of};
use crate::import::values::{
    self, DayCode, Slot, clock_range_in, day_of_title, mark, pattern, share,
};
use crate::import::words::{HEADER_PARTS, MARKS, OTHER_HEADERS, WEEKDAYS};
use crate::import::{Diagnostics, Layout, Place, Region, Shape, Use};
use crate::model::Column;
use crate::model::notation::clock_text;

const ROWS_SEARCHED: usize = 12;

/// A day, or one time of it.
type Time = (u8, Option<Slot>);

#[derive(Default)]
struct Person {
    /// Each time with whether it is ticked, crossed out or left blank.
    times: Vec<(Time, Option<bool>)>,
    places: Vec<Place>,
}

pub(in crate::import) struct Form {
    pub layout: Layout,
    people: BTreeMap<String, Person>,
    /// A tick says that someone is away.
    is_negative: bool,
    /// Beside any other tick, an `X` says no.
    has_only_crosses: bool,
    /// The answers that say neither yes nor no, and the rows that lack a name, a day or a time.
    unread: Vec<Place>,
}

/// What a column's header says of when.
#[derive(Default)]
struct Asked {
    days: Vec<u8>,
    slot: Option<Slot>,
}

impl Form {
    fn new(layout: Layout) -> Form {
        let (people, unread) = (BTreeMap::new(), Vec::new());
        Form { layout, people, is_negative: false, has_only_crosses: true, unread }
    }

    pub(super) fn find(
        sheet: &Sheet,
        plan: &SheetPlan,
        diagnostics: &mut Diagnostics,
    ) -> Option<Form> {
        let is_header = |row: &Row| row.own_cells().count() > 2 && name_columns(row).is_some();
        let mut form =
            Form::under(sheet, sheet.rows.iter().take(ROWS_SEARCHED).position(is_header)?)?;
        form.settle_marks(form.lone_cross(sheet), plan, diagnostics);
        for place in std::mem::take(&mut form.unread) {
            diagnostics.warn(place, "reading.answer_unread", "reading.answer_unread_fix");
        }
        Some(form)
    }

    /// Takes what the project file says that a mark means, or asks about a lone cross.
    fn settle_marks(
        &mut self,
        cross: Option<Place>,
        plan: &SheetPlan,
        diagnostics: &mut Diagnostics,
    ) {
        match (plan.marks_are_free, cross) {
            (Some(are_free), _) => self.is_negative = !are_free,
            (None, Some(cross)) => {
                diagnostics.ask(what_crosses_mean(&self.layout.sheet, cross, self.is_negative))
            }
            (None, None) => {}
        }
    }

    /// The first `X`, if there is no other mark. Some put it where they can teach, and some where
    /// they cannot.
    fn lone_cross(&self, sheet: &Sheet) -> Option<Place> {
        let rows = sheet.rows.iter().filter(|row| Some(row.number) > self.layout.header_row);
        let is_marked = |cell: &&Cell| {
            self.layout
                .regions
                .iter()
                .any(|it| it.used_as == Use::Marks && it.range.left == cell.column)
        };
        let mut marks = rows
            .flat_map(|row| &row.cells)
            .filter(is_marked)
            .filter(|cell| mark(&cell.text).is_some());
        let first = marks
            .next()
            .filter(|first| is_cross(&first.text) && marks.all(|cell| is_cross(&cell.text)))?;
        Some(sheet.place(Some(first.anchor.0), Some(first.anchor.1)))
    }

    fn under(sheet: &Sheet, at: usize) -> Option<Form> {
        let (header, rows) = (&sheet.rows[at], &sheet.rows[at + 1..]);
        let names = name_columns(header)?;
        if header
            .own_cells()
            .any(|cell| is_about_subjects(&cell.text) && !names.contains(&cell.column))
        {
            return None;
        }
        let layout = Layout {
            header_row: Some(header.number),
            ..Layout::of(sheet, Holds::Lecturers, Shape::Availability)
        };

        let mut form = Form::new(layout);
        let marks = || {
            rows.iter()
                .flat_map(|row| &row.cells)
                .filter(|cell| number(&cell.text).is_none() && mark(&cell.text) == Some(true))
        };
        form.has_only_crosses = marks().all(|cell| is_cross(&cell.text));
        let used = form
            .read_long(sheet, header, rows, &names)
            .or_else(|| form.read_wide(sheet, header, rows, &names))?;
        let remarks = sheet
            .rows
            .iter()
            .filter(|row| row.own_cells().count() == 1)
            .map(|row| row.cells[0].text.to_lowercase());
        let says_busy = |text: String| {
            text.contains("not available")
                || words_of(&text).iter().any(|word| MARKS.means(word, "busy"))
        };
        let is_said_busy = remarks.into_iter().any(says_busy);
        form.is_negative = used.iter().any(|it| says_away(header.text(it.0)))
            || says_away(&sheet.name)
            || is_said_busy && form.has_only_crosses;
        let bottom = rows.last().map_or(header.number, |row| row.number);
        let region = |(column, used_as)| Region {
            range: Merge { top: header.number, left: column, bottom, right: column },
            used_as,
        };
        form.layout.regions =
            names.iter().map(|&column| (column, Use::Lecturers)).chain(used).map(region).collect();
        Some(form)
    }

    /// The form that a grid of ticks is, for each lecturer that it names.
    pub(super) fn of_grid(
        timetable: Timetable,
        sheet: &Sheet,
        plan: &SheetPlan,
        diagnostics: &mut Diagnostics,
    ) -> Form {
        let layout =
            Layout { holds: Holds::Lecturers, shape: Shape::Availability, ..timetable.layout };
        let mut form = Form::new(layout);
        form.has_only_crosses = timetable
            .meetings
            .iter()
            .all(|it| mark(&it.parts.subject) != Some(true) || is_cross(&it.parts.subject));
        let texts = || timetable.meetings.iter().map(|it| it.parts.subject.as_str());
        // Beside marks of two kinds, such words are a key to them and no title.
        let is_one_mark =
            texts().all(|text| Some(text) == texts().next() && mark(text) == Some(true));
        let titles =
            sheet.rows.iter().take(ROWS_SEARCHED).filter(|row| row.own_cells().count() == 1);
        let mut titles = titles.map(|row| &row.cells[0].text).chain([&sheet.name]);
        form.is_negative = is_one_mark && titles.any(|title| says_away(title));
        let first = timetable.meetings.first().filter(|_| texts().all(is_cross));
        form.settle_marks(first.map(|it| it.place.clone()), plan, diagnostics);
        for Meeting { day, slot, parts, place, .. } in timetable.meetings {
            for name in parts.lecturers.iter().chain(&parts.groups) {
                form.add(
                    name.clone(),
                    place.clone(),
                    vec![((day, Some(slot)), form.mark(&parts.subject))],
                );
            }
        }
        form
    }

    fn mark(&self, text: &str) -> Option<bool> {
        mark(text).map(|is_ticked| is_ticked && (self.has_only_crosses || !is_cross(text)))
    }

    fn add(&mut self, name: String, place: Place, times: Vec<(Time, Option<bool>)>) {
        if !name.is_empty() {
            let person = self.people.entry(name).or_default();
            person.times.extend(times);
            person.places.push(place);
            self.layout.rows_read += 1;
        } else if times.iter().any(|time| time.1.is_some()) {
            self.unread.push(place);
        }
    }

    /// A row for each person and time, with a yes or a no.
    fn read_long(
        &mut self,
        sheet: &Sheet,
        header: &Row,
        rows: &[Row],
        names: &[u32],
    ) -> Option<Vec<(u32, Use)>> {
        let texts = |column: u32| {
            rows.iter()
                .map(move |row| row.text(column))
                .filter(|text| !text.is_empty())
                .take(400)
                .collect::<Vec<_>>()
        };
        let columns =
            || header.own_cells().map(|cell| cell.column).filter(|column| !names.contains(column));
        let is_day = |column: u32| {
            DayCode::learn(&texts(column), OTHER_HEADERS.means(header.text(column), "day"))
        };
        let (day, code) = columns().find_map(|column| Some((column, is_day(column)?)))?;
        let flag = columns()
            .filter(|&column| {
                column != day && share(texts(column), 95, |text| mark(text).is_some())
            })
            .last()?;
        let is_time = |column: &u32| {
            ![day, flag].contains(column)
                && share(texts(*column), 80, |text| Slot::of(text).is_some())
        };
        let times: Vec<_> = columns().filter(is_time).take(2).collect();
        let has_both =
            [true, false].iter().all(|&it| texts(flag).iter().any(|text| mark(text) == Some(it)));
        let is_named = words_of(header.text(flag)).iter().any(|word| {
            ["available", "unavailable"].iter().any(|it| OTHER_HEADERS.means(word, it))
        });
        let repeats =
            rows.windows(2).any(|pair| name_in(&pair[0], names) == name_in(&pair[1], names));
        (is_named || has_both && repeats).then_some(())?;
        for row in rows {
            let slot =
                times.iter().filter_map(|&column| Slot::of(row.text(column))).reduce(Slot::until);
            let lacks_time = times.iter().all(|&column| row.cell(column).is_none());
            let days = code.times(row.text(day)).unwrap_or_default();
            let times =
                days.into_iter().map(|(day, own)| ((day, own.or(slot)), self.mark(row.text(flag))));
            let times: Vec<_> = times.collect();
            let is_understood = !times.is_empty() && times.iter().all(|time| time.1.is_some());
            if row.cell(flag).is_some() && !(is_understood && (slot.is_some() || lacks_time)) {
                self.unread.push(sheet.place(Some(row.number), None));
            }
            self.add(name_in(row, names), sheet.place(Some(row.number), None), times);
        }
        Some(
            times
                .into_iter()
                .chain([day])
                .map(|column| (column, Use::Times))
                .chain([(flag, Use::Marks)])
                .collect(),
        )
    }

    /// A row for each person, and a column for each day or time.
    fn read_wide(
        &mut self,
        sheet: &Sheet,
        header: &Row,
        rows: &[Row],
        names: &[u32],
    ) -> Option<Vec<(u32, Use)>> {
        let asked: Vec<_> = header
            .own_cells()
            .filter_map(|cell| Some((cell.column, asked(&cell.text, day_of_title(&sheet.name))?)))
            .collect();
        let cells = rows.iter().flat_map(|row| {
            asked.iter().filter_map(|(column, asked)| Some((row.cell(*column)?, asked)))
        });
        if asked.len() < 2
            || !share(cells.take(2000), 70, |(cell, asked)| {
                answers(&cell.text, self.mark(&cell.text), asked).is_some()
            })
        {
            return None;
        }
        for row in rows {
            let of_column = |(column, asked): &(u32, Asked)| {
                answers(row.text(*column), self.mark(row.text(*column)), asked).unwrap_or_else(
                    || asked.days.iter().map(|&day| ((day, asked.slot), None)).collect(),
                )
            };
            let (name, times) = (name_in(row, names), asked.iter().flat_map(of_column).collect());
            let is_remark = row.own_cells().count() == 1
                && (name.contains(['=', ':']) || !values::could_be_name(&name));
            if !is_remark {
                for (cell, asked) in asked.iter().filter_map(|it| Some((row.cell(it.0)?, &it.1))) {
                    if answers(&cell.text, self.mark(&cell.text), asked).is_none()
                        && !cell.is_broken()
                    {
                        self.unread.push(sheet.cell_place(cell));
                    }
                }
                self.add(name, sheet.place(Some(row.number), None), times);
            }
        }
        Some(asked.into_iter().map(|(column, _)| (column, Use::Marks)).collect())
    }

    /// The days and times that the form asks about, as those of a timetable with no meetings.
    pub fn calendar(&self) -> Timetable {
        let mut timetable = Timetable::new(self.layout.clone(), &SheetPlan::default());
        let times = || self.people.values().flat_map(|person| &person.times).map(|time| time.0);
        timetable.days = times().map(|time| time.0).chain(0..5).collect();
        timetable.bells = times().filter_map(|time| time.1).collect();
        timetable
    }

    /// Takes in the answers on another sheet, such as that for the next day.
    pub(super) fn join(&mut self, other: &mut Form) {
        for (name, person) in std::mem::take(&mut other.people) {
            let own = self.people.entry(name).or_default();
            let flipped = |(time, mark): (Time, Option<bool>)| {
                (time, mark.map(|it| it == (self.is_negative == other.is_negative)))
            };
            own.times.extend(person.times.into_iter().map(flipped));
            own.places.extend(person.places);
        }
    }

    /// Whoever ticks some times has only those. Whoever only crosses some out has all the others.
    pub fn table(&self) -> Unfolded {
        let mut table = Unfolded::new(Holds::Lecturers);
        let most = self.people.values().map(|person| person.times.len()).max();
        for (name, person) in &self.people {
            let marked = |is_free: bool| {
                let times =
                    person.times.iter().filter(|time| time.1 == Some(is_free != self.is_negative));
                times.map(|time| time_text(time.0)).collect::<Vec<_>>()
            };
            let (free, away) = (marked(true), marked(false));
            let row = table.add_row(person.places.clone());
            row.put_names(Column::Name, [name], None);
            match () {
                _ if Some(free.len()) == most && self.people.len() > 1 => {}
                _ if free.is_empty() || self.is_negative => {
                    row.put(Column::Unavailable, &away.join("; "), None)
                }
                _ => row.put(Column::Available, &free.join("; "), None),
            }
        }
        table
    }
}

fn says_away(text: &str) -> bool {
    OTHER_HEADERS.means(text.split('(').next().unwrap_or(text), "unavailable")
        || words_of(text).iter().any(|it| OTHER_HEADERS.means(it, "unavailable"))
}

fn is_cross(text: &str) -> bool {
    MARKS.means(text, "cross")
}

fn what_crosses_mean(sheet: &str, cross: Place, is_negative: bool) -> Question {
    let answer = |meaning: Column, label| {
        Answer::for_sheet(sheet).set("marks", meaning.header()).labelled(label)
    };
    let mut options = vec![
        answer(Column::Available, "reading.cross_is_free"),
        answer(Column::Unavailable, "reading.cross_is_busy"),
    ];
    options.swap(0, usize::from(is_negative));
    Question {
        topic: Topic::Cells,
        question: "reading.what_is_cross".into(),
        places: vec![cross],
        options,
    }
}

fn time_text((day, slot): Time) -> String {
    let day = WEEKDAYS[usize::from(day)];
    match slot {
        None => day.to_owned(),
        Some(Slot::Periods(first, last)) => format!("{day} {first}-{last}"),
        Some(Slot::Clock { start, end: None }) => format!("{day} {}", clock_text(start)),
        Some(Slot::Clock { start, end: Some(end) }) => {
            format!("{day} {}-{}", clock_text(start), clock_text(end))
        }
    }
}

/// The column of people, or those of first and last names in that order.
fn name_columns(header: &Row) -> Option<Vec<u32>> {
    let with = |test: &dyn Fn(&str) -> bool| {
        header
            .own_cells()
            .find(|cell| cell.text.len() < 64 && test(&cell.text))
            .map(|cell| cell.column)
    };
    let is_name = |text: &str| {
        let words = words_of(text);
        !words.is_empty()
            && words.iter().all(|word| HEADER_PARTS.means(word, "name") || MARKS.means(word, "own"))
    };
    let [first, last] =
        ["first name", "last name"].map(|meaning| with(&|text| MARKS.means(text, meaning)));
    let whole =
        || with(&|text| lesson_column(text) == Some(Column::Lecturers)).or_else(|| with(&is_name));
    first.zip(last).map(|(first, last)| vec![first, last]).or_else(|| Some(vec![whole()?]))
}

fn name_in(row: &Row, names: &[u32]) -> String {
    values::tidy(&names.iter().map(|&column| row.text(column)).collect::<Vec<_>>().join(" "))
}

/// `M/W/F schedule [8:00 - 8:50]`, `Monday`, `When can you teach? [9-11]`.
fn asked(header: &str, day_of_sheet: Option<u8>) -> Option<Asked> {
    if let Some((day, slot)) = day_of_sheet.zip(Slot::of(header)) {
        return Some(Asked { days: vec![day], slot: Some(slot) });
    }
    let slot = clock_range_in(header).map(|found| found.1);
    let lettered = pattern!(r"^\p{Lu}{1,2}(?:\s?[/,]\s?\p{Lu}\p{L}?)+\b|^(?:MWF|MW|TR|TTh|TTH)\b")
        .find(header)
        .filter(|_| slot.is_some());
    let of_letters =
        lettered.and_then(|it| DayCode::learn(&[it.as_str()], true)?.times(it.as_str()));
    let first_word =
        || header.split([' ', '_']).next().and_then(values::day_label).filter(|_| slot.is_some());
    let days = of_letters.map(|days| days.into_iter().map(|day| day.0).collect());
    let days: Vec<u8> = days
        .or_else(|| day_of_title(header).or_else(first_word).map(|day| vec![day]))
        .unwrap_or_default();
    (!days.is_empty() || slot.is_some()).then_some(Asked { days, slot })
}

/// A tick, the times of a day, or the days for a time.
fn answers(text: &str, mark: Option<bool>, asked: &Asked) -> Option<Vec<(Time, Option<bool>)>> {
    let on_days = |slot: Option<Slot>, is_free: bool| {
        asked.days.iter().map(move |&day| ((day, slot), Some(is_free)))
    };
    if asked.days.is_empty() {
        let days = DayCode::learn(&[text], true)?.times(text)?;
        return Some(days.into_iter().map(|(day, _)| ((day, asked.slot), Some(true))).collect());
    }
    let times = || Some(slots_in(text)).filter(|slots| !slots.is_empty() && asked.slot.is_none());
    let ticked = mark.map(|is_free| on_days(asked.slot, is_free).collect());
    ticked
        .or_else(|| Some(times()?.into_iter().flat_map(|slot| on_days(Some(slot), true)).collect()))
}
