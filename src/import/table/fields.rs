//! Gives rows the fields that no column has by itself: out of the subject's cell, or out of several
//! columns.

use super::{Heading, How, Role, Table};
use crate::import::cells::{Cell, Content, Row};
use crate::import::split::names_in;
use crate::import::text::words_of;
use crate::import::values::{self, DayCode, pattern, share};
use crate::import::words::MARKS;
use crate::model::Column;
use crate::model::notation::in_quotes;

/// Gives where a subject's cell has some names, and those as a list.
type Finder<'f> = &'f dyn Fn(&str) -> Option<(std::ops::Range<usize>, String)>;

/// Puts together the lecturer and the groups that several columns give.
pub(super) fn join_columns(table: &mut Table) {
    let joined = |table: &Table,
                  roles: &[Role],
                  text: &dyn Fn(&Heading, &Cell) -> Option<String>,
                  separator: &str| {
        let of_row = |row: &Row| {
            let cells = roles
                .iter()
                .flat_map(|&role| table.headings(role))
                .filter_map(|it| Some((it, row.cell(it.index)?)));
            let texts: Vec<_> =
                cells.clone().filter_map(|(heading, cell)| text(heading, cell)).collect();
            cells.map(|it| it.1).next().map(|first| Cell {
                text: texts.join(separator),
                content: Content::Text,
                ..first.clone()
            })
        };
        table.rows.iter().map(|row| of_row(row)).collect::<Vec<_>>()
    };
    if table.has(Role::LastName) {
        let names = joined(
            table,
            &[Role::FirstName, Role::LastName],
            &|_, cell| Some(cell.text.clone()).filter(|it| !values::is_nobody(it)),
            " ",
        );
        table.add_cells(Column::Lecturers.into(), names);
    }
    if table.has(Role::Attends) {
        let name = |heading: &Heading, cell: &Cell| {
            (values::mark(&cell.text) != Some(false))
                .then(|| in_quotes(&values::tidy(&heading.header)))
        };
        let groups = joined(table, &[Role::Attends], &name, "; ");
        table.add_cells(Column::Groups.into(), groups);
    }
}

/// In `Subject: MATH, Catalog: 102` the subject's column holds only the department, and the number
/// makes the course.
pub(super) fn add_course_numbers(table: &mut Table) {
    let is_prefix =
        |text: &str| text.len() <= 5 && text.bytes().all(|byte| byte.is_ascii_uppercase());
    let subject = table
        .headings(Column::Subject)
        .find(|it| it.how != How::Stated && table.mostly(it.index, is_prefix))
        .map(|it| it.index);
    let Some(subject) = subject else { return };
    let is_number = |it: &Heading| {
        let is_named = words_of(&it.header).iter().any(|word| MARKS.means(word, "catalogue"));
        it.index.abs_diff(subject) == 1
            && is_named
            && table.mostly(it.index, |text| {
                text.len() >= 3 && text.starts_with(|c: char| c.is_ascii_digit())
            })
    };
    let Some(at) = table.layout.headings.iter().position(is_number) else { return };
    table.layout.headings[at].read_as(Some(Role::Code), How::Content);
    let column = table.layout.headings[at].index;
    for row in &mut table.rows {
        if let Some(cell) = row.cell(subject).map(|cell| Cell {
            text: values::tidy(&format!("{} {}", cell.text, row.text(column))),
            ..cell.clone()
        }) {
            row.to_mut().put(cell);
        }
    }
}

/// Takes lecturers and groups out of the cells of subjects, where the table has no column for them.
pub(super) fn split_subjects(table: &mut Table) {
    let Some(heading) = table.headings(Column::Subject).next().cloned() else { return };
    if table.plan.patterns.iter().any(|pattern| pattern.0 == heading.header) {
        return;
    }
    let lecturers = |text: &str| {
        let spans = values::people_in(text);
        let (first, last) = (spans.first().filter(|span| span.start > 0)?, spans.last()?);
        Some((first.start..last.end, values::people_of(&text[first.start..last.end]).join(", ")))
    };
    let groups = |text: &str| {
        const CODE: &str = r"\p{Lu}[\p{L}\d]*(?:-[\p{L}\d]+)*-\p{L}?\d[\p{L}\d]*(?:-[\p{L}\d]+)*";
        let found =
            pattern!(format!(r"\s\(?((?:{CODE})(?:\s*[,;]\s*{CODE})*)\)?,?\s*(?:\(\d+\))?$"))
                .captures(text)?;
        Some((found.get(0)?.range(), names_in(&found[1]).join("; ")))
    };
    let finders: [(Column, Finder); 2] =
        [(Column::Lecturers, &lecturers), (Column::Groups, &groups)];
    for (column, find) in finders {
        let texts = table.said(heading.index);
        if table.has(column) || texts.len() < 2 || !share(&texts, 50, |text| find(text).is_some()) {
            continue;
        }
        let added = table.added_column(column.into());
        for row in &mut table.rows {
            let Some((cell, (span, text))) =
                row.cell(heading.index).and_then(|it| Some((it.clone(), find(&it.text)?)))
            else {
                continue;
            };
            let rest = format!("{} {}", &cell.text[..span.start], &cell.text[span.end..])
                .replace("( )", "");
            let subject = values::tidy(
                rest.trim_matches(|c: char| c.is_whitespace() || ",;:/-–".contains(c)),
            );
            row.to_mut().put(Cell { column: added, text, ..cell.clone() });
            row.to_mut().put(Cell {
                text: if subject.is_empty() { cell.text.clone() } else { subject },
                ..cell
            });
        }
    }
}

/// `M/W/F` is three meetings a week.
pub(super) fn count_days(table: &mut Table) {
    let Some(column) = table.headings(Role::Day).next().map(|heading| heading.index) else {
        return;
    };
    let Some(code) = DayCode::learn(&table.said(column), true) else { return };
    let added = table.added_column(Column::PerWeek.into());
    let days = |row: &Row| Some((row.cell(column)?.anchor, code.times(row.text(column))?.len()));
    for row in &mut table.rows {
        if let Some((anchor, count)) = days(row) {
            row.to_mut().put(Cell {
                column: added,
                text: count.to_string(),
                content: Content::Number,
                anchor,
            });
        }
    }
}
