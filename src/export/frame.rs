//! What surrounds every page: its language, title, navigation and stylesheet. `templates/base.html`
//! shows it.

use super::Words;
use crate::model::Model;

pub(crate) const STYLESHEET: &str = include_str!("../../templates/style.css");

/// A template that extends `base.html` has one of these in its field `frame`.
#[derive(Clone)]
pub(crate) struct Frame<'a> {
    pub words: Words,
    /// The name of the timetable.
    pub site: String,
    pub title: String,
    /// The way from the page to the output folder: empty, or `../`.
    pub root: &'static str,
    /// The path and label of each link in the header.
    pub sections: &'a [(&'static str, String)],
    /// The stylesheet, for a page that must work as one file.
    pub inline_style: Option<&'static str>,
    pub left_out: &'a [String],
    /// What was bent, on the pages of a nearest timetable.
    pub bent: &'a [String],
}

impl<'a> Frame<'a> {
    /// For a page that is sent on by itself: it carries its style and links to no other page.
    pub fn standalone(model: &'a Model, title: String) -> Self {
        let words = Words::of(&model.language);
        let site =
            if model.name.is_empty() { words.get("common.timetable") } else { model.name.clone() };
        Frame {
            words,
            site,
            title,
            root: "",
            sections: &[],
            inline_style: Some(STYLESHEET),
            left_out: &model.left_out,
            bent: &[],
        }
    }
}
