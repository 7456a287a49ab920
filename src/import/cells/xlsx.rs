//! Excel's xlsx, through calamine. What that does not tell is read from the XML here.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};
use quick_xml::events::BytesStart;
use rustc_hash::{FxHashMap, FxHashSet};

use super::excel::{Values, worksheets};
use super::package::{Package, attribute, each_tag};
use super::sheet::Hidden;
use super::{Content, Refusal, Sheet};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;
/// Rows and columns, both from 0.
type Positions = FxHashSet<(u32, u32)>;

/// What a sheet's XML holds beside plain cells. Each of these costs a slower reading, which most
/// sheets are spared.
#[derive(Default)]
struct Extras {
    hidden: Hidden,
    has_merges: bool,
    has_formulas: bool,
}

#[derive(Default)]
struct Survey {
    sheets: FxHashMap<String, Extras>,
    /// The workbook asks for its formulas to be worked out when it is opened.
    is_stale: bool,
    /// It comes from a library that cannot work them out.
    is_scripted: bool,
}

/// A sheet's formulas by their saved values.
#[derive(Default)]
struct Formulas {
    blank: Positions,
    zero: Positions,
    has_others: bool,
}

pub(super) fn read(bytes: &[u8], package: &mut Package) -> Result<Vec<Sheet>, Refusal> {
    let mut survey = survey(package)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(Refusal::damaged)?;
    let mut unsaved = unsaved_formulas(&mut book, &survey)?;
    let mut values = Values::new(book.has_1904_epoch());
    for sheet in worksheets(book.sheets_metadata()) {
        read_cells(
            &mut book,
            &sheet.name,
            &unsaved.remove(&sheet.name).unwrap_or_default(),
            &mut values,
        )?;
        let Extras { hidden, has_merges, .. } =
            survey.sheets.remove(&sheet.name).unwrap_or_default();
        let merges =
            if has_merges { book.merge_cells_by_sheet_name(&sheet.name) } else { Ok(Vec::new()) };
        values.end_sheet(&sheet, &merges.map_err(Refusal::damaged)?, &hidden)?;
    }
    Ok(values.gatherer.sheets)
}

fn read_cells(
    book: &mut Book,
    sheet: &str,
    unsaved: &Positions,
    values: &mut Values,
) -> Result<(), Refusal> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(Refusal::damaged)?;
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(Refusal::damaged)? {
        let position = cell.get_position();
        let (row, column) = (position.0.saturating_add(1), position.1);
        match cell.get_value() {
            _ if unsaved.contains(&position) => {
                values.gatherer.add(row, column, "=", Content::Unsaved)?
            }
            DataRef::SharedString(text) => values.gatherer.add(row, column, text, Content::Text)?,
            DataRef::String(text) => values.gatherer.add(row, column, text, Content::Text)?,
            value => {
                let format =
                    cells.styles().get(style).and_then(|style| style.number_format.as_ref());
                values.add(
                    row,
                    column,
                    &value.clone().into(),
                    format.map_or("", |format| &format.format_code),
                )?;
            }
        }
    }
    Ok(())
}

/// The formulas of each sheet that were never worked out. Some libraries save no value for them,
/// and some save 0.
fn unsaved_formulas(
    book: &mut Book,
    survey: &Survey,
) -> Result<FxHashMap<String, Positions>, Refusal> {
    let mut found = Vec::new();
    for sheet in worksheets(book.sheets_metadata()) {
        if survey.sheets.get(&sheet.name).is_none_or(|extras| extras.has_formulas) {
            found.push((formulas(book, &sheet.name)?, sheet.name));
        }
    }
    let doubts_zero =
        survey.is_stale && (survey.is_scripted || found.iter().all(|(it, _)| !it.has_others));
    let unsaved = |it: Formulas| {
        it.blank.into_iter().chain(it.zero.into_iter().filter(|_| doubts_zero)).collect()
    };
    Ok(found.into_iter().map(|(formulas, name)| (name, unsaved(formulas))).collect())
}

fn formulas(book: &mut Book, sheet: &str) -> Result<Formulas, Refusal> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(Refusal::damaged)?;
    let mut found = Formulas::default();
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(Refusal::damaged)? {
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => found.blank.extend([cell.pos]),
            DataRef::Int(0) | DataRef::Float(0.0) => found.zero.extend([cell.pos]),
            DataRef::DateTime(moment) if moment.as_f64() == 0.0 => found.zero.extend([cell.pos]),
            _ => found.has_others = true,
        }
    }
    Ok(found)
}

/// Unpacks every part that calamine may, so that none can be larger than it says.
fn survey(package: &mut Package) -> Result<Survey, Refusal> {
    let (mut ids, mut targets, mut by_part) =
        (Vec::new(), FxHashMap::default(), FxHashMap::default());
    let file_name = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or(path).to_lowercase();
    let mut survey = Survey::default();
    for part in package.names().map(String::from).collect::<Vec<_>>() {
        let xml = package.text(&part)?;
        match file_name(&part).as_str() {
            "workbook.xml" => each_tag(&xml, |tag| match tag.local_name().as_ref() {
                "calcPr" => survey.note_calculation(tag),
                _ => ids.extend(pair(tag, "name", "id")),
            })?,
            "workbook.xml.rels" => each_tag(&xml, |tag| targets.extend(pair(tag, "Id", "Target")))?,
            name if xml.contains("sheetData") => by_part.extend([(name.to_owned(), extras(&xml)?)]),
            _ => {}
        }
    }
    let named = |(name, id)| Some((name, by_part.remove(&file_name(targets.get(&id)?))?));
    Ok(Survey { sheets: ids.into_iter().filter_map(named).collect(), ..survey })
}

impl Survey {
    fn note_calculation(&mut self, tag: &BytesStart) {
        /// XlsxWriter and its ports always state this version of Excel's engine.
        const XLSXWRITER: &str = "124519";
        self.is_stale = is_set(tag, "fullCalcOnLoad");
        self.is_scripted = attribute(tag, "calcId").as_deref() == Some(XLSXWRITER);
    }
}

fn pair(tag: &BytesStart, key: &str, value: &str) -> Option<(String, String)> {
    Some((attribute(tag, key)?.into_owned(), attribute(tag, value)?.into_owned()))
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}

fn extras(xml: &str) -> Result<Extras, Refusal> {
    let (head, body) = xml.split_once("sheetData").unwrap_or((xml, ""));
    let mut hidden = Hidden::default();
    // Columns are described before the cells, so the cells need parsing only if a row is hidden.
    let hides_rows = body.contains("hidden=\"1\"") || body.contains("hidden=\"true\"");
    let columns = &head[..head.rfind('<').unwrap_or(0)];
    each_tag(if hides_rows { xml } else { columns }, |tag| note_hidden(tag, &mut hidden))?;
    let has_formulas = ["f>", "<f ", ":f "].iter().any(|mark| body.contains(mark));
    Ok(Extras { hidden, has_merges: body.contains("mergeCell "), has_formulas })
}

fn note_hidden(tag: &BytesStart, hidden: &mut Hidden) {
    let number = |name| attribute(tag, name)?.parse::<u32>().ok();
    let column = |name| number(name)?.checked_sub(1);
    match tag.local_name().as_ref() {
        "row" if is_set(tag, "hidden") => hidden.rows.extend(number("r").map(|row| (row, row))),
        "col" if is_set(tag, "hidden") || number("width") == Some(0) => {
            hidden.columns.extend(column("min").zip(column("max")));
        }
        _ => {}
    }
}
