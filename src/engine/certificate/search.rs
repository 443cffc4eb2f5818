//! Policy iteration that ends in a proof, at any discount.
//!
//! The lower bound is the fixed point of a game in which every step costs a small margin. Plans are
//! made optimal for that bound itself, so no other coupling can undercut it. The upper bound values
//! the same plans with the margin added. They differ by twice the margin for each expected step.

use super::pair_chain::PairChain;
use super::precise::{Precise, RESOLUTION};
use super::side::{Direction, Side};
use super::{Bounds, Certificate};
use crate::engine::Interval;
use crate::pace::{Pace, Progress};

/// The margins of a whole run may take this share of the goal. The rest is for rounding, and for
/// runs that grow longer as plans change.
const MARGIN_SHARE: f64 = 0.25;
/// The share of the margin that a plan may lose to a better one.
const TIE_SHARE: f64 = 0.25;
/// Misses of more margins than this are far from the end, and are corrected only roughly.
const FAR: f64 = 1e2;
/// Below this miss the plans are nearly the last, and their runs are measured. Short runs afford a
/// wider margin, which spares the rounds that would only settle ties.
const NEAR: f64 = 1e-6;
/// After so many rounds every evaluation is complete, so that the values can only fall.
const HASTY_ROUNDS: usize = 60;
/// Rounds that may fail to lower anything before rounding is blamed, and the margin grows.
const IDLE_ROUNDS: usize = 3;
/// How much deeper than usual an evaluation goes once plans have stopped mattering.
const PLANS_AT_REST: f64 = 1e-3;

/// Keeps a coupling for each of some numbered pairs.
pub trait Planner {
    /// The least and the most of a miss that an evaluation leaves while plans still change. The
    /// dearer planning is, the smaller.
    const ROUGHNESS: (f64, f64);

    /// Makes every plan optimal for `values`, to within `ties`. Pairs that the plans newly lead to
    /// are added. With `may_move`, the values may be improved on the way.
    async fn replan(
        &mut self,
        values: &mut Vec<Precise>,
        ties: f64,
        may_move: bool,
        pace: &Pace,
    ) -> Replanned;

    /// Describes every pair's step, in order.
    fn describe(&mut self, chain: &mut PairChain);
}

#[derive(Clone, Copy)]
pub struct Replanned {
    /// Whether each plan is within `ties` of the best, for the values as they stand.
    pub is_optimal: bool,
    /// Whether [`Planner::describe`] would say anything new.
    pub has_changed: bool,
}

/// One search, or a series of them that each start where the last ended.
pub struct Search {
    /// Any values will do to start from.
    pub lower: Vec<Precise>,
    /// How many steps a run is thought to take.
    steps: f64,
    /// How many steps the run from each pair took when they were last measured.
    runs: Vec<f64>,
    pub chain: PairChain,
}

impl Search {
    /// `leak` is the least that any step loses.
    pub fn new(lower: Vec<Precise>, leak: f64) -> Self {
        /// Most runs are shorter, and a margin that is too small costs only a digit or two.
        const USUAL_STEPS: f64 = 2e4;
        Self {
            lower,
            steps: leak.recip().min(USUAL_STEPS),
            runs: Vec::new(),
            chain: PairChain::default(),
        }
    }

    /// The memory for so many pairs, with so many successors on both sides together.
    pub fn bytes(pairs: u64, slots: u64) -> u64 {
        260 * pairs + 30 * slots
    }

    /// Bounds every pair, as near to `goal` as rounding and unexplored pairs allow.
    pub async fn run<P: Planner>(&mut self, planner: &mut P, goal: f64, pace: &Pace) -> Bounds {
        let mut margin = (MARGIN_SHARE * goal / self.steps).max(RESOLUTION);
        let (mut may_narrow, mut may_widen, mut is_stale) = (true, true, true);
        let (mut may_move, mut left, mut falls) = (false, 0.0, Falls::default());
        let mut last_miss = 0.0;
        for round in 0.. {
            let replanned =
                planner.replan(&mut self.lower, TIE_SHARE * margin, may_move, pace).await;
            if std::mem::take(&mut is_stale) || replanned.has_changed {
                self.chain.clear();
                planner.describe(&mut self.chain);
                self.chain.finish();
            }
            if margin >= 1.0 {
                break;
            }
            let mut side = Side::new(&self.chain, Direction::Lower, margin);
            let is_priced = !side.respect_floors(&mut self.lower) && replanned.is_optimal;
            let mut review = side.review(&self.lower);
            if review.largest_miss < NEAR && std::mem::take(&mut may_widen) && !review.holds {
                self.runs = side.runs(pace).await;
                self.steps = self.steps.min(longest(&self.runs));
                margin = margin.max(MARGIN_SHARE * goal / self.steps);
                side = Side::new(&self.chain, Direction::Lower, margin);
                review = side.review(&self.lower);
            }
            let is_far = review.largest_miss > FAR * margin && round < HASTY_ROUNDS;
            may_move = false;
            let outcome = if is_priced && review.holds {
                drop(side);
                is_stale = true;
                match self.bound_above(margin, goal, pace).await {
                    Ok(bounds) => {
                        let narrower = (MARGIN_SHARE * goal / self.steps).max(RESOLUTION);
                        if bounds.is_within(goal) || !may_narrow || narrower > margin / 2.0 {
                            return bounds;
                        }
                        (margin, falls) = (narrower / 2.0, Falls::default());
                        Ok(())
                    }
                    Err(miss) => Err(miss),
                }
            } else if is_far {
                let depth = if review.largest_miss > 2.0 * left { 1.0 } else { PLANS_AT_REST };
                // Depth is wasted while new plans bring most of each miss back (Eisenstat and Walker).
                let kept =
                    review.largest_miss / std::mem::replace(&mut last_miss, review.largest_miss);
                left = review.largest_miss
                    * kept.powi(2).clamp(P::ROUGHNESS.0, P::ROUGHNESS.1)
                    * depth;
                may_move = left > FAR * margin;
                let rough = if may_move { left } else { 0.0 };
                pace.report(Progress::Solving((left.ln() / margin.ln()).clamp(0.0, 0.95)));
                side.correct(&mut self.lower, review, rough, pace).await;
                Ok(())
            } else {
                let settled = side.settle(&mut self.lower, review, pace).await;
                let is_stuck = round >= HASTY_ROUNDS && falls.have_stopped(&self.lower, margin);
                if is_stuck { Err(review.largest_miss) } else { settled }
            };
            if let Err(miss) = outcome {
                (margin, may_narrow, falls) = (4.0 * margin.max(miss), false, Falls::default());
            }
        }
        let rows = self.chain.rows().iter();
        let intervals = rows.map(|row| Certificate::between(row.floor, row.cap)).collect();
        Bounds { intervals, free: vec![true; self.lower.len()] }
    }

    /// Finds the upper bounds, once the lower ones hold. If they are too far apart for the goal, it
    /// measures the runs again.
    async fn bound_above(&mut self, margin: f64, goal: f64, pace: &Pace) -> Result<Bounds, f64> {
        let floors: Vec<f64> = self.chain.rows().iter().map(|row| row.floor).collect();
        self.chain.suppose_the_worst();
        let mut upper = self.lower.clone();
        // Unless plans have changed since their runs were measured, this is the bound itself.
        for (value, steps) in upper.iter_mut().zip(std::mem::take(&mut self.runs)) {
            *value = value.plus((2.0 * margin * steps).min(2.0 * goal));
        }
        let mut side = Side::new(&self.chain, Direction::Upper, margin);
        side.respect_floors(&mut upper);
        let review = side.review(&upper);
        side.settle(&mut upper, review, pace).await?;
        let rows = self.chain.rows().iter().zip(floors).zip(self.lower.iter().zip(upper));
        let intervals = rows.map(|((row, floor), (lower, upper))| {
            let (lower, upper) = (lower.value(), upper.value());
            let cut = Certificate::between(lower.max(floor), upper.min(row.cap));
            // The margins cancel in the middle of the bounds as they were found.
            let middle =
                if upper - lower <= 2.0 * goal { lower.midpoint(upper) } else { cut.distance };
            Interval { distance: middle.clamp(cut.lower, cut.upper).max(floor).min(row.cap), ..cut }
        });
        let bounds = Bounds { intervals: intervals.collect(), free: side.free.clone() };
        if !bounds.is_within(goal) {
            self.runs = side.runs(pace).await;
            self.steps = longest(&self.runs);
        }
        Ok(bounds)
    }
}

fn longest(runs: &[f64]) -> f64 {
    runs.iter().copied().fold(1.0, f64::max)
}

/// Each round of policy iteration lowers some value, unless rounding makes it go round.
#[derive(Default)]
struct Falls {
    lowest: Vec<Precise>,
    idle_rounds: usize,
}

impl Falls {
    fn have_stopped(&mut self, values: &[Precise], margin: f64) -> bool {
        self.lowest.resize(values.len(), 2.0.into());
        self.idle_rounds += 1;
        for (lowest, &value) in self.lowest.iter_mut().zip(values) {
            if lowest.minus(value) > TIE_SHARE * margin {
                (*lowest, self.idle_rounds) = (value, 0);
            }
        }
        self.idle_rounds > IDLE_ROUNDS
    }
}
