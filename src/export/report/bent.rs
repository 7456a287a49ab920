//! What a report says of rules that give way: for whom, and what the nearest timetable bends.

use super::repairs::ALL;
use super::wording::ReportWording;
use crate::explain::{Conflict, Nearest, Reach};
use crate::export::joined;
use crate::model::{Holder, RuleId};

/// A cause's sentence names so many of those for whom its rule fails. `result.json` has them all.
const MOST_PEOPLE: usize = 30;

impl ReportWording<'_> {
    /// The reason, and the others for whom the same rule fails.
    pub fn reason_for_all(&self, conflict: &Conflict) -> String {
        let own = conflict.reach.iter().map(|reach| self.reach(reach, "nearest.reach_proved"));
        let further = conflict.further.iter().map(|reach| self.reach(reach, "nearest.reach_too"));
        joined([self.reason(conflict)].into_iter().chain(own).chain(further), " ")
    }

    fn reach(&self, reach: &Reach, key: &str) -> String {
        let say = |key: &str, names: &str| {
            self.words.say(key, &[("rule", &self.rule(reach.rule)), ("names", &names)])
        };
        let sentence = |key: &str, holders: &[Holder]| {
            let names = self.some_of(holders.iter().map(|&holder| self.name(holder)), MOST_PEOPLE);
            if holders.is_empty() { names } else { say(key, &names) }
        };
        if reach.proved.is_empty() && reach.unproved.is_empty() {
            return say("nearest.reach_unproved", &self.words.get("report.all_lessons"));
        }
        joined(
            [sentence(key, &reach.proved), sentence("nearest.reach_unproved", &reach.unproved)],
            " ",
        )
    }

    /// A sentence for each thing that was bent, with every name.
    pub fn bends(&self, nearest: &Nearest) -> Vec<String> {
        self.steps(nearest.bends.iter().map(|bend| (&bend.change, &bend.who[..])), ALL)
    }

    /// The same for the terminal.
    pub fn bends_in_short(&self, nearest: &Nearest) -> String {
        self.first_steps(nearest.bends.iter().map(|bend| (&bend.change, &bend.who[..])))
    }

    pub fn suspect_rules(&self, rules: &[RuleId]) -> Option<String> {
        let named = self.words.list(rules.iter().map(|&id| self.rule_for(id)));
        (!rules.is_empty()).then(|| self.words.about("nearest.suspect_rules", named))
    }
}
