//! Pigeonholes: items that each take one slot, and slots that each hold only so many items.
//!
//! By Hall's theorem the items fit if a matching covers them all. Régin's argument then removes
//! each value whose slot is in no such matching. With a capacity of one everywhere this is
//! allDifferent.

use std::sync::Arc;

use crate::csp::bits;
use crate::csp::domains::{Domains, Halt, Pruned, Var};
use crate::csp::network::{Propagator, Schedule};

const NONE: usize = usize::MAX;

struct Item {
    var: Var,
    /// The slot that each value takes.
    slot_of: Arc<[u32]>,
    /// The version of the domain from which the item's options were worked out.
    version: u64,
    /// Its slot in the matching, which is kept from run to run.
    slot: usize,
}

/// Each item takes the slot that its variable's value names, and no slot gets more items than its
/// capacity.
pub(crate) struct Matching {
    scope: Vec<Var>,
    items: Vec<Item>,
    /// One more than was given: the last slot stands for [`Matching::NO_SLOT`] and has no limit.
    capacities: Vec<usize>,
    implied: bool,
    words: usize,
    /// For each item, the set of slots that it can still take.
    options: Vec<u64>,
    holders: Vec<Vec<usize>>,
    /// For each slot, the slots that one of its holders could move to.
    exits: Vec<u64>,
    /// The full slots from which no chain of moves leads to a slot with room.
    closed: Vec<u64>,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    unseen: Vec<u64>,
    /// For each slot that the search has reached, the item that would move into it.
    mover: Vec<usize>,
    stack: Vec<usize>,
    finished: Vec<usize>,
    entries: Vec<u64>,
    component: Vec<usize>,
}

impl Matching {
    /// In place of a slot: with this value the item needs none.
    pub(crate) const NO_SLOT: u32 = u32::MAX;

    /// Slot `s` holds at most `capacities[s]` items.
    pub(crate) fn new(mut capacities: Vec<usize>) -> Matching {
        capacities.push(usize::MAX);
        let (slots, words) = (capacities.len(), bits::words_for(capacities.len()));
        Matching {
            scope: Vec::new(),
            items: Vec::new(),
            capacities,
            implied: false,
            words,
            options: Vec::new(),
            holders: vec![Vec::new(); slots],
            exits: vec![0; slots * words],
            closed: vec![0; words],
            scratch: Scratch {
                mover: vec![0; slots],
                component: vec![0; slots],
                ..Scratch::default()
            },
        }
    }

    /// Adds an item that takes the slot `slot_of[value]`. A variable that takes several slots is
    /// added once for each.
    pub(crate) fn add(&mut self, var: Var, slot_of: Arc<[u32]>) {
        self.scope.push(var);
        self.items.push(Item { var, slot_of, version: 0, slot: NONE });
        self.options.resize(self.items.len() * self.words, 0);
    }

    /// Says that other constraints already enforce this one, so that it may rest while it prunes
    /// nothing.
    pub(crate) fn implied(mut self) -> Matching {
        self.implied = true;
        self
    }

    fn options(&self, item: usize) -> &[u64] {
        &self.options[item * self.words..][..self.words]
    }

    /// Brings the options up to date, and takes each item out of a slot that it can no longer have.
    fn refresh(&mut self, domains: &mut Domains) {
        let last = self.capacities.len() - 1;
        for (index, (item, options)) in
            self.items.iter_mut().zip(self.options.chunks_mut(self.words)).enumerate()
        {
            if std::mem::replace(&mut item.version, domains.version(item.var)) == item.version {
                continue;
            }
            domains.meter.charge(domains.size(item.var));
            options.fill(0);
            domains
                .values(item.var)
                .for_each(|value| bits::insert(options, last.min(item.slot_of[value] as usize)));
            if item.slot != NONE && !bits::has(options, item.slot) {
                self.holders[item.slot].retain(|&holder| holder != index);
                item.slot = NONE;
            }
        }
    }

    /// Finds a slot for an item, by the shortest chain of moves that ends in a slot with room.
    fn augment(&mut self, domains: &mut Domains, item: usize) -> Pruned {
        let Scratch { unseen, mover, stack: queue, .. } = &mut self.scratch;
        unseen.clear();
        unseen.resize(self.words, !0);
        queue.clear();
        queue.push(item);
        let mut next = 0;
        let mut slot = 'search: loop {
            let &item = queue.get(next).ok_or(Halt::Wipeout)?;
            next += 1;
            domains.meter.charge(self.words + 2);
            for (index, unseen) in unseen.iter_mut().enumerate() {
                let fresh = self.options[item * self.words + index] & *unseen;
                *unseen ^= fresh;
                for slot in bits::ones_of_word(fresh, index) {
                    mover[slot] = item;
                    if self.holders[slot].len() < self.capacities[slot] {
                        break 'search slot;
                    }
                    queue.extend(&self.holders[slot]);
                }
            }
        };
        while slot != NONE {
            let item = mover[slot];
            self.holders[slot].push(item);
            slot = std::mem::replace(&mut self.items[item].slot, slot);
            if slot != NONE {
                self.holders[slot].retain(|&holder| holder != item);
            }
        }
        Ok(())
    }

    fn find_closed(&mut self, domains: &mut Domains) {
        let words = self.words;
        let full = &mut self.scratch.stack;
        full.clear();
        self.closed.fill(0);
        for (slot, holders) in self.holders.iter().enumerate() {
            if holders.len() >= self.capacities[slot] {
                full.push(slot);
                bits::insert(&mut self.closed, slot);
                for (index, exits) in self.exits[slot * words..][..words].iter_mut().enumerate() {
                    *exits = holders
                        .iter()
                        .fold(0, |exits, item| exits | self.options[item * words + index]);
                }
            }
        }
        domains.meter.charge(self.holders.len() + self.items.len() * words);
        let mut before = usize::MAX;
        while full.len() < before {
            before = full.len();
            domains.meter.charge(before * words);
            full.retain(|&slot| {
                let mut exits = self.exits[slot * words..][..words].iter().zip(&self.closed);
                let stays = exits.all(|(exits, closed)| exits & !closed == 0);
                if !stays {
                    bits::remove(&mut self.closed, slot);
                }
                stays
            });
        }
    }

    /// Names the strongly connected components of the closed slots, by Kosaraju's two passes.
    fn find_components(&mut self, domains: &mut Domains) {
        let words = self.words;
        let Scratch { unseen, stack, finished, entries, component, .. } = &mut self.scratch;
        entries.resize(self.exits.len(), 0);
        bits::ones(&self.closed).for_each(|slot| entries[slot * words..][..words].fill(0));
        for slot in bits::ones(&self.closed) {
            let exits = &self.exits[slot * words..][..words];
            domains.meter.charge(bits::count(exits) + 8 * words);
            bits::ones(exits).for_each(|exit| bits::insert(&mut entries[exit * words..], slot));
        }
        finished.clear();
        unseen.clone_from(&self.closed);
        for root in bits::ones(&self.closed) {
            explore(&self.exits, root, unseen, stack, |slot| finished.push(slot));
        }
        unseen.clone_from(&self.closed);
        for &root in finished.iter().rev() {
            explore(entries, root, unseen, stack, |slot| component[slot] = root);
        }
    }

    /// An item can move into a closed slot only if a chain of moves from there leads back to its
    /// own.
    fn prune(&self, domains: &mut Domains, index: usize) -> Pruned {
        let item = &self.items[index];
        let component = &self.scratch.component;
        let own = if bits::has(&self.closed, item.slot) { component[item.slot] } else { NONE };
        let barred = |slot: usize| {
            slot < component.len() && bits::has(&self.closed, slot) && component[slot] != own
        };
        let words = self.options(index).iter().zip(&self.closed).enumerate();
        let mut suspects =
            words.flat_map(|(at, (options, closed))| bits::ones_of_word(options & closed, at));
        let mut seen = self.words;
        let any = suspects.any(|slot| {
            seen += 1;
            barred(slot)
        });
        domains.meter.charge(seen);
        if any {
            domains.retain(item.var, |value| !barred(item.slot_of[value] as usize))
        } else {
            Ok(())
        }
    }
}

/// Depth-first search through the `unseen` slots; `finish` gets each after all that it leads to.
fn explore(
    edges: &[u64],
    root: usize,
    unseen: &mut [u64],
    stack: &mut Vec<usize>,
    mut finish: impl FnMut(usize),
) {
    stack.clear();
    stack.extend(bits::has(unseen, root).then_some(root));
    while let Some(&slot) = stack.last() {
        bits::remove(unseen, slot);
        let mut words = edges[slot * unseen.len()..].iter().zip(&*unseen).enumerate();
        match words.find_map(|(at, (edges, unseen))| bits::ones_of_word(edges & unseen, at).next())
        {
            Some(next) => stack.push(next),
            None => {
                stack.pop();
                finish(slot);
            }
        }
    }
}

impl Propagator for Matching {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn attach(&mut self, _: &mut Domains) {
        self.scope.sort_unstable();
        self.scope.dedup();
    }

    fn schedule(&self) -> Schedule {
        let idempotent = self.scope.len() == self.items.len();
        Schedule { idempotent, dear: true, implied: self.implied, only_when_fixed: false }
    }

    fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        domains.meter.revision(self.items.len());
        self.refresh(domains);
        for item in 0..self.items.len() {
            if self.items[item].slot == NONE {
                self.augment(domains, item)?;
            }
        }
        self.find_closed(domains);
        if self.closed.iter().all(|&word| word == 0) {
            return Ok(());
        }
        self.find_components(domains);
        (0..self.items.len()).try_for_each(|item| self.prune(domains, item))
    }
}
