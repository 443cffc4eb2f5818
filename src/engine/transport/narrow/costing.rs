//! What the plans cost as they stand.

use super::{Basis, Batch, ROOM};

#[inline(never)]
pub fn cost_each<const ROWS: usize, const COLUMNS: usize>(
    batch: Batch,
    Basis { flows, parents }: Basis<f64>,
    totals: &mut [f64],
) {
    let Batch { row_keys, columns, problems, column_keys, costs } = batch.shaped::<ROWS, COLUMNS>();
    let mut plans = Basis { parents: &mut parents[..flows.len()], flows };
    // A pair without a plan reads any cost, which is not used.
    let mut left = [0; ROOM];
    left[..ROWS].copy_from_slice(row_keys);
    for problem in problems {
        let right = problem.keys(ROOM, column_keys);
        let Basis { flows, parents } = problem.plan(ROWS, columns, &mut plans);
        // One sum: for two, the compiler moves the costs into vectors, which takes longer.
        let mut sum = -0.0;
        for (node, &key) in (ROWS..).zip(&right[..columns]) {
            sum += flows[node] * costs.between(left[parents[node] as usize % ROOM], key);
        }
        for row in 1..ROWS {
            let column = (parents[row] as usize).wrapping_sub(ROWS) % ROOM;
            sum += flows[row] * costs.between(left[row], right[column]);
        }
        totals[problem.place as usize] = sum;
    }
}
