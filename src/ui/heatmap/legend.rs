//! Around the heatmap: its controls, and what its colours mean.

use std::rc::Rc;

use yew::prelude::*;

use super::axes;
use super::paint::Colours;
use crate::drawing::palette;
use crate::model::number::significant;
use crate::ui::command::Sender;
use crate::ui::state::{Action, Arrangement, Cells, Mode, Order, Page};
use crate::ui::widgets::controls::{Choice, segments, swatch};
use crate::ui::wording::{ROUGH, bound, clipped, count};

const ORDERS: [(Order, &str); 3] =
    [(Order::Model, "Model"), (Order::Label, "Label"), (Order::Cluster, "Cluster")];
const SCALES: [(bool, &str); 2] = [(false, "0 to 1"), (true, "Fitted")];
/// The legend names so many labels, and counts the rest.
const NAMED_LABELS: usize = 8;

pub fn controls(page: &Page, sender: &Sender) -> Html {
    let order = sender.on(|order| Action::view(move |view| view.order = order));
    let scale = sender.on(|fitted| Action::view(move |view| view.fitted = fitted));
    html! {
        <div class="controls">
            <div>
                <span>{ "Order" }</span>
                { segments("Order of the heatmap", &ORDERS, page.view.order, &order) }
                { variable_choice(page, &order) }
            </div>
            <div>
                <span>{ "Scale" }</span>
                { segments("Scale of the heatmap", &SCALES, page.view.fitted, &scale) }
            </div>
        </div>
    }
}

fn variable_choice(page: &Page, order: &Callback<Order>) -> Html {
    let variables = &page.model().vocabulary.variables;
    if variables.is_empty() {
        return Html::default();
    }
    let named = variables.iter().map(|name| format!("by {}", clipped(name, 24)));
    let options: Vec<String> = ["by a variable".to_owned()].into_iter().chain(named).collect();
    let current = if let Order::Variable(at) = page.view.order { at + 1 } else { 0 };
    let choose = order.reform(|at: usize| at.checked_sub(1).map_or(Order::Model, Order::Variable));
    html! { <Choice name="Order by a variable" {options} {current} {choose} /> }
}

#[derive(Properties)]
pub struct LegendProps {
    pub cells: Rc<Cells>,
    /// Whether the axes have the names of states.
    pub is_named: bool,
    pub is_in_drag: bool,
}

impl PartialEq for LegendProps {
    fn eq(&self, other: &Self) -> bool {
        self.cells.is_laid_out_as(&other.cells)
            && self.is_named == other.is_named
            && (self.is_in_drag || roughness(&self.cells) == roughness(&other.cells))
    }
}

/// The largest error, if some distances are only roughly known.
fn roughness(cells: &Cells) -> Option<f64> {
    Some(cells.distances()?.error_bound()).filter(|&error| error > ROUGH)
}

/// The colours of the states, here and in the graph.
fn labels(cells: &Cells) -> Html {
    let (labels, colours) =
        (cells.model().distinct_labels(), palette::label_colours(cells.model()));
    // A label that is its state's name stands beside its colour already.
    if labels.len() < 2 || cells.model().labels().eq(cells.model().names()) {
        return Html::default();
    }
    html! {
        <ul aria-label="Labels">
            for label in labels.iter().copied().take(NAMED_LABELS) {
                <li title={label.to_owned()}>
                    { swatch(&colours[label]) }
                    { if label.is_empty() { "no label".to_owned() } else { clipped(label, 28) } }
                </li>
            }
            if labels.len() > NAMED_LABELS {
                <li>{ format!("and {} more", labels.len() - NAMED_LABELS) }</li>
            }
        </ul>
    }
}

#[component]
pub fn Legend(LegendProps { cells, is_named, .. }: &LegendProps) -> Html {
    let Arrangement { order, rows, .. } = &*cells.arrangement;
    let merged = cells
        .arrangement
        .is_merged()
        .then(|| format!("{} in {}", count(order.len(), "state"), count(rows.len(), "row")));
    let (colours, top) = (Colours::of(cells), significant(cells.top, 2));
    let (low, zero, ends) = match cells.mode {
        Mode::Change => {
            (-cells.top, "no change", [format!("closer −{top}"), format!("+{top} further")])
        }
        _ => (
            0.0,
            "0, bisimilar ≡",
            [
                "alike".to_owned(),
                format!("{top}{} far apart", if cells.top < 1.0 { "+" } else { "" }),
            ],
        ),
    };
    let colour = |share: f64| palette::hex(colours.get(low + (share + 1e-6) * (cells.top - low)));
    html! {
        <div class="legend">
            <span>{ swatch(&palette::hex(palette::BISIMILAR)) }{ zero }</span>
            <span class="ends">
                <span>{ &ends[0] }</span>
                <svg class="scale" aria-hidden="true">
                    <linearGradient id="scale">
                        for share in (0..=10).map(|step| f64::from(step) / 10.0) {
                            <stop offset={share.to_string()} stop-color={colour(share)} />
                        }
                    </linearGradient>
                    <rect width="100%" height="100%" rx="3" fill="url(#scale)" />
                </svg>
                <span>{ &ends[1] }</span>
            </span>
            if cells.mode == Mode::AgainstPinned { <span>{ "rows: now, columns: pinned" }</span> }
            if let Some(error) = roughness(cells) {
                <span title="Point at a cell for its bounds">
                    { format!("? may be off by {}", bound(error)) }
                </span>
            }
            if let Some(merged) = merged {
                <span title="Bisimilar states share a row">{ merged }</span>
            }
            { labels(cells) }
            if let Some(key) = axes::key(cells).filter(|_| *is_named) {
                <span class="key" title={key.clone()}>{ format!("States are {}", key.replace(',', ", ")) }</span>
            }
        </div>
    }
}
