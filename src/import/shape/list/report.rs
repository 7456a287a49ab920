//! What a list states that its meetings do not carry.

use crate::import::cells::Row;
use crate::import::table::{How, Role, Table, UNREAD_FIX};
use crate::import::text::shown;
use crate::import::{Diagnostics, Layout};
use crate::model::Column;
use crate::words::{Phrase, phrase};

pub(super) fn broken_cells(table: &Table, row: &Row, diagnostics: &mut Diagnostics) {
    let is_read = |column: u32| {
        table.layout.headings.iter().any(|it| it.index == column && it.role.is_some())
    };
    for cell in row.cells.iter().filter(|it| it.is_broken() && is_read(it.column)) {
        cell.report_broken(table.cell_place(cell), diagnostics);
    }
}

/// The table's layout, in which the columns that only a load can use are unread.
pub(super) fn layout(table: &Table, diagnostics: &mut Diagnostics) -> Layout {
    let mut layout = table.layout.clone();
    for heading in layout.headings.iter_mut().filter(|it| it.role.is_some_and(|it| !is_used(it))) {
        let what = phrase!(
            "input.column_unread",
            header = shown(&heading.header),
            near = Phrase::default()
        );
        diagnostics.warn(table.header_place(heading), what, UNREAD_FIX);
        heading.read_as(None, How::Header);
    }
    layout
}

fn is_used(role: Role) -> bool {
    use Column::*;
    role.is_time()
        || matches!(role, Role::Plain(Subject | Type | Groups | Lecturers | Rooms | Students))
        || matches!(role, Role::Plain(Weeks | Duration | Minutes) | Role::CreditsInOneBlock)
        || matches!(role, Role::Code | Role::Programme | Role::Year | Role::Mode | Role::Details)
        || matches!(role, Role::Subgroup | Role::Section | Role::Attends)
        || matches!(role, Role::FirstName | Role::LastName)
}

/// A calendar's export may state universal time, which is not what the clocks on the campus show.
pub(super) fn universal_time(table: &Table, diagnostics: &mut Diagnostics) {
    let mut starts = table.rows.iter().flat_map(|row| table.cells(row, Role::Start));
    let is_universal = |text: &str| text.ends_with("+00:00") || text.ends_with("0Z");
    if let Some(cell) = starts.find(|cell| is_universal(&cell.text)) {
        diagnostics.warn(
            table.cell_place(cell),
            "reading.universal_time",
            "reading.universal_time_fix",
        );
    }
}
