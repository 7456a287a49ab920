//! Gives items slots of their own: pins their meetings, meetings their weeks, rooms their sets.

/// The items left over when as many as possible each get a slot of their own that they fit.
pub(super) fn unmatched(
    items: usize,
    slots: usize,
    fits: &dyn Fn(usize, usize) -> bool,
) -> Vec<usize> {
    let mut owners = vec![None; slots];
    (0..items).filter(|&item| !seat(item, &mut owners, &mut vec![false; slots], fits)).collect()
}

/// Gives an item a free slot, or one whose owner can move to another.
fn seat(
    item: usize,
    owners: &mut [Option<usize>],
    tried: &mut [bool],
    fits: &dyn Fn(usize, usize) -> bool,
) -> bool {
    let free = (0..owners.len()).find(|&slot| owners[slot].is_none() && fits(item, slot));
    let slot = free.or_else(|| {
        (0..owners.len()).find(|&slot| {
            fits(item, slot)
                && !std::mem::replace(&mut tried[slot], true)
                && owners[slot].is_some_and(|owner| seat(owner, owners, tried, fits))
        })
    });
    slot.map(|slot| owners[slot] = Some(item)).is_some()
}
