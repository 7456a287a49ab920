//! What a cell shows for its number: `2.10` or `021`.
//!
//! The decimal mark is always a point and thousands are not parted. Those marks depend on the
//! computer that shows the file, and a comma in a name would make a list of it.

use rustc_hash::FxHashMap;
use ssfmt::{FormatOptions, NumberFormat};

/// Excel's own limit.
const LONGEST_CODE: usize = 255;
/// Stands between thousands until it is taken out, so that a format's own commas stay.
const THOUSANDS: char = '\u{1}';

/// Excel's format codes, each parsed once.
#[derive(Default)]
pub(super) struct NumberFormats {
    parsed: FxHashMap<String, Option<NumberFormat>>,
}

impl NumberFormats {
    /// `None` where the format shows a number as it is, or is not understood.
    pub fn show(&mut self, code: &str, number: f64) -> Option<String> {
        if is_plain(code) || (code == "0" && number.fract() == 0.0) || !number.is_finite() {
            return None;
        }
        if !self.parsed.contains_key(code) {
            self.parsed.insert(
                code.to_owned(),
                guarded(|| NumberFormat::parse(&with_blanks_stated(code)).ok()),
            );
        }
        let parsed = self.parsed.get_mut(code)?;
        let mut options = FormatOptions::default();
        options.locale.thousands_separator = THOUSANDS;
        let shown =
            parsed.as_ref().and_then(|format| guarded(|| format.try_format(number, &options).ok()));
        // A code that has failed is not tried on the next cell.
        parsed.take_if(|_| shown.is_none());
        Some(shown?.replace(THOUSANDS, ""))
    }
}

/// The library panics on some codes that Excel would refuse, which is no reason to refuse the file.
fn guarded<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok()?
}

/// `0;;` shows nothing for zero, but the library takes an empty section for an absent one.
fn with_blanks_stated(code: &str) -> String {
    code.split(';')
        .map(|section| if section.is_empty() { "\"\"" } else { section })
        .collect::<Vec<_>>()
        .join(";")
}

pub(super) fn is_plain(code: &str) -> bool {
    matches!(code, "" | "@")
        || code.eq_ignore_ascii_case("general")
        || code.len() > LONGEST_CODE
        || code.find(']').is_some_and(|end| !code[..end].contains('['))
}

/// For a file that holds the shown text itself, with the marks of the computer that saved it.
pub(super) fn with_plain_marks(shown: &str, value: &str) -> String {
    let is_mark = |c: char| matches!(c, '.' | ',' | '\'') || c.is_whitespace();
    let bare = |text: &str| text.replace(is_mark, "");
    if bare(shown) == bare(value) {
        return value.to_owned();
    }
    let is_number = bare(shown).bytes().all(|byte| byte.is_ascii_digit());
    match shown.rsplit_once(['.', ',']).filter(|_| is_number) {
        Some((whole, decimals)) => format!("{}.{decimals}", bare(whole)),
        None => shown.to_owned(),
    }
}
