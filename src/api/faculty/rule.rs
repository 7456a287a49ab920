//! A rule. It goes by its name in the workbook, so a new kind of rule needs nothing here.

use super::row::{Row, joined, list, unless_empty};
use super::time::{Time, times};
use crate::api::conflict::Holder;
use crate::model::notation::in_quotes;

/// A hard rule, or with a weight a preference. `docs/workbook.md` lists the rules and what each
/// needs.
///
/// ```
/// use horarium::{For, Rule, Time};
///
/// let limit = Rule::new("max per day", For::Groups).value(4);
/// let order = Rule::new("before", For::lessons(["algebra", "algebra lab"]));
/// let wish = Rule::new("avoid", For::lecturers(["Ann"])).when([Time::day("Fri")]).weight(5.0);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Rule(pub(super) Row);

/// Whom a [`Rule`] is for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum For {
    /// Each group.
    Groups,
    /// Each lecturer.
    Lecturers,
    /// Each lesson by itself.
    Lessons,
    /// All lessons taken together, or those that [`Rule::only`] picks.
    AllLessons,
    /// Each room.
    Rooms,
    /// Just these, in this order. An empty list is an error.
    Listed(Vec<Holder>),
}

impl For {
    /// The groups with these names.
    pub fn groups(names: impl IntoIterator<Item = impl Into<String>>) -> For {
        For::Listed(names.into_iter().map(|name| Holder::Group(name.into())).collect())
    }

    /// The lecturers with these names.
    pub fn lecturers(names: impl IntoIterator<Item = impl Into<String>>) -> For {
        For::Listed(names.into_iter().map(|name| Holder::Lecturer(name.into())).collect())
    }

    /// The lessons with these ids, taken together and in this order.
    pub fn lessons(ids: impl IntoIterator<Item = impl Into<String>>) -> For {
        For::Listed(ids.into_iter().map(|id| Holder::Lesson(id.into())).collect())
    }

    /// The rooms with these names.
    pub fn rooms(names: impl IntoIterator<Item = impl Into<String>>) -> For {
        For::Listed(names.into_iter().map(|name| Holder::Room(name.into())).collect())
    }

    fn text(&self) -> Option<String> {
        unless_empty(match self {
            For::Groups => "groups".into(),
            For::Lecturers => "lecturers".into(),
            For::Lessons => "lessons".into(),
            For::AllLessons => "all lessons".into(),
            For::Rooms => "rooms".into(),
            For::Listed(holders) => joined(holders.iter().map(holder_text), "; "),
        })
    }
}

/// It says which kind of name it is, since a lesson and a group can have the same.
fn holder_text(holder: &Holder) -> String {
    let (sort, name) = match holder {
        Holder::Lesson(id) => ("lesson", id),
        Holder::Room(name) => ("room", name),
        Holder::Group(name) => ("group", name),
        Holder::Lecturer(name) => ("lecturer", name),
    };
    format!("{sort}: {}", in_quotes(name))
}

impl Rule {
    /// `name` is the workbook's, such as `max per day`. An unknown one is an error of the input.
    pub fn new(name: impl AsRef<str>, whom: For) -> Rule {
        Rule(Row::default().name("rule", name).require("for", whom.text()))
    }

    /// The rule's number.
    pub fn value(self, value: u32) -> Self {
        Self(self.0.set("value", value))
    }

    /// The rule's times.
    pub fn when(self, when: impl IntoIterator<Item = Time>) -> Self {
        Self(self.0.set("when", times(when)))
    }

    /// Makes it a preference, with this cost for each unit by which it is broken. 0 turns it off.
    pub fn weight(self, cost: f64) -> Self {
        Self(self.0.set("weight", cost))
    }

    /// The rule sees only lessons with this type or tag.
    pub fn only(self, label: impl AsRef<str>) -> Self {
        Self(self.0.name("only", label))
    }

    /// The second type or tag of `pause between`.
    pub fn then(self, label: impl AsRef<str>) -> Self {
        Self(self.0.name("then", label))
    }

    /// The rooms or buildings of `use rooms`.
    pub fn rooms(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self(self.0.require("rooms", unless_empty(list(names))))
    }

    /// Units that a rule on someone's days forgives each person in each week.
    pub fn tolerance(self, units: u32) -> Self {
        Self(self.0.set("tolerance", units))
    }
}
