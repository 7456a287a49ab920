//! A FET file as a tree of elements that know their lines, and answer to both spellings of their
//! names.

use std::borrow::Cow;
use std::cell::Cell;
use std::str::FromStr;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{Reading, Unread};
use crate::import::limits;
use crate::words::{Phrase, phrase};

struct Node<'a> {
    name: &'a str,
    text: Cow<'a, str>,
    line: u32,
    /// The place of the first node that is not inside it.
    end: usize,
    was_read: Cell<bool>,
}

pub(super) struct Document<'a> {
    /// In the order of the file, so the root is first.
    nodes: Vec<Node<'a>>,
    version: String,
}

/// Why a text is no document.
pub(super) enum Unparsed {
    Damaged(Phrase),
    /// With the limit, and the message that says what it counts.
    OverLimit(usize, &'static str),
}

fn damaged(error: impl std::fmt::Display) -> Unparsed {
    Unparsed::Damaged(Phrase::text(error))
}

/// Counts lines as the reader moves on through a text.
struct Lines<'a> {
    text: &'a str,
    offset: usize,
    line: u32,
}

impl Lines<'_> {
    fn at(&mut self, offset: usize) -> u32 {
        let passed = self.text.as_bytes().get(self.offset..offset).unwrap_or_default();
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count() as u32;
        self.offset += passed.len();
        self.line
    }
}

impl<'a> Document<'a> {
    /// Fails with a line.
    pub fn parse(text: &'a str) -> Result<Self, (u32, Unparsed)> {
        let text = text.trim_start_matches('\u{feff}');
        let mut document = Document { nodes: Vec::new(), version: String::new() };
        let (mut reader, mut lines) = (Reader::from_str(text), Lines { text, offset: 0, line: 1 });
        match document.fill(&mut lines, &mut reader) {
            Ok(()) => Ok(document),
            Err(why) => Err((lines.at(reader.buffer_position() as usize), why)),
        }
    }

    fn fill(
        &mut self,
        lines: &mut Lines<'a>,
        reader: &mut Reader<&'a [u8]>,
    ) -> Result<(), Unparsed> {
        let mut open = Vec::new();
        loop {
            let offset = reader.buffer_position() as usize;
            let piece = match reader.read_event().map_err(damaged)? {
                Event::Start(_) if open.len() == limits::DEPTH => {
                    return Err(Unparsed::OverLimit(limits::DEPTH, "input.unit_levels"));
                }
                Event::Start(tag) => {
                    open.push(self.nodes.len());
                    self.add(lines, offset, &tag)?;
                    continue;
                }
                Event::Empty(tag) => {
                    self.add(lines, offset, &tag)?;
                    continue;
                }
                Event::End(_) => {
                    let stray = || Unparsed::Damaged("input.fet_stray_tag".into());
                    let end = self.nodes.len();
                    self.nodes[open.pop().ok_or_else(stray)?].end = end;
                    continue;
                }
                Event::Text(piece) => piece.into_inner(),
                Event::CData(piece) => piece.into_inner(),
                Event::GeneralRef(name) => quick_xml::escape::unescape(&format!("&{};", &*name))
                    .map_err(damaged)?
                    .into_owned()
                    .into(),
                Event::Eof if open.is_empty() && !self.nodes.is_empty() => return Ok(()),
                Event::Eof => return Err(Unparsed::Damaged("input.fet_cut_off".into())),
                _ => continue,
            };
            // Only an element without children has text that means anything.
            let count = self.nodes.len();
            if let Some(node) = self.nodes.last_mut().filter(|_| open.last() == Some(&(count - 1)))
            {
                // XML knows one kind of line break, so a name is the same with either.
                node.text +=
                    if piece.contains("\r\n") { piece.replace("\r\n", "\n").into() } else { piece };
            }
        }
    }

    fn add(
        &mut self,
        lines: &mut Lines<'a>,
        offset: usize,
        tag: &BytesStart,
    ) -> Result<(), Unparsed> {
        if self.nodes.len() == limits::ELEMENTS {
            return Err(Unparsed::OverLimit(limits::ELEMENTS, "input.unit_elements"));
        }
        if self.nodes.is_empty()
            && let Ok(Some(version)) = tag.try_get_attribute("version")
        {
            self.version = version.value.into_owned();
        }
        // The name is taken from the file's text, which outlives the event.
        let name = lines.text.get(offset + 1..offset + 1 + tag.name().0.len()).unwrap_or_default();
        let (line, end) = (lines.at(offset), self.nodes.len() + 1);
        self.nodes.push(Node {
            name,
            text: Cow::Borrowed(""),
            line,
            end,
            was_read: Cell::new(false),
        });
        Ok(())
    }

    pub fn root(&'a self) -> Element<'a> {
        Element { document: self, at: 0 }
    }

    pub fn version(&self) -> &str {
        &self.version
    }
}

/// The name that FET 7 gives a field.
fn respelled(name: &str) -> &str {
    match name {
        "Teacher_Name" => "Teacher",
        "Students_Name" => "Students",
        "Subject_Name" => "Subject",
        "Activity_Tag_Name" | "Subject_Tag" | "Subject_Tag_Name" => "Activity_Tag",
        "Room_Name" => "Room",
        "Preferred_Time" => "Preferred_Starting_Time",
        "Adjacent_If_Broken" => "Consecutive_If_Same_Day",
        "Preferred_Day" | "Preferred_Starting_Day" | "Selected_Day" => "Day",
        "Preferred_Hour" | "Preferred_Starting_Hour" | "Selected_Hour" => "Hour",
        "Number_Of_Students" => "Number_of_Students",
        other => other,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    document: &'a Document<'a>,
    at: usize,
}

impl<'a> Element<'a> {
    fn node(self) -> &'a Node<'a> {
        &self.document.nodes[self.at]
    }

    pub fn name(self) -> &'a str {
        self.node().name
    }

    /// Names keep their spaces, because FET tells names apart by them.
    pub fn text(self) -> &'a str {
        &self.node().text
    }

    pub fn line(self) -> u32 {
        self.node().line
    }

    /// Whether it has been found by its name.
    pub fn was_read(self) -> bool {
        self.node().was_read.get()
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        let inside = move |at: usize| (at < self.node().end).then_some(Element { at, ..self });
        std::iter::successors(inside(self.at + 1), move |child| inside(child.node().end))
    }

    pub fn all(self, name: &str) -> impl Iterator<Item = Element<'a>> {
        self.children()
            .filter(move |child| respelled(child.name()) == name)
            .inspect(|it| it.node().was_read.set(true))
    }

    /// The texts of the fields of this name, empty ones too.
    pub fn names(self, field: &str) -> impl Iterator<Item = &'a str> {
        self.all(field).map(Element::text)
    }

    /// The texts of the fields of this name that are not empty.
    pub fn texts(self, field: &str) -> impl Iterator<Item = &'a str> {
        self.names(field).filter(|text| !text.is_empty())
    }

    pub fn text_of(self, field: &str) -> Option<&'a str> {
        self.texts(field).next()
    }

    /// What an item of a list is called. Without the field that is the empty name, as in FET.
    pub fn own_name(self) -> &'a str {
        self.text_of("Name").unwrap_or_default()
    }

    /// The field must be there, but may be empty, as a name may.
    pub fn required(self, field: &str) -> Reading<&'a str> {
        self.text_of(field).or_else(|| self.names(field).next()).ok_or_else(|| self.lacks(field))
    }

    fn lacks(self, name: &str) -> Unread {
        Unread::MistakeAt(self.line(), phrase!("input.fet_no_field", element = self.name(), name))
    }

    pub fn number<N: FromStr>(self, name: &str) -> Reading<N> {
        let field =
            self.all(name).find(|it| !it.text().is_empty()).ok_or_else(|| self.lacks(name))?;
        let text = field.text().trim();
        text.parse().map_err(|_| {
            Unread::MistakeAt(field.line(), phrase!("input.fet_bad_number", text, name))
        })
    }

    /// FET takes -1, as well as an empty field, for no number.
    pub fn optional_number(self, name: &str) -> Reading<Option<u32>> {
        let text = self.text_of(name).filter(|text| text.trim() != "-1");
        text.map(|_| self.number(name)).transpose()
    }

    pub fn flag(self, name: &str) -> Option<bool> {
        self.text_of(name).map(|text| matches!(text.trim(), "true" | "yes" | "1"))
    }
}
