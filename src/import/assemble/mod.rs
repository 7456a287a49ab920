//! Tables to the model. Every cell that is wrong is reported, and the reading goes on, so one run
//! lists them all.

mod answered;
mod audiences;
mod dates;
mod electives;
mod entry;
mod idle_rules;
mod lessons;
mod lists;
mod load;
mod names;
mod namesakes;
mod repeats;
mod resources;
mod rooms;
mod rules;
mod seats;
mod settings;
mod shared_rooms;
mod sites;
mod times;
mod wishes;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(super) use audiences::subgroup_mark;
pub(super) use settings::bells_in;

use super::project::Namesakes;
use super::table::{Holds, Table};
use super::text::shown;
use super::{Counts, Diagnostics, Place, limits};
use crate::model::{LessonId, Model, Room, RoomId, SourceTable, Students, TangledGroups};
use crate::words::{Phrase, phrase};
use entry::{Entry, Field};
use names::Names;

/// A table with the form in which the model's origins share it.
struct Source<'a> {
    table: &'a Table<'a>,
    shared: Arc<SourceTable>,
}

#[derive(Default)]
struct Builder<'a> {
    sources: &'a [Source<'a>],
    diagnostics: Diagnostics,
    model: Model,
    counts: Counts,
    /// These four are in step with the model's lists.
    rooms: Names,
    groups: Names,
    lecturers: Names,
    lessons: Names,
    /// These three only give each thing one spelling.
    buildings: Names,
    splits: Names,
    /// Features, types and tags. Those that rooms have count as listed.
    labels: Names,
    /// The plain rooms of each building.
    rooms_in: FxHashMap<u32, Vec<RoomId>>,
    splitters: lists::Splitters,
    namesakes: Namesakes,
    answered: answered::AnsweredNames,
    /// The lecturers that no sheet lists, in order, each with the first cell that names them.
    mentioned: Vec<(u32, Field<'a>)>,
    /// The row that first lists each room, group and lecturer, by its sheet's kind and its name.
    first_rows: FxHashMap<(&'static str, String), Entry<'a>>,
    rows: Vec<(usize, u32)>,
    hours_per_period: Option<f64>,
    /// In minutes, once it is needed.
    shortest_meeting: Option<f64>,
    /// Each elective with its block.
    electives: Vec<(String, LessonId)>,
    /// The table's place among all tables, the row and the reason, for rows that turned out to hold
    /// no lesson.
    left_out: Vec<(usize, u32, Phrase)>,
}

pub(super) struct Made {
    /// Whole only if no error was reported.
    pub model: Model,
    pub counts: Counts,
    /// For each lesson, its table's place among all tables and its row there.
    pub rows: Vec<(usize, u32)>,
}

/// Notes in each table how many rows were read.
pub(super) fn model(
    tables: &mut [Table],
    namesakes: &Namesakes,
    diagnostics: &mut Diagnostics,
) -> Made {
    let sources: Vec<_> =
        tables.iter().map(|table| Source { table, shared: Arc::new(table.source()) }).collect();
    let mut builder = Builder {
        sources: &sources,
        diagnostics: std::mem::take(diagnostics),
        namesakes: namesakes.clone(),
        answered: answered::AnsweredNames::of(namesakes),
        ..Builder::default()
    };
    builder.read_all();
    let Builder { model, counts, rows, left_out, diagnostics: found, .. } = builder;
    *diagnostics = found;
    tables.iter_mut().for_each(|table| table.layout.rows_read = table.rows.len());
    for (at, row, reason) in left_out {
        tables[at].layout.left_out.push((row, reason));
        tables[at].layout.rows_read -= 1;
    }
    tables.iter_mut().for_each(|table| report_left_out(table, diagnostics));
    Made { model, counts, rows }
}

fn report_left_out(table: &mut Table, diagnostics: &mut Diagnostics) {
    table.layout.left_out.sort_by_key(|(row, _)| *row);
    for (row, reason) in &table.layout.left_out {
        diagnostics.note(table.place(Some(*row), None), phrase!("input.row_left_out", reason));
    }
}

impl<'a> Builder<'a> {
    fn read_all(&mut self) {
        let wants_defaults = self.read_settings();
        self.read_rooms();
        self.read_lecturers();
        self.read_groups();
        self.read_lessons();
        self.join_lecturers();
        self.read_travel();
        self.read_rules();
        self.read_wishes();
        self.find_students();
        self.warn_of_idle_rules();
        self.settle_seats();
        self.check_limits();
        if wants_defaults {
            self.model.add_default_preferences();
        }
    }

    /// The rows of every table of a kind.
    fn entries(&self, holds: Holds) -> impl Iterator<Item = Entry<'a>> + Clone + use<'a> {
        let sources = self
            .sources
            .iter()
            .enumerate()
            .filter(move |(_, source)| source.table.layout.holds == holds);
        sources.flat_map(|(at, source)| {
            source.table.rows.iter().map(move |row| Entry { source, at, row })
        })
    }

    fn leave_out(&mut self, entry: Entry, reason: impl Into<Phrase>) {
        self.left_out.push((entry.at, entry.row.number, reason.into()));
    }

    fn find_students(&mut self) {
        let (group, what, fix) = match Students::under(&self.model.rules, &self.model.groups) {
            Ok(students) => return self.model.students = students,
            Err(TangledGroups::PartOfItself(group)) => {
                (group, "input.group_circle".into(), "input.group_circle_fix")
            }
            Err(TangledGroups::TooDeep(group)) => (
                group,
                phrase!("input.group_deep", most = Students::MAX_DEPTH),
                "input.group_deep_fix",
            ),
            Err(TangledGroups::TooManyCombinations(group)) => (
                group,
                phrase!("input.group_splits", most = Students::MAX_COMBINATIONS),
                "input.group_splits_fix",
            ),
        };
        let group = &self.model.groups[group];
        self.diagnostics.error(
            Place::of(&group.origin),
            phrase!("input.group_tangled", name = shown(&group.name), what),
            fix,
        );
    }

    fn check_limits(&mut self) {
        for (count, most, things) in [
            (self.model.meeting_count(), limits::MEETINGS, "input.of_meetings"),
            (self.model.rooms.len(), Room::MAX_ROOMS, "input.of_rooms"),
        ] {
            if count > most {
                let fix = "input.over_limit_fix";
                self.diagnostics.error(
                    Place::default(),
                    phrase!("input.over_limit", most, things = Phrase::from(things)),
                    fix,
                );
            }
        }
    }
}
