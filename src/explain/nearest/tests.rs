use crate::explain::change::{Change, Target};
use crate::explain::easing::comforts;
use crate::explain::pieces::Pieces;
use crate::explain::tests::{as_workbook, explained, is_possible, models, read, statements};
use crate::import::timetable::leniently;
use crate::model::{Holder, Model, Record, Weight};
use crate::verify::audit;

#[test]
fn the_edits_give_the_input_for_which_the_nearest_timetable_was_checked() {
    let (mut found, mut with_new_rules) = (0, 0);
    for (seed, model) in models(400) {
        let input = as_workbook(&model);
        // The reader refuses a few of the random inputs.
        let Ok(model) = read(&input, &[]) else { continue };
        let Some((explanation, _)) = explained(&model) else { continue };
        let nearest = explanation.nearest.unwrap_or_else(|| panic!("seed {seed}"));
        let told = format!("seed {seed}: {:?}\n{:?}", nearest.bends, nearest.edits);
        let edited = read(&input, &nearest.edits).unwrap_or_else(|it| panic!("{told}\n{it}"));
        let saved =
            read(&as_workbook(&nearest.model), &[]).unwrap_or_else(|it| panic!("{told}\n{it}"));
        for model in [&edited, &saved] {
            let records =
                nearest.timetable.meetings.iter().map(|it| Record::of(it, &nearest.model));
            let faults = audit(model, &leniently(records.collect(), model).timetable);
            assert!(faults.is_valid(), "{told}\n{faults:?}");
        }
        assert_eq!(statements(&edited), statements(&nearest.model), "{told}");
        let hard = |model: &Model| model.rules.iter().filter(|rule| rule.is_hard()).count();
        with_new_rules += usize::from(hard(&edited) > hard(&model));
        found += 1;
    }
    assert!(found > 150 && with_new_rules > 10, "{found} found, {with_new_rules} with new rules");
}

#[test]
fn only_comforts_bend_where_that_is_enough_and_for_nobody_in_vain_by_brute_force() {
    let mut tried = 0;
    for (seed, model) in models(330) {
        let comforts = comforts(&model);
        let mut without = model.clone();
        comforts.iter().for_each(|&id| without.rules[id].weight = Some(Weight(0)));
        let Some((explanation, _)) = explained(&model).filter(|_| is_possible(&without)) else {
            continue;
        };
        let bends = explanation.nearest.unwrap().bends;
        let is_comfort =
            |change: &Change| matches!(change.target(), Target::Rule(id) if comforts.contains(&id));
        assert!(bends.iter().all(|bend| is_comfort(&bend.change)), "seed {seed}: {bends:?}");
        let pieces = Pieces::of(&model, comforts.iter().copied());
        let covers = |who: &[Holder], own: &[Holder]| {
            let has = |whole: Holder, part: Holder| match (whole, part) {
                (Holder::Group(whole), Holder::Group(part)) => {
                    let atoms = |id| model.students.in_group(id);
                    atoms(part).iter().all(|atom| atoms(whole).contains(atom))
                }
                _ => whole == part,
            };
            own.iter().all(|&part| who.iter().any(|&whole| has(whole, part)))
        };
        for spared in 0..bends.len() {
            let mut eased = pieces.model.clone();
            for (_, bend) in bends.iter().enumerate().filter(|&(at, _)| at != spared) {
                let own = pieces.all.iter().filter(|it| Target::Rule(it.1) == bend.change.target());
                for &(piece, _) in own.filter(|it| covers(&bend.who, pieces.holders(it.0))) {
                    bend.change.for_rule(piece).apply(&mut eased, &pieces.model);
                }
            }
            assert!(!is_possible(&eased), "seed {seed}: {:?} is needless", bends[spared]);
            tried += 1;
        }
    }
    assert!(tried > 40, "{tried}");
}
