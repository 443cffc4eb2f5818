//! Chosen pairs with their couplings: a graph in which a pair leads to those that its plan uses.
//!
//! This serves single pairs, explanations, and runs too long for plans in floats. Its flows are
//! exact, and a [`Search`] bounds its values.

mod exact;
mod nodes;
mod plans;
mod response;

pub use exact::{Exact, Move};
pub use nodes::Node;
pub use response::{Change, Response};

use super::certificate::{Bounds, Certificate, Precise, Search};
use super::distances::{Distances, Interval, Statistics};
use super::quotient::Quotient;
use crate::pace::{Pace, Progress};
use nodes::{APART, Nodes, SAME};
use plans::Plans;

/// The error of the expected visits that is aimed for, against one run.
const VISITS_ERROR: f64 = 1e-15;

pub struct PairGraph<'a> {
    pub quotient: &'a Quotient,
    plans: Plans<'a>,
    search: Search,
    /// For the nodes that there were at the last solve.
    bounds: Bounds,
}

impl<'a> PairGraph<'a> {
    /// With a `guide` the distances are known, and only the plans are wanted.
    pub fn new(quotient: &'a Quotient, guide: Option<&'a Distances>) -> Self {
        let nodes = Nodes::new(quotient, guide);
        let values = nodes.list.iter().map(|node| Precise::from(node.lowest)).collect();
        let search = Search::new(values, quotient.terms.leak);
        Self { quotient, plans: Plans::new(nodes), search, bounds: Bounds::default() }
    }

    /// The memory for so many nodes and slots, with room for vectors to grow.
    pub fn bytes(nodes: u64, slots: u64) -> u64 {
        Search::bytes(nodes, slots) + 260 * nodes + 50 * slots
    }

    pub fn bytes_in_use(&self) -> u64 {
        Self::bytes(self.nodes().len() as u64, self.plans.slots() as u64)
    }

    pub fn nodes(&self) -> &[Node] {
        &self.plans.nodes.list
    }

    pub fn statistics(&self) -> Statistics {
        self.plans.statistics
    }

    pub fn is_guided(&self) -> bool {
        self.plans.nodes.guide.is_some()
    }

    /// The node of two classes, if they have one.
    pub fn find(&self, u: u32, v: u32) -> Option<usize> {
        self.plans.nodes.find(u, v)
    }

    /// The node of two classes, made if need be.
    pub fn node(&mut self, u: u32, v: u32) -> usize {
        self.plans.nodes.add(u, v, &mut self.search.lower)
    }

    pub fn node_of_states(&mut self, s: usize, t: usize) -> usize {
        self.node(self.quotient.class_of[s], self.quotient.class_of[t])
    }

    /// Takes `distance` as the constant value of a pair of states. Call it before exploring.
    pub fn assume(&mut self, s: usize, t: usize, distance: f64) {
        let [u, v] = [s, t].map(|state| self.quotient.class_of[state]);
        self.plans.nodes.assume(u, v, distance, &mut self.search.lower);
        self.plans.exact.cancels = false;
    }

    /// Whether a node needs a plan and has none.
    pub fn is_open(&self, node: usize) -> bool {
        self.nodes()[node].needs_plan() && !self.plans.is_explored(node)
    }

    /// How much an open node leaves unknown or, with a guide, unexplained.
    pub fn unknown(&self, node: usize) -> f64 {
        let Node { lowest, highest, .. } = self.nodes()[node];
        if self.is_guided() { highest } else { highest - lowest }
    }

    /// Gives an open node its first plan.
    pub async fn explore(&mut self, node: usize, pace: &Pace) {
        let work = self.plans.explore(node, &mut self.search.lower);
        pace.report(Progress::Exploring(self.statistics().pairs_explored as usize));
        pace.tick(work + 300).await;
    }

    /// The pairs that a node's plan leads to, with their shares of its moves.
    pub fn links(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        self.plans.links(node)
    }

    /// A node's plan, without the share in which both go to one class.
    pub fn moves(&self, node: usize) -> Vec<Move> {
        self.plans.moves(node)
    }

    /// The shares of a node's moves that lead to different groups, and to one class.
    pub fn parting(&self, node: usize) -> f64 {
        self.plans.parting(node)
    }

    pub fn meeting(&self, node: usize) -> f64 {
        self.plans.meeting(node)
    }

    /// The best plan for any two classes that move, at the prices as they stand.
    pub fn best_moves(&mut self, pair: [usize; 2]) -> Vec<Move> {
        let Plans { nodes, exact, .. } = &mut self.plans;
        exact.best(pair, |u, v| nodes.price(u, v, &self.search.lower)).moves
    }

    /// Makes the plans optimal and bounds every node, to `goal` but for the open ones.
    pub async fn solve(&mut self, goal: f64, pace: &Pace) {
        self.bounds = self.search.run(&mut self.plans, goal, pace).await;
    }

    /// Whether the successors decided a node's value in the last solve.
    pub fn is_free(&self, node: usize) -> bool {
        self.plans.is_explored(node) && self.bounds.free.get(node) == Some(&true)
    }

    /// The distance of any two classes, as far as it is known.
    pub fn between(&self, u: u32, v: u32) -> Interval {
        let classes = [u as usize, v as usize];
        if let Some(guide) = self.plans.nodes.guide {
            return guide.bounds(classes[0], classes[1]);
        }
        Certificate(self.quotient).interval(classes, || match self.find(u, v) {
            Some(node) => self.own_interval(node),
            None => of_unexplored(&self.plans.nodes.unexplored(u, v)),
        })
    }

    pub fn interval(&self, node: usize) -> Interval {
        match (node, self.nodes()[node].classes) {
            (SAME, _) => self.between(0, 0),
            (APART, _) => Interval::around(1.0, 0.0),
            (_, [u, v]) => self.between(u as u32, v as u32),
        }
    }

    /// What the last solve found, before any error of merging.
    pub fn own_interval(&self, node: usize) -> Interval {
        let solved = self.bounds.intervals.get(node).filter(|_| self.plans.is_explored(node));
        solved.copied().unwrap_or_else(|| of_unexplored(&self.nodes()[node]))
    }

    /// For each node of the last solve, how often runs from `roots` are expected to move from it,
    /// or to end at it if it is not free. `None` if they are too long to count.
    pub async fn visits(&self, roots: &[usize], pace: &Pace) -> Option<Vec<f64>> {
        let mut visits = vec![0.0; self.bounds.free.len()];
        roots.iter().for_each(|&root| visits[root] = 1.0);
        let free: Vec<bool> = (0..visits.len()).map(|node| self.is_free(node)).collect();
        let solved = self.search.chain.system.visits(&free, &mut visits, VISITS_ERROR, pace).await;
        visits.iter_mut().for_each(|count| *count = count.max(0.0));
        (solved && visits.iter().all(|count| *count < 1e30)).then_some(visits)
    }

    /// All pairs. None stays unexplored, so an `estimate` only says where to start.
    pub async fn all_pairs(
        quotient: &Quotient,
        estimate: Option<&Distances>,
        goal: f64,
        so_far: Statistics,
        pace: &Pace,
    ) -> Distances {
        let mut graph = PairGraph::new(quotient, estimate);
        for (s, t) in quotient.pairs() {
            graph.node(s as u32, t as u32);
            pace.tick(40).await;
        }
        for node in 0..graph.nodes().len() {
            if graph.is_open(node) {
                graph.explore(node, pace).await;
            }
        }
        graph.solve(goal, pace).await;
        let (mut statistics, number) = (graph.statistics(), quotient.pair_numbers());
        statistics.sweeps += so_far.sweeps;
        statistics.transport_problems += so_far.transport_problems;
        Certificate(quotient)
            .bounded(statistics, |s, t| graph.own_interval(APART + 1 + number(s, t)))
    }
}

fn of_unexplored(node: &Node) -> Interval {
    Certificate::between(node.lowest, node.highest)
}
