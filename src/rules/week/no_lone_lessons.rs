//! Each unbroken run of busy periods in which meetings start at one period only.

use super::*;

pub(super) struct NoLoneLessons;

impl WeekRule for NoLoneLessons {
    const ABOUT: About = About {
        name: "no lone lessons",
        scopes: Sort::PEOPLE_AND_LESSONS,
        value: Value::Unused,
        when: When::Unused,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: true,
    };
    const COUNT: Count = Count::SumOfDays {
        day: |_, day| lone_runs(day.busy, day.starts),
        // One more meeting can join two lone ones.
        week: |_, sum, pending| sum.saturating_sub(2 * pending),
    };
    const READS_STARTS: bool = true;
    const CAP: Cap = Cap::Nothing;
    const FILL: Option<FillStep> = None;

    fn clauses(_: u32, week: &[DayLits], breaches: &mut Breaches) {
        for day in week {
            let is_free = |period: Option<usize>| {
                period.and_then(|at| day.busy.get(at)).map_or(Lit::TRUE, |&busy| !busy)
            };
            for first in 0..day.busy.len() {
                let mut run = vec![is_free(first.checked_sub(1)), day.busy[first]];
                for end in first + 1..=day.busy.len() {
                    breaches.add(run.iter().copied().chain([is_free(Some(end))]));
                    // Only a long meeting can be under way at a period and not start there.
                    if day.busy.get(end) == day.starts.get(end) {
                        break;
                    }
                    run.extend([day.busy[end], !day.starts[end]]);
                }
            }
        }
    }
}

/// The runs of busy periods with no start but their first.
#[inline]
fn lone_runs(busy: u64, starts: u64) -> u32 {
    let firsts = busy & !(busy << 1);
    // Adding a run's first bit carries through it, and past its end only if no later start was cut
    // out.
    let carried = (busy & !(starts & !firsts)) + firsts;
    (carried & !busy).count_ones()
}

#[test]
fn a_long_meeting_alone_is_lone_and_two_short_ones_are_not() {
    assert_eq!(lone_runs(0b1_1011, 0b1_1001), 1);
    assert_eq!(lone_runs(0b1_0101, 0b1_0101), 3);
    assert_eq!(lone_runs(0b1111, 0b0101), 0);
}
