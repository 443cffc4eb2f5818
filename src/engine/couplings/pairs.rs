//! One row of a sweep.

use super::Sweep;
use super::shelves::Shelves;
use crate::engine::quotient::Quotient;
use crate::engine::term::Term;
use crate::engine::transport::narrow::{Batch, Problem};

/// The pairs of one class with its partners.
#[derive(Clone, Copy)]
pub struct Pairs<'a> {
    pub sweep: &'a Sweep<'a>,
    pub quotient: &'a Quotient,
    pub s: usize,
    pub first_partner: usize,
    /// Those of the successors of `s`, and those of each partner's in turn.
    pub row_keys: &'a [u64],
    pub column_keys: &'a [u64],
    shelves: &'a Shelves,
    group: usize,
}

impl<'a> Pairs<'a> {
    pub fn new(
        s: usize,
        sweep: &'a Sweep,
        shelves: &'a Shelves,
        row_keys: &'a mut Vec<u64>,
    ) -> Self {
        let Sweep { quotient, read, .. } = *sweep;
        let (group, successors) = (quotient.group_of[s] as usize, quotient.chain.successors(s));
        row_keys.clear();
        row_keys.extend(successors.iter().map(|&next| read.row_key(next as usize, quotient)));
        let (first_partner, column_keys) = (quotient.partners(s).start, shelves.keys(group));
        Self { sweep, shelves, quotient, s, first_partner, row_keys, column_keys, group }
    }

    /// Their transport problems, shape by shape.
    pub fn batches(&self) -> impl Iterator<Item = Batch<'a>> {
        let Self { sweep, shelves, row_keys, column_keys, .. } = *self;
        let (count, costs) = (self.s - self.first_partner, sweep.read.costs());
        let batch =
            move |(columns, problems)| Batch { row_keys, columns, problems, column_keys, costs };
        shelves.first(count, self.group).map(batch)
    }

    #[inline]
    pub fn partner(&self, problem: &Problem) -> usize {
        self.first_partner + problem.place as usize
    }

    #[inline]
    pub fn term(&self, t: usize, gap: f64) -> Term {
        self.quotient.terms.term(self.quotient.chain.label_distance(self.s, t), gap)
    }

    /// Whether no pair has a floor, so that its term follows from its gap alone.
    pub fn is_plain(&self) -> bool {
        self.shelves.has_one_label(self.group) && self.quotient.terms.has_no_floor()
    }
}
