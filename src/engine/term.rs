//! The part of a pair's distance that does not depend on its successors.

use wide::{f64x2, f64x4};

use crate::model::{Ctmc, RateTerm};

/// Numbers that differ by no more than this share are one number, rounded in two ways. Without
/// that, 0.1 + 0.2 against 0.3 would put two states 1 apart at discount 1.
pub const SAME_NUMBER: f64 = 16.0 * f64::EPSILON;

/// Up to this z = (high − low)/(high + low), the series below is right to the last digit.
const CLOSE_RATES: f64 = 0.5;
/// The gap is 2z/e · exp(Σ z²ᵏ/(2k(2k + 1))). These are the terms of its series in z², after z.
const SERIES: [f64; 24] = {
    let (mut terms, mut n) = ([2.0 / std::f64::consts::E; 24], 1);
    while n < terms.len() {
        let (mut sum, mut k) = (0.0, 1);
        while k <= n {
            sum += terms[n - k] / (4 * k + 2) as f64;
            k += 1;
        }
        terms[n] = sum / n as f64;
        n += 1;
    }
    terms
};

/// The total variation between exponential waiting times with these different, positive rates.
///
/// The textbook form, a difference of two powers, cancels when the rates are close.
#[inline]
fn waiting_gap(a: f64, b: f64) -> f64 {
    let (low, high) = if a < b { (a, b) } else { (b, a) };
    let short = (high - low) / high;
    let z = short / (2.0 - short);
    if z > CLOSE_RATES {
        let ratio = (low / high).max(f64::MIN_POSITIVE);
        return short * (ratio / short * ratio.ln()).exp();
    }
    // Four terms at a time, which takes a third of the time of the logarithm and its power.
    let (square, fourth) = (z * z, (z * z) * (z * z));
    let fours = SERIES.as_chunks().0.iter().rev().map(|&four| f64x4::new(four));
    let sums = fours.reduce(|sums, four| sums * (fourth * fourth) + four).unwrap_or_default();
    let [first, second, third, last] = sums.to_array();
    z * (first + (square * second + fourth * (third + square * last)))
}

/// Every rate term has the form max(floor, offset + scale·K).
#[derive(Clone, Copy, Debug, Default)]
pub struct Term {
    pub floor: f64,
    pub offset: f64,
    pub scale: f64,
    /// 1 − scale, without the cancellation.
    pub leak: f64,
}

impl Term {
    pub fn constant(value: f64) -> Self {
        Self { floor: value, offset: 0.0, scale: 0.0, leak: 1.0 }
    }

    #[inline]
    pub fn value(&self, transport: f64) -> f64 {
        let moving = self.offset + self.scale * transport;
        if moving > self.floor { moving } else { self.floor }
    }

    /// The term of a pair that moves with this probability and otherwise stays as it is, counted
    /// from one move to the next. It has the same fixed point, however lazy the pair.
    #[inline]
    pub fn per_move(self, moving: f64) -> Self {
        let Self { floor, offset, scale, leak } = self;
        let whole = leak + scale * moving;
        match moving {
            1.0.. => self,
            _ if whole == 0.0 => Self::constant(floor),
            _ => Self {
                floor,
                offset: offset / whole,
                scale: scale * moving / whole,
                leak: leak / whole,
            },
        }
    }

    /// Whether no successors can lift the pair above its floor.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.floor >= self.offset + self.scale
    }
}

/// Makes the [`Term`] of any pair of one chain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terms {
    /// Absent for total variation, which does not depend on it.
    largest_rate: Option<f64>,
    floor_per_gap: f64,
    offset_per_gap: f64,
    leak_per_gap: f64,
    /// The least that any step loses, and the rest.
    pub leak: f64,
    scale: f64,
}

impl Terms {
    pub fn new(chain: &Ctmc) -> Self {
        let discount = chain.discount;
        let largest = Some(chain.rates.iter().copied().fold(0.0, f64::max));
        let (largest_rate, floor, offset, leak_per_gap, weight) = match chain.rate_term {
            RateTerm::TotalVariation => (None, 0.0, 1.0, 1.0, 0.0),
            RateTerm::Maximum => (largest, 1.0, 0.0, 0.0, 0.0),
            RateTerm::Weighted(weight) => (largest, 0.0, weight, 0.0, weight),
        };
        Self {
            largest_rate,
            floor_per_gap: discount * floor,
            offset_per_gap: discount * offset,
            leak_per_gap: discount * leak_per_gap,
            leak: chain.leak + discount * weight,
            scale: discount * (1.0 - weight),
        }
    }

    /// How far apart two exit rates are, from 0 to 1.
    #[inline]
    pub fn gap(&self, a: f64, b: f64) -> f64 {
        match self.largest_rate {
            _ if (a - b).abs() <= SAME_NUMBER * a.max(b) => 0.0,
            None => waiting_gap(a, b),
            Some(largest) => ((a - b).abs() / largest).min(1.0),
        }
    }

    /// Whether the rates alone never give a pair a floor.
    pub fn has_no_floor(&self) -> bool {
        self.floor_per_gap == 0.0
    }

    pub fn has_same_gaps(&self, other: &Self) -> bool {
        self.largest_rate == other.largest_rate
    }

    #[inline]
    pub fn term(&self, label_distance: f64, gap: f64) -> Term {
        let (lost, rate_floor) = (self.leak_per_gap * gap, self.floor_per_gap * gap);
        let floor = if rate_floor > label_distance { rate_floor } else { label_distance };
        let (scale, leak) = (self.scale - lost, self.leak + lost);
        Term { floor, offset: self.offset_per_gap * gap, scale, leak }
    }

    /// The offsets and scales of two pairs' terms.
    #[inline]
    pub fn of_two_gaps(&self, gaps: f64x2) -> (f64x2, f64x2) {
        (self.offset_per_gap * gaps, self.scale - self.leak_per_gap * gaps)
    }

    pub fn of_pair(&self, chain: &Ctmc, s: usize, t: usize) -> Term {
        match (chain.is_absorbing(s), chain.is_absorbing(t)) {
            (true, true) => Term::constant(chain.label_distance(s, t)),
            (false, false) => {
                self.term(chain.label_distance(s, t), self.gap(chain.rates[s], chain.rates[t]))
            }
            _ => Term::constant(1.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gap_is_right_to_its_last_digits() {
        for power in -40..12 {
            let x = 1.0 - 1.0 / (1.0 + 1.7_f64.powi(power));
            let (low, x) = (1.0 - x, 1.0 - (1.0 - x));
            let want = x * (low / x * (-x).ln_1p()).exp();
            assert!((waiting_gap(low, 1.0) / want - 1.0).abs() < 4.0 * f64::EPSILON, "{x}");
        }
    }

    #[test]
    fn the_gap_is_right_at_both_ends() {
        let near = |got: f64, want: f64| assert!((got - want).abs() < 3e-16, "{got} {want}");
        near(waiting_gap(15.0, 9.0), 6.0 * 0.6_f64.sqrt() / 25.0);
        near(waiting_gap(1.0, 2.0), 0.25);
        near(waiting_gap(1.0, 1.0 + 1e-9), 1e-9 / std::f64::consts::E);
        assert!(waiting_gap(1.0, 1.0 + f64::EPSILON) > 0.0);
        assert_eq!(waiting_gap(3.0, 3.0), 0.0);
        assert_eq!(waiting_gap(1e-300, 1e300), 1.0);
        assert_eq!(waiting_gap(5e-324, 1.0), 1.0);
        (20..300).for_each(|digits| assert_eq!(waiting_gap(0.1_f64.powi(digits), 1.0), 1.0));
    }
}
