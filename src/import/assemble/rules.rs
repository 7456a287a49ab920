//! The rows of rules.

use super::Builder;
use super::entry::{Entry, Field};
use super::names::{Names, distinct};
use crate::import::table::Holds;
use crate::import::text::{did_you_mean, fold, nearest, shown};
use crate::model::notation::{items, split_outside_quotes, unquote};
use crate::model::{
    Column, GroupId, Holder, Kind, LecturerId, LessonId, RoomId, Rule, Scope, Weight,
};
use crate::rules::Sort;
use crate::words::{Phrase, phrase};

const LARGEST_VALUE: u32 = 10_000;

impl<'a> Builder<'a> {
    pub(super) fn read_rules(&mut self) {
        for entry in self.entries(Holds::Rules) {
            if self.check_cells(entry)
                && let Some(rule) = self.rule(entry)
            {
                self.model.rules.push(rule);
            }
        }
    }

    fn rule(&mut self, entry: Entry<'a>) -> Option<Rule> {
        let field = self.required(entry, Column::Rule)?;
        let kind = self.kind(field)?;
        let weight =
            entry.field(Column::Weight).filter(|field| !field.text().eq_ignore_ascii_case("hard"));
        let weight =
            weight.and_then(|field| self.number(field, 0.0..=Weight::MAX)).and_then(Weight::new);
        self.check_columns(entry, kind, weight);
        let scope = self.scope(entry, kind);
        let taken = |column| entry.field(column).filter(|_| kind.takes(column));
        let [value, tolerance] =
            [Column::Value, Column::Tolerance].map(|it| self.whole(taken(it)?, 0..=LARGEST_VALUE));
        let [only, then] =
            [Column::Only, Column::Then].map(|column| taken(column).map(|field| self.label(field)));
        let rule = Rule {
            when: taken(Column::When).and_then(|field| self.times(field)),
            only,
            then,
            rooms: taken(Column::Rooms).map(|_| self.rooms_named(entry).0).unwrap_or_default(),
            tolerance: tolerance.unwrap_or(0),
            weight,
            origin: entry.origin(),
            ..Rule::new(kind, scope?, value.or(kind.about().value.if_blank()).unwrap_or(0))
        };
        self.check_same_time(entry, &rule);
        Some(rule)
    }

    fn kind(&mut self, field: Field) -> Option<Kind> {
        let kinds = || Kind::all();
        kinds().find(|kind| kind.name() == field.text()).or_else(|| {
            let folded = fold(field.text());
            let found = kinds().find(|kind| fold(kind.name()) == folded);
            if found.is_none() {
                let by_start = kinds()
                    .map(Kind::name)
                    .find(|name| fold(name).starts_with(&folded))
                    .map(|it| (it, 0));
                let near =
                    did_you_mean(nearest(field.text(), kinds().map(Kind::name)).or(by_start));
                let fix = "input.no_rule_fix";
                self.diagnostics.error(
                    field.place(),
                    phrase!("input.no_rule", name = shown(field.text()), near),
                    fix,
                );
            }
            found
        })
    }

    /// A rule must have the cells that it needs, and should have none that it would pass over.
    fn check_columns(&mut self, entry: Entry, kind: Kind, weight: Option<Weight>) {
        for column in [
            Column::Value,
            Column::When,
            Column::Only,
            Column::Then,
            Column::Rooms,
            Column::Tolerance,
        ] {
            let (name, header) = (kind.name(), column.header());
            match entry.field(column) {
                None if kind.needs(column) && weight != Some(Weight(0)) => {
                    self.diagnostics.error(
                        entry.place(column),
                        phrase!("input.rule_needs", name, header),
                        "input.fill_in",
                    );
                }
                Some(field) if !kind.takes(column) && field.text() != "0" => {
                    let what = phrase!("input.rule_takes_no", name, header);
                    self.diagnostics.warn(field.place(), what, "input.rule_takes_no_fix");
                }
                _ => {}
            }
        }
    }

    fn label(&mut self, field: Field) -> String {
        let name = field.name();
        if self.labels.find(&name).is_none() {
            let what = phrase!(
                "input.no_label",
                name = shown(&name),
                near = did_you_mean(self.labels.nearest(&name))
            );
            self.diagnostics.warn(field.place(), what, "input.no_label_fix");
        }
        self.labels.spelling(&name)
    }

    fn scope(&mut self, entry: Entry<'a>, kind: Kind) -> Option<Scope> {
        if matches!(kind, Kind::Meeting(_)) && entry.field(Column::For).is_none() {
            return Some(Scope::Lessons);
        }
        let field = self.required(entry, Column::For)?;
        let (sort, scope) = match field.text().to_lowercase().as_str() {
            "groups" => (Sort::Group, Scope::Groups),
            "lecturers" => (Sort::Lecturer, Scope::Lecturers),
            "lessons" => (Sort::Lesson, Scope::Lessons),
            _ => return self.listed(field, kind),
        };
        if sorts_of(kind).contains(&sort) {
            Some(scope)
        } else {
            self.refuse_sort(field, kind, sort)
        }
    }

    fn refuse_sort<T>(&mut self, field: Field, kind: Kind, sort: Sort) -> Option<T> {
        let fix = phrase!("input.wrong_sort_fix", sorts = any_of(sorts_of(kind), all_of_sort));
        self.diagnostics.error(
            field.place(),
            phrase!("input.wrong_sort", name = kind.name(), sort = all_of_sort(sort)),
            fix,
        );
        None
    }

    fn listed(&mut self, field: Field, kind: Kind) -> Option<Scope> {
        let mut holders = Vec::new();
        for item in items(field.text()) {
            let is_known = |name: &str| !self.holders(&unquote(name), Sort::ALL).is_empty();
            let pieces = split_outside_quotes(item, b',');
            let is_list = item.contains(',') && !is_known(item) && pieces.clone().all(is_known);
            let names = if is_list { pieces.collect() } else { vec![item] };
            holders.extend(names.into_iter().map(|name| self.holder(field, name, kind)));
        }
        Some(Scope::Listed(distinct(holders.into_iter().collect::<Option<_>>()?)))
    }

    /// One item of `for`. `group: 1` says which kind of name is meant, where a lesson has the same.
    fn holder(&mut self, field: Field, item: &str, kind: Kind) -> Option<Holder> {
        let said = item.split_once(':').and_then(|(sort, name)| {
            Some((Sort::ALL.iter().position(|&it| prefix(it) == sort)?, name.trim()))
        });
        let said = said.filter(|_| self.holders(item, Sort::ALL).is_empty());
        let (sorts, name) = said
            .map_or((Sort::ALL, unquote(item)), |(at, name)| (&Sort::ALL[at..=at], unquote(name)));
        let fitting: Vec<_> =
            sorts.iter().copied().filter(|sort| sorts_of(kind).contains(sort)).collect();
        let found = self.holders(&name, &fitting);
        if let [(first, _), (second, _), ..] = found[..] {
            let what = phrase!(
                "input.two_sorts",
                name = shown(&name),
                first = one_of_sort(first),
                second = one_of_sort(second)
            );
            self.diagnostics.warn(field.place(), what, "input.two_sorts_fix");
        }
        found.first().map(|found| found.1).or_else(|| match self.holders(&name, sorts).first() {
            Some(&(sort, _)) => self.refuse_sort(field, kind, sort),
            None => self.refuse_unknown(field, &name, kind),
        })
    }

    /// Everything that has this name, or else everything that has it but for spacing and case.
    fn holders(&self, name: &str, sorts: &[Sort]) -> Vec<(Sort, Holder)> {
        let by = |find: fn(&Names, &str) -> Option<u32>| {
            let holder = |sort| match sort {
                Sort::Group => find(&self.groups, name).map(|id| Holder::Group(GroupId(id))),
                Sort::Lecturer => {
                    find(&self.lecturers, name).map(|id| Holder::Lecturer(LecturerId(id)))
                }
                Sort::Lesson => find(&self.lessons, name).map(|id| Holder::Lesson(LessonId(id))),
                Sort::Room => find(&self.rooms, name).map(|id| Holder::Room(RoomId(id))),
            };
            sorts.iter().filter_map(|&sort| Some((sort, holder(sort)?))).collect::<Vec<_>>()
        };
        Some(by(Names::exactly))
            .filter(|found| !found.is_empty())
            .unwrap_or_else(|| by(Names::find))
    }

    fn refuse_unknown(&mut self, field: Field, name: &str, kind: Kind) -> Option<Holder> {
        let sorts = sorts_of(kind);
        let registries = Sort::ALL.iter().copied().zip([
            &mut self.groups,
            &mut self.lecturers,
            &mut self.lessons,
            &mut self.rooms,
        ]);
        let near = registries
            .filter(|(sort, _)| sorts.contains(sort))
            .filter_map(|(_, names)| names.nearest(name));
        let near = near
            .chain(nearest(name, ["groups", "lecturers", "lessons"]).filter(|near| near.0 != name));
        let by_subject =
            || self.model.lessons.iter().take(10_000).find(|lesson| lesson.subject == name);
        let near = near
            .min_by_key(|near| near.1)
            .or_else(|| by_subject().map(|lesson| (lesson.id.as_str(), 0)));
        let what = phrase!(
            "input.no_holder",
            sorts = any_of(sorts, one_of_sort),
            name = shown(name),
            near = did_you_mean(near)
        );
        let fix = "input.no_holder_fix";
        self.diagnostics.error(field.place(), what, fix);
        None
    }

    fn check_same_time(&mut self, entry: Entry, rule: &Rule) {
        let (Kind::SameTime, Scope::Listed(holders)) = (rule.kind, &rule.scope) else { return };
        let lesson = |holder: &Holder| {
            if let Holder::Lesson(id) = holder { Some(&self.model.lessons[*id]) } else { None }
        };
        let mut lessons = holders.iter().filter_map(lesson).filter(|lesson| rule.sees(lesson));
        let Some(first) = lessons.next() else { return };
        if let Some(other) = lessons.find(|lesson| lesson.meeting_count() != first.meeting_count())
        {
            let [first, other] = [first, other].map(|lesson| {
                phrase!("input.lesson_has", name = shown(&lesson.id), n = lesson.meeting_count())
            });
            let what = phrase!("input.unequal_meetings", first, other);
            self.diagnostics.error(entry.place(Column::For), what, "input.unequal_meetings_fix");
        }
    }
}

fn one_of_sort(sort: Sort) -> Phrase {
    Phrase::from(match sort {
        Sort::Group => "input.a_group",
        Sort::Lecturer => "input.a_lecturer",
        Sort::Lesson => "input.a_lesson",
        Sort::Room => "input.a_room",
    })
}

fn all_of_sort(sort: Sort) -> Phrase {
    Phrase::from(match sort {
        Sort::Group => "input.of_groups",
        Sort::Lecturer => "input.of_lecturers",
        Sort::Lesson => "input.of_lessons",
        Sort::Room => "input.of_rooms",
    })
}

fn any_of(sorts: &[Sort], name: fn(Sort) -> Phrase) -> Phrase {
    sorts
        .iter()
        .map(|&sort| name(sort))
        .reduce(|one, other| phrase!("input.either", one, other))
        .unwrap_or_default()
}

fn sorts_of(kind: Kind) -> &'static [Sort] {
    kind.about().scopes
}

/// The word that says which kind of name is meant, as in `group: 1`.
fn prefix(sort: Sort) -> &'static str {
    match sort {
        Sort::Group => "group",
        Sort::Lecturer => "lecturer",
        Sort::Lesson => "lesson",
        Sort::Room => "room",
    }
}
