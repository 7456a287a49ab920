//! Compares and reads text as people type it: whatever its case, spacing, accents or decimal mark.

use crate::words::{Argument, Phrase, phrase};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Without the spaces and invisible marks that copying and exporting leave around a value.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}'))
}

/// Equal for two spellings of one name: spacing, letter case, Unicode form and a number's leading
/// zeros are gone.
pub(super) fn name_key(name: &str) -> String {
    if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit()) {
        return name.trim_start_matches('0').to_owned();
    }
    let is_space = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{ad}');
    if name.chars().all(is_simple) {
        squeeze(name.chars().map(simple_lowercase), is_space)
    } else {
        // Turkish has two pairs of I, which other languages' capitals mix up.
        let dotted = name.nfkc().map(|c| if matches!(c, 'İ' | 'ı') { 'i' } else { c });
        squeeze(dotted.flat_map(char::to_lowercase), is_space)
    }
}

/// ASCII and basic Cyrillic, which need none of the slow Unicode tables.
fn is_simple(c: char) -> bool {
    c.is_ascii() || is_cyrillic(c)
}

pub(super) fn is_cyrillic(c: char) -> bool {
    ('А'..='я').contains(&c)
}

fn simple_lowercase(c: char) -> char {
    const CASE_DISTANCE: u32 = 'а' as u32 - 'А' as u32;
    match c {
        'А'..='Я' => char::from_u32(c as u32 + CASE_DISTANCE).unwrap_or(c),
        _ => c.to_ascii_lowercase(),
    }
}

/// Equal for names that look alike: also punctuation and accents are gone, and Cyrillic and Greek
/// twins are Latin.
pub(super) fn look_key(name: &str) -> String {
    const TWINS: &str = "аaвbеeкkмmнhоoрpсcтtуyхxіiαaβbεeηhιiκkμmνnοoρpτtχx";
    if name.is_ascii() {
        return squeeze(name.chars().map(simple_lowercase), |c| !c.is_ascii_alphanumeric());
    }
    let latin = |c: char| match c {
        'α'..='і' => TWINS.split_once(c).and_then(|(_, rest)| rest.chars().next()).unwrap_or(c),
        _ => c,
    };
    squeeze(bare_letters(name).map(latin), |c| !c.is_alphanumeric())
}

/// Drops the marked characters, but keeps digits apart that they parted, for `1-11` is not `11-1`.
fn squeeze(characters: impl Iterator<Item = char>, is_dropped: impl Fn(char) -> bool) -> String {
    let (mut key, mut parted) = (String::with_capacity(32), false);
    for c in characters {
        if is_dropped(c) {
            parted = true;
            continue;
        }
        if std::mem::take(&mut parted)
            && c.is_ascii_digit()
            && key.ends_with(|c: char| c.is_ascii_digit())
        {
            key.push(' ');
        }
        key.push(c);
    }
    key
}

fn bare_letters(text: &str) -> impl Iterator<Item = char> + '_ {
    let plain = |c| if c == 'ı' { 'i' } else { c };
    text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase).map(plain)
}

/// A word or header as the synonyms know it: only its letters and digits, in lower case and without
/// accents.
pub(super) fn fold(text: &str) -> String {
    if text.chars().all(is_simple) {
        let letters = text
            .chars()
            .filter(|&c| c.is_ascii_alphanumeric() || !c.is_ascii())
            .map(simple_lowercase);
        return letters.map(|c| if c == 'й' { 'и' } else { c }).collect();
    }
    bare_letters(text).filter(|c| c.is_alphanumeric()).collect()
}

/// The folded words of a header, without numbers. `Kode_Dosen1` and `KodeDosen` both have two.
pub(super) fn words_of(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in text.nfkc() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced.split(|c: char| !c.is_alphabetic()).map(fold).filter(|word| !word.is_empty()).collect()
}

/// A finite number, with a decimal point or comma, in any width of digits.
pub(super) fn number(text: &str) -> Option<f64> {
    let parsed = text.parse::<u32>().map(f64::from).or_else(|_| text.parse()).ok().or_else(|| {
        let starts_well = text.starts_with(|c: char| c.is_numeric() || "-+,".contains(c));
        starts_well.then(|| text.nfkc().collect::<String>().replacen(',', ".", 1).parse().ok())?
    });
    parsed.filter(|number: &f64| number.is_finite())
}

/// A number as a spreadsheet shows it: 7.000000000000001 is `7`.
pub(super) fn number_text(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() < 1e15 {
        return (number as i64).to_string();
    }
    format!("{number:.11e}").parse().unwrap_or(number).to_string()
}

/// The candidate that a text is most likely a misspelling of, with the number of slips between
/// them.
pub(super) fn nearest<'a>(
    text: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<(&'a str, usize)> {
    const LONGEST: usize = 100;
    let key = look_key(text);
    let length = key.chars().count();
    let allowed = length.div_ceil(3).clamp(1, 3);
    let slips = |candidate: &str| {
        let other = look_key(candidate);
        let comparable = length <= LONGEST && other.chars().count().abs_diff(length) <= allowed;
        comparable.then(|| strsim::osa_distance(&key, &other)).filter(|&slips| slips <= allowed)
    };
    candidates
        .into_iter()
        .filter_map(|candidate| Some((candidate, slips(candidate)?)))
        .min_by_key(|found| found.1)
}

/// ` Did you mean "X"?`, to follow a sentence, or nothing.
pub(super) fn did_you_mean(found: Option<(&str, usize)>) -> Phrase {
    found
        .map(|(candidate, _)| phrase!("input.did_you_mean", name = shown(candidate)))
        .unwrap_or_default()
}

/// The user's text in quotes, short enough for a message and safe for a terminal.
pub(super) fn shown(text: &str) -> String {
    const LONGEST: usize = 70;
    let start: String =
        text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{start}{}\"", if text.chars().nth(LONGEST).is_some() { "..." } else { "" })
}

/// "A, B, C, 7 more", for a list that may be long.
pub(super) fn first_few(items: impl IntoIterator<Item = impl Argument>) -> Phrase {
    const NAMED: usize = 6;
    let mut items = items.into_iter();
    let named: Vec<Phrase> = items.by_ref().take(NAMED).map(|item| item.to_phrase()).collect();
    let more = Some(items.count()).filter(|&n| n > 0).map(|n| phrase!("input.and_more", n));
    Phrase::list(named.into_iter().chain(more))
}

pub(super) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// The first few of some names, in quotes.
pub(super) fn shown_few<S: AsRef<str>>(names: &[S]) -> Phrase {
    first_few(names.iter().map(|name| shown(name.as_ref())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spacing_case_form_and_leading_zeros_do_not_change_a_name() {
        assert_eq!(name_key("Третьяк  В. В."), name_key("ТРЕТЬЯК\u{a0}В.В."));
        assert_eq!(name_key("Zoe\u{308}"), name_key("zoë"));
        assert_eq!(name_key("007"), name_key("7"));
        assert_ne!(name_key("G 1 11"), name_key("G 11 1"));
    }

    #[test]
    fn the_short_way_for_simple_letters_agrees_with_the_long_one() {
        let simple: String = (' '..='я').filter(|&c| is_simple(c)).collect();
        assert_eq!(fold(&simple) + "e", fold(&format!("{simple}é")));
        assert_eq!(name_key(&simple) + "é", name_key(&format!("{simple}é")));
    }

    #[test]
    fn latin_and_cyrillic_twins_look_alike_but_are_two_names() {
        assert_eq!(look_key("А-101"), look_key("A101"));
        assert_ne!(name_key("А-101"), name_key("A-101"));
    }

    #[test]
    fn numbers_are_read_as_people_and_spreadsheets_write_them() {
        assert_eq!(
            ["1,5", "１２", "5e-1", "NaN", "inf"].map(number),
            [Some(1.5), Some(12.0), Some(0.5), None, None]
        );
        assert_eq!([7.000000000000001, 0.1 + 0.2, 101.0].map(number_text), ["7", "0.3", "101"]);
    }
}
