//! The selected pair and its distance.

use yew::prelude::*;

use super::finder::Finder;
use super::notable;
use crate::model::Naming;
use crate::model::number::shortest;
use crate::ui::command::Sender;
use crate::ui::part::part;
use crate::ui::state::{Page, Shows};
use crate::ui::widgets::controls::flag;
use crate::ui::wording;

pub fn view(sender: &Sender) -> Html {
    part(sender, Shows::MODEL | Shows::PAIR, |page, sender| bar(page, sender))
}

fn bar(page: &Page, sender: &Sender) -> Html {
    let (model, states) = (page.model(), page.work.pair.map(<[usize; 2]>::from));
    let naming = Naming::among(model, states.into_iter().flatten());
    let field = |side: usize| {
        let state = states.map(|states| states[side]);
        let value = state.map(|state| naming.name(state)).unwrap_or_default();
        let title = state.map(|state| model.known_as(state)).unwrap_or_default();
        html! { <Finder {side} {value} {title} sender={sender.clone()} /> }
    };
    html! {
        <section class="pair" aria-label="Selected pair">
            <span class="word">{ "Distance" }</span>
            <div class="of">{ "δ(" }{ field(0) }{ "," }{ field(1) }{ ") =" }</div>
            { part(sender, Shows::PANEL | Shows::LIVE_DISTANCES, |page, _| distance(page)) }
            { notable::view(sender) }
            { for states.and_then(|states| rest(page, &naming, states)) }
        </section>
    }
}

/// What the fields leave out of the two valuations.
fn rest(page: &Page, naming: &Naming, states: [usize; 2]) -> Option<Html> {
    let (model, shared) = (page.model(), naming.shared());
    let states = states.map(|state| &model.states[state]);
    if states.iter().all(|state| state.valuation.is_empty()) {
        return None;
    }
    let start = match states.map(|state| state.initial) {
        [true, true] => "Both are initial. ",
        [true, false] => "The first is the initial state. ",
        [false, true] => "The second is the initial state. ",
        [false, false] => "",
    };
    let shared =
        if shared.is_empty() { "In full".to_owned() } else { format!("Both have {shared}") };
    Some(html! {
        <details>
            <summary>{ format!("{start}{shared}") }</summary>
            for state in states {
                <p>
                    <b>{ state.mention() }</b>
                    { format!(": {}", model.describe_valuation(state)) }
                    if !state.label.is_empty() { { format!("; label {}", state.label) } }
                </p>
            }
        </details>
    })
}

fn distance(page: &Page) -> Html {
    let found = page.pair_distance();
    let value = found.map(|(interval, _)| interval.distance);
    let change = page.drag.as_ref().and_then(|drag| Some(value? - drag.distance?));
    let verdict = match value {
        Some(0.0) => "bisimilar".to_owned(),
        Some(1.0) => "nothing in common".to_owned(),
        _ => page.span(),
    };
    let shown = match found {
        Some((interval, _)) => wording::interval(interval, page.shown_tolerance()),
        None if page.work.pair.is_some() => "…".to_owned(),
        None => "–".to_owned(),
    };
    let error = found.map_or(0.0, |(interval, _)| interval.error_bound());
    let exact = value.map(shortest);
    html! {
        <>
            <output
                id="pair-distance"
                data-value={exact.clone()}
                title={exact.filter(|_| page.drag.is_none())}
                aria-busy={flag(page.awaits_pair_distance())}
            >
                { shown }
            </output>
            if let Some(change) = change.filter(|change| change.abs() > page.settings.tolerance.max(error)) {
                <span
                    class={classes!("change", (change < 0.0).then_some("closer"))}
                    title="Since the drag began"
                >
                    { wording::change(change) }
                </span>
            } else {
                <span class="verdict">{ verdict }</span>
            }
        </>
    }
}
