//! Lessons that clash in pairs though no one person has them all: the maximal cliques of the clash
//! graph.

use super::spend;
use crate::csp::bits;
use crate::solve::problem::{CompiledProblem, NO_ROOM};

/// For each row, the set of the other rows that it never overlaps. `None` if that costs more than
/// the budget.
pub(crate) fn clash_graph(problem: &CompiledProblem, budget: &mut u64) -> Option<Vec<Vec<u64>>> {
    let (rows, words) = (problem.rows.len(), bits::words_for(problem.rows.len()));
    spend(budget, 16 * rows * words).then_some(())?;
    let only_rooms: Vec<Option<u16>> = (0..rows).map(|row| only_room(problem, row)).collect();
    let mut rows_in_room = vec![Vec::new(); problem.rooms.count()];
    for (row, room) in only_rooms.iter().enumerate() {
        room.iter().for_each(|&room| rows_in_room[room as usize].push(row));
    }
    let neighbours = |row: usize| {
        let linked = problem.rows[row].linked.iter();
        let apart = linked
            .filter(|linked| linked.hard.iter().any(|link| link.kind.keeps_apart(link.value)));
        let mut set = vec![0; words];
        problem
            .rivals(row)
            .chain(apart.map(|linked| linked.row))
            .for_each(|other| bits::insert(&mut set, other));
        only_rooms[row]
            .iter()
            .flat_map(|&room| &rows_in_room[room as usize])
            .for_each(|&other| bits::insert(&mut set, other));
        bits::remove(&mut set, row);
        set
    };
    Some((0..rows).map(neighbours).collect())
}

/// The plain room that all of a row's meetings must take, if they have no other.
pub(crate) fn only_room(problem: &CompiledProblem, row: usize) -> Option<u16> {
    let mut lists = problem.rows[row]
        .events
        .clone()
        .flat_map(|event| problem.variants_of(event))
        .map(|variant| &*variant.rooms);
    let &[room] = lists.next()? else { return None };
    (room != NO_ROOM && problem.rooms.sets(room).is_empty() && lists.all(|list| list == [room]))
        .then_some(room)
}

/// Gets a clique's rows and the budget, and says whether to go on.
type Visit<'a> = dyn FnMut(&[u32], &mut u64) -> bool + 'a;

/// Visits maximal cliques, by Bron and Kerbosch's method with a pivot, until the budget is spent.
pub(crate) fn maximal_cliques(graph: &[Vec<u64>], budget: &mut u64, visit: &mut Visit) {
    let everyone: Vec<u64> = bits::full(graph.len()).collect();
    let nobody = vec![0; everyone.len()];
    extend(graph, &mut Vec::new(), everyone, nobody, budget, visit);
}

/// No week has room for a larger clique, and the recursion is as deep as the clique is large.
const LARGEST: usize = 1000;

fn extend(
    graph: &[Vec<u64>],
    clique: &mut Vec<u32>,
    mut candidates: Vec<u64>,
    mut tried: Vec<u64>,
    budget: &mut u64,
    visit: &mut Visit,
) -> bool {
    let among = |row: usize, set: &[u64]| {
        graph[row].iter().zip(set).map(|(a, b)| a & b).collect::<Vec<u64>>()
    };
    let shared = |row: &usize| {
        graph[*row].iter().zip(&candidates).map(|(a, b)| (a & b).count_ones()).sum::<u32>()
    };
    let pivot = bits::ones(&candidates).chain(bits::ones(&tried)).max_by_key(shared);
    let Some(pivot) = pivot.filter(|_| clique.len() < LARGEST) else {
        return visit(clique, budget);
    };
    if !spend(budget, 40 + (bits::count(&candidates) + bits::count(&tried)) * (1 + tried.len())) {
        return false;
    }
    let branches: Vec<usize> =
        bits::ones(&candidates).filter(|&row| !bits::has(&graph[pivot], row)).collect();
    branches.into_iter().all(|row| {
        clique.push(row as u32);
        let goes_on =
            extend(graph, clique, among(row, &candidates), among(row, &tried), budget, visit);
        clique.pop();
        bits::remove(&mut candidates, row);
        bits::insert(&mut tried, row);
        goes_on
    })
}
