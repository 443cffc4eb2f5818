//! The bar that appears for the selection.

use yew::prelude::*;

use super::keys;
use crate::model::Naming;
use crate::model::edit::Edit;
use crate::sorting::Sorting;
use crate::ui::command::Sender;
use crate::ui::part::part;
use crate::ui::state::{Action, Page, Shows};
use crate::ui::widgets::controls::{button, toggle, tool};
use crate::ui::widgets::icon::{DELETE, DUPLICATE, INITIAL, LOCK};
use crate::ui::widgets::text::TextField;
use crate::ui::wording::{clipped, count, distance};

const NEIGHBOURS: usize = 4;

#[derive(Properties)]
pub struct InspectorProps {
    pub sender: Sender,
    pub delete: Callback<MouseEvent>,
}

/// Its part knows when to draw itself again.
impl PartialEq for InspectorProps {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[component]
pub fn Inspector(InspectorProps { sender, delete }: &InspectorProps) -> Html {
    let delete = delete.clone();
    part(sender, Shows::MODEL | Shows::SELECTION, move |page, sender| {
        bar(page, sender, delete.clone())
    })
}

fn bar(page: &Page, sender: &Sender, delete: Callback<MouseEvent>) -> Html {
    let content = match (page.selection.edge, &page.selection.states[..]) {
        (Some((from, to)), _) => transition(page, sender, from, to),
        (None, []) => return Html::default(),
        (None, states) => of_states(page, sender, states),
    };
    html! {
        <div class="inspector" role="group" aria-label="Selection">
            <div>{ content }{ tool(DELETE, "Delete", delete) }</div>
            if let Some(state) = page.chosen() {
                if !page.model().states[state].valuation.is_empty() {
                    <p>{ page.model().describe_valuation(&page.model().states[state]) }</p>
                }
                { part(sender, Shows::SELECTION | Shows::NEW_DISTANCES, |page, sender| neighbours(page, sender).unwrap_or_default()) }
            }
        </div>
    }
}

fn transition(page: &Page, sender: &Sender, from: usize, to: usize) -> Html {
    let [source, target] = page.model().pair_known_as((from, to)).map(|name| clipped(&name, 24));
    let lock = keys::lock_toggle(page, (from, to)).map(|edit| {
        let is_locked = matches!(edit, Edit::Lock { locked: false, .. });
        toggle(
            LOCK,
            "Lock this probability while its siblings move",
            is_locked,
            sender.on(move |_| edit.clone()),
        )
    });
    html! {
        <>
            <b>
                { format!("{source} → {target}") }
            </b>
            { for lock }
        </>
    }
}

fn of_states(page: &Page, sender: &Sender, states: &[usize]) -> Html {
    let mut labels = states.iter().map(|&state| &page.model().states[state].label);
    let shared = labels.next().filter(|&first| labels.all(|label| label == first));
    let (chosen, placeholder) = (states.to_vec(), if shared.is_some() { "none" } else { "mixed" });
    let relabel =
        sender.on(move |label: String| Edit::Label(chosen.clone(), label.trim().to_owned()));
    let initial = keys::initial_toggle(page, states);
    let connect = keys::connection(&page.selection).filter(|_| states.len() == 2);
    html! {
        <>
            if let &[state] = states {
                <label>
                    { "Name" }
                    <TextField
                        name="Name"
                        value={page.name(state).to_owned()}
                        commit={sender.on(move |name: String| Edit::Rename(state, name.trim().to_owned()))}
                    />
                </label>
            } else {
                <b>{ count(states.len(), "state") }</b>
            }
            <label>
                { "Label" }
                <TextField
                    name="Label"
                    value={shared.map_or(String::new(), |label| label.to_string())}
                    {placeholder}
                    list="label-names"
                    commit={relabel}
                />
            </label>
            if let &[state] = states {
                <label>
                    { "Go to" }
                    <TextField
                        name="Go to state"
                        placeholder="a state"
                        list="state-names"
                        commit={sender.on(move |name| Action::ConnectTo(state, name))}
                    />
                </label>
            }
            if let Some(edit) = connect {
                { button("Connect", sender.on(move |_| edit.clone())) }
            }
            { toggle(INITIAL, "Initial state", keys::are_initial(page, states), sender.on(move |_| initial.clone())) }
            { tool(DUPLICATE, "Duplicate", sender.on(|_| Action::DuplicateSelection)) }
        </>
    }
}

fn neighbours(page: &Page, sender: &Sender) -> Option<Html> {
    let (state, distances) = page.chosen().zip(page.distances())?;
    let name = |other: usize| Naming::among(page.model(), [state, other]).name(other);
    let others = (0..page.model().states.len()).filter(|&other| other != state);
    let mut nearest: Vec<(f64, usize)> =
        others.map(|other| (distances.get(state, other), other)).collect();
    nearest.order_by(|a, b| a.0.total_cmp(&b.0));
    // Names made of variables are longer.
    let is_long = page.model().states[state].is_known_by_values();
    nearest.truncate(if is_long { NEIGHBOURS / 2 } else { NEIGHBOURS });
    (!nearest.is_empty()).then(|| {
        html! {
            <div class="nearest" role="group" aria-label="Nearest states">
                <span>{ "Nearest" }</span>
                for (value, other) in nearest {
                    <button
                        type="button"
                        title={name(other)}
                        onclick={sender.on(move |_| Action::SelectPair((state, other)))}
                    >
                        <b>{ clipped(&name(other), if is_long { 56 } else { 12 }) }</b>
                        { " " }
                        { page.rough_distance((state, other)).unwrap_or_else(|| distance(value)) }
                    </button>
                }
            </div>
        }
    })
}
