//! The labels: their names, colours and distances, and what counts as one.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::new_label::NewLabel;
use crate::drawing::palette;
use crate::model::Parameter;
use crate::model::edit::Edit;
use crate::model::labelling::OWN_NAME;
use crate::ui::command::{Same, Sender};
use crate::ui::state::Page;
use crate::ui::widgets::controls::{checkbox, hint, swatch};
use crate::ui::widgets::number::number;
use crate::ui::widgets::text::TextField;
use crate::ui::wording::{clipped, count};

const GRADED: &str = "\
    Graded: labels are apart by the share of these that differ";
const ABOUT: &str = "\
    A label is what can be seen of a state. Drag or type how far apart two labels are, from 0 to 1.";
const LISTED: usize = 24;

pub fn view(page: &Same<Page>, sender: &Sender) -> Html {
    let (model, colours) = (page.model(), palette::label_colours(page.model()));
    let all = model.distinct_labels();
    let labels = &all[..all.len().min(LISTED)];
    let apart = |a: &str, b: &str| {
        number(sender, Parameter::LabelDistance(a.to_owned(), b.to_owned()), None)
    };
    let row = |(at, &label): (usize, &&str)| {
        let (recoloured, old) = (label.to_owned(), label.to_owned());
        let recolour = sender.on(move |event: Event| Edit::Colour {
            label: recoloured.clone(),
            colour: event.target_unchecked_into::<HtmlInputElement>().value(),
        });
        let rename = sender.on(move |new: String| Edit::RenameLabel {
            old: old.clone(),
            new: new.trim().to_owned(),
        });
        html! {
            <tr>
                <th scope="row">
                    <div class="line">
                        <input
                            type="color"
                            aria-label={format!("Colour of label {label}")}
                            value={colours[label].clone()}
                            onchange={recolour}
                        />
                        <TextField
                            name={format!("Name of label {label}")}
                            value={label.to_owned()}
                            placeholder="no label"
                            commit={rename}
                        />
                    </div>
                </th>
                for (column, &other) in labels.iter().enumerate() {
                    <td>if column < at { { apart(other, label) } } else if column == at { { "0" } }</td>
                }
            </tr>
        }
    };
    html! {
        <>
            if !model.states.is_empty() {
                <NewLabel page={page.clone()} sender={sender.clone()} />
            }
            { hint(ABOUT) }
            if !labels.is_empty() {
                <div class="wide-table">
                    <table class="labels">
                        <thead>
                            <tr>
                                <th>{ "Label" }</th>
                                for &label in labels {
                                    <th scope="col">
                                        { swatch(&colours[label]) }
                                        { clipped(if label.is_empty() { "none" } else { label }, 10) }
                                    </th>
                                }
                            </tr>
                        </thead>
                        <tbody>{ for labels.iter().enumerate().map(row) }</tbody>
                    </table>
                </div>
            }
            if all.len() > LISTED {
                { hint(format!("These are the first {LISTED} of {}.", count(all.len(), "label"))) }
            }
            { vocabulary(page, sender) }
        </>
    }
}

/// Which of the model's propositions and variables make up the labels, or each state's name.
fn vocabulary(page: &Page, sender: &Sender) -> Html {
    let known = &page.model().vocabulary;
    let choice = |text: &str, name: &String| {
        let (is_chosen, graded) = (known.chosen.contains(name), known.graded);
        let others = known.chosen.iter().filter(|other| *other != name);
        let names: Vec<String> = others.chain((!is_chosen).then_some(name)).cloned().collect();
        checkbox(
            text,
            is_chosen,
            sender.on(move |_| Edit::LabelBy { names: names.clone(), graded }),
        )
    };
    let (names, graded) = (known.chosen.clone(), !known.graded);
    let regrade = sender.on(move |_| Edit::LabelBy { names: names.clone(), graded });
    let groups = [("Propositions", &known.propositions), ("Variables", &known.variables)];
    html! {
        <>
            <h2>{ "What counts as a label" }</h2>
            for (title, names) in groups.into_iter().filter(|group| !group.1.is_empty()) {
                <div class="line" role="group" aria-label={title}>
                    <small>{ title }</small>
                    { for names.iter().take(200).map(|name| choice(name, name)) }
                </div>
            }
            if !known.has(OWN_NAME) {
                { choice("Each state's own name", &OWN_NAME.to_owned()) }
            }
            if known.graded || known.chosen.len() > 1 {
                { checkbox(GRADED, known.graded, regrade) }
            }
        </>
    }
}
