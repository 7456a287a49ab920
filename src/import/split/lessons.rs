//! Puts the pieces of some cells together as lessons.

use super::pieces::{LONGEST, Line, Look, Piece};
use super::{Conventions, Parts};
use crate::import::values::{could_be_name, letters};
use crate::import::words::LESSON_TYPES;
use crate::model::Column;

/// Words after the lecturer that are no longer than this name a hall.
const LONGEST_ROOM: usize = 14;

/// A lesson whose pieces are still coming.
#[derive(Default)]
struct Open {
    parts: Parts,
    /// A code that came before any words.
    code: String,
    /// Where the subject ends in the line in hand, if it is the last thing read.
    subject_end: Option<usize>,
    is_used: bool,
}

impl Open {
    fn is_named(&self) -> bool {
        !self.parts.subject.is_empty() || !self.code.is_empty()
    }

    fn is_staffed(&self) -> bool {
        !self.parts.lecturers.is_empty() || !self.parts.rooms.is_empty()
    }
}

impl Conventions<'_> {
    /// The lessons in texts that stand one below the other. One without a subject adds to a
    /// neighbour.
    pub fn lessons(&self, stack: &[&str]) -> Vec<Parts> {
        let (mut lessons, mut open) = (Vec::new(), Open::default());
        for (at, text) in stack.iter().enumerate() {
            for (number, line) in self.lines.get(text).into_iter().flatten().enumerate() {
                if self.starts_lesson(line, &open, number == 0) {
                    lessons.push(self.close(std::mem::take(&mut open)));
                }
                open.subject_end = open.subject_end.map(|_| 0);
                for (place, piece) in line.pieces.iter().enumerate() {
                    if is_second_on_line(&line.pieces[place..], &open) {
                        lessons.push(self.close(std::mem::take(&mut open)));
                    }
                    open.parts.texts = (if open.is_used { open.parts.texts.0 } else { at }, at);
                    open.is_used = true;
                    self.take(&mut open, piece, line);
                }
            }
            open.parts.is_doubtful |= text.len() > LONGEST;
        }
        lessons.extend(open.is_used.then(|| self.close(open)));
        lessons
    }

    fn starts_lesson(&self, line: &Line, open: &Open, starts_cell: bool) -> bool {
        let lead = line
            .pieces
            .iter()
            .find(|it| matches!(it.look, Look::Text | Look::Code | Look::Person | Look::Room));
        let Some(lead) = lead.filter(|lead| open.is_named() && !lead.in_brackets) else {
            // Two cells of rooms, one above the other, are for two lessons.
            return starts_cell && open.is_used && !open.is_named() && lead.is_some();
        };
        let is_rival = |piece: &Piece| match (piece.look, open.parts.weeks) {
            (Look::Weeks(own), Some(other)) => !own.meets(other),
            _ => false,
        };
        match lead.look {
            Look::Text | Look::Code if line.pieces.iter().any(is_rival) => true,
            Look::Text
                if line.pieces.iter().any(|it| it.look == Look::Person)
                    && !open.parts.lecturers.is_empty() =>
            {
                true
            }
            Look::Code => self.is_subject(lead) && open.is_staffed() && !open.code.is_empty(),
            Look::Text if open.parts.subject.is_empty() && !open.is_staffed() => false,
            Look::Text if lead.text.chars().count() == 1 => false,
            Look::Text if line.pieces.len() == 1 && is_occasion(lead, open) => false,
            Look::Text if self.is_subject(lead) => true,
            Look::Text if self.has_names_apart && self.is_bare_name(lead) => {
                line.is_set_apart && open.is_staffed()
            }
            Look::Text if is_hall(lead, open) && line.pieces.len() == 1 => false,
            Look::Text => {
                (open.is_staffed() || line.is_set_apart || starts_cell)
                    && !lead.text.starts_with(char::is_lowercase)
            }
            _ => false,
        }
    }

    fn take(&self, open: &mut Open, piece: &Piece, line: &Line) {
        let (subject_end, text) = (open.subject_end.take(), piece.text.clone());
        let parts = &mut open.parts;
        match piece.look {
            Look::Person => parts.lecturers.push(text),
            Look::Room => parts.rooms.push(text),
            Look::Group => parts.groups.push(text),
            Look::Subgroup => {
                parts.subgroup =
                    text.rsplit([' ', '.', '-', ':']).next().unwrap_or_default().to_owned()
            }
            Look::Type
                if subject_end
                    .is_some_and(|end| line.text[..end.min(piece.span.start)].ends_with(')'))
                    && !piece.in_brackets
                    && letters(&text) > 6 =>
            {
                extend_subject(open, piece, line, subject_end)
            }
            Look::Type => parts.kind = text,
            Look::Weeks(weeks) => parts.limit_weeks(Some(weeks)),
            Look::Time(slot) => parts.slot = Some(slot),
            Look::Aside => {}
            Look::Ending if self.endings_are_rooms || subject_end.is_none() => {
                parts.rooms.push(text)
            }
            Look::Ending => extend_subject(open, piece, line, subject_end),
            Look::Code => self.take_code(open, piece, line, subject_end),
            Look::Text => self.take_text(open, piece, line, subject_end),
        }
    }

    fn take_code(&self, open: &mut Open, piece: &Piece, line: &Line, subject_end: Option<usize>) {
        let is_small_number = piece.text.len() == 1 || piece.text.len() == 2 && piece.in_brackets;
        if !open.is_named() && !piece.in_brackets && letters(&piece.text) > 0 {
            open.code = piece.text.clone();
        } else if open.parts.subject.is_empty()
            && !open.code.is_empty()
            && line.text.starts_with(&open.code)
            && !piece.in_brackets
            && !self.given.groups
        {
            // Several courses that are taught as one.
            open.code = line.text[..piece.span.end].to_owned();
        } else if is_small_number && subject_end.is_some_and(|end| end > 0) {
            extend_subject(open, piece, line, subject_end);
        } else {
            self.place_code(&mut open.parts, piece.text.clone());
        }
    }

    fn place_code(&self, parts: &mut Parts, code: String) {
        match self.code_meaning(&code) {
            Some(Column::Rooms) => parts.rooms.push(code),
            Some(_) => parts.groups.push(code),
            None => parts.subject = format!("{} {code}", parts.subject).trim().to_owned(),
        }
    }

    fn take_text(&self, open: &mut Open, piece: &Piece, line: &Line, subject_end: Option<usize>) {
        let is_beside = subject_end.is_some_and(|end| end > 0) && !piece.in_brackets;
        let takes_names = if is_beside { self.has_names_beside } else { self.has_names_apart };
        let takes_names = takes_names
            || is_beside
                && !self.given.lecturers
                && piece.text.contains(' ')
                && line
                    .pieces
                    .iter()
                    .any(|it| it.look == Look::Room && it.span.start > piece.span.end);
        let is_after_name = !open.parts.lecturers.is_empty() && piece.span.start > 0;
        let wants_words =
            open.parts.subject.is_empty() && (open.code.is_empty() || self.leading_codes_vary);
        if piece.text.chars().count() == 1
            && !is_beside
            && open.is_named()
            && open.parts.kind.is_empty()
        {
            open.parts.kind = piece.text.clone();
        } else if is_occasion(piece, open) {
            open.parts.subject += &format!(" ({})", piece.text);
        } else if is_hall(piece, open)
            && !self.given.rooms
            && (!could_be_name(&piece.text) || piece.text.contains('.'))
        {
            open.parts.rooms.push(piece.text.clone());
        } else if is_after_name && piece.in_brackets {
        } else if takes_names
            && !wants_words
            && self.is_bare_name(piece)
            && letters(&piece.text) > 1
            && !follows_initials(piece, line)
        {
            open.parts.lecturers.push(piece.text.clone());
        } else if open.parts.subject.is_empty() && (!piece.in_brackets || open.code.is_empty()) {
            open.parts.subject = piece.text.clone();
            open.subject_end = Some(piece.span.end);
        } else if subject_end.is_some() {
            extend_subject(open, piece, line, subject_end);
        } else {
            open.parts.is_doubtful |= letters(&piece.text) > 2;
        }
    }

    fn close(&self, Open { mut parts, code, .. }: Open) -> Parts {
        if self.leading_codes_vary && !parts.subject.is_empty() && !code.is_empty() {
            self.place_code(&mut parts, code);
        } else {
            parts.subject = format!("{code} {}", parts.subject).trim().to_owned();
        }
        parts
    }
}

fn is_hall(piece: &Piece, open: &Open) -> bool {
    let parts = &open.parts;
    open.is_named()
        && !parts.lecturers.is_empty()
        && parts.rooms.is_empty()
        && piece.text.chars().count() <= LONGEST_ROOM
}

/// A word such as `Exam` after the lecturer, which says what the meeting is for.
fn is_occasion(piece: &Piece, open: &Open) -> bool {
    let word = piece.text.split([' ', '.']).next().unwrap_or_default();
    let is_after_lecturer = !open.parts.subject.is_empty() && !open.parts.lecturers.is_empty();
    is_after_lecturer && !piece.in_brackets && LESSON_TYPES.means(word, "other")
}

/// A second lecturer would have initials too, or a mark before them.
fn follows_initials(piece: &Piece, line: &Line) -> bool {
    let before = line.pieces.iter().take_while(|it| it.span.end <= piece.span.start).last();
    before.is_some_and(|it| {
        it.look == Look::Person
            && it.text.ends_with('.')
            && line.text[it.span.end..piece.span.start].trim().is_empty()
    })
}

/// Whether a second subject, with a lecturer of its own, begins in the middle of a line.
fn is_second_on_line(rest: &[Piece], open: &Open) -> bool {
    let is_words =
        |piece: &Piece| piece.look == Look::Text && !piece.in_brackets && letters(&piece.text) > 7;
    !open.parts.subject.is_empty()
        && !open.parts.lecturers.is_empty()
        && rest.first().is_some_and(is_words)
        && rest.iter().any(|piece| piece.look == Look::Person)
}

/// Adds a piece with the punctuation that stood before it.
fn extend_subject(open: &mut Open, piece: &Piece, line: &Line, subject_end: Option<usize>) {
    let start = subject_end.filter(|&end| end > 0 && end <= piece.span.start);
    let closing = line.text[piece.span.end..].starts_with([')', ']']) && piece.in_brackets;
    let end = piece.span.end + usize::from(closing);
    match start {
        Some(start) => open.parts.subject += &line.text[start..end],
        None if piece.in_brackets => open.parts.subject += &format!(" ({})", piece.text),
        None => open.parts.subject += &format!(" {}", piece.text),
    }
    open.subject_end = Some(end);
}

#[cfg(test)]
mod tests {
    use super::super::{Given, Known};
    use super::*;

    /// Each lesson as `subject|type|lecturers|groups|rooms`.
    fn split(given: Given, cells: &[&str]) -> Vec<String> {
        let stacks: Vec<_> = cells.iter().map(|&cell| vec![cell]).collect();
        let mut conventions = Conventions::learn(&stacks, &Known::default());
        conventions.settle(&stacks, given);
        let shown = |it: Parts| {
            [it.subject, it.kind, it.lecturers.join("+"), it.groups.join("+"), it.rooms.join("+")]
                .join("|")
        };
        stacks.iter().flat_map(|stack| conventions.lessons(stack)).map(shown).collect()
    }

    #[test]
    fn beside_groups_a_code_is_a_room() {
        let cells = [
            "Оптика: основы /Доцент Зотов Р.Л./ Б. Физ.",
            "Логика 507а ГК",
            "Логика (лек.) Ильин А.Б. ауд. 12",
        ];
        assert_eq!(
            split(Given { groups: true, ..Given::default() }, &cells),
            [
                "Оптика: основы||Доцент Зотов Р.Л.||Б. Физ.",
                "Логика||||507а ГК",
                "Логика|лек.|Ильин А.Б.||12"
            ]
        );
    }

    #[test]
    fn beside_rooms_a_code_is_a_group_and_a_last_word_a_lecturer() {
        let rooms = Given { rooms: true, ..Given::default() };
        assert_eq!(
            split(rooms, &["Optics (PH-1): Lee", "Logic (PH-2): Wu"]),
            ["Optics||Lee|PH-1|", "Logic||Wu|PH-2|"]
        );
        assert_eq!(
            split(rooms, &["PH 267 B (P)\nMENSAH", "PH 101        OWUSU (MRS)"]),
            ["PH 267 B|P|MENSAH||", "PH 101||OWUSU||"]
        );
    }

    #[test]
    fn a_cell_can_hold_several_lessons_and_a_subject_several_lines() {
        let cells = ["Optics\nDr. Lee\n101\nLogic of\nproofs\nDr. Wu\n102"];
        let lessons = split(Given { groups: true, ..Given::default() }, &cells);
        assert_eq!(lessons, ["Optics||Dr. Lee||101", "Logic of proofs||Dr. Wu||102"]);
    }
}
