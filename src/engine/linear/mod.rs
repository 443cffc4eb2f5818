//! Solves x = c + W·x, where W holds the probabilities of a chain that leaks.
//!
//! The strongly connected parts are solved one after another, each by the method that suits it.

mod elimination;
mod krylov;
mod part;
mod sparse;

use std::cell::Cell;

use part::Part;
pub use sparse::{Parts, Sparse};

use crate::pace::Pace;

const OUTSIDE: u32 = u32::MAX;
/// Once one part has this share of the rows, later weights count as one part without a search. The
/// few other rows then need a leak, or a cycle among them could never be left.
const NEARLY_ALL: f64 = 0.95;
const LEAST_LEAK: f64 = 1e-10;

#[derive(Default)]
pub struct System {
    pub weights: Sparse,
    /// 1 minus each row's sum, without the cancellation.
    pub leaks: Vec<f64>,
    parts: Parts,
    /// Kept from solve to solve, since fresh memory is slow.
    spare: Cell<Part>,
}

impl System {
    /// Call this once the weights and leaks are complete.
    pub fn find_parts(&mut self) {
        let largest = self.parts.iter().map(<[u32]>::len).max().unwrap_or(0);
        let is_one = largest as f64 >= NEARLY_ALL * self.leaks.len() as f64;
        self.parts = match is_one && self.leaks.iter().all(|&leak| leak > LEAST_LEAK) {
            true => Parts::whole(self.leaks.len()),
            false => self.weights.parts(),
        };
    }

    pub fn parts(&self) -> &Parts {
        &self.parts
    }

    /// Replaces the constants in `x` by the solution. A row that is not `free` stays at its
    /// constant. Returns whether every residual is within `target`, or no more than rounding.
    pub async fn solve(&self, free: &[bool], x: &mut [f64], target: f64, pace: &Pace) -> bool {
        let (mut local, mut solved) = (Local::new(self, free), true);
        for members in self.parts.iter() {
            if let [only] = *members {
                let row = only as usize;
                if free[row] {
                    let constant = std::mem::take(&mut x[row]);
                    x[row] = (constant + self.weights.dot(row, x)) / self.exit(row);
                }
                continue;
            }
            local.extract(members, |row, exit, inside| {
                let outside = self.weights.row(row).filter(|&(to, _)| inside[to] == OUTSIDE);
                outside.fold(x[row], |sum, (to, weight)| sum + weight * x[to]) / exit
            });
            solved &= local.part.solve(false, target, pace).await;
            local.release(|row, value| x[row] = value);
        }
        pace.tick(self.weights.entries()).await;
        solved
    }

    /// Replaces the distribution `x` by the expected visits to each row of a run that starts so.
    /// A run ends at a row that is not `free`.
    pub async fn visits(&self, free: &[bool], x: &mut [f64], target: f64, pace: &Pace) -> bool {
        let (mut local, mut solved) = (Local::new(self, free), true);
        for members in self.parts.iter().rev() {
            local.extract(members, |row, _, _| x[row]);
            if local.rows.len() > 1 {
                solved &= local.part.solve(true, target, pace).await;
            }
            for (&row, &arrivals) in local.rows.iter().zip(&local.part.x) {
                x[row] = arrivals / self.exit(row);
                for (to, weight) in self.weights.row(row) {
                    x[to] += if local.places[to] == OUTSIDE { weight * x[row] } else { 0.0 };
                }
            }
            local.release(|_, _| ());
        }
        pace.tick(self.weights.entries()).await;
        solved
    }

    /// The probability that a step from `row` does not come straight back, however small.
    #[inline]
    fn exit(&self, row: usize) -> f64 {
        let away = self.weights.row(row).map(|(to, weight)| if to == row { 0.0 } else { weight });
        away.fold(self.leaks[row], |sum, weight| sum + weight).max(f64::MIN_POSITIVE)
    }
}

/// The free rows of one part, numbered among themselves.
struct Local<'a> {
    system: &'a System,
    free: &'a [bool],
    rows: Vec<usize>,
    places: Vec<u32>,
    part: Part,
}

impl<'a> Local<'a> {
    fn new(system: &'a System, free: &'a [bool]) -> Self {
        let places = vec![OUTSIDE; free.len()];
        Self { system, free, rows: Vec::new(), places, part: system.spare.take() }
    }

    /// `constant` is told a row, its exit probability, and the place of every row in the part.
    fn extract(&mut self, members: &[u32], constant: impl Fn(usize, f64, &[u32]) -> f64) {
        let Self { system, free, rows, places, part } = self;
        rows.clear();
        rows.extend(members.iter().map(|&row| row as usize).filter(|&row| free[row]));
        (0..).zip(&*rows).for_each(|(place, &row)| places[row] = place);
        part.weights.clear();
        part.leaks.clear();
        part.x.clear();
        for &row in &*rows {
            let (mut leak, mut inside) = (system.leaks[row], 0.0);
            for (to, weight) in system.weights.row(row) {
                if places[to] == OUTSIDE {
                    leak += weight;
                } else if to != row {
                    inside += weight;
                    part.weights.push(places[to], weight);
                }
            }
            let exit = (leak + inside).max(f64::MIN_POSITIVE);
            part.weights.scale_open_row(1.0 / exit);
            part.weights.end_row();
            part.leaks.push(leak / exit);
            part.x.push(constant(row, exit, places));
        }
    }

    fn release(&mut self, mut keep: impl FnMut(usize, f64)) {
        for (&row, &value) in self.rows.iter().zip(&self.part.x) {
            keep(row, value);
            self.places[row] = OUTSIDE;
        }
    }
}

impl Drop for Local<'_> {
    fn drop(&mut self) {
        self.system.spare.set(std::mem::take(&mut self.part));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pace::finish;

    /// A lazy fair walk on a grid with so many sides, which stops past either end of the first.
    /// Along the others it goes round.
    fn walk(length: usize, sides: u32) -> System {
        let (mut system, step) = (System::default(), 0.25 / f64::from(sides));
        for at in 0..length.pow(sides) {
            let mut leak = 0.0;
            system.weights.push(at as u32, 0.5);
            for stride in (0..sides).map(|side| length.pow(side)) {
                let place = at / stride % length;
                for next in [place + length - 1, place + length + 1] {
                    if stride == 1 && next / length != 1 {
                        leak += step;
                    } else {
                        let to = at - place * stride + next % length * stride;
                        system.weights.push(to as u32, step);
                    }
                }
            }
            system.weights.end_row();
            system.leaks.push(leak);
        }
        system.find_parts();
        system
    }

    #[test]
    fn solves_the_gamblers_ruin_in_every_shape_of_part() {
        for (length, sides) in [(5, 1), (70, 1), (3000, 1), (40, 2), (6, 4)] {
            let system = walk(length, sides);
            let (free, step) = (vec![true; system.leaks.len()], 0.25 / f64::from(sides));
            let wins = |at| if at % length == length - 1 { step } else { 0.0 };
            let mut x: Vec<f64> = (0..free.len()).map(wins).collect();
            // The walk is symmetric, so its visits meet the same equations.
            let mut visits = x.clone();
            assert!(finish(async |pace| system.solve(&free, &mut x, 1e-15, pace).await));
            assert!(finish(async |pace| system.visits(&free, &mut visits, 1e-15, pace).await));
            for (at, found) in x.iter().enumerate().chain(visits.iter().enumerate()) {
                let want = (at % length + 1) as f64 / (length + 1) as f64;
                assert!((found - want).abs() < 1e-9, "{found} against {want}");
            }
        }
    }
}
