//! The meetings of the flat table in `timetable.xlsx` or `timetable.csv`, also after someone has
//! edited it.

use super::{Published, clocks, over_limit};
use crate::import::assemble::bells_in;
use crate::import::cells::{Cell, Content, Row, Sheet, read_sheets};
use crate::import::{Diagnostics, limits, text, words};
use crate::model::notation::{TimeReader, items, unquote};
use crate::model::{Calendar, Record, Weeks};
use crate::words::{Phrase, phrase};

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Lesson,
    Number,
    Subject,
    Type,
    Groups,
    Day,
    Period,
    Time,
    Duration,
    Weeks,
    Rooms,
    Lecturers,
}

/// The headers that the flat table has in each language. Other columns are for people.
const HEADERS: [(Field, [&str; 2]); 12] = [
    (Field::Lesson, ["lesson", "код"]),
    (Field::Number, ["n", "№"]),
    (Field::Subject, ["subject", "дисциплина"]),
    (Field::Type, ["type", "вид"]),
    (Field::Groups, ["groups", "группы"]),
    (Field::Day, ["day", "день"]),
    (Field::Period, ["period", "пара"]),
    (Field::Time, ["time", "время"]),
    (Field::Duration, ["duration", "длительность"]),
    (Field::Weeks, ["weeks", "недели"]),
    (Field::Rooms, ["rooms", "аудитории"]),
    (Field::Lecturers, ["lecturers", "преподаватели"]),
];

/// The column of bell times, which only `--around` reads.
const TIME_HEADERS: [&str; 2] = ["time", "время"];

/// Someone may have put a title above the headers.
const ROWS_ABOVE: usize = 20;

/// `None` if no sheet is such a table.
pub(super) fn records(name: &str, bytes: &[u8]) -> Result<Option<Vec<Record>>, Diagnostics> {
    let sheets = read_sheets(name, bytes)?;
    let Some((mut table, header)) = find(name, &sheets)? else { return Ok(None) };
    let records =
        table.sheet.rows[header + 1..].iter().filter_map(|row| table.record(row)).collect();
    if table.diagnostics.has_errors() { Err(table.diagnostics) } else { Ok(Some(records)) }
}

/// As `records`, with the times of day.
pub(super) fn published(name: &str, bytes: &[u8]) -> Result<Option<Published>, Diagnostics> {
    let sheets = read_sheets(name, bytes)?;
    let Some((mut table, header)) = find(name, &sheets)? else { return Ok(None) };
    let (sheet, mut meetings, mut numbers) = (table.sheet, Vec::new(), Vec::new());
    let is_time = |cell: &&Cell| TIME_HEADERS.contains(&cell.text.to_lowercase().as_str());
    let time = sheet.rows[header].cells.iter().find(is_time).map(|cell| cell.column);
    let mut is_partial = false;
    for row in &sheet.rows[header + 1..] {
        let Some(record) = table.record(row) else {
            is_partial |= !table.text(row, Field::Lesson).is_empty();
            continue;
        };
        let clock = time.and_then(|column| bells_in(row.text(column))?.first().copied());
        meetings.push((record, clock));
        numbers.push(row.number);
    }
    if table.diagnostics.has_errors() {
        return Err(table.diagnostics);
    }
    let clocks = clocks::by_period(&meetings).map_err(|at| {
        let place = sheet.place(Some(numbers[at]), time);
        Diagnostics::fatal(place, "input.around_time", "input.around_time_fix")
    })?;
    meetings.iter_mut().zip(clocks).for_each(|(meeting, clock)| meeting.1 = clock);
    Ok(Some(Published { meetings, is_partial, ..Published::default() }))
}

/// The table, and the place of its headers among its sheet's rows.
fn find<'a>(name: &str, sheets: &'a [Sheet]) -> Result<Option<(Table<'a>, usize)>, Diagnostics> {
    let mut rows = sheets
        .iter()
        .flat_map(|sheet| (0..sheet.rows.len().min(ROWS_ABOVE)).map(move |at| (sheet, at)));
    match rows.find_map(|(sheet, at)| Some((Table::under(sheet, &sheet.rows[at])?, at))) {
        Some((table, _)) if table.count_names() > limits::CELLS => {
            Err(over_limit(name, limits::CELLS, "input.unit_names"))
        }
        found => Ok(found),
    }
}

struct Table<'a> {
    sheet: &'a Sheet,
    columns: Vec<(Field, u32)>,
    /// The longest term there can be, since the real one is not known here.
    any_term: Calendar,
    diagnostics: Diagnostics,
}

impl<'a> Table<'a> {
    fn under(sheet: &'a Sheet, header: &Row) -> Option<Self> {
        let field = |text: String| {
            HEADERS.iter().find(|(_, names)| names.contains(&text.as_str())).map(|known| known.0)
        };
        let columns = header
            .cells
            .iter()
            .filter_map(|cell| Some((field(cell.text.to_lowercase())?, cell.column)));
        let any_term = Calendar { weeks: Calendar::MAX_WEEKS, ..Calendar::default() };
        let table = Table {
            sheet,
            columns: columns.collect(),
            any_term,
            diagnostics: Diagnostics::default(),
        };
        let has = |field| table.column(field).is_some();
        // A list of someone's own may have some of these headers, over times of day or beside other
        // words for the rest.
        let is_own = has(Field::Lesson)
            || has(Field::Subject)
                && table.columns.len() == header.cells.len()
                && !has(Field::Time);
        let has_clock = |row: &Row| {
            table.column(Field::Period).is_some_and(|column| row.text(column).contains(':'))
        };
        (has(Field::Day)
            && has(Field::Period)
            && (is_own || has(Field::Subject) && has(Field::Groups))
            && !sheet.rows.iter().any(has_clock))
        .then_some(table)
    }

    fn column(&self, field: Field) -> Option<u32> {
        self.columns.iter().find(|(known, _)| *known == field).map(|(_, column)| *column)
    }

    fn count_names(&self) -> usize {
        let lists = [Field::Groups, Field::Rooms, Field::Lecturers].map(|field| self.column(field));
        let in_row = |row: &Row| -> usize {
            lists.iter().flatten().map(|&column| items(row.text(column)).count()).sum()
        };
        self.sheet.rows.iter().map(in_row).sum()
    }

    /// The first bell in the `time` column, or the period's name. Any other content is harmless.
    fn label(&self, row: &Row) -> Option<String> {
        let text = row.text(self.column(Field::Time)?);
        let text = text.strip_prefix('\'').unwrap_or(text);
        let bell = text.split_once('–').map(|it| it.0).filter(|start| start.contains(':'));
        Some(bell.unwrap_or(text).to_owned()).filter(|label| !label.is_empty())
    }

    /// `None` for a row with neither a day nor a period: a note, or a meeting that has no place.
    fn record(&mut self, row: &Row) -> Option<Record> {
        let day = self.text(row, Field::Day);
        let period = self.number(row, Field::Period);
        if day.is_empty() && period.is_none() {
            return None;
        }
        if day.is_empty() || self.text(row, Field::Period).is_empty() {
            let blank = if day.is_empty() { Field::Day } else { Field::Period };
            self.refuse(row, blank, "input.half_a_time".into(), "input.half_a_time_fix");
        }
        let mut list =
            |field| items(&self.text(row, field)).map(|item| unquote(item).into_owned()).collect();
        let (groups, rooms, lecturers) =
            (list(Field::Groups), list(Field::Rooms), list(Field::Lecturers));
        Some(Record {
            lesson: self.text(row, Field::Lesson),
            n: self.number(row, Field::Number),
            subject: self.text(row, Field::Subject),
            kind: self.text(row, Field::Type),
            groups,
            day,
            period: period? - 1,
            label: self.label(row),
            duration: self.number(row, Field::Duration),
            weeks: self.weeks(row),
            rooms,
            lecturers,
            address: self.sheet.place(Some(row.number), None).address().unwrap_or_default(),
            ..Record::default()
        })
    }

    fn text(&mut self, row: &Row, field: Field) -> String {
        let Some(cell) = self.column(field).and_then(|column| row.cell(column)) else {
            return String::new();
        };
        if !matches!(cell.content, Content::Text | Content::Number) {
            let what = phrase!("input.not_plain", text = text::shown(&cell.text));
            self.refuse(row, field, what, "input.not_plain_fix");
        }
        // The apostrophe keeps Excel from changing a text in a CSV file.
        cell.text.strip_prefix('\'').unwrap_or(&cell.text).to_owned()
    }

    fn number(&mut self, row: &Row, field: Field) -> Option<usize> {
        let text = self.text(row, field);
        let number = text.parse().ok().filter(|&number| number > 0);
        if number.is_none() && !text.is_empty() {
            self.refuse(
                row,
                field,
                phrase!("input.not_whole", text = text::shown(&text)),
                "input.not_whole_fix",
            );
        }
        number
    }

    fn weeks(&mut self, row: &Row) -> Option<Weeks> {
        let text = Some(self.text(row, Field::Weeks)).filter(|text| !text.is_empty())?;
        let weeks = TimeReader::new(&self.any_term, words::time_word).weeks(&text).ok();
        if weeks.is_none() {
            let what = phrase!("input.not_weeks", text = text::shown(&text));
            self.refuse(row, Field::Weeks, what, "input.not_weeks_fix");
        }
        let mut patterns = Record::WEEK_PATTERNS.into_iter();
        patterns.find(|&pattern| Some(pattern & self.any_term.term()) == weeks).or(weeks)
    }

    fn refuse(&mut self, row: &Row, field: Field, what: Phrase, fix: &'static str) {
        self.diagnostics.error(self.sheet.place(Some(row.number), self.column(field)), what, fix);
    }
}

#[cfg(test)]
mod tests {
    use super::super::{from_bytes, strictly};
    use crate::export::{Formats, Publication, Status, outputs};
    use crate::model::testing::scattered;

    #[test]
    fn every_format_in_every_language_gives_the_same_meetings_back() {
        for (seed, language) in (0..12).zip(["en", "ru"].into_iter().cycle()) {
            let (mut model, mut timetable) = scattered(seed);
            model.language = language.into();
            (model.rooms[0].name, model.rooms[1].name, model.rooms[2].name) =
                ("=1+1".into(), "007".into(), "1-3".into());
            (model.lecturers[0].name, model.lecturers[1].name) =
                ("'t Hooft".into(), "Bo; \"B\",\nJr".into());
            timetable.meetings.pop();
            let formats = Formats { html: false, ..Formats::ALL };
            let files = outputs(&Publication::new(&model, Status::Unknown, &timetable), formats)
                .unwrap()
                .files;
            let timetables: Vec<_> =
                files.iter().filter(|file| !file.path.ends_with(".html")).collect();
            assert_eq!(timetables.len(), 3);
            for file in timetables {
                let records = from_bytes(&file.path, &file.bytes).unwrap();
                assert_eq!(
                    strictly(&records, &model),
                    (timetable.clone(), Vec::new()),
                    "{} {seed}",
                    file.path
                );
            }
        }
    }

    #[test]
    fn lists_past_the_limit_are_refused_by_its_name() {
        let text = format!("lesson,day,period,rooms\nL1,Mon,1,\"{}\"\n", "a;".repeat(2_000_001));
        let said = from_bytes("t.csv", text.as_bytes()).unwrap_err().to_string();
        assert!(said.contains("2000000 names"), "{said}");
    }

    #[test]
    fn a_cell_that_cannot_be_read_is_named() {
        let diagnostics =
            from_bytes("t.csv", b"lesson,day,period,weeks\nL1,Mon,x,all\nL2,Mon,1,often\nL3,,2,\n")
                .unwrap_err();
        let cells: Vec<_> =
            diagnostics.iter().map(|diagnostic| diagnostic.places[0].address().unwrap()).collect();
        assert_eq!(cells, ["t!C2", "t!D3", "t!B4"]);
    }
}
