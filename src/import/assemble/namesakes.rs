//! One person is one lecturer, however the cells spell the name: joined where that is sure, and
//! asked about where not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use super::names::{Names, distinct};
use super::resources::add_closures;
use crate::import::Place;
use crate::import::question::{Answer, Question, Topic};
use crate::import::text::{name_key, shown, shown_few};
use crate::import::values::Person;
use crate::model::{LecturerId, Origin};
use crate::words::{Phrase, phrase};

/// More questions than this about single names are put as one.
const ASKED_SINGLY: usize = 2;
/// A word that more people share than this is a common first name, and finds nobody.
const MOST_BEARERS: usize = 200;

/// The spellings of lecturers, with the one that each is joined to.
struct Spellings {
    people: Vec<Person>,
    joined_to: Vec<usize>,
    subjects: Vec<FxHashSet<String>>,
    /// Each name with those that it may stand for.
    unsure: Vec<(usize, Vec<usize>)>,
    /// The short forms that were joined on an assumption, which has been noted.
    assumed: FxHashSet<usize>,
}

impl Spellings {
    fn root(&self, at: usize) -> usize {
        std::iter::successors(Some(at), |&at| Some(self.joined_to[at]).filter(|&next| next != at))
            .last()
            .unwrap_or(at)
    }

    fn unsure_names(&self) -> FxHashSet<usize> {
        self.unsure.iter().map(|it| it.0).collect()
    }

    fn join(&mut self, short: usize, full: usize) {
        let (short, full) = (self.root(short), self.root(full));
        if short != full {
            self.joined_to[short] = full;
            let subjects = std::mem::take(&mut self.subjects[short]);
            self.subjects[full].extend(subjects);
        }
    }
}

impl Builder<'_> {
    pub(super) fn join_lecturers(&mut self) {
        let is_listed_once =
            self.mentioned.is_empty() && self.sources.iter().all(|it| !it.table.is_unfolded());
        if is_listed_once && !self.answered.joins_any() {
            return;
        }
        let mut spellings = self.spellings();
        for names in &self.namesakes.same {
            let ids: Vec<_> = names.iter().filter_map(|name| self.lecturers.find(name)).collect();
            ids.iter().for_each(|&id| spellings.join(id as usize, ids[0] as usize));
        }
        if self.sources.iter().all(|it| !it.table.plan.is_as_before) {
            self.join_equals(&mut spellings);
        }
        if self.namesakes.are_different {
            spellings.unsure.clear();
        } else {
            self.join_short_forms(&mut spellings);
        }
        self.ask_about(&spellings);
        self.report_mentions(&spellings);
        self.merge(&spellings);
    }

    fn spellings(&self) -> Spellings {
        let people: Vec<_> = self.model.lecturers.iter().map(|it| Person::of(&it.name)).collect();
        let mut subjects = vec![FxHashSet::default(); people.len()];
        for lesson in self.model.lessons.iter().filter(|_| !self.is_all_clean()) {
            lesson
                .teams
                .iter()
                .flatten()
                .for_each(|id| subjects[id.index()].extend([name_key(&lesson.subject)]));
        }
        Spellings {
            joined_to: (0..people.len()).collect(),
            people,
            subjects,
            unsure: Vec::new(),
            assumed: FxHashSet::default(),
        }
    }

    fn is_all_clean(&self) -> bool {
        self.sources.iter().all(|it| it.table.is_clean || it.table.rows.is_empty())
    }

    fn name_of(&self, at: usize) -> &str {
        &self.model.lecturers[at].name
    }

    fn place_of(&self, at: usize) -> Place {
        match self.mentioned.binary_search_by_key(&at, |it| it.0 as usize) {
            Ok(mention) => self.mentioned[mention].1.place(),
            Err(_) => Place::of(&self.model.lecturers[at].origin),
        }
    }

    /// Whether the user has told two apart, by listing both or by an answer.
    fn are_two(&self, one: usize, other: usize, people: &[Person]) -> bool {
        let origins = [one, other].map(|at| &self.model.lecturers[at].origin);
        let are_listed = match origins {
            [Origin::Row { table: a, .. }, Origin::Row { table: b, .. }] => {
                std::sync::Arc::ptr_eq(a, b) && a.cited.is_empty()
            }
            _ => false,
        };

        let (a, b) = (&people[one], &people[other]);
        let is_plain = |person: &Person| person.remark.is_empty();
        let is_aside =
            |person: &Person| !person.remark.contains(char::is_numeric) && !self.is_all_clean();
        are_listed
            || !a.degrees.starts_with(&b.degrees) && !b.degrees.starts_with(&a.degrees)
            || a.is_woman.zip(b.is_woman).is_some_and(|(a, b)| a != b)
            || a.remark != b.remark && !(is_plain(a) && is_aside(b) || is_plain(b) && is_aside(a))
            || self.answered.tells_apart(self.name_of(one), self.name_of(other))
    }

    /// Names that differ only in titles or in the order of their words.
    fn join_equals(&self, spellings: &mut Spellings) {
        let mut firsts: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for at in 0..spellings.people.len() {
            let person = &spellings.people[at];
            if person.words.is_empty() {
                continue;
            }
            let earlier = firsts.entry(person.key()).or_default();
            let fitting: Vec<_> = earlier
                .iter()
                .rev()
                .take(MOST_BEARERS)
                .copied()
                .filter(|&it| !self.are_two(at, it, &spellings.people))
                .collect();
            match fitting[..] {
                [] => earlier.push(at),
                // In the clean workbook a name means what it says, so only a title is passed over
                // unasked.
                [only] if !self.is_all_clean() || person.words == spellings.people[only].words => {
                    spellings.join(at, only)
                }
                _ if fitting.iter().any(|&it| spellings.root(it) == spellings.root(at)) => {}
                _ => spellings.unsure.push((at, fitting)),
            }
        }
    }

    /// Initials for a name in full, or a surname alone.
    fn join_short_forms(&mut self, spellings: &mut Spellings) {
        let unsure = spellings.unsure_names();
        let is_open = |at: &usize| spellings.root(*at) == *at && !unsure.contains(at);
        let roots: Vec<_> = (0..spellings.people.len()).filter(is_open).collect();
        let mut bearers: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for &at in &roots {
            spellings.people[at]
                .words
                .iter()
                .for_each(|word| bearers.entry(word.clone()).or_default().push(at));
        }
        for short in roots {
            // Whoever is said to be someone else is not matched with a third name instead.
            if self.answered.is_different(self.name_of(short)) {
                continue;
            }
            let people = &spellings.people;
            let rarest = people[short]
                .words
                .iter()
                .map(|word| &bearers[word])
                .min_by_key(|it| it.len())
                .filter(|it| it.len() <= MOST_BEARERS);
            let fits = |full: &usize| {
                people[short].is_short_for(&people[*full]) && !self.are_two(short, *full, people)
            };
            let mut fulls: Vec<_> = rarest.into_iter().flatten().copied().filter(fits).collect();
            fulls = distinct(
                fulls
                    .iter()
                    .copied()
                    .filter(|&it| {
                        fulls.iter().all(|&other| !people[it].is_short_for(&people[other]))
                    })
                    .collect(),
            );
            let shares_subject = |full: &usize| {
                !spellings.subjects[short].is_disjoint(&spellings.subjects[spellings.root(*full)])
            };
            fulls.sort_by_key(|full| !shares_subject(full));
            let is_likely = !people[short].initials.is_empty()
                || fulls.first().is_some_and(|full| {
                    shares_subject(full) || people[*full].words == people[short].words
                });
            match fulls[..] {
                [] => {}
                [full] if is_likely && !self.is_all_clean() => {
                    let what = phrase!(
                        "reading.taken_as_one",
                        short = shown(self.name_of(short)),
                        full = shown(self.name_of(full))
                    );
                    self.diagnostics.assume(self.place_of(short), what);
                    spellings.assumed.insert(short);
                    spellings.join(short, full);
                }
                _ if is_likely => spellings.unsure.push((short, fulls)),
                _ => {
                    let what = phrase!(
                        "reading.taken_as_two",
                        short = shown(self.name_of(short)),
                        full = shown(self.name_of(fulls[0]))
                    );
                    self.diagnostics.warn(
                        self.place_of(short),
                        what,
                        "reading.taken_as_two_fix_or_project",
                    );
                }
            }
        }
    }

    fn ask_about(&mut self, spellings: &Spellings) {
        let same = |short: usize, full: usize| {
            Answer::new().list("same", &[self.name_of(full), self.name_of(short)])
        };
        let apart = |(short, fulls): &(usize, Vec<usize>)| {
            Answer::new().list(
                "different",
                &[*short].iter().chain(fulls).map(|&at| self.name_of(at)).collect::<Vec<_>>(),
            )
        };
        let single = |doubt @ (short, fulls): &(usize, Vec<usize>)| {
            let is = |&full: &usize| {
                same(*short, full)
                    .labelled(phrase!("reading.is_person", name = shown(self.name_of(full))))
            };
            Question {
                topic: Topic::Names,
                question: phrase!("reading.who_is", name = shown(self.name_of(*short))),
                places: [*short].iter().chain(fulls).map(|&at| self.place_of(at)).collect(),
                options: fulls
                    .iter()
                    .map(is)
                    .chain([apart(doubt).labelled("reading.someone_else")])
                    .collect(),
            }
        };
        let unsure = &spellings.unsure;
        let together = || {
            let pair = |it: &(usize, Vec<usize>)| {
                Phrase::joined(" = ", [it.0, it.1[0]].map(|at| shown(self.name_of(at))))
            };
            let all = |answers: &mut dyn Iterator<Item = Answer>| {
                answers.reduce(Answer::and).unwrap_or_else(Answer::new)
            };
            Question {
                topic: Topic::Names,
                question: phrase!(
                    "reading.are_the_same",
                    pairs = Phrase::joined("; ", unsure.iter().map(pair))
                ),
                places: unsure.iter().map(|it| self.place_of(it.0)).collect(),
                options: vec![
                    all(&mut unsure.iter().map(|it| same(it.0, it.1[0])))
                        .labelled("reading.each_is_one"),
                    all(&mut unsure.iter().map(apart)).labelled("reading.each_is_two"),
                ],
            }
        };
        let questions = if unsure.len() > ASKED_SINGLY {
            vec![together()]
        } else {
            unsure.iter().map(single).collect()
        };
        questions.into_iter().for_each(|question| self.diagnostics.ask(question));
    }

    /// Says which spellings are one, and which names that are left the sheet of lecturers lacks.
    fn report_mentions(&mut self, spellings: &Spellings) {
        let mut roots: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        (0..spellings.people.len())
            .for_each(|at| roots.entry(spellings.root(at)).or_default().push(at));
        let unsure = spellings.unsure_names();
        for (id, field) in self.mentioned.clone() {
            let all = &roots[&spellings.root(id as usize)];
            if all.iter().filter(|at| !spellings.assumed.contains(at)).nth(1)
                == Some(&(id as usize))
            {
                let names: Vec<_> = all.iter().map(|&at| self.name_of(at)).collect();
                self.diagnostics.note(
                    field.place(),
                    phrase!("reading.one_lecturer", names = shown_few(&names)),
                );
            } else if all[0] == id as usize && !unsure.contains(&(id as usize)) {
                self.doubt_mention(crate::import::Holds::Lecturers, id, field);
            }
        }
    }

    /// Each person keeps the first of their places, under the name that a sheet lists or else the
    /// fullest.
    fn merge(&mut self, spellings: &Spellings) {
        if (0..spellings.people.len()).all(|at| spellings.root(at) == at) {
            return;
        }
        let (old, mut names, mut new_ids) =
            (std::mem::take(&mut self.model.lecturers), Names::default(), FxHashMap::default());
        let spelt: Vec<_> = old.iter().map(|it| it.name.clone()).collect();
        let mut ids = Vec::new();
        for (at, mut lecturer) in old.into_iter().enumerate() {
            let root = spellings.root(at);
            let id = *new_ids.entry(root).or_insert(LecturerId(self.model.lecturers.len() as u32));
            match self.model.lecturers.get_mut(id.index()) {
                Some(first) => {
                    add_closures(&mut first.closures, lecturer.closures, &self.model.calendar)
                }
                None => {
                    if at >= self.lecturers.listed {
                        lecturer.name.clone_from(&spelt[root]);
                    }
                    names.add(&lecturer.name);
                    names.listed += usize::from(at < self.lecturers.listed);
                    self.model.lecturers.push(lecturer);
                }
            }
            ids.push(id);
        }
        names.inherit(&self.lecturers, |id| ids[id as usize].0);
        self.lecturers = names;
        for teams in self.model.lessons.iter_mut().map(|lesson| &mut lesson.teams) {
            teams
                .iter_mut()
                .for_each(|team| *team = distinct(team.iter().map(|id| ids[id.index()]).collect()));
            teams.dedup();
        }
    }
}
