//! The message that floats over the page.

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use crate::formats::Format;
use crate::model::edit::Edit;
use crate::ui::command::{Command, Dialog, Sender};
use crate::ui::part::part;
use crate::ui::state::{Action, Notice, Offer, Shows};
use crate::ui::widgets::controls::{button, tool};
use crate::ui::widgets::icon::CLOSE;
use crate::worker::protocol::Export;

const BRIEF_MS: u32 = 4_000;
/// Time enough to reach a button.
const BRIEF_WITH_OFFER_MS: u32 = 12_000;

pub fn view(sender: &Sender) -> Html {
    part(sender, Shows::NOTICE, |page, sender| {
        let is_remark = page.notice.as_ref().is_some_and(|notice| notice.is_remark);
        html! {
            <div class={classes!("notices", is_remark.then_some("remark"))} aria-live="polite">
                if let Some(notice) = &page.notice {
                    <Message notice={notice.clone()} sender={sender.clone()} />
                }
            </div>
        }
    })
}

#[derive(PartialEq, Properties)]
struct MessageProps {
    notice: Notice,
    sender: Sender,
}

#[component]
fn Message(MessageProps { notice, sender }: &MessageProps) -> Html {
    let dismiss = sender.on(|()| Action::Notify(None));
    let close = dismiss.reform(|_| ());
    use_effect_with(notice.clone(), move |notice| {
        let lasts = if notice.offer.is_some() { BRIEF_WITH_OFFER_MS } else { BRIEF_MS };
        let timer = notice.is_brief.then(|| Timeout::new(lasts, move || dismiss.emit(())));
        move || drop(timer)
    });
    let offer = notice.offer.clone().map(|offer| match offer {
        Offer::Repair(entry) => {
            button("Set it, and repair the others", sender.on(move |_| Edit::Repair(entry.clone())))
        }
        Offer::SaveFile => save_file(sender),
        Offer::Embed(fragment) => {
            let dialog = Dialog::Share { fragment, copied: true };
            button("Embed in a page", sender.on(move |_| Command::Dialog(Some(dialog.clone()))))
        }
        Offer::Mend(text) => button("Edit the text here", sender.on(move |_| text.open())),
        Offer::Retry => button("Try again", sender.on(|_| Command::Retry)),
    });
    html! {
        <div
            class={classes!("notice", notice.is_error.then_some("error"))}
            role={notice.is_error.then_some("alert")}
        >
            <div>
                <p>{ &notice.text }</p>
                if let Some(excerpt) = &notice.excerpt { <pre tabindex="0">{ excerpt }</pre> }
                { for offer }
            </div>
            { tool(CLOSE, "Dismiss", close) }
        </div>
    }
}

pub fn save_file(sender: &Sender) -> Html {
    button("Save as a file", sender.on(|_| Export::Model(Format::Json)))
}
