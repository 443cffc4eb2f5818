//! The fold for the method, its settings and what it took.

use yew::prelude::*;

use super::answered;
use crate::error::{Result, bail};
use crate::model::edit::Edit;
use crate::model::number::{parse_real, shortest};
use crate::model::{Parameter, RateTerm};
use crate::ui::command::Sender;
use crate::ui::state::{Action, Page};
use crate::ui::widgets::controls::{Choice, flag, hint, tool};
use crate::ui::widgets::icon::{CLOSE, DOWN, icon};
use crate::ui::widgets::number::number;
use crate::ui::widgets::plot::{Axis, Plot};
use crate::ui::widgets::text::TextField;
use crate::ui::wording::{count, duration};
use crate::worker::protocol::{Answer, Interval, Method, Question, Settings};

const ABOUT_ESTIMATES: &str = "\
    The selected pair's query takes these as constants and explores less. Its result is then an \
    over-estimate too.";
const METHODS: [(Method, &str); 5] = [
    (Method::Auto, "Automatic"),
    (Method::Policy, "Policy iteration"),
    (Method::OnTheFly, "On the fly"),
    (Method::Iterate, "Iterate from 0 and 1"),
    (Method::Lp, "Linear programming"),
];

const RATE_TERMS: [(RateTerm, &str); 3] = [
    (RateTerm::TotalVariation, "Total variation of the waiting times"),
    (RateTerm::Maximum, "Maximum of rate gap and successors"),
    (RateTerm::Weighted(0.5), "Weighted sum of the two"),
];

pub fn view(page: &Page, sender: &Sender) -> Html {
    html! {
        <div class="advanced">
            <button
                type="button"
                aria-expanded={flag(page.view.advanced)}
                onclick={sender.view(|view| view.advanced ^= true)}
            >
                { icon(DOWN) }
                { "Advanced" }
            </button>
            if page.view.advanced {
                { settings(page, sender) }
                { effort(page) }
                if page.settings.method == Method::OnTheFly { { over_estimates(page, sender) } }
                if let Some(pair) = page.work.pair.filter(|_| page.distances().is_some()) {
                    <h2>{ "Lower and upper bounds, step by step" }</h2>
                    { answered(page, &Question::Bounds(pair), |answer| bounds(page, answer)) }
                }
            }
        </div>
    }
}

fn setting(name: &'static str, control: Html) -> Html {
    html! { <div class="setting"><span>{ name }</span>{ control }</div> }
}

/// An action, or else the message that says why not.
fn or_notice(action: Result<Action>, about: &str) -> Action {
    action.unwrap_or_else(|error| Action::Notify(Some((&error.about(about.to_owned())).into())))
}

fn settings(page: &Page, sender: &Sender) -> Html {
    let (now, term) = (&page.settings, page.model().rate_term);
    let change = |about: &'static str, apply: fn(&mut Settings, &str) -> Result<()>| {
        let now = now.clone();
        sender.on(move |text: String| {
            let mut settings = now.clone();
            or_notice(apply(&mut settings, text.trim()).map(|()| Action::Settings(settings)), about)
        })
    };
    let tolerance = change("the tolerance", |settings, text| {
        parse_real(text).map(|value| settings.tolerance = value)
    });
    let steps = change("the number of steps", |settings, text| {
        settings.steps = text.parse().ok();
        if settings.steps.is_none() && !text.is_empty() {
            bail!("it must be a whole number, or empty")
        } else {
            Ok(())
        }
    });
    let kept = now.clone();
    let method = sender.on(move |at: usize| {
        Action::Settings(Settings { method: METHODS[at].0, steps: None, ..kept.clone() })
    });
    let method = choice("Method", &METHODS, |method| method == now.method, method);
    let choose = sender.on(|at: usize| Edit::RateTerm(RATE_TERMS[at].0));
    let rate_term = choice("Rate term", &RATE_TERMS, |other| other.name() == term.name(), choose);
    let limit = now.steps.map_or(String::new(), |steps| steps.to_string());
    html! {
        <>
            { method }
            { typed("Tolerance", shortest(now.tolerance), "1e-9", tolerance) }
            if now.method == Method::Iterate {
                { typed("Steps", limit, "until within the tolerance", steps) }
            }
            { rate_term }
            if let RateTerm::Weighted(_) = term {
                { setting("Weight α", number(sender, Parameter::RateWeight, None)) }
            }
        </>
    }
}

fn typed(
    name: &'static str,
    value: String,
    placeholder: &'static str,
    commit: Callback<String>,
) -> Html {
    setting(name, html! { <TextField {name} {value} {placeholder} {commit} /> })
}

fn choice<T: Copy>(
    name: &'static str,
    all: &[(T, &str)],
    is_current: impl Fn(T) -> bool,
    choose: Callback<usize>,
) -> Html {
    let options: Vec<String> = all.iter().map(|option| option.1.to_owned()).collect();
    let current = all.iter().position(|option| is_current(option.0)).unwrap_or(0);
    setting(name, html! { <Choice {name} {options} {current} {choose} /> })
}

fn effort(page: &Page) -> Html {
    let single = page.pair_question().and_then(|question| page.answer_to(&question));
    let lines = page.solved().into_iter().chain(single).filter_map(|entry| {
        let (what, took) = match &entry.answer {
            Ok(Answer::Pair(found)) => ("This pair", found.statistics),
            _ => ("All pairs", entry.distances()?.statistics()),
        };
        let (problems, pairs) = (
            count(took.transport_problems as usize, "transport problem"),
            count(took.pairs_explored as usize, "pair"),
        );
        Some(hint(format!(
            "{what}: {}, {problems}, {pairs} explored.",
            duration(entry.milliseconds)
        )))
    });
    html! { <div id="effort">{ for lines }</div> }
}

fn over_estimates(page: &Page, sender: &Sender) -> Html {
    let without = |gone: usize| {
        let mut known = page.known.clone();
        known.remove(gone);
        sender.on(move |_| Action::Known(known.clone()))
    };
    let add = page.work.pair.map(|(s, t)| {
        let (known, s, t) = (page.known.clone(), page.name(s).to_owned(), page.name(t).to_owned());
        let text = format!("Take δ({s}, {t}) as");
        let commit = sender.on(move |text: String| {
            let others = known
                .iter()
                .filter(|old| (&old.0, &old.1) != (&s, &t) && (&old.1, &old.0) != (&s, &t))
                .cloned();
            let action = parse_real(text.trim()).and_then(|value| match value {
                0.0..=1.0 => {
                    Ok(Action::Known(others.chain([(s.clone(), t.clone(), value)]).collect()))
                }
                _ => bail!("it must be from 0 to 1, and is {value}"),
            });
            or_notice(action, "the over-estimate")
        });
        html! {
            <div class="line">
                { text }
                <TextField name="Over-estimate" placeholder="0 to 1" {commit} />
            </div>
        }
    });
    html! {
        <>
            <h2>{ "Known over-estimates" }</h2>
            { hint(ABOUT_ESTIMATES) }
            <div>
                for (at, (s, t, value)) in page.known.iter().enumerate() {
                    <div class="line">
                        { format!("δ({s}, {t}) ≤ {value}") }
                        { tool(CLOSE, format!("Forget the estimate for {s} and {t}"), without(at)) }
                    </div>
                }
            </div>
            { for add }
        </>
    }
}

fn bounds(page: &Page, answer: &Answer) -> Option<Html> {
    let Answer::Bounds(steps) = answer else { return None };
    let plot = Plot {
        x: Axis::linear(0.0, (steps.len() as f64 - 1.0).max(5.0)),
        y: Axis::linear(0.0, 1.0),
    };
    let side = |bound: fn(&Interval) -> f64| {
        steps.iter().enumerate().map(move |(step, interval)| (step as f64, bound(interval)))
    };
    let exact = page
        .pair_distance()
        .filter(|_| page.settings.steps.is_none())
        .map(|(interval, _)| interval.distance);
    let content = html! {
        <>
            { for exact.map(|exact| plot.line("guide", [(0.0, exact), (f64::MAX, exact)].into_iter())) }
            { plot.line("curve upper", side(|interval| interval.upper)) }
            { plot.line("curve", side(|interval| interval.lower)) }
        </>
    };
    Some(plot.view(["steps", "bounds on δ"], None, content))
}
