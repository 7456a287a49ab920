//! A column of a table: its header, what it means, and how that is known.

use super::role::Role;
use crate::words::Phrase;

/// The meaning of a column that is not to be read.
pub(crate) const IGNORE: &str = "ignore";

/// How a column came by its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum How {
    /// It has the clean workbook's header.
    Clean,
    /// By a synonym, or it has no meaning.
    Header,
    Content,
    /// By a project file or a correction.
    Stated,
    /// By a guess that the user has yet to confirm.
    Guess,
}

#[derive(Clone, Debug)]
pub(crate) struct Heading {
    /// 0 is A.
    pub index: u32,
    pub header: String,
    /// `None` where the column is not read.
    pub role: Option<Role>,
    /// For a column of hours, the type of lesson that they are of.
    pub lesson_type: Option<String>,
    pub how: How,
}

impl Heading {
    pub(super) fn unread(index: u32, header: &str) -> Heading {
        Heading {
            index,
            header: header.to_owned(),
            role: None,
            lesson_type: None,
            how: How::Header,
        }
    }

    pub(super) fn is_load(&self) -> bool {
        self.role.is_some_and(|role| role.load_rank().is_some())
    }

    pub(super) fn read_as(&mut self, role: Option<Role>, how: How) {
        (self.role, self.how, self.lesson_type) = (role, how, None);
    }

    /// The meaning as a message tells it.
    pub fn told(&self) -> Phrase {
        let role = Phrase::term(self.role.map_or(IGNORE, Role::name));
        Phrase::joined(": ", [role].into_iter().chain(self.lesson_type.iter().map(Phrase::text)))
    }

    /// The meaning as a project file states it.
    pub fn meaning(&self) -> String {
        let role = self.role.map_or(IGNORE, Role::name);
        self.lesson_type.as_ref().map_or_else(|| role.to_owned(), |kind| format!("{role}: {kind}"))
    }
}
