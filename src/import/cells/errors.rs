//! Knows a spreadsheet's error values by their text, in any language, for files that do not mark
//! them.

/// The values that end in neither `!` nor `?`. Most are `#N/A` in some language.
const UNMARKED: [&str; 11] = [
    "#N/A",
    "#Н/Д",
    "#NV",
    "#N/V",
    "#N/D",
    "#N/B",
    "#I/T",
    "#YOK",
    "#HIÁNYZIK",
    "#NENÍ_K_DISPOZICI",
    "#GETTING_DATA",
];
/// What LibreOffice puts before an error's number.
const NUMBERED: [&str; 7] = ["Err", "Erro", "Error", "Fehler", "Hata", "Ошибка", "Помилка"];

pub(super) fn is_error(text: &str) -> bool {
    match text.strip_prefix('#') {
        Some(name) => {
            is_shouted(name)
                || is_overflow(name)
                || UNMARKED.contains(&text.to_uppercase().as_str())
        }
        None => text.ends_with(|c: char| c.is_ascii_digit()) && is_numbered(text),
    }
}

/// `REF!`, `¿NOMBRE?` or `ДЕЛ/0!`. Each release of Excel adds some, so they go by their shape.
fn is_shouted(name: &str) -> bool {
    name.ends_with(['!', '?'])
        && name.contains(char::is_uppercase)
        && !name.contains(char::is_lowercase)
}

/// `####` stands for a number that did not fit its column.
fn is_overflow(name: &str) -> bool {
    name.len() >= 2 && name.bytes().all(|byte| byte == b'#')
}

fn is_numbered(text: &str) -> bool {
    let is_code =
        |code: &str| code.trim().parse().is_ok_and(|code: u16| (500..600).contains(&code));
    text.split_once(':')
        .is_some_and(|(word, code)| NUMBERED.contains(&word.trim()) && is_code(code))
}
