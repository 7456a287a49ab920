//! Turns a problem into a network, choosing for each constraint the quickest form that fits in
//! memory.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Constraint, Numbers, Problem, Rule, Tuples, cliques};
use crate::csp::bits;
use crate::csp::budget::Stop;
use crate::csp::constraints::{Addition, Distinct, Lex, Matching, Sum, Supports, Table};
use crate::csp::domains::Var;
use crate::csp::network::{Network, RelationId};
use crate::csp::relation::Relation;
use crate::csp::settings::{NonBinary, Settings};

/// The most pairs in one bit matrix, and the most tuples tried to turn one predicate into a table.
const MATRIX_PAIRS: usize = 1 << 22;
const TABLE_TUPLES: usize = 1 << 17;
/// The most tuples tried, and the most words filled, for all constraints together: about 3 s and
/// 256 MB.
const ALL_TUPLES: usize = 1 << 28;
const ALL_WORDS: usize = 1 << 25;
/// The words from which a matrix counts as large.
const LARGE_MATRIX: usize = 128;
/// The most binary constraints into which allDifferent constraints are split.
const ALL_PAIRS: usize = 1 << 21;
/// A matching keeps a square bit matrix over its values.
const MATCHING_VALUES: usize = 1 << 13;

pub(crate) struct Compiled<'a> {
    pub(crate) network: Network<'a>,
    /// The constraints that the network's binary constraints and domains do not express.
    pub(crate) wide: Vec<&'a Constraint>,
    /// Whether all variables have the same values and all that is asked is that some differ.
    pub(crate) is_colouring: bool,
}

/// How a relation compares with "not equal".
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inequality {
    Exactly,
    Implied,
    No,
}

struct Compiler<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    stop: Stop,
    network: Network<'a>,
    wide: Vec<&'a Constraint>,
    /// What was made for a rule over some domains, by their addresses.
    relations: FxHashMap<[usize; 3], Option<(RelationId, Inequality)>>,
    tables: FxHashMap<Vec<usize>, Option<Rc<Supports>>>,
    /// The pairs of variables that must differ.
    unequal: Vec<(Var, Var)>,
    only_unequal: bool,
    /// The pairs that have a large matrix. A second one on the pair costs a third, their
    /// intersection.
    large_pairs: FxHashSet<(Var, Var)>,
    matched: FxHashSet<Vec<Var>>,
    tuples_left: usize,
    words_left: usize,
    pairs_left: usize,
}

/// `None` if `stop` came due. With `one_solution`, solutions that only rename the values of another
/// may be left out.
pub(crate) fn compile<'a>(
    problem: &'a Problem,
    settings: &'a Settings,
    one_solution: bool,
    stop: &Stop,
) -> Option<Compiled<'a>> {
    let mut compiler = Compiler {
        problem,
        settings,
        stop: stop.clone(),
        large_pairs: FxHashSet::default(),
        network: Network::default(),
        wide: Vec::new(),
        relations: FxHashMap::default(),
        tables: FxHashMap::default(),
        unequal: Vec::new(),
        only_unequal: true,
        matched: FxHashSet::default(),
        tuples_left: ALL_TUPLES,
        words_left: ALL_WORDS,
        pairs_left: ALL_PAIRS,
    };
    for numbers in &problem.domains {
        compiler.network.add_variable(numbers.len());
    }
    if problem.domains.iter().all(|numbers| !numbers.is_empty()) {
        for constraint in &problem.constraints {
            compiler.add(constraint);
            if stop.is_due() {
                return None;
            }
        }
    }
    let is_colouring = compiler.only_unequal
        && problem.domains.windows(2).all(|pair| Arc::ptr_eq(&pair[0], &pair[1]));
    if settings.structure {
        compiler.use_cliques(is_colouring && one_solution);
    }
    Some(Compiled { network: compiler.network, wide: compiler.wide, is_colouring })
}

fn address<T: ?Sized>(shared: &Arc<T>) -> usize {
    Arc::as_ptr(shared).addr()
}

/// Takes `amount` from `budget`, if it is there.
fn spend(budget: &mut usize, amount: usize) -> bool {
    budget.checked_sub(amount).inspect(|&left| *budget = left).is_some()
}

impl<'a> Compiler<'a> {
    fn add(&mut self, constraint: &'a Constraint) {
        let Constraint { scope, rule } = constraint;
        match (&scope[..], &**rule) {
            (_, Rule::AllDifferent) => return self.all_different(constraint),
            (&[var], _) => {
                self.only_unequal = false;
                let numbers = self.problem.numbers(var).iter().enumerate();
                return numbers
                    .filter(|&(_, &number)| !rule.holds(&[number]))
                    .for_each(|(value, _)| self.network.forbid(var, value));
            }
            (&[first, second], _) if self.binary(first, second, rule, address(rule)) => return,
            _ => {}
        }
        self.only_unequal = false;
        self.wide.push(constraint);
        let numbers = scope.iter().map(|&var| self.problem.numbers(var).clone());
        match &**rule {
            &Rule::Lex { strict } => self.network.add_propagator(Lex {
                scope: scope.clone(),
                numbers: numbers.collect(),
                strict,
            }),
            _ if self.settings.non_binary != NonBinary::Auto => self.predicate(constraint),
            Rule::Sum { coefficients, low, high } => {
                self.sum(constraint, coefficients, *low, *high)
            }
            _ if self.table(constraint) => {}
            _ => self.predicate(constraint),
        }
    }

    /// Bounds see no holes in a domain, so an equation of three variables gets a stronger
    /// propagator if one fits.
    fn sum(&mut self, constraint: &Constraint, coefficients: &[i64], low: i64, high: i64) {
        let (problem, scope) = (self.problem, &constraint.scope);
        if scope.len() == 3 && low == high {
            let terms = [0, 1, 2].map(|place| {
                (coefficients[place], scope[place], &problem.numbers(scope[place])[..])
            });
            if let Some(addition) = Addition::new(terms, low) {
                return self.network.add_propagator(addition);
            }
            if self.table(constraint) {
                return;
            }
        }
        let terms = coefficients
            .iter()
            .copied()
            .zip(scope.iter().map(|&var| problem.numbers(var).clone()))
            .collect();
        self.network.add_propagator(Sum { scope: scope.clone(), terms, low, high });
    }

    fn predicate(&mut self, Constraint { scope, rule }: &'a Constraint) {
        let domains: Vec<&[i64]> =
            scope.iter().map(|&var| &self.problem.numbers(var)[..]).collect();
        let mut tuple = vec![0; scope.len()];
        self.network.add_predicate(scope.clone(), move |values| {
            tuple
                .iter_mut()
                .zip(&domains)
                .zip(values)
                .for_each(|((number, numbers), &value)| *number = numbers[value]);
            rule.holds(&tuple)
        });
    }

    /// Adds a binary constraint as a bit matrix, unless that is too large. `key` identifies the
    /// rule.
    fn binary(&mut self, first: Var, second: Var, rule: &Rule, key: usize) -> bool {
        let (rows, columns) = (self.problem.numbers(first), self.problem.numbers(second));
        let key = [key, address(rows), address(columns)];
        let made = self.relations.get(&key).copied().unwrap_or_else(|| {
            let made = self.relation(rows, columns, rule).map(|relation| {
                let inequality = compare_with_unequal(&relation, rows, columns);
                (self.network.add_relation(relation), inequality)
            });
            self.relations.insert(key, made);
            made
        });
        let Some((relation, inequality)) = made else { return false };
        let words = matrix_words(rows.len(), columns.len());
        let is_second = words > LARGE_MATRIX
            && !self.large_pairs.insert((first.min(second), first.max(second)));
        if is_second && !spend(&mut self.words_left, words) {
            return false;
        }
        self.network.add_binary(first, second, relation);
        self.only_unequal &= inequality == Inequality::Exactly;
        self.unequal.extend((inequality != Inequality::No).then_some((first, second)));
        true
    }

    fn relation(&mut self, rows: &[i64], columns: &[i64], rule: &Rule) -> Option<Relation> {
        let (height, width) = (rows.len(), columns.len());
        if height * width > MATRIX_PAIRS
            || !spend(&mut self.words_left, matrix_words(height, width))
        {
            return None;
        }
        match rule {
            Rule::AllDifferent => {
                Some(Relation::forbidding(height, width, equal_pairs(rows, columns)))
            }
            Rule::Table(tuples) if tuples.starred() == 0 => {
                let pair = |tuple: &[i64]| {
                    rows.binary_search(&tuple[0]).ok().zip(columns.binary_search(&tuple[1]).ok())
                };
                Some(Relation::listing(
                    height,
                    width,
                    tuples.iter().filter_map(pair),
                    tuples.allowed,
                ))
            }
            _ => spend(&mut self.tuples_left, (height * width).saturating_mul(check_cost(rule)))
                .then(|| {
                    // A relation cut short by the stop is never used: `compile` gives up.
                    let due = |&a: &usize| a % 16 == 15 && self.stop.is_due();
                    let pairs = (0..height)
                        .take_while(|a| !due(a))
                        .flat_map(|a| (0..width).map(move |b| (a, b)));
                    Relation::forbidding(
                        height,
                        width,
                        pairs.filter(|&(a, b)| !rule.holds(&[rows[a], columns[b]])),
                    )
                }),
        }
    }

    /// Adds a constraint as a compact table, unless that is too large.
    fn table(&mut self, Constraint { scope, rule }: &Constraint) -> bool {
        let domains: Vec<&Numbers> = scope.iter().map(|&var| self.problem.numbers(var)).collect();
        let key: Vec<usize> =
            domains.iter().map(|numbers| address(numbers)).chain([address(rule)]).collect();
        let supports = self.tables.get(&key).cloned().unwrap_or_else(|| {
            let supports = self.supports(&domains, rule).map(Rc::new);
            self.tables.insert(key, supports.clone());
            supports
        });
        let Some(supports) =
            supports.filter(|supports| spend(&mut self.words_left, supports.words_per_table()))
        else {
            return false;
        };
        self.network.add_propagator(Table::new(scope.clone(), supports));
        true
    }

    fn supports(&mut self, domains: &[&Numbers], rule: &Rule) -> Option<Supports> {
        let sizes: Vec<usize> = domains.iter().map(|numbers| numbers.len()).collect();
        let tuples = match rule {
            Rule::Table(tuples) if tuples.allowed => listed_tuples(tuples, domains),
            _ => {
                let all = sizes.iter().copied().fold(1, usize::saturating_mul);
                if all > TABLE_TUPLES
                    || !spend(&mut self.tuples_left, all.saturating_mul(check_cost(rule)))
                {
                    return None;
                }
                allowed_tuples(rule, domains, all)
            }
        };
        let words = sizes.iter().sum::<usize>().saturating_mul(bits::words_for(tuples.len()));
        spend(&mut self.words_left, words).then(|| Supports::new(&sizes, &tuples))
    }

    /// The pairs prune quickly and carry weights; the matching behind them sees the pigeonholes.
    fn all_different(&mut self, constraint: &'a Constraint) {
        let scope = &constraint.scope[..];
        let mut pairs = (0..scope.len())
            .flat_map(|at| scope[..at].iter().map(move |&first| (first, scope[at])));
        let split = spend(
            &mut self.pairs_left,
            scope.len().saturating_sub(1) * scope.len() / 2 * usize::from(scope.len() > 2),
        ) && pairs
            .all(|(first, second)| self.binary(first, second, &Rule::AllDifferent, 0));
        if !split {
            self.wide.push(constraint);
            let numbers = scope.iter().map(|&var| self.problem.numbers(var).clone()).collect();
            self.network.add_propagator(Distinct::new(scope.to_vec(), numbers));
        }
        if scope.len() > 2 && self.settings.structure {
            self.matching(scope, MATCHING_VALUES);
        }
    }

    /// Adds a matching over variables that other constraints keep different, if they have at most
    /// `most` values.
    fn matching(&mut self, scope: &[Var], most: usize) {
        let mut domains: Vec<&Numbers> =
            scope.iter().map(|&var| self.problem.numbers(var)).collect();
        if domains.iter().any(|numbers| numbers.len() > most) {
            return;
        }
        domains.sort_unstable_by_key(|numbers| address(numbers));
        domains.dedup_by_key(|numbers| address(numbers));
        let mut all: Vec<i64> =
            domains.iter().flat_map(|numbers| numbers.iter().copied()).collect();
        all.sort_unstable();
        all.dedup();
        let mut sorted = scope.to_vec();
        sorted.sort_unstable();
        let words = (scope.len() + 2 * all.len()) * bits::words_for(all.len()) + 8 * all.len();
        if all.len() > most || !self.matched.insert(sorted) || !spend(&mut self.words_left, words) {
            return;
        }
        let slots = |numbers: &Numbers| {
            numbers
                .iter()
                .map(|number| all.partition_point(|other| other < number) as u32)
                .collect()
        };
        let maps: FxHashMap<usize, Arc<[u32]>> =
            domains.iter().map(|numbers| (address(numbers), slots(numbers))).collect();
        let mut matching = Matching::new(vec![1; all.len()]).implied();
        scope
            .iter()
            .for_each(|&var| matching.add(var, maps[&address(self.problem.numbers(var))].clone()));
        self.network.add_propagator(matching);
    }

    /// Adds a matching for each clique with few values to spare. With `rename`, the values are mere
    /// colours, so the largest clique may as well take the first of them.
    fn use_cliques(&mut self, rename: bool) {
        let cliques = cliques::find(self.problem.domains.len(), &self.unequal);
        for clique in cliques.iter().filter(|clique| clique.len() > 3) {
            self.matching(clique, (clique.len() + 1).min(MATCHING_VALUES));
        }
        if let Some(clique) = cliques.first().filter(|_| rename) {
            for (colour, &var) in clique.iter().enumerate() {
                let others = (0..self.problem.numbers(var).len()).filter(|&value| value != colour);
                others.for_each(|value| self.network.forbid(var, value));
            }
            self.network.interchangeable_from = Some(clique.len());
        }
    }
}

fn matrix_words(height: usize, width: usize) -> usize {
    height * bits::words_for(width) + width * bits::words_for(height)
}

/// Roughly how many plain checks one check of this rule is worth.
fn check_cost(rule: &Rule) -> usize {
    if let Rule::Table(tuples) = rule { 1 + tuples.starred() } else { 1 }
}

fn equal_pairs<'a>(
    rows: &'a [i64],
    columns: &'a [i64],
) -> impl Iterator<Item = (usize, usize)> + 'a {
    rows.iter().enumerate().filter_map(|(a, number)| Some((a, columns.binary_search(number).ok()?)))
}

fn compare_with_unequal(relation: &Relation, rows: &[i64], columns: &[i64]) -> Inequality {
    if equal_pairs(rows, columns).any(|(a, b)| relation.allows(a, b)) {
        Inequality::No
    } else if bits::count(&relation.forward.bits) + equal_pairs(rows, columns).count()
        == rows.len() * columns.len()
    {
        Inequality::Exactly
    } else {
        Inequality::Implied
    }
}

/// The listed tuples that lie within the domains, as values.
fn listed_tuples(tuples: &Tuples, domains: &[&Numbers]) -> Vec<Vec<Option<usize>>> {
    let value = |(number, numbers): (&i64, &&Numbers)| match *number {
        Tuples::ANY => Some(None),
        _ => numbers.binary_search(number).ok().map(Some),
    };
    tuples.iter().filter_map(|tuple| tuple.iter().zip(domains).map(value).collect()).collect()
}

/// Those of `all` tuples over the domains that the rule allows, as values.
fn allowed_tuples(rule: &Rule, domains: &[&Numbers], all: usize) -> Vec<Vec<Option<usize>>> {
    let mut values = vec![0; domains.len()];
    let mut tuple: Vec<i64> = domains.iter().map(|numbers| numbers[0]).collect();
    let mut allowed = Vec::new();
    for _ in 0..all {
        if rule.holds(&tuple) {
            allowed.push(values.iter().copied().map(Some).collect());
        }
        for place in (0..domains.len()).rev() {
            values[place] =
                if values[place] + 1 < domains[place].len() { values[place] + 1 } else { 0 };
            tuple[place] = domains[place][values[place]];
            if values[place] > 0 {
                break;
            }
        }
    }
    allowed
}
