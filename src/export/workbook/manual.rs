//! The notes in a workbook. They are the rows of the manual's tables, so that the two cannot
//! differ.

const MANUAL: &str = include_str!("../../../docs/workbook.md");

/// What the manual's section on a sheet says of a column, setting or rule.
pub(super) fn note(sheet: &str, term: &str) -> Option<String> {
    let section = MANUAL.lines().skip_while(|line| line.strip_prefix("## ") != Some(sheet)).skip(1);
    let rows = section
        .take_while(|line| !line.starts_with("## "))
        .filter_map(|line| line.strip_prefix("| `"));
    let text = rows.filter_map(|row| row.split_once("` | ")).find(|row| row.0 == term)?.1;
    Some(
        text.trim_end_matches([' ', '|'])
            .replace(" | ", ". ")
            .replace("\\|", "|")
            .replace('`', "\""),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::workbook::clean_sheets;
    use crate::model::{Kind, Model, notation};

    #[test]
    fn the_manual_has_every_column_setting_and_rule() {
        let sheets = clean_sheets(&Model::default());
        let columns = sheets
            .iter()
            .filter(|it| it.name != "Settings")
            .flat_map(|it| it.headers.iter().map(|&h| (it.name, h)));
        let rules = Kind::all().map(|kind| ("Rules", kind.name()));
        for (sheet, term) in
            columns.chain(rules).chain(notation::SETTINGS.map(|key| ("Settings", key)))
        {
            assert!(note(sheet, term).is_some(), "{sheet}: {term}");
        }
    }
}
