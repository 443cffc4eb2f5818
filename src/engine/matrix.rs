//! The distances within each group, as one square block for each.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::quotient::Quotient;

/// The bits of a key that give a place. Above them it has its class's group.
const PLACE_BITS: u32 = 36;

/// With shorter rows, the whole matrix stays in the cache.
const LONG_ROW: usize = 300;

/// Threads update it in place. Each cell has one writer, and a reader may see its old or its new
/// value: the error bound holds for both.
#[derive(Clone)]
pub struct Matrix {
    /// The cell of (s, t) is at the row key of `s` plus the column key of `t`. The last cell
    /// holds 1.
    cells: Vec<Cell>,
    row_keys: Vec<usize>,
    column_keys: Vec<usize>,
}

impl Matrix {
    /// All zero.
    pub fn new(quotient: &Quotient) -> Self {
        let (mut row_keys, mut size) = (Vec::with_capacity(quotient.class_count()), 0);
        for group in &quotient.groups {
            for _ in group.clone() {
                row_keys.push(size);
                size += group.len();
            }
        }
        let cells: Vec<Cell> = (0..=size).map(|_| Cell::default()).collect();
        cells[size].set(1.0);
        let column_keys = (0..row_keys.len()).map(|class| quotient.column_key(class)).collect();
        Self { cells, row_keys, column_keys }
    }

    /// `value` for each pair of different classes within a group.
    pub fn from_fn(quotient: &Quotient, value: impl Fn(usize, usize) -> f64) -> Self {
        let matrix = Self::new(quotient);
        for s in 0..quotient.class_count() {
            quotient.partners(s).for_each(|t| matrix.set(s, t, value(s, t)));
        }
        matrix
    }

    #[inline]
    pub fn row_key(&self, class: usize, quotient: &Quotient) -> u64 {
        self.row_keys[class] as u64 | u64::from(quotient.group_of[class]) << PLACE_BITS
    }

    #[inline]
    pub fn costs(&self) -> Costs<'_> {
        Costs(&self.cells)
    }

    /// The cells of `s` with its partners. After setting them, [`mirror`](Self::mirror) them.
    #[inline]
    pub fn row(&self, s: usize) -> &[Cell] {
        &self.cells[self.row_keys[s]..][..self.column_keys[s]]
    }

    #[inline]
    pub fn get(&self, s: usize, t: usize) -> f64 {
        self.cells[self.row_keys[s] + self.column_keys[t]].get()
    }

    pub fn set(&self, s: usize, t: usize, value: f64) {
        self.cells[self.row_keys[s] + self.column_keys[t]].set(value);
        self.cells[self.row_keys[t] + self.column_keys[s]].set(value);
    }

    /// Reads the rows of the successors of `s` from end to end, where they are long and most of each
    /// will be needed. The cache fills far sooner this way than by scattered reads.
    pub fn prefetch(&self, s: usize, quotient: &Quotient) {
        const CELLS_PER_LINE: usize = 8;
        for &next in quotient.chain.successors(s) {
            let width = quotient.groups[quotient.group_of[next as usize] as usize].len();
            if (LONG_ROW..CELLS_PER_LINE * self.column_keys[s]).contains(&width) {
                let row = self.cells[self.row_keys[next as usize]..][..width].iter();
                std::hint::black_box(row.step_by(CELLS_PER_LINE).map(Cell::get).sum::<f64>());
            }
        }
    }

    /// Copies these rows across the diagonal. There, neighbouring rows share their cache lines.
    pub fn mirror(&self, rows: Range<usize>, quotient: &Quotient) {
        let (mut first, cells) = (rows.start, &self.cells[..]);
        while first < rows.end {
            let group = &quotient.groups[quotient.group_of[first] as usize];
            let end = group.end.min(rows.end);
            for (column, t) in (0..).zip(group.start..end) {
                let below = first.max(t + 1);
                let across = &cells[self.row_keys[t] + below - group.start..];
                for (cell, key) in across.iter().zip(&self.row_keys[below..end]) {
                    cell.set(cells[key + column].get());
                }
            }
            first = end;
        }
    }
}

/// Added to the row key of a class of the same group, it cancels that group.
pub fn column_key(class: usize, quotient: &Quotient) -> u64 {
    let group = u64::from(quotient.group_of[class]) << PLACE_BITS;
    (quotient.column_key(class) as u64).wrapping_sub(group)
}

/// A key without its group.
#[inline]
pub fn place(key: u64) -> usize {
    (key % (1 << PLACE_BITS)) as usize
}

/// The cells of a matrix, by the keys of a row and a column.
#[derive(Clone, Copy)]
pub struct Costs<'a>(pub &'a [Cell]);

impl Costs<'_> {
    /// Call this before a loop, to spare each read in it a check.
    #[inline(always)]
    pub fn checked(self) -> Self {
        assert!(!self.0.is_empty());
        self
    }

    /// For any two classes. The keys of different groups add up to beyond the last cell.
    #[inline(always)]
    pub fn between(self, row: u64, column: u64) -> f64 {
        let (key, last) = (row.wrapping_add(column), self.0.len() as u64 - 1);
        self.0[select_unpredictable(key < last, key, last) as usize].get()
    }

    /// By the sum of two [places](place), within one group.
    #[inline(always)]
    pub fn at(self, place: usize) -> f64 {
        self.0[place].get()
    }
}

#[derive(Default)]
pub struct Cell(AtomicU64);

impl Clone for Cell {
    fn clone(&self) -> Self {
        Self(self.0.load(Relaxed).into())
    }
}

impl Cell {
    #[inline]
    pub fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }

    #[inline]
    pub fn set(&self, value: f64) {
        self.0.store(value.to_bits(), Relaxed);
    }
}
