//! The desk's page, scripts and styles, compiled in. No request ever names a path on disk.

use axum::http::header;
use axum::response::{IntoResponse, Response};

use crate::export::STYLESHEET;
use crate::export::site::TIMETABLE_STYLE;

macro_rules! scripts {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../templates/desk/", $name)))),*]
    };
}

const SCRIPTS: &[(&str, &str)] = scripts![
    "adjust.js",
    "api.js",
    "board.js",
    "bring.js",
    "data.js",
    "dom.js",
    "generate.js",
    "inspector.js",
    "main.js",
    "mend.js",
    "moves.js",
    "next-week.js",
    "notices.js",
    "picture.js",
    "places.js",
    "preview.js",
    "publish.js",
    "questions.js",
    "sheets.js",
    "term.js",
    "words.js"
];

pub(super) const PAGE: &str = include_str!("../../templates/desk/index.html");

pub(super) fn asset(name: &str) -> Option<Response> {
    if name == "desk.css" {
        return Some(typed(
            name,
            [STYLESHEET, TIMETABLE_STYLE, include_str!("../../templates/desk/desk.css")].concat(),
        ));
    }
    SCRIPTS.iter().find(|(known, _)| *known == name).map(|(_, script)| typed(name, *script))
}

/// A response with the media type that a file's name stands for.
pub(super) fn typed(name: &str, body: impl IntoResponse) -> Response {
    let media_type = match name.rsplit('.').next().unwrap_or_default() {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "svg" => "image/svg+xml",
        "ics" => "text/calendar; charset=utf-8",
        _ => "application/octet-stream",
    };
    ([(header::CONTENT_TYPE, media_type)], body).into_response()
}

/// The made-up faculty, or its impossible variant, as if it had been uploaded.
pub(super) fn example(impossible: bool) -> Vec<(String, Vec<u8>)> {
    let (name, bytes): (_, &[u8]) = match impossible {
        false => ("faculty.xlsx", include_bytes!("../../data/faculty.xlsx")),
        true => ("faculty-impossible.xlsx", include_bytes!("../../data/faculty-impossible.xlsx")),
    };
    vec![(name.to_owned(), bytes.to_vec())]
}
