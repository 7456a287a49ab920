//! The rows of a load that a heading or an unread column calls electives.

use super::{Role, Table};
use crate::import::Shape;
use crate::import::cells::Cell;
use crate::import::text::words_of;
use crate::import::words::MARKS;
use crate::model::Column;

/// A longer text is a remark, which may speak of other subjects.
const LONGEST_MARK: usize = 120;

/// Their numbers, in order. A column of baskets says more, and leaves none.
pub(super) fn marked_rows(table: &Table) -> Vec<u32> {
    let is_load = table.layout.shape == Shape::Table && !table.is_clean;
    if !is_load
        || table.has(Role::Parallel)
        || !(table.has(Column::Groups) || table.has(Role::Year))
    {
        return Vec::new();
    }
    let is_heading = |number: &u32| table.heading_rows.binary_search(number).is_ok();
    let headings = table.sheet.rows.iter().filter(|row| is_heading(&row.number));
    let headings: Vec<_> = headings.map(|row| (row.number, row.own_cells().any(is_mark))).collect();
    let unread = || table.layout.headings.iter().filter(|it| it.role.is_none());
    let marked = table.rows.iter().filter(|row| {
        let above = headings[..headings.partition_point(|it| it.0 < row.number)].last();
        above.is_some_and(|heading| heading.1)
            || unread().filter_map(|it| row.cell(it.index)).any(is_mark)
    });
    marked.map(|row| row.number).collect()
}

fn is_mark(cell: &Cell) -> bool {
    cell.text.len() <= LONGEST_MARK
        && words_of(&cell.text).iter().any(|word| MARKS.means(word, "elective"))
}
