//! What the words of one header can mean.

use super::{Holds, Role};
use crate::import::text::{fold, words_of};
use crate::import::words::{self, HEADER_PARTS, LESSON_TYPES, OTHER_HEADERS, STEMS, Section};
use crate::model::Column;

/// How well a header says a meaning, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Clean,
    Synonym,
    /// A synonym among words such as "name of".
    Phrase,
    Weak,
    /// A synonym with "code", or "code" alone.
    Coded,
    BareCode,
}

const LONGEST_HEADER: usize = 200;

pub(super) fn clean_role(holds: Holds, header: &str) -> Option<Role> {
    let header = header.to_lowercase().replace(['_', '\n', '\u{a0}'], " ");
    holds.clean_roles().find(|role| role.name() == header)
}

/// Everything that a header can mean in a table of this kind.
pub(super) fn meanings(holds: Holds, header: &str) -> Vec<(Rank, Role)> {
    if let Some(role) = clean_role(holds, header) {
        return vec![(Rank::Clean, role)];
    }
    if header.len() > LONGEST_HEADER {
        return Vec::new();
    }
    // `Hours (weekly)` needs its brackets, and `Teacher (full name, degree)` is better without
    // them.
    let before_remark =
        header.split(['(', '[', ',', '/']).next().filter(|start| start.len() < header.len());
    let after_slash =
        header.split_once('/').map(|(_, rest)| rest).filter(|_| holds == Holds::Lessons);
    let found = [Some(header), before_remark].into_iter().flatten();
    let other_language = after_slash
        .map(|text| synonyms(holds, &words_of(text).concat(), Rank::Phrase))
        .unwrap_or_default();
    let found = found.map(|text| of_words(holds, &words_of(text)));
    found
        .into_iter()
        .find(|found| !found.is_empty())
        .unwrap_or_else(|| other_language.into_iter().filter(|it| it.1.adds_up()).collect())
}

fn of_words(holds: Holds, words: &[String]) -> Vec<(Rank, Role)> {
    let mut found = synonyms(holds, &words.concat(), Rank::Synonym);
    // `Por semana` is a load, though `Semana` and `No. of weeks` are about weeks.
    if found.is_empty() && !has_part(&words[..words.len().min(1)], "count") {
        found.extend(of_parts(holds, words).filter(|found| found.1 == Column::PerWeek.into()));
    }
    if found.is_empty() && words.len() <= 8 {
        let spans = (0..words.len())
            .flat_map(|start| (start + 1..=words.len()).map(move |end| (start, end)));
        found = spans.flat_map(|(start, end)| in_phrase(holds, words, start..end)).collect();
    }
    if found.is_empty() {
        found.extend(of_parts(holds, words));
    }
    // `Name of the disciplines and kinds of work`.
    let names_subjects =
        || is_part(&words[0], "name") && words.iter().any(|word| STEMS.begins(word, "subject"));
    if found.is_empty() && holds == Holds::Lessons && words.len() > 1 && names_subjects() {
        found.push((Rank::Phrase, holds.key()));
    }
    found
}

fn synonyms(holds: Holds, folded: &str, rank: Rank) -> Vec<(Rank, Role)> {
    let own: Option<&Section> = match holds {
        Holds::Lessons | Holds::Subjects => Some(&words::LESSON_HEADERS),
        Holds::Rooms => Some(&words::ROOM_HEADERS),
        Holds::Groups => Some(&words::GROUP_HEADERS),
        Holds::Lecturers => Some(&words::LECTURER_HEADERS),
        _ => None,
    };
    let listed =
        own.into_iter().chain([&OTHER_HEADERS]).flat_map(|section| section.meanings(folded));
    let listed = listed.filter_map(|meaning| match meaning.strip_suffix('?') {
        Some(weak) => Some((Rank::Weak, holds.role_named(weak)?)),
        None => Some((rank, holds.role_named(meaning)?)),
    });
    // A bare "name" or "code" says little, and is left to `of_parts`.
    let spelt = |role: &Role| role.name().bytes().filter(|&byte| byte != b' ').eq(folded.bytes());
    let named = holds
        .roles()
        .filter(|role| !matches!(role, Role::Code | Role::Plain(Column::Name)))
        .find(spelt);
    listed.chain(named.map(|role| (rank, role))).filter(|found| !found.1.needs_values()).collect()
}

/// The meanings of some of a header's words, where the others leave them standing: `Kode Dosen`,
/// but not `Teacher email`.
fn in_phrase(holds: Holds, words: &[String], core: std::ops::Range<usize>) -> Vec<(Rank, Role)> {
    let around = || words[..core.start].iter().chain(&words[core.end..]);
    let only = |parts: &[&str]| {
        around().all(|word| is_part(word, "filler") || parts.iter().any(|p| is_part(word, p)))
    };
    let counts_them = words.windows(2).any(|pair| is_part(&pair[0], "count") && pair[1] == "of");
    let weigh = |(rank, role): (Rank, Role)| match role {
        Role::Plain(Column::Weeks) if only(&["count"]) => Some((rank, Role::WeekCount)),
        _ if role.is_number() => only(&["count"]).then_some((rank, role)),
        _ if counts_them => None,
        // "Course name" is as plain as "course" is vague.
        _ if role == holds.key() && only(&["name"]) => Some((Rank::Phrase, role)),
        _ if only(&["name"]) => Some((rank, role)),
        _ if !only(&["name", "code", "and"]) => None,
        _ if role == holds.key() && around().any(|word| is_part(word, "and")) => {
            Some((Rank::Phrase, role))
        }
        _ if role == holds.key() => Some((Rank::Coded, Role::Code)),
        _ => Some((Rank::Coded, role)),
    };
    synonyms(holds, &words[core.clone()].concat(), Rank::Phrase)
        .into_iter()
        .filter_map(weigh)
        .collect()
}

/// A header made only of general words: `Full name`, `Code`, `Total hours per week`.
fn of_parts(holds: Holds, words: &[String]) -> Option<(Rank, Role)> {
    let only = |part| !words.is_empty() && words.iter().all(|word| is_part(word, part));
    match holds {
        Holds::Rooms | Holds::Groups | Holds::Lecturers if only("name") => {
            Some((Rank::Weak, holds.key()))
        }
        Holds::Lessons | Holds::Subjects if is_about_hours(words) && has_part(words, "hour") => {
            Some((Rank::Phrase, hours_role(words)))
        }
        Holds::Lessons | Holds::Subjects if counts_weekly_meetings(words) => {
            Some((Rank::Synonym, Column::PerWeek.into()))
        }
        _ if only("code") && holds.roles().any(|role| role == Role::Code) => {
            Some((Rank::BareCode, Role::Code))
        }
        _ => None,
    }
}

/// The column of the clean workbook that a header plainly stands for among lessons.
pub(in crate::import) fn lesson_column(header: &str) -> Option<Column> {
    let best = meanings(Holds::Lessons, header.trim()).into_iter().min_by_key(|found| found.0);
    let is_plain =
        |(rank, role): &(Rank, Role)| *rank < Rank::Weak || *role != Column::Subject.into();
    let by_stem = || {
        let words = Some(words_of(header)).filter(|words| {
            words.len() <= 3 && !header.is_ascii() && !header.contains(char::is_numeric)
        })?;
        let is_about =
            |column: &Column| words.iter().any(|word| STEMS.begins(word, column.header()));
        [Column::Lecturers, Column::Rooms].into_iter().find(is_about)
    };
    match best.filter(is_plain) {
        Some((_, Role::Plain(column))) => Some(column),
        Some(_) => None,
        None => by_stem(),
    }
}

/// Whether a header could be that of subjects or of their codes.
pub(in crate::import) fn is_about_subjects(header: &str) -> bool {
    let is_bare_name = words_of(header).iter().all(|word| is_part(word, "name"));
    let is_one = |(rank, role): &(Rank, Role)| {
        *role == Column::Subject.into() && !is_bare_name
            || (*rank, *role) == (Rank::Coded, Role::Code)
    };
    meanings(Holds::Lessons, header).iter().any(is_one)
}

pub(in crate::import) fn is_known_header(header: &str) -> bool {
    !meanings(Holds::Lessons, header).is_empty() || lesson_type(header).is_some()
}

/// The type of lesson that a header counts hours of, as the header spells it: `Лекции`, `Lab hours
/// per week`.
pub(super) fn lesson_type(header: &str) -> Option<&str> {
    let bare = header
        .split('(')
        .next()
        .filter(|bare| bare.len() < header.len() && LESSON_TYPES.means(bare, "class"));
    let header = bare.unwrap_or(header);
    let mut pieces =
        header.split(|c: char| !c.is_alphabetic() && c != '.').filter(|piece| !piece.is_empty());
    let words = words_of(header);
    let plain = pieces.clone().find(|piece| LESSON_TYPES.means(piece, "class")).filter(|kind| {
        let others =
            words.iter().filter(|word| **word != fold(kind) && !LESSON_TYPES.means(word, "filler"));
        is_about_hours(&others.cloned().collect::<Vec<_>>())
    });
    let is_open = || words.len() <= 6 && !words.iter().any(|word| STEMS.begins(word, "other"));
    plain.or_else(|| pieces.find(|piece| STEMS.begins(&fold(piece), "class") && is_open()))
}

/// Hours a week, hours a term or just hours, as these words have it.
pub(super) fn hours_role(words: &[String]) -> Role {
    match (has_part(words, "week"), has_part(words, "term")) {
        (true, _) => Role::HoursAWeek,
        (_, true) => Role::HoursATerm,
        _ => Role::Hours,
    }
}

fn is_about_hours(words: &[String]) -> bool {
    words.iter().all(|word| {
        ["hour", "week", "term", "count", "filler"].iter().any(|part| is_part(word, part))
    })
}

/// `Sessions/week`, `Пар в неделю`, `Par semaine`.
fn counts_weekly_meetings(words: &[String]) -> bool {
    let fits = |word: &String| {
        ["meeting", "week", "count", "filler"].iter().any(|part| is_part(word, part))
    };
    words.len() > 1 && has_part(words, "week") && words.iter().all(fits)
}

fn has_part(words: &[String], part: &str) -> bool {
    words.iter().any(|word| is_part(word, part))
}

fn is_part(word: &str, part: &str) -> bool {
    HEADER_PARTS.meanings(word).contains(&part)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best(header: &str) -> Option<&'static str> {
        meanings(Holds::Lessons, header)
            .into_iter()
            .min_by_key(|found| found.0)
            .map(|found| found.1.name())
    }

    #[test]
    fn a_header_is_known_among_words_that_do_not_change_it() {
        for (header, role) in [
            ("Nombre de la asignatura", "subject"),
            ("OgretimUyesi", "lecturers"),
            ("Kode_Dosen2", "lecturers"),
            ("Кол-во студентов", "students"),
            ("Кол-во недель", "number of weeks"),
            ("Heures (par semaine)", "hours a week"),
            ("Часов в семестре", "hours a term"),
            ("Course Code", "code"),
        ] {
            assert_eq!(best(header), Some(role), "{header}");
        }
    }

    #[test]
    fn a_header_about_something_else_means_nothing() {
        for header in
            ["Teacher email", "Number of groups", "Office hours", "Exam room", "Кол-во групп"]
        {
            assert_eq!(best(header), None, "{header}");
        }
    }
}
