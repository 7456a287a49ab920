//! An index of the names that answers mention. A draft may hold thousands, and each new name is
//! looked up in them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::import::project::Namesakes;
use crate::import::text::name_key;

#[derive(Default)]
pub(super) struct AnsweredNames {
    same: FxHashMap<String, usize>,
    different: FxHashSet<String>,
}

impl AnsweredNames {
    pub fn of(namesakes: &Namesakes) -> AnsweredNames {
        let mut same = FxHashMap::default();
        for (at, names) in namesakes.same.iter().enumerate() {
            for name in names {
                same.entry(name_key(name)).or_insert(at);
            }
        }
        AnsweredNames {
            same,
            different: namesakes.different.iter().flatten().map(|name| name_key(name)).collect(),
        }
    }

    /// The number of the first `same` answer that has this name.
    pub fn same_as(&self, name: &str) -> Option<usize> {
        self.same.get(&name_key(name)).copied()
    }

    pub fn is_different(&self, name: &str) -> bool {
        self.different.contains(&name_key(name))
    }
}
