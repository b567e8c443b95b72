//! XML as a stream of elements, with the nesting limit and the end-of-file check in one place.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::import::{Fault, limits};

/// The start or the end of an element. An empty element gives both.
pub enum XmlEvent<'a> {
    Open(StartTag<'a>),
    /// An element's name, and the text directly before its end.
    Close(&'a str, &'a str),
    /// A piece of text as it stands, for an element that mixes text with others.
    Text(&'a str),
}

/// A start tag, with its attributes.
pub struct StartTag<'a>(&'a BytesStart<'a>);

impl StartTag<'_> {
    /// Without its namespace prefix.
    pub fn name(&self) -> &str {
        local(self.0.name().0)
    }

    pub fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let attribute = attributes
            .with_checks(false)
            .map_while(Result::ok)
            .find(|attribute| attribute.key.0 == name)?;
        Some(
            attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .unwrap_or(attribute.value),
        )
    }

    /// An attribute's value, or an empty string if there is none.
    pub fn text(&self, name: &str) -> String {
        self.attribute(name).unwrap_or_default().into_owned()
    }

    pub fn number<T: std::str::FromStr>(&self, name: &str) -> Result<T, Fault> {
        let number = self
            .attribute(name)
            .and_then(|text| text.trim().parse().ok());
        number.ok_or_else(|| Fault::new(format!("<{}> needs a number as its {name}", self.name())))
    }
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

/// The name of the outermost element.
pub fn root(text: &str) -> Result<String, Fault> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader
            .read_event()
            .map_err(|why| Fault::damaged("XML", why))?
        {
            Event::Start(start) | Event::Empty(start) => {
                return Ok(local(start.name().0).to_owned());
            }
            Event::Eof => return Err(Fault::damaged("XML", "it has no elements")),
            _ => {}
        }
    }
}

/// Calls `visit` at each start and end of an element, in order, until it fails.
pub fn walk(text: &str, mut visit: impl FnMut(XmlEvent) -> Result<(), Fault>) -> Result<(), Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0_usize;
    let mut content = String::new();
    let mut step = |reader: &mut Reader<&[u8]>| -> Result<bool, Fault> {
        let before = content.len();
        match reader
            .read_event()
            .map_err(|why| Fault::damaged("XML", why))?
        {
            Event::Start(start) => {
                depth += 1;
                limits::check(depth, limits::NESTING, "elements inside one another")?;
                content.clear();
                visit(XmlEvent::Open(StartTag(&start)))?;
            }
            Event::End(end) => {
                depth = depth.saturating_sub(1);
                visit(XmlEvent::Close(local(end.name().0), content.trim()))?;
                content.clear();
            }
            Event::Text(text) => content.push_str(&text),
            Event::CData(text) => content.push_str(&text),
            // The reader gives an entity such as `&amp;` apart from the text around it.
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(character)) => content.push(character),
                _ => content.push_str(
                    quick_xml::escape::resolve_predefined_entity(&entity).unwrap_or("\u{FFFD}"),
                ),
            },
            Event::Eof if depth > 0 => {
                return Err(Fault::damaged("XML", "it ends inside an element"));
            }
            Event::Eof => return Ok(false),
            _ => {}
        }
        if content.len() > before {
            visit(XmlEvent::Text(&content[before..]))?;
        }
        Ok(true)
    };
    loop {
        match step(&mut reader) {
            Ok(true) => {}
            Ok(false) => return Ok(()),
            Err(fault) => {
                // Lines are counted only on failure, so that a sound file does not pay for it.
                let line = 1 + text
                    .bytes()
                    .take(reader.buffer_position() as usize)
                    .filter(|&byte| byte == b'\n')
                    .count();
                return Err(fault.at(format!("line {line}")));
            }
        }
    }
}

/// The text of each element with this name, or `None` if it is not XML.
pub fn texts(xml: &str, element: &str) -> Option<Vec<String>> {
    let mut texts = Vec::new();
    let walked = walk(xml, |event| {
        if let XmlEvent::Close(name, text) = event
            && name == element
        {
            texts.push(text.to_owned());
        }
        Ok(())
    });
    walked.and(root(xml)).ok().map(|_| texts)
}
