//! The causes of a distance: its endings, added up by what differs in them.

use std::collections::BTreeMap;

use super::Ending;
use crate::model::{Ctmc, Model, State};
use crate::sorting::Sorting;

/// What tells two runs apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum CauseKind {
    /// They reach states with different labels.
    Labels,
    /// They reach states with different exit rates.
    Rates,
    /// One reaches an absorbing state while the other goes on.
    Stopping,
}

/// The part of a distance that is due to two labels, two exit rates, or one stop.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Cause {
    /// What differs.
    pub kind: CauseKind,
    /// The pair of states at which it weighs most.
    pub states: (usize, usize),
    /// How much of the distance it makes up, in the distance's own unit.
    pub share: f64,
}

impl Cause {
    /// The cause as a clause, such as `the labels red (s1) and green (s4) differ`.
    pub fn describe(&self, model: &Model) -> String {
        let (Ok(s), Ok(t)) = (model.at(self.states.0), model.at(self.states.1)) else {
            return "two states of another model differ".to_owned();
        };
        let [first, second] = [s, t].map(State::mention);
        match self.kind {
            CauseKind::Labels => {
                let [a, b] = [s, t].map(|at| if at.label.is_empty() { "∅" } else { &at.label });
                format!("the labels {a} ({first}) and {b} ({second}) differ")
            }
            CauseKind::Rates => {
                let [mut a, mut b] = [s, t].map(|state| state.rate.brief());
                if a == b {
                    [a, b] = [s, t].map(|state| state.rate.to_string());
                }
                format!("the exit rates {a} ({first}) and {b} ({second}) differ")
            }
            CauseKind::Stopping => {
                let (stops, goes) =
                    if s.is_absorbing() { (first, second) } else { (second, first) };
                format!("{stops} stops while {goes} goes on")
            }
        }
    }
}

#[derive(Default)]
struct Sum {
    share: f64,
    by_pair: BTreeMap<(usize, usize), f64>,
}

/// The same for rates that differ in their last bits, as those added up from edges do.
pub fn rate_key(rate: f64) -> u64 {
    (rate.to_bits() + 0x55) >> 8
}

/// Adds up the endings that have the same two labels, the same two exit rates, or the same stop.
pub fn gather(endings: &[Ending], chain: &Ctmc, class_of: &[u32]) -> Vec<Cause> {
    let mut sums = BTreeMap::<_, Sum>::new();
    for &Ending { kind, states, share, .. } in endings {
        let [a, b] = [states.0, states.1].map(|state| match kind {
            CauseKind::Labels => u64::from(chain.labels[state]),
            CauseKind::Rates => rate_key(chain.rates[state]),
            CauseKind::Stopping => u64::from(class_of[state]),
        });
        let sum = sums.entry((kind, a.min(b), a.max(b))).or_default();
        sum.share += share;
        *sum.by_pair.entry(states).or_default() += share;
    }
    let mut causes = Vec::new();
    for ((kind, ..), Sum { share, by_pair }) in sums {
        let heaviest = by_pair.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
        causes.extend(heaviest.map(|(states, _)| Cause { kind, states, share }));
    }
    causes.order_by(|a, b| b.share.total_cmp(&a.share));
    causes
}
