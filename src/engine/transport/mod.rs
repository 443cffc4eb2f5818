//! The transport simplex: the cheapest way to move one distribution onto another.
//!
//! The nodes are the successors of one class (*rows*), those of the other (*columns*), and a
//! *root*. Moving between groups always costs 1, so such mass goes by way of the root, and each
//! *block* of rows and columns within one group is a problem of its own. There the side with more
//! mass is *heavy*, and only heavy nodes have edges to the root.
//!
//! Problems with few nodes are not split into blocks: see [`narrow`].
//!
//! Costs come from a function of the sum of two nodes' keys, so that they can be read straight from
//! a matrix. Nothing allocates once the buffers have grown.

mod amounts;
mod basis;
pub mod narrow;
mod simplex;

use std::ops::Range;

use super::quotient::Run;
pub use amounts::{Amount, UNIT, cancel_shared, fixed, float};
pub use basis::Basis;
pub use simplex::Simplex;

/// The cost of the edge between any node and the root.
pub const ROOT_COST: f64 = 0.5;

#[derive(Clone, Debug)]
pub struct Block {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Block {
    /// The light side, and the heavy one.
    #[inline]
    fn sides(&self, rows_are_heavy: bool) -> [Range<usize>; 2] {
        let sides = [&self.rows, &self.columns];
        [usize::from(rows_are_heavy), usize::from(!rows_are_heavy)].map(|at| sides[at].clone())
    }

    /// The sides by their masses, before there is a plan.
    #[inline]
    fn weighed<A: Amount>(&self, masses: &[A]) -> [Range<usize>; 2] {
        let total = |side: &Range<usize>| {
            masses[side.clone()].iter().fold(A::default(), |sum, &mass| sum + mass)
        };
        self.sides(total(&self.rows) > total(&self.columns))
    }

    /// The sides as a plan has them.
    #[inline]
    fn planned(&self, parents: &[u16]) -> [Range<usize>; 2] {
        let root = parents.len() as u16;
        self.sides(parents[self.rows.clone()].iter().fold(false, |any, &up| any | (up == root)))
    }
}

/// The blocks of two classes' successors, of which the first has `rows`.
#[inline]
pub fn blocks(left: &[Run], right: &[Run], rows: usize) -> impl Iterator<Item = Block> {
    let (mut i, mut j, mut row, mut column) = (0, 0, 0, rows);
    std::iter::from_fn(move || {
        loop {
            let (a, b) = (left.get(i)?, right.get(j)?);
            let (rows, columns) =
                (row..row + a.length as usize, column..column + b.length as usize);
            if a.group <= b.group {
                (i, row) = (i + 1, rows.end);
            }
            if b.group <= a.group {
                (j, column) = (j + 1, columns.end);
            }
            if a.group == b.group {
                return Some(Block { rows, columns });
            }
        }
    })
}

/// Hangs every node that has mass from the root, which is where a first plan starts.
#[inline]
pub fn hang_from_root<A: Amount>(basis: &mut Basis<A>) {
    let root = basis.parents.len() as u16;
    for (parent, flow) in basis.parents.iter_mut().zip(&*basis.flows) {
        *parent = root + u16::from(*flow == A::default());
    }
}

/// What rounding can do to a saving, in a problem of so many nodes.
#[inline]
pub fn rounding(nodes: usize) -> f64 {
    f64::from(nodes as u32) * (f64::EPSILON / 2.0)
}

/// How a block's plan stands once it is optimised.
#[derive(Clone, Copy, Debug)]
pub struct Verdict<A> {
    /// What the cheapest edge outside the plan would add for each unit moved. Below minus the
    /// accepted saving only if rounding stalled the simplex.
    pub reduced_cost: A,
    pub pivots: usize,
}

#[cfg(test)]
mod tests;
