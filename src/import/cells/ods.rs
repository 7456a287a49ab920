//! OpenDocument spreadsheets. calamine gives neither their merged cells nor a sparse sheet, so they
//! are read here.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashSet;

use super::errors::is_error;
use super::number_format::with_plain_marks;
use super::package::{Package, attribute};
use super::sheet::{Gatherer, Hidden, Merge};
use super::{Content, Refusal, Sheet, moments};
use crate::import::text;

type Xml<'a> = quick_xml::Reader<&'a [u8]>;

pub(super) fn read(package: &mut Package) -> Result<Vec<Sheet>, Refusal> {
    if package
        .text("META-INF/manifest.xml")
        .is_ok_and(|manifest| manifest.contains("encryption-data"))
    {
        return Err(Refusal::Password);
    }
    let content = package.text("content.xml")?;
    if !content.contains(":spreadsheet") {
        return Err(Refusal::Format("input.format_open_document"));
    }
    let mut xml = Xml::from_str(&content);
    xml.config_mut().expand_empty_elements = true;
    let mut gatherer = Gatherer::default();
    let (mut style, mut hiding_styles) = (String::new(), FxHashSet::default());
    loop {
        match xml.read_event().map_err(Refusal::damaged)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "style" => style = attribute(&tag, "name").unwrap_or_default().into_owned(),
                "table-properties" if attribute(&tag, "display").as_deref() == Some("false") => {
                    hiding_styles.insert(style.clone());
                }
                "null-date" => {
                    gatherer.day_zero =
                        attribute(&tag, "date-value").and_then(|date| date.parse().ok())
                }
                "table" => {
                    let is_hidden = attribute(&tag, "style-name")
                        .is_some_and(|style| hiding_styles.contains(&*style));
                    read_table(
                        &mut xml,
                        &attribute(&tag, "name").unwrap_or_default(),
                        is_hidden,
                        &mut gatherer,
                    )?;
                }
                _ => {}
            },
            Event::Eof => return Ok(gatherer.sheets),
            _ => {}
        }
    }
}

fn read_table(
    xml: &mut Xml,
    name: &str,
    is_hidden: bool,
    gatherer: &mut Gatherer,
) -> Result<(), Refusal> {
    let (mut merges, mut hidden, mut last_row, mut next_column) =
        (Vec::new(), Hidden::default(), 0u32, 0u32);
    let is_out_of_sight =
        |tag: &BytesStart| attribute(tag, "visibility").is_some_and(|it| it != "visible");
    loop {
        match next_event(xml)? {
            Event::Start(tag) if tag.local_name().as_ref() == "table-column" => {
                let first = next_column;
                next_column = first.saturating_add(count(&tag, "number-columns-repeated"));
                hidden.columns.extend(is_out_of_sight(&tag).then_some((first, next_column - 1)));
            }
            Event::Start(tag) if tag.local_name().as_ref() == "table-row" => {
                let first = last_row.saturating_add(1);
                last_row = last_row.saturating_add(count(&tag, "number-rows-repeated"));
                hidden.rows.extend(is_out_of_sight(&tag).then_some((first, last_row)));
                let runs = read_row(xml, first, &mut merges)?;
                for row in (first..=last_row).take_while(|_| !runs.is_empty()) {
                    runs.iter().try_for_each(|run| run.add(row, gatherer))?;
                }
            }
            Event::End(tag) if tag.local_name().as_ref() == "table" => {
                return gatherer.end_sheet(name, is_hidden, &merges, &hidden);
            }
            _ => {}
        }
    }
}

/// Equal cells side by side, which the format writes once.
struct Run {
    columns: std::ops::Range<u32>,
    text: String,
    content: Content,
    /// What a number looks like, if not like its text.
    shown: Option<String>,
}

impl Run {
    fn add(&self, row: u32, gatherer: &mut Gatherer) -> Result<(), Refusal> {
        for column in self.columns.clone() {
            gatherer.add(row, column, &self.text, self.content)?;
            self.shown.iter().try_for_each(|shown| gatherer.show(row, column, shown))?;
        }
        Ok(())
    }
}

fn read_row(xml: &mut Xml, row: u32, merges: &mut Vec<Merge>) -> Result<Vec<Run>, Refusal> {
    let (mut runs, mut column) = (Vec::new(), 0u32);
    while let Some(tag) = next_child(xml)? {
        let end = column.saturating_add(count(&tag, "number-columns-repeated"));
        let (height, width) =
            (count(&tag, "number-rows-spanned"), count(&tag, "number-columns-spanned"));
        if (height, width) != (1, 1) {
            let (bottom, right) =
                (row.saturating_add(height - 1), column.saturating_add(width - 1));
            merges.push(Merge { top: row, left: column, bottom, right });
        }
        let shown = shown_text(xml)?;
        let (text, content) = value(&tag, shown.as_deref());
        if !text::trim(&text).is_empty() {
            let shown = shown.filter(|shown| content == Content::Number && *shown != text);
            let shown =
                shown.map(|shown| with_plain_marks(&shown, &text)).filter(|shown| *shown != text);
            runs.push(Run { columns: column..end, text, content, shown });
        }
        column = end;
    }
    Ok(runs)
}

fn value(tag: &BytesStart, shown: Option<&str>) -> (String, Content) {
    let number = attribute(tag, "value").and_then(|value| value.parse().ok());
    let is_formula = attribute(tag, "formula").is_some();
    let moment =
        || moments::of_iso(&attribute(tag, "date-value").or_else(|| attribute(tag, "time-value"))?);
    if is_marked_as_error(tag) || (is_formula && shown.is_some_and(is_error)) {
        (shown.filter(|shown| !shown.is_empty()).unwrap_or("#N/A").to_owned(), Content::Error)
    } else if is_formula
        && shown.is_none()
        && (number == Some(0.0) || attribute(tag, "value-type").is_none())
    {
        // A program that has worked a formula out also writes what it shows.
        ("=".to_owned(), Content::Unsaved)
    } else if let Some(number) = number {
        (text::number_text(number), Content::Number)
    } else if let Some(moment) = moment() {
        moment
    } else if let Some(truth) = attribute(tag, "boolean-value") {
        (if truth == "true" { "yes" } else { "no" }.to_owned(), Content::Text)
    } else {
        let stated = || attribute(tag, "string-value").unwrap_or_default().into_owned();
        (shown.filter(|shown| !shown.is_empty()).map_or_else(stated, String::from), Content::Text)
    }
}

/// The standard has no type for errors, so LibreOffice says it in a second `value-type` of its own.
fn is_marked_as_error(tag: &BytesStart) -> bool {
    let mut attributes = tag.attributes();
    attributes
        .with_checks(false)
        .flatten()
        .any(|it| it.value == "error" && it.key.local_name().as_ref() == "value-type")
}

/// The paragraphs of the cell that has just opened, up to its end. Comments and drawings are not
/// its text.
fn shown_text(xml: &mut Xml) -> Result<Option<String>, Refusal> {
    let mut paragraphs = Vec::new();
    while let Some(tag) = next_child(xml)? {
        if matches!(tag.local_name().as_ref(), "p" | "h") {
            paragraphs.push(paragraph(xml)?);
        } else {
            xml.read_to_end(tag.name()).map_err(Refusal::damaged)?;
        }
    }
    Ok((!paragraphs.is_empty()).then(|| paragraphs.join("\n")))
}

fn paragraph(xml: &mut Xml) -> Result<String, Refusal> {
    /// A stated run of spaces is cut to this, so that a few bytes cannot ask for gigabytes.
    const MOST_SPACES: u32 = 16;
    let (mut text, mut depth) = (String::new(), 1);
    while depth > 0 {
        match next_event(xml)? {
            Event::Start(tag) => {
                depth += 1;
                match tag.local_name().as_ref() {
                    "s" => text.extend((0..count(&tag, "c").min(MOST_SPACES)).map(|_| ' ')),
                    "tab" => text.push('\t'),
                    "line-break" => text.push('\n'),
                    _ => {}
                }
            }
            Event::End(_) => depth -= 1,
            Event::Text(piece) => text.push_str(&piece),
            Event::CData(piece) => text.push_str(&piece),
            Event::GeneralRef(entity) => {
                match entity.resolve_char_ref().map_err(Refusal::damaged)? {
                    Some(character) => text.push(character),
                    None => text.push_str(resolve_predefined_entity(&entity).unwrap_or_default()),
                }
            }
            _ => {}
        }
    }
    Ok(text)
}

/// The next element inside the open one, or `None` at its end.
fn next_child<'a>(xml: &mut Xml<'a>) -> Result<Option<BytesStart<'a>>, Refusal> {
    loop {
        match next_event(xml)? {
            Event::Start(tag) => return Ok(Some(tag)),
            Event::End(_) => return Ok(None),
            _ => {}
        }
    }
}

fn next_event<'a>(xml: &mut Xml<'a>) -> Result<Event<'a>, Refusal> {
    match xml.read_event().map_err(Refusal::damaged)? {
        Event::Eof => Err(Refusal::Damaged("input.sheet_cut_off".into())),
        event => Ok(event),
    }
}

fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}
