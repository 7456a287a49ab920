//! `timetable.csv`: the flat table, written so that Excel opens it with every name as it was.

use super::Publication;
use super::excel_text::would_change;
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
            // One that starts with an apostrophe gets another, so reading can always take one away.
            Value::Text(text) if would_change(&text) || text.trim_start().starts_with('\'') => {
                format!("'{text}")
            }
            Value::Text(text) => text,
        }))?;
    }
    out.into_inner().map_err(|error| error.into_error().into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::Status;
    use crate::import::timetable::{from_bytes, leniently, strictly};
    use crate::model::testing::scattered;

    #[test]
    fn guarded_names_are_written_with_an_apostrophe_and_read_back_without() {
        let (mut model, timetable) = scattered(3);
        let names = ["OCT-22", "FALSE", "12%", "(7)", "€9", "2 3/4", "9 am"].into_iter().cycle();
        for ((at, lesson), name) in model.lessons.iter_mut().enumerate().zip(names) {
            (lesson.id, lesson.subject) = (format!("MAY {}", at + 1), name.into());
        }
        let bytes = table(&Publication::new(&model, Status::Unknown, &timetable)).unwrap();
        assert!(String::from_utf8_lossy(&bytes).contains("\"'MAY 1\",1,\"'OCT-22\""));
        let records = from_bytes(PATH, &bytes).unwrap();
        assert_eq!(strictly(&records, &model), (timetable.clone(), Vec::new()));
        let earlier = leniently(records, &model);
        assert_eq!((earlier.timetable, earlier.renamed), (timetable, Vec::new()));
    }
}
