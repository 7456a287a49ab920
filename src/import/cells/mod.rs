//! Bytes to cells. The content decides the format, and every format ends as the same sparse sheets
//! of text.

mod biff;
mod damage;
mod delimited;
mod errors;
mod excel;
mod moments;
mod number_format;
mod ods;
mod package;
mod sheet;
mod xls;
mod xlsx;

pub(crate) use sheet::{Cell, Content, Merge, Row, Sheet};

use super::limits::{self, MEGABYTE};
use super::{Diagnostics, Place};
use crate::words::{Phrase, phrase};

const ZIP: &[u8] = b"PK";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

/// Why a file cannot be read at all.
#[derive(Debug)]
enum Refusal {
    Empty,
    Password,
    Format(&'static str),
    Damaged(Phrase),
    TooLarge(u64, &'static str),
    MixedEncodings(usize),
}

impl Refusal {
    fn damaged(cause: impl std::fmt::Display) -> Refusal {
        Refusal::Damaged(Phrase::text(cause))
    }

    fn what(&self) -> Phrase {
        match self {
            Refusal::Empty => "input.empty_file".into(),
            Refusal::Password => "input.password".into(),
            Refusal::Format(format) => {
                phrase!("input.other_format", format = Phrase::from(*format))
            }
            Refusal::Damaged(cause) => phrase!("input.damaged", cause),
            Refusal::TooLarge(most, unit) => {
                phrase!("input.too_large", most, unit = Phrase::from(*unit))
            }
            Refusal::MixedEncodings(line) => phrase!("input.mixed_encodings", line),
        }
    }

    fn fix(&self) -> &'static str {
        match self {
            Refusal::Empty | Refusal::Damaged(_) => "input.damaged_fix",
            Refusal::Password => "input.password_fix",
            Refusal::Format(_) => "input.other_format_fix",
            Refusal::TooLarge(..) => "input.too_large_fix",
            Refusal::MixedEncodings(_) => "input.mixed_encodings_fix",
        }
    }
}

/// The sheets of a workbook, or the one sheet of a CSV file.
pub(crate) fn read_sheets(file: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Diagnostics> {
    let mut diagnostics = Diagnostics::default();
    let sheets = read_file(file, bytes, None, &mut diagnostics);
    if diagnostics.has_errors() { Err(diagnostics) } else { Ok(sheets) }
}

/// As `read_sheets`. `encoding` is that of a text file that does not show its own.
pub(super) fn read_file(
    file: &str,
    bytes: &[u8],
    encoding: Option<&'static encoding_rs::Encoding>,
    diagnostics: &mut Diagnostics,
) -> Vec<Sheet> {
    let read = match bytes {
        [] => Err(Refusal::Empty),
        _ if bytes.len() as u64 > limits::FILE_MEGABYTES * MEGABYTE => {
            Err(Refusal::TooLarge(limits::FILE_MEGABYTES, "input.unit_megabytes"))
        }
        [_, _, ..9, ..] if bytes.starts_with(ZIP) => without_panic(|| read_package(bytes)),
        _ if bytes.starts_with(COMPOUND_FILE) => without_panic(|| xls::read(bytes)),
        _ => delimited::read(file, bytes, encoding, diagnostics),
    };
    match read {
        Ok(sheets) => {
            sheets.into_iter().map(|sheet| Sheet { file: file.to_owned(), ..sheet }).collect()
        }
        Err(refusal) => {
            diagnostics.error(Place::file(file), refusal.what(), refusal.fix());
            Vec::new()
        }
    }
}

fn read_package(bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    let mut package = package::Package::open(bytes)?;
    if package.has("xl/workbook.bin") {
        Err(Refusal::Format("input.format_xlsb"))
    } else if package.has("content.xml") {
        ods::read(&mut package)
    } else if package.has_folder("xl") {
        xlsx::read(bytes, &mut package)
    } else if package.has_folder("word") {
        Err(Refusal::Format("input.format_word"))
    } else {
        Err(Refusal::Format("input.format_archive"))
    }
}

/// The libraries index into a file by offsets that it states, and a damaged one can make them
/// panic.
fn without_panic(
    read: impl FnOnce() -> Result<Vec<Sheet>, Refusal>,
) -> Result<Vec<Sheet>, Refusal> {
    let read = std::panic::AssertUnwindSafe(read);
    std::panic::catch_unwind(read)
        .unwrap_or_else(|_| Err(Refusal::Damaged("input.parts_misfit".into())))
}
