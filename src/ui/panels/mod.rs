//! The panels under the heatmap, one for each question or way of editing.

mod advanced;
mod compare;
mod finder;
mod flow;
mod groups;
mod labels;
mod merge_tree;
mod new_label;
mod notable;
mod over_time;
pub mod pair;
mod ranking;
mod reduce;
mod sweep;
mod why;

use yew::prelude::*;

use super::command::{Same, Sender};
use super::part::part;
use super::state::{Action, Page, Shows, Tab, sentence};
use super::widgets::controls::{flag, hint};
use super::widgets::tabs::{tab_panel, tabs};
use super::widgets::text::suggestions;
use crate::model::{Naming, Parameter};
use crate::worker::protocol::{Answer, Question};

const TABS: [(Tab, &str); 6] = [
    (Tab::OverTime, "Over time"),
    (Tab::Why, "Why"),
    (Tab::Sweep, "Sweep"),
    (Tab::Compare, "Compare"),
    (Tab::Reduce, "Reduce"),
    (Tab::Labels, "Labels"),
];

pub fn view(sender: &Sender) -> Html {
    html! {
        <section class="panels" aria-label="Panels">
            { part(sender, Shows::VIEW | Shows::PAIR, tabbed) }
            { part(sender, Shows::MODEL, |page, _| names_to_suggest(page)) }
        </section>
    }
}

fn content(page: &Page, sender: &Sender) -> Html {
    let live = Shows::PANEL | Shows::LIVE_DISTANCES;
    match (page.view.tab, page.work.pair) {
        (Tab::Why | Tab::Sweep, None) => {
            hint("Choose a cell of the heatmap, or select two states.")
        }
        (Tab::OverTime, _) => {
            part(sender, Shows::PANEL, |page, sender| over_time::view(page, sender))
        }
        (Tab::Why, Some(_)) => part(sender, Shows::PANEL | Shows::HOVER, |page, sender| {
            html! { <why::Why page={page.clone()} sender={sender.clone()} /> }
        }),
        (Tab::Sweep, Some(pair)) => {
            part(sender, live, move |page, sender| sweep::view(page, sender, pair))
        }
        (Tab::Compare, _) => part(sender, live, |page, sender| compare::view(page, sender)),
        (Tab::Reduce, _) => part(sender, Shows::PANEL, |page, sender| reduce::view(page, sender)),
        (Tab::Labels, _) => part(sender, Shows::PANEL | Shows::SELECTION, labels::view),
    }
}

fn tabbed(page: &Same<Page>, sender: &Sender) -> Html {
    let current = TABS.iter().position(|tab| tab.0 == page.view.tab).unwrap_or(0);
    let choose = sender.on(|at: usize| Action::view(move |view| view.tab = TABS[at].0));
    let shows = if page.view.advanced { Shows::PANEL } else { Shows::VIEW };
    html! {
        <>
            { tabs("panel", "Questions", &TABS.map(|tab| tab.1), current, choose) }
            <div class="scroller">
                { tab_panel("panel", current, true, content(page, sender)) }
                <div key="advanced">
                    { part(sender, shows, |page, sender| advanced::view(page, sender)) }
                </div>
            </div>
        </>
    }
}

/// For every field that takes the name of a state or a label.
fn names_to_suggest(page: &Page) -> Html {
    let model = page.model();
    let labels = model.distinct_labels().into_iter().filter(|label| !label.is_empty());
    html! {
        <>{ suggestions("state-names", model.names()) }{ suggestions("label-names", labels) }</>
    }
}

/// What `show` makes of the last answer to a question, or else why there is none.
fn answered(page: &Page, question: &Question, show: impl FnOnce(&Answer) -> Option<Html>) -> Html {
    let entry = page.answer_to(question);
    let content = match entry.map(|entry| &entry.answer) {
        Some(Err(error)) => Some(hint(sentence(error.message()))),
        Some(Ok(answer)) => show(answer),
        None => None,
    };
    let is_busy = entry.is_none_or(|entry| !page.is_current(entry));
    answer(is_busy, content.unwrap_or_else(|| hint("Working it out…")))
}

fn answer(is_busy: bool, content: Html) -> Html {
    let class = classes!("answer", is_busy.then_some("outdated"));
    html! { <div {class} aria-busy={flag(is_busy)}>{ content }</div> }
}

/// A parameter in few words. Its full description names the one control that drags it.
pub fn short_name(page: &Page, parameter: &Parameter) -> String {
    let model = page.model();
    let edge = |s: usize, t: usize| {
        format!("{} → {}", Naming::among(model, [s]).enclosed(s), model.step_known_as((s, t)))
    };
    match parameter {
        Parameter::Discount => "λ".to_owned(),
        Parameter::Horizon => "horizon".to_owned(),
        Parameter::ExitRate(s) => format!("{} exit rate", Naming::among(model, [*s]).enclosed(*s)),
        Parameter::Probability(s, t) => format!("{} probability", edge(*s, *t)),
        Parameter::EdgeRate(s, t) => format!("{} rate", edge(*s, *t)),
        Parameter::LabelDistance(a, b) => format!("{a} ↔ {b} distance"),
        Parameter::RateWeight => "rate weight α".to_owned(),
        Parameter::Constant(name) => name.clone(),
    }
}

/// Handlers that light up a pair in the graph and the heatmap while something is pointed at.
fn lighting(
    sender: &Sender,
    pair: (usize, usize),
) -> (Callback<PointerEvent>, Callback<PointerEvent>) {
    (sender.on(move |_| Action::Hover(Some(pair))), sender.on(|_| Action::Hover(None)))
}
