//! What can be merged?

use yew::prelude::*;

use super::{answered, merge_tree, over_time};
use crate::model::Model;
use crate::model::number::shortest;
use crate::ui::browser::dom;
use crate::ui::chrome::{measure, menus};
use crate::ui::command::Sender;
use crate::ui::state::{Action, Entry, Notice, Page, Shown, sentence};
use crate::ui::widgets::controls::{button, hint, swatch, track};
use crate::ui::widgets::figure::figure;
use crate::ui::widgets::menu::Menu;
use crate::ui::widgets::plot::Axis;
use crate::ui::widgets::text::TextField;
use crate::ui::wording::{self, count};
use crate::worker::protocol::{Answer, Export, Group, Question, Reduced};

const ABOUT_ERROR: &str = "\
    The error is the largest distance between a state and the merged state that stands for it";
const WIDE_ERROR: &str = "\
    The distances behind the error could not be found to the tolerance, so it is an interval. \
    Rely on its upper end.";

fn reduced(entry: &Entry) -> Option<&Reduced> {
    match &entry.answer {
        Ok(Answer::Reduced(found)) => Some(found),
        _ => None,
    }
}

pub fn view(page: &Page, sender: &Sender) -> Html {
    if page.model().states.len() < 2 {
        return hint("With two or more states, those that are close can be merged here.");
    }
    // The answer for the last size stays on show, so that a drag does not flicker.
    let shown = page.shown(&page.reduce_question());
    let found = shown.as_ref().and_then(|shown| reduced(shown.entry));
    let (head, body) = match (&shown, found) {
        (Some(shown), Some(found)) => {
            (outcome(page, sender, shown, found), details(page, sender, shown, found))
        }
        _ => match shown.as_ref().and_then(|shown| shown.entry.answer.as_ref().err()) {
            Some(error) => (over_time::failure(error, sender), Html::default()),
            None => (hint("Working it out…"), Html::default()),
        },
    };
    let is_busy = shown.as_ref().is_none_or(|shown| shown.is_busy);
    html! {
        <>
            { super::answer(is_busy, head) }
            { size(page, sender, found) }
            { super::answer(is_busy, body) }
            { all_reductions(page, sender, found) }
        </>
    }
}

fn outcome(page: &Page, sender: &Sender, shown: &Shown, found: &Reduced) -> Html {
    let (states, left) = (page.model().states.len(), found.model.states.len());
    let (entry, board) = (shown.entry.clone(), sender.clone());
    let apply = sender.on(move |_| match reduced(&entry) {
        // A new title does not ask for a new answer.
        Some(found) => Action::Replace(Box::new(Model {
            title: board.page().model().title.clone(),
            ..found.model.clone()
        })),
        None => Action::Fit,
    });
    let (exporter, target) = (sender.clone(), page.target());
    let formats =
        move |()| menus::model_formats(&exporter, move |format| Export::Reduced(target, format));
    let error = match found.error {
        Some(error) => wording::interval(error, page.settings.tolerance),
        None if shown.failure.is_some() => "unknown".to_owned(),
        None => "…".to_owned(),
    };
    html! {
        <div class="line outcome">
            <p
                id="reduction"
                data-error={found.error.map(|error| shortest(error.distance))}
                title={ABOUT_ERROR}
            >
                <b>{ format!("{states} → {}", count(left, "state")) }</b>
                { format!(", error {error}") }
            </p>
            <button
                type="button"
                class="primary"
                disabled={!shown.is_current || left == states}
                onclick={apply}
            >
                { "Apply" }
            </button>
            <Menu name="Save as" content={formats} />
        </div>
    }
}

/// The number of states to keep, on a logarithmic slider and in a field.
fn size(page: &Page, sender: &Sender, found: Option<&Reduced>) -> Html {
    let states = page.model().states.len();
    let fewest = found.map_or(1, |found| found.fewest);
    let most = page.distances().map_or(states, |distances| distances.class_count()).max(fewest);
    let left = found.map(|found| found.model.states.len());
    let now = page.view.choices.states.or(left).unwrap_or(most).clamp(fewest, most);
    let keep = move |states: f64| {
        let states = (states.round() as usize).clamp(fewest, most);
        Action::view(move |view| view.choices.states = Some(states))
    };
    let axis = Axis::logarithmic(fewest as f64, most as f64);
    let slide = sender.0.filter_reform(move |event: PointerEvent| {
        let area = dom::closest(&event, "svg")?;
        if event.type_() == "pointerdown" {
            area.set_pointer_capture(event.pointer_id()).ok()?;
        }
        let (corner, size) =
            area.has_pointer_capture(event.pointer_id()).then(|| dom::frame(&area))?;
        Some(keep(axis.value((dom::pointer(&event).x - corner.x) / size.x)).into())
    });
    let step = sender.0.filter_reform(move |event: KeyboardEvent| {
        let direction = dom::arrow(&event)?;
        event.prevent_default();
        Some(keep(now as f64 + direction.x - direction.y).into())
    });
    let commit = sender.on(move |text: String| match text.trim().parse::<usize>() {
        Ok(states) if states >= fewest => keep(states as f64),
        _ => Action::Notify(Some(Notice::problem(format!(
            "The states to keep must be a whole number, and for this model at least {fewest}."
        )))),
    });
    html! {
        <div class="line keep">
            { "Keep" }
            <TextField name="States to keep" value={now.to_string()} {commit} />
            <div
                role="slider"
                tabindex="0"
                aria-label="Number of states"
                aria-valuemin={fewest.to_string()}
                aria-valuemax={most.to_string()}
                aria-valuenow={now.to_string()}
                onkeydown={move |event| _ = step.emit(event)}
            >
                { track(axis.share(now as f64), Callback::from(move |event| _ = slide.emit(event))) }
            </div>
        </div>
    }
}

/// What the reduction costs, and what it has made.
fn details(page: &Page, sender: &Sender, shown: &Shown, found: &Reduced) -> Html {
    let is_wide = found.error.is_some_and(|error| error.error_bound() > page.settings.tolerance);
    let (left, has_horizon) = (found.model.states.len(), page.model().horizon.is_some());
    html! {
        <>
            if is_wide { <p class="warning">{ WIDE_ERROR }</p> }
            if let Some(loss) = &found.loss {
                <div class="line">
                    <p class="warning">{ sentence(loss) }</p>
                    if !has_horizon {
                        { button("Reduce over time", measure::switch(sender).reform(|_| true)) }
                    }
                </div>
            }
            if left == page.model().states.len() {
                { hint("No two states are bisimilar. Keep fewer to merge those that are close.") }
            } else {
                if let Some(sight) = &found.sight {
                    { over_time::sight(sight, shown.failure, Html::default(), sender) }
                } else if let Some(error) = shown.failure {
                    { over_time::failure(error, sender) }
                }
                <h2>{ "Merged states" }</h2>
                <div class="beside">
                    { for found.graph.iter().map(figure) }
                    <ol class="rows groups" aria-label="Merged states">
                        { for found.groups.iter().zip(1..).map(group) }
                    </ol>
                </div>
                if found.groups.len() < left {
                    { hint(format!("And {}.", count(left - found.groups.len(), "more state"))) }
                }
            }
        </>
    }
}

fn group((group, number): (&Group, usize)) -> Html {
    html! {
        <li>
            <span class="rank">{ number }</span>
            { swatch(&group.colour) }
            if group.members.is_empty() {
                <span class="name">{ &group.summary }</span>
            } else {
                <details class="name">
                    <summary>{ &group.summary }</summary>
                    { hint(group.members.clone()) }
                </details>
            }
            <data value={group.size.to_string()}>{ count(group.size, "state") }</data>
        </li>
    }
}

fn all_reductions(page: &Page, sender: &Sender, found: Option<&Reduced>) -> Html {
    let Some(tree) = page.fitting(&Question::Merges).and_then(|entry| entry.dendrogram()) else {
        return Html::default();
    };
    let chosen = found.filter(|_| page.view.choices.states.is_some());
    let threshold = chosen.map_or(page.view.threshold, |found| found.diameter);
    let now = found.and_then(|found| Some((found.error?.upper, found.model.states.len() as f64)));
    let curve = |answer: &Answer| match answer {
        Answer::ReductionCurve(points) => Some(merge_tree::curve(sender, points, now)),
        _ => None,
    };
    let ask = sender.view(|view| view.choices.is_curve_asked = true);
    html! {
        <>
            <h2>{ "Merging by distance" }</h2>
            { merge_tree::cutter(page, sender, tree, threshold) }
            if page.is_error_plotted() {
                <h2>{ "States against error" }</h2>
                { answered(page, &Question::ReductionCurve, curve) }
            } else {
                <div class="line">{ button("Plot states against error", ask) }</div>
            }
        </>
    }
}
