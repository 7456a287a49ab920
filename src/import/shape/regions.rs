//! Parts a sheet that holds several tables, side by side or one below the other.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::import::cells::{Merge, Row, Sheet};
use crate::import::project::{Project, SheetPlan};
use crate::import::table::{Holds, header_kind, is_clean};

use crate::model::SourceTable;

/// Nobody puts more tables on a sheet, and a longer one is not searched for further headers.
const MOST_TABLES: usize = 12;
const MOST_ROWS: usize = 5000;

/// The sheet, or each of its tables as a sheet of the same name, with its plan.
pub(in crate::import) fn parts<'a>(
    sheet: &'a Sheet,
    plan: SheetPlan,
    project: &Project,
) -> Vec<(Cow<'a, Sheet>, SheetPlan)> {
    let stated: Vec<_> = project
        .plans
        .iter()
        .filter(|it| it.names.is_empty() || it.is_for(sheet))
        .filter_map(|it| Some((it.range?, it)))
        .collect();
    if !stated.is_empty() {
        return stated
            .into_iter()
            .map(|(range, plan)| {
                (Cow::Owned(cut(sheet, range)), project.answered(plan.clone(), sheet))
            })
            .collect();
    }
    let is_open =
        !project.describes(sheet) && !plan.is_as_before && plan.holds != Some(Holds::Nothing);
    let ranges = if is_open && !is_clean(sheet) && sheet.rows.len() <= MOST_ROWS {
        ranges(sheet)
    } else {
        Vec::new()
    };
    match ranges.len() {
        2..=MOST_TABLES => {
            shared_out(ranges.into_iter().map(|range| cut(sheet, range)).collect(), plan)
        }
        _ => vec![(Cow::Borrowed(sheet), plan)],
    }
}

/// What answers and corrections say of a sheet's columns goes to the first of its tables that has
/// each column.
fn shared_out<'a>(parts: Vec<Sheet>, mut plan: SheetPlan) -> Vec<(Cow<'a, Sheet>, SheetPlan)> {
    let mut columns = std::mem::take(&mut plan.columns);
    let with_plan = |part: Sheet| {
        let cells = || part.rows.iter().take(12).flat_map(|row| &row.cells);
        let has = |key: &str| {
            cells().any(|cell| {
                cell.text == key
                    || key.strip_prefix("column ")
                        == Some(&SourceTable::column_letters(cell.column))
            })
        };
        let own = columns.extract_if(.., |column| has(&column.key)).collect();
        let rows = plan
            .rows
            .iter()
            .filter(|row| row.conditions.keys().all(|key| has(key)))
            .cloned()
            .collect();
        let holds_lessons = part.rows.iter().take(12).find_map(header_kind) == Some(Holds::Lessons);
        let plan = SheetPlan {
            columns: own,
            rows,
            holds: plan.holds.filter(|_| holds_lessons),
            ..plan.clone()
        };
        (Cow::Owned(part), plan)
    };
    parts.into_iter().map(with_plan).collect()
}

fn cut(sheet: &Sheet, range: Merge) -> Sheet {
    let cut_row = |row: &Row| Row {
        number: row.number,
        cells: row
            .cells
            .iter()
            .filter(|cell| (range.left..=range.right).contains(&cell.column))
            .cloned()
            .collect(),
    };
    let rows = sheet
        .rows
        .iter()
        .filter(|row| (range.top..=range.bottom).contains(&row.number))
        .map(cut_row);
    let shares_rows = range.left > 0 || range.right < u32::MAX;
    Sheet {
        rows: rows.filter(|row| !row.cells.is_empty()).collect(),
        is_part: true,
        shares_rows,
        ..sheet.clone()
    }
}

/// The ranges of tables of different kinds. Tables of lessons under the same header are read as one
/// anyway.
fn ranges(sheet: &Sheet) -> Vec<Merge> {
    let all = Merge { top: 1, left: 0, bottom: u32::MAX, right: u32::MAX };
    let filled: BTreeSet<u32> = sheet
        .rows
        .iter()
        .filter(|row| row.own_cells().count() > 1)
        .flat_map(|row| row.own_cells().map(|cell| cell.column))
        .collect();
    let starts =
        filled.iter().copied().filter(|&column| column == 0 || !filled.contains(&(column - 1)));
    let kind_at = |left: u32| {
        let right = (left..).take_while(|column| filled.contains(column)).last().unwrap_or(left);
        sheet.rows.iter().take(12).find_map(|row| kind_of(row, left..=right))
    };
    let lefts: Vec<u32> =
        starts.take(MOST_TABLES + 1).filter(|&left| kind_at(left).is_some()).collect();
    if lefts.len() > 1 {
        let rights = lefts.iter().skip(1).map(|next| next - 1).chain([u32::MAX]);
        return lefts
            .iter()
            .zip(rights)
            .map(|(&left, right)| Merge { left, right, ..all })
            .collect();
    }
    let (mut tops, mut last) = (Vec::new(), None);
    for (at, row) in sheet.rows.iter().enumerate() {
        let is_after_gap =
            |at: usize| at == 0 || sheet.rows[at - 1].number + 1 < sheet.rows[at].number;
        let is_titled =
            at > 0 && sheet.rows[at - 1].own_cells().count() == 1 && is_after_gap(at - 1);
        let Some(kind) = (is_after_gap(at) || is_titled || last.is_none())
            .then(|| kind_of(row, 0..=u32::MAX))
            .flatten()
        else {
            continue;
        };
        let header: Vec<_> = row
            .own_cells()
            .filter(|cell| crate::import::table::lesson_column(&cell.text).is_some())
            .map(|it| (it.column, &it.text))
            .collect();
        if last.as_ref() != Some(&(kind, header.clone())) {
            tops.push(if last.is_none() {
                1
            } else {
                sheet.rows[at - usize::from(is_titled)].number
            });
        }
        last = Some((kind, header));
    }
    let bottoms = tops.iter().skip(1).map(|next| next - 1).chain([u32::MAX]);
    tops.iter().zip(bottoms).map(|(&top, bottom)| Merge { top, bottom, ..all }).collect()
}

fn kind_of(row: &Row, columns: std::ops::RangeInclusive<u32>) -> Option<Holds> {
    header_kind(&Row {
        number: row.number,
        cells: row.own_cells().filter(|cell| columns.contains(&cell.column)).cloned().collect(),
    })
}
