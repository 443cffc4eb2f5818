//! The simplex on a pool of problems: price them all, then pivot those that can gain.

use std::hint::select_unpredictable;

use super::{Basis, Batch, POOL, Pool, Problem, ROOM, Report};
use crate::engine::transport::{Block, Simplex, rounding};

/// More pivots than any of these problems needs, unless it cycles.
const PATIENCE: usize = 64;

/// For each column, the costs of its edges.
type Table<const ROWS: usize> = [[f64; ROWS]; ROOM];

/// A problem in hand, and what its last pricing found.
#[derive(Clone, Default)]
pub struct Task {
    problem: Problem,
    pivots: usize,
    /// What the cheapest edge of each row would add for each unit moved, and the least of those.
    reduced: [f64; ROOM],
    least: f64,
    column_potentials: [f64; ROOM],
    /// The pivot under way: the new edge from its lower end, the node whose edge ran empty, and
    /// the mass that went round.
    entering: (usize, usize),
    leaving: usize,
    moved: f64,
}

#[inline(never)]
pub fn optimise<const ROWS: usize, const COLUMNS: usize>(
    batch: Batch,
    plans: Basis<f64>,
    totals: &mut [f64],
    ties: f64,
    pool: &mut Pool,
) -> Report {
    let Batch { row_keys, columns, problems, column_keys, costs } = batch.shaped::<ROWS, COLUMNS>();
    let (worthwhile, patience) = (-(ties + rounding(ROWS + columns)), pool.patience());
    pool.tasks.resize(POOL, Task::default());
    pool.costs.resize(pool.costs.len().max(POOL * ROOM * ROWS), 0.0);
    let mut plans = Basis { parents: &mut plans.parents[..plans.flows.len()], flows: plans.flows };
    let tasks = &mut pool.tasks[..POOL];
    let tables = &mut pool.costs.as_chunks_mut::<ROWS>().0.as_chunks_mut::<ROOM>().0[..POOL];
    // Sets of places in the pool.
    let (mut busy, mut waiting, mut report) = (0, problems.iter(), Report::default());
    loop {
        for (place, &problem) in members(!busy).zip(&mut waiting) {
            for (column, &key) in tables[place].iter_mut().zip(problem.keys(columns, column_keys)) {
                *column = std::array::from_fn(|row| costs.between(row_keys[row], key));
            }
            (tasks[place].problem, tasks[place].pivots) = (problem, 0);
            busy |= 1 << place;
        }
        if busy == 0 {
            return report;
        }
        for place in members(std::mem::take(&mut busy)) {
            let task = &mut tasks[place];
            let plan = task.problem.plan(ROWS, columns, &mut plans);
            totals[task.problem.place as usize] = task.price(&tables[place], plan);
            busy |= Places::from(task.least < worthwhile) << place;
        }
        for place in members(busy) {
            let (task, table) = (&mut tasks[place], &tables[place]);
            let plan = task.problem.plan(ROWS, columns, &mut plans);
            report.changed += u64::from(task.pivots == 0);
            if task.pivots < patience {
                task.move_mass(table, plan);
            } else {
                let alone = Batch { problems: &[task.problem], ..batch };
                let saving = finish(&mut pool.simplex, table.as_flattened(), ROWS, plan, ties);
                (report.saving, busy) = (report.saving.max(saving), busy & !(1 << place));
                alone.cost_each(Basis { flows: plans.flows, parents: plans.parents }, totals);
            }
        }
        for place in members(busy) {
            let Task { problem, entering: (first, other), leaving, moved, .. } = tasks[place];
            problem.plan(ROWS, columns, &mut plans).turn(first, other, leaving, moved);
        }
    }
}

/// One bit for each place in the pool.
type Places = u32;

#[inline(always)]
fn members(mut set: Places) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize % POOL);
        set &= set.wrapping_sub(1);
        first
    })
}

impl Pool {
    fn patience(&self) -> usize {
        #[cfg(test)]
        if self.impatient {
            return 1;
        }
        PATIENCE
    }
}

/// Hands a problem to the general simplex, which does not cycle. Returns what is left to save.
#[cold]
fn finish(
    simplex: &mut Simplex<f64>,
    costs: &[f64],
    rows: usize,
    mut plan: Basis<f64>,
    ties: f64,
) -> f64 {
    let nodes = plan.parents.len();
    let keys: Vec<usize> = (0..rows).chain((0..nodes - rows).map(|column| column * rows)).collect();
    let (block, accepted) = (Block { rows: 0..rows, columns: rows..nodes }, ties + rounding(nodes));
    let verdict = simplex.optimise(&block, &mut plan, &keys, |key| costs[key], accepted);
    if verdict.reduced_cost < -accepted { -verdict.reduced_cost } else { 0.0 }
}

/// Joins what `step` gives for each row on the way from every row up to the first. `step` is told
/// a row, the column above it, and the row above that.
#[inline(always)]
fn along_paths<T: Copy + Default, const ROWS: usize>(
    parents: &[u16],
    step: impl Fn(usize, usize, usize) -> T,
    join: impl Fn(T, T) -> T,
) -> [T; ROWS] {
    let (mut sums, mut above) = ([T::default(); ROWS], [0; ROWS]);
    for row in 1..ROWS {
        let column = parents[row] as usize;
        above[row] = (parents[column] as usize).min(ROWS - 1);
        sums[row] = step(row, (column - ROWS) % ROOM, above[row]);
    }
    // Each round doubles the stretch that a row has summed.
    let mut stretch = 1;
    while stretch + 1 < ROWS {
        for row in 1..ROWS {
            (sums[row], above[row]) = (join(sums[row], sums[above[row]]), above[above[row]]);
        }
        stretch *= 2;
    }
    sums
}

#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

impl Task {
    /// Finds what each row's best edge would save. Returns the cost of the plan.
    #[inline(always)]
    fn price<const ROWS: usize>(
        &mut self,
        table: &Table<ROWS>,
        Basis { flows, parents }: Basis<f64>,
    ) -> f64 {
        let step =
            |row: usize, column: usize, above: usize| table[column][row] - table[column][above];
        let potentials: [f64; ROWS] = along_paths(parents, step, |a, b| a + b);
        let mut cheapest = [f64::INFINITY; ROWS];
        let of_row = |row: usize| flows[row] * table[(parents[row] as usize - ROWS) % ROOM][row];
        let (from_rows, mut from_columns) = ((1..ROWS).map(of_row).sum::<f64>(), -0.0);
        let edges = parents[ROWS..].iter().zip(&flows[ROWS..]);
        for ((costs, (&parent, flow)), potential) in
            table.iter().zip(edges).zip(&mut self.column_potentials)
        {
            from_columns += flow * costs[parent as usize];
            *potential = costs[parent as usize] - potentials[parent as usize];
            cheapest = std::array::from_fn(|row| lesser(cheapest[row], costs[row] - *potential));
        }
        let reduced: [f64; ROWS] = std::array::from_fn(|row| cheapest[row] - potentials[row]);
        self.reduced[..ROWS].copy_from_slice(&reduced);
        self.least = reduced[1..].iter().copied().fold(reduced[0], lesser);
        from_rows + from_columns
    }

    /// Sends mass along the edge that saves most and back through the tree, until an edge runs empty.
    #[inline(always)]
    fn move_mass<const ROWS: usize>(
        &mut self,
        table: &Table<ROWS>,
        Basis { flows, parents }: Basis<f64>,
    ) {
        let row = (1..ROWS)
            .fold(0, |best, row| select_unpredictable(self.reduced[row] == self.least, row, best));
        let (mut column, mut least) = (ROWS, f64::INFINITY);
        for (node, (costs, potential)) in
            (ROWS..parents.len()).zip(table.iter().zip(&self.column_potentials))
        {
            let cost = costs[row] - potential;
            (column, least) =
                (select_unpredictable(cost < least, node, column), lesser(cost, least));
        }

        // Sets of nodes, each of which stands for the edge to its parent.
        let step = |row: usize, column: usize, _| 1_u32 << row | 1 << (ROWS + column);
        let paths: [u32; ROWS] = along_paths(parents, step, |a, b| a | b);
        let (of_row, of_column) = (paths[row], paths[parents[column] as usize] | 1 << column);
        let (cycle, all_rows) = (of_row ^ of_column, (1 << ROWS) - 1);
        let losing = cycle & ((of_row & all_rows) | (of_column & !all_rows));

        let (mut least, mut last) = (u64::MAX, column);
        for (node, flow) in flows.iter().enumerate().skip(1) {
            let rank = flow.to_bits() | u64::from(losing >> node & 1).wrapping_sub(1);
            (least, last) = select_unpredictable(rank < least, (rank, node), (least, last));
        }
        let moved = f64::from_bits(least);
        let changes = [0.0, moved, -moved, 0.0];
        for (node, flow) in flows.iter_mut().enumerate().skip(1) {
            *flow += changes[((cycle >> node & 1) + (losing >> node & 1)) as usize];
        }
        self.entering = select_unpredictable(last < ROWS, (row, column), (column, row));
        (self.leaving, self.moved, self.pivots) = (last, moved, self.pivots + 1);
    }
}
