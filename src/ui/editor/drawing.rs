//! The states and transitions as SVG. Each state renders again only when it has changed.

use std::collections::BTreeMap;
use std::sync::Arc;

use yew::prelude::*;

use super::scene::Scene;
use crate::drawing::geometry::{self, RADIUS};
use crate::drawing::{captions, palette};
use crate::model::{Parameter, Point, Time};
use crate::ui::command::{Same, Sender};
use crate::ui::part::part;
use crate::ui::state::{Page, Shows};
use crate::ui::widgets::controls::flag;
use crate::ui::widgets::number::number;
use crate::ui::widgets::plot::coordinates;
use crate::ui::wording::clipped;

const LABEL_LENGTH: usize = 10;
/// A name in a smaller font than this is the first to go when the view zooms out.
const FINE_BELOW: f64 = 12.0;

#[derive(PartialEq, Properties)]
pub struct SketchProps {
    pub scene: Same<Scene>,
}

/// What no number changes: the arrows of initial states, and what is too crowded to draw in full.
#[component]
pub fn Sketch(SketchProps { scene }: &SketchProps) -> Html {
    let mut by_colour = BTreeMap::<&str, Vec<usize>>::new();
    for &state in &scene.dots {
        by_colour.entry(scene.colour(scene.label(state))).or_default().push(state);
    }
    html! {
        <g>
            <path class="hairlines" d={scene.hairlines.clone()} />
            <path class="dots outline" d={scene.dots_at(scene.dots.iter().copied())} />
            for (colour, states) in by_colour {
                <path class="dots" stroke={colour.to_owned()} d={scene.dots_at(states)} />
            }
            for entry in &scene.entries {
                <path class="entry" d={entry.path() + &entry.arrowhead(2.0)} />
            }
        </g>
    }
}

#[derive(Clone, Properties)]
struct PartProps {
    page: Same<Page>,
    scene: Same<Scene>,
    sender: Sender,
    state: usize,
    is_selected: bool,
}

impl PartProps {
    /// All that this state's picture takes from the page, beside the state itself.
    fn look(&self) -> (bool, bool, Time, Option<usize>, Option<&Parameter>) {
        let target =
            self.page.selection.edge.filter(|edge| edge.0 == self.state).map(|edge| edge.1);
        let own_drag = self.page.drag.as_ref().filter(|drag| drag.state() == Some(self.state));
        let held = own_drag.map(|drag| &drag.parameter);
        (self.is_selected, self.page.view.edge_rates, self.page.model().time, target, held)
    }
}

impl PartialEq for PartProps {
    fn eq(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|props| &props.page.model().states[props.state]);
        self.scene == other.scene && Arc::ptr_eq(own, others) && self.look() == other.look()
    }
}

#[derive(PartialEq, Properties)]
pub struct LayerProps {
    pub scene: Same<Scene>,
    pub sender: Sender,
    /// The arrows, which lie under all states and numbers, or else those.
    pub is_arrows: bool,
    /// Whether it follows each step of the current gesture.
    pub is_live: bool,
}

#[component]
pub fn Layer(&LayerProps { ref scene, ref sender, is_arrows, is_live }: &LayerProps) -> Html {
    let (scene, live) = (scene.clone(), if is_live { Shows::LIVE_MODEL } else { Shows::default() });
    part(sender, Shows::MODEL | Shows::SELECTION | Shows::VIEW | live, move |page, sender| {
        let selected: rustc_hash::FxHashSet<&usize> = page.selection.states.iter().collect();
        let draw = |&state: &usize| {
            let (page, scene, sender) = (page.clone(), scene.clone(), sender.clone());
            let props =
                PartProps { page, scene, sender, state, is_selected: selected.contains(&state) };
            if is_arrows {
                html! { <Arrows key={state} ..props /> }
            } else {
                html! { <Node key={state} ..props /> }
            }
        };
        let states = scene.states.iter().filter(|&&state| state < page.model().states.len());
        html! { <g>{ for states.map(draw) }</g> }
    })
}

#[component]
fn Arrows(PartProps { page, scene, state, .. }: &PartProps) -> Html {
    let arrow = |edge: &geometry::Edge| {
        let probability = page.model().states[*state]
            .transition(edge.to)
            .map_or(0.0, |next| next.probability.value());
        let (width, is_selected) = (
            geometry::stroke_width(probability),
            page.selection.edge == Some((edge.from, edge.to)),
        );
        let class = classes!(
            "edge",
            is_selected.then_some("selected"),
            (probability == 0.0).then_some("never")
        );
        html! {
            <g {class}>
                <path d={edge.path()} stroke-width={format!("{width:.2}")} />
                <path class="head" d={edge.arrowhead(width)} />
            </g>
        }
    };
    scene.edges_from(*state).iter().map(arrow).collect()
}

#[component]
fn Node(PartProps { page, scene, sender, state: at, is_selected }: &PartProps) -> Html {
    let (state, centre) = (&page.model().states[*at], scene.position(*at).unwrap_or_default());
    let lines = scene.captions.get(at).map_or(&[][..], Vec::as_slice);
    let has_rate = page.model().time == Time::Continuous && !state.is_absorbing();
    let (colour, shows_rate) = (scene.colour(&state.label), has_rate && !page.view.edge_rates);
    let lines = if shows_rate { captions::above_rate(lines) } else { lines.to_vec() };
    let size = captions::font_size(&lines);
    let is_telling =
        scene.colours.len() > 1 && *state.label != state.name && !state.is_known_by_values();
    let label = is_telling.then(|| clipped(&state.label, LABEL_LENGTH));
    let facts = [
        (!state.label.is_empty()).then(|| format!("label {}", state.label)),
        state.initial.then(|| "initial".to_owned()),
        state.is_absorbing().then(|| "absorbing".to_owned()),
        (!state.valuation.is_empty()).then(|| page.model().describe_valuation(state)),
    ];
    let description = facts
        .into_iter()
        .flatten()
        .fold(format!("state {}", state.name), |all, fact| all + ", " + &fact);
    let circle = |radius: f64, fill: &str| {
        let [cx, cy] = coordinates(centre);
        html! { <circle {cx} {cy} r={radius.to_string()} fill={fill.to_owned()} /> }
    };
    let text = |class: &'static str, height: f64, size: f64, words: String| {
        let [x, y] = coordinates(centre - Point::new(0.0, height));
        html! { <text {class} {x} {y} font-size={size.to_string()}>{ words }</text> }
    };
    let (name_height, label_height) = if shows_rate { (6.0, 19.5) } else { (0.0, 15.0) };
    let name = if size < FINE_BELOW { "name fine" } else { "name" };
    let lowest = if shows_rate { name_height } else { -5.5 * (lines.len() as f64 - 1.0) };
    let heights = (0..lines.len()).rev().map(|up| lowest + 11.0 * up as f64);
    let rate_at = Some(centre + Point::new(0.0, 14.0));
    html! {
        <g>
            <g
                class="state"
                role="button"
                tabindex="0"
                data-state={at.to_string()}
                aria-pressed={flag(*is_selected)}
                aria-label={description.clone()}
            >
                <title>{ description }</title>
                { circle(RADIUS, colour) }
                if state.is_absorbing() { { circle(RADIUS - 4.5, "none") } }
            </g>
            <g class="words" aria-hidden="true" fill={palette::ink_on(palette::rgb(colour))}>
                for (line, height) in lines.iter().zip(heights) { { text(name, height, size, line.clone()) } }
                if let Some(label) = label { { text("label", label_height, 8.0, label) } }
            </g>
            if shows_rate { { number(sender, Parameter::ExitRate(*at), rate_at) } }
            for edge in scene.edges_from(*at) {
                { number(sender, page.edge_parameter(*at, edge.to), Some(edge.number_at)) }
            }
        </g>
    }
}
