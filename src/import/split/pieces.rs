//! Cuts the lines of a cell into pieces, and says what each looks like.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::import::text::look_key;
use crate::import::values::{self, Person, Slot, has_digit, is_code, letters, pattern, tidy};
use crate::import::words::{CELL_WORDS, LESSON_TYPES, MARKS};
use crate::model::Weeks;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Look {
    Text,
    /// A room, a group or a course.
    Code,
    /// A code at the end of a text, with nothing but a space before it: a room, or part of the
    /// subject.
    Ending,
    Person,
    Room,
    Group,
    Subgroup,
    Type,
    Weeks(Weeks),
    Time(Slot),
    /// A link, `online`, or a post that nobody holds.
    Aside,
}

#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub look: Look,
    pub text: String,
    pub span: Range<usize>,
    pub in_brackets: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub text: String,
    pub pieces: Vec<Piece>,
    /// An empty line or a rule stands before it.
    pub is_set_apart: bool,
}

/// The names that stand by themselves elsewhere in the input, by their `look_key`.
#[derive(Debug, Default)]
pub(in crate::import) struct Known {
    pub groups: FxHashSet<String>,
    pub rooms: FxHashSet<String>,
}

/// Beyond this a cell is a note, and looking for marks in it would be slow.
pub(super) const LONGEST: usize = 4000;

pub(super) fn lines(text: &str, known: &Known) -> Vec<Line> {
    let (mut lines, mut is_set_apart) = (Vec::new(), false);
    let text = &text
        [..(0..=text.len().min(LONGEST)).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)];
    // People break a line in a narrow cell by typing spaces.
    for line in pattern!(r"\r?\n|\r|[ \u{a0}\t]{4,}|\s//\s|[-_=*]{4,}").split(text) {
        let text = tidy(
            &line
                .replace('（', "(")
                .replace('）', ")")
                .replace(['，', '、'], ", ")
                .replace('；', ";"),
        );
        let pieces = pieces(&text, known);
        if pieces.is_empty() {
            is_set_apart = true;
        } else {
            lines.push(Line { text, pieces, is_set_apart: std::mem::take(&mut is_set_apart) });
        }
    }
    lines
}

fn pieces(line: &str, known: &Known) -> Vec<Piece> {
    let mut found = marked(line);
    let mut rest = line.to_owned();
    found.iter().for_each(|piece| blank(&mut rest, piece.span.clone()));
    for (span, in_brackets) in fragments(&rest) {
        let text = &line[span.clone()];
        let piece = |look, part: Range<usize>| Piece {
            look,
            text: text[part.clone()].to_owned(),
            span: span.start + part.start..span.start + part.end,
            in_brackets,
        };
        found.extend(
            looks(
                text,
                in_brackets,
                span.start == 0
                    || rest[..span.start].ends_with(['|', ' '])
                        && !rest[..span.start].contains(char::is_alphabetic),
                known,
            )
            .into_iter()
            .map(|(look, part)| piece(look, part)),
        );
    }
    found.sort_by_key(|piece| piece.span.start);
    found
}

/// Keeps every other byte where it is.
fn blank(text: &mut String, span: Range<usize>) {
    text.replace_range(span.clone(), &"|".repeat(span.len()));
}

/// The stretches that a mark gives away, wherever they stand.
fn marked(line: &str) -> Vec<Piece> {
    let (mut found, mut rest) = (Vec::new(), line.to_owned());
    let mut take = |rest: &mut String, span: Range<usize>, look, text: Option<String>| {
        let text = text.unwrap_or_else(|| line[span.clone()].trim().to_owned());
        blank(rest, span.clone());
        found.push(Piece { look, text, span, in_brackets: false });
    };
    // A word for `online` counts wherever it stands apart, in capitals or at the end.
    let online = || CELL_WORDS.choice("online");
    let asides =
        pattern!(format!(r"https?://\S+|\b(?:{})\b|\s(?i:{})$", online().to_uppercase(), online()));
    for link in asides
        .find_iter(line)
        .filter(|it| line.contains(char::is_lowercase) || it.end() == line.len())
    {
        take(&mut rest, link.range(), Look::Aside, None);
    }
    // Several courses that are taught as one: `MN, MR 363`.
    let courses =
        pattern!(r"^\p{Lu}{2,4}(?:[,/& ]+(?:\p{Lu}{2,4}|\d{3})\b)+[, ]+\d{3}\b(?: \p{Lu}\b)?")
            .find(&rest)
            .map(|it| it.range());
    if let Some(span) = courses {
        take(&mut rest, span, Look::Code, None);
    }
    if let Some((span, slot)) = has_digit(line).then(|| values::clock_range_in(&rest)).flatten() {
        take(&mut rest, span, Look::Time(slot), None);
    }
    if let Some((span, label)) = subgroup_in(&rest) {
        take(&mut rest, span, Look::Subgroup, Some(label));
    }
    for _ in 0..2 {
        if let Some((span, weeks)) = values::weeks_in(&rest) {
            take(&mut rest, span, Look::Weeks(weeks), None);
        }
    }
    for (span, name) in values::marked_rooms(&rest.clone()) {
        take(&mut rest, span, Look::Room, Some(name.to_owned()));
    }
    for span in values::people_in(&rest) {
        take(&mut rest, span, Look::Person, None);
    }
    // One initial is enough after other words, at the end or before a room.
    let last = pattern!(
        r"\p{L}\.?[\s,]+(\p{Lu}[\p{Ll}'’-]{2,} \p{Lu}\p{Ll}?\.)(?:\s*$|\s*\||,?\s+\S{0,3}\d)"
    )
    .captures(&rest);
    if let Some(span) = last.and_then(|it| it.get(1)).map(|it| it.range()) {
        take(&mut rest, span, Look::Person, None);
    }
    found
}

/// Where a text marks a subgroup, with its number: `1 п/г`, `subgroup 2`.
pub(in crate::import) fn subgroup_in(text: &str) -> Option<(Range<usize>, String)> {
    let word = || format!(r"(?:{}|пг|підгрупи|подгруппы|п\.г)\b\.?", CELL_WORDS.choice("subgroup"));
    let found = pattern!(format!(r"(?i)\b(\d)(?:-?а?я)?\s*{}|\b{}\s*№?\s*(\d)\b", word(), word()))
        .captures(text)?;
    Some((found.get(0)?.range(), found.get(1).or(found.get(2))?.as_str().to_owned()))
}

/// The stretches between brackets and separators.
fn fragments(text: &str) -> Vec<(Range<usize>, bool)> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0usize);
    let cuts = pattern!(r"[()\[\]{}|;]|\s[-–—]\s|\s/|/\s|^/|/$|[:,]\s|/")
        .find_iter(text)
        .map(|cut| cut.range());
    for cut in cuts.chain(std::iter::once(text.len()..text.len())) {
        let mark = &text[cut.clone()];
        let is_at_edge = text[..cut.start].ends_with(['|', ')', '/'])
            || text[cut.end..].starts_with(['|', '(', '/']);
        let is_inside_name =
            mark == "/" && depth == 0 && !is_at_edge && cut.start > 0 && cut.end < text.len();
        if is_inside_name {
            continue;
        }
        let is_loose = |c: char| c.is_whitespace() || ",:*-–—_/".contains(c);
        let inner = text[start..cut.start].trim_start_matches(|c| is_loose(c) || c == '.');
        let first = cut.start - inner.len();
        let inner = inner.trim_end_matches(is_loose);
        if inner.contains(char::is_alphanumeric) {
            found.push((first..first + inner.len(), depth > 0));
        }
        depth = (depth + usize::from(matches!(mark, "(" | "[" | "{")))
            .saturating_sub(usize::from(matches!(mark, ")" | "]" | "}")));
        start = cut.end;
    }
    found
}

fn looks(
    text: &str,
    in_brackets: bool,
    starts_line: bool,
    known: &Known,
) -> Vec<(Look, Range<usize>)> {
    // `Optics CS-1`, `OS BCS-5C, BCS-5D`: a name with a dash and a small number is no part of a
    // subject.
    let groups = pattern!(r"\p{L}\s+(\p{Lu}{2,5}-\d\d?(?:-\d|\p{Lu}\d?)?)$")
        .captures(text)
        .and_then(|it| it.get(1));
    if let Some(code) = groups.filter(|_| !known.groups.contains(&look_key(text)) && !is_hall(text))
    {
        return vec![
            (Look::Text, 0..text[..code.start()].trim_end().len()),
            (Look::Code, code.range()),
        ];
    }
    if let Some(look) = whole_look(text, in_brackets, known) {
        return vec![(look, 0..text.len())];
    }
    let (mut found, mut rest) = (Vec::new(), 0..text.len());
    let ending = pattern!(concat!(
        r"[\p{Ll}.][ .]?\s*((?:\p{Lu}{1,3}[-.]?)?(?:\d\d?[-/.])?",
        r"\d{3,4}\p{Ll}?(?:[/-]\d\d?)? ?\p{Lu}{0,3})$"
    ));
    if let Some(code) = ending.captures(text).and_then(|it| it.get(1)) {
        found.push((Look::Ending, code.range()));
        rest.end = text[..code.start()].trim_end().len();
    }
    let is_short_type = |word: &str| {
        LESSON_TYPES.means(word, "class") && word.chars().count() <= 6 && !word.is_ascii()
    };
    if let Some((start, last)) = text[rest.clone()]
        .rsplit_once(' ')
        .filter(|(_, last)| is_short_type(last) && letters(last) > 1)
    {
        found.push((Look::Type, rest.end - last.len()..rest.end));
        rest.end = start.len();
    } else if let Some((first, _)) =
        text[rest.clone()].split_once(['.', ' ']).filter(|(first, _)| {
            starts_line
                && (is_short_type(first)
                    || MARKS.means(first, "type") && text[first.len()..].starts_with(". "))
        })
    {
        found.push((Look::Type, 0..first.len()));
        rest.start = rest.end - text[first.len()..rest.end].trim_start_matches(['.', ' ']).len();
    }
    found.extend((!rest.is_empty()).then_some((Look::Text, rest)));
    found
}

fn whole_look(text: &str, in_brackets: bool, known: &Known) -> Option<Look> {
    let key = look_key(text);
    let first = text.split([' ', '.', '-', ':']).next().unwrap_or_default();
    let is_bare_title = || {
        (in_brackets && letters(text) > 1 || text.ends_with('.') && letters(text) > 2)
            && !has_digit(text)
            && Person::of(text).key().trim().is_empty()
    };
    Some(match () {
        _ if known.groups.contains(&key) => Look::Group,
        _ if known.rooms.contains(&key) && has_digit(text) => Look::Room,
        _ if is_type(text) => Look::Type,
        _ if CELL_WORDS.means(text, "online") || values::is_nobody(text) || is_bare_title() => {
            Look::Aside
        }
        _ if MARKS.means(first, "group")
            && first.len() < text.len()
            && text.len() - first.len() <= 4 =>
        {
            Look::Subgroup
        }
        _ if is_hall(text) => Look::Room,
        _ if is_code(text) => Look::Code,
        _ if values::is_person(text) && text.contains(',') => Look::Person,
        _ => return None,
    })
}

fn is_type(text: &str) -> bool {
    let mut words = text.split([' ', '.', '/', '+']).filter(|word| !word.is_empty());
    words.next().is_some_and(|first| LESSON_TYPES.means(first, "class"))
        && words.all(|word| LESSON_TYPES.meaning(word).is_some())
}

/// `Hall 2`, `Акт. зал`. `Physics Lab` is a subject.
fn is_hall(text: &str) -> bool {
    let words: Vec<_> = text.split([' ', '.', '-']).filter(|word| !word.is_empty()).collect();
    let is_hall = |word: &&str| MARKS.means(word, "hall");
    words.len() <= 2
        && (words.first().is_some_and(is_hall) && has_digit(text)
            || words.iter().any(|it| is_hall(it) && !it.is_ascii()))
}

/// `CS-21, 22` as `CS-21` and `CS-22`.
pub(in crate::import) fn spelt_out<S: AsRef<str>>(parts: &[S]) -> Option<Vec<String>> {
    let (first, others) = parts.split_first()?;
    let stem = first.as_ref().trim_end_matches(|c: char| c.is_ascii_digit());
    let is_ending = |part: &S| {
        part.as_ref().len() == first.as_ref().len() - stem.len()
            && part.as_ref().bytes().all(|it| it.is_ascii_digit())
    };
    let is_short = letters(stem) > 0 && !others.is_empty() && others.iter().all(is_ending);
    is_short.then(|| {
        [first.as_ref().to_owned()]
            .into_iter()
            .chain(others.iter().map(|it| format!("{stem}{}", it.as_ref())))
            .collect()
    })
}

/// The names in a cell that holds only groups or only rooms.
pub(in crate::import) fn names_in(text: &str) -> Vec<String> {
    let parts: Vec<_> =
        text.split([',', ';', '\n', '+', '&']).map(tidy).filter(|part| !part.is_empty()).collect();
    let parts = spelt_out(&parts).unwrap_or(parts);
    // In `CS-1, 2` and `Main building, 204` the comma parts nothing.
    let is_name =
        |part: &String| has_digit(part) && (letters(part) > 0) == (letters(&parts[0]) > 0);
    if parts.iter().all(is_name) || text.contains([';', '\n']) && !text.contains(',') {
        parts
    } else {
        vec![tidy(text)]
    }
}
