//! One state of the work, as `horarium-project.json` holds it. Large parts are files of their own
//! that it names.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Answer;
use crate::import::{Correction, Edit};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Version {
    /// What made this version from the one before, in words.
    pub change: String,
    /// Chosen on the desk. It replaces the input's setting.
    pub language: Option<String>,
    /// Copies of the user's files.
    pub inputs: Vec<Stored>,
    /// They may be lists, grids and so on. Inputs that an earlier release took in were all read as
    /// tables.
    pub has_shapes: bool,
    pub skip_unsupported: bool,
    /// Values in the notation of the Settings sheet, which replace the input's.
    pub settings: BTreeMap<String, String>,
    /// What the user has said to the questions about the input, in the order given.
    pub answers: Vec<Answer>,
    pub corrections: Vec<Correction>,
    pub repairs: Vec<Repair>,
    /// The `result.json` of the last run that solved.
    pub timetable: Option<Stored>,
    /// That run's cost against its steps.
    pub trace: Option<Stored>,
    /// What was done to that timetable by hand.
    pub adjustments: Vec<Adjustment>,
    /// The pins that the run could not keep, in words.
    pub released: Vec<String>,
    /// The timetable as it was before the input was last replaced. Changes are listed against it.
    pub baseline: Option<Stored>,
    /// The last run, if it did not solve.
    pub failure: Option<Failure>,
}

/// A file in the project's `files` folder. Its content never changes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stored {
    /// What the user or the program calls it.
    pub name: String,
    pub file: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Failure {
    pub result: Stored,
    pub report: Stored,
    /// The `result.json` of the nearest timetable, if the run found one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nearest: Option<Stored>,
    /// Whether the input has changed since, so that the repairs on offer no longer fit it.
    pub outdated: bool,
}

/// A conflict as `result.json` has it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Conflict {
    pub summary: String,
    /// The summary without what was assumed. An older result has none.
    pub reason: Option<String>,
    pub facts: Vec<String>,
    pub repairs: Vec<Repair>,
}

/// The nearest timetable as `result.json` has it, without its meetings.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Nearest {
    #[serde(flatten)]
    pub repair: Repair,
    pub bent: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Repair {
    pub summary: String,
    pub edits: Vec<Edit>,
}

/// One meeting of the stored timetable, by the id and number that it has there.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Adjustment {
    pub lesson: String,
    pub n: usize,
    pub pinned: bool,
    pub moved_to: Option<Destination>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Destination {
    pub day: String,
    /// Counted from 1.
    pub period: usize,
    /// The period's bell or name, by which it is found again when periods are added or removed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    pub weeks: Vec<usize>,
    pub rooms: Vec<String>,
    pub lecturers: Vec<String>,
}

impl Version {
    /// Every file that this version needs.
    pub fn stored(&self) -> impl Iterator<Item = &Stored> {
        let failure = self
            .failure
            .iter()
            .flat_map(|it| [&it.report, &it.result].into_iter().chain(&it.nearest));
        self.inputs
            .iter()
            .chain(&self.timetable)
            .chain(&self.trace)
            .chain(&self.baseline)
            .chain(failure)
    }

    /// Whether both give the same model.
    pub fn reads_like(&self, other: &Version) -> bool {
        (&self.inputs, &self.corrections, &self.repairs)
            == (&other.inputs, &other.corrections, &other.repairs)
            && (&self.language, &self.settings, &self.answers)
                == (&other.language, &other.settings, &other.answers)
            && (self.skip_unsupported, self.has_shapes)
                == (other.skip_unsupported, other.has_shapes)
    }

    /// The same with a changed input, for which the last report no longer speaks.
    pub fn with_outdated_report(mut self) -> Version {
        self.failure.iter_mut().for_each(|failure| failure.outdated = true);
        self
    }
}
