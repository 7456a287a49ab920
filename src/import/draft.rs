//! Writes how an input was read as a project file, for the user to confirm or correct.

use super::question::quoted;
use super::table::{Heading, How, Role, Table};
use super::words::{self, WEEKDAYS};
use super::{Layout, Reading};
use crate::model::notation::{bells_text, labels_text, parse_clock};
use crate::model::{Bell, Calendar, Column};

/// The usual lengths of a period in minutes, where loads are credits in one block and where they
/// are not.
const CREDIT_MINUTES: u16 = 50;
const HOUR_MINUTES: u16 = 60;

/// Days and bells that would hold all times that the tables name, where the calendar does not.
pub(super) fn propose_settings(
    tables: &[Table],
    calendar: &Calendar,
) -> Vec<(&'static str, String)> {
    if !calendar.bells.is_empty() || tables.iter().all(|table| table.is_clean) {
        return Vec::new();
    }
    let (mut clocks, mut last_day) = (Vec::new(), 0);
    for table in tables {
        let cells = table.rows.iter().flat_map(|row| {
            table
                .cells(row, Column::Available.into())
                .chain(table.cells(row, Column::Unavailable.into()))
        });
        for word in cells.flat_map(|cell| cell.text.split([' ', ',', ';', '-', '–'])) {
            clocks.extend(parse_clock(word).map(|clock| clock.0));
            last_day = last_day
                .max(words::weekday(word).map_or(0, |day| day.num_days_from_monday() as usize));
        }
    }
    let mut proposed = Vec::new();
    if last_day >= calendar.days.len() && calendar.days == Calendar::default().days {
        proposed.push(("days", WEEKDAYS[..=last_day].join("; ")));
    }
    if let (Some(&first), Some(&last)) = (clocks.iter().min(), clocks.iter().max()) {
        let minutes = if tables.iter().any(|table| table.has(Role::CreditsInOneBlock)) {
            CREDIT_MINUTES
        } else {
            HOUR_MINUTES
        };
        // A few times of day show little of how long the day is.
        let (first, last) = (first.min(9 * 60), last.max(17 * 60));
        let starts = (first..=last - minutes).step_by(minutes.into());
        proposed.push((
            "periods",
            bells_text(
                &starts.map(|start| Bell { start, end: start + minutes }).collect::<Vec<_>>(),
            ),
        ));
    }
    proposed
}

impl Reading {
    /// Whether the input cannot be used until someone confirms a guess.
    pub fn needs_draft(&self) -> bool {
        !self.diagnostics.questions().is_empty()
            || (self.diagnostics.has_errors() && !self.proposed.is_empty())
    }

    /// A project file that names these files, keeps what the input's own says, and adds the
    /// likeliest answers.
    pub fn draft(&self, files: &[String]) -> String {
        let words = self.diagnostics.words;
        let files: Vec<_> = files.iter().map(|file| quoted(file)).collect();
        let mut text = format!(
            "{}files = [{}]\n",
            comment(&words.get("reading.draft_title")),
            files.join(", ")
        );
        match &self.project {
            Some(own) => text += &self.with_settings(own),
            None => {
                text += &format!("\n[settings]\n{}", self.settings());
                let is_asked =
                    |it: &Layout| it.headings.iter().any(|heading| heading.how == How::Guess);
                let is_plain =
                    |it: &Layout| it.headings.iter().all(|heading| heading.how == How::Clean);
                let is_alone = |it: &Layout| {
                    self.layouts.iter().filter(|other| other.sheet == it.sheet).count() == 1
                };
                let shown =
                    self.layouts.iter().filter(|it| !is_plain(it) && !is_asked(it) && is_alone(it));
                shown.for_each(|layout| text += &sheet_plan(layout));
            }
        }
        for question in self.diagnostics.questions() {
            text += &format!("\n{}", comment(&question.question.say(words)));
            for (at, option) in question.options.iter().enumerate() {
                text += &comment(&option.label.say(words));
                text += &if at == 0 { option.lines.clone() } else { comment(&option.lines) };
            }
        }
        text
    }

    fn settings(&self) -> String {
        let calendar = &self.model.calendar;
        let periods = if calendar.bells.is_empty() {
            calendar.periods.to_string()
        } else {
            bells_text(&calendar.bells)
        };
        let current = [
            ("days", labels_text(&calendar.days)),
            ("periods", periods),
            ("weeks", calendar.weeks.to_string()),
        ];
        let unchanged =
            current.iter().filter(|it| self.proposed.iter().all(|proposal| proposal.0 != it.0));
        self.proposals("")
            + &unchanged
                .map(|(key, value)| format!("# {key} = {}\n", quoted(value)))
                .collect::<String>()
    }

    /// The proposed settings that a project file does not have yet.
    fn proposals(&self, project: &str) -> String {
        let is_stated = |key: &str| project.lines().any(|line| line.trim_start().starts_with(key));
        let new = self.proposed.iter().filter(|proposal| !is_stated(proposal.0));
        new.map(|(key, value)| format!("{key} = {} # a guess\n", quoted(value))).collect()
    }

    fn with_settings(&self, project: &str) -> String {
        match (self.proposals(project), project.split_once("[settings]")) {
            (new, _) if new.is_empty() => format!("{}\n", project.trim_end()),
            (new, Some((before, after))) => format!("{before}[settings]\n{new}{}\n", after.trim()),
            (new, None) => format!("{}\n\n[settings]\n{new}", project.trim_end()),
        }
    }
}

fn comment(text: &str) -> String {
    let plain = |line: &str| line.replace(char::is_control, " ");
    text.lines().map(|line| format!("# {}\n", plain(line))).collect()
}

/// The columns as they were found, in lines that count once their `#` is gone.
fn sheet_plan(layout: &Layout) -> String {
    let line =
        |it: &Heading| format!("# {} = {}\n", quoted(&layout.key_of(it)), quoted(&it.meaning()));
    let columns: String = layout.headings.iter().map(line).collect();
    format!(
        "\n# [[sheet]]\n# name = {}\n# holds = \"{}\"\n# [sheet.columns]\n{columns}",
        quoted(&layout.sheet),
        layout.holds.name()
    )
}
