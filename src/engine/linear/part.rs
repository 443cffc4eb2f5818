//! One strongly connected part, solved by whichever of three methods gets there first.
//!
//! Sweeps suit a part that is soon left, BiCGSTAB one that mixes well, and elimination one that is
//! long and thin, or stiff. The last two take turns with growing budgets, so the time stays within
//! a small factor of the better one's, however slowly the part is left.

use super::Sparse;
use super::elimination::Elimination;
use super::krylov::Krylov;
use crate::pace::Pace;

/// A part of so few rows is eliminated at once.
const TINY: usize = 12;
/// Sweeps go on while they seem to need no more than this many; the others cost as much to set up.
const QUICK_SWEEPS: f64 = 12.0;
/// The first turn of BiCGSTAB, in steps. One step takes as long as eliminating about one operation
/// for each entry.
const FIRST_STEPS: usize = 120;
/// After a turn of so many steps, the part counts as unsolvable.
const MOST_STEPS: usize = 20_000;
/// With so few rows, elimination fills little, and goes first.
const SMALL: usize = 100;

/// x = constants + weights·x, in which each row's weights and leak add up to 1.
#[derive(Default)]
pub struct Part {
    /// Nothing on the diagonal.
    pub weights: Sparse,
    pub leaks: Vec<f64>,
    /// The constants before a solve, and the solution after it.
    pub x: Vec<f64>,
    constants: Vec<f64>,
    krylov: Krylov,
    elimination: Elimination,
}

impl Part {
    /// Returns whether the residual is within `target`, or no more than rounding.
    pub async fn solve(&mut self, transposed: bool, target: f64, pace: &Pace) -> bool {
        let Self { weights, leaks, x, constants, krylov, elimination } = self;
        if x.iter().all(|constant| constant.abs() <= target) {
            return true;
        }
        let turn = |values: &mut [f64]| transposed.then(|| values.reverse());
        let reversed = (transposed && x.len() > TINY).then(|| weights.reversed());
        turn(x);
        constants.clone_from(x);
        let swept = reversed.as_ref().unwrap_or(weights);
        let mut is_solved =
            x.len() > TINY && sweeps_settle(swept, constants, x, target, pace).await;
        let mut eliminates = x.len() <= SMALL;
        let (mut steps, mut has_begun) = (FIRST_STEPS, false);
        while !is_solved && steps <= MOST_STEPS {
            if eliminates {
                if !std::mem::replace(&mut has_begun, true) {
                    elimination.begin(weights, leaks);
                }
                let budget = if x.len() <= SMALL { usize::MAX } else { steps * weights.entries() };
                if elimination.advance(budget, pace).await {
                    x.copy_from_slice(constants);
                    turn(x);
                    elimination.solve(x, transposed);
                    return x.iter().all(|value| value.is_finite());
                }
            }
            if steps == FIRST_STEPS {
                krylov.begin(swept);
            }
            let target = within_reach(target, x);
            krylov.improve(constants, x, steps, target, pace).await;
            is_solved = sweeps_settle(swept, constants, x, target, pace).await;
            eliminates = true;
            steps = steps.saturating_mul(3).min(usize::MAX / weights.entries().max(1));
        }
        turn(x);
        is_solved
    }
}

/// No residual can be smaller than the rounding of the values.
fn within_reach(target: f64, x: &[f64]) -> f64 {
    let largest = x.iter().fold(0.0, |largest, value| value.abs().max(largest));
    target.max(16.0 * f64::EPSILON * largest)
}

/// Sweeps for as long as that promises a quick end. Returns whether it came.
async fn sweeps_settle(
    weights: &Sparse,
    constants: &[f64],
    x: &mut [f64],
    target: f64,
    pace: &Pace,
) -> bool {
    let (mut before, mut target) = (f64::INFINITY, target);
    for sweep in 0..2 * QUICK_SWEEPS as usize {
        let change = weights.sweep(constants, x);
        pace.tick(weights.entries()).await;
        if sweep == 0 {
            target = within_reach(target, x);
        }
        if change <= target {
            return true;
        }
        if sweep >= 2 && change * (change / before).powf(QUICK_SWEEPS) > target {
            break;
        }
        before = change;
    }
    false
}
