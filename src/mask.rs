//! Sets of periods, days or weeks as the bits of one machine word.

/// The positions of the set bits, lowest first.
pub(crate) fn bits(mut mask: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

/// The mask of `length` periods from `first` on. Periods past the 64th are cut off.
pub(crate) fn stretch(first: usize, length: usize) -> u64 {
    let ones = if length >= 64 { u64::MAX } else { (1 << length) - 1 };
    if first >= 64 { 0 } else { ones << first }
}

/// The starts from which `length` periods are all open.
pub(crate) fn starts_within(open: u64, length: usize) -> u64 {
    (1..length.min(64)).fold(open, |starts, offset| starts & open >> offset)
}

#[test]
fn a_stretch_past_the_word_is_cut_off() {
    assert_eq!(stretch(2, 3), 0b11100);
    assert_eq!(stretch(63, 70), 1 << 63);
    assert_eq!(stretch(64, 1), 0);
}
