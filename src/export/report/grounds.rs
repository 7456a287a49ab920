//! The facts that a reason rests on besides its lessons: rules with whom they are for, travel
//! times, pins and unavailable times.

use rustc_hash::FxHashSet;

use super::wording::{NAMED, ReportWording, closed_holders};
use crate::explain::Conflict;
use crate::model::{Fact, Holder, LessonId, Person, RuleId, Scope};

/// A reason's first sentence, with the facts besides lessons that it accounts for.
pub(super) struct Sentence {
    pub text: String,
    pub tells: Vec<Fact>,
}

impl Sentence {
    pub fn telling(text: String, facts: impl IntoIterator<Item = Fact>) -> Sentence {
        Sentence { text, tells: facts.into_iter().collect() }
    }

    /// One that leaves nothing to add.
    pub fn whole(text: String, conflict: &Conflict) -> Sentence {
        Sentence::telling(text, conflict.facts.iter().copied())
    }
}

pub(super) fn rules_in(facts: &[Fact]) -> Vec<RuleId> {
    facts
        .iter()
        .filter_map(|fact| if let Fact::Rule(id) = *fact { Some(id) } else { None })
        .collect()
}

impl ReportWording<'_> {
    /// A sentence with the facts that the first one leaves out, if there are any.
    pub fn further_grounds(&self, conflict: &Conflict, first: &Sentence) -> Option<String> {
        let told: FxHashSet<Fact> = first.tells.iter().copied().collect();
        let rest: Vec<Fact> =
            conflict.facts.iter().copied().filter(|it| !told.contains(it)).collect();
        let pinned = rest.iter().filter_map(|fact| match *fact {
            Fact::Pins(id) => Some(id),
            _ => None,
        });
        let pins = Some(self.lessons(pinned)).filter(|names| !names.is_empty());
        let pins = pins.map(|names| self.words.about("report.pins_of", names));
        let key = if conflict.is_minimal { "rests_on" } else { "may_rest_on" };
        Some(self.grounds(conflict, &rest, pins, false))
            .filter(|given| !given.is_empty())
            .map(|given| self.say(key, &[("given", &given)]))
    }

    /// All of them, for a sentence that names the lessons: "the rule … and the unavailable times
    /// of Ann".
    pub fn obstacles(&self, conflict: &Conflict, with_pins: bool) -> String {
        let has_pins = conflict.facts.iter().any(|fact| matches!(fact, Fact::Pins(_)));
        let pins = (with_pins && has_pins).then(|| self.words.get("report.the_pins"));
        Some(self.grounds(conflict, &conflict.facts, pins, true))
            .filter(|given| !given.is_empty())
            .unwrap_or_else(|| self.words.get("report.the_breaks"))
    }

    fn grounds(
        &self,
        conflict: &Conflict,
        facts: &[Fact],
        pins: Option<String>,
        are_lessons_named: bool,
    ) -> String {
        let (words, lessons) = (self.words, conflict.lessons().collect::<Vec<_>>());
        let rules = self.alike(&rules_in(facts)).into_iter().map(|rules| {
            let whom = self.whom(conflict, &rules);
            let is_plain = are_lessons_named && self.is_for_just(&rules, &lessons);
            let name = self.rule_with(rules[0], if is_plain { Vec::new() } else { whom });
            words.about("report.the_rule", name)
        });
        let ways = facts.iter().filter_map(|fact| {
            let Fact::Travel(at) = *fact else { return None };
            let way = &self.model.travel[at];
            let (minutes, from, to) = (&way.minutes, &way.from, &way.to);
            Some(self.say("the_way", &[("minutes", minutes), ("from", from), ("to", to)]))
        });
        let ways = Some(self.some_of(ways, NAMED)).filter(|ways| !ways.is_empty());
        let closures = match closed_holders(facts)[..] {
            [] => None,
            [Holder::Lesson(_)] if are_lessons_named && lessons.len() == 1 => {
                Some(words.get("report.own_closures"))
            }
            ref closed => {
                Some(words.about("report.the_closures", self.names(closed.iter().copied())))
            }
        };
        words.list(rules.chain(ways).chain(pins).chain(closures))
    }

    /// Each kind and value once.
    pub fn rules(&self, rules: &[RuleId]) -> String {
        self.words.list(self.alike(rules).iter().map(|rules| self.rule(rules[0])))
    }

    /// Likewise in a sentence on some people, each with whom it is for unless that is all of them.
    pub fn rules_of(&self, conflict: &Conflict, rules: &[RuleId], people: &[Person]) -> String {
        let lessons = conflict.shortage().map_or(&[][..], |shortage| &shortage.lessons);
        let have_others = self.with_other_lessons(lessons);
        let told = |rules: Vec<RuleId>| {
            let is_bound = |&&person: &&Person| {
                rules.iter().any(|&id| self.is_in_scope(&self.model.rules[id].scope, person))
                    && (!self.model.rules[rules[0]].kind.needs_whole_week()
                        || self.keeps_whole_week(conflict, person, &have_others))
            };
            let bound = people.iter().filter(is_bound).map(|&person| self.person(person, &[]));
            let names: Vec<String> = bound.collect();
            self.rule_with(rules[0], if names.len() < people.len() { names } else { Vec::new() })
        };
        self.words.list(self.alike(rules).into_iter().map(told))
    }

    fn rule_with(&self, id: RuleId, whom: Vec<String>) -> String {
        if whom.is_empty() {
            return self.rule(id);
        }
        self.say("rule_for", &[("rule", &self.rule(id)), ("name", &self.some_of(whom, NAMED))])
    }

    /// The rules of each kind and value.
    fn alike(&self, rules: &[RuleId]) -> Vec<Vec<RuleId>> {
        let name = |id: RuleId| (self.model.rules[id].kind, self.model.rules[id].value);
        let mut sets: Vec<Vec<RuleId>> = Vec::new();
        for &id in rules {
            match sets.iter_mut().find(|set| name(set[0]) == name(id)) {
                Some(set) => set.push(id),
                None => sets.push(vec![id]),
            }
        }
        sets
    }

    /// Whether these are one rule, which lists all of the lessons.
    fn is_for_just(&self, rules: &[RuleId], lessons: &[LessonId]) -> bool {
        let &[id] = rules else { return false };
        let Scope::Listed(holders) = &self.model.rules[id].scope else { return false };
        lessons.iter().all(|&lesson| holders.contains(&Holder::Lesson(lesson)))
    }
}
