//! Why there is no timetable and what would give one, as data.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::item::{Item, Rows};
use crate::export::Publication;
use crate::export::report::{Findings, ToldConflict, ToldNearest, ToldRepair};
use crate::model::{self, Column, Model};
use crate::words::{Phrase, phrase};
use crate::{explain, import};

/// Facts of the input that have no timetable, even with all its other facts taken away.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The cause in the input's language, followed by any defaults that the proof rests on.
    pub summary: String,
    /// The calendar, the rooms, the tree of groups and weighted rules are background, and are never
    /// among them.
    pub facts: Vec<Fact>,
    /// Whether it is known that taking away any one of the facts gives a timetable.
    pub minimal: bool,
    /// Alternatives, the least disruptive first.
    pub repairs: Vec<Repair>,
}

/// One statement of the input, which can be taken away by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// What it says.
    pub kind: FactKind,
    /// Where it is stated, as `result.json` has it: `Lessons!8:8`, `Lecturers!B4`, or a line of a
    /// file. A lesson that was joined from several rows has several.
    pub addresses: Vec<String>,
    /// What states it, in an input that was built in code.
    pub item: Option<Item>,
}

/// What a [`Fact`] says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FactKind {
    /// The lesson with this id is held. Its pins and its times are facts of their own.
    Lesson(String),
    /// The lesson with this id has pinned meetings.
    Pins(String),
    /// There are times that it cannot use.
    Unavailable(Holder),
    /// It can use only some times.
    Available(Holder),
    /// A hard rule of this name holds, such as `max per day`.
    Rule(String),
    /// The way between two buildings takes time.
    Travel(String, String),
}

/// Anything that has a name and times of its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Holder {
    /// A lesson, by its id.
    Lesson(String),
    /// A room.
    Room(String),
    /// A group.
    Group(String),
    /// A lecturer.
    Lecturer(String),
}

/// A change that ends a conflict. [`Input::repaired`](crate::Input::repaired) applies it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// What to do, in the input's language.
    pub summary: String,
    /// Whether the conflict's facts have been solved with it.
    pub checked: bool,
    /// Whether it gives up something that the input asks for, such as a meeting or a rule.
    pub removes: bool,
    /// There are none where the input has no cells that could say it, as a FET file has none.
    pub edits: Vec<Edit>,
    owner: Owner,
}

/// Sets one cell, or deletes a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// A cell such as `Lecturers!B4`, or a row such as `Rules!5:5`. A row past the last adds one.
    pub address: String,
    /// The header of the cell's column, such as `unavailable`. `None` deletes the row.
    pub column: Option<String>,
    /// What the cell holds, in the workbook's notation.
    pub before: String,
    /// What it is to hold. Empty clears it.
    pub after: String,
    /// What the row stands for, in an input that was built in code.
    pub item: Option<Item>,
}

/// Tells an input and its clones from all others, in which an address may mean something else.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Owner(Arc<()>);

impl Conflict {
    pub(super) fn all(publication: &Publication, rows: Rows, owner: &Owner) -> Vec<Conflict> {
        let found = publication.explanation.into_iter().flat_map(|it| &it.conflicts);
        let typed = |(found, told): (&explain::Conflict, ToldConflict)| Conflict {
            summary: told.summary,
            facts: found.facts.iter().map(|&it| Fact::of(it, publication.model, rows)).collect(),
            minimal: found.is_minimal,
            repairs: (found.repairs.iter().zip(told.repairs))
                .map(|(found, told)| Repair::of(found, told, rows, owner))
                .collect(),
        };
        found.zip(Findings::of(publication).conflicts).map(typed).collect()
    }
}

impl Fact {
    fn of(fact: model::Fact, model: &Model, rows: Rows) -> Fact {
        let kind = match fact {
            model::Fact::Lesson(id) => FactKind::Lesson(model.lessons[id].id.clone()),
            model::Fact::Pins(id) => FactKind::Pins(model.lessons[id].id.clone()),
            model::Fact::Closure(holder, at) => match model.closures(holder)[at].column {
                Column::Available => FactKind::Available(Holder::of(holder, model)),
                _ => FactKind::Unavailable(Holder::of(holder, model)),
            },
            model::Fact::Rule(id) => FactKind::Rule(model.rules[id].kind.name().to_owned()),
            model::Fact::Travel(at) => {
                FactKind::Travel(model.travel[at].from.clone(), model.travel[at].to.clone())
            }
        };
        let item = rows.item_of(&import::Place::of(model.origin_of(fact).0));
        Fact { kind, addresses: model.addresses_of(fact), item }
    }
}

impl Holder {
    pub(super) fn of(holder: model::Holder, model: &Model) -> Holder {
        let name = model.name_of(holder).to_owned();
        match holder {
            model::Holder::Lesson(_) => Holder::Lesson(name),
            model::Holder::Room(_) => Holder::Room(name),
            model::Holder::Group(_) => Holder::Group(name),
            model::Holder::Lecturer(_) => Holder::Lecturer(name),
        }
    }
}

impl Repair {
    /// All that a nearest timetable bends, as one repair.
    pub(super) fn of_nearest(
        found: &explain::Nearest,
        told: &ToldNearest,
        rows: Rows,
        owner: &Owner,
    ) -> Repair {
        Repair {
            summary: told.summary.clone(),
            checked: true,
            removes: told.removes,
            edits: found.edits.iter().map(|edit| Edit::of(edit, rows)).collect(),
            owner: owner.clone(),
        }
    }

    fn of(found: &explain::Repair, told: ToldRepair, rows: Rows, owner: &Owner) -> Repair {
        Repair {
            summary: told.summary,
            checked: found.is_checked,
            removes: found.removes(),
            edits: found.edits.iter().map(|edit| Edit::of(edit, rows)).collect(),
            owner: owner.clone(),
        }
    }
}

impl Edit {
    fn of(edit: &explain::Edit, rows: Rows) -> Edit {
        Edit {
            address: edit.address.clone(),
            column: edit.header.clone(),
            before: edit.before.clone(),
            after: edit.after.clone(),
            item: rows.item_at(&edit.address),
        }
    }
}

/// The edits of some repairs together, or what is wrong with them and the key of the advice.
pub(super) fn edits_of<'r>(
    repairs: impl IntoIterator<Item = &'r Repair>,
    owner: &Owner,
) -> Result<Vec<import::Edit>, (Phrase, &'static str)> {
    let mut values = BTreeMap::new();
    for Repair { summary, edits, owner: own, .. } in repairs {
        if !Arc::ptr_eq(&own.0, &owner.0) {
            return Err((phrase!("library.other_input", summary), "library.other_input_fix"));
        } else if edits.is_empty() {
            return Err((phrase!("library.no_edits", summary), "library.no_edits_fix"));
        }
        for Edit { address, after, .. } in edits {
            if *values.entry(address).or_insert(after) != after {
                return Err((phrase!("library.two_values", address), "library.two_values_fix"));
            }
        }
    }
    let edit = |(cell, value): (&String, &String)| import::Edit {
        cell: cell.clone(),
        value: Some(value.clone()),
    };
    Ok(values.into_iter().map(edit).collect())
}
