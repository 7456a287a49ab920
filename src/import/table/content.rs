//! What the values of a column say where its header does not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Heading, How, Role, Table};
use crate::import::text::{number, words_of};
use crate::import::values::{self, is_person, share};
use crate::import::words::{HEADER_PARTS, LESSON_HEADERS, LESSON_TYPES, MARKS, STEMS};
use crate::model::Column;

type Test<'t> = &'t dyn Fn(&str) -> bool;

/// Fewer values than this prove nothing by their look.
const FEWEST: usize = 3;

/// Reads the unread columns whose values can be only one thing.
pub(super) fn name_columns(table: &mut Table) {
    find_name_parts(table);
    find_ticks(table);
    let is_type = |text: &str| LESSON_TYPES.means(text, "class") && values::letters(text) > 1;
    let tests: [(Column, Test); 2] = [(Column::Lecturers, &is_person), (Column::Type, &is_type)];
    for (column, test) in tests {
        let is_open = |it: &Heading| it.role.is_none() && it.how != How::Stated;
        let fits = |it: &Heading| {
            let texts = table.said(it.index);
            is_open(it)
                && texts.len() >= FEWEST
                && texts.len() * 2 >= table.rows.len().min(150)
                && share(&texts, 70, |text| test(text))
        };
        let is_missing = !table.names(column)
            && (column != Column::Type || table.loads().all(|it| it.lesson_type.is_none()));
        if let Some(at) = table.layout.headings.iter().position(fits).filter(|_| is_missing) {
            table.layout.headings[at].read_as(Some(column.into()), How::Content);
        }
    }
    name_by_a_word(table);
    find_year(table);
    find_weeks(table);
    tell_sections_from_groups(table);
    count_sections(table);
}

impl Table<'_> {
    /// Whether some column gives the groups or the lecturers, if only together with another.
    fn names(&self, column: Column) -> bool {
        self.has(column)
            || column == Column::Lecturers && self.has(Role::LastName)
            || column == Column::Groups && self.has(Role::Attends)
    }
}

/// A first and a last name in neighbouring columns.
fn find_name_parts(table: &mut Table) {
    let is_free = |it: &Heading| it.how != How::Stated && it.how != How::Clean;
    let says = |it: &Heading, meaning| {
        is_free(it)
            && (MARKS.means(&it.header, meaning)
                || words_of(&it.header).iter().any(|word| MARKS.means(word, meaning)))
    };
    let headings = &table.layout.headings;
    let pairs = (1..headings.len()).flat_map(|at| [(at - 1, at), (at, at - 1)]);
    let Some((first, last)) = pairs.into_iter().find(|&(first, last)| {
        says(&headings[first], "first name") && says(&headings[last], "last name")
    }) else {
        return;
    };
    let takes_subject =
        [first, last].iter().any(|&at| headings[at].role == Some(Column::Subject.into()));
    if !takes_subject {
        // A column of the lecturer's id would name them a second time.
        let is_id = |it: &&mut Heading| {
            it.role == Some(Column::Lecturers.into())
                && it.how == How::Header
                && words_of(&it.header).iter().any(|word| HEADER_PARTS.means(word, "code"))
        };
        table.layout.headings.iter_mut().filter(is_id).for_each(|it| it.read_as(None, How::Header));
        table.layout.headings[first].read_as(Some(Role::FirstName), How::Header);
        table.layout.headings[last].read_as(Some(Role::LastName), How::Header);
    }
}

/// Several columns that hold nothing but ticks, under short names, are groups.
fn find_ticks(table: &mut Table) {
    let is_ticked = |it: &Heading| {
        let is_short = !it.header.is_empty()
            && it.header.chars().count() <= 12
            && !it.header.contains(char::is_lowercase)
            || values::is_code(&it.header);
        it.role.is_none()
            && it.how != How::Stated
            && is_short
            && share(table.sample(it.index), 100, |text| {
                values::mark(text) == Some(true) && text.chars().count() == 1
            })
    };
    let ticked: Vec<_> = (0..table.layout.headings.len())
        .filter(|&at| is_ticked(&table.layout.headings[at]))
        .collect();
    if ticked.len() >= FEWEST
        && !table.has(Column::Groups)
        && table.layout.shape == crate::import::Shape::Table
    {
        ticked
            .into_iter()
            .for_each(|at| table.layout.headings[at].read_as(Some(Role::Attends), How::Content));
    }
}

/// A header with a known word among unknown ones counts if the values agree: `Instructor in
/// charge`.
fn name_by_a_word(table: &mut Table) {
    let is_name = |text: &str| is_person(text) || values::could_be_name(text) && text.contains(' ');
    let tests: [(Column, Test); 3] = [
        (Column::Lecturers, &is_name),
        (Column::Groups, &values::is_code),
        (Column::Rooms, &values::is_room),
    ];
    for (column, test) in tests {
        let fits = |it: &Heading| {
            let has_word = words_of(&it.header).iter().any(|word| {
                LESSON_HEADERS.means(word, column.header()) || STEMS.begins(word, column.header())
            });
            let is_count = table.mostly(it.index, |text| text.len() < 3 && number(text).is_some());
            it.role.is_none()
                && it.how != How::Stated
                && has_word
                && !is_count
                && share(table.said(it.index), 70, test)
        };
        if let Some(at) =
            table.layout.headings.iter().position(fits).filter(|_| !table.names(column))
        {
            table.layout.headings[at].read_as(Some(column.into()), How::Content);
        }
    }
}

/// Odd and even, under any header of a list.
fn find_weeks(table: &mut Table) {
    let is_weeks = |it: &Heading| {
        it.role.is_none()
            && it.how != How::Stated
            && share(table.sample(it.index), 40, |text| {
                values::letters(text) > 2 && values::parity_label(text).is_some()
            })
    };
    let is_wanted = table.layout.shape == crate::import::Shape::List && !table.has(Column::Weeks);
    let varies = |at: &usize| {
        table.sample(table.layout.headings[*at].index).collect::<FxHashSet<_>>().len() > 1
    };
    if let Some(at) =
        table.layout.headings.iter().position(is_weeks).filter(|at| is_wanted && varies(at))
    {
        table.layout.headings[at].read_as(Some(Column::Weeks.into()), How::Content);
    }
}

/// `College year` over a few short values, in a table that has no groups.
fn find_year(table: &mut Table) {
    let is_year = |it: &Heading| {
        let values: FxHashSet<_> = table.sample(it.index).collect();
        let says_so =
            words_of(&it.header).last().is_some_and(|word| LESSON_HEADERS.means(word, "year"));
        it.role.is_none()
            && it.how != How::Stated
            && says_so
            && (2..=6).contains(&values.len())
            && values.iter().all(|it| it.len() < 4)
    };
    if let Some(at) = table
        .layout
        .headings
        .iter()
        .position(is_year)
        .filter(|_| !table.names(Column::Groups) && !table.has(Role::Year))
    {
        table.layout.headings[at].read_as(Some(Role::Year), How::Content);
    }
}

/// A section that belongs to one subject is no group of students: they take one section of each of
/// several subjects.
fn tell_sections_from_groups(table: &mut Table) {
    let Some(subject) = table.headings(Column::Subject).next().map(|heading| heading.index) else {
        return;
    };
    let is_section = |it: &Heading| {
        let is_called_so = LESSON_HEADERS.means(&it.header, "subgroup?") && it.how != How::Stated;
        let mut subjects: FxHashMap<&str, FxHashSet<&str>> = FxHashMap::default();
        for row in table.rows.iter().filter(|row| row.cell(it.index).is_some()) {
            subjects.entry(row.text(it.index)).or_default().insert(row.text(subject));
        }
        let are_unique = subjects.len() >= FEWEST
            && subjects.keys().all(|key| key.len() > 3)
            && share(subjects.values(), 90, |it| it.len() == 1);
        is_called_so && (are_unique || take_few_subjects(table, it.index, subject))
    };
    if let Some(at) = table
        .layout
        .headings
        .iter()
        .position(|it| it.role == Some(Column::Groups.into()) && is_section(it))
    {
        table.layout.headings[at].read_as(Some(Role::Section), How::Content);
    }
}

/// A group takes most of its year's subjects. Labels that mostly have one or two of many only
/// number the classes of each subject.
fn take_few_subjects(table: &Table, labels: u32, subject: u32) -> bool {
    let Some(year) = table.headings(Role::Year).next().map(|heading| heading.index) else {
        return false;
    };
    let mut of_year: FxHashMap<_, FxHashSet<&str>> = FxHashMap::default();
    let mut of_label: FxHashMap<_, FxHashSet<&str>> = FxHashMap::default();
    for row in table.rows.iter().filter(|row| row.cell(labels).is_some()) {
        let programme = table.cells(row, Role::Programme).next().map(|cell| &cell.text);
        let year = (programme, row.text(year));
        of_year.entry(year).or_default().insert(row.text(subject));
        of_label.entry((year, row.text(labels))).or_default().insert(row.text(subject));
    }
    share(&of_label, 70, |((year, _), own)| own.len() <= 2 && own.len() * 4 <= of_year[year].len())
}

/// `Sections` or `Number of groups` over small numbers says how many times a row is taught.
fn count_sections(table: &mut Table) {
    let counts = |it: &Heading| {
        let words = words_of(&it.header);
        let says = |section: &crate::import::words::Section, meaning| {
            words.iter().any(|word| section.means(word, meaning))
        };
        let is_plural = words.len() == 1
            && says(&crate::import::words::SHEETS, "groups")
            && words[0].ends_with('s');
        let is_counted = says(&crate::import::words::HEADER_PARTS, "count")
            && says(&crate::import::words::SHEETS, "groups")
            && words.iter().any(|it| it.len() > 4 && it.ends_with('s'));
        it.how != How::Stated
            && it.how != How::Clean
            && (is_plural || is_counted)
            && table.mostly(it.index, |text| number(text).is_some())
    };
    let has_other_groups = |at: usize| {
        table.headings(Column::Groups).any(|it| it.index != table.layout.headings[at].index)
    };
    if let Some(at) = table
        .layout
        .headings
        .iter()
        .position(counts)
        .filter(|&at| !has_other_groups(at) && !table.has(Role::Sections))
    {
        table.layout.headings[at].read_as(Some(Role::Sections), How::Content);
    }
}
