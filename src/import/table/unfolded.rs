//! A table that is put together from records which are no rows: the cells of a grid, a matrix or a
//! form.

use std::borrow::Cow;
use std::sync::LazyLock;

use super::header::Header;
use super::{Heading, Holds, How, Role, Table};
use crate::import::Place;
use crate::import::cells::{Cell, Content, Row, Sheet};
use crate::import::project::SheetPlan;
use crate::model::Citation;
use crate::model::notation::in_quotes;

static NO_SHEET: LazyLock<Sheet> = LazyLock::new(Sheet::default);
pub(in crate::import) static NO_PLAN: LazyLock<SheetPlan> = LazyLock::new(SheetPlan::default);

/// Where the user's own sheets state a record.
#[derive(Clone, Debug)]
pub(in crate::import) struct Cited {
    /// Never empty.
    whole: Vec<Place>,
    /// The fields that have a cell to themselves, by their column in the table.
    fields: Vec<(u32, Place)>,
}

impl Cited {
    pub fn place(&self, column: Option<u32>) -> Place {
        self.fields
            .iter()
            .find(|field| Some(field.0) == column)
            .map_or(&self.whole[0], |field| &field.1)
            .clone()
    }

    pub fn citation(&self) -> Citation {
        let mut whole: Vec<_> = self.whole.iter().filter_map(Place::address).collect();
        whole.dedup();
        Citation {
            whole,
            cells: self
                .fields
                .iter()
                .filter_map(|(column, place)| Some((*column, place.address()?)))
                .collect(),
        }
    }
}

pub(in crate::import) struct Unfolded {
    holds: Holds,
    roles: Vec<Role>,
    rows: Vec<Row>,
    cited: Vec<Cited>,
}

impl Unfolded {
    pub fn new(holds: Holds) -> Unfolded {
        Unfolded { holds, roles: Vec::new(), rows: Vec::new(), cited: Vec::new() }
    }

    /// Begins a record, which `put` then fills.
    pub fn add_row(&mut self, mut whole: Vec<Place>) -> &mut Unfolded {
        whole.resize(whole.len().max(1), Place::default());
        self.rows.push(Row { number: self.rows.len() as u32 + 1, cells: Vec::new() });
        self.cited.push(Cited { whole, fields: Vec::new() });
        self
    }

    pub fn put(&mut self, role: impl Into<Role>, text: &str, place: Option<Place>) {
        let role = role.into();
        let Some((row, cited)) =
            self.rows.last_mut().zip(self.cited.last_mut()).filter(|_| !text.is_empty())
        else {
            return;
        };
        let column = self.roles.iter().position(|&other| other == role).unwrap_or(self.roles.len());
        self.roles.extend((column == self.roles.len()).then_some(role));
        let column = column as u32;
        row.put(Cell {
            column,
            text: text.to_owned(),
            content: Content::Text,
            anchor: (row.number, column),
        });
        cited.fields.extend(place.map(|place| (column, place)));
    }

    /// Names that are whole as they are.
    pub fn put_names<S: AsRef<str>>(
        &mut self,
        role: impl Into<Role>,
        names: impl IntoIterator<Item = S>,
        place: Option<Place>,
    ) {
        let names: Vec<_> = names.into_iter().map(|name| in_quotes(name.as_ref())).collect();
        self.put(role, &names.join("; "), place);
    }

    pub fn into_table<'a>(self) -> Table<'a> {
        let mut table = Table::new(&NO_SHEET, Header::none(self.holds), &NO_PLAN);
        let heading = |(index, role): (u32, Role)| Heading {
            role: Some(role),
            how: How::Stated,
            ..Heading::unread(index, role.name())
        };
        table.layout.headings = (0..).zip(self.roles).map(heading).collect();
        let first = self.cited.first().map(|cited| cited.place(None)).unwrap_or_default();
        (table.layout.file, table.layout.sheet) = (first.file, first.sheet.unwrap_or_default());
        table.next_row = self.rows.len() as u32 + 1;
        table.rows = self.rows.into_iter().map(Cow::Owned).collect();
        table.cited = Some(self.cited);
        table
    }
}
