//! What a run found.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};

use super::conflict::{Conflict, Holder, Repair};
use super::error::Error;
use super::input::Input;
use super::timetable::{Meeting, Timetable};
use crate::export::report::Findings;
use crate::export::{self, Formats, Publication, Status};
use crate::import;
use crate::job::{self, Options, Outcome};
use crate::model::{self, Earlier, Record};
use crate::project;
use crate::solve::progress::{Listener, Progress};

/// A timetable that passed the verifier, or the reasons why there is none with the fullest partial
/// one.
pub struct Solution<'a> {
    input: Cow<'a, Input>,
    earlier: Option<Earlier>,
    outcome: Outcome,
}

/// A timetable for the input with the gentlest changes that were found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nearest {
    /// Those changes. [`Input::repaired`] applies them.
    pub repair: Repair,
    /// A sentence for each thing that is bent, with all for whom it is.
    pub bent: Vec<String>,
    /// They have passed the verifier on the changed input.
    pub meetings: Vec<Meeting>,
}

impl Input {
    /// Makes a timetable, or proves that there is none. `on_progress` is called from any thread, a
    /// few times a second. To cancel, raise [`Options::stop`], there or anywhere else.
    pub fn solve(
        &self,
        options: &Options,
        on_progress: impl Fn(Progress) + Sync,
    ) -> Result<Solution<'_>, Error> {
        let records = options.from.as_deref().map(|path| project::timetable(path, &self.loaded));
        self.run(records.transpose().map_err(Error::of_timetable)?, options, &on_progress)
    }

    /// As [`solve`](Input::solve), changing `earlier` as little as possible. It takes the place of
    /// [`Options::from`].
    pub fn solve_from(
        &self,
        earlier: &Timetable,
        options: &Options,
        on_progress: impl Fn(Progress) + Sync,
    ) -> Result<Solution<'_>, Error> {
        self.run(Some(earlier.fitted_to(&self.loaded.model)), options, &on_progress)
    }

    fn run(
        &self,
        records: Option<Vec<Record>>,
        options: &Options,
        listener: Listener,
    ) -> Result<Solution<'_>, Error> {
        let input = match &options.around[..] {
            [] => Cow::Borrowed(self),
            timetables => Cow::Owned(self.around(timetables)?),
        };
        let model = &input.loaded.model;
        let earlier = records.map(|records| import::timetable::leniently(records, model));
        let outcome =
            job::run(model, earlier.as_ref(), options, listener).map_err(Error::internal)?;
        Ok(Solution { input, earlier, outcome })
    }
}

impl Solution<'_> {
    /// Whether it is a timetable, a proof that there is none, or neither.
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// What the unmet preferences cost in an average week. It is comparable only within one
    /// release.
    pub fn cost(&self) -> f64 {
        self.outcome.audit.cost.per_week(self.input.loaded.model.calendar.weeks)
    }

    /// The meetings that have a place, in the order of the lessons. Unless the status is
    /// [`Status::Solved`] they are only a draft.
    pub fn meetings(&self) -> Vec<Meeting> {
        let Publication { model, timetable, .. } = self.publication();
        meetings_of(timetable, model)
    }

    /// The lesson's id and the number of each meeting that has no place.
    pub fn unplaced(&self) -> Vec<(String, usize)> {
        let Publication { model, timetable, .. } = self.publication();
        let unplaced = timetable.unplaced(model).into_iter();
        unplaced.map(|(lesson, n)| (model.lessons[lesson].id.clone(), n)).collect()
    }

    /// The causes, if the status is [`Status::Impossible`]. With [`Options::first`] there is one,
    /// unshrunk and without repairs.
    pub fn conflicts(&self) -> Vec<Conflict> {
        Conflict::all(&self.publication(), self.input.rows(), &self.input.owner)
    }

    /// Whether the input with the first repair of each conflict has been solved and verified.
    pub fn first_repairs_suffice(&self) -> bool {
        self.outcome.explanation.as_ref().is_some_and(|explanation| explanation.is_complete)
    }

    /// Unless the input is solved or [`Options::first`] is set, the nearest timetable if one was
    /// found.
    pub fn nearest(&self) -> Option<Nearest> {
        let publication = self.publication();
        let (found, told) = publication.nearest().zip(Findings::of(&publication).nearest?)?;
        Some(Nearest {
            repair: Repair::of_nearest(found, &told, self.input.rows(), &self.input.owner),
            bent: told.bent,
            meetings: meetings_of(&found.timetable, &found.model),
        })
    }

    /// The lessons and then the people that the search fought over most, if the status is
    /// [`Status::Unknown`]. They prove nothing.
    pub fn suspects(&self) -> Vec<Holder> {
        let Publication { model, explanation, .. } = self.publication();
        let holders = explanation.into_iter().flat_map(|it| {
            let lessons = it.suspects.lessons.iter().map(|&id| model::Holder::Lesson(id));
            lessons.chain(it.suspects.people.iter().copied())
        });
        holders.map(|holder| Holder::of(holder, model)).collect()
    }

    /// The text of `result.json`: the meetings, and the conflicts with their repairs.
    pub fn to_json(&self) -> Result<String, Error> {
        let files = self.to_files(Formats::JSON)?;
        let result = files.iter().filter(|(path, _)| path == export::RESULT);
        Ok(result.map(|(_, bytes)| String::from_utf8_lossy(bytes)).collect())
    }

    /// The path and the contents of each file of the result. `/` parts the folders of a path.
    pub fn to_files(&self, formats: Formats) -> Result<Vec<(String, Vec<u8>)>, Error> {
        let outputs = export::outputs(&self.publication(), formats).map_err(Error::of_output)?;
        Ok(outputs.files.into_iter().map(|file| (file.path, file.bytes)).collect())
    }

    /// Replaces the result in a folder, and returns the file to open first.
    pub fn write(&self, folder: impl AsRef<Path>, formats: Formats) -> Result<PathBuf, Error> {
        self.written(folder.as_ref(), formats).map(|written| written.entry)
    }

    pub(crate) fn written(
        &self,
        folder: &Path,
        formats: Formats,
    ) -> Result<export::Written, Error> {
        export::write(&self.publication(), folder, formats, &self.input.loaded.files)
            .map_err(Error::of_output)
    }

    pub(crate) fn publication(&self) -> Publication<'_> {
        self.outcome.publication(&self.input.loaded.model, self.earlier.as_ref())
    }
}

fn meetings_of(timetable: &model::Timetable, model: &model::Model) -> Vec<Meeting> {
    let mut meetings: Vec<_> = timetable.meetings.iter().collect();
    meetings.sort_by_key(|meeting| (meeting.lesson, meeting.n));
    meetings.into_iter().map(|meeting| Meeting::of(meeting, model)).collect()
}

impl fmt::Debug for Solution<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Solution");
        fields.field("status", &self.status()).field("cost", &self.cost()).finish_non_exhaustive()
    }
}
