//! How a distance responds to a small change of the chain, without solving again.
//!
//! To first order, it moves by what each pair's own step moves, times the visits to that pair. That
//! is exact while the visits are those of every optimal plan, so ties rule it out.

use super::exact::Best;
use super::{Exact, Move, PairGraph};
use crate::engine::Interval;
use crate::engine::quotient::Quotient;
use crate::engine::transport::fixed;
use crate::pace::Pace;

/// Pairs that are visited less than this cannot move a slope's digits.
const RARELY: f64 = 1e-13;
/// Two plans are tied if they differ by less than so many errors of the pair's own distance.
const TIED_ERRORS: f64 = 8.0;
/// The roundings in one step, against the size of its terms.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A change of the distance, and an estimate of its error.
#[derive(Clone, Copy)]
pub struct Change {
    pub amount: f64,
    pub error: f64,
}

pub struct Response<'a> {
    graph: &'a PairGraph<'a>,
    visited: Vec<Visited>,
}

struct Visited {
    classes: [usize; 2],
    visits: f64,
    /// With all distances at their lower bounds, and at their upper ones.
    steps: [Step; 2],
}

#[derive(Clone, Copy)]
struct Step {
    /// What it would add to the pair's distance, and the size of the terms in that.
    gain: f64,
    size: f64,
    /// By how much its plan beats the next best, and its floor is missed or passed.
    lead: f64,
}

impl<'a> Response<'a> {
    /// `None` if the visits from a solved `root` are not certain.
    pub async fn of(graph: &'a PairGraph<'a>, root: usize, pace: &Pace) -> Option<Self> {
        let (mut exact, mut visited) = (Exact::new(graph.quotient), Vec::new());
        for (node, visits) in graph.visits(&[root], pace).await?.into_iter().enumerate() {
            let classes = graph.nodes()[node].classes;
            if visits > RARELY && classes[0] != classes[1] && !graph.is_open(node) {
                let steps = steps(graph, graph.quotient, &mut exact, classes);
                let error = graph.interval(node).error_bound().min(RARELY / visits).max(RARELY);
                if steps[0].lead <= TIED_ERRORS * error.max(graph.interval(root).error_bound()) {
                    return None;
                }
                visited.push(Visited { classes, visits, steps });
                pace.tick(40 * exact.slots(classes).pow(2)).await;
            }
        }
        Some(Self { graph, visited })
    }

    /// `None` if the changed chain has other classes.
    pub async fn to(&self, changed: &Quotient, pace: &Pace) -> Option<Change> {
        let before = self.graph.quotient;
        if !changed.is_arranged_like(before) {
            return None;
        }
        let is_everywhere =
            changed.terms != before.terms || changed.chain.metric != before.chain.metric;
        let has_changed = |class: usize| {
            is_everywhere
                || changed.chain.rates[class] != before.chain.rates[class]
                || !changed.chain.row(class).eq(before.chain.row(class))
        };
        let touched: Vec<bool> = (0..before.class_count()).map(has_changed).collect();
        let (mut exact, mut amounts, mut rounding) = (Exact::new(changed), [0.0; 2], 0.0);
        for pair in
            self.visited.iter().filter(|pair| pair.classes.iter().any(|&class| touched[class]))
        {
            let after = steps(self.graph, changed, &mut exact, pair.classes);
            for (amount, (after, before)) in amounts.iter_mut().zip(after.iter().zip(pair.steps)) {
                *amount += pair.visits * (after.gain - before.gain);
            }
            rounding += pair.visits * ROUNDING * after[0].size;
            pace.tick(40 * exact.slots(pair.classes).pow(2)).await;
        }
        let [low, high] = amounts;
        Some(Change { amount: low.midpoint(high), error: rounding + (high - low).abs() })
    }
}

/// One step of `quotient`, on the distances that `graph` knows.
fn steps(graph: &PairGraph, quotient: &Quotient, exact: &mut Exact, pair: [usize; 2]) -> [Step; 2] {
    let ends: [fn(Interval) -> f64; 2] = [|it| it.lower, |it| it.upper];
    let term = quotient.term_per_move(pair[0], pair[1]);
    ends.map(|end| {
        let distance = |u, v| end(graph.between(u, v));
        let own = distance(pair[0] as u32, pair[1] as u32);
        let at_floor = Step { gain: term.floor - own, size: term.floor, lead: 1.0 };
        if term.is_settled() {
            return at_floor;
        }
        let Best { moves, shared, reduced_cost: lead } =
            exact.best(pair, |u, v| fixed(distance(u, v)));
        let lost = (term.leak + term.scale * shared) * own;
        let (mut gain, mut size) = (term.offset - lost, term.offset + lost);
        for Move { ends: [u, v], share } in moves {
            let change = term.scale * share * (distance(u, v) - own);
            (gain, size) = (gain + change, size + change.abs());
        }
        match gain - at_floor.gain {
            _ if term.floor <= term.offset => Step { gain, size, lead },
            above if above > 0.0 => Step { gain, size, lead: lead.min(above) },
            below => Step { lead: -below, ..at_floor },
        }
    })
}
