//! Which kinds of file a run writes.

use std::str::FromStr;

/// The kinds of file to write besides `result.json`, which is always written.
///
/// It is parsed from a list such as `html,ics`. The default is all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Formats {
    pub(crate) html: bool,
    pub(crate) xlsx: bool,
    pub(crate) ics: bool,
    pub(crate) csv: bool,
}

impl Formats {
    /// Every kind of file.
    pub const ALL: Formats = Formats { html: true, xlsx: true, ics: true, csv: true };
    /// Only `result.json`.
    pub const JSON: Formats = Formats { html: false, xlsx: false, ics: false, csv: false };
}

impl Default for Formats {
    fn default() -> Self {
        Formats::ALL
    }
}

/// A name in a list of formats that is not one.
#[derive(Debug, thiserror::Error)]
#[error("\"{0}\" is not a format. List any of html, xlsx, ics, csv and json, separated by commas")]
pub struct UnknownFormat(String);

impl FromStr for Formats {
    type Err = UnknownFormat;

    fn from_str(list: &str) -> Result<Self, UnknownFormat> {
        let mut formats = Formats::JSON;
        for name in list.split(',').map(str::trim) {
            match name.to_ascii_lowercase().as_str() {
                "html" => formats.html = true,
                "xlsx" => formats.xlsx = true,
                "ics" => formats.ics = true,
                "csv" => formats.csv = true,
                "json" => {}
                _ => return Err(UnknownFormat(name.to_owned())),
            }
        }
        Ok(formats)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_chooses_formats_and_a_stray_name_is_refused() {
        assert_eq!("json, ICS".parse::<Formats>().unwrap(), Formats { ics: true, ..Formats::JSON });
        assert!(
            "html,pdf"
                .parse::<Formats>()
                .unwrap_err()
                .to_string()
                .starts_with("\"pdf\" is not a format")
        );
    }
}
