//! The sheets of lecturers and groups, and the names of both that only the lessons mention.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Builder;
use super::audiences::join_origin;
use super::entry::{Entry, Field};
use super::names::{Names, distinct};
use crate::import::Diagnostics;
use crate::import::table::{Holds, Role};
use crate::import::text::{did_you_mean, look_key, number, shown};
use crate::model::{Calendar, Closure, Column, Group, GroupId, Lecturer, LecturerId};
use crate::words::{Phrase, phrase};

/// What a row of a sheet of names turns out to be.
pub(super) enum Listing {
    New(String),
    /// More about the name with this number.
    Again(u32),
}

impl<'a> Builder<'a> {
    pub(super) fn read_lecturers(&mut self) {
        for entry in self.entries(Holds::Lecturers) {
            let Some(listing) = self.list(entry) else { continue };
            let closures = self.closures(entry);
            let model = &mut self.model;
            match listing {
                Listing::New(name) => {
                    model.lecturers.push(Lecturer { name, closures, origin: entry.origin() })
                }
                Listing::Again(id) => add_closures(
                    &mut model.lecturers[LecturerId(id)].closures,
                    closures,
                    &model.calendar,
                ),
            }
        }
    }

    pub(super) fn read_groups(&mut self) {
        let mut listed = Vec::new();
        for entry in self.entries(Holds::Groups) {
            let Some(listing) = self.list(entry) else { continue };
            let (size, closures) =
                (self.headcount(entry.meant(Column::Size)), self.closures(entry));
            match listing {
                Listing::New(name) => {
                    let split = entry
                        .meant(Column::Split)
                        .map(|it| self.splits.spelling(&it.name()))
                        .unwrap_or_default();
                    self.model.groups.push(Group {
                        name,
                        size,
                        part_of: Vec::new(),
                        split,
                        closures,
                        origin: entry.origin(),
                    });
                    listed.push(entry);
                }
                Listing::Again(id) => {
                    let group = &mut self.model.groups[GroupId(id)];
                    group.size = group.size.or(size);
                    add_closures(&mut group.closures, closures, &self.model.calendar);
                }
            }
        }
        for (at, entry) in listed.into_iter().enumerate() {
            let Some(field) = entry.field(Column::PartOf) else { continue };
            let parents = self.names_in(field, field.text(), Column::Groups);
            self.model.groups[at].part_of =
                distinct(parents.iter().map(|name| self.group_named(name, field)).collect());
        }
    }

    /// Enters a row's name, and its code if it has one.
    pub(super) fn list(&mut self, entry: Entry<'a>) -> Option<Listing> {
        self.check_cells(entry);
        let holds = entry.table().layout.holds;
        let (field, code) = match (entry.field(Column::Name), entry.meant(Role::Code)) {
            // On a timetable a room goes by its short code, and a person by their name.
            (name, Some(code))
                if name.is_none() || (holds == Holds::Rooms && number(code.text()).is_none()) =>
            {
                (code, name)
            }
            (_, code) => (self.required(entry, Column::Name)?, code),
        };
        let mut name = self.name(field).into_owned();
        if self.repeats_another_file(&name, entry) {
            return None;
        }
        let (names, diagnostics) = self.registry(holds);
        if let Some(id) = names.exactly(&name) {
            let is_namesake = |code: &Field| {
                holds != Holds::Rooms && names.has_code(id) && names.find(&code.name()) != Some(id)
            };
            match code.filter(is_namesake) {
                Some(code) => name = format!("{name} ({})", code.name()),
                None => {
                    return report_repeat(field, entry, diagnostics).then_some(Listing::Again(id));
                }
            }
        }
        if let Some(id) = names.exactly(&name) {
            return Some(Listing::Again(id));
        }
        let id = names.add(&name);
        names.list_all();
        code.into_iter().for_each(|code| names.add_code(&code.name(), id));
        warn_of_twin(names, id, &name, field, diagnostics);
        Some(Listing::New(name))
    }

    /// Enters a column's types, features or buildings, the commonest spelling first, so that
    /// sorting the rows renames none.
    pub(super) fn spell(&mut self, holds: Holds, column: Column) {
        let mut uses: FxHashMap<Cow<str>, (usize, Field)> = FxHashMap::default();
        for field in self.entries(holds).flat_map(|entry| entry.fields(column)) {
            let count = |name| uses.entry(name).or_insert((0, field)).0 += 1;
            if column == Column::Features {
                field.labels().for_each(count)
            } else {
                [field.name()].into_iter().for_each(count)
            }
        }
        let mut uses: Vec<_> =
            uses.into_iter().filter(|(name, (_, field))| !field.is_placeholder(name)).collect();
        uses.sort_by(|one, other| (other.1.0, &one.0).cmp(&(one.1.0, &other.0)));
        let names = if column == Column::Building { &mut self.buildings } else { &mut self.labels };
        for (name, (_, field)) in uses {
            if names.find(&name).is_none() {
                let id = names.add(&name);
                warn_of_twin(names, id, &name, field, &mut self.diagnostics);
            }
        }
    }

    fn registry(&mut self, holds: Holds) -> (&mut Names, &mut Diagnostics) {
        let names = match holds {
            Holds::Rooms => &mut self.rooms,
            Holds::Groups => &mut self.groups,
            _ => &mut self.lecturers,
        };
        (names, &mut self.diagnostics)
    }

    pub(super) fn group_named(&mut self, name: &str, field: Field) -> GroupId {
        GroupId(self.known(Holds::Groups, name, field).unwrap_or_else(|| {
            self.model.groups.push(Group { name: name.to_owned(), ..Group::default() });
            self.mention(Holds::Groups, name, field)
        }))
    }

    /// The group or the room that a name is a spelling of: by an answer, or outside the clean
    /// workbook by its look.
    pub(super) fn known(&mut self, holds: Holds, name: &str, field: Field) -> Option<u32> {
        if let Some(id) = self.registry(holds).0.find(name) {
            return Some(id);
        }
        let same = self
            .answered
            .same_as(name)
            .map(|at| self.namesakes.same[at].clone())
            .unwrap_or_default();
        let goes_by_look = !field.table.is_clean && !self.answered.is_different(name);
        let (names, diagnostics) = self.registry(holds);
        let id = same
            .iter()
            .find_map(|other| names.find(other))
            .or_else(|| names.alike(name).filter(|_| goes_by_look))?;
        diagnostics.note(
            field.place(),
            phrase!("reading.one_name", name = shown(name), other = shown(names.name(id))),
        );
        names.add_spelling(name, id);
        Some(id)
    }

    /// What is doubtful about a new one is said later, when it is known whose spelling it is.
    pub(super) fn lecturer_named(&mut self, name: &str, field: Field<'a>) -> LecturerId {
        LecturerId(self.lecturers.find(name).unwrap_or_else(|| {
            self.model.lecturers.push(Lecturer { name: name.to_owned(), ..Lecturer::default() });
            let id = self.lecturers.add(name);
            self.mentioned.push((id, field));
            id
        }))
    }

    /// Enters a name that its own sheet lacks.
    pub(super) fn mention(&mut self, holds: Holds, name: &str, field: Field) -> u32 {
        let id = self.registry(holds).0.add(name);
        self.doubt_mention(holds, id, field);
        id
    }

    /// The sheet may list only some, so only a likely slip is an error.
    pub(super) fn doubt_mention(&mut self, holds: Holds, id: u32, field: Field) {
        let (names, diagnostics) = self.registry(holds);
        let name = &names.name(id).to_owned();
        if names.listed == 0 {
            return warn_of_twin(names, id, name, field, diagnostics);
        }
        names.twin_of(id);
        let near = names.nearest(name);
        let what = phrase!(
            "input.not_listed",
            name = shown(name),
            holds = Phrase::term(holds.name()),
            near = did_you_mean(near)
        );
        if field.table.is_clean && near.is_some_and(|near| is_slip(name, near)) {
            diagnostics.error(field.place(), what, "input.not_listed_slip_fix");
        } else {
            diagnostics.warn(field.place(), what, "input.not_listed_fix");
        }
    }
}

/// `Ivanov` for `Ivanova` is a slip. `G3` for `G1`, or `Jo` for `Bo`, is another name.
pub(super) fn is_slip(name: &str, (near, slips): (&str, usize)) -> bool {
    let letters = |text: &str| look_key(text).replace(|c: char| !c.is_alphabetic(), "");
    let is_other_number = slips > 0 && letters(name) == letters(near);
    slips <= 2 && slips * 3 <= name.chars().count() && !is_other_number
}

/// Says whether the row may add to the earlier one.
fn report_repeat(field: Field, entry: Entry, diagnostics: &mut Diagnostics) -> bool {
    let what = phrase!("input.listed_twice", name = shown(field.text()));
    let has_times = [Column::Unavailable, Column::Available]
        .into_iter()
        .any(|column| entry.field(column).is_some());
    if field.table.is_clean {
        diagnostics.error(field.place(), what, "input.listed_twice_fix");
    } else if !has_times {
        diagnostics.warn(field.place(), what, "input.first_counts_fix");
    }
    !field.table.is_clean
}

fn warn_of_twin(
    names: &mut Names,
    id: u32,
    name: &str,
    field: Field,
    diagnostics: &mut Diagnostics,
) {
    if let Some(twin) = names.twin_of(id) {
        let scripts = if name.is_ascii() == twin.is_ascii() { "" } else { "input.other_alphabet" };
        let what = phrase!(
            "input.twins",
            name = shown(name),
            twin = shown(twin),
            scripts = Phrase::from(scripts)
        );
        diagnostics.warn(field.place(), what, "input.twins_fix");
    }
}

/// Adds a later row's times. Two rows of available times are both available.
pub(super) fn add_closures(closures: &mut Vec<Closure>, more: Vec<Closure>, calendar: &Calendar) {
    for closure in more {
        match closures
            .iter_mut()
            .find(|it| it.column == Column::Available && closure.column == Column::Available)
        {
            Some(earlier) => {
                let mut open = earlier.closed.complement(calendar);
                closure
                    .closed
                    .complement(calendar)
                    .parts()
                    .for_each(|(day, weeks, periods)| open.add(day, periods, weeks));
                earlier.closed = open.complement(calendar);
                join_origin(&mut earlier.origin, &closure.origin);
            }
            None => closures.push(closure),
        }
    }
}
