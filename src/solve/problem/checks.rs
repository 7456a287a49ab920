//! What must hold in a diary: rules with their cells in the solver's terms, and travel.

use std::sync::Arc;

use super::CompiledProblem;
use crate::model::{Kind, RuleId, stretch};
use crate::rules::set::Limits;
use crate::rules::team::Teaching;
use crate::rules::week::{Cap, Excused, Fill, Taken, Week};
use crate::rules::{Also, PairKind, RouteKind, SetKind, TeamKind, WeekKind};

/// A kind of rule by what it counts in a diary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    Week(WeekKind),
    Route(RouteKind),
    Set(SetKind),
    /// The meetings of two rows that do not pair off.
    Partners(PairKind),
    /// Each two meetings in the diary's room.
    InRoom(PairKind),
    Team(TeamKind),
}

/// A rule as it applies to a diary.
#[derive(Clone, Debug)]
pub(crate) struct Limit {
    pub rule: RuleId,
    pub kind: Kind,
    pub measure: Measure,
    pub value: u32,
    pub tolerance: u32,
    /// A mask for each day of each layer.
    pub when: Arc<[u64]>,
    /// Whether the rule has no `when`, so that those masks are whole days.
    pub always: bool,
    /// For a rule with two labels, whether each row has the first and the second. Otherwise empty.
    pub labels: Arc<[(bool, bool)]>,
    /// For a rule on teams, the rows of its diary.
    pub teaching: Option<Arc<Teaching>>,
    /// Whether a week can break it without any meeting.
    pub binds_empty_week: bool,
    /// Zero for a hard rule.
    pub weight: i64,
}

/// Something that must hold in each layer of a diary.
#[derive(Clone, Debug)]
pub(crate) enum Check {
    Limit(Limit),
    /// All of the diary's rules that need periods to be filled, which bound far better together
    /// than apart.
    Fill(Fill),
    Travel,
    /// A room holds no more meetings than it may, and no more students than it has seats.
    Sharing,
}

impl Limit {
    /// `None` for a rule that needs no diary.
    pub(super) fn new(problem: &CompiledProblem, id: RuleId) -> Option<Limit> {
        let rule = &problem.model.rules[id];
        let measure = match rule.kind {
            Kind::Week(kind) => Measure::Week(kind),
            Kind::Route(kind) => Measure::Route(kind),
            Kind::Set(kind) => Measure::Set(kind),
            Kind::Pair(kind) => kind.pairs_off().then_some(Measure::Partners(kind))?,
            Kind::Team(kind) => Measure::Team(kind),
            Kind::Meeting(_) => return None,
        };
        Some(Limit::of(problem, id, measure))
    }

    pub(super) fn of(problem: &CompiledProblem, id: RuleId, measure: Measure) -> Limit {
        let rule = &problem.model.rules[id];
        let when = match &rule.when {
            Some(times) => problem.layers.masks([times]),
            None => vec![problem.model.calendar.whole_day(); problem.layers.count() * problem.days],
        };
        let has = |row, label: &Option<String>| {
            label.as_ref().is_none_or(|label| problem.lesson_of(row).has_label(label))
        };
        let labelled =
            if rule.kind.about().also == Also::SecondLabel { problem.rows.len() } else { 0 };
        let (days, excused) =
            (vec![Taken::default(); problem.days], vec![Excused::default(); problem.days]);
        let empty = Week { days: &days, excused: &excused, periods: problem.periods, pending: 0 };
        let breaks_empty = |when| {
            matches!(measure, Measure::Week(kind)
                if kind.units(rule.value, empty, when) > 0)
        };
        Limit {
            teaching: None,
            binds_empty_week: when.chunks(problem.days).any(breaks_empty),
            rule: id,
            kind: rule.kind,
            measure,
            value: rule.value,
            tolerance: if rule.kind.is_on_days() { rule.tolerance } else { 0 },
            when: when.into(),
            always: rule.when.is_none(),
            labels: (0..labelled).map(|row| (has(row, &rule.only), has(row, &rule.then))).collect(),
            weight: rule.weight.map_or(0, |weight| weight.0),
        }
    }

    /// Its `when` in one layer.
    #[inline]
    pub fn when_in(&self, layer: usize, days: usize) -> &[u64] {
        &self.when[layer * days..][..days]
    }

    /// The most that it lets its diary hold, were it hard and strict.
    pub fn cap(&self) -> Cap {
        if let Measure::Week(kind) = self.measure { kind.cap() } else { Cap::Nothing }
    }
}

impl Measure {
    /// Whether it is a rule on a set of lessons that limits this.
    #[inline]
    pub fn limits(self, what: Limits) -> bool {
        matches!(self, Measure::Set(kind) if kind.limits() == what)
    }

    /// Whether it reads the diary day by day, and not as the places of its rows in any weeks.
    #[inline]
    pub fn reads_days(self) -> bool {
        match self {
            Measure::Week(_) | Measure::Route(_) => true,
            Measure::Set(_) | Measure::Partners(_) | Measure::InRoom(_) | Measure::Team(_) => false,
        }
    }
}

impl Check {
    /// The checks for a diary's hard limits.
    pub(super) fn of(mut limits: Vec<Limit>) -> Vec<Check> {
        let mut fill = Fill::NOTHING;
        limits.retain(|limit| {
            !matches!(limit.measure, Measure::Week(kind)
                if limit.tolerance == 0 && kind.join(&mut fill, limit.value))
        });
        let caps_days = |limit: &&Limit| {
            matches!(limit.cap(), Cap::PeriodsADay) && limit.tolerance == 0 && limit.always
        };
        let max_per_day = limits
            .iter()
            .filter(caps_days)
            .fold(fill.max_per_day, |most, limit| most.min(limit.value));
        let fill = (fill != Fill::NOTHING).then_some(Check::Fill(Fill { max_per_day, ..fill }));
        limits.into_iter().map(Check::Limit).chain(fill).collect()
    }

    #[inline]
    pub fn limit(&self) -> Option<&Limit> {
        if let Check::Limit(limit) = self { Some(limit) } else { None }
    }

    /// The limit, if this is one that forgives nothing.
    pub fn strict_limit(&self) -> Option<&Limit> {
        self.limit().filter(|limit| limit.tolerance == 0)
    }

    /// See [`Kind::needs_whole_week`].
    pub fn needs_whole_week(&self) -> bool {
        match self {
            Check::Limit(limit) => limit.kind.needs_whole_week(),
            Check::Fill(_) => true,
            Check::Travel | Check::Sharing => false,
        }
    }

    /// The layers to check in a diary whose meetings can run in these.
    #[inline]
    pub fn layers(&self, problem: &CompiledProblem, used: u64) -> u64 {
        let is_everywhere = self.limit().is_some_and(|limit| limit.binds_empty_week);
        if is_everywhere { stretch(0, problem.layers.count()) } else { used }
    }

    /// Whether only meetings that overlap can break it.
    pub fn is_on_overlap(&self) -> bool {
        matches!(self, Check::Sharing)
            || self.limit().is_some_and(|limit| limit.measure.limits(Limits::MeetingsAtOnce))
    }

    /// See [`Measure::reads_days`].
    #[inline]
    pub fn reads_days(&self) -> bool {
        match self {
            Check::Limit(limit) => limit.measure.reads_days(),
            Check::Fill(_) | Check::Travel => true,
            Check::Sharing => false,
        }
    }

    /// Whether each day keeps it or breaks it by itself, whatever is still to be placed.
    #[inline]
    pub fn is_daily(&self) -> bool {
        match self {
            Check::Limit(Limit { tolerance: 0, measure, .. }) => match measure {
                Measure::Week(kind) => kind.is_daily(),
                Measure::Route(kind) => kind.is_daily(),
                Measure::Set(kind) => kind.limits() == Limits::MeetingsAtOnce,
                Measure::Partners(_) | Measure::InRoom(_) | Measure::Team(_) => false,
            },
            Check::Limit(_) | Check::Fill(_) | Check::Sharing => false,
            Check::Travel => true,
        }
    }
}
