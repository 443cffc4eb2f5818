//! The exact plans of a graph's explored pairs.

use std::ops::Range;

use super::exact::{Exact, Move, Unmoved};
use super::nodes::{APART, Nodes, SAME};
use crate::engine::certificate::{PairChain, Planner, Precise, Replanned, Rest};
use crate::engine::distances::Statistics;
use crate::engine::transport::Basis;
use crate::pace::Pace;

/// The work of one cell of a transport problem, in the units of [`Pace::tick`].
const CELL_WORK: usize = 8;
/// In place of a node's plan.
const UNEXPLORED: u32 = u32::MAX;

struct Plan {
    /// Its place in `flows`, `parents` and `links`.
    slots: Range<usize>,
    unmoved: Unmoved,
    /// What goes to [`SAME`] and to [`APART`].
    ends: [f64; 2],
    /// How much further the prices may move before another plan can be better.
    leeway: f64,
}

pub struct Plans<'a> {
    pub nodes: Nodes<'a>,
    pub exact: Exact<'a>,
    pub statistics: Statistics,
    plan_of: Vec<u32>,
    plans: Vec<Plan>,
    flows: Vec<i128>,
    parents: Vec<u16>,
    /// The other nodes that a plan leads to, and their shares. The last of its slots may have none.
    links: Vec<(u32, f64)>,
    /// The values at the last replanning.
    priced: Vec<Precise>,
}

impl<'a> Plans<'a> {
    pub fn new(nodes: Nodes<'a>) -> Self {
        let classes = nodes.quotient.class_count();
        Self {
            exact: Exact::new(nodes.quotient),
            nodes,
            statistics: Statistics { classes, ..Statistics::default() },
            plan_of: Vec::new(),
            plans: Vec::new(),
            flows: Vec::new(),
            parents: Vec::new(),
            links: Vec::new(),
            priced: Vec::new(),
        }
    }

    pub fn slots(&self) -> usize {
        self.flows.len()
    }

    fn plan(&self, node: usize) -> Option<&Plan> {
        self.plans.get(*self.plan_of.get(node)? as usize)
    }

    pub fn is_explored(&self, node: usize) -> bool {
        self.plan(node).is_some()
    }

    /// The nodes that a plan leads to, but for [`SAME`] and [`APART`], with their shares.
    pub fn links(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        let links = self.plan(node).map_or(&[][..], |plan| &self.links[plan.slots.clone()]);
        links.iter().take_while(|link| link.1 > 0.0).map(|&(to, share)| (to as usize, share))
    }

    /// A node's plan, without the mass that both sides have on the same successor.
    pub fn moves(&self, node: usize) -> Vec<Move> {
        self.plan(node).map_or_else(Vec::new, |Plan { slots, .. }| {
            let (flows, parents) = (&self.flows[slots.clone()], &self.parents[slots.clone()]);
            self.exact.moves(self.nodes.list[node].classes, flows, parents)
        })
    }

    /// The share of a node's moves after which both are in one class.
    pub fn meeting(&self, node: usize) -> f64 {
        self.plan(node).map_or(0.0, |plan| plan.unmoved.shared + plan.ends[SAME])
    }

    /// The share after which they are in different groups.
    pub fn parting(&self, node: usize) -> f64 {
        self.plan(node).map_or(0.0, |plan| plan.ends[APART])
    }

    /// Gives a node its first plan. Returns the work that it took.
    pub fn explore(&mut self, node: usize, values: &mut Vec<Precise>) -> usize {
        let classes = self.nodes.list[node].classes;
        let slots = self.slots()..self.slots() + self.exact.slots(classes);
        self.flows.resize(slots.end, 0);
        self.parents.resize(slots.end, 0);
        self.links.resize(slots.end, (0, 0.0));
        let mut basis = Basis {
            flows: &mut self.flows[slots.clone()],
            parents: &mut self.parents[slots.clone()],
        };
        let price = |u, v| self.nodes.price(u, v, values);
        let unmoved = self.exact.start(classes, &mut basis, price);
        let leeway = self.exact.optimise(classes, &mut basis, price, 0.0).leeway;
        self.plan_of.resize(self.nodes.list.len(), UNEXPLORED);
        self.plan_of[node] = self.plans.len() as u32;
        let work = CELL_WORK * slots.len().pow(2);
        self.plans.push(Plan { slots, unmoved, ends: [0.0; 2], leeway });
        self.statistics.pairs_explored += 1;
        self.statistics.transport_problems += 1;
        self.link(node, values);
        work
    }

    fn link(&mut self, node: usize, values: &mut Vec<Precise>) {
        let moves = self.moves(node);
        let plan = &mut self.plans[self.plan_of[node] as usize];
        let links = &mut self.links[plan.slots.clone()];
        links.fill((0, 0.0));
        plan.ends = [0.0; 2];
        let mut count = 0;
        for Move { ends: [u, v], share } in moves {
            match self.nodes.add(u, v, values) {
                end @ (SAME | APART) => plan.ends[end] += share,
                next => (links[count], count) = ((next as u32, share), count + 1),
            }
        }
    }

    /// The largest rise plus the largest fall of a price since the last time.
    fn drift(&mut self, values: &[Precise]) -> f64 {
        let met_since = self.nodes.list[self.priced.len()..].iter();
        self.priced.extend(met_since.map(|node| Precise::from(node.lowest)));
        let changes = values.iter().zip(&self.priced).map(|(new, &old)| new.minus(old));
        let (rise, fall) =
            changes.fold((0.0_f64, 0.0_f64), |most, one| (most.0.max(one), most.1.max(-one)));
        self.priced.copy_from_slice(values);
        rise + fall
    }
}

impl Planner for Plans<'_> {
    const ROUGHNESS: (f64, f64) = (1e-5, 1e-5);

    async fn replan(
        &mut self,
        values: &mut Vec<Precise>,
        ties: f64,
        _: bool,
        pace: &Pace,
    ) -> Replanned {
        let (drift, mut replanned) =
            (self.drift(values), Replanned { is_optimal: true, has_changed: false });
        self.statistics.sweeps += 1;
        for node in 0..self.plan_of.len() {
            let Some(plan) = self.plans.get_mut(self.plan_of[node] as usize) else { continue };
            plan.leeway -= drift;
            if plan.leeway >= 0.0 {
                continue;
            }
            let (classes, slots) = (self.nodes.list[node].classes, plan.slots.clone());
            let work = CELL_WORK * slots.len().pow(2);
            let mut basis =
                Basis { flows: &mut self.flows[slots.clone()], parents: &mut self.parents[slots] };
            let price = |u, v| self.nodes.price(u, v, values);
            let optimised = self.exact.optimise(classes, &mut basis, price, ties);
            plan.leeway = optimised.leeway;
            replanned.is_optimal &= optimised.reduced_cost >= -2.0 * ties;
            self.statistics.transport_problems += 1;
            if optimised.has_pivoted {
                replanned.has_changed = true;
                self.link(node, values);
            }
            pace.tick(work).await;
        }
        replanned
    }

    fn describe(&mut self, chain: &mut PairChain) {
        for (number, node) in self.nodes.list.iter().enumerate() {
            let Some(plan) = self.plan(number) else {
                chain.end_constant(node.lowest, node.highest);
                continue;
            };
            self.links(number).for_each(|(to, share)| chain.link(to, node.term.scale * share));
            let (same, apart) = (self.meeting(number), self.parting(number));
            chain.end_pair(node.term, Rest { same, apart, stray: plan.unmoved.stray, doubt: 0.0 });
        }
    }
}
