//! The root component: it owns the state, and carries out commands.

mod errands;
mod keeping;
mod listeners;
mod pointer;
mod tables;

use std::rc::Rc;

use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use yew::prelude::*;

use super::browser::address;
use super::browser::client::{self, Client};
use super::browser::keeper::Keeper;
use super::chrome::{dialogs, embed, notice, status, toolbar};
use super::command::{Command, Dialog, Sender};
use super::part::part;
use super::state::{Action, Notice, Page, Shows};
use super::widgets::prompt::FloatingField;
use super::{heatmap, pane, panels, unlabelled};
use crate::formats::Opened;

pub struct App {
    page: Rc<Page>,
    sender: Sender,
    client: Client,
    keeper: Rc<Keeper>,
    is_embed: bool,
    /// When the address may next be rewritten.
    may_keep_at: f64,
    keep_timer: Option<Timeout>,
    dialog: Option<Dialog>,
    /// Only during a drag, because the browser works harder on every move while they exist.
    drag_listeners: Option<[EventListener; 2]>,
    _listeners: Vec<EventListener>,
}

impl Component for App {
    type Message = Command;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let sender = Sender::new(context.link().callback(|command| command));
        sender.send(Command::AddressChanged);
        let (keeper, is_embed) = (Keeper::new(sender.on(|()| Command::Saved)), address::is_embed());
        let mut listeners = listeners::attach(&sender);
        listeners.extend(keeping::watch_for_leaving(&keeper, &sender));
        listeners.extend(is_embed.then(embed::let_the_wheel_scroll));
        Self {
            page: Rc::default(),
            client: Client::new(sender.on(Command::Worker)),
            keeper,
            is_embed,
            may_keep_at: f64::NEG_INFINITY,
            keep_timer: None,
            dialog: None,
            drag_listeners: None,
            _listeners: listeners,
            sender,
        }
    }

    fn update(&mut self, _: &Context<Self>, command: Command) -> bool {
        self.carry_out(command);
        self.client.pump(&self.page);
        self.keep_soon();
        if self.page.drag.is_some() != self.drag_listeners.is_some() {
            self.drag_listeners = self.page.drag.is_some().then(|| pointer::follow(&self.sender));
        }
        self.sender.board().show(&self.page);
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let (page, sender, progress) = (&self.page, &self.sender, self.client.progress());
        let classes = classes!(
            "page",
            progress.map(|_| waiting_classes(page)),
            page.is_in_gesture().then_some("in-gesture"),
            self.is_embed.then_some("embed")
        );
        let trouble = self.keeper.trouble(&page.work);
        html! {
            <div class={classes} data-revision={page.revision.to_string()}>
                if self.is_embed {
                    { part(sender, Shows::default(), |_, sender| embed::frame(sender)) }
                    { notice::view(sender) }
                    { embed::way_out(&self.keeper.fragment(&page.work)) }
                } else {
                    { part(sender, Shows::default(), |_, sender| frame(sender)) }
                }
                { status::view(page, sender, progress, self.keeper.is_saving(), trouble.as_deref()) }
                if let Some(prompt) = &page.prompt {
                    <FloatingField
                        prompt={prompt.clone()}
                        name={page.describe(&prompt.target)}
                        sender={sender.clone()}
                    />
                }
                if let Some(dialog) = &self.dialog {
                    { dialogs::view(dialog, sender) }
                }
            </div>
        }
    }
}

/// What a noticeable wait dims. A style for `aria-busy` would be worked out twice at every step.
fn waiting_classes(page: &Page) -> Classes {
    classes!(
        "waiting",
        page.awaits_cells().then_some("for-heatmap"),
        page.awaits_pair_distance().then_some("for-pair")
    )
}

/// Drawn once. Each of its parts knows when to draw itself again.
fn frame(sender: &Sender) -> Html {
    html! {
        <>
            { toolbar::view(sender) }
            <main>
                { pane::view(sender) }
                { pane::divider::view(sender) }
                { panels::pair::view(sender) }
                { notice::view(sender) }
                { heatmap::view(sender) }
                { unlabelled::view(sender) }
                { panels::view(sender) }
            </main>
        </>
    }
}

impl App {
    fn act(&mut self, action: Action) {
        let (before, view) = (self.page.work.clone(), self.page.view.clone());
        let page = Rc::make_mut(&mut self.page);
        page.apply(action);
        if self.is_embed {
            embed::confine(&mut page.view);
        }
        // The last edits to the model that has just left the page may not be saved yet.
        if before.lineage != self.page.work.lineage {
            self.keeper.keep(&before, &view, false);
        }
    }

    fn notify(&mut self, notice: impl Into<Notice>) {
        self.act(Action::Notify(Some(notice.into())));
    }

    fn carry_out(&mut self, command: Command) {
        match command {
            Command::Act(action) => self.act(action),
            Command::New => self.show(Opened::default(), true),
            Command::Example(number) => self.open_example(number),
            Command::Read(files, purpose) => self.read(files, purpose),
            Command::OpenText(text, purpose) => self.open_text(text, purpose),
            Command::OpenFragment(fragment) => self.open_fragment(fragment),
            Command::NotOpened(notice) => {
                self.notify(notice);
                self.carry_on_without_opening();
            }
            Command::Errand(question) => {
                self.dialog = None;
                self.client.run_errand(question);
            }
            Command::Share => self.share(),
            Command::Reread(draft) => self.reread(*draft),
            Command::Dialog(dialog) => self.dialog = dialog,
            Command::Cancel => {
                for entry in self.client.cancel(&self.page) {
                    self.act(Action::Answered(Box::new(entry)));
                }
                self.carry_on_without_opening();
            }
            Command::Retry if self.page.work.lineage == 0 => self.open_address(),
            Command::Retry => self.act(Action::Retry),
            Command::Worker(event) => self.hear(event),
            Command::AddressChanged => self.open_address(),
            Command::Keep => self.keep(),
            Command::Saved => {}
            Command::StorageChanged => self.keeper.forget(),
        }
    }

    fn hear(&mut self, event: client::Event) {
        if matches!(event, client::Event::Died) {
            self.notify(Notice::info(
                "The solver stopped, so a new one is being started. Your model is safe.",
            ));
        }
        let Some(entry) = self.client.handle(event, &self.page) else { return };
        if entry.ticket.question.is_errand() {
            self.finish_errand(entry)
        } else {
            self.act(Action::Answered(Box::new(entry)))
        }
    }
}
