use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Formula};

use super::*;
use crate::import::limits;

pub(super) fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The workbook with some text of one part replaced.
pub(super) fn rewritten(bytes: &[u8], part: &str, from: &str, to: &str) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let names: Vec<String> = archive.file_names().flatten().map(String::from).collect();
    let texts: Vec<_> = names
        .iter()
        .map(|name| std::io::read_to_string(archive.by_name(name).unwrap()).unwrap())
        .collect();
    assert!(texts.iter().any(|text| text.contains(from)));
    let texts: Vec<_> = names
        .iter()
        .zip(texts)
        .map(|(name, it)| if name.ends_with(part) { it.replace(from, to) } else { it })
        .collect();
    zipped(
        &names
            .iter()
            .zip(&texts)
            .map(|(name, text)| (name.as_str(), text.as_bytes()))
            .collect::<Vec<_>>(),
    )
}

pub(super) fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:spreadsheet><table:table table:name=\"A\">{rows}</table:table>\
         </office:spreadsheet>"
    );
    zipped(&[("content.xml", content.as_bytes())])
}

fn refusal(bytes: &[u8]) -> String {
    said(&read_bytes(&[("a.xlsx", bytes)]), Severity::Error).remove(0)
}

#[test]
fn text_is_read_in_any_usual_encoding_and_with_any_usual_separator() {
    let text = "Дисциплина;Группа;Пар в неделю\r\n\
                \"Высшая математика, часть вторая\";\"А-1; А-2\";1,5\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let spellings = [
        format!("\u{feff}{text}").into_bytes(),
        format!("sep=;\n{text}").into_bytes(),
        text.replace("\r\n", "\r").into_bytes(),
        utf16(
            u16::to_le_bytes,
            &format!("\u{feff}{}", text.replace(';', "\t").replace("\t ", "; ")),
        ),
        utf16(u16::to_be_bytes, text),
        encoding_rs::WINDOWS_1251.encode(text).0.into_owned(),
    ];
    for bytes in spellings {
        let model = usable(read_bytes(&[("misnamed.xls", &bytes)]));
        let found = cells(&model, "Lessons", &["subject", "groups", "per week"]);
        assert_eq!(found, ["Высшая математика, часть вторая / А-1; А-2 / 1.5"]);
    }
}

#[test]
fn excels_habits_are_undone() {
    let bytes = xlsx("Lessons", &["subject|rooms|per week|weeks", "a|0101", "b"], |sheet| {
        sheet.write_number(2, 1, 101).unwrap().write_number(2, 2, 7.000000000000001).unwrap();
        let date = ExcelDateTime::from_ymd(2026, 3, 1).unwrap();
        sheet
            .write_datetime_with_format(2, 3, date, &Format::new().set_num_format("d-mmm"))
            .unwrap();
    });
    let model = usable(read_bytes(&[("a.xlsx", &bytes)]));
    assert_eq!(
        cells(&model, "Lessons", &["rooms", "per week", "weeks"]),
        ["0101 / 1 / ", "0101 / 7 / 1-3"]
    );
}

#[test]
fn dates_count_from_1904_where_the_workbook_says_so() {
    let bytes = xlsx("Settings", &["key|value", "start"], |sheet| {
        sheet
            .write_number_with_format(1, 1, 44803, &Format::new().set_num_format("yyyy-mm-dd"))
            .unwrap();
    });
    let bytes = rewritten(&bytes, "workbook.xml", "<workbookPr ", "<workbookPr date1904=\"1\" ");
    let model = usable(read_bytes(&[("a.xlsx", &bytes), ("Lessons.csv", b"subject\na")]));
    assert_eq!(model.calendar.start.unwrap().to_string(), "2026-08-31");
}

#[test]
fn a_time_may_be_a_fraction_of_a_day() {
    let bytes = xlsx("Bells", &["from|to"], |sheet| {
        sheet
            .write_number_with_format(1, 0, 8.5 / 24.0, &Format::new().set_num_format("h:mm"))
            .unwrap();
        sheet.write_number(1, 1, 10.0 / 24.0).unwrap();
    });
    let bell =
        usable(read_bytes(&[("a.xlsx", &bytes), ("Lessons.csv", b"subject\na")])).calendar.bells[0];
    assert_eq!((bell.start, bell.end), (510, 600));
}

#[test]
fn an_error_cell_and_an_unsaved_formula_are_problems_and_an_empty_result_is_blank() {
    let bytes = xlsx("Lessons", &["subject|students", "a", "b", "c"], |sheet| {
        for (row, result) in [(1, "#DIV/0!"), (2, "77"), (3, "blank")] {
            sheet.write_formula(row, 1, Formula::new("=Z1").set_result(result)).unwrap();
        }
    });
    let bytes =
        rewritten(&rewritten(&bytes, "sheet1.xml", "<v>77</v>", "<v/>"), "sheet1.xml", "blank", "");
    let expected = [
        "Lessons!B2: The cell holds the error #DIV/0!.",
        "Lessons!B3: The cell holds a formula with no saved value.",
    ];
    assert_eq!(said(&read_bytes(&[("a.xlsx", &bytes)]), Severity::Error), expected);
}

#[test]
fn a_stray_cell_in_the_far_corner_is_harmless() {
    let bytes = xlsx("Lessons", &["subject", "a"], |sheet| {
        sheet.write_string(1_048_575, 16_383, "x").unwrap();
    });
    let model = usable(read_bytes(&[("a.xlsx", &bytes)]));
    let crate::model::Origin::Row { table, .. } = &model.lessons[0].origin else {
        panic!("a row has no origin")
    };
    assert_eq!((model.lessons.len(), table.next_row), (1, 3));
}

#[test]
fn an_ods_sheet_has_repeats_merges_and_comments() {
    let cell = |text: &str| format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>");
    let merged = "<table:table-cell table:number-rows-spanned=\"2\"><office:annotation>\
        <text:p>no</text:p></office:annotation>\
                  <text:p>R<text:s/>&amp; D</text:p></table:table-cell>";
    let rows = [
        cell("subject") + &cell("groups"),
        merged.to_owned() + &cell("A"),
        "<table:covered-table-cell/>".to_owned() + &cell("B"),
    ];
    let empty = "<table:table-row table:number-rows-repeated=\"1000000\">\
                 <table:table-cell table:number-columns-repeated=\"16384\"/></table:table-row>";
    let bytes = ods(&(rows
        .map(|row| format!("<table:table-row>{row}</table:table-row>"))
        .concat()
        + empty));
    assert_eq!(
        cells(&usable(read_bytes(&[("a.ods", &bytes)])), "Lessons", &["subject", "groups"]),
        ["R & D / A", "R & D / B"]
    );
}

#[test]
fn a_file_that_cannot_be_read_says_why() {
    let mut locked = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    locked.create_stream("EncryptedPackage").unwrap();
    for (bytes, cause) in [
        (locked.into_inner().into_inner(), "has a password"),
        (
            zipped(&[
                ("content.xml", b""),
                ("META-INF/manifest.xml", b"<manifest:encryption-data/>"),
            ]),
            "has a password",
        ),
        (zipped(&[("xl/workbook.bin", b"")]), "xlsb"),
        (b"%PDF-1.7".to_vec(), "PDF"),
        (b"<html><table>".to_vec(), "web page"),
        (b"subject\n\"Art\nLaw".to_vec(), "quote in row 2"),
        (b"subject\n\xc3\xa9\xc3\xa9\xc3\xa9\n\xe9".to_vec(), "line 3"),
        (Vec::new(), "empty"),
    ] {
        assert!(refusal(&bytes).contains(cause), "{cause}: {}", refusal(&bytes));
    }
}

#[test]
fn a_workbook_cut_off_anywhere_is_an_error() {
    let bytes = xlsx("Lessons", &["subject", "a"], |_| {});
    for length in (4..bytes.len()).step_by(97) {
        assert!(refusal(&bytes[..length]).contains("cut off"), "{length}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let repeated = |rows, columns| {
        ods(&format!(
            "<table:table-row table:number-rows-repeated=\"{rows}\">\
             <table:table-cell table:number-columns-repeated=\"{columns}\">\
             <text:p>x</text:p></table:table-cell></table:table-row>"
        ))
    };
    assert!(refusal(&repeated(u32::MAX, 1)).contains(&format!("{} rows", limits::ROWS)));
    assert!(refusal(&repeated(1, u32::MAX)).contains(&format!("{} cells", limits::CELLS)));
    assert!(
        refusal(format!("subject,per week{}", "\na,1000".repeat(201)).as_bytes())
            .contains("200000 meetings")
    );
    let mut bomb = zipped(&[("xl/workbook.xml", b"<workbook/>")]);
    let stated_size = bomb.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap() + 24;
    bomb[stated_size + 3] = 0x7f;
    assert!(refusal(&bomb).contains("MB when unpacked"));
}
