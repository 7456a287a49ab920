//! Sets of small numbers, kept as slices of 64-bit words.

/// How many words hold `len` bits.
#[inline]
pub(crate) fn words_for(len: usize) -> usize {
    len.div_ceil(64)
}

#[inline]
pub(crate) fn has(set: &[u64], bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 != 0
}

#[inline]
pub(crate) fn insert(set: &mut [u64], bit: usize) {
    set[bit / 64] |= 1 << (bit % 64);
}

#[inline]
pub(crate) fn remove(set: &mut [u64], bit: usize) {
    set[bit / 64] &= !(1 << (bit % 64));
}

#[inline]
pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline]
pub(crate) fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

/// The words of the set `0..len`.
pub(crate) fn full(len: usize) -> impl Iterator<Item = u64> {
    (0..words_for(len)).map(move |word| u64::MAX >> (64 - (len - word * 64).min(64)))
}

/// The least member that is `from` or more.
#[inline]
pub(crate) fn next(set: &[u64], from: usize) -> Option<usize> {
    let mut index = from / 64;
    let mut word = set.get(index)? & u64::MAX << (from % 64);
    while word == 0 {
        index += 1;
        word = *set.get(index)?;
    }
    Some(index * 64 + word.trailing_zeros() as usize)
}

/// The greatest member.
#[inline]
pub(crate) fn last(set: &[u64]) -> Option<usize> {
    let index = set.iter().rposition(|&word| word != 0)?;
    Some(index * 64 + set[index].ilog2() as usize)
}

/// The members, least first.
#[inline]
pub(crate) fn ones(set: &[u64]) -> Ones<'_> {
    let (word, rest) = set.split_first().unwrap_or((&0, &[]));
    Ones { word: *word, base: 0, rest }
}

/// The members that the `index`th word of a set stands for. It borrows nothing, so the set may
/// change meanwhile.
#[inline]
pub(crate) fn ones_of_word(word: u64, index: usize) -> Ones<'static> {
    Ones { word, base: index * 64, rest: &[] }
}

/// The part of the `index`th word of a set whose members `keep` refuses.
#[inline]
pub(crate) fn refused(word: u64, index: usize, mut keep: impl FnMut(usize) -> bool) -> u64 {
    let mut refused = 0;
    for member in ones_of_word(word, index) {
        refused |= u64::from(!keep(member)) << (member % 64);
    }
    refused
}

/// An iterator over the members of a set.
#[derive(Clone)]
pub(crate) struct Ones<'a> {
    word: u64,
    base: usize,
    rest: &'a [u64],
}

impl Iterator for Ones<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            let (word, rest) = self.rest.split_first()?;
            (self.word, self.rest, self.base) = (*word, rest, self.base + 64);
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.base + bit)
    }
}
