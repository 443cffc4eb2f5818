//! First plans: fill the cheapest edge that is left, again and again.

use std::hint::select_unpredictable;

use wide::f32x4;

use super::{Basis, Batch, POOL, Pool, Problem, ROOM};

const LANES: usize = 4;
/// The last bits of a cost hold its column and row, so that one minimum finds both.
const PLACE: u32 = (ROOM * ROOM - 1) as u32;
const SPENT: f32 = f32::INFINITY;
const NODES: usize = 2 * ROOM;

/// A plan in the making.
#[derive(Clone, Default)]
pub struct Draft {
    /// For each column, the costs of its edges with their places.
    ranks: [[[f32; LANES]; ROOM / LANES]; ROOM],
    /// For each row, [`SPENT`] or its negative. A cost can be below 0.
    tolls: [[f32; LANES]; ROOM / LANES],
    flows: [f64; NODES],
    parents: [u16; NODES],
    /// The rows and columns that have no parent yet, one bit for each.
    open: u32,
}

#[inline(never)]
pub fn start<const ROWS: usize, const COLUMNS: usize>(
    batch: Batch,
    mut plans: Basis<f64>,
    masses: impl Fn(&Problem, (&mut [f64], &mut [f64])),
    pool: &mut Pool,
) {
    let batch = batch.shaped::<ROWS, COLUMNS>();
    let (columns, nodes) = (batch.columns, ROWS + batch.columns);
    pool.drafts.resize(POOL, Draft::default());
    for problems in batch.problems.chunks(POOL) {
        let drafts = &mut pool.drafts[..problems.len()];
        for (draft, problem) in drafts.iter_mut().zip(problems) {
            draft.rank::<ROWS>(batch, problem.keys(columns, batch.column_keys));
            masses(problem, draft.flows[..nodes].split_at_mut(ROWS));
            draft.open = (1 << nodes) - 1;
        }
        for _ in 2..nodes {
            drafts.iter_mut().for_each(|draft| draft.fill_cheapest::<ROWS>(columns));
        }
        for (draft, problem) in drafts.iter().zip(problems) {
            let mut plan = problem.plan(ROWS, columns, &mut plans);
            plan.flows.copy_from_slice(&draft.flows[..nodes]);
            plan.parents.copy_from_slice(&draft.parents[..nodes]);
            let (last_row, last_column) = (draft.open.trailing_zeros(), draft.open.ilog2());
            plan.parents[last_column as usize] = last_row as u16;
            plan.turn(0, nodes, last_row as usize, 0.0);
        }
    }
}

impl Draft {
    #[inline(always)]
    fn rank<const ROWS: usize>(&mut self, batch: Batch, column_keys: &[u64]) {
        for (column, (ranks, &key)) in self.ranks.iter_mut().zip(column_keys).enumerate() {
            let edges = ranks.as_flattened_mut().iter_mut().zip(batch.row_keys);
            for (row, (rank, &row_key)) in edges.enumerate() {
                let cost = (batch.costs.between(row_key, key) as f32).to_bits();
                *rank = f32::from_bits(cost & !PLACE | (column * ROOM + row) as u32);
            }
        }
        for (part, tolls) in self.tolls[..ROWS.div_ceil(LANES)].iter_mut().enumerate() {
            *tolls =
                std::array::from_fn(|lane| if part * LANES + lane < ROWS { -SPENT } else { SPENT });
        }
    }

    /// Hangs the end of the cheapest edge that has less mass left from the other end.
    #[inline(always)]
    fn fill_cheapest<const ROWS: usize>(&mut self, columns: usize) {
        let unspent = |part: usize| {
            let ranks =
                self.ranks[1..].iter().take(columns - 1).map(|ranks| f32x4::new(ranks[part]));
            let least = ranks.fold(f32x4::new(self.ranks[0][part]), f32x4::fast_min);
            least.fast_max(f32x4::new(self.tolls[part]))
        };
        let least = (1..ROWS.div_ceil(LANES)).map(unspent).fold(unspent(0), f32x4::fast_min);
        let ([a, b, c, d], lesser) = (least.to_array(), |a: f32, b: f32| if a < b { a } else { b });
        let place = (lesser(lesser(a, b), lesser(c, d)).to_bits() & PLACE) as usize;
        let (row, column) = (place % ROOM, ROWS + place / ROOM);

        // The tree must span every node, whatever rounding leaves of the masses.
        let (is_last_row, is_last_column) =
            (self.open & ((1 << ROWS) - 1) == 1 << row, self.open >> ROWS << ROWS == 1 << column);
        let surplus = self.flows[row] - self.flows[column];
        let column_ends = is_last_row | (!is_last_column & (surplus >= 0.0));
        let (child, parent) = select_unpredictable(column_ends, (column, row), (row, column));
        let rest = self.flows[parent] - self.flows[child];
        (self.flows[parent], self.parents[child]) =
            (if rest > 0.0 { rest } else { 0.0 }, parent as u16);
        self.open &= !(1 << child);

        // The last place of either list is no node's, and takes the mark that is not needed.
        let (row, column) =
            select_unpredictable(column_ends, (ROOM - 1, place / ROOM), (row, ROOM - 1));
        self.ranks[column][..ROWS.div_ceil(LANES)].fill([SPENT; LANES]);
        self.tolls.as_flattened_mut()[row] = SPENT;
    }
}
