//! The cells that a problem or a question is about, as the page cites them.

use serde::Serialize;

use crate::import::Place;

/// More are only counted.
pub(super) const CITED: usize = 6;

#[derive(Serialize)]
pub(super) struct Places {
    places: Vec<Cited>,
    place_count: usize,
}

#[derive(Serialize)]
struct Cited {
    text: String,
    sheet: Option<String>,
    row: Option<u32>,
    column: Option<u32>,
}

impl Places {
    pub fn of(places: &[Place]) -> Places {
        let cited = |place: &Place| Cited {
            text: place.address().unwrap_or_else(|| place.to_string()),
            sheet: place.sheet.clone(),
            row: place.row,
            column: place.column,
        };
        let places = places.iter().filter(|place| !place.file.is_empty());
        Places {
            place_count: places.clone().count(),
            places: places.take(CITED).map(cited).collect(),
        }
    }
}
