//! The published pages. They link to each other by relative paths and load nothing from the
//! network.

mod card;
mod changes;
mod faculty;
mod index;
mod plot;
mod quality;
mod week;

use askama::Template;
use rustc_hash::FxHashMap;

pub(crate) use plot::Plot;

use super::changes::Change;
use super::frame::STYLESHEET;
use super::schedules::{Schedules, Section, Tints};
use super::{File, Frame, Publication, Status, Words};
use crate::model::{Holder, Meeting, Model, Weeks};

/// The part of the pages' style that the desk shares.
pub(crate) const TIMETABLE_STYLE: &str = include_str!("../../../templates/site/timetable.css");

/// The other outputs that pages link to.
pub(super) struct Downloads {
    pub spreadsheets: Vec<&'static str>,
    pub calendars: bool,
}

/// What all pages are made from.
struct Site<'a> {
    publication: &'a Publication<'a>,
    model: &'a Model,
    meetings: &'a [Meeting],
    words: Words,
    schedules: &'a Schedules<'a>,
    downloads: Downloads,
    tints: Tints,
    week_labels: FxHashMap<Weeks, String>,
    changes: &'a [Change],
    /// The place in `changes` of each meeting that has one.
    changed: FxHashMap<usize, usize>,
    sections: Vec<(&'static str, String)>,
    /// The warning on every page of a partial timetable.
    warning: Option<String>,
}

/// A name, with the path of its page from the output folder, without extension. The path is empty
/// if it has none.
#[derive(Clone, Copy)]
struct Link<'a> {
    name: &'a str,
    path: &'a str,
}

/// The files of a solved timetable whose names do not depend on the input.
pub(super) fn fixed_paths(has_earlier: bool) -> impl Iterator<Item = &'static str> {
    let always = [super::INDEX, "style.css", "search.js", quality::PATH];
    always.into_iter().chain(has_earlier.then_some(changes::PATH))
}

pub(super) fn pages(
    publication: &Publication,
    schedules: &Schedules,
    changes: &[Change],
    downloads: Downloads,
) -> askama::Result<Vec<File>> {
    let site = Site::new(publication, schedules, changes, downloads);
    let mut files = vec![
        File::new(
            "style.css",
            [STYLESHEET, TIMETABLE_STYLE, include_str!("../../../templates/site/site.css")]
                .concat(),
        ),
        File::new("search.js", include_str!("../../../templates/site/search.js")),
    ];
    let concerned = changes::concerned(&site);
    files.extend(faculty::pages(&site)?);
    files.extend(week::pages(&site, &concerned)?);
    files.extend(quality::page(&site)?);
    files.extend(changes::page(&site, &concerned)?);
    files.push(index::page(&site)?);
    Ok(files)
}

impl<'a> Site<'a> {
    fn new(
        publication: &'a Publication,
        schedules: &'a Schedules,
        changes: &'a [Change],
        downloads: Downloads,
    ) -> Self {
        let (model, meetings, words) =
            (publication.model, &publication.timetable.meetings, publication.words());
        let mut week_labels = FxHashMap::default();
        for meeting in meetings {
            week_labels
                .entry(meeting.weeks)
                .or_insert_with(|| words.weeks(meeting.weeks, &model.calendar));
        }
        Site {
            publication,
            model,
            meetings,
            words,
            schedules,
            downloads,
            tints: Tints::for_lessons(&model.lessons),
            week_labels,
            changes,
            changed: changes
                .iter()
                .enumerate()
                .filter_map(|(at, change)| Some((change.meeting?, at)))
                .collect(),
            sections: sections(publication, schedules),
            warning: publication.warning(),
        }
    }

    fn frame(&self, title: String, root: &'static str) -> Frame<'_> {
        Frame {
            root,
            sections: &self.sections,
            inline_style: None,
            bent: self.publication.bent,
            ..Frame::standalone(self.model, title)
        }
    }

    fn link(&self, holder: Holder) -> Link<'a> {
        Link {
            name: self.model.name_of(holder),
            path: self.schedules.entry(holder).map_or("", |entry| &entry.path),
        }
    }
}

fn sections(publication: &Publication, schedules: &Schedules) -> Vec<(&'static str, String)> {
    let has = |section| schedules.section(section).next().is_some();
    let all = [
        (has(Section::Groups), "index.html#groups", "pages.all_groups"),
        (has(Section::Lecturers), "index.html#lecturers", "pages.all_lecturers"),
        (has(Section::Rooms), "index.html#rooms", "pages.all_rooms"),
        (has(Section::Groups), "faculty/1.html", "pages.faculty"),
        (publication.earlier.is_some(), changes::PATH, "pages.changes"),
        (quality::audit(publication).is_some(), quality::PATH, "pages.quality"),
        (publication.status != Status::Solved, super::report::PATH, "pages.report"),
    ];
    all.into_iter()
        .filter(|(shown, ..)| *shown)
        .map(|(_, path, key)| (path, publication.words().get(key)))
        .collect()
}

fn rendered(path: impl Into<String>, page: &impl Template) -> askama::Result<File> {
    Ok(File::new(path, page.render()?))
}
