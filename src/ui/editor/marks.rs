//! What the graph shows of the answers: halos under the states, and badges on them.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use yew::prelude::*;

use super::gesture::{End, Gesture, Gestures, Hit, RIM};
use super::scene::{Scene, Window};
use crate::drawing::geometry::{Edge, RADIUS};
use crate::drawing::{layout, palette};
use crate::model::Point;
use crate::ui::command::{Same, Sender};
use crate::ui::part::part;
use crate::ui::state::{Page, Shows};
use crate::ui::widgets::plot::{coordinates, pill};
use crate::ui::wording::count;

/// With more states in view, badges would hide the graph.
const BADGED_STATES: usize = 120;
const TINTS: f64 = 24.0;

#[derive(PartialEq, Properties)]
pub struct MarksProps {
    pub scene: Same<Scene>,
    pub sender: Sender,
}

#[derive(PartialEq, Properties)]
pub struct HalosProps {
    pub scene: Same<Scene>,
    pub sender: Sender,
    /// One state is selected, so the others show their distance from it.
    pub is_tinted: bool,
}

#[component]
pub fn Halos(HalosProps { scene, sender, is_tinted }: &HalosProps) -> Html {
    let (scene, shows) = (scene.clone(), Shows::PAIR | Shows::SELECTION | Shows::DISTANCES);
    let live = if *is_tinted { Shows::NEW_DISTANCES } else { Shows::default() };
    part(sender, shows | live | Shows::HOVER, move |page, _| halos(page, &scene))
}

#[component]
pub fn Badges(MarksProps { scene, sender }: &MarksProps) -> Html {
    let (scene, shows) = (scene.clone(), Shows::PANEL | Shows::SELECTION | Shows::NEW_DISTANCES);
    part(sender, shows, move |page, _| badges(page, &scene))
}

fn halos(page: &Page, scene: &Scene) -> Html {
    let ring = |class: &'static str, states: Vec<usize>| {
        html! { <path class={classes!("halo", class)} d={scene.dots_at(states.into_iter().take(5_000))} /> }
    };
    let both = |pair: Option<(usize, usize)>| pair.map_or(Vec::new(), |(s, t)| vec![s, t]);
    html! {
        <g>
            { ring("paired", both(page.work.pair.filter(|_| page.selection.states.is_empty()))) }
            { ring("lit", both(page.hover.filter(|_| page.drag.is_none()))) }
            <g>
                for (colour, states) in tints(page, scene) {
                    <path class="halo tint" stroke={palette::hex(colour)} d={scene.dots_at(states)} />
                }
            </g>
            { ring("selected", page.selection.states.clone()) }
        </g>
    }
}

fn top(page: &Page) -> f64 {
    page.cells.as_ref().map_or(1.0, |cells| cells.top)
}

/// The other states, by the colour of their distance from the selected one.
fn tints(page: &Page, scene: &Scene) -> BTreeMap<palette::Rgb, Vec<usize>> {
    let mut tints = BTreeMap::<_, Vec<_>>::new();
    if let Some((chosen, distances)) = page.chosen().zip(page.distances()) {
        let is_other = |&&state: &&usize| state != chosen && state < page.model().states.len();
        for &state in scene.states.iter().chain(&scene.dots).filter(is_other) {
            let step = (distances.get(chosen, state) / top(page) * TINTS).ceil();
            tints.entry(palette::distance(step, TINTS)).or_default().push(state);
        }
    }
    tints
}

fn badges(page: &Page, scene: &Same<Scene>) -> Html {
    if scene.states.len() > BADGED_STATES || !scene.dots.is_empty() {
        return Html::default();
    }
    let (drift, classes, causes) = (page.drift(), page.class_names(), page.main_causes());
    let value = |state: usize| match page.chosen().zip(page.distances()) {
        Some((chosen, distances)) if chosen != state => {
            Some(("δ", distances.get(chosen, state), page.rough_distance((chosen, state))))
        }
        _ => drift.as_ref()?[state].map(|drift| ("moved", drift, None)),
    };
    let of_state = |&state: &usize| {
        let value = value(state).map(|(word, value, rough)| Badge {
            class: "value",
            text: format!("{word} {}", rough.unwrap_or_else(|| palette::cell_text(value))),
            colour: Some(palette::distance(value, top(page))),
        });
        let plain = |class, text| Badge { class, text, colour: None };
        // A letter that no other state on show has says nothing.
        let is_shared = |name: &&String| {
            scene.states.iter().any(|other| *other != state && classes.get(other) == Some(name))
        };
        let class =
            classes.get(&state).filter(is_shared).map(|name| plain("class", format!("≡{name}")));
        let ranked = causes.iter().zip(1_u32..);
        let own =
            ranked.filter(move |(cause, _)| cause.states.0 == state || cause.states.1 == state);
        let ranks = own.map(move |(_, rank)| plain("cause", rank.to_string()));
        let more = scene.left_out.get(&state).map(|count| plain("more", format!("+{count}")));
        let own: Vec<Badge> = [more, value, class].into_iter().flatten().chain(ranks).collect();
        let offer = scene.left_out.get(&state).map(|&left_out| {
            let name = page.model().known_as(state);
            format!("Show {} of {name}", count(left_out, "more transition"))
        });
        (!own.is_empty()).then(
            || html! { <Seated key={state} scene={scene.clone()} {state} badges={own} {offer} /> },
        )
    };
    let states = scene.states.iter().filter(|&&state| state < page.model().states.len());
    html! { <g class="badges">{ for states.filter_map(of_state) }</g> }
}

#[derive(PartialEq, Properties)]
struct SeatedProps {
    scene: Same<Scene>,
    state: usize,
    badges: Vec<Badge>,
    /// The name of the button that shows more of the state's transitions.
    offer: Option<String>,
}

/// One state's badges. Their seats are sought again only when one of them has changed.
#[component]
fn Seated(SeatedProps { scene, state, badges, offer }: &SeatedProps) -> Html {
    let Some(centre) = scene.position(*state) else { return Html::default() };
    let (mut seats, picture) =
        (scene.seats(*state, centre), Window(scene.extent.0, scene.extent.1));
    let seated = |badge: &Badge| {
        let half = Point::new(badge.half_width(), 0.0);
        let fits = |angle| {
            [-1.0, 1.0].iter().all(|&side| picture.holds(badge.place(centre, angle) + half * side))
        };
        let face = badge.view(badge.place(centre, seats.take(-FRAC_PI_2, fits)));
        match (badge.class, offer) {
            ("more", Some(offer)) => more_button(*state, offer.clone(), face),
            (class, _) => html! { <g {class} aria-hidden="true">{ face }</g> },
        }
    };
    badges.iter().map(seated).collect()
}

/// The editor hears of its clicks and keys.
fn more_button(state: usize, name: String, face: Html) -> Html {
    html! {
        <g class="more" role="button" tabindex="0" data-more={state.to_string()} aria-label={name.clone()}>
            <title>{ name }</title>
            { face }
        </g>
    }
}

#[derive(PartialEq)]
struct Badge {
    class: &'static str,
    text: String,
    colour: Option<palette::Rgb>,
}

impl Badge {
    fn half_width(&self) -> f64 {
        (2.9 * self.text.chars().count() as f64 + 5.0).max(8.0)
    }

    /// On the outline of the state at `centre`.
    fn place(&self, centre: Point, angle: f64) -> Point {
        let outwards = (self.half_width() - 8.0) * (1.6 * angle.cos()).clamp(-1.0, 1.0);
        centre + Point::polar(angle, RADIUS + 5.0) + Point::new(outwards, 0.0)
    }

    fn view(&self, at: Point) -> Html {
        let [x, y] = coordinates(at);
        html! {
            <>
                { pill(at, self.half_width(), 8.0, self.colour) }
                <text {x} {y} fill={self.colour.map(palette::ink_on)}>{ &self.text }</text>
            </>
        }
    }
}

/// What the pointer is about to do.
pub fn ghost(scene: &Scene, gestures: &Gestures) -> Html {
    let exists = |state: usize| scene.position(state).is_some();
    let position = |state: usize| scene.position(state).unwrap_or_default();
    let circle = |class: &'static str, at: Point, radius: f64| {
        html! { <circle {class} r={radius.to_string()} transform={format!("translate({at})")} /> }
    };
    let arrow = |edge: Edge| {
        html! {
            <g class="edge selected">
                <path d={edge.path()} stroke-width="2" />
                <path class="head" d={edge.arrowhead(2.0)} />
            </g>
        }
    };
    let rim = |state: usize| circle("rim", position(state), RIM.0.midpoint(RIM.1));
    let shape = match (&gestures.current, gestures.hovered) {
        (&Gesture::Connect(from, end), _) if exists(from) => {
            let start = (from, position(from));
            match end {
                End::State(to) if to == from => arrow(Edge::self_loop(from, start.1, -FRAC_PI_2)),
                End::State(to) if exists(to) => {
                    html! {
                        <>
                            { arrow(Edge::between(start, (to, position(to)), 0.0)) }
                            { rim(to) }
                        </>
                    }
                }
                End::State(_) => Html::default(),
                End::New(at) => {
                    html! {
                        <>
                            { arrow(Edge::between(start, (from, at), 0.0)) }
                            { circle("planned", at, RADIUS) }
                        </>
                    }
                }
            }
        }
        (&Gesture::Box(from, to), _) => {
            let (low, high) = layout::bounds([from, to]);
            html! { <path class="planned" d={format!("M{low}H{}V{}H{}Z", high.x, high.y, low.x)} /> }
        }
        (Gesture::None | Gesture::Press(..), Hit::Rim(state)) if exists(state) => rim(state),
        _ => Html::default(),
    };
    html! { <g class="ghost">{ shape }</g> }
}
