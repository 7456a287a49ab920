//! An index of the names that answers mention. A draft may hold thousands, and each new name is
//! looked up in them.

use rustc_hash::FxHashMap;

use crate::import::project::Namesakes;
use crate::import::text::name_key;

#[derive(Default)]
pub(super) struct AnsweredNames {
    same: FxHashMap<String, usize>,
    /// The numbers of the `different` answers that have each name, in order.
    different: FxHashMap<String, Vec<usize>>,
}

impl AnsweredNames {
    pub fn of(namesakes: &Namesakes) -> AnsweredNames {
        let mut same = FxHashMap::default();
        for (at, names) in namesakes.same.iter().enumerate() {
            for name in names {
                same.entry(name_key(name)).or_insert(at);
            }
        }
        let mut different: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (at, names) in namesakes.different.iter().enumerate() {
            names.iter().for_each(|name| different.entry(name_key(name)).or_default().push(at));
        }
        AnsweredNames { same, different }
    }

    pub fn joins_any(&self) -> bool {
        !self.same.is_empty()
    }

    /// The number of the first `same` answer that has this name.
    pub fn same_as(&self, name: &str) -> Option<usize> {
        self.same.get(&name_key(name)).copied()
    }

    pub fn is_different(&self, name: &str) -> bool {
        self.different.contains_key(&name_key(name))
    }

    /// Whether one `different` answer has both.
    pub fn tells_apart(&self, one: &str, other: &str) -> bool {
        let answers = |name| self.different.get(&name_key(name)).map_or(&[][..], Vec::as_slice);
        let others = answers(other);
        answers(one).iter().any(|answer| others.binary_search(answer).is_ok())
    }
}
