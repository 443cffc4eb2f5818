//! One pair's distance as one parameter moves.

use crate::engine::{Interval, QUICK_CLASSES, Solver};
use crate::error::{Result, bail, quoted};
use crate::model::number::round_to;
use crate::model::{Model, Parameter, labels, row};
use crate::pace::{self, Pace};
use crate::sorting::Sorting;

impl Solver {
    /// The distance of a pair at each of `values` for one parameter.
    ///
    /// Where a constant changes which states there are, the pair is found again by its valuations.
    pub fn sweep(
        &mut self,
        model: &Model,
        pair: (usize, usize),
        parameter: &Parameter,
        values: &[f64],
    ) -> Result<Vec<Interval>> {
        pace::finish(async |pace| self.sweep_paced(model, pair, parameter, values, pace).await)
    }

    pub(crate) async fn sweep_paced(
        &mut self,
        model: &Model,
        pair: (usize, usize),
        parameter: &Parameter,
        values: &[f64],
        pace: &Pace,
    ) -> Result<Vec<Interval>> {
        model.at(pair.0.max(pair.1))?;
        let mut distances = Vec::with_capacity(values.len());
        for &value in values {
            let (changed, pair) = vary(model, pair, parameter, value, pace).await?;
            distances.push(self.one_pair(&changed, pair, pace).await?);
        }
        Ok(distances)
    }

    /// A sweep over [`sweep_values`], without those that the model refuses.
    pub(crate) async fn sweep_curve(
        &mut self,
        model: &Model,
        pair: (usize, usize),
        parameter: &Parameter,
        count: usize,
        pace: &Pace,
    ) -> Result<Vec<(f64, Interval)>> {
        model.at(pair.0.max(pair.1))?;
        let mut curve = Vec::new();
        for value in sweep_values(model, parameter, count)? {
            if let Ok((changed, pair)) = vary(model, pair, parameter, value, pace).await {
                curve.push((value, self.one_pair(&changed, pair, pace).await?));
            }
        }
        Ok(curve)
    }

    pub(super) async fn one_pair(
        &mut self,
        model: &Model,
        pair: (usize, usize),
        pace: &Pace,
    ) -> Result<Interval> {
        Ok(self.chosen_pairs(&model.chain(), &[pair], QUICK_CLASSES, pace).await?[0])
    }
}

/// The model with one parameter changed, and where the pair is in it.
pub(super) async fn vary(
    model: &Model,
    (s, t): (usize, usize),
    parameter: &Parameter,
    value: f64,
    pace: &Pace,
) -> Result<(Model, (usize, usize))> {
    let changed = model.with(parameter, value, pace).await?;
    if !matches!(parameter, Parameter::Constant(_)) {
        return Ok((changed, (s, t)));
    }
    let find = |state: usize| -> Result<usize> {
        let state = model.at(state)?;
        match changed.states.iter().position(|other| other.valuation == state.valuation) {
            Some(found) => Ok(found),
            None => bail!(
                "state {} cannot be reached once the {} is {value}",
                quoted(&state.name),
                model.describe(parameter)
            ),
        }
    };
    let pair = (find(s)?, find(t)?);
    Ok((changed, pair))
}

/// The lowest and highest value that a parameter can take, or come arbitrarily close to.
pub(super) fn range(model: &Model, parameter: &Parameter) -> Result<(f64, f64)> {
    let current = model.value(parameter)?;
    let (low, high) = match *parameter {
        Parameter::Discount | Parameter::RateWeight => (0.0, 1.0),
        Parameter::ExitRate(s) if model.at(s)?.is_absorbing() => {
            bail!("state {} is absorbing, and has no rate", quoted(&model.at(s)?.name))
        }
        Parameter::ExitRate(_) | Parameter::EdgeRate(..) | Parameter::Horizon => (0.0, f64::MAX),
        Parameter::Probability(s, t) if row::can_move(model.at(s)?, t) => {
            (0.0, row::headroom(model.at(s)?, t))
        }
        Parameter::LabelDistance(ref a, ref b) if a != b => {
            let given = &model.label_distances;
            let mut others: Vec<&String> = given.iter().flat_map(|entry| &entry.labels).collect();
            others.order();
            others.dedup();
            others.into_iter().filter(|&c| c != a && c != b).fold((0.0, 1.0), |(low, high), c| {
                let [to_a, to_b] = [a, b].map(|end| labels::distance(given, end, c).value());
                ((to_a - to_b).abs().max(low), (to_a + to_b).min(high))
            })
        }
        Parameter::Probability(..) | Parameter::LabelDistance(..) => (current, current),
        Parameter::Constant(_) => (f64::MIN, f64::MAX),
    };
    Ok((low.min(current), high.max(current)))
}

/// About `count` ascending values worth plotting, with the current one among them.
pub(crate) fn sweep_values(model: &Model, parameter: &Parameter, count: usize) -> Result<Vec<f64>> {
    let (current, (low, high)) = (model.value(parameter)?, range(model, parameter)?);
    let value = |at: usize| {
        let share = at as f64 / (count.max(2) - 1) as f64;
        match *parameter {
            Parameter::Discount => (at + 1) as f64 / count as f64,
            Parameter::RateWeight => (at + 1) as f64 / (count + 1) as f64,
            Parameter::Probability(..) | Parameter::LabelDistance(..) => low + share * (high - low),
            _ if current != 0.0 => round_to(current * 10_f64.powf(2.0 * share - 1.0), 4),
            Parameter::EdgeRate(s, _) if !model.states[s].is_absorbing() => {
                share * model.states[s].rate.value()
            }
            _ => share,
        }
    };
    let mut values: Vec<f64> =
        (0..count).map(|at| round_to(value(at), 12).clamp(low, high)).collect();
    values.retain(|&value| value != 0.0 || !matches!(parameter, Parameter::ExitRate(_)));
    values.order_by(f64::total_cmp);
    // The current value takes the place of the nearest, unless that would cost the curve an end.
    let away = |at: &usize| (values[*at] - current).abs();
    let nearest = (0..values.len()).min_by(|a, b| away(a).total_cmp(&away(b)));
    match nearest.filter(|at| (1..count - 1).contains(at) || count == 1 || away(at) == 0.0) {
        Some(at) => values[at] = current,
        None => values.insert(values.partition_point(|&value| value < current), current),
    }
    values.dedup();
    Ok(values)
}
