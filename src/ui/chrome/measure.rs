//! How far the distance looks ahead: by a discount on steps, or up to a horizon in time.

use yew::prelude::*;

use crate::model::edit::Edit;
use crate::model::number::round_to;
use crate::model::{Number, Parameter, Point};
use crate::ui::browser::dom;
use crate::ui::command::Sender;
use crate::ui::part::following;
use crate::ui::state::scrub::slider_axis;
use crate::ui::state::{Action, Page, Shows};
use crate::ui::widgets::controls::{button, segments, track};
use crate::ui::widgets::number::number;
use crate::ui::widgets::plot::Axis;
use crate::ui::widgets::text::TextField;
use crate::ui::wording::count;

const ABOUT_DISCOUNT: &str =
    "How much the future counts: each step further away is weighed by this factor";
const ABOUT_HORIZON: &str = "How long the two states are watched, in the model's own time";
/// Where the fastest rate is more than so many times the slowest, a discount misleads.
const STIFF: f64 = 100.0;

pub fn view(page: &Page, sender: &Sender) -> Html {
    let model = page.model();
    let is_time = model.horizon.is_some();
    let parameter = if is_time { Parameter::Horizon } else { Parameter::Discount };
    let (range, held) = (slider_axis(model, &parameter), parameter.clone());
    html! {
        <div class="measure" title={if is_time { ABOUT_HORIZON } else { ABOUT_DISCOUNT }}>
            { segments("Measure by", &[(false, "steps"), (true, "time")], is_time, &switch(sender)) }
            <span class="word">{ if is_time { "horizon" } else { "discount λ" } }</span>
            { following(sender, Shows::MODEL, held.clone(), move |page, sender| slider(page, sender, &held, range)) }
            { number(sender, parameter, None) }
            if is_time {
                <TextField
                    class="unit"
                    name="Unit of time"
                    placeholder="unit"
                    value={model.unit_of_time().to_owned()}
                    commit={sender.on(Edit::TimeUnit)}
                />
            }
        </div>
    }
}

/// The horizon that the model last had, or else one that suits it.
pub fn horizon_to_offer(page: &Page) -> Number {
    page.history.last_horizon(&page.work).unwrap_or_else(|| page.model().suitable_horizon().into())
}

/// To time, or with `false` to steps.
pub fn switch(sender: &Sender) -> Callback<bool> {
    let board = sender.clone();
    sender.on(move |is_time| match is_time {
        true => Edit::Set(Parameter::Horizon, horizon_to_offer(&board.page())),
        false => Edit::Set(Parameter::Discount, board.page().model().discount.clone()),
    })
}

/// It is for pointers: the number beside it serves the keyboard.
fn slider(page: &Page, sender: &Sender, parameter: &Parameter, range: Axis) -> Html {
    let (sender, parameter) = (sender.clone(), parameter.clone());
    let share = page.model().value(&parameter).map_or(0.0, |value| range.share(value));
    let press = move |event: PointerEvent| {
        let Some(area) = dom::closest(&event, "svg").filter(|_| event.type_() == "pointerdown")
        else {
            return;
        };
        let (corner, size) = dom::frame(&area);
        event.prevent_default();
        dom::find(".measure .number").iter().for_each(dom::focus);
        let knob = corner + Point::new(share * size.x, 0.0);
        sender.send(Action::Slide(parameter.clone(), knob, size.x));
        sender.send(Action::Follow(dom::pointer(&event), false));
    };
    track(share, press.into())
}

/// Offers time in place of steps, where the fast rates would spend the discount.
pub fn hint(page: &Page, sender: &Sender) -> Html {
    let model = page.model();
    let span = if model.horizon.is_none() { model.rate_span() } else { 1.0 };
    let times = match span {
        ..1e9 => count(round_to(span, 3) as usize, "time"),
        _ => "over a billion times".to_owned(),
    };
    html! {
        if span > STIFF * (1.0 + 1e-9) {
            <p class="stiff">
                { format!("Rates differ {times}, so a discount misses the slow ones.") }
                { button("Measure over time", switch(sender).reform(|_| true)) }
            </p>
        }
    }
}
