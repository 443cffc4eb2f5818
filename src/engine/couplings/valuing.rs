//! Gives the pairs of one row their values: the inner loop of every sweep.

use std::hint::select_unpredictable;

use wide::f64x2;

use super::pairs::Pairs;
use super::row::Row;
use super::{Outcome, Pass, Sweep};
use crate::engine::matrix::{Cell, Costs};
use crate::engine::quotient::crossing;
use crate::engine::transport::{ROOT_COST, narrow};

/// Where a step passes on more than this, it pays to leave out the mass that moves between groups,
/// whose cost is fixed.
const STEEP: f64 = 0.99;

/// Takes each pair's cost to be the mass that it must move between groups.
#[inline(never)]
pub fn guess_costs(pairs: &Pairs, totals: &mut [f64]) {
    let Pairs { quotient, s, .. } = *pairs;
    let runs = quotient.runs(s);
    for (total, t) in totals.iter_mut().zip(quotient.partners(s)) {
        *total = crossing(runs, quotient.runs(t));
    }
}

/// Writes the cost of each plan, where improving it has not. A pair without a plan gets any cost.
#[inline(never)]
pub fn cost_plans(row: &mut Row, pairs: &Pairs, totals: &mut [f64]) {
    let Pairs { row_keys, column_keys, .. } = *pairs;
    let (rows, costs) = (row_keys.len(), pairs.sweep.read.costs().checked());
    let has_narrow_totals = matches!(pairs.sweep.pass, Pass::Improve | Pass::Literal);
    for batch in pairs.batches() {
        if narrow::fits(rows, batch.columns) {
            if !has_narrow_totals {
                batch.cost_each(row.plans(), totals);
            }
            continue;
        }
        for problem in batch.problems {
            let keys = problem.keys(batch.columns, column_keys);
            totals[problem.place as usize] =
                cost_in_blocks(row, problem.first_node(rows), [row_keys, keys], costs);
        }
    }
}

#[inline(always)]
fn cost_in_blocks(row: &Row, first: usize, [left, right]: [&[u64]; 2], costs: Costs) -> f64 {
    let side = |own: &[u64], first: usize, others: &[u64], offset: usize| {
        let nodes = first..first + own.len();
        let edges = row.flows[nodes.clone()].iter().zip(&row.parents[nodes]).zip(own);
        edges.fold(-0.0, |sum, ((flow, &parent), &key)| {
            let other = (parent as usize).wrapping_sub(offset);
            let cost = costs.between(key, others[other.min(others.len() - 1)]);
            let bits =
                select_unpredictable(other < others.len(), cost.to_bits(), ROOT_COST.to_bits());
            sum + flow * f64::from_bits(bits)
        })
    };
    side(left, first, right, left.len()) + side(right, first + left.len(), left, 0)
}

#[inline(never)]
pub fn write_values(row: &Row, pairs: &Pairs, costs: &[f64]) -> Outcome {
    let Pairs { quotient, s, sweep, .. } = *pairs;
    let is_steep = sweep.pass == Pass::Improve && 1.0 - quotient.terms.leak > STEEP;
    let outcome = match pairs.is_plain() && quotient.stays[s].away >= 1.0 && !is_steep {
        true => two_by_two(row, pairs, costs),
        false => one_by_one(row, pairs, costs),
    };
    Outcome { work: row.flows.len(), ..outcome }
}

/// For pairs that have no floor, and never stay put.
fn two_by_two(row: &Row, pairs: &Pairs, costs: &[f64]) -> Outcome {
    let (Sweep { read, write, .. }, s, terms) = (*pairs.sweep, pairs.s, pairs.quotient.terms);
    let (old, new) = (read.row(s), write.row(s));
    let [mut rise, mut fall, mut contraction] = [f64x2::ZERO; 3];
    let mut write_two = |gaps: [f64; 2], costs: [f64; 2], old: [&Cell; 2], new: [&Cell; 2]| {
        let (offset, scale) = terms.of_two_gaps(f64x2::new(gaps));
        let values = offset + scale * f64x2::new(costs);
        let change = values - f64x2::new(old.map(Cell::get));
        (rise, fall) = (rise.fast_max(change), fall.fast_min(change));
        contraction = contraction.fast_max(scale);
        new.into_iter().zip(values.to_array()).for_each(|(cell, value)| cell.set(value));
    };
    let numbers = row.gaps.as_chunks().0.iter().zip(costs.as_chunks().0);
    for ((&gaps, &costs), (old, new)) in
        numbers.zip(old.as_chunks().0.iter().zip(new.as_chunks().0))
    {
        write_two(gaps, costs, old.each_ref(), new.each_ref());
    }
    if let Some(odd) = (old.len() % 2 == 1).then(|| old.len() - 1) {
        write_two([row.gaps[odd]; 2], [costs[odd]; 2], [&old[odd]; 2], [&new[odd]; 2]);
    }
    let [rise, fall, contraction] =
        [rise, -fall, contraction].map(|two| two.to_array()).map(|[a, b]| a.max(b));
    Outcome { rise, fall, contraction, ..Outcome::default() }
}

fn one_by_one(row: &Row, pairs: &Pairs, costs: &[f64]) -> Outcome {
    let (Sweep { quotient, read, write, pass }, s) = (*pairs.sweep, pairs.s);
    let (chain, terms, away) = (&quotient.chain, quotient.terms, quotient.stays[s].away);
    let (labels, partners) = (chain.metric.distances_from(chain.labels[s]), quotient.partners(s));
    let partners = chain.labels[partners.clone()].iter().zip(&quotient.stays[partners]);
    let cells = row.gaps.iter().zip(read.row(s).iter().zip(write.row(s)));
    let mut outcome = Outcome::default();
    for (place, ((&label, stay), (&gap, (old, new)))) in partners.zip(cells).enumerate() {
        let (mut term, moving) = (terms.term(labels(label), gap), away + stay.away);
        let (mut value, mut passed) = (term.floor, term.scale);
        if !term.is_settled() {
            let mut cost = costs[place];
            if moving < 1.0 && pass == Pass::Literal {
                cost += (1.0 - moving) * old.get();
            } else if moving < 1.0 {
                // As `per_move`, but for a cost that is not divided by `moving`.
                let steps = (term.leak + term.scale * moving + f64::MIN_POSITIVE).recip();
                (term.offset, term.scale) = (term.offset * steps, term.scale * steps);
                passed = term.scale * moving;
            }
            value = term.value(cost);
            if pass == Pass::Improve && passed > STEEP && passed > outcome.contraction {
                let crossing = quotient.crossing(s, pairs.first_partner + place);
                passed = passed.min(term.scale * (moving.min(1.0) - crossing + quotient.noise));
            }
            outcome.note_passing(passed);
        }
        outcome.note(old.get(), value);
        new.set(value);
    }
    outcome
}

/// Absorbing classes are as far apart as their labels.
pub fn copy_labels(s: usize, sweep: &Sweep) -> Outcome {
    let mut outcome = Outcome { work: sweep.quotient.partners(s).len(), ..Outcome::default() };
    for t in sweep.quotient.partners(s) {
        let distance = sweep.quotient.chain.label_distance(s, t);
        outcome.note(sweep.read.get(s, t), distance);
        sweep.write.set(s, t, distance);
    }
    outcome
}
