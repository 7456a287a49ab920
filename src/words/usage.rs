//! Holds the keys and arguments that the source uses against the message files. The compiler sees
//! only strings.

use std::collections::BTreeSet;
use std::path::Path;

use regex_lite::Regex;

use super::Words;
use super::tests::placeholders;

/// The areas whose keys are always written out in full.
const AREAS: [&str; 3] = ["input", "reading", "library"];

fn source(path: &Path) -> String {
    if path.is_dir() {
        path.read_dir().unwrap().map(|entry| source(&entry.unwrap().path())).collect()
    } else {
        std::fs::read_to_string(path).unwrap()
    }
}

/// The names of a `phrase!`'s arguments, given the text after its key.
fn argument_names(text: &str) -> BTreeSet<&str> {
    let (mut names, mut depth, mut is_quoted) = (BTreeSet::new(), 0, false);
    for (at, c) in text.char_indices() {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' | '[' | '{' => depth += 1,
            ')' if depth == 0 => break,
            ')' | ']' | '}' => depth -= 1,
            ',' if depth == 0 => {
                names.extend(text[at + 1..].trim_start().split([' ', '\n', ',', ')']).next())
            }
            _ => {}
        }
    }
    names.remove("");
    names
}

/// The area, the key and the arguments of each use. A key that a `phrase!` does not start with has
/// no arguments known.
fn uses(source: &str) -> Vec<(&str, &str, Option<BTreeSet<&str>>)> {
    let pattern = Regex::new(&format!(r#"(phrase!\(\s*)?"({})\.(\w+)""#, AREAS.join("|"))).unwrap();
    let all = pattern.captures_iter(source).map(|found| {
        let [whole, area, key] = [0, 2, 3].map(|at| found.get(at).unwrap());
        let is_compared =
            source[..whole.start()].lines().next_back().is_some_and(|line| line.contains("key"));
        let arguments = match found.get(1) {
            Some(_) => Some(argument_names(&source[whole.end()..])),
            None => (!is_compared).then(BTreeSet::new),
        };
        (area.as_str(), key.as_str(), arguments)
    });
    all.filter(|(_, key, _)| !["csv", "xlsx", "toml", "fet", "json"].contains(key)).collect()
}

#[test]
fn every_key_in_the_source_exists_with_its_arguments_and_none_is_unused() {
    let source = source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let uses = uses(&source);
    for words in Words::ALL {
        for (area, key, arguments) in &uses {
            let message = words
                .area(area)
                .unwrap()
                .get(*key)
                .unwrap_or_else(|| panic!("no {area}.{key} in {words:?}"));
            arguments.iter().for_each(|given| {
                assert_eq!(*given, placeholders(message), "{area}.{key} in {words:?}")
            });
        }
        for area in AREAS {
            let is_unused =
                |key: &&String| !uses.iter().any(|used| (used.0, used.1) == (area, key));
            let unused: Vec<_> = words.area(area).unwrap().keys().filter(is_unused).collect();
            assert!(unused.is_empty(), "{area}: nothing says {unused:?}");
        }
    }
}
