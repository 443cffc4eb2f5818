//! One sweep, row by row.

use super::pairs::Pairs;
use super::row::Row;
use super::shelves::Shelves;
use super::{Outcome, Pass, Sweep, replanner, valuing};

pub struct Job<'a> {
    pub sweep: &'a Sweep<'a>,
    /// As it was before the sweep.
    pub drift: f64,
    pub shelves: &'a Shelves,
}

/// What one thread reuses from row to row.
#[derive(Clone, Default)]
pub struct Scratch {
    row_keys: Vec<u64>,
    /// The transport cost of each pair of a row.
    totals: Vec<f64>,
    planning: replanner::Scratch,
}

impl Job<'_> {
    /// Updates a band of rows, from the class `first` on.
    pub fn update(&self, first: usize, rows: &mut [Row], scratch: &mut Scratch) -> Outcome {
        let band = first..first + rows.len();
        let outcomes = band.clone().zip(rows).map(|(s, row)| self.update_row(s, row, scratch));
        let outcome = outcomes.fold(Outcome::default(), Outcome::join);
        if !matches!(self.sweep.pass, Pass::Replan { .. }) {
            self.sweep.write.mirror(band, self.sweep.quotient);
        }
        outcome
    }

    /// Writes the distances from `s` to its partners.
    fn update_row(&self, s: usize, row: &mut Row, scratch: &mut Scratch) -> Outcome {
        let Sweep { quotient, read, pass, .. } = *self.sweep;
        if quotient.chain.is_absorbing(s) {
            return valuing::copy_labels(s, self.sweep);
        }
        if quotient.partners(s).is_empty() {
            return Outcome::default();
        }
        row.prepare(s, quotient);
        let Scratch { row_keys, totals, planning } = scratch;
        let pairs = Pairs::new(s, self.sweep, self.shelves, row_keys);
        totals.resize(row.gaps.len(), 0.0);
        if pass == Pass::Guess {
            valuing::guess_costs(&pairs, totals);
            return valuing::write_values(row, &pairs, totals);
        }
        read.prefetch(s, quotient);
        let mut outcome = Outcome::default();
        if !row.notes.has_plans || pass != Pass::Evaluate {
            outcome = replanner::replan(row, &pairs, self.drift, totals, planning);
        }
        if let Pass::Replan { .. } = pass {
            return outcome;
        }
        valuing::cost_plans(row, &pairs, totals);
        outcome.join(valuing::write_values(row, &pairs, totals))
    }
}
