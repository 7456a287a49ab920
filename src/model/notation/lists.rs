//! Lists in a cell. Items are parted by `;`, and one in double quotes may hold anything, with `""`
//! for a quote.

use std::borrow::Cow;

/// Words that mean something else than a name when they stand bare in a list.
const KEYWORDS: [&str; 4] = [super::NO_ROOM, "groups", "lecturers", "lessons"];

/// The items of a list, trimmed and still in their quotes.
pub(crate) fn items(text: &str) -> impl Iterator<Item = &str> + Clone {
    split_outside_quotes(text, b';')
}

/// The pieces between an ASCII separator, trimmed, without the empty ones.
pub(crate) fn split_outside_quotes(
    text: &str,
    separator: u8,
) -> impl Iterator<Item = &str> + Clone {
    let mut rest = Some(text);
    let pieces = std::iter::from_fn(move || {
        let text = rest?;
        let end = find_outside_quotes(text, separator);
        rest = end.map(|end| &text[end + 1..]);
        Some(text[..end.unwrap_or(text.len())].trim())
    });
    pieces.filter(|piece| !piece.is_empty())
}

fn find_outside_quotes(text: &str, separator: u8) -> Option<usize> {
    // A quote in the middle of a name, as in `Hall "A"`, opens nothing.
    let (mut at, mut may_open) = (0, true);
    while let Some(&byte) = text.as_bytes().get(at) {
        match byte {
            _ if byte == separator => return Some(at),
            b'"' if may_open => at += quoted_length(&text[at..]).unwrap_or(1) - 1,
            _ => {}
        }
        may_open =
            matches!(byte, b';' | b'|' | b'@' | b':' | b'-' | b',') || (may_open && byte == b' ');
        at += 1;
    }
    None
}

/// The bytes up to and with the closing quote, if the text starts with a quoted name.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('"')?;
    loop {
        rest = rest.split_once('"')?.1;
        match rest.strip_prefix('"') {
            Some(after_doubled) => rest = after_doubled,
            None => return Some(text.len() - rest.len()),
        }
    }
}

/// What is inside the quotes, if the whole item is quoted.
pub(crate) fn quoted(item: &str) -> Option<String> {
    (quoted_length(item)? == item.len()).then(|| item[1..item.len() - 1].replace("\"\"", "\""))
}

/// The name that an item, or a cell with one name, stands for.
pub(crate) fn unquote(item: &str) -> Cow<'_, str> {
    quoted(item).map_or(Cow::Borrowed(item), Cow::Owned)
}

pub(crate) fn in_quotes(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// A name as the only thing in its cell.
pub(crate) fn cell_text(name: &str) -> Cow<'_, str> {
    if name.trim() != name || quoted(name).is_some() {
        Cow::Owned(in_quotes(name))
    } else {
        Cow::Borrowed(name)
    }
}

/// A name as an item of a list.
pub(crate) fn item_text(name: &str) -> Cow<'_, str> {
    let special = name.is_empty()
        || name.contains([';', '|', '@', '"'])
        || KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name));
    if special { Cow::Owned(in_quotes(name)) } else { cell_text(name) }
}

/// A list of names: `Ann; Bo`.
pub(crate) fn list_text<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    names
        .into_iter()
        .map(|name| item_text(name.as_ref()).into_owned())
        .collect::<Vec<_>>()
        .join("; ")
}

/// A list of features, tags or days. No sheet lists those, so a bare comma would part them too.
pub(crate) fn labels_text(labels: &[String]) -> String {
    let text = |label: &String| {
        if label.contains(',') { in_quotes(label) } else { item_text(label).into_owned() }
    };
    labels.iter().map(text).collect::<Vec<_>>().join("; ")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_quote_inside_a_name_is_part_of_it() {
        let names: Vec<_> = items(r#"Hall "A"; 5" lab;; "B; C" "#).map(unquote).collect();
        assert_eq!(names, [r#"Hall "A""#, r#"5" lab"#, "B; C"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn any_names_come_back_from_a_list(
            names in prop::collection::vec("[ aя;|@\",:\n-]{0,6}", 0..5)
        ) {
            let text = list_text(&names);
            prop_assert_eq!(items(&text).map(unquote).collect::<Vec<_>>(), names);
        }
    }
}
