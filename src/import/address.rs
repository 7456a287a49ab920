//! Reads the addresses of cells, rows and ranges, as spreadsheets write them.

use super::cells::Merge;

/// The sheet, the row and, unless the whole row is meant, the column.
pub(super) fn cell_or_row(text: &str) -> Option<(String, u32, Option<u32>)> {
    let (sheet, cell) = text.rsplit_once('!')?;
    let sheet = sheet
        .strip_prefix('\'')
        .and_then(|it| it.strip_suffix('\''))
        .map_or(sheet.into(), |it| it.replace("''", "'"));
    let (letters, rows) =
        cell.split_at(cell.find(|c: char| !c.is_ascii_uppercase()).filter(|&length| length <= 3)?);
    let column = column_number(letters);
    let row = if column.is_some() {
        rows
    } else {
        rows.split_once(':').filter(|(first, last)| first == last)?.0
    };
    Some((sheet, row.parse().ok().filter(|&row| row > 0)?, column))
}

/// `A3:F20`, `A:F` or `3:20`.
pub(super) fn range(text: &str) -> Option<Merge> {
    let corner = |text: &str| {
        let (letters, row) =
            text.split_at(text.find(|c: char| !c.is_ascii_uppercase()).unwrap_or(text.len()));
        let row = if row.is_empty() { None } else { Some(row.parse::<u32>().ok()?) };
        (letters.len() <= 3 && !text.is_empty()).then(|| (row, column_number(letters)))
    };
    let (first, last) = text.split_once(':')?;
    let ((top, left), (bottom, right)) = (corner(first.trim())?, corner(last.trim())?);
    let (top, left, bottom, right) = (
        top.unwrap_or(1),
        left.unwrap_or(0),
        bottom.unwrap_or(u32::MAX),
        right.unwrap_or(u32::MAX),
    );
    (top <= bottom && left <= right).then_some(Merge { top, left, bottom, right })
}

fn column_number(letters: &str) -> Option<u32> {
    letters
        .bytes()
        .fold(0, |number, letter| number * 26 + u32::from(letter - b'A') + 1)
        .checked_sub(1)
}
