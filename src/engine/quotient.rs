//! The chain with bisimilar states merged, and its classes arranged for solving.

use std::ops::Range;

use super::arrangement::Arrangement;
use super::horizon;
use super::lump::Classes;
use super::term::{SAME_NUMBER, Term, Terms};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::Ctmc;
use crate::pace::Pace;
use crate::sorting::Sorting;

/// The successors of one class that lie in one group.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub group: u32,
    pub length: u32,
    pub mass: f64,
}

/// How a class stays where it is.
#[derive(Clone, Copy)]
pub struct Stay {
    /// Its own place among its successors, or [`Stay::NEVER`].
    pub place: u16,
    /// The probability of all the others, to its own last digit.
    pub away: f64,
}

impl Stay {
    pub const NEVER: u16 = u16::MAX;
}

/// Merging may take this share of the tolerance.
const MERGING_SHARE: f64 = 0.125;

pub struct Quotient {
    /// One state for each class, with successors in ascending order.
    pub chain: Ctmc,
    pub terms: Terms,
    /// For each state of the original chain, its state in `chain`.
    pub class_of: Vec<u32>,
    pub group_of: Vec<u32>,
    pub groups: Vec<Range<usize>>,
    pub stays: Vec<Stay>,
    /// How far merging states that are not quite equal can move a distance.
    pub merging: f64,
    /// The rounding to allow for in one application of the operator.
    pub noise: f64,
    /// The most successors of any class.
    pub widest: usize,
    runs: Vec<Run>,
    run_starts: Vec<u32>,
    arrangement: Arrangement,
}

impl Quotient {
    /// Keeps the arrangement of `earlier` where the classes and groups are the same.
    ///
    /// States that are bisimilar only within the tolerance of lumping are kept apart if merging
    /// them could cost too much of `tolerance`.
    pub async fn new(
        original: &Ctmc,
        tolerance: f64,
        earlier: Option<&Self>,
        pace: &Pace,
    ) -> Result<Self> {
        let watched = original.horizon.map(|horizon| horizon::watched(original, horizon));
        let watched = watched.transpose()?;
        let (chain, earlier) =
            (watched.as_ref().unwrap_or(original), earlier.map(|old| &old.arrangement));
        let classes = Classes::find(chain, pace).await;
        let mut quotient = Self::of(chain, Arrangement::new(chain, classes, earlier))?;
        pace.tick(chain.transition_count() * 10).await;
        quotient.merging = quotient.merging_error(chain);
        if quotient.merging <= MERGING_SHARE * tolerance {
            return Ok(quotient);
        }
        let classes = Classes::find_within(chain, SAME_NUMBER, pace).await;
        Self::of(chain, Arrangement::new(chain, classes, earlier))
    }

    fn of(original: &Ctmc, arrangement: Arrangement) -> Result<Self> {
        let Arrangement { classes, first_states, group_keys, order } = &arrangement;
        let mut rank = vec![0; order.len()];
        (0..).zip(order).for_each(|(at, &class)| rank[class as usize] = at);
        let class_of: Vec<u32> =
            classes.of_state.iter().map(|&class| rank[class as usize]).collect();

        let (mut chain, mut row) = (original.emptied(), Vec::new());
        for &class in order {
            let state = first_states[class as usize];
            merged_row(original, state, &class_of, &mut row);
            chain.push(original.labels[state], original.rates[state], row.iter().copied());
        }
        let widest = (0..order.len()).map(|class| chain.span(class).len()).max().unwrap_or(0);
        if widest > limits::SUCCESSORS {
            let limit = limits::SUCCESSORS;
            return Err(Error::limit(format!(
                "a state leads to {widest} different classes, and the limit is {limit}"
            )));
        }

        let (mut groups, mut group_of) = (Vec::new(), Vec::with_capacity(order.len()));
        for same in order.chunk_by(|&a, &b| group_keys[a as usize] == group_keys[b as usize]) {
            let start = group_of.len();
            group_of.resize(start + same.len(), groups.len() as u32);
            groups.push(start..group_of.len());
        }
        let (runs, run_starts) = runs(&chain, &group_of);
        let noise = f64::EPSILON * (2 * widest + 2) as f64;
        Ok(Self {
            merging: 0.0,
            stays: (0..order.len()).map(|class| stay(&chain, class)).collect(),
            terms: Terms::new(original),
            arrangement,
            chain,
            class_of,
            group_of,
            groups,
            noise,
            widest,
            runs,
            run_starts,
        })
    }

    /// Each step can add the largest difference between a state and its class, on both sides.
    fn merging_error(&self, original: &Ctmc) -> f64 {
        if original.state_count() == self.class_count() {
            return 0.0;
        }
        let apart =
            |a: f64, b: f64| if (a - b).abs() <= SAME_NUMBER * a { 0.0 } else { (a - b).abs() };
        let (mut row, mut worst) = (Vec::new(), 0.0_f64);
        for state in (0..original.state_count()).filter(|&state| !original.is_absorbing(state)) {
            let class = self.class_of[state] as usize;
            merged_row(original, state, &self.class_of, &mut row);
            let away = row.iter().filter(|next| next.0 as usize != class);
            let others = self.chain.row(class).filter(|next| next.0 != class);
            let moved: f64 = away.zip(others).map(|(a, b)| apart(a.1, b.1)).sum();
            let rate = original.rates[state];
            worst = worst.max(moved + apart(rate, self.chain.rates[class]) / rate);
        }
        if worst == 0.0 { 0.0 } else { 2.0 * worst / self.terms.leak }
    }

    pub fn class_count(&self) -> usize {
        self.group_of.len()
    }

    /// How many classes `class` leads to.
    #[inline]
    pub fn degree(&self, class: usize) -> usize {
        self.chain.span(class).len()
    }

    #[inline]
    pub fn runs(&self, class: usize) -> &[Run] {
        &self.runs[self.run_starts[class] as usize..self.run_starts[class + 1] as usize]
    }

    /// The classes before `class` in its group: those it makes a pair with.
    #[inline]
    pub fn partners(&self, class: usize) -> Range<usize> {
        self.groups[self.group_of[class] as usize].start..class
    }

    /// A class's place in its group.
    pub fn column_key(&self, class: usize) -> usize {
        self.partners(class).len()
    }

    /// Every pair of different classes within a group, the later one first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.class_count()).flat_map(|s| self.partners(s).map(move |t| (s, t)))
    }

    /// Gives the place in [`pairs`](Self::pairs) of two different classes of one group.
    pub fn pair_numbers(&self) -> impl Fn(usize, usize) -> usize + use<> {
        let mut before = 0_usize;
        let number = |class| {
            let partners = self.partners(class);
            before += partners.len();
            before.wrapping_sub(partners.end)
        };
        let offsets: Vec<usize> = (0..self.class_count()).map(number).collect();
        move |u, v| offsets[u.max(v)].wrapping_add(u.min(v))
    }

    pub fn term(&self, s: usize, t: usize) -> Term {
        self.terms.of_pair(&self.chain, s, t)
    }

    /// The most that any coupling can move away from a pair. The rest stays in every coupling, and
    /// is left out of its transport problem, so that a rare move is as exact as a common one.
    #[inline]
    pub fn moving(&self, s: usize, t: usize) -> f64 {
        let moving = self.stays[s].away + self.stays[t].away;
        if moving < 1.0 { moving } else { 1.0 }
    }

    /// The term for the transport cost of each unit of [`moving`](Self::moving).
    pub fn term_per_move(&self, s: usize, t: usize) -> Term {
        self.term(s, t).per_move(self.moving(s, t))
    }

    /// Writes the masses of a pair's transport problem. Each side adds up to what is moving.
    #[inline(always)]
    pub fn masses(&self, s: usize, t: usize, (rows, columns): (&mut [f64], &mut [f64])) {
        for (class, side) in [(s, &mut *rows), (t, &mut *columns)] {
            let first = self.chain.span(class).start;
            side.copy_from_slice(&self.chain.probabilities[first..first + side.len()]);
        }
        if self.moving(s, t) < 1.0 {
            let (first, second) = (self.stays[s], self.stays[t]);
            (rows[first.place as usize], columns[second.place as usize]) =
                (second.away, first.away);
        }
    }

    /// The mass that every coupling of a pair moves between groups, to within `noise`.
    pub fn crossing(&self, s: usize, t: usize) -> f64 {
        crossing(self.runs(s), self.runs(t))
    }

    pub fn is_arranged_like(&self, other: &Self) -> bool {
        self.class_of == other.class_of && self.groups == other.groups
    }

    /// The pairs within groups, and the successors of both sides summed over those pairs.
    pub fn pair_totals(&self) -> (u64, u64) {
        self.groups.iter().fold((0, 0), |(pairs, slots), group| {
            let others = group.len() as u64 - 1;
            let successors: usize = group.clone().map(|class| self.chain.span(class).len()).sum();
            (pairs + group.len() as u64 * others / 2, slots + successors as u64 * others)
        })
    }
}

/// [`Quotient::crossing`], by the runs of the two classes.
#[inline]
pub fn crossing(left: &[Run], right: &[Run]) -> f64 {
    let (mut i, mut j, mut matched) = (0, 0, 0.0);
    while let (Some(a), Some(b)) = (left.get(i), right.get(j)) {
        let lighter = if a.mass < b.mass { a.mass } else { b.mass };
        matched += f64::from(a.group == b.group) * lighter;
        (i, j) = (i + usize::from(a.group <= b.group), j + usize::from(b.group <= a.group));
    }
    if matched < 1.0 { 1.0 - matched } else { 0.0 }
}

fn merged_row(chain: &Ctmc, state: usize, class_of: &[u32], row: &mut Vec<(u32, f64)>) {
    row.clear();
    row.extend(chain.row(state).map(|(to, probability)| (class_of[to], probability)));
    row.order_by_key(|entry| entry.0);
    row.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        kept.1 += if same { later.1 } else { 0.0 };
        same
    });
}

fn runs(chain: &Ctmc, group_of: &[u32]) -> (Vec<Run>, Vec<u32>) {
    let (mut runs, mut starts) = (Vec::<Run>::new(), vec![0]);
    for class in 0..chain.state_count() {
        let first = runs.len();
        for (to, mass) in chain.row(class) {
            match runs[first..].last_mut().filter(|run| run.group == group_of[to]) {
                Some(run) => (run.length, run.mass) = (run.length + 1, run.mass + mass),
                None => runs.push(Run { group: group_of[to], length: 1, mass }),
            }
        }
        starts.push(runs.len() as u32);
    }
    (runs, starts)
}

fn stay(chain: &Ctmc, class: usize) -> Stay {
    match chain.successors(class).binary_search(&(class as u32)) {
        Ok(place) => {
            let away = chain.row(class).filter(|next| next.0 != class).map(|next| next.1);
            Stay { place: place as u16, away: away.fold(0.0, |sum, probability| sum + probability) }
        }
        Err(_) => Stay { place: Stay::NEVER, away: 1.0 },
    }
}
