//! What lies over the heatmap: outlines, and the value under the pointer.

use web_sys::HtmlElement;
use yew::prelude::*;

use super::frame::Frame;
use super::{Cell, Heatmap, cell_of};
use crate::model::{Naming, Point};
use crate::ui::browser::dom;
use crate::ui::state::{Cells, Mode, Page};
use crate::ui::wording::{self, clipped, count};
use crate::worker::protocol::Pair;

/// A state's name in the tip is cut after this many characters.
const TIP_LENGTH: usize = 160;

/// What is pointed at elsewhere, or else the selected state.
pub fn lit(page: &Page) -> Option<Pair> {
    page.hover.or(page.chosen().map(|state| (state, state)))
}

impl Heatmap {
    /// Outlines of the selected pair and of what is pointed at, here or in the graph.
    pub(super) fn marks(&self, page: &Page, cells: &Cells) -> Html {
        let Frame { corner, size, camera, .. } = self.frame;
        let side = camera.scale.max(5.0);
        let start = |(row, column): Cell| {
            self.frame.place(row as f64 + 0.5, column as f64 + 0.5)
                - corner
                - Point::new(side, side) * 0.5
        };
        // Inside the cell where there is room, so that the edge of the heatmap does not cut it.
        let inset = if side > 12.0 { 2.0 } else { 0.0 };
        let square = |cell: Cell| {
            let side = side - 2.0 * inset;
            format!("M{}h{side:.1}v{side:.1}h-{side:.1}Z", start(cell) + Point::new(inset, inset))
        };
        let cross = |cell: Cell| {
            let Point { x, y } = start(cell);
            format!(
                "M-2,{y:.1}h{0:.0}v{side:.1}h-{0:.0}ZM{x:.1},-2v{1:.0}h{side:.1}v-{1:.0}Z",
                size.x + 4.0,
                size.y + 4.0
            )
        };
        let outline = |class: &'static str, d: String| {
            html! { <g {class}><path d={d.clone()} /><path {d} /></g> }
        };
        let lit = lit(page).and_then(|pair| cell_of(cells, pair));
        let chosen = page.work.pair.and_then(|pair| cell_of(cells, pair));
        html! {
                <svg
                    x={corner.x.to_string()}
                    y={corner.y.to_string()}
                    width={size.x.to_string()}
                    height={size.y.to_string()}
                >
                    { for self.pointed.or(lit).map(|cell| outline("lit", cross(cell))) }
                    { for chosen.map(|cell| outline("chosen", square(cell))) }
                </svg>
        }
    }

    /// The value under the pointer and its two states, in the half of the area that is clear of it.
    pub(super) fn tip(&self, page: &Page, cells: &Cells) -> Html {
        let Some((row, column)) = self.pointed else { return Html::default() };
        let (s, t) = (cells.rows[row] as usize, cells.columns[column] as usize);
        let value = match cells.value(s, t) {
            value if value.is_nan() => "not in the pinned model".to_owned(),
            value if cells.mode == Mode::Change => wording::change(value),
            value => match cells.interval(s, t) {
                Some(interval) => wording::interval(interval, page.shown_tolerance()),
                None => wording::distance(value),
            },
        };
        let (first, second, shared) = if cells.mode == Mode::AgainstPinned {
            let pinned = format!("{}, pinned", cells.column_model().known_as(t));
            (cells.model().known_as(s), pinned, String::new())
        } else {
            let naming = Naming::among(cells.model(), [s, t]);
            (naming.name(s), naming.name(t), naming.shared())
        };
        let alike = |at: usize| match cells
            .arrangement
            .is_merged()
            .then(|| cells.arrangement.size_of(at))
        {
            Some(size @ 2..) => format!(" and {}", count(size - 1, "bisimilar state")),
            _ => String::new(),
        };
        let [first, second, shared] =
            [first, second, shared].map(|text| clipped(&text, TIP_LENGTH));
        let at = self.frame.place(row as f64 + 0.5, column as f64 + 0.5);
        html! {
            <Tip {at} room={self.room} clearance={self.frame.camera.scale / 2.0 + 10.0}>
                <b>{ value }</b>
                <p>{ first + &alike(row) }</p>
                if s == t && cells.mode != Mode::AgainstPinned {
                    <p>{ "against itself" }</p>
                } else {
                    <p>{ format!("against {second}{}", alike(column)) }</p>
                }
                if !shared.is_empty() { <p class="shared">{ format!("both {shared}") }</p> }
            </Tip>
        }
    }
}

#[derive(PartialEq, Properties)]
struct TipProps {
    at: Point,
    room: Point,
    clearance: f64,
    children: Html,
}

/// Above a point or else under it, and within the room.
#[component]
fn Tip(&TipProps { at, room, clearance, ref children }: &TipProps) -> Html {
    let node = use_node_ref();
    let placed = node.clone();
    use_effect(move || {
        let Some(tip) = placed.cast::<HtmlElement>() else { return };
        let size = dom::frame(&tip).1;
        let above = at.y - clearance - size.y;
        let top = if above >= 0.0 { above } else { (at.y + clearance).min(room.y - size.y) };
        let left = (at.x - size.x / 2.0).min(room.x - size.x).max(0.0);
        _ = tip.style().set_property("translate", &format!("{left:.0}px {top:.0}px"));
    });
    html! { <div ref={node} class="tip" aria-hidden="true">{ children.clone() }</div> }
}
