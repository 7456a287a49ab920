//! Changes as edits of the dispatcher's own cells.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Change, Colleague, NewRoom, SOFT_WEIGHT, Target};
use crate::model::notation::{
    Namesakes, cell_text, labels_text, pins_text, rooms_text, teams_text, times_text,
};
use crate::model::{
    Column, Format, Holder, Lesson, LessonId, Model, Origin, RoomChoice, Rule, RuleId, Scope,
    SourceTable, Times,
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Edit {
    /// A cell such as `Lecturers!B4`, or a row such as `Rules!5:5`.
    pub address: String,
    /// The header of the cell's column. `None` for a row, which is deleted.
    pub header: Option<String>,
    pub before: String,
    /// Empty to clear the cell.
    pub after: String,
}

/// A row, and the column unless the whole row is deleted.
#[derive(Clone)]
pub(in crate::explain) struct CellRef {
    table: Arc<SourceTable>,
    row: u32,
    column: Option<Column>,
}

impl CellRef {
    pub fn is_in_new_row(&self) -> bool {
        self.row >= self.table.next_row
    }

    pub fn meets(&self, other: &CellRef) -> bool {
        let same_cells =
            self.column.is_none() || other.column.is_none() || self.column == other.column;
        self.row == other.row && same_cells && self.table.sheet == other.table.sheet
    }
}

/// Gathers what to write where. Each method gives `None` if the input has no such cell, or one that
/// reads differently.
pub(in crate::explain) struct EditWriter<'a> {
    original: &'a Model,
    changed: &'a Model,
    pub writes: Vec<(CellRef, String)>,
}

impl<'a> EditWriter<'a> {
    /// `changed` is `original` with these changes, and perhaps with others.
    pub fn write(
        original: &'a Model,
        changed: &'a Model,
        changes: &[Change],
    ) -> Option<EditWriter<'a>> {
        let mut writer = EditWriter { original, changed, writes: Vec::new() };
        changes.iter().try_for_each(|change| writer.change(change)).map(|()| writer)
    }

    /// Whether the input has the cell, or the row, for a change of a rule.
    pub fn has_cells_for_rule(model: &Model, change: &Change) -> bool {
        let Target::Rule(id) = change.target() else { return false };
        let column = match change {
            Change::Value { .. } => Some(Column::Value),
            Change::AllowTime { .. } => Some(Column::When),
            Change::Soften { .. } => Some(Column::Weight),
            _ => None,
        };
        let mut writer = EditWriter { original: model, changed: model, writes: Vec::new() };
        writer.set(&model.rules[id].origin, column, String::new()).is_some()
    }

    /// Makes the row of `now` say what that does. It is the row of `stated`, or a new one that
    /// starts as its copy.
    pub fn rule_row(&mut self, stated: &Rule, now: &Rule) -> Option<()> {
        /// Excel's limit.
        const LONGEST_CELL: usize = 32_767;
        let (Origin::Row { table, row, .. }, Scope::Listed(holders)) = (&stated.origin, &now.scope)
        else {
            return None;
        };
        let names = Namesakes::of(self.changed).list(holders, self.changed);
        (names.chars().count() <= LONGEST_CELL).then_some(())?;
        let differences = [
            (Column::For, Some(names)),
            (Column::Value, (now.value != stated.value).then(|| now.value.to_string())),
            (
                Column::When,
                now.when.as_ref().filter(|_| now.when != stated.when).map(|it| self.times(it)),
            ),
            (Column::Weight, now.weight.map(|weight| weight.price().to_string())),
        ];
        let is_new = matches!(now.origin, Origin::Row { row: own, .. } if own != *row);
        let copied =
            table.columns.iter().zip(table.row(*row)).filter(|it| is_new && !it.1.is_empty());
        let copied = copied.map(|(column, text)| (column.role, text.clone()));
        let changed = differences.into_iter().filter_map(|(column, text)| Some((column, text?)));
        copied
            .chain(changed)
            .try_for_each(|(column, text)| self.set(&now.origin, Some(column), text))
    }

    /// One edit for each cell, in the order of the sheets, with none in a row that goes.
    pub fn edits(self) -> Vec<Edit> {
        let mut edits = BTreeMap::new();
        for (CellRef { table, row, column }, after) in self.writes {
            let at =
                column.and_then(|role| table.columns.iter().position(|column| column.role == role));
            let (texts, column) = (table.row(row), at.map(|at| &table.columns[at]));
            let addresses = column.map_or_else(
                || table.row_addresses(row),
                |it| vec![table.cell_address(it.index, row)],
            );
            for (place, address) in addresses.into_iter().enumerate() {
                let edit = Edit {
                    address,
                    header: column.map(|column| column.header.clone()),
                    before: at.and_then(|at| texts.get(at)).cloned().unwrap_or_default(),
                    after: after.clone(),
                };
                edits.insert(
                    (table.sheet.clone(), row, column.map(|column| column.index), place),
                    edit,
                );
            }
        }
        let stays = |(sheet, row, column, _): &(String, u32, Option<u32>, usize)| {
            column.is_none() || !edits.contains_key(&(sheet.clone(), *row, None, 0))
        };
        edits
            .iter()
            .filter(|(key, edit)| {
                stays(key) && (edit.header.is_none() || edit.before != edit.after)
            })
            .map(|(_, edit)| edit.clone())
            .collect()
    }

    fn change(&mut self, change: &Change) -> Option<()> {
        let (original, model) = (self.original, self.changed);
        match (change, change.target()) {
            (&Change::Open { holder, closure, .. }, _) => {
                let closure = &model.closures(holder)[closure];
                let is_open = closure.column == Column::Available && !closure.closed.is_empty();
                let times = if is_open {
                    closure.closed.complement(&model.calendar)
                } else {
                    closure.closed.clone()
                };
                self.set(&closure.origin, Some(closure.column), self.times(&times))
            }
            (_, Target::Holder(Holder::Lesson(id))) => self.lesson(change, id),
            (&Change::Seats { room, .. }, _) => self.set(
                &model.rooms[room].origin,
                Some(Column::Capacity),
                model.rooms[room].capacity?.to_string(),
            ),
            (&Change::AtOnce { room, .. }, _) => {
                let room = &model.rooms[room];
                self.set(
                    &room.origin,
                    Some(Column::AtOnce),
                    (room.further_meetings + 1).to_string(),
                )
            }
            (&Change::Equip { room, .. }, _) => self.set(
                &model.rooms[room].origin,
                Some(Column::Features),
                labels_text(&model.rooms[room].features),
            ),
            (_, Target::Rule(id)) => self.rule(change, id),
            (&Change::Travel { at, .. }, _) => self.set(
                &original.travel[at].origin,
                Some(Column::Minutes),
                model.travel[at].minutes.to_string(),
            ),
            (&Change::DropTravel { at }, _) => {
                self.set(&original.travel[at].origin, None, String::new())
            }
            _ => None,
        }
    }

    fn lesson(&mut self, change: &Change, id: LessonId) -> Option<()> {
        let (model, lesson) = (self.changed, &self.changed.lessons[id]);
        let (column, text) = match change {
            Change::MovePin { .. } | Change::Unpin { .. } => {
                (Column::Pinned, pins_text(&lesson.pins, model))
            }
            Change::AddRoom { room, .. } if lesson.rooms == RoomChoice::Any => {
                return self.new_room(room);
            }
            Change::AddRoom { room, .. } => {
                self.new_room(room).map(|()| (Column::Rooms, rooms_text(&lesson.rooms, model)))?
            }
            Change::AllowRoom { .. } => (Column::Rooms, rooms_text(&lesson.rooms, model)),
            Change::AddLecturer { colleague, .. } => self
                .new_lecturer(colleague)
                .map(|()| (Column::Lecturers, teams_text(&lesson.teams, model)))?,
            Change::FewerStudents { .. } => (Column::Students, lesson.students?.to_string()),
            Change::DropFeatures { .. } => (Column::Features, String::new()),
            Change::Shorten { .. } => (Column::Duration, lesson.duration.to_string()),
            Change::FewerMeetings { .. } => {
                (Column::PerWeek, (f64::from(lesson.quarters) / 4.0).to_string())
            }
            _ => return self.drop_lesson(id),
        };
        // The students of joined rows add up, so no one number can go in each.
        let is_joined = matches!(&lesson.origin, Origin::Row { joined, .. } if !joined.is_empty());
        (column != Column::Students || !is_joined).then_some(())?;
        self.set(&lesson.origin, Some(column), text)
    }

    fn drop_lesson(&mut self, id: LessonId) -> Option<()> {
        // A row can state a lecture and its lab, and deleting it would remove both.
        let rows = self.original.lessons[id].origin.addresses();
        let is_there = |lesson: &&Lesson| match (&lesson.origin, &self.original.lessons[id].origin)
        {
            (
                Origin::Row { table, row, joined },
                Origin::Row { row: own, joined: own_joined, .. },
            ) => {
                (!table.cited.is_empty()
                    || [row]
                        .into_iter()
                        .chain(joined)
                        .any(|row| row == own || own_joined.contains(row)))
                    && lesson.origin.addresses().iter().any(|address| rows.contains(address))
            }
            _ => false,
        };
        (self.original.lessons.iter().filter(is_there).count() == 1).then_some(())?;
        let around: Vec<Holder> = self.original.holders_around(id).collect();
        for rule in RuleId::all(&self.original.rules) {
            let (stated, now) = (&self.original.rules[rule].scope, &self.changed.rules[rule].scope);
            if stated != now
                && matches!(stated, Scope::Listed(holders)
                    if holders.iter().any(|holder| around.contains(holder)))
            {
                self.scope(rule)?;
            }
        }
        self.set(&self.original.lessons[id].origin, None, String::new())
    }

    fn rule(&mut self, change: &Change, id: RuleId) -> Option<()> {
        let rule = &self.changed.rules[id];
        match change {
            Change::Value { .. } => {
                self.set(&rule.origin, Some(Column::Value), rule.value.to_string())
            }
            // A blank `when` is the whole week.
            Change::AllowTime { .. } if rule.when.as_ref().is_none_or(Times::is_empty) => {
                self.set(&rule.origin, None, String::new())
            }
            Change::AllowTime { .. } => {
                self.set(&rule.origin, Some(Column::When), self.times(rule.when.as_ref()?))
            }
            Change::Soften { .. } => {
                self.set(&rule.origin, Some(Column::Weight), SOFT_WEIGHT.to_string())
            }
            _ => self.scope(id),
        }
    }

    /// A rule that is for nobody goes.
    fn scope(&mut self, id: RuleId) -> Option<()> {
        let rule = &self.changed.rules[id];
        let Scope::Listed(holders) = &rule.scope else { return None };
        let names = Namesakes::of(self.original).list(holders, self.original);
        self.set(&rule.origin, (!holders.is_empty()).then_some(Column::For), names)
    }

    fn new_room(&mut self, new: &NewRoom) -> Option<()> {
        let NewRoom { capacity, building, features, .. } = new;
        let cells = [
            (Column::Name, cell_text(&new.name).into_owned()),
            (Column::Capacity, capacity.map(|seats| seats.to_string()).unwrap_or_default()),
            (Column::Building, building.as_deref().map(cell_text).unwrap_or_default().into_owned()),
            (Column::Features, labels_text(features)),
        ];
        self.add_row(self.original.rooms.iter().map(|room| &room.origin), new.number, &cells)
    }

    fn new_lecturer(&mut self, colleague: &Colleague) -> Option<()> {
        let Colleague::New(number, name) = colleague else { return Some(()) };
        let cells = [(Column::Name, cell_text(name).into_owned())];
        self.add_row(
            self.original.lecturers.iter().map(|lecturer| &lecturer.origin),
            *number,
            &cells,
        )
    }

    /// Adds a row below those of its kind. Where they have no sheet, a name is all that there can
    /// be, and needs no row.
    fn add_row<'o>(
        &mut self,
        mut origins: impl Iterator<Item = &'o Origin>,
        number: u32,
        cells: &[(Column, String)],
    ) -> Option<()> {
        let cells: Vec<_> = cells.iter().filter(|(_, text)| !text.is_empty()).collect();
        let Some(table) = origins.find_map(|origin| {
            if let Origin::Row { table, .. } = origin { Some(table) } else { None }
        }) else {
            return (cells.len() == 1 && matches!(self.original.format, Format::Tables))
                .then_some(());
        };
        let origin = Origin::Row {
            table: table.clone(),
            row: table.next_row + number - 1,
            joined: Vec::new(),
        };
        cells
            .into_iter()
            .try_for_each(|(column, text)| self.set(&origin, Some(*column), text.clone()))
    }

    fn times(&self, times: &Times) -> String {
        times_text(times, &self.changed.calendar)
    }

    /// Writes to each row of the origin, so that joined rows stay alike.
    fn set(&mut self, origin: &Origin, column: Option<Column>, text: String) -> Option<()> {
        let Origin::Row { table, row, joined } = origin else { return None };
        column
            .map_or(!table.shares_rows, |role| {
                table.column(role).is_some_and(|column| column.editable)
            })
            .then_some(())?;
        let cells = [row].into_iter().chain(joined).map(|&row| CellRef {
            table: table.clone(),
            row,
            column,
        });
        self.writes.extend(cells.map(|cell| (cell, text.clone())));
        Some(())
    }
}
