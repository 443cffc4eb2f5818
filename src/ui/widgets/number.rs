//! A number of the model that can be dragged, stepped and typed where it stands.

use web_sys::Element;
use yew::prelude::*;

use super::icon::LOCK;
use super::plot::{coordinates, pill};
use crate::model::number::shortest;
use crate::model::{Parameter, Point};
use crate::ui::browser::dom;
use crate::ui::command::Sender;
use crate::ui::part::following;
use crate::ui::state::scrub::Scale;
use crate::ui::state::{Action, Page, Shows, Target};

#[derive(Clone, PartialEq, Properties)]
pub struct NumberProps {
    parameter: Parameter,
    name: String,
    text: String,
    value: f64,
    range: Option<(f64, f64)>,
    is_held: bool,
    is_locked: bool,
    /// Its centre in the graph, unless it stands in text.
    at: Option<Point>,
    sender: Sender,
}

/// Nothing, if the model has no such number. It follows a drag by itself.
pub fn number(sender: &Sender, parameter: Parameter, at: Option<Point>) -> Html {
    // The graph knows which of its many numbers an edit has changed.
    let shows = if at.is_some() { Shows::default() } else { Shows::MODEL };
    following(sender, shows, parameter.clone(), move |page, sender| {
        field(page, sender, parameter.clone(), at)
    })
}

fn field(page: &Page, sender: &Sender, parameter: Parameter, at: Option<Point>) -> Html {
    let model = page.model();
    let Ok(number) = model.number(&parameter) else { return Html::default() };
    let props = NumberProps {
        name: model.describe(&parameter),
        text: number.brief(),
        value: number.value(),
        range: match Scale::of(model, &parameter, 1.0) {
            Scale::Between(_, high) => Some((0.0, high.max(number.value()))),
            _ => None,
        },
        is_held: page.drag.as_ref().is_some_and(|drag| drag.parameter == parameter),
        is_locked: match parameter {
            Parameter::Probability(s, t) => {
                model.states[s].transition(t).is_some_and(|next| next.locked)
            }
            _ => false,
        },
        at,
        parameter,
        sender: sender.clone(),
    };
    html! { <NumberField ..props /> }
}

#[component]
fn NumberField(props: &NumberProps) -> Html {
    let (sender, parameter) = (props.sender.clone(), props.parameter.clone());
    let onpointerdown = move |event: PointerEvent| {
        let Some(field) = field_of(&event).filter(|_| event.button() == 0 && event.is_primary())
        else {
            return;
        };
        event.prevent_default();
        dom::focus(&field);
        // This spares the browser a search for what is under the pointer, on every move.
        _ = field.set_pointer_capture(event.pointer_id());
        sender.send(Action::Grab(parameter.clone(), dom::pointer(&event), dom::centre(&field)));
    };
    let (sender, parameter) = (props.sender.clone(), props.parameter.clone());
    let onkeydown = move |event: KeyboardEvent| {
        if let Some(action) = key_action(&event, &parameter) {
            event.prevent_default();
            sender.send(action);
        }
    };
    let class = classes!(
        "number",
        props.is_held.then_some("held"),
        matches!(props.parameter, Parameter::ExitRate(_)).then_some("exit")
    );
    let spoken = props.is_locked.then(|| format!("{}, locked", props.text));
    html! {
        <@{if props.at.is_some() { "g" } else { "span" }}
            {class}
            role="spinbutton"
            tabindex="0"
            aria-label={props.name.clone()}
            aria-valuenow={shortest(props.value)}
            aria-valuetext={spoken}
            aria-valuemin={props.range.map(|range| shortest(range.0))}
            aria-valuemax={props.range.map(|range| shortest(range.1))}
            {onpointerdown}
            {onkeydown}
            data-edge={props.parameter.edge().map(|(from, to)| format!("{from} {to}"))}
        >
            if let Some(at) = props.at { { drawn(at, props) } } else { { &props.text } }
        </@>
    }
}

fn drawn(at: Point, NumberProps { text, is_locked, .. }: &NumberProps) -> Html {
    let lock = if *is_locked { 6.0 } else { 0.0 };
    let half = (3.7 * text.len() as f64 + 6.0).max(13.0) + lock;
    let [x, y] = coordinates(at + Point::new(lock, 0.0));
    html! {
        <>
            { pill(at, half, 10.0, None) }
            <text {x} {y}>{ text }</text>
            if *is_locked {
                <path
                    class="lock"
                    d={LOCK}
                    transform={format!("translate({})scale(.6)", at + Point::new(3.0 - half, -6.0))}
                />
            }
        </>
    }
}

fn field_of(event: &Event) -> Option<Element> {
    dom::closest(event, ".number")
}

fn key_action(event: &KeyboardEvent, parameter: &Parameter) -> Option<Action> {
    let step = |steps: f64| Some(Action::Step(parameter.clone(), steps, event.shift_key()));
    let ask = |typed| {
        Some(Action::Ask(Target::Number(parameter.clone()), dom::centre(&field_of(event)?), typed))
    };
    match event.key().as_str() {
        _ if dom::has_modifier(event) => None,
        "ArrowUp" | "ArrowRight" => step(1.0),
        "ArrowDown" | "ArrowLeft" => step(-1.0),
        "PageUp" => step(10.0),
        "PageDown" => step(-10.0),
        "Enter" | "F2" | " " => ask(None),
        key if key.len() == 1 && "0123456789.-".contains(key) => ask(Some(key.to_owned())),
        _ => None,
    }
}
