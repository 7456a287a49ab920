//! Which answers about an input still hold for a newer copy of it.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Answer;
use crate::import::Input;

/// A sheet is recognised by this many of its first rows.
const COMPARED_ROWS: usize = 500;

impl Answer {
    /// The answer with its sheets called as they are now. `None` if one is gone, since it would
    /// misread another.
    fn carried(&self, successors: &BTreeMap<&str, Successor>) -> Option<Answer> {
        let is_by_place = self.lines.contains("\"column ") || self.lines.contains("\nrange = ");
        let rename = |name: &str| {
            let successor = successors.get(name).filter(|it| it.keeps_columns || !is_by_place)?;
            Some(serde_json::Value::from(successor.name))
        };
        let line = |line: &str| match line.split_once(" = ") {
            Some(("sheet", name)) => {
                Some(format!("sheet = {}\n", rename(&serde_json::from_str::<String>(name).ok()?)?))
            }
            Some(("sheets", names)) => {
                let names: Vec<String> = serde_json::from_str(names).ok()?;
                let names: serde_json::Value =
                    names.iter().map(|name| rename(name)).collect::<Option<_>>()?;
                Some(format!("sheets = {names}\n"))
            }
            _ => Some(format!("{line}\n")),
        };
        Some(Answer { lines: self.lines.lines().map(line).collect::<Option<_>>()?, ..self.clone() })
    }
}

/// The answers about one input that hold for another. What the others settled is asked again.
pub(super) fn carry(answers: &[Answer], old: &Input, new: &Input) -> Vec<Answer> {
    if answers.is_empty() {
        return Vec::new();
    }
    let successors = successors(&Contents::of(old), &Contents::of(new));
    answers
        .iter()
        .filter(|_| !successors.is_empty())
        .filter_map(|answer| answer.carried(&successors))
        .collect()
}

/// The newer copy of a sheet.
struct Successor<'a> {
    name: &'a str,
    /// Whether each of the older one's columns is where it was.
    keeps_columns: bool,
}

/// A sheet is known by what it holds: a CSV file's is named after the file, and any workbook may
/// have a `Sheet1`.
fn successors<'a>(old: &[Contents<'a>], new: &[Contents<'a>]) -> BTreeMap<&'a str, Successor<'a>> {
    let is_new = |sheet: &&Contents| old.iter().all(|other| other.name != sheet.name);
    let renamed: Vec<_> = new.iter().filter(is_new).collect();
    let successor = |sheet: &Contents<'a>| {
        let likest = || {
            renamed
                .iter()
                .copied()
                .max_by_key(|other| sheet.texts.intersection(&other.texts).count())
        };
        let found = new.iter().find(|other| other.name == sheet.name).or_else(likest)?;
        let successor = Successor { name: found.name, keeps_columns: sheet.has_columns_in(found) };
        is_mostly_in(&sheet.texts, &found.texts).then_some((sheet.name, successor))
    };
    old.iter().filter_map(successor).collect()
}

type Texts<'a> = FxHashSet<&'a str>;

/// The distinct texts of a sheet, and of each of its columns.
struct Contents<'a> {
    name: &'a str,
    texts: Texts<'a>,
    columns: BTreeMap<u32, FxHashSet<(&'a str, &'a str)>>,
}

impl<'a> Contents<'a> {
    fn of(input: &'a Input) -> Vec<Contents<'a>> {
        let sheets = input.sheets.iter().map(|sheet| {
            let mut columns = BTreeMap::<_, FxHashSet<(&str, &str)>>::new();
            for row in sheet.rows.iter().take(COMPARED_ROWS) {
                // Two columns of small numbers have the same texts, but not beside the same
                // subjects.
                let longest = row
                    .cells
                    .iter()
                    .map(|cell| cell.text.as_str())
                    .max_by_key(|text| text.len())
                    .unwrap_or_default();
                for cell in &row.cells {
                    columns.entry(cell.column).or_default().insert((longest, &cell.text));
                }
            }
            Contents {
                name: &sheet.name,
                texts: columns.values().flatten().map(|pair| pair.1).collect(),
                columns,
            }
        });
        sheets.collect()
    }

    fn has_columns_in(&self, other: &Contents) -> bool {
        self.columns.iter().all(|(column, texts)| {
            other.columns.get(column).is_some_and(|now| is_mostly_in(texts, now))
        })
    }
}

fn is_mostly_in<T: Eq + std::hash::Hash>(some: &FxHashSet<T>, others: &FxHashSet<T>) -> bool {
    !some.is_empty() && some.intersection(others).count() * 2 >= some.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOAD: &str = "G1,Algebra,2,Ann\nG2,Biology,3,Bo\n";
    const BY_LETTER: &str = "[[answer]]\nsheet = \"old\"\ncolumns.\"column C\" = \"hours\"\n";
    const SKIP: &str = "[[answer]]\nsheets = [\"old\"]\nholds = \"nothing\"\n";
    const NAMES: &str = "[[answer]]\nsame = [\"Ann\", \"Dr Ann\"]\n";

    fn carried(name: &str, text: &str) -> Vec<String> {
        let input = |name, text: &str| Input::from_bytes(&[(name, text.as_bytes())]);
        let answers = [BY_LETTER, SKIP, NAMES]
            .map(|lines| Answer { lines: lines.into(), ..Answer::default() });
        carry(&answers, &input("old.csv", LOAD), &input(name, text))
            .into_iter()
            .map(|it| it.lines)
            .collect()
    }

    #[test]
    fn answers_follow_a_sheet_that_has_grown_and_has_another_name() {
        let grown = "G1,Algebra,2,Ann,new\nG3,Drawing,1,Cy,\nG2,Biology,3,Bo,\n";
        assert_eq!(
            carried("new.csv", grown),
            [BY_LETTER, SKIP, NAMES].map(|lines| lines.replace("old\"", "new\""))
        );
    }

    #[test]
    fn an_answer_by_letter_is_dropped_when_the_columns_move() {
        assert_eq!(carried("old.csv", "G1,Algebra,30,2,Ann\nG2,Biology,25,3,Bo\n"), [SKIP, NAMES]);
    }

    #[test]
    fn no_answer_holds_for_another_sheet_of_the_same_name() {
        assert!(carried("old.csv", "H1,Latin,2,Di\nH2,Music,3,Ed\n").is_empty());
    }
}
