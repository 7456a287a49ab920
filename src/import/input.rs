//! An input held in memory, so that it can be read again with edits and corrections. Its files are
//! never changed.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::cells::{self, Sheet};
use super::edits::{self, Correction, Edit};
use super::project::Project;
use super::question::{Question, Topic};
use super::table::Holds;
use super::{
    Diagnostics, Loaded, Options, Place, Reader, Reading, files, reader_for, sheets, words,
};

use crate::words::Words;

/// An answer can raise a further question, but not for ever.
const MOST_ROUNDS: usize = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    /// The files that were opened, which no output may replace.
    pub paths: Vec<PathBuf>,
    /// Each has a name that no other has.
    pub sheets: Vec<Sheet>,
    project: Project,
    /// A FET file or an ITC instance, with its name and bytes. It is a whole input by itself.
    foreign: Option<(Reader, String, Vec<u8>)>,
    diagnostics: Diagnostics,
}

impl Input {
    /// Opens files and folders, and the files that a project file among them names.
    pub fn open(paths: &[PathBuf]) -> Input {
        let mut input = Input::default();
        let mut paths = files::expand(paths, &mut input.diagnostics);
        for path in paths.clone().iter().filter(|path| files::is_project(path)) {
            let Some(bytes) = files::read(path, &mut input.diagnostics) else { continue };
            input.add_project(&path.display().to_string(), &bytes);
            let folder = path.parent().unwrap_or(Path::new(""));
            let named: Vec<_> = input.project.files.iter().map(|file| folder.join(file)).collect();
            paths.extend(files::expand(&named, &mut input.diagnostics));
        }
        input.paths = files::each_once(paths);
        for path in input.paths.clone().iter().filter(|path| !files::is_project(path)) {
            if let Some(bytes) = files::read(path, &mut input.diagnostics) {
                input.add_file(&path.display().to_string(), &bytes);
            }
        }
        input
    }

    /// Takes files by their names and contents. It opens nothing, not even what a project file
    /// names.
    pub fn from_bytes(files: &[(&str, &[u8])]) -> Input {
        let mut input = Input::default();
        let (projects, others): (Vec<_>, Vec<_>) =
            files.iter().partition(|(name, _)| files::is_project(Path::new(name)));
        projects.into_iter().for_each(|&(name, bytes)| input.add_project(name, bytes));
        others.into_iter().for_each(|&(name, bytes)| input.add_file(name, bytes));
        input
    }

    /// Takes tables that a program has filled, under the name of a file.
    pub fn from_tables(file: &str, tables: &[super::BuiltTable]) -> Input {
        let mut diagnostics = Diagnostics::default();
        let filled = tables.iter().filter(|table| !table.rows.is_empty());
        let sheets = filled.map(|table| table.sheet(file, &mut diagnostics)).collect();
        Input { sheets, diagnostics, ..Input::default() }
    }

    /// The files that were opened, but for the project file.
    pub fn tables(&self) -> impl Iterator<Item = &Path> {
        self.paths.iter().map(PathBuf::as_path).filter(|path| !files::is_project(path))
    }

    /// The names and contents that `from_bytes` needs in order to give what `open` does.
    pub fn contents(paths: &[PathBuf]) -> Result<Vec<(String, Vec<u8>)>, Diagnostics> {
        let input = Input::open(paths);
        let (paths, mut diagnostics) = (&input.paths, input.diagnostics.clone());
        let name =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let files = paths
            .iter()
            .filter_map(|path| Some((name(path), files::read(path, &mut diagnostics)?)))
            .collect();
        if diagnostics.has_errors() {
            Err(diagnostics.in_language(&input.language()))
        } else {
            Ok(files)
        }
    }

    /// States a setting, in place of what the sheets or the project file say.
    pub fn set(&mut self, key: &str, value: &str) {
        self.project.set(key, value);
    }

    /// Adds the `lines` of an answer to a question, as if they ended the project file.
    pub fn answer(&mut self, lines: &str) {
        self.project.answer(Project::read("", lines.as_bytes(), &mut self.diagnostics));
    }

    /// Reads every sheet as a table and asks nothing new, so that a timetable made from such a
    /// reading still fits.
    pub fn read_as_before(&mut self) {
        self.project.is_as_before = true;
        self.project.namesakes.are_different = true;
    }

    fn add_project(&mut self, name: &str, bytes: &[u8]) {
        if !self.project.settings.file.is_empty() {
            self.diagnostics.error(
                Place::file(name),
                "input.two_projects",
                "input.two_projects_fix",
            );
        }
        self.project = Project::read(name, bytes, &mut self.diagnostics);
    }

    fn add_file(&mut self, name: &str, bytes: &[u8]) {
        let reader = reader_for(bytes);
        if self.foreign.is_some() || (reader.is_some() && !self.sheets.is_empty()) {
            let what = "input.foreign_not_alone";
            return self.diagnostics.error(Place::file(name), what, "input.foreign_not_alone_fix");
        }
        if let Some(reader) = reader {
            return self.foreign = Some((reader, name.to_owned(), bytes.to_vec()));
        }
        let mut taken: FxHashSet<_> =
            self.sheets.iter().map(|sheet| sheet.name.to_lowercase()).collect();
        for mut sheet in cells::read_file(name, bytes, self.project.encoding, &mut self.diagnostics)
        {
            // An address names no file, so two sheets of one name would be one to it.
            let stem = sheet.name.clone();
            for count in 2.. {
                if taken.insert(sheet.name.to_lowercase()) {
                    break;
                }
                sheet.name = format!("{stem} ({count})");
            }
            self.sheets.push(sheet);
        }
    }

    /// The model of the input as it is after some edits and corrections.
    pub fn build(
        &self,
        options: &Options,
        edits: &[Edit],
        corrections: &[Correction],
    ) -> Result<Loaded, Diagnostics> {
        let Reading { model, diagnostics, timetable, .. } = self.read(options, edits, corrections);
        if diagnostics.has_errors() {
            Err(diagnostics)
        } else {
            Ok(Loaded { model, diagnostics, files: self.paths.clone(), around_files: 0, timetable })
        }
    }

    /// As `build`, with how each sheet was read, which is known also where there are errors.
    pub fn read(&self, options: &Options, edits: &[Edit], corrections: &[Correction]) -> Reading {
        let mut reading = self.blank_reading();
        match &self.foreign {
            _ if reading.diagnostics.has_errors() => reading.model.language = self.language(),
            Some((read, name, bytes)) => {
                if !edits.is_empty() || !self.project.settings.file.is_empty() {
                    let what = "input.foreign_edited";
                    reading.diagnostics.error(Place::file(name), what, "input.foreign_edited_fix");
                }
                reading.model =
                    read(name, bytes, options, &mut reading.diagnostics).unwrap_or_default();
                if !reading.diagnostics.has_errors() {
                    reading.model.state_summed_sizes();
                }
                reading.counts.rows = reading.model.lessons.len();
            }
            None => {
                let sheets = edits::apply(&self.sheets, edits, &mut reading.diagnostics);
                reading = self.read_with_likeliest_answers(&sheets, corrections, &reading);
                // A repair may delete the last lesson, and what it leaves must still be readable.
                if edits.is_empty() {
                    require_lessons(&mut reading);
                }
            }
        }
        reading.diagnostics.words = Words::of(&reading.model.language);
        reading.model.assumed = reading.diagnostics.assumed().cloned().collect();
        let calendar = &mut reading.model.calendar;
        calendar.weekdays = calendar.days.iter().map(|day| words::weekday(day)).collect();
        reading
    }

    /// The `language` setting of an input that could be opened only in part.
    fn language(&self) -> String {
        let mut reading = Reading::default();
        sheets::read(
            &self.sheets.iter().map(Cow::Borrowed).collect::<Vec<_>>(),
            &self.project,
            &[],
            &mut reading,
        );
        reading.model.language
    }

    fn blank_reading(&self) -> Reading {
        Reading {
            diagnostics: self.diagnostics.clone(),
            project: self.project.text.clone(),
            ..Reading::default()
        }
    }

    /// Reads again with the likeliest answers until nothing is left to ask, so that the draft works
    /// as it stands and no error is shown that only comes of a question being open.
    fn read_with_likeliest_answers(
        &self,
        sheets: &[Cow<Sheet>],
        corrections: &[Correction],
        blank: &Reading,
    ) -> Reading {
        let (mut project, mut asked) = (Cow::Borrowed(&self.project), Vec::<Question>::new());
        let mut guessed_layouts = None;
        let mut round = 0;
        loop {
            round += 1;
            let mut reading = blank.clone();
            sheets::read(sheets, &project, corrections, &mut reading);
            let mut open = reading.diagnostics.take_questions();
            open.retain(|it| !project.is_as_before || it.topic == Topic::Columns);
            let first_topic = open.iter().map(|question| question.topic).min();
            let new: Vec<_> = open
                .into_iter()
                .filter(|it| Some(it.topic) == first_topic && !asked.contains(it))
                .collect();
            let is_last = new.is_empty() || round == MOST_ROUNDS;
            if first_topic == Some(Topic::Columns) {
                guessed_layouts.get_or_insert_with(|| reading.layouts.clone());
            }
            for question in &new {
                let answer = Project::read(
                    "",
                    question.options[0].lines.as_bytes(),
                    &mut Diagnostics::default(),
                );
                project.to_mut().answer(answer);
            }
            asked.extend(new);
            if is_last {
                let mut merged: Vec<Question> = Vec::new();
                for question in asked {
                    if !merged.iter_mut().any(|earlier| earlier.take_in(&question)) {
                        merged.push(question);
                    }
                }
                merged.into_iter().for_each(|question| reading.diagnostics.ask(question));
                reading.layouts = guessed_layouts.unwrap_or(reading.layouts);
                return reading;
            }
        }
    }
}

fn require_lessons(reading: &mut Reading) {
    if reading.model.lessons.is_empty() && !reading.diagnostics.has_errors() {
        let layout = reading.layouts.iter().find(|layout| layout.holds == Holds::Lessons);
        let place =
            layout.map(|it| Place { sheet: Some(it.sheet.clone()), ..Place::file(&it.file) });
        let fix = "input.no_lessons_fix";
        reading.diagnostics.error(place.unwrap_or_default(), "input.no_lessons", fix);
    }
}
