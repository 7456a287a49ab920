//! A version's input as it is read: its files with the desk's settings, answers, corrected columns
//! and repairs.

use std::sync::Arc;

use super::{Files, ProjectError, Version};
use crate::import::{self, Diagnostics, Edit, Input, Layout};
use crate::model::{Calendar, Model, Record};

#[derive(Default)]
pub(crate) struct Reading {
    /// `None` without input, and while it has errors.
    pub model: Option<Arc<Model>>,
    pub diagnostics: Diagnostics,
    /// The cells as the user wrote them, and what each sheet and column was taken for.
    pub input: Input,
    pub layouts: Vec<Layout>,
    /// The name and the calendar as far as they could be read, also where there are errors.
    pub name: String,
    pub calendar: Calendar,
    /// Settings that would hold all the times that the input names.
    pub proposed: Vec<(&'static str, String)>,
    /// The timetable that the input itself states, if it is a list or a grid.
    pub timetable: Vec<Record>,
}

impl Reading {
    pub(super) fn of(version: &Version, files: &Files) -> Result<Reading, ProjectError> {
        if version.inputs.is_empty() {
            return Ok(Reading::default());
        }
        Ok(Reading::of_input(open(version, files)?, version))
    }

    /// `input` is what `open` gives for the version.
    pub(super) fn of_input(mut input: Input, version: &Version) -> Reading {
        let import::Reading { model, diagnostics, layouts, proposed, timetable, .. } =
            read(&mut input, version);
        let (name, calendar) = (model.name.clone(), model.calendar.clone());
        let model = (!diagnostics.has_errors()).then(|| Arc::new(model));
        Reading { model, diagnostics, input, layouts, name, calendar, proposed, timetable }
    }

    /// The header of a sheet's column.
    pub fn header(&self, sheet: &str, column: u32) -> Option<&str> {
        let mut headings =
            self.layouts.iter().filter(|layout| layout.sheet == sheet).flat_map(|it| &it.headings);
        headings.find(|heading| heading.index == column).map(|heading| heading.header.as_str())
    }
}

/// The cells of a version's files.
pub(super) fn open(version: &Version, files: &Files) -> Result<Input, ProjectError> {
    let contents =
        version.inputs.iter().map(|stored| files.read(stored)).collect::<Result<Vec<_>, _>>()?;
    let named: Vec<_> = version
        .inputs
        .iter()
        .zip(&contents)
        .map(|(stored, bytes)| (&*stored.name, &bytes[..]))
        .collect();
    Ok(Input::from_bytes(&named))
}

/// Gives the input the version's settings and answers, and reads it.
pub(super) fn read(input: &mut Input, version: &Version) -> import::Reading {
    if !version.has_shapes {
        input.read_as_before();
    }
    version.settings.iter().for_each(|(key, value)| input.set(key, value));
    version.answers.iter().for_each(|answer| input.answer(&answer.lines));
    let edits: Vec<Edit> =
        version.repairs.iter().flat_map(|repair| &repair.edits).cloned().collect();
    let options = import::Options { skip_unsupported: version.skip_unsupported };
    let mut reading = input.read(&options, &edits, &version.corrections);
    reading.model.language = version.language.clone().unwrap_or(reading.model.language);
    reading.diagnostics = reading.diagnostics.in_language(&reading.model.language);
    reading
}
