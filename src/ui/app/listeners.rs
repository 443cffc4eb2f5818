//! Events that belong to the whole window: the end of a drag, shortcuts, the clipboard and drops.

use gloo::events::EventListener;
use gloo::utils::{document, window};
use rustc_hash::FxHashSet;
use web_sys::{ClipboardEvent, DragEvent, Event, KeyboardEvent, PointerEvent};

use crate::ui::browser::dom::{self, listen};
use crate::ui::browser::files;
use crate::ui::command::{Command, Dialog, Sender};
use crate::ui::state::{Action, Page, Selection};
use crate::worker::protocol::Purpose;

/// Marks copied states, which join the model. Any other pasted text opens as a model of its own.
const STATES_TYPE: &str = "application/x-bisimeter-states";

pub fn attach(sender: &Sender) -> Vec<EventListener> {
    macro_rules! on {
        ($target:expr, $name:literal, $handle:expr) => {{
            let sender = sender.clone();
            listen(&$target, $name, move |event| {
                let page = sender.page();
                $handle(event, &*page)
                    .into_iter()
                    .for_each(|command: Command| sender.send(command));
            })
        }};
    }
    vec![
        on!(window(), "pointerup", release),
        on!(window(), "pointercancel", release),
        on!(window(), "keydown", shortcut),
        on!(document(), "copy", copy),
        on!(document(), "cut", copy),
        on!(document(), "paste", paste),
        on!(window(), "dragover", drop),
        on!(window(), "drop", drop),
        on!(window(), "hashchange", |_: &Event, _| Some(Command::AddressChanged)),
    ]
}

fn release(event: &PointerEvent, page: &Page) -> Option<Command> {
    page.drag.as_ref().filter(|_| event.is_primary())?;
    Some(Command::Act(if event.type_() == "pointerup" { Action::Finish } else { Action::Abort }))
}

fn shortcut(event: &KeyboardEvent, page: &Page) -> Option<Command> {
    // A dialog loses the focus when the control that has it goes away.
    if dom::is_typing(event) || event.default_prevented() || dom::find("dialog[open]").is_some() {
        return None;
    }
    let on_graph =
        dom::closest(event, ".editor").is_some() || dom::closest(event, "#app").is_none();
    let command = match (event.key().to_lowercase().as_str(), event.ctrl_key() || event.meta_key())
    {
        ("escape", _) if page.drag.is_some() => Action::Abort.into(),
        ("escape", _) if page.notice.is_some() => Action::Notify(None).into(),
        ("escape", _) => Action::Select(Selection::default()).into(),
        ("z", true) if event.shift_key() => Action::Redo.into(),
        ("z", true) => Action::Undo.into(),
        ("y", true) => Action::Redo.into(),
        ("?", false) => Command::Dialog(Some(Dialog::Help)),
        _ if !on_graph || page.drag.is_some() => return None,
        ("a", true) => {
            Action::Select(Selection::of((0..page.model().states.len()).collect())).into()
        }
        ("d", true) => Action::DuplicateSelection.into(),
        ("delete" | "backspace", false) => Action::DeleteSelection.into(),
        _ => return None,
    };
    event.prevent_default();
    Some(command)
}

fn copy(event: &ClipboardEvent, page: &Page) -> Option<Command> {
    let has_marked_text =
        window().get_selection().ok().flatten().is_some_and(|marked| !marked.is_collapsed());
    if dom::is_typing(event) || has_marked_text || page.selection.states.is_empty() {
        return None;
    }
    let chosen: FxHashSet<usize> = page.selection.states.iter().copied().collect();
    let mut part = page.model().clone();
    part.retain(|state| chosen.contains(&state), page.view.edge_rates);
    let clipboard = event.clipboard_data()?;
    clipboard.set_data("text/plain", &part.to_json()).ok()?;
    clipboard.set_data(STATES_TYPE, "1").ok()?;
    event.prevent_default();
    (event.type_() == "cut").then(|| Action::DeleteSelection.into())
}

fn paste(event: &ClipboardEvent, _: &Page) -> Option<Command> {
    let clipboard = event.clipboard_data().filter(|_| !dom::is_typing(event))?;
    event.prevent_default();
    // Spreadsheets offer a picture of the cells too, so text comes first.
    let Some(text) = clipboard.get_data("text/plain").ok().filter(|text| !text.trim().is_empty())
    else {
        return Some(Command::Read(files::chosen(clipboard.files()), Purpose::Show));
    };
    let is_states = clipboard.get_data(STATES_TYPE).is_ok_and(|mark| !mark.is_empty());
    Some(Command::OpenText(text, if is_states { Purpose::Paste } else { Purpose::Show }))
}

fn drop(event: &DragEvent, _: &Page) -> Option<Command> {
    let data = event.data_transfer()?;
    let has_files = data.types().includes(&"Files".into(), 0);
    if dom::is_typing(event) && !has_files {
        return None;
    }
    event.prevent_default();
    match event.type_().as_str() {
        "drop" if has_files => Some(Command::Read(files::chosen(data.files()), Purpose::Show)),
        "drop" => Some(Command::OpenText(data.get_data("text/plain").ok()?, Purpose::Show)),
        _ => None,
    }
}
