//! Hands the pairs of one row to the transport simplex.

use super::pairs::Pairs;
use super::row::{Row, UNPLANNED};
use super::{Outcome, Pass};
use crate::engine::matrix;
use crate::engine::transport::narrow::{self, Batch, Pool, Problem};
use crate::engine::transport::{self, Basis, Simplex, rounding};

#[derive(Clone, Default)]
pub struct Scratch {
    pool: Pool,
    simplex: Simplex<f64>,
    /// Those of the row's successors, and then those of one partner's.
    places: Vec<usize>,
    /// The problems of a batch that count for their pair's value, and those with no plan yet.
    open: Vec<Problem>,
    unplanned: Vec<Problem>,
}

/// Sees to the plans of a row, as the pass demands. Where it makes a narrow plan the best, it
/// writes its cost to `totals`.
#[inline(never)]
pub fn replan(
    row: &mut Row,
    pairs: &Pairs,
    drift: f64,
    totals: &mut [f64],
    scratch: &mut Scratch,
) -> Outcome {
    let Scratch { pool, simplex, places, open, unplanned } = scratch;
    let (pass, rows) = (pairs.sweep.pass, pairs.row_keys.len());
    let ties = if let Pass::Replan { ties } = pass { ties } else { 0.0 };
    let mut planner = Replanner {
        pairs,
        drift,
        ties,
        totals,
        pool,
        simplex,
        places,
        outcome: Outcome::default(),
    };
    for mut batch in pairs.batches() {
        if !pairs.is_plain() {
            let term = |problem: &Problem| {
                pairs.term(pairs.partner(problem), row.gaps[problem.place as usize])
            };
            open.clear();
            open.extend(batch.problems.iter().filter(|problem| !term(problem).is_settled()));
            batch.problems = open;
        }
        let mut fresh = batch;
        if pass != Pass::Start {
            let lacks_plan =
                |problem: &&Problem| row.parents[problem.first_node(rows)] == UNPLANNED;
            unplanned.clear();
            if !row.notes.has_plans {
                unplanned.extend(batch.problems.iter().filter(lacks_plan));
            }
            fresh.problems = unplanned;
        }
        planner.start(fresh, row);
        match pass {
            Pass::Start => (),
            Pass::Evaluate => planner.improve(fresh, row),
            _ => planner.improve(batch, row),
        }
    }
    row.notes.has_plans = true;
    planner.outcome
}

/// Plans the transport between the successors of one class and those of each partner.
struct Replanner<'a> {
    pairs: &'a Pairs<'a>,
    drift: f64,
    /// A saving for each unit moved that is not worth a pivot, beyond rounding.
    ties: f64,
    totals: &'a mut [f64],
    pool: &'a mut Pool,
    simplex: &'a mut Simplex<f64>,
    places: &'a mut Vec<usize>,
    outcome: Outcome,
}

impl Replanner<'_> {
    /// Gives pairs their first plans.
    fn start(&mut self, batch: Batch, row: &mut Row) {
        if batch.problems.is_empty() {
            return;
        }
        let (Pairs { quotient, s, .. }, rows) = (*self.pairs, batch.row_keys.len());
        self.outcome.has_new_plans = true;
        if narrow::fits(rows, batch.columns) {
            let pairs = self.pairs;
            self.outcome.transport_problems += batch.problems.len() as u64;
            self.count_work(batch, batch.problems.len());
            return batch.start(
                row.plans(),
                #[inline(always)]
                |problem, sides| quotient.masses(s, pairs.partner(problem), sides),
                self.pool,
            );
        }
        row.notes.optimal_until.resize(row.gaps.len(), 0.0);
        for problem in batch.problems {
            row.notes.optimal_until[problem.place as usize] = 0.0;
            self.start_in_blocks(
                batch,
                problem,
                &mut problem.plan(rows, batch.columns, &mut row.plans()),
            );
        }
    }

    /// Makes pairs' plans the best.
    fn improve(&mut self, batch: Batch, row: &mut Row) {
        let (rows, count) = (batch.row_keys.len(), batch.problems.len());
        if narrow::fits(rows, batch.columns) && count > 0 {
            let report = batch.optimise(row.plans(), self.totals, self.ties, self.pool);
            self.outcome.has_new_plans |= report.changed > 0;
            self.outcome.doubt = self.outcome.doubt.max(2.0 * report.saving);
            self.outcome.transport_problems += report.changed;
            return self.count_work(batch, count);
        }
        for problem in batch.problems {
            if self.drift >= row.notes.optimal_until[problem.place as usize] {
                let mut plans = row.plans();
                let leeway = self.improve_in_blocks(
                    batch,
                    problem,
                    &mut problem.plan(rows, batch.columns, &mut plans),
                );
                row.notes.optimal_until[problem.place as usize] = self.drift + leeway;
            }
        }
    }

    #[inline(never)]
    fn start_in_blocks(&mut self, batch: Batch, problem: &Problem, basis: &mut Basis<f64>) {
        let (Pairs { quotient, s, .. }, t) = (*self.pairs, self.pose(batch, problem));
        let (chain, cost) = (&quotient.chain, move |place| batch.costs.at(place));
        quotient.masses(s, t, basis.flows.split_at_mut(batch.row_keys.len()));
        transport::cancel_shared(chain.successors(s), chain.successors(t), basis.flows);
        transport::hang_from_root(basis);
        for block in transport::blocks(quotient.runs(s), quotient.runs(t), batch.row_keys.len()) {
            self.simplex.start(&block, basis, self.places, cost);
        }
    }

    /// Returns by how much more drift the plan stays the best.
    #[inline(never)]
    fn improve_in_blocks(
        &mut self,
        batch: Batch,
        problem: &Problem,
        basis: &mut Basis<f64>,
    ) -> f64 {
        let (Pairs { quotient, s, .. }, t) = (*self.pairs, self.pose(batch, problem));
        let (accepted, cost) =
            (self.ties + rounding(basis.parents.len()), move |place| batch.costs.at(place));
        let mut leeway = 1.0;
        for block in transport::blocks(quotient.runs(s), quotient.runs(t), batch.row_keys.len()) {
            let verdict = self.simplex.optimise(&block, basis, self.places, cost, accepted);
            // A saving adds and subtracts the costs around a cycle, at most this many each.
            let longest = f64::from(block.rows.len().min(block.columns.len()) as u16);
            let spare = verdict.reduced_cost / longest;
            leeway = if spare < leeway { spare } else { leeway };
            self.outcome.has_new_plans |= verdict.pivots > 0;
            if verdict.reduced_cost < -accepted {
                self.outcome.doubt = self.outcome.doubt.max(-2.0 * verdict.reduced_cost);
            }
        }
        self.outcome.transport_problems += 1;
        leeway
    }

    /// Returns the partner.
    fn pose(&mut self, batch: Batch, problem: &Problem) -> usize {
        self.places.clear();
        for keys in [batch.row_keys, problem.keys(batch.columns, batch.column_keys)] {
            self.places.extend(keys.iter().map(|&key| matrix::place(key)));
        }
        self.count_work(batch, 1);
        self.pairs.partner(problem)
    }

    fn count_work(&mut self, batch: Batch, problems: usize) {
        let each = (batch.row_keys.len() + batch.columns).pow(2);
        self.outcome.work = self.outcome.work.saturating_add(problems.saturating_mul(each));
    }
}
