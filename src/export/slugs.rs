//! File names and sort order for the names that users give.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::fingerprint;

const LONGEST_STEM: usize = 40;

/// The Latin spelling of `а` to `я`.
const CYRILLIC: [&str; 32] = [
    "a", "b", "v", "g", "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s", "t",
    "u", "f", "kh", "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
];

/// A file name without extension that any disk and web server takes: lower-case ASCII, digits and
/// dashes.
///
/// It depends on this name alone, so links and calendar subscriptions outlive changes to the input.
/// Its last part tells apart names that differ only in case, script or punctuation, and keeps `CON`
/// from being a Windows device.
pub(crate) fn file_stem(name: &str) -> String {
    let mut stem = String::new();
    for letter in name.to_lowercase().nfkd().filter(|&letter| !is_combining_mark(letter)) {
        match letter {
            _ if stem.len() >= LONGEST_STEM => break,
            'a'..='z' | '0'..='9' => stem.push(letter),
            'а'..='я' => stem.push_str(CYRILLIC[letter as usize - 'а' as usize]),
            'ı' | 'і' => stem.push('i'),
            _ if stem.is_empty() || stem.ends_with('-') => {}
            _ => stem.push('-'),
        }
    }
    let dash = if stem.is_empty() || stem.ends_with('-') { "" } else { "-" };
    let hash = fingerprint(name.as_bytes());
    format!("{stem}{dash}{:06x}", (hash ^ hash >> 24 ^ hash >> 48) & 0xff_ffff)
}

/// Sorts as people expect: `A-2` before `A-10`, and whatever the case and the accents.
pub(super) fn sort_key(name: &str) -> Vec<(usize, String)> {
    let plain = |letter: char| if letter == 'й' { Some(letter) } else { letter.nfd().next() };
    let letters: Vec<char> = name.to_lowercase().chars().filter_map(plain).collect();
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(String::from_iter)
        .map(|run| match run.trim_start_matches('0') {
            digits if run.starts_with(|c: char| c.is_ascii_digit()) => {
                (digits.len(), digits.to_owned())
            }
            _ => (usize::MAX, run),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_gives_a_short_plain_stem_of_its_own() {
        let long = "x".repeat(500);
        let names = ["A1", "a1", "А1", "a 1", "../x", "CON", "", "جبر", "فيزياء", &long];
        let stems: std::collections::BTreeSet<String> = names.into_iter().map(file_stem).collect();
        assert_eq!(stems.len(), names.len());
        for stem in stems {
            assert!(
                stem.len() < 60
                    && stem.bytes().all(|c| matches!(c, b'a'..=b'z' | b'0'..=b'9' | b'-')),
                "{stem}"
            );
        }
        assert!(file_stem("Щукина Ж. Ö.").starts_with("shchukina-zh-o-"));
    }

    #[test]
    fn numbers_in_names_sort_by_value() {
        let mut names = ["B-1", "a-10", "Á-2", "101", "12"];
        names.sort_by_key(|name| sort_key(name));
        assert_eq!(names, ["12", "101", "Á-2", "a-10", "B-1"]);
    }
}
