//! Autumn and spring in one input are two timetables.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::loads;
use crate::import::question::{Answer, Question, Topic};
use crate::import::shape::Shapes;
use crate::import::table::{Heading, Holds, How, Role, Table};
use crate::import::text::{shown, shown_few, words_of};
use crate::import::values::{pattern, share};
use crate::import::words::MARKS;
use crate::import::{Diagnostics, Layout, Shape};
use crate::model::{Column, SourceTable};
use crate::words::phrase;

/// Which half of the year a name is of: 0 for `Autumn` or `Semester 3`. With `is_known`, a bare
/// number will do.
fn half(name: &str, is_known: bool) -> Option<usize> {
    const ROMAN: [&str; 8] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII"];
    let words = words_of(name);
    let says = |meaning| words.iter().any(|word| MARKS.means(word, meaning));
    let term = || MARKS.choice("term");
    let number = || {
        let beside = pattern!({
            let after = format!(r"(?:^|[^\p{{L}}])(?:{})[\s._-]*(\d\d?|[IV]+)\b", term());
            let before = format!(r"\b(\d\d?|[IV]+)\p{{L}}{{0,3}}[\s._-]*(?:{})\b", term());
            format!("(?i){after}|{before}")
        })
        .captures(name);
        let bare = || pattern!(r"(\d)$|^([IV]+)$").captures(name).filter(|_| is_known);
        let found = beside.or_else(bare)?;
        let number = found.get(1).or(found.get(2))?.as_str();
        number
            .parse::<usize>()
            .ok()
            .or_else(|| Some(ROMAN.iter().position(|it| *it == number)? + 1))
    };
    [says("first term"), says("second term")]
        .iter()
        .position(|&it| it)
        .or_else(|| number().map(|number| (number + 1) % 2))
}

pub(super) fn among_sheets(shapes: &Shapes, diagnostics: &mut Diagnostics) {
    let tables = loads(&shapes.tables).filter(|it| it.plan.holds.is_none()).map(|it| &it.layout);
    let timetables = shapes
        .timetables
        .iter()
        .filter(|it| !it.is_wanted && !it.meetings.is_empty())
        .map(|it| &it.layout);
    // Numbered semesters in a timetable are years of study, unless clashes show otherwise.
    let timetables = timetables.filter(|it| {
        words_of(&it.sheet)
            .iter()
            .any(|word| ["first term", "second term"].iter().any(|term| MARKS.means(word, term)))
    });
    let layouts: Vec<&Layout> =
        tables.chain(timetables).chain(shapes.matrices.iter().map(|it| &it.layout)).collect();
    // `Odd` and `Even` are weeks as often as terms.
    let is_of = |layout: &&&Layout, wanted| {
        half(&layout.sheet, false) == Some(wanted)
            && crate::import::values::weeks_in(&layout.sheet).is_none()
    };
    let halves = [0, 1].map(|wanted| {
        layouts
            .iter()
            .filter(|it| is_of(it, wanted))
            .map(|it| it.sheet.as_str())
            .collect::<Vec<_>>()
    });
    if halves.iter().any(Vec::is_empty) {
        return;
    }
    let only = |own: usize| {
        let answer = Answer::for_sheets(&halves[1 - own]).set("holds", Holds::Nothing.name());
        answer.labelled(phrase!("reading.only", names = shown_few(&halves[own])))
    };
    let all = halves.concat();
    // With their years, the sheets are each a term, and the latest is likeliest to be wanted.
    let year = |name: &&str| pattern!(r"20\d\d").find(name).map(|it| it.as_str().to_owned());
    let mut dated: Vec<_> = all.iter().filter(|name| year(name).is_some()).collect();
    dated.sort_by_key(|name| std::cmp::Reverse(year(name)));
    let alone = |own: &&str| {
        let others: Vec<_> = all.iter().filter(|name| *name != own).collect();
        Answer::for_sheets(&others)
            .set("holds", Holds::Nothing.name())
            .labelled(phrase!("reading.only", names = shown(own)))
    };
    let has_years = dated.len() == all.len()
        && dated.first().map(|it| year(it)) != dated.last().map(|it| year(it));
    let options: Vec<_> = if has_years {
        dated.into_iter().take(6).map(alone).collect()
    } else {
        vec![only(0), only(1)]
    };
    let both = Answer::for_sheets(&halves.concat())
        .set("holds", Holds::Lessons.name())
        .labelled("reading.all_in_one");
    diagnostics.ask(Question {
        topic: Topic::Sheets,
        question: phrase!("reading.which_term_of_sheets", names = shown_few(&halves.concat())),
        places: layouts
            .iter()
            .filter(|it| half(&it.sheet, false).is_some())
            .map(|it| it.place())
            .collect(),
        options: options.into_iter().chain([both]).collect(),
    });
}

pub(super) fn within(table: &Table, diagnostics: &mut Diagnostics) {
    let of_rows = || table.layout.headings.iter().find_map(|heading| among_rows(table, heading));
    let of_codes = || table.layout.headings.iter().find_map(|heading| among_codes(table, heading));
    let of_columns = || among_columns(table).filter(|_| table.layout.shape == Shape::Table);
    of_columns()
        .or_else(of_rows)
        .or_else(of_codes)
        .into_iter()
        .for_each(|question| diagnostics.ask(question));
}

fn among_rows(table: &Table, heading: &Heading) -> Option<Question> {
    let words = words_of(&heading.header);
    let is_named = words.iter().any(|word| {
        ["term", "first term"].iter().any(|it| word.len() > 1 && MARKS.means(word, it))
    });
    let is_open = heading.how != How::Stated && matches!(heading.role, None | Some(Role::Year));
    let is_answered = table
        .plan
        .rows
        .iter()
        .any(|row| row.conditions.contains_key(&table.layout.key_of(heading)));
    let says_term = |text: &str| text.len() <= 32 && half(text, is_named).is_some();
    (is_open && !is_answered && share(table.sample(heading.index), 90, says_term)).then_some(())?;
    let mut halves = [BTreeMap::new(), BTreeMap::new()];
    let mut groups: FxHashMap<&str, [bool; 2]> = FxHashMap::default();
    for row in &table.rows {
        let Some(half) = half(row.text(heading.index), is_named) else { continue };
        halves[half].entry(row.text(heading.index)).or_insert(row.number);
        table
            .cells(row, Column::Groups.into())
            .for_each(|cell| groups.entry(&cell.text).or_default()[half] = true);
    }
    // Where semesters stand for the years of study, all of them are wanted.
    let is_a_year = heading.role.is_some()
        && halves.iter().all(|it| {
            it.keys()
                .all(|text| text.contains(char::is_numeric) && !pattern!(r"\d{4}").is_match(text))
        });
    let is_shared = groups.is_empty() && halves[0].len() + halves[1].len() <= 3
        || share(groups.values(), 30, |both| both[0] && both[1]);
    let is_plain =
        halves.iter().flat_map(|it| it.keys()).all(|text| !text.contains(char::is_numeric));
    (halves.iter().all(|it| !it.is_empty()) && (is_plain || !is_a_year && is_shared))
        .then_some(())?;
    let (key, values) = (table.layout.key_of(heading), |half: usize| {
        halves[half].keys().copied().collect::<Vec<_>>()
    });
    let only = |own: usize| {
        let answer =
            table.answer().skip(values(1 - own).into_iter().map(|value| (key.as_str(), value)));
        answer.labelled(phrase!("reading.only_rows", names = shown_few(&values(own))))
    };
    let both = table.answer().column(&key, &heading.meaning()).labelled("reading.all_in_one");
    Some(Question {
        topic: Topic::Sheets,
        question: phrase!("reading.which_term_of_rows", header = shown(&heading.header)),
        places: halves
            .iter()
            .filter_map(|it| it.values().min())
            .map(|&row| table.place(Some(row), Some(heading.index)))
            .collect(),
        options: vec![only(0), only(1), both],
    })
}

/// A column headed `Term` that has a few codes, such as `26/FA` and `27/SP`.
fn among_codes(table: &Table, heading: &Heading) -> Option<Question> {
    let key = table.layout.key_of(heading);
    let is_answered = heading.how == How::Stated
        || table.plan.rows.iter().any(|row| row.conditions.contains_key(&key));
    (heading.role.is_none()
        && !is_answered
        && heading.header.len() > 3
        && MARKS.means(&heading.header, "term"))
    .then_some(())?;
    let mut terms: BTreeMap<&str, Vec<u32>> = BTreeMap::new();
    table
        .rows
        .iter()
        .filter_map(|row| Some((row.cell(heading.index)?, row.number)))
        .for_each(|(cell, row)| terms.entry(&cell.text).or_default().push(row));
    let mut terms: Vec<_> = terms.into_iter().collect();
    ((2..=4).contains(&terms.len())
        && terms.iter().all(|term| term.0.len() > 3 && half(term.0, false).is_none()))
    .then_some(())?;
    terms.sort_by_key(|term| std::cmp::Reverse(term.1.len()));
    let only = |own: &(&str, Vec<u32>)| {
        let others = terms.iter().filter(|term| term.0 != own.0).map(|term| (key.as_str(), term.0));
        table.answer().skip(others).labelled(phrase!("reading.only_rows", names = shown(own.0)))
    };
    Some(Question {
        topic: Topic::Sheets,
        question: phrase!("reading.which_term_of_codes", header = shown(&heading.header)),
        places: terms
            .iter()
            .map(|term| table.place(Some(term.1[0]), Some(heading.index)))
            .collect(),
        options: terms
            .iter()
            .map(only)
            .chain([table
                .answer()
                .column(&key, crate::import::IGNORE)
                .labelled("reading.all_in_one")])
            .collect(),
    })
}

/// Columns for the same types of lesson stand twice.
fn among_columns(table: &Table) -> Option<Question> {
    let typed: Vec<_> = table.loads().filter(|it| it.lesson_type.is_some()).collect();
    let second = typed
        .iter()
        .skip(1)
        .position(|it| it.header == typed[0].header && it.how != How::Stated)?
        + 1;
    let letters = |heading: &Heading| SourceTable::column_letters(heading.index);
    let span = |set: &[&Heading]| format!("{}-{}", letters(set[0]), letters(set[set.len() - 1]));
    let sets: Vec<_> = typed.chunk_by(|_, next| next.header != typed[0].header).collect();
    let only = |own: &&[&Heading]| {
        let others = typed.iter().filter(|it| own.iter().all(|kept| kept.index != it.index));
        let answer = others.fold(table.answer(), |answer, it| {
            answer.column(&table.layout.key_of(it), crate::import::IGNORE)
        });
        answer.labelled(phrase!("reading.only_columns", columns = span(own)))
    };
    let all = typed
        .iter()
        .fold(table.answer(), |answer, it| answer.column(&table.layout.key_of(it), &it.meaning()));
    Some(Question {
        topic: Topic::Sheets,
        question: phrase!("reading.which_term_of_columns", header = shown(&typed[0].header)),
        places: [typed[0], typed[second]].map(|heading| table.header_place(heading)).into(),
        options: sets.iter().map(only).chain([all.labelled("reading.all_in_one")]).collect(),
    })
}
