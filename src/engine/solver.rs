//! The engine's front door: chooses a method, and keeps couplings between edits.

use std::sync::Arc;

use super::certificate::Certificate;
use super::distances::{Distances, Interval, PairDistances, Statistics};
use super::iterate::Iteration;
use super::lp;
use super::on_the_fly::{self, Goal};
use super::pair_graph::PairGraph;
use super::policy::Policy;
use super::quotient::Quotient;
use super::settings::{Method, Settings};
use crate::error::{Result, bail};
use crate::lean::late;
use crate::limits;
use crate::model::Ctmc;
use crate::pace::{self, Pace};

/// With more memory than this for a search, a chain that sweeps can solve is left to them.
const SMALL_SEARCH: u64 = 32 << 20;
/// Up to this many classes, all pairs are quicker than a fresh search for a few.
pub const QUICK_CLASSES: usize = 500;
/// However small a distance, its plans are followed until no more than this share is unexplained.
const EXPLAINED: f64 = 1e-6;

/// Computes distances. Keep one for a run of similar chains: it reuses the couplings that still fit.
#[derive(Default)]
pub struct Solver {
    pub(crate) settings: Settings,
    /// The page refuses more classes than it can show.
    pub(crate) max_classes: Option<usize>,
    /// A bound to accept where plans in floats cannot prove the tolerance. Exact plans take
    /// several times as long.
    pub(crate) acceptable_bound: f64,
    /// The transport problems of all solves so far.
    pub(crate) effort: u64,
    policy: Option<Policy>,
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solver").field("settings", &self.settings).finish_non_exhaustive()
    }
}

impl Solver {
    /// A solver with no couplings yet.
    pub fn new(settings: Settings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// A solver that starts from this one's couplings, and leaves them as they are.
    pub(crate) fn fork(&self) -> Self {
        Self { settings: self.settings.automatic(), policy: self.policy.clone(), ..*self }
    }

    /// The distances between all states.
    pub fn all_pairs(&mut self, chain: &Ctmc) -> Result<Distances> {
        pace::finish(async |pace| self.all_pairs_paced(chain, pace).await)
    }

    /// The distances of chosen pairs of states.
    pub fn pairs(&mut self, chain: &Ctmc, pairs: &[(usize, usize)]) -> Result<PairDistances> {
        self.pairs_assuming(chain, pairs, &[])
    }

    /// The same, with known over-estimates `(s, t, distance)` taken as constants.
    ///
    /// Less is explored, and the results are over-estimates too. An estimate holds for all states
    /// that are bisimilar to `s` and `t`. This needs the on-the-fly method.
    pub fn pairs_assuming(
        &mut self,
        chain: &Ctmc,
        pairs: &[(usize, usize)],
        known: &[(usize, usize, f64)],
    ) -> Result<PairDistances> {
        pace::finish(async |pace| self.pairs_paced(chain, pairs, known, pace).await)
    }

    /// The bounds of [`Method::Iterate`] on one pair: before its first step, and after each.
    pub fn bounds_by_step(&self, chain: &Ctmc, s: usize, t: usize) -> Result<Vec<Interval>> {
        pace::finish(async |pace| self.bounds_by_step_paced(chain, (s, t), pace).await)
    }

    pub(crate) async fn all_pairs_paced(&mut self, chain: &Ctmc, pace: &Pace) -> Result<Distances> {
        let quotient = self.quotient(chain, pace).await?;
        match self.settings.method {
            Method::Auto | Method::Policy => {
                self.by_policy(quotient, Statistics::default(), pace).await
            }
            Method::OnTheFly => {
                self.on_pair_graph(&quotient, None, Statistics::default(), pace).await
            }
            Method::Iterate => {
                let mut iteration = self.iteration(&quotient)?;
                late(iteration.run(&self.settings, pace, |_| ()))?.await;
                Ok(iteration.distances())
            }
            Method::Lp => {
                self.check_size(&quotient, Iteration::bytes(&quotient))?;
                late(lp::solve(&quotient, pace))?.await
            }
        }
    }

    pub(crate) async fn pairs_paced(
        &mut self,
        chain: &Ctmc,
        pairs: &[(usize, usize)],
        known: &[(usize, usize, f64)],
        pace: &Pace,
    ) -> Result<PairDistances> {
        for (s, t) in pairs.iter().copied().chain(known.iter().map(|&(s, t, _)| (s, t))) {
            chain.check_state(s.max(t))?;
        }
        if !matches!(self.settings.method, Method::Auto | Method::OnTheFly) {
            if !known.is_empty() {
                bail!("known over-estimates need the on-the-fly method");
            }
            return Ok(self.all_pairs_paced(chain, pace).await?.of_pairs(pairs));
        }
        let quotient = self.quotient(chain, pace).await?;
        let mut goal = Goal::from(&self.settings);
        if self.settings.method == Method::Auto && known.is_empty() && self.all_pairs_fit(&quotient)
        {
            goal.max_pairs = worth_exploring(quotient.pair_totals().0);
        }
        let mut graph = PairGraph::new(&quotient, None);
        for &(s, t, distance) in known {
            let [u, v] = [s, t].map(|state| quotient.class_of[state] as usize);
            let least = quotient.term(u, v).value(0.0);
            if !(least - quotient.noise..=1.0).contains(&distance) {
                bail!("{distance} is no over-estimate: that pair's distance is from {least} to 1");
            }
            graph.assume(s, t, distance);
        }
        let roots: Vec<usize> = pairs.iter().map(|&(s, t)| graph.node_of_states(s, t)).collect();
        let is_complete = on_the_fly::solve(&mut graph, &roots, goal, pace).await;
        let statistics = graph.statistics();
        if is_complete || goal.max_pairs == u64::MAX {
            let interval =
                |(&(s, t), root)| if s == t { Interval::default() } else { graph.interval(root) };
            return Ok(PairDistances {
                pairs: pairs.iter().zip(roots).map(interval).collect(),
                statistics,
            });
        }
        drop(graph);
        Ok(self.by_policy(quotient, statistics, pace).await?.of_pairs(pairs))
    }

    /// Solves a graph for one pair of states, so that its plans can be followed. They are guided by
    /// all distances wherever those are at hand or quicker to find.
    pub(crate) async fn with_graph<T>(
        &mut self,
        chain: &Ctmc,
        (s, t): (usize, usize),
        pace: &Pace,
        follow: impl AsyncFnOnce(&mut PairGraph, usize, Goal) -> Result<T>,
    ) -> Result<T> {
        chain.check_state(s.max(t))?;
        let (quotient, mut goal) = (self.quotient(chain, pace).await?, Goal::from(&self.settings));
        let is_warm =
            self.policy.as_ref().is_some_and(|old| old.quotient.is_arranged_like(&quotient));
        let max_pairs = match self.all_pairs_fit(&quotient) {
            true if is_warm || quotient.class_count() <= QUICK_CLASSES => 0,
            true => worth_exploring(quotient.pair_totals().0),
            false => u64::MAX,
        };
        let mut guide = None;
        let mut graph = PairGraph::new(&quotient, None);
        let mut root = graph.node_of_states(s, t);
        let is_complete =
            on_the_fly::solve(&mut graph, &[root], Goal { max_pairs, ..goal }, pace).await;
        if !is_complete && max_pairs < u64::MAX {
            drop(graph);
            let all = self.by_policy(Arc::clone(&quotient), Statistics::default(), pace).await?;
            graph = PairGraph::new(&quotient, Some(guide.insert(all)));
            root = graph.node_of_states(s, t);
            let digits = (EXPLAINED * graph.interval(root).distance).max(f64::EPSILON.powi(2));
            goal.tolerance = goal.tolerance.min(digits + quotient.merging);
            on_the_fly::solve(&mut graph, &[root], goal, pace).await;
        }
        follow(&mut graph, root, goal).await
    }

    /// Whether all pairs can be solved, with half of the memory left free.
    fn all_pairs_fit(&self, quotient: &Quotient) -> bool {
        let bytes = match Policy::can_sweep(quotient) {
            true => Policy::bytes(quotient),
            false => Policy::bytes_with_search(quotient),
        };
        self.check_size(quotient, 2 * bytes).is_ok()
    }

    pub(crate) async fn bounds_by_step_paced(
        &self,
        chain: &Ctmc,
        (s, t): (usize, usize),
        pace: &Pace,
    ) -> Result<Vec<Interval>> {
        chain.check_state(s.max(t))?;
        let quotient = self.quotient(chain, pace).await?;
        let mut steps = Vec::new();
        self.iteration(&quotient)?
            .run(&self.settings, pace, |now| steps.push(now.between_states(s, t)))
            .await;
        Ok(steps)
    }

    pub(crate) async fn quotient(&self, chain: &Ctmc, pace: &Pace) -> Result<Arc<Quotient>> {
        self.settings.check()?;
        let earlier = self.policy.as_ref().map(|policy| &*policy.quotient);
        Ok(Arc::new(Quotient::new(chain, self.settings.tolerance, earlier, pace).await?))
    }

    async fn by_policy(
        &mut self,
        quotient: Arc<Quotient>,
        mut statistics: Statistics,
        pace: &Pace,
    ) -> Result<Distances> {
        self.check_size(&quotient, Policy::bytes(&quotient))?;
        let with_search = Policy::bytes_with_search(&quotient);
        let search_fits = self.check_size(&quotient, with_search);
        let persists =
            Policy::can_sweep(&quotient) && (with_search > SMALL_SEARCH || search_fits.is_err());
        // Couplings that do not fit are dropped before new ones are made, to halve the peak.
        let policy = match self.policy.take().filter(|old| old.quotient.is_arranged_like(&quotient))
        {
            Some(mut policy) => {
                policy.refit(Arc::clone(&quotient));
                policy
            }
            None => Policy::new(Arc::clone(&quotient), self.settings.threads),
        };
        let policy = self.policy.insert(policy);
        let goal = Certificate(&quotient).goal(self.settings.tolerance);
        if let Some(distances) = policy.sweep_to(goal, persists, &mut statistics, pace).await {
            return Ok(distances);
        }
        search_fits?;
        let found = policy.search(goal, &mut statistics, pace).await;
        if found.error_bound() <= self.settings.tolerance.max(self.acceptable_bound) {
            return Ok(found);
        }
        // Without room for exact plans, the intervals are as wide as floats left them.
        Ok(self.on_pair_graph(&quotient, Some(&found), statistics, pace).await.unwrap_or(found))
    }

    async fn on_pair_graph(
        &self,
        quotient: &Quotient,
        estimate: Option<&Distances>,
        so_far: Statistics,
        pace: &Pace,
    ) -> Result<Distances> {
        let (pairs, slots) = quotient.pair_totals();
        self.check_size(quotient, PairGraph::bytes(pairs, slots) + Policy::bytes(quotient))?;
        let goal = Certificate(quotient).goal(self.settings.tolerance);
        Ok(PairGraph::all_pairs(quotient, estimate, goal, so_far, pace).await)
    }

    fn iteration<'a>(&self, quotient: &'a Quotient) -> Result<Iteration<'a>> {
        self.check_size(quotient, Iteration::bytes(quotient))?;
        Ok(Iteration::new(quotient, self.settings.threads))
    }

    fn check_size(&self, quotient: &Quotient, bytes: u64) -> Result<()> {
        let classes = quotient.class_count();
        limits::check_classes(classes, self.max_classes.unwrap_or(usize::MAX))?;
        // Results number their pairs in 32 bits, and each pair takes more than 32 bytes.
        limits::check_all_pairs(classes, bytes, self.settings.max_memory.min(32 << 32))
    }
}

/// How many of `all` pairs [`Method::Auto`] explores before it turns to all of them. Exploring a
/// pair costs some thirty times as much, so the try takes about as long as the solve after it.
fn worth_exploring(all: u64) -> u64 {
    (all / 40).max(300)
}

#[cfg(test)]
mod tests {
    use std::task::{Context, Waker};

    use super::*;
    use crate::Model;

    #[test]
    fn a_cancelled_solve_leaves_nothing_wrong_behind() {
        let (mut random, mut chain) = (fastrand::Rng::with_seed(1), Model::new().chain());
        for _ in 0..200 {
            let next = random.choose_multiple(0..200, 4).into_iter().zip([0.1, 0.2, 0.3, 0.4]);
            chain.push(random.u32(..2), 1.0 + random.f64(), next);
        }
        let settings = Settings { threads: 1, ..Settings::default() };
        let mut solver = Solver::new(settings.clone());
        let mut cancelled = 0;
        for slices in 1..12 {
            chain.rates[random.usize(..200)] *= 1.5;
            chain.probabilities[..4].rotate_left(1);
            let pace = Pace::default();
            let mut work = Box::pin(solver.all_pairs_paced(&chain, &pace));
            let mut poll = || work.as_mut().poll(&mut Context::from_waker(Waker::noop()));
            cancelled += usize::from((0..slices).all(|_| poll().is_pending()));
            drop(work);
            if slices % 4 == 3 {
                let got = solver.all_pairs(&chain).unwrap();
                let want = Solver::new(settings.clone()).all_pairs(&chain).unwrap();
                let bound = got.error_bound() + want.error_bound();
                let mut pairs = (0..200).flat_map(|s| (0..s).map(move |t| (s, t)));
                assert!(pairs.all(|(s, t)| (got.get(s, t) - want.get(s, t)).abs() <= bound));
            }
        }
        assert!(cancelled > 8, "only {cancelled} solves were cancelled");
    }
}
