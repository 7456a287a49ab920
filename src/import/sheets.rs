//! The way from sheets to a model: regions, shapes, records, joins, the model, and the doubts that
//! are left.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::cells::Sheet;
use super::edits::{self, Correction};
use super::gather::{self, Placed, Stated, Week};
use super::project::Project;
use super::shape::{self, Form, Shapes, Timetable};
use super::table::{Holds, NO_PLAN, Role, Table, Unfolded};
use super::text::{fold, is_cyrillic, look_key};
use super::{Diagnostics, Layout, Reading, assemble, doubts, draft, values, words};
use crate::model::Column;

pub(super) fn read(
    sheets: &[Cow<Sheet>],
    project: &Project,
    corrections: &[Correction],
    reading: &mut Reading,
) {
    let diagnostics = &mut reading.diagnostics;
    project.check_names(sheets, diagnostics);
    let plan = |sheet: &Sheet| edits::corrected(project.plan_for(sheet), &sheet.name, corrections);
    let parts: Vec<_> =
        sheets.iter().flat_map(|sheet| shape::parts(sheet, plan(sheet), project)).collect();
    let mut shapes = shape::find_all(
        &parts.iter().map(|(sheet, plan)| (sheet.as_ref(), plan)).collect::<Vec<_>>(),
        diagnostics,
    );
    shapes.tables.iter().for_each(|table| doubts::about_table(table, diagnostics));
    shapes.unfold_lists(diagnostics);
    doubts::about_sheets(&mut shapes, diagnostics);
    let Shapes { mut tables, timetables, matrices, forms } = shapes;
    let own_tables = tables.len();
    tables.extend(
        matrices
            .iter()
            .filter(|it| it.layout.holds == Holds::Lessons)
            .map(|it| it.table(diagnostics).into_table()),
    );
    tables.extend(forms.iter().map(|form| form.table().into_table()));
    tables.push(Table::of_project(&project.settings, Holds::Settings, &NO_PLAN));
    tables.push(Table::of_project(&project.rules, Holds::Rules, &NO_PLAN));
    let earlier = Earlier::unfold(&timetables, &forms, &mut tables, diagnostics);
    let made = assemble::model(&mut tables, &project.namesakes, diagnostics);
    (reading.model, reading.counts) = (made.model, made.counts);
    if let Some(Earlier { week, gathered, table }) = earlier {
        let lessons = crate::model::LessonId::all(&reading.model.lessons).zip(made.rows);
        let own = lessons.filter(|(_, row)| row.0 == table).map(|(id, row)| (id, row.1));
        reading.as_stated = gather::as_stated(&gathered, own.clone().map(|it| it.1));
        reading.timetable = gather::records(&gathered, own, &reading.model, &week);
    }
    doubts::about_people(&tables, &reading.model, diagnostics);
    reading.proposed = draft::propose_settings(&tables, &reading.model.calendar);
    let mut layouts: Vec<Layout> =
        tables.into_iter().take(own_tables).map(|table| table.layout).collect();
    layouts.extend(
        timetables
            .iter()
            .map(|it| &it.layout)
            .chain(matrices.iter().map(|it| &it.layout))
            .chain(forms.iter().map(|it| &it.layout))
            .cloned(),
    );
    layouts.sort_by_cached_key(|layout| sheets.iter().position(|sheet| sheet.name == layout.sheet));
    reading.counts.rows =
        layouts.iter().filter(|it| it.holds == Holds::Lessons).map(|it| it.rows_read).sum();
    reading.layouts = layouts;
}

/// The timetable that the input's lists and grids state.
struct Earlier<'m> {
    week: Week,
    gathered: gather::Gathered<'m>,
    /// The place of its lessons among the tables.
    table: usize,
}

impl<'m> Earlier<'m> {
    /// Adds the tables of its lessons and rooms, and of the settings that it or the forms give.
    fn unfold(
        timetables: &'m [Timetable],
        forms: &[Form],
        tables: &mut Vec<Table>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Earlier<'m>> {
        let of_forms: Vec<_> = forms.iter().map(Form::calendar).collect();
        let mut sources: Vec<_> = timetables.iter().filter(|it| !it.meetings.is_empty()).collect();
        let is_from_forms = sources.is_empty();
        let calendars = if is_from_forms { of_forms.iter().collect() } else { sources.clone() };
        let first = calendars.first()?;
        let stated = stated(tables, first);
        let week = Week::of(&calendars, &stated);
        tables.push(found_settings(&week, &stated, first, is_from_forms, tables));
        sources.retain(|it| it.layout.holds == Holds::Lessons);
        let mut placed =
            gather::place(sources.iter().flat_map(|it| &it.meetings), &week, diagnostics);
        gather::drop_placeholders(&mut placed, &listed_rooms(tables, &sources), diagnostics);
        doubts::about_timetables(&sources, &placed, diagnostics);
        if tables.iter().all(|table| table.layout.holds != Holds::Rooms) {
            tables.extend(rooms(&sources, &placed).map(Unfolded::into_table));
        }
        let (lessons, gathered) = gather::lessons(placed, &week, diagnostics);
        tables.push(lessons.into_table());
        Some(Earlier { week, gathered, table: tables.len() - 1 })
    }
}

fn setting<'t>(tables: &'t [Table], key: &str) -> Option<&'t str> {
    let is_key = |text: &str| fold(text) == fold(key) || words::SETTINGS.meaning(text) == Some(key);
    let value = |table: &'t Table| {
        let mut rows = table
            .rows
            .iter()
            .filter(|row| table.cells(row, Role::Key).any(|cell| is_key(&cell.text)));
        rows.find_map(|row| table.cells(row, Column::Value.into()).next())
    };
    tables
        .iter()
        .rev()
        .filter(|table| table.layout.holds == Holds::Settings)
        .find_map(value)
        .map(|cell| cell.text.as_str())
}

fn stated(tables: &[Table], first: &Timetable) -> Stated {
    let language = setting(tables, "language").map(str::to_lowercase);
    let is_in_cyrillic =
        || values::share(&first.meetings, 50, |it| it.parts.subject.contains(is_cyrillic));
    Stated {
        bells: setting(tables, "periods").and_then(assemble::bells_in).unwrap_or_default(),
        weeks: setting(tables, "weeks")
            .and_then(|it| it.parse().ok())
            .filter(|it| (1..=crate::model::Calendar::MAX_WEEKS).contains(it)),
        is_russian: language.is_some_and(|tag| tag.starts_with("ru") || tag.starts_with("ру"))
            && is_in_cyrillic(),
    }
}

/// What the input's own settings leave open.
fn found_settings<'a>(
    week: &Week,
    stated: &Stated,
    first: &Timetable,
    is_from_forms: bool,
    tables: &[Table],
) -> Table<'a> {
    let mut settings = week.settings(stated);
    let has_bells = tables.iter().any(|table| table.layout.holds == Holds::Bells);
    settings
        .retain(|(key, value)| *key != "periods" || value != "0" && !(is_from_forms && has_bells));
    // A form's half day holds as many hours of a load as it lasts.
    let hours = week
        .bells
        .first()
        .map(|bell| (bell.end - bell.start + 30) / 60)
        .filter(|&hours| hours > 2 && stated.bells.is_empty());
    settings.extend(hours.map(|hours| ("hours per period", hours.to_string())));
    let mut table = Unfolded::new(Holds::Settings);
    for (key, value) in settings.into_iter().filter(|(key, _)| setting(tables, key).is_none()) {
        let row = table.add_row(vec![first.layout.place()]);
        row.put(Role::Key, key, None);
        row.put(Column::Value, &value, None);
    }
    table.into_table()
}

/// The keys of the rooms that a sheet lists, or that a grid has on an axis or as a title.
fn listed_rooms(tables: &[Table], timetables: &[&Timetable]) -> FxHashSet<String> {
    let by_rooms = timetables.iter().filter(|it| it.labels == Some(Column::Rooms));
    let labels = by_rooms.flat_map(|it| &it.meetings).flat_map(|it| &it.parts.rooms);
    let mut keys: FxHashSet<_> = labels.map(|name| look_key(name)).collect();
    for table in tables.iter().filter(|table| table.layout.holds == Holds::Rooms) {
        for role in [Column::Name.into(), Role::Code] {
            let cells = table.rows.iter().flat_map(|row| table.cells(row, role));
            keys.extend(cells.map(|cell| look_key(&cell.text)));
        }
    }
    keys
}

/// The rooms of grids that give their seats.
fn rooms(timetables: &[&Timetable], placed: &[Placed]) -> Option<Unfolded> {
    let seated = timetables
        .iter()
        .flat_map(|it| &it.seats)
        .map(|(name, seats, place)| (name.as_str(), seats.to_string(), place.clone()));
    let used = placed.iter().flat_map(|it| {
        it.rooms.iter().map(|&name| (name, String::new(), it.meeting.place.clone()))
    });
    seated.clone().next()?;
    let (mut table, mut seen) = (Unfolded::new(Holds::Rooms), FxHashSet::default());
    for (name, seats, place) in seated.chain(used).filter(|room| seen.insert(look_key(room.0))) {
        let row = table.add_row(vec![place]);
        row.put_names(Column::Name, [name], None);
        row.put(Column::Capacity, &seats, None);
    }
    Some(table)
}
