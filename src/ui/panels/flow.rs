//! A coupling as a flow diagram: from one state's successors, through each match, to the other's.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use yew::prelude::*;

use super::lighting;
use crate::drawing::palette;
use crate::model::Point;
use crate::model::number::significant;
use crate::sorting::Sorting;
use crate::ui::command::Sender;
use crate::ui::state::Page;
use crate::ui::widgets::controls::hint;
use crate::ui::widgets::plot::{WIDTH, caption, pill};
use crate::ui::wording::{self, clipped, count};
use crate::worker::protocol::{Flow, Pair};

const ASK: &str = "Ask why these two are apart";
const DRAWN_FLOWS: usize = 12;
const TOP: f64 = 20.0;
const ROW: f64 = 27.0;
/// From the middle to the end of a match's button, and to a successor's bar.
const BUTTON: f64 = 66.0;
const REACH: f64 = 138.0;
/// The thickness of all the probability together.
const THICKNESS: f64 = 36.0;

/// The successors on one side, each with its mass and the height at which its next ribbon starts.
struct Side(IndexMap<usize, (f64, f64), FxBuildHasher>);

impl Side {
    fn new(ends: impl Iterator<Item = (usize, f64)>, height: f64) -> Self {
        let mut states = IndexMap::<_, (f64, f64), _>::default();
        ends.for_each(|(state, mass)| states.entry(state).or_default().0 += mass);
        let gap = (height - THICKNESS) / states.len() as f64;
        let mut top = TOP + gap / 2.0;
        for (mass, start) in states.values_mut() {
            *start = top;
            top += *mass * THICKNESS + gap;
        }
        Self(states)
    }

    /// `sign` is −1 on the left, and 1 on the right.
    fn bars(&self, page: &Page, of: usize, sign: f64) -> Html {
        let (x, anchor) = (WIDTH / 2.0 + sign * REACH, if sign < 0.0 { "end" } else { "start" });
        let title = format!("{} goes to", clipped(&page.model().known_as(of), 14));
        let name = |state, y| {
            caption(
                anchor,
                Point::new(x + sign * 8.0, y),
                &clipped(&page.model().known_as(state), 11),
            )
        };
        html! {
            <g>
                { caption("middle", Point::new(x, 7.0), &title) }
                for (&state, &(mass, top)) in &self.0 {
                    <path
                        class="node"
                        d={format!("M{x},{top:.1}v{:.1}", (mass * THICKNESS).max(1.0))}
                    />
                    <g class="strong">{ name(state, top + mass * THICKNESS / 2.0) }</g>
                }
            </g>
        }
    }

    fn ribbon(&mut self, state: usize, mass: f64, sign: f64, y: f64) -> String {
        let start = &mut self.0[&state].1;
        let from = *start + mass * THICKNESS / 2.0;
        *start += mass * THICKNESS;
        let [outer, middle, inner] =
            [REACH, REACH.midpoint(BUTTON), BUTTON].map(|reach| WIDTH / 2.0 + sign * reach);
        format!("M{outer},{from:.1}C{middle},{from:.1} {middle},{y} {inner},{y}H{}", WIDTH / 2.0)
    }
}

pub fn view(
    page: &Page,
    sender: &Sender,
    (s, t): Pair,
    coupling: &[Flow],
    follow: &Callback<Pair>,
) -> Html {
    let mut flows = coupling.to_vec();
    flows.order_by(|a, b| b.mass.total_cmp(&a.mass));
    flows.truncate(DRAWN_FLOWS);
    let hidden = count(coupling.len() - flows.len(), "lighter pairing");
    let hidden = (coupling.len() > flows.len()).then(|| hint(format!("Not shown: {hidden}.")));
    if page.model().names_by_values() {
        return html! { <>{ listed(page, sender, (s, t), &flows, follow) }{ for hidden }</> };
    }
    flows.order_by_key(|flow| (flow.from, flow.to));
    let height = (ROW * flows.len() as f64).max(THICKNESS + 16.0);
    let mut left = Side::new(flows.iter().map(|flow| (flow.from, flow.mass)), height);
    let mut right = Side::new(flows.iter().map(|flow| (flow.to, flow.mass)), height);
    let bars = [left.bars(page, s, -1.0), right.bars(page, t, 1.0)];
    let top = page.cells.as_ref().map_or(1.0, |cells| cells.top);
    let (mut ribbons, mut links) = (Vec::new(), Vec::new());
    for (at, flow) in flows.iter().enumerate() {
        let y = TOP + (at as f64 + 0.5) * height / flows.len() as f64;
        let d =
            left.ribbon(flow.from, flow.mass, -1.0, y) + &right.ribbon(flow.to, flow.mass, 1.0, y);
        let (pair, width) =
            ((flow.from, flow.to), format!("{:.1}", (flow.mass * THICKNESS).max(1.0)));
        ribbons.push(html! {
            <path
                class={classes!("ribbon", (page.hover == Some(pair)).then_some("lit"))}
                {d}
                stroke-width={width}
            />
        });
        links.push(link(page, sender, flow, (y, top), follow));
    }
    html! {
        <>
            <svg
                class="plot flow"
                viewBox={format!("0 0 {WIDTH} {}", TOP + height + 8.0)}
                role="group"
                aria-label="Matches"
            >
                <g>{ for ribbons }</g>
                { for bars }
                <g>{ for links }</g>
            </svg>
            { for hidden }
        </>
    }
}

/// Valuations are too long for the diagram. Each successor is known by what has changed.
fn listed(
    page: &Page,
    sender: &Sender,
    (s, t): Pair,
    flows: &[Flow],
    follow: &Callback<Pair>,
) -> Html {
    let row = |flow: &Flow| {
        let pair = (flow.from, flow.to);
        let [first, second] =
            [(s, flow.from), (t, flow.to)].map(|it| page.model().step_known_as(it));
        let (onpointerenter, onpointerleave) = lighting(sender, pair);
        html! {
            <li {onpointerenter} {onpointerleave}>
                <button type="button" title={ASK} onclick={follow.reform(move |_| pair)}>
                    <span class="name">{ first }</span>
                    <span class="name">{ second }</span>
                    <span class="mass">{ weight(page, flow) }</span>
                </button>
            </li>
        }
    };
    html! {
        <ul class="rows matches" aria-label="Matches">
            <li>
                <small class="name">{ "The first goes to" }</small>
                <small class="name">{ "The second goes to" }</small>
                <span class="mass" />
            </li>
            { for flows.iter().map(row) }
        </ul>
    }
}

fn weight(page: &Page, flow: &Flow) -> String {
    let rough = page.rough_distance((flow.from, flow.to));
    let distance = rough.unwrap_or_else(|| wording::distance(flow.distance));
    format!("{}% at δ\u{a0}{distance}", significant(100.0 * flow.mass, 3))
}

/// The button in the middle of a match, at height `y`, coloured on a scale that ends at `top`.
fn link(
    page: &Page,
    sender: &Sender,
    flow: &Flow,
    (y, top): (f64, f64),
    follow: &Callback<Pair>,
) -> Html {
    let (pair, colour) = ((flow.from, flow.to), palette::distance(flow.distance, top));
    let (text, [first, second]) = (weight(page, flow), page.model().pair_known_as(pair));
    let (onpointerenter, onpointerleave) = lighting(sender, pair);
    let keyed = follow.filter_reform(move |event: KeyboardEvent| {
        matches!(event.key().as_str(), "Enter" | " ").then(|| {
            event.prevent_default();
            pair
        })
    });
    html! {
        <g
            class="link"
            role="button"
            tabindex="0"
            transform={format!("translate({},{y:.1})", WIDTH / 2.0)}
            aria-label={format!("{first} with {second}: {text}")}
            onclick={follow.reform(move |_| pair)}
            onkeydown={move |event| _ = keyed.emit(event)}
            {onpointerenter}
            {onpointerleave}
        >
            <title>{ ASK }</title>
            { pill(Point::default(), BUTTON, 11.0, Some(colour)) }
            <text text-anchor="middle" fill={palette::ink_on(colour)}>{ text }</text>
        </g>
    }
}
