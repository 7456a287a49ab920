//! Parts a list of names at commas, slashes and "and", where the rest of the input shows that to be
//! meant.
//!
//! `Lee, Ann` is one lecturer and `Dr Lee, Dr Wu` two. `CS-1/CS-2` is two groups, and `CS-1/2` is
//! not.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use super::entry::Field;
use super::names::Names;
use crate::import::split::spelt_out;
use crate::import::table::Holds;
use crate::import::text::name_key;
use crate::import::words::{CELL_WORDS, looks_like_person};
use crate::model::Column;
use crate::model::notation::{items, quoted, split_outside_quotes};
use crate::words::{Phrase, phrase};

const COMMAS: [char; 2] = [',', '\n'];
const JOINERS: [char; 3] = ['/', '+', '&'];

/// One for each kind of name, made when a list of that kind first needs it.
pub(super) type Splitters = FxHashMap<Column, Splitter>;

pub(super) struct Splitter {
    /// The keys of the names that stand by themselves in some cell.
    alone: FxHashSet<String>,
    /// Some cell uses `;`, so the others would too.
    uses_semicolons: bool,
    /// Enough cells have a known name beside a comma to show that commas part names here.
    commas_part: bool,
}

impl<'a> Builder<'a> {
    /// The names in a list of groups, lecturers or rooms.
    pub(super) fn names_in(
        &mut self,
        field: Field<'a>,
        text: &'a str,
        column: Column,
    ) -> Vec<Cow<'a, str>> {
        self.doubt_date(field);
        let mut names = Vec::new();
        let lines = text.splitn(if field.table.is_unfolded() { usize::MAX } else { 1 }, '\n');
        for item in lines.flat_map(items) {
            match quoted(item) {
                Some(name) => names.push(Cow::Owned(name)),
                None => self.split_item(field, item, column, &mut names),
            }
        }
        names
    }

    /// The sides of `Ann Lee or Bo Wu`.
    pub(super) fn either(&self, field: Field, text: &'a str) -> Vec<&'a str> {
        let is_one = field.table.sheet.is_built
            || self.lecturers.exactly(text).is_some()
            || !text.contains(' ')
            || text.contains('"')
            || self.lecturers.is_listed(text);
        if is_one { vec![text] } else { cut(text, |at, c| word_after(text, at, c, "or")) }
    }

    pub(super) fn split_item(
        &mut self,
        field: Field,
        item: &'a str,
        column: Column,
        found: &mut Vec<Cow<'a, str>>,
    ) {
        if field.table.sheet.is_built {
            return found.push(Cow::Borrowed(item));
        }
        if column == Column::Rooms
            && let Some(rooms) = self.alternative_rooms(item)
        {
            return rooms.into_iter().for_each(|room| self.split_item(field, room, column, found));
        }
        let is_joiner =
            |c| COMMAS.contains(&c) || JOINERS.contains(&c) || (c == ' ' && !field.table.is_clean);
        if !item.contains(is_joiner) || self.names_of(column).is_listed(item) {
            let is_name = !field.table.is_clean && self.names_of(column).exactly(item).is_some();
            return found
                .extend((is_name || !field.is_placeholder(item)).then_some(Cow::Borrowed(item)));
        }
        if field.is_placeholder(item) {
            return;
        }
        if let Some(names) = spelt_out(&comma_pieces(item))
            .filter(|_| column == Column::Groups && !field.table.is_clean)
        {
            return found.extend(names.into_iter().map(Cow::Owned));
        }
        let list_reader = self.list_reader(column);
        let Some(pieces) = list_reader.at_commas(item) else {
            let what = phrase!("input.comma_in_name", column = Phrase::term(column.header()));
            self.diagnostics.warn(field.place(), what, "input.comma_in_name_fix");
            return found.push(Cow::Borrowed(item));
        };
        let names = pieces.into_iter().flat_map(|piece| list_reader.at_joiners(piece));
        found.extend(names.filter(|name| !field.is_placeholder(name)));
    }

    /// The rooms of `A1 or A2`, and of `102/103` if one of them is known. Read as one name, either
    /// would make a further room where no sheet lists them, and so hide a double booking.
    fn alternative_rooms(&mut self, item: &'a str) -> Option<Vec<&'a str>> {
        if !item.contains([' ', '/']) || self.rooms.is_listed(item) {
            return None;
        }
        let choices = cut(item, |at, c| word_after(item, at, c, "or"));
        if choices.len() > 1
            && choices
                .iter()
                .all(|room| room.contains(char::is_numeric) || self.rooms.is_listed(room))
        {
            return Some(choices);
        }
        let numbers = cut(item, |_, c| (c == '/').then_some(1));
        let is_alike = |room: &&str| {
            room.len() > 2
                && room.len() == numbers[0].len()
                && room.bytes().all(|b| b.is_ascii_digit())
        };
        let is_list = numbers.len() > 1 && numbers.iter().all(is_alike);
        (is_list && numbers.iter().any(|room| self.list_reader(Column::Rooms).is_known(room)))
            .then_some(numbers)
    }

    /// Whether a group has this name on its sheet, or by itself in some cell.
    pub(super) fn stands_alone(&mut self, group: &str) -> bool {
        self.list_reader(Column::Groups).is_known(group)
    }

    fn list_reader(&mut self, column: Column) -> ListReader<'_> {
        if !self.splitters.contains_key(&column) {
            self.splitters.insert(column, self.learn(column));
        }
        ListReader { splitter: &self.splitters[&column], names: self.names_of(column) }
    }

    fn names_of(&self, column: Column) -> &Names {
        match column {
            Column::Groups => &self.groups,
            Column::Lecturers => &self.lecturers,
            _ => &self.rooms,
        }
    }

    fn learn(&self, column: Column) -> Splitter {
        let cells: FxHashSet<&str> = self
            .entries(Holds::Lessons)
            .flat_map(|it| it.fields(column))
            .map(Field::text)
            .collect();
        let all_items =
            cells.iter().flat_map(|cell| split_outside_quotes(cell, b'|')).flat_map(items);
        let (lists, single): (Vec<_>, Vec<_>) =
            all_items.map(comma_pieces).partition(|pieces| pieces.len() > 1);
        let alone = single.into_iter().flatten().map(name_key).collect();
        let splitter = Splitter {
            alone,
            uses_semicolons: cells.iter().any(|it| it.contains(';')),
            commas_part: false,
        };
        let list_reader = ListReader { splitter: &splitter, names: self.names_of(column) };
        let telling = lists
            .iter()
            .filter(|pieces| pieces.iter().any(|piece| list_reader.is_known(piece)))
            .count();
        Splitter { commas_part: telling > 0 && telling * 3 >= lists.len(), ..splitter }
    }
}

struct ListReader<'c> {
    splitter: &'c Splitter,
    names: &'c Names,
}

impl ListReader<'_> {
    fn is_known(&self, name: &str) -> bool {
        self.names.is_listed(name) || self.splitter.alone.contains(&name_key(name))
    }

    /// `None` where it cannot be told whether the commas part names.
    fn at_commas<'t>(&self, item: &'t str) -> Option<Vec<&'t str>> {
        let pieces = comma_pieces(item);
        let all = |test: &dyn Fn(&str) -> bool| pieces.iter().all(|piece| test(piece));
        let is_plain_list = || {
            self.splitter.commas_part
                || all(&|piece| {
                    piece.contains(|c: char| c.is_ascii_digit()) && piece.chars().count() > 1
                })
                || all(&looks_like_person)
                || pieces.len() > 2
        };
        let parts = pieces.len() == 1
            || all(&|it| self.is_known(it))
            || (!self.splitter.uses_semicolons && is_plain_list());
        parts.then_some(pieces)
    }

    fn at_joiners<'t>(&self, piece: &'t str) -> Vec<Cow<'t, str>> {
        let parts: Vec<_> =
            joined_parts(piece).into_iter().flat_map(|part| self.with_endings(part)).collect();
        let all = |test: &dyn Fn(&str) -> bool| {
            parts.iter().all(|part| test(part) || self.is_known(part))
        };
        let is_code = |part: &str| {
            let has = |test: fn(char) -> bool| part.contains(test);
            has(char::is_alphabetic)
                && has(char::is_numeric)
                && !has(char::is_whitespace)
                && part.chars().count() > 2
        };
        let is_list = || {
            all(&|_| false)
                || (!self.splitter.uses_semicolons && (all(&is_code) || all(&looks_like_person)))
        };
        if parts.len() > 1 && !self.names.is_listed(piece) && is_list() {
            parts
        } else {
            vec![Cow::Borrowed(piece)]
        }
    }

    /// `IF-3 (A and B)` as `IF-3A` and `IF-3B`, if those are known.
    fn with_endings<'t>(&self, part: &'t str) -> Vec<Cow<'t, str>> {
        let expanded =
            part.strip_suffix(')').and_then(|open| open.split_once('(')).map(|(stem, endings)| {
                let endings = endings.split(',').flat_map(joined_parts).take(64);
                endings
                    .map(|ending| Cow::Owned(format!("{}{ending}", stem.trim_end())))
                    .collect::<Vec<Cow<str>>>()
            });
        let is_sure =
            |names: &Vec<Cow<str>>| names.len() > 1 && names.iter().all(|name| self.is_known(name));
        expanded.filter(is_sure).unwrap_or_else(|| vec![Cow::Borrowed(part)])
    }
}

/// The pieces between commas. Initials and degrees stay with the name before them.
fn comma_pieces(item: &str) -> Vec<&str> {
    let is_dotted = |word: &str| word.contains('.') && !word.contains(|c: char| c.is_ascii_digit());
    let is_tail = |piece: &str| {
        piece.split_whitespace().all(|word| is_dotted(word) || CELL_WORDS.means(word, "degree"))
    };
    let is_followed_by_name =
        |at: usize| !is_tail(item[at + 1..].split(COMMAS).next().unwrap_or_default());
    cut(item, |at, c| (COMMAS.contains(&c) && is_followed_by_name(at)).then_some(1))
}

/// The pieces between slashes, plus signs and words for "and".
fn joined_parts(piece: &str) -> Vec<&str> {
    cut(piece, |at, c| word_after(piece, at, c, "and").or(JOINERS.contains(&c).then_some(1)))
}

/// The length of the space `c` and the word after it, if that has this meaning and more follows.
fn word_after(text: &str, at: usize, c: char, meaning: &str) -> Option<usize> {
    let word = (c == ' ').then(|| text[at + 1..].split_once(' '))??.0;
    (word.starts_with(char::is_lowercase) && CELL_WORDS.means(word, meaning))
        .then_some(word.len() + 1)
}

/// Cuts a text outside brackets, wherever `separator` gives the length in bytes of one.
fn cut(text: &str, separator: impl Fn(usize, char) -> Option<usize>) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (at, c) in text.char_indices() {
        match c {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ if depth > 0 || at < start => {}
            _ => {
                if let Some(length) = separator(at, c) {
                    pieces.push(&text[start..at]);
                    start = at + length;
                }
            }
        }
    }
    pieces.push(&text[start..]);
    pieces
        .into_iter()
        .map(|piece| piece.trim().trim_end_matches(','))
        .filter(|piece| !piece.is_empty())
        .collect()
}
