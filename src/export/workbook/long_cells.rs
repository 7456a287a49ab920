//! Excel's limit on the text of one cell, and the rules that can be split to keep it.

use std::borrow::Cow;

use crate::model::notation::Namesakes;
use crate::model::{Holder, Model, Rule, Scope};

/// As Excel counts, in UTF-16 units.
pub(super) const MOST_CHARACTERS: usize = 32_767;

pub(super) fn length(text: &str) -> usize {
    text.encode_utf16().count()
}

/// The rule, or several that share out its list of lessons.
pub(super) fn split<'m>(rule: &'m Rule, model: &Model, names: &Namesakes) -> Vec<Cow<'m, Rule>> {
    let is_lesson = |holder: &Holder| matches!(holder, Holder::Lesson(_));
    let holders = match &rule.scope {
        Scope::Listed(all) if rule.kind.takes_each_lesson_alone() && all.iter().all(is_lesson) => {
            all
        }
        _ => return vec![Cow::Borrowed(rule)],
    };
    let (mut lists, mut spare) = (Vec::<Vec<Holder>>::new(), 0);
    for &holder in holders {
        let needed = length(&names.list(&[holder], model)) + "; ".len();
        match lists.last_mut().filter(|_| needed <= spare) {
            Some(list) => list.push(holder),
            None => {
                lists.push(vec![holder]);
                spare = MOST_CHARACTERS;
            }
        }
        spare = spare.saturating_sub(needed);
    }
    let part = |list| Cow::Owned(Rule { scope: Scope::Listed(list), ..rule.clone() });
    lists.into_iter().map(part).collect()
}

#[cfg(test)]
mod tests {
    use super::super::clean_workbook;
    use super::*;
    use crate::import::{Input, Options};
    use crate::model::testing::scattered;
    use crate::model::{Kind, LessonId, Origin};

    /// With one rule, whose list of lessons is more than a cell holds.
    fn with_long_rule(kind: Kind) -> Model {
        let mut model = scattered(1).0;
        let mut first = model.lessons[LessonId(0)].clone();
        first.pins.clear();
        let numbered = |n| crate::model::Lesson { id: format!("L{n:0100}"), ..first.clone() };
        model.lessons = (0..400).map(numbered).collect();
        let all = Scope::Listed(LessonId::all(&model.lessons).map(Holder::Lesson).collect());
        let origin = Origin::Line { file: "a.fet".into(), line: 7, what: "Long".into() };
        model.rules = vec![Rule { origin, ..Rule::new(kind, all, 0) }];
        model
    }

    #[test]
    fn a_rule_for_each_lesson_by_itself_becomes_several_rows_with_all_its_lessons() {
        let model = with_long_rule(Kind::EndsDay);
        let input = Input::from_bytes(&[("a.xlsx", &clean_workbook(&model).unwrap())]);
        let rules = input.build(&Options::default(), &[], &[]).unwrap().model.rules;
        let list = |rule: &Rule| match &rule.scope {
            Scope::Listed(holders) => holders.clone(),
            other => panic!("{other:?}"),
        };
        assert_eq!(rules.iter().map(|rule| rule.kind).collect::<Vec<_>>(), [Kind::EndsDay; 2]);
        assert_eq!(
            Scope::Listed(rules.iter().flat_map(list).collect()),
            model.rules.first().unwrap().scope
        );
    }

    #[test]
    fn a_rule_for_its_lessons_together_is_refused_with_its_source() {
        let said = clean_workbook(&with_long_rule(Kind::SameDay)).unwrap_err().to_string();
        assert!(said.contains("`for` in row 2 of Rules [a.fet:7 (Long)]"), "{said}");
    }
}
