//! The couplings of one class with its partners.

use crate::engine::certificate::{PairChain, Rest};
use crate::engine::quotient::Quotient;
use crate::engine::transport::{Basis, ROOT_COST, rounding};

/// In place of a pair's first parent: it has no plan yet.
pub const UNPLANNED: u16 = u16::MAX;

/// A pair has one slot in `flows` and `parents` for each successor of either class.
#[derive(Clone, Default)]
pub struct Row {
    /// Between the two exit rates of each pair. NaN until computed.
    pub gaps: Vec<f64>,
    /// A plan in blocks is certain to be optimal while the drift of the distances is below this.
    /// Empty until there is such a plan.
    pub optimal_until: Vec<f64>,
    pub flows: Vec<f64>,
    pub parents: Vec<u16>,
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

impl Row {
    fn unplanned(quotient: &Quotient, s: usize) -> Self {
        let (chain, partners) = (&quotient.chain, quotient.partners(s));
        let of_partners = chain.span(s).start - chain.span(partners.start).start;
        let slots = partners.len() * chain.span(s).len() + of_partners;
        Self {
            gaps: vec![f64::NAN; partners.len()],
            flows: vec![0.0; slots],
            parents: vec![UNPLANNED; slots],
            ..Self::default()
        }
    }

    pub fn plans(&mut self) -> Basis<'_, f64> {
        Basis { flows: &mut self.flows, parents: &mut self.parents }
    }

    /// Forgets the plans and gaps that an edit has outdated.
    pub fn refit(&mut self, s: usize, old: &Quotient, new: &Quotient, changes: &[Change]) {
        if changes[s].moved || self.gaps.is_empty() {
            *self = Self::default();
            return;
        }
        let slots = |quotient: &Quotient, t| quotient.degree(s) + quotient.degree(t);
        let mut start = 0;
        self.has_plans = false;
        for (t, gap) in new.partners(s).zip(&mut self.gaps) {
            if changes[t].moved {
                let (outdated, count) = (start..start + slots(old, t), slots(new, t));
                self.flows.splice(outdated.clone(), std::iter::repeat_n(0.0, count));
                self.parents.splice(outdated, std::iter::repeat_n(UNPLANNED, count));
            }
            if changes[s].rerated || changes[t].rerated {
                (*gap, self.has_gaps) = (f64::NAN, false);
            }
            start += slots(new, t);
        }
    }

    /// Makes room for the plans, and finds the gaps that are missing.
    pub fn prepare(&mut self, s: usize, quotient: &Quotient) {
        if self.gaps.is_empty() {
            *self = Self::unplanned(quotient, s);
        }
        if !std::mem::replace(&mut self.has_gaps, true) {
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
            let term = self.gaps.get(at).map(|&gap| quotient.terms.term(labels, gap));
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
