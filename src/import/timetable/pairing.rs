//! Pairs off earlier things with today's, the likeliest pairs first.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

/// A thing is compared with so many on either side of its own place in the other list, which keeps
/// the work linear where thousands are alike.
pub(super) const REACH: usize = 50;
/// Only so many letters of a name are compared, since that takes quadratic time.
const LETTERS: usize = 80;

/// The pairs worth comparing. They are all the pairs, unless the lists are long.
pub(super) fn candidates<'a, A, B>(
    earlier: &'a [A],
    today: &'a [B],
) -> impl Iterator<Item = (&'a A, &'a B)> {
    earlier.iter().enumerate().flat_map(move |(at, old)| {
        let near = today.iter().skip(at.saturating_sub(REACH)).take(2 * REACH);
        near.map(move |new| (old, new))
    })
}

/// Takes pairs by falling score, each thing at most once. Equal scores keep the things' order.
pub(super) fn best_first<S: Ord, A, B>(mut pairs: Vec<(S, A, B)>) -> Vec<(A, B)>
where
    A: Copy + Ord + std::hash::Hash,
    B: Copy + Ord + std::hash::Hash,
{
    pairs.sort_unstable_by(|a, b| (Reverse(&a.0), a.1, a.2).cmp(&(Reverse(&b.0), b.1, b.2)));
    let (mut earlier, mut today) = (FxHashSet::default(), FxHashSet::default());
    let pairs = pairs.into_iter().map(|(_, old, new)| (old, new));
    pairs
        .filter(|&(old, new)| !today.contains(&new) && earlier.insert(old) && today.insert(new))
        .collect()
}

/// How alike two names are, from 0 to 100. It is above 50 if one holds the other.
pub(super) fn resemblance(one: &str, other: &str) -> u32 {
    let [one, other] = [one, other].map(|name| name.chars().take(LETTERS).collect::<String>());
    let alike = (strsim::normalized_levenshtein(&one, &other) * 100.0) as u32;
    if one.contains(&other) || other.contains(&one) { 51 + alike * 49 / 100 } else { alike }
}
