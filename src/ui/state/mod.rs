//! Everything that the page shows, and the reducer that changes it. Nothing here needs a browser.

mod action;
mod answers;
mod arrangement;
mod cells;
mod findings;
mod history;
pub mod pairs;
mod reducer;
mod room;
pub mod scrub;
mod shows;
mod source;
#[cfg(test)]
pub mod tests;
mod time;
pub mod turns;
pub mod view_link;

use std::rc::Rc;

pub use action::Action;
pub use answers::{ALL_PAIRS, Answers, Entry, Ticket};
pub use arrangement::Arrangement;
pub use cells::{Cells, Mode, Order};
pub use history::{History, Work};
pub use shows::Shows;
pub use source::{Pointed, Unbuilt};
pub use time::{Choices, Shown};

use crate::error::Error;
use crate::model::labels::LabelDistance;
use crate::model::{Model, Parameter, Point, Time};
use crate::worker::protocol::{Pair, Settings};

#[derive(Clone, Default)]
pub struct Page {
    pub work: Work,
    pub history: History,
    /// Counts the changes that can move a distance.
    pub revision: u64,
    pub answers: Answers,
    pub cells: Option<Rc<Cells>>,
    /// The pair that the model opened on, until there are distances to choose a better one by.
    guessed: Option<Pair>,
    /// The text is being typed, so the worker rests and what it built is out of date.
    is_typing: bool,
    pub selection: Selection,
    /// The states under the pointer: one in the graph, as a pair with itself, or two in the heatmap.
    pub hover: Option<Pair>,
    pub view: View,
    pub settings: Settings,
    /// Over-estimates for the on-the-fly method, by the states' names.
    pub known: Vec<(String, String, f64)>,
    pub drag: Option<Drag>,
    pub prompt: Option<Prompt>,
    pub notice: Option<Notice>,
    /// Counts the times that the graph should be fitted into view.
    pub fits: u32,
    /// The model cannot be read as one drawing.
    pub is_large: bool,
}

#[derive(Clone, Default, PartialEq)]
pub struct Selection {
    pub states: Vec<usize>,
    pub edge: Option<Pair>,
}

impl Selection {
    pub fn of(states: Vec<usize>) -> Self {
        Self { states, edge: None }
    }

    pub fn of_edge(edge: Pair) -> Self {
        Self { states: Vec::new(), edge: Some(edge) }
    }

    /// With `state` added, or taken out if it was in.
    pub fn toggled(&self, state: usize) -> Self {
        let mut states = self.states.clone();
        states.retain(|&other| other != state);
        states.extend((states.len() == self.states.len()).then_some(state));
        Self::of(states)
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct View {
    /// A rate on each edge, and not exit rates with probabilities.
    pub edge_rates: bool,
    pub order: Order,
    pub fitted: bool,
    pub mode: Mode,
    pub tab: Tab,
    pub swept: Option<Parameter>,
    /// Sweep ranks the constants by their effect on the initial state, and not on the pair.
    pub on_initial: bool,
    pub pointed: Pointed,
    pub threshold: f64,
    pub choices: Choices,
    pub advanced: bool,
    /// Where a new label is to hold, as it is being typed.
    pub condition: String,
    pub pane: Pane,
    /// The left pane's share of the window, once the user has dragged the divider.
    pub split: Option<f64>,
    /// The same for the heatmap's share of the height.
    pub heatmap_height: Option<f64>,
    /// A large graph shows all its states, and not just those near the selection.
    pub whole_graph: bool,
}

/// What the left pane shows of the model.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Pane {
    #[default]
    Graph,
    Text,
    Table,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    OverTime,
    #[default]
    Why,
    Sweep,
    Compare,
    Reduce,
    Labels,
}

/// A number that is being dragged.
#[derive(Clone)]
pub struct Drag {
    pub parameter: Parameter,
    pub scrub: scrub::Scrub,
    /// Where to type, if it turns out to be a click.
    pub place: Point,
    /// The selected pair's distance when the drag began.
    pub distance: Option<f64>,
}

impl Drag {
    /// The state whose numbers it changes.
    pub fn state(&self) -> Option<usize> {
        owner(&self.parameter)
    }

    /// Its own number, or one that is rescaled with it.
    pub fn can_change(&self, number: &Parameter) -> bool {
        match (&self.parameter, number) {
            (Parameter::ExitRate(_), Parameter::Probability(..)) => false,
            (held, _) => held == number || self.state().is_some_and(|it| owner(number) == Some(it)),
        }
    }
}

fn owner(parameter: &Parameter) -> Option<usize> {
    match *parameter {
        Parameter::ExitRate(state) => Some(state),
        _ => parameter.edge().map(|edge| edge.0),
    }
}

/// A text field that floats over what it edits.
#[derive(Clone, PartialEq)]
pub struct Prompt {
    pub target: Target,
    pub text: String,
    /// Whether typing replaces the text.
    pub selected: bool,
    /// Its centre in the window.
    pub place: Point,
}

#[derive(Clone, PartialEq)]
pub enum Target {
    Number(Parameter),
    Name(usize),
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub is_error: bool,
    /// Goes away by itself.
    pub is_brief: bool,
    /// Is about the model that has just opened, and so need not float over a small screen.
    pub is_remark: bool,
    pub text: String,
    pub excerpt: Option<String>,
    pub offer: Option<Offer>,
}

/// A way on, as a button in a notice.
#[derive(Clone, PartialEq)]
pub enum Offer {
    Repair(LabelDistance),
    SaveFile,
    /// With the fragment of the link that was copied.
    Embed(String),
    /// Opens a PRISM text that could not be built.
    Mend(Unbuilt),
    Retry,
}

impl Notice {
    pub fn info(text: impl Into<String>) -> Self {
        Self {
            is_error: false,
            is_brief: false,
            is_remark: false,
            text: text.into(),
            excerpt: None,
            offer: None,
        }
    }

    pub fn brief(text: impl Into<String>) -> Self {
        Self { is_brief: true, ..Self::info(text) }
    }

    pub fn remark(text: impl Into<String>) -> Self {
        Self { is_remark: true, ..Self::info(text) }
    }

    pub fn problem(text: impl Into<String>) -> Self {
        Self { is_error: true, ..Self::info(text) }
    }

    pub fn offering(self, offer: Offer) -> Self {
        Self { offer: Some(offer), ..self }
    }
}

impl From<&Error> for Notice {
    fn from(error: &Error) -> Self {
        let text =
            if error.file().is_some() { error.headline() } else { sentence(&error.headline()) };
        Self { excerpt: error.excerpt(), ..Self::problem(text) }
    }
}

/// With a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let mut rest = text.chars();
    rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).chain(['.']).collect()
}

impl Page {
    pub fn model(&self) -> &Model {
        &self.work.model
    }

    pub fn name(&self, state: usize) -> &str {
        self.model().states.get(state).map_or("", |state| &state.name)
    }

    /// What the floating field edits, in words.
    pub fn describe(&self, target: &Target) -> String {
        match target {
            Target::Number(parameter) => format!("new {}", self.model().describe(parameter)),
            Target::Name(state) => format!("new name of {}", self.name(*state)),
        }
    }

    /// The one selected state.
    pub fn chosen(&self) -> Option<usize> {
        match self.selection.states[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    pub fn shows_edge_rates(&self) -> bool {
        self.view.edge_rates && self.model().time == Time::Continuous
    }

    /// The number that the graph shows on an edge.
    pub fn edge_parameter(&self, from: usize, to: usize) -> Parameter {
        if self.shows_edge_rates() {
            Parameter::EdgeRate(from, to)
        } else {
            Parameter::Probability(from, to)
        }
    }
}
