//! Which texts Excel would not keep as they are when it opens a CSV file.
//!
//! What it converts depends on the reader's regional settings, so English and Russian ones are both
//! covered. A needless apostrophe does less harm than a group's name that has become a date.

use std::sync::LazyLock;

use regex::Regex;

const MONTH: &str = "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?\
    |aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?\
    |янв(?:ар[ья])?|фев(?:р|рал[ья])?|мар(?:та?)?|апр(?:ел[ья])?|ма[йя]|ию[нл][ья]?\
    |авг(?:уста?)?|сен(?:т|тябр[ья])?|окт(?:ябр[ья])?|ноя(?:б|бр[ья])?|дек(?:абр[ья])?)";

static CONVERTED: LazyLock<Regex> = LazyLock::new(|| {
    let number = r"(?:\d+(?:[.,]\d+|\s\d{3})*[.,]?|[.,]\d+)(?:e[+-]?\d+)?";
    let unit = r"(?:%|\p{Sc}|р\.)";
    let amount = format!(r"(?:{unit}\s*-?)?{number}(?:\s*{unit})?");
    let (part, gap) = (r"(?:\d\d?|(?:19|20)\d\d)", r"[-/.,\s]*");
    let in_digits = format!(r"{part}\s*[-/.]\s*{part}(?:\s*[-/.]\s*\d+)?");
    let with_month = format!(r"(?:{MONTH}{gap}\d{{1,4}}|\d{{1,4}}{gap}{MONTH})(?:{gap}\d{{1,4}})?");
    let time = r"\d+:\d*(?::\d+)?(?:[.,]\d+)?(?:\s*[ap]m?)?|\d\d?\s+[ap]m?";
    let patterns = [
        format!(r"{amount}-?|\({amount}\)"),
        format!(r"(?:{in_digits}|{with_month})(?:\s+(?:{time}))?"),
        time.to_owned(),
        r"\d+\s+\d+/\d+".to_owned(),
        "true|false|истина|ложь".to_owned(),
        r"#[\p{L}/0]+[!?]|#n/a|#н/д".to_owned(),
    ];
    Regex::new(&format!("(?i)^(?:{})$", patterns.join("|"))).expect("the pattern is valid")
});

/// Whether Excel would run a text as a formula, or make it a date, a time, another number, a truth
/// value or an error.
pub(super) fn would_change(text: &str) -> bool {
    let inner = text.trim();
    // Rooms such as 101 and 2.305 become numbers that are shown as they were typed.
    let is_kept = text.len() < 12
        && text.parse::<f64>().is_ok_and(|number| number.to_string() == text)
        && text.split_once('.').is_none_or(|(_, fraction)| fraction.len() == 3);
    inner.starts_with(['=', '+', '-', '@']) || !is_kept && CONVERTED.is_match(inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_texts_that_excel_would_change_are_found() {
        let changed = "=1+1| +1|@x|-x|007|1-3|1/1|2.10|1e5|123456789012|2026-09-21|DEC-23|Apr 2|\
            3 June|1oct|March 3, 2027|дек-23|5 мая|false|ИСТИНА|7%|(204)|$12|12 €|2 3/4|1,200|1,5|\
            1 200|9:30|9:30 PM|9 a|1/2/26 9:30|#N/A|#REF!| 12";
        for text in changed.split('|') {
            assert!(would_change(text), "{text}");
        }
        let kept = "|101|A-101|2-305|2.305|1–8|09:00–10:30|Nan|O'Neil|May|\
            Marketing 1|DECO-21|9a|Mon|Hall (2)|C#|1; 5; 9|МАРК-21|True stories";
        for text in kept.split('|') {
            assert!(!would_change(text), "{text}");
        }
    }
}
