//! Problems with few nodes a side, in floats, many at a time: most of all transport problems.
//!
//! Each is taken whole, without blocks, so that the problems of two degrees have one shape and
//! share one piece of code. A plan is a tree that hangs from the first row.
//!
//! One such problem alone keeps the processor waiting, for each step needs the last. So each step
//! is taken for a whole pool of problems before the next, and almost without branches.

mod costing;
mod greedy;
mod pivots;
mod shape;
#[cfg(test)]
mod tests;

use super::{Basis, Simplex};
use crate::engine::matrix::Costs;
use costing::cost_each;
use greedy::start;
use pivots::optimise;
use shape::by_shape;
pub use shape::fits;

/// More than the nodes of either side. A power of two, so that a place in it needs no check.
pub const ROOM: usize = 16;
/// The problems in hand. Their costs fit in the nearest cache.
const POOL: usize = 32;

/// One of a row of problems that all have the same rows, and whose plans lie end to end.
#[derive(Clone, Copy, Default)]
pub struct Problem {
    /// How many problems come before it, and how many columns those have.
    pub place: u32,
    pub first_column: u32,
}

/// Problems of one row that have the same number of columns.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub row_keys: &'a [u64],
    pub columns: usize,
    pub problems: &'a [Problem],
    /// Those of all problems of the row, and at least [`ROOM`] more.
    pub column_keys: &'a [u64],
    pub costs: Costs<'a>,
}

/// How the plans of a batch stand once they are optimised.
#[derive(Clone, Copy, Default)]
pub struct Report {
    /// How many were not the best already.
    pub changed: u64,
    /// The most that an edge would still save for each unit moved, where rounding stalled a plan.
    pub saving: f64,
}

/// What one thread reuses from batch to batch.
#[derive(Clone, Default)]
pub struct Pool {
    drafts: Vec<greedy::Draft>,
    tasks: Vec<pivots::Task>,
    costs: Vec<f64>,
    simplex: Simplex<f64>,
    /// Lets tests reach the general simplex, which real problems almost never do.
    #[cfg(test)]
    impatient: bool,
}

impl Batch<'_> {
    /// Makes first plans. `masses` writes those of a problem's rows and columns.
    pub fn start(
        self,
        plans: Basis<f64>,
        masses: impl Fn(&Problem, (&mut [f64], &mut [f64])),
        pool: &mut Pool,
    ) {
        by_shape!(self, start(self, plans, masses, pool));
    }

    /// Pivots until no edge saves more than `ties` for each unit moved, beyond rounding. Does
    /// the work of [`cost_each`](Self::cost_each) too.
    pub fn optimise(
        self,
        plans: Basis<f64>,
        totals: &mut [f64],
        ties: f64,
        pool: &mut Pool,
    ) -> Report {
        by_shape!(self, optimise(self, plans, totals, ties, pool))
    }

    /// Writes the cost of each plan at its problem's place.
    pub fn cost_each(self, plans: Basis<f64>, totals: &mut [f64]) {
        by_shape!(self, cost_each(self, plans, totals));
    }
}

impl Problem {
    #[inline(always)]
    pub fn first_node(self, rows: usize) -> usize {
        self.place as usize * rows + self.first_column as usize
    }

    #[inline(always)]
    pub fn keys(self, columns: usize, keys: &[u64]) -> &[u64] {
        let first = self.first_column as usize;
        &keys[first..first + columns]
    }

    #[inline(always)]
    pub fn plan<'a>(
        self,
        rows: usize,
        columns: usize,
        plans: &'a mut Basis<f64>,
    ) -> Basis<'a, f64> {
        let nodes = self.first_node(rows)..self.first_node(rows) + rows + columns;
        Basis { flows: &mut plans.flows[nodes.clone()], parents: &mut plans.parents[nodes] }
    }
}
