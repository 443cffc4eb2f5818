//! Parts of the page that are drawn again only when what they show has changed.

use std::any::TypeId;
use std::cell::RefCell;
use std::rc::Rc;

use yew::html::Scope;
use yew::prelude::*;

use super::command::{Same, Sender};
use super::state::{Page, Shows};
use crate::model::Parameter;

type Draw = dyn Fn(&Same<Page>, &Sender) -> Html;

/// Draws now, and whenever one of `shows` changes. Parts nest, and each is drawn by itself.
///
/// A `draw` that captures something is also drawn whenever its parent is.
pub fn part<F>(sender: &Sender, shows: Shows, draw: F) -> Html
where
    F: Fn(&Same<Page>, &Sender) -> Html + 'static,
{
    let identity = (size_of::<F>() == 0).then(TypeId::of::<F>);
    mount(sender, Interest { shows, number: None }, Rc::new(draw), identity)
}

/// A part that also follows each step of a drag, but only if that can change `parameter`.
pub fn following(
    sender: &Sender,
    shows: Shows,
    parameter: Parameter,
    draw: impl Fn(&Same<Page>, &Sender) -> Html + 'static,
) -> Html {
    mount(sender, Interest { shows, number: Some(parameter) }, Rc::new(draw), None)
}

/// Apart from `part`, so that the page holds one copy of it.
fn mount(sender: &Sender, interest: Interest, draw: Rc<Draw>, identity: Option<TypeId>) -> Html {
    html! { <Part sender={sender.clone()} {interest} {draw} {identity} /> }
}

#[derive(Clone, PartialEq)]
struct Interest {
    shows: Shows,
    number: Option<Parameter>,
}

/// The page as it is now, and the parts that show it.
#[derive(Default)]
pub struct Board {
    page: RefCell<Rc<Page>>,
    parts: RefCell<Vec<(Rc<Interest>, Scope<Part>)>>,
}

impl Board {
    pub fn page(&self) -> Same<Page> {
        Same(self.page.borrow().clone())
    }

    pub fn show(&self, page: &Rc<Page>) {
        let old = self.page.replace(page.clone());
        let changes = page.changes_since(&old);
        let held = page.drag.as_ref().filter(|_| changes.any_of(Shows::LIVE_MODEL));
        let has_changed = |interest: &Interest| {
            interest.shows.any_of(changes)
                || held.zip(interest.number.as_ref()).is_some_and(|(drag, it)| drag.can_change(it))
        };
        // Yew queues these, and then draws parents before their children.
        for (_, part) in self.parts.borrow().iter().filter(|part| has_changed(&part.0)) {
            part.send_message(());
        }
    }
}

#[derive(Properties)]
struct PartProps {
    sender: Sender,
    interest: Interest,
    draw: Rc<Draw>,
    /// The type of `draw`, if that says all about it.
    identity: Option<TypeId>,
}

impl PartialEq for PartProps {
    fn eq(&self, other: &Self) -> bool {
        self.identity.is_some()
            && self.identity == other.identity
            && self.interest == other.interest
    }
}

/// Holds its entry on the board.
struct Part(Rc<Interest>);

impl Component for Part {
    type Message = ();
    type Properties = PartProps;

    fn create(context: &Context<Self>) -> Self {
        let PartProps { sender, interest, .. } = context.props();
        let entry = Rc::new(interest.clone());
        sender.board().parts.borrow_mut().push((entry.clone(), context.link().clone()));
        Self(entry)
    }

    fn changed(&mut self, context: &Context<Self>, old: &PartProps) -> bool {
        if context.props().interest != old.interest {
            Component::destroy(self, context);
            *self = Component::create(context);
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let PartProps { sender, draw, .. } = context.props();
        draw(&sender.page(), sender)
    }

    fn destroy(&mut self, context: &Context<Self>) {
        let parts = &context.props().sender.board().parts;
        parts.borrow_mut().retain(|part| !Rc::ptr_eq(&part.0, &self.0));
    }
}
