//! BiCGSTAB, preconditioned by an elimination that keeps only its pivots.
//!
//! That elimination is exact along a line of pairs, which is how two coupled runs mostly move. In
//! Eisenstat's form, a product with it costs no more than a sweep.

use super::Sparse;
use crate::pace::Pace;

/// A smaller pivot is lost in the rounding of its subtraction.
const LEAST_PIVOT: f64 = 1e-12;

/// The weights before and after the diagonal, each row divided by its pivot.
#[derive(Default)]
pub struct Krylov {
    lower: Sparse,
    upper: Sparse,
    inverse_pivots: Vec<f64>,
    vectors: [Vec<f64>; 7],
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums, since one would make each addition wait for the last.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let add = |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| {
        std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane])
    };
    let sums = a.iter().zip(b).fold([0.0; 4], add);
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

fn add(to: &mut [f64], factor: f64, from: &[f64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to += factor * from);
}

impl Krylov {
    /// `weights` has no entry on its diagonal.
    pub fn begin(&mut self, weights: &Sparse) {
        let Self { lower, upper, inverse_pivots, .. } = self;
        lower.clear();
        upper.clear();
        inverse_pivots.clear();
        for row in 0..weights.len() {
            let mut returning = 0.0;
            for (column, weight) in weights.row(row) {
                if column > row {
                    upper.push(column as u32, weight);
                } else {
                    lower.push(column as u32, weight);
                    let back = upper.row(column).map(|(to, back)| f64::from(to == row) * back);
                    returning += weight * back.sum::<f64>();
                }
            }
            let inverse = (1.0 - returning).max(LEAST_PIVOT).recip();
            inverse_pivots.push(inverse);
            for side in [&mut *lower, &mut *upper] {
                side.scale_open_row(inverse);
                side.end_row();
            }
        }
    }

    /// Writes the preconditioned product with `vector`, and the change of the solution behind it.
    fn apply(&self, vector: &[f64], image: &mut [f64], change: &mut [f64]) {
        for row in (0..vector.len()).rev() {
            change[row] = vector[row] + self.upper.dot(row, change);
        }
        for (row, inverse) in self.inverse_pivots.iter().enumerate() {
            image[row] = vector[row] + (inverse - 2.0) * change[row] + self.lower.dot(row, image);
        }
        add(image, 1.0, change);
    }

    /// The preconditioned residual of `x`.
    fn residual(&self, constants: &[f64], x: &[f64], residual: &mut [f64]) {
        for (row, inverse) in self.inverse_pivots.iter().enumerate() {
            let onward = self.lower.dot(row, x) + self.upper.dot(row, x);
            residual[row] =
                inverse * (constants[row] - x[row]) + onward + self.lower.dot(row, residual);
        }
    }

    /// Whether the plain residual behind a preconditioned one is below `target`.
    fn is_within(&self, residual: &[f64], target: f64) -> bool {
        let mut rows = self.inverse_pivots.iter().zip(residual).enumerate();
        rows.all(|(row, (inverse, own))| {
            (own - self.lower.dot(row, residual)).abs() < target * inverse
        })
    }

    /// Runs up to `steps` steps, and keeps the result only if it lowers the residual.
    pub async fn improve(
        &mut self,
        constants: &[f64],
        x: &mut [f64],
        steps: usize,
        target: f64,
        pace: &Pace,
    ) {
        let mut vectors = std::mem::take(&mut self.vectors);
        vectors.iter_mut().for_each(|vector| vector.resize(x.len(), 0.0));
        let [mut residual, mut along, mut across, mut change, mut shadow, mut direction, mut found] =
            vectors;
        self.residual(constants, x, &mut residual);
        shadow.copy_from_slice(&residual);
        direction.copy_from_slice(&residual);
        found.copy_from_slice(x);
        let before = dot(&shadow, &shadow);
        let mut rho = before;
        for _ in 0..steps {
            self.apply(&direction, &mut along, &mut change);
            let alpha = rho / dot(&shadow, &along);
            if !alpha.is_finite() {
                break;
            }
            add(&mut found, alpha, &change);
            add(&mut residual, -alpha, &along);
            self.apply(&residual, &mut across, &mut change);
            let omega = dot(&across, &residual) / dot(&across, &across);
            if !omega.is_normal() {
                break;
            }
            add(&mut found, omega, &change);
            add(&mut residual, -omega, &across);
            if self.is_within(&residual, target / 2.0) {
                break;
            }
            let previous = std::mem::replace(&mut rho, dot(&shadow, &residual));
            let beta = rho / previous * alpha / omega;
            for ((direction, residual), along) in direction.iter_mut().zip(&residual).zip(&along) {
                *direction = residual + beta * (*direction - omega * along);
            }
            pace.tick(3 * (self.lower.entries() + self.upper.entries())).await;
        }
        self.residual(constants, &found, &mut residual);
        if dot(&residual, &residual) < before {
            x.copy_from_slice(&found);
        }
        self.vectors = [residual, along, across, change, shadow, direction, found];
    }
}
