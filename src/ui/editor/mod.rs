//! The graph, on an endless canvas.

mod drawing;
mod framing;
mod gesture;
mod inspector;
mod keys;
mod marks;
mod neighbourhood;
mod relax;
mod scene;
#[cfg(test)]
mod tests;
mod tools;

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::html::Scope;
use yew::prelude::*;

use self::drawing::{Layer, Sketch};
use self::gesture::{Gesture, Gestures, Hit, Touch};
use self::inspector::Inspector;
use self::marks::{Badges, Halos};
use self::neighbourhood::Neighbourhood;
use self::scene::Scene;
use self::tools::Tools;
pub use self::tools::numbers_choice;
use super::browser::dom::{self, SizeWatch};
use super::camera::{Camera, Motion};
use super::command::{Command, Dialog, PageProps, Same, Sender};
use super::part::part;
use super::state::{Action, Page, Selection, Shows};
use super::widgets::controls::button;
use crate::drawing::layout;
use crate::model::edit::Edit;
use crate::model::{Parameter, Point};
use crate::worker::protocol::Question;

const HOW_TO_DRAW: &str = "\
    Double-click to add a state. Drag from its rim to add a transition.";
/// What takes a press itself.
const CONTROLS: &str = ".number, .more";
/// Below these zooms, fine print and then all text is too small to read.
const FINE_PRINT_FROM: f64 = 0.6;
const TEXT_FROM: f64 = 0.45;

pub fn view(sender: &Sender) -> Html {
    let shows = Shows::MODEL | Shows::LIVE_MODEL | Shows::PAIR | Shows::SELECTION | Shows::VIEW;
    part(sender, shows, |page, sender| {
        html! { <Editor page={page.clone()} sender={sender.clone()} /> }
    })
}

pub enum Message {
    Pointer(PointerEvent),
    Key(KeyboardEvent),
    Act(Action),
    Camera(Motion),
    Zoom(f64),
    /// Brings a point of the window into view.
    Reveal(Point),
    Resize(Point),
    AddState,
    Arrange,
    /// Shows more of what is next to a state.
    Open(usize),
    /// Deletes this, or else the selection.
    Delete(Option<Selection>),
    ToggleBoxes,
    Cancel,
}

pub struct Editor {
    canvas: NodeRef,
    size: Point,
    gestures: Gestures,
    scene: Same<Scene>,
    near: Option<Rc<Neighbourhood>>,
    /// What the neighbourhood grew from. Until the user changes it, it follows the canvas's size.
    seeds: Option<Vec<usize>>,
    /// Where in the neighbourhood a new state is being drawn.
    planned: Option<Point>,
    /// The camera as it was last fitted. Until the user moves it, it follows the canvas's size.
    fitted: Camera,
    /// The zoom that the style sheet last heard of.
    magnified: f64,
    _watch: Option<SizeWatch>,
}

impl Component for Editor {
    type Message = Message;
    type Properties = PageProps;

    fn create(_: &Context<Self>) -> Self {
        let (canvas, size, gestures, near, seeds, planned, fitted, magnified) = Default::default();
        let scene = Same(Rc::default());
        Self {
            canvas,
            size,
            gestures,
            scene,
            near,
            seeds,
            planned,
            fitted,
            magnified,
            _watch: None,
        }
    }

    fn changed(&mut self, context: &Context<Self>, old: &PageProps) -> bool {
        let page = &context.props().page;
        let before = (self.scene.clone(), self.gestures.camera);
        if page.work.lineage != old.page.work.lineage {
            self.withdraw_focus();
        }
        self.admit(page, &old.page);
        self.follow(page, &old.page);
        // The layers follow the steps of a drag by themselves.
        let is_step = page.drag.is_some() && old.page.drag.is_some();
        !is_step || before != (self.scene.clone(), self.gestures.camera)
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let PageProps { page, sender } = context.props();
        let before = (self.gestures.camera, self.gestures.hovered);
        let is_idle = matches!(message, Message::Pointer(_)) && !self.gestures.is_pressed();
        if matches!(message, Message::Arrange) && self.near.is_none() {
            sender.send(Command::Errand(Question::Layout));
        }
        for action in self.handle(message, page) {
            self.localise(action, page).into_iter().for_each(|action| sender.send(action));
        }
        self.refresh(page);
        !is_idle || before != (self.gestures.camera, self.gestures.hovered)
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (PageProps { page, sender }, link) = (context.props(), context.link());
        let paste = sender.on(|_| Command::Dialog(Some(Dialog::Paste)));
        html! {
            <div class="editor">
                <div class="stage">
                    <Tools
                        sender={sender.clone()}
                        editor={link.clone()}
                        boxes={self.gestures.boxes}
                        whole={page.is_large.then_some(page.view.whole_graph)}
                    />
                    { self.canvas(context) }
                    if page.model().states.is_empty() && page.work.lineage != 0 {
                        <div class="empty">
                            <p>{ HOW_TO_DRAW }</p>
                            { button("Paste a table or a model", paste) }
                        </div>
                    }
                </div>
                if let Some(note) = &self.scene.note { <p class="scope">{ note }</p> }
                <Inspector sender={sender.clone()} delete={link.callback(|_| Message::Delete(None))} />
            </div>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, is_first: bool) {
        // A number that is too small to read grows to its usual size when it is pointed at.
        let scale = self.gestures.camera.scale;
        if let Some(canvas) =
            self.canvas.get().filter(|_| scale < TEXT_FROM && scale != self.magnified)
        {
            self.magnified = scale;
            let style = canvas.unchecked_ref::<HtmlElement>().style();
            _ = style.set_property("--magnify", &scale.recip().to_string());
        }
        if is_first {
            let link = context.link().clone();
            let stage = self.canvas.cast::<Element>().and_then(|canvas| canvas.parent_element());
            self._watch = stage.and_then(|stage| {
                SizeWatch::new(stage, move |size| link.send_message(Message::Resize(size)))
            });
        }
    }
}

impl Editor {
    /// The elements of one model's states are used again for the next, and would keep the focus.
    fn withdraw_focus(&self) {
        if dom::find(".canvas :focus").is_some() {
            self.canvas.cast::<Element>().iter().for_each(dom::focus);
        }
    }

    fn handle(&mut self, message: Message, page: &Page) -> Vec<Action> {
        self.gestures.corner = self
            .canvas
            .cast::<Element>()
            .filter(|_| !matches!(message, Message::Resize(_)))
            .map_or(self.gestures.corner, |canvas| dom::frame(&canvas).0);
        match message {
            Message::Pointer(event) => return self.pointer(&event, page),
            Message::Key(event) => {
                let meaning = self.key(&event, page).inspect(|_| event.prevent_default());
                return meaning.map_or(Vec::new(), |message| self.handle(message, page));
            }
            Message::Act(action) => return vec![action],
            Message::Camera(motion) => self.gestures.follow(motion),
            Message::Zoom(zoom) => self.gestures.follow(Motion::zoom(self.size * 0.5, zoom)),
            Message::Reveal(at) => self.reveal(at - self.gestures.corner),
            Message::Resize(size) => self.resize(page, size),
            Message::Arrange => self.arrange_nearby(page),
            Message::Open(state) => self.open(page, state),
            Message::AddState => {
                let middle = self.gestures.camera.to_world(self.size * 0.5);
                let at = match &self.near {
                    Some(near) => {
                        layout::free_place(&near.excerpt(page.model(), &[]).model, middle)
                    }
                    None => layout::free_place(page.model(), middle),
                };
                self.reveal(self.gestures.camera.to_screen(at));
                return vec![Action::Edit(Edit::AddState { at, from: None })];
            }
            Message::Delete(focused) => {
                // What has the focus is about to go.
                self.canvas.cast::<Element>().iter().for_each(dom::focus);
                return focused
                    .map(Action::Select)
                    .into_iter()
                    .chain([Action::DeleteSelection])
                    .collect();
            }
            Message::ToggleBoxes => self.gestures.boxes ^= true,
            Message::Cancel => return self.gestures.cancel(),
        }
        Vec::new()
    }

    fn pointer(&mut self, event: &PointerEvent, page: &Page) -> Vec<Action> {
        let at = dom::pointer(event) - self.gestures.corner;
        let touch = Touch {
            id: event.pointer_id(),
            at,
            shift: event.shift_key(),
            time: event.time_stamp(),
        };
        match event.type_().as_str() {
            "pointerdown" => self.gestures.press(touch, self.gestures.hit(&self.scene, at)),
            "pointerup" => self.gestures.lift(touch, page, &self.scene),
            "pointercancel" => self.gestures.lose(touch.id),
            _ if self.gestures.is_pressed() => self.gestures.slide(touch, page, &self.scene),
            kind => {
                let is_over = kind == "pointermove" && dom::closest(event, CONTROLS).is_none();
                let hit = if is_over { self.gestures.hit(&self.scene, at) } else { Hit::Canvas };
                let has_changed =
                    std::mem::replace(&mut self.gestures.hovered, hit).state() != hit.state();
                Vec::from_iter(
                    has_changed.then(|| Action::Hover(hit.state().map(|state| (state, state)))),
                )
            }
        }
    }

    fn canvas(&self, context: &Context<Self>) -> Html {
        let (PageProps { page, sender }, link) = (context.props(), context.link());
        let Camera { scale, offset } = self.gestures.camera;
        let cursor = match (&self.gestures.current, self.gestures.hovered) {
            (Gesture::Pan | Gesture::Move(..), _) => "grabbing",
            (Gesture::Connect(..) | Gesture::Box(..), _) | (_, Hit::Rim(_)) => "aiming",
            (_, Hit::Body(_) | Hit::Edge(_)) => "pointing",
            _ if self.gestures.boxes => "aiming",
            _ => "",
        };
        // A dragged number has the pointer to itself.
        let pointer = page.drag.is_none().then(|| link.callback(Message::Pointer));
        let held = page.drag.as_ref().map(|drag| &drag.parameter);
        // Numbers follow a drag by themselves, but a constant can change anything.
        let moves_states = held.is_none_or(|held| matches!(held, Parameter::Constant(_)));
        let moves_arrows = moves_states || held.is_some_and(|held| held.edge().is_some());
        let (scene, transform) = (&self.scene, format!("translate({offset})scale({scale})"));
        // A browser paints all of an SVG again when any of it changes, so there are two.
        html! {
            <>
                <svg class="underlay" aria-hidden="true">
                    <g transform={transform.clone()}>
                        <Sketch scene={scene.clone()} />
                        <Halos scene={scene.clone()} sender={sender.clone()} is_tinted={page.chosen().is_some()} />
                        <Layer scene={scene.clone()} sender={sender.clone()} is_arrows=true is_live={moves_arrows} />
                    </g>
                </svg>
                <svg
                    ref={&self.canvas}
                    class={classes!("canvas", cursor, (scale < FINE_PRINT_FROM).then_some("small"), (scale < TEXT_FROM).then_some("tiny"))}
                    tabindex="0"
                    role="group"
                    aria-label="States and transitions"
                    onpointerdown={self.on_press(link)}
                    onpointermove={pointer.clone()}
                    onpointerleave={pointer}
                    onpointerup={link.callback(Message::Pointer)}
                    onpointercancel={link.callback(Message::Pointer)}
                    onclick={link.batch_callback(|event: MouseEvent| keys::more_of(&event).map(Message::Open))}
                    onwheel={self.on_wheel(link)}
                    onkeydown={link.callback(Message::Key)}
                    onfocusin={link.batch_callback(reveal_focused)}
                >
                    <g {transform}>
                        <Layer scene={scene.clone()} sender={sender.clone()} is_arrows=false is_live={moves_states} />
                        if scale >= TEXT_FROM { <Badges scene={self.scene.clone()} sender={sender.clone()} /> }
                        { marks::ghost(&self.scene, &self.gestures) }
                    </g>
                </svg>
            </>
        }
    }

    fn on_press(&self, link: &Scope<Self>) -> Callback<PointerEvent> {
        let canvas = self.canvas.clone();
        link.batch_callback(move |event: PointerEvent| {
            let is_ours = event.button() <= 1 && dom::closest(&event, CONTROLS).is_none();
            is_ours.then(|| {
                event.prevent_default();
                dom::take_hold(&canvas, &event);
                Message::Pointer(event)
            })
        })
    }

    fn on_wheel(&self, link: &Scope<Self>) -> Callback<WheelEvent> {
        let canvas = self.canvas.clone();
        link.callback(move |event: WheelEvent| {
            event.prevent_default();
            Message::Camera(Motion::zoom(dom::pointer_in(&canvas, &event), dom::wheel_zoom(&event)))
        })
    }
}

fn reveal_focused(event: FocusEvent) -> Option<Message> {
    dom::closest(&event, "g:focus-visible").map(|focused| Message::Reveal(dom::centre(&focused)))
}
