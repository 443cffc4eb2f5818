//! The heatmap of all pairs. A canvas has the cells, and SVG over it marks some of them.

mod axes;
mod frame;
mod legend;
mod marks;
mod paint;

use std::rc::Rc;

use web_sys::{Element, HtmlCanvasElement};
use yew::prelude::*;

use self::axes::Axes;
use self::frame::Frame;
use self::legend::Legend;
use self::paint::Painter;
use super::browser::dom::{self, SizeWatch};
use super::camera::{Fingers, Motion, SLOP, ZOOM_STEP};
use super::command::{PageProps, Sender};
use super::part::part;
use super::state::{Action, Cells, Order, Page, Shows, sentence};
use super::widgets::controls::{flag, hint, tool};
use super::widgets::icon::FIT;
use crate::model::Point;
use crate::worker::protocol::{Answer, Pair};

/// A row and a column.
type Cell = (usize, usize);

pub fn view(sender: &Sender) -> Html {
    let pointed = Shows::PAIR | Shows::SELECTION | Shows::HOVER;
    part(sender, Shows::MODEL | Shows::LIVE_DISTANCES | Shows::VIEW | pointed, |page, sender| {
        html! { <Heatmap page={page.clone()} sender={sender.clone()} /> }
    })
}

pub enum Message {
    Pointer(PointerEvent),
    Wheel(WheelEvent),
    Key(KeyboardEvent),
    Resize(Point),
    Fit,
}

#[derive(Default)]
pub struct Heatmap {
    area: NodeRef,
    canvas: NodeRef,
    room: Point,
    frame: Frame,
    /// The frame with no zoom. While this stays the same, so does the zoom.
    fitted: Frame,
    fingers: Fingers,
    /// Where a press began, until it turns into a drag.
    press: Option<Point>,
    pointed: Option<Cell>,
    painted: Option<(Rc<Cells>, Frame, Painter)>,
    _watch: Option<SizeWatch>,
}

impl Component for Heatmap {
    type Message = Message;
    type Properties = PageProps;

    fn create(_: &Context<Self>) -> Self {
        Self::default()
    }

    fn changed(&mut self, context: &Context<Self>, old: &PageProps) -> bool {
        let page = &context.props().page;
        if self.has_only_new_values(page, &old.page) {
            self.paint(page);
            return false;
        }
        self.lay_out(page);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let PageProps { page, sender } = context.props();
        let action = match (message, &page.cells) {
            (Message::Pointer(event), Some(cells)) => self.pointer(&event, cells),
            (Message::Key(event), Some(cells)) => self.key(&event, page, cells),
            (Message::Wheel(event), _) => {
                event.prevent_default();
                self.frame.follow(Motion::zoom(
                    dom::pointer_in(&self.area, &event),
                    dom::wheel_zoom(&event),
                ));
                None
            }
            (Message::Resize(room), _) => {
                (self.room, self.painted) = (room, None);
                self.lay_out(page);
                None
            }
            (Message::Fit, _) => {
                self.frame.fit();
                None
            }
            _ => None,
        };
        action.into_iter().for_each(|action| sender.send(action));
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (PageProps { page, sender }, link) = (context.props(), context.link());
        let cells = page.cells.as_ref().filter(|cells| !cells.rows.is_empty());
        let pointer = page.drag.is_none().then(|| link.callback(Message::Pointer));
        html! {
            <section class="heatmap" aria-label="Distances">
                { legend::controls(page, sender) }
                <div
                    ref={&self.area}
                    class={classes!("area", self.frame.is_zoomed().then_some("zoomed"))}
                >
                    <canvas
                        ref={&self.canvas}
                        hidden={cells.is_none()}
                        tabindex="0"
                        role="application"
                        aria-label="Heatmap of all pairs. Arrow keys choose a pair."
                        onpointerdown={pointer.clone()}
                        onpointermove={pointer.clone()}
                        onpointerup={pointer.clone()}
                        onpointercancel={pointer.clone()}
                        onpointerleave={pointer}
                        onwheel={link.callback(Message::Wheel)}
                        onkeydown={link.callback(Message::Key)}
                    />
                    if let Some(cells) = cells {
                        <svg class="marks" aria-hidden="true">
                            <Axes cells={cells.clone()} frame={self.frame} room={self.room} />
                            { self.marks(page, cells) }
                        </svg>
                        { self.tip(page, cells) }
                    } else {
                        { absence(page) }
                    }
                    if self.frame.is_zoomed() {
                        { tool(FIT, "Show all pairs", link.callback(|_| Message::Fit)) }
                    }
                </div>
                if let Some(cells) = cells {
                    <Legend
                        cells={cells.clone()}
                        is_named={axes::names_states(cells, &self.frame, self.room)}
                        is_in_drag={page.drag.is_some()}
                    />
                }
            </section>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, is_first: bool) {
        if is_first {
            let link = context.link().clone();
            self._watch = self.area.cast::<Element>().and_then(|area| {
                SizeWatch::new(area, move |room| link.send_message(Message::Resize(room)))
            });
        }
        self.paint(&context.props().page);
    }
}

impl Heatmap {
    /// Whether this is a step of a drag that leaves all but the canvas as it is.
    fn has_only_new_values(&self, page: &Page, old: &Page) -> bool {
        let Some((now, then)) = page.cells.as_ref().zip(old.cells.as_ref()) else { return false };
        let marked = |page: &Page, cells: &Cells| {
            [page.work.pair, marks::lit(page)].map(|pair| cell_of(cells, pair?))
        };
        page.drag.is_some()
            && old.drag.is_some()
            && self.pointed.is_none()
            && now.is_laid_out_as(then)
            && marked(page, now) == marked(old, then)
    }

    /// All of the canvas that changes during a drag, which is why it is not in `view`.
    fn paint(&mut self, page: &Page) {
        let Some(canvas) = self.canvas.cast::<HtmlCanvasElement>() else { return };
        _ = canvas.set_attribute("aria-busy", flag(page.awaits_cells()));
        let Some(cells) = &page.cells else { return };
        let painter = match self.painted.take().filter(|old| old.1 == self.frame) {
            Some(old) if Rc::ptr_eq(&old.0, cells) => return self.painted = Some(old),
            Some(old) if old.0.is_laid_out_as(cells) => Ok(old.2),
            _ => Painter::new(&canvas, self.frame, cells),
        };
        let Ok(mut painter) = painter else { return };
        // With no room or no cells, the canvas reports that there is nothing to paint.
        _ = painter.paint(cells);
        _ = canvas.set_attribute("data-revision", &cells.revision().to_string());
        self.painted = Some((cells.clone(), self.frame, painter));
    }

    fn lay_out(&mut self, page: &Page) {
        let Some(cells) = &page.cells else { return };
        let is_painted = |old: &(Rc<Cells>, _, _)| Rc::ptr_eq(&old.0, cells);
        if self.painted.as_ref().is_some_and(is_painted) {
            return;
        }
        let fitted = Frame::new(
            self.room,
            (cells.rows.len(), cells.columns.len()),
            axes::widest_name(cells, self.room),
            page.view.order == Order::Cluster,
        );
        if fitted != self.fitted {
            (self.frame, self.fitted, self.pointed) = (fitted, fitted, None);
        }
    }

    fn pointer(&mut self, event: &PointerEvent, cells: &Cells) -> Option<Action> {
        let (at, id) = (dom::pointer_in(&self.area, event), event.pointer_id());
        let mut cell = self.frame.cell_at(at);
        match event.type_().as_str() {
            "pointerdown" if event.button() == 0 => {
                dom::take_hold(&self.canvas, event);
                self.fingers.press(id, at);
                self.press = (self.fingers.count() == 1).then_some(at);
            }
            "pointermove" => {
                self.press = self.press.filter(|&start| (at - start).length() <= SLOP);
                self.fingers.slide(id, at).into_iter().for_each(|motion| self.frame.follow(motion));
            }
            "pointerup" => {
                self.fingers.lift(id);
                return self.press.take().and(pair_in(cells, cell?)).map(Action::SelectPair);
            }
            _ => {
                self.fingers.lift(id);
                (self.press, cell) = (None, None);
            }
        }
        (std::mem::replace(&mut self.pointed, cell) != cell)
            .then(|| Action::Hover(cell.and_then(|cell| pair_in(cells, cell))))
    }

    fn key(&mut self, event: &KeyboardEvent, page: &Page, cells: &Cells) -> Option<Action> {
        let selected = page.work.pair.and_then(|pair| cell_of(cells, pair));
        let centre = selected.map_or(self.frame.corner + self.frame.size * 0.5, |(row, column)| {
            self.frame.place(row as f64 + 0.5, column as f64 + 0.5)
        });
        match event.key().as_str() {
            _ if dom::has_modifier(event) => return None,
            "+" | "=" => self.frame.follow(Motion::zoom(centre, ZOOM_STEP)),
            "-" => self.frame.follow(Motion::zoom(centre, 1.0 / ZOOM_STEP)),
            "f" | "F" => self.frame.fit(),
            _ => {}
        }
        let step = dom::arrow(event)? * if event.shift_key() { 10.0 } else { 1.0 };
        event.prevent_default();
        let (row, column) = selected.unwrap_or_default();
        let moved = |at: usize, by: f64, count: usize| {
            at.saturating_add_signed(by as isize).min(count.saturating_sub(1))
        };
        let cell =
            (moved(row, step.y, cells.rows.len()), moved(column, step.x, cells.columns.len()));
        self.frame.reveal(cell);
        pair_in(cells, cell).map(Action::SelectPair)
    }
}

fn pair_in(cells: &Cells, (row, column): Cell) -> Option<Pair> {
    Some((*cells.rows.get(row)? as usize, cells.state_of_column(column)?))
}

fn cell_of(cells: &Cells, (s, t): Pair) -> Option<Cell> {
    cells.row_of(s).zip(cells.column_of(t))
}

/// Why there is no heatmap.
fn absence(page: &Page) -> Html {
    match page.solved().map(|entry| &entry.answer) {
        _ if page.model().states.is_empty() => {
            hint("The distances between all states appear here.")
        }
        Some(Ok(Answer::TooLarge { cause, .. })) => hint(
            sentence(cause) + " Select two states, or type their names, to get their distance.",
        ),
        Some(Err(error)) => hint(sentence(error.message())),
        _ => hint("Computing the distances…"),
    }
}
