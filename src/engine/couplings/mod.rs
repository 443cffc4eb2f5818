//! A coupling for every pair within a group, and sweeps that apply them.

mod job;
mod pairs;
mod replanner;
mod row;
mod shelves;
mod slab;
mod store;
mod valuing;

use super::certificate::PairChain;
use super::matrix::Matrix;
use super::quotient::Quotient;
use crate::pace::{self, Pace};
use job::{Job, Scratch};
use row::Change;
use shelves::Shelves;
use store::Store;

/// The most rows that are updated before their cells are mirrored: two cache lines of them.
const BAND: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Pass {
    /// Uses no couplings: gives each pair what its rates and its successors' labels alone imply.
    Guess,
    /// Gives each pair a greedy coupling, and applies it.
    Start,
    /// Applies each pair's coupling as it stands. A pair without one gets the best.
    Evaluate,
    /// Makes each coupling optimal first.
    Improve,
    /// The same, but a step in which both stay put counts as a step: the defining operator.
    Literal,
    /// Makes each coupling optimal to within `ties`, and writes no value.
    Replan { ties: f64 },
}

#[derive(Clone, Copy)]
pub struct Sweep<'a> {
    pub pass: Pass,
    pub quotient: &'a Quotient,
    pub read: &'a Matrix,
    /// May be `read`, for a sweep in place.
    pub write: &'a Matrix,
}

#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// The most that a value written is above, and below, the one it replaces in `read`.
    rise: f64,
    fall: f64,
    /// After `Improve`: the most of an error that one step passes on. At most the discount.
    pub contraction: f64,
    pub has_new_plans: bool,
    /// How far any transport problem may be from its optimum.
    pub doubt: f64,
    pub transport_problems: u64,
    /// In the units of [`Pace::tick`].
    work: usize,
}

impl Outcome {
    /// The most that any value moved.
    pub fn change(&self) -> f64 {
        self.rise.max(self.fall)
    }

    #[inline]
    fn note(&mut self, old: f64, new: f64) {
        self.rise = if new - old > self.rise { new - old } else { self.rise };
        self.fall = if old - new > self.fall { old - new } else { self.fall };
    }

    #[inline]
    fn note_passing(&mut self, share: f64) {
        self.contraction = if share > self.contraction { share } else { self.contraction };
    }

    fn join(self, other: Self) -> Self {
        Self {
            rise: self.rise.max(other.rise),
            fall: self.fall.max(other.fall),
            contraction: self.contraction.max(other.contraction),
            has_new_plans: self.has_new_plans | other.has_new_plans,
            doubt: self.doubt.max(other.doubt),
            transport_problems: self.transport_problems + other.transport_problems,
            work: self.work.saturating_add(other.work),
        }
    }
}

#[derive(Clone)]
pub struct Couplings {
    store: Store,
    shelves: Shelves,
    /// The largest rise plus the largest fall of a distance, summed over all sweeps so far.
    drift: f64,
    scratch: Scratch,
    #[cfg(feature = "parallel")]
    pool: Option<std::sync::Arc<rayon::ThreadPool>>,
}

impl Couplings {
    pub fn new(quotient: &Quotient, threads: usize) -> Self {
        #[cfg(not(feature = "parallel"))]
        let _ = threads;
        Self {
            store: Store::new(quotient),
            shelves: Shelves::new(quotient),
            drift: 0.0,
            scratch: Scratch::default(),
            // Below this much work, waking threads costs more than it saves.
            #[cfg(feature = "parallel")]
            pool: (threads != 1 && quotient.pair_totals().1 > 2 * pace::SLICE as u64)
                .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads.min(256)).build().ok())
                .flatten()
                .map(Into::into),
        }
    }

    /// The memory for the couplings and one matrix.
    pub fn bytes(quotient: &Quotient) -> u64 {
        let (pairs, slots) = quotient.pair_totals();
        32 * pairs + 10 * slots
    }

    /// Forgets the plans and gaps that an edit has outdated. Both must be arranged alike.
    pub fn refit(&mut self, old: &Quotient, new: &Quotient) {
        self.shelves = Shelves::new(new);
        if (0..new.class_count()).any(|s| old.degree(s) != new.degree(s)) {
            // The old one goes first, to halve the peak.
            self.store = Store::empty();
            self.store = Store::new(new);
            return;
        }
        let same_gaps = old.terms.has_same_gaps(&new.terms);
        let change = |s| Change {
            moved: !old.chain.row(s).eq(new.chain.row(s)),
            rerated: !same_gaps || old.chain.rates[s] != new.chain.rates[s],
        };
        let changes: Vec<Change> = (0..new.class_count()).map(change).collect();
        for (s, row) in self.store.rows(new).iter_mut().enumerate() {
            row.refit(s, new, &changes);
        }
    }

    /// Replaces the distances, which are given pair by pair.
    pub fn load(
        &mut self,
        quotient: &Quotient,
        matrix: &Matrix,
        values: impl Iterator<Item = f64>,
    ) {
        let (mut outcome, mut values) = (Outcome::default(), values);
        for first in (0..quotient.class_count()).step_by(BAND) {
            let band = first..quotient.class_count().min(first + BAND);
            for (cell, value) in band.clone().flat_map(|s| matrix.row(s)).zip(&mut values) {
                outcome.note(cell.get(), value);
                cell.set(value);
            }
            matrix.mirror(band, quotient);
        }
        self.drift = (self.drift + outcome.rise + outcome.fall).next_up();
    }

    /// Writes down the step of every pair. Each must have been through a sweep since the last edit.
    pub fn describe(&mut self, quotient: &Quotient, chain: &mut PairChain) {
        let numbers = quotient.pair_numbers();
        chain.reserve(quotient.pair_totals().0 as usize);
        for (s, row) in self.store.rows(quotient).iter().enumerate() {
            row.describe(s, quotient, &numbers, chain);
        }
    }

    /// Updates every pair once, and tells `progress` the share that is done.
    ///
    /// Between sweeps, the distances must change only by [`load`](Self::load).
    pub async fn sweep(
        &mut self,
        sweep: &Sweep<'_>,
        pace: &Pace,
        progress: impl Fn(f64),
    ) -> Outcome {
        let (drift, count) = (self.drift, sweep.quotient.class_count());
        let slots_per_row = sweep.quotient.pair_totals().1 as usize / count.max(1);
        let band = (pace::SLICE / 2 / slots_per_row.max(1)).clamp(1, BAND);
        let job = Job { sweep, drift, shelves: &self.shelves };
        let mut rows = self.store.rows(sweep.quotient);
        let bands = (0..).step_by(band).zip(rows.chunks_mut(band));
        #[cfg(feature = "parallel")]
        if let Some(pool) = &self.pool {
            // Bands are handed out in order, since later rows read what earlier ones wrote.
            let bands = std::sync::Mutex::new(bands);
            let outcomes = pool.broadcast(|_| {
                let mut scratch = Scratch::default();
                std::iter::from_fn(|| bands.lock().ok()?.next())
                    .map(|(first, rows)| job.update(first, rows, &mut scratch))
                    .fold(Outcome::default(), Outcome::join)
            });
            let outcome = outcomes.into_iter().fold(Outcome::default(), Outcome::join);
            self.drift = (drift + outcome.rise + outcome.fall).next_up();
            progress(1.0);
            pace.tick(pace::SLICE).await;
            return outcome;
        }
        let mut outcome = Outcome::default();
        for (first, rows) in bands {
            let done = job.update(first, rows, &mut self.scratch);
            outcome = outcome.join(done);
            // Kept true after each band, since the sweep may be cancelled there.
            self.drift = (drift + outcome.rise + outcome.fall).next_up();
            progress((first as f64 / count as f64).powi(2));
            pace.tick(done.work.max(1)).await;
        }
        outcome
    }
}
