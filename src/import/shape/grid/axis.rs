//! The axes of time in a plane: columns of clock times or numbers of periods, with days and weeks
//! beside them.

use std::ops::RangeInclusive;

use super::plane::{Plane, Tile};
use crate::import::values::{
    DateOrder, Slot, commonest, date_in, day_label, days_in_order, parity_label, share,
};
use crate::model::Weeks;

/// Minutes from one start to the next.
const LONGEST_STEP: u16 = 210;

/// One time of an axis, with the rows that it is for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub slot: Slot,
    pub top: u32,
    pub bottom: u32,
    /// Its label is merged over several rows.
    pub is_tall: bool,
}

/// Times that follow one another: one day, or all days side by side.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub steps: Vec<Step>,
    pub rows: RangeInclusive<u32>,
}

/// Neighbouring columns of labels, of which one gives the times.
pub(super) struct Axis<'a> {
    pub columns: RangeInclusive<u32>,
    pub runs: Vec<Run>,
    /// The tiles that say which weeks a row is for.
    pub parities: Vec<(Tile<'a>, Weeks)>,
}

enum Labels<'a> {
    Times(Vec<(Tile<'a>, Slot)>),
    Parities(Vec<(Tile<'a>, Weeks)>),
    Days,
}

pub(super) fn axes<'a>(plane: &Plane<'a>) -> Vec<Axis<'a>> {
    let mut bands: Vec<Vec<(u32, Labels)>> = Vec::new();
    let mut is_next_to_last = false;
    for (&column, tiles) in &plane.columns {
        // After the times, one day's name is the header of a lane that is nearly empty.
        let is_past_times = is_next_to_last
            && bands
                .last()
                .is_some_and(|band| band.iter().any(|it| matches!(it.1, Labels::Times(_))));
        let found = labels(tiles).filter(|it| {
            !(is_past_times && matches!(it, Labels::Days) && !has_several_days(tiles))
        });
        match (found, bands.last_mut()) {
            (Some(found), Some(band)) if is_next_to_last => band.push((column, found)),
            (Some(found), _) => bands.push(vec![(column, found)]),
            (None, _) => {
                is_next_to_last = false;
                continue;
            }
        }
        is_next_to_last = true;
    }
    bands.into_iter().filter_map(|band| axis(band, plane)).collect()
}

fn has_several_days(tiles: &[Tile]) -> bool {
    let mut days = tiles.iter().filter_map(|tile| day_label(tile.text()));
    days.next().is_some_and(|first| days.any(|day| day != first))
        && share(tiles, 60, |tile| day_label(tile.text()).is_some())
}

fn labels<'a>(tiles: &[Tile<'a>]) -> Option<Labels<'a>> {
    let parities: Vec<_> =
        tiles.iter().filter_map(|tile| Some((*tile, parity_label(tile.text())?))).collect();
    let mut times: Vec<_> =
        tiles.iter().filter_map(|tile| Some((*tile, Slot::of(tile.text())?))).collect();
    if parities.len() >= 2 && parities.len() >= times.len() && parities.len() * 2 >= tiles.len() {
        return Some(Labels::Parities(parities));
    }
    Slot::settle(&mut times.iter_mut().map(|(_, slot)| slot).collect::<Vec<_>>());
    let by_clock = times.iter().filter(|(_, slot)| slot.is_clock()).count() * 2 >= times.len();
    times.retain(|(_, slot)| slot.is_clock() == by_clock);
    for at in 1..times.len() {
        times[at].1 = times[at].1.following(times[at - 1].1);
    }
    if is_axis(&times, tiles) {
        return Some(Labels::Times(times));
    }
    if times.len() >= 4
        && times
            .iter()
            .zip([1, 2].into_iter().cycle())
            .all(|(time, n)| time.1 == Slot::Periods(n, n))
    {
        let weeks = [Weeks::ODD, Weeks::EVEN].into_iter().cycle();
        return Some(Labels::Parities(times.into_iter().map(|time| time.0).zip(weeks).collect()));
    }
    let days = days_in_order(&tiles.iter().map(Tile::text).collect::<Vec<_>>());
    let dates = tiles.iter().filter(|tile| {
        tile.text().len() < 24 && date_in(tile.text(), DateOrder::DayFirst).is_some()
    });
    let count = days.iter().flatten().count().max(dates.count());
    (count > 0 && count * 4 >= tiles.len()).then_some(Labels::Days)
}

/// Times mostly rise, and little else stands between them.
fn is_axis(times: &[(Tile, Slot)], tiles: &[Tile]) -> bool {
    let (Some(first), Some(last)) = (times.first(), times.last()) else { return false };
    let between = tiles.iter().filter(|tile| {
        (first.0.top..=last.0.top).contains(&tile.top) && day_label(tile.text()).is_none()
    });
    let steps =
        || times.windows(2).map(|pair| (pair[0].1, pair[1].1)).filter(|(one, next)| one != next);
    let rises = match first.1 {
        // Two single times side by side are the start and the end in a row of a list.
        Slot::Clock { end: None, .. }
            if times.len() == 2 && last.0.top == first.0.top + 1 && tiles.len() > 6 =>
        {
            false
        }
        Slot::Clock { end: None, .. } if times.len() > 4 => share(steps(), 60, |(one, next)| {
            (1..=LONGEST_STEP).contains(&next.start().saturating_sub(one.start()))
        }),
        Slot::Clock { .. } => share(steps(), 50, |(one, next)| next.start() > one.start()),
        Slot::Periods(..) => {
            let goes_on = |(one, next): (Slot, Slot)| match one {
                Slot::Periods(_, last) => next.start() == u16::from(last) + 1,
                Slot::Clock { .. } => false,
            };
            let highest = times.iter().map(|time| time.1.start()).max().unwrap_or(0);
            // Numbers of rooms may rise too, but not from the start.
            let lowest = times.iter().map(|time| time.1.start()).min().unwrap_or(0);
            lowest <= 4 && highest >= 3 && share(steps(), 60, goes_on)
                || times.len() == 2 && lowest == 1 && share(steps(), 100, goes_on)
        }
    };
    rises && times.len() * 5 >= between.count() * 2
}

fn axis<'a>(band: Vec<(u32, Labels<'a>)>, plane: &Plane<'a>) -> Option<Axis<'a>> {
    let (first, mut last) = (band.first()?.0, band.last()?.0);
    let (mut times, mut parities) = (Vec::new(), Vec::new());
    for (_, labels) in band {
        match labels {
            Labels::Times(found) => times.push(found),
            Labels::Parities(found) => parities = found,
            Labels::Days => {}
        }
    }
    times.sort_by_key(|found| !found[0].1.is_clock());
    let mut times = times.into_iter();
    let mut starts = times.next()?;
    last = last.max(commonest(starts.iter().map(|start| start.0.right))?);
    if let Some(ends) = times.next().filter(|ends| ends[0].1.is_clock()) {
        for (tile, slot) in
            starts.iter_mut().filter(|it| matches!(it.1, Slot::Clock { end: None, .. }))
        {
            let end = ends.binary_search_by_key(&tile.top, |end| end.0.top).ok();
            *slot = end.map_or(*slot, |at| slot.until(ends[at].1));
        }
    }
    let columns = first..=last;
    Some(Axis { runs: runs(&starts, plane, &columns), columns, parities })
}

fn runs(times: &[(Tile, Slot)], plane: &Plane, columns: &RangeInclusive<u32>) -> Vec<Run> {
    let mut all: Vec<Vec<Step>> = Vec::new();
    for &(tile, slot) in times {
        let step =
            Step { slot, top: tile.top, bottom: tile.bottom, is_tall: tile.bottom > tile.top };
        let last = all.last_mut().and_then(|steps| steps.last_mut());
        match last {
            Some(last) if last.slot == slot && last.bottom + 1 == tile.top => {
                last.bottom = tile.bottom
            }
            Some(last)
                if last.slot.start() < slot.start()
                    && !is_parted(plane, last.bottom + 1..=tile.top, columns) =>
            {
                all.last_mut().into_iter().for_each(|steps| steps.push(step))
            }
            _ => all.push(vec![step]),
        }
    }
    let height = commonest(
        all.iter().flat_map(|steps| steps.windows(2)).map(|pair| pair[1].top - pair[0].top),
    )
    .unwrap_or(1);
    let tops: Vec<_> = all.iter().skip(1).map(|steps| steps[0].top).chain([u32::MAX]).collect();
    all.into_iter().zip(tops).map(|(steps, next)| filled(steps, height, next)).collect()
}

/// Whether the days are named anew across these rows, as they are above each of several grids.
fn is_parted(plane: &Plane, rows: RangeInclusive<u32>, columns: &RangeInclusive<u32>) -> bool {
    let (first, last) = rows.into_inner();
    plane.rows_up(first..last).any(|row| {
        let texts: Vec<_> =
            plane.tiles(row..=row, *columns.end()..=u32::MAX).take(8).map(Tile::text).collect();
        days_in_order(&texts).into_iter().flatten().count() >= 3
    })
}

/// Gives each step the rows down to the next, and a missing end the next one's start.
fn filled(mut steps: Vec<Step>, height: u32, next_run: u32) -> Run {
    let gaps = steps.windows(2).map(|pair| pair[1].slot.start() - pair[0].slot.start());
    let usual = commonest(gaps).unwrap_or(60);
    for at in 0..steps.len() {
        let next = steps.get(at + 1).copied();
        let step = &mut steps[at];
        let is_merged = step.bottom > step.top;
        let last = if is_merged {
            step.bottom
        } else {
            step.top.saturating_add(height - 1).min(next_run - 1)
        };
        step.bottom = next.map_or(last, |next| next.top - 1);
        if let Slot::Clock { start, end: None } = step.slot {
            let end = next.map_or(start + usual, |next| next.slot.start().min(start + usual));
            step.slot = Slot::Clock { start, end: Some(end.min(24 * 60)) };
        }
    }
    Run { rows: steps[0].top..=steps[steps.len() - 1].bottom, steps }
}
