//! What the cells of one grid have in common, which settles the pieces that could be several
//! things.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pieces::{Known, Line, Look, Piece, lines};
use crate::import::text::look_key;
use crate::import::values::{commonest, could_be_name, is_room, share};
use crate::model::Column;

/// What a grid's axes or its other columns already say of each cell.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::import) struct Given {
    pub groups: bool,
    pub rooms: bool,
    pub lecturers: bool,
}

#[derive(Default)]
pub(in crate::import) struct Conventions<'t> {
    pub(super) lines: FxHashMap<&'t str, Vec<Line>>,
    pub(super) given: Given,
    /// The keys of the pieces with which cells begin.
    subjects: FxHashSet<String>,
    /// Names without a title stand on a line of their own or behind a mark, or right after the
    /// subject.
    pub(super) has_names_apart: bool,
    pub(super) has_names_beside: bool,
    pub(super) endings_are_rooms: bool,
    /// A code before the subject is not the course's own.
    pub(super) leading_codes_vary: bool,
}

impl<'t> Conventions<'t> {
    /// Cuts the texts. Each stack is those of one column in one period, from the top down.
    pub fn learn(stacks: &[Vec<&'t str>], known: &Known) -> Conventions<'t> {
        let mut conventions = Conventions::default();
        let separator = separator(stacks);
        for &text in stacks.iter().flatten() {
            let cut = || {
                separator.map_or_else(
                    || lines(text, known),
                    |separator| lines(&text.replace(separator, "\n"), known),
                )
            };
            conventions.lines.entry(text).or_insert_with(cut);
        }
        conventions
    }

    /// Finds the conventions, once it is known what the axes say.
    pub fn settle(&mut self, stacks: &[Vec<&'t str>], given: Given) {
        let cut = std::mem::take(&mut self.lines);
        let distinct: FxHashSet<_> = stacks.iter().collect();
        let cells: Vec<Vec<(usize, &Piece)>> =
            distinct.into_iter().map(|stack| numbered_pieces(stack, &cut)).collect();
        let subjects: FxHashSet<_> =
            cells.iter().filter_map(|cell| Some(look_key(&cell[lead(cell)?].1.text))).collect();
        let has_name = |cell: &&Vec<(usize, &Piece)>, is_apart: bool| {
            let after = lead(cell).map_or(cell.len(), |at| at + 1);
            (after..cell.len()).any(|at| {
                let ((line, piece), (line_before, before)) = (cell[at], cell[at - 1]);
                let stands_apart = line != line_before
                    || piece.in_brackets
                    || before.in_brackets
                    || before.look != Look::Text;
                is_bare_name(piece, &subjects) && stands_apart == is_apart
            })
        };
        let led = || cells.iter().filter(|cell| lead(cell).is_some());
        let has_titles =
            share(led(), 25, |cell| cell.iter().any(|(_, piece)| piece.look == Look::Person));
        let has_names_apart = !given.lecturers
            && share(led(), if has_titles { 0 } else { 25 }, |it| has_name(&it, true));
        let has_names_beside =
            !given.lecturers && !has_titles && share(led(), 50, |cell| has_name(&cell, false));
        let endings =
            pairs(&cells, |first, second| second.look == Look::Ending && first.look == Look::Text);
        let has_people = led().any(|cell| cell.iter().any(|(_, piece)| piece.look == Look::Person));
        let endings_are_rooms = !given.rooms
            && (varies(&endings, 10) || has_people && !endings.iter().all(|it| it.0.is_ascii()));
        let leading: Vec<_> =
            cells.iter().filter_map(|cell| leading_pair(cell, &subjects)).collect();
        let leading_codes_vary = varies(&leading, 50);
        *self = Conventions {
            given,
            subjects,
            has_names_apart,
            has_names_beside,
            endings_are_rooms,
            leading_codes_vary,
            lines: cut,
        };
    }

    pub(super) fn is_subject(&self, piece: &Piece) -> bool {
        self.subjects.contains(&look_key(&piece.text))
    }

    pub(super) fn is_bare_name(&self, piece: &Piece) -> bool {
        is_bare_name(piece, &self.subjects)
    }

    /// What a code beside the subject names: whatever the axes do not.
    pub(super) fn code_meaning(&self, text: &str) -> Option<Column> {
        match (self.given.groups, self.given.rooms) {
            (true, true) => None,
            (true, false) => Some(Column::Rooms),
            (false, true) => Some(Column::Groups),
            (false, false) => Some(if is_room(text) { Column::Rooms } else { Column::Groups }),
        }
    }

    /// Whether at least `percent` of the cells name a room themselves.
    pub fn name_rooms(&self, percent: usize) -> bool {
        let is_one = |piece: &Piece| match piece.look {
            Look::Room | Look::Ending => true,
            Look::Code => piece.span.start > 0 && is_room(&piece.text),
            _ => false,
        };
        let is_lone = |line: &Line| {
            line.pieces.first().is_some_and(|it| it.look == Look::Code && is_room(&it.text))
        };
        share(self.lines.values(), percent, |lines| {
            lines.iter().flat_map(|line| &line.pieces).any(is_one)
                || lines.iter().skip(1).any(is_lone)
        })
    }
}

/// The mark that nearly every cell has equally often, as in `Optics-L-101-Lee`.
fn separator(stacks: &[Vec<&str>]) -> Option<char> {
    let texts = || stacks.iter().flatten();
    ['-', '/', '_'].into_iter().find(|&mark| {
        let count = |text: &&str| if text.contains('\n') { 0 } else { text.matches(mark).count() };
        commonest(texts().map(count)).is_some_and(|usual| {
            usual >= if mark == '/' { 2 } else { 3 }
                && share(texts(), 70, |text| count(text) == usual)
        })
    })
}

fn numbered_pieces<'l, 't>(
    stack: &[&'t str],
    cut: &'l FxHashMap<&'t str, Vec<Line>>,
) -> Vec<(usize, &'l Piece)> {
    let lines = stack.iter().filter_map(|text| cut.get(text)).flatten();
    lines
        .enumerate()
        .flat_map(|(at, line)| line.pieces.iter().map(move |piece| (at, piece)))
        .collect()
}

/// The place of the piece that a cell's subject begins with.
fn lead(cell: &[(usize, &Piece)]) -> Option<usize> {
    cell.iter()
        .position(|(_, piece)| matches!(piece.look, Look::Text | Look::Code) && !piece.in_brackets)
}

fn is_bare_name(piece: &Piece, subjects: &FxHashSet<String>) -> bool {
    piece.look == Look::Text
        && could_be_name(&piece.text)
        && !subjects.contains(&look_key(&piece.text))
}

fn pairs<'p>(
    cells: &[Vec<(usize, &'p Piece)>],
    test: impl Fn(&Piece, &Piece) -> bool,
) -> Vec<(&'p str, &'p str)> {
    let neighbours =
        cells.iter().flat_map(|cell| cell.windows(2)).filter(|pair| test(pair[0].1, pair[1].1));
    neighbours.map(|pair| (pair[0].1.text.as_str(), pair[1].1.text.as_str())).collect()
}

/// A code that begins a cell, with the words after it.
fn leading_pair<'p>(
    cell: &[(usize, &'p Piece)],
    subjects: &FxHashSet<String>,
) -> Option<(&'p str, &'p str)> {
    let at = lead(cell).filter(|&at| cell[at].1.look == Look::Code)?;
    let after = &cell[at + 1..];
    let has_lecturer = after.iter().any(|it| it.1.look == Look::Person)
        || after.iter().filter(|it| it.1.look == Look::Text).count() > 1;
    let words = after
        .iter()
        .map(|it| it.1)
        .find(|it| it.look == Look::Text && (has_lecturer || !is_bare_name(it, subjects)))?;
    Some((&cell[at].1.text, &words.text))
}

/// Whether at least `percent` of the first texts come with several second ones.
fn varies(pairs: &[(&str, &str)], percent: usize) -> bool {
    let mut seconds: FxHashMap<&str, FxHashSet<&str>> = FxHashMap::default();
    for (first, second) in pairs {
        seconds.entry(first).or_default().insert(second);
    }
    share(seconds.values(), percent, |seconds| seconds.len() > 1)
}
