//! All pairs by policy iteration in floats: evaluate the couplings, improve them, repeat.
//!
//! Evaluation is by sweeps for as long as they promise a quick end, and then by a [`Search`].

use std::sync::Arc;

use super::certificate::{Certificate, PairChain, Planner, Precise, Replanned, Search, StepError};
use super::couplings::{Couplings, Outcome, Pass, Sweep};
use super::distances::{Distances, Statistics};
use super::matrix::Matrix;
use super::quotient::Quotient;
use super::transport::narrow;
use crate::pace::{Pace, Progress};

/// A search takes about as long as this many sweeps.
const SWEEPS_IN_A_SEARCH: f64 = 100.0;
/// Where each step loses this much, sweeps end after a few thousand at most. They need far less
/// memory than a search, so a large chain stays with them.
const SURE_LEAK: f64 = 0.0099;
/// Evaluation stops once its change has fallen to this share, since the couplings will change
/// again: after the greedy start, and after an edit or an improvement.
const ROUGHLY: f64 = 0.3;
const CLOSELY: f64 = 0.1;
/// An improvement that moves the values by x is followed by one of about this times x², so there is
/// no use in looking for it sooner.
const NEWTON: f64 = 5.0;
/// Improving wide plans costs several evaluations, so the last try waits for this much to spare.
const HEADROOM: f64 = 1.5;
/// The first sweeps of an evaluation say little about the later ones.
const TELLING_SWEEPS: u64 = 12;
/// So many improvements take about half as long as the evaluation that follows them in a search.
const IMPROVEMENTS_IN_A_ROUND: usize = 5;
/// They end sooner once their change has fallen to this share of the first one's, in this round or
/// the last.
const SPENT: f64 = 0.1;

/// What is kept between edits. It is valid at every point where a solve can be cancelled: any
/// feasible couplings and any values lead to the same fixed point.
#[derive(Clone)]
pub struct Policy {
    pub quotient: Arc<Quotient>,
    couplings: Couplings,
    values: Matrix,
    warm: bool,
}

impl Policy {
    pub fn new(quotient: Arc<Quotient>, threads: usize) -> Self {
        let (couplings, values) = (Couplings::new(&quotient, threads), Matrix::new(&quotient));
        Self { quotient, couplings, values, warm: false }
    }

    /// The memory for sweeps and their result.
    pub fn bytes(quotient: &Quotient) -> u64 {
        Couplings::bytes(quotient) + 8 * quotient.pair_totals().0
    }

    /// The same with a search.
    pub fn bytes_with_search(quotient: &Quotient) -> u64 {
        let (pairs, slots) = quotient.pair_totals();
        Self::bytes(quotient) + Search::bytes(pairs, slots)
    }

    /// Whether sweeps alone are sure to end.
    pub fn can_sweep(quotient: &Quotient) -> bool {
        quotient.terms.leak >= SURE_LEAK
    }

    /// Moves on to an edited chain that is arranged like the current one.
    pub fn refit(&mut self, quotient: Arc<Quotient>) {
        self.couplings.refit(&self.quotient, &quotient);
        self.quotient = quotient;
    }

    /// Sweeps until the error is within `goal`, or only rounding is left.
    ///
    /// Gives `None` once that seems to take longer than a search, unless it `persists`.
    pub async fn sweep_to(
        &mut self,
        goal: f64,
        persists: bool,
        statistics: &mut Statistics,
        pace: &Pace,
    ) -> Option<Distances> {
        let (mut leak, rounding) = (self.quotient.terms.leak, self.quotient.noise);
        // A wide plan that was not looked at is optimal for the values before the sweep, and was
        // applied to some from after it. A narrow one is optimal for those that it was applied to.
        let is_narrow = narrow::fits(self.quotient.widest, self.quotient.widest);
        let (lag, headroom) = if is_narrow { (1.0, 1.0) } else { (2.0, HEADROOM) };
        let mut run = Run::new(self, statistics, pace, goal);
        let (mut change, mut share) = if run.policy.warm {
            (run.sweep(Pass::Evaluate).await.change(), CLOSELY)
        } else {
            run.sweep(Pass::Guess).await;
            (run.sweep(Pass::Start).await.change(), ROUGHLY)
        };
        run.policy.warm = true;
        let first = run.statistics.sweeps;
        let error = loop {
            let last_change = (goal * leak / (1.0 - leak) / lag / headroom).max(rounding);
            let enough = change * share;
            while change > enough && change * run.decay > last_change {
                let next = run.sweep(Pass::Evaluate).await.change();
                (run.decay, change) = ((next / change).min(1.0), next);
                let so_far = run.statistics.sweeps - first;
                let is_slow = change * run.decay.powf(SWEEPS_IN_A_SEARCH) > last_change;
                if !persists && so_far >= TELLING_SWEEPS && is_slow {
                    return None;
                }
            }
            let outcome = run.sweep(Pass::Improve).await;
            (change, share) = (outcome.change(), CLOSELY.min(NEWTON * outcome.change()));
            leak = leak.max(1.0 - outcome.contraction - f64::EPSILON);
            let stopping = lag * outcome.contraction * change;
            let error = StepError { stopping, rounding, ties: outcome.doubt }.over_a_run(leak);
            let is_at_rest = change <= rounding + outcome.doubt;
            if error <= goal || (is_at_rest && leak >= SURE_LEAK) {
                break error;
            }
            let is_late = (run.statistics.sweeps - first) as f64 > 2.0 * SWEEPS_IN_A_SEARCH;
            if !persists && (is_at_rest || is_late || 2.0 * rounding > goal * leak) {
                return None;
            }
        };
        Some(Certificate(&self.quotient).within(error, *statistics, |s, t| self.values.get(s, t)))
    }

    /// Goes on from where the sweeps stopped, to `goal` or as near as plans in floats allow.
    pub async fn search(
        &mut self,
        goal: f64,
        statistics: &mut Statistics,
        pace: &Pace,
    ) -> Distances {
        let mut run = Run::new(self, statistics, pace, goal);
        run.improve_while_plans_spread().await;
        let mut lower = Vec::new();
        run.policy.read_into(&mut lower);
        let mut search = Search::new(lower, run.policy.quotient.terms.leak);
        let intervals = search.run(&mut run, goal, pace).await.intervals;
        drop(search);
        let number = self.quotient.pair_numbers();
        Certificate(&self.quotient).bounded(*statistics, |s, t| intervals[number(s, t)])
    }

    fn read_into(&self, values: &mut Vec<Precise>) {
        values.clear();
        values.reserve_exact(self.quotient.pair_totals().0 as usize);
        for s in 0..self.quotient.class_count() {
            values.extend(self.values.row(s).iter().map(|cell| Precise::from(cell.get())));
        }
    }
}

/// One solve's bookkeeping.
struct Run<'a> {
    policy: &'a mut Policy,
    statistics: &'a mut Statistics,
    pace: &'a Pace,
    goal: f64,
    /// The share of the wanted digits that have stopped moving.
    done: f64,
    /// How much the change shrank in the last evaluation.
    decay: f64,
    /// The change of the first improvement in the last round of a search.
    last_gain: f64,
}

impl<'a> Run<'a> {
    fn new(
        policy: &'a mut Policy,
        statistics: &'a mut Statistics,
        pace: &'a Pace,
        goal: f64,
    ) -> Self {
        let decay = 1.0 - policy.quotient.terms.leak;
        Self { policy, statistics, pace, goal, done: 0.0, decay, last_gain: 0.0 }
    }

    async fn sweep(&mut self, pass: Pass) -> Outcome {
        let (pace, done) = (self.pace, self.done);
        let step = (1.0 - done) * 0.04;
        let report = |share| pace.report(Progress::Solving(done + step * share));
        let outcome = self.sweep_and_tell(pass, &report).await;
        self.done += step;
        if pass == Pass::Improve {
            self.done = self.done.max((outcome.change().ln() / self.goal.ln()).min(0.95));
        }
        outcome
    }

    /// A better plan can make its neighbour's worse, and that spreads by one pair in each sweep.
    /// Returns the outcome of the first.
    async fn improve_while_plans_spread(&mut self) -> Outcome {
        let first = self.sweep_and_tell(Pass::Improve, &|_| ()).await;
        let before = std::mem::replace(&mut self.last_gain, first.change());
        let mut last = first;
        for _ in 1..IMPROVEMENTS_IN_A_ROUND {
            if !last.has_new_plans || last.change() < SPENT * first.change().max(before) {
                break;
            }
            last = self.sweep_and_tell(Pass::Improve, &|_| ()).await;
        }
        first
    }

    async fn sweep_and_tell(&mut self, pass: Pass, progress: &dyn Fn(f64)) -> Outcome {
        let Policy { quotient, couplings, values, .. } = &mut *self.policy;
        let sweep = Sweep { pass, quotient, read: values, write: values };
        let outcome = couplings.sweep(&sweep, self.pace, progress).await;
        self.statistics.sweeps += 1;
        self.statistics.transport_problems += outcome.transport_problems;
        outcome
    }
}

impl Planner for Run<'_> {
    const ROUGHNESS: (f64, f64) = (1e-3, 0.1);

    async fn replan(
        &mut self,
        values: &mut Vec<Precise>,
        ties: f64,
        may_move: bool,
        _: &Pace,
    ) -> Replanned {
        let Policy { quotient, couplings, values: matrix, .. } = &mut *self.policy;
        couplings.load(quotient, matrix, values.iter().map(|value| value.value()));
        let outcome = if may_move {
            let first = self.improve_while_plans_spread().await;
            self.policy.read_into(values);
            first
        } else {
            self.sweep_and_tell(Pass::Replan { ties }, &|_| ()).await
        };
        Replanned {
            is_optimal: !may_move && outcome.doubt == 0.0,
            has_changed: outcome.has_new_plans,
        }
    }

    fn describe(&mut self, chain: &mut PairChain) {
        self.policy.couplings.describe(&self.policy.quotient, chain);
    }
}
