//! The steps by which a comfort can be eased.

use crate::explain::change::{Change, EditWriter};
use crate::explain::repair::eased_values;
use crate::model::{Format, Kind, Model, Origin, RuleId};
use crate::solve::problem::single;

/// The hard rules that are eased step by step, when all else has a timetable. Other comforts are
/// part of each meeting's choices, or bear on what a gap is, and get repairs like any other fact.
pub(in crate::explain) fn comforts(model: &Model) -> Vec<RuleId> {
    let has_cells = |origin: &Origin| matches!(origin, Origin::Row { .. });
    let needs_cells = matches!(model.format, Format::Tables)
        && model.lessons.iter().any(|lesson| has_cells(&lesson.origin));
    let is_eased = |&id: &RuleId| {
        let rule = &model.rules[id];
        let has_steps = match rule.kind {
            Kind::Week(_) | Kind::Route(_) => !rule.excuses_gaps(),
            Kind::Pair(_) | Kind::Set(_) => single::listed_rooms(rule).next().is_none(),
            Kind::Meeting(_) | Kind::Team(_) => false,
        };
        rule.is_hard()
            && rule.kind.is_comfort()
            && has_steps
            && (!needs_cells
                || can_write(model, &Change::Soften { rule: id })
                || can_write(model, &Change::DropRule { rule: id }))
    };
    RuleId::all(&model.rules).filter(is_eased).collect()
}

fn can_write(model: &Model, change: &Change) -> bool {
    EditWriter::has_cells_for_rule(model, change)
}

/// Level 0 is the rule as stated, and the last level turns it off.
pub(super) struct Ladder {
    rule: RuleId,
    stated: u32,
    values: Vec<u32>,
    off: Change,
}

impl Ladder {
    pub fn of(model: &Model, rule: RuleId) -> Ladder {
        let (soften, drop) = (Change::Soften { rule }, Change::DropRule { rule });
        let is_in_sheet = can_write(model, &drop) || can_write(model, &soften);
        let is_possible = |change: &Change| !is_in_sheet || can_write(model, change);
        let mut values = eased_values(model, rule);
        values.retain(|&value| is_possible(&Change::Value { rule, value }));
        let off = if is_possible(&soften) { soften } else { drop };
        Ladder { rule, stated: model.rules[rule].value, values, off }
    }

    /// `None` at the last level.
    pub fn value(&self, level: usize) -> Option<u32> {
        level.checked_sub(1).map_or(Some(self.stated), |at| self.values.get(at).copied())
    }

    /// For a level above 0.
    pub fn change(&self, level: usize) -> Change {
        self.value(level).map_or(self.off.clone(), |value| Change::Value { rule: self.rule, value })
    }
}
