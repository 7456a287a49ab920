//! A message that is put together now and said later, when the language is known.

use std::borrow::Cow;
use std::fmt::Display;

use super::{Message, Words};

/// `phrase!("area.key", name = value, other)`, where `other` is short for `other = other`. Values
/// are only borrowed.
macro_rules! phrase {
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
    ($key:expr $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::words::Phrase::new($key, vec![$((
            stringify!($name),
            $crate::words::Argument::to_phrase(&$crate::words::phrase!(@value $name $($value)?)),
        )),*])
    };
}
pub(crate) use phrase;

/// The default says nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Phrase(Kind);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
enum Kind {
    #[default]
    Nothing,
    Message(&'static str, Vec<(&'static str, Phrase)>),
    Text(String),
    /// Written with a decimal point.
    Number(String),
    Term(&'static str),
    Joined(&'static str, Vec<Phrase>),
}

impl Phrase {
    pub fn new(key: &'static str, arguments: Vec<(&'static str, Phrase)>) -> Phrase {
        Phrase(if key.is_empty() { Kind::Nothing } else { Kind::Message(key, arguments) })
    }

    /// Text that is the same in every language, such as a name.
    pub fn text(text: impl Display) -> Phrase {
        Phrase(Kind::Text(text.to_string()))
    }

    /// What a sheet or a column holds, by the word that a header or a project file has for it.
    /// Other languages say their own word first: `мест (capacity)`.
    pub fn term(word: &'static str) -> Phrase {
        Phrase(Kind::Term(word))
    }

    /// "Ann, Bo, Cy".
    pub fn list(items: impl IntoIterator<Item = impl Argument>) -> Phrase {
        Phrase::joined(", ", items)
    }

    pub fn joined(
        separator: &'static str,
        items: impl IntoIterator<Item = impl Argument>,
    ) -> Phrase {
        Phrase(Kind::Joined(separator, items.into_iter().map(|item| item.to_phrase()).collect()))
    }

    /// What a program may tell messages apart by, in any language.
    pub fn key(&self) -> Option<&'static str> {
        if let Kind::Message(key, _) = self.0 { Some(key) } else { None }
    }

    pub fn say(&self, words: Words) -> String {
        match &self.0 {
            Kind::Nothing => String::new(),
            Kind::Text(text) => text.clone(),
            Kind::Number(number) => number.replace('.', words.decimal_mark()),
            Kind::Term(word) => match words.message("columns", word) {
                Some(Message::Fixed(label)) if words != Words::English => {
                    format!("{label} ({word})")
                }
                _ => (*word).to_owned(),
            },
            Kind::Joined(separator, items) => {
                items.iter().map(|item| item.say(words)).collect::<Vec<_>>().join(separator)
            }
            Kind::Message(key, arguments) => {
                let said: Vec<_> =
                    arguments.iter().map(|(name, value)| (*name, value.say(words))).collect();
                words.say(
                    key,
                    &said
                        .iter()
                        .map(|(name, value)| (*name, value as &dyn Display))
                        .collect::<Vec<_>>(),
                )
            }
        }
    }
}

/// A key without arguments. The empty key says nothing.
impl From<&'static str> for Phrase {
    fn from(key: &'static str) -> Phrase {
        Phrase::new(key, Vec::new())
    }
}

/// What can stand for a `{placeholder}`. Here a string is text, never a key.
pub(crate) trait Argument {
    fn to_phrase(&self) -> Phrase;
}

impl Argument for Phrase {
    fn to_phrase(&self) -> Phrase {
        self.clone()
    }
}

impl<T: Argument + ?Sized> Argument for &T {
    fn to_phrase(&self) -> Phrase {
        (**self).to_phrase()
    }
}

impl<T: Argument> Argument for Option<T> {
    fn to_phrase(&self) -> Phrase {
        self.as_ref().map(T::to_phrase).unwrap_or_default()
    }
}

macro_rules! arguments {
    ($kind:ident: $($type:ty),*) => {
        $(impl Argument for $type {
            fn to_phrase(&self) -> Phrase {
                Phrase(Kind::$kind(self.to_string()))
            }
        })*
    };
}

arguments!(Text: str, String, Cow<'_, str>, std::sync::Arc<str>, char);
arguments!(Number: u8, u16, u32, u64, usize, i32, i64, f64);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_phrase_is_said_with_its_inner_phrases_in_the_language_asked_for() {
        let last = phrase!("common.groups", n = 1.5);
        let both = phrase!("common.and", most = Phrase::list(["A.1", "B"]), last);
        assert_eq!(
            Words::ALL.map(|words| both.say(words)),
            ["A.1, B and 1.5 groups", "A.1, B и 1,5 группы"]
        );
        assert_eq!(both.key(), Some("common.and"));
        assert_eq!(Phrase::from("").say(Words::Russian), "");
    }
}
