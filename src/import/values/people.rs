//! People's names: where a text has them, and what is left of one without titles.

use std::ops::Range;

use super::{has_digit, letters, pattern};
use crate::import::text::{fold, look_key};
use crate::import::words::{CELL_WORDS, MARKS, says_nothing};

const SURNAME: &str = r"\p{Lu}[\p{L}'’]+(?:-\p{L}+)?";
const PARTICLE: &str =
    r"(?:de|del|da|das|do|dos|di|la|las|los|van|von|der|ul|ur|al|el|bin|binti|e)";

/// Where a text surely names people: by a title, two initials or a patronymic. A span has the
/// titles too.
pub(in crate::import) fn people_in(text: &str) -> Vec<Range<usize>> {
    let people = pattern!({
        let degree = concat!(
            r"\b[сС]т\.\s?пр\.|\b[кдКД]\.\s?(?:-?\p{Ll}{1,5}\.-?\s?){0,2}н\b\.?",
            r"|\b(?:[MD]\.(?:\p{Lu}\.){1,3}|Ph\.?D\.?)\s"
        );
        let title = format!(r"\b(?i:{})(?:\.-?[\s.]*|[ªº]\.?\s*|\s+|-)", MARKS.choice("title"));
        let titles = format!(r"(?:(?:{title}|{degree}),?\s*(?:РАН\s+)?)");
        let after = format!(r"{SURNAME}\s*\p{{Lu}}\s?[.,]\s?(?:\p{{Lu}}\b\.?|\p{{Lu}}\p{{Ll}}\.)");
        let before = format!(r"\b\p{{Lu}}\.\s?\p{{Lu}}\s?[.,]\s?{SURNAME}");
        let patronymic =
            format!(r"{SURNAME}\s+{SURNAME}\s+\p{{Lu}}\p{{L}}+(?i:вич|вна|ічна|ична|ьич)\b");
        let word = format!(r"(?:{SURNAME}|\p{{Lu}}\b\.?)");
        let plain = format!(r"{word}(?:(?:  ?(?:{PARTICLE} )*|\b){word}){{0,5}}");
        let master = format!(r"\b[MD]\.(?:\p{{Lu}}\.){{1,3}} +{SURNAME} +{plain}");
        format!(r"{master}|{titles}*(?:{patronymic}|{before}|{after})|{titles}+{plain}")
    });
    let is_whole = |span: &Range<usize>| {
        !text[..span.start].ends_with(char::is_alphabetic) || letters(text) > 12
    };
    let found = people.find_iter(text).map(|found| found.range()).filter(is_whole);
    found.filter(|span| !Person::of(&text[span.clone()]).words.is_empty()).collect()
}

/// The people in a cell that holds nothing else. A list that titles or initials do not show is left
/// whole.
pub(in crate::import) fn people_of(text: &str) -> Vec<String> {
    let spans = people_in(text);
    let named: usize = spans.iter().map(|span| letters(&text[span.clone()])).sum();
    if !spans.is_empty() && named == letters(text) && !text.contains('|') && !super::has_digit(text)
    {
        // A comma in place of an initial's dot would part the name.
        let mended = |span| pattern!(r"(\b\p{Lu}),").replace_all(&text[span], "$1.").into_owned();
        return spans.into_iter().map(|span: Range<usize>| super::tidy(&mended(span))).collect();
    }
    text.lines()
        .map(super::tidy)
        .filter(|name| !name.is_empty() && !is_nobody(name) && !MARKS.means(name, "post"))
        .collect()
}

/// Whether a whole text is surely one or more people.
pub(in crate::import) fn is_person(text: &str) -> bool {
    let named: usize = people_in(text).into_iter().map(|span| letters(&text[span])).sum();
    let with_degrees = || pattern!(r"^[^\d,]{4,50},\s*[SM]\.\s?\p{Lu}\p{L}{0,3}\b").is_match(text);
    let with_initial = || {
        let short = pattern!(format!(r"^(?:\p{{Lu}}\. ?{SURNAME}|{SURNAME},? \p{{Lu}}\.)$"));
        short.is_match(text) && letters(text) > 4
    };
    !text.is_empty()
        && text.len() < 300
        && (named * 10 > letters(text) * 6 || with_degrees() || with_initial())
}

/// Whether nothing in a text's look speaks against its being a name: a few words with capitals.
pub(in crate::import) fn could_be_name(text: &str) -> bool {
    let words = || text.split([' ', ',', '.', '(', ')', '*', '-']).filter(|word| !word.is_empty());
    let is_part = |word: &str| {
        !word.starts_with(char::is_lowercase) || pattern!(format!("^{PARTICLE}$")).is_match(word)
    };
    let is_common = |word: &str| MARKS.means(word, "common") || MARKS.means(word, "hall");
    !has_digit(text)
        && letters(text) >= 2
        && words().count() <= 7
        && words().all(|it| is_part(it) && !is_common(it))
}

/// `TBA`, `Vacancy 2`, `Вакансия (каф. физики)`: a post that nobody holds yet.
pub(in crate::import) fn is_nobody(text: &str) -> bool {
    let before_remark = text.split(['(', '[']).next().unwrap_or(text).trim();
    let first = before_remark.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    !before_remark.is_empty() && says_nothing(before_remark)
        || MARKS.means(before_remark, "vacancy")
        || MARKS.means(first, "vacancy") && letters(first) > 5
}

/// A name as it is compared with others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::import) struct Person {
    /// Folded, in the order written.
    pub words: Vec<String>,
    pub initials: Vec<String>,
    /// What a title such as `Mr` or `Ms` says.
    pub is_woman: Option<bool>,
    /// A number, or a remark in brackets, which may be all that tells namesakes apart.
    pub remark: String,
    /// Those after the name, where they are part of how people are known.
    pub degrees: String,
}

impl Person {
    pub fn of(name: &str) -> Person {
        let mut person = Person::default();
        let (mut depth, mut after_comma) = (0usize, false);
        let tokens: Vec<_> =
            name.split_inclusive(|c: char| !c.is_alphanumeric() && !"'’".contains(c)).collect();
        let degrees = leading_degrees(&tokens);
        for token in tokens.iter().skip(degrees) {
            let word = token.trim_end_matches(|c: char| !c.is_alphanumeric());
            let is_degree = after_comma
                && (CELL_WORDS.means(word, "degree")
                    || person.words.len() > 1 && name.contains('.'));
            person.add(word, depth > 0, is_degree && has_degrees(name));
            depth = (depth + usize::from(token.ends_with(['(', '['])))
                .saturating_sub(usize::from(token.ends_with([')', ']'])));
            after_comma |= token.ends_with(',') && !person.words.is_empty();
        }
        person
    }

    fn add(&mut self, word: &str, is_remark: bool, is_degree: bool) {
        let folded = fold(word);
        let meanings = MARKS.meanings(&folded);
        if meanings.contains(&"woman") || meanings.contains(&"man") {
            self.is_woman = Some(meanings.contains(&"woman"));
        }
        let is_title =
            meanings.contains(&"title") && folded.chars().count() > 1 || meanings.contains(&"post");
        if folded.is_empty() || is_title && !is_degree {
            return;
        }
        if is_degree {
            self.degrees += &folded;
        } else if is_remark || has_digit(word) {
            self.remark += &folded;
        } else if folded.chars().count() == 1
            && word.starts_with(|c: char| c.is_uppercase() || c.is_lowercase())
        {
            self.initials.push(look_key(word));
        } else {
            self.words.push(look_key(word));
        }
    }

    /// Whether this says less of a name than `full` does, and nothing else: `A. Lee` or `Lee`
    /// beside `Ann Lee`.
    pub fn is_short_for(&self, full: &Person) -> bool {
        let mut rest: Vec<&String> = full.words.iter().collect();
        let has_words = self
            .words
            .iter()
            .all(|word| rest.iter().position(|it| *it == word).map(|at| rest.remove(at)).is_some());
        let says_more = !rest.is_empty() || full.initials.len() > self.initials.len();
        let mut others = rest.into_iter().chain(&full.initials);
        let starts_alike = others
            .clone()
            .next()
            .zip(self.initials.first())
            .is_none_or(|(other, first)| other.starts_with(first));
        !self.words.is_empty()
            && has_words
            && says_more
            && starts_alike
            && self.initials.iter().all(|initial| others.any(|it| it.starts_with(initial)))
    }

    /// Equal for spellings that differ only in titles, remarks and the order of the words.
    pub fn key(&self) -> String {
        let mut words = self.words.clone();
        words.sort_unstable();
        format!("{} {}", words.join(" "), self.initials.concat())
    }
}

/// `Budi Santoso, S.T., M.Kom.` has degrees, and `Lee, A. B.` has initials.
fn has_degrees(name: &str) -> bool {
    name.split_once(',').is_some_and(|(name, after)| {
        let first = after.split([' ', ',']).find(|word| !word.is_empty()).unwrap_or_default();
        CELL_WORDS.means(first, "degree")
            || name.trim().contains(' ') && pattern!(r"^(?:[SM]\.|Ph)\s?\p{L}").is_match(first)
    })
}

/// How many tokens at the start spell a degree: `к.ф.-м.н.`, or `M.S.I.` before a name in full.
fn leading_degrees(tokens: &[&str]) -> usize {
    let is_short =
        |token: &&&str| letters(token) <= 5 && token.ends_with('.') || letters(token) == 0;
    let count = tokens.iter().take_while(is_short).count();
    if count < 2 {
        return 0;
    }
    let (start, rest) = (tokens[..count].concat(), &tokens[count..]);
    let of_science = pattern!(r"^[^н]*\b[кдКД]\.\s?(?:-?\p{Ll}{1,5}\.-?\s?){0,2}н\.").find(&start);
    let is_master = pattern!(r"^[MD]\.(?:\p{Lu}\.){1,3}\s*$").is_match(&start)
        && rest.iter().filter(|it| letters(it) > 1).count() > 1;
    match of_science {
        Some(found) => found.as_str().split_inclusive(|c: char| !c.is_alphanumeric()).count(),
        None if is_master => count,
        None => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn people_are_found_by_titles_and_initials() {
        let found = |text: &'static str| {
            people_in(text).into_iter().map(|span| &text[span]).collect::<Vec<_>>()
        };
        assert_eq!(found("Оптика /Доцент Зотов Р.Л./ Б. Физ."), ["Доцент Зотов Р.Л."]);
        assert_eq!(found("Оптика, ст.викл. Н. Р. Кіт"), ["ст.викл. Н. Р. Кіт"]);
        assert_eq!(found("Логика /К.ф.-м.н.Зотов О.М./"), ["К.ф.-м.н.Зотов О.М."]);
        assert_eq!(found("Física II Profa. Ana de Lima"), ["Profa. Ana de Lima"]);
        assert!(found("Data Mining for B. Tech").is_empty());
    }

    #[test]
    fn titles_degrees_and_order_do_not_change_a_key() {
        let key = |name| Person::of(name).key();
        assert_eq!(key("Dr. Ann Lee (VF)"), key("Lee, Ann"));
        assert_eq!(key("к.т.н., доц. Орлов А.Б."), key("А. Б. Орлов"));
        assert_eq!(key("Budi Santoso, S.T., M.Kom."), key("Ir. Budi Santoso"));
        assert_ne!(key("Орлов А.Б."), key("Орлов Б.А."));
    }
}
