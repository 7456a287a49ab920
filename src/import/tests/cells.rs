//! What the cells of each format become.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Formula};

use super::files::{ods, rewritten, zipped};
use super::*;
use crate::import::cells::{Content, Sheet, read_sheets};

const LESSONS: (&str, &[u8]) = ("Lessons.csv", b"subject\na");

fn sheet(bytes: &[u8]) -> Sheet {
    read_sheets("a", bytes).unwrap().remove(0)
}

fn first_row(bytes: &[u8]) -> Vec<(String, Content)> {
    sheet(bytes).rows[0].cells.iter().map(|cell| (cell.text.clone(), cell.content)).collect()
}

fn texts(bytes: &[u8]) -> Vec<String> {
    first_row(bytes).into_iter().map(|(text, _)| text).collect()
}

fn lessons(bytes: &[u8], headers: &[&str]) -> Vec<String> {
    cells(&usable(read_bytes(&[("a", bytes)])), "Lessons", headers)
}

fn format(code: &str) -> Format {
    Format::new().set_num_format(code)
}

/// A row of cells, each with its attributes and what it shows.
fn ods_row(cells: &[(&str, &str)]) -> String {
    let cell = |&(attributes, shown): &(&str, &str)| {
        let paragraph =
            if shown.is_empty() { String::new() } else { format!("<text:p>{shown}</text:p>") };
        format!("<table:table-cell {attributes}>{paragraph}</table:table-cell>")
    };
    format!("<table:table-row>{}</table:table-row>", cells.iter().map(cell).collect::<String>())
}

fn record(kind: u16, words: &[u16], rest: &[u8]) -> Vec<u8> {
    let head = [kind, (words.len() * 2 + rest.len()) as u16];
    head.iter()
        .chain(words)
        .flat_map(|word| word.to_le_bytes())
        .chain(rest.iter().copied())
        .collect()
}

/// An xls file with one sheet. Its styles 0, 1 and 2 have the formats General, `0.00` and `000`.
fn xls(is_1904: bool, sheet: &[Vec<u8>]) -> Vec<u8> {
    let (start, end) =
        (|kind| record(0x809, &[0x600, kind, 0, 0, 0, 0, 0, 0], &[]), record(0xA, &[], &[]));
    let mut stream =
        [start(5), record(0x22, &[is_1904.into()], &[]), record(0x41E, &[164, 3], b"\x00000")]
            .concat();
    stream.extend([0, 2, 164].into_iter().flat_map(|format| record(0xE0, &[0, format], &[0; 16])));
    let named = |offset| record(0x85, &[offset, 0, 0], b"\x01\0A");
    stream.extend(named((stream.len() + named(0).len() + end.len()) as u16));
    stream.extend([end.clone(), start(0x10), sheet.concat(), end].concat());
    stream.resize(4096, 0);
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    file.into_inner().into_inner()
}

fn xls_texts(row: u16, texts: &[&str]) -> Vec<u8> {
    let label = |(column, text): (u16, &&str)| {
        record(0x204, &[row, column, 0, text.len() as u16], &[b"\0", text.as_bytes()].concat())
    };
    (0..).zip(texts).flat_map(label).collect()
}

fn xls_number(row: u16, column: u16, style: u16, number: f64) -> Vec<u8> {
    record(0x203, &[row, column, style], &number.to_le_bytes())
}

#[test]
fn a_name_is_what_its_cell_shows_and_a_number_keeps_its_value() {
    let bytes = xlsx("Lessons", &["subject|groups|rooms|per week|weeks", "a", "b", "c"], |sheet| {
        let numbers =
            [(1, 1, 7.0, "000"), (1, 2, 4.2, "0.00"), (1, 3, 1.5, "0"), (1, 4, 3.0, "0.00")];
        let more = [
            (2, 1, 12.0, "\"ИТ-\"0"),
            (2, 2, 1204.0, "#,##0"),
            (3, 1, 0.0, "0;;"),
            (3, 2, 4.3, "General"),
        ];
        for (row, column, number, code) in numbers.into_iter().chain(more) {
            sheet.write_number_with_format(row, column, number, &format(code)).unwrap();
        }
    });
    let found = lessons(&bytes, &["groups", "rooms", "per week", "weeks"]);
    assert_eq!(found, ["007 / 4.20 / 1.5 / 3", "ИТ-12 / 1204 / 1 / ", " / 4.3 / 1 / "]);
}

#[test]
fn a_format_that_makes_no_sense_leaves_the_number_as_it_is() {
    let bytes = xlsx("Lessons", &["subject|rooms", "a"], |sheet| {
        sheet.write_number_with_format(1, 1, 12, &format("]General")).unwrap();
    });
    assert_eq!(lessons(&bytes, &["rooms"]), ["12"]);
}

#[test]
fn xls_and_ods_names_are_what_their_cells_show() {
    let headers = ["subject", "groups", "rooms", "students"];
    // Two short numbers in one record, each after its style: 4.2 as hundredths, and 25.
    let short = record(0xBD, &[1, 2, 1, 420 << 2 | 3, 0, 1, 25 << 2 | 2, 0, 3], &[]);
    let old = xls(
        false,
        &[xls_texts(0, &headers), xls_texts(1, &["a"]), xls_number(1, 1, 2, 7.0), short],
    );
    let row = [
        ("", "a"),
        ("office:value='7'", "007"),
        ("office:value='4.2'", "4,20"),
        ("office:value='25'", "25,00"),
    ];
    let open = ods(&(ods_row(&headers.map(|header| ("", header))) + &ods_row(&row)));
    for bytes in [old, open] {
        assert_eq!(lessons(&bytes, &headers), ["a / 007 / 4.20 / 25"]);
    }
}

#[test]
fn the_marks_of_the_computer_that_saved_an_ods_file_change_no_name() {
    let sheet =
        sheet(&ods(&ods_row(&[("office:value='4.2'", "4,2"), ("office:value='1204'", "1.204")])));
    assert!(sheet.formatted.is_empty(), "{:?}", sheet.formatted);
}

#[test]
fn a_bare_number_is_a_date_by_the_workbooks_own_count() {
    let new = xlsx("Settings", &["key|value", "start"], |sheet| {
        _ = sheet.write_number(1, 1, 44_810).unwrap()
    });
    let new = rewritten(&new, "workbook.xml", "<workbookPr ", "<workbookPr date1904=\"1\" ");
    let old = xls(
        true,
        &[xls_texts(0, &["key", "value"]), xls_texts(1, &["start"]), xls_number(1, 1, 0, 44_810.0)],
    );
    let rows = ods_row(&[("", "key"), ("", "value")])
        + &ods_row(&[("", "start"), ("office:value='44810'", "44810")]);
    let content = format!(
        "<office:spreadsheet><table:null-date table:date-value='1904-01-01'/>\
         <table:table table:name='Settings'>{rows}</table:table></office:spreadsheet>"
    );
    for bytes in [new, old, zipped(&[("content.xml", content.as_bytes())])] {
        assert_eq!(
            usable(read_bytes(&[("a", &bytes), LESSONS])).calendar.start.unwrap().to_string(),
            "2026-09-07"
        );
    }
}

#[test]
fn error_values_are_known_in_any_language_and_names_with_a_hash_are_not() {
    let errors =
        "#NV;#N/D;#¿NOMBRE?;#YOK;#ПУСТО!;#SAYI/0!;#VALEUR !;#CALC!;Err:504;Ошибка:502;#####";
    assert_eq!(
        first_row(errors.as_bytes()).iter().filter(|cell| cell.1 == Content::Error).count(),
        11
    );
    assert!(
        first_row(b"#;#12;#A1;#go!;Room:502;Err:7;C#").iter().all(|cell| cell.1 == Content::Text)
    );
}

#[test]
fn a_zero_that_a_library_saved_for_a_formula_is_no_value() {
    let book = |other: &str| {
        xlsx("A", &[], |sheet| {
            sheet
                .write_formula(0, 0, "=Z1")
                .unwrap()
                .write_formula(0, 1, Formula::new("=Z2").set_result(other))
                .unwrap();
        })
    };
    let first = |bytes: &[u8]| first_row(bytes)[0].1;
    let by_another = |bytes: &[u8]| rewritten(bytes, "workbook.xml", "124519", "191029");
    assert_eq!(
        [first(&book("0")), first(&book("5")), first(&by_another(&book("0")))],
        [Content::Unsaved; 3]
    );
    let worked_out = rewritten(&book("0"), "workbook.xml", "fullCalcOnLoad=\"1\"", "");
    assert_eq!([first(&worked_out), first(&by_another(&book("5")))], [Content::Number; 2]);
}

#[test]
fn xls_and_ods_formulas_can_have_such_a_zero_too() {
    let formula =
        |flags| xls(false, &[record(0x6, &[0, 0, 0, 0, 0, 0, 0, flags, 0, 0, 3], &[0x1E, 1, 0])]);
    assert_eq!(
        [2, 0].map(|flags| first_row(&formula(flags))[0].1),
        [Content::Unsaved, Content::Number]
    );
    let zero = "table:formula='of:=[.Z1]' office:value-type='float' office:value='0'";
    let found = first_row(&ods(&ods_row(&[(zero, ""), (zero, "0")])));
    assert_eq!([found[0].1, found[1].1], [Content::Unsaved, Content::Number]);
}

#[test]
fn a_hidden_column_that_is_read_is_warned_of() {
    let rows = [["subject", "lecturers", "colour"], ["a", "Ann", "red"]];
    let new = xlsx("A", &["subject|lecturers|colour", "a|Ann|red"], |sheet| {
        sheet.set_column_range_hidden(1, 9).unwrap();
    });
    let old = xls(
        false,
        &[
            record(0x7D, &[1, 9, 2000, 0, 1, 0], &[]),
            xls_texts(0, &rows[0]),
            xls_texts(1, &rows[1]),
        ],
    );
    let columns = "<table:table-column/><table:table-column table:number-columns-repeated='9' \
        table:visibility='collapse'/>";
    let open =
        ods(&(columns.to_owned() + &rows.map(|row| ods_row(&row.map(|text| ("", text)))).concat()));
    for bytes in [new, old, open] {
        assert_eq!(sheet(&bytes).hidden_columns, [1, 2]);
        let mut warnings = said(&read_bytes(&[("a", &bytes)]), Severity::Warning);
        warnings.retain(|warning| warning.contains("hidden"));
        assert_eq!(
            warnings,
            ["A!B1: Column B, \"lecturers\", is hidden, but is read like the others."]
        );
    }
}

#[test]
fn an_ods_text_may_be_in_an_attribute_or_start_with_a_hash() {
    let error = "table:formula='x' office:value-type='string' office:string-value='' \
                 calcext:value-type='error'";
    let row = [
        ("office:string-value='Bo'", ""),
        ("table:formula='x'", "#7"),
        ("table:formula='x'", "#REF!"),
        (error, "?"),
    ];
    let expected = [
        ("Bo", Content::Text),
        ("#7", Content::Text),
        ("#REF!", Content::Error),
        ("?", Content::Error),
    ];
    assert_eq!(
        first_row(&ods(&ods_row(&row))),
        expected.map(|(text, content)| (text.to_owned(), content))
    );
}

#[test]
fn times_are_rounded_to_the_minute_and_a_date_keeps_its_time() {
    let stated = [
        ("time", "PT11H29M59.99999S", "11:30"),
        ("time", "PT8H", "08:00"),
        ("time", "P0DT90M", "01:30"),
        ("date", "13:59:59.9999", "14:00"),
        ("date", "1899-12-30T08:30:00", "08:30"),
        ("date", "2026-09-01T08:29:59.999Z", "2026-09-01 08:30"),
        ("date", "2026-08-31T23:59:59.999", "2026-09-01"),
    ];
    for (kind, value, expected) in stated {
        assert_eq!(
            texts(&ods(&ods_row(&[(&format!("office:{kind}-value='{value}'"), "x")]))),
            [expected]
        );
        let book = xlsx("A", &[], |sheet| _ = sheet.write_number(0, 0, 77).unwrap());
        assert_eq!(
            texts(&rewritten(&book, "sheet1.xml", "><v>77<", &format!(" t=\"d\"><v>{value}<"))),
            [expected]
        );
    }
}

#[test]
fn a_serial_date_keeps_its_time_but_a_setting_takes_only_the_day() {
    let bytes = xlsx("Settings", &["key|value", "start", "holidays"], |sheet| {
        for (row, days) in [(1, 46_266.0 + 8.5 / 24.0), (2, 46_329.999_999_9)] {
            sheet.write_number_with_format(row, 1, days, &format("dd.mm.yyyy hh:mm")).unwrap();
        }
    });
    assert_eq!(
        [1, 2].map(|at| sheet(&bytes).rows[at].text(1).to_owned()),
        ["2026-09-01 08:30", "2026-11-04"]
    );
    assert_eq!(
        usable(read_bytes(&[("a", &bytes), LESSONS])).calendar.start.unwrap().to_string(),
        "2026-09-01"
    );
}

#[test]
fn a_merged_range_is_kept_also_over_empty_rows() {
    let bytes =
        xlsx("A", &[], |sheet| _ = sheet.merge_range(1, 2, 4, 3, "x", &Format::new()).unwrap());
    assert_eq!(
        sheet(&bytes).merges,
        [crate::import::cells::Merge { top: 2, left: 2, bottom: 5, right: 3 }]
    );
}
