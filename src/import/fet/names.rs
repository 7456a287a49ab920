//! The names in a FET file's lists. FET tells them apart by every character, and allows an empty
//! one.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reading, Unread};
use crate::words::{Phrase, phrase};

/// What the model calls a thing, since an empty name would read as no thing in every output.
pub(super) fn visible(name: &str) -> String {
    if name.is_empty() { "(no name)" } else { name }.to_owned()
}

/// The things of one list by their names.
pub(super) struct Names<'a, Id> {
    noun: &'static str,
    ids: FxHashMap<&'a str, Id>,
}

impl<'a, Id: Copy + Eq + Hash> Names<'a, Id> {
    pub fn of(noun: &'static str) -> Self {
        Names { noun, ids: FxHashMap::default() }
    }

    /// The first thing of a name keeps it, as in FET.
    pub fn add(&mut self, name: &'a str, id: Id) -> Result<(), Phrase> {
        if self.ids.contains_key(name) {
            return Err(phrase!("input.fet_listed_twice", noun = Phrase::from(self.noun), name));
        }
        self.ids.insert(name, id);
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<Id> {
        self.ids.get(name).copied()
    }

    pub fn find(&self, name: &str) -> Reading<Id> {
        self.get(name).ok_or_else(|| Unread::Mistake(self.lacks(name)))
    }

    pub fn lacks(&self, name: &str) -> Phrase {
        phrase!("input.fet_unknown", noun = Phrase::from(self.noun), name)
    }

    /// Each once, in the given order. An empty name is nothing, unless the list has one.
    pub fn find_all<'n>(&self, names: impl Iterator<Item = &'n str>) -> Reading<Vec<Id>> {
        let named = names.filter(|name| !name.is_empty() || self.ids.contains_key(""));
        let mut ids: Vec<Id> = named.map(|name| self.find(name)).collect::<Reading<_>>()?;
        if ids.len() > 1 {
            let mut seen = FxHashSet::default();
            ids.retain(|&id| seen.insert(id));
        }
        Ok(ids)
    }
}

/// An activity's id as its list knows it. FET reads it as a number, so `07` is `7`.
pub(super) fn activity_key(id: &str) -> &str {
    let digits = id.trim().trim_start_matches('0');
    if digits.is_empty() { id.trim() } else { digits }
}
