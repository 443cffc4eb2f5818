//! The couplings of one class with its partners.

use crate::engine::certificate::{PairChain, Rest};
use crate::engine::quotient::Quotient;
use crate::engine::transport::{Basis, ROOT_COST, rounding};

/// In place of a pair's first parent: it has no plan yet.
pub const UNPLANNED: u16 = u16::MAX;

/// A pair has one slot in `flows` and `parents` for each successor of either class.
pub struct Row<'a> {
    /// Between the two exit rates of each pair. NaN until computed.
    pub gaps: &'a mut [f64],
    pub flows: &'a mut [f64],
    pub parents: &'a mut [u16],
    pub notes: &'a mut Notes,
}

#[derive(Clone, Default)]
pub struct Notes {
    /// A plan in blocks is certain to be optimal while the drift of the distances is below this.
    /// Empty until there is such a plan.
    pub optimal_until: Vec<f64>,
    /// Until then, the row's numbers mean nothing.
    is_begun: bool,
    has_gaps: bool,
    /// Whether every pair that needs a plan has one.
    pub has_plans: bool,
}

/// What an edit did to one class.
#[derive(Clone, Copy)]
pub struct Change {
    pub moved: bool,
    pub rerated: bool,
}

impl Row<'_> {
    pub fn plans(&mut self) -> Basis<'_, f64> {
        Basis { flows: self.flows, parents: self.parents }
    }

    /// Forgets the plans and gaps that an edit has outdated.
    pub fn refit(&mut self, s: usize, quotient: &Quotient, changes: &[Change]) {
        self.notes.has_plans = false;
        let mut start = 0;
        for (t, gap) in quotient.partners(s).zip(&mut *self.gaps) {
            let nodes = start..start + quotient.degree(s) + quotient.degree(t);
            start = nodes.end;
            if changes[s].moved || changes[t].moved {
                self.parents[nodes].fill(UNPLANNED);
            }
            if changes[s].rerated || changes[t].rerated {
                (*gap, self.notes.has_gaps) = (f64::NAN, false);
            }
        }
    }

    /// Finds the gaps that are missing.
    pub fn prepare(&mut self, s: usize, quotient: &Quotient) {
        if !std::mem::replace(&mut self.notes.is_begun, true) {
            self.gaps.fill(f64::NAN);
            self.parents.fill(UNPLANNED);
        }
        if !std::mem::replace(&mut self.notes.has_gaps, true) {
            self.find_gaps(s, quotient);
        }
    }

    #[inline(never)]
    fn find_gaps(&mut self, s: usize, quotient: &Quotient) {
        let rates = &quotient.chain.rates;
        for (gap, &other) in self.gaps.iter_mut().zip(&rates[quotient.partners(s)]) {
            if gap.is_nan() {
                *gap = quotient.terms.gap(rates[s], other);
            }
        }
    }

    /// Writes down the step of each pair under its plan.
    pub fn describe(
        &self,
        s: usize,
        quotient: &Quotient,
        number: impl Fn(usize, usize) -> usize,
        described: &mut PairChain,
    ) {
        let (chain, left) = (&quotient.chain, quotient.chain.successors(s));
        let mut end = 0;
        for (at, t) in quotient.partners(s).enumerate() {
            let (right, labels) = (chain.successors(t), chain.label_distance(s, t));
            let (nodes, moving) = (left.len() + right.len(), quotient.moving(s, t));
            end += nodes;
            let term = self.notes.is_begun.then(|| quotient.terms.term(labels, self.gaps[at]));
            let Some(term) = term.filter(|term| !term.is_settled()) else {
                let floor = term.map_or(labels, |term| term.floor);
                described.end_constant(floor, floor);
                continue;
            };
            let (term, per_move) = (term.per_move(moving), moving.max(f64::MIN_POSITIVE).recip());
            let (mut linked, mut apart) = (0.0, 0.0);
            let edges = self.flows[end - nodes..end].iter().zip(&self.parents[end - nodes..end]);
            for (node, (&flow, &parent)) in edges.enumerate().filter(|edge| *edge.1.0 > 0.0) {
                let (share, parent) = (flow * per_move, parent as usize);
                if parent >= nodes {
                    apart += ROOT_COST * share;
                    continue;
                }
                let (u, v) = (left[node.min(parent)], right[node.max(parent) - left.len()]);
                if quotient.group_of[u as usize] != quotient.group_of[v as usize] {
                    apart += share;
                } else if u != v {
                    described.link(number(u as usize, v as usize), term.scale * share);
                    linked += share;
                }
            }
            let (same, doubt) = ((1.0 - linked - apart).max(0.0), 2.0 * rounding(nodes));
            described.end_pair(term, Rest { same, apart, stray: stray(nodes), doubt });
        }
    }
}

/// The share of its mass that a plan in floats may have misplaced.
fn stray(nodes: usize) -> f64 {
    (nodes + 4) as f64 * f64::EPSILON
}
