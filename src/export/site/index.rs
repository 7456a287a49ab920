//! The entry page: every group, lecturer and room, with a search box, and whatever has no place.

use askama::Template;

use super::{Site, rendered};
use crate::export::schedules::{Entry, Section};
use crate::export::{File, Frame, INDEX, joined};

#[derive(Template)]
#[template(path = "site/index.html")]
struct IndexPage<'a> {
    frame: Frame<'a>,
    warning: Option<&'a str>,
    facts: String,
    changes: Option<String>,
    assumed: Vec<String>,
    lists: Vec<List<'a>>,
    spreadsheets: &'a [&'static str],
    unplaced: Vec<[String; 4]>,
}

struct List<'a> {
    id: &'static str,
    title: String,
    entries: Vec<&'a Entry<'a>>,
}

pub(super) fn page(site: &Site) -> askama::Result<File> {
    let list = |section: Section| List {
        id: section.name(),
        title: section.title(site.words),
        entries: site.schedules.section(section).collect(),
    };
    let mut frame = site.frame(String::new(), "");
    frame.title.clone_from(&frame.site);
    let page = IndexPage {
        frame,
        warning: site.warning.as_deref(),
        facts: facts(site),
        changes: (!site.changes.is_empty())
            .then(|| site.words.count("pages.changes_count", site.changes.len())),
        assumed: site.publication.assumed(),
        lists: Section::ALL.into_iter().map(list).filter(|list| !list.entries.is_empty()).collect(),
        spreadsheets: &site.downloads.spreadsheets,
        unplaced: unplaced(site),
    };
    rendered(INDEX, &page)
}

fn facts(site: &Site) -> String {
    let (words, calendar) = (site.words, &site.model.calendar);
    let start = calendar
        .start
        .map(|date| words.about("pages.first_week", date.format(&words.get("pages.date_format"))));
    let weeks = if calendar.weeks > 1 {
        words.count("common.weeks", calendar.weeks)
    } else {
        String::new()
    };
    joined(
        [words.count("common.meetings", site.meetings.len()), weeks, start.unwrap_or_default()],
        " · ",
    )
}

/// The subject, groups, lecturers and number of missing meetings of each lesson that has any.
fn unplaced(site: &Site) -> Vec<[String; 4]> {
    let model = site.model;
    let unplaced = site.publication.timetable.unplaced(model);
    let row = |meetings: &[(crate::model::LessonId, usize)]| {
        let lesson = &model.lessons[meetings[0].0];
        let teams = lesson
            .teams
            .iter()
            .map(|team| joined(team.iter().map(|&id| &model.lecturers[id].name), ", "));
        [
            joined([&lesson.subject, &lesson.kind], ", "),
            joined(lesson.groups.iter().map(|&id| &model.groups[id].name), ", "),
            joined(teams, " / "),
            meetings.len().to_string(),
        ]
    };
    unplaced.chunk_by(|a, b| a.0 == b.0).map(row).collect()
}
