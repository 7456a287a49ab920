//! What the preferences cost, rule by rule, in words.

use super::{Words, joined};
use crate::model::{Cost, Kind, Model, Origin, Rule, Scope};
use crate::verify::Audit;

/// A rule's list of names is cut short after this many.
const NAMED: usize = 3;
/// More rows than this of one kind and wording, as a FET file has, are summed into one line.
const MOST_ALIKE: usize = 5;

/// One weighted rule, or several alike. The figures are those of an average week.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct RuleCost {
    /// What the rule charges for.
    pub title: String,
    pub whom: String,
    /// `None` for several rules with different weights.
    pub weight: Option<f64>,
    pub units: f64,
    pub cost: f64,
}

/// The rules that are not turned off, costliest first.
pub(crate) fn by_rule(model: &Model, audit: &Audit) -> Vec<RuleCost> {
    let (words, weeks) = (Words::of(&model.language), model.calendar.weeks);
    let priced = model
        .rules
        .iter()
        .zip(audit.by_rule(model))
        .filter(|(rule, _)| rule.weight.is_some_and(|w| w.0 > 0));
    let mut rules: Vec<_> =
        priced.map(|(rule, totals)| (title(rule, words), rule, totals)).collect();
    rules.sort_by(|a, b| a.0.cmp(&b.0));
    let lines = rules
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(|alike| alike.chunks(if alike.len() > MOST_ALIKE { alike.len() } else { 1 }));
    let line = |alike: &[(String, &Rule, (u64, Cost))]| {
        let (title, first, _) = &alike[0];
        let whom = whom(first, model, words);
        RuleCost {
            title: title.clone(),
            whom: if alike.len() > 1 { words.about("rules.for_more", whom) } else { whom },
            weight: first
                .weight
                .filter(|_| alike.iter().all(|line| line.1.weight == first.weight))
                .map(|w| w.price()),
            units: alike.iter().map(|(.., (units, _))| *units as f64).sum::<f64>() / weeks as f64,
            cost: Cost(alike.iter().map(|(.., (_, cost))| cost.0).fold(0, i64::saturating_add))
                .per_week(weeks),
        }
    };
    let mut lines: Vec<RuleCost> = lines.map(line).collect();
    lines.sort_by(|a, b| b.cost.total_cmp(&a.cost));
    lines
}

/// What a rule charges for, such as "Gaps between lessons".
pub(crate) fn title(rule: &Rule, words: Words) -> String {
    let special = format!("{} {}", rule.kind.name(), rule.value);
    let key = if let Some(column) = rule.wish {
        column.header()
    } else if matches!(rule.origin, Origin::Implied) && rule.kind == Kind::Avoid {
        "late"
    } else if words.message("rules", &special).is_some() {
        &special
    } else {
        rule.kind.name()
    };
    words.count(&format!("rules.{key}"), rule.value)
}

fn whom(rule: &Rule, model: &Model, words: Words) -> String {
    match &rule.scope {
        Scope::Groups => words.get("rules.for_groups"),
        Scope::Lecturers => words.get("rules.for_lecturers"),
        Scope::Lessons | Scope::AllLessons => words.get("rules.for_lessons"),
        Scope::Listed(holders) => {
            let names =
                joined(holders.iter().take(NAMED).map(|&holder| model.name_of(holder)), ", ");
            if holders.len() > NAMED { words.about("rules.for_more", names) } else { names }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::scattered;

    #[test]
    fn every_kind_of_rule_has_a_title_in_every_language() {
        for (words, kind) in
            Words::ALL.into_iter().flat_map(|words| Kind::all().map(move |kind| (words, kind)))
        {
            assert!(words.area("rules").unwrap().contains_key(kind.name()), "{kind:?}");
        }
    }

    #[test]
    fn the_lines_add_up_to_the_audit_s_cost() {
        for seed in 0..50 {
            let (mut model, timetable) = scattered(seed);
            model.add_default_preferences();
            let audit = crate::verify::audit(&model, &timetable);
            let sum: f64 = by_rule(&model, &audit).iter().map(|line| line.cost).sum();
            assert!((sum - audit.cost.per_week(model.calendar.weeks)).abs() < 0.01, "seed {seed}");
        }
    }
}
