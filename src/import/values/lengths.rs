//! How long a meeting lasts.

use crate::import::text::number;
use crate::model::notation::parse_clock;

/// `90`, `90 min`, `1:30`, `1h30` or `2 h`.
pub(in crate::import) fn minutes_in(text: &str) -> Option<f64> {
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let minutes = match parse_clock(text) {
        Some((minutes, _)) if !text.contains('.') => f64::from(minutes),
        _ if unit.is_empty() || unit.to_lowercase().starts_with(['m', 'м', 'х', 'd']) => {
            number(digits.trim())?
        }
        _ => number(digits.trim())? * 60.0,
    };
    (1.0..=24.0 * 60.0).contains(&minutes).then_some(minutes)
}
