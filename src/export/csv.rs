//! `timetable.csv`: the flat table, written so that Excel opens it with every name as it was.

use super::Publication;
use super::flat::{self, Value};

pub(super) const PATH: &str = "timetable.csv";

pub(super) fn table(publication: &Publication) -> csv::Result<Vec<u8>> {
    let words = publication.words();
    // Excel splits at its locale's list separator, and takes a file for UTF-8 only after a byte
    // order mark.
    let separator = words.get("pages.csv_separator").bytes().next().unwrap_or(b',');
    let mut out =
        (csv::WriterBuilder::new().delimiter(separator).terminator(csv::Terminator::CRLF))
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer(Vec::from("\u{feff}"));
    out.write_record(flat::headers(words))?;
    for row in flat::rows(publication) {
        out.write_record(row.map(|value| match value {
            Value::Number(number) => number.to_string(),
            Value::Text(text) if excel_would_change(&text) => format!("'{text}"),
            Value::Text(text) => text,
        }))?;
    }
    out.into_inner().map_err(|error| error.into_error().into())
}

/// Whether Excel would run a text as a formula, or turn it into a date or another number. A text
/// that starts with an apostrophe gets one more, so that reading back can always take one away.
fn excel_would_change(text: &str) -> bool {
    let parts: Vec<Option<u32>> =
        text.split(['-', '/', '.', ':']).map(|part| part.parse().ok()).collect();
    let date = matches!(parts[..], [Some(a), Some(b)] | [Some(a), Some(b), Some(_)]
        if [a, b].iter().all(|part| *part < 100 || (1900..2100).contains(part)));
    let number = text
        .parse::<f64>()
        .is_ok_and(|n| n.is_finite() && (n.to_string() != text || text.len() > 11));
    date || number || text.trim_start().starts_with(['=', '+', '-', '@', '\''])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_texts_that_excel_would_change_are_guarded() {
        for text in ["=1+1", " +1", "@x", "-x", "007", "1-3", "1/1", "2.10", "1e5", "'t Hooft"] {
            assert!(excel_would_change(text), "{text}");
        }
        for text in ["", "101", "A-101", "2-305", "1–8", "09:00–10:30", "Nan", "O'Neil"] {
            assert!(!excel_would_change(text), "{text}");
        }
    }
}
