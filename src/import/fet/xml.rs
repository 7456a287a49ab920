//! A FET file as a tree of elements that know their lines, and answer to both spellings of their
//! names.

use std::borrow::Cow;
use std::cell::Cell;
use std::str::FromStr;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{Reading, Unread};
use crate::words::{Phrase, phrase};

struct Node<'a> {
    name: &'a str,
    text: Cow<'a, str>,
    /// Where its tag starts in the file.
    offset: usize,
    /// The place of the first node that is not inside it.
    end: usize,
    was_read: Cell<bool>,
}

pub(super) struct Document<'a> {
    /// In the order of the file, so the root is first.
    nodes: Vec<Node<'a>>,
    line_ends: Vec<usize>,
    version: String,
}

impl<'a> Document<'a> {
    /// Fails with a line and a sentence.
    pub fn parse(text: &'a str) -> Result<Self, (u32, Phrase)> {
        let text = text.trim_start_matches('\u{feff}');
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let mut document = Document { nodes: Vec::new(), line_ends, version: String::new() };
        let mut reader = Reader::from_str(text);
        match document.fill(text, &mut reader) {
            Ok(()) => Ok(document),
            Err(why) => Err((
                document.line_at(reader.buffer_position() as usize),
                phrase!("input.fet_damaged", why),
            )),
        }
    }

    fn fill(&mut self, text: &'a str, reader: &mut Reader<&'a [u8]>) -> Result<(), Phrase> {
        let mut open = Vec::new();
        loop {
            let offset = reader.buffer_position() as usize;
            let piece = match reader.read_event().map_err(Phrase::text)? {
                Event::Start(tag) => {
                    open.push(self.nodes.len());
                    self.add(text, offset, &tag);
                    continue;
                }
                Event::Empty(tag) => {
                    self.add(text, offset, &tag);
                    continue;
                }
                Event::End(_) => {
                    let end = self.nodes.len();
                    self.nodes[open.pop().ok_or("input.fet_stray_tag")?].end = end;
                    continue;
                }
                Event::Text(piece) => piece.into_inner(),
                Event::CData(piece) => piece.into_inner(),
                Event::GeneralRef(name) => quick_xml::escape::unescape(&format!("&{};", &*name))
                    .map_err(Phrase::text)?
                    .into_owned()
                    .into(),
                Event::Eof if open.is_empty() && !self.nodes.is_empty() => return Ok(()),
                Event::Eof => return Err("input.fet_cut_off".into()),
                _ => continue,
            };
            // Only an element without children has text that means anything.
            let count = self.nodes.len();
            if let Some(node) = self.nodes.last_mut().filter(|_| open.last() == Some(&(count - 1)))
            {
                node.text += piece;
            }
        }
    }

    fn add(&mut self, text: &'a str, offset: usize, tag: &BytesStart) {
        if self.nodes.is_empty()
            && let Ok(Some(version)) = tag.try_get_attribute("version")
        {
            self.version = version.value.into_owned();
        }
        // The name is taken from the file's text, which outlives the event.
        let name = text.get(offset + 1..offset + 1 + tag.name().0.len()).unwrap_or_default();
        let end = self.nodes.len() + 1;
        self.nodes.push(Node {
            name,
            text: Cow::Borrowed(""),
            offset,
            end,
            was_read: Cell::new(false),
        });
    }

    fn line_at(&self, offset: usize) -> u32 {
        1 + self.line_ends.partition_point(|&end| end < offset) as u32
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
        "Activity_Tag_Name" => "Activity_Tag",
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
        self.document.line_at(self.node().offset)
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

    /// The texts of the fields of this name that are not empty.
    pub fn texts(self, name: &str) -> impl Iterator<Item = &'a str> {
        self.all(name).map(Element::text).filter(|text| !text.is_empty())
    }

    pub fn text_of(self, name: &str) -> Option<&'a str> {
        self.texts(name).next()
    }

    pub fn required(self, name: &str) -> Reading<&'a str> {
        self.text_of(name).ok_or_else(|| {
            Unread::Mistake(phrase!("input.fet_no_field", element = self.name(), name))
        })
    }

    pub fn number<N: FromStr>(self, name: &str) -> Reading<N> {
        let text = self.required(name)?.trim();
        text.parse().map_err(|_| Unread::Mistake(phrase!("input.fet_bad_number", text, name)))
    }

    pub fn optional_number(self, name: &str) -> Reading<Option<u32>> {
        self.text_of(name).map(|_| self.number(name)).transpose()
    }

    pub fn flag(self, name: &str) -> Option<bool> {
        self.text_of(name).map(|text| matches!(text.trim(), "true" | "yes" | "1"))
    }

    pub fn is_active(self) -> bool {
        self.flag("Active") != Some(false)
    }
}
