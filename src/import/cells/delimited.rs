//! CSV and TSV, in any usual encoding and with any usual separator.

use std::borrow::Cow;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use rustc_hash::FxHashMap;

use super::errors::is_error;
use super::sheet::{Gatherer, Hidden};
use super::{Content, Refusal, Sheet};
use crate::import::{Diagnostics, Place, limits};
use crate::words::phrase;

/// Of those that fit equally well, the last wins. A comma is the likeliest to be part of a text.
const SEPARATORS: [u8; 4] = *b"|;,\t";
/// How much of a file is looked at to tell its kind, encoding and separator.
const SAMPLE: usize = 1 << 16;

pub(super) fn read(
    file: &str,
    bytes: &[u8],
    stated: Option<&'static Encoding>,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Sheet>, Refusal> {
    let text = decode(file, bytes, stated, diagnostics)?;
    if text.trim_start().starts_with('<') {
        return Err(Refusal::Format("input.format_markup"));
    }
    let (separator, text) =
        match text.strip_prefix("sep=").and_then(|rest| rest.split_once(['\r', '\n'])) {
            Some((stated, rest)) if stated.len() == 1 => {
                (stated.as_bytes()[0], rest.strip_prefix('\n').unwrap_or(rest))
            }
            _ => (likeliest_separator(text.as_bytes()), &*text),
        };
    let mut gatherer = Gatherer::default();
    gather(&without_padding(text, separator), separator, &mut gatherer)?;
    let name = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
    gatherer.end_sheet(&name, false, &[], &Hidden::default())?;
    Ok(gatherer.sheets)
}

fn decode<'a>(
    file: &str,
    bytes: &'a [u8],
    stated: Option<&'static Encoding>,
    diagnostics: &mut Diagnostics,
) -> Result<Cow<'a, str>, Refusal> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if let Some(encoding) =
        Encoding::for_bom(bytes).map(|found| found.0).or_else(|| unmarked_utf16(sample))
    {
        return match encoding.decode_with_bom_removal(bytes) {
            (text, false) => Ok(text),
            _ if encoding == UTF_8 => Err(mixed_encodings(bytes)),
            _ => Err(Refusal::Damaged("input.half_a_letter".into())),
        };
    }
    if bytes.starts_with(b"%PDF") {
        return Err(Refusal::Format("input.format_pdf"));
    }
    if sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25)).count() > 1 + sample.len() / 50
    {
        return Err(Refusal::Format("input.format_unknown"));
    }
    match (str::from_utf8(bytes), stated) {
        (Ok(text), _) => Ok(Cow::Borrowed(text)),
        (_, Some(encoding)) => Ok(encoding.decode_without_bom_handling(bytes).0),
        _ if is_mostly_utf8(bytes) => Err(mixed_encodings(bytes)),
        _ => Ok(decode_by_guess(file, bytes, diagnostics)),
    }
}

/// Separators and digits have a zero byte in UTF-16, always on the same side.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let zeros =
        |side: usize| sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let leans_to =
        |side: usize| zeros(side) > 2 + sample.len() / 20 && zeros(1 - side) * 10 < zeros(side);
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .enumerate()
        .find(|(side, _)| leans_to(*side))
        .map(|(_, encoding)| encoding)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let count = |(good, bad), chunk: std::str::Utf8Chunk| {
        (
            good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
            bad + chunk.invalid().len(),
        )
    };
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), count);
    good > 2 * bad
}

fn mixed_encodings(bytes: &[u8]) -> Refusal {
    Refusal::MixedEncodings(
        1 + bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().matches('\n').count()),
    )
}

fn decode_by_guess<'a>(file: &str, bytes: &'a [u8], diagnostics: &mut Diagnostics) -> Cow<'a, str> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let telling = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(2)..];
    detector.feed(&telling[..telling.len().min(SAMPLE)], telling.len() <= SAMPLE);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let text = encoding.decode_without_bom_handling(bytes).0;
    let example = text
        .split([',', ';', '\t', '\r', '\n'])
        .find(|field| !field.is_ascii())
        .unwrap_or_default();
    diagnostics.warn(
        Place::file(file),
        phrase!(
            "input.guessed_encoding",
            encoding = encoding.name(),
            example = crate::import::text::shown(example)
        ),
        "input.guessed_encoding_fix",
    );
    text
}

fn records(text: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text)
}

/// The separator that gives the most lines the same number of fields, and then the most fields.
fn likeliest_separator(text: &[u8]) -> u8 {
    const LINES: usize = 50;
    let sample = &text[..text.len().min(SAMPLE)];
    let fit = |separator: &u8| {
        let widths: Vec<_> = records(sample, *separator)
            .byte_records()
            .flatten()
            .take(LINES)
            .map(|r| r.len())
            .collect();
        // A separator that the header lacks, such as the `;` of lists, parts no columns.
        let first_parted = widths.iter().position(|&width| width > 1)?;
        let mut lines = FxHashMap::default();
        widths
            .iter()
            .filter(|&&width| width > 1)
            .for_each(|&width| *lines.entry(width).or_insert(0) += 1);
        let (count, width) = lines.into_iter().map(|(width, count)| (count, width)).max()?;
        // Lines typed by hand leave out their last empty cells.
        let is_ragged = widths.iter().all(|width| (2..=widths[0]).contains(width));
        let count = if is_ragged { widths.len() } else { count };
        Some((
            count.max(if first_parted == 0 { widths.len() / 2 } else { 0 }),
            first_parted == 0,
            width,
        ))
    };
    let fitting =
        SEPARATORS.into_iter().filter_map(|separator| Some((fit(&separator)?, separator)));
    fitting.max_by_key(|found| found.0).map_or(b',', |found| found.1)
}

/// In `a, "b, c"` the space would keep the quote from counting. Only a file padded from its first
/// line is mended.
fn without_padding(text: &str, separator: u8) -> Cow<'_, str> {
    let separator = char::from(separator);
    let first_line = text.split(['\r', '\n']).next().unwrap_or_default();
    if first_line.contains(separator)
        && first_line.split(separator).skip(1).all(|field| field.starts_with(' '))
    {
        Cow::Owned(text.replace(&format!("{separator} \""), &format!("{separator}\"")))
    } else {
        Cow::Borrowed(text)
    }
}

fn gather(text: &str, separator: u8, gatherer: &mut Gatherer) -> Result<(), Refusal> {
    let mut reader = records(text.as_bytes(), separator);
    let (mut record, mut row, mut start) = (csv::StringRecord::new(), 0, 0);
    refuse_endless_lines(text, separator)?;
    while reader.read_record(&mut record).map_err(Refusal::damaged)? {
        let end = reader.position().byte() as usize;
        row += 1 + blank_lines(text.as_bytes(), start);
        if end == text.len() && has_open_quote(&text.as_bytes()[start..], separator) {
            return Err(Refusal::Damaged(phrase!("input.open_quote", row)));
        }
        for (column, field) in (0..).zip(&record) {
            let content = if is_error(field.trim()) { Content::Error } else { Content::Text };
            gatherer.add(row, column, field, content)?;
        }
        start = end;
    }
    Ok(())
}

/// The csv library keeps a word for each field of a line, empty or not, before any limit here could
/// stop it.
fn refuse_endless_lines(text: &str, separator: u8) -> Result<(), Refusal> {
    let most = limits::CELLS * 10;
    if text.len() > most && text.bytes().filter(|&byte| byte == separator).count() > most {
        return Err(Refusal::TooLarge(most as u64, "input.unit_all_cells"));
    }
    Ok(())
}

/// The library skips blank lines, but a spreadsheet counts them as rows.
fn blank_lines(text: &[u8], start: usize) -> u32 {
    let breaks = (start..text.len()).take_while(|&at| matches!(text[at], b'\r' | b'\n'));
    breaks.filter(|&at| text[at] == b'\r' || at == 0 || text[at - 1] != b'\r').count() as u32
}

fn has_open_quote(record: &[u8], separator: u8) -> bool {
    let (mut inside, mut may_open) = (false, true);
    for &byte in record {
        let is_mark = byte == b'"' && (inside || may_open);
        inside ^= is_mark;
        may_open = !inside && (is_mark || byte == separator || matches!(byte, b'\r' | b'\n'));
    }
    inside
}
