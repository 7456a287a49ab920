//! What a table can hold, and what each of its columns can mean.

use crate::model::Column;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Lessons,
    Rooms,
    Groups,
    Lecturers,
    Rules,
    Travel,
    Settings,
    /// The start and end of each period, a row for each.
    Bells,
    /// A list of subjects that rows of lessons refer to by code.
    Subjects,
    /// The sheet is not read.
    Nothing,
}

impl Holds {
    pub const ALL: [Holds; 10] = {
        use Holds::*;
        [Lessons, Rooms, Groups, Lecturers, Rules, Travel, Settings, Bells, Subjects, Nothing]
    };

    /// Its name in a project file. The clean workbook's sheets have the same, with a capital.
    pub fn name(self) -> &'static str {
        match self {
            Holds::Lessons => "lessons",
            Holds::Rooms => "rooms",
            Holds::Groups => "groups",
            Holds::Lecturers => "lecturers",
            Holds::Rules => "rules",
            Holds::Travel => "travel",
            Holds::Settings => "settings",
            Holds::Bells => "bells",
            Holds::Subjects => "subjects",
            Holds::Nothing => "nothing",
        }
    }

    pub fn named(name: &str) -> Option<Holds> {
        Holds::ALL.into_iter().find(|holds| holds.name().eq_ignore_ascii_case(name))
    }

    /// The column that every row must fill.
    pub fn key(self) -> Role {
        match self {
            Holds::Lessons | Holds::Subjects => Role::Plain(Column::Subject),
            Holds::Rooms | Holds::Groups | Holds::Lecturers | Holds::Nothing => {
                Role::Plain(Column::Name)
            }
            Holds::Rules => Role::Plain(Column::Rule),
            Holds::Travel | Holds::Bells => Role::Plain(Column::From),
            Holds::Settings => Role::Key,
        }
    }

    /// The columns that the clean workbook has here.
    pub fn clean_roles(self) -> impl Iterator<Item = Role> {
        let columns = match self {
            Holds::Lessons | Holds::Subjects => Column::OF_LESSONS,
            Holds::Rooms => Column::OF_ROOMS,
            Holds::Groups => Column::OF_GROUPS,
            Holds::Lecturers => Column::OF_LECTURERS,
            Holds::Rules => Column::OF_RULES,
            Holds::Travel => Column::OF_TRAVEL,
            Holds::Settings => &[Column::Value],
            Holds::Bells => &[Column::From, Column::To],
            Holds::Nothing => &[],
        };
        (self == Holds::Settings)
            .then_some(Role::Key)
            .into_iter()
            .chain(columns.iter().copied().map(Role::Plain))
    }

    /// Every meaning that a column can have here.
    pub fn roles(self) -> impl Iterator<Item = Role> {
        let others = match self {
            Holds::Lessons | Holds::Subjects => Role::OF_LESSONS,
            Holds::Rooms | Holds::Groups | Holds::Lecturers => &[Role::Code],
            _ => &[],
        };
        self.clean_roles().chain(others.iter().copied())
    }

    pub fn role_named(self, name: &str) -> Option<Role> {
        self.roles().find(|role| role.name() == name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A column of the clean workbook.
    Plain(Column),
    /// A setting's name.
    Key,
    /// The value of the setting with this name.
    Setting(&'static str),
    /// What other sheets call this row.
    Code,
    /// With `Year` and the groups, a part of a group's name.
    Programme,
    Year,
    Subgroup,
    /// Rows of one subject and type that share this are one lesson.
    Stream,
    /// Rows that share this are electives held at the same time.
    Parallel,
    /// One of several classes of a subject, of which each student takes one.
    Section,
    /// How many such classes the row stands for.
    Sections,
    /// Subgroups are numbered within this, and not alike for all subjects.
    Split,
    /// The row is for those of its groups who chose this, and nobody chose two.
    Elective,
    /// Groups and lecturers, each on a line of its own.
    Details,
    /// With `LastName`, the lecturer.
    FirstName,
    LastName,
    /// A tick says that the group which the header names attends.
    Attends,
    /// One day or several, and perhaps their times too.
    Day,
    Date,
    /// By the clock or by the numbers of periods: the whole time, or its two ends.
    Time,
    Start,
    End,
    /// The time, or a tick, for the day that the header names.
    OnDay,
    /// Online or not.
    Mode,
    /// The lesson runs in the first so many weeks.
    WeekCount,
    /// Hours of a week or of the term. Their size decides which.
    Hours,
    HoursAWeek,
    HoursATerm,
    /// Weekly hours of several types in one cell: `3-1-0`.
    HoursByType,
    /// A weekly hour for each.
    Credits,
    /// The same, all in one meeting.
    CreditsInOneBlock,
}

impl Role {
    const OF_LESSONS: &[Role] = &[
        Role::Hours,
        Role::HoursAWeek,
        Role::HoursATerm,
        Role::HoursByType,
        Role::Credits,
        Role::CreditsInOneBlock,
        Role::WeekCount,
        Role::Plain(Column::Minutes),
        Role::Code,
        Role::Programme,
        Role::Year,
        Role::Subgroup,
        Role::Stream,
        Role::Parallel,
        Role::Mode,
        Role::Section,
        Role::Sections,
        Role::Details,
        Role::FirstName,
        Role::LastName,
        Role::Attends,
        Role::Day,
        Role::Date,
        Role::Time,
        Role::Start,
        Role::End,
        Role::OnDay,
    ];

    /// Its name in a project file.
    pub fn name(self) -> &'static str {
        match self {
            Role::Plain(column) => column.header(),
            Role::Key => "key",
            Role::Setting(name) => name,
            Role::Code => "code",
            Role::Programme => "programme",
            Role::Year => "year",
            Role::Subgroup => "subgroup",
            Role::Stream => "stream",
            Role::Parallel => "parallel",
            Role::Section => "section",
            Role::Sections => "number of sections",
            Role::Split => "split",
            Role::Elective => "elective",
            Role::Details => "details",
            Role::FirstName => "first name",
            Role::LastName => "last name",
            Role::Attends => "that group attends",
            Role::Day => "day",
            Role::Date => "date",
            Role::Time => "time",
            Role::Start => "start",
            Role::End => "end",
            Role::OnDay => "time on that day",
            Role::Mode => "mode",
            Role::WeekCount => "number of weeks",
            Role::Hours => "hours",
            Role::HoursAWeek => "hours a week",
            Role::HoursATerm => "hours a term",
            Role::HoursByType => "hours by type",
            Role::Credits => "credits",
            Role::CreditsInOneBlock => "credits in one block",
        }
    }

    /// For a column that says how much is taught, how far it is from saying so directly. The
    /// nearest is read.
    pub(in crate::import) fn load_rank(self) -> Option<u8> {
        Some(match self {
            Role::Plain(Column::PerWeek) => 0,
            Role::HoursByType => 2,
            Role::HoursAWeek => 3,
            Role::HoursATerm => 4,
            Role::Hours => 5,
            Role::Credits | Role::CreditsInOneBlock => 6,
            _ => return None,
        })
    }

    pub(in crate::import) fn is_time(self) -> bool {
        matches!(self, Role::Day | Role::Date | Role::Time | Role::Start | Role::End | Role::OnDay)
    }

    /// Whether only its values, or a project file, can give a column this meaning.
    pub(super) fn needs_values(self) -> bool {
        self.is_time()
            || matches!(
                self,
                Role::Section
                    | Role::Sections
                    | Role::Details
                    | Role::FirstName
                    | Role::LastName
                    | Role::Attends
            )
    }

    pub(super) fn is_number(self) -> bool {
        use Column::*;
        matches!(
            self,
            Role::Plain(Duration | Students | Capacity | Size | Minutes) | Role::WeekCount
        ) || (self.load_rank().is_some() && self != Role::HoursByType)
    }

    /// Whether several columns can have this meaning at once.
    pub(super) fn adds_up(self) -> bool {
        use Column::*;
        matches!(
            self,
            Role::Plain(
                Lecturers
                    | Groups
                    | Rooms
                    | Features
                    | Tags
                    | Unavailable
                    | Available
                    | Pinned
                    | Preferred
                    | Unwanted
            )
        ) || self.is_time()
            || self == Role::Attends
    }

    /// The clean column that this one stands in for in reports.
    pub(super) fn column(self) -> Option<Column> {
        match self {
            Role::Plain(column) => Some(column),
            Role::WeekCount => Some(Column::Weeks),
            _ => self.load_rank().map(|_| Column::PerWeek),
        }
    }
}

impl From<Column> for Role {
    fn from(column: Column) -> Role {
        Role::Plain(column)
    }
}
