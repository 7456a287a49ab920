//! The temperature: where it starts and ends, how fast it falls, and what rise in cost it lets
//! through.
//!
//! Only arithmetic and square roots are used, which give the same bits on every machine. `exp` and
//! `ln` do not.

use std::sync::LazyLock;

use super::cost_state::Move;
use super::price::Sum;
use crate::model::Model;

/// The first temperature, as a multiple of the dearest weight, and the last, as one of the
/// cheapest.
const HOT: f64 = 4.0;
const COLD: f64 = 0.13;
/// The ladder from the first temperature to the last has two to this power rungs.
const HALVINGS: u32 = 8;
const RUNGS: usize = 1 << HALVINGS;
const QUANTILES: usize = 1 << 12;

/// The rises that a temperature of 1 allows, each as likely as the next: the quantiles of `-ln(u)`.
static RISES: LazyLock<[f32; QUANTILES]> = LazyLock::new(|| {
    std::array::from_fn(|at| -logarithm((at as f64 + 0.5) / QUANTILES as f64) as f32)
});

#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub hot: f64,
    pub cold: f64,
}

impl Range {
    /// From where the dearest preference is freely broken to where the cheapest never is. `None`
    /// without preferences.
    pub fn of(model: &Model) -> Option<Range> {
        let weights =
            model.rules.iter().filter_map(|rule| rule.weight).filter(|weight| weight.0 > 0);
        let prices = weights.map(|weight| weight.0 * model.calendar.weeks as i64);
        Some(Range { hot: HOT * prices.clone().max()? as f64, cold: COLD * prices.min()? as f64 })
    }
}

/// Above this share of steps that raise the cost, nothing can settle, and cooling speeds up in
/// proportion.
const LIVELY: f64 = 0.05;
/// That is for a budget of this many steps for each meeting. The share grows with the budget's
/// square root.
const USUAL_STEPS: f64 = 20_000.0;
/// A mobility count counts the meetings that change their time within this many steps for each
/// meeting.
const MOBILITY_STEPS: u64 = 100;
/// The timetable starts to set when a mobility count finds less than this share of what the fullest
/// found.
const SETTING: f64 = 0.85;
/// Until then each mobility count is followed by this much of the ladder.
const DROP: f64 = 0.02;
/// Where most meetings are free to move at any temperature, the rest of the ladder is still taken
/// slowly.
const MOST_DROPPED: f64 = 0.6;

#[derive(Clone)]
pub(super) struct Cooling {
    ladder: Vec<f64>,
    /// How far down the ladder it is, from 0 to 1.
    descent: f64,
    temperature: f64,
    /// The share of the budget that was spent when it got there.
    spent: f64,
    steps_a_meeting: f64,
    meetings: f64,
    /// The changes since then that raised the cost, and their recent share of the steps.
    rises: u32,
    liveliness: f64,
    /// `None` once the timetable has started to set.
    mobility: Option<MobilityCount>,
    quantiles: &'static [f32; QUANTILES],
}

/// Finds the temperature at which the least mobile meetings stop moving. Time spent above it is
/// wasted, and it differs tenfold between inputs with the same weights.
#[derive(Clone)]
struct MobilityCount {
    has_moved: Vec<bool>,
    steps: u64,
    fullest: usize,
}

impl Cooling {
    pub fn new(range: Range, events: usize) -> Cooling {
        let ratio = (0..HALVINGS).fold(range.cold / range.hot, |ratio, _| ratio.sqrt());
        Cooling {
            ladder: std::iter::successors(Some(range.hot), |above| Some(above * ratio))
                .take(RUNGS + 1)
                .collect(),
            descent: 0.0,
            temperature: range.hot,
            spent: 0.0,
            steps_a_meeting: 0.0,
            meetings: events.max(1) as f64,
            rises: 0,
            liveliness: 0.0,
            mobility: Some(MobilityCount { has_moved: vec![false; events], steps: 0, fullest: 0 }),
            quantiles: &RISES,
        }
    }

    /// By how much the next change may raise the cost, at random.
    #[inline]
    pub fn allowance(&self, draw: u64) -> Sum {
        Sum::from((self.temperature * f64::from(self.quantiles[draw as usize % QUANTILES])) as i64)
    }

    /// Hears of a change that was made.
    #[inline]
    pub fn note(&mut self, moves: &[Move], raised_cost: bool) {
        self.rises += u32::from(raised_cost);
        if let Some(mobility) = &mut self.mobility {
            moves
                .iter()
                .for_each(|step| mobility.has_moved[step.event as usize] |= step.changes_time());
        }
    }

    /// After some more steps, cools at the pace that reaches the end of the ladder with the budget.
    pub fn advance(&mut self, spent: f64, steps: u64) {
        let rising = f64::from(std::mem::take(&mut self.rises)) / steps.max(1) as f64;
        self.liveliness += (rising - self.liveliness) / 8.0;
        let share = if spent < 1.0 { (spent - self.spent) / (1.0 - self.spent) } else { 1.0 };
        self.steps_a_meeting += steps as f64 / self.meetings;
        let lively = LIVELY * (self.steps_a_meeting / spent / USUAL_STEPS).sqrt();
        let haste = (self.liveliness / lively).max(1.0);
        self.descent += (1.0 - self.descent) * (share * haste).min(1.0);
        match self.mobility.as_mut().and_then(|mobility| mobility.is_mobile(steps)) {
            Some(true) if self.descent + DROP < MOST_DROPPED => self.descent += DROP,
            Some(_) => self.mobility = None,
            None => {}
        }
        self.spent = spent;
        self.temperature = self.ladder[((self.descent * RUNGS as f64) as usize).min(RUNGS)];
    }
}

impl MobilityCount {
    /// `None` until the count is complete.
    fn is_mobile(&mut self, steps: u64) -> Option<bool> {
        self.steps += steps;
        (self.steps >= MOBILITY_STEPS * self.has_moved.len() as u64).then_some(())?;
        let moved = self.has_moved.iter_mut().map(std::mem::take).filter(|&moved| moved).count();
        (self.steps, self.fullest) = (0, self.fullest.max(moved));
        Some(moved as f64 > SETTING * self.fullest as f64)
    }
}

/// The natural logarithm, to about seven digits. Square roots bring the number so near to 1 that
/// one term is enough.
fn logarithm(number: f64) -> f64 {
    let root = (0..16).fold(number, |root, _| root.sqrt());
    f64::from(1 << 17) * (root - 1.0) / (root + 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_agrees_with_the_librarys() {
        for number in [0.000_1, 0.3, 0.999] {
            assert!((logarithm(number) - f64::ln(number)).abs() < 1e-6);
        }
    }

    #[test]
    fn the_temperature_reaches_its_end_with_the_budget_and_sooner_if_nothing_settles() {
        let after = |spent: f64, rises: u32| {
            let mut cooling = Cooling::new(Range { hot: 100.0, cold: 1.0 }, 1);
            for part in 1..=100 {
                (0..rises).for_each(|_| cooling.note(&[], true));
                cooling.advance(spent * f64::from(part) / 100.0, 10);
            }
            cooling.temperature
        };
        assert!((after(0.5, 0) - 10.0).abs() < 0.5);
        assert!(after(0.5, 5) < 2.0);
        assert!((after(1.0, 0) - 1.0).abs() < 1e-6);
    }
}
