//! The list of changes since the earlier timetable: the whole on a page, and each one's own part
//! under their week.

use askama::Template;
use rustc_hash::FxHashMap;

use super::{Link, Site, rendered};
use crate::export::changes::{ChangeLine, renamed_text};
use crate::export::schedules::Section;
use crate::export::{File, Frame, Words};
use crate::model::Holder;

pub(super) const PATH: &str = "changes.html";

/// The places in the list of changes that concern each group, lecturer and room.
pub(super) type Concerned = FxHashMap<Holder, Vec<usize>>;

#[derive(Template)]
#[template(path = "site/change_list.html")]
pub(super) struct ChangeList {
    words: Words,
    rows: Vec<ChangeLine>,
}

#[derive(Template)]
#[template(path = "site/changes.html")]
struct ChangesPage<'a> {
    frame: Frame<'a>,
    list: ChangeList,
    renamed: Vec<String>,
    concerned: Vec<(String, Vec<Link<'a>>)>,
}

impl ChangeList {
    pub fn of(site: &Site, chosen: impl Iterator<Item = usize>) -> Self {
        let rows = chosen.map(|at| site.changes[at].line(site.words, &site.model.calendar));
        ChangeList { words: site.words, rows: rows.collect() }
    }
}

/// A change concerns whoever had the meeting before or has it now.
pub(super) fn concerned(site: &Site) -> Concerned {
    let named: FxHashMap<_, _> = site
        .schedules
        .entries
        .iter()
        .map(|entry| ((entry.section as usize, entry.name), entry.holder))
        .collect();
    let mut concerned = Concerned::default();
    for (at, change) in site.changes.iter().enumerate() {
        let records = change.before().into_iter().chain(change.after());
        let lists = records.flat_map(|record| {
            [&record.groups, &record.lecturers, &record.rooms].into_iter().zip(Section::ALL)
        });
        let names = lists.flat_map(|(names, section)| {
            names.iter().map(move |name| (section as usize, name.as_str()))
        });
        let holders = names.filter_map(|name| named.get(&name)).flat_map(|&holder| match holder {
            Holder::Group(group) => {
                site.schedules.sharing(group).iter().copied().map(Holder::Group).collect()
            }
            other => vec![other],
        });
        for holder in holders {
            let own = concerned.entry(holder).or_default();
            if own.last() != Some(&at) {
                own.push(at);
            }
        }
    }
    concerned
}

pub(super) fn page(site: &Site, concerned: &Concerned) -> askama::Result<Option<File>> {
    let Some(earlier) = site.publication.earlier else { return Ok(None) };
    let lists = Section::ALL.into_iter().map(|section| {
        let entries =
            site.schedules.section(section).filter(|entry| concerned.contains_key(&entry.holder));
        let links: Vec<Link> = entries.map(|entry| site.link(entry.holder)).collect();
        (section.title(site.words), links)
    });
    let page = ChangesPage {
        frame: site.frame(site.words.get("pages.changes"), ""),
        list: ChangeList::of(site, 0..site.changes.len()),
        renamed: earlier.renamed.iter().map(|it| renamed_text(it, site.words)).collect(),
        concerned: lists.filter(|(_, links)| !links.is_empty()).collect(),
    };
    rendered(PATH, &page).map(Some)
}
