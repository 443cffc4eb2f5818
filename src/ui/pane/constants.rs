//! The constants of a PRISM model. Each can be changed, and given back to the text.

use yew::prelude::*;

use crate::model::{Constant, Parameter};
use crate::ui::command::Sender;
use crate::ui::pane::prism::declared_constants;
use crate::ui::state::{Action, Page};
use crate::ui::widgets::controls::{checkbox, tool};
use crate::ui::widgets::icon::UNDO;
use crate::ui::widgets::number::number;

pub fn view(page: &Page, sender: &Sender) -> Html {
    let Some(source) = page.model().source.as_ref().filter(|it| !it.constants.is_empty()) else {
        return Html::default();
    };
    let declared = declared_constants(&source.text);
    let one = |Constant { name, value, given, .. }: &Constant| {
        let (parameter, key) = (Parameter::Constant(name.clone()), name.clone());
        let set = sender.on(move |value| Action::Constant(key.clone(), value));
        html! {
            <span>
                if let Ok(holds) = value.parse::<bool>() {
                    { checkbox(name, holds, set.reform(move |_| Some((!holds).to_string()))) }
                } else if page.model().number(&parameter).is_ok() {
                    { format!("{name} = ") }
                    { number(sender, parameter, None) }
                } else {
                    { format!("{name} = {value}") }
                }
                if *given && declared.contains(&(name, true)) {
                    { tool(UNDO, format!("Take {name} from the text again"), set.reform(|_| None)) }
                }
            </span>
        }
    };
    html! {
        <div class="constants" role="group" aria-label="Constants">
            { for source.constants.iter().map(one) }
        </div>
    }
}
