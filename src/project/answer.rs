//! An answer to a question about the input.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::import::Question;
use crate::words::Words;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Answer {
    /// The lines of project file that give it.
    pub lines: String,
    /// By language. An answered question is not asked again, so its words cannot be had later.
    pub told: BTreeMap<String, Told>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Told {
    pub question: String,
    pub label: String,
}

impl Answer {
    /// `None` unless the question has such an option.
    pub fn to(question: &Question, option: usize) -> Option<Answer> {
        let choice = question.options.get(option)?;
        let told = |words: Words| Told {
            question: question.question.say(words),
            label: choice.label.say(words),
        };
        let told =
            Words::ALL.into_iter().map(|words| (words.tag().to_owned(), told(words))).collect();
        Some(Answer { lines: choice.lines.clone(), told })
    }

    pub fn told(&self, words: Words) -> Told {
        self.told.get(words.tag()).or(self.told.values().next()).cloned().unwrap_or_default()
    }

    /// Whether it says what a sheet holds, as a correction can too.
    pub fn says_what_is_in(&self, sheet: &str) -> bool {
        let name = serde_json::Value::from(sheet).to_string();
        let names_it = |line: &str| line.starts_with("sheet") && line.contains(&name);
        self.lines
            .split("[[answer]]")
            .any(|table| table.contains("\nholds = ") && table.lines().any(names_it))
    }
}
