//! The least easing that breaks every core, chosen greedily.

use super::{Core, Levels};

pub(super) fn forbids(core: &Core, levels: &Levels) -> bool {
    core.iter().all(|&(piece, level)| levels[piece] <= level)
}

/// Raises the piece that breaks most cores for each step, and at the end takes back what later
/// steps made needless.
pub(super) fn least_levels(cores: &[Core], pieces: usize) -> Levels {
    let (mut levels, mut raised) = (vec![0; pieces], Vec::new());
    let mut left: Vec<&Core> = cores.iter().filter(|core| !core.is_empty()).collect();
    while !left.is_empty() {
        let mut gains = vec![(0.0, usize::MAX); pieces];
        for core in &left {
            for &(piece, level) in *core {
                // A core of one leaves no choice, so it goes first.
                let weight = if core.len() == 1 { 1e6 } else { 1.0 };
                gains[piece].0 += weight / (level + 1 - levels[piece]) as f64;
                gains[piece].1 = gains[piece].1.min(level + 1);
            }
        }
        let Some(best) = (0..pieces).max_by(|&a, &b| gains[a].0.total_cmp(&gains[b].0)) else {
            break;
        };
        raised.push((best, std::mem::replace(&mut levels[best], gains[best].1)));
        left.retain(|core| forbids(core, &levels));
    }
    for (piece, before) in raised.into_iter().rev() {
        let now = std::mem::replace(&mut levels[piece], before);
        if cores.iter().any(|core| !core.is_empty() && forbids(core, &levels)) {
            levels[piece] = now;
        }
    }
    levels
}

#[test]
fn one_piece_that_is_in_every_core_is_eased_alone_and_far_enough() {
    let cores =
        [vec![(0, 0), (3, 0)], vec![(1, 0), (3, 0)], vec![(3, 1), (2, 0), (0, 1)], vec![(4, 2)]];
    let levels = least_levels(&cores, 5);
    assert!(cores.iter().all(|core| !forbids(core, &levels)));
    assert_eq!((levels.iter().sum::<usize>(), levels[4]), (5, 3), "{levels:?}");
}
