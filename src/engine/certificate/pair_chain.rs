//! The couplings as a Markov chain of their own, whose states are pairs.

use super::precise::{Precise, RESOLUTION};
use crate::engine::linear::System;
use crate::engine::term::Term;

/// The roundings in a pair's rates, weights and their sum, apart from one for each link.
const ROUNDINGS: usize = 8;
/// So much of a pair's stray mass leaks, so that no part of the chain is closed by rounding alone.
const LEAKED_STRAY: f64 = 0.125;

/// Under fixed couplings, a pair is worth max(floor, offset + Σ weight·next).
#[derive(Default)]
pub struct PairChain {
    pub system: System,
    rows: Vec<Row>,
    /// The pairs that are not explored, each with the most that it can be worth.
    unexplored: Vec<(usize, f64)>,
}

#[derive(Clone, Copy)]
pub struct Row {
    pub floor: f64,
    pub offset: f64,
    /// The most that any run from this pair can be worth.
    pub cap: f64,
    /// The error of one step that does not depend on the values.
    doubt: f64,
}

/// The rest of a pair's step, once its links are given. Masses are shares of all that moves.
#[derive(Clone, Copy, Default)]
pub struct Rest {
    /// What goes to a class with itself, and to two classes of different groups.
    pub same: f64,
    pub apart: f64,
    /// What rounding may have sent to the wrong place, wherever that is.
    pub stray: f64,
    /// Any other error of the transport cost.
    pub doubt: f64,
}

impl PairChain {
    /// Keeps the memory.
    pub fn clear(&mut self) {
        self.system.weights.clear();
        self.system.leaks.clear();
        self.rows.clear();
        self.unexplored.clear();
    }

    pub fn reserve(&mut self, pairs: usize) {
        self.system.leaks.reserve_exact(pairs);
        self.rows.reserve_exact(pairs);
    }

    /// Adds a link to the pair that is being described.
    #[inline]
    pub fn link(&mut self, to: usize, weight: f64) {
        self.system.weights.push(to as u32, weight);
    }

    #[inline]
    pub fn end_pair(&mut self, term: Term, rest: Rest) {
        let leaked = LEAKED_STRAY * rest.stray;
        let leak = term.leak + term.scale * (rest.same + rest.apart + leaked);
        let offset = term.offset + term.scale * (rest.apart + leaked / 2.0);
        let own_cap = match offset {
            _ if rest.stray > 0.0 => 1.0,
            0.0 => 0.0,
            _ => offset / leak * (1.0 + ROUNDINGS as f64 * f64::EPSILON),
        };
        let doubt = term.scale * (rest.stray + leaked + rest.doubt) + RESOLUTION;
        self.system.weights.end_row();
        self.system.leaks.push(leak);
        self.rows.push(Row { floor: term.floor, offset, cap: own_cap.max(term.floor), doubt });
    }

    /// Adds a pair without a coupling, which is worth from `lowest` to `highest`.
    #[inline]
    pub fn end_constant(&mut self, lowest: f64, highest: f64) {
        self.end_pair(Term::constant(lowest), Rest::default());
        if highest > lowest {
            let last = self.rows.len() - 1;
            self.rows[last].cap = highest;
            self.unexplored.push((last, highest));
        }
    }

    /// Call this once every pair is described.
    pub fn finish(&mut self) {
        self.system.find_parts();
        let rows = &mut self.rows;
        for members in self.system.parts().iter() {
            let mut cap = 0.0_f64;
            for &member in members {
                cap = cap.max(rows[member as usize].cap);
                if cap < 1.0 {
                    let onward = self.system.weights.row(member as usize);
                    cap = onward.fold(cap, |cap, (to, _)| cap.max(rows[to].cap));
                }
            }
            members.iter().for_each(|&member| rows[member as usize].cap = cap.min(1.0));
        }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Puts each unexplored pair at its highest.
    pub fn suppose_the_worst(&mut self) {
        self.unexplored.iter().for_each(|&(row, highest)| self.rows[row].floor = highest);
    }

    /// How much one step would add to a pair's value, and the rounding in that.
    ///
    /// It sums differences, so the rounding is small where neighbours are close, as they are
    /// wherever runs are long.
    #[inline]
    pub fn residual(&self, row: usize, values: &[Precise]) -> (f64, f64) {
        let (Row { offset, doubt, .. }, own) = (self.rows[row], values[row]);
        let (leaked, links) = (self.system.leaks[row] * own.value(), self.system.weights.row(row));
        let relative = (ROUNDINGS + links.len()) as f64 * f64::EPSILON;
        let (mut sum, mut size) = (offset - leaked, offset + leaked.abs());
        for (to, weight) in links {
            let change = weight * values[to].minus(own);
            (sum, size) = (sum + change, size + change.abs());
        }
        (sum, doubt + relative * size)
    }
}
