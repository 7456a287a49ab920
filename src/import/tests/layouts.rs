//! A random timetable comes back the same from each way to write it down.

use super::*;
use crate::csp::rng::Rng;

const DAYS: [&str; 4] = ["Monday", "Tuesday", "Wednesday", "Thursday"];
const TIMES: [&str; 3] = ["09:00-10:30", "10:45-12:15", "13:00-14:30"];
const GROUPS: [&str; 3] = ["BIO-21", "BIO-22", "GEO-21"];
const SUBJECTS: [&str; 5] =
    ["Botany", "Plant Anatomy", "Latin", "History of Science", "Statistics"];
const LECTURERS: [&str; 4] = ["Dr. Ida Marsh", "Prof. Tom Finch", "Dr. Una Reed", "Dr. Max Quill"];
const ROOMS: [&str; 4] = ["115", "117", "310", "400"];

struct Entry {
    day: usize,
    period: usize,
    /// Neighbours in `GROUPS`.
    groups: std::ops::Range<usize>,
    subject: &'static str,
    lecturer: &'static str,
    room: &'static str,
}

struct Week(Vec<Entry>);

impl Week {
    /// It has no clash, and the first group is never free, so a list shows every day and time.
    fn random(seed: u64) -> Week {
        let (mut rng, mut entries) = (Rng::new(seed), Vec::new());
        for (day, period) in slots() {
            let (mut lecturers, mut rooms, mut first) = (LECTURERS, ROOMS, 0);
            rng.shuffle(&mut lecturers);
            rng.shuffle(&mut rooms);
            while first < GROUPS.len() {
                let end = (first + 1 + usize::from(rng.below(5) == 0)).min(GROUPS.len());
                let (subject, lecturer, room) =
                    (SUBJECTS[rng.below(SUBJECTS.len())], lecturers[first], rooms[first]);
                if first == 0 || rng.below(3) > 0 {
                    entries.push(Entry {
                        day,
                        period,
                        groups: first..end,
                        subject,
                        lecturer,
                        room,
                    });
                }
                first = end;
            }
        }
        Week(entries)
    }

    fn meetings(&self) -> Vec<String> {
        let line = |it: &Entry| {
            let (day, groups) = (&DAYS[it.day][..3], GROUPS[it.groups.clone()].join("; "));
            format!(
                "{day} {}: {} / {groups} / {} / {}",
                it.period + 1,
                it.subject,
                it.lecturer,
                it.room
            )
        };
        sorted(self.0.iter().map(line).collect())
    }

    /// A group's cell. Where a joint meeting goes on from the group before, it is `merged` if that
    /// is given.
    fn cell(&self, day: usize, period: usize, group: usize, merged: Option<&str>) -> String {
        match (
            self.0
                .iter()
                .find(|it| (it.day, it.period) == (day, period) && it.groups.contains(&group)),
            merged,
        ) {
            (Some(it), Some(mark)) if it.groups.start < group => mark.to_owned(),
            (Some(it), _) => format!("{}~{}~{}", it.subject, it.lecturer, it.room),
            (None, _) => String::new(),
        }
    }

    fn list(&self) -> Vec<(&'static str, String)> {
        let row = |it: &Entry, group: usize| {
            [GROUPS[group], DAYS[it.day], TIMES[it.period], it.subject, it.lecturer, it.room]
                .join("|")
        };
        let rows = self.0.iter().flat_map(|it| it.groups.clone().map(move |group| row(it, group)));
        vec![("Sheet1", table("Group|Day|Time|Course|Teacher|Room", rows))]
    }

    fn groups_across(&self) -> Vec<(&'static str, String)> {
        let rows = slots().map(|(day, period)| {
            let label = format!("{}|{}", if period == 0 { DAYS[day] } else { "^" }, TIMES[period]);
            row(&label, GROUPS.len(), |group| self.cell(day, period, group, Some("<")))
        });
        vec![("Sheet1", table(&format!("Day|Time|{}", GROUPS.join("|")), rows))]
    }

    fn days_across(&self, group: usize) -> String {
        let rows = (0..TIMES.len())
            .map(|at| row(TIMES[at], DAYS.len(), |day| self.cell(day, at, group, None)));
        table(&format!("Time|{}", DAYS.join("|")), rows)
    }

    fn a_block_for_each_group(&self) -> Vec<(&'static str, String)> {
        let block = |(group, name)| format!("Group {name}\n{}\n\n", self.days_across(group));
        vec![("Sheet1", GROUPS.iter().enumerate().map(block).collect())]
    }

    fn a_sheet_for_each_group(&self) -> Vec<(&'static str, String)> {
        GROUPS.iter().enumerate().map(|(group, &name)| (name, self.days_across(group))).collect()
    }

    fn a_sheet_for_each_day(&self) -> Vec<(&'static str, String)> {
        let sheet = |day: usize| {
            let rows = (0..GROUPS.len()).map(|group| {
                row(GROUPS[group], TIMES.len(), |period| self.cell(day, period, group, Some("^")))
            });
            (DAYS[day], table(&format!("Group|{}", TIMES.join("|")), rows))
        };
        (0..DAYS.len()).map(sheet).collect()
    }
}

fn slots() -> impl Iterator<Item = (usize, usize)> {
    (0..DAYS.len()).flat_map(|day| (0..TIMES.len()).map(move |period| (day, period)))
}

fn row(label: &str, cells: usize, cell: impl Fn(usize) -> String) -> String {
    (0..cells).fold(label.to_owned(), |row, at| format!("{row}|{}", cell(at)))
}

fn table(header: &str, rows: impl Iterator<Item = String>) -> String {
    rows.fold(header.to_owned(), |table, row| format!("{table}\n{row}"))
}

#[track_caller]
fn comes_back(write: fn(&Week) -> Vec<(&'static str, String)>) {
    for seed in 0..20 {
        let week = Week::random(seed);
        let reading = read_book(&write(&week));
        assert_eq!(meetings(&reading), week.meetings(), "seed {seed}");
        assert_eq!(
            (bells(&reading), reading.model.meeting_count()),
            (TIMES.join("; "), week.0.len()),
            "seed {seed}"
        );
    }
}

#[test]
fn from_a_list() {
    comes_back(Week::list);
}

#[test]
fn from_a_grid_with_groups_across() {
    comes_back(Week::groups_across);
}

#[test]
fn from_a_block_for_each_group() {
    comes_back(Week::a_block_for_each_group);
}

#[test]
fn from_a_sheet_for_each_group() {
    comes_back(Week::a_sheet_for_each_group);
}

#[test]
fn from_a_sheet_for_each_day() {
    comes_back(Week::a_sheet_for_each_day);
}
