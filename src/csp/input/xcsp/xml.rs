//! An XML document as a tree of elements that know where they start.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};

use crate::csp::input::excerpt;

/// Deeper nesting is refused, so that walking the tree cannot overflow the stack.
const MAX_DEPTH: usize = 64;
const MAX_ELEMENTS: usize = 5_000_000;

/// What is wrong, and the offset in the file of the element that has it.
pub(super) type Fault = (usize, String);

#[derive(Default)]
pub(super) struct Element<'a> {
    pub(super) name: &'a str,
    pub(super) offset: usize,
    pub(super) attributes: Vec<(String, String)>,
    pub(super) text: Cow<'a, str>,
    pub(super) children: Vec<Element<'a>>,
}

impl<'a> Element<'a> {
    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        (self.offset, message.into())
    }

    pub(super) fn unsupported(&self) -> Fault {
        self.fault(format!("the element <{}> is not supported", excerpt(self.name)))
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub(super) fn child(&self, name: &str) -> Option<&Element<'a>> {
        self.children.iter().find(|child| child.name == name)
    }

    pub(super) fn required(&self, name: &str) -> Result<&Element<'a>, Fault> {
        self.child(name).ok_or_else(|| self.fault(format!("<{}> needs a <{name}>", self.name)))
    }

    /// Refuses any attribute that could change the element's meaning but is not among `known`.
    pub(super) fn expect_attributes(&self, known: &[&str]) -> Result<(), Fault> {
        let is_known = |key: &str| ["id", "class", "note"].contains(&key) || known.contains(&key);
        match self.attributes.iter().find(|(key, _)| !is_known(key)) {
            Some((key, _)) => Err(self.fault(format!(
                "the attribute `{}` of <{}> is not supported",
                excerpt(key),
                self.name
            ))),
            None => Ok(()),
        }
    }

    /// Refuses children that are not plain text under one of these names, repeated ones unless they
    /// are named `repeatable`, and text beside children.
    pub(super) fn expect_parts(&self, known: &[&str], repeatable: &str) -> Result<(), Fault> {
        for (at, child) in self.children.iter().enumerate() {
            if !known.contains(&child.name) {
                return Err(child.fault(format!(
                    "the element <{}> is not supported in <{}>",
                    excerpt(child.name),
                    self.name
                )));
            }
            if child.name != repeatable
                && self.children[..at].iter().any(|earlier| earlier.name == child.name)
            {
                return Err(child.fault(format!(
                    "a second <{}> in <{}> is not supported",
                    child.name, self.name
                )));
            }
            child
                .children
                .first()
                .map_or(child.expect_attributes(&["for"]), |inner| Err(inner.unsupported()))?;
        }
        if self.children.is_empty() { Ok(()) } else { self.expect_no_text() }
    }

    pub(super) fn expect_no_text(&self) -> Result<(), Fault> {
        match self.text.is_empty() {
            true => Ok(()),
            false => {
                Err(self.fault(format!("stray text `{}` in <{}>", excerpt(&self.text), self.name)))
            }
        }
    }

    fn open(source: &'a str, offset: usize, tag: &BytesStart<'_>) -> Result<Element<'a>, Fault> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute =
                attribute.map_err(|error| (offset, format!("malformed XML: {error}")))?;
            attributes.push((attribute.key.0.to_owned(), attribute.value.into_owned()));
        }
        let name = source.get(offset + 1..offset + 1 + tag.name().0.len()).unwrap_or_default();
        Ok(Element { name, offset, attributes, ..Element::default() })
    }

    fn append(&mut self, text: Cow<'a, str>) {
        if text.trim_start().is_empty() {
            return;
        }
        if self.text.is_empty() {
            self.text = text
        } else {
            self.text.to_mut().extend([" ", &text])
        }
    }
}

/// The root element.
pub(super) fn parse(source: &str) -> Result<Element<'_>, Fault> {
    let mut reader = quick_xml::Reader::from_str(source);
    let (mut current, mut parents) = (Element::default(), Vec::new());
    let mut elements = 0;
    loop {
        let offset = reader.buffer_position() as usize;
        let event = reader.read_event();
        let event = event.map_err(|error| {
            (reader.error_position() as usize, format!("malformed XML: {error}"))
        })?;
        elements += usize::from(matches!(event, Event::Start(_) | Event::Empty(_)));
        if parents.len() > MAX_DEPTH || elements > MAX_ELEMENTS {
            return Err((
                offset,
                format!(
                    "too many elements: the limits are {MAX_ELEMENTS}, nested {MAX_DEPTH} deep"
                ),
            ));
        }
        match event {
            Event::Start(tag) => {
                parents.push(std::mem::replace(&mut current, Element::open(source, offset, &tag)?))
            }
            Event::Empty(tag) => current.children.push(Element::open(source, offset, &tag)?),
            Event::End(_) => {
                let parent = parents
                    .pop()
                    .ok_or((offset, "malformed XML: this tag closes nothing".to_owned()))?;
                let finished = std::mem::replace(&mut current, parent);
                current.children.push(finished);
            }
            Event::Text(text) => current.append(text.into_inner()),
            Event::CData(text) => current.append(text.into_inner()),
            Event::GeneralRef(_) => {
                return Err((offset, "entities are not supported; write the text itself".into()));
            }
            Event::Eof if parents.is_empty() => break,
            Event::Eof => {
                return Err(current.fault(format!(
                    "<{}> is never closed; the file may be cut short",
                    excerpt(current.name)
                )));
            }
            _ => {}
        }
    }
    match (current.children.pop(), current.children.is_empty() && current.text.is_empty()) {
        (Some(root), true) => Ok(root),
        (last, _) => Err((
            last.map_or(0, |last| last.offset),
            "an XCSP3 file holds one <instance> and nothing else".into(),
        )),
    }
}
