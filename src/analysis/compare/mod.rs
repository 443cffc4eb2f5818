//! Two models side by side, as one chain.

mod joint_labels;

use joint_labels::JointLabels;

use crate::engine::{Interval, QUICK_CLASSES, Solver};
use crate::error::{Result, quoted};
use crate::model::labels::LabelMetric;
use crate::model::{Ctmc, Model, Time};
use crate::pace::{self, Pace};

/// What [`Solver::compare`] finds.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Comparison {
    /// A state of the first model, its counterpart in the second, and their distance.
    pub pairs: Vec<(usize, usize, Interval)>,
    /// The same for the initial states, if each model has exactly one.
    pub initial: Option<(usize, usize, Interval)>,
    /// Where the models disagree on how to measure, such as in their label distances.
    pub warnings: Vec<String>,
}

impl Solver {
    /// How far each state of `a` is from its counterpart in `b`: the state with the same values if
    /// both models have the same variables, or else the one with the same name.
    ///
    /// Labels match by name. The discount, the rate term and the distances between the labels of
    /// `a` are those of `a`; `b` adds the distances of the labels that only it has. Graded labels
    /// are graded over the propositions and variables that count in either model.
    pub fn compare(&mut self, a: &Model, b: &Model) -> Result<Comparison> {
        pace::finish(async |pace| self.compare_paced(a, b, pace).await)
    }

    pub(crate) async fn compare_paced(
        &mut self,
        a: &Model,
        b: &Model,
        pace: &Pace,
    ) -> Result<Comparison> {
        let counterparts = a.counterparts(b).of.into_iter().enumerate();
        let pairs: Vec<_> = counterparts.filter_map(|(s, t)| Some((s, t?))).collect();
        self.compare_chosen(a, b, &pairs, pace).await
    }

    /// The same for these pairs of a state of `a` and one of `b`.
    pub(crate) async fn compare_chosen(
        &mut self,
        a: &Model,
        b: &Model,
        pairs: &[(usize, usize)],
        pace: &Pace,
    ) -> Result<Comparison> {
        let (first, starts) = (a.state_count(), a.only_initial_state().zip(b.only_initial_state()));
        let asked: Vec<_> =
            pairs.iter().copied().chain(starts).map(|(s, t)| (s, first + t)).collect();
        let found = self.chosen_pairs(&side_by_side(a, b)?, &asked, QUICK_CLASSES, pace).await?;
        let mut pairs: Vec<_> =
            asked.into_iter().zip(found).map(|((s, t), at)| (s, t - first, at)).collect();
        let initial = starts.and_then(|_| pairs.pop());
        Ok(Comparison { pairs, initial, warnings: disagreements(a, b)? })
    }
}

/// The states of `a`, then those of `b`. Beside a model in continuous time, a step of one in
/// discrete time is a wait with rate 1.
pub(crate) fn side_by_side(a: &Model, b: &Model) -> Result<Ctmc> {
    let joint = JointLabels::new(a, b)?;
    let all = a.labels().chain(joint.of_b.iter().map(|label| &**label));
    let (metric, labels) = LabelMetric::number(&joint.distances, all);
    let chains = [a.chain(), b.chain()];
    let mut both = chains[0].emptied();
    both.metric = metric;
    if a.time != b.time {
        both.time = Time::Continuous;
    }
    for chain in &chains {
        let first = both.state_count();
        for state in 0..chain.state_count() {
            let next = chain.row(state).map(|(to, probability)| ((first + to) as u32, probability));
            both.push(labels[first + state], chain.rates[state], next);
        }
    }
    Ok(both)
}

/// Where the two models disagree on how to measure, and what was made of it.
pub(crate) fn disagreements(a: &Model, b: &Model) -> Result<Vec<String>> {
    let mut found = Vec::from_iter(JointLabels::new(a, b)?.conflict());
    if a.time != b.time {
        found.push(
            "one model is in discrete time and one in continuous time; a step counts as a wait \
             with rate 1"
                .to_owned(),
        );
    }
    if a.time_unit != b.time_unit && !a.time_unit.is_empty() && !b.time_unit.is_empty() {
        let [a, b] = [a, b].map(|model| quoted(&model.time_unit));
        found.push(format!(
            "the models count time in {a} and in {b}; rates are taken as they stand"
        ));
    }
    let measure = |model: &Model| match model.horizon() {
        Some(horizon) => (horizon, None),
        None => (model.discount.value(), Some(model.rate_term)),
    };
    if measure(a) != measure(b) {
        let what =
            if a.horizon().or(b.horizon()).is_some() { "horizon" } else { "discount or rate term" };
        found.push(format!("the models differ in {what}; the first decides"));
    }
    Ok(found)
}
