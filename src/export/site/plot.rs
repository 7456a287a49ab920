//! The plot of cost against steps, as an SVG picture that carries its own colours, so that it also
//! stands alone.

use askama::Template;

use crate::export::Words;

/// The size of the plot's area, in the picture's units.
const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 180.0;

#[derive(Template)]
#[template(path = "site/plot.html")]
pub(crate) struct Plot {
    words: Words,
    summary: String,
    points: String,
    /// The position and label of each line across, and of each mark along the bottom.
    costs: Vec<(f64, String)>,
    steps: Vec<(f64, String)>,
}

impl Plot {
    /// `None` where the search took no steps.
    pub fn of(trace: &[(u64, f64)], words: Words) -> Option<Plot> {
        let [(_, first), .., (steps, last)] = *trace else { return None };
        let length = (steps > 0).then_some(steps as f64)?;
        let highest = trace.iter().map(|(_, cost)| *cost).fold(1.0, f64::max);
        let top = (highest / round_step(highest)).ceil() * round_step(highest);
        let x = |steps: f64| (steps / length * WIDTH * 10.0).round() / 10.0;
        let y = |cost: f64| ((1.0 - cost / top) * HEIGHT * 10.0).round() / 10.0;
        let mut points: Vec<String> =
            trace.iter().map(|&(at, cost)| format!("{},{}", x(at as f64), y(cost))).collect();
        points.dedup();
        let (first, last, steps) = (words.number(first), words.number(last), words.number(length));
        Some(Plot {
            words,
            summary: words
                .say("pages.plot", &[("first", &first), ("last", &last), ("steps", &steps)]),
            points: points.join(" "),
            costs: marks(top, round_step(highest))
                .map(|cost| (y(cost), words.number(cost)))
                .collect(),
            steps: marks(length, round_step(length)).map(|at| (x(at), words.number(at))).collect(),
        })
    }
}

/// The 1, 2 or 5 times a power of ten that divides a range into at most five parts.
fn round_step(range: f64) -> f64 {
    let power = 10f64.powf((range / 5.0).log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|step| range / step <= 5.0)
        .unwrap_or(10.0 * power)
}

fn marks(end: f64, step: f64) -> impl Iterator<Item = f64> {
    (0..=5).map(move |at| f64::from(at) * step).filter(move |mark| *mark <= end * 1.000_001)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_runs_from_the_first_cost_to_the_last_on_round_axes() {
        let plot = Plot::of(&[(0, 900.0), (5000, 250.0)], Words::English).unwrap();
        assert_eq!(plot.points, "0,18 520,135");
        assert_eq!(plot.costs.last().unwrap(), &(0.0, "1,000".to_owned()));
        assert!(Plot::of(&[(0, 900.0)], Words::English).is_none());
    }
}
