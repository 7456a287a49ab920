//! A FET file's bytes as text. FET writes UTF-8, and reads whatever encoding the file declares.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};

/// The root element comes within this many bytes, after any declaration and comments.
const HEAD: usize = 1 << 16;

pub(in crate::import) fn recognises(bytes: &[u8]) -> bool {
    // Decoding a workbook's packed bytes would cost a twentieth of its whole reading.
    if bytes.iter().take(HEAD).find(|&&byte| !precedes_text(byte)) != Some(&b'<') {
        return false;
    }
    let head = UTF_8.decode(&bytes[..bytes.len().min(HEAD)]).0;
    let ends_name = |next: char| next == '>' || next.is_whitespace();
    let is_root = |root| head.split(root).skip(1).any(|rest: &str| rest.starts_with(ends_name));
    head.trim_start().starts_with('<') && (is_root("<fet") || is_root("<FET"))
}

/// A space, a part of a byte order mark, or the empty half of a unit of UTF-16.
fn precedes_text(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, 0 | 0xEF | 0xBB | 0xBF | 0xFE | 0xFF)
}

/// The text, declared as UTF-8 if it was not, since `timetable.fet` is written from it. Fails with
/// the line and the name of the encoding that it is not in.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, (u32, &'static str)> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]);
    let label = declared(&head).and_then(|label| Encoding::for_label(head[label].as_bytes()));
    // UTF-16 is known by its byte order mark. A declaration that reads as ASCII is not in it.
    let stated = label.map_or(UTF_8, Encoding::output_encoding);
    let (mut text, encoding, has_errors) = stated.decode(bytes);
    if has_errors {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        return Err((1 + before.matches('\n').count() as u32, encoding.name()));
    }
    if let Some(label) =
        declared(&text).filter(|at| !text[at.clone()].eq_ignore_ascii_case("utf-8"))
    {
        text.to_mut().replace_range(label, "UTF-8");
    }
    Ok(text)
}

/// Where the XML declaration names an encoding.
fn declared(text: &str) -> Option<Range<usize>> {
    let declaration = &text[..text.starts_with("<?xml").then(|| text.find("?>"))??];
    let key = declaration.find("encoding")?;
    let start = key + declaration[key..].find(['"', '\''])? + 1;
    Some(start..start + declaration[start..].find(['"', '\''])?)
}
