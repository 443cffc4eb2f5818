//! Follows the pointer while it drags a number.

use std::cell::Cell;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::utils::window;
use web_sys::PointerEvent;

use crate::ui::browser::dom::{self, listen};
use crate::ui::command::Sender;
use crate::ui::state::Action;

/// A move that comes this long after the last is likely to be the only one of its frame.
const LONE_MOVE_MS: f64 = 10.0;

/// A browser holds `pointermove` back until the next frame, which is too late for the worker to
/// answer in that frame. So a lone move is taken as it happens, where the browser tells of it.
/// A quicker pointer has a fresh move for every frame, and following all of them would be waste.
pub fn follow(sender: &Sender) -> [EventListener; 2] {
    let (sender, followed) = (sender.clone(), Cell::new(None));
    let step = Rc::new(move |event: &PointerEvent| {
        let at = dom::pointer(event);
        if event.is_primary() && followed.replace(Some(at)) != Some(at) {
            sender.send(Action::Follow(at, event.shift_key()));
        }
    });
    let (early_step, last_time) = (step.clone(), Cell::new(0.0));
    [
        listen(&window(), "pointermove", move |event| step(event)),
        listen(&window(), "pointerrawupdate", move |event: &PointerEvent| {
            let time = event.time_stamp();
            if time - last_time.replace(time) >= LONE_MOVE_MS {
                early_step(event);
            }
        }),
    ]
}
