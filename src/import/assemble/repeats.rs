//! A room, group or lecturer that two files both list, as two faculties do with what they share.

use std::collections::BTreeSet;

use super::Builder;
use super::entry::Entry;
use crate::import::text::name_key;
use crate::model::notation::items;

impl<'a> Builder<'a> {
    /// Whether another file has listed this name with just the same cells, so that the row adds
    /// nothing. Within one file a repeat is more likely a mistyped name.
    pub(super) fn repeats_another_file(&mut self, name: &str, entry: Entry<'a>) -> bool {
        let key = (entry.table().layout.holds.name(), name.to_owned());
        let first = *self.first_rows.entry(key).or_insert(entry);
        first.table().layout.file != entry.table().layout.file && stated(first) == stated(entry)
    }
}

/// Each item of each column that is read, whatever the order of columns and items.
fn stated(entry: Entry) -> BTreeSet<(&'static str, String)> {
    let roles = entry.table().layout.headings.iter().filter_map(|heading| heading.role);
    let fields = roles.flat_map(|role| entry.fields(role));
    fields
        .flat_map(|field| items(field.text()).map(move |item| (field.role.name(), name_key(item))))
        .collect()
}
