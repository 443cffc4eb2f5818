//! One bound under fixed couplings: the fixed point of their step, with a margin added to each.

use super::pair_chain::{PairChain, Row};
use super::precise::Precise;
use crate::pace::Pace;

/// A bound that leaves this range says nothing, and is held at its edge.
const RANGE: (f64, f64) = (-1.0, 2.0);
/// Corrections in a row that may fail to meet the margin. Each gains about eight digits or more.
const CORRECTIONS: usize = 6;
/// Corrections in all, with those after which other pairs sit at their floors.
const ROUNDS: usize = 2_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Lower,
    Upper,
}

pub struct Side<'a> {
    chain: &'a PairChain,
    direction: Direction,
    /// What each step allows for stopping early and for ties, beside its rounding.
    margin: f64,
    /// Whether a pair's successors decide its value. If not, it sits at its floor.
    pub free: Vec<bool>,
    /// By how much each free pair misses its equation.
    misses: Vec<f64>,
}

#[derive(Clone, Copy)]
pub struct Review {
    /// Whether the values are a bound, and as tight as the margin allows.
    pub holds: bool,
    pub largest_miss: f64,
    /// A miss that every pair can afford.
    harmless: f64,
    has_same_free_pairs: bool,
}

impl<'a> Side<'a> {
    pub fn new(chain: &'a PairChain, direction: Direction, margin: f64) -> Self {
        let count = chain.rows().len();
        Self { chain, direction, margin, free: vec![false; count], misses: vec![0.0; count] }
    }

    /// Lifts pairs to their floors. Returns whether any moved.
    pub fn respect_floors(&self, values: &mut [Precise]) -> bool {
        let mut moved = false;
        for (row, value) in self.chain.rows().iter().zip(values) {
            let above = value.minus(row.floor.into());
            if (above < 0.0 && !self.may_sink(row)) || (above != 0.0 && row.floor >= row.cap) {
                (*value, moved) = (row.floor.into(), true);
            }
        }
        moved
    }

    /// A lower bound may pass a floor that the pair can never sit at. Cut off there, it would lie
    /// nearer to the truth than the upper bound, and their middle would be off.
    fn may_sink(&self, row: &Row) -> bool {
        self.direction == Direction::Lower && row.floor <= row.offset
    }

    /// Holds the values against one step.
    pub fn review(&mut self, values: &[Precise]) -> Review {
        let sign = if self.direction == Direction::Lower { -1.0 } else { 1.0 };
        let mut review =
            Review { holds: true, largest_miss: 0.0, harmless: 1.0, has_same_free_pairs: true };
        for (at, (row, value)) in self.chain.rows().iter().zip(values).enumerate() {
            let (residual, rounding) = self.chain.residual(at, values);
            let margin = self.margin + 2.0 * rounding;
            let (miss, harmless) = (residual + sign * margin, margin / 8.0);
            let is_lost = (value.value() <= RANGE.0 && miss < 0.0)
                || (value.value() >= RANGE.1 && miss > 0.0);
            let is_lifted = value.minus(row.floor.into()) > 0.0 || miss > margin / 2.0;
            let is_free = row.floor < row.cap && !is_lost && (is_lifted || self.may_sink(row));
            review.has_same_free_pairs &= std::mem::replace(&mut self.free[at], is_free) == is_free;
            self.misses[at] = if is_free && miss.abs() > harmless { miss } else { 0.0 };
            if is_free {
                review.holds &= miss.abs() <= margin / 2.0;
                review.largest_miss = review.largest_miss.max(self.misses[at].abs());
                review.harmless = review.harmless.min(harmless);
            }
        }
        review
    }

    /// Corrects the values that were reviewed last, until no miss is above `rough`. Returns whether
    /// that worked.
    pub async fn correct(
        &mut self,
        values: &mut [Precise],
        review: Review,
        rough: f64,
        pace: &Pace,
    ) -> bool {
        let target = review.harmless.max(rough);
        let solved = self.chain.system.solve(&self.free, &mut self.misses, target, pace).await;
        for (value, &change) in values.iter_mut().zip(&self.misses) {
            let moved = value.value() + change;
            if (RANGE.0..=RANGE.1).contains(&moved) {
                *value = value.plus(change);
            } else if !moved.is_nan() {
                *value = moved.clamp(RANGE.0, RANGE.1).into();
            }
        }
        self.respect_floors(values);
        solved
    }

    /// Corrects the values until they hold. Otherwise gives the miss that would not go away.
    pub async fn settle(
        &mut self,
        values: &mut [Precise],
        mut review: Review,
        pace: &Pace,
    ) -> Result<(), f64> {
        let mut failures = 0;
        for _ in 0..ROUNDS {
            if review.holds {
                return Ok(());
            }
            let solved = self.correct(values, review, 0.0, pace).await;
            review = self.review(values);
            failures = if review.has_same_free_pairs { failures + 1 } else { 0 };
            if !review.holds && (!solved || failures >= CORRECTIONS) {
                break;
            }
        }
        Err(review.largest_miss)
    }

    /// About how many steps a run from each pair is expected to take.
    pub async fn runs(&self, pace: &Pace) -> Vec<f64> {
        /// Two margins times this miss are harmless.
        const MISS: f64 = 1.0 / 16.0;
        let mut steps: Vec<f64> = self.free.iter().map(|&free| f64::from(free)).collect();
        self.chain.system.solve(&self.free, &mut steps, MISS, pace).await;
        steps
    }
}
