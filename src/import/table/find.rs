//! The steps from a sheet's cells to a table whose rows and columns are known.

use super::header::{self, Header};
use super::{
    Holds, Table, blocks, body, catalogue, columns, electives, fields, formats, joins, missing,
    planned, repeats, report, unknown,
};
use crate::import::cells::Sheet;
use crate::import::project::SheetPlan;
use crate::import::text::shown;
use crate::import::{Diagnostics, Shape};
use crate::model::notation;
use crate::words::{Phrase, phrase};

/// A table for each sheet, with the plan that a project file has for it. One that is not read holds
/// nothing. The input has `sheet_count` sheets in all, and with `has_lessons` those of other shapes
/// hold lessons.
pub(in crate::import) fn find_all<'a>(
    sheets: &[(&'a Sheet, &'a SheetPlan)],
    sheet_count: usize,
    has_lessons: bool,
    diagnostics: &mut Diagnostics,
) -> Vec<Table<'a>> {
    let table = |&(sheet, plan): &(&'a Sheet, &'a SheetPlan)| {
        Table::new(sheet, header_of(sheet, plan, sheet_count), plan)
    };
    let mut tables: Vec<_> = sheets.iter().map(table).collect();
    unknown::unknown_tables(&mut tables, has_lessons);
    for table in &mut tables {
        if table.layout.holds == Holds::Nothing {
            report_unread(table, diagnostics)
        } else {
            settle(table, diagnostics)
        }
    }
    catalogue::look_up(&mut tables, diagnostics);
    joins::by_subject(&mut tables, diagnostics);
    for table in tables.iter_mut().filter(|table| table.layout.holds != Holds::Nothing) {
        missing::missing_columns(table, diagnostics);
        report::report(table, diagnostics);
        if table.sheet.hidden_rows > 0 {
            diagnostics.note(
                table.place(None, None),
                phrase!("input.hidden_rows", n = table.sheet.hidden_rows),
            );
        }
    }
    tables
}

fn settle(table: &mut Table, diagnostics: &mut Diagnostics) {
    body::add_unheaded_columns(table);
    planned::name_columns(table, diagnostics);
    columns::settle(table, diagnostics);
    formats::apply(table, diagnostics);
    body::select_rows(table, diagnostics);
    if table.layout.holds == Holds::Lessons && !table.is_clean {
        repeats::fill(table, diagnostics);
        fields::join_columns(table);
        fields::add_course_numbers(table);
        fields::split_subjects(table);
        blocks::name_blocks(table, diagnostics);
        if table.layout.shape == Shape::Table {
            fields::count_days(table);
        }
    }
    planned::change_rows(table, diagnostics);
    table.elective_rows = electives::marked_rows(table);
}

fn header_of(sheet: &Sheet, plan: &SheetPlan, sheet_count: usize) -> Header {
    let stated = |holds| header::find(sheet, holds, plan).unwrap_or_else(|| Header::none(holds));
    match plan.holds {
        // To say that a sheet holds lessons says nothing yet of its columns.
        Some(Holds::Lessons) if plan.keeps_guessing => Some(stated(Holds::Lessons))
            .filter(|it| it.has(crate::model::Column::Subject) || !plan.columns.is_empty())
            .unwrap_or_else(|| Header::none(Holds::Nothing)),
        Some(holds) => stated(holds),
        None if sheet.name == notation::HELP_SHEET => Header::none(Holds::Nothing),
        None if sheet.is_hidden && Holds::named(&sheet.name).is_none() => {
            Header::none(Holds::Nothing)
        }
        None => header::classify(sheet, sheet_count == 1, plan)
            .or_else(|| {
                ((!plan.names.is_empty() || sheet_count == 1 || header::is_planned(sheet, plan))
                    && !plan.columns.is_empty())
                .then(|| stated(Holds::Lessons))
            })
            .or_else(|| {
                Holds::named(&sheet.name)
                    .filter(|&holds| holds != Holds::Subjects)
                    .map(Header::none)
            })
            .or_else(|| {
                header::named_holds(&sheet.name)
                    .contains(&Holds::Settings)
                    .then(|| stated(Holds::Settings))
            })
            .unwrap_or_else(|| Header::none(Holds::Nothing)),
    }
}

fn report_unread(table: &mut Table, diagnostics: &mut Diagnostics) {
    let sheet = table.sheet;
    table.rows.clear();
    if table.plan.holds.is_none() && sheet.name != notation::HELP_SHEET {
        let reason = if sheet.is_hidden { "input.sheet_hidden" } else { "input.sheet_unknown" };
        diagnostics.warn(
            table.place(None, None),
            phrase!(
                "input.sheet_unread",
                sheet = shown(&sheet.name),
                reason = Phrase::from(reason)
            ),
            "input.sheet_unread_fix_or_project",
        );
    }
}
