//! The names of one kind of thing. An exact match wins, and otherwise spacing, case and Unicode
//! form do not matter.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::import::text::{look_key, name_key, nearest};

/// Each search for a near name goes through all names, so only so many comparisons are spent on
/// them.
const COMPARISONS: usize = 200_000;

#[derive(Default)]
pub(super) struct Names {
    names: Vec<String>,
    /// Codes are here too.
    exact: FxHashMap<String, u32>,
    loose: FxHashMap<String, u32>,
    coded: FxHashSet<u32>,
    looks: FxHashMap<String, u32>,
    /// How many of the names a sheet of their own lists. They come first.
    pub listed: usize,
    suggestions: FxHashMap<String, Option<(String, usize)>>,
}

impl Names {
    pub fn name(&self, id: u32) -> &str {
        &self.names[id as usize]
    }

    pub fn exactly(&self, name: &str) -> Option<u32> {
        self.exact.get(name).copied()
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.exactly(name).or_else(|| self.loose.get(&name_key(name)).copied())
    }

    pub fn is_listed(&self, name: &str) -> bool {
        self.listed > 0 && self.find(name).is_some_and(|id| (id as usize) < self.listed)
    }

    pub fn add(&mut self, name: &str) -> u32 {
        let id = self.names.len() as u32;
        self.names.push(name.to_owned());
        self.exact.insert(name.to_owned(), id);
        self.loose.entry(name_key(name)).or_insert(id);
        id
    }

    pub fn find_or_add(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    pub fn list_all(&mut self) {
        self.listed = self.names.len();
    }

    pub fn has_code(&self, id: u32) -> bool {
        self.coded.contains(&id)
    }

    /// Lets a code stand for a name, unless it already stands for another.
    pub fn add_code(&mut self, code: &str, id: u32) {
        self.coded.insert(id);
        self.exact.entry(code.to_owned()).or_insert(id);
        self.loose.entry(name_key(code)).or_insert(id);
    }

    pub fn add_spelling(&mut self, name: &str, id: u32) {
        self.exact.insert(name.to_owned(), id);
    }

    /// Takes over the spellings and codes of `other`, whose names have new numbers here.
    pub fn inherit(&mut self, other: &Names, new_id: impl Fn(u32) -> u32) {
        self.exact.extend(other.exact.iter().map(|(name, &id)| (name.clone(), new_id(id))));
        self.loose.extend(other.loose.iter().map(|(key, &id)| (key.clone(), new_id(id))));
    }

    /// The name that differs from this one only in punctuation, accents or alphabet. `A+` and `A-`
    /// are two.
    pub fn alike(&self, name: &str) -> Option<u32> {
        let ends_plainly =
            |name: &str| name.ends_with(|c: char| c.is_alphanumeric() || ".)".contains(c));
        self.looks
            .get(&look_key(name))
            .copied()
            .filter(|&id| ends_plainly(name) && ends_plainly(self.name(id)))
    }

    /// An earlier name that looks like this one, of those that this was asked for.
    pub fn twin_of(&mut self, id: u32) -> Option<&str> {
        let first = *self.looks.entry(look_key(&self.names[id as usize])).or_insert(id);
        (first != id).then(|| self.name(first))
    }

    /// The first spelling of a name that was seen.
    pub fn spelling(&mut self, name: &str) -> String {
        let id = self.find_or_add(name);
        self.name(id).to_owned()
    }

    pub fn known_spelling(&self, name: &str) -> Option<String> {
        self.find(name).map(|id| self.name(id).to_owned())
    }

    /// The name or code that an unknown one is most like, and the slips between them. Listed ones
    /// hide the others.
    pub fn nearest(&mut self, name: &str) -> Option<(&str, usize)> {
        if !self.suggestions.contains_key(name)
            && self.suggestions.len() * self.exact.len() <= COMPARISONS
        {
            let offered = self
                .exact
                .iter()
                .filter(|&(_, &id)| self.listed == 0 || (id as usize) < self.listed);
            let mut offered: Vec<_> = offered.map(|(name, id)| (id, name.as_str())).collect();
            offered.sort_unstable();
            let found = nearest(name, offered.into_iter().map(|entry| entry.1));
            self.suggestions
                .insert(name.to_owned(), found.map(|(near, slips)| (near.to_owned(), slips)));
        }
        self.suggestions.get(name)?.as_ref().map(|(near, slips)| (near.as_str(), *slips))
    }
}

/// Each item once, in the order of their first places.
pub(super) fn distinct<T: Copy + Eq + std::hash::Hash>(mut items: Vec<T>) -> Vec<T> {
    if items.len() > 1 {
        let mut seen = FxHashSet::with_capacity_and_hasher(items.len(), FxBuildHasher);
        items.retain(|&item| seen.insert(item));
    }
    items
}
