//! Holds every shape of batch against the general simplex, which is held against minilp.

use fastrand::Rng;

use super::*;
use crate::engine::matrix::Cell;
use crate::engine::transport::{Block, hang_from_root};

/// More than fit in the pool.
const PROBLEMS: usize = POOL + 5;

/// Small whole weights, some of them 0, make most problems degenerate.
fn masses(count: usize, random: &mut Rng) -> Vec<f64> {
    let mut weights: Vec<u32> = (0..count).map(|_| random.u32(..4)).collect();
    weights[random.usize(..count)] += 1;
    let total: u32 = weights.iter().sum();
    weights.into_iter().map(|weight| f64::from(weight) / f64::from(total)).collect()
}

/// What goes through each node of a plan, and what the plan costs.
fn follow(plan: &Basis<f64>, keys: &[usize], cells: &[Cell]) -> (Vec<f64>, f64) {
    let (mut through, mut cost) = (vec![0.0; keys.len()], 0.0);
    for (node, (&flow, &parent)) in plan.flows.iter().zip(&*plan.parents).enumerate() {
        assert!(flow >= 0.0);
        if let Some(other) = keys.get(parent as usize) {
            through[node] += flow;
            through[parent as usize] += flow;
            cost += flow * cells[keys[node] + other].get();
        }
    }
    (through, cost)
}

fn optimum(masses: &[f64], rows: usize, keys: &[usize], cells: &[Cell]) -> f64 {
    let mut plan = Basis { flows: &mut masses.to_vec(), parents: &mut vec![0; masses.len()] };
    let (block, cost) =
        (Block { rows: 0..rows, columns: rows..keys.len() }, |key: usize| cells[key].get());
    let mut simplex = Simplex::default();
    hang_from_root(&mut plan);
    simplex.start(&block, &mut plan, keys, cost);
    simplex.optimise(&block, &mut plan, keys, cost, 1e-15);
    follow(&plan, keys, cells).1
}

fn check_shape(rows: usize, columns: usize, pool: &mut Pool, random: &mut Rng) {
    let (nodes, width) = (rows + columns, PROBLEMS * columns);
    let problem = |place| Problem { place, first_column: place * columns as u32 };
    let problems: Vec<Problem> = (0..PROBLEMS as u32).map(problem).collect();
    let row_keys: Vec<u64> = (0..rows).map(|row| (row * width) as u64).collect();
    let column_keys: Vec<u64> = (0..(width + ROOM) as u64).collect();
    let cells = vec![Cell::default(); rows * width + 1];
    let batch = Batch {
        row_keys: &row_keys,
        columns,
        problems: &problems,
        column_keys: &column_keys,
        costs: Costs(&cells),
    };
    let wanted: Vec<_> =
        problems.iter().map(|_| [masses(rows, random), masses(columns, random)].concat()).collect();
    let (mut flows, mut parents) = (vec![0.0; PROBLEMS * nodes], vec![0; PROBLEMS * nodes]);

    // Each table of costs is met with the plans that the last one left.
    for (round, levels) in [1000, 1, 4].into_iter().enumerate() {
        // A search can leave lower bounds below 0 behind.
        let lowest = if round == 0 { -0.1 } else { 0.0 };
        cells.iter().for_each(|cell| {
            cell.set(lowest + f64::from(random.u32(..=levels)) / f64::from(levels))
        });
        if round == 0 {
            let write = |problem: &Problem, (left, right): (&mut [f64], &mut [f64])| {
                let all = left.iter_mut().chain(right);
                all.zip(&wanted[problem.place as usize]).for_each(|(slot, &mass)| *slot = mass);
            };
            batch.start(Basis { flows: &mut flows, parents: &mut parents }, write, pool);
        }
        let [mut found, mut applied] = [[f64::NAN; PROBLEMS]; 2];
        let report = batch.optimise(
            Basis { flows: &mut flows, parents: &mut parents },
            &mut found,
            0.0,
            pool,
        );
        batch.cost_each(Basis { flows: &mut flows, parents: &mut parents }, &mut applied);
        assert_eq!(report.saving, 0.0);

        let mut plans = Basis { flows: &mut flows, parents: &mut parents };
        for (at, (problem, masses)) in problems.iter().zip(&wanted).enumerate() {
            let keys = row_keys.iter().chain(problem.keys(columns, &column_keys));
            let keys: Vec<usize> = keys.map(|&key| key as usize).collect();
            let (through, cost) = follow(&problem.plan(rows, columns, &mut plans), &keys, &cells);
            assert!(through.iter().zip(masses).all(|(got, mass)| (got - mass).abs() < 1e-14));
            let best = optimum(masses, rows, &keys, &cells);
            for got in [cost, found[at], applied[at]] {
                assert!((got - best).abs() < 1e-13, "{rows}×{columns}: {got} against {best}");
            }
        }
    }
}

#[test]
fn every_shape_reaches_the_optimum() {
    let mut random = Rng::with_seed(1);
    for impatient in [false, true] {
        let mut pool = Pool { impatient, ..Pool::default() };
        for rows in 1..=shape::MOST_ROWS {
            (1..ROOM).for_each(|columns| check_shape(rows, columns, &mut pool, &mut random));
        }
    }
}
