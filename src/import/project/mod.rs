//! The project file: TOML that names the input files, holds settings and rules, and says how to
//! read a sheet.

mod plan;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use encoding_rs::Encoding;
use serde::Deserialize;
use toml::{Spanned, Value};

use super::cells::{Cell, Content, Row, Sheet};
use super::role::Holds;
use super::text::{did_you_mean, name_key, nearest, number_text, shown, trim};
use super::{Diagnostics, Place, limits};
use crate::model::Column;
use crate::words::phrase;
use plan::PlanText;
pub(super) use plan::{CELL_PARTS, ColumnPlan, RowPlan, SheetPlan};

const SYNTAX_FIX: &str = "input.project_syntax_fix";

#[derive(Clone, Debug, Default)]
pub(super) struct Project {
    /// As written: relative to the project file's folder.
    pub files: Vec<String>,
    pub encoding: Option<&'static Encoding>,
    /// Both as sheets with the clean columns and no header, whose row numbers are lines of the
    /// file.
    pub settings: Sheet,
    pub rules: Sheet,
    pub plans: Vec<SheetPlan>,
    /// Plans that are laid over the others.
    pub answers: Vec<SheetPlan>,
    pub namesakes: Namesakes,
    /// Every sheet is read as a table, and every spelling as a lecturer.
    pub is_as_before: bool,
    /// The file without its list of files, for a draft to go on from.
    pub text: Option<String>,
}

/// What the user has said of names that look alike.
#[derive(Clone, Debug, Default)]
pub(super) struct Namesakes {
    /// The spellings of one lecturer, group or room.
    pub same: Vec<Vec<String>>,
    pub different: Vec<Vec<String>>,
    /// Names that are not surely one are two, and nothing is asked about them.
    pub are_different: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ProjectText {
    files: Option<Spanned<Vec<String>>>,
    encoding: Option<Spanned<String>>,
    settings: BTreeMap<Spanned<String>, Value>,
    rule: Vec<Spanned<BTreeMap<String, Value>>>,
    sheet: Vec<Spanned<PlanText>>,
    answer: Vec<Spanned<PlanText>>,
}

impl Project {
    pub fn set(&mut self, key: &str, value: &str) {
        let rows = &mut self.settings.rows;
        rows.retain(|row| !row.text(0).eq_ignore_ascii_case(key));
        let line = rows.iter().map(|row| row.number).max().unwrap_or(0) + 1;
        rows.push(row(&Place::line("", line), [key, value].map(String::from)));
    }

    pub fn read(file: &str, bytes: &[u8], diagnostics: &mut Diagnostics) -> Project {
        if bytes.len() as u64 > limits::PROJECT_MEGABYTES * limits::MEGABYTE {
            let what = phrase!("input.file_too_large", most = limits::PROJECT_MEGABYTES);
            diagnostics.error(Place::file(file), what, "input.project_too_large_fix");
            return Project::default();
        }
        let (text, _, has_errors) = encoding_rs::UTF_8.decode(bytes);
        if has_errors {
            diagnostics.error(
                Place::file(file),
                "input.project_not_text",
                "input.project_not_text_fix",
            );
            return Project::default();
        }
        let line_ends: Vec<usize> = text.match_indices('\n').map(|found| found.0).collect();
        let place =
            |at: usize| Place::line(file, 1 + line_ends.partition_point(|&end| end < at) as u32);
        let parsed: ProjectText = toml::from_str(&text).unwrap_or_else(|error: toml::de::Error| {
            let what = phrase!("input.project_syntax", error = error.message().trim());
            diagnostics.error(place(error.span().map_or(0, |span| span.start)), what, SYNTAX_FIX);
            only_language(&text)
        });
        let sheet = |rows| Sheet { file: file.to_owned(), rows, ..Sheet::default() };
        let setting = |(key, value): (&Spanned<String>, &Value)| {
            row(&place(key.span().start), [key.get_ref().clone(), cell_text(value)])
        };
        let mut namesakes = Namesakes::default();
        let mut plans = |texts: Vec<Spanned<PlanText>>| -> Vec<SheetPlan> {
            let plan = |text: Spanned<PlanText>| {
                let (place, mut text) = (place(text.span().start), text.into_inner());
                namesakes.same.push(std::mem::take(&mut text.same));
                namesakes.different.push(std::mem::take(&mut text.different));
                namesakes.are_different |= text.similar_names.is_some();
                SheetPlan::read(place, text, diagnostics)
            };
            texts.into_iter().map(plan).collect()
        };
        Project {
            plans: plans(parsed.sheet),
            answers: plans(parsed.answer),
            namesakes,
            is_as_before: false,
            text: Some(without_line(&text, parsed.files.as_ref().map(Spanned::span))),
            files: parsed.files.map(Spanned::into_inner).unwrap_or_default(),
            encoding: parsed
                .encoding
                .and_then(|name| encoding(name.get_ref(), place(name.span().start), diagnostics)),
            settings: sheet(parsed.settings.iter().map(setting).collect()),
            rules: sheet(
                parsed
                    .rule
                    .iter()
                    .map(|it| rule(it.get_ref(), place(it.span().start), diagnostics))
                    .collect(),
            ),
        }
    }

    /// The plan for the whole of a sheet.
    pub fn plan_for(&self, sheet: &Sheet) -> SheetPlan {
        let plans = || self.plans.iter().filter(|plan| plan.range.is_none());
        let is_clean = Holds::named(&sheet.name).is_some_and(|holds| holds != Holds::Lessons);
        let is_general = |plan: &&SheetPlan| plan.names.is_empty() && !is_clean;
        let plan = plans().find(|plan| plan.is_for(sheet)).or_else(|| plans().find(is_general));
        self.answered(plan.cloned().unwrap_or_default(), sheet)
    }

    /// Whether a `[[sheet]]` says how all of a sheet is read, which is then not searched for
    /// several tables.
    pub fn describes(&self, sheet: &Sheet) -> bool {
        let is_own = |plan: &&SheetPlan| {
            plan.range.is_none() && (plan.names.is_empty() || plan.is_for(sheet))
        };
        self.plans.iter().filter(is_own).any(|it| {
            it.holds.is_some()
                || it.shape.is_some()
                || it.header.is_some()
                || !it.columns.is_empty()
        })
    }

    /// A plan with the answers that are about its sheet.
    pub fn answered(&self, mut plan: SheetPlan, sheet: &Sheet) -> SheetPlan {
        let states_columns = !plan.columns.is_empty();
        self.answers
            .iter()
            .filter(|it| it.is_for(sheet) || it.names.is_empty())
            .for_each(|answer| plan.add(answer));
        SheetPlan {
            keeps_guessing: !states_columns && plan.shape.is_none(),
            is_as_before: self.is_as_before,
            ..plan
        }
    }

    pub fn check_names(&self, sheets: &[Cow<Sheet>], diagnostics: &mut Diagnostics) {
        for plan in self.plans.iter().chain(&self.answers) {
            for name in
                plan.names.iter().filter(|name| !sheets.iter().any(|sheet| is_called(sheet, name)))
            {
                let near =
                    did_you_mean(nearest(name, sheets.iter().map(|sheet| sheet.name.as_str())));
                diagnostics.error(
                    plan.place.clone(),
                    phrase!("input.no_sheet", name = shown(name), near),
                    "input.no_sheet_fix",
                );
            }
        }
    }

    /// Adds the answers of another project file.
    pub fn answer(&mut self, other: Project) {
        self.answers.extend(other.answers);
        self.namesakes.are_different |= other.namesakes.are_different;
        self.namesakes.same.extend(other.namesakes.same);
        self.namesakes.different.extend(other.namesakes.different);
    }
}

impl SheetPlan {
    pub fn is_for(&self, sheet: &Sheet) -> bool {
        self.names.iter().any(|name| is_called(sheet, name))
    }
}

fn is_called(sheet: &Sheet, name: &str) -> bool {
    name_key(&sheet.name) == name_key(name)
        || Path::new(&sheet.file).file_name().is_some_and(|file| file == name)
}

/// Without the key whose value is at `span`.
fn without_line(text: &str, span: Option<std::ops::Range<usize>>) -> String {
    let Some(span) = span else { return text.to_owned() };
    let start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
    format!("{}{}", &text[..start], &text[span.end..])
}

/// What is kept of a file that cannot be read, so that its fault can be told in its language.
fn only_language(text: &str) -> ProjectText {
    let line = text.lines().find(|line| line.trim_start().starts_with("language"));
    ProjectText {
        settings: line.and_then(|line| toml::from_str(line).ok()).unwrap_or_default(),
        ..ProjectText::default()
    }
}

fn encoding(name: &str, place: Place, diagnostics: &mut Diagnostics) -> Option<&'static Encoding> {
    let encoding = Encoding::for_label_no_replacement(name.as_bytes());
    if encoding.is_none() {
        diagnostics.error(
            place,
            phrase!("input.no_encoding", name = shown(name)),
            "input.no_encoding_fix",
        );
    }
    encoding
}

fn rule(fields: &BTreeMap<String, Value>, place: Place, diagnostics: &mut Diagnostics) -> Row {
    let headers = || Column::OF_RULES.iter().map(|column| column.header());
    for key in fields.keys().filter(|key| headers().all(|header| header != *key)) {
        let what = phrase!(
            "input.no_rule_field",
            name = shown(key),
            near = did_you_mean(nearest(key, headers()))
        );
        diagnostics.error(
            place.clone(),
            what,
            phrase!("input.no_rule_field_fix", known = headers().collect::<Vec<_>>().join(", ")),
        );
    }
    row(&place, headers().map(|header| fields.get(header).map(cell_text).unwrap_or_default()))
}

fn row(place: &Place, texts: impl IntoIterator<Item = String>) -> Row {
    let number = place.row.unwrap_or(1);
    let cell = |(column, text): (u32, String)| Cell {
        column,
        text: trim(&text).to_owned(),
        content: Content::Text,
        anchor: (number, column),
    };
    Row { number, cells: (0..).zip(texts).map(cell).filter(|cell| !cell.text.is_empty()).collect() }
}

/// A value as the workbook would have it in a cell.
fn cell_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Float(number) => number_text(*number),
        Value::Datetime(date) => date.to_string(),
        Value::Array(items) => items.iter().map(cell_text).collect::<Vec<_>>().join("; "),
        other => other.to_string(),
    }
}
