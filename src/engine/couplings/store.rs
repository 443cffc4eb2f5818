//! The memory of all rows, in one piece.

use super::row::{Notes, Row};
use super::slab::Slab;
use crate::engine::quotient::Quotient;

#[derive(Clone)]
pub struct Store {
    /// The gaps, then the flows, then the parents, four to a number.
    numbers: Slab<f64>,
    notes: Vec<Notes>,
}

const PARENTS_IN_A_NUMBER: usize = size_of::<f64>() / size_of::<u16>();

impl Store {
    pub fn new(quotient: &Quotient) -> Self {
        let (pairs, slots) = quotient.pair_totals();
        let count = pairs + slots + slots.div_ceil(PARENTS_IN_A_NUMBER as u64);
        let notes = vec![Notes::default(); quotient.class_count()];
        Self { numbers: Slab::zeroed(count as usize), notes }
    }

    pub fn empty() -> Self {
        Self { numbers: Slab::zeroed(0), notes: Vec::new() }
    }

    /// One for each class. Each must have as many successors as when this was made.
    pub fn rows(&mut self, quotient: &Quotient) -> Vec<Row<'_>> {
        let (pairs, slots) = quotient.pair_totals();
        let (mut gaps, rest) = self.numbers.split_at_mut(pairs as usize);
        let (mut flows, rest) = rest.split_at_mut(slots as usize);
        let (mut parents, chain) = (bytemuck::cast_slice_mut(rest), &quotient.chain);
        let row = |(s, notes)| {
            let partners = quotient.partners(s);
            let of_partners = chain.span(s).start - chain.span(partners.start).start;
            let slots = partners.len() * quotient.degree(s) + of_partners;
            let (flows, parents) = (take(&mut flows, slots), take(&mut parents, slots));
            Row { gaps: take(&mut gaps, partners.len()), flows, parents, notes }
        };
        self.notes.iter_mut().enumerate().map(row).collect()
    }
}

/// Splits `count` items off the front.
fn take<'a, T>(items: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    let front;
    (front, *items) = std::mem::take(items).split_at_mut(count);
    front
}
