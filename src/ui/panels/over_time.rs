//! How differently do the two behave up to the horizon?

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::answer;
use crate::error::Error;
use crate::model::number::shortest;
use crate::ui::browser::files;
use crate::ui::chrome::measure;
use crate::ui::command::{Command, Sender};
use crate::ui::state::{Action, Notice, Page, sentence};
use crate::ui::widgets::controls::{Choice, button, flag, hint, segments};
use crate::ui::widgets::figure::figure;
use crate::ui::widgets::menu::{Menu, item};
use crate::worker::protocol::{Answer, CurveKind, Export, Focus, Sight, Subject};

const NEEDS_HORIZON: &str = "\
    With a horizon in place of the discount, this plots how likely the two states are to show each \
    label as time passes, and bounds all else that could tell them apart.";
const ABOUT_LABELS: &str = "Each label, with its largest gap in percentage points";
const KINDS: [(CurveKind, &str); 2] =
    [(CurveKind::Reach, "by then"), (CurveKind::At, "at the time")];
/// More labels than this go into a list.
const IN_A_ROW: usize = 5;

pub fn view(page: &Page, sender: &Sender) -> Html {
    if page.model().horizon.is_none() {
        let time = page.model().duration(measure::horizon_to_offer(page).value());
        let start = button(format!("Watch up to {time}"), measure::switch(sender).reform(|_| true));
        return html! { <>{ hint(NEEDS_HORIZON) }<div class="line">{ start }</div></> };
    }
    let Some((subject, question)) = page.subject().zip(page.observe_question()) else {
        return hint("Choose a cell of the heatmap, or select two states.");
    };
    let shown = page.shown(&question);
    let content = match shown.as_ref().map(|shown| (&shown.entry.answer, shown.failure)) {
        Some((Ok(Answer::Sight(found)), failure)) => {
            sight(found, failure, takeaways(found, subject, sender), sender)
        }
        Some((Err(error), _)) => failure(error, sender),
        _ => hint("Working it out…"),
    };
    let watch =
        sender.on(|is_pair| Action::view(move |view| view.choices.is_pair_watched = is_pair));
    let subjects = [(false, "Against the pinned model"), (true, "The selected pair")];
    html! {
        <>
            if page.work.pinned.is_some() && page.work.pair.is_some() {
                <div>{ segments("Runs", &subjects, matches!(subject, Subject::Pair(_)), &watch) }</div>
            }
            { answer(shown.is_none_or(|shown| shown.is_busy), content) }
        </>
    }
}

pub fn failure(error: &Error, sender: &Sender) -> Html {
    html! {
        <div class="line">
            { hint(sentence(error.message())) }
            { button("Try again", sender.on(|_| Command::Retry)) }
        </div>
    }
}

/// The sentence, the plot, the choice of its curve and `more` controls. `missing` is why no
/// ceiling will come.
pub fn sight(sight: &Sight, missing: Option<&Error>, more: Html, sender: &Sender) -> Html {
    let promise = match &sight.ceiling {
        Some((_, promise)) => promise,
        None if missing.is_some() => "No ceiling is known.",
        None => "Working out the most that anything can differ…",
    };
    html! {
        <>
            <p
                id="finding"
                data-gap={shortest(sight.gap)}
                data-ceiling={sight.ceiling.as_ref().map(|ceiling| shortest(ceiling.0))}
            >
                { &sight.finding }
                { " " }
                <span>{ promise }</span>
            </p>
            <div class="beside">
                { figure(&sight.figure) }
                <div class="line curves">{ choices(sight, sender) }{ more }</div>
            </div>
            <>{ for sight.caveats.iter().map(|caveat| hint(sentence(caveat))) }</>
            { for missing.map(|error| failure(error, sender)) }
        </>
    }
}

fn choices(sight: &Sight, sender: &Sender) -> Html {
    let (labels, texts): (Vec<String>, Vec<String>) = sight.labels.iter().cloned().unzip();
    let focus = sender.on(move |(at, kind): (usize, Option<CurveKind>)| {
        let label = labels.get(at).cloned();
        Action::view(move |view| view.choices.focus = Focus { label, kind })
    });
    let current = sight.label;
    let (by_label, by_kind) =
        (focus.reform(|at| (at, None)), focus.reform(move |kind| (current, Some(kind))));
    html! {
        <>
            if texts.len() > IN_A_ROW {
                <div title={ABOUT_LABELS}>
                    <Choice name="Label" options={texts} {current} choose={by_label} />
                </div>
            } else {
                <div class="segments" role="group" aria-label="Label" title={ABOUT_LABELS}>
                    for (at, text) in texts.into_iter().enumerate() {
                        <button
                            type="button"
                            aria-pressed={flag(at == current)}
                            onclick={by_label.reform(move |_| at)}
                        >
                            { text }
                        </button>
                    }
                </div>
            }
            { segments("Kind of curve", &KINDS, sight.kind, &by_kind) }
        </>
    }
}

/// The property for PRISM, and the files.
fn takeaways(sight: &Sight, subject: Subject, sender: &Sender) -> Html {
    let (property, notifier) = (sight.property.clone(), sender.clone());
    let copy = Callback::from(move |_| {
        let (property, sender) = (property.clone(), notifier.clone());
        spawn_local(async move {
            sender.send(Action::Notify(Some(match files::copy(&property).await {
                true => Notice::brief("Property copied. PRISM checks it from the initial state."),
                false => {
                    Notice::problem("The browser would not copy it. Select it, and copy that.")
                }
            })));
        });
    });
    let sender = sender.clone();
    let formats = move |()| {
        let picture = Some(sender.page().view.choices.focus.clone());
        let forms = [("Every curve", ".csv", None), ("This plot", ".svg", picture)];
        let entry = |(text, extension, focus): (_, _, Option<Focus>)| {
            item(text, extension, sender.on(move |_| Export::Curves(subject, focus.clone())))
        };
        forms.into_iter().map(entry).collect()
    };
    html! {
        <div class="line takeaways">
            <code>{ &sight.property }</code>
            <div class="line">
                { button("Copy for PRISM", copy) }
                <Menu name="Save as" content={formats} />
            </div>
        </div>
    }
}
