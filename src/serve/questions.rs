//! What the reading of the input asks, and what the user has answered so far.

use serde::Serialize;

use super::desk::Shown;
use super::places::Places;
use crate::import::Question;
use crate::project::Told;

/// The rest come up as these are answered.
const QUESTIONS: usize = 30;

#[derive(Serialize)]
pub(super) struct Questions {
    questions: Vec<Asked>,
    question_count: usize,
    answers: Vec<Told>,
}

#[derive(Serialize)]
struct Asked {
    question: String,
    /// The likeliest first. The page answers with an option's place, and never sees its lines.
    options: Vec<String>,
    #[serde(flatten)]
    places: Places,
}

pub(super) fn of(shown: &Shown) -> Questions {
    let (open, words) = (shown.work.reading.diagnostics.questions(), shown.words());
    let asked = |question: &Question| Asked {
        question: question.question.say(words),
        options: question.options.iter().map(|option| option.label.say(words)).collect(),
        places: Places::of(&question.places),
    };
    Questions {
        questions: open.iter().take(QUESTIONS).map(asked).collect(),
        question_count: open.len(),
        answers: shown.work.version.answers.iter().map(|answer| answer.told(words)).collect(),
    }
}
