//! Finds a sheet's header, of one row or two, and gives each column the best meaning that is still
//! free.

use super::meaning::{self, Rank};
use super::{Heading, Holds, How, Role};
use crate::import::cells::{Cell, Row, Sheet};
use crate::import::limits;
use crate::import::project::SheetPlan;
use crate::import::text::{name_key, nearest, number, words_of};
use crate::import::words::{SHEETS, says_nothing};
use crate::model::Column;

/// Titles and stamps of approval take fewer rows than this.
const ROWS_SEARCHED: usize = 30;

pub(super) struct Header {
    pub holds: Holds,
    /// How many of the sheet's rows are above the table's body.
    pub body_start: usize,
    pub headings: Vec<Heading>,
    /// How plainly the header names the column that every row must fill.
    pub key_rank: Option<Rank>,
}

impl Header {
    /// For a table with no header, whose columns a project file or a guess will name.
    pub fn none(holds: Holds) -> Header {
        Header { holds, body_start: 0, headings: Vec::new(), key_rank: None }
    }

    pub fn has(&self, role: impl Into<Role>) -> bool {
        let role = Some(role.into());
        self.headings.iter().any(|heading| heading.role == role)
    }

    fn names_key_plainly(&self) -> bool {
        self.key_rank.is_some_and(|rank| rank < Rank::Weak)
    }

    fn has_load(&self) -> bool {
        self.headings.iter().any(Heading::is_load)
    }

    /// `Course, Hours` or `Course, Teacher`.
    fn is_short_load(&self) -> bool {
        let leads = |it: &Heading| {
            it.role == Some(Column::Subject.into()) && meaning::is_about_subjects(&it.header)
        };
        self.headings.first().is_some_and(leads) && (self.has_load() || self.has(Column::Lecturers))
    }

    fn is_full_load(&self) -> bool {
        let is_only_a_name = |it: &Heading| {
            it.role == Some(Column::Subject.into()) && !meaning::is_about_subjects(&it.header)
        };
        self.has(Column::Lecturers)
            && (self.has(Column::Groups) || self.has_load())
            && !self.headings.iter().any(is_only_a_name)
    }

    pub fn roles(&self) -> usize {
        self.headings.iter().filter(|heading| heading.role.is_some()).count()
    }
}

/// Decides what a sheet holds, by its name and its header.
pub(super) fn classify(sheet: &Sheet, is_alone: bool, plan: &SheetPlan) -> Option<Header> {
    let found = |holds| find(sheet, holds, plan).filter(|header| header.key_rank.is_some());
    let by_clean_name = Holds::named(&sheet.name)
        .filter(|holds| !matches!(holds, Holds::Subjects | Holds::Nothing));
    if let Some(header) =
        by_clean_name.and_then(found).filter(|header| header.key_rank == Some(Rank::Clean))
    {
        return Some(header);
    }
    // A sheet of lessons may well be named after the lecturers or groups that it is sorted by.
    let mut lessons = found(Holds::Lessons);
    let plainly_lessons =
        |it: &mut Header| it.names_key_plainly() && (it.has(Column::Groups) || it.has_load());
    let by_name = || named_holds(&sheet.name).into_iter().find_map(found);
    let by_header = || {
        let fits = |header: &Header| match header.holds {
            Holds::Rules => header.has(Column::For),
            Holds::Travel => header.has(Column::To) && header.has(Column::Minutes),
            Holds::Settings => header.has(Column::Value),
            Holds::Lessons => {
                header.roles() > 2
                    || (header.names_key_plainly() && (header.roles() > 1 || is_alone))
                    || header.is_short_load()
            }
            Holds::Rooms => header.has(Column::Capacity),
            Holds::Groups
                if header
                    .headings
                    .iter()
                    .any(|it| it.role.is_none() && meaning::is_about_subjects(&it.header)) =>
            {
                false
            }
            _ => {
                header.names_key_plainly()
                    && !header.headings.iter().any(|it| it.header.eq_ignore_ascii_case("name"))
            }
        };
        let kinds = [Holds::Rules, Holds::Travel, Holds::Settings, Holds::Lessons, Holds::Rooms];
        let resources = [Holds::Lecturers, Holds::Groups].into_iter().filter(|_| !is_alone);
        let mut fitting: Vec<_> =
            kinds.into_iter().chain(resources).filter_map(found).filter(fits).collect();
        // `Name` can be a subject, but `Name, Capacity, Type` is a list of rooms.
        fitting.sort_by_key(|header| {
            header.holds == Holds::Lessons
                && !header.names_key_plainly()
                && !is_alone
                && !header.is_full_load()
                && !header.is_short_load()
        });
        fitting.into_iter().next()
    };
    lessons
        .take_if(plainly_lessons)
        .or_else(by_name)
        .or_else(by_header)
        .or_else(|| lessons.filter(|header| is_alone && header.roles() > 1))
        .or_else(|| by_clean_name.and_then(|holds| find(sheet, holds, plan)))
}

/// Whether a sheet begins with nothing but the clean workbook's headers, or is that workbook's
/// help.
pub(in crate::import) fn is_clean(sheet: &Sheet) -> bool {
    let is_clean_for = |holds: Holds| {
        sheet.rows.first().is_some_and(|row| {
            row.cells.iter().all(|cell| meaning::clean_role(holds, &cell.text).is_some())
                && row
                    .cells
                    .iter()
                    .any(|cell| meaning::clean_role(holds, &cell.text) == Some(holds.key()))
        })
    };
    sheet.name == crate::model::notation::HELP_SHEET
        || Holds::ALL[..7].iter().copied().any(is_clean_for)
}

/// What table a row by itself is plainly the header of.
pub(in crate::import) fn header_kind(row: &Row) -> Option<Holds> {
    if row.cells.len() < 2 || row.cells.iter().any(|cell| number(&cell.text).is_some()) {
        return None;
    }
    let fits = |holds: &Holds| {
        let header = read(*holds, None, row, 0, false);
        let has_more = match holds {
            Holds::Rooms => header.has(Column::Capacity),
            Holds::Groups => header.has(Column::Size),
            Holds::Lecturers => {
                [Column::Available, Column::Unavailable, Column::Preferred, Column::Unwanted]
                    .into_iter()
                    .any(|column| header.has(column))
            }
            _ => header.has(Column::Groups) || header.has(Column::Lecturers) || header.has_load(),
        };
        header.names_key_plainly() && has_more
    };
    [Holds::Lessons, Holds::Rooms, Holds::Groups, Holds::Lecturers].into_iter().find(fits)
}

/// What a sheet's name suggests: as a whole, by one of its words, or as a misspelling.
pub(super) fn named_holds(name: &str) -> Vec<Holds> {
    let words = words_of(name);
    let spellings = [words.concat()].into_iter().chain(words);
    let mut found: Vec<_> = spellings
        .flat_map(|word| SHEETS.meanings(&word))
        .filter_map(|it| Holds::named(it))
        .collect();
    let misspelt = nearest(name, Holds::ALL[..7].iter().map(|holds| holds.name()))
        .filter(|found| found.1 == 1);
    found.extend(misspelt.and_then(|found| Holds::named(found.0)));
    found
}

/// The header that a table of this kind would have here, if any row has a word of one.
pub(super) fn find(sheet: &Sheet, holds: Holds, plan: &SheetPlan) -> Option<Header> {
    let at = match plan.header {
        Some(0) => return Some(Header::none(holds)),
        Some(number) => sheet.rows.iter().position(|row| row.number == number)?,
        None => likeliest_row(sheet, holds, plan)?,
    };
    if let Some(header) = layered(sheet, holds, at) {
        return Some(header);
    }
    let adjacent = |other: usize| {
        sheet.rows.get(other).filter(|row| row.number.abs_diff(sheet.rows[at].number) == 1)
    };
    let single = read(holds, at.checked_sub(1).and_then(adjacent), &sheet.rows[at], at + 1, false);
    match adjacent(at + 1).filter(|below| continues(&single, below)) {
        Some(below) => Some(read(holds, Some(&sheet.rows[at]), below, at + 2, true)),
        None => Some(single),
    }
}

/// A header of three rows or more, or of two with the found row as the lower, which its merged
/// cells hold together.
fn layered(sheet: &Sheet, holds: Holds, at: usize) -> Option<Header> {
    const MOST_ROWS: usize = 7;
    let shares_cell = |upper: &Row, lower: &Row| {
        lower.cells.iter().filter(|cell| cell.anchor.0 <= upper.number).count() > 1
    };
    let mut rows = at..at + 1;
    while rows.start > 0
        && rows.len() < MOST_ROWS
        && shares_cell(&sheet.rows[rows.start - 1], &sheet.rows[rows.start])
    {
        rows.start -= 1;
    }
    while rows.len() < MOST_ROWS
        && sheet
            .rows
            .get(rows.end)
            .is_some_and(|below| shares_cell(&sheet.rows[rows.end - 1], below))
    {
        rows.end += 1;
    }
    (rows.len() > 2 || rows.start < at).then_some(())?;
    let (mut labels, mut units) =
        (Row { number: 0, cells: Vec::new() }, Row { number: 0, cells: Vec::new() });
    let is_known = |text: &str| {
        meaning::lesson_type(text).is_some() || !meaning::meanings(holds, text).is_empty()
    };
    for cell in sheet.rows[rows.clone()].iter().flat_map(|row| &row.cells) {
        let above = labels.cell(cell.column).filter(|above| above.anchor != cell.anchor).cloned();
        // `Lectures` over `planned` and `total` names the first of the two.
        let names_type = |above: &Cell| {
            above.anchor.1 == cell.column && meaning::lesson_type(&above.text).is_some()
        };
        if above.as_ref().is_some_and(|above| {
            names_type(above)
                || above.anchor.1 == cell.column && is_known(&above.text) && !is_known(&cell.text)
        }) {
            continue;
        }
        above.into_iter().for_each(|above| {
            units.put(Cell { text: format!("{} {}", units.text(cell.column), above.text), ..above })
        });
        labels.put(cell.clone());
    }
    Some(read(holds, Some(&units), &labels, rows.end, false))
        .filter(|header| header.key_rank.is_some())
}

/// Whether the sheet has one of the headers that a plan gives a meaning.
pub(super) fn is_planned(sheet: &Sheet, plan: &SheetPlan) -> bool {
    let mut cells = sheet.rows.iter().take(ROWS_SEARCHED).flat_map(|row| &row.cells);
    cells.any(|cell| plan.columns.iter().any(|column| column.key == cell.text))
}

fn likeliest_row(sheet: &Sheet, holds: Holds, plan: &SheetPlan) -> Option<usize> {
    let planned: Vec<_> = plan.columns.iter().map(|column| name_key(&column.key)).collect();
    let mut best = None;
    for (at, row) in sheet.rows.iter().enumerate().take(ROWS_SEARCHED) {
        let texts = || row.own_cells().take(limits::COLUMNS).map(|cell| cell.text.as_str());
        let clean: Vec<_> = texts().filter_map(|text| meaning::clean_role(holds, text)).collect();
        if clean.contains(&holds.key()) && clean.len() == row.cells.len() {
            return Some(at);
        }
        let ranks = texts().filter_map(|text| {
            match meaning::meanings(holds, text).iter().map(|found| found.0).min() {
                _ if planned.contains(&name_key(text)) => Some(Rank::Synonym),
                rank => rank,
            }
        });
        let score: usize = ranks.map(|rank| if rank < Rank::Weak { 2 } else { 1 }).sum();
        if score > best.map_or(0, |(_, best)| best) {
            best = Some((at, score));
        }
    }
    best.map(|(at, _)| at)
}

/// Whether a row goes on with the header above it: it has headers, no numbers, and nothing under
/// the key.
fn continues(header: &Header, below: &Row) -> bool {
    let key = header.headings.iter().find(|heading| heading.role == Some(header.holds.key()));
    let is_header = |text| {
        meaning::lesson_type(text).is_some() || !meaning::meanings(header.holds, text).is_empty()
    };
    key.is_some_and(|key| {
        below.own_cells().all(|cell| cell.column != key.index && number(&cell.text).is_none())
    }) && below.own_cells().any(|cell| is_header(&cell.text))
}

/// Reads a header row. The row `above` gives units, and with `is_part` it is the header's own upper
/// half.
fn read(holds: Holds, above: Option<&Row>, row: &Row, body_start: usize, is_part: bool) -> Header {
    let mut labels = row.clone();
    for cell in above.iter().filter(|_| is_part).flat_map(|above| &above.cells) {
        if labels.cell(cell.column).is_none() {
            labels.put(cell.clone());
        }
    }
    let (mut headings, mut candidates) = (Vec::new(), Vec::new());
    // A header merged over several columns names the first: its cells below are merged too.
    for cell in
        labels.cells.iter().filter(|cell| cell.anchor.1 == cell.column).take(limits::COLUMNS)
    {
        let parent = above
            .and_then(|above| above.cells.iter().take_while(|it| it.column <= cell.column).last());
        let whole = || format!("{} {}", parent.map_or("", |parent| &parent.text), cell.text);
        let mut heading = Heading::unread(cell.column, &cell.text);
        let mut meanings = meaning::meanings(holds, &cell.text);
        let is_clean = meanings.first().is_some_and(|found| found.0 == Rank::Clean);
        if holds == Holds::Lessons
            && !is_clean
            && let Some(kind) = meaning::lesson_type(&cell.text)
        {
            heading.lesson_type = Some(kind.to_owned());
            (heading.role, heading.how) =
                (Some(meaning::hours_role(&words_of(&whole()))), How::Header);
        } else {
            if is_part && !is_clean {
                let together = meaning::meanings(holds, &whole());
                meanings = if together.is_empty() { meanings } else { together };
            }
            candidates
                .extend(meanings.into_iter().map(|(rank, role)| (rank, headings.len(), role)));
        }
        headings.push(heading);
    }
    let key_rank = assign(holds, &mut headings, candidates);
    Header { holds, body_start, headings, key_rank }
}

/// Gives out meanings, the best said first, and returns the rank of the key's.
fn assign(
    holds: Holds,
    headings: &mut [Heading],
    mut candidates: Vec<(Rank, usize, Role)>,
) -> Option<Rank> {
    candidates.sort_by_key(|&(rank, at, role)| (rank, role != holds.key(), at));
    let (mut taken, mut key_rank) = (Vec::<(Role, usize, Rank)>::new(), None);
    for (rank, at, role) in candidates {
        let is_free = match taken.iter().find(|found| found.0 == role) {
            None => true,
            // `Teacher 1` and `Teacher 2` add up, and so do two plain names for equipment.
            Some(&(_, first, first_rank)) => {
                let is_twin = words_of(&headings[first].header) == words_of(&headings[at].header);
                let both_plain = rank == Rank::Synonym && first_rank == Rank::Synonym;
                role.adds_up() && (is_twin || (both_plain && role != Role::Plain(Column::Groups)))
            }
        };
        if is_free && headings[at].role.is_none() && !says_nothing_at_all(&headings[at].header) {
            headings[at].role = Some(role);
            headings[at].how = if rank == Rank::Clean { How::Clean } else { How::Header };
            taken.push((role, at, rank));
            key_rank = key_rank.or((role == holds.key()).then_some(rank));
        }
    }
    // A code will do for a name.
    let code = taken.iter().find(|found| found.0 == Role::Code && found.2 == Rank::Coded);
    if let (None, Some(&(_, at, _))) = (key_rank, code) {
        headings[at].role = Some(holds.key());
        return Some(Rank::Phrase);
    }
    key_rank
}

/// `No` and `№` head a column that only numbers the rows.
fn says_nothing_at_all(header: &str) -> bool {
    header.len() <= 3 && header != "id" && (header == "№" || says_nothing(header))
}
