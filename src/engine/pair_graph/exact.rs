//! One pair's transport problem in fixed-point numbers, where a rare move survives any pivot.

use crate::engine::horizon::power_of_two_below;
use crate::engine::quotient::Quotient;
use crate::engine::term::SAME_NUMBER;
use crate::engine::transport::{self, Amount, Basis, Block, Simplex, UNIT, fixed, float};

/// A row's key is its place shifted by this, and a column's is its place.
const KEY_BITS: usize = 16;

/// A share of all that moves, which a plan takes to these two classes.
#[derive(Clone, Copy)]
pub struct Move {
    pub ends: [u32; 2],
    pub share: f64,
}

/// The shares that a plan leaves out, whichever way it goes.
#[derive(Clone, Copy, Default)]
pub struct Unmoved {
    /// On the same successor of both.
    pub shared: f64,
    /// Too small for a fixed-point number.
    pub stray: f64,
}

pub struct Optimised {
    pub has_pivoted: bool,
    /// What the best other plan would add for each unit moved, and how far prices may move before
    /// it is as good.
    pub reduced_cost: f64,
    pub leeway: f64,
}

/// The best plan for some prices, found from nothing.
pub struct Best {
    pub moves: Vec<Move>,
    /// As in [`Unmoved`] and [`Optimised`].
    pub shared: f64,
    pub reduced_cost: f64,
}

pub struct Exact<'a> {
    quotient: &'a Quotient,
    /// Whether mass on the same successor stays there, which needs the triangle inequality.
    pub cancels: bool,
    simplex: Simplex<i128>,
    keys: Vec<usize>,
}

impl<'a> Exact<'a> {
    pub fn new(quotient: &'a Quotient) -> Self {
        Self { quotient, cancels: true, simplex: Simplex::default(), keys: Vec::new() }
    }

    /// How many flows and parents a pair's plan has.
    pub fn slots(&self, [s, t]: [usize; 2]) -> usize {
        self.quotient.degree(s) + self.quotient.degree(t)
    }

    pub fn best(&mut self, pair: [usize; 2], price: impl Fn(u32, u32) -> i128 + Copy) -> Best {
        let (mut flows, mut parents) = (vec![0; self.slots(pair)], vec![0; self.slots(pair)]);
        let mut basis = Basis { flows: &mut flows, parents: &mut parents };
        let shared = self.start(pair, &mut basis, price).shared;
        let reduced_cost = self.optimise(pair, &mut basis, price, 0.0).reduced_cost;
        Best { moves: self.moves(pair, &flows, &parents), shared, reduced_cost }
    }

    pub fn start(
        &mut self,
        pair: [usize; 2],
        basis: &mut Basis<i128>,
        price: impl Fn(u32, u32) -> i128,
    ) -> Unmoved {
        let ([left, right], (scale, per_move)) = (self.pose(pair), self.scale(pair));
        let mut stray = 0.0;
        for (flow, mass) in basis.flows.iter_mut().zip(self.masses(pair)) {
            *flow = fixed(mass * scale);
            stray += if float(*flow) == mass * scale { 0.0 } else { UNIT };
        }
        self.blocks(pair).for_each(|block| level(&block, basis.flows));
        let of_rows = |flows: &[i128]| flows[..left.len()].iter().sum::<i128>();
        let whole = of_rows(basis.flows);
        if self.cancels {
            transport::cancel_shared(left, right, basis.flows);
        }
        let shared = float(whole - of_rows(basis.flows)) * per_move;
        transport::hang_from_root(basis);
        for block in self.blocks(pair) {
            self.simplex.start(&block, basis, &self.keys, by_key(left, right, &price));
        }
        Unmoved { shared, stray }
    }

    /// Pivots until no edge saves more than `ties` for each unit moved.
    pub fn optimise(
        &mut self,
        pair: [usize; 2],
        basis: &mut Basis<i128>,
        price: impl Fn(u32, u32) -> i128,
        ties: f64,
    ) -> Optimised {
        let ([left, right], accepted) = (self.pose(pair), fixed(ties));
        let mut optimised =
            Optimised { has_pivoted: false, reduced_cost: f64::INFINITY, leeway: f64::INFINITY };
        for block in self.blocks(pair) {
            let cost = by_key(left, right, &price);
            let verdict = self.simplex.optimise(&block, basis, &self.keys, cost, accepted);
            optimised.has_pivoted |= verdict.pivots > 0;
            if verdict.reduced_cost < i128::BARRED / 2 {
                let reduced = verdict.reduced_cost;
                let reduced = float(reduced.abs()).copysign(reduced.signum() as f64);
                // A saving adds and subtracts the prices around a cycle, at most this many each.
                let longest = block.rows.len().min(block.columns.len()) as f64;
                optimised.reduced_cost = optimised.reduced_cost.min(reduced);
                optimised.leeway = optimised.leeway.min(reduced / longest);
            }
        }
        optimised
    }

    /// A plan's moves, without the crumbs that are left where 0.1 and 0.2 meet 0.3.
    pub fn moves(&self, pair: [usize; 2], flows: &[i128], parents: &[u16]) -> Vec<Move> {
        let [left, right] = pair.map(|class| self.quotient.chain.successors(class));
        let (masses, (scale, per_move)) = (self.masses(pair), self.scale(pair));
        let class =
            |node: usize| left.get(node).copied().unwrap_or_else(|| right[node - left.len()]);
        let (mut moves, mut crossing) = (Vec::with_capacity(flows.len()), [Vec::new(), Vec::new()]);
        for (node, (&flow, &parent)) in flows.iter().zip(parents).enumerate() {
            let (flow, parent) = (float(flow), parent as usize);
            let lighter = masses[node].min(*masses.get(parent).unwrap_or(&1.0));
            if flow <= SAME_NUMBER * scale * lighter {
                continue;
            }
            let share = flow * per_move;
            if parent < masses.len() {
                moves.push(Move { ends: [node.min(parent), node.max(parent)].map(class), share });
            } else {
                crossing[usize::from(node >= left.len())].push((class(node), share));
            }
        }
        // A move too rare to show in the sum of its row may find nothing left on the other side.
        let group = |class: u32| self.quotient.group_of[class as usize];
        let foreign = |side: usize, class: u32| {
            [left, right][side].iter().copied().find(|&other| group(other) != group(class))
        };
        pair_off(crossing, foreign, &mut moves);
        moves
    }

    fn pose(&mut self, pair: [usize; 2]) -> [&'a [u32]; 2] {
        let [left, right] = pair.map(|class| self.quotient.chain.successors(class));
        self.keys.clear();
        self.keys.extend((0..left.len()).map(|row| row << KEY_BITS).chain(0..right.len()));
        [left, right]
    }

    fn masses(&self, [s, t]: [usize; 2]) -> Vec<f64> {
        let mut masses = vec![0.0; self.slots([s, t])];
        self.quotient.masses(s, t, masses.split_at_mut(self.quotient.degree(s)));
        masses
    }

    /// A power of two that brings the masses up to about 1, and what makes shares of them then.
    fn scale(&self, [s, t]: [usize; 2]) -> (f64, f64) {
        let moving = self.quotient.moving(s, t).max(f64::MIN_POSITIVE);
        let power = power_of_two_below(moving);
        (power.recip(), power / moving)
    }

    fn blocks(&self, [s, t]: [usize; 2]) -> impl Iterator<Item = Block> + use<'a> {
        transport::blocks(self.quotient.runs(s), self.quotient.runs(t), self.quotient.degree(s))
    }
}

fn by_key(
    left: &[u32],
    right: &[u32],
    price: &impl Fn(u32, u32) -> i128,
) -> impl Fn(usize) -> i128 {
    move |key| price(left[key >> KEY_BITS], right[key % (1 << KEY_BITS)])
}

/// Where the sides of a block differ by rounding alone, the largest mass makes up for it.
fn level(block: &Block, masses: &mut [i128]) {
    let total = |side: &std::ops::Range<usize>| masses[side.clone()].iter().sum::<i128>();
    let (rows, columns) = (total(&block.rows), total(&block.columns));
    if float((rows - columns).abs()) <= SAME_NUMBER * float(rows) {
        let lighter = if rows < columns { &block.rows } else { &block.columns };
        if let Some(largest) = masses[lighter.clone()].iter_mut().max() {
            *largest += (rows - columns).abs();
        }
    }
}

/// Matches what leaves its group on either side. Every such match costs 1, so any order will do.
fn pair_off(
    [mut leaving, mut arriving]: [Vec<(u32, f64)>; 2],
    foreign: impl Fn(usize, u32) -> Option<u32>,
    moves: &mut Vec<Move>,
) {
    let rounding = SAME_NUMBER * leaving.iter().map(|from| from.1).sum::<f64>();
    let mut has_matched = false;
    while let (Some(from), Some(to)) = (leaving.last_mut(), arriving.last_mut()) {
        let share = from.1.min(to.1);
        moves.push(Move { ends: [from.0, to.0], share });
        (from.1, to.1, has_matched) = (from.1 - share, to.1 - share, true);
        for side in [&mut leaving, &mut arriving] {
            side.pop_if(|last| last.1 <= SAME_NUMBER * share);
        }
    }
    let counts = |left: &(u32, f64)| !has_matched || left.1 > rounding;
    for (u, share) in leaving.into_iter().filter(counts) {
        moves.extend(foreign(1, u).map(|v| Move { ends: [u, v], share }));
    }
    for (v, share) in arriving.into_iter().filter(counts) {
        moves.extend(foreign(0, v).map(|u| Move { ends: [u, v], share }));
    }
}
