//! Gives rows the lecturer, the groups or the subject that a heading above their block names.

use super::{Role, Table};
use crate::import::Diagnostics;
use crate::import::cells::{Cell, Content, Row};
use crate::import::text::words_of;
use crate::import::values::{self, pattern, share};
use crate::import::words::{LESSON_HEADERS, MARKS};
use crate::model::Column;
use crate::words::{Phrase, phrase};

/// A heading's cell with the name in it.
type Named<'r> = (&'r Cell, String);

pub(super) fn name_blocks(table: &mut Table, diagnostics: &mut Diagnostics) {
    let sheet = table.sheet;
    let above = sheet
        .rows
        .iter()
        .take_while(|row| Some(row.number) < table.layout.header_row && !is_header(table, row));
    let between =
        sheet.rows.iter().filter(|row| table.heading_rows.binary_search(&row.number).is_ok());
    let rows: Vec<&Row> = above.chain(between).collect();
    for role in
        [Column::Subject.into(), Column::Lecturers.into(), Column::Groups.into(), Role::Year]
    {
        let is_stated = table.plan.labels == Some(Some(role));
        if !is_stated && (table.plan.labels.is_some() || !is_wanted(table, role)) {
            continue;
        }
        let find = |&row| {
            name_in(row, role, table).or_else(|| {
                whole_text(row).filter(|_| is_stated && Some(row.number) > table.layout.header_row)
            })
        };
        let found: Vec<_> =
            rows.iter().filter_map(find).map(|(cell, name)| (cell.anchor, name)).collect();
        let is_marked =
            |at: &(u32, u32)| rows.iter().any(|row| row.number == at.0 && has_word(row, role));
        if is_stated
            || found.len() > 1
            || found
                .iter()
                .any(|it| is_marked(&it.0) && role != Role::Year || role == Column::Subject.into())
        {
            give(table, role, &found, diagnostics);
        }
    }
}

fn is_header(table: &Table, row: &Row) -> bool {
    table
        .layout
        .headings
        .iter()
        .any(|heading| heading.role.is_some() && row.text(heading.index) == heading.header)
}

fn is_wanted(table: &Table, role: Role) -> bool {
    match role {
        Role::Plain(Column::Subject) => {
            share(&table.rows, 80, |row| table.cells(row, role).next().is_none())
        }
        Role::Plain(Column::Lecturers) => !table.has(role),
        _ => ![Column::Groups.into(), Role::Year, Role::Section, Role::Sections]
            .into_iter()
            .any(|it| table.has(it)),
    }
}

/// Whether a row says `Lecturer` or `Group` in so many words.
fn has_word(row: &Row, role: Role) -> bool {
    row.own_cells()
        .any(|cell| words_of(&cell.text).iter().any(|word| LESSON_HEADERS.means(word, role.name())))
}

fn whole_text(row: &Row) -> Option<Named<'_>> {
    row.own_cells().next().map(|cell| (cell, values::tidy(&cell.text)))
}

fn name_in<'r>(row: &'r Row, role: Role, table: &Table) -> Option<Named<'r>> {
    let is_signature = row.cells.iter().any(|cell| cell.text.contains("___"));
    let mut cells = row.own_cells().filter(|_| !is_signature);
    match role {
        Role::Plain(Column::Subject) => {
            let is_below = Some(row.number) > table.layout.header_row;
            table
                .cells(row, role)
                .next()
                .map(|cell| row.cell(cell.column))
                .filter(|_| is_below)?
                .map(|it| (it, values::tidy(&it.text)))
        }
        Role::Plain(Column::Lecturers) => {
            cells.find_map(|cell| Some((cell, lecturer_in(&cell.text)?)))
        }
        Role::Plain(_) => cells.find_map(|cell| Some((cell, groups_in(&cell.text)?.join("; ")))),
        _ => cells
            .find_map(|cell| Some((cell, year_in(&cell.text)?)))
            .or_else(|| lone_group(row, table)),
    }
}

/// A heading that is a group's code and no more. Among years it starts a block too, or its rows
/// would join the year above.
fn lone_group<'r>(row: &'r Row, table: &Table) -> Option<Named<'r>> {
    let is_lone = Some(row.number) > table.layout.header_row && row.own_cells().count() == 1;
    whole_text(row).filter(|(_, text)| {
        is_lone && groups_in(text).is_some_and(|codes| codes == [text.as_str()])
    })
}

fn lecturer_in(text: &str) -> Option<String> {
    if values::is_nobody(text.split_once(':').map_or(text, |(_, name)| name).trim())
        && values::letters(text) > 2
    {
        return Some(String::new());
    }
    let after_label = text.split_once(':').filter(|(label, name)| {
        LESSON_HEADERS.means(label, "lecturers") && values::could_be_name(name)
    });
    let name = after_label
        .map(|it| it.1)
        .or_else(|| values::people_in(text).first().map(|span| &text[span.clone()]))?;
    let is_label =
        |word: &&str| LESSON_HEADERS.means(word, "lecturers") && word.chars().count() > 5;
    Some(name.split_whitespace().skip_while(is_label).collect::<Vec<_>>().join(" "))
        .filter(|name| !name.is_empty())
}

/// The groups that a heading names: `Group CS-1`, `Morning (IT 2-1, IT 2-2)`.
pub(in crate::import) fn groups_in(text: &str) -> Option<Vec<String>> {
    let codes =
        pattern!(r"\b\p{Lu}\p{L}{0,5}\p{Lu}\p{Ll}?[- ]?\d{1,3}(?:[-./]?[\p{L}\d]{1,3}){0,2}\b")
            .find_iter(text);
    let codes: Vec<_> = codes
        .map(|code| code.as_str().to_owned())
        .filter(|code| !MARKS.means(code.trim_end_matches(|c: char| !c.is_alphabetic()), "term"))
        .collect();
    let marked = pattern!(format!(r"^(?i:{})\b[\s.:№]+(\S.{{0,24}})$", MARKS.choice("group")))
        .captures(text);
    let is_short = text.chars().count() <= 120;
    (!codes.is_empty() && is_short)
        .then_some(codes)
        .or(marked.map(|found| vec![found[1].to_owned()]))
}

/// `Year 2`, `3rd semester`, `II курс`.
pub(in crate::import) fn year_in(text: &str) -> Option<String> {
    let words = words_of(text);
    let is_year = |word: &String| {
        word.chars().count() > 2
            && (["year", "year?"].iter().any(|it| LESSON_HEADERS.means(word, it))
                || MARKS.means(word, "term"))
    };
    let has_number = pattern!(r"(?:^|\D)\d\d?(?:\D|$)|\b[IVX]{1,4}\b").is_match(text)
        && !pattern!(r"\d{4}").is_match(text);
    (words.len() <= 4 && has_number && words.iter().any(is_year)).then(|| values::tidy(text))
}

fn give(
    table: &mut Table,
    role: Role,
    found: &[((u32, u32), String)],
    diagnostics: &mut Diagnostics,
) {
    let Some(first) = found.first() else { return };
    diagnostics.note(
        table.place(Some(first.0.0), Some(first.0.1)),
        phrase!("reading.from_headings", meaning = Phrase::term(role.name())),
    );
    let own: Vec<bool> =
        table.rows.iter().map(|row| table.cells(row, role).next().is_some()).collect();
    let column = table.added_column(role);
    for (row, _) in table.rows.iter_mut().zip(own).filter(|(_, has_own)| !has_own) {
        let heading = found[..found.partition_point(|it| it.0.0 < row.number)].last();
        let Some((anchor, name)) = heading.filter(|it| !it.1.is_empty()) else { continue };
        row.to_mut().put(Cell {
            column,
            text: name.clone(),
            content: Content::Text,
            anchor: *anchor,
        });
    }
}
