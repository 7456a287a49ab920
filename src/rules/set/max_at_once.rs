//! In each week and each period of `when`, or of the week, each meeting under way beyond `value`.

use super::*;

pub(super) struct MaxAtOnce;

impl SetRule for MaxAtOnce {
    const ABOUT: About = About {
        name: "max at once",
        scopes: &[Sort::Lesson],
        value: Value::Most { of: Scale::Meetings, blank: None },
        when: When::Optional,
        also: Also::Nothing,
        looks_at: Aspect::Time,
        needs_whole_week: false,
    };
    const LIMITS: Limits = Limits::MeetingsAtOnce;

    fn units<'a>(set: Set<'a, impl Rows<'a>>) -> u32 {
        let placed = set.placed().filter(|place| place.layers >> set.layer & 1 == 1);
        let beyond = |day: usize| {
            let mut under_way = [0u32; 64];
            for place in placed.clone().filter(|place| place.day as usize == day) {
                bits(place.periods() & set.when[day]).for_each(|period| under_way[period] += 1);
            }
            under_way.iter().map(|count| count.saturating_sub(set.value)).sum::<u32>()
        };
        bits(set.days).map(beyond).sum()
    }

    fn clauses(set: SetLits, breaches: &mut Breaches) {
        let periods = |place: Place| {
            let runs = place.layers >> set.layer & 1 == 1;
            let periods = if runs { place.periods() & set.when[place.day as usize] } else { 0 };
            bits(periods).map(move |period| (place.day, period))
        };
        set.by(periods).values().for_each(|under_way| breaches.beyond(under_way, set.value));
    }
}
