//! The lines that share the window between the model, the heatmap and the panels.

use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use crate::model::Point;
use crate::ui::browser::dom;
use crate::ui::command::Sender;
use crate::ui::part::part;
use crate::ui::state::{Action, Shows};

/// The limits of a share of the window, and one press of an arrow key.
const NARROWEST: f64 = 0.25;
const WIDEST: f64 = 0.75;
const STEP: f64 = 0.02;

pub fn view(sender: &Sender) -> Html {
    part(sender, Shows::VIEW | Shows::MODEL, |page, sender| {
        // Unless the user has chosen, a drawing gets the room only if all of it can be read.
        // The heights leave a laptop room for the plot of Over time, with its buttons.
        let (width, height) = if page.is_large { (0.44, 0.52) } else { (0.62, 0.485) };
        let view = &page.view;
        html! {
            <>
                <Divider is_upright=true share={view.split.unwrap_or(width)} sender={sender.clone()} />
                <Divider
                    is_upright=false
                    share={view.heatmap_height.unwrap_or(height)}
                    sender={sender.clone()}
                />
            </>
        }
    })
}

#[derive(PartialEq, Properties)]
struct DividerProps {
    is_upright: bool,
    share: f64,
    sender: Sender,
}

#[component]
fn Divider(&DividerProps { is_upright, share, ref sender }: &DividerProps) -> Html {
    let (orientation, name, property) = match is_upright {
        true => ("vertical", "Width of the model", "--split"),
        false => ("horizontal", "Height of the heatmap", "--heatmap-height"),
    };
    // A link can ask for any share.
    let share = share.clamp(NARROWEST, WIDEST);
    let along = move |point: Point| if is_upright { point.x } else { point.y };
    let split = move |share: Option<f64>| {
        let share = share.map(|share| share.clamp(NARROWEST, WIDEST));
        Action::view(move |view| {
            *if is_upright { &mut view.split } else { &mut view.heatmap_height } = share
        })
    };
    // The Content-Security-Policy refuses a `style` attribute, but allows this.
    use_effect_with(share, move |share| {
        let main = dom::find("main").map(JsCast::unchecked_into::<HtmlElement>);
        _ = main.map(|main| main.style().set_property(property, &format!("{}%", 100.0 * share)));
    });
    let drag = sender.0.filter_reform(move |event: PointerEvent| {
        let line = dom::closest(&event, ".divider")?;
        if event.type_() == "pointerdown" && event.button() == 0 {
            event.prevent_default();
            dom::focus(&line);
            return line.set_pointer_capture(event.pointer_id()).ok().and(None);
        }
        line.has_pointer_capture(event.pointer_id()).then_some(())?;
        let (corner, size) = dom::frame(&line.parent_element()?);
        Some(split(Some(along(dom::pointer(&event) - corner) / along(size))).into())
    });
    let drag = Callback::from(move |event| _ = drag.emit(event));
    let key = sender.0.filter_reform(move |event: KeyboardEvent| {
        let wanted = match event.key().as_str() {
            _ if dom::has_modifier(&event) => return None,
            "Home" => Some(NARROWEST),
            "End" => Some(WIDEST),
            "Enter" => None,
            _ => Some(share + STEP * along(dom::arrow(&event)?)),
        };
        event.prevent_default();
        Some(split(wanted).into())
    });
    let per_cent = |share: f64| format!("{:.0}", 100.0 * share);
    html! {
        <div
            class="divider"
            role="separator"
            tabindex="0"
            aria-orientation={orientation}
            aria-label={name}
            aria-valuemin={per_cent(NARROWEST)}
            aria-valuemax={per_cent(WIDEST)}
            aria-valuenow={per_cent(share)}
            title="Drag to share the room. Double-click to reset."
            onpointerdown={drag.clone()}
            onpointermove={drag}
            ondblclick={sender.on(move |_| split(None))}
            onkeydown={move |event| _ = key.emit(event)}
        />
    }
}
