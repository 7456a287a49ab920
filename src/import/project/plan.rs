//! What a project file says about reading a sheet.

use std::collections::BTreeMap;

use regex_lite::Regex;
use serde::Deserialize;
use toml::Value;

use super::{SYNTAX_FIX, cell_text};
use crate::import::cells::Merge;
use crate::import::layout::Shape;
use crate::import::role::{Holds, Role};
use crate::import::text::{did_you_mean, nearest, shown};
use crate::import::{Diagnostics, Place, address};
use crate::model::Column;
use crate::words::phrase;

/// How to read a sheet. The default leaves everything to be found out.
#[derive(Clone, Debug, Default)]
pub(in crate::import) struct SheetPlan {
    pub place: Place,
    /// Without any, the plan is for every sheet that has none of its own, but for the clean
    /// `Rooms`, `Rules` and so on.
    pub names: Vec<String>,
    /// The cells of one of several tables on the sheet.
    pub range: Option<Merge>,
    pub holds: Option<Holds>,
    /// A sheet whose shape is stated is read so, and no doubt about it is put to the user.
    pub shape: Option<Shape>,
    /// The header's row, or 0 for none.
    pub header: Option<u32>,
    pub columns: Vec<ColumnPlan>,
    pub patterns: Vec<(String, Regex)>,
    /// What the numbers of an `hours by type` cell are of.
    pub types: Vec<String>,
    /// Periods in a meeting of each type.
    pub durations: BTreeMap<String, u8>,
    pub rows: Vec<RowPlan>,
    /// What the labels of a grid or a matrix name, or the headings between a table's rows.
    /// `Some(None)` is nothing.
    pub labels: Option<Option<Role>>,
    /// Each match in a grid's cell is a lesson.
    pub cell: Option<Regex>,
    /// Whether the upper and the lower half of a grid's period are for odd and even weeks.
    pub halves_are_weeks: Option<bool>,
    /// Whether the marks of a form are at the times when people can teach.
    pub marks_are_free: Option<bool>,
    /// The columns in which a blank cell is as the one above. An empty list says that there are
    /// none.
    pub fill_down: Option<Vec<String>>,
    /// The sheet is a table and nothing is asked, as in a project folder whose input came in before
    /// shapes were read.
    pub is_as_before: bool,
    /// What the user knows that the sheet does not say.
    pub lacks: Vec<Column>,
    /// The columns that it does not name are still guessed at.
    pub keeps_guessing: bool,
}

#[derive(Clone, Debug)]
pub(in crate::import) struct ColumnPlan {
    /// A header or a column's letters.
    pub key: String,
    pub meaning: String,
}

#[derive(Clone, Debug)]
pub(in crate::import) struct RowPlan {
    pub conditions: BTreeMap<String, String>,
    pub set: BTreeMap<String, String>,
    pub skip: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct PlanText {
    #[serde(alias = "sheet")]
    name: Option<String>,
    sheets: Vec<String>,
    range: Option<String>,
    holds: Option<String>,
    shape: Option<String>,
    header: Option<u32>,
    columns: BTreeMap<String, String>,
    patterns: BTreeMap<String, String>,
    types: Vec<String>,
    durations: BTreeMap<String, u8>,
    rows: Vec<RowText>,
    labels: Option<String>,
    cell: Option<String>,
    halves: Option<String>,
    marks: Option<String>,
    fill_down: Option<Vec<String>>,
    lacks: Vec<String>,
    pub similar_names: Option<String>,
    pub same: Vec<String>,
    pub different: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct RowText {
    #[serde(rename = "where")]
    conditions: BTreeMap<String, Value>,
    set: BTreeMap<String, Value>,
    skip: bool,
}

impl SheetPlan {
    pub(super) fn read(place: Place, text: PlanText, diagnostics: &mut Diagnostics) -> SheetPlan {
        let mut reader = ValueReader { place: &place, diagnostics };
        let texts = |values: BTreeMap<String, Value>| {
            values.into_iter().map(|(key, it)| (key, cell_text(&it))).collect()
        };
        let row_plan = |row: RowText| RowPlan {
            conditions: texts(row.conditions),
            set: texts(row.set),
            skip: row.skip,
        };
        let named =
            [Column::Groups, Column::Lecturers, Column::Rooms, Column::Subject].map(Role::Plain);
        let labels = named
            .into_iter()
            .chain([Role::Year])
            .map(|role| (role.name(), Some(role)))
            .chain([("nothing", None)]);
        let (labels, lacks): (Vec<_>, _) =
            (labels.collect(), [Column::Groups, Column::Lecturers].map(|it| (it.header(), it)));
        text.similar_names.iter().for_each(|it| {
            reader.one_of("similar_names", it, &[("different", ())]).unwrap_or_default()
        });
        let shapes = Shape::ALL.map(|shape| (shape.name(), shape));
        SheetPlan {
            names: text.name.into_iter().chain(text.sheets).collect(),
            range: text.range.and_then(|range| reader.range(&range)),
            holds: text.holds.and_then(|name| reader.holds(&name)),
            shape: text.shape.and_then(|name| reader.one_of("shape", &name, &shapes)),
            header: text.header,
            columns: text
                .columns
                .into_iter()
                .map(|(key, meaning)| ColumnPlan { key, meaning })
                .collect(),
            patterns: text
                .patterns
                .into_iter()
                .filter_map(|(key, it)| Some((key.clone(), reader.pattern(&key, &it)?)))
                .collect(),
            types: text.types,
            durations: text.durations,
            rows: text.rows.into_iter().map(row_plan).collect(),
            labels: text.labels.and_then(|name| reader.one_of("labels", &name, &labels)),
            cell: text.cell.and_then(|pattern| reader.cell(&pattern)),
            halves_are_weeks: text.halves.and_then(|it| {
                reader.one_of("halves", &it, &[("weeks", true), ("together", false)])
            }),
            lacks: text
                .lacks
                .iter()
                .filter_map(|name| reader.one_of("lacks", name, &lacks))
                .collect(),
            marks_are_free: text.marks.and_then(|it| {
                reader.one_of("marks", &it, &[("available", true), ("unavailable", false)])
            }),
            fill_down: text.fill_down,
            is_as_before: false,
            keeps_guessing: false,
            place,
        }
    }

    /// Lays an answer over the plan.
    pub fn add(&mut self, answer: &SheetPlan) {
        let SheetPlan { holds, shape, header, labels, halves_are_weeks, .. } = *answer;
        (self.holds, self.shape, self.header) =
            (holds.or(self.holds), shape.or(self.shape), header.or(self.header));
        (self.labels, self.halves_are_weeks) =
            (labels.or(self.labels), halves_are_weeks.or(self.halves_are_weeks));
        self.marks_are_free = answer.marks_are_free.or(self.marks_are_free);
        self.fill_down = answer.fill_down.clone().or(self.fill_down.take());
        self.cell = answer.cell.clone().or(self.cell.take());
        self.columns.extend(answer.columns.iter().cloned());
        self.patterns.extend(answer.patterns.iter().cloned());
        self.rows.extend(answer.rows.iter().cloned());
        self.durations.extend(answer.durations.clone());
        self.lacks.extend(&answer.lacks);
        if !answer.types.is_empty() {
            self.types.clone_from(&answer.types);
        }
        if self.place.file.is_empty() {
            self.place = answer.place.clone();
        }
    }
}

struct ValueReader<'a> {
    place: &'a Place,
    diagnostics: &'a mut Diagnostics,
}

impl ValueReader<'_> {
    fn holds(&mut self, name: &str) -> Option<Holds> {
        let (holds, known) = (Holds::named(name), Holds::ALL.map(Holds::name));
        if holds.is_none() {
            let what = phrase!(
                "input.no_kind_of_sheet",
                name = shown(name),
                near = did_you_mean(nearest(name, known))
            );
            let fix = phrase!("input.no_kind_of_sheet_fix", known = known.join(", "));
            self.diagnostics.error(self.place.clone(), what, fix);
        }
        holds
    }

    fn one_of<T: Copy>(&mut self, key: &str, name: &str, known: &[(&str, T)]) -> Option<T> {
        let found = known.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1);
        if found.is_none() {
            let names = || known.iter().map(|it| it.0);
            let what = phrase!(
                "reading.no_such_value",
                key,
                name = shown(name),
                near = did_you_mean(nearest(name, names()))
            );
            let fix = phrase!(
                "input.no_kind_of_sheet_fix",
                known = names().collect::<Vec<_>>().join(", ")
            );
            self.diagnostics.error(self.place.clone(), what, fix);
        }
        found
    }

    fn pattern(&mut self, key: &str, pattern: &str) -> Option<Regex> {
        let refuse = |error: regex_lite::Error| {
            let what = phrase!("input.bad_pattern", column = shown(key), error = error.to_string());
            self.diagnostics.error(self.place.clone(), what, SYNTAX_FIX);
        };
        Regex::new(pattern).map_err(refuse).ok()
    }

    fn cell(&mut self, pattern: &str) -> Option<Regex> {
        let pattern = self.pattern("cell", pattern)?;
        let known = CELL_PARTS.map(|name| (name, ()));
        pattern.capture_names().flatten().try_for_each(|name| self.one_of("cell", name, &known))?;
        Some(pattern)
    }

    fn range(&mut self, text: &str) -> Option<Merge> {
        let range = address::range(text);
        if range.is_none() {
            self.diagnostics.error(
                self.place.clone(),
                phrase!("reading.no_range", text = shown(text)),
                "reading.no_range_fix",
            );
        }
        range
    }
}

/// The names that the groups of a `cell` pattern may have.
pub(in crate::import) const CELL_PARTS: [&str; 8] =
    ["subject", "type", "lecturers", "groups", "subgroup", "rooms", "weeks", "time"];
