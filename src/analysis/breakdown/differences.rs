//! Causes by what tells two runs apart.

use super::tally::{Tally, Words};
use super::{CauseKind, Ending, Pair, Split};
use crate::analysis::causes::rate_key;
use crate::model::{Model, Naming, State};
use crate::sorting::Sorting;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Subject<'a> {
    Labels([&'a str; 2]),
    /// Two exit rates, or all of them where commands can tell them apart.
    Rates(Option<[u64; 2]>),
    /// The state that stops.
    Stop(usize),
}

fn sorted<T: Ord>(mut two: [T; 2]) -> [T; 2] {
    two.order();
    two
}

pub fn split(model: &Model, endings: &[Ending], has_commands: bool) -> Split {
    let both = |(s, t): Pair| [s, t].map(|state| &*model.states[state]);
    let mut tally = Tally::new();
    for ending in endings {
        let (states, (s, t)) = (both(ending.states), ending.states);
        let rates = || sorted(states.map(|state| rate_key(state.rate.value())));
        let subject = match ending.kind {
            CauseKind::Stopping => Subject::Stop(if states[0].is_absorbing() { s } else { t }),
            CauseKind::Rates => Subject::Rates((!has_commands).then(rates)),
            _ => Subject::Labels(sorted(states.map(|state| &*state.label))),
        };
        tally.add(subject, ending.kind, ending.states, ending.share);
    }
    let detail = |subject: &Subject, pair: Pair| match subject {
        Subject::Rates(_) => format!("exit rate {}", exit_rates(both(pair)).join(" against ")),
        _ => String::new(),
    };
    tally.split(&|subject, pair| words(model, subject, pair), &detail)
}

fn words(model: &Model, subject: &Subject, (s, t): Pair) -> Words {
    let (naming, states) = (Naming::among(model, [s, t]), [s, t].map(|at| &*model.states[at]));
    let [first, second] = [s, t].map(|state| naming.name(state));
    let (mut lines, is_many) = (Vec::new(), model.names_by_values());
    let (title, reason) = match *subject {
        Subject::Labels(_) => {
            let is_turned = is_many && states[0].label > states[1].label;
            let [a, b] = if is_turned { [states[1], states[0]] } else { states }.map(label);
            lines = label_lines(model, states);
            let reason = match is_many {
                true => format!("one shows {a} while the other shows {b}"),
                false => format!("the labels {a} ({first}) and {b} ({second}) differ"),
            };
            (is_many.then(|| format!("{a} against {b}")), reason)
        }
        Subject::Rates(None) => {
            (Some("different exit rates".to_owned()), "their exit rates differ".to_owned())
        }
        Subject::Rates(Some(_)) => {
            let [a, b] = exit_rates(states);
            (None, format!("the exit rates {a} ({first}) and {b} ({second}) differ"))
        }
        Subject::Stop(state) => {
            let [stops, goes] = model.pair_known_as(if state == s { (s, t) } else { (t, s) });
            (None, format!("{stops} stops while {goes} goes on"))
        }
    };
    Words { title: title.unwrap_or_else(|| reason.clone()), is_code: false, reason, lines }
}

pub fn label(state: &State) -> &str {
    if state.label.is_empty() { "no label" } else { &state.label }
}

fn exit_rates(states: [&State; 2]) -> [String; 2] {
    match states.map(|state| state.rate.brief()) {
        [a, b] if a == b => states.map(|state| state.rate.to_string()),
        brief => brief,
    }
}

/// Where the text defines the propositions that count, and hold in just one of the two.
fn label_lines(model: &Model, [a, b]: [&State; 2]) -> Vec<usize> {
    let (Some(source), words) = (&model.source, &model.vocabulary) else { return Vec::new() };
    let differs = |name: &str| {
        let at = words.propositions.iter().position(|known| known == name);
        at.is_some_and(|at| a.holds.contains(&(at as u32)) != b.holds.contains(&(at as u32)))
            && words.chosen.iter().any(|chosen| chosen == name)
    };
    let defines = |line: &str| {
        let code = line.split("//").next().unwrap_or("");
        code.split(';').any(|statement| {
            let mut parts = statement.split('"');
            parts.next().is_some_and(|head| head.trim_end().ends_with("label"))
                && parts.next().is_some_and(differs)
        })
    };
    source.text.lines().zip(1..).filter(|line| defines(line.0)).map(|line| line.1).collect()
}
