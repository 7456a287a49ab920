//! Replaces the input with a newer one, and keeps as much of the work as still applies.

use super::carry::carry;
use super::solve::store_result;
use super::{Files, ProjectError, Reading, Stored, Version, Work, reading};
use crate::import::Correction;

impl Work {
    /// The work with other input files. Its timetable becomes the one that changes are listed
    /// against.
    pub fn with_inputs(
        &self,
        inputs: Vec<Stored>,
        change: String,
        files: &Files,
    ) -> Result<Work, ProjectError> {
        let mut version = Version {
            change,
            inputs,
            has_shapes: true,
            failure: None,
            released: Vec::new(),
            ..self.version.clone()
        };
        let input = reading::open(&version, files)?;
        if version.inputs != self.version.inputs {
            // A repair edits cells by their addresses, which mean something else in another file.
            version.repairs.clear();
            version.answers = carry(&version.answers, &self.reading.input, &input);
        }
        if let Some(plan) = &self.plan {
            match plan.publication() {
                Some(publication) => version.baseline = Some(store_result(&publication, files)?),
                None => version.baseline = version.baseline.or_else(|| version.timetable.clone()),
            }
        }
        // Which columns there are depends on the answers, so corrections are judged by a reading.
        let mut reading = Reading::of_input(input, &version);
        let count = version.corrections.len();
        version.corrections.retain(|correction| self.still_fits(correction, &reading));
        if version.corrections.len() < count {
            reading = Reading::of(&version, files)?;
        }
        Work::with_reading(version, reading.into(), files)
    }

    /// A correction names its column by place, so it holds only while the same header stands there.
    fn still_fits(&self, Correction { sheet, column, .. }: &Correction, new: &Reading) -> bool {
        column.is_none_or(|column| self.reading.header(sheet, column) == new.header(sheet, column))
    }
}

impl Version {
    /// The input alone, for a new term.
    pub fn without_timetable(self) -> Version {
        let Version {
            change,
            language,
            inputs,
            has_shapes,
            skip_unsupported,
            settings,
            answers,
            corrections,
            repairs,
            ..
        } = self;
        let blank = Version::default();
        Version {
            change,
            language,
            inputs,
            has_shapes,
            skip_unsupported,
            settings,
            answers,
            corrections,
            repairs,
            ..blank
        }
    }
}
