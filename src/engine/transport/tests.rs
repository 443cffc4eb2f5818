//! Holds the simplex against minilp.

use minilp::{ComparisonOp, OptimizationDirection, Problem};
use proptest::prelude::*;

use super::*;

/// Successors as group and weight. Small whole weights make most problems degenerate.
fn side() -> impl Strategy<Value = Vec<(u32, u32)>> {
    let entries =
        (1..4_u32).prop_flat_map(|groups| prop::collection::vec((0..groups, 0..4_u32), 1..9));
    entries.prop_map(|mut entries| {
        entries[0].1 += 1;
        entries.sort_by_key(|entry| entry.0);
        entries
    })
}

fn probabilities(side: &[(u32, u32)]) -> Vec<f64> {
    let total: u32 = side.iter().map(|entry| entry.1).sum();
    side.iter().map(|entry| f64::from(entry.1) / f64::from(total)).collect()
}

fn runs(side: &[(u32, u32)]) -> Vec<Run> {
    let mut masses = probabilities(side).into_iter();
    let run = |same: &[(u32, u32)]| Run {
        group: same[0].0,
        length: same.len() as u32,
        mass: masses.by_ref().take(same.len()).sum(),
    };
    side.chunk_by(|a, b| a.0 == b.0).map(run).collect()
}

fn by_minilp(left: &[(u32, u32)], right: &[(u32, u32)], costs: &[f64]) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let price = |i: usize, j: usize| if left[i].0 == right[j].0 { costs[8 * i + j] } else { 1.0 };
    let flows: Vec<Vec<_>> = (0..left.len())
        .map(|i| (0..right.len()).map(|j| problem.add_var(price(i, j), (0.0, 1.0))).collect())
        .collect();
    for (row, mass) in flows.iter().zip(probabilities(left)) {
        problem.add_constraint(row.iter().map(|&flow| (flow, 1.0)), ComparisonOp::Eq, mass);
    }
    for (j, mass) in probabilities(right).into_iter().enumerate().skip(1) {
        problem.add_constraint(flows.iter().map(|row| (row[j], 1.0)), ComparisonOp::Eq, mass);
    }
    problem.solve().unwrap().objective()
}

/// Solves for each table of costs in turn, from the basis that the last one left. `solve` is told
/// whether the block still needs its first plan.
fn check<A: Amount>(
    [left, right]: [&[(u32, u32)]; 2],
    masses: &[A],
    tables: &[(Vec<f64>, f64)],
    probability: fn(A) -> f64,
    mut solve: impl FnMut(&Block, &mut Basis<A>, &[usize], &[f64], bool),
) {
    let keys: Vec<usize> = (0..left.len()).map(|i| 8 * i).chain(0..right.len()).collect();
    let (mut flows, mut parents) = (masses.to_vec(), vec![0; masses.len()]);
    let mut basis = Basis { flows: &mut flows, parents: &mut parents };
    hang_from_root(&mut basis);
    for (round, (costs, optimum)) in tables.iter().enumerate() {
        for block in blocks(&runs(left), &runs(right), left.len()) {
            solve(&block, &mut basis, &keys, costs, round == 0);
        }
        let (mut through, mut cost) = (vec![0.0; masses.len() + 2], 0.0);
        for (node, (&flow, &parent)) in basis.flows.iter().zip(&*basis.parents).enumerate() {
            assert!(flow >= A::default());
            let (flow, parent) = (probability(flow), parent as usize);
            through[node] += flow;
            through[parent] += flow;
            cost += flow * keys.get(parent).map_or(ROOT_COST, |key| costs[keys[node] + key]);
        }
        assert!((cost - optimum).abs() < 1e-12, "{cost} against {optimum}");
        assert!(
            masses.iter().zip(through).all(|(&mass, sum)| (probability(mass) - sum).abs() < 1e-14)
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn agrees_with_minilp(
        left in side(),
        right in side(),
        levels in prop::sample::select(vec![1_u32, 2, 4, 1000]),
        draws in prop::collection::vec(any::<u32>(), 3 * 64),
        impatient: bool,
    ) {
        let tables: Vec<_> = draws.chunks(64).map(|draws| {
            let costs: Vec<_> = draws.iter().map(|d| f64::from(d % (levels + 1)) / f64::from(levels)).collect();
            let optimum = by_minilp(&left, &right, &costs);
            (costs, optimum)
        }).collect();
        let (sides, masses) = ([&left[..], &right], [probabilities(&left), probabilities(&right)].concat());
        let mut simplex = Simplex::default();
        simplex.impatient = impatient;
        check(sides, &masses, &tables, |mass| mass, |block, basis, keys, costs, is_new| {
            let cost = |key: usize| costs[key];
            if is_new {
                simplex.start(block, basis, keys, cost);
            }
            let verdict = simplex.optimise(block, basis, keys, cost, 1e-14);
            assert!(verdict.reduced_cost >= -1e-14);
        });

        let mut simplex = Simplex::default();
        simplex.impatient = impatient;
        let masses: Vec<i128> = masses.into_iter().map(fixed).collect();
        check(sides, &masses, &tables, float, |block, basis, keys, costs, is_new| {
            let cost = |key: usize| fixed(costs[key]);
            if is_new {
                simplex.start(block, basis, keys, cost);
            }
            assert!(simplex.optimise(block, basis, keys, cost, 0).reduced_cost >= 0);
        });
    }
}
