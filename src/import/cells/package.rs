//! The zip archive of XML parts that an xlsx or ods workbook is.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;
use zip::result::ZipError;

use super::Refusal;
use crate::import::limits::{self, MEGABYTE};

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
}

impl<'a> Package<'a> {
    /// Refuses an archive that says it unpacks to more than the limit.
    pub fn open(bytes: &'a [u8]) -> Result<Package<'a>, Refusal> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(refusal)?;
        let mut unpacked = 0u64;
        for index in 0..archive.len() {
            unpacked =
                unpacked.saturating_add(archive.by_index_raw(index).map_err(refusal)?.size());
        }
        if unpacked > limits::UNPACKED_MEGABYTES * MEGABYTE {
            return Err(Refusal::TooLarge(limits::UNPACKED_MEGABYTES, "input.unit_unpacked"));
        }
        Ok(Package { archive })
    }

    pub fn has(&self, name: &str) -> bool {
        self.archive.index_for_name(name).is_some()
    }

    pub fn has_folder(&self, folder: &str) -> bool {
        self.names().any(|name| {
            name.split(['/', '\\']).next().is_some_and(|top| top.eq_ignore_ascii_case(folder))
        })
    }

    pub fn names(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.archive.file_names().flatten()
    }

    /// A part's text. One that is longer than it said is refused, which is what makes the limit
    /// hold.
    pub fn text(&mut self, name: &str) -> Result<String, Refusal> {
        let part = self.archive.by_name(name).map_err(refusal)?;
        let stated = part.size();
        let mut bytes = Vec::with_capacity(stated as usize + 1);
        part.take(stated + 1).read_to_end(&mut bytes).map_err(Refusal::damaged)?;
        if bytes.len() as u64 > stated {
            return Err(Refusal::Damaged("input.part_too_long".into()));
        }
        Ok(String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
    }
}

fn refusal(error: ZipError) -> Refusal {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Refusal::Password,
        other => Refusal::damaged(other),
    }
}

/// Calls `visit` with each opening tag.
pub(super) fn each_tag(xml: &str, mut visit: impl FnMut(&BytesStart)) -> Result<(), Refusal> {
    let mut reader = quick_xml::Reader::from_str(xml);
    loop {
        match reader.read_event().map_err(Refusal::damaged)? {
            Event::Start(tag) | Event::Empty(tag) => visit(&tag),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// An attribute's value, whatever its namespace.
pub(super) fn attribute<'t>(tag: &'t BytesStart, name: &str) -> Option<Cow<'t, str>> {
    let found = tag
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok()
}
