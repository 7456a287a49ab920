//! Files before they are read as an input.

use std::path::PathBuf;
use std::sync::Arc;

use super::item::Rows;
use crate::import::{self, Diagnostics, Loaded};

/// The contents of an input's files, to be read with options or with answers to its questions.
///
/// [`Input::load`](crate::Input::load) and [`Input::from_bytes`](crate::Input::from_bytes) are
/// enough where neither is needed.
///
/// ```
/// use horarium::{ErrorKind, Input, Source};
///
/// let load = "CS-1,Algebra,2,Dr. Ann Lee\nCS-2,Optics,3,Dr. Bo Wu\nCS-1,Logic,1,Dr. Bo Wu\n";
/// let mut source = Source::from_bytes([("load.csv", load)]);
/// let error = Input::from_source(&source).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Question);
///
/// for likeliest in error.diagnostics().iter().filter_map(|it| it.choices.first()) {
///     source.answer(&likeliest.lines);
/// }
/// let input = Input::from_source(&source)?;
/// # Ok::<(), horarium::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    cells: Arc<import::Input>,
    options: import::Options,
    /// Those of the repairs that were applied, in order.
    edits: Vec<import::Edit>,
    pub(super) rows: Rows,
}

impl Source {
    /// Opens workbooks, CSV files, folders of them, a project file, a FET or an ITC file. What
    /// cannot be opened is reported on reading. The desk's project folder holds its own answers,
    /// and is for [`Input::load`](crate::Input::load).
    pub fn open(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Source {
        let paths: Vec<PathBuf> = paths.into_iter().map(Into::into).collect();
        Source::new(import::Input::open(&paths), Rows::Read)
    }

    /// Takes files by their names and contents, and opens nothing, not even what a project file
    /// names. A CSV file's name is its sheet's, such as `Lessons.csv`, and a project file's ends
    /// in `.toml`.
    pub fn from_bytes(
        files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> Source {
        let files: Vec<_> = files.into_iter().collect();
        let named: Vec<_> = files.iter().map(|file| (file.0.as_ref(), file.1.as_ref())).collect();
        Source::new(import::Input::from_bytes(&named), Rows::Read)
    }

    /// Answers a question with the [`lines`](crate::Choice::lines) of one of its choices.
    pub fn answer(&mut self, lines: &str) -> &mut Source {
        Arc::make_mut(&mut self.cells).answer(lines);
        self
    }

    /// Whether to go on without what a FET file states and Horarium does not support.
    pub fn skip_unsupported(&mut self, skip: bool) -> &mut Source {
        self.options.skip_unsupported = skip;
        self
    }

    pub(super) fn new(cells: import::Input, rows: Rows) -> Source {
        let options = import::Options::default();
        Source { cells: Arc::new(cells), options, edits: Vec::new(), rows }
    }

    pub(super) fn edited(&self, edits: Vec<import::Edit>) -> Source {
        Source { edits: [self.edits.clone(), edits].concat(), ..self.clone() }
    }

    pub(super) fn read(&self) -> Result<Loaded, Diagnostics> {
        self.cells.build(&self.options, &self.edits, &[])
    }
}
