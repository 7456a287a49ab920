//! What each meeting must take of some weeks, whichever variant it takes.

use std::ops::Range;

use super::Demand;
use crate::model::{Weeks, bits, stretch};
use crate::solve::problem::{CompiledProblem, Variant};

/// Interchangeable meetings of one row.
pub(super) struct Need {
    pub row: u32,
    /// The first of them.
    pub event: usize,
    /// How often they are held at the least, summed over the window's layers.
    pub meetings: usize,
    pub length: usize,
    /// The periods that they can cover, as a mask for each day of each of those layers.
    pub cover: Box<[u64]>,
    /// How many periods that is.
    pub room: usize,
}

impl Need {
    pub fn periods(&self) -> usize {
        self.meetings * self.length
    }

    pub fn demand<'a>(&'a self, resources: &'a [u16]) -> Demand<'a> {
        Demand {
            row: self.row,
            meetings: self.meetings,
            length: self.length,
            cover: &self.cover,
            resources,
        }
    }
}

pub(super) struct Needs {
    pub all: Vec<Need>,
    of_row: Vec<Range<usize>>,
}

impl Needs {
    pub fn new(problem: &CompiledProblem, window: u64) -> Needs {
        let mut needs = Needs { all: Vec::new(), of_row: Vec::with_capacity(problem.rows.len()) };
        for (at, row) in problem.rows.iter().enumerate() {
            let (first, mut event) = (needs.all.len(), row.events.start);
            for twins in
                problem.events[row.events.clone()].chunk_by(|a, b| a.variants == b.variants)
            {
                let variants = problem.variants_of(event);
                let turns = variants
                    .iter()
                    .map(|variant| (variant.layers & window).count_ones() as usize)
                    .min()
                    .unwrap_or(0);
                if turns > 0 {
                    let cover = cover_in(problem, variants.iter(), window);
                    let room = cover.iter().map(|periods| periods.count_ones() as usize).sum();
                    let (meetings, length) = (twins.len() * turns, row.duration);
                    needs.all.push(Need { row: at as u32, event, meetings, length, cover, room });
                }
                event += twins.len();
            }
            needs.of_row.push(first..needs.all.len());
        }
        needs
    }

    pub fn of_rows<'a>(&'a self, rows: &'a [u32]) -> impl Iterator<Item = &'a Need> + Clone {
        rows.iter().flat_map(|&row| &self.all[self.of_row[row as usize].clone()])
    }
}

/// The periods of a day that a meeting can cover in this variant.
pub(crate) fn cover(variant: &Variant, day: usize) -> u64 {
    (0..variant.length).fold(0, |periods, offset| periods | variant.starts[day] << offset)
}

/// The periods that any of the variants covers, as a mask for each day of each of the window's
/// layers.
pub(super) fn cover_in<'w>(
    problem: &CompiledProblem,
    variants: impl Iterator<Item = &'w Variant>,
    window: u64,
) -> Box<[u64]> {
    let mut masks = vec![0; window.count_ones() as usize * problem.days].into_boxed_slice();
    for variant in variants {
        for (days, _) in masks
            .chunks_mut(problem.days)
            .zip(bits(window))
            .filter(|(_, layer)| variant.layers >> layer & 1 == 1)
        {
            days.iter_mut().enumerate().for_each(|(day, mask)| *mask |= cover(variant, day));
        }
    }
    masks
}

/// The sets of layers worth counting together: each alone, then those of two and of four weeks in a
/// row, one of which a fortnightly or monthly meeting must take.
pub(super) fn windows(problem: &CompiledProblem) -> Vec<u64> {
    let mut windows: Vec<u64> = (0..problem.layers.count()).map(|layer| 1 << layer).collect();
    for (cycle, quarter) in [(2, 2), (4, 1)] {
        if (0..problem.rows.len()).any(|row| problem.lesson_of(row).quarters & quarter != 0) {
            for first in 0..=problem.model.calendar.weeks.saturating_sub(cycle) {
                let window = problem.layers.of(Weeks(stretch(first, cycle)));
                if !windows.contains(&window) {
                    windows.push(window);
                }
            }
        }
    }
    windows
}
