//! What calamine does not tell of an xls file, from its records as [MS-XLS] lays them out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::number_format::is_plain;
use super::sheet::Hidden;
use crate::import::limits;

const FORMULA: u16 = 0x0006;
const COLUMNS: u16 = 0x007D;
const SHEET: u16 = 0x0085;
const SHORT_NUMBERS: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027E;
const FORMAT: u16 = 0x041E;

pub(super) struct Survey<'a> {
    sheets: Vec<&'a [u8]>,
    /// The number format of each style.
    codes: Vec<String>,
    /// Every formula has the value 0 and asks to be worked out on opening, as libraries write them.
    is_stale: bool,
}

/// Cells go by their row, from 1, and their column.
#[derive(Default)]
pub(super) struct Extras<'a> {
    pub hidden: Hidden,
    pub formats: FxHashMap<(u32, u32), &'a str>,
    pub unsaved: FxHashSet<(u32, u32)>,
}

impl<'a> Survey<'a> {
    pub fn of(stream: &'a [u8]) -> Survey<'a> {
        let starts = of_kind(stream, SHEET)
            .filter_map(|data| data.first_chunk().copied())
            .take(limits::SHEETS);
        let sheet = |start| stream.get(u32::from_le_bytes(start) as usize..).unwrap_or_default();
        let sheets: Vec<_> = starts.map(sheet).collect();
        let is_stale = sheets.iter().flat_map(|sheet| of_kind(sheet, FORMULA)).all(is_unsaved);
        Survey { sheets, codes: format_codes(stream), is_stale }
    }

    pub fn sheet(&self, at: usize) -> Extras<'_> {
        let mut extras = Extras::default();
        for (kind, data) in records(self.sheets.get(at).unwrap_or(&&[][..])) {
            self.note(kind, data, &mut extras);
        }
        extras
    }

    /// `None` for a record that is too short.
    fn note<'s>(&'s self, kind: u16, data: &[u8], extras: &mut Extras<'s>) -> Option<()> {
        let (first, second) = (word(data, 0)?, word(data, 2)?);
        let mut note_style = |column, style: u32| {
            let code = self.codes.get(style as usize).filter(|code| !is_plain(code));
            extras.formats.extend(code.map(|code| ((first + 1, column), code.as_str())));
        };
        match kind {
            ROW if word(data, 12)? & 0x20 != 0 => extras.hidden.rows.push((first + 1, first + 1)),
            COLUMNS if word(data, 8)? & 1 != 0 || word(data, 4)? == 0 => {
                extras.hidden.columns.push((first, second))
            }
            FORMULA if self.is_stale => extras.unsaved.extend([(first + 1, second)]),
            NUMBER | SHORT_NUMBER | FORMULA => note_style(second, word(data, 4)?),
            SHORT_NUMBERS => {
                let styles = data[4..].chunks_exact(6).filter_map(|number| word(number, 0));
                (second..).zip(styles).for_each(|(column, style)| note_style(column, style));
            }
            _ => {}
        }
        Some(())
    }
}

fn is_unsaved(formula: &[u8]) -> bool {
    const WORK_OUT_ON_OPENING: u32 = 2;
    formula.get(6..14) == Some(&[0; 8])
        && word(formula, 14).is_some_and(|flags| flags & WORK_OUT_ON_OPENING != 0)
}

fn format_codes(stream: &[u8]) -> Vec<String> {
    /// A cell names its style in two bytes.
    const MOST_STYLES: usize = 1 << 16;
    const EXCEL_97: u32 = 0x0600;
    let has_unicode = word(stream, 4) == Some(EXCEL_97);
    let own = |data: &[u8]| {
        Some((word(data, 0)?, if has_unicode { unicode(&data[2..])? } else { ascii(&data[2..])? }))
    };
    let own: FxHashMap<_, _> =
        of_kind(stream, FORMAT).filter_map(own).filter(|(_, code)| !is_plain(code)).collect();
    let code = |id| own.get(&id).map(String::as_str).or_else(|| ssfmt::format_code_from_id(id));
    let styles = of_kind(stream, STYLE).take(MOST_STYLES);
    styles.map(|style| word(style, 2).and_then(code).unwrap_or_default().to_owned()).collect()
}

/// A length, a flag for two bytes a letter, and the letters.
fn unicode(data: &[u8]) -> Option<String> {
    let (length, letters) = (word(data, 0)? as usize, data.get(3..)?);
    if data[2] & 1 == 0 {
        return Some(letters.get(..length)?.iter().map(|&byte| char::from(byte)).collect());
    }
    Some(
        encoding_rs::UTF_16LE
            .decode_without_bom_handling(letters.get(..length * 2)?)
            .0
            .into_owned(),
    )
}

/// Excel 95 writes other letters in a code page. A format that has some is passed over.
fn ascii(data: &[u8]) -> Option<String> {
    let (&length, letters) = data.split_first()?;
    String::from_utf8(letters.get(..length.into())?.to_vec()).ok().filter(|code| code.is_ascii())
}

fn word(data: &[u8], at: usize) -> Option<u32> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?).into())
}

fn of_kind(stream: &[u8], wanted: u16) -> impl Iterator<Item = &[u8]> {
    records(stream).filter(move |(kind, _)| *kind == wanted).map(|(_, data)| data)
}

/// The kind and data of each record, up to the one that ends a sheet.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    const END: u16 = 0x000A;
    std::iter::from_fn(move || {
        let (&[kind_low, kind_high, length_low, length_high], rest) = stream.split_first_chunk()?;
        let (data, rest) =
            rest.split_at_checked(usize::from(u16::from_le_bytes([length_low, length_high])))?;
        stream = rest;
        Some((u16::from_le_bytes([kind_low, kind_high]), data)).filter(|record| record.0 != END)
    })
}
